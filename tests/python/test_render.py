"""plastifit-cli render, and through it what the views draw."""
import os

import numpy as np
import pytest
from PIL import Image

import scan_files
from view_phantom import (BEAD, BEAD_RADIUS, ORGAN, find_bead, find_ring, has_color, has_hue,
                          write_bead_case, write_bead_scan)

RADIUS = 12
CORNERS = {"axial": (0, 0), "3d": (401, 0), "coronal": (0, 301), "sagittal": (401, 301)}
SLICES = ("axial", "coronal", "sagittal")


@pytest.fixture
def render(cli, tmp_path):
    def draw(project, *options, **environment):
        path = tmp_path / "picture.png"
        done = cli("render", project, path, "--width=800", "--height=600", *options,
                   env={**os.environ, "G_DEBUG": "fatal-criticals", "DISPLAY": "", **environment})
        assert done.stderr == "" or "--scan" in options
        picture = np.asarray(Image.open(path).convert("RGB")).astype(int)
        assert picture.shape == (600, 800, 3)
        return {name: picture[y:y + 299, x:x + 399] for name, (x, y) in CORNERS.items()}
    return draw


@pytest.fixture(scope="module")
def fitted(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ball")
    cli("fit", write_bead_case(folder, radius=RADIUS, textured=True), "--out", folder / "fit")
    return folder / "fit/project.pfit"


def assert_contour_rings_bead(views):
    for name in SLICES:
        bead, bead_radius = find_bead(views[name])
        ring, ring_radius = find_ring(has_color(views[name], ORGAN))
        assert np.linalg.norm(ring - bead) < 1.5, name
        assert ring_radius / bead_radius == pytest.approx(RADIUS / BEAD_RADIUS, rel=0.05), name


@pytest.mark.parametrize("driver", [
    {"MESA_GL_VERSION_OVERRIDE": "3.3", "MESA_GLSL_VERSION_OVERRIDE": "330"},
    {"MESA_GL_VERSION_OVERRIDE": "2.1", "MESA_GLES_VERSION_OVERRIDE": "3.0"},
], ids=["gl-3.3", "gles-3.0"])
def test_draws_contours_and_texture(render, fitted, driver):
    views = render(fitted, "--no-points", **driver)
    assert_contour_rings_bead(views)
    blue, green = (np.nonzero(has_hue(views["3d"], hue))[0] for hue in ((0, 0, 255), (0, 255, 0)))
    assert min(len(blue), len(green)) > 5000
    assert blue.mean() < green.mean() - 50


@pytest.mark.parametrize("dtype, axes, shape", [
    ("u1", np.diag([-1.0, 1, -1]), (40, 40, 40)),
    ("u2", np.array([[0, 0, 1.0], [1, 0, 0], [0, 1, 0]]), (40, 40, 40)),
    ("f4", np.eye(3), (41, 43, 40)),
    ("i2", np.eye(3), (2200, 24, 24)),
], ids=["flipped", "permuted", "float", "too-long-for-a-texture"])
def test_scans_of_every_kind_lie_under_their_contour(render, fitted, tmp_path, dtype, axes, shape):
    scan = write_bead_scan(tmp_path / "other.nii", axes, shape, dtype)
    assert_contour_rings_bead(render(fitted, "--no-points", "--scan", scan))


def test_orientation_is_radiological(render, tmp_path):
    """The bead is toward the patient's left, front and head from the middle of the organ."""
    case = write_bead_case(tmp_path, radius=RADIUS)
    for name in ("pairs.csv", "markers.csv"):
        header, *rows = (tmp_path / name).read_text().splitlines()
        table = np.loadtxt(rows, delimiter=",")
        table[:, :3] -= [3, -3, 3]
        np.savetxt(tmp_path / name, table, "%f", ",", header=header, comments="")
    views = render(case, "--no-points")
    for name, side in (("axial", (1, -1)), ("coronal", (1, -1)), ("sagittal", (-1, -1))):
        assert ((find_bead(views[name])[0] - (199, 149)) * side > 15).all(), name


def test_monochrome1_draws_low_values_bright(render, tmp_path):
    phantom = scan_files.Phantom(shape=(20, 60, 60), low=20, high=21)
    phantom.origin = BEAD - phantom.axes @ [30, 30, 10]
    greys = []
    for name in ("MONOCHROME2", "MONOCHROME1"):
        scan_files.save(tmp_path / name, phantom.images(
            PhotometricInterpretation=name, WindowCenter=50, WindowWidth=100))
        views = render(write_bead_case(tmp_path, tmp_path / name, RADIUS))
        greys.append(np.median(views["axial"]))
    assert greys == pytest.approx([51, 204], abs=3)


def test_looks(render, fitted):
    plain = render(fitted, "--no-points", "--no-planes", "--style=shaded")
    skin = has_hue(plain["3d"], ORGAN)
    assert skin.sum() > 30000

    def changed(*options):
        views = render(fitted, "--no-points", "--no-planes", "--style=shaded", *options)
        return views, np.abs(views["3d"] - plain["3d"]).max(-1)[skin] > 12

    for style in ("wireframe", "translucent", "tets"):
        assert changed(f"--style={style}")[1].mean() > 0.1, style
    assert changed("--clip")[1].mean() > 0.5

    views, difference = changed("--color-map=quality", "--fill")
    assert difference.mean() > 0.9
    assert has_color(views["3d"][260:, 240:], (253, 231, 37)).any(), "the legend"
    assert has_hue(views["axial"], ORGAN).sum() > 8 * has_hue(plain["axial"], ORGAN).sum()


def test_bad_calls_are_explained(cli, fitted, tmp_path):
    picture = tmp_path / "picture.png"
    assert "wireframe" in cli("render", fitted, picture, "--style=wire", status=2).stderr
    assert "8000" in cli("render", fitted, picture, "--width=90000", status=2).stderr
    assert ".png" in cli("render", fitted, tmp_path / "picture.jpg", status=2).stderr
    assert "gone.pfit" in cli("render", tmp_path / "gone.pfit", picture, status=2).stderr
    no_driver = {**os.environ, "__EGL_VENDOR_LIBRARY_DIRS": str(tmp_path)}
    assert "OpenGL" in cli("render", fitted, picture, status=2, env=no_driver).stderr
    assert not picture.exists()
