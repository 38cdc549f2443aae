"""This computer's copies of the database's schemes, so that a script can name one by its id."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from trainer.authoring.schemes.scheme import Scheme
from trainer.authoring.schemes.schemetext import parse_stored
from trainer.errors import UserError
from trainer.files import write_text

_FOLDER = "scheme-copies"


def keep_copies(home: Path, texts: Mapping[str, str]) -> None:
    """`texts` are files' contents, by id. The app itself never needs the copies, so a failure is let pass."""
    with suppress(OSError, UserError, UnicodeError):
        for path in (home / _FOLDER).glob("[!.]*.toml"):
            if path.stem not in texts:
                path.unlink()
        for scheme_id, text in texts.items():
            path = home / _FOLDER / f"{scheme_id}.toml"
            if not path.is_file() or path.read_bytes() != text.encode():
                write_text(path, text)


def read_copies(home: Path) -> list[Scheme]:
    schemes = []
    for path in sorted((home / _FOLDER).glob("[!.]*.toml")):
        with suppress(OSError, UserError, UnicodeError):
            schemes.append(parse_stored(path.read_text("utf-8"), path.name))
    return schemes
