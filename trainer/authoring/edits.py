"""Corrections to a lesson. Each returns a new lesson, and so a new revision; `History` undoes them."""

from collections.abc import Callable, Collection, Sequence

import numpy as np
from msgspec.structs import replace
from numpy.typing import ArrayLike

from trainer.errors import BadValueError
from trainer.geometry import (
    PAGE_MM,
    Array,
    Points,
    arc_lengths,
    as_points,
    bounds,
    length,
    resample,
    section,
    simplify,
)
from trainer.geometry.pathdata import format_path
from trainer.language import _
from trainer.library import Figure, Kind, Lesson, Stroke

_SHORTEST_PART_MM = 0.5
_SMALLEST_MM = 3.0
_LOOP_GAP = 0.06  # of its length: a line whose ends are this close is a loop
_TAP_MM = 1.0
_SMOOTHING_STEP_MM = 0.5
_SMOOTHING_WEIGHTS = np.array([1, 4, 9, 12, 9, 4, 1]) / 40
_DOTS_TOLERANCE_MM = 2.5
_DRAWN_TOLERANCE_MM = 0.02
_MOST_UNDO_STEPS = 500
_UNCHANGED_SCALE = 1e-5  # this and the next are lost when a path is written down
_UNMOVED_MM = 2e-3


class History:
    """The lesson being edited, with every earlier and undone state of it."""

    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self._earlier: list[Lesson] = []
        self._undone: list[Lesson] = []

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def led_here(self, lesson: Lesson) -> bool:
        """Whether this very lesson is the present state, or one that undoing would bring back."""
        return any(lesson is state for state in (self.lesson, *self._earlier))

    def record(self, edited: Lesson) -> None:
        if edited != self.lesson:
            self._earlier = [*self._earlier[-_MOST_UNDO_STEPS:], self.lesson]
            self.lesson = edited
            self._undone = []

    def undo(self) -> None:
        if self._earlier:
            self._undone.append(self.lesson)
            self.lesson = self._earlier.pop()

    def redo(self) -> None:
        if self._undone:
            self._earlier.append(self.lesson)
            self.lesson = self._undone.pop()


def reorder(lesson: Lesson, index: int, to: int) -> Lesson:
    """Makes a stroke the one drawn at position `to`. In inking it joins the pass that it lands in."""
    stroke = _stroke(lesson, index)
    others = [*lesson.strokes[:index], *lesson.strokes[index + 1 :]]
    to = int(np.clip(to, 0, len(others)))
    neighbours = {other.detail for other in others[max(to - 1, 0) : to + 1]}
    if lesson.kind is Kind.INKING and to != index and neighbours and stroke.detail not in neighbours:
        stroke = replace(stroke, detail=not stroke.detail)
    return replace(lesson, strokes=(*others[:to], stroke, *others[to:]))


def reverse(lesson: Lesson, index: int) -> Lesson:
    return _with_lines(lesson, index, [_stroke(lesson, index).points[::-1]])


def split(lesson: Lesson, index: int, at_mm: float) -> Lesson:
    """Lifts the pen at a distance along a stroke, or in a puzzle at the nearest dot."""
    line = _stroke(lesson, index).points
    at_mm = _snapped(lesson, line, at_mm)
    if not _SHORTEST_PART_MM <= at_mm <= length(line) - _SHORTEST_PART_MM:
        raise BadValueError(_("A stroke cannot be split at its very end; choose a place along it."))
    return _with_lines(lesson, index, [section(line, 0, at_mm), section(line, at_mm, length(line))])


def join(lesson: Lesson, index: int, other: int) -> Lesson:
    """One stroke from two, bridged between their closest ends. Stroke `index` keeps its direction."""
    line, added = _stroke(lesson, index).points, _stroke(lesson, other).points
    if index == other:
        raise BadValueError(_("A stroke cannot be joined to itself; choose another stroke."))
    ways = [(line, added), (added, line), (line, added[::-1]), (added[::-1], line)]
    # Among ends about as close, the first way listed wins: it reverses nothing.
    before, after = min(ways, key=lambda way: int(np.hypot(*(way[0][-1] - way[1][0])) / _TAP_MM))
    return delete(_with_lines(lesson, min(index, other), [np.vstack([before, after])]), [max(index, other)])


def delete(lesson: Lesson, indices: Collection[int]) -> Lesson:
    gone = _checked(lesson, indices)
    return replace(lesson, strokes=tuple(s for index, s in enumerate(lesson.strokes) if index not in gone))


def is_loop(line: Points) -> bool:
    return len(line) > 2 and bool(np.hypot(*(line[0] - line[-1])) <= _LOOP_GAP * length(line))


def move_start(lesson: Lesson, index: int, at_mm: float) -> Lesson:
    """Starts a loop somewhere else along it. An open stroke loses what came before the new start."""
    line = _stroke(lesson, index).points
    at_mm = _snapped(lesson, line, at_mm)
    total = length(line)
    if is_loop(line):
        return _with_lines(lesson, index, [np.vstack([section(line, at_mm, total), section(line, 0, at_mm)])])
    if at_mm > total - _SHORTEST_PART_MM:
        raise BadValueError(_("That is where the stroke ends; reverse the stroke to start there."))
    return _with_lines(lesson, index, [section(line, at_mm, total)])


