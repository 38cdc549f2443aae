"""One learner's attempts, as a list and as a gallery of finished pictures."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import _, ngettext
from trainer.language.dates import day_and_time
from trainer.library import Kind
from trainer.library.wording import lesson_title
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.practice.words import PHASE_NAMES
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.pictures import save_picture
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.learner.result import ResultScreen, percent
from trainer.ui.page import views
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

_MOST_RECORDS_HELD = 120
_MOST_READS_WAITING = 4  # so that a quick scroll does not queue up every attempt that it passes


class _Attempts(Screen):
    """Reads each attempt's ink when its place comes into view."""

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._scroll = Scroll()
        self._records: dict[str, AttemptRecord | None] = {}

    def _record(self, summary: AttemptSummary) -> AttemptRecord | None:
        def loaded(record: AttemptRecord) -> None:
            self._records[summary.id] = record

        if summary.id not in self._records and self.app.tasks.pending < _MOST_READS_WAITING:
            if len(self._records) >= _MOST_RECORDS_HELD:
                oldest = next(iter(self._records))
                del self._records[oldest]
            self._records[summary.id] = None
            # A picture that cannot be read stays blank here; pressing it says why.
            self.app.tasks.run(partial(self.app.state.store.attempt, summary.id), loaded, lambda error: None)
        return self._records.get(summary.id)

    def _open(self, summary: AttemptSummary) -> None:
        def loaded(record: AttemptRecord) -> None:
            if self.app.screen is self:
                self.app.push(ResultScreen(self.app, record, partial(PracticeScreen, self.app), fresh=False))

        self.app.tasks.run(partial(self.app.state.store.attempt, summary.id), loaded)


class HistoryScreen(_Attempts):
    def draw(self, ui: Ui) -> None:
        history = self.app.state.history
        total, body = ui.header(_("My history"), self.back, reserve=560)
        if not history:
            ui.empty(body, "clock", _("Nothing here yet"), _("Every drawing that you finish is kept here."))
            return
        tally = [ngettext("{count:,} drawing", "{count:,} drawings", len(history))]
        if minutes := round(sum(summary.duration_s for summary in history) / 60):
            tally.append(ngettext("{count:,} minute", "{count:,} minutes", minutes))
        ui.text(" · ".join(tally), total, BODY, ui.theme.soft_ink, align="right")
        listing = centred(body, min(body.width, 1240), body.height)
        for index, place in ui.grid(listing, self._scroll, len(history), 92):
            self._draw_row(ui, place, history[-1 - index])

    def _draw_row(self, ui: Ui, place: FRect, summary: AttemptSummary) -> None:
        title = lesson_title(summary.lesson_id, summary.lesson_title)
        soft = ui.theme.soft_ink
        face = ui.tile(place, title, partial(self._open, summary), key=summary.id)
        picture, words, how, error, grade, stars = columns(
            inset(face, 18, 6), 130, None, 250, 130, 90, 130, gap=18
        )
        if record := self._record(summary):
            views.drawing_thumbnail(ui, picture, record)
        first, second = rows(inset(words, 0, 8), 36, None, gap=0)
        ui.text(title, first, HEADING - 2, bold=True)
        when = [day_and_time(summary.started_at)]
        if summary.simulated:
            when.append(_("simulated"))
        ui.text(" · ".join(when), second, SMALL, soft)
        conditions = (_(PHASE_NAMES[summary.phase]), _("with help") if summary.guided else _("without help"))
        ui.text(" · ".join(conditions), how, SMALL + 1, soft, lines=2)
        if summary.has_drawing:
            distance = _("{distance:.1f} mm off", distance=summary.mean_error_mm)
            ui.text(distance, error, SMALL + 1, soft, align="right", lines=2)
        ui.text(percent(summary), grade, HEADING, ui.theme.accent, bold=True, align="right")
        ui.stars(stars.center, summary.stars, 34)


class GalleryScreen(_Attempts):
    """Every finished picture, and the best of each other lesson."""

    def shown(self) -> None:
        best: dict[str, AttemptSummary] = {}
        for summary in self.app.state.history:
            slot = summary.id if self._is_picture(summary.lesson_id) else summary.lesson_id
            if summary.stars and summary.percent >= best.get(slot, summary).percent:
                best[slot] = summary
        self._shown = sorted(best.values(), key=lambda summary: summary.started_at, reverse=True)

    def _is_picture(self, lesson_id: str) -> bool:
        lessons = self.app.state.lessons
        return lesson_id in lessons and lessons.get(lesson_id).kind in (Kind.DOTS, Kind.INKING)

    def draw(self, ui: Ui) -> None:
        _actions, body = ui.header(_("My gallery"), self.back)
        if not self._shown:
            ui.empty(body, "picture", _("No pictures yet"), _("Earn a star, and your drawing goes up here."))
        for index, place in ui.grid(body, self._scroll, len(self._shown), 300, least_width=360, gap=18):
            self._draw_picture(ui, place, self._shown[index])

    def _draw_picture(self, ui: Ui, place: FRect, summary: AttemptSummary) -> None:
        title = lesson_title(summary.lesson_id, summary.lesson_title)
        face = ui.tile(place, title, partial(self._open, summary), key=summary.id)
        picture, foot = rows(inset(face, 16, 12), None, 52, gap=6)
        words, stars, button = columns(foot, None, 84, 56)
        ui.text(title, words, bold=True, lines=2)
        ui.stars(stars.center, summary.stars, 24)
        if record := self._record(summary):
            views.drawing_thumbnail(ui, picture, record)
            save = partial(save_picture, self.app, record)
            ui.button(button, _("Save"), save, icon="save", labelled="hidden", key=("save", summary.id))
