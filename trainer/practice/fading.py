"""How much of the model the learner is shown, and where the guide stands on it."""

import math
from enum import Enum, auto

import numpy as np

from trainer.geometry import Points, length, point_at
from trainer.library import Kind, Show
from trainer.practice.attempt import Attempt
from trainer.scoring import Mode

_NEXT_SHARE, _NEXT_RANGE_MM = 0.3, (14.0, 32.0)  # of the stroke's length
_CORNER_STEP_MM = 1.0
_SHARP_TURN = math.radians(80)
_LEAST_LEAD = 0.45  # of its usual lead: when the pen is this near a corner, the guide goes round it


class Model(Enum):
    """From the most to the least. All but the first and the last are graded as `Mode.CUES`."""

    WHOLE = auto()  # the track, the sketch to ink or the dots to join
    BROKEN = auto()  # a thin broken line
    NEXT = auto()  # only the stretch just ahead of the pen
    POINTS = auto()  # a few points to pass through, where the lesson itself shows no more
    STARTS = auto()
    NONE = auto()


def model_shown(attempt: Attempt) -> Model:
    """In the faint stage, the broken line goes when the guidance does."""
    if attempt.mode is not Mode.CUES:
        return Model.WHOLE if attempt.mode is Mode.TRACE else Model.NONE
    if attempt.lesson.show is not Show.FULL:
        return Model.POINTS if attempt.lesson.show is Show.SPARSE else Model.STARTS
    return Model.BROKEN if attempt.strength else Model.NEXT


def next_stretch_mm(line: Points) -> float:
    """How far ahead of the pen `Model.NEXT` reaches."""
    return float(np.clip(_NEXT_SHARE * length(line), *_NEXT_RANGE_MM))


def has_guide(attempt: Attempt) -> bool:
    """The guide is guidance, so an attempt that counts as unguided has none."""
    is_tap = len(attempt.line) == 1 and attempt.lesson.kind is not Kind.DOTS
    return bool(attempt.strength) and attempt.mode is not Mode.RECALL and not (attempt.done or is_tap)


def guide_along_mm(line: Points, setpoint_mm: float, lead_mm: float) -> float:
    """Ahead of the setpoint, clear of the pen. It waits at a sharp corner, so as to invite no short cut."""
    end_mm = min(setpoint_mm + lead_mm, length(line))
    places = np.arange(setpoint_mm + _LEAST_LEAD * lead_mm, end_mm, _CORNER_STEP_MM / 2)
    if not len(places):
        return end_mm
    before, at, after = (point_at(line, places + side * _CORNER_STEP_MM) @ [1, 1j] for side in (-1, 0, 1))
    turns = np.abs(np.angle((after - at) * (at - before).conj()))
    return float(places[turns.argmax()]) if turns.max() > _SHARP_TURN else end_mm
