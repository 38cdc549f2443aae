"""The screen on which the learner draws."""

from __future__ import annotations

from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pygame
from pygame import FRect, Surface

from trainer.geometry import PAGE_MM, length, section
from trainer.library import Kind, Lesson
from trainer.practice import words
from trainer.practice.attempt import Attempt
from trainer.practice.coach import Plan, plan_attempt
from trainer.practice.contacts import PenPicker, Role
from trainer.practice.pens import PENS, InkPen, ink_line
from trainer.practice.records import AttemptRecord, Phase
from trainer.practice.result import record_attempt
from trainer.rig.devices import PenSample
from trainer.rig.loop import Guide
from trainer.rig.service import Report
from trainer.scoring import Mode, Verdict
from trainer.ui.dialogs import Answer, Question
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.pointer import Pointer
from trainer.ui.kit.theme import BODY, HEADER, HEADING, MARGIN, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.magnet_view import Inspector, draw_halo, draw_leaning_nib
from trainer.ui.learner.result import ResultScreen
from trainer.ui.learner.sheet import Sheet
from trainer.ui.page import art, views
from trainer.ui.page.frame import Frame
from trainer.ui.page.layers import Demonstration
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

_RAIL = 100
_ADMIRE_S = 0.5  # the finished drawing stays this long before the result
_RENEW_S = 0.01  # a pointer at rest sends no events, so the loop is told that it is still there


