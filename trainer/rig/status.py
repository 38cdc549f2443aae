"""What the window is told of the rig, and what it may ask. Light to import."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from trainer.rig.calibration.survey import Progress
    from trainer.rig.link import Port
    from trainer.rig.settings import RigSettings


class Health(StrEnum):
    OK = "ok"
    BUSY = "busy"  # starting, homing or cooling
    ABSENT = "absent"
    PROBLEM = "problem"


class PartStatus(NamedTuple):
    part: str
    health: Health
    text: str  # what was found; for a problem, its cause and remedy


class Order(StrEnum):
    RETRY = "retry"
    CALIBRATE = "calibrate"
    END_CALIBRATION = "end calibration"


@dataclass(frozen=True)
class RigDetails:
    """For the rig's own screen."""

    findings: list[PartStatus]
    settings: "RigSettings"
    ports: "list[Port]"
    can_calibrate: bool
    calibration: "Progress | None"
    pen: tuple[float, float] | None  # on the page, while it is down
    magnet: tuple[float, float] | None  # on the page, once the stage is calibrated and homed


@dataclass(frozen=True)
class RigStatus:
    summary: str = ""  # a few words; none without a rig
    pad_ready: bool = False
    magnet_ready: bool = False
    tablet: bool = False  # the pad is a tablet, which also moves the pointer
    details: RigDetails | None = None
