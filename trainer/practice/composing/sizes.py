"""How high the rows are. They shrink as a learner succeeds, as far as their pen allows."""

from collections.abc import Sequence

from msgspec.structs import replace

from trainer.geometry import PAGE_MM
from trainer.library import Lesson
from trainer.library.tasks import Task
from trainer.practice.coach.standing import PASSING_STARS, tried_out
from trainer.practice.composing.paper import Paper
from trainer.practice.records import AttemptSummary

# The last is an exercise book's: small letters of 3 mm, or 2 mm on Seyès paper.
CAPITALS_MM = (24.0, 20.0, 16.0, 13.0, 10.0, 8.0, 6.0)
STYLUS = "stylus"  # also a mouse, on a computer that a teacher says has a stylus
_FINE_DEVICES = ("pad", "tablet", STYLUS)
_LEAST_COARSE_X_HEIGHT_MM = 6.6  # a finger hides a smaller letter, and a mouse cannot form it
_FINE_CHECK_UP_MM, _COARSE_CHECK_UP_MM = 10.0, 20.0
_FINE_FIRST_STEP = 1
_ROOM_FOR_A_WORD = 1.25  # times its model: for the margin, and a wider hand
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


def on_one_sheet(lesson: Lesson) -> Lesson:
    """For printing: the model, unless it is dictated, and at least as many empty rows under it."""
    for capital_mm in CAPITALS_MM:
        paper = paper_for(lesson, capital_mm, PAGE_MM[0])
        count = paper.rows_in(PAGE_MM[1])
        if 2 * len(paper.model(lesson)) <= count:
            break
    is_dictated = lesson.writing is not None and lesson.writing.task is Task.DICTATION
    return replace(
        lesson, rulings=paper.rows(count), strokes=() if is_dictated else paper.holding(lesson, ()).strokes
    )


def paper_for(lesson: Lesson, capital_mm: float, width_mm: float) -> Paper:
    """With smaller rows than were asked for only if a word would not fit on one."""
    for size_mm in (capital_mm, *(size for size in CAPITALS_MM if size < capital_mm)):
        paper = Paper.ruled_for(lesson, size_mm, width_mm)
        if _ROOM_FOR_A_WORD * paper.widest_word_mm(lesson) <= width_mm:
            break
    return paper
