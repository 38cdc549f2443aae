"""The grade of an attempt, just drawn or opened from the history."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import N_, _, ngettext
from trainer.language.dates import day_and_time
from trainer.library import Lesson
from trainer.library.wording import lesson_title
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.practice.result import advice_sentence
from trainer.ui.kit.layout import centred, clamp, columns, fitted_columns, inset, rows
from trainer.ui.kit.theme import BODY, GAP, HEADING, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Action, Style, Ui
from trainer.ui.learner.celebration import draw_confetti, draw_stars
from trainer.ui.learner.pictures import save_picture
from trainer.ui.page import views
from trainer.ui.page.replay import Replay
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

_HEADLINES = (N_("Keep trying!"), N_("Good start!"), N_("Well done!"), N_("Brilliant!"))  # by stars
_STARS_FOR_A_FANFARE = 2
_STARS_FOR_CONFETTI = 3


def percent(summary: AttemptSummary) -> str:
    return _("{grade:.0f}%", grade=summary.percent)


class ResultScreen(Screen):
    def __init__(
        self,
        app: App,
        record: AttemptRecord,
        practise: Callable[[Lesson], Screen],
        storage_note: str = "",
        trial: bool = False,
        *,
        fresh: bool = True,
        next_lesson: Callable[[], Lesson | None] | None = None,
    ) -> None:
        """`fresh` says that it was drawn just now. `practise` makes the screen for another go."""
        super().__init__(app)
        self.record = record
        self._practise = practise
        self._storage_note = storage_note
        self._trial = trial
        self._fresh = fresh
        self._next_lesson = next_lesson
        self._replay = Replay(record, reveal=fresh)
        self._first: Replay | None = None  # of the same lesson, while it is shown beside this one
        self._as_picture = False
        self._opened_at = app.now
        if fresh:
            app.play("celebrate" if record.summary.stars >= _STARS_FOR_A_FANFARE else "finished")

    @property
    def _first_try(self) -> AttemptSummary | None:
        summary = self.record.summary
        same = (one for one in self.app.state.history if one.lesson_id == summary.lesson_id)
        first = next((one for one in same if one.simulated == summary.simulated), summary)
        return None if first.id == summary.id or self._trial else first

    def _compare(self, first: AttemptSummary) -> None:
        if self._first:
            self._first = None
            return

        def loaded(replay: Replay) -> None:
            self._first = replay
            self._as_picture = False

        store = self.app.state.store
        self.app.tasks.run(lambda: Replay(store.attempt(first.id)), loaded)

    def _play(self) -> None:
        self._as_picture = False
        self._replay.play()
        if self._first:
            self._first.play()

    def _toggle_picture(self) -> None:
        self._as_picture = not self._as_picture
        self._first = None

    def _again(self) -> None:
        lesson = self.record.lesson
        if not self._fresh and lesson.id in self.app.state.lessons:
            lesson = self.app.state.lessons.get(lesson.id)  # it may have been edited since
        self.app.replace(self._practise(lesson))

    def _next(self) -> None:
        if self._next_lesson and (lesson := self._next_lesson()):
            self.app.replace(self._practise(lesson))
        else:
            self.app.pop()

    def draw(self, ui: Ui) -> None:
        summary = self.record.summary
        widths = [ui.button_width(label) for label in (_("First try"), _("Replay"), _("Picture"), _("Save"))]
        title = lesson_title(summary.lesson_id, summary.lesson_title)
        tools, body = ui.header(title, self.back, reserve=sum(widths) + GAP * (len(widths) - 1))
        left_handed = self.app.state.preferences.left_handed
        page, panel = columns(body, None, 380, gap=20, mirrored=left_handed)
        self._draw_tools(ui, columns(tools, *widths))
        self._draw_page(ui, page, left_handed)
        self._draw_panel(ui, panel)
        if self._fresh and summary.stars == _STARS_FOR_CONFETTI:
            draw_confetti(ui, (panel.centerx, panel.top + 70), ui.now - self._opened_at)

    def _draw_tools(self, ui: Ui, places: list[FRect]) -> None:
        compare, replay, picture, save = places
        if first := self._first_try:
            toggle = partial(self._compare, first)
            ui.button(compare, _("First try"), toggle, icon="compare", selected=self._first is not None)
        ui.button(replay, _("Replay"), self._play, icon="play")
        ui.button(picture, _("Picture"), self._toggle_picture, icon="picture", selected=self._as_picture)
        ui.button(save, _("Save"), partial(save_picture, self.app, self.record), icon="save")

    def _draw_page(self, ui: Ui, card: FRect, left_handed: bool) -> None:
        ui.card(card)
        drawing, foot = rows(inset(card, 10), None, 44, gap=0)
        if self._as_picture:
            views.drawing_thumbnail(ui, inset(card, 10), self.record)
            return
        if self._first:
            halves = columns(drawing, None, None)
            ui.box(FRect(drawing.centerx - 1, drawing.top + 16, 2, drawing.height - 32), ui.theme.track, 0)
            captions = (
                _("First try: {grade:.0f}%", grade=self._first.record.summary.percent),
                _("This try: {grade:.0f}%", grade=self.record.summary.percent),
            )
            for half, replay, caption in zip(halves, (self._first, self._replay), captions, strict=True):
                heading, picture = rows(half, 56, None, gap=0)
                ui.text(caption, heading, BODY, bold=True, align="centre")
                replay.draw(ui, picture, point_out=False, left_handed=left_handed)
        else:
            self._replay.draw(ui, drawing, left_handed=left_handed)
        self._replay.draw_key(ui, centred(foot, min(foot.width, 720), foot.height))

    def _draw_panel(self, ui: Ui, panel: FRect) -> None:
        summary, theme = self.record.summary, ui.theme
        card, buttons = rows(panel, None, TARGET + 20, gap=18)
        ui.card(card)
        content = inset(card, 22, 18)
        note = self._storage_note or self._small_print()
        note_height = clamp(ui.text_height(note, content.width, SMALL - 1), 80, 130)
        stars, headline, figures, advice, notes = rows(content, 96, 48, 82, None, note_height, gap=7)
        draw_stars(ui, stars.center, summary.stars, ui.now - self._opened_at if self._fresh else None)
        ui.text(_(_HEADLINES[summary.stars]), headline, TITLE, bold=True, align="centre")
        self._draw_figures(ui, figures)
        ui.box(advice, theme.accent_wash)
        picture, sentence = columns(inset(advice, 16, 8), 36, None, gap=12)
        ui.icon("bulb" if summary.fault else "check", picture.center, 34, theme.accent_dark)
        ui.text(advice_sentence(self.record), sentence, BODY + 1, theme.accent_dark, bold=True, lines=8)
        colour = theme.warning if self._storage_note else theme.soft_ink
        ui.text(note, notes, SMALL - 1, colour, align="centre", lines=7)
        self._draw_buttons(ui, buttons)

    def _draw_figures(self, ui: Ui, rect: FRect) -> None:
        summary = self.record.summary
        figures = [(percent(summary), _("grade"))]
        if summary.has_drawing and not self._replay.answers:
            figures.append((_("{distance:.1f} mm", distance=summary.mean_error_mm), _("off, on average")))
        needs = [
            max(ui.text_width(figure, TITLE, bold=True), ui.text_width(meaning, SMALL))
            for figure, meaning in figures
        ]
        for place, (figure, meaning) in zip(fitted_columns(rect, needs), figures, strict=True):
            number, label = rows(inset(place, 0, 6), 48, None, gap=0)
            ui.text(figure, number, TITLE, ui.theme.accent, bold=True, align="centre")
            ui.text(meaning, label, SMALL, ui.theme.soft_ink, align="centre", top=True)

    def _draw_buttons(self, ui: Ui, rect: FRect) -> None:
        def button(place: FRect, label: str, icon: str, action: Action, main: bool) -> None:
            style: Style = "primary" if main else "plain"
            ui.button(place, label, action, icon=icon, size=HEADING - 2, style=style, default=main, key=icon)

        again, onward = columns(rect, None, None)
        suggest_again = self.record.summary.stars == 0 or not self._fresh
        button(again, _("Again"), "again", self._again, main=suggest_again)
        if self._next_lesson:
            button(onward, _("Next"), "next", self._next, main=not suggest_again)
        else:
            button(onward, _("Done"), "check", self.back, main=not suggest_again)

    def _small_print(self) -> str:
        summary = self.record.summary
        if summary.guided:
            conditions = [_("With help")]
        else:
            conditions = [_("With a hint") if summary.hints else _("Without help")]
        if summary.simulated:
            conditions.append(_("simulated"))
        if not self._fresh:
            conditions.append(day_and_time(summary.started_at))
        unbroken = [fact.replace(" ", "\N{NO-BREAK SPACE}") for fact in _measures(self.record)]
        return " · ".join(conditions) + "\n" + " · ".join(unbroken)


def _measures(record: AttemptRecord) -> Iterator[str]:
    """Only what the device could measure."""
    summary, details = record.summary, record.details
    if summary.pace_mm_s is not None:
        yield _("{pace:.0f} mm a second", pace=summary.pace_mm_s)
    if summary.velocity_peaks and summary.velocity_peaks >= 1:
        # Translators: how often the pen sped up in each stroke.
        yield ngettext("{count} spurt a line", "{count} spurts a line", round(summary.velocity_peaks))
    if lifts := details.get("lifts"):
        yield ngettext("{count} pen lift", "{count} pen lifts", int(lifts))
    if air_time_s := details.get("air_time_s"):
        yield _("{seconds:.1f} s in the air", seconds=air_time_s)
    if (pressure := details.get("mean_pressure")) is not None:
        yield _("pressed {pressure:.0%} hard", pressure=pressure)
