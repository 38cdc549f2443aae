"""How high the rows are. They shrink as a learner succeeds, as far as their pen allows."""

from collections.abc import Sequence

from trainer.library import Lesson
from trainer.practice.coach.standing import PASSING_STARS, tried_out
from trainer.practice.records import AttemptSummary

# The last is an exercise book's: small letters of 3 mm, or 2 mm on Seyès paper.
CAPITALS_MM = (24.0, 20.0, 16.0, 13.0, 10.0, 8.0, 6.0)
STYLUS = "stylus"  # the device of a mouse on a computer that a teacher says has a stylus
_FINE_DEVICES = ("pad", "tablet", STYLUS)
_LEAST_COARSE_X_HEIGHT_MM = 6.6  # a finger hides a smaller letter, and a mouse cannot form it
_FINE_CHECK_UP_MM, _COARSE_CHECK_UP_MM = 10.0, 20.0
_FINE_FIRST_STEP = 1
_POINTS_TO_MOVE = 2
_POINTS = (-2, -1, 1, 1)  # by stars


def capital_height_mm(lesson: Lesson, history: Sequence[AttemptSummary], device: str) -> float:
    """Two good pieces running bring smaller rows. One with no star, or two with one, bring larger ones."""
    fine = device in _FINE_DEVICES
    if lesson.writing and lesson.writing.check_up:
        return _FINE_CHECK_UP_MM if fine else _COARSE_CHECK_UP_MM
    ruling = lesson.rulings[0]
    small_share = (ruling.base - ruling.middle) / (ruling.base - ruling.top)
    sizes = [size for size in CAPITALS_MM if fine or size * small_share >= _LEAST_COARSE_X_HEIGHT_MM]
    sizes = sizes or [CAPITALS_MM[0]]
    step, points = _FINE_FIRST_STEP if fine else 0, 0
    for attempt in tried_out(history):
        if not attempt.is_writing or attempt.is_check_up or (attempt.device in _FINE_DEVICES) != fine:
            continue
        if (attempt.stars >= PASSING_STARS) != (points > 0):
            points = 0
        points += _POINTS[attempt.stars]
        if abs(points) >= _POINTS_TO_MOVE:
            step, points = min(max(step + (1 if points > 0 else -1), 0), len(sizes) - 1), 0
    return sizes[step]
