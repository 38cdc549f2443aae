"""Reads the tables in a language's folder: its words, its letters' pictures, its keys."""

import tomllib
import unicodedata
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

import msgspec

from trainer.errors import UserError
from trainer.files import read_text
from trainer.folders import home
from trainer.language import _, current_language
from trainer.language.folders import ENGLISH, language_file, language_folders

T = TypeVar("T")

_LIMIT_MB = 1


def language_table(name: str, shape: type[T], code: str | None = None) -> T:
    """The file `name`.toml of this language, or of the one in use. Where it has none, the English one."""
    return _table(name, shape, code or current_language(), home())  # type: ignore[arg-type, no-any-return]


class _About(msgspec.Struct):
    name: str


def language_names() -> dict[str, str]:
    """Each language's own name for itself, by its code. With none to be read, the code stands for it."""
    names = {}
    for code in language_folders():
        names[code] = code
        with suppress(UserError):
            if language_file(code, "language.toml"):
                names[code] = language_table("language", _About, code).name
    return dict(sorted(names.items(), key=lambda entry: entry[1].casefold()))


@cache
def _table(name: str, shape: type[T], code: str, _home: Path) -> T:
    path = language_file(code, f"{name}.toml") or language_file(ENGLISH, f"{name}.toml")
    assert path is not None, "English has every table"
    return _read(path, shape)


def _read(path: Path, shape: type[T]) -> T:
    try:
        text = unicodedata.normalize("NFC", read_text(path, _LIMIT_MB))
        return msgspec.convert(tomllib.loads(text), shape)
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise UserError(
            _("{path} has a mistake ({reason}); correct it or delete the file.", path=path, reason=error)
        ) from None
