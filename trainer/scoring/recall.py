"""Strokes drawn from memory, which may be shifted, resized and a little turned.

Two questions are kept apart. Is the ink an acceptable copy of this stroke? That is `resembles`, which is
generous. Is it more likely meant as another stroke? That is `surprises`, which compares the candidates.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trainer.geometry import Array, section
from trainer.geometry.lines import Line, along, evenly, extent, to_line, to_points
from trainer.scoring.drawing import Drawing, Mode, is_dot
from trainer.scoring.following import Track, step_for
from trainer.scoring.tracing import LEAST_SIZE, Coverage, dot_error, trace

SIGNATURE_POINTS = 24

# How much writing from memory varies, as standard deviations. Sizes are natural logarithms.
_PLACE_SPREAD = 0.08  # of the character's size
_OVERALL_SIZE_SPREAD = 0.15
_SIZE_SPREAD = 0.22  # of one stroke against the rest
_TURN_SPREAD = math.radians(9)
_SHAPE_SPREAD = 0.1  # of the stroke's radius
_TREMOR = 0.04  # of the character's size: what blurs the size, direction and shape of a short stroke

# How far a copy may differ at all.
_MOST_SHIFT = 0.5  # of the character's size
_MOST_SHIFT_ONCE_PLACED = 0.28
_MOST_TURN = math.radians(27)
_SIZE_RANGE = (0.62, 1.6)  # of a whole character
_SIZES_TRIED = (1.0, 0.8, 1.25)  # for an unfinished stroke, whose size cannot be measured
_LEAST_STROKE_SIZE = 0.28  # of a stroke that is a small part of its character
_FLICK = 0.12  # of the character's size
_MOST_STRETCH = 1.3  # width against height
# Moving the model to where the learner is writing. Lengths are shares of the character's size.
_DOUBT_OF_STRETCH = 0.1
_DOUBT_SO_FAR = 0.15
_FADING = 0.8  # what is left of a stroke's say after each later stroke
_DOT_SAY = 0.1  # every stroke counts as this much longer, so that a dot has a say

_SIGNATURE_STEPS, _LEAST_STEP_MM = 20, 0.1
_BLUR_OF_TURN, _BLUR_OF_SHAPE = 1 / 3, 1 / 6  # how much of the tremor's blur each feels
_DEGREES_OF_FREEDOM = 8

# Comparing one stroke with its copy.
_USUAL_RADIUS = 0.4  # of the character's size; a stroke that spreads less is a small part of it
_SLACK_FOR_SMALL_PARTS = 0.6  # of the difference
_MOST_TURN_WHEN_TINY = math.radians(55)
_LEAST_SHRINKING = 0.8  # the tolerance shrinks with the ink only this far
_NEAR_PER_RADIUS = 0.45
_PLAINLY_BETTER = 0.7  # another size must leave only this share of the error
_NEAR_PERFECT = 0.02  # tolerances


@dataclass(frozen=True)
class Placement:
    """A change of width and height about the origin, then a shift."""

    width: float = 1.0
    height: float = 1.0
    shift: complex = 0j

    def __call__(self, line: Line) -> Line:
        return line.real * self.width + 1j * (line.imag * self.height) + self.shift

    def move(self, drawing: Drawing) -> Drawing:
        return Drawing([self(line) for line in drawing.lines], drawing.leniency, drawing.loose, asked=drawing)


def place(model: Line, ink: Line, weights: Array, size_mm: float, doubt: float) -> Placement:
    """The placement that best carries each model point to its ink point, by least squares.

    `doubt`, a share of the character's size, is how widely the points must spread to prove a change of size.
    """
    weights = weights / weights.sum()
    model_centre, ink_centre = complex(weights @ model), complex(weights @ ink)
    source, target = model - model_centre, ink - ink_centre
    prior = (doubt * size_mm) ** 2
    spread_x, spread_y = weights @ source.real**2, weights @ source.imag**2
    shared_x, shared_y = weights @ (source.real * target.real), weights @ (source.imag * target.imag)
    size = float(np.clip((shared_x + shared_y + prior) / (spread_x + spread_y + prior), *_SIZE_RANGE))
    prior = max(prior, (_DOUBT_OF_STRETCH * size_mm) ** 2)
    low = max(size / math.sqrt(_MOST_STRETCH), _SIZE_RANGE[0])
    high = min(size * math.sqrt(_MOST_STRETCH), _SIZE_RANGE[1])
    width = float(np.clip((shared_x + prior * size) / (spread_x + prior), low, high))
    height = float(np.clip((shared_y + prior * size) / (spread_y + prior), low, high))
    return Placement(
        width, height, ink_centre - complex(model_centre.real * width, model_centre.imag * height)
    )


def placement_after(drawing: Drawing, drawn: Sequence[tuple[int, Line]]) -> Placement:
    """Where the rest of the model belongs, given the strokes drawn so far. The latest count the most."""
    models, inks, weights = [], [], []
    for age, (index, ink) in enumerate(reversed(drawn)):
        model, even = signature(drawing.lines[index]), signature(ink)
        chords = (model[-1] - model[0]) * (even[-1] - even[0]).conjugate()
        backwards = chords.real < 0 and _unlikeness(model, even[::-1]) < _unlikeness(model, even)
        models.append(model)
        inks.append(even[::-1] if backwards else even)
        weights.append(
            np.full(len(model), _FADING**age * (drawing.lengths[index] + _DOT_SAY * drawing.size_mm))
        )
    return place(
        np.concatenate(models), np.concatenate(inks), np.concatenate(weights), drawing.size_mm, _DOUBT_SO_FAR
    )


def _unlikeness(model: Line, ink: Line) -> float:
    return float(np.std(ink - model))


def signature(line: Line) -> Line:
    """A few equally spaced points that stand for the line."""
    return evenly(Track.of(line, max(extent(line) / _SIGNATURE_STEPS, _LEAST_STEP_MM)).fine, SIGNATURE_POINTS)


def surprises(drawing: Drawing, lines: Sequence[Line], ink: Line) -> tuple[Array, Array]:
    """How unlikely the ink is as each of these lines, drawn forwards and drawn backwards.

    Each is a negative log likelihood of the differences in place, size, direction and shape.
    """
    models = np.array([evenly(line, SIGNATURE_POINTS) for line in lines])
    even, size = signature(ink), drawing.size_mm
    centres = models.mean(axis=1)
    shifts = even.mean() - centres
    models, even = models - centres[:, None], even - even.mean()
    radii, radius = models.std(axis=1), float(even.std())
    tremor = _TREMOR * size

    # A character written small has every stroke both shorter and nearer its centre. That overall size is
    # estimated for each candidate, and what it explains is charged once.
    outward = (centres - drawing.centre) / (_PLACE_SPREAD * size)
    outward /= np.maximum(np.abs(outward) * _PLACE_SPREAD, 1)
    shifts = shifts / (_PLACE_SPREAD * size)
    growth = np.log((radius + tremor) / (radii + tremor)) / _SIZE_SPREAD
    grows = radii / (radii + tremor) / _SIZE_SPREAD
    overall = (shifts * outward.conj()).real + growth * grows
    overall /= np.abs(outward) ** 2 + grows**2 + _OVERALL_SIZE_SPREAD**-2
    common = _heavy_tailed(np.abs(shifts - overall * outward) ** 2) + _heavy_tailed(
        (growth - overall * grows) ** 2
    )
    common += (overall / _OVERALL_SIZE_SPREAD) ** 2 / 2

    def with_direction(points: Line) -> Array:
        likeness = (models.conj() @ points) / (len(points) * radii * radius + 1e-12)
        blur = tremor / (np.minimum(radii, radius) + 1e-6)
        turn = np.angle(likeness) / np.hypot(_TURN_SPREAD, blur * _BLUR_OF_TURN)
        misshape = np.sqrt(np.maximum(1 - np.abs(likeness) ** 2, 0)) / np.hypot(
            _SHAPE_SPREAD, blur * _BLUR_OF_SHAPE
        )
        return np.asarray(common + _heavy_tailed(turn**2) + _heavy_tailed(misshape**2))

    return with_direction(even), with_direction(even[::-1])


def _heavy_tailed(squares: Array) -> Array:
    """Student's t: people make one large error more often than a bell curve."""
    return (_DEGREES_OF_FREEDOM + 1) / 2 * np.log1p(squares / _DEGREES_OF_FREEDOM)


