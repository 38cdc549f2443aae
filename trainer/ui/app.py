"""The stack of screens, and the loop that feeds them events and frames."""

from __future__ import annotations

import gc
import logging
import math
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

import pygame
from pygame import FRect

from trainer.errors import UserError
from trainer.language import _
from trainer.rig.haptics import Haptics
from trainer.rig.loop import LoopMode
from trainer.ui.dialogs import Prompt, QuestionDialog
from trainer.ui.full_screen import is_full_screen_key, switch_full_screen
from trainer.ui.kit.layout import clamp, inset
from trainer.ui.kit.pointer import Pointer, event_times, is_pointer_event, to_pointer
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, load_theme
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.screen import Screen
from trainer.ui.sounds import Sounds
from trainer.ui.state import AppState
from trainer.ui.tasks import Tasks
from trainer.ui.voice import Voice
from trainer.ui.window import Window

if TYPE_CHECKING:
    from trainer.ui.routes import Routes

LOG_FILE = "magpen.log"
FRAME_S = 1 / 60
_FRAME_EARLY_S = 0.001  # a frame this nearly due is drawn now, and not a whole poll late
DOUBLE_CLICK_S = 0.45
_DOUBLE_CLICK_UNITS = 24
_RESTING_FRAME_S = 0.2  # often enough for a blinking cursor
_STILL_FRAME_S = 0.5  # once a frame has come out the same as the one before
_POLL_DRAWING_S = 0.001  # events carry no time, so they are only as exact as they are fresh
_POLL_BUSY_S = 0.008  # for news that is no event: of background work, the voice or a rig
_POLL_RESTING_S = 0.1
_INK_S = 0.002  # between frames of fresh ink, however fast the pointer reports
# After these the surface, or the display's copy of it, may have lost its pixels.
_SPOILING = (
    pygame.WINDOWEXPOSED,
    pygame.WINDOWSIZECHANGED,
    pygame.WINDOWSHOWN,
    pygame.WINDOWRESTORED,
    pygame.WINDOWDISPLAYCHANGED,
    pygame.RENDER_TARGETS_RESET,
    pygame.RENDER_DEVICE_RESET,
)
_TOAST_S = 6.0
_TOAST_LINES = 4
_STIRRING = (pygame.MOUSEBUTTONDOWN, pygame.FINGERDOWN, pygame.KEYDOWN, pygame.TEXTINPUT, pygame.MOUSEWHEEL)

log = logging.getLogger(__name__)


def _under_dialogs(screens: list[Screen]) -> Screen:
    return next((screen for screen in reversed(screens) if not screen.dialog), screens[0])


