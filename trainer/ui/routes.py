"""The ways from one area of the app to another, so that no area imports another's screens.

A screen reaches these as `app.routes`. The teacher's areas are imported on first use, to start quickly.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from trainer.library import Lesson
from trainer.practice.coach import Plan
from trainer.practice.records import AttemptRecord
from trainer.ui.app import App
from trainer.ui.kit.widgets import Action
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.learner.result import ResultScreen
from trainer.ui.learner.writing.result import WritingResultScreen
from trainer.ui.learner.writing.screen import OwnWritingScreen
from trainer.ui.screen import Screen


class Routes:
    def __init__(self, app: App) -> None:
        self._app = app

    def practise(self, lesson: Lesson, plan: Plan | None = None, trial: bool = False) -> None:
        """With no `plan` the coach makes one. A `trial` is a teacher's, and is not saved."""
        self._app.push(self.screen_for(lesson, plan, trial))

    def screen_for(self, lesson: Lesson, plan: Plan | None = None, trial: bool = False) -> Screen:
        kind = OwnWritingScreen if lesson.writing else PracticeScreen
        return kind(self._app, lesson, plan=plan, trial=trial)

    def result_of(
        self, record: AttemptRecord, storage_note: str = "", trial: bool = False, *, fresh: bool = True
    ) -> Screen:
        kind = WritingResultScreen if record.summary.is_writing else ResultScreen
        practise = partial(self.screen_for, trial=trial)
        return kind(self._app, record, practise, storage_note, trial, fresh=fresh)

    def true_size(self) -> None:
        from trainer.ui.teacher.true_size import TrueSizeScreen

        self._app.push(TrueSizeScreen(self._app))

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
