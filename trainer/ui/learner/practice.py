"""The screen on which the learner draws."""

from __future__ import annotations

from datetime import datetime
from typing import TYPE_CHECKING

import pygame
from pygame import FRect

from trainer.geometry import PAGE_MM, length, section
from trainer.library import Kind, Lesson
from trainer.practice import words
from trainer.practice.attempt import Attempt
from trainer.practice.coach import Plan, plan_attempt
from trainer.practice.contacts import PenPicker, Role
from trainer.practice.records import AttemptRecord, Phase
from trainer.practice.result import record_attempt
from trainer.rig.devices import PenSample
from trainer.rig.loop import Guide
from trainer.rig.loop import Mode as LoopMode
from trainer.rig.service import Report
from trainer.scoring import Mode, Verdict
from trainer.ui.dialogs import Answer, Question
from trainer.ui.kit.layout import centred, columns, rows
from trainer.ui.kit.pointer import Pointer
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.bars import draw_header, draw_help
from trainer.ui.learner.magnet_view import Inspector, draw_halo, draw_leaning_nib
from trainer.ui.learner.result import ResultScreen
from trainer.ui.learner.sheet import Sheet
from trainer.ui.page import views
from trainer.ui.page.frame import Frame
from trainer.ui.page.layers import Demonstration
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

_RAIL = 100
_ADMIRE_S = 0.5  # the finished drawing stays this long before the result
_MOST_STROKES_SHOWN = 40  # in one demonstration; more would be a blur
_TAP_S = 0.5
_WORTH_ASKING_MM = 250.0  # of ink, before Retry rubs it out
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
        if report.samples or report.state.mode is not LoopMode.IDLE:
            self.app.redraw()

    def _take(self, sample: PenSample) -> None:
        attempt = self.attempt
        if self._record is not None:
            return
        line, next_dot = attempt.line, attempt.next_dot
        tapped = not sample.down and bool(attempt.wet) and sample.t - attempt.wet[0].t < _TAP_S
        verdict = attempt.add(sample)
        if attempt.under_way:
            self.demonstration = None
        if verdict is not None:
            self._judged(verdict)
        elif tapped and not self.demonstration and len(line) > 1:
            self._words = words.SLIDE
        elif attempt.line is not line:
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
        lines = attempt.lines[attempt.index :][:_MOST_STROKES_SHOWN]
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
            self.attempt.strength, self.attempt.pen = earlier.strength, earlier.pen
            self.attempt.hints = earlier.hints  # what was seen stays seen
            self._guide()

        if sum(length(piece.samples) for piece in self.attempt.drawing) < _WORTH_ASKING_MM:
            start_again()
        else:
            answers = [
                Answer("Keep drawing", None, "pencil", "primary"),
                Answer("Start again", start_again, "again"),
            ]
            self.app.push(Question(self.app, "Start again?", "This drawing will be rubbed out.", answers))

    def _set_strength(self, strength: float) -> None:
        if not (self.attempt.under_way or self._record):  # what is recorded is the strength at each lift
            self.attempt.strength = strength
            self._guide()

    def _choose_pen(self, name: str) -> None:
        if not self.attempt.under_way:
            self.attempt.pen = name

    def closing(self) -> None:
        if self.attempt.drawing:
            self._finish()

    def back(self) -> None:
        self.app.ui.input.let_go()  # a stroke that is under way counts
        if self.app.screen is not self:
            return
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
        if event.key == pygame.K_F3:
            self._inspector = None if self._inspector else Inspector()
            self.app.haptics.inspect = self._inspector is not None
        elif event.key == pygame.K_z and event.mod & (pygame.KMOD_CTRL | pygame.KMOD_GUI):
            if not (self._record or self.attempt.wet):
                self._undo()
        else:
            return False
        return True

    # The end

    def _finish(self) -> None:
        app, settings = self.app, self.app.desk.settings
        if self._record is not None:
            return
        app.haptics.follow(None)
        if not self.attempt.drawing:  # every stroke was skipped
            app.pop()
            app.toast(f"You skipped {self.lesson.title}. You can come back to it any time.")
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
        # The buttons are on the side that the drawing hand does not rest on.
        rail, room = columns(ui.body, _RAIL, None, mirrored=left_handed)
        self.page = views.page_in(room)
        rail = centred(rail, _RAIL, self.page.height)
        self.app.haptics.page_on_desktop = self.app.window.share_of_desktop(ui.px(self.page))
        self._draw_page(ui, left_handed)
        self._draw_rail(ui, rail)
        status = self.app.haptics.status or words.PHASE_NAMES[self.attempt.phase]
        said = words.WATCH if self.demonstration and not self._words.miss else self._words
        draw_header(
            ui,
            self.attempt,
            "Simulated learner" if self.app.simulated else status,
            said,
            self.back,
            self._choose_pen,
        )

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
            elif attempt.under_way:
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
        draw_help(ui, help_card, attempt, self._set_strength)
