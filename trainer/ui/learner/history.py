"""One learner's attempts, as a list and as a gallery of finished pictures."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import _, ngettext
from trainer.language.dates import day_and_time
from trainer.library.wording import lesson_title
from trainer.practice.coach import shows_figures
from trainer.practice.gallery import FREE_TITLE, gallery
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.practice.words import PHASE_NAMES
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.pictures import save_picture
from trainer.ui.learner.verdict import percent
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.voice import draw_repeat_button

if TYPE_CHECKING:
    from trainer.ui.app import App

_MOST_RECORDS_HELD = 120
_MOST_READS_WAITING = 4  # so that a quick scroll does not queue up every attempt that it passes


class _Attempts(Screen):
    """Reads each attempt's ink when its place comes into view."""

    fits_upright = True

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

    def _read(self, summary: AttemptSummary, then: Callable[[AttemptRecord], object]) -> None:
        def loaded(record: AttemptRecord) -> None:
            if self.app.screen is self:
                then(record)

        self.app.tasks.run(partial(self.app.state.store.attempt, summary.id), loaded)

    def _open(self, summary: AttemptSummary) -> None:
        self._read(summary, lambda record: self.app.push(self.app.routes.result_of(record, fresh=False)))

    def _draw_header(self, ui: Ui, title: str) -> FRect:
        repeat, body = ui.header(title, self.back, reserve=TARGET + 8)
        draw_repeat_button(ui, repeat, self.app)
        return body


class HistoryScreen(_Attempts):
    def shown(self) -> None:
        self.app.greet(_("Here is everything that you have drawn."))

    def draw(self, ui: Ui) -> None:
        history = self.app.state.history
        body = self._draw_header(ui, _("My history"))
        if not history:
            ui.empty(body, "clock", _("Nothing here yet"), _("Every drawing that you finish is kept here."))
            return
        tally = [ngettext("{count:,} drawing", "{count:,} drawings", len(history))]
        if minutes := round(sum(summary.duration_s for summary in history) / 60):
            tally.append(ngettext("{count:,} minute", "{count:,} minutes", minutes))
        total, listing = rows(centred(body, min(body.width, 1240), body.height), 30, None, gap=4)
        ui.text(" · ".join(tally), total, BODY - 1, ui.theme.soft_ink)
        for index, place in ui.grid(listing, self._scroll, len(history), 112 if ui.upright else 92):
            self._draw_row(ui, place, history[-1 - index])

    def _draw_row(self, ui: Ui, place: FRect, summary: AttemptSummary) -> None:
        title = lesson_title(summary.lesson_id, summary.lesson_title)
        soft = ui.theme.soft_ink
        figures = shows_figures(self.app.state.preferences)
        face = ui.tile(place, title, partial(self._open, summary), key=summary.id)
        picture, words, error, grade, stars = columns(
            inset(face, 18, 6), 130, None, 130 if figures and not ui.upright else 0, 90 if figures else 0, 120
        )
        if record := self._record(summary):
            views.drawing_thumbnail(ui, picture, record)
        first, second = rows(inset(words, 0, 6), 36, None, gap=0)
        ui.text(title, first, HEADING - 2, bold=True)
        facts = [day_and_time(summary.started_at), _(PHASE_NAMES[summary.phase])]
        facts.append(_("with help") if summary.guided else _("without help"))
        if summary.simulated:
            facts.append(_("simulated"))
        ui.text(" · ".join(facts), second, SMALL, soft, lines=2)
        if error.width and summary.has_error:
            distance = _("{distance:.1f} mm off", distance=summary.mean_error_mm)
            ui.text(distance, error, SMALL + 1, soft, align="right", lines=2)
        if figures:
            ui.text(percent(summary), grade, HEADING, ui.theme.accent, bold=True, align="right")
        ui.stars(stars.center, summary.stars, 34)


class GalleryScreen(_Attempts):
    def __init__(self, app: App, greeting: str = "") -> None:
        super().__init__(app)
        self._greeting = greeting
        self._shown: list[AttemptSummary] | None = None

    def shown(self) -> None:
        state = self.app.state

        def loaded(free_drawings: list[AttemptSummary]) -> None:
            self._shown = gallery(state.history, free_drawings, state.lessons)

        if state.learner:
            self.app.tasks.run(partial(state.store.history, state.learner.id, free=True), loaded)
        self.app.greet(self._greeting or _("This is your gallery."))

    def _open(self, summary: AttemptSummary) -> None:
        if not summary.is_free:
            super()._open(summary)
        else:
            self._read(summary, lambda record: self.app.push(DrawingScreen(self.app, record)))

    def draw(self, ui: Ui) -> None:
        body = self._draw_header(ui, _("My gallery"))
        if self._shown is None:
            return
        if not self._shown:
            ui.empty(body, "picture", _("No pictures yet"), _("Earn a star, and your drawing goes up here."))
        for index, place in ui.grid(body, self._scroll, len(self._shown), 300, least_width=350, gap=18):
            self._draw_picture(ui, place, self._shown[index])

    def _draw_picture(self, ui: Ui, place: FRect, summary: AttemptSummary) -> None:
        title = _(FREE_TITLE) if summary.is_free else lesson_title(summary.lesson_id, summary.lesson_title)
        face = ui.tile(place, title, partial(self._open, summary), key=summary.id)
        picture, foot = rows(inset(face, 16, 12), None, 52, gap=6)
        words, stars, button = columns(foot, None, 84, 56)
        ui.text(title, words, bold=True, lines=2)
        if not summary.is_free:
            ui.stars(stars.center, summary.stars, 24)
        if record := self._record(summary):
            views.drawing_thumbnail(ui, picture, record)
            save = partial(save_picture, self.app, record)
            ui.button(button, _("Save"), save, icon="save", labelled="hidden", key=("save", summary.id))


class DrawingScreen(Screen):
    """One free drawing, large."""

    fits_upright = True

    def __init__(self, app: App, record: AttemptRecord) -> None:
        super().__init__(app)
        self._record = record

    def draw(self, ui: Ui) -> None:
        when = day_and_time(self._record.summary.started_at)
        save, body = ui.header(when, self.back, reserve=ui.button_width(_("Save")))
        ui.button(save, _("Save"), partial(save_picture, self.app, self._record), icon="save")
        ui.card(body)
        views.drawing_thumbnail(ui, inset(body, 16), self._record)
