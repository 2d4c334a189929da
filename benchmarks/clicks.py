#!/usr/bin/python3
"""Plots the error of a fit against the number of markers, for three ways to choose them.

The played user always hits the true boundary, give or take 0.3 mm. They answer each suggestion with
the nearest true point, or spread their clicks evenly, or click at random. Needs Debian's
python3-vtk9 and python3-matplotlib.
"""
import argparse
import csv
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkCommonDataModel import vtkStaticCellLocator
from vtkmodules.vtkFiltersCore import vtkTriangleFilter
from vtkmodules.vtkIOGeometry import vtkOBJReader

Points = NDArray[np.float64]

COUNTS = (25, 50, 75, 100, 150, 200)
BATCH = 5  # suggestions that are answered between two fits, up to 100 markers; then twice that
NOISE = 0.3
COLORS = {"suggested": "#1c71d8", "even": "#26a269", "random": "#e66100"}


class Surface:
    def __init__(self, path: Path) -> None:
        reader, cutter = vtkOBJReader(), vtkTriangleFilter()
        reader.SetFileName(str(path))
        cutter.SetInputConnection(reader.GetOutputPort())
        cutter.Update()
        mesh = cutter.GetOutput()
        triangles = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 3)
        self.corners: Points = vtk_to_numpy(mesh.GetPoints().GetData()).astype(float)[triangles]
        self.locator = vtkStaticCellLocator()
        self.locator.SetDataSet(mesh)
        self.locator.BuildLocator()

    def sample(self, count: int, seed: int = 0) -> Points:
        random = np.random.default_rng(seed)
        edges = self.corners[:, 1:] - self.corners[:, :1]
        areas = np.linalg.norm(np.cross(edges[:, 0], edges[:, 1]), axis=1)
        chosen = self.corners[random.choice(len(areas), count, p=areas / areas.sum())]
        samples: Points = (random.dirichlet([1, 1, 1], count)[:, :, None] * chosen).sum(axis=1)
        return samples

    def nearest(self, places: Points) -> Points:
        found = np.zeros_like(places)
        for place, out in zip(places, found):
            self.locator.FindClosestPoint(place, out, reference(0), reference(0), reference(0.0))
        return found

    def distance_to(self, other: "Surface") -> float:
        samples = self.sample(3000)
        return float(np.linalg.norm(other.nearest(samples) - samples, axis=1).mean())


class Player:
    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.options, self.folder = options, folder
        self.truth = Surface(options.truth)

    def run(self, *arguments: object) -> str:
        return subprocess.run([self.options.cli, *map(str, arguments)], check=True, text=True,
                              capture_output=True).stdout

    def fit(self, markers: Points, *flags: str) -> float:
        """Returns the mean two-way distance to the truth."""
        noise = np.random.default_rng(1).normal(0, NOISE, markers.shape)
        path = self.folder / "markers.csv"
        np.savetxt(path, markers + noise, "%.4f", ",", header="x,y,z", comments="")
        self.run("fit", self.options.case, "--markers", path, "--tets", self.options.tets,
                 "--out", self.folder, *flags)
        fitted = Surface(self.folder / "surface.obj")
        return (fitted.distance_to(self.truth) + self.truth.distance_to(fitted)) / 2

    def click_evenly(self, count: int) -> Points:
        samples = self.truth.sample(20000, 2)
        gaps, picked = np.full(len(samples), np.inf), [0]
        while len(picked) < count:
            gaps = np.minimum(gaps, np.linalg.norm(samples - samples[picked[-1]], axis=1))
            picked.append(int(gaps.argmax()))
        return samples[picked]

    def click_as_suggested(self, count: int) -> Points:
        """Starts with a batch of random clicks, as a file of markers cannot be empty."""
        markers = self.truth.sample(BATCH, 3)
        while len(markers) < count:
            self.fit(markers)
            table = self.run("suggest", self.folder / "project.pfit", "--count",
                             BATCH * (1 + (len(markers) >= 100)))
            places = [[float(row[c]) for c in "xyz"] for row in csv.DictReader(table.splitlines())]
            markers = np.concatenate([markers, self.truth.nearest(np.array(places))])
        return markers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, meaning in (("cli", "plastifit-cli"), ("case", "a case with a scan and landmarks"),
                          ("truth", "its true surface, as OBJ"), ("picture", "the PNG to write")):
        parser.add_argument(name, type=Path, help=meaning)
    parser.add_argument("--tets", type=int, default=6000)
    options = parser.parse_args()

    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes = figure.subplots()
    print(f"{'markers':24}", *(f"{count:5}" for count in COUNTS))
    with tempfile.TemporaryDirectory() as folder:
        player, most = Player(options, Path(folder)), COUNTS[-1]
        for name, markers in (("suggested", player.click_as_suggested(most)),
                              ("even", player.click_evenly(most)),
                              ("random", player.truth.sample(most, 4))):
            for label, style in ((name, "o-"), (f"{name}, with the scan", "o--")):
                flags = [] if label == name else ["--refine-from-scan"]
                errors = [player.fit(markers[:count], *flags) for count in COUNTS]
                print(f"{label:24}", *(f"{error:5.2f}" for error in errors), flush=True)
                axes.plot(COUNTS, errors, style, color=COLORS[name], label=label, markersize=3)
    axes.set(xlabel="Markers", ylabel="Mean distance to the true surface (mm)", ylim=(0, None))
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    figure.savefig(options.picture, dpi=100)


if __name__ == "__main__":
    main()
