"""The ways from one area of the app to another, so that no area imports another's screens.

A screen reaches these as `app.routes`. The teacher's areas are imported on first use, to start quickly.
"""

from collections.abc import Sequence
from pathlib import Path

from trainer.library import Lesson
from trainer.practice.coach import Plan
from trainer.ui.app import App
from trainer.ui.kit.widgets import Action
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.screen import Screen


class Routes:
    def __init__(self, app: App) -> None:
        self._app = app

    def practise(self, lesson: Lesson, plan: Plan | None = None, trial: bool = False) -> None:
        """With no `plan` the coach makes one. A `trial` is a teacher's, and is not saved."""
        self._app.push(PracticeScreen(self._app, lesson, plan=plan, trial=trial))

    def enter_teacher_area(self, dropped: Sequence[Path] = ()) -> None:
        """Asks for the PIN if there is one, and then hands over any files that were dropped."""
        from trainer.ui.teacher import open_teacher_area

        open_teacher_area(self._app, dropped)

    def recover_database(self, reopened: Action) -> None:
        """Offers a teacher the remedies for a database that cannot be opened."""
        from trainer.ui.teacher import open_recovery

        open_recovery(self._app, reopened)

    def studio(self) -> Screen:
        """Opens the studio and returns it, so that dropped files can be handed on."""
        from trainer.ui.studio import StudioScreen

        screen = StudioScreen(self._app)
        self._app.push(screen)
        return screen

    def rig(self) -> None:
        from trainer.ui.rig import RigScreen

        self._app.push(RigScreen(self._app))
