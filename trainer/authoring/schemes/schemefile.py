"""Reads, checks and writes the file that holds one scheme."""

from collections.abc import Iterator
from pathlib import Path

import msgspec
import numpy as np

from trainer.authoring.schemes.alphabet import Alphabet
from trainer.authoring.schemes.offer import complete, shipped_ids
from trainer.authoring.schemes.scheme import AUTO, FORMS, LIFT, Glyph, Scheme, split_key
from trainer.authoring.schemes.schemetext import converted, format_scheme, mistake_in, parse_text
from trainer.errors import BadValueError, UserError
from trainer.files import read_text, write_text
from trainer.geometry.pathdata import parse_path
from trainer.language import _
from trainer.library.mistakes import in_plain_words

LIMIT_MB = 5
_MOST_STROKES = 40  # in a glyph
_LONGEST_KEY = 8  # characters in a ligature
_MOST_TAUGHT = 300  # in each list of the order
# How far ink may lie from a glyph's origin, in the scheme's units.
_REACH_ACROSS, _REACH_UP, _REACH_DOWN = 600, 150, 300
_COARSE = 5.0  # a tolerance that is enough to see where a path goes


def read_scheme(path: Path) -> Scheme:
    """The scheme in a file, checked."""
    return parse_scheme(read_text(path, LIMIT_MB), path.name)


def parse_scheme(text: str, name: str) -> Scheme:
    return parse_text(text, name, _check)


def check_scheme(scheme: Scheme) -> None:
    """Raises a `UserError` unless a scheme made in code could be saved and read back."""
    try:
        if len(format_scheme(scheme).encode(errors="replace")) > LIMIT_MB * 1_000_000:
            raise BadValueError(_("it is larger than the limit of {limit:g} MB", limit=LIMIT_MB))
        _check(converted(msgspec.to_builtins(scheme)))
    except (msgspec.ValidationError, BadValueError) as error:
        raise UserError(_("The scheme cannot be saved: {mistake}.", mistake=in_plain_words(error))) from None


def _check(scheme: Scheme) -> None:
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
            raise mistake_in(table, key, error) from None
    whole = complete(scheme)
    for key, glyph in scheme.glyphs.items():
        if cause := _wrong_with(key, glyph, whole):
            raise mistake_in("glyphs", key, cause)
    alphabet = Alphabet(whole)
    for field, listed in msgspec.structs.asdict(whole.order).items():
        taught = listed.split()
        if len(taught) > _MOST_TAUGHT:
            raise mistake_in("order", field, _("it lists more than {most}", most=_MOST_TAUGHT))
        for text in taught:
            if taught.count(text) > 1:
                raise mistake_in("order", field, _('it lists "{text}" twice', text=text))
            if not alphabet.can_write(text):
                raise mistake_in("order", field, _('there is no glyph for "{text}"', text=text))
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


def write_scheme(path: Path, scheme: Scheme) -> None:
    """With everything that it takes from its fallback, so that the file needs no other."""
    write_text(path, format_scheme(complete(scheme)))
