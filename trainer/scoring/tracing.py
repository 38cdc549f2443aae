"""Whether ink that should lie on a model stroke does: the tests that every mode shares."""

from enum import Enum, auto

import numpy as np

from trainer.geometry.lines import Line, extent, middle_of
from trainer.scoring.drawing import is_dot
from trainer.scoring.following import START_REACH, Match, Track, follow, step_for

# Limits, in tolerances.
_MEAN_LIMIT = 0.62
END_LIMIT = 1.5  # how far short of an end, or late after a start, the pen may be
FAR_LIMIT = 1.7  # no part of the model may be left further than this from the ink
_DOT_LIMIT = 1.3  # on a dot's distance, and on its size

LEAST_SIZE = 0.62  # of the model's length and extent: half a stroke is never enough
_LARGEST_BLOB_MM = 10.0
_MOST_LENGTH = 1.9  # times the length of the model that was passed; more is scribble
_LEAST_HEADING = 0.45
_SLIP_SHARE = 0.05  # of the ink may be far off, so that one slip does not cost a long stroke
_LOOP_GAP_SHARE = 0.16
_LOOP_SHIFT_SHARE = 0.16
_MOST_LAPS = 1.4
_MOST_LAPS_IN_A_DRILL = 2.6  # sketchers go twice round


class Coverage(Enum):
    WHOLE = auto()
    BEGINNING = auto()
    NONE = auto()


def dot_error(dot: Line, ink: Line, tolerance_mm: float) -> float:
    """How far a tap or a small blob is from the dot; infinite for ink that is neither."""
    if extent(ink) > min(_DOT_LIMIT * tolerance_mm, _LARGEST_BLOB_MM):
        return np.inf
    return abs(middle_of(ink) - middle_of(dot))


def _stays_on(match: Match, laps: float) -> bool:
    """Whether the ink keeps to the part of the model that it passes."""
    tolerance = match.tolerance_mm
    travelled_mm = match.end_mm - match.start_mm
    return bool(
        match.error_mm <= _MEAN_LIMIT * tolerance
        and match.passed_errors.max() <= FAR_LIMIT * tolerance
        and np.mean(match.ink_errors > FAR_LIMIT * tolerance) <= _SLIP_SHARE
        and match.ink.length_mm <= _MOST_LENGTH * travelled_mm + tolerance
        and travelled_mm <= laps * match.model.length_mm + tolerance
        and (
            match.heading >= _LEAST_HEADING or match.ink.extent_mm < min(tolerance, match.model.extent_mm) / 3
        )
    )


def _begins_well(match: Match) -> bool:
    slack_mm = END_LIMIT * match.tolerance_mm
    if match.model.closed:
        slack_mm = min(
            max(slack_mm, _LOOP_SHIFT_SHARE * match.model.length_mm), START_REACH * match.tolerance_mm
        )
    return abs(match.start_mm) <= slack_mm


def _finishes(match: Match) -> bool:
    model, ink, slack_mm = match.model, match.ink, END_LIMIT * match.tolerance_mm
    if model.closed:
        short_mm = model.length_mm - match.covered_mm
        slack_mm = min(slack_mm, max(_LOOP_GAP_SHARE * model.length_mm, match.tolerance_mm / 2))
    else:
        short_mm = model.length_mm - match.end_mm
    large_enough = (
        ink.length_mm >= LEAST_SIZE * model.length_mm and ink.extent_mm >= LEAST_SIZE * model.extent_mm
    )
    return short_mm <= slack_mm and large_enough


def fit_of(match: Match, *, loose: bool = False, drill: bool = False) -> Coverage:
    starts_anywhere = (loose or drill) and match.model.closed
    laps = _MOST_LAPS_IN_A_DRILL if drill else _MOST_LAPS
    if not _stays_on(match, laps) or not (_begins_well(match) or starts_anywhere):
        return Coverage.NONE
    return Coverage.WHOLE if _finishes(match) else Coverage.BEGINNING


def trace(
    model: Line, ink: Line, tolerance_mm: float, *, loose: bool = False, drill: bool = False
) -> tuple[Coverage, float]:
    """How much of the stroke the ink is, and its mean error in mm."""
    if is_dot(model):
        error = dot_error(model, ink, tolerance_mm)
        return (Coverage.WHOLE if error <= _DOT_LIMIT * tolerance_mm else Coverage.NONE), error
    step_mm = step_for(model, tolerance_mm)
    model_track, ink_track = Track.of(model, step_mm), Track.of(ink, step_mm)
    if is_far_too_long(ink_track, model_track, tolerance_mm):
        return Coverage.NONE, np.inf
    match = follow(model_track, ink_track, tolerance_mm, 0.0 if loose or drill else None)
    return fit_of(match, loose=loose, drill=drill), match.error_mm


def is_far_too_long(ink: Track, model: Track, tolerance_mm: float) -> bool:
    """Ink that is not worth following."""
    return ink.length_mm > 3 * model.length_mm + 2 * tolerance_mm
