"""What is stored about this computer's rig, in rig.toml."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta

from trainer.control import MagnetModel, Tilt
from trainer.errors import BadValueError, UserError
from trainer.files import read_text, replacing
from trainer.language import _, ngettext
from trainer.rig.calibration.alignment import Calibration
from trainer.rig.morph.contacts import PEN_AREA
from trainer.rig.morph.protocol import TOP_RATE_HZ

FORMAT = 1
FILE_NAME = "rig.toml"

_Port = Annotated[str, Meta(max_length=250, pattern=r"^[^\x00-\x1f]*\Z")]
_Length = Annotated[float, Meta(ge=100, le=400)]


class PadSettings(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    driver: Literal["morph", "sensel", "tablet", "none"] = "morph"
    port: _Port = ""  # empty: found by its USB id
    detail: Literal["high", "medium", "low"] = "low"
    rate_hz: Annotated[int, Meta(ge=60, le=1000)] = 500
    least_grams: Annotated[float, Meta(ge=1, le=500)] = 10.0
    dynamic_baseline: bool = False  # True would fade out a resting pen
    pen_area: Annotated[float, Meta(ge=1, le=500)] = PEN_AREA

    @property
    def expected_rate_hz(self) -> int:
        return min(self.rate_hz, TOP_RATE_HZ[self.detail])


class StageSettings(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    port: _Port = ""  # empty: found by its USB id
    travel_mm: tuple[_Length, _Length] = (240.0, 146.0)  # from home; a Replicator 2X has 246 x 152 in all
    speed: Annotated[float, Meta(ge=60, le=300)] = 300.0  # mm/s
    acceleration: Annotated[float, Meta(ge=250, le=1800)] = 1000.0  # mm/s^2
    # The share of full power that the coil may average.
    heat_budget: Annotated[float, Meta(ge=0.05, le=0.9)] = 0.4


class MagnetSettings(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    moment: float = MagnetModel.moment
    height_mm: float = MagnetModel.height_mm
    pen_moment: float = MagnetModel.pen_moment
    pen_height_mm: float = MagnetModel.pen_height_mm
    tilt_deg: float = 0.0
    tilt_toward_deg: float = 0.0  # where the pen's top points: 0 is right, 90 is toward the learner

    def __post_init__(self) -> None:
        _checked = self.model, self.tilt  # making each checks its values

    @property
    def model(self) -> MagnetModel:
        return MagnetModel(self.moment, self.height_mm, self.pen_moment, self.pen_height_mm)

    @property
    def tilt(self) -> Tilt:
        return Tilt(self.tilt_deg, self.tilt_toward_deg)


class RigSettings(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    format: int = FORMAT
    pad: PadSettings = PadSettings()
    stage: StageSettings = StageSettings()
    magnet: MagnetSettings = msgspec.field(default_factory=MagnetSettings)
    calibration: Calibration | None = None

    def __post_init__(self) -> None:
        if self.pad.port and self.pad.port == self.stage.port:
            raise BadValueError(_("The pad and the stage cannot share a port"))


def changed(settings: RigSettings, changes: Mapping[str, object]) -> RigSettings:
    """With new values, by names such as `pad.rate_hz`. A value may be given as text."""
    tables: dict[str, Any] = msgspec.to_builtins(settings)
    for name, value in changes.items():
        table, _dot, key = name.partition(".")
        if name == "calibration":
            tables[name] = msgspec.to_builtins(value)
        elif table in ("pad", "stage", "magnet") and key in tables[table]:
            is_pair = isinstance(tables[table][key], tuple | list) and isinstance(value, str)
            tables[table][key] = str(value).replace(",", " ").split() if is_pair else value
        else:
            raise UserError(
                _("There is no rig setting {name}; `magpen rig set` alone lists them.", name=name)
            )
    try:
        return msgspec.convert(tables, RigSettings, strict=False)
    except msgspec.ValidationError as error:
        reason = str(error).split(" - at `")[0].rstrip(".")  # msgspec ends with the field's path
        raise UserError(
            ngettext(
                "{names} cannot be set to that ({reason}); choose another value.",
                "{names} cannot be set to those ({reason}); choose other values.",
                len(changes),
                names=", ".join(changes),
                reason=reason,
            )
        ) from None


def load_rig_settings(home: Path) -> RigSettings:
    path = home / FILE_NAME
    if not path.exists():
        return RigSettings()
    try:
        tables = msgspec.toml.decode(read_text(path, limit_mb=1))
        if isinstance(tables.get("format"), int) and tables["format"] > FORMAT:
            raise UserError(_("{path} was written by a newer MagPen Trainer; update this one.", path=path))
        return msgspec.convert(tables, RigSettings)
    except msgspec.MsgspecError as error:
        raise UserError(
            _("{path} has a mistake ({error}); correct it or delete the file.", path=path, error=error)
        ) from None


def change_rig_settings(home: Path, changes: Mapping[str, object]) -> RigSettings:
    """Stores the changes and keeps the rest of the file, whoever wrote it last."""
    settings = changed(load_rig_settings(home), changes)
    if not changes:
        return settings
    tables = {name: table for name, table in msgspec.to_builtins(settings).items() if table is not None}
    with replacing(home / FILE_NAME) as draft:
        draft.write_bytes(msgspec.toml.encode(tables))
    return settings


def save_magnet(home: Path, model: MagnetModel) -> None:
    names = ("moment", "height_mm", "pen_moment", "pen_height_mm")
    change_rig_settings(home, {f"magnet.{name}": float(getattr(model, name)) for name in names})
