"""The published method from the command line, and the command that repeats its experiments."""
import json
import subprocess
from pathlib import Path

EXPERIMENTS = Path(__file__).resolve().parents[2] / "benchmarks/paper/experiments.py"


def test_the_example_is_fitted(cli, tmp_path):
    cli("example", tmp_path / "case")
    cli("fit", tmp_path / "case/case.json", "--method", "published", "--tets", 1500,
        "--out", tmp_path / "out")

    report = json.loads((tmp_path / "out/report.json").read_text())
    assert report["stop_reason"] == "tolerance"  # which only the published method stops at
    assert max(marker["error"] for marker in report["markers"]) < 0.9


def test_an_experiment_gives_its_table_and_picture(build, tmp_path):
    text = subprocess.check_output(
        [EXPERIMENTS, build / "benchmarks/paper/benchmark-paper", tmp_path, "--only=convergence"],
        text=True, timeout=600)

    rows = {cells[1].strip(): cells for cells in (line.split("|") for line in text.splitlines())
            if len(cells) > 3}
    assert float(rows["published"][3]) < 0.5  # mm from the true surface
    assert (tmp_path / "paper-convergence.png").read_bytes().startswith(b"\x89PNG")
