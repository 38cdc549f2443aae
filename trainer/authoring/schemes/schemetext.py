"""A scheme as TOML text, and back. `schemefile` checks that one makes sense."""

import json
import re
import tomllib
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import msgspec

from trainer.authoring.schemes.scheme import Glyph, Join, Scheme
from trainer.errors import BadValueError, UserError
from trainer.language import _
from trainer.library.lessonfile import refuse_newer
from trainer.library.mistakes import in_plain_words

FORMAT = 1
_KEY_SHOWN = 30  # characters, in a message
_TABLES = ("lines", "order", "joins", "glyphs", "spelled")


def parse_text(text: str, name: str, check: Callable[[Scheme], None] | None = None) -> Scheme:
    """With no `check`, its paths are left unread until they are used."""
    document = _document(text, name)
    try:
        scheme = converted(document)
        if check:
            check(scheme)
    except (msgspec.ValidationError, BadValueError) as error:
        raise UserError(
            _("{name} has a mistake: {mistake}; correct the file.", name=name, mistake=in_plain_words(error))
        ) from None
    return scheme


@lru_cache(maxsize=64)
def parse_stored(text: str, name: str) -> Scheme:
    """A scheme that was checked when it was stored."""
    return parse_text(text, name)


def _document(text: str, name: str) -> dict[str, Any]:
    try:
        document = tomllib.loads(unicodedata.normalize("NFC", text))
    except (ValueError, RecursionError) as error:
        raise UserError(
            _("{name} is not a readable scheme file: {reason}; correct the file.", name=name, reason=error)
        ) from None
    version = document.pop("format", None)
    if "strokes" in document or "lessons" in document:
        raise UserError(_("{name} holds lessons, not a scheme; add it as a lesson file.", name=name))
    if type(version) is not int or version < 1:
        line = f"format = {FORMAT}"
        raise UserError(
            _("{name} is not a scheme file; those begin with the line {line}.", name=name, line=line)
        )
    refuse_newer(name, version, FORMAT)
    return document


def converted(document: dict[str, Any]) -> Scheme:
    """Entries are converted one by one, since msgspec would not say which of them is wrong."""
    for table, shape in (("glyphs", Glyph), ("joins", Join)):
        if isinstance(entries := document.get(table), dict):
            for key, entry in entries.items():
                try:
                    short = shape is Glyph and isinstance(entry, str)
                    entries[key] = msgspec.convert({"path": entry} if short else entry, shape)
                except msgspec.ValidationError as error:
                    raise mistake_in(table, key, in_plain_words(error)) from None
    return msgspec.convert(document, Scheme)


def mistake_in(table: str, key: str, cause: object) -> BadValueError:
    place = f"{table}, {_quoted(key[:_KEY_SHOWN])}"
    return BadValueError(_("{cause} (in {place})", cause=cause, place=place))


def format_scheme(scheme: Scheme) -> str:
    """One line for each glyph, as a person would write it."""
    fields = msgspec.to_builtins(scheme)
    fields["glyphs"] = {
        key: entry["path"] if len(entry) == 1 else entry for key, entry in fields["glyphs"].items()
    }
    tables = {name: fields.pop(name) for name in _TABLES if name in fields}
    tables |= {f"accents.{place}": table for place, table in fields.pop("accents", {}).items()}
    lines = [f"format = {FORMAT}", *_assignments(fields)]
    for name, table in tables.items():
        lines += ["", f"[{name}]", *_assignments(table)]
    return "\n".join(lines) + "\n"


def _assignments(table: dict[str, Any]) -> list[str]:
    return [
        f"{key if re.fullmatch('[A-Za-z0-9_]+', key) else _quoted(key)} = {_value(value)}"
        for key, value in table.items()
    ]


def _value(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_assignments(value))} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    return _quoted(value) if isinstance(value, str) else json.dumps(value)


def _quoted(text: str) -> str:
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(sign if sign.isprintable() else f"\\U{ord(sign):08X}" for sign in quoted)
