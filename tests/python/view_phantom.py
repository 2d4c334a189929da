"""Scenes for the tests of the views, and ways to read a picture of them.

Where things lie in a picture is found by looking at it, never by asking the program.
"""
import json

import nibabel
import numpy as np
from PIL import Image
from scipy import ndimage
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

from small_case import directions, write_points

BEAD = np.array([31.0, -52.0, 110.0])
BEAD_RADIUS = 6
ORGAN = (255, 129, 99)  # the contour of a project's first organ
GREEN, YELLOW, RED = (95, 192, 96), (237, 213, 76), (242, 86, 74)
PINK, CYAN = (255, 62, 200), (91, 231, 255)
ACCENT = (120, 174, 237)  # the ring of the pose tool
SHEARED = Rotation.from_rotvec([0.2, -0.15, 0.25]).as_matrix() @ [[1, 0, 0], [0, 0.9, 0.4],
                                                                  [0, 0, 1.5]]


def write_bead_scan(path, axes=SHEARED, shape=(70, 80, 44), dtype="i2"):
    """A white ball at BEAD in grey, off the middle of a grid whose columns are `axes`."""
    origin = BEAD - axes @ (np.array(shape) * [0.4, 0.55, 0.45]).round()
    distance = np.linalg.norm(np.stack(np.indices(shape), -1) @ axes.T + origin - BEAD, axis=-1)
    affine = np.eye(4)
    affine[:3] = np.column_stack([axes, origin]) * [[-1], [-1], [1]]
    voxels = 20 + 100 * np.clip((BEAD_RADIUS - distance) / 3 + 0.5, 0, 1)
    image = nibabel.Nifti1Image(voxels.round().astype(dtype), affine)
    image.header["cal_max"] = 120
    nibabel.save(image, path)
    return path


def write_ball(path, center=(0, 0, 0), radius=1, textured=False):
    """A textured one is blue above its equator and green below."""
    unit = directions(400)
    faces = [f if np.linalg.det(unit[f]) > 0 else f[::-1] for f in ConvexHull(unit).simplices]
    lines = [f"v {x} {y} {z}" for x, y, z in unit * radius + center]
    if textured:
        (path.parent / "ball.mtl").write_text("newmtl skin\nKd 1 1 1\nmap_Kd ball.png\n")
        rows = np.repeat(np.array([[[0, 0, 255]], [[0, 255, 0]]], "u1"), 16, 0)
        Image.fromarray(np.repeat(rows, 32, 1)).save(path.parent / "ball.png")
        lines += ["mtllib ball.mtl", "usemtl skin"]
        lines += [f"vt 0.5 {0.5 + 0.4 * z}" for z in unit[:, 2]]
    corner = "{0}/{0}" if textured else "{0}"
    lines += ["f " + " ".join(corner.format(v + 1) for v in face) for face in faces]
    path.write_text("\n".join(lines) + "\n")
    return path


def write_bead_case(folder, scan=None, radius=0, textured=False):
    """A unit ball as the template. With a radius, points put it around the bead."""
    case = {"template": write_ball(folder / "ball.obj", textured=textured).name, "tets": 800,
            "scan": str(scan or write_bead_scan(folder / "scan.nii"))}
    if radius:
        pairs = directions(4)
        case["landmarks"] = write_points(folder / "pairs.csv", BEAD + radius * pairs, pairs).name
        case["markers"] = write_points(folder / "markers.csv", BEAD + radius * directions(30)).name
    (folder / "case.json").write_text(json.dumps(case))
    return folder / "case.json"


def has_color(picture, color, tolerance=30):
    return np.abs(np.asarray(picture)[..., :3].astype(int) - color).max(-1) <= tolerance


def has_hue(picture, color):
    """Pixels of this colour at any brightness, also where it is blended with grey."""
    pixels = np.asarray(picture)[..., :3].astype(float)
    tint, wanted = pixels - pixels.mean(-1, keepdims=True), color - np.mean(color)
    strength = np.linalg.norm(tint, axis=-1)
    return (strength > 20) & (tint @ wanted > 0.99 * strength * np.linalg.norm(wanted))


def find_blob(mask):
    """The middle (x, y) and the radius of the largest patch, with holes and thin lines closed."""
    mask = ndimage.binary_fill_holes(ndimage.binary_closing(mask, iterations=2))
    patches, _ = ndimage.label(mask)
    areas = np.bincount(patches.ravel())[1:]
    assert len(areas) > 0
    rows, columns = np.nonzero(patches == 1 + areas.argmax())
    return np.array([columns.mean(), rows.mean()]), np.sqrt(areas.max() / np.pi)


def find_ring(mask):
    """The middle and the radius of a circle that may have gaps."""
    places = np.argwhere(mask)[:, ::-1]
    return (places.min(0) + places.max(0)) / 2, np.ptp(places, axis=0).mean() / 2


def find_bead(picture):
    """Its edge is where the grey is halfway between the bead's and its surroundings'."""
    return find_blob(np.asarray(picture)[..., :3].min(-1) > 148)
