"""Letters to words: cursive joins, and spacing by the white between neighbours."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from trainer.authoring.schemes.alphabet import Alphabet, Letter, Link
from trainer.authoring.schemes.curves import Curve
from trainer.authoring.schemes.scheme import BASE
from trainer.geometry import Array, bounds, resample

_STEM_GAP = 26.0  # between two upright stems; all lengths are in the scheme's units
_LEAST_GAP = 14.0
_TALL_GAP = 17.0  # between the boxes of two tall letters, which are never tucked into each other
_FLOATING_GAP = 8.0  # beside an apostrophe, which would read as an accent if a letter went under it
_DEEPEST_TUCK = 10.0  # of a small letter under a tall one, as in To
_DEEPEST_BAY = 15.0  # white further into a letter than this does not read as space between letters
_INK_STEP = 1.5  # between the points at which a letter is measured
_TALL_ABOVE = 1 / 3  # of the way down to the middle line: a letter with ink above it is tall
_DOT_ABOVE = 2 / 3  # of the same way: ink above it, such as the dot of i, is not tucked under a tall letter
_LEVEL_STEP = 2.0
_LEVELS = np.arange(-160.0, 311.0, _LEVEL_STEP)  # the heights at which the sides of a letter are measured
_JOIN_GAP = 0.3  # of the small letters' height, between letters that have a generated join and no advance
_TAIL_BELOW, _TAIL_GAP = 0.3, 0.18  # of the same height: where a tail begins, and the least between two
_MET = 1.0  # two ends as near as this need no join
_HANDLE = 0.4  # of a generated join's length
_CUTS = tuple(step / 32 for step in range(1, 32))  # where a join's first curve may be cut


@dataclass(frozen=True)
class Word:
    """Strokes in writing order, from x = 0 to `width`, and from y = `top` to `bottom`."""

    curves: tuple[Curve, ...]
    width: float
    top: float
    bottom: float


@dataclass(frozen=True)
class _Piece:
    """A print letter or a run of joined ones, with its furthest ink to each side at every level."""

    curves: tuple[Curve, ...]
    left: Array
    right: Array
    box: tuple[float, float]  # left and right, without the tail of a j
    tall: bool
    starts_tall: bool  # unlike d, whose bowl may tuck under the letter before
    floats: bool  # above the small letters, as an apostrophe does
    advance: float | None = None  # where the next piece's origin goes, if the scheme says


def write_word(letters: Sequence[Letter], alphabet: Alphabet, leftward: bool = False) -> Word:
    """A `leftward` word is written as its mirror image, and turned back."""
    placed: list[tuple[_Piece, float]] = []
    edge = np.full(len(_LEVELS), -np.inf)
    for piece in _pieces([*map(_mirrored, letters)] if leftward else letters, alphabet.middle):
        x = 0.0
        if placed:
            before, before_x = placed[-1]
            if before.advance is not None and piece.advance is not None:
                x = before_x + before.advance
            else:
                spaced = _spaced(edge, piece.left, alphabet.middle)
                x = max(spaced, before_x + before.box[1] + _box_gap(before, piece) - piece.box[0])
        edge = np.maximum(edge, piece.right + x)
        placed.append((piece, x))
    upright = [(curve, x) for piece, x in placed for curve in piece.curves]
    if leftward:
        upright = [(_flipped(curve), -x) for curve, x in upright]
    low, high = bounds(curve.points @ [[1, 0], [-alphabet.slant, 1]] + (x, 0) for curve, x in upright)
    curves = tuple(curve.moved(x - float(low[0]), slant=alphabet.slant) for curve, x in upright)
    return Word(curves, float(high[0] - low[0]), float(low[1]), float(high[1]))


def _box_gap(before: _Piece, after: _Piece) -> float:
    if before.tall and after.starts_tall:
        return _TALL_GAP
    return _FLOATING_GAP if before.floats or after.floats else -_DEEPEST_TUCK


def _flipped(curve: Curve, width: float = 0.0) -> Curve:
    return curve.mapped(lambda point: width - point.conjugate())


def _mirrored(letter: Letter) -> Letter:
    width = letter.advance or 0.0

    def turned(link: Link | None) -> Link | None:
        if link is None or link.low is None or link.high is None:
            return link
        start = link.start and _flipped(link.start, width)
        return replace(link, low=_flipped(link.low, width), high=_flipped(link.high, width), start=start)

    return replace(
        letter,
        strokes=tuple(_flipped(curve, width) for curve in letter.strokes),
        later=tuple(_flipped(curve, width) for curve in letter.later),
        link=turned(letter.link),
        ending=turned(letter.ending),
        leaving=turned(letter.leaving),
    )


def _pieces(letters: Sequence[Letter], middle: float) -> Iterator[_Piece]:
    runs: list[list[Letter]] = []
    for letter in letters:
        if runs and runs[-1][-1].onward and letter.link:
            runs[-1].append(letter)
        else:
            runs.append([letter])
    for run in runs:
        first, last = run[0], run[-1]
        if first.link or first.onward:
            curves, shift = _join(run, middle)
            piece = replace(_measure(curves, middle), tall=False, starts_tall=False)
        else:
            piece, shift = _measure((*first.strokes, *first.later), middle), 0.0
        yield replace(piece, advance=None if last.advance is None else shift + last.advance)


def _join(letters: list[Letter], middle: float) -> tuple[tuple[Curve, ...], float]:
    """The line through all the letters, their crosses and accents, and their dots; and the last one's x."""
    lines = list(letters[0].strokes)
    later = list(letters[0].later)
    if (link := letters[0].link) and link.leads_in and link.low:
        if link.lifts:
            lines.insert(0, link.low)
        else:
            lead_in = link.start or link.low
            lead_in = lead_in.moved(lines[0].start.real - lead_in.end.real)
            lines[0] = _ending_at(lead_in, lines[0].start).then(lines[0])
    shift = 0.0
    for before, letter in pairwise(letters):
        assert letter.link
        first = letter.strokes[0]
        if before.leaving and (model := _model(lines[-1], before.leaving, middle)):
            lines[-1] = lines[-1].then(_bent(lines[-1], model))
        if model := _model(lines[-1], letter.link, middle):
            entry = (model.end if letter.link.lifts else first.start).real
            way_in = _bent(lines[-1], model, reaching=shift + _tail_room(before, letter, middle) + entry)
            shift = way_in.end.real - entry
            if not letter.link.lifts:
                way_in = _ending_at(way_in, first.start + shift)
            lines[-1] = lines[-1].then(way_in)
        else:
            if before.advance is not None and letter.advance is not None:
                shift += before.advance
            else:
                left = min(curve.points[:, 0].min() for curve in letter.strokes)
                shift = lines[-1].end.real + _JOIN_GAP * (BASE - middle) - float(left)
            if not letter.link.lifts:
                lines[-1] = lines[-1].then(_generated(lines[-1], first.moved(shift)))
        strokes = [curve.moved(shift) for curve in letter.strokes]
        if not letter.link.lifts:
            lines[-1] = lines[-1].then(strokes.pop(0))
        lines += strokes
        later += (curve.moved(shift) for curve in letter.later)
    if (ending := letters[-1].ending) and (model := _model(lines[-1], ending, middle)):
        lines[-1] = lines[-1].then(_bent(lines[-1], model))
    return (*lines, *sorted(later, key=lambda curve: curve.is_dot)), shift


