"""plastifit-cli fit: what it writes, its options, and what it says of bad input."""
import json
import os
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import meshio
import numpy as np
import pytest
from scipy.spatial import cKDTree

import small_case
from small_case import read_report, read_vertices, write_points


@pytest.fixture
def case(tmp_path):
    return small_case.write_case(tmp_path / "cas é 1")


@pytest.fixture
def fit(cli, case, tmp_path):
    def run(*options, **more):
        return cli("fit", case, "--out", tmp_path / "out", *options, **more)
    return run


def mean_distance(folder, truth):
    """From the fit's vertices to the true surface, which is sampled densely."""
    corners = [[int(word.split("/")[0]) - 1 for word in line.split()[1:4]]
               for line in truth.read_text().splitlines() if line.startswith("f ")]
    weights = np.random.default_rng(0).dirichlet([1, 1, 1], 20)
    samples = np.einsum("wk,tkx->twx", weights, read_vertices(truth)[corners]).reshape(-1, 3)
    return cKDTree(samples).query(read_vertices(folder / "surface.obj"))[0].mean()


def test_files(fit, case, tmp_path):
    done = fit(env=os.environ | {"LC_ALL": "C"})
    out, report = tmp_path / "out", read_report(tmp_path / "out")
    assert done.stdout.startswith("ball: ") and "converged" in done.stderr
    assert "SPACE=LPS" in (out / "surface.obj").read_text()
    truth = small_case.patient(read_vertices(case.parent / "ball.obj"))
    assert np.linalg.norm(read_vertices(out / "surface.obj") - truth, axis=1).mean() < 1

    volume = meshio.read(out / "volume.vtu")
    corners = volume.points[volume.cells_dict["tetra"]]
    volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6
    assert volumes.min() > 0 and report["tets"] == len(volumes)
    assert report["volume_ml"] == pytest.approx(volumes.sum() / 1000)
    assert volume.point_data["rest_position"].shape == volume.points.shape
    assert volume.cell_data["plastic_strain"][0].shape == (len(volumes), 6)

    assert [marker["name"] for marker in report["markers"]] == [f"M{i + 1}" for i in range(40)]
    errors = [marker["error"] for marker in report["markers"]]
    assert report["marker_error"]["mean"] == pytest.approx(np.mean(errors))
    assert report["converged"] and report["iterations"] > 0 and report["poisson_ratio"] == 0.3
    assert len(report["landmarks"]) == 6 and sum(report["seconds"].values()) > 0


def test_project_keeps_options(cli, fit, tmp_path):
    done = fit("--tets=600", "--poisson-ratio", 0.4, "--subdivide=1", "--threads=1", "--quiet")
    assert done.stderr == ""
    cli("fit", tmp_path / "out/project.pfit", "--out", tmp_path / "again", "--threads=1")
    report = read_report(tmp_path / "again")
    assert report["poisson_ratio"] == 0.4 and 400 < report["tets"] < 900
    first, again = (read_vertices(tmp_path / name / "surface.obj") for name in ("out", "again"))
    assert len(first) > 1000 and np.array_equal(first, again)