def resembles(drawing: Drawing, index: int, ink: Line) -> bool:
    """Whether the ink is the whole stroke, in its direction, once moved, resized and turned within reason."""
    if _is_copy(drawing, index, ink):
        return True
    # A pen that leaves the page at speed often flicks, which would count against the whole shape.
    distances = along(ink)
    flick_mm = min(_FLICK * drawing.size_mm, distances[-1] / 3)
    return flick_mm > 0 and _is_copy(
        drawing, index, to_line(section(to_points(ink), 0, distances[-1] - flick_mm))
    )


def _is_copy(drawing: Drawing, index: int, ink: Line) -> bool:
    model, size = drawing.lines[index], drawing.size_mm
    tolerance = drawing.tolerance_mm(Mode.RECALL, index)
    leniency = drawing.leniency_for(index)
    if is_dot(model):
        return dot_error(model, ink, tolerance) <= _most_shift_mm(drawing, index)

    step_mm = step_for(model, tolerance)
    source = evenly(Track.of(model, step_mm).fine, 4 * SIGNATURE_POINTS)
    target = evenly(Track.of(ink, step_mm).fine, 4 * SIGNATURE_POINTS)
    model_radius, ink_radius = float(source.std()), float(target.std())
    tremor = _TREMOR * size
    # The smaller a stroke's part in the character, the less its own size says about the whole.
    whole_radius = min(drawing.radius_mm, _USUAL_RADIUS * size)
    slack = tremor / 4 + _SLACK_FOR_SMALL_PARTS * max(whole_radius - model_radius, 0)
    growth = (ink_radius + slack) / (model_radius + slack)
    if ink_radius < _LEAST_STROKE_SIZE * model_radius or not (
        _SIZE_RANGE[0] <= growth <= _SIZE_RANGE[1] * max(leniency, 1)
    ):
        return False
    if abs(target.mean() - source.mean()) > _most_shift_mm(drawing, index):
        return False

    turn = cmath.phase(np.vdot(source - source.mean(), target - target.mean()))
    most_turn = min(math.hypot(_MOST_TURN * math.sqrt(leniency), tremor / model_radius), _MOST_TURN_WHEN_TINY)
    turn = float(np.clip(turn, -most_turn, most_turn))
    scale = ink_radius / model_radius
    moved = (model - source.mean()) * cmath.rect(scale, turn) + target.mean()
    # A small stroke gets less room than the whole character, but at least half as much.
    for_the_character = tolerance * max(scale, _LEAST_SHRINKING)
    for_the_stroke = max(_NEAR_PER_RADIUS * ink_radius * leniency, tolerance / 2)
    near_mm = min(for_the_character, for_the_stroke)
    return trace(moved, ink, near_mm, loose=index in drawing.loose)[0] is Coverage.WHOLE


