"""A scheme's character as a lesson for the editor, and the corrected lesson back into the scheme."""

import unicodedata

from msgspec.structs import replace

from trainer.authoring.schemes.alphabet import alphabet
from trainer.authoring.schemes.curves import Curve, path_of, read_curves
from trainer.authoring.schemes.offer import complete, shipped_ids
from trainer.authoring.schemes.scheme import BASE, Glyph, Scheme, split_key
from trainer.authoring.schemes.schemefile import check_scheme
from trainer.errors import UserError
from trainer.geometry import PAGE_MM, bounds, simplify
from trainer.geometry.pathdata import format_path
from trainer.language import _
from trainer.library import Kind, Lesson, Stroke

_MARGIN_MM = 10.0
_LARGEST_SCALE = 0.72  # millimetres to the scheme's unit
_MOST_STEPS = 60  # a stroke with more was drawn by hand, and is thinned out
_THINNED_WITHIN_MM = 0.1


def doubtful_keys(scheme: Scheme) -> dict[str, str]:
    """The glyphs that a teacher should check, each with the reason."""
    return {key: glyph.doubtful for key, glyph in complete(scheme).glyphs.items() if glyph.doubtful}


def own_copy(scheme: Scheme, title: str) -> Scheme:
    """A scheme to correct in the place of one that ships. `store.schemes.add` gives it a free id."""
    if scheme.id not in shipped_ids():
        return replace(scheme, title=title)
    return replace(complete(scheme), title=title, about="")


def glyph_lesson(scheme: Scheme, key: str) -> Lesson:
    """One glyph on its ruled lines, without the joins that lead into and out of it."""
    curves = _curves(scheme, key)
    origin, scale = _placing(scheme, curves)
    glyph = complete(scheme).glyphs.get(key)
    return Lesson(
        id="-".join(["glyph", *(f"{ord(sign):x}" for sign in key)]),
        title=key,
        kind=Kind.CHARACTER,
        text=split_key(key)[0],
        notes=(glyph.doubtful,) if glyph and glyph.doubtful else (),
        rulings=(scheme.lines.ruling.moved(origin.imag, scale),),
        strokes=tuple(Stroke(curve.moved(origin, scale, scheme.slant).path()) for curve in curves),
    )


def with_glyph(scheme: Scheme, key: str, lesson: Lesson) -> Scheme:
    """The scheme with the strokes of an edited `glyph_lesson`. The glyph is then no longer doubtful."""
    whole = complete(scheme).glyphs
    glyph = whole.get(key)
    if lesson.strokes != glyph_lesson(scheme, key).strokes:
        origin, scale = _placing(scheme, _curves(scheme, key))
        curves = [
            _thinned(stroke).moved(-origin / scale, 1 / scale).moved(0, slant=-scheme.slant)
            for stroke in lesson.strokes
        ]
        plain = glyph if glyph and not glyph.base else _letter_under(scheme, key)
        # The tip described the old strokes. The other ways of e are none of é.
        others = plain.others if plain is glyph else ()
        glyph = replace(plain, path=path_of(curves), exit=min(plain.exit, len(curves)), others=others, tip="")
    if glyph is None:
        return scheme
    # A letter of the scheme's own hides all of the fallback's forms of it, so they come along.
    forms = {other: one for other, one in whole.items() if split_key(other)[0] == split_key(key)[0]}
    corrected = replace(scheme, glyphs=scheme.glyphs | forms | {key: replace(glyph, doubtful="")})
    check_scheme(corrected)
    return corrected


def _letter_under(scheme: Scheme, key: str) -> Glyph:
    """The glyph that an accent or a bar was added to, whose joins the whole keeps."""
    whole = complete(scheme).glyphs
    text, form = split_key(key)
    base = whole[key].base if key in whole else f"{unicodedata.normalize('NFD', text)[0]} {form}".strip()
    return replace(whole.get(base, Glyph("")), base="")


def _curves(scheme: Scheme, key: str) -> tuple[Curve, ...]:
    letter = alphabet(scheme).letter(*split_key(key)) if key.strip() else None
    if letter is None:
        raise UserError(_('{scheme} has no "{letter}"; choose another.', scheme=scheme.title, letter=key))
    return letter.strokes + letter.later


def _placing(scheme: Scheme, curves: tuple[Curve, ...]) -> tuple[complex, float]:
    """Where the glyph's origin goes on the page, and its scale."""
    low, high = bounds(curve.moved(0, slant=scheme.slant).points for curve in curves)
    top, bottom = min(low[1], 0.0), max(high[1], scheme.lines.bottom)
    width, height = (side - 2 * _MARGIN_MM for side in PAGE_MM)
    scale = float(min(_LARGEST_SCALE, height / (bottom - top), width / max(high[0] - low[0], BASE)))
    return complex(*PAGE_MM) / 2 - complex(low[0] + high[0], top + bottom) / 2 * scale, scale


def _thinned(stroke: Stroke) -> Curve:
    curve = read_curves(stroke.path)[0]
    if len(curve.steps) <= _MOST_STEPS:
        return curve
    return read_curves(format_path(simplify(stroke.points, _THINNED_WITHIN_MM)))[0]
