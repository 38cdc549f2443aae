"""What lies over the ink to show the way: the strokes' numbers, the dots to join, and the start."""

from typing import NamedTuple

import numpy as np

from trainer.geometry import Points, length, point_at, resample, section
from trainer.library import Kind, Lesson
from trainer.practice.exercise import Exercise
from trainer.practice.fading import Model, model_shown
from trainer.practice.following import Course
from trainer.scoring import Mode
from trainer.ui.kit.layout import clamp, inset
from trainer.ui.kit.painter import mix
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.desk import View
from trainer.ui.learner.model import cues_along_mm, draw_next_stretch
from trainer.ui.page import art, views
from trainer.ui.page.frame import Frame

_ALL_NUMBERS_UP_TO = 4  # strokes
_NUMBERS_AT_A_TIME = 2  # in a longer lesson
_MOST_NUMBERED = 200  # strokes
_NUMBER_INSET = 20  # units from the edge of the paper

_START_SHARE_OF_TRACK = 0.55  # the start dot's radius, so that it stands a little proud
_START_RADIUS_UNITS = (9, 20)
# The arrow and the dot's eye, in radii of the start dot.
_ARROW_LONGEST, _ARROW_SHORTEST = 3.1, 1.8
_ARROW_WIDTH, _ARROW_HEAD, _EYE = 0.3, 0.8, 0.32
_ARROW_AIM_MM = 2.0  # the head points as the line does over this last stretch
_BEAT_S, _BEATS = 1.25, 8  # the start dot beckons for a while, and then lets the computer rest
_STEPS_A_BEAT = 30  # each is a picture to keep
_RIPPLE_FADED_AT_FIRST = 0.2
_RIPPLE_REACH = 1.7  # in radii
_CUE_PASSED_MM = 4.0  # when the pen is this near a point, the one after it is next

# Finding room for a dot's number.
_SIDES = np.exp(2j * np.pi * np.arange(16) / 16)
_LINE_STEP_MM = 2.0
_MOST_LINE_POINTS = 2000
_TRIED_AT_MM, _NUMBER_AT_MM = 5.5, 5.0  # from the dot
_TOUCHING_MM = 0.5
_NUMBER_WEIGHT = 3  # another number crowds as much as this many points of a line


class _DotLabel(NamedTuple):
    stroke: int
    corner: int  # its place in that stroke
    side: complex  # the direction in which its number lies


def start_radius(lesson: Lesson, frame: Frame) -> float:
    """In layout units."""
    return clamp(art.track_width_mm(lesson) * frame.scale * _START_SHARE_OF_TRACK, *_START_RADIUS_UNITS)


