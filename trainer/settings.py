"""Settings of this computer. What belongs to a learner is in the database."""

from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec

from trainer.errors import UserError
from trainer.files import read_text, replacing
from trainer.language import _

FORMAT = 1
PIXELS_PER_MM = (0.5, 30.0)  # from a projector to the finest phone

_PixelsPerMm = Annotated[float, msgspec.Meta(ge=PIXELS_PER_MM[0], le=PIXELS_PER_MM[1])]


class Settings(msgspec.Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    database_url: str = ""  # empty: the SQLite file in the home folder
    profile: Literal["default", "paper"] = "default"
    strategy: Literal["mpcc", "mpc", "open-loop"] = "mpcc"
    stylus: bool = False  # what arrives as a mouse is a stylus
    quiet: bool = False  # no voice and no chimes, whoever is drawing
    pixels_per_mm: dict[str, _PixelsPerMm] = {}  # by display and resolution, where a teacher has set it


def load_settings(home: Path) -> Settings:
    path = home / "settings.toml"
    if not path.exists():
        return Settings()
    try:
        settings = msgspec.toml.decode(read_text(path, limit_mb=1), type=Settings)
    except msgspec.MsgspecError as error:
        raise UserError(
            _("{path} has a mistake ({reason}); correct it or delete the file.", path=path, reason=error)
        ) from None
    if settings.format > FORMAT:
        raise UserError(_("{path} was written by a newer MagPen Trainer; update this one.", path=path))
    return settings


def change_settings(home: Path, **changes: Any) -> Settings:
    """Changes the named fields in the file, and gives all that it then holds."""
    settings = msgspec.structs.replace(load_settings(home), **changes)
    save_settings(home, settings)
    return settings


def save_settings(home: Path, settings: Settings) -> None:
    with replacing(home / "settings.toml") as draft:
        draft.touch(mode=0o600)  # the database address may hold a password
        draft.write_bytes(msgspec.toml.encode(settings))
