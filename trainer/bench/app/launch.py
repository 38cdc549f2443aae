"""The start-up probe. It imports nothing that the app itself would not."""

import json
import time
from collections.abc import Sequence
from typing import Any

from trainer import folders
from trainer.rig import open_haptics
from trainer.ui.app import App
from trainer.ui.learner.welcome import WelcomeScreen
from trainer.ui.start import open_app
from trainer.ui.window import Window


def first_screen(launched_at: float, headless: bool) -> None:
    """From launching Python until the learners can be pressed, and until the lessons are read."""
    home = folders.home()
    with open_app(
        Window(windowed=True, headless=headless, size=(1920, 1080)), open_haptics(home), home
    ) as app:
        welcome = app.screen
        assert isinstance(welcome, WelcomeScreen)

        figures: dict[str, float] = {}

        def step_until_shown(now: float, events: Sequence[Any]) -> None:
            frames = app.frames
            App.step(app, now, events)
            if welcome.failure:
                raise SystemExit(welcome.failure)
            if welcome.shows_learners and app.frames > frames:
                figures.setdefault("first_screen_s", time.time() - launched_at)
                if welcome.ready:
                    print(json.dumps(figures | {"lessons_read_s": time.time() - launched_at}))
                    app.running = False

        app.step = step_until_shown  # type: ignore[method-assign]
        app.run()
