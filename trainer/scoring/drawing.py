"""Ink and models made ready for grading, and the tolerances that suit a drawing's size.

Inside this package a point is the complex number x + iy, in millimetres, so that a shift is a sum and a
turn with a change of size is a product. Every constant in the package is chosen, not taken from a paper.
"""

import math
from collections.abc import Iterable, Sequence
from enum import StrEnum
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from trainer.errors import BadValueError
from trainer.geometry import Array, Points, as_points

Line: TypeAlias = NDArray[np.complex128]

_FARTHEST_MM = 1e5  # a wild sample stays wild, and its square stays finite
_TOLERANCE_RANGE_MM = (3.0, 7.5)
_LOOSE_FACTOR = 1.8
_STROKES_MEASURED = 9
_LOOP_GAP = 0.03  # of the length: a stroke whose ends are closer is a loop
_STRAIGHT = 0.97  # of the length: the least distance between the ends
_LEVEL = math.radians(20)
_DOT_MM = 1.5  # a model stroke no larger than this is answered by a tap


class Mode(StrEnum):
    """How much of the model the learner could see."""

    TRACE = "trace"  # all of it
    CUES = "cues"  # a few points, which fix its place and size
    RECALL = "recall"  # none


# Without the line, error grows in proportion to size: a share of the size, up to a limit in mm.
_UNSEEN_TOLERANCES = {Mode.CUES: (0.13, 12.0), Mode.RECALL: (0.17, 15.0)}


def read_mode(mode: str) -> Mode:
    try:
        return Mode(mode)
    except ValueError:
        raise BadValueError(f'There is no mode "{mode}"; use trace, cues or recall.') from None


def ink_table(ink: ArrayLike) -> Array:
    """Ink as a table of x, y and any further columns. It may be empty, and may hold NaN."""
    try:
        table = np.asarray(ink, dtype=np.float64)
    except (TypeError, ValueError):
        raise BadValueError("Ink must be a table of numbers, one x and y to a row.") from None
    if not table.size:
        return np.empty((0, 2))
    if table.ndim != 2 or table.shape[1] < 2:
        raise BadValueError(f"Ink needs rows of x and y, but has the shape {table.shape}.")
    return table


def has_position(table: Array) -> NDArray[np.bool_]:
    return np.asarray(np.isfinite(table[:, 0]) & np.isfinite(table[:, 1]))


def ink_line(ink: ArrayLike) -> Line:
    """The samples that have a position."""
    table = ink_table(ink)
    return to_line(table[has_position(table)])


def to_line(points: Points) -> Line:
    bounded = np.ascontiguousarray(np.minimum(np.maximum(points[:, :2], -_FARTHEST_MM), _FARTHEST_MM))
    return bounded.view(np.complex128)[:, 0]


def to_points(line: Line) -> Points:
    return np.column_stack((line.real, line.imag))


def along(line: Line) -> Array:
    """Distance along the line to each of its points."""
    distances = np.zeros(len(line))
    np.cumsum(np.abs(line[1:] - line[:-1]), out=distances[1:])
    return distances


def evenly(line: Line, count: int) -> Line:
    """`count` points equally spaced from end to end."""
    distances = along(line)
    return between(line, distances, np.arange(count) * (distances[-1] / (count - 1)))


def between(line: Line, marks: Array, wanted: Array) -> Line:
    """The places at `wanted` on a line whose points stand at the rising `marks`."""
    return np.asarray(np.interp(wanted, marks, line), dtype=np.complex128)


def spread_over(lines: Sequence[Line], count: int) -> Line:
    """Points at equal steps along all the lines together. A dot counts as a line 1 mm long."""
    points, distances, total = [], [], 0.0
    for line in lines:
        progress = along(line)
        if progress[-1] == 0:
            line, progress = line[[0, 0]], np.array([0.0, 1.0])
        points.append(line)
        distances.append(progress + total)
        total += progress[-1]
    wanted = (np.arange(count) + 0.5) * (total / count)
    return between(np.concatenate(points), np.concatenate(distances), wanted)


