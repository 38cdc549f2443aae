"""One tick of the haptic loop: pen, filter and controller, stage. The caller supplies the time."""

import logging
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TypeAlias

import numpy as np

from trainer.control import Command, Controller, Insight, MagnetModel, StageLimits, make_controller, travel
from trainer.control.magnet import PUBLISHED, UPRIGHT, pull
from trainer.control.stage import DEFAULT_LIMITS
from trainer.geometry import Array, Points, point_at
from trainer.rig.devices import Pen, PenSample, Stage, StageState

TICK_S = 0.002
STALE_SAMPLE_S = 0.05  # three frames of a window, or 25 samples of the pad
_ARRIVED_MM = 0.3
_STILL_MM_S = 2.0

log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Guidance:
    """The stroke to guide the pen along."""

    points: Points
    start_mm: float = 0.0  # further along when a stroke is resumed
    strength: float = 1.0
    profile: str = "default"
    strategy: str = "mpcc"


class LoopMode(StrEnum):
    """What the loop is doing. The magnet is off in every mode but the last."""

    IDLE = "idle"
    TRAVELLING = "travelling"  # to the start, with the pen up
    STALE = "stale sample"
    FAILED = "failed solve"
    GUIDING = "guiding"


@dataclass(frozen=True)
class LoopState:
    mode: LoopMode
    magnet: Array  # mm
    alpha: float
    force: Array  # N on the pen, by the dipole model
    theta: float  # mm along the stroke


@dataclass(frozen=True)
class Mechanics:
    """What the controller must know of the stage in use. The defaults are the virtual one's."""

    limits: StageLimits | None = None
    model: MagnetModel = PUBLISHED


VIRTUAL = Mechanics()
Builder: TypeAlias = Callable[[Guidance, Mechanics], Controller]


def controller_for(guide: Guidance, mechanics: Mechanics = VIRTUAL) -> Controller:
    return make_controller(
        guide.points,
        guide.profile,
        guide.strategy,
        guide.strength,
        start_mm=guide.start_mm,
        limits=mechanics.limits,
        model=mechanics.model,
        latency_s=0.0,  # either stage's state already holds every command given so far
    )


class HapticLoop:
    def __init__(self, pen: Pen, stage: Stage, build: Builder = controller_for) -> None:
        self.pen = pen
        self.stage = stage
        self.mode = LoopMode.IDLE
        self.tilt = UPRIGHT
        self._build = build
        self._mechanics = VIRTUAL
        self._told_tilt = UPRIGHT
        self._guide: Guidance | None = None
        self._start = np.zeros(2)
        self._controller: Controller | None = None
        self._broken = False
        self._sample: PenSample | None = None
        self._magnet = np.zeros(2)
        self._alpha = 0.0
        self._theta = 0.0
        self._resume_mm: float | None = None

    def use(self, now: float, stage: Stage, mechanics: Mechanics = VIRTUAL) -> None:
        """Changes to another stage. A stroke under way is taken up where it has got to."""
        self.stage.release(now)
        self.stage = stage
        self._mechanics = mechanics
        self.tilt = UPRIGHT
        self._controller = None

    def follow(self, guide: Guidance | None) -> None:
        """Takes another stroke, or none."""
        self._guide = guide
        self._controller = None
        self._broken = False
        self._resume_mm = None
        if guide is not None:
            self._start = point_at(guide.points, guide.start_mm)
            self._theta = guide.start_mm

    def tick(self, now: float) -> list[PenSample]:
        """Commands the stage once, and returns the samples that it read."""
        self._alpha = 0.0
        try:
            samples = self.pen.read(now)
            if samples:
                self._sample = samples[-1]
            if not all(sample.down for sample in samples):
                self._controller = None  # a filter must not carry the pen's speed across a lift
                self._resume_mm = None
            stage = self.stage.read(now)
            self._magnet = stage.position
            self.mode, command = self._decide(now, stage)
        except BaseException:
            self.mode = LoopMode.IDLE
            self.stage.release(now)
            raise
        if command is None:
            self.stage.release(now)
        else:
            self.stage.drive(now, command.acceleration, command.alpha)
            self._alpha = command.alpha
        return samples

    def _decide(self, now: float, stage: StageState) -> tuple[LoopMode, Command | None]:
        guide, sample = self._guide, self._sample
        if guide is None or guide.strength <= 0:
            return LoopMode.IDLE, None
        if sample is None or not sample.down:
            limits = self._mechanics.limits or DEFAULT_LIMITS
            start = self._start.clip(limits.low, limits.high)
            near = math.dist(stage.position, start) < _ARRIVED_MM
            if near and math.hypot(*stage.velocity) < _STILL_MM_S:
                return LoopMode.IDLE, None
            return LoopMode.TRAVELLING, travel(start, stage.position, stage.velocity, limits)
        if not now - sample.t <= STALE_SAMPLE_S:  # written this way round so that a NaN is stale too
            return LoopMode.STALE, None
        command = None if self._broken else self._solve(now, guide, sample, stage)
        return (LoopMode.FAILED, None) if command is None else (LoopMode.GUIDING, command)

    def _solve(self, now: float, guide: Guidance, sample: PenSample, stage: StageState) -> Command | None:
        try:
            if self._controller is None:
                rest = guide if self._resume_mm is None else replace(guide, start_mm=self._resume_mm)
                self._controller = self._build(rest, self._mechanics)
                self._told_tilt = UPRIGHT
            if sample.tilt and self._mechanics is not VIRTUAL:  # a magnet on screen has no pen's to allow for
                self.tilt = sample.tilt
            if self.tilt != self._told_tilt:
                self._controller.set_tilt(self.tilt)
                self._told_tilt = self.tilt
            command = self._controller.step(now, np.array((sample.x, sample.y)), *stage)
        except (RuntimeError, ValueError, ArithmeticError):
            log.exception("The controller failed; this stroke goes unguided.")
            self._broken = True
            return None
        if not (command.ok and 0 <= command.alpha <= 1 and np.isfinite(command.acceleration).all()):
            return None
        self._theta = self._resume_mm = command.theta
        return command

    def state(self) -> LoopState:
        force = np.zeros(2)
        if self._alpha and self._sample is not None:
            force = pull(
                self._magnet - (self._sample.x, self._sample.y), self._alpha, self._mechanics.model, self.tilt
            )
        return LoopState(self.mode, self._magnet, self._alpha, force, self._theta)

    def insight(self) -> Insight | None:
        return self._controller.insight() if self._controller and self.mode is LoopMode.GUIDING else None