def move(lesson: Lesson, offset_mm: ArrayLike, indices: Collection[int] | None = None) -> Lesson:
    """Moves some strokes, or the whole drawing with its artwork and ruling, as far as the page allows."""
    return _placed(lesson, indices, 1.0, as_points(np.reshape(offset_mm, (1, -1)))[0])


def scale(lesson: Lesson, factor: float, indices: Collection[int] | None = None) -> Lesson:
    """Resizes some strokes, or the whole drawing, about their middle, as far as the page allows."""
    if not 0 < factor < np.inf:
        raise BadValueError(
            _("A drawing cannot be scaled by {factor}; use a number above zero.", factor=factor)
        )
    return _placed(lesson, indices, factor, np.zeros(2))


def add_stroke(lesson: Lesson, drawn: ArrayLike) -> Lesson:
    """Adds a hand-drawn stroke at the end, without the hand's tremor. A tap is a dot."""
    line = np.clip(as_points(drawn), 0, PAGE_MM)
    if length(line) < _TAP_MM:
        line = line[:1]
    elif lesson.kind is Kind.DOTS:
        line = simplify(line, _DOTS_TOLERANCE_MM)
    else:
        line = simplify(_steadied(line), _DRAWN_TOLERANCE_MM)
    last = lesson.strokes[-1] if lesson.strokes else Stroke("")
    return replace(lesson, strokes=(*lesson.strokes, replace(last, path=format_path(line))))


def set_detail(lesson: Lesson, index: int, detail: bool) -> Lesson:
    """Puts a stroke in an inking lesson's first or second pass. Details are always drawn last."""
    strokes = list(lesson.strokes)
    strokes[index] = replace(_stroke(lesson, index), detail=detail)
    return replace(lesson, strokes=tuple(sorted(strokes, key=lambda stroke: stroke.detail)))


def _checked(lesson: Lesson, indices: Collection[int]) -> set[int]:
    for index in indices:
        if not 0 <= index < len(lesson.strokes):
            raise BadValueError(
                _(
                    "There is no stroke {number}; the lesson has {total}.",
                    number=index + 1,
                    total=len(lesson.strokes),
                )
            )
    return set(indices)


def _stroke(lesson: Lesson, index: int) -> Stroke:
    _checked(lesson, [index])
    return lesson.strokes[index]


def _with_lines(lesson: Lesson, index: int, lines: Sequence[Points]) -> Lesson:
    new = (replace(lesson.strokes[index], path=format_path(line)) for line in lines)
    return replace(lesson, strokes=(*lesson.strokes[:index], *new, *lesson.strokes[index + 1 :]))


def _snapped(lesson: Lesson, line: Points, at_mm: float) -> float:
    along = arc_lengths(line)
    if not np.isfinite(at_mm):
        raise BadValueError(_("A place along a stroke must be a number of millimetres."))
    if lesson.kind is Kind.DOTS:
        return float(along[np.abs(along - at_mm).argmin()])
    return float(np.clip(at_mm, 0, along[-1]))


def _steadied(line: Points) -> Points:
    even = resample(line, _SMOOTHING_STEP_MM)
    reach = len(_SMOOTHING_WEIGHTS) // 2
    padded = np.pad(even, ((reach, reach), (0, 0)), "reflect", reflect_type="odd")  # keeps both ends in place
    smooth = [np.convolve(padded[:, axis], _SMOOTHING_WEIGHTS, "valid") for axis in (0, 1)]
    return np.clip(np.column_stack(smooth), 0, PAGE_MM)


def _placed(lesson: Lesson, indices: Collection[int] | None, factor: float, offset: Array) -> Lesson:
    chosen = set(range(len(lesson.strokes))) if indices is None else _checked(lesson, indices)
    if not chosen:
        return lesson
    everything = len(chosen) == len(lesson.strokes)
    lines = [lesson.strokes[index].points for index in chosen]
    if everything and lesson.kind is Kind.DOTS:  # the lines behind the dots may become strokes again
        lines += [np.clip(line, 0, PAGE_MM) for f in lesson.picture if f.line for line in f.outlines]
    low, high = bounds(lines)
    size = np.maximum(high - low, 1e-9)  # a dot or a level line has none to divide by
    middle = (low + high) / 2
    least_factor = min(_SMALLEST_MM / size.max(), 1.0)  # what is tiny already is not enlarged
    most_factor = (PAGE_MM / size).min()
    factor = float(np.clip(factor, least_factor, most_factor))
    half = factor * size / 2
    shift = np.clip(middle + offset, half, PAGE_MM - half) - factor * middle
    if abs(factor - 1) < _UNCHANGED_SCALE and np.abs(shift).max() < _UNMOVED_MM:
        return lesson

    def place(points: Points) -> Points:
        moved: Points = factor * points + shift
        return moved

    strokes = tuple(
        replace(stroke, path=format_path(place(stroke.points))) if index in chosen else stroke
        for index, stroke in enumerate(lesson.strokes)
    )
    if not everything:
        return replace(lesson, strokes=strokes)
    return replace(
        lesson,
        strokes=strokes,
        backdrop=_placed_figures(lesson.backdrop, place),
        picture=_placed_figures(lesson.picture, place),
        rulings=tuple(ruling.moved(shift[1], factor) for ruling in lesson.rulings),
    )


def _placed_figures(figures: Sequence[Figure], place: Callable[[Points], Points]) -> tuple[Figure, ...]:
    return tuple(
        replace(figure, path=" ".join(format_path(place(outline)) for outline in figure.outlines))
        for figure in figures
    )