class App:
    routes: Routes  # set by `start.open_app`, since the routes import the screens

    def __init__(self, window: Window, haptics: Haptics, home: Path, database_url: str | None = None) -> None:
        self.window = window
        self.haptics = haptics
        self.tasks = Tasks(self.report_failure)
        self.state = AppState(home, self.tasks, database_url)
        self.ui = Ui(self._type_by_touch)
        self.sounds = Sounds()
        self.voice = Voice(self.sounds, home, self.toast)
        self.screens: list[Screen] = []
        self.now = 0.0
        self.running = True
        self.simulated = False  # the pointer is a simulated learner's
        self.frames = 0
        self.ink_frames = 0  # those of them in which only the ink was drawn again
        self._drawn_at = self._shown_at = -1.0  # the last whole frame, and the last of either kind
        self._changed = True  # the last frame differed from the one before
        self._fresh_ink = False  # the pen has done something that is not shown yet
        self._disturbed = True  # since the last whole frame, more has happened than the pen moving
        self._stale = True
        self._pad_heard_at = -1.0
        self._quiet_until = -math.inf  # no event that is still to be read came before this
        self._toast_words = ""
        self._toast_until = 0.0
        self._dropped: list[Path] = []
        self._last_press: tuple[Pointer, Screen] | None = None

    @property
    def screen(self) -> Screen:
        return self.screens[-1]

    def push(self, screen: Screen) -> None:
        self._arrange([*self.screens, screen])

    def pop(self) -> None:
        self._arrange(self.screens[:-1] or self.screens)

    def replace(self, screen: Screen) -> None:
        self._arrange([*self.screens[:-1], screen])

    def remove(self, screen: Screen) -> None:
        self._arrange([other for other in self.screens if other is not screen] or self.screens)

    def swap(self, old: Screen, new: Screen) -> None:
        """Puts a screen in another's place, even under a dialog."""
        self._arrange([new if screen is old else screen for screen in self.screens])

    def _arrange(self, screens: list[Screen]) -> None:
        if self.screens and screens[-1] is self.screen:
            self.screens = screens
            return
        greeting = self.voice.unbegun  # the new screen has just been made, and may have spoken then
        self.ui.input.let_go()
        self.haptics.follow(None)
        if self.screens:
            self.screen.hidden()
            if self.screen.toast_on_top:
                self._toast_until = 0.0
        if _under_dialogs(screens) is not _under_dialogs(self.screens or screens):
            self.ui.release_layers()
        self.screens = screens
        self._stale = self._disturbed = True
        self.ui.input.forget_controls()
        self.ui.input.focus = None
        self.voice.turn_to(self.screen, greeting)
        self.screen.shown()
        self.voice.settle()

    def toast(self, words: str) -> None:
        """Shows a sentence for a few seconds."""
        self._toast_words = words
        self._toast_until = self.now + _TOAST_S
        self._stale = True

    def report_failure(self, error: Exception) -> None:
        self.push(QuestionDialog(self, _("That did not work"), self.explain(error)))
        if self.state.learner:
            self.say(_("That did not work"), _("Ask a grown-up to help."))

    def explain(self, error: Exception) -> str:
        if isinstance(error, UserError):
            return str(error)
        log.error("Unexpected failure", exc_info=error)
        return _(
            "Something went wrong inside the program; the details are in {path}.",
            path=self.state.home / LOG_FILE,
        )

    def play(self, sound: str) -> None:
        if not self.state.muted:
            self.sounds.play(sound)

    def say(self, *sentences: str) -> None:
        """Says these translated sentences aloud, in place of whatever is being said."""
        self.voice.say(*sentences)

    def greet(self, *sentences: str) -> None:
        """Likewise, but not on coming back to a screen that has spoken already."""
        if not self.voice.has_spoken:
            self.say(*sentences)

    def tell(self, sentence: str) -> None:
        """Shows it for a few seconds, and says it."""
        self.toast(sentence)
        self.say(sentence)

    def redraw(self) -> None:
        self._stale = True

    def _type_by_touch(self, name: str, edit: TextEdit, secret: bool, on_enter: Action | None) -> None:
        def typed(text: str) -> None:
            edit.set(text)
            if on_enter:
                on_enter()

        self.push(Prompt(self, name, typed, edit.text, longest=edit.longest, secret=secret, allow_empty=True))

    def run(self, clock: Callable[[], float] = time.perf_counter) -> None:
        while self.running:
            try:
                now = clock()
                self.step(now, self.window.events(now))
            except Exception as error:
                self._recover(error)
            self._pause(clock)
        gc.enable()

    def _pause(self, clock: Callable[[], float]) -> None:
        """Until the next step."""
        haptics, now = self.haptics, clock()
        if self.ui.input.gripped or self._fresh_ink or now - self._pad_heard_at < _RESTING_FRAME_S:
            gc.disable()  # a full collection would hold the ink up, so it waits for the lift
            time.sleep(_POLL_DRAWING_S)
            return
        gc.enable()
        guiding = haptics.state is not None and haptics.state.mode is not LoopMode.IDLE
        busy = self.tasks.pending or self.voice.busy or guiding or haptics.rig.pad_ready or haptics.watch_rig
        longest_s = _POLL_BUSY_S if busy or haptics.pointer_is_tablet else _POLL_RESTING_S
        wakes_for_events = self.window.wait(clamp(self._frame_due_at - now, _POLL_DRAWING_S, longest_s))
        if wakes_for_events and (quiet_until := clock() - _POLL_DRAWING_S) > now:
            self._quiet_until = quiet_until

    @property
    def _frame_due_at(self) -> float:
        if self._stale or self.ui.animating:
            return self._drawn_at + FRAME_S - _FRAME_EARLY_S
        may_change = self._changed or self.ui.typing_in or self.tasks.pending
        return self._drawn_at + (_RESTING_FRAME_S if may_change else _STILL_FRAME_S)

    def _recover(self, error: Exception) -> None:
        """A fault closes only the screen that had it, with the magnet off. On the first, it ends the app."""
        if len(self.screens) == 1 or (self.screen.dialog and len(self.screens) == 2):
            raise error
        if not isinstance(error, UserError):
            while self.screen.dialog and len(self.screens) > 2:
                self.pop()
            self.pop()
        self.report_failure(error)

    def step(self, now: float, events: Sequence[pygame.Event]) -> None:
        """One turn of the loop. It draws a frame only if one is due."""
        since = max(self.now, self._quiet_until)
        self.now = now
        pointing = [is_pointer_event(event) for event in events]
        times, timed = event_times(pointing.count(True), since, now)
        stamps = iter(times)
        for event, points in zip(events, pointing, strict=True):
            if not self.ui.input.targets:  # a quick hand can be ahead of a new screen's first frame
                self.draw()
            if points:
                self._point(to_pointer(event, next(stamps), timed, self.window.size, self.ui.area.size))
            else:
                self._handle(event)
        if self.tasks.deliver():
            self._stale = self._disturbed = True
        self._stale |= bool(events)
        self.screen.update(now)
        self.voice.update(self.state.muted)
        stirred = bool(self.ui.input.gripped) or any(event.type in _STIRRING for event in events)
        self.voice.remind(now, stirred)
        if self.frames and self.state.is_open:  # starting the loop's process must not delay the first screen
            self._hear_loop()
        if now >= self._frame_due_at:
            self.draw()
        elif self._fresh_ink and now - self._shown_at >= _INK_S:
            self._draw_ink()

    def _point(self, pointer: Pointer) -> None:
        if pointer.action == "down":
            if self.is_echo(pointer.position):
                return
            self._last_press = (pointer, self.screen)
            if not self.screen.toast_on_top:
                self._toast_until = 0.0
        self._disturbed |= pointer.action != "move"
        self._fresh_ink |= self.ui.has_ink and (pointer.action != "move" or bool(self.ui.input.gripped))
        self.ui.input.pointer(pointer)

    def is_echo(self, position: Sequence[float]) -> bool:
        """Whether a press here, now, ends a double click whose first half changed the screen."""
        if self._last_press is None:
            return False
        first, screen = self._last_press
        soon = self.now - first.t < DOUBLE_CLICK_S
        near = math.dist(position, first.position) < _DOUBLE_CLICK_UNITS
        return soon and near and screen is not self.screen

    def _hear_loop(self) -> None:
        report, messages = self.haptics.exchange(self.now)
        for message in messages:
            self.toast(message)
        if report is not None:
            if report.samples and self.ui.has_ink:
                self._fresh_ink, self._pad_heard_at = True, self.now
            self.screen.loop_reported(report)

    def _handle(self, event: pygame.Event) -> None:
        self._disturbed = True
        if event.type in _SPOILING:
            self.ui.scene.forget()
        if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
            self.running = False
        elif event.type == pygame.KEYDOWN:
            self._key(event)
        elif event.type in (pygame.TEXTINPUT, pygame.TEXTEDITING):
            self.ui.input.offer_to_focus(event)
        elif event.type == pygame.MOUSEWHEEL:
            self.ui.input.wheel(getattr(event, "precise_y", event.y))
        elif event.type in (pygame.WINDOWFOCUSLOST, pygame.WINDOWMINIMIZED, pygame.WINDOWSIZECHANGED):
            self.ui.input.let_go()
        elif event.type == pygame.DROPFILE:
            self._dropped.append(Path(event.file))
        elif event.type == pygame.DROPCOMPLETE and self._dropped:
            paths, self._dropped = self._dropped, []
            if not any(screen.dropped(paths) for screen in (self.screen, self.screens[0])):
                self.toast(
                    _(
                        "To make a lesson from a file, drop it on the first screen "
                        "or in the teacher's lessons."
                    )
                )

    def _key(self, event: pygame.Event) -> None:
        if is_full_screen_key(event):
            switch_full_screen(self)
        elif self.ui.input.offer_to_focus(event) or self.screen.key(event):
            pass
        elif event.key == pygame.K_ESCAPE:
            self.screen.back()
        else:
            self.ui.input.navigate(event)

    def draw(self) -> None:
        ui = self.ui
        preferences = self.state.preferences
        self._stale = self._disturbed = False
        self._drawn_at = self.now
        ui.theme = load_theme(preferences.high_contrast)
        ui.large_text = preferences.large_text
        ui.reduced_motion = preferences.reduced_motion
        lowest = _under_dialogs(self.screens)
        upright = lowest.fits_upright and self.screen.fits_upright
        ui.start_frame(self.window.surface, self.now, self.screen.dialog, upright)
        lowest.draw(ui)
        if self.screen.dialog:
            ui.dim()
            ui.start_layer()
            self.screen.draw(ui)
        if self.now < self._toast_until:
            self._draw_toast(ui, self._toast_words)
        self.window.type_in(ui.typing_in and ui.px(ui.typing_in))
        self.window.show_cursor(not (ui.hide_cursor or (ui.input.by_touch and ui.input.hover is None)))
        self._show()

    def _draw_ink(self) -> None:
        """New ink does not wait for the next frame, and seldom needs a whole one."""
        if self._disturbed or not (self.ui.has_ink and self.ui.scene.is_on(self.window.surface)):
            self.draw()
        else:
            self.ui.redraw_ink()
            self.ink_frames += 1
            self._show()

    def _show(self) -> None:
        parts = self.ui.finish_frame()
        self.window.show(parts)
        self._changed = bool(parts)
        self._fresh_ink, self._shown_at = False, self.now
        self.frames += 1

    def _draw_toast(self, ui: Ui, words: str) -> None:
        size = BODY - 1
        width = min(ui.text_width(words, size) + 56, ui.area.width - 240)
        height = ui.text_height(words, width - 48, size) + 10
        bar = FRect(ui.area.centerx - width / 2, 12, width, clamp(height, 64, 32 * _TOAST_LINES))
        if not self.screen.toast_on_top:
            bar.bottom = ui.area.bottom - 12
        ui.box(bar, ui.theme.ink, 18)
        ui.text(words, inset(bar, 24, 4), size, ui.theme.paper, align="centre", lines=_TOAST_LINES)

    def close(self) -> None:
        with ExitStack() as in_any_case:  # in reverse order
            for part in (self.window, self.sounds, self.voice, self.state, self.tasks):
                in_any_case.callback(part.close)
            self.haptics.close()
            self.ui.input.let_go()
            for screen in self.screens:
                screen.closing()
