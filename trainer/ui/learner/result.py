"""The grade of an attempt, just drawn or opened from the history."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.library import Lesson
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Style, Ui
from trainer.ui.learner.celebration import draw_confetti, draw_stars
from trainer.ui.learner.pictures import save_picture
from trainer.ui.page import views
from trainer.ui.page.replay import Replay
from trainer.ui.screen import Screen
from trainer.ui.wording import counted, day_and_time

if TYPE_CHECKING:
    from trainer.ui.app import App

_HEADLINES = ("Keep trying!", "Good start!", "Well done!", "Brilliant!")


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
        super().__init__(app)
        self.record, self._next_lesson = record, next_lesson
        self._practise, self._note, self._trial, self._fresh = practise, storage_note, trial, fresh
        self._replay = Replay(record, reveal=fresh)
        self._first: Replay | None = None  # of the same lesson, while it is shown beside this one
        self._as_picture = False
        self._opened_at = app.now
        if fresh:
            app.play("celebrate" if record.summary.stars >= 2 else "finished")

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
            self._first, self._as_picture = replay, False

        store = self.app.state.store
        self.app.tasks.run(lambda: Replay(store.attempt(first.id)), loaded)

    def _play(self) -> None:
        self._as_picture = False
        for replay in filter(None, (self._replay, self._first)):
            replay.play()

    def _toggle_picture(self) -> None:
        self._as_picture, self._first = not self._as_picture, None

    def _again(self) -> None:
        lesson, lessons = self.record.lesson, self.app.state.lessons
        edited = not self._fresh and lesson.id in lessons
        self.app.replace(self._practise(lessons.get(lesson.id) if edited else lesson))

    def _next(self) -> None:
        if self._next_lesson and (lesson := self._next_lesson()):
            self.app.replace(self._practise(lesson))
        else:
            self.app.pop()

    def draw(self, ui: Ui) -> None:
        summary = self.record.summary
        tools, body = ui.header(summary.lesson_title, self.back, reserve=700)
        left_handed = self.app.state.preferences.left_handed
        page, panel = columns(body, None, 380, gap=20, mirrored=left_handed)
        self._draw_tools(ui, tools)
        self._draw_page(ui, page, left_handed)
        self._draw_panel(ui, panel)
        if self._fresh and summary.stars == 3:
            draw_confetti(ui, (panel.centerx, panel.top + 70), ui.now - self._opened_at)

    def _draw_tools(self, ui: Ui, rect: FRect) -> None:
        first = self._first_try
        compare, replay, picture, save = columns(rect, 190, None, None, 140)
        if first:
            ui.button(
                compare,
                "First try",
                partial(self._compare, first),
                icon="compare",
                selected=bool(self._first),
            )
        ui.button(replay, "Replay", self._play, icon="play")
        ui.button(picture, "Picture", self._toggle_picture, icon="picture", selected=self._as_picture)
        ui.button(save, "Save", partial(save_picture, self.app, self.record), icon="save")

    def _draw_page(self, ui: Ui, card: FRect, left_handed: bool) -> None:
        ui.card(card)
        drawing, foot = rows(inset(card, 10), None, 44, gap=0)
        if self._as_picture:
            views.drawing_thumbnail(ui, inset(card, 10), self.record)
            return
        if self._first:
            halves = columns(drawing, None, None)
            ui.box(FRect(drawing.centerx - 1, drawing.top + 16, 2, drawing.height - 32), ui.theme.track, 0)
            for half, replay, name in zip(
                halves, (self._first, self._replay), ("First try", "This try"), strict=True
            ):
                heading, picture = rows(half, 56, None, gap=0)
                caption = f"{name}: {replay.record.summary.percent:.0f}%"
                ui.text(caption, heading, BODY, bold=True, align="centre")
                replay.draw(ui, picture, point_out=False, left_handed=left_handed)
        else:
            self._replay.draw(ui, drawing, left_handed=left_handed)
        self._replay.draw_key(ui, centred(foot, min(foot.width, 620), foot.height))

    def _draw_panel(self, ui: Ui, panel: FRect) -> None:
        summary, theme = self.record.summary, ui.theme
        card, buttons = rows(panel, None, TARGET + 20, gap=18)
        ui.card(card)
        stars, headline, figures, advice, notes = rows(inset(card, 22, 18), 96, 48, 92, None, 80, gap=10)
        draw_stars(ui, stars.center, summary.stars, ui.now - self._opened_at if self._fresh else None)
        ui.text(_HEADLINES[summary.stars], headline, TITLE, bold=True, align="centre")
        shown = [(f"{summary.percent:.0f}%", "grade")]
        if summary.has_drawing and not self._replay.answers:
            shown.append((f"{summary.mean_error_mm:.1f} mm", "off, on average"))
        for place, (figure, meaning) in zip(columns(figures, *[None] * len(shown)), shown, strict=True):
            number, label = rows(inset(place, 0, 6), 48, None, gap=0)
            ui.text(figure, number, TITLE, theme.accent, bold=True, align="centre")
            ui.text(meaning, label, SMALL, theme.soft_ink, align="centre", top=True)
        ui.box(advice, theme.accent_wash)
        picture, sentence = columns(inset(advice, 16, 8), 36, None, gap=12)
        ui.icon("bulb" if summary.fault else "check", picture.center, 34, theme.accent_dark)
        ui.text(self.record.advice, sentence, BODY + 1, theme.accent_dark, bold=True, lines=6)
        colour = theme.warning if self._note else theme.soft_ink
        ui.text(self._note or self._small_print(), notes, SMALL - 1, colour, align="centre", lines=4)

        again, onward = columns(buttons, None, None)
        retry = summary.stars == 0 or not self._fresh
        style: Style = "primary" if retry else "plain"
        ui.button(again, "Again", self._again, icon="again", size=HEADING - 2, style=style, default=retry)
        name, icon, action = (
            ("Next", "next", self._next) if self._next_lesson else ("Done", "check", self.back)
        )
        style = "plain" if retry else "primary"
        ui.button(onward, name, action, icon=icon, size=HEADING - 2, style=style, default=not retry)

    def _small_print(self) -> str:
        """Only what the device could measure."""
        summary, details = self.record.summary, self.record.details
        peaks, lifts = summary.velocity_peaks, details.get("lifts")
        measures = (
            ("{:.0f} mm a second", summary.pace_mm_s),
            ("{} a line", counted(round(peaks), "spurt") if peaks and peaks >= 1 else None),
            ("{}", counted(int(lifts), "pen lift") if lifts else None),
            ("{:.1f} s in the air", details.get("air_time_s") or None),
            ("pressed {:.0%} hard", details.get("mean_pressure")),
        )
        facts = [form.format(value).replace(" ", "\u00a0") for form, value in measures if value is not None]
        context = ["With help" if summary.guided else "With a hint" if summary.hints else "Without help"]
        context += ["simulated"] * summary.simulated + [day_and_time(summary.started_at)] * (not self._fresh)
        return " · ".join(context) + "\n" + " · ".join(facts)
