"""The check-ups that a page shows, read away from the window's thread, and what a teacher does about them."""

from collections.abc import Collection, Sequence
from functools import partial

from pygame import FRect

from trainer.language import _, ngettext
from trainer.progress import Learner, SchoolClass
from trainer.progress.check_ups import assign_check_up
from trainer.progress.review.check_ups import Checked, Status, assign_practice, read_checked
from trainer.ui.dialogs import Answer, QuestionDialog
from trainer.ui.kit.widgets import Ui
from trainer.ui.teacher.class_data import ClassData

_UNDER_WAY = (Status.WAITING, Status.HALF_DONE)


class CheckUpData:
    def __init__(self, class_data: ClassData) -> None:
        self.class_data = class_data
        self.everybody: list[Checked] | None = None  # until they are read
        self.failure = ""
        self._app = class_data.app
        self._learners: Sequence[Learner] = ()
        self._read_at = -1  # `class_data.readings` when they were last read

    def follow(self, learners: Sequence[Learner]) -> None:
        """Reads again if these are other learners, or the class has been read again."""
        others = [one.id for one in learners] != [one.id for one in self._learners]
        if others:
            self.everybody = None
        if others or self._read_at != self.class_data.readings:
            self._learners = learners
            self._read()

    def _read(self) -> None:
        store, teaching, learners = self.class_data.store, self.class_data.teaching, self._learners
        self._read_at = self.class_data.readings

        def read() -> list[Checked]:
            return [read_checked(store, one, teaching.catalogue_for(one)) for one in learners]

        def loaded(everybody: list[Checked]) -> None:
            if learners is self._learners:
                self.everybody, self.failure = everybody, ""

        def failed(error: Exception) -> None:
            self.failure = self._app.explain(error)

        self.class_data.run(read, loaded, failed)

    def draw_assign(self, ui: Ui, rect: FRect, who: Sequence[Learner | SchoolClass]) -> None:
        """The button that sets the check-up."""
        statuses = {one.status for one in self.everybody or ()}
        is_first = statuses == {Status.NEVER}
        all_waiting = bool(statuses) and statuses <= {Status.WAITING}
        label = _("Assign a check-up") if is_first else _("Assign a new check-up")
        ui.button(
            rect,
            _("The check-up is assigned") if all_waiting else label,
            partial(self._offer, who, statuses),
            icon="check" if all_waiting else "flag",
            style="primary" if is_first else "plain",
            enabled=bool(statuses) and not all_waiting,
        )

    def _offer(self, who: Sequence[Learner | SchoolClass], statuses: Collection[Status]) -> None:
        def assign() -> None:
            for one in who:
                assign_check_up(self.class_data.store, one)

        def go_ahead() -> None:
            told = _("The check-up is assigned. Continue leads to it first.")
            self.class_data.run(assign, lambda _done: self._app.toast(told))
            self._read()

        if not any(status in _UNDER_WAY for status in statuses):
            go_ahead()
            return
        words = _("The last one is not finished yet. Those who have done it will be asked to write it again.")
        answers = [Answer(_("Cancel")), Answer(_("Assign a new check-up"), go_ahead, "flag", "primary")]
        self._app.push(QuestionDialog(self._app, _("Start a new check-up?"), words, answers))

    def draw_practise(
        self, ui: Ui, rect: FRect, everybody: Sequence[Checked], characters: Collection[str] | None = None
    ) -> None:
        """The button that sets each of these learners their own letters, or only these among them."""
        count = sum(len(one.to_assign(characters)) for one in everybody)
        needed = any(
            characters is None or weak.lesson.text in characters
            for one in everybody
            for weak in one.unpractised
        )

        def assign() -> None:
            told = ngettext(
                "Assigned {count} lesson. Each learner has only their own letters.",
                "Assigned {count} lessons. Each learner has only their own letters.",
                count,
            )
            work = partial(assign_practice, self.class_data.store, everybody, characters)
            self.class_data.run(work, lambda _done: self._app.toast(told))
            self._read()

        if count:
            ui.button(rect, _("Assign practice"), assign, icon="pencil", style="primary")
        else:
            label = _("Practice is assigned") if needed else _("No practice is needed")
            ui.button(rect, label, assign, icon="check", enabled=False)
