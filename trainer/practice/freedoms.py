"""Where a lesson leaves the order or direction of its strokes to the learner."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from trainer.geometry import Array, Points, length, project, resample
from trainer.geometry.lines import extent, to_line
from trainer.library import Kind, Lesson, Ruling, Show
from trainer.library.rows import is_square_script
from trainer.scoring.drawing import is_crossbar, is_dot, is_straight
from trainer.scoring.letters.text import nearest_ruling

# In x-heights.
_LARGEST_ACCENT = 0.8
_ACCENT_CLEARANCE = 0.1
_CROSSING_WITHIN = 0.06

_STROKES_BACK = 12  # a cross belongs to one of the last few strokes, even in a joined word
_ENDS = 0.12  # of a cross's length: meeting another stroke here is touching it, as the bars of an E do
_STEEPEST_CROSS = 2.0  # height against width; anything steeper is a stem
_LANDS_ON_MM = 15.0
_BENEFIT_MM = 4.0  # another stroke must start this much nearer the pen than the one that is shown
_ENDS_MEET_MM = 2.5


@dataclass(frozen=True)
class Turn:
    """Which of a lesson's strokes is drawn when, and which are drawn from their other end."""

    lesson: Lesson
    left_handed: bool
    order: tuple[int, ...]
    turned: frozenset[int] = frozenset()

    @classmethod
    def taught(cls, lesson: Lesson, left_handed: bool) -> "Turn":
        return cls(lesson, left_handed, tuple(range(len(lesson.strokes))))

    @cached_property
    def lines(self) -> list[Points]:
        own = self.lesson.lines
        return [own[stroke][::-1] if stroke in self.turned else own[stroke] for stroke in self.order]

    def choices(self, drawn: int, at: Array) -> list[int]:
        """The strokes that may come after the first `drawn`, the nearest to a point first."""
        left, strokes, free = self.order[drawn:], self.lesson.strokes, marks(self.lesson)
        if strokes[left[0]].detail:
            choices = [stroke for stroke in left if strokes[stroke].detail]
        else:
            in_turn = next((stroke for stroke in left if stroke not in free), None)
            choices = [stroke for stroke in left if stroke in free or stroke == in_turn]
        return sorted(choices, key=lambda stroke: self._gap_mm(stroke, at))

    def choosing(self, drawn: int, stroke: int, at: Array) -> "Turn":
        """With this stroke next, from its end nearer the pen if it may go either way."""
        line, turned = self.lesson.strokes[stroke].points, self.turned
        if self._goes_either_way(stroke) and not ends_meet(line):
            turned = (
                turned | {stroke} if math.dist(at, line[-1]) < math.dist(at, line[0]) else turned - {stroke}
            )
        order = (*self.order[:drawn], stroke, *(other for other in self.order[drawn:] if other != stroke))
        return (
            self
            if (order, turned) == (self.order, self.turned)
            else replace(self, order=order, turned=turned)
        )

    def landing(self, drawn: int, at: Array) -> "Turn":
        """With the stroke next that the pen has plainly landed on."""
        shown, nearest = self.order[drawn], self.choices(drawn, at)[0]
        plainly = self._gap_mm(nearest, at) < min(_LANDS_ON_MM, self._gap_mm(shown, at) - _BENEFIT_MM)
        return self.choosing(drawn, nearest if plainly else shown, at)

    def setting_off(self, drawn: int, move: Points) -> "Turn":
        """A loop's ends are in one place, so only the pen's first move shows which way round it is going."""
        stroke, line = self.order[drawn], self.lines[drawn]
        if length(line) and ends_meet(line) and self._goes_either_way(stroke):
            before, after = project(move, line)[1]
            if (after - before) / length(line) % 1 > 1 / 2:
                return replace(self, turned=self.turned ^ {stroke})
        return self

    def _goes_either_way(self, stroke: int) -> bool:
        own, left_hander = (
            self.lesson.strokes[stroke],
            self.left_handed and self.lesson.kind is Kind.CHARACTER,
        )
        return own.detail or is_drill(self.lesson) or (left_hander and is_crossbar(own.points))

    def _gap_mm(self, stroke: int, at: Array) -> float:
        line = self.lesson.strokes[stroke].points
        return min(math.dist(line[0], at), math.dist(line[-1], at))


def ends_meet(line: Points) -> bool:
    return math.dist(line[0], line[-1]) < _ENDS_MEET_MM


def is_drill(lesson: Lesson) -> bool:
    """A shape drawn between points. With no line to follow, there is no one way round."""
    return lesson.kind is Kind.SHAPE and lesson.show is not Show.FULL


@lru_cache(maxsize=32)
def marks(lesson: Lesson) -> frozenset[int]:
    """The dots, crosses and accents of writing on ruled lines, which may be added at any time."""
    if lesson.kind is not Kind.CHARACTER or not lesson.rulings or is_square_script(lesson.text):
        return frozenset()
    lines, found = lesson.lines, set()
    for number, line in enumerate(lines[1:], start=1):
        ruling = lesson.rulings[nearest_ruling(to_line(line), lesson.rulings)]
        before = lines[max(number - _STROKES_BACK, 0) : number]
        if is_dot(to_line(line)) or _is_cross(line, before, ruling) or _is_accent(line, before, ruling):
            found.add(number)
    return frozenset(found)


def _is_cross(line: Points, before: list[Points], ruling: Ruling) -> bool:
    width, height = np.ptp(line, axis=0)
    if not is_straight(to_line(line)) or height > _STEEPEST_CROSS * width:
        return False
    points = resample(line, count=50)
    ends = round(_ENDS * len(points))
    within_mm = _CROSSING_WITHIN * (ruling.base - ruling.middle)
    for other in before:
        gaps = project(points, other)[0]
        if gaps[ends:-ends].min() < within_mm < min(gaps[0], gaps[-1]):
            return True
    return False


def _is_accent(line: Points, before: list[Points], ruling: Ruling) -> bool:
    x_height = ruling.base - ruling.middle
    if extent(to_line(line)) > _LARGEST_ACCENT * x_height:
        return False
    clearance_mm = _ACCENT_CLEARANCE * x_height
    if line[:, 1].min() > ruling.base - clearance_mm and line[:, 1].max() > ruling.base + clearance_mm:
        return True  # a cedilla
    larger = [other for other in before if length(other) > length(line)]
    clear = all(project(line, other)[0].min() > clearance_mm for other in larger)
    return clear and bool(line[:, 1].max() < ruling.middle)
