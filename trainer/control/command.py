"""What a controller is asked and what it answers."""

from typing import NamedTuple, Protocol

from numpy.typing import ArrayLike

from trainer.control.magnet import Tilt
from trainer.geometry import Array, Points


class Command(NamedTuple):
    acceleration: Array  # of the stage, mm/s^2
    alpha: float  # the magnet's power, 0 to 1
    theta: float  # the setpoint, mm along the stroke
    ok: bool = True  # False: the input was unusable or the solve failed, so alpha is 0 and the stage brakes


class Insight(NamedTuple):
    """What the controller expects over its horizon, for display."""

    predicted_pen: Points
    setpoint: Array
    planned_magnet: Points


class Controller(Protocol):
    """Guides one stroke."""

    def step(self, t: float, pen: ArrayLike, magnet: ArrayLike, magnet_velocity: ArrayLike) -> Command:
        """The command for the newest raw pen sample. Meant to be called every 2 ms."""

    def set_tilt(self, tilt: Tilt) -> None:
        """Follows a sensed tilt. Cheap enough to call before every step."""

    def insight(self) -> Insight: ...
