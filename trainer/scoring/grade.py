"""The grade for a whole drawing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from trainer.geometry import Array, Points
from trainer.geometry.lines import Line, nearest_distances, spread_over, to_points
from trainer.scoring import recall
from trainer.scoring.drawing import Drawing, Mode, has_position, ink_line, ink_table, read_mode
from trainer.scoring.following import Match, Track
from trainer.scoring.mean_error import mean_error_mm
from trainer.scoring.pieces import sort_pieces
from trainer.scoring.stroke_ink import Inked
from trainer.scoring.tremor import steadied

STAR_PERCENTS = (50.0, 70.0, 88.0)

_LINE_MM = 0.3  # half the width of the line on the screen: ink within it is on the line
_UNFINISHED = 0.49  # the share of its grade that an unfinished drawing keeps, which is under one star
_BACKWARDS = 0.65  # likewise for a stroke drawn from the wrong end
_FREE_WITHOUT_LINE, _FREE_IN_DETAILS = 0.1, 0.4  # of the tolerance: a difference this small is no error
_LEAST_INK = 0.57  # from memory, of the length of the model
# From memory: the error of a stroke's worst part, in tolerances, against the share of its grade that is kept.
_WORST_PART = ((0.7, 1.5), (1.0, 0.65))
_STRAY_WEIGHT = 3.0
_TIDY_LENGTH, _SCRIBBLE_LENGTH = 1.5, 2.5  # times the length of the model that was passed
_LEAST_DETAILS = 0.6  # the share of them that must be drawn
_LAPS_IN_A_DRILL = 2
# The share of its grade that a line keeps: against a drill's veering in radians, and against a tremor in mm.
_LUMPS = ((0.07, 0.25), (1.0, 0.6))
_TREMOR = ((0.0, 4.5), (0.95, 0.68))
_PASSES_IN_A_DETAIL = 1.5  # going over a detail twice is a style
_CLOUD_POINTS = 400
_DOUBT_WHEN_WHOLE = 0.02  # with all the ink there, its size is hardly in doubt
_NOT_WORTH_REFITTING = 97.0  # percent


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
    smoothness: float = 1.0  # the share of the grade that a tremor, or lumps in a drill, have left


def percent_for(stars: int, share: float) -> float:
    """The grade that lies a share of the way through the band of grades that earn these stars."""
    low = (0.0, *STAR_PERCENTS)[stars]
    high = 100.0 if stars == 3 else STAR_PERCENTS[stars] - 1  # so that it never rounds up to the next band
    return round(low + (high - low) * share, 1)


def score(
    model_strokes: Sequence[ArrayLike],
    ink_strokes: Sequence[ArrayLike],
    *,
    mode: str = "trace",
    leniency: float = 1.0,
    loose: Iterable[int] = (),
    drill: bool = False,
) -> Score:
    """Grades the ink, which may be in any order and have several pieces to a stroke.

    A `drill` may be drawn either way and twice round, and is graded on smoothness too.
    """
    drawing, seen = Drawing.read(model_strokes, leniency, loose, drill), read_mode(mode)
    tables = [ink_table(ink) for ink in ink_strokes]
    lines = [ink_line(table) for table in tables]
    numbers = [number for number, line in enumerate(lines) if len(line)]
    ink = [lines[number] for number in numbers]

    graded = _grade_in_mode(drawing, ink, seen)
    graded = _without_tremor(drawing, [tables[number] for number in numbers], graded, seen) or graded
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
                finished=stroke.finished,
                backwards=stroke.backwards,
                accuracy=graded.accuracies[index],
                loose=stroke.loose,
                points=to_points(stroke.track.points),
                gaps_mm=stroke.errors,
            )
            for index, stroke in enumerate(graded.strokes)
        ),
        strays=tuple(numbers[number] for number in graded.strays),
        mode=seen,
        smoothness=graded.smoothness,
    )


@dataclass(frozen=True)
class _Graded:
    drawing: Drawing
    strokes: list[Inked]
    strays: list[int]
    accuracies: list[float]
    percent: float
    smoothness: float
    shaken: bool = False  # the strokes hold the ink without its tremor


def _grade_in_mode(drawing: Drawing, ink: Sequence[Line], mode: Mode) -> _Graded:
    return _grade_from_memory(drawing, ink) if mode is Mode.RECALL and ink else _grade(drawing, ink, mode)


def _without_tremor(
    drawing: Drawing, tables: Sequence[Array], as_drawn: _Graded, mode: Mode
) -> _Graded | None:
    """The grade of the line that a shaking hand meant, less a share for the shaking, if that is kinder."""
    if as_drawn.percent >= STAR_PERCENTS[-1]:
        return None
    found = [steadied(table) for table in tables]
    if not any(found):
        return None
    ink = [meant.line if meant else ink_line(table) for meant, table in zip(found, tables, strict=True)]
    kept = float(np.interp(np.mean([meant.tremor_mm for meant in found if meant]), *_TREMOR))
    graded = _grade_in_mode(drawing, ink, mode)
    graded = replace(graded, percent=kept * graded.percent, smoothness=kept * graded.smoothness, shaken=True)
    return graded if graded.percent > as_drawn.percent else None


def _grade(drawing: Drawing, ink: Sequence[Line], mode: Mode) -> _Graded:
    graded = _weigh(drawing, ink, mode, *sort_pieces(drawing, ink, mode))
    if all(stroke.finished for stroke in graded.strokes) or len(ink) < len(drawing.lines):
        return graded
    # Among close strokes the best fit for one piece can rob the next, so try taking them as they came.
    in_turn = _weigh(drawing, ink, mode, *sort_pieces(drawing, ink, mode, in_turn=True))
    return max(graded, in_turn, key=lambda tried: tried.percent)


def _weigh(
    drawing: Drawing, ink: Sequence[Line], mode: Mode, strokes: list[Inked], strays: list[int]
) -> _Graded:
    tolerance = drawing.tolerance_mm(mode)
    loose = np.array([stroke.loose for stroke in strokes])
    accuracies = [_accuracy(stroke) for stroke in strokes]
    sizes_mm = np.maximum(drawing.lengths, tolerance)
    grade = float(np.average(accuracies, weights=sizes_mm * np.where(loose, 0.5, 1.0)))
    stray_mm = sum(max(Track.of(ink[number], tolerance / 2).length_mm, tolerance / 2) for number in strays)
    grade /= 1 + _STRAY_WEIGHT * stray_mm / float(sizes_mm.sum())
    done = np.array([stroke.finished for stroke in strokes])
    if not done[~loose].all() or (loose.any() and done[loose].mean() < _LEAST_DETAILS):
        grade *= _UNFINISHED
    matches = [match for stroke in strokes for match in stroke.matches]
    smoothness = 1.0
    if drawing.drill and matches:
        veering = np.average([one.veering for one in matches], weights=[len(one.places) for one in matches])
        smoothness = float(np.interp(veering, *_LUMPS))
    return _Graded(drawing, strokes, strays, accuracies, 100 * grade * smoothness, smoothness)


def _credit(errors_mm: Array, free_mm: float, tolerance_mm: float) -> float:
    """One on the line, falling evenly to nothing at the tolerance."""
    return 1 - float(np.minimum(np.maximum(errors_mm - free_mm, 0) / (tolerance_mm - free_mm), 1).mean())


def _accuracy(stroke: Inked) -> float:
    if not stroke.pieces:
        return 0.0
    tolerance, matches = stroke.tolerance_mm, stroke.matches
    free_mm = min(_LINE_MM, tolerance / 2)
    if stroke.loose or stroke.mode is not Mode.TRACE:
        free_mm = max(free_mm, (_FREE_IN_DETAILS if stroke.loose else _FREE_WITHOUT_LINE) * tolerance)
    if not matches:
        return _credit(stroke.errors / 2, free_mm, tolerance)  # a tap has no second chance to find the line

    ink_errors = np.concatenate([match.ink_errors for match in matches])
    gaps_mm = stroke.gaps_mm()
    accuracy = min(_credit(gaps_mm, free_mm, tolerance), _credit(ink_errors, free_mm, tolerance))
    if stroke.mode is Mode.RECALL and not stroke.loose:
        # One small part tells g from q and b from h, and the mean hardly feels it.
        worst = max(gaps_mm.max(), ink_errors.max()) / tolerance
        accuracy *= float(np.interp(worst, *_WORST_PART))
    passed_mm = np.isfinite(stroke.errors).mean() * stroke.track.length_mm
    overlap = sum(match.ink.length_mm for match in matches) / (passed_mm + tolerance / 2)
    if stroke.loose:
        overlap /= _PASSES_IN_A_DETAIL
    elif stroke.drill and stroke.track.closed:
        overlap /= _LAPS_IN_A_DRILL
    accuracy *= float(np.interp(overlap, (_TIDY_LENGTH, _SCRIBBLE_LENGTH), (1.0, 0.0)))
    return float(accuracy * (_BACKWARDS if stroke.backwards else 1.0))


def _grade_from_memory(drawing: Drawing, ink: Sequence[Line]) -> _Graded:
    graded = _grade_where_drawn(drawing, ink)
    # Half of every line of a drawing can look like all of a small one.
    ink_mm = sum(match.ink.length_mm for stroke in graded.strokes for match in stroke.matches)
    too_little = ink_mm < _LEAST_INK * drawing.lengths.sum() - _LINE_MM * len(drawing.lines)
    return replace(graded, percent=min(graded.percent, 100 * _UNFINISHED)) if too_little else graded


def _grade_where_drawn(drawing: Drawing, ink: Sequence[Line]) -> _Graded:
    """Lays the model over the ink by their centres and spreads, then again by the points that were paired."""
    model_cloud, ink_cloud = spread_over(drawing.lines, _CLOUD_POINTS), spread_over(ink, _CLOUD_POINTS)
    model_cloud = np.sort(model_cloud.real) + 1j * np.sort(model_cloud.imag)
    ink_cloud = np.sort(ink_cloud.real) + 1j * np.sort(ink_cloud.imag)
    placement = recall.place(
        model_cloud, ink_cloud, np.ones(_CLOUD_POINTS), drawing.size_mm, _DOUBT_WHEN_WHOLE
    )
    graded = _grade(placement.move(drawing), ink, Mode.RECALL)

    pairs = [_pairs(piece.match) for stroke in graded.strokes for piece in stroke.pieces if piece.match]
    if not pairs or graded.percent > _NOT_WORTH_REFITTING:
        return graded
    sources, targets, weights = (np.concatenate(column) for column in zip(*pairs, strict=True))
    sources = sources - placement.shift
    sources = sources.real / placement.width + 1j * sources.imag / placement.height
    placement = recall.place(sources, targets, weights, drawing.size_mm, _DOUBT_WHEN_WHOLE)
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
            if graded.shaken:
                errors[piece.number] = nearest_distances(ink[piece.number], [stroke.track.points])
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