def _model(line: Curve, link: Link, middle: float) -> Curve | None:
    return link.high if line.end.imag < (middle + BASE) / 2 else link.low


def _tail_room(before: Letter, after: Letter, middle: float) -> float:
    """How far apart their origins must be for two tails not to touch, as they would in fj."""
    height = BASE - middle
    first, second = (
        np.concatenate(
            [curve.points[curve.points[:, 1] > BASE + _TAIL_BELOW * height, 0] for curve in curves]
        )
        for curves in (before.strokes, after.strokes)
    )
    return float(first.max(initial=-np.inf) - second.min(initial=np.inf)) + _TAIL_GAP * height


def _bent(line: Curve, model: Curve, reaching: float = -np.inf) -> Curve:
    """The join, bent to leave the end of `line` in the direction that the pen is already going.

    It is widened if it would end to the left of `reaching`.
    """
    if line.final_heading.imag < 0:
        model = _from_height(model, line.end.imag)
    if _MET < (width := (model.end - model.start).real) < reaching - line.end.real:
        widening = (reaching - line.end.real) / width
        model = model.mapped(lambda point: complex(point.real * widening, point.imag))
    (start,), (handle, *first), *rest = model.moved(line.end.real - model.start.real).steps
    step = (line.end + line.final_heading * abs(handle - start), *first) if first else (handle,)
    return Curve(((line.end,), step, *rest))