def extent(line: Line) -> float:
    """The greatest distance across the line, exact for a straight one and close for any other."""
    far = line[np.abs(line - line[0]).argmax()]
    return float(np.abs(line - far).max())


def sides_of(line: Line) -> tuple[float, float]:
    """The width and height of the box around the line."""
    return float(line.real.max() - line.real.min()), float(line.imag.max() - line.imag.min())


def middle_of(line: Line) -> complex:
    """The middle of the box around the line."""
    return complex(line.real.min() + line.real.max(), line.imag.min() + line.imag.max()) / 2


def is_dot(line: Line) -> bool:
    return extent(line) <= _DOT_MM


def is_loop(line: Line) -> bool:
    return bool(abs(line[-1] - line[0]) < _LOOP_GAP * along(line)[-1])


def is_straight(line: Line) -> bool:
    return not is_dot(line) and bool(abs(line[-1] - line[0]) >= _STRAIGHT * along(line)[-1])


def is_crossbar(stroke: ArrayLike) -> bool:
    """Whether a model stroke is straight and nearly level, so that a left-hander may pull it either way."""
    line = to_line(as_points(stroke))
    chord = line[-1] - line[0]
    return is_straight(line) and bool(abs(chord.imag) <= math.tan(_LEVEL) * abs(chord.real))


def _feature_size(line: Line) -> float:
    """How far the line runs before it has bent well away: a circle's diameter, a cursive word's x-height."""
    count = int(np.clip(along(line)[-1], 16, 600))
    even = evenly(line, count)
    step = along(line)[-1] / (count - 1)
    size, lag = 0.0, 1
    while lag < count:
        chord = float(np.abs(even[lag:] - even[:-lag]).mean())
        size = max(size, chord)
        if chord < 0.7 * lag * step:
            return size
        lag = max(lag + 1, round(lag * 1.3))
    return extent(line)


def _lane_width(line: Line) -> float:
    """How far apart the turns of a coiled line are; infinite for a line that does not run beside itself."""
    length_mm = along(line)[-1]
    if length_mm <= 4 * extent(line):
        return math.inf
    even = evenly(line, 401)
    points, steps = even[:-1], np.diff(even)
    distances = np.abs(points[::10, None] - points)
    apart_mm = np.abs(np.arange(400)[::10, None] - np.arange(400)) * length_mm / 400
    beside = (
        ((steps[::10, None] * steps.conj()).real > 0) & (apart_mm > 3 * distances) & (distances > _DOT_MM)
    )
    return float(np.median(np.where(beside, distances, np.inf).min(axis=1)))


