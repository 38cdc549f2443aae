"""Settings of this computer. What belongs to a learner is in the database."""

from pathlib import Path
from typing import Literal

import msgspec

from trainer.errors import UserError
from trainer.files import read_text, replacing
from trainer.language import _

FORMAT = 1


class Settings(msgspec.Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    database_url: str = ""  # empty: the SQLite file in the home folder
    profile: Literal["default", "paper"] = "default"
    strategy: Literal["mpcc", "mpc", "open-loop"] = "mpcc"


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


def save_settings(home: Path, settings: Settings) -> None:
    with replacing(home / "settings.toml") as draft:
        draft.touch(mode=0o600)  # the database address may hold a password
        draft.write_bytes(msgspec.toml.encode(settings))
