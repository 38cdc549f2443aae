"""Questions about where ink lies on the model's track, whichever stroke it was meant for."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from trainer.geometry import Array, Points, arc_lengths, distances_to, length, project, resample, section
from trainer.library import Figure

STEP_MM = 1.0
_MOST_STEPS = 2000
_MOST_RUN_TOGETHER = 8
_ENDINGS_TRIED = 3
_MOSTLY = 0.92  # of the ink
_RETRACED_WITHIN_MM = 2.5
_LEAST_RUN_UP_MM, _MOST_RUN_UP_MM = 3.0, 45.0
_BESIDE_A_FIGURE_MM = 4.0
_FIGURE_REACH_MM = 15.0


def _stepped(line: Points) -> Points:
    """A point for each step, unless a wild sample or a long scribble would make too many."""
    return resample(line, max(STEP_MM, length(line) / _MOST_STEPS))


def lies_on(ink: Points, lines: Iterable[Points], tolerance_mm: float) -> bool:
    return bool(np.mean(distances_to(_stepped(ink), lines) <= tolerance_mm) >= _MOSTLY)


def passes(ink: Points, point: Array, within_mm: float) -> list[int]:
    """For each time that the ink comes near a point, its nearest sample."""
    gaps = np.hypot(*(ink[:, :2] - point).T)
    near = np.flatnonzero(gaps <= within_mm)
    visits = np.split(near, np.flatnonzero(np.diff(near) > 1) + 1) if len(near) else []
    return [int(visit[gaps[visit].argmin()]) for visit in visits]


def onward(lines: Sequence[Points], index: int) -> list[Points]:
    """The strokes that a pen may run on into after stroke `index`, and the links that lead to them."""
    line, later = lines[index], lines[index + 1 : index + 1 + _MOST_RUN_TOGETHER]
    links = [np.array([line[-1], other[0]]) for other in later]
    links += [np.array([one[-1], other[0]]) for one, other in pairwise(later)]
    return [*later, *links]


def run_on_after(ink: Points, lines: Sequence[Points], index: int, tolerance_mm: float) -> Iterator[int]:
    """Counts of samples that end where stroke `index` does, with the rest on the track or going to it."""
    line, ahead = lines[index], onward(lines, index)
    most_mm = sum(map(length, [line, *ahead]))
    for last in passes(ink, line[-1], tolerance_mm)[:_ENDINGS_TRIED]:
        if 0 < length(ink[last:]) <= most_mm and lies_on(ink[last:], [*lines, *ahead], tolerance_mm):
            yield last + 1


def hops_a_retrace(line: Points, reached_mm: float, landing: Array, tolerance_mm: float) -> bool:
    """Whether the pen has only left out line that is drawn twice, such as the way up the stick of a d."""
    points = _stepped(line)
    along = arc_lengths(points)
    for place in passes(points, landing, tolerance_mm):
        if along[place] > reached_mm:
            skipped = points[(along >= reached_mm) & (along <= along[place])]
            drawn = [section(line, 0, reached_mm), points[place:]]
            if distances_to(skipped, drawn).max() <= _RETRACED_WITHIN_MM:
                return True
    return False


def against_the_line(ink: Points, line: Points, tolerance_mm: float) -> Points:
    """The points of the ink beside which the line only ever runs the other way."""
    if len(line) < 2:
        return ink[:0, :2]
    drawn, model = (_stepped(one) @ [1, 1j] for one in (ink, line))
    agreement = (np.gradient(drawn)[:, None] * np.gradient(model).conj()).real
    near = np.abs(drawn[:, None] - model) <= tolerance_mm
    against = drawn[near.any(axis=1) & (np.where(near, agreement, -1).max(axis=1) < 0)]
    return np.column_stack((against.real, against.imag))


def run_up(ink: Points, line: Points, backdrop: Sequence[Figure]) -> int:
    """How many samples lead from a picture beside the start, such as a car or a cloud, to the line itself."""
    if not may_run_up(ink[0, :2], line, backdrop):
        return 0
    count = int((_past_the_start_mm(ink, line) >= 0).argmax())
    if not count or length(ink[: count + 1]) > _MOST_RUN_UP_MM:
        return 0
    return count - 1  # the sample before the start stays, so that sparse samples leave no gap


def may_run_up(landing: Array, line: Points, backdrop: Sequence[Figure]) -> bool:
    if len(line) < 2 or _past_the_start_mm(landing[None], line)[0] > -_LEAST_RUN_UP_MM:
        return False
    return any(_leads_from(figure, landing, line) for figure in backdrop)


def is_running_up(pen: Array, drawn_mm: float, line: Points) -> bool:
    """Whether a pen that may run up has yet to reach the line, and still can."""
    return bool(drawn_mm <= _MOST_RUN_UP_MM and _past_the_start_mm(pen[None], line)[0] < 0)


def _past_the_start_mm(ink: Points, line: Points) -> Array:
    heading = section(line, 0, STEP_MM)[-1] - line[0]
    past_mm: Array = (ink[:, :2] - line[0]) @ heading / (math.hypot(*heading) or 1.0)
    return past_mm


def _leads_from(figure: Figure, landing: Array, line: Points) -> bool:
    outline = np.vstack(figure.outlines)
    low, high = outline.min(axis=0), outline.max(axis=0)
    start_gap = math.dist(line[0], line[0].clip(low, high))
    on_the_way = project(landing[None], np.array([(low + high) / 2, line[0]]))[0][0]
    beside = min(math.dist(landing, landing.clip(low, high)), on_the_way) <= _BESIDE_A_FIGURE_MM
    return bool(0 < start_gap <= _FIGURE_REACH_MM and beside)