def test_edited_project_is_kept(fit, tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    saved = Path(__file__).parents[1] / "data/version-1.pfit"
    shutil.copy(saved, out / "project.pfit")
    assert "project-edited.pfit" in fit("--tets=300", "--quiet").stderr
    assert fit("--tets=300", "--quiet").stderr == ""
    assert {path.name for path in out.glob("*.pfit")} == {"project.pfit", "project-edited.pfit"}
    assert (out / "project-edited.pfit").read_bytes() == saved.read_bytes()


def test_loose_files_and_mirror(cli, case, tmp_path):
    flip = [-1, 1, 1]
    pairs = small_case.template(small_case.directions(12))
    landmarks = write_points(tmp_path / "left.csv", small_case.patient(pairs) * flip, pairs)
    cli("fit", "--template", case.parent / "ball.obj", "--attachments", landmarks, "--tets=800",
        "--mirror", "--out", tmp_path / "out")
    truth = small_case.patient(read_vertices(case.parent / "ball.obj")) * flip
    assert np.linalg.norm(read_vertices(tmp_path / "out/surface.obj") - truth, axis=1).mean() < 1
    assert read_report(tmp_path / "out")["attachment_error"]["max"] < 0.5

    # Files stay in the frame of ball.obj, whichever way they go.
    project, fitted = tmp_path / "out/project.pfit", meshio.read(tmp_path / "out/surface.obj")
    cli("export", project, tmp_path / "moved.obj", "--carry", case.parent / "ball.obj")
    moved = meshio.read(tmp_path / "moved.obj")
    assert np.allclose(moved.points, fitted.points, atol=1e-6)
    assert np.array_equal(moved.cells[0].data, fitted.cells[0].data)
    for carry in [], ["--carry", landmarks]:
        cli("export", project, tmp_path / "points.csv", *carry)
        points = json.loads(cli("info", tmp_path / "points.csv", "--json").stdout)["points"]
        assert np.allclose([point["template"] for point in points], pairs, atol=1e-4)
        assert np.allclose([point["lps"] for point in points], small_case.patient(pairs) * flip,
                           atol=0.5)
    for more in ["--attachments", landmarks], ["--template", case.parent / "ball.obj", "--mirror"]:
        cli("fit", project, "--out", tmp_path / "again", *more)
        assert np.allclose(read_vertices(tmp_path / "again/surface.obj"), fitted.points, atol=1e-6)


def test_template_from_a_label_map(cli, case, tmp_path):
    voxels = np.zeros((40, 40, 40))
    voxels[2:8, 2:8, 2:8], voxels[15:25, 15:25, 15:25] = 1, 7
    labels = small_case.write_scan(tmp_path / "labels.nii.gz", voxels)
    pairs = small_case.CENTER + 8 * small_case.directions(6)
    options = ["--template", labels, "--tets=500", "--out", tmp_path / "out", "--landmarks",
               write_points(tmp_path / "pairs.csv", pairs + 5, pairs)]
    assert "several structures" in cli("fit", *options, status=2).stderr
    cli("fit", *options, "--label=7")
    assert read_report(tmp_path / "out")["volume_ml"] == pytest.approx(8, rel=0.15)


def test_robust_names_a_misplaced_marker(fit, tmp_path):
    markers = small_case.patient(small_case.template(small_case.directions(120)))
    markers[60] += (markers[60] - small_case.CENTER) * 0.5
    fit("--robust", "--markers", write_points(tmp_path / "slip.csv", markers))
    found = read_report(tmp_path / "out")["markers"]
    assert np.argmax([marker["suspicion"] for marker in found]) == 60
    assert found[60]["discount"] < 0.5


def test_a_fit_that_did_not_converge_says_so(fit, tmp_path):
    done = fit("--max-iterations=1", "--stages=2", "--precision=0.01", "--quiet")
    assert "did not converge" in done.stderr
    assert not read_report(tmp_path / "out")["converged"]


def test_points_that_are_ras(fit, tmp_path):
    pairs = small_case.template(small_case.directions(6))
    ras = write_points(tmp_path / "ras.csv", small_case.patient(pairs) * [-1, -1, 1], pairs)
    assert "as RAS" in fit("--landmarks", ras, "--markers", ras, "--tets=300").stderr


def test_example(cli, tmp_path):
    case = cli("example", tmp_path / "kidney").stdout.strip()
    cli("fit", case, "--out", tmp_path / "out", "--tets=3000")
    assert mean_distance(tmp_path / "out", tmp_path / "kidney/truth.obj") < 1

    markers = tmp_path / "kidney/markers.csv"
    markers.write_text("\n".join(markers.read_text().splitlines()[:31]))
    cli("fit", case, "--out", tmp_path / "few", "--tets=1500", "--refine-from-scan")
    report = read_report(tmp_path / "few")
    assert len(report["markers"]) == 30 and report["automatic_markers"] > 0


def test_refining_says_where_it_cannot(fit):
    done = fit("--tets=300", "--method=published", "--max-iterations=1", "--refine-from-scan")
    assert "Refining needs" in done.stderr


def test_refining_needs_the_scan(fit, case):
    (case.parent / "scan.nii").unlink()
    lines = fit("--refine-from-scan", "--quiet", status=2).stderr.splitlines()
    assert len(lines) == 1 and "scan.nii" in lines[0]


def test_example_replaces_nobodys_files(cli, case):
    before = (case.parent / "markers.csv").read_text()
    assert "would replace" in cli("example", case.parent, status=2).stderr
    assert (case.parent / "markers.csv").read_text() == before


def test_real_case(cli, shared, tmp_path):
    case = shared / "cases/hand/opponens-pollicis"
    cli("fit", case / "case.json", "--out", tmp_path, "--tets=5000")
    assert read_report(tmp_path)["attachment_error"]["mean"] < 0.5
    assert mean_distance(tmp_path, case / "truth.obj") < 0.3


@pytest.mark.parametrize("name", ["case.json", "ball.obj", "scan.nii", "landmarks.csv"])
@pytest.mark.parametrize("fault", ["missing", "empty", "truncated"])
def test_damaged_file_is_named(fit, case, tmp_path, name, fault):
    path = case.parent / name
    content = path.read_bytes()
    path.unlink()
    if fault != "missing":
        path.write_bytes(content[:len(content) // 5] if fault == "truncated" else b"")
    message = fit(status=2).stderr
    assert str(path) in message
    assert fault != "empty" or "empty" in message
    assert not (tmp_path / "out/report.json").exists()


@pytest.mark.parametrize("places, cause", [
    ([[0, 0, 1], [2, 0, 0]], "Too few landmarks"),
    ([[-1, 0, 0], [0, 0, 0], [1, 0, 0], [2, 0, 0]], "line"),
])
def test_landmarks_that_place_nothing(cli, case, tmp_path, places, cause):
    landmarks = write_points(tmp_path / "few.csv", 10 * np.array(places), places)
    done = cli("fit", "--template", case.parent / "ball.obj", "--landmarks", landmarks,
               "--out", tmp_path / "out", status=2)
    assert cause in done.stderr


def test_template_with_no_volume(fit, tmp_path):
    (tmp_path / "line.obj").write_text("v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n")
    assert "plastifit-cli: line" in fit("--template", tmp_path / "line.obj", status=1).stderr


@pytest.mark.parametrize("option", [
    "--tets=0", "--tets=many", "--method=slow", "--precision=nan", "--precision=0,5",
    "--poisson-ratio=0.5", "--threads=-1", "--stages=2.5", "--subdivide=9", "--frobnicate",
    "second.json",
])
def test_bad_option_is_named(fit, option):
    name = option.lstrip("-").split("=")[0].split("-")[0]
    assert name in fit(option, status=2).stderr.lower()


def test_misspelt_key(fit, case):
    case.write_text(json.dumps(json.loads(case.read_text()) | {"attachmnets": "a.csv"}))
    assert "attachmnets" in fit("--tets=300").stderr


def test_scan_that_moved_or_changed(cli, fit, case, tmp_path):
    fit("--tets=300", "--out", case.parent / "fit")
    moved = case.parent.rename(tmp_path / "moved")
    export = "export", moved / "fit/project.pfit", tmp_path / "labels.nii"
    cli(*export)

    shutil.move(moved / "scan.nii", tmp_path / "elsewhere.nii")
    assert "not found" in cli(*export, status=2).stderr
    assert cli(*export, "--scan", tmp_path / "elsewhere.nii").stderr == ""
    assert "not found" in cli("fit", moved / "fit/project.pfit", "--out", tmp_path / "out").stderr

    small_case.write_scan(moved / "scan.nii", np.ones((40, 40, 40)))
    assert "has changed" in cli(*export, status=2).stderr
    refit = "fit", moved / "fit/project.pfit", "--out", tmp_path / "out", "--quiet", "--scan"
    assert "is not the scan" in cli(*refit, moved / "scan.nii").stderr
    assert "is not the scan" not in cli(*refit, tmp_path / "elsewhere.nii").stderr
    cli("export", tmp_path / "out/project.pfit", tmp_path / "labels.nii")


def test_full_disk_leaves_the_old_files(fit, tmp_path):
    fit("--tets=300")
    before = {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    limit = min(len(before[tmp_path / "out" / name]) for name in ("surface.obj", "project.pfit"))
    done = fit("--tets=300", "--subdivide=2", status=2,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4 * limit,) * 2))
    assert "cannot be written" in done.stderr
    assert {path: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


def test_meshes_are_replaced_together(fit, tmp_path):
    fit("--tets=300")
    names = "surface.obj", "report.json"
    before = [(tmp_path / "out" / name).read_bytes() for name in names]
    (tmp_path / "out/volume.vtu").unlink()
    (tmp_path / "out/volume.vtu").mkdir()
    assert "volume.vtu" in fit("--tets=300", "--subdivide=1", status=2).stderr
    assert [(tmp_path / "out" / name).read_bytes() for name in names] == before


def test_interrupt(build, case, tmp_path):
    """The warning about the scan comes when the fit is under way."""
    write_points(case.parent / "markers.csv", [[999, 0, 0]])
    command = [build / "src/app/cli/plastifit-cli", "fit", case, "--tets=400000", "--quiet",
               "--out", tmp_path]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert "outside the scan" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert "Interrupted" in process.stderr.read()
    assert process.returncode == 130 and not (tmp_path / "project.pfit").exists()
