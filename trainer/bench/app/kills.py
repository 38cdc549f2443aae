"""Kills the whole app while it saves, and checks that every result that it showed is in the database."""

import multiprocessing
import random
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from trainer.bench.results import BenchRun, Results, ResultTable
from trainer.bench.storage.kills import is_sound
from trainer.geometry import resample
from trainer.progress import Learner, open_store
from trainer.progress.db.address import own_file
from trainer.rig.haptics import LocalHaptics
from trainer.ui.automation.demo import open_lesson
from trainer.ui.automation.driver import Driver
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.learner.result import ResultScreen
from trainer.ui.start import open_app
from trainer.ui.window import Window

_KILLS = 200
_QUICK_KILLS = 2
_SAMPLE_MM = 2.0
_SAVING = "saving"
_KILL_WITHIN_S = 0.08  # of the last lift, which spans the save and the result's first frame


def run(
    home: Path, kills: int, seed: int = 0, progress: Callable[[float], None] = lambda share: None
) -> dict[str, int]:
    chance = random.Random(seed)
    context = multiprocessing.get_context("spawn")
    with open_store(home=home) as store:
        learner = store.add_learner("Learner 01")
    heard: list[str] = []
    unsound = 0
    for done in range(kills):
        progress(done / kills)
        ours, theirs = context.Pipe(duplex=False)
        app = context.Process(target=_draw_for_ever, args=(home, learner, theirs))
        with theirs:
            app.start()
        saves = heard.count(_SAVING) + 2  # one that ends, and one that is cut short
        while heard.count(_SAVING) < saves:
            heard.append(ours.recv())
        time.sleep(_KILL_WITHIN_S * chance.random() ** 2)  # the save comes first, so most kills do
        app.kill()
        app.join()
        with ours, suppress(EOFError, OSError):
            while True:
                heard.append(ours.recv())
        if not is_sound(own_file(home), "integrity_check"):
            unsound += 1
    with open_store(home=home) as store:
        stored = {summary.id for summary in store.history(learner.id)}
    shown = set(heard) - {_SAVING}
    return {
        "begun": heard.count(_SAVING),
        "stored": len(stored),
        "shown": len(shown),
        "lost": len(shown - stored),
        "unsound": unsound,
    }


def _draw_for_ever(home: Path, learner: Learner, watcher: Connection) -> None:
    with open_app(Window(headless=True, size=(1024, 600)), LocalHaptics(), home) as app:
        driver = Driver(app)
        screen = open_lesson(driver, "print-l", learner, strength=0.0)
        assert isinstance(screen, PracticeScreen)
        while True:
            driver.draw(resample(screen.attempt.line, _SAMPLE_MM))
            watcher.send(_SAVING)
            driver.wait_until(lambda: isinstance(app.screen, ResultScreen))
            assert isinstance(app.screen, ResultScreen)
            watcher.send(app.screen.record.summary.id)
            screen = PracticeScreen(app, screen.lesson)
            app.replace(screen)


def measure(how: BenchRun) -> Results:
    kills = how.kills or (_QUICK_KILLS if how.quick else _KILLS)
    with tempfile.TemporaryDirectory() as folder:
        counts = {"kills": kills, **run(Path(folder), kills, how.seed, how.progress)}
    table = ResultTable(
        "app-kills", "Killing the app while it saves", ("Figure", "Value"), list(counts.items())
    )
    note = (
        f"Each kill comes within {1000 * _KILL_WITHIN_S:.0f} ms of a drawing's last lift. "
        "Lost counts results that were shown and not stored. "
        "Unsound counts kills after which the file failed SQLite's check."
    )
    return Results([table], [note])
