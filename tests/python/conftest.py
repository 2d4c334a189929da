"""Fixtures for the tests that drive the built programs from outside."""
import locale
import os
import subprocess
from pathlib import Path

import pytest

from desktop import Desktop, Program

ROOT = Path(__file__).resolve().parents[2]
os.environ["LANGUAGE"] = "C"  # the tests read English messages, whoever runs them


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


@pytest.fixture(scope="session")
def desktop(tmp_path_factory):
    servers = Desktop(tmp_path_factory.mktemp("desktop"))
    yield servers
    servers.close()


@pytest.fixture
def launch(desktop, build, tmp_path):
    """Starts plastifit with these arguments and environment, in a home folder of the test's own."""
    programs = []
    home = tmp_path / "home"
    home.mkdir()

    def start(*arguments, **environment):
        programs.append(Program(desktop, build / "src/app/plastifit", home, arguments, environment))
        programs[-1].wait_for_start()
        return programs[-1]
    yield start
    for program in programs:
        program.kill()
