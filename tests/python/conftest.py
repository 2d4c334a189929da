"""Fixtures for the tests that drive the built programs from outside."""
import locale
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def keep_locale():
    """VTK's readers and writers leave the process in the C locale, where text files are ASCII."""
    before = locale.setlocale(locale.LC_CTYPE)
    yield
    locale.setlocale(locale.LC_CTYPE, before)


@pytest.fixture(scope="session")
def build():
    return Path(os.environ.get("PLASTIFIT_BUILD", ROOT / "build")).resolve()


@pytest.fixture(scope="session")
def cli(build):
    """Runs plastifit-cli, and asserts on its exit status."""
    def run(*arguments, status=0, **options):
        done = subprocess.run([build / "src/app/cli/plastifit-cli", *map(str, arguments)],
                              capture_output=True, text=True, timeout=600, **options)
        assert done.returncode == status, done.stderr
        return done
    return run


@pytest.fixture(scope="session")
def shared():
    """The folder of real cases beside the project. Tests that need it skip where it is absent."""
    folder = ROOT.parent / "shared"
    if not (folder / "cases").is_dir():
        pytest.skip("the real cases in ../shared are absent")
    return folder