class PracticeScreen(Screen):
    toast_on_top = True  # nothing may lie over the drawing

    def __init__(self, app: App, lesson: Lesson, *, plan: Plan | None = None, trial: bool = False) -> None:
        """A `trial` is a teacher's: nothing is saved, and the result leads back."""
        super().__init__(app)
        desk = app.desk
        self.lesson, self.trial = lesson, trial
        self._keep = desk.saving and not trial and desk.learner is not None
        self._plan = plan or plan_attempt(lesson, desk.history, desk.preferences, datetime.now().astimezone())
        self.page = FRect()
        self._inspector: Inspector | None = None
        self._pressing_elsewhere = False  # a tablet's pen that landed off the page, as on a button
        self._begin()
        if self._plan.phase is Phase.WATCH:
            self._watch()

    def _begin(self) -> None:
        self.attempt = Attempt(self.lesson, self._plan, self.app.desk.preferences)
        self._sheet = Sheet(self.attempt)
        self._picker = PenPicker()
        self.demonstration: Demonstration | None = None
        self._words = words.instruction(self.attempt)
        self._held: PenSample | None = None
        self._record: AttemptRecord | None = None
        self._storage_note: str | None = None  # set once saving is over
        self._finished_at = 0.0

    def shown(self) -> None:
        self.app.haptics.inspect = self._inspector is not None
        self._guide()

    def hidden(self) -> None:
        self.app.haptics.inspect = False
        self.attempt.drop_wet()

    def _guide(self) -> None:
        attempt, settings = self.attempt, self.app.desk.settings
        guide = Guide(attempt.line, attempt.resume_mm, attempt.strength, settings.profile, settings.strategy)
        self.app.haptics.follow(None if attempt.done or self._record else guide)

    # The pen

    def _pointer(self, pointer: Pointer) -> None:
        if self.app.haptics.pointer_is_tablet and not pointer.touch and self._held is None:
            return
        at = Frame.fitting(self.page).to_mm(pointer.position)
        if pointer.action == "down":
            role = self._picker.down(pointer.contact, at, self.attempt.start.tolist(), pointer.touch)
        elif pointer.action == "move":
            role = self._picker.move(pointer.contact, at)
        else:
            role = self._picker.up(pointer.contact)
        if role is Role.IGNORED or (self.attempt.wet and self._held is None):  # the pad is drawing
            return
        sample = PenSample(pointer.t, *at, True, None, "touch" if pointer.touch else "mouse", pointer.timed)
        samples = [sample]
        if role is Role.TAKES_OVER:
            self.attempt.drop_wet()
            self.app.haptics.point([sample._replace(down=False)])
        elif pointer.action == "up":
            moved = self._held is not None and (self._held.x, self._held.y) != at
            samples = [*samples[:moved], sample._replace(down=False)]
        self._held = samples[-1] if samples[-1].down else None
        self.app.haptics.point(samples)
        for sample in samples:
            self._take(sample)

    def loop_reported(self, report: Report) -> None:
        if self._held is None:
            for sample in report.samples:
                on_page = 0 <= sample.x <= PAGE_MM[0] and 0 <= sample.y <= PAGE_MM[1]
                if not (sample.down and self._pressing_elsewhere):
                    self._pressing_elsewhere = sample.down and not (on_page or self.attempt.wet)
                if not self._pressing_elsewhere:
                    self._take(sample)
        if self._inspector:
            self._inspector.take(report)
        if report.samples or self.attempt.strength:
            self.app.redraw()

    def _take(self, sample: PenSample) -> None:
        attempt = self.attempt
        if self._record is not None:
            return
        turned, next_dot = len(attempt.turned), attempt.next_dot
        if sample.down:
            self.demonstration = None
        verdict = attempt.add(sample)
        if verdict is not None:
            self._judged(verdict)
        elif len(attempt.turned) != turned:
            self._guide()
        elif attempt.next_dot > next_dot:
            self.app.play("dot")

    def _judged(self, verdict: Verdict) -> None:
        attempt = self.attempt
        self._moved_on()
        self._words = words.after(verdict, attempt)
        if self._words.miss:
            self.app.play("miss")
            if attempt.hinting:
                rest = section(attempt.line, attempt.resume_mm, length(attempt.line))
                self.demonstration = Demonstration([rest], self.lesson.nib == "broad")
        elif verdict is Verdict.OK and not attempt.done:
            self.app.play("stroke")

    def _moved_on(self) -> None:
        self.demonstration, self._words = None, words.instruction(self.attempt)
        if self.attempt.done:
            self._finish()
        else:
            self._guide()

    def update(self, now: float) -> None:
        if self._held is not None and now - self._held.t >= _RENEW_S:
            self._held = self._held._replace(t=now)
            self.app.haptics.point([self._held])
        if self.demonstration and self.demonstration.finished(now):
            self.demonstration = None
            self.app.redraw()
        if self._record and self._storage_note is not None and now - self._finished_at >= _ADMIRE_S:
            self.app.replace(
                ResultScreen(self.app, self._record, self._follow_with, self._storage_note, self.trial)
            )

    # The buttons

    def _watch(self) -> None:
        attempt = self.attempt
        # Where the model is hidden, being shown it again is a hint.
        attempt.hints += attempt.mode is not Mode.TRACE and attempt.phase is not Phase.WATCH
        lines = attempt.lines[attempt.index :]
        if self.lesson.kind is Kind.DOTS:  # a few dots show how, and keep the picture a secret
            lines = [attempt.line[max(0, attempt.next_dot - 1) :][:4]]
        self.demonstration = Demonstration(lines, self.lesson.nib == "broad")

    def _undo(self) -> None:
        self.attempt.undo()
        self._moved_on()

    def _skip(self) -> None:
        self.attempt.skip()
        self._moved_on()

    def _retry(self) -> None:
        def start_again() -> None:
            earlier = self.attempt
            self._begin()
            self.attempt.strength, self.attempt.pen, self.attempt.hints = (
                earlier.strength,
                earlier.pen,
                earlier.hints,
            )
            self._guide()

        if len(self.attempt.drawing) < 5:
            start_again()
        else:
            answers = [
                Answer("Keep drawing", None, "pencil", "primary"),
                Answer("Start again", start_again, "again"),
            ]
            self.app.push(Question(self.app, "Start again?", "This drawing will be rubbed out.", answers))

    def _set_strength(self, strength: float) -> None:
        if not self.attempt.wet:  # what is recorded is the strength at each lift
            self.attempt.strength = strength
            self._guide()

    def _choose_pen(self, name: str) -> None:
        if not self.attempt.wet:
            self.attempt.pen = name

    def back(self) -> None:
        if self._record is not None or not self.attempt.drawing or self.trial:
            self.app.pop()
            return
        answers = [
            Answer("Keep drawing", None, "pencil", "primary"),
            Answer("Finish now", self._finish, "check"),
            Answer("Leave", self.app.pop, "back"),
        ]
        self.app.push(
            Question(self.app, "Stop this drawing?", "Finish now keeps what you have drawn.", answers)
        )

    def key(self, event: pygame.Event) -> bool:
        if event.key in (pygame.K_F3, pygame.K_i):
            self._inspector = None if self._inspector else Inspector()
            self.app.haptics.inspect = self._inspector is not None
        elif (
            event.key == pygame.K_z and event.mod & (pygame.KMOD_CTRL | pygame.KMOD_GUI) and not self._record
        ):
            self._undo()
        else:
            return False
        return True

    # The end

    def _finish(self) -> None:
        app, settings = self.app, self.app.desk.settings
        app.haptics.follow(None)
        if not self.attempt.drawing:  # every stroke was skipped
            app.pop()
            return
        details = {"profile": settings.profile, "strategy": settings.strategy}
        self._record = record_attempt(
            self.attempt, datetime.now().astimezone(), simulated=app.simulated, details=details
        )
        self._finished_at = app.now
        if self._keep:
            app.desk.save(self._record, self._saved, self._not_saved)
        else:
            self._storage_note = ""

    def _saved(self, committed: bool) -> None:
        self._storage_note = "" if committed else "Kept on this computer until the database is back."

    def _not_saved(self, error: Exception) -> None:
        self._storage_note = self.app.explain(error)

    def _follow_with(self, lesson: Lesson) -> Screen:
        return PracticeScreen(self.app, lesson, trial=self.trial)

    # Drawing

    def draw(self, ui: Ui) -> None:
        left_handed = self.app.desk.preferences.left_handed
        body = FRect(MARGIN, HEADER + 4, ui.area.width - 2 * MARGIN, ui.area.height - HEADER - 4 - MARGIN)
        # The buttons are on the side that the drawing hand does not rest on.
        rail, room = columns(body, None, _RAIL)[::-1] if left_handed else columns(body, _RAIL, None)
        self.page = views.page_in(room)
        rail = centred(rail, _RAIL, self.page.height)
        self.app.haptics.page_on_desktop = self.app.window.share_of_desktop(ui.px(self.page))
        self._draw_page(ui, left_handed)
        self._draw_rail(ui, rail)
        self._draw_header(ui)

    def _draw_page(self, ui: Ui, left_handed: bool) -> None:
        attempt, state, frame = self.attempt, self.app.haptics.state, Frame.fitting(self.page)
        ui.target(self.page, "Page", on_pointer=self._pointer, many_contacts=True)
        self._sheet.draw(ui, self.page)
        with ui.clipped(self.page):
            if state and attempt.strength and not attempt.done and not self.demonstration:
                draw_halo(ui, frame, state)
            teacher_pen = self.demonstration and self.demonstration.draw(ui, self.page)
            self._sheet.draw_marks(ui, self.page)
            if teacher_pen:
                views.nib(ui, teacher_pen, left_handed)
            elif attempt.wet:
                draw_leaning_nib(ui, frame, (attempt.wet[-1].x, attempt.wet[-1].y), state, left_handed)
                ui.hide_cursor = self._held is not None
            if self._inspector:
                settings = self.app.desk.settings
                self._inspector.draw(ui, self.page, state, f"{settings.strategy}, {settings.profile}")

    def _draw_rail(self, ui: Ui, rail: FRect) -> None:
        attempt, live = self.attempt, self._record is None
        *places, help_card = rows(rail, 80, 80, 80, 80, None, gap=13)
        buttons = (
            ("Watch", "eye", self._watch, live),
            ("Undo", "undo", self._undo, live and attempt.can_undo),
            ("Retry", "again", self._retry, live and bool(attempt.ink or attempt.index)),
            ("Skip", "skip", self._skip, live),
        )
        for place, (label, icon, action, enabled) in zip(places, buttons, strict=True):
            ui.button(place, label, action, icon=icon, labelled="below", enabled=enabled)
        pinned = self.app.desk.preferences.pinned_strength is not None
        free = live and not pinned and attempt.mode is not Mode.RECALL
        ui.card(help_card, radius=16)
        picture, slider, amount = rows(inset(help_card, 8, 10), 36, None, 26, gap=2)
        ui.icon(
            "lock" if pinned else "magnet", picture.center, 30, ui.theme.accent if free else ui.theme.faint
        )
        ui.slider(slider, "Help", attempt.strength, self._set_strength, step=0.1, enabled=free)
        label = f"Help {round(attempt.strength * 10)}" if attempt.strength else "No help"
        ui.text(label, amount, SMALL - 1, bold=True, align="centre")

    def _draw_header(self, ui: Ui) -> None:
        attempt, theme = self.attempt, ui.theme
        inking = self.lesson.kind is Kind.INKING
        bar = FRect(MARGIN, (HEADER - TARGET) / 2, ui.area.width - 2 * MARGIN, TARGET)
        title_width = min(max(ui.text_width(self.lesson.title, HEADING, True), 170), 290)
        back, model, title, message, extras = columns(
            bar, TARGET + 8, 84, title_width, None, len(PENS) * 64 - 8 if inking else 200
        )
        ui.button(back, "Back", self.back, icon="back", labelled="hidden")
        ui.box(model.inflate(0, 12), theme.paper, 12, theme.edge)
        if attempt.mode is Mode.RECALL and (attempt.wet or attempt.ink):  # a look, and then from memory
            ui.label("?", model.center, 34, theme.faint)
        else:
            views.thumbnail(ui, inset(model, 4, -3), self.lesson, finished=False)
        name, step = rows(title.inflate(0, 6), 36, None, gap=0)
        ui.text(self.lesson.title, name, HEADING, bold=True)
        status = self.app.haptics.status or words.PHASE_NAMES[attempt.phase]
        ui.text("Simulated learner" if self.app.simulated else status, step, SMALL, theme.soft_ink)

        said = words.WATCH if self.demonstration and not self._words.miss else self._words
        wash, colour = (
            (theme.warning_wash, theme.warning) if said.miss else (theme.accent_wash, theme.accent_dark)
        )
        pill = centred(message, min(message.width, ui.text_width(said.sentence, BODY, True) + 92), TARGET + 4)
        ui.box(pill, wash, 30)
        picture, sentence = columns(inset(pill, 22, 2), 32, None, gap=10)
        ui.icon(said.icon, picture.center, 30, colour)
        ui.text(said.sentence, sentence, BODY, colour, bold=True, lines=2)

        if inking:
            self._draw_pens(ui, extras)
        elif len(attempt.lines) > 1:
            progress, count = columns(extras, None, 76)
            ui.progress_bar(centred(progress, progress.width, 12), attempt.index / len(attempt.lines))
            ui.text(
                f"{attempt.index} / {len(attempt.lines)}",
                count,
                BODY,
                theme.soft_ink,
                bold=True,
                align="centre",
            )

    def _draw_pens(self, ui: Ui, rect: FRect) -> None:
        for place, pen in zip(columns(rect, *[None] * len(PENS), gap=8), PENS.values(), strict=True):
            face = ui.tile(
                place, pen.label, partial(self._choose_pen, pen.name), selected=pen.name == self.attempt.pen
            )
            ui.picture(inset(face, 6), ("pen", pen.name), partial(_paint_sample, pen))


def _paint_sample(pen: InkPen, surface: Surface) -> None:
    share = np.linspace(0, 1, 40)
    squiggle = np.c_[3 + 12 * share, 9 + 4 * np.sin(2 * np.pi * share), share, np.sin(np.pi * share) ** 2]
    frame = Frame.fitting(FRect(surface.get_rect()), (0, 0, 18, 18))
    art.paint_line_of_ink(surface, frame, *ink_line(squiggle, pen), pen)
