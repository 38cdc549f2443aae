"""A simulated learner draws a lesson in the real app, feeling the force that the haptic loop reports."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Protocol

import numpy as np

from trainer.errors import UserError
from trainer.geometry import Array, length, section
from trainer.language import _
from trainer.practice.coach import Plan
from trainer.practice.records import AttemptRecord, Phase
from trainer.progress import Learner
from trainer.simulation.learner import TYPICAL, SimulatedHand, Traits
from trainer.ui.automation.driver import Driver
from trainer.ui.kit.pointer import Action
from trainer.ui.learner.library import LibraryScreen
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.learner.result import ResultScreen
from trainer.ui.learner.welcome import WelcomeScreen
from trainer.ui.learner.writing.screen import OwnWritingScreen
from trainer.ui.page.frame import Frame

if TYPE_CHECKING:
    from trainer.rig.emulator.live import LiveRig

LessonScreen = PracticeScreen | OwnWritingScreen

BRISK = replace(TYPICAL, pace=50.0, sight=1.0)  # chosen, so that a demonstration is neither long nor wild
_STEP_S = 0.002
_LIFT_S = 0.1  # the pad takes a shorter lift for a bounce
_TRIES_PER_STROKE = 4
_MAGNET_PATIENCE_S = 1.5
_MAGNET_NEAR_MM = 2.0
_BETWEEN_STROKES_S = 0.1


class DemoPen(Protocol):
    def now(self) -> float:
        """Seconds on the clock that the magnet moves by."""

    def draw(self, hand: SimulatedHand) -> None:
        """Puts the pen down, lets the hand draw its stroke under the magnet's pull, and lifts the pen."""


class MousePen:
    def __init__(self, driver: Driver) -> None:
        self._driver = driver

    def now(self) -> float:
        return self._driver.now

    def draw(self, hand: SimulatedHand) -> None:
        self._send("down", hand.position)
        seconds = _STEP_S
        while not hand.finished:
            state = self._driver.app.haptics.state
            before = self.now()
            self._send("move", hand.step(seconds, state.force if state else np.zeros(2)))
            # A stalled computer must not fling the hand along with a force that is out of date.
            seconds = min(self.now() - before, 2 * _STEP_S)
        self._send("up", hand.position)

    def _send(self, action: Action, at_mm: Array) -> None:
        driver, screen = self._driver, self._driver.app.screen
        if not isinstance(screen, LessonScreen):
            raise UserError(_("The demonstration was interrupted; run it again and only watch."))
        driver.step([driver.pointer_event(action, Frame.fitting(screen.page).spot(at_mm))], _STEP_S)


class PadPen:
    """A pen on the emulated pad, pulled by the force that the simulated board's pins make."""

    def __init__(self, driver: Driver, rig: LiveRig) -> None:
        self._driver, self._rig = driver, rig

    def now(self) -> float:
        self._driver.wait_until(lambda: self._driver.app.haptics.rig.magnet_ready)  # homing takes a moment
        return self._rig.time

    def draw(self, hand: SimulatedHand) -> None:
        driver, rig = self._driver, self._rig
        rig.hold(hand)
        driver.wait_until(lambda: rig.hand_finished, patience_s=3600)
        rig.lift()
        lifted_at = rig.time
        driver.wait_until(lambda: rig.time > lifted_at + _LIFT_S)


def open_lesson(
    driver: Driver, lesson_id: str, learner: Learner | None, strength: float, pause_s: float = 0
) -> LessonScreen:
    """Goes from the first screen through the library to the lesson. With no learner, nothing is saved."""
    app = driver.app
    welcome = app.screen
    assert isinstance(welcome, WelcomeScreen)
    app.simulated = True
    app.state.saving = learner is not None
    driver.wait_until(lambda: welcome.ready or welcome.failure)
    if welcome.failure:
        raise UserError(welcome.failure)
    welcome.enter(learner or Learner("guest", _("Simulated learner")))
    driver.wait_until(lambda: isinstance(app.screen, LibraryScreen))
    driver.wait(pause_s)
    screen = app.routes.screen_for(app.state.lessons.get(lesson_id), Plan(Phase.TRACE, strength))
    assert isinstance(screen, LessonScreen)
    app.push(screen)
    driver.settle()
    driver.wait_until(lambda: app.haptics.state is not None)
    return screen


def draw_lesson(
    driver: Driver, screen: LessonScreen, pen: DemoPen, seed: int = 0, traits: Traits = BRISK
) -> AttemptRecord:
    if isinstance(screen, OwnWritingScreen):
        _write(driver, screen, pen, seed, traits)
    else:
        _trace(driver, screen, pen, seed, traits)
    app = driver.app
    driver.wait_until(lambda: isinstance(app.screen, ResultScreen))
    assert isinstance(app.screen, ResultScreen)
    return app.screen.record


def _write(driver: Driver, screen: OwnWritingScreen, pen: DemoPen, seed: int, traits: Traits) -> None:
    """The simulated learner knows the text, even in a dictation."""
    _wait_for_magnet(driver, pen, None)
    driver.settle()
    composition, desk = screen.composition, screen.desk
    assert desk is not None
    for row, lines in enumerate(desk.paper.model(screen.lesson)):
        while row >= composition.first_row + desk.rows:
            driver.press(_("More lines"))
        moved_mm = composition.first_row * desk.paper.pitch_mm if isinstance(pen, PadPen) else 0.0
        for line in lines:
            seed += 1
            pen.draw(SimulatedHand(line - (0, moved_mm), traits, seed))
            driver.wait_until(lambda: not composition.sketch.wet)
            driver.wait(_BETWEEN_STROKES_S)
    driver.press(_("Done"))


def _trace(driver: Driver, screen: PracticeScreen, pen: DemoPen, seed: int, traits: Traits) -> None:
    attempt = screen.attempt
    while not attempt.done:
        index = attempt.index
        for _try in range(_TRIES_PER_STROKE):
            _wait_for_magnet(driver, pen, attempt.start if attempt.strength else None)
            seed += 1
            pen.draw(
                SimulatedHand(section(attempt.line, attempt.resume_mm, length(attempt.line)), traits, seed)
            )
            driver.wait_until(lambda: not attempt.wet)
            if attempt.index != index:
                break
        else:
            driver.press(_("Skip"))
    if not attempt.drawing:
        raise UserError(_("The simulated learner could not draw any of this lesson; try another --seed."))


def _wait_for_magnet(driver: Driver, pen: DemoPen, start_mm: Array | None) -> None:
    """A person takes about as long to find the next start as the magnet does."""

    def arrived(at_mm: Array) -> bool:
        state = driver.app.haptics.state
        return state is not None and np.hypot(*(state.magnet - at_mm)) < _MAGNET_NEAR_MM

    until = pen.now() + _MAGNET_PATIENCE_S
    driver.wait(_BETWEEN_STROKES_S)
    if start_mm is not None:
        driver.wait_until(lambda: pen.now() > until or arrived(start_mm))
