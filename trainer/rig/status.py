"""What the window is told of the rig, and what it may ask. Light to import."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from trainer.language import N_, _

if TYPE_CHECKING:
    from trainer.rig.calibration.survey import Progress
    from trainer.rig.link import Port
    from trainer.rig.settings import RigSettings


class Health(StrEnum):
    OK = "ok"
    BUSY = "busy"  # starting, homing or cooling
    ABSENT = "absent"
    PROBLEM = "problem"

    @property
    def label(self) -> str:
        return _(_HEALTH_LABELS[self])


class Part(StrEnum):
    """The values are ids, which `magpen rig check --json` prints. People are shown `label`."""

    SETTINGS = "Settings"
    PAD = "Pad"
    BOARD = "Board"
    STAGE = "Stage"
    COIL = "Coil"
    CALIBRATION = "Calibration"
    CABLE = "Cable"

    @property
    def label(self) -> str:
        return _(_PART_LABELS[self])


_HEALTH_LABELS = {
    Health.OK: N_("ok"),
    Health.BUSY: N_("busy"),
    Health.ABSENT: N_("absent"),
    Health.PROBLEM: N_("problem"),
}
_PART_LABELS = {
    Part.SETTINGS: N_("Settings"),
    # Translators: the pressure pad under the paper.
    Part.PAD: N_("Pad"),
    # Translators: the Arduino's circuit board.
    Part.BOARD: N_("Board"),
    # Translators: the carriage that moves the magnet.
    Part.STAGE: N_("Stage"),
    Part.COIL: N_("Coil"),
    Part.CALIBRATION: N_("Calibration"),
    Part.CABLE: N_("Cable"),
}


class PartStatus(NamedTuple):
    part: Part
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