def _most_shift_mm(drawing: Drawing, index: int) -> float:
    return (
        (_MOST_SHIFT_ONCE_PLACED if drawing.asked else _MOST_SHIFT)
        * drawing.size_mm
        * drawing.leniency_for(index)
    )


def stops_on_the_way(drawing: Drawing, index: int, ink: Line) -> bool:
    """Whether short ink lies so closely on the start of the stroke that it is unfinished, and not small."""
    if drawing.asked and stops_on_the_way(drawing.asked, index, ink):
        return True
    model, tolerance = drawing.lines[index], drawing.tolerance_mm(Mode.TRACE)
    if abs(ink[0] - model[0]) > tolerance / 2 or along(ink)[-1] >= LEAST_SIZE * drawing.lengths[index]:
        return False
    fit, error = trace(model, ink, tolerance)
    return fit is Coverage.BEGINNING and error < tolerance / 4


def surprise_as_beginning(drawing: Drawing, index: int, ink: Line) -> float:
    """How unlikely the ink is as the first part of the stroke; infinite if it is no such thing."""
    model = drawing.lines[index]
    shift_mm = abs(ink[0] - model[0])
    if is_dot(model) or shift_mm > _most_shift_mm(drawing, index):
        return math.inf
    if size_begun(model, ink, drawing.tolerance_mm(Mode.CUES, index))[0] is not Coverage.BEGINNING:
        return math.inf
    return float(_heavy_tailed(np.array(shift_mm / (_PLACE_SPREAD * drawing.size_mm)) ** 2))


def size_begun(model: Line, ink: Line, tolerance_mm: float) -> tuple[Coverage, float]:
    """How the ink fits the stroke when both start together, and the size of the stroke that it fits best."""
    best, least = (Coverage.NONE, 1.0), math.inf
    for size in _SIZES_TRIED:
        fit, error = trace((model - model[0]) * size + ink[0], ink, tolerance_mm)
        if fit is not Coverage.NONE and error < least:
            best, least = (fit, size), _PLAINLY_BETTER * error
        if least < _NEAR_PERFECT * tolerance_mm:
            break
    return best
