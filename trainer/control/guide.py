"""What every strategy shares: checking the input, keeping time, and never commanding too much."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from trainer.control.command import Command, Insight
from trainer.control.magnet import MagnetModel, Tilt, landmarks
from trainer.control.path import GuidePath
from trainer.control.stage import CommandsInFlight, StageLimits, as_complex, halt, within_limits

TICK_S = 0.002
LONGEST_SILENCE_S = 0.1  # after a longer silence the magnet is off, and guidance begins afresh
_TILT_STEP_DEG = 0.5


@dataclass(frozen=True)
class Task:
    """One stroke and the rig on which it is guided."""

    path: GuidePath
    strength: float
    start_mm: float
    pace: float  # mm/s, of a timed reference
    limits: StageLimits
    model: MagnetModel
    tilt: Tilt
    latency_s: float


class Guide(ABC):
    def __init__(self, task: Task) -> None:
        self._task = task
        self._path = task.path
        self._limits = task.limits
        self._in_flight = CommandsInFlight(task.latency_s)
        self._time: float | None = None
        self._running_s = 0.0
        self._ticks_without_time = 0
        self._afresh = True
        self._alpha = 0.0
        self._theta = task.start_mm
        self._lean(task.tilt)

    def set_tilt(self, tilt: Tilt) -> None:
        if tilt != self._tilt:
            self._lean(tilt)

    def _lean(self, tilt: Tilt) -> None:
        self._tilt = tilt
        model = self._task.model
        # A sensed angle is rounded up, to spare a search at every step; the peak grows with the angle.
        null_mm, self._peak_n = landmarks(model, math.ceil(tilt.angle_deg / _TILT_STEP_DEG) * _TILT_STEP_DEG)
        self._null = null_mm * complex(*tilt.direction)
        # Capping the power, and not the modelled force, holds the pull down wherever the pen goes next.
        self._alpha_cap = self._task.strength * min(1.0, model.peak_pull_n / self._peak_n)

    def step(self, t: float, pen: ArrayLike, magnet: ArrayLike, magnet_velocity: ArrayLike) -> Command:
        sample, position, velocity = as_complex(pen), as_complex(magnet), as_complex(magnet_velocity)
        t = float(t)
        if not math.isfinite((sample + position + velocity).real + t):  # one NaN spoils the whole sum
            return self._give_up(velocity)
        dt = 0.0 if self._time is None else t - self._time
        self._time = t
        if 0 < dt <= LONGEST_SILENCE_S:
            self._ticks_without_time = 0
        elif abs(dt) > LONGEST_SILENCE_S:
            dt = 0.0
            self._switch_off()
            self._in_flight = CommandsInFlight(self._task.latency_s)
        else:  # a coarse or uneven clock does this now and then, but one that has stopped is a fault
            dt = 0.0
            self._ticks_without_time += 1
            if self._ticks_without_time * TICK_S > LONGEST_SILENCE_S:
                return self._give_up(velocity)
        self._running_s += dt
        position, velocity = self._in_flight.roll_forward(dt, position, velocity)
        acceleration = self._decide(dt, sample, position, velocity)
        if acceleration is None:
            return self._give_up(velocity)
        self._afresh = False
        self._in_flight.latest = acceleration = within_limits(acceleration, position, velocity, self._limits)
        if self._alpha > self._alpha_cap:
            self._alpha = self._alpha_cap
        elif not self._alpha > 0:  # written this way round so that a NaN is off too
            self._alpha = 0.0
        return Command(np.array((acceleration.real, acceleration.imag)), self._alpha, self._theta, True)

    def _switch_off(self) -> None:
        self._alpha = 0.0
        self._afresh = True

    def _give_up(self, velocity: complex) -> Command:
        self._switch_off()
        command = halt(velocity, self._limits, self._theta)
        self._in_flight.latest = complex(*command.acceleration)
        return command

    def _timed_progress(self) -> float:
        return self._path.clamp(self._task.start_mm + self._task.pace * self._running_s)

    @abstractmethod
    def _decide(self, dt: float, pen: complex, position: complex, velocity: complex) -> complex | None:
        """Sets alpha and theta, and gives the stage's acceleration, or None on failure."""

    @abstractmethod
    def insight(self) -> Insight: ...
