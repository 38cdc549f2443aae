"""The scheme file: TOML that holds one scheme."""

import json
import re
import tomllib
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from trainer.authoring.schemes.scheme import AUTO, FORMS, LIFT, Glyph, Join, Scheme, split_key
from trainer.errors import BadValueError, UserError
from trainer.files import read_text, write_text
from trainer.geometry.pathdata import parse_path
from trainer.language import _
from trainer.library.mistakes import in_plain_words

FORMAT = 1
LIMIT_MB = 5
_MOST_STROKES = 40  # in a glyph
_LONGEST_KEY = 8  # characters in a ligature
_KEY_SHOWN = 30  # characters, in a message
_MOST_TAUGHT = 300  # in each list of the order
# How far ink may lie from a glyph's origin, in the scheme's units.
_REACH_ACROSS, _REACH_UP, _REACH_DOWN = 600, 150, 300
_COARSE = 5.0  # a tolerance that is enough to see where a path goes
_TABLES = ("lines", "order", "joins", "glyphs", "spelled")


def read_scheme(path: Path) -> Scheme:
    """The scheme in a file, checked."""
    return parse_scheme(read_text(path, LIMIT_MB), path.name)


def parse_scheme(text: str, name: str, *, trusted: bool = False) -> Scheme:
    """A `trusted` text has been checked before, so its paths are left unread until they are used."""
    document = _document(text, name)
    try:
        scheme = _converted(document)
        if not trusted:
            _check(scheme)
    except (msgspec.ValidationError, BadValueError) as error:
        raise UserError(
            _("{name} has a mistake: {mistake}; correct the file.", name=name, mistake=in_plain_words(error))
        ) from None
    return scheme


@lru_cache(maxsize=64)
def parse_stored(text: str, name: str) -> Scheme:
    """A scheme that was checked when it was stored."""
    return parse_scheme(text, name, trusted=True)


def check_scheme(scheme: Scheme) -> None:
    """Raises a `UserError` unless a scheme made in code could be saved and read back."""
    try:
        if len(format_scheme(scheme).encode(errors="replace")) > LIMIT_MB * 1_000_000:
            raise BadValueError(_("it is larger than the limit of {limit:g} MB", limit=LIMIT_MB))
        _check(_converted(msgspec.to_builtins(scheme)))
    except (msgspec.ValidationError, BadValueError) as error:
        raise UserError(_("The scheme cannot be saved: {mistake}.", mistake=in_plain_words(error))) from None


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
    if version > FORMAT:
        raise UserError(
            _(
                "{name} was made by a newer MagPen Trainer (format {version}); update this one.",
                name=name,
                version=version,
            )
        )
    return document


def _converted(document: dict[str, Any]) -> Scheme:
    """Entries are converted one by one, since msgspec would not say which of them is wrong."""
    for table, shape in (("glyphs", Glyph), ("joins", Join)):
        if isinstance(entries := document.get(table), dict):
            for key, entry in entries.items():
                try:
                    short = shape is Glyph and isinstance(entry, str)
                    entries[key] = msgspec.convert({"path": entry} if short else entry, shape)
                except msgspec.ValidationError as error:
                    raise _within(table, key, in_plain_words(error)) from None
    return msgspec.convert(document, Scheme)


def _within(table: str, key: str, cause: object) -> BadValueError:
    place = f"{table}, {_quoted(key[:_KEY_SHOWN])}"
    return BadValueError(_("{cause} (in {place})", cause=cause, place=place))


def _check(scheme: Scheme) -> None:
    # Imported here because both read scheme files themselves.
    from trainer.authoring.schemes.alphabet import Alphabet
    from trainer.authoring.schemes.offer import complete, shipped_ids

    if scheme.fallback and scheme.fallback not in shipped_ids():
        raise BadValueError(
            _(
                'it falls back on "{id}", which is not one of {choices}',
                id=scheme.fallback,
                choices=", ".join(shipped_ids()),
            )
        )
    for table, key, path, most in _paths(scheme):
        try:
            _check_path(path, most)
        except BadValueError as error:
            raise _within(table, key, error) from None
    whole = complete(scheme)
    for key, glyph in scheme.glyphs.items():
        if cause := _wrong_with(key, glyph, whole):
            raise _within("glyphs", key, cause)
    alphabet = Alphabet(whole)
    for field, listed in msgspec.structs.asdict(whole.order).items():
        taught = listed.split()
        if len(taught) > _MOST_TAUGHT:
            raise _within("order", field, _("it lists more than {most}", most=_MOST_TAUGHT))
        for text in taught:
            if taught.count(text) > 1:
                raise _within("order", field, _('it lists "{text}" twice', text=text))
            if not alphabet.can_write(text):
                raise _within("order", field, _('there is no glyph for "{text}"', text=text))
    if not any(msgspec.structs.astuple(whole.order)):
        raise BadValueError(_("its order lists nothing to teach"))


def _paths(scheme: Scheme) -> Iterator[tuple[str, str, str, int]]:
    """Each with its table, its key and the most strokes that it may have."""
    for key, glyph in scheme.glyphs.items():
        yield from (("glyphs", key, path, _MOST_STROKES) for path in (glyph.path, *glyph.others))
    for key, join in scheme.joins.items():
        yield from (
            ("joins", key, path, 1) for path in (join.low, join.high or join.low, join.start or join.low)
        )
    for accents in scheme.accents.values():
        yield from (("accents", key, path, _MOST_STROKES) for key, path in accents.items())


def _check_path(path: str, most_strokes: int) -> None:
    lines = parse_path(path, _COARSE)
    if len(lines) > most_strokes:
        raise BadValueError(_("it has too many strokes; the most allowed is {most}", most=most_strokes))
    if most_strokes == 1 and len(lines[0]) == 1:
        raise BadValueError(_("a join must be a line, not a dot"))
    x, y = np.vstack(lines).T
    if abs(x).max() > _REACH_ACROSS or y.min() < -_REACH_UP or y.max() > _REACH_DOWN:
        raise BadValueError(_("it lies far off the ruled lines, which run from 0 down to 100 at the base"))


def _wrong_with(key: str, glyph: Glyph, whole: Scheme) -> str:
    text, form = split_key(key)
    if not 1 <= len(text) <= _LONGEST_KEY or (form and form not in FORMS):
        return _("name a character, which {forms} may follow", forms=", ".join(FORMS))
    for name in (glyph.join, glyph.leaves, glyph.ends):
        if name and name not in whole.joins and name not in (AUTO, LIFT):
            return _('there is no join "{name}"', name=name)
    if glyph.base and (glyph.base not in whole.glyphs or whole.glyphs[glyph.base].base):
        return _('its base "{name}" must be a glyph that has no base itself', name=glyph.base)
    if glyph.exit > 1 and glyph.exit > len(parse_path(glyph.path, _COARSE)):
        return _("it has no stroke {number} to join from", number=glyph.exit)
    return ""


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


def write_scheme(path: Path, scheme: Scheme) -> None:
    """With everything that it takes from its fallback, so that the file needs no other."""
    from trainer.authoring.schemes.offer import complete

    write_text(path, format_scheme(complete(scheme)))
