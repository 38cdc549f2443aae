"""The grade for a whole drawing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from trainer.geometry import Array, Points
from trainer.scoring import recall
from trainer.scoring.drawing import (
    Drawing,
    Line,
    Mode,
    extent,
    has_position,
    ink_table,
    is_crossbar,
    read_mode,
    to_line,
    to_points,
)
from trainer.scoring.following import Match, Track
from trainer.scoring.mean_error import mean_error_mm, nearest_distances, spread_over
from trainer.scoring.pieces import Inked, sort_pieces
from trainer.scoring.tracing import END_LIMIT, FAR_LIMIT

STAR_PERCENTS = (50.0, 70.0, 88.0)

_LINE_MM = 0.3  # half the width of the line on the screen: ink within it is on the line
_UNFINISHED = 0.49  # the share of its grade that an unfinished drawing keeps, which is under one star
_BACKWARDS = 0.65  # likewise for a stroke drawn from the wrong end
_LEAST_SIZE = 0.55  # of a stroke's length and extent; a little under what `judge_stroke` asks
_TIDY_LENGTH, _SCRIBBLE_LENGTH = 1.5, 2.5  # times the length of the model that was passed
_LEAST_DETAILS = 0.6


@dataclass(frozen=True)
class StrokeScore:
    """How one stroke of the model was drawn."""

    pieces: tuple[int, ...]  # the ink strokes that were matched to it; none if it is missing
    finished: bool
    backwards: bool
    accuracy: float  # 0..1
    loose: bool
    points: Points  # equally spaced along the model stroke
    gaps_mm: Array  # how far each of them is from its ink; infinite where no ink passed


@dataclass(frozen=True)
class Score:
    mean_error_mm: float  # the paper's measure; 0 for no ink
    percent: float
    stars: int  # 0..3
    tolerance_mm: float  # the error at which ink is clearly off
    errors_mm: list[Array] = field(repr=False)  # for each ink stroke, the error of each of its points
    model: list[Points] = field(repr=False)  # as graded: from memory, moved and resized onto the ink
    strokes: tuple[StrokeScore, ...] = field(repr=False)
    strays: tuple[int, ...]  # the ink strokes that belong to no stroke of the model
    mode: Mode


def score(
    model_strokes: Sequence[ArrayLike],
    ink_strokes: Sequence[ArrayLike],
    *,
    mode: str = "trace",
    leniency: float = 1.0,
    loose: Iterable[int] = (),
) -> Score:
    """Grades the ink, which may be in any order and have several pieces to a stroke."""
    drawing, seen = Drawing.read(model_strokes, leniency, loose), read_mode(mode)
    tables = [ink_table(ink) for ink in ink_strokes]
    lines = [to_line(table[has_position(table)]) for table in tables]
    numbers = [number for number, line in enumerate(lines) if len(line)]
    ink = [lines[number] for number in numbers]

    graded = _grade_from_memory(drawing, ink) if seen is Mode.RECALL and ink else _grade(drawing, ink, seen)
    errors = [np.zeros(len(table)) for table in tables]
    for number, piece_errors in zip(numbers, _sample_errors(graded, ink, seen), strict=True):
        errors[number][has_position(tables[number])] = piece_errors
    percent = round(graded.percent, 1)
    return Score(
        mean_error_mm=mean_error_mm(graded.drawing.lines, ink),
        percent=percent,
        stars=sum(percent >= least for least in STAR_PERCENTS),
        tolerance_mm=graded.drawing.tolerance_mm(seen),
        errors_mm=errors,
        model=[to_points(line) for line in graded.drawing.lines],
        strokes=tuple(
            StrokeScore(
                pieces=tuple(numbers[piece.number] for piece in stroke.pieces),
                finished=graded.finished[index],
                backwards=_is_backwards(stroke) and index not in drawing.loose,
                accuracy=graded.accuracies[index],
                loose=index in drawing.loose,
                points=to_points(stroke.track.points),
                gaps_mm=stroke.errors,
            )
            for index, stroke in enumerate(graded.strokes)
        ),
        strays=tuple(numbers[number] for number in graded.strays),
        mode=seen,
    )


@dataclass(frozen=True)
class _Graded:
    drawing: Drawing
    strokes: list[Inked]
    strays: list[int]
    accuracies: list[float]
    finished: list[bool]
    percent: float


def _grade(drawing: Drawing, ink: Sequence[Line], mode: Mode) -> _Graded:
    strokes, strays = sort_pieces(drawing, ink, mode)
    tolerance = drawing.tolerance_mm(mode)
    loose = np.array([index in drawing.loose for index in range(len(strokes))])
    accuracies = [_accuracy(stroke, mode, bool(free)) for stroke, free in zip(strokes, loose, strict=True)]
    finished = [_is_finished(stroke) for stroke in strokes]

    weights = np.maximum(drawing.lengths, tolerance) * np.where(loose, 0.5, 1.0)
    stray_mm = sum(max(Track.of(ink[number], tolerance / 2).length_mm, tolerance / 2) for number in strays)
    grade = float(np.average(accuracies, weights=weights))
    grade /= 1 + 3 * stray_mm / float(np.maximum(drawing.lengths, tolerance).sum())
    done = np.array(finished)
    if not done[~loose].all() or (loose.any() and done[loose].mean() < _LEAST_DETAILS):
        grade *= _UNFINISHED
    return _Graded(drawing, strokes, strays, accuracies, finished, 100 * grade)


def _credit(errors_mm: Array, free_mm: float, tolerance_mm: float) -> float:
    """One on the line, falling evenly to nothing at the tolerance."""
    return 1 - float(np.minimum(np.maximum(errors_mm - free_mm, 0) / (tolerance_mm - free_mm), 1).mean())


def _accuracy(stroke: Inked, mode: Mode, loose: bool) -> float:
    if not stroke.pieces:
        return 0.0
    tolerance = stroke.tolerance_mm
    free_mm = min(_LINE_MM, tolerance / 2)
    if loose or mode is not Mode.TRACE:  # without a line to follow, a small difference is no error
        free_mm = max(free_mm, (0.4 if loose else 0.1) * tolerance)
    matches = [piece.match for piece in stroke.pieces if piece.match]
    if not matches:
        return _credit(stroke.errors / 2, free_mm, tolerance)

    accuracy = _credit(_gaps_filled(stroke), free_mm, tolerance)
    accuracy = min(
        accuracy, _credit(np.concatenate([match.ink_errors for match in matches]), free_mm, tolerance)
    )
    passed_mm = np.isfinite(stroke.errors).mean() * stroke.track.length_mm
    overlap = sum(match.ink.length_mm for match in matches) / (passed_mm + tolerance / 2)
    if loose:  # going over a detail twice is a style
        overlap /= 1.5
    accuracy *= min(max((_SCRIBBLE_LENGTH - overlap) / (_SCRIBBLE_LENGTH - _TIDY_LENGTH), 0.0), 1.0)
    return float(accuracy * (_BACKWARDS if _is_backwards(stroke) and not loose else 1.0))


def _is_backwards(stroke: Inked) -> bool:
    """Crossbars are left out: only the app knows which hand the learner writes with."""
    balance = sum(
        piece.match.covered_mm * (1 if piece.backwards else -1) for piece in stroke.pieces if piece.match
    )
    return balance > 0 and not is_crossbar(to_points(stroke.track.line))


def _distances_to_ink(stroke: Inked) -> Array:
    """For each point of the stroke, how far along it the nearest point is that the ink passed."""
    indices, passed = np.arange(len(stroke.errors)), np.flatnonzero(np.isfinite(stroke.errors))
    after = np.searchsorted(passed, indices)
    steps = np.minimum(
        abs(passed.take(after, mode="clip") - indices), abs(passed.take(after - 1, mode="clip") - indices)
    )
    return np.asarray(steps * stroke.track.step_mm)


def _gaps_filled(stroke: Inked) -> Array:
    passed = np.flatnonzero(np.isfinite(stroke.errors))
    if len(passed) == len(stroke.errors):
        return stroke.errors
    across = np.interp(np.arange(len(stroke.errors)), passed, stroke.errors[passed])
    return np.hypot(across, _distances_to_ink(stroke))


def _is_finished(stroke: Inked) -> bool:
    matches = [piece.match for piece in stroke.pieces if piece.match]
    if not matches:
        return bool(stroke.pieces)
    model, tolerance = stroke.track, stroke.tolerance_mm
    passed = np.isfinite(stroke.errors)
    unpassed_mm = (~passed).mean() * model.length_mm
    slack_mm = END_LIMIT * tolerance + model.step_mm
    return bool(
        _distances_to_ink(stroke).max() <= slack_mm
        and unpassed_mm
        <= (min(slack_mm, 0.2 * model.length_mm + model.step_mm) if model.closed else 2 * slack_mm)
        and stroke.errors[passed].max() <= 1.2 * FAR_LIMIT * tolerance
        and sum(match.ink.length_mm for match in matches) >= _LEAST_SIZE * model.length_mm
        and extent(np.concatenate([match.ink.points for match in matches])) >= _LEAST_SIZE * model.extent_mm
        and (passed.mean() >= _LEAST_SIZE or model.extent_mm < 4 * tolerance)
    )


def _grade_from_memory(drawing: Drawing, ink: Sequence[Line]) -> _Graded:
    """Lays the model over the ink by their centres and spreads, then again by the points that were paired."""
    model_cloud, ink_cloud = spread_over(drawing.lines, 400), spread_over(ink, 400)
    model_cloud = np.sort(model_cloud.real) + 1j * np.sort(model_cloud.imag)
    ink_cloud = np.sort(ink_cloud.real) + 1j * np.sort(ink_cloud.imag)
    # A lone straight line that is too short cannot be told from one that is unfinished.
    straight = drawing.lengths.sum() < 1.15 * extent(drawing.points)
    doubt = 0.3 if straight else 0.02
    placement = recall.place(model_cloud, ink_cloud, np.ones(400), drawing.size_mm, doubt)
    graded = _grade(placement.move(drawing), ink, Mode.RECALL)

    pairs = [_pairs(piece.match) for stroke in graded.strokes for piece in stroke.pieces if piece.match]
    if not pairs or graded.percent > 97:
        return graded
    sources, targets, weights = (np.concatenate(column) for column in zip(*pairs, strict=True))
    sources = sources - placement.shift
    sources = sources.real / placement.width + 1j * sources.imag / placement.height
    placement = recall.place(sources, targets, weights, drawing.size_mm, doubt)
    return max(graded, _grade(placement.move(drawing), ink, Mode.RECALL), key=lambda tried: tried.percent)


def _pairs(match: Match) -> tuple[Line, Line, Array]:
    model = match.model.points
    places = match.places % (len(model) - 1) if match.model.closed else match.places
    return (
        np.interp(places, np.arange(len(model)), model),
        match.ink.points,
        np.full(len(places), match.ink.step_mm),
    )


def _sample_errors(graded: _Graded, ink: Sequence[Line], mode: Mode) -> list[Array]:
    errors: dict[int, Array] = {}
    for stroke in graded.strokes:
        for piece in stroke.pieces:
            found = (
                piece.match.sample_errors()
                if piece.match
                else np.full(len(ink[piece.number]), piece.error_mm)
            )
            errors[piece.number] = found[::-1] if piece.backwards else found
    if graded.strays:
        # A stray line is off even where it happens to cross the model.
        strays = [ink[number] for number in graded.strays]
        distances = nearest_distances(
            np.concatenate(strays), [stroke.track.points for stroke in graded.strokes]
        )
        distances = np.maximum(distances, graded.drawing.tolerance_mm(mode))
        errors |= zip(
            graded.strays, np.split(distances, np.cumsum([len(line) for line in strays])[:-1]), strict=True
        )
    return [errors[number] for number in range(len(ink))]
