"""Draws the numbers that benchmark-paper prints."""
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps, rcParams
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize, to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray
from PIL import Image
from scipy.interpolate import CubicSpline

Record = dict[str, Any]
Array = NDArray[np.float64]
Painter = Callable[[Figure, Record], None]

METHODS = ("published", "fast")
COLORS = {"published": "#e66100", "fast": "#1c71d8", "other": "#77767b"}
WIDTH = 9  # inches, at 100 dots each


def turn_to_view(points: list[float]) -> Array:
    """Gives right, up and toward the viewer, who looks along y from above and from one side."""
    toward = np.array([0.3, -0.8, 0.52])
    right = np.cross([0, 0, 1], toward)
    axes = np.array([right, np.cross(toward, right), toward])
    turned: Array = np.reshape(points, (-1, 3)) @ (axes.T / np.linalg.norm(axes, axis=1))
    return turned


def draw_solid(axes: Any, specimen: Record, positions: list[float], title: str,
               colors: Array | None = None) -> None:
    corners = turn_to_view(positions)[np.reshape(specimen["boundary"], (-1, 3))]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    light = normals @ [-0.3, 0.5, 0.81] / np.linalg.norm(normals, axis=1)
    shades = (0.55 + 0.45 * light.clip(0))[:, None] * (to_rgb("#e8dcc8") if colors is None
                                                       else colors[:, :3])
    order = np.argsort(corners[:, :, 2].mean(axis=1))
    order = order[normals[order, 2] > 0]
    axes.add_collection(PolyCollection(corners[order, :, :2], color=shades[order], linewidths=0.3))
    axes.set(title=title, aspect="equal")
    axes.autoscale()
    axes.set_axis_off()


def draw_points(axes: Any, specimen: Record) -> None:
    """Attachments are red, and other points blue."""
    for point in specimen["points"]:
        axes.plot(*turn_to_view(point["position"])[0, :2], ".", markersize=4,
                  color="#c01c28" if point["attached"] else "#1a5fb4")


def recovery(figure: Figure, data: Record) -> None:
    figure.set_figheight(1.9)
    row = figure.subplots(1, 4)
    scale = ScalarMappable(Normalize(min(data["stretches"]), max(data["stretches"])),
                           colormaps["viridis"])
    draw_solid(row[0], data, data["rest"], "Template")
    draw_solid(row[1], data, data["truth"], "Truth", scale.to_rgba(data["stretches"]))
    for axes, method in zip(row[2:], METHODS):
        fit = data["runs"][0][method]
        draw_solid(axes, data, fit["x"], method.title(), scale.to_rgba(fit["stretches"]))
    figure.colorbar(scale, ax=row, label="Largest plastic stretch", pad=0.01)


def beams(figure: Figure, data: Record) -> None:
    figure.set_figheight(4.4)
    grid = figure.subplots(3, len(data), sharex="col", sharey="col")
    for column, (name, run) in zip(grid.T, data.items()):
        draw_solid(column[0], run, run["truth"], f"{name}: ideal")
        draw_points(column[0], run)
        for axes, method in zip(column[1:], METHODS):
            draw_solid(axes, run, run[method]["x"], method.title())


def find_axis(data: Record, method: str) -> Array:
    """The bar's axis in lengths of the bar: a row for the template, and one for the fit."""
    rest = np.reshape(data["rest"], (-1, 3))
    on_axis = np.hypot(rest[:, 1], rest[:, 2]) < 1e-6
    both = np.array([rest[on_axis, 0], np.reshape(data[method]["x"], (-1, 3))[on_axis, 0]])
    scaled: Array = both / rest[:, 0].max()
    return scaled


def bar(figure: Figure, data: Record) -> None:
    figure.set_figheight(2.8)
    panels = figure.subplot_mosaic([["plot", method] for method in METHODS])
    knots, places, along = [0, 0.25, 0.5, 1], [0, 0.25, 1.5, 2], np.linspace(0, 1)
    plot = panels["plot"]
    plot.plot(along, CubicSpline(knots, places, bc_type="natural")(along), "--",
              color=COLORS["other"], label="Variational, order 2")
    for method in METHODS:
        plot.plot(*find_axis(data, method), color=COLORS[method], label=method.title())
        draw_solid(panels[method], data, data[method]["x"], method.title())
        draw_points(panels[method], data)
    plot.plot(knots, places, "ko", markersize=4)
    plot.set(xlabel="Place along the template", ylabel="Place along the fit")
    plot.legend()


def spike(figure: Figure, data: Record) -> None:
    figure.set_figheight(2.2)
    row = figure.subplots(1, 3, sharey=True)
    for axes, answer in zip(row, ("elastic", *METHODS)):
        for run, shade in zip(data["runs"], np.linspace(0.85, 0, len(data["runs"]))):
            profile = np.reshape(run[answer]["profile"], (-1, 3))
            axes.plot(profile[:, 0], profile[:, 2] - profile[0, 2],
                      color=colormaps["viridis"](shade), label=f"{run['fast']['tets']} tets")
        axes.set(title=answer.title(), xlabel="Across the top, mm")
    row[0].set_ylabel("Rise, mm")
    row[0].legend(fontsize=7)


def convergence(figure: Figure, data: Record) -> None:
    figure.set_figheight(2.5)
    history, errors, angles = figure.subplots(1, 3)
    largest = max(data[method]["marker_error"][1] for method in METHODS)
    angles.hist(data["dihedrals"], 35, (0, 70), color="#deddda", label="Template")
    for method in METHODS:
        fit, style = data[method], {"color": COLORS[method], "label": method.title()}
        history.semilogy(np.arange(fit["iterations"]) + 1, fit["history"], ".-", **style)
        errors.hist(fit["marker_errors"], 20, (0, largest), histtype="step", **style)
        angles.hist(fit["dihedrals"], 35, (0, 70), histtype="step", **style)
    history.set(xlabel="Iteration", ylabel="Mean marker error, mm")
    for counted in (history.xaxis, errors.yaxis):
        counted.set_major_locator(MaxNLocator(6, integer=True))
    errors.set(xlabel="Marker error, mm", ylabel="Markers")
    angles.set(xlabel="Smallest dihedral angle, °", ylabel="Tets")
    angles.legend(fontsize=7)


def save(painter: Painter, data: Record, path: Path) -> None:
    """Writes a PNG with a palette, which keeps it small."""
    rcParams.update({"font.size": 9, "axes.titlesize": 9, "legend.frameon": False,
                     "axes.spines.top": False, "axes.spines.right": False})
    figure = Figure(figsize=(WIDTH, 3), dpi=100, layout="constrained")
    painter(figure, data)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image.quantize(255, Image.Quantize.FASTOCTREE).save(path, optimize=True)
