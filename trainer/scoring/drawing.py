"""Ink and models made ready for grading, and the tolerances that suit a drawing's size.

This package works on `geometry.lines`. Every constant in it is chosen, not taken from a paper.
"""

import math
from collections.abc import Iterable, Sequence
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from trainer.errors import BadValueError
from trainer.geometry import Array, as_points
from trainer.geometry.lines import Line, along, evenly, extent, spread_over, to_line, to_points
from trainer.language import _

_FARTHEST_MM = 1e5  # a wild sample stays wild, but is not followed in millions of steps
_TOLERANCE_RANGE_MM = (3.0, 7.5)
_LOOSE_FACTOR = 1.8
_STROKES_MEASURED = 9
_LOOP_GAP = 0.03  # of the length: a stroke whose ends are closer is a loop
_STRAIGHT = 0.97  # of the length: the least distance between the ends
_LEVEL = math.radians(20)
_DOT_MM = 1.5  # a model stroke no larger than this is answered by a tap
_BENT_AWAY = 0.7  # a chord shorter than this share of its arc has bent well away
_LAG_GROWTH = 1.3
_FEATURE_POINTS = (16, 600)  # one a millimetre, within these
_LANE_STEPS, _LANE_STRIDE = 400, 10  # a coil is cut into steps, and every tenth is looked at
_FEATURES_A_CHARACTER = 3
_LEAST_SIZE_MM = 10.0
_STROKES_FOR_RADIUS, _POINTS_FOR_RADIUS = 50, 100
_TOLERANCE_PER_ROOT_MM = 1.1
_MOST_OF_A_LANE = 0.65
_LEAST_WHEN_UNSEEN = 1.25  # times the tolerance for tracing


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
        raise BadValueError(_('There is no mode "{mode}"; use trace, cues or recall.', mode=mode)) from None


def ink_table(ink: ArrayLike) -> Array:
    """Ink as a table of x, y and any further columns. It may be empty, and may hold NaN."""
    try:
        table = np.asarray(ink, dtype=np.float64)
    except (TypeError, ValueError):
        raise BadValueError(_("Ink must be a table of numbers, one x and y to a row.")) from None
    if not table.size:
        return np.empty((0, 2))
    if table.ndim != 2 or table.shape[1] < 2:
        raise BadValueError(_("Ink needs rows of x and y, but has the shape {shape}.", shape=table.shape))
    return table


def has_position(table: Array) -> NDArray[np.bool_]:
    return np.asarray(np.isfinite(table[:, 0]) & np.isfinite(table[:, 1]))


def ink_line(ink: ArrayLike) -> Line:
    """The samples that have a position."""
    table = ink_table(ink)
    return to_line(table[has_position(table), :2].clip(-_FARTHEST_MM, _FARTHEST_MM))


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
    count = int(np.clip(along(line)[-1], *_FEATURE_POINTS))
    even = evenly(line, count)
    step = along(line)[-1] / (count - 1)
    size, lag = 0.0, 1
    while lag < count:
        chord = float(np.abs(even[lag:] - even[:-lag]).mean())
        size = max(size, chord)
        if chord < _BENT_AWAY * lag * step:
            return size
        lag = max(lag + 1, round(lag * _LAG_GROWTH))
    return extent(line)


def _lane_width(line: Line) -> float:
    """How far apart the turns of a coiled line are; infinite for a line that does not run beside itself."""
    length_mm = along(line)[-1]
    if length_mm <= 4 * extent(line):
        return math.inf
    even = evenly(line, _LANE_STEPS + 1)
    points, steps = even[:-1], np.diff(even)
    distances = np.abs(points[::_LANE_STRIDE, None] - points)
    apart_mm = (
        np.abs(np.arange(_LANE_STEPS)[::_LANE_STRIDE, None] - np.arange(_LANE_STEPS))
        * length_mm
        / _LANE_STEPS
    )
    beside = (
        ((steps[::_LANE_STRIDE, None] * steps.conj()).real > 0)
        & (apart_mm > 3 * distances)
        & (distances > _DOT_MM)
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
            raise BadValueError(_("Grading needs a model with at least one stroke."))
        if not 0 < leniency < math.inf:
            raise BadValueError(_("Leniency must be a positive number, not {leniency}.", leniency=leniency))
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
        return max(min(longer_side, _FEATURES_A_CHARACTER * self.feature_mm), _LEAST_SIZE_MM)

    @cached_property
    def centre(self) -> complex:
        return complex(*(self._high.max(axis=0) + self._low.min(axis=0)) / 2)

    @cached_property
    def radius_mm(self) -> float:
        """The root mean square distance of the line from its own centre."""
        return float(
            spread_over(self.lines[:: 1 + len(self.lines) // _STROKES_FOR_RADIUS], _POINTS_FOR_RADIUS).std()
        )

    @cached_property
    def _tracing_mm(self) -> float:
        # A hand's error grows with the size of the movement, but more slowly than in proportion.
        tolerance = _TOLERANCE_PER_ROOT_MM * math.sqrt(self.feature_mm)
        if 2 * self.lengths.max() > self.lengths.sum():  # the next turn of a spiral is never close enough
            tolerance = min(tolerance, _MOST_OF_A_LANE * _lane_width(self.lines[int(self.lengths.argmax())]))
        return float(np.clip(tolerance, *_TOLERANCE_RANGE_MM))

    def tolerance_mm(self, mode: Mode, index: int | None = None) -> float:
        """The error at which ink is clearly off, for the whole drawing or for one stroke."""
        tolerance = self._tracing_mm
        if mode is not Mode.TRACE:
            share, most = _UNSEEN_TOLERANCES[mode]
            tolerance = max(_LEAST_WHEN_UNSEEN * tolerance, min(share * self.size_mm, most))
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