class Drawing:
    """The strokes of a model, with what grading needs to know about the whole."""

    def __init__(
        self,
        lines: Sequence[Line],
        leniency: float = 1.0,
        loose: Iterable[int] = (),
        *,
        asked: "Drawing | None" = None,
        drill: bool = False,
    ) -> None:
        """`asked` is the lesson's own model, if this is a copy moved to where the learner is drawing.

        The strokes of a `drill` may go either way, and its loops may start anywhere and go twice round.
        """
        if not len(lines):
            raise BadValueError("Grading needs a model with at least one stroke.")
        if not 0 < leniency < math.inf:
            raise BadValueError(f"Leniency must be a positive number, not {leniency}.")
        self.lines, self.leniency, self.loose = lines, leniency, frozenset(loose)
        self.asked, self.drill = asked, drill
        self.points = np.concatenate(lines)
        counts = np.array([len(line) for line in lines])
        firsts = np.cumsum(counts) - counts
        distances = along(self.points)
        self.lengths: Array = distances[firsts + counts - 1] - distances[firsts]
        self.starts: Line = self.points[firsts]
        self.ends: Line = self.points[firsts + counts - 1]
        table = to_points(self.points)
        self._low, self._high = np.minimum.reduceat(table, firsts), np.maximum.reduceat(table, firsts)

    @classmethod
    def read(
        cls,
        strokes: Iterable[ArrayLike],
        leniency: float = 1.0,
        loose: Iterable[int] = (),
        drill: bool = False,
    ) -> "Drawing":
        return cls([to_line(as_points(stroke)) for stroke in strokes], leniency, loose, drill=drill)

    @cached_property
    def feature_mm(self) -> float:
        """The size of the typical bend or straight run. Long strokes have the most say."""
        ends = np.cumsum(self.lengths)
        picks = np.searchsorted(ends, (np.arange(_STROKES_MEASURED) + 0.5) / _STROKES_MEASURED * ends[-1])
        sizes = {index: _feature_size(self.lines[index]) for index in set(picks.tolist())}
        return float(np.mean([sizes[index] for index in picks.tolist()]))

    @cached_property
    def size_mm(self) -> float:
        """The size of one character or figure: in a line of writing, that is not the length of the line."""
        longer_side = float((self._high.max(axis=0) - self._low.min(axis=0)).max())
        return max(min(longer_side, 3 * self.feature_mm), 10.0)

    @cached_property
    def centre(self) -> complex:
        return complex(*(self._high.max(axis=0) + self._low.min(axis=0)) / 2)

    @cached_property
    def radius_mm(self) -> float:
        """The root mean square distance of the line from its own centre."""
        return float(spread_over(self.lines[:: 1 + len(self.lines) // 50], 100).std())

    @cached_property
    def _tracing_mm(self) -> float:
        # A hand's error grows with the size of the movement, but more slowly than in proportion.
        tolerance, (least, most) = 1.1 * math.sqrt(self.feature_mm), _TOLERANCE_RANGE_MM
        if 2 * self.lengths.max() > self.lengths.sum():  # the next turn of a spiral is never close enough
            tolerance = min(tolerance, 0.65 * _lane_width(self.lines[int(self.lengths.argmax())]))
        return min(max(tolerance, least), most)

    def tolerance_mm(self, mode: Mode, index: int | None = None) -> float:
        """The error at which ink is clearly off, for the whole drawing or for one stroke."""
        tolerance = self._tracing_mm
        if mode is not Mode.TRACE:
            share, most = _UNSEEN_TOLERANCES[mode]
            tolerance = max(1.25 * tolerance, min(share * self.size_mm, most))
        return tolerance * self.leniency_for(index)

    def leniency_for(self, index: int | None) -> float:
        return self.leniency * (_LOOSE_FACTOR if index in self.loose else 1.0)

    def either_way(self, index: int) -> bool:
        return self.drill or index in self.loose

    def around(self, ink: Line, reach_mm: float) -> NDArray[np.intp]:
        """The strokes whose box, widened by `reach_mm`, holds all of the ink."""
        low, high = self._low, self._high
        holds = (low[:, 0] <= ink.real.min() + reach_mm) & (high[:, 0] >= ink.real.max() - reach_mm)
        holds &= (low[:, 1] <= ink.imag.min() + reach_mm) & (high[:, 1] >= ink.imag.max() - reach_mm)
        return np.flatnonzero(holds)

    def alike(self, ink: Line, count: int) -> list[int]:
        """The strokes most like the ink in their ends, either way round, and their box. The best is first."""
        forward = np.abs(self.starts - ink[0]) + np.abs(self.ends - ink[-1])
        backward = np.abs(self.starts - ink[-1]) + np.abs(self.ends - ink[0])
        low, high = self._low.view(np.complex128)[:, 0], self._high.view(np.complex128)[:, 0]
        box = np.abs(low - complex(ink.real.min(), ink.imag.min()))
        box += np.abs(high - complex(ink.real.max(), ink.imag.max()))
        unlike = np.minimum(forward, backward) + box
        best = np.argpartition(unlike, count)[:count] if len(unlike) > count else np.arange(len(unlike))
        return [int(index) for index in best[np.argsort(unlike[best], kind="stable")]]
