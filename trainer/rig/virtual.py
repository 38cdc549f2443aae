"""The pen and the stage of a computer with no rig."""

from collections.abc import Iterable

import numpy as np

from trainer.control import StageLimits
from trainer.geometry import PAGE_MM, Array
from trainer.rig.devices import PenSample, StageState

_COMMAND_LIFE_S = 0.1  # as in the firmware: a command that is not renewed lapses
_STOPPED_MM_S = 1e-9  # what rounding leaves of a speed that has been braked away


class PointerPen:
    """The mouse, stylus or finger, whose samples the window passes on."""

    def __init__(self) -> None:
        self._waiting: list[PenSample] = []

    def feed(self, samples: Iterable[PenSample]) -> None:
        self._waiting.extend(samples)

    def read(self, now: float) -> list[PenSample]:
        samples, self._waiting = self._waiting, []
        return samples


class SharedPen(PointerPen):
    """The pointer or a pad, whichever is drawing. While both are down, the pad counts."""

    def __init__(self) -> None:
        super().__init__()
        self.pointer_leads = False  # the pointer was the last to draw
        self._pad_down = False

    def feed(self, samples: Iterable[PenSample]) -> None:
        if not self._pad_down:
            for sample in samples:
                self.pointer_leads |= sample.down
                self._waiting.append(sample)

    def feed_pad(self, samples: Iterable[PenSample]) -> None:
        for sample in samples:
            if self.pointer_leads:  # a lift between the two, so that nothing is carried across
                self._waiting.append(sample._replace(down=False))
            self.pointer_leads = False
            self._pad_down = sample.down
            self._waiting.append(sample)


class VirtualStage:
    """A magnet on two axes, with the real stage's limits of travel, speed and acceleration."""

    def __init__(self, limits: StageLimits | None = None) -> None:
        self._limits = limits or StageLimits()
        self._position = np.array(PAGE_MM) / 2
        self._velocity = np.zeros(2)
        self._acceleration: Array | None = None  # None: braking
        self._time: float | None = None
        self.alpha = 0.0

    def place(self, position: Array) -> None:
        """Takes over, at rest, from a real stage."""
        self._position = position.clip(self._limits.low, self._limits.high)
        self._velocity = np.zeros(2)

    def read(self, now: float) -> StageState:
        elapsed = 0.0 if self._time is None else max(0.0, now - self._time)
        self._time = now
        if self._acceleration is None:
            self._brake(elapsed)
        else:
            self._accelerate(self._acceleration, min(elapsed, _COMMAND_LIFE_S))
            if elapsed > _COMMAND_LIFE_S:
                self.release(now)
                self._brake(elapsed - _COMMAND_LIFE_S)
        return StageState(self._position, self._velocity)

    def drive(self, now: float, acceleration: Array, alpha: float) -> None:
        self._acceleration = acceleration.clip(-self._limits.acceleration, self._limits.acceleration)
        self.alpha = alpha

    def release(self, now: float) -> None:
        self._acceleration = None
        self.alpha = 0.0

    def _brake(self, seconds: float) -> None:
        braking_s = np.minimum(np.abs(self._velocity) / self._limits.acceleration, seconds)
        self._accelerate(-np.sign(self._velocity) * self._limits.acceleration, braking_s)
        self._velocity[np.abs(self._velocity) < _STOPPED_MM_S] = 0.0

    def _accelerate(self, acceleration: Array, seconds: float | Array) -> None:
        velocity = (self._velocity + acceleration * seconds).clip(-self._limits.speed, self._limits.speed)
        free = self._position + (self._velocity + velocity) / 2 * seconds
        self._position = free.clip(self._limits.low, self._limits.high)
        self._velocity = np.where(free == self._position, velocity, 0.0)
