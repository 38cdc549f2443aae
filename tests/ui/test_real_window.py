"""The installed command in a real X window, with pointer events from outside."""

import os
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from tests.tools import require
from trainer.geometry import resample
from trainer.library import load_catalogue
from trainer.progress import open_store
from trainer.progress.db.address import own_file
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.page.frame import Frame

MAIN = [sys.executable, str(Path(__file__).parents[2] / "main.py")]
SIZE = (1280, 720)


def outside_environment():
    return {
        name: value
        for name, value in os.environ.items()
        if name not in ("SDL_VIDEODRIVER", "SDL_AUDIODRIVER", "DISPLAY", "WAYLAND_DISPLAY")
    }


@pytest.fixture
def display(tmp_path):
    """An X server's environment, and a function that gives the RGB of a pixel on its screen."""
    require(shutil.which("Xvfb") and shutil.which("xdotool"), "xvfb xdotool")
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-screen",
        "0",
        "{}x{}x24".format(*SIZE),
        "-nolisten",
        "tcp",
        "-fbdir",
        tmp_path,
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:

        def pixel(x, y):
            dump = (tmp_path / "Xvfb_screen0").read_bytes()[-SIZE[0] * SIZE[1] * 4 :]
            return np.frombuffer(dump, np.uint8).reshape(SIZE[1], SIZE[0], 4)[y, x, 2::-1]

        yield outside_environment() | {"DISPLAY": f":{server.stdout.readline().strip()}"}, pixel
        server.terminate()


def eventually(condition, app):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert app.poll() is None and time.monotonic() < deadline
        time.sleep(0.2)
    return found


def test_a_letter_drawn_with_xdotool_is_graded_in_the_database(display, start, home, capfd):
    environment, pixel = display
    lesson = load_catalogue(home).get("print-t")
    twin = start(SIZE)  # the same screen without a display says where the page is
    twin.app.push(PracticeScreen(twin.app, lesson))
    twin.settle()
    frame = Frame.fitting(twin.app.ui.px(twin.app.screen.page))
    strokes = [frame.place(resample(line, 1.5)).astype(int).tolist() for line in lesson.lines]

    with subprocess.Popen([*MAIN, "--learner", "Zoë", "--lesson", "print-t"], env=environment) as app:
        try:
            x, y = strokes[0][0]
            eventually(lambda: tuple(pixel(x + 9, y)) == (0x0D, 0x7A, 0x74), app)  # the start dot's accent
            for (x, y), *rest in strokes:
                moves = [word for to in rest for word in ("mousemove", *to, "sleep", 0.01)]
                words = ["xdotool", "mousemove", x, y, "sleep", 0.1, "mousedown", 1, *moves, "mouseup", 1]
                subprocess.run(list(map(str, words)), env=environment, check=True)
            with open_store() as store:
                (attempt,) = eventually(lambda: store.history(store.find_learner("Zoë").id), app)
        finally:
            app.terminate()
    assert app.returncode == 0
    assert capfd.readouterr().err == ""  # whether or not this computer has a sound card
    with closing(sqlite3.connect(own_file(home))) as database:
        assert database.execute("select stars, device from attempts").fetchall() == [(3, "mouse")]
    assert (
        attempt.mean_error_mm < 0.5 and attempt.lesson_revision == lesson.revision and not attempt.simulated
    )


@pytest.mark.skipif(
    sys.platform != "linux" or Path("/dev/dri").exists(), reason="there is always a display here"
)
def test_with_no_display_one_sentence_points_to_the_demo():
    run = subprocess.run(MAIN, env=outside_environment(), capture_output=True, text=True)
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1)
    assert "magpen demo --headless" in run.stderr
