"""Fills a scheme's gaps from the one that it falls back on."""

import unicodedata

import numpy as np
from msgspec.structs import replace

from trainer.authoring.schemes.curves import path_of, read_curves
from trainer.authoring.schemes.scheme import BASE, TOP, Glyph, Join, Order, RuledLines, Scheme, split_key

_FAR = 1000.0  # beyond any ink


def inherited(scheme: Scheme, fallback: Scheme) -> Scheme:
    """`fallback` is complete itself, and so is the result."""
    own = {split_key(key)[0] for key in scheme.glyphs}
    glyphs = dict(scheme.glyphs)
    for key, glyph in fallback.glyphs.items():
        text = split_key(key)[0]
        # A letter of our own brings its accented forms with it, so that é matches e.
        if text not in own and unicodedata.normalize("NFD", text)[0] not in own:
            glyphs[key] = _refitted(glyph, fallback.lines, scheme.lines) if _is_low(text) else glyph
            if not scheme.joined and fallback.joined:
                glyphs[key] = replace(glyphs[key], join="", onward=None)
    joins = {
        name: _refitted_join(join, fallback.lines, scheme.lines) for name, join in fallback.joins.items()
    }
    own_accents = {name for table in scheme.accents.values() for name in table}
    accents = {
        place: {name: path for name, path in table.items() if name not in own_accents}
        for place, table in fallback.accents.items()
    }
    for place, table in scheme.accents.items():
        accents[place] = accents.get(place, {}) | table
    return replace(
        scheme,
        fallback="",
        order=fallback.order if scheme.order == Order() else scheme.order,
        glyphs=glyphs,
        joins=joins | scheme.joins if scheme.joined else scheme.joins,
        accents=accents,
        spelled={old: new for old, new in fallback.spelled.items() if old not in own} | scheme.spelled,
    )


def _is_low(text: str) -> bool:
    """Whether its shape depends on the middle line, as a capital's or a digit's does not."""
    return text.islower() or text in ":;-–—·«»"


def _refitted(glyph: Glyph, old: RuledLines, new: RuledLines) -> Glyph:
    return replace(
        glyph, path=_moved(glyph.path, old, new), others=tuple(_moved(one, old, new) for one in glyph.others)
    )


def _refitted_join(join: Join, old: RuledLines, new: RuledLines) -> Join:
    return replace(join, low=_moved(join.low, old, new), high=_moved(join.high, old, new))


def _moved(path: str, old: RuledLines, new: RuledLines) -> str:
    """From one scheme's lines to another's. Widths keep their proportion to the small letters' height."""
    if (old.middle, old.bottom) == (new.middle, new.bottom):
        return path
    before, after = ((-_FAR, TOP, one.middle, BASE, one.bottom, one.bottom + _FAR) for one in (old, new))
    narrowing = (BASE - new.middle) / (BASE - old.middle)
    return path_of(
        curve.mapped(lambda point: complex(point.real * narrowing, np.interp(point.imag, before, after)))
        for curve in read_curves(path)
    )
