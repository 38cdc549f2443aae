"""What the haptic loop needs of a pen and of a stage."""

import math
from typing import NamedTuple, Protocol, TypeAlias

from trainer.control import Tilt
from trainer.control.magnet import STEEPEST_TILT_DEG
from trainer.control.scalars import clamp
from trainer.errors import UserError
from trainer.geometry import Array

Area: TypeAlias = tuple[float, float, float, float]  # left, top, width, height, as shares of the desktop

LEAST_INTERVAL_S = 1e-6  # from one of a pad's samples to the next, so that their times always rise
_STEEPEST_AXIS_RAD = 1.5  # short of a right angle, which has no tangent


class DeviceError(UserError):
    """A device cannot be used. `lasting`: trying again is no use until somebody has done something."""

    def __init__(self, message: str, *, lasting: bool = False) -> None:
        super().__init__(message)
        self.lasting = lasting


class PenSample(NamedTuple):
    t: float  # seconds on the loop's clock
    x: float  # mm
    y: float
    down: bool
    pressure: float | None = None  # 0..1, where the device senses it
    device: str = "mouse"  # "mouse", "touch", "stylus", "pad" or "tablet"
    timed: bool = True  # False if `t` is a guess within a longer wait
    tilt: Tilt | None = None  # where the device senses it


def tilt_from_axes(right_rad: float, down_rad: float) -> Tilt:
    """From how far the pen's top leans to the right, and toward the learner."""
    x, y = (math.tan(clamp(lean, -_STEEPEST_AXIS_RAD, _STEEPEST_AXIS_RAD)) for lean in (right_rad, down_rad))
    angle = math.degrees(math.atan(math.hypot(x, y)))
    return Tilt(min(angle, STEEPEST_TILT_DEG), math.degrees(math.atan2(y, x)))


class StageState(NamedTuple):
    position: Array  # mm, in the page's coordinates
    velocity: Array  # mm/s


class Pen(Protocol):
    def read(self, now: float) -> list[PenSample]:
        """The samples since the last call, oldest first. A pen that is down reports even at rest."""


class Pad(Pen, Protocol):
    """A pen that is a device of its own. `read` never waits, and raises `DeviceError` when it is gone."""

    @property
    def ready(self) -> bool:
        """False while it is being set up."""

    @property
    def rate_hz(self) -> float:
        """The measured rate of samples, or 0 if it is not known."""

    @property
    def summary(self) -> str:
        """What it is and how it is doing, in a few words."""

    def close(self) -> None: ...


class Stage(Protocol):
    def read(self, now: float) -> StageState: ...

    def drive(self, now: float, acceleration: Array, alpha: float) -> None:
        """Accelerates the magnet, in mm/s^2, and sets its intensity, 0..1, until the next call."""

    def release(self, now: float) -> None:
        """Switches the magnet off and brakes."""
