"""Puts the app together and runs it."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from logging.handlers import RotatingFileHandler
from pathlib import Path

from trainer import folders
from trainer.progress import Learner, open_store
from trainer.progress.names import learners_called
from trainer.progress.teaching import own_lessons, read_teaching
from trainer.rig import open_haptics
from trainer.rig.haptics import Haptics
from trainer.ui.app import LOG_FILE, App
from trainer.ui.learner.welcome import WelcomeScreen
from trainer.ui.routes import Routes
from trainer.ui.window import Window

_LOG_BYTES = 500_000


@contextmanager
def open_app(window: Window, haptics: Haptics, home: Path, database_url: str | None = None) -> Iterator[App]:
    """The app on its first screen. Leaving the block switches the magnet off and finishes saving."""
    app = App(window, haptics, home, database_url)
    app.routes = Routes(app)
    try:
        with _logging_to(home / LOG_FILE):
            app.push(WelcomeScreen(app))
            yield app
    finally:
        app.close()


def run_app(
    *,
    windowed: bool = False,
    learner: str | None = None,
    lesson_id: str | None = None,
    database_url: str | None = None,
) -> None:
    home = folders.home()
    window = Window(windowed=windowed)
    with open_app(window, open_haptics(home), home, database_url) as app:
        welcome = app.screen
        assert isinstance(welcome, WelcomeScreen)
        if learner is not None or lesson_id is not None:
            chosen = check_choice(home, database_url, learner, lesson_id)
            if lesson_id is not None:
                welcome.after_entering = lambda: app.routes.practise(app.state.lessons.get(lesson_id))
            if chosen is not None:
                welcome.when_open = partial(welcome.enter, chosen)
        app.run()


def check_choice(
    home: Path, database_url: str | None, name: str | None, lesson_id: str | None
) -> Learner | None:
    """A mistake on the command line is reported there, and adds no learner."""
    with open_store(database_url, home=home) as store:
        if lesson_id is not None:
            known = learners_called(name, store.learners(archived=True)) if name else []
            learner = known[0] if known else Learner("", name or "")
            own_lessons(store, read_teaching(store), learner, []).catalogue.get(lesson_id)
        return None if name is None else store.find_or_add_learner(name)


@contextmanager
def _logging_to(path: Path) -> Iterator[None]:
    handler = RotatingFileHandler(
        os.fspath(path), maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8", delay=True
    )
    handler.setFormatter(logging.Formatter("%(asctime)s %(name)s: %(message)s"))
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
    logger = logging.getLogger("trainer")
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        handler.close()
