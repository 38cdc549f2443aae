"""The app's loop and drivers against the emulated rig, all on the simulator's clock.

The drivers talk through real pseudo-terminals. Only time is not real, so a busy machine changes nothing.
"""

import math
import random
from collections.abc import Callable
from pathlib import Path

import numpy as np

from trainer.geometry import PAGE_MM, Array, length, section
from trainer.library import Lesson
from trainer.practice.attempt import Attempt
from trainer.practice.coach import Plan
from trainer.practice.records import Phase
from trainer.rig.calibration.alignment import Calibration
from trainer.rig.calibration.survey import Progress, SurveyStep
from trainer.rig.devices import PenSample
from trainer.rig.emulator.board import CYCLES_PER_S, Programs
from trainer.rig.emulator.whole_rig import ALIGNMENT, WholeRig
from trainer.rig.haptics import LocalHaptics
from trainer.rig.hardware import Changes, Rig
from trainer.rig.loop import TICK_S, Guidance, LoopMode
from trainer.rig.service import LoopService
from trainer.rig.settings import RigSettings
from trainer.rig.status import Order
from trainer.simulation.learner import TYPICAL, SimulatedHand, Traits

_TRIES_PER_STROKE = 4
_SEEDS_PER_LEARNER = 100  # each try has a seed of its own
_NOTICED_S = 0.06  # by when the loop has acted on a new stroke or a lift
_LONGEST_STROKE_S = 120.0
_GLANCE_EVERY_S = 0.1  # at the calibration's instruction


class LoosePen:
    """A pen held as the calibration asks, by a hand that is not perfectly still.

    It stops where the pull falls to the friction, as in the paper's test of dispersion.
    """

    finished = False
    _FRICTION_N = 0.19
    _DAMPING = 0.002  # N s/mm
    _WANDER_N = 0.02  # the hand's own stray force
    _WANDER_S = 0.3  # how long it persists

    def __init__(self, at: tuple[float, float], seed: int = 0) -> None:
        self._at = complex(*at)
        self._stray = 0j
        self._random = random.Random(seed)

    @property
    def position(self) -> Array:
        return np.array((self._at.real, self._at.imag))

    def step(self, dt: float, force: Array) -> Array:
        kept = math.exp(-dt / self._WANDER_S)
        fresh = complex(self._random.gauss(0, self._WANDER_N), self._random.gauss(0, self._WANDER_N))
        self._stray = kept * self._stray + math.sqrt(1 - kept * kept) * fresh
        total = complex(*force) + self._stray
        if abs(total) > self._FRICTION_N:
            self._at += total * (1 - self._FRICTION_N / abs(total)) / self._DAMPING * dt
        return self.position


class _LockStepService(LoopService):
    def __init__(self, rig: Rig, before_tick: Callable[[], None]) -> None:
        super().__init__(rig=rig)
        self._before_tick = before_tick

    @property
    def idle(self) -> bool:
        return False

    def tick(self, now: float) -> None:
        self._before_tick()
        super().tick(now)


class LockStep:
    """Either call `run`, or give `haptics` to an app on virtual time. Each tick runs the emulator."""

    def __init__(
        self,
        programs: Programs,
        folder: Path,
        alignment: Calibration = ALIGNMENT,
        settings: RigSettings | None = None,
        store: Callable[[Changes], RigSettings] | None = None,
    ) -> None:
        """By default the host's calibration is the true alignment, and it finds the devices by USB id."""
        self.emulator = WholeRig(programs, folder, alignment)
        self.rig = Rig(settings or RigSettings(calibration=alignment), self.emulator.ports, store)
        self.service = _LockStepService(self.rig, lambda: self.emulator.run(TICK_S))
        self.haptics = LocalHaptics(self.service)
        self.samples: list[PenSample] = []
        self.messages: list[str] = []
        self.now = 0.0

    def lift(self) -> None:
        self.emulator.lift()

    def run(self, seconds: float) -> None:
        for _ in range(round(seconds / TICK_S)):
            self.now += TICK_S
            report, messages = self.haptics.exchange(self.now)
            self.samples += report.samples if report else []
            self.messages += messages

    def run_until(self, condition: Callable[[], object], within_s: float = 15.0) -> None:
        until = self.now + within_s
        while not condition():
            if self.now > until:
                raise TimeoutError(f"{self.rig.findings()}, after {self.messages}")
            self.run(TICK_S)

    def wait_for_magnet(self) -> None:
        self.run_until(lambda: self.haptics.rig.magnet_ready)

    def coil_on_since(self, cycle: int) -> float:
        """Seconds from that cycle to the last at which the coil's pins were high."""
        return float(self.emulator.board.pins.coil_last_on - cycle) / CYCLES_PER_S

    def begin_stroke(self, guide: Guidance, traits: Traits = TYPICAL, seed: int = 0) -> SimulatedHand:
        """Waits for the magnet to reach the start, and puts the pen down there."""
        self.haptics.follow(guide)
        self.run(_NOTICED_S)
        self.run_until(lambda: self.service.loop.mode is LoopMode.IDLE)
        hand = self.emulator.hand = SimulatedHand(
            section(guide.points, guide.start_mm, length(guide.points)), traits, seed
        )
        return hand

    def draw_lesson(
        self, lesson: Lesson, strength: float, seed: int = 0, traits: Traits = TYPICAL
    ) -> Attempt:
        """The ink that is judged is what the pad's driver reported."""
        attempt = Attempt(lesson, Plan(Phase.TRACE, strength))
        for tried in range(_TRIES_PER_STROKE * len(lesson.strokes)):
            if attempt.done:
                break
            self.samples.clear()
            hand = self.begin_stroke(
                Guidance(attempt.line, attempt.resume_mm, strength), traits, _SEEDS_PER_LEARNER * seed + tried
            )
            self.run_until(lambda: hand.finished, within_s=_LONGEST_STROKE_S)  # noqa: B023
            self.lift()
            self.run(_NOTICED_S)
            for sample in self.samples:
                attempt.add(sample)
        self.haptics.follow(None)
        return attempt

    def calibrate(self, seed: int = 0) -> Progress:
        """As a person would: the pen goes on the middle of the pad when it is asked for."""
        self.haptics.watch_rig = True
        self.run_until(lambda: self.haptics.rig.details and self.haptics.rig.details.can_calibrate)
        self.haptics.order(Order.CALIBRATE)
        while True:
            self.run(_GLANCE_EVERY_S)
            progress = self.rig.calibration_progress
            assert progress is not None
            if not self.rig.calibrating:
                self.lift()
                return progress
            if progress.phase is SurveyStep.WAITING and self.emulator.hand is None:
                self.emulator.hand = LoosePen((PAGE_MM[0] / 2, PAGE_MM[1] / 2), seed)

    def close(self) -> None:
        self.haptics.close()
        self.emulator.close()
