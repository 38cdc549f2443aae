"""What a learner is shown of their own work: their stickers, their first try, and figures or none."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from trainer.library import Lesson
from trainer.practice.coach.standing import PASSING_STARS, Standing, by_lesson, tried_out
from trainer.practice.preferences import Aim, Preferences
from trainer.practice.records import AttemptSummary

_AIMS_OF_READERS = (Aim.JOINED, Aim.DRAWING)


class Sticker(NamedTuple):
    lesson: Lesson
    won_by: AttemptSummary


def collection(lessons: Iterable[Lesson], history: Sequence[AttemptSummary]) -> list[Sticker]:
    """A sticker for each lesson that was ever mastered, oldest first. A failed review takes none away."""
    attempts = by_lesson(tried_out(history))
    stickers = [
        Sticker(lesson, won_by)
        for lesson in lessons
        if lesson.id in attempts and (won_by := Standing.after(lesson, attempts[lesson.id]).first_mastered_by)
    ]
    return sorted(stickers, key=lambda sticker: sticker.won_by.started_at)


def work_on_retired(lessons: Iterable[Lesson], history: Sequence[AttemptSummary]) -> list[AttemptSummary]:
    """An attempt at each lesson that is no longer on offer and may have been mastered.

    Its record still holds the lesson, so its sticker outlasts a deletion or a change of scheme.
    """
    offered = {lesson.id for lesson in lessons}
    passes = (one for one in tried_out(history) if one.stars >= PASSING_STARS and not one.guided)
    return list({one.lesson_id: one for one in passes if one.lesson_id not in offered}.values())


def first_try(attempt: AttemptSummary, history: Sequence[AttemptSummary]) -> AttemptSummary | None:
    """The first finished drawing of the same lesson, if it came before this one."""
    for earlier in history:
        if earlier.id == attempt.id:
            break
        alike = (earlier.lesson_id, earlier.simulated) == (attempt.lesson_id, attempt.simulated)
        if alike and earlier.counts and earlier.has_drawing:
            return earlier
    return None


def shows_figures(preferences: Preferences) -> bool:
    """Whether results show grades and measures. Somebody who has not said is taken to be young."""
    return preferences.aim in _AIMS_OF_READERS if preferences.figures is None else preferences.figures
