"""Whether two lessons form their text in the same way, so that mastery of one is mastery of the other."""

import hashlib

import numpy as np

from trainer.geometry import Points, bounds
from trainer.geometry.lines import evenly, to_line, to_points
from trainer.library import Lesson

_HEIGHT = 100.0  # of a capital, in the units that are compared
_SAME_WITHIN = 4.0  # a redrawing that moves the pen no further is the same letter
_POINTS_A_STROKE = 48
_DIGEST_STEP = 1.013  # not a round number, on which drawn points would sit between two values


def formed_alike(one: Lesson, other: Lesson) -> bool:
    """The same strokes, in the same order and direction, at any size."""
    if one.text != other.text or len(one.strokes) != len(other.strokes):
        return False
    return bool(np.linalg.norm(_outline(one) - _outline(other), axis=1).max() <= _SAME_WITHIN)


def formation_digest(lesson: Lesson) -> str:
    steps = np.round(_outline(lesson) / _DIGEST_STEP).astype("<i4")
    return hashlib.sha256(lesson.text.encode() + steps.tobytes()).hexdigest()


def _outline(lesson: Lesson) -> Points:
    """Points at even steps along each stroke, from the middle of the writing and from its top line."""
    low, high = bounds(lesson.lines)
    top, base = (lesson.rulings[0].top, lesson.rulings[0].base) if lesson.rulings else (low[1], high[1])
    lines = [
        to_points(evenly(to_line(line), _POINTS_A_STROKE)) if len(line) > 1 else line for line in lesson.lines
    ]
    points = np.vstack([np.broadcast_to(line, (_POINTS_A_STROKE, 2)) for line in lines])
    return np.asarray((points - ((low[0] + high[0]) / 2, top)) * _HEIGHT / max(base - top, 1.0))
