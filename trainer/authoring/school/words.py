"""Letters to words: cursive joins, and spacing by the white between neighbours."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby

import numpy as np

from trainer.authoring.school.alphabet import BASE, MIDDLE, Alphabet, Glyph, Join
from trainer.authoring.school.curves import Curve
from trainer.geometry import Array, bounds, resample

_STEM_GAP = 26.0  # between two upright stems; all lengths are in the alphabet's units
_LEAST_GAP = 14.0
_TALL_GAP = 17.0  # between the boxes of two tall letters, which are never tucked into each other
_DEEPEST_TUCK = 10.0  # of a small letter under a tall one, as in To
_DEEPEST_BAY = 15.0  # white further into a letter than this does not read as space between letters
_INK_STEP = 1.5  # between the points at which a letter is measured
_TALL_ABOVE = MIDDLE / 3  # a letter with ink above this level is tall
_LEVELS = np.arange(-100.0, 161.0, 2.0)  # the heights at which the sides of a letter are measured
_SMALL_LETTER_LEVELS = (_LEVELS >= MIDDLE) & (_LEVELS <= BASE)


@dataclass(frozen=True)
class Word:
    """Strokes in writing order, from x = 0 to `width`, and from y = `top` down."""

    curves: tuple[Curve, ...]
    width: float
    top: float


@dataclass(frozen=True)
class _Piece:
    """A print letter or a run of joined ones, with its furthest ink to each side at every level."""

    curves: tuple[Curve, ...]
    left: Array
    right: Array
    box: tuple[float, float]  # left and right, without the tail of a j
    tall: bool
    starts_tall: bool  # unlike d, whose bowl may tuck under the letter before


def write_word(glyphs: Sequence[Glyph], alphabet: Alphabet) -> Word:
    placed: list[tuple[_Piece, float]] = []
    edge = np.full(len(_LEVELS), -np.inf)
    for piece in _pieces(glyphs, alphabet):
        x = 0.0
        if placed:
            before, before_x = placed[-1]
            box_gap = _TALL_GAP if before.tall and piece.starts_tall else -_DEEPEST_TUCK
            x = max(_spaced(edge, piece.left), before_x + before.box[1] + box_gap - piece.box[0])
        edge = np.maximum(edge, piece.right + x)
        placed.append((piece, x))
    upright = [(curve, x) for piece, x in placed for curve in piece.curves]
    low, high = bounds(curve.points @ [[1, 0], [-alphabet.slant, 1]] + (x, 0) for curve, x in upright)
    curves = tuple(curve.moved(x - float(low[0]), slant=alphabet.slant) for curve, x in upright)
    return Word(curves, float(high[0] - low[0]), float(low[1]))


def _pieces(glyphs: Sequence[Glyph], alphabet: Alphabet) -> Iterator[_Piece]:
    for joined, run in groupby(glyphs, key=lambda glyph: glyph.join is not None):
        if joined:
            yield replace(_measure(_join(list(run), alphabet.joins["end"])), tall=False, starts_tall=False)
        else:
            yield from (_measure((glyph.body, *glyph.later)) for glyph in run)


def _join(glyphs: list[Glyph], ending: Join) -> tuple[Curve, ...]:
    """One unbroken line through all the letters; then their crosses and accents, and the dots last."""
    line = glyphs[0].body
    later = list(glyphs[0].later)
    if (join := glyphs[0].join) and join.leads_in:
        line = _ending_at(join.low.moved(line.start.real - join.low.end.real), line.start).then(line)
    for glyph in glyphs[1:]:
        assert glyph.join
        link = _link(line, glyph.join)
        shift = link.end.real - glyph.body.start.real
        line = line.then(_ending_at(link, glyph.body.start + shift)).then(glyph.body.moved(shift))
        later += (curve.moved(shift) for curve in glyph.later)
    return line.then(_link(line, ending)), *sorted(later, key=lambda curve: curve.is_dot)


def _link(line: Curve, join: Join) -> Curve:
    """The join, bent to leave the end of `line` in the direction that the pen is already going."""
    model = join.high if line.end.imag < (MIDDLE + BASE) / 2 else join.low
    (start,), (handle, *first), *rest = model.moved(line.end.real - model.start.real).steps
    return Curve(((line.end,), (line.end + line.final_heading * abs(handle - start), *first), *rest))


def _ending_at(curve: Curve, end: complex) -> Curve:
    return Curve((*curve.steps[:-1], (*curve.steps[-1][:-1], end)))


@lru_cache(maxsize=512)
def _measure(curves: tuple[Curve, ...]) -> _Piece:
    ink = np.vstack([resample(curve.points, _INK_STEP) for curve in curves])
    x, y = ink.T
    standing = x[y <= max(BASE, y.min()) + 1]
    box = float(standing.min()), float(standing.max())
    high = x[y < _TALL_ABOVE]
    return _Piece(
        curves,
        left=-_right_side(-x, y),
        right=_right_side(x, y),
        box=box,
        tall=len(high) > 0,
        starts_tall=bool((high <= sum(box) / 2 + 1).any()),
    )


def _right_side(x: Array, y: Array) -> Array:
    """How far right the ink reaches at each level. Each point claims a disc, for diagonal gaps."""
    radius = _LEAST_GAP / 2
    side = np.full(len(_LEVELS), -np.inf)
    for level, height in enumerate(_LEVELS):
        near = abs(y - height) <= radius
        if near.any():
            side[level] = (x[near] + np.sqrt(radius**2 - (y[near] - height) ** 2)).max()
    return side


def _spaced(edge: Array, left: Array) -> float:
    """Where a piece goes so that about as much white precedes it as lies between two stems."""
    overlap = edge - left
    touching = float(overlap.max())
    if not np.isfinite(touching):
        return float(edge.max() - left.min())  # no ink at the same height, as after an apostrophe
    bays = np.minimum(touching - overlap[_SMALL_LETTER_LEVELS], _DEEPEST_BAY)
    return touching + max(0.0, _STEM_GAP - _LEAST_GAP - float(bays.mean()))
