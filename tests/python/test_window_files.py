"""Opening files in the window, and that work is never lost."""
import numpy as np

from small_case import (CENTER, directions, patient, template, write_case, write_points,
                        write_scan)


def start_long_fit(app):
    app.do("fit")
    app.wait(lambda: app.status["iterates"] > 0, "an iterate")


def test_bad_input_is_named_and_ras_is_mended(launch, tmp_path):
    folder = write_case(tmp_path / "case").parent
    (folder / "empty.obj").touch()
    app = launch()
    app.find("Try the Example", "button")
    app.do("app.live-fit")
    app.do("open-from", folder / "empty.obj")
    app.find(".*empty.obj.*empty.*", "label")
    app.answer("Could Not Open the Mesh", "Close")

    ras = write_points(folder / "ras.csv", patient(template(directions(40))) * [-1, -1, 1])
    app.finish("open-from", ras)  # it waits for a template
    app.finish("open-from", folder / "scan.nii")
    assert app.finish("open-from", folder / "ball.obj")["markers"] == 40
    app.find("Convert from RAS", "button").click()
    app.wait(lambda: not list(app.find_all("Convert from RAS", "button")), "the warning to go")
    app.do("go-to-point", 5)
    assert np.linalg.norm(app.status["crosshair"] - CENTER) < 25

    app.do("select-all-points")
    app.do("delete-points")
    app.do("fit")
    app.find(r".*Or place \d+ or more markers.*", "label")
    app.answer("Could Not Fit", "Close")

    app.finish("import-landmarks-from", folder / "landmarks.csv")
    app.finish("save-landmarks-to", tmp_path / "named.csv")
    app.do("undo")
    status = app.finish("import-landmarks-from", tmp_path / "named.csv")
    assert (status["points"], status["landmarks"]) == (6, 0)


def test_click_precision_starts_from_the_voxels(launch, tmp_path):
    folder = write_case(tmp_path / "case").parent
    app = launch(folder / "ball.obj")
    assert app.state("precision") == 0.3
    app.finish("open-from", folder / "scan.nii")
    assert app.state("precision") == 0.7
    app.finish("open-from", folder / "ball.obj")
    assert app.state("precision") == 0.7
    app.do("precision", 1.5)
    app.do("reset-settings")
    assert app.state("precision") == 0.7


def test_work_is_recovered_after_a_kill(launch, tmp_path):
    app = launch(write_case(tmp_path / "case"))
    app.do("app.live-fit")
    app.do("add-marker", tuple(CENTER))
    app.wait(lambda: list((tmp_path / "home").glob(".local/**/index*")), "the autosave")
    app.kill()

    app = launch()
    app.find("Recover", "button").click()
    assert app.wait_until(markers=41, scan=True, busy=False)["modified"]
    app.do("app.quit")
    app.answer("Save Changes?", "Cancel")
    app.finish("save-to", tmp_path / "kept.pfit")
    app.leave()
    assert not list((tmp_path / "home").glob(".local/**/index*"))


def test_anything_may_happen_during_a_fit(launch, tmp_path):
    case = write_case(tmp_path / "case")
    noise = np.random.default_rng(1).normal(0, 0.5, (400, 3))
    write_points(case.parent / "markers.csv", patient(template(directions(400))) + noise)
    app = launch(case)
    app.do("app.live-fit")
    for setting, value in {"stages": 100, "precision": 0.01, "tets": 20000}.items():
        app.do(setting, value)  # hundreds of iterations
    app.finish("save-to", tmp_path / "slow.pfit")

    start_long_fit(app)
    app.do("add-marker", tuple(CENTER))
    app.do("undo")
    assert app.finish("stop")["stop-reason"] == "unfinished" and app.enabled("export-to")
    app.finish("undo")

    start_long_fit(app)
    assert app.finish("delete-organ")["organs"] == 0
    app.finish("undo")

    start_long_fit(app)
    assert "stop-reason" not in app.finish("open-from", tmp_path / "slow.pfit")

    start_long_fit(app)
    app.do("add-marker", tuple(CENTER))
    app.do("app.quit")
    app.wait(lambda: "Save Changes?" in app.dialogs())
    app.leave(app.find("Discard", "button").press)


def test_two_windows_and_a_scan_that_moved(launch, tmp_path):
    folder, project = write_case(tmp_path / "case").parent, tmp_path / "shared.pfit"
    app = launch(folder / "case.json")
    app.do("app.live-fit")
    app.finish("save-to", project)
    (folder / "scan.nii").rename(tmp_path / "moved.nii")

    app.do("app.new-window")
    app.window = 2
    app.do("open-from", project)
    app.answer("Where Is the Scan?", "Later")
    app.do("open-scan-from", write_scan(tmp_path / "other.nii", np.ones((40, 40, 40))))
    app.answer("This Is Another Scan", "Cancel")
    assert app.finish("open-scan-from", tmp_path / "moved.nii")["scan"]
    app.finish("save")
    saved = project.read_bytes()

    app.window = 1
    app.do("add-marker", tuple(CENTER))
    app.do("save")
    app.answer("The File Has Changed", "Cancel")
    assert project.read_bytes() == saved and app.status["modified"]


def test_dialogs_open_and_every_control_has_a_name(launch, tmp_path):
    app = launch(write_case(tmp_path / "case"))
    app.finish("fit")
    for panel in ("organs", "points", "inspect", "steps"):
        app.do("panel", panel)
    assert not [widget.name for widget in app.find_all("|Gtk.*|Adw.*")
                if widget.role in ("button", "slider", "spin button")]
    for action in ("export", "advanced", "app.preferences", "app.about", "show-help-overlay"):
        shown = len(app.dialogs())
        app.do(action)
        app.wait(lambda: len(app.dialogs()) > shown, action)
