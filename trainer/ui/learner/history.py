"""One learner's attempts, as a list and as a gallery of finished pictures."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.library import Kind
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.practice.words import PHASE_NAMES
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.pictures import save_picture
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.learner.result import ResultScreen
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.wording import counted, day_and_time

if TYPE_CHECKING:
    from trainer.ui.app import App

_MOST_RECORDS_HELD = 120


class _Attempts(Screen):
    """Reads each attempt's ink when its place comes into view."""

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._scroll = Scroll()
        self._records: dict[str, AttemptRecord | None] = {}

    def _record(self, summary: AttemptSummary) -> AttemptRecord | None:
        if summary.id not in self._records and self.app.tasks.pending < 4:
            if len(self._records) >= _MOST_RECORDS_HELD:
                del self._records[next(iter(self._records))]
            self._records[summary.id] = None
            read = partial(self.app.state.store.attempt, summary.id)
            # A picture that cannot be read stays blank here; pressing it says why.
            self.app.tasks.run(read, partial(self._records.__setitem__, summary.id), lambda error: None)
        return self._records.get(summary.id)

    def _open(self, summary: AttemptSummary) -> None:
        def loaded(record: AttemptRecord) -> None:
            if self.app.screen is self:
                self.app.push(ResultScreen(self.app, record, partial(PracticeScreen, self.app), fresh=False))

        self.app.tasks.run(partial(self.app.state.store.attempt, summary.id), loaded)


class HistoryScreen(_Attempts):
    def draw(self, ui: Ui) -> None:
        history = self.app.state.history
        total, body = ui.header("My history", self.back, reserve=420)
        if not history:
            ui.empty(body, "clock", "Nothing here yet", "Every drawing that you finish is kept here.")
            return
        minutes = round(sum(summary.duration_s for summary in history) / 60)
        tally = counted(len(history), "drawing") + (f" · {counted(minutes, 'minute')}" if minutes else "")
        ui.text(tally, total, BODY, ui.theme.soft_ink, align="right")
        for index, place in ui.grid(
            centred(body, min(body.width, 1240), body.height), self._scroll, len(history), 92
        ):
            self._draw_row(ui, place, history[-1 - index])

    def _draw_row(self, ui: Ui, place: FRect, summary: AttemptSummary) -> None:
        face = ui.tile(place, summary.lesson_title, partial(self._open, summary), key=summary.id)
        picture, words, how, error, grade, stars = columns(
            inset(face, 18, 6), 130, None, 250, 130, 90, 130, gap=18
        )
        if record := self._record(summary):
            views.drawing_thumbnail(ui, picture, record)
        title, when = rows(inset(words, 0, 8), 36, None, gap=0)
        ui.text(summary.lesson_title, title, HEADING - 2, bold=True)
        when_text = day_and_time(summary.started_at) + " · simulated" * summary.simulated
        ui.text(when_text, when, SMALL, ui.theme.soft_ink)
        help_text = "with help" if summary.guided else "without help"
        ui.text(f"{PHASE_NAMES[summary.phase]} · {help_text}", how, SMALL + 1, ui.theme.soft_ink)
        if summary.has_drawing:
            ui.text(f"{summary.mean_error_mm:.1f} mm off", error, SMALL + 1, ui.theme.soft_ink, align="right")
        ui.text(f"{summary.percent:.0f}%", grade, HEADING, ui.theme.accent, bold=True, align="right")
        ui.stars(stars.center, summary.stars, 34)


class GalleryScreen(_Attempts):
    """Every finished picture, and the best of each other lesson."""

    def shown(self) -> None:
        app_state = self.app.state
        best: dict[str, AttemptSummary] = {}
        for summary in app_state.history:
            lesson = summary.lesson_id
            picture = lesson in app_state.lessons and app_state.lessons.get(lesson).kind in (
                Kind.DOTS,
                Kind.INKING,
            )
            slot = summary.id if picture else lesson
            if summary.stars and summary.percent >= best.get(slot, summary).percent:
                best[slot] = summary
        self._shown = sorted(best.values(), key=lambda summary: summary.started_at, reverse=True)

    def draw(self, ui: Ui) -> None:
        _, body = ui.header("My gallery", self.back)
        if not self._shown:
            ui.empty(body, "picture", "No pictures yet", "Earn a star, and your drawing goes up here.")
        for index, place in ui.grid(body, self._scroll, len(self._shown), 300, least_width=360, gap=18):
            summary = self._shown[index]
            face = ui.tile(place, summary.lesson_title, partial(self._open, summary), key=summary.id)
            picture, foot = rows(inset(face, 16, 12), None, 52, gap=6)
            title, stars, save = columns(foot, None, 84, 56)
            ui.text(summary.lesson_title, title, bold=True)
            ui.stars(stars.center, summary.stars, 24)
            if record := self._record(summary):
                views.drawing_thumbnail(ui, picture, record)
                ui.button(
                    save,
                    "Save",
                    partial(save_picture, self.app, record),
                    icon="save",
                    labelled="hidden",
                    key=summary.id,
                )