def _from_height(model: Curve, y: float) -> Curve:
    """What is left of a rising join for a letter, such as c, that has already climbed to `y`."""
    (start,), first, *rest = model.steps
    if len(first) == 1 or not first[-1].imag + _MET < y < start.imag:
        return model
    for share in _CUTS:
        # De Casteljau's construction: the last point of each row belongs to the curve's second part.
        rows = [(start, *first)]
        while len(rows[-1]) > 1:
            rows.append(tuple(one + share * (other - one) for one, other in pairwise(rows[-1])))
        if rows[-1][0].imag <= y:
            return Curve((rows[-1], tuple(row[-1] for row in rows[-2::-1]), *rest))
    return model


def _generated(line: Curve, letter: Curve) -> Curve:
    """A curve from one to the other. Where either runs against the way across, it makes a corner there."""
    across = letter.start - line.end
    if abs(across) <= _MET:
        return Curve(((line.end,), (letter.start,)))
    leaving, arriving = (
        heading * abs(across) if (heading * across.conjugate()).real > 0 else across
        for heading in (line.final_heading, letter.first_heading)
    )
    return Curve(
        ((line.end,), (line.end + _HANDLE * leaving, letter.start - _HANDLE * arriving, letter.start))
    )


def _ending_at(curve: Curve, end: complex) -> Curve:
    return Curve((*curve.steps[:-1], (*curve.steps[-1][:-1], end)))


@lru_cache(maxsize=512)
def _measure(curves: tuple[Curve, ...], middle: float) -> _Piece:
    ink = np.vstack([resample(curve.points, _INK_STEP) for curve in curves])
    x, y = ink.T
    standing = x[y <= max(BASE, y.min()) + 1]
    box = float(standing.min()), float(standing.max())
    return _Piece(
        curves,
        left=-_right_side(-x, y),
        right=_right_side(x, y),
        box=box,
        tall=bool((y < _TALL_ABOVE * middle).any()),
        starts_tall=bool((x[y < _DOT_ABOVE * middle] <= sum(box) / 2 + 1).any()),
        floats=bool(y.max() < middle),
    )


def _right_side(x: Array, y: Array) -> Array:
    """How far right the ink reaches at each level. Each point claims a disc, for diagonal gaps."""
    radius = _LEAST_GAP / 2
    nearby = np.searchsorted(_LEVELS, y - radius) + np.arange(int(_LEAST_GAP / _LEVEL_STEP) + 1)[:, None]
    nearby = nearby.clip(max=len(_LEVELS) - 1)
    spare = radius**2 - (y - _LEVELS[nearby]) ** 2
    side = np.full(len(_LEVELS), -np.inf)
    np.maximum.at(side, nearby.ravel(), np.where(spare >= 0, x + np.sqrt(abs(spare)), -np.inf).ravel())
    return side


def _spaced(edge: Array, left: Array, middle: float) -> float:
    """Where a piece goes so that about as much white precedes it as lies between two stems."""
    overlap = edge - left
    touching = float(overlap.max())
    if not np.isfinite(touching):
        return float(edge.max() - left.min())  # no ink at the same height, as after an apostrophe
    bays = np.minimum(touching - overlap[(middle <= _LEVELS) & (_LEVELS <= BASE)], _DEEPEST_BAY)
    return touching + max(0.0, _STEM_GAP - _LEAST_GAP - float(bays.mean()))
