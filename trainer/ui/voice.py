"""Says the screens' sentences aloud, one at a time. The sound is made on a thread of its own."""

from __future__ import annotations

import logging
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from threading import Thread
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from pygame import FRect

from trainer.language import N_, _, current_language
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.sounds import RATE_HZ, Sounds

if TYPE_CHECKING:
    from trainer.speech.speaker import Speaker
    from trainer.ui.app import App

Sentences = tuple[str, ...]

QUIET_NOTE = N_("This computer's sound is off. Turn it on at the first screen.")
_REMIND_AFTER_S = (4.0, 20.0)  # of quiet before each of a screen's reminders; then the learner is left alone

log = logging.getLogger(__name__)


class _Sound(NamedTuple):
    pcm: bytes = b""
    problems: tuple[str, ...] = ()


class _Order(NamedTuple):
    sentences: Sentences
    code: str
    sound: Future[_Sound]


class Voice:
    """What is asked for begins at the end of the app's step, so a screen may speak before it is shown."""

    def __init__(self, sounds: Sounds, home: Path, tell: Callable[[str], object]) -> None:
        self.said: list[str] = []  # everything asked for, heard or not
        self.unbegun: Sentences = ()  # asked for in this step, and so far no screen's
        self.had_nothing_to_say = False  # for the last sentences, there was neither a voice nor a recording
        self._sounds = sounds
        self._home = home
        self._tell = tell
        self._told: set[str] = set()
        self._muted = False
        self._screen: Screen | None = None
        self._last: WeakKeyDictionary[Screen, Sentences] = WeakKeyDictionary()
        self._waiting: Sentences = ()
        self._making: Future[_Sound] | None = None
        self._orders: SimpleQueue[_Order | None] | None = None
        self._no_device = False
        self._reminders_given = 0
        self._quiet_since: float | None = None

    @property
    def busy(self) -> bool:
        """Something is being said, or is about to be. Never so when muted or headless."""
        return bool(self._waiting and self.can_be_heard) or bool(self._making) or self._sounds.speaking

    @property
    def can_repeat(self) -> bool:
        return bool(self._latest) and not self._no_device

    @property
    def can_be_heard(self) -> bool:
        return not (self._muted or self._no_device or self._sounds.pretend)

    @property
    def has_spoken(self) -> bool:
        """On the screen that is showing."""
        return self._screen is not None and self._screen in self._last

    @property
    def _latest(self) -> Sentences:
        return self.unbegun or (self._last.get(self._screen, ()) if self._screen else ())

    def say(self, *sentences: str) -> None:
        self.stop()
        self._waiting = self.unbegun = tuple(filter(None, sentences))
        self.said += self._waiting
        self.had_nothing_to_say = False

    def repeat(self) -> None:
        """What this screen said last, even if a dialog has spoken since."""
        self.say(*self._latest)

    def remind(self, now: float, stirred: bool) -> None:
        """Says the screen's reminder when it is due. The repeat button keeps the screen's own words."""
        if self._quiet_since is None or stirred or self.busy:
            self._quiet_since = now
        if self._screen is None or self._reminders_given == len(_REMIND_AFTER_S):
            return
        is_due = now - self._quiet_since >= _REMIND_AFTER_S[self._reminders_given]
        if is_due and (sentences := self._screen.reminder()):
            self._reminders_given += 1
            self._waiting = sentences
            self.said += sentences
            self._quiet_since = now

    def stop(self) -> None:
        if self._making:
            self._making.cancel()
        self._waiting, self._making = (), None
        self._sounds.stop_speaking()

    def turn_to(self, screen: Screen, greeting: Sentences) -> None:
        """The last screen falls silent. `greeting` is what this one said while it was being made."""
        self.stop()
        self._screen = screen
        self._reminders_given, self._quiet_since = 0, None
        self._waiting = self.unbegun = greeting

    def settle(self) -> None:
        """What has been asked for is now this screen's, and does not pass to the next."""
        if self.unbegun and self._screen:
            self._last[self._screen] = self.unbegun
        self.unbegun = ()

    def update(self, muted: bool) -> None:
        self.settle()
        if muted and not self._muted:
            self.stop()
            self._sounds.silence()
        self._muted = muted
        if self._waiting and self.can_be_heard:
            self._making = self._order(self._waiting)
        self._waiting = ()
        if self._making and self._making.done():
            sound, self._making = self._making.result(), None
            self.had_nothing_to_say = not sound.pcm
            if sound.pcm:
                self._sounds.speak(sound.pcm)
            for problem in set(sound.problems) - self._told:
                self._told.add(problem)
                log.warning("%s", problem)
                self._tell(problem)

    def _order(self, sentences: Sentences) -> Future[_Sound]:
        if self._orders is None:
            self._orders = SimpleQueue()
            # A daemon, so that a system's voice that hangs cannot keep the app from closing.
            Thread(target=self._work, args=(self._orders,), name="voice", daemon=True).start()
        order = _Order(sentences, current_language(), Future())
        self._orders.put(order)
        return order.sound

    def _work(self, orders: SimpleQueue[_Order | None]) -> None:
        speakers: dict[str, Speaker] = {}
        while order := orders.get():
            if order.sound.set_running_or_notify_cancel():
                try:
                    order.sound.set_result(self._make(order, speakers))
                except Exception:
                    log.exception("The voice failed")
                    order.sound.set_result(_Sound())

    def _make(self, order: _Order, speakers: dict[str, Speaker]) -> _Sound:
        if not self._sounds.prepare():
            self._no_device = True
            return _Sound()
        from trainer.speech.speaker import Speaker  # not before it is needed, to start quickly

        if order.code not in speakers:
            speakers[order.code] = Speaker(self._home, order.code)
        wave, problems = speakers[order.code].speak(order.sentences, RATE_HZ)
        return _Sound(wave.pcm(), tuple(problems))

    def close(self) -> None:
        self.stop()
        if self._orders:
            self._orders.put(None)


def draw_repeat_button(ui: Ui, rect: FRect, app: App) -> None:
    """For a learner who has muted the sound, it shows that, and turns the sound on again."""
    ui.button(
        rect,
        _("Say it again"),
        partial(_repeat_aloud, app),
        icon="mute" if app.state.muted else "speech",
        labelled="hidden",
        enabled=app.voice.can_repeat,
        key="repeat",
    )


def _repeat_aloud(app: App) -> None:
    if app.state.settings.quiet:  # it is the room's quiet, so one learner cannot end it
        app.toast(_(QUIET_NOTE))
    elif app.state.preferences.muted:
        app.state.prefer(muted=False)
    app.voice.repeat()
