"""The screen on which the learner draws."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

import pygame
from pygame import FRect

from trainer.geometry import PAGE_MM
from trainer.language import N_, _
from trainer.library import Lesson
from trainer.library.wording import title_of
from trainer.practice.attempt import Attempt
from trainer.practice.coach import Plan, plan_attempt
from trainer.practice.contacts import PenPicker, Role
from trainer.practice.exercise import Event, Exercise
from trainer.practice.records import AttemptRecord
from trainer.practice.words import PHASE_NAMES
from trainer.rig.devices import PenSample
from trainer.rig.loop import Guidance, LoopMode
from trainer.rig.service import Report
from trainer.ui.dialogs import Answer, QuestionDialog
from trainer.ui.kit.layout import centred, columns, rows
from trainer.ui.kit.pointer import Pointer
from trainer.ui.kit.theme import HEADING, SMALL
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.learner.bars import draw_header, draw_help, help_label
from trainer.ui.learner.magnet_view import Inspector, draw_halo, draw_leaning_nib
from trainer.ui.learner.result import ResultScreen
from trainer.ui.learner.sheet import Sheet
from trainer.ui.page import views
from trainer.ui.page.frame import Frame
from trainer.ui.page.layers import Demonstration
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

PAGE = "Page"  # what the driver finds the page by; it is never shown
_LEAST_RAIL = 100
_RAIL_LABELS = (N_("Watch"), N_("Undo"), N_("Retry"), N_("Skip"), N_("Done"))
_ADMIRE_S = 0.5  # the finished drawing stays this long before the result
_SOUNDS = {Event.DOT: "dot", Event.STROKE: "stroke", Event.MISS: "miss"}
_RENEW_S = 0.01  # a pointer at rest sends no events, so the loop is told that it is still there


class PracticeScreen(Screen):
    toast_on_top = True  # nothing may lie over the drawing

    def __init__(self, app: App, lesson: Lesson, *, plan: Plan | None = None, trial: bool = False) -> None:
        """A `trial` is a teacher's: nothing is saved, and the result leads back."""
        super().__init__(app)
        state = app.state
        self.lesson = lesson
        self.trial = trial
        self._keep = state.saving and not trial and state.learner is not None
        plan = plan or plan_attempt(lesson, state.history, state.preferences, datetime.now().astimezone())
        self.exercise = Exercise(lesson, plan, state.preferences)
        self.page = FRect()
        self.demonstration: Demonstration | None = None
        self._demonstrated: object = None  # the strokes that it plays
        self._guided: object = None  # what the loop was last told to follow
        self._inspector: Inspector | None = None
        self._pressing_elsewhere = False  # a tablet's pen that landed off the page, as on a button
        self._record: AttemptRecord | None = None
        self._storage_note: str | None = None  # set once saving is over
        self._finished_at = 0.0
        self._clear_page()

    @property
    def attempt(self) -> Attempt:
        return self.exercise.attempt

    def _clear_page(self) -> None:
        self._sheet = Sheet(self.attempt)
        self._picker = PenPicker()
        self._held: PenSample | None = None  # the last sample of a pointer that is down on the page

    def shown(self) -> None:
        self.app.haptics.inspect = self._inspector is not None
        self._guided = None
        self._catch_up()

    def hidden(self) -> None:
        self.app.haptics.inspect = False
        self.exercise.hold()

    def _catch_up(self) -> None:
        """Brings the demonstration, the guidance and the result into step with the exercise."""
        exercise, attempt = self.exercise, self.attempt
        if exercise.showing is not self._demonstrated:
            strokes = exercise.showing
            self._demonstrated = strokes
            self.demonstration = Demonstration(strokes, self.lesson.nib == "broad") if strokes else None
        if exercise.ended:
            self._finish()
            return
        # The guidance is given again whenever one of these changes.
        wanted = (id(attempt.line), attempt.index, len(attempt.ink), attempt.resume_mm, attempt.strength)
        if wanted != self._guided and not exercise.is_written_whole:
            self._guided = wanted
            settings = self.app.state.settings
            self.app.haptics.follow(
                Guidance(
                    attempt.line, attempt.resume_mm, attempt.strength, settings.profile, settings.strategy
                )
            )

    def _do(self, action: Callable[..., object], *arguments: object) -> None:
        action(*arguments)
        self._catch_up()

    # The pen

    def _pointer(self, pointer: Pointer) -> None:
        if self.app.haptics.pointer_is_tablet and not pointer.touch and self._held is None:
            return  # the same pen comes from the loop, with its pressure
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
            lift = sample._replace(down=False)
            samples = [sample, lift] if moved else [lift]
        self._held = samples[-1] if samples[-1].down else None
        self.app.haptics.point(samples)
        for sample in samples:
            self._take(sample)

    def loop_reported(self, report: Report) -> None:
        if self._held is None:
            for sample in report.samples:
                self._take_from_loop(sample)
        if self._inspector:
            self._inspector.take(report)
        if report.samples or report.state.mode is not LoopMode.IDLE:
            self.app.redraw()

    def _take_from_loop(self, sample: PenSample) -> None:
        """A pen that lands off the page is ignored until it lifts."""
        on_page = 0 <= sample.x <= PAGE_MM[0] and 0 <= sample.y <= PAGE_MM[1]
        if not sample.down:
            self._pressing_elsewhere = False
        elif not (on_page or self.attempt.wet):
            self._pressing_elsewhere = True
        if not self._pressing_elsewhere:
            self._take(sample)

    def _take(self, sample: PenSample) -> None:
        if event := self.exercise.add(sample):
            self.app.play(_SOUNDS[event])
        self._catch_up()

    def update(self, now: float) -> None:
        if self._held is not None and now - self._held.t >= _RENEW_S:
            self._held = self._held._replace(t=now)
            self.app.haptics.point([self._held])
        if self.demonstration and self.demonstration.finished(now):
            self.exercise.watched()
            self.app.redraw()
        self.exercise.wait(now)
        self._catch_up()
        if self._record and self._storage_note is not None and now - self._finished_at >= _ADMIRE_S:
            self._show_result(self._record, self._storage_note)

    # The buttons

    def _retry(self) -> None:
        def start_again() -> None:
            self.exercise.start_again()
            self._clear_page()
            self._catch_up()

        if self.exercise.has_much_ink:
            answers = [
                Answer(_("Keep drawing"), None, "pencil", "primary"),
                Answer(_("Start again"), start_again, "again"),
            ]
            self.app.push(
                QuestionDialog(self.app, _("Start again?"), _("This drawing will be rubbed out."), answers)
            )
        else:
            start_again()

    def closing(self) -> None:
        if self.attempt.drawing or self.exercise.is_stuck:
            self._do(self.exercise.interrupt)

    def back(self) -> None:
        self.app.ui.input.let_go()  # a stroke that is under way counts
        if self.app.screen is not self:
            return
        if self.exercise.is_stuck:
            self._do(self.exercise.end)
        if self._record is not None or not self.attempt.drawing or self.trial:
            self.app.pop()
            return
        answers = [
            Answer(_("Keep drawing"), None, "pencil", "primary"),
            Answer(_("Finish now"), partial(self._do, self.exercise.end), "check"),
            Answer(_("Leave"), self.app.pop, "back"),
        ]
        words = _("Finish now keeps what you have drawn.")
        self.app.push(QuestionDialog(self.app, _("Stop this drawing?"), words, answers))

    def key(self, event: pygame.Event) -> bool:
        if event.key == pygame.K_F3:
            self._inspector = None if self._inspector else Inspector()
            self.app.haptics.inspect = self._inspector is not None
        elif event.key == pygame.K_z and event.mod & (pygame.KMOD_CTRL | pygame.KMOD_GUI):
            self._do(self.exercise.undo)
        else:
            return False
        return True

    # The end

    def _finish(self) -> None:
        app, settings = self.app, self.app.state.settings
        if self._record is not None:
            return
        app.haptics.follow(None)
        details = {"profile": settings.profile, "strategy": settings.strategy}
        self._record = self.exercise.record(
            datetime.now().astimezone(), simulated=app.simulated, details=details
        )
        app.redraw()
        self._finished_at = app.now
        if self._keep:
            app.state.save(self._record, self._saved, self._not_saved)
        else:
            self._storage_note = ""

    def _saved(self, committed: bool) -> None:
        self._storage_note = "" if committed else _("Kept on this computer until the database is back.")

    def _not_saved(self, error: Exception) -> None:
        self._storage_note = self.app.explain(error)

    def _show_result(self, record: AttemptRecord, storage_note: str) -> None:
        if not record.ink:  # every stroke was skipped
            self.app.pop()
            self.app.toast(
                _("You skipped {title}. You can come back to it any time.", title=title_of(self.lesson))
            )
            return
        practise = partial(PracticeScreen, self.app, trial=self.trial)
        self.app.replace(ResultScreen(self.app, record, practise, storage_note, self.trial))

    # Drawing

    def draw(self, ui: Ui) -> None:
        left_handed = self.app.state.preferences.left_handed
        # The buttons are on the side that the drawing hand does not rest on.
        rail, room = columns(ui.body, _rail_width(ui), None, mirrored=left_handed)
        self.page = views.page_in(room)
        rail = centred(rail, rail.width, self.page.height)
        self.app.haptics.page_on_desktop = self.app.window.share_of_desktop(ui.px(self.page))
        self._draw_page(ui, left_handed)
        self._draw_rail(ui, rail)
        if self.app.simulated:
            status = _("Simulated learner")
        else:
            status = self.app.haptics.status or _(PHASE_NAMES[self.attempt.phase])
        draw_header(ui, self.attempt, status, self.exercise.said, self.back, self.exercise.choose_pen)

    def _draw_page(self, ui: Ui, left_handed: bool) -> None:
        attempt = self.attempt
        state = self.app.haptics.state
        frame = Frame.fitting(self.page)
        ui.target(self.page, PAGE, on_pointer=self._pointer, many_contacts=True)
        self._sheet.draw(ui, self.page)
        with ui.clipped(self.page):
            if state and attempt.strength and not attempt.done and not self.demonstration:
                draw_halo(ui, frame, state)
            teacher_pen = self.demonstration and self.demonstration.draw(ui, self.page)
            self._sheet.draw_marks(ui, self.page)
            if self.exercise.said.at and not attempt.under_way:
                views.point_out(ui, frame.spot(self.exercise.said.at), self.exercise.said.icon, self.page)
            if teacher_pen:
                views.nib(ui, teacher_pen, left_handed)
            elif attempt.under_way:
                draw_leaning_nib(ui, frame, (attempt.wet[-1].x, attempt.wet[-1].y), state, left_handed)
                ui.hide_cursor = self._held is not None
            if self._inspector:
                settings = self.app.state.settings
                self._inspector.draw(ui, self.page, state, f"{settings.strategy}, {settings.profile}")

    def _draw_rail(self, ui: Ui, rail: FRect) -> None:
        exercise, attempt = self.exercise, self.attempt
        live = not exercise.ended
        watch, undo, retry, rest = rows(rail, 80, 80, 80, None, gap=13)
        buttons: list[tuple[FRect, str, str, Action, bool]] = [
            (watch, _("Watch"), "eye", partial(self._do, exercise.watch), live),
            (undo, _("Undo"), "undo", partial(self._do, exercise.undo), live and attempt.can_undo),
            (retry, _("Retry"), "again", self._retry, live and bool(attempt.ink or attempt.index)),
        ]
        if exercise.is_written_whole:
            ui.button(
                rest,
                _("Done"),
                partial(self._do, exercise.end),
                icon="check",
                labelled="below",
                style="primary",
                size=HEADING,
                enabled=live and bool(attempt.drawing),
                default=True,
            )
        else:
            skip, help_card = rows(rest, 80, None, gap=13)
            buttons.append((skip, _("Skip"), "skip", partial(self._do, exercise.skip), live))
            draw_help(ui, help_card, exercise, partial(self._do, exercise.set_strength))
        for place, label, icon, action, enabled in buttons:
            ui.button(place, label, action, icon=icon, labelled="below", enabled=enabled, key=icon)


def _rail_width(ui: Ui) -> float:
    """Enough for every label that it can show, so that the page never moves under the pen."""
    labels = [*(_(label) for label in _RAIL_LABELS), help_label(0), help_label(1)]
    return max(_LEAST_RAIL, *(ui.text_width(label, SMALL - 1, bold=True) + 16 for label in labels))
