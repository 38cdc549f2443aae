"""The model on the page, as much of it as `practice.fading` allows."""

import numpy as np
from pygame import Surface

from trainer.geometry import Points, length, point_at, project, resample, section, simplify
from trainer.library import Kind, Lesson
from trainer.practice.attempt import Attempt
from trainer.practice.fading import Model, model_shown, next_stretch_mm
from trainer.practice.pens import pen_named
from trainer.ui.kit.layout import clamp
from trainer.ui.kit.painter import mix
from trainer.ui.kit.theme import Theme
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import art
from trainer.ui.page.frame import Frame

_SKETCH_MM, _LATER_SKETCH_MM = 0.7, 0.5  # the lines to ink now, and the details that wait
_BROAD_TRACK_SPARE_MM = 1.0
_THIN_MM, _THIN_SHARE = 1.1, 0.4  # a dot of the way or a dash: at most, and as a share of the track's width
_WAY_STEP, _WAY_LEAST_GAP = 2.8, 1.9  # in dots
_DASH_STEP, _DASH_LENGTH, _DASH_WEIGHT = 4.4, 2.4, 0.8  # likewise
_RETRACED_WITHIN = 0.4  # of a step: a dash this near an earlier one is left out
_NEXT_FADES_TO = 0.25  # of its width, at the far end of the next stretch
_CUE_MM, _CUE_SHARE = 2.8, 0.7
_CUES_APART_MM = (4.0, 36.0)  # least and most
_BEND_SHARE = 1 / 40  # a bend this deep, to its stroke's length, gets a cue
_BEND_RANGE_MM = (1.5, 4.0)
_AROUND = [complex(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]


def paint_model(surface: Surface, frame: Frame, attempt: Attempt, details: bool, theme: Theme) -> None:
    """All of the strokes. `details`: an inking lesson has come to its details."""
    lesson, model = attempt.lesson, model_shown(attempt)
    if model is not Model.WHOLE:
        _paint_faded(surface, frame, attempt, lesson.lines, mix(theme.paper, theme.faint, 0.7))
    elif lesson.kind is Kind.INKING:
        later = [stroke.points for stroke in lesson.strokes if stroke.detail and not details]
        now = [stroke.points for stroke in lesson.strokes if details or not stroke.detail]
        art.paint_lines(surface, frame, later, _LATER_SKETCH_MM, mix(theme.paper, theme.sketch, 0.4))
        art.paint_lines(surface, frame, now, _SKETCH_MM, theme.sketch)
    elif lesson.kind is not Kind.DOTS:
        broad = lesson.nib == "broad"
        width_mm = (
            pen_named("broad").width_mm + _BROAD_TRACK_SPARE_MM if broad else art.track_width_mm(lesson)
        )
        art.paint_lines(surface, frame, lesson.lines, width_mm, theme.track, broad)


def paint_way(surface: Surface, frame: Frame, attempt: Attempt, theme: Theme) -> None:
    """A dotted line along what is left of the stroke to draw now, or else what is shown of it, picked out."""
    lesson = attempt.lesson
    if attempt.hinting or (model_shown(attempt) is Model.WHOLE and lesson.kind is not Kind.DOTS):
        size_mm = _thin_mm(lesson)
        way = resample(section(attempt.line, attempt.resume_mm, length(attempt.line)), _WAY_STEP * size_mm)
        dots = way[_spaced_apart(way, _WAY_LEAST_GAP * size_mm), None]
        art.paint_lines(surface, frame, list(dots), size_mm, theme.accent)
    else:
        _paint_faded(surface, frame, attempt, [lesson.lines[attempt.order[attempt.index]]], theme.accent)


def draw_next_stretch(ui: Ui, frame: Frame, attempt: Attempt, along_mm: float) -> None:
    """Dots that keep their places on the line, and dwindle with their distance from the pen."""
    size_mm, reach_mm = _thin_mm(attempt.lesson), next_stretch_mm(attempt.line)
    step_mm = _WAY_LEAST_GAP * size_mm
    places = np.arange(along_mm // step_mm + 1, min(along_mm + reach_mm, length(attempt.line)) / step_mm)
    for place_mm, spot in zip(
        places * step_mm, frame.place(point_at(attempt.line, places * step_mm)), strict=True
    ):
        share = 1 - (1 - _NEXT_FADES_TO) * ((place_mm - along_mm) / reach_mm) ** 2
        ui.circle(spot.tolist(), max(1.0, share * size_mm * frame.scale / 2), ui.theme.accent)


def cues_along_mm(line: Points) -> list[float]:
    """How far along the line each of its points to pass through is."""
    return sorted(project(_cues(line), line)[1].tolist())


def _paint_faded(surface: Surface, frame: Frame, attempt: Attempt, lines: list[Points], colour: str) -> None:
    lesson, model = attempt.lesson, model_shown(attempt)
    if model is Model.BROKEN:
        size_mm = _thin_mm(lesson)
        dashes = [dash for line in lines for dash in _dashes(line, size_mm)]
        art.paint_lines(surface, frame, dashes, _DASH_WEIGHT * size_mm, colour)
    elif model in (Model.POINTS, Model.STARTS):
        marks = np.vstack([line[:1] if model is Model.STARTS else _cues(line) for line in lines])
        size_mm = min(_CUE_MM, _CUE_SHARE * art.track_width_mm(lesson))
        art.paint_lines(surface, frame, list(marks[:, None]), size_mm, colour)


def _thin_mm(lesson: Lesson) -> float:
    return min(_THIN_MM, _THIN_SHARE * art.track_width_mm(lesson))


def _dashes(line: Points, size_mm: float) -> list[Points]:
    """One at each end, and evenly between."""
    total_mm, step_mm = length(line), _DASH_STEP * size_mm
    middles = np.linspace(0, total_mm, 1 + round(total_mm / step_mm))
    middles = middles[_spaced_apart(point_at(line, middles), 2 * _RETRACED_WITHIN * step_mm)]
    places = middles[:, None] + np.linspace(-0.5, 0.5, 3) * _DASH_LENGTH * size_mm
    return list(point_at(line, places.ravel()).reshape(-1, 3, 2))


def _spaced_apart(points: Points, least_mm: float) -> list[int]:
    """The rows of the points not close to an earlier one, as where a stroke goes back over itself."""
    cells: dict[complex, list[complex]] = {}  # those so far, in squares, so that only near ones are checked
    rows = []
    for row, point in enumerate((points @ np.array([1, 1j])).tolist()):
        cell = complex(point.real // least_mm, point.imag // least_mm)
        near = (other for step in _AROUND for other in cells.get(cell + step, ()))
        if all(abs(point - other) >= least_mm for other in near):
            cells.setdefault(cell, []).append(point)
            rows.append(row)
    return rows


def _cues(line: Points) -> Points:
    """The ends, the corners and the outermost points of bends, with more where those are far apart."""
    least_mm, most_mm = _CUES_APART_MM
    turns = simplify(line, clamp(length(line) * _BEND_SHARE, *_BEND_RANGE_MM))
    filled = np.vstack([resample(turns[at : at + 2], most_mm) for at in range(max(1, len(turns) - 1))])
    return filled[_spaced_apart(filled, least_mm)]
