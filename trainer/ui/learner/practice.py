"""The screen on which the learner draws."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

import pygame
from pygame import FRect

from trainer.language import _
from trainer.library import Lesson
from trainer.library.pictures import picture_for
from trainer.library.wording import title_of
from trainer.practice.attempt import Attempt
from trainer.practice.coach import Plan, afresh, plan_attempt
from trainer.practice.exercise import Event, Exercise
from trainer.practice.records import TRUE_MM, AttemptRecord
from trainer.practice.words import PHASE_NAMES
from trainer.rig.devices import PenSample
from trainer.rig.loop import Guidance, LoopMode
from trainer.rig.service import Report
from trainer.scoring import Mode
from trainer.ui.dialogs import Answer, QuestionDialog
from trainer.ui.kit.layout import centred, inset
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.bars import draw_header, draw_message
from trainer.ui.learner.canvas import Canvas
from trainer.ui.learner.companion import ALIVE_S, Companion
from trainer.ui.learner.desk import View, lay_out, region_for, widened
from trainer.ui.learner.inks import choose_ink, draw_inks
from trainer.ui.learner.journey import draw_path, sitting_now
from trainer.ui.learner.magnet_view import Inspector
from trainer.ui.learner.pen_input import PenInput
from trainer.ui.learner.rail import RailActions, draw_rail, rail_width
from trainer.ui.learner.result import ResultScreen
from trainer.ui.page.frame import WHOLE_PAGE
from trainer.ui.screen import Screen
from trainer.ui.true_size import is_true_size

if TYPE_CHECKING:
    from trainer.ui.app import App

PAGE = "Page"  # what the driver finds the page by; it is never shown
_TRAY = (520, 68)  # of inks
_ADMIRE_S = 0.5  # the finished drawing stays this long before the result
_SOUNDS = {Event.DOT: "dot", Event.STROKE: "stroke", Event.MISS: "miss"}


class PracticeScreen(Screen):
    fits_upright = True
    toast_on_top = True  # nothing may lie over the drawing

    def __init__(
        self, app: App, lesson: Lesson, *, plan: Plan | None = None, trial: bool = False, detour: bool = False
    ) -> None:
        """A `trial` is a teacher's: nothing is saved. Its result leads back, as a `detour`'s does."""
        super().__init__(app)
        state = app.state
        self.lesson = lesson
        self.trial = trial
        self._detour = detour
        self._keep = state.saving and not trial and state.learner is not None
        history = afresh(state.history, state.weak_letters)
        plan = plan or plan_attempt(lesson, history, state.preferences, datetime.now().astimezone())
        self.exercise = Exercise(lesson, plan, state.preferences)
        self.view = View(FRect((0, 0), WHOLE_PAGE[2:]), WHOLE_PAGE)  # until the first frame
        picture = picture_for(lesson)
        self._picture = Companion(picture.id) if picture else None
        self._sitting_share = sitting_now(state).share if self._keep and not detour else None
        self._inks_open = False
        self._whole_page = False
        self._guided: object = None  # what the loop was last told to follow
        self._inspector: Inspector | None = None
        self._record: AttemptRecord | None = None
        self._storage_note: str | None = None  # set once saving is over
        self._finished_at = 0.0
        self._clear_page()

    @property
    def attempt(self) -> Attempt:
        return self.exercise.attempt

    @property
    def page(self) -> FRect:
        """Where the whole page lies. Only `view.paper` of it is seen."""
        return self.view.page

    def _clear_page(self) -> None:
        self.canvas = Canvas(self.exercise)
        self._pen = PenInput(self.app.haptics, self.attempt, self._take)
        self._wanted = region_for(self.lesson, from_memory=self.attempt.mode is Mode.RECALL)

    def shown(self) -> None:
        self.app.haptics.inspect = self._inspector is not None
        self._guided = None
        self._catch_up()

    def hidden(self) -> None:
        self.app.haptics.inspect = False
        self.exercise.hold()

    def _catch_up(self) -> None:
        """Brings the guidance and the result into step with the exercise."""
        exercise, attempt = self.exercise, self.attempt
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

    def loop_reported(self, report: Report) -> None:
        self._pen.hear(self.view, report.samples)
        if self._inspector:
            self._inspector.take(report)
        if report.samples or report.state.mode is not LoopMode.IDLE:
            self.app.redraw()

    def _take(self, sample: PenSample) -> None:
        pieces = len(self.attempt.ink)
        if event := self.exercise.add(sample):
            self.app.play(_SOUNDS[event])
        self._inks_open &= not self.attempt.under_way
        for piece in self.attempt.ink[pieces:]:  # ink that stands is never left out of view
            if piece.kept and not all(self.view.shows(x, y) for x, y in piece.samples[:, :2].tolist()):
                self._wanted = widened(self._wanted, [piece.samples])
        self._catch_up()

    def update(self, now: float) -> None:
        exercise, voice = self.exercise, self.app.voice
        self._pen.renew(now)
        self.canvas.catch_up(self.view)
        if self.canvas.demonstration and self.canvas.demonstration.finished(now):
            exercise.watched()
            self.app.redraw()
        exercise.wait(now, voice.busy)
        if sentences := exercise.to_say(voice.busy):
            self.app.say(*sentences)
            self.app.redraw()
        self._catch_up()
        admire_s = ALIVE_S if self._picture or self.canvas.sheet.scenery.moves else _ADMIRE_S
        if self._record and self._storage_note is not None and now - self._finished_at >= admire_s:
            self._show_result(self._record, self._storage_note)

    # The buttons

    def _say_again(self) -> None:
        self.app.say(*self.exercise.said_in_full)

    def _toggle_inks(self) -> None:
        self._inks_open = not self._inks_open
        if self._inks_open:
            self.app.say(_("Pick a colour."))

    def _choose_ink(self, name: str) -> None:
        self.exercise.choose_ink(name)
        choose_ink(self.app, name)
        self._inks_open = False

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
                QuestionDialog(
                    self.app, _("Start again?"), _("This drawing will be rubbed out."), answers, aloud=True
                )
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
        self.app.push(QuestionDialog(self.app, _("Stop this drawing?"), words, answers, aloud=True))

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
        self._record.details[TRUE_MM] = is_true_size(app, self.attempt.device, self.view.frame.scale)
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
            self.app.tell(
                _("You skipped {title}. You can come back to it any time.", title=title_of(self.lesson))
            )
            return
        if self._detour:
            again = partial(PracticeScreen, self.app, trial=self.trial, detour=True)
            self.app.replace(ResultScreen(self.app, record, again, storage_note, self.trial, detour=True))
        else:
            self.app.replace(self.app.routes.result_of(record, storage_note, self.trial))

    # Drawing

    def draw(self, ui: Ui) -> None:
        app, exercise, attempt = self.app, self.exercise, self.attempt
        if not attempt.wet:  # the page never moves under the pen
            self._whole_page = self._pen.needs_whole_page
        wanted = WHOLE_PAGE if self._whole_page else self._wanted
        desk = lay_out(ui, wanted, rail_width(ui), bool(self._picture), app.state.preferences.left_handed)
        self.view = desk.view
        app.haptics.page_on_desktop = app.window.share_of_desktop(ui.px(self.page))
        self._draw_page(ui)
        if self._picture and desk.picture:
            earned = self._record is not None and self._record.summary.stars > 0
            alive_s = ui.now - self._finished_at if earned else None
            self._picture.draw(ui, desk.picture, exercise.share_drawn, alive_s)
        draw_rail(
            ui, desk.rail, exercise, RailActions(self._do, self._retry, self._toggle_inks), self._inks_open
        )
        status = (
            _("Simulated learner") if app.simulated else app.haptics.status or _(PHASE_NAMES[attempt.phase])
        )
        room = draw_header(ui, attempt, status, self.back, exercise.choose_pen)
        room = desk.message or room
        if self._inks_open and not desk.bands:
            self._draw_tray(ui, room)
        else:
            draw_message(ui, room, exercise.said, self._say_again)
        if desk.bands:  # the hand rests below the page, so nothing there can be pressed
            above, below = desk.bands
            self._draw_tray(ui, above)
            if self._sitting_share is not None:
                draw_path(ui, centred(below, _TRAY[0], below.height), app.state, self._sitting_share)

    def _draw_tray(self, ui: Ui, room: FRect) -> None:
        tray = centred(room, min(room.width, _TRAY[0]), _TRAY[1])
        ui.card(tray)
        draw_inks(ui, inset(tray, 6), self.app.state.preferences.ink, self._choose_ink)

    def _draw_page(self, ui: Ui) -> None:
        view, state, preferences = self.view, self.app.haptics.state, self.app.state.preferences
        magnet = preferences.show_magnet or self._inspector is not None
        ui.target(view.paper, PAGE, on_pointer=partial(self._pen.point, view), many_contacts=True)
        self.canvas.draw(ui, view, state, magnet, preferences.left_handed)
        ui.hide_cursor = magnet and self.attempt.under_way and self._pen.is_pointer  # the nib stands for it
        if self._inspector:
            settings = self.app.state.settings
            with ui.clipped(view.paper):
                self._inspector.draw(
                    ui, view.paper, view.frame, state, f"{settings.strategy}, {settings.profile}"
                )
