#!/usr/bin/python3
"""Reproduces the paper's experiments: prints a table of each, and draws its picture."""
import argparse
import json
import subprocess
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

import pictures
from pictures import METHODS, Record

Table = tuple[list[str], Iterable[list[object]]]

TRIAL_COLUMNS = ["Iterations", "Stop", "CPU, s"]


def trial(fit: Record) -> list[object]:
    return [fit["iterations"], fit["stop"], f"{fit['seconds']:.1f}"]


def join(values: Iterable[float], digits: int = 2) -> str:
    return " / ".join(f"{value:.{digits}f}" for value in values)


def recovery(data: Record) -> Table:
    return (["Landmarks", "Markers", "Method", "Error in x, mm", "Error in Fp, %", *TRIAL_COLUMNS],
            ([run["landmarks"], len(run[method]["marker_errors"]), method,
              join(run[method]["x_error"]),
              join(100 * np.array(run[method]["strain_error"]), 1), *trial(run[method])]
             for run in data["runs"] for method in METHODS))


def beams(data: Record) -> Table:
    return (["Beam", "Method", "Attachment error, mm", "Width at the middle",
             "From the ideal, mm", "Least dihedral, °", *TRIAL_COLUMNS],
            ([name, method, join(run[method]["attachment_error"]),
              f"× {run[method]['widening']:.2f}", join(run[method]["x_error"], 1),
              f"{run[method]['dihedral']:.0f}", *trial(run[method])]
             for name, run in data.items() for method in METHODS))


def bar(data: Record) -> Table:
    def least_stretch(method: str) -> str:
        before, after = np.diff(pictures.find_axis(data, method))
        return f"{min(after / before):.2f}"

    return (["Method", "Stretch of the three parts", "Least stretch", "Landmark error, mm",
             *TRIAL_COLUMNS],
            ([method, join(data[method]["stretches"]), least_stretch(method),
              join(data[method]["landmark_error"]), *trial(data[method])] for method in METHODS))


def spike(data: Record) -> Table:
    answers = ["elastic", *METHODS]
    return (["Tets", *(f"Width, {answer}, mm" for answer in answers)],
            ([run["fast"]["tets"], *(f"{run[answer]['width']:.1f}" for answer in answers)]
             for run in data["runs"]))


def solvers(data: Record) -> Table:
    return (["Unknowns", "Rows of Z", "Woodbury, s", "CG, s", "CG iterations", "CG's error, %",
             "Ratio"],
            ([run["unknowns"], run["rows"], f"{run['woodbury_seconds']:.3f}",
              f"{run['cg_seconds']:.1f}", run["cg_iterations"], f"{100 * run['cg_error']:.0f}",
              round(run["cg_seconds"] / run["woodbury_seconds"])] for run in data["runs"]))


def convergence(data: Record) -> Table:
    def angles(record: Record) -> str:
        return join(np.percentile(record["dihedrals"], [0, 1, 50]), 1)

    return (["Method", "Marker error, mm", "True surface error, mm",
             "Dihedral: least / 1% / median, °", *TRIAL_COLUMNS],
            [["(template)", "", "", angles(data), "", "", ""],
             *([method, join(data[method]["marker_error"]), f"{data[method]['surface_error']:.2f}",
                angles(data[method]), *trial(data[method])] for method in METHODS)])


EXPERIMENTS: dict[str, tuple[Callable[[Record], Table], pictures.Painter | None]] = {
    "recovery": (recovery, pictures.recovery),
    "beams": (beams, pictures.beams),
    "bar": (bar, pictures.bar),
    "spike": (spike, pictures.spike),
    "solvers": (solvers, None),
    "convergence": (convergence, pictures.convergence),
}


def print_row(cells: Iterable[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def present(name: str, data: Record, folder: Path) -> None:
    tabulate, painter = EXPERIMENTS[name]
    header, rows = tabulate(data)
    print(f"\n{name}\n")
    print_row(header)
    print_row(["---"] * len(header))
    for row in rows:
        print_row(row)
    if painter is not None:
        pictures.save(painter, data, folder / f"paper-{name}.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the built benchmark-paper")
    parser.add_argument("folder", type=Path, help="where the pictures go")
    parser.add_argument("--only", choices=EXPERIMENTS, action="append", help="run just this one")
    arguments = parser.parse_args()

    arguments.folder.mkdir(parents=True, exist_ok=True)
    for name in arguments.only or EXPERIMENTS:
        text = subprocess.check_output([arguments.program.resolve(), name])
        present(name, json.loads(text), arguments.folder)
    print(f"\nThe pictures are in {arguments.folder}")


if __name__ == "__main__":
    main()
