"""Cuts a row into parts, none of which belongs to two letters, and puts them in reading order.

Lengths are in rough x-heights, and the row has been set upright.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from trainer.geometry import Array
from trainer.geometry.lines import Line, evenly
from trainer.scoring.writing.strokes import Stroke

_CENTRE_REACH = 2.2  # the centre line follows the ink over about this far to either side
_POINTS_PER_SAMPLE, _SAMPLES_PER_KNOT, _MOST_SAMPLES = 3, 4, 2000

_LARGEST_DOT, _LARGEST_ACCENT = 0.4, 1.0
_FLOATS_ABOVE = 0.35  # the centre line
_CLEAR = 0.13
_MARK_REACH = 0.9

_LEVEL = 0.55  # height against width
_STRAIGHT = 0.75
_LEAST_BAR, _LONGEST_BAR = 0.35, 12.0
_TOUCHING = 0.22
_STEMS_APART = 0.4
_CROSSED_BY = 2  # points of a bar on each side of a stem

_LEAST_PART = 4  # points
_AROUND_A_JOIN = 16  # points
_LEAST_RISING_JOIN, _LEAST_LEVEL_JOIN, _LEAST_LEAD_IN, _LONG_JOIN = 0.1, 0.35, 0.7, 1.5
_BACKWARD_RISE = -0.1  # the cosine of a heading
_CORE = 0.7  # ink this near the centre line says where a letter is; tails and flourishes wander
_OUT_OF_CORE_WEIGHT = 0.2
_OUT_OF_TURN = 0.2  # a part keeps its turn in time unless it is this far left of the one before

_SAME_BOX = 0.55  # the overlap of two boxes against their union
_BOX_MARGIN = 0.15
_CURVED = 0.62
_RETRACED, _POINTS_COMPARED = 0.1, 12
_LEAST_WRITTEN_OVER = 0.6


@dataclass(frozen=True, eq=False)
class Part:
    """The points `first` to `last` of a stroke."""

    stroke: Stroke
    first: int
    last: int
    is_bar: bool = False

    @classmethod
    def whole(cls, stroke: Stroke) -> "Part":
        return cls(stroke, 0, len(stroke.line) - 1)

    @property
    def line(self) -> Line:
        return self.stroke.line[self.first : self.last + 1]

    @property
    def joins_before(self) -> bool:
        return self.first > 0 and not self.is_bar

    @property
    def joins_after(self) -> bool:
        return self.last < len(self.stroke.line) - 1 and not self.is_bar


@dataclass(frozen=True)
class CutRow:
    parts: Sequence[Part]
    marks: Sequence[Stroke]  # dots and accents, which may be added at any time
    covered: Sequence[Stroke]  # strokes that a later one was written over
    centre: Line  # a line from left to right through the middle of the letters

    def centre_at(self, x: Array) -> Array:
        return np.asarray(np.interp(x, self.centre.real, self.centre.imag))


def cut_row(strokes: Sequence[Stroke], slant: float, latin: bool = True) -> CutRow:
    """In other scripts, small strokes and strokes that share a box are ordinary parts of a character."""
    level = float(np.concatenate([stroke.line for stroke in strokes]).imag.mean())
    strokes = [stroke.upright(slant, level) for stroke in strokes]
    centre = _centre_line(strokes)
    boxes = np.array([stroke.box for stroke in strokes])
    covered = _covered(strokes, boxes) if latin else []
    marks = [one for one in strokes if latin and one not in covered and _floats(one, strokes, boxes, centre)]
    body = [one for one in strokes if one not in marks and one not in covered]
    bars = [one for one in body if _is_bar(one)]
    placed: list[tuple[float, Part]] = []
    for stroke in body:
        if stroke not in bars:
            _put_in_order(placed, _cut(stroke), centre)
    for bar in bars:
        if not _hang_on_stems(placed, bar):
            _put_in_order(placed, [Part.whole(bar)], centre)
    return CutRow([part for _, part in placed], marks, covered, centre)


def _centre_line(strokes: Sequence[Stroke]) -> Line:
    points = np.concatenate([stroke.line[1:] for stroke in strokes])
    rises = np.concatenate([np.abs(np.diff(stroke.line.imag)) for stroke in strokes]) + 1e-3
    firsts = np.arange(0, len(points), max(_POINTS_PER_SAMPLE, len(points) // _MOST_SAMPLES))
    weights = np.add.reduceat(rises, firsts)
    points = points[firsts]
    x = np.sort(points.real)[::_SAMPLES_PER_KNOT]
    near = np.exp(-0.5 * ((x[:, None] - points.real) / _CENTRE_REACH) ** 2) * weights
    return np.asarray(x + 1j * (near @ points.imag / near.sum(axis=1)))


def _covered(strokes: Sequence[Stroke], boxes: Array) -> list[Stroke]:
    """Two curves in one box are two tries at a letter. Two straight lines are, if they lie on each other."""
    low, high = boxes[:, :2] - _BOX_MARGIN, boxes[:, 2:] + _BOX_MARGIN
    shared = (np.minimum(high[:, None], high) - np.maximum(low[:, None], low)).clip(0).prod(axis=2)
    areas = (high - low).prod(axis=1)
    covered = {}
    for early, late in np.argwhere(
        np.triu(shared > _SAME_BOX * (areas[:, None] + areas - shared), 1)
    ).tolist():
        under, over = strokes[early], strokes[late]
        if (
            early not in covered
            and under.size > _LEAST_WRITTEN_OVER
            and (
                max(under.straightness, over.straightness) < _CURVED
                or np.abs(evenly(under.line, _POINTS_COMPARED)[:, None] - over.line).min(axis=1).mean()
                < _RETRACED
            )
        ):
            covered[early] = under
    return list(covered.values())


def _floats(mark: Stroke, strokes: Sequence[Stroke], boxes: Array, centre: Line) -> bool:
    left, _, right, bottom = mark.box
    if mark.size > _LARGEST_ACCENT or bottom > np.interp(left, centre.real, centre.imag) - _FLOATS_ABOVE:
        return False
    near = (boxes[:, 0] < right + _MARK_REACH) & (boxes[:, 2] > left - _MARK_REACH)
    under = np.flatnonzero(near & (boxes[:, 3] > bottom + _LARGEST_DOT))
    if not len(under) or (mark.size <= _LARGEST_DOT and not _is_bar(mark)):
        return bool(len(under))
    ink = np.concatenate([strokes[number].line for number in under.tolist()])
    return bool(np.abs(mark.line[:, None] - ink).min() > _CLEAR)


def _is_bar(stroke: Stroke) -> bool:
    level = _LEAST_BAR <= stroke.width <= _LONGEST_BAR and stroke.height < _LEVEL * stroke.width
    return level and stroke.straightness > _STRAIGHT


def _cut(stroke: Stroke) -> list[Part]:
    """A join is a run to the right that does not fall steeply. Many such runs are inside a letter."""
    line = stroke.line
    steps = line[1:] - line[:-1]
    rising = steps.imag < 0
    onward = np.where(rising, steps.real > _BACKWARD_RISE * np.abs(steps), steps.real > steps.imag)
    changes = (onward[1:] != onward[:-1]) | (rising[:-1] & ~rising[1:])
    x, cuts = line.real, [0]
    for first, last in pairwise([0, *(np.flatnonzero(changes) + 1).tolist(), len(steps)]):
        gain = x[last] - x[first]
        least = _LEAST_RISING_JOIN if rising[last - 1] else _LEAST_LEVEL_JOIN
        if not onward[first] or last == len(steps) or gain < (least if first else _LEAST_LEAD_IN):
            continue
        # The cut is half way across the white between what came before and what comes next.
        before, after = x[max(first - _AROUND_A_JOIN, 0) : first + 1].max(), x[last:][:_AROUND_A_JOIN].min()
        for share in (0.25, 0.75) if after - before > _LONG_JOIN else (0.5,):
            cut = first + int(np.abs(x[first : last + 1] - (before + share * (after - before))).argmin())
            if cuts[-1] + _LEAST_PART <= cut <= len(steps) - _LEAST_PART:
                cuts.append(cut)
    return [Part(stroke, first, last) for first, last in pairwise([*cuts, len(steps)])]


def _put_in_order(placed: list[tuple[float, Part]], parts: Sequence[Part], centre: Line) -> None:
    """The parts of a stroke stay in their order, even where a letter leans back over the one before."""
    place = -np.inf
    for part in parts:
        line = part.line
        in_core = np.abs(line.imag - np.interp(line[0].real, centre.real, centre.imag)) < _CORE
        weights = in_core + _OUT_OF_CORE_WEIGHT
        place = max(place, float(weights @ line.real / weights.sum()))
        turn = len(placed)
        while turn and placed[turn - 1][0] > place + _OUT_OF_TURN:
            turn -= 1
        placed.insert(turn, (place, part))


def _hang_on_stems(placed: list[tuple[float, Part]], bar: Stroke) -> bool:
    """Puts a bar after the part that it touches, or shares it among those that it crosses, as in tt."""
    left, _, right, _ = bar.box
    touched = []
    for entry in placed:
        place, part = entry
        if not part.is_bar and left - _LONG_JOIN < place < right + _LONG_JOIN:
            gaps = np.abs(bar.line[:, None] - part.line).min(axis=1)
            if gaps.min() < _TOUCHING:
                touched.append((int(gaps.argmin()), entry))
    if not touched:
        return False
    last = len(bar.line) - 1
    stems: list[tuple[int, tuple[float, Part]]] = []
    for at, entry in sorted(touched, key=lambda touch: touch[0]):
        apart = not stems or abs(bar.line[at] - bar.line[stems[-1][0]]) > _STEMS_APART
        if _CROSSED_BY <= at <= last - _CROSSED_BY and apart:
            stems.append((at, entry))
    stems = stems or [min(touched, key=lambda touch: touch[1][0])]
    ends = [0, *((one + other) // 2 for (one, _), (other, _) in pairwise(stems)), last]
    for (_, entry), (first, end) in zip(stems, pairwise(ends), strict=True):
        placed.insert(placed.index(entry) + 1, (entry[0], Part(bar, first, end, is_bar=True)))
    return True
