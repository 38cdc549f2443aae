"""What the haptic loop needs of a pen and of a stage."""

from typing import NamedTuple, Protocol

from trainer.geometry import Array


class PenSample(NamedTuple):
    t: float  # seconds on the loop's clock
    x: float  # mm
    y: float
    down: bool
    pressure: float | None = None  # 0..1, where the device senses it
    device: str = "mouse"  # "mouse", "touch", "pad" or "tablet"
    timed: bool = True  # False if `t` is a guess within a longer wait


class StageState(NamedTuple):
    position: Array  # mm, in the page's coordinates
    velocity: Array  # mm/s


class Pen(Protocol):
    def read(self, now: float) -> list[PenSample]:
        """The samples since the last call, oldest first. A pen that is down reports even at rest."""


class Stage(Protocol):
    def read(self, now: float) -> StageState: ...

    def drive(self, now: float, acceleration: Array, alpha: float) -> None:
        """Accelerates the magnet, in mm/s^2, and sets its intensity, 0..1, until the next call."""

    def release(self, now: float) -> None:
        """Switches the magnet off and brakes."""