class Marks:
    def __init__(self, exercise: Exercise) -> None:
        self._exercise = exercise
        self._attempt = attempt = exercise.attempt
        self._cued: tuple[object, list[float]] = (None, [])  # a line, and how far along it its points are
        self._dot_labels = _dot_labels(attempt.lines) if attempt.lesson.kind is Kind.DOTS else []
        self._number_places: list[tuple[float, float]] = []
        self._numbered_in: Frame | None = None

    def draw(self, ui: Ui, view: View, waiting_since: float) -> None:
        """The start beckons for a while after `waiting_since`."""
        attempt, frame = self._attempt, view.frame
        if attempt.lesson.kind is Kind.DOTS:
            self._draw_dots(ui, frame)
        if attempt.done or (attempt.mode is Mode.RECALL and not attempt.hinting):
            return
        model = model_shown(attempt)
        if model is Model.NEXT and not attempt.hinting:
            draw_next_stretch(ui, frame, attempt, self._exercise.along_mm)
        elif model is Model.POINTS and attempt.under_way:
            self._ring_next_point(ui, frame)
        if not attempt.under_way or self._exercise.course in (Course.WRONG_START, Course.WRONG_WAY):
            self._draw_start(ui, frame, ui.now - waiting_since)
        if attempt.lesson.kind not in (Kind.DOTS, Kind.INKING) and len(attempt.lines) > 1:
            self._draw_numbers(ui, view)

    def _ring_next_point(self, ui: Ui, frame: Frame) -> None:
        line = self._attempt.line
        if self._cued[0] is not line:
            self._cued = line, cues_along_mm(line)
        passed_mm = self._exercise.along_mm + _CUE_PASSED_MM
        next_mm = next((place_mm for place_mm in self._cued[1] if place_mm > passed_mm), length(line))
        ui.circle(frame.spot(point_at(line, next_mm)), 17, ui.theme.accent, ring=3.5)

    def _draw_numbers(self, ui: Ui, view: View) -> None:
        attempt, frame, room = self._attempt, view.frame, inset(view.paper, _NUMBER_INSET)
        if frame != self._numbered_in:
            ripple = _RIPPLE_REACH * start_radius(attempt.lesson, frame)
            lines = attempt.lesson.lines[:_MOST_NUMBERED]
            riders = [
                line for figure in attempt.lesson.backdrop if figure.moves.travels for line in figure.outlines
            ]
            taken = frame.place(_points_along([*lines, *riders])) @ [1, 1j]
            self._number_places = views.number_places(frame, lines, ripple, taken.tolist())
            self._numbered_in = frame
        ahead = [stroke for stroke in attempt.order[attempt.index :] if stroke < _MOST_NUMBERED]
        if len(attempt.lines) > _ALL_NUMBERS_UP_TO:
            ahead = ahead[:_NUMBERS_AT_A_TIME]
        for stroke in ahead:
            x, y = self._number_places[stroke]
            centre = clamp(x, room.left, room.right), clamp(y, room.top, room.bottom)
            views.number_badge(ui, centre, stroke + 1, current=stroke == ahead[0])

    def _draw_start(self, ui: Ui, frame: Frame, waited_s: float) -> None:
        attempt, theme = self._attempt, ui.theme
        start = frame.spot(attempt.start)
        radius = start_radius(attempt.lesson, frame)
        radius_mm = radius / frame.scale
        end_mm = min(length(attempt.line), attempt.resume_mm + _ARROW_LONGEST * radius_mm)
        if end_mm - attempt.resume_mm > _ARROW_SHORTEST * radius_mm:
            arrow = section(attempt.line, attempt.resume_mm, end_mm)
            heading = views.heading_at(attempt.line, end_mm - _ARROW_AIM_MM)
            ui.line(frame.place(arrow), theme.accent, radius * _ARROW_WIDTH)
            views.arrow_head(ui, frame.spot(arrow[-1]), heading, theme.accent, radius * _ARROW_HEAD)
        beats = waited_s / _BEAT_S
        if beats < _BEATS and not ui.reduced_motion:
            spread = round(beats % 1 * _STEPS_A_BEAT) / _STEPS_A_BEAT
            faded = _RIPPLE_FADED_AT_FIRST + (1 - _RIPPLE_FADED_AT_FIRST) * spread
            ui.circle(
                start,
                radius * (1 + (_RIPPLE_REACH - 1) * spread),
                mix(theme.accent, theme.paper, faded),
                ring=2.5,
            )
            ui.animate()
        ui.circle(start, radius, theme.accent)
        ui.circle(start, radius * _EYE, theme.on_accent)

    def _draw_dots(self, ui: Ui, frame: Frame) -> None:
        attempt, theme = self._attempt, ui.theme
        wanted = (attempt.index, attempt.next_dot)
        if not attempt.done and attempt.next_dot < len(attempt.line):
            ui.circle(frame.spot(attempt.line[attempt.next_dot]), 17, theme.accent, ring=3.5)
        for number, (stroke, corner, side) in enumerate(self._dot_labels, start=1):
            x, y = frame.spot(attempt.lesson.lines[stroke][corner])
            passed = (stroke, corner) < wanted
            is_next = (stroke, corner) == wanted
            colour = theme.accent if passed or is_next else theme.ink
            ui.circle((x, y), 6.5, colour)
            ringed = is_next or (number == 1 and not attempt.drawing)
            offset = side * (33 if ringed else 23)
            place = (x + offset.real, y + offset.imag)
            ui.label(str(number), place, 23 if is_next else 18, theme.faint if passed else colour)


def _points_along(lines: list[Points]) -> Points:
    points = np.vstack([resample(line, _LINE_STEP_MM) for line in lines])
    return points[:: 1 + len(points) // _MOST_LINE_POINTS]


def _dot_labels(lines: list[Points]) -> list[_DotLabel]:
    """Puts each number on the side of its dot that is least crowded by lines and earlier numbers."""
    taken = [complex(x, y) for x, y in _points_along(lines)]
    labels = []
    for stroke, line in enumerate(lines):
        dots = [complex(x, y) for x, y in line]
        if len(dots) > 2 and abs(dots[0] - dots[-1]) < _TOUCHING_MM:
            dots.pop()  # a closed shape ends on its first dot
        for corner, dot in enumerate(dots):
            tried = dot + _TRIED_AT_MM * _SIDES
            distances = np.abs(np.array(taken)[None, :] - tried[:, None])
            crowding = np.sum(1 / (_TOUCHING_MM + distances) ** 3, axis=1)  # what is nearest counts most
            side = complex(_SIDES[crowding.argmin()])
            labels.append(_DotLabel(stroke, corner, side))
            taken += [dot + _NUMBER_AT_MM * side] * _NUMBER_WEIGHT
    return labels
