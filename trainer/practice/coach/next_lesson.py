"""Where the Continue button leads."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise, takewhile

from trainer.errors import UserError
from trainer.language import _
from trainer.library import Lesson, course_id
from trainer.practice.coach.standing import SITTING, Level, Standing, by_lesson, tried_out
from trainer.practice.records import AttemptSummary, Phase

_MOST_IN_A_ROW = 4  # enough to go from watching to memory; one fewer after a poor attempt
_MOST_IN_A_SITTING = 8
_MOST_WHEN_SET_ASIDE = 2  # in a sitting
_REPEATS_TO_SET_ASIDE = 3
_LONGEST_REST_DAYS = 7
# Of the last few attempts, only so many may be reviews, and none a return to a hard lesson, for another.
_LATELY = 6
_MOST_REVIEWS_LATELY = 3


@dataclass(frozen=True)
class Recommendation:
    lesson: Lesson
    reason: str  # a few words for a child


def recommend(
    lessons_in_order: Iterable[Lesson],
    history: Sequence[AttemptSummary],
    now: datetime,
    assigned: Iterable[str] = (),
) -> Recommendation:
    """The most useful lesson to draw next, and why. `assigned` holds lesson ids, in the teacher's order."""
    lessons = {lesson.id: lesson for lesson in lessons_in_order}
    if not lessons:
        raise UserError(_("There are no lessons to choose from; add one first."))
    lesson_id, reason = next(_Chooser(lessons, tried_out(history), now).choices(assigned))
    return Recommendation(lessons[lesson_id], reason)


def assigned_lessons(
    lessons: Iterable[Lesson], assignments: Iterable[tuple[str | None, str | None]]
) -> list[str]:
    """The ids of the lessons set, in the teacher's order. Each assignment is a lesson id or a course."""
    known = list(lessons)
    return [
        lesson.id
        for lesson_id, course in assignments
        for lesson in known
        if lesson.id == lesson_id or (course and course_id(lesson.course) == course_id(course))
    ]


def lesson_after(
    finished: Lesson,
    lessons_in_order: Iterable[Lesson],
    history: Sequence[AttemptSummary],
    now: datetime,
    assigned: Sequence[str] = (),
    *,
    coached: bool,
) -> Lesson | None:
    """Where Next leads; None if there is no other lesson. `coached`: the learner came by Continue.

    A learner who picked a lesson stays in its course, unless the teacher has set something.
    """
    lessons = list(lessons_in_order)
    if all(lesson.id == finished.id for lesson in lessons):
        return None
    course = [lesson for lesson in lessons if lesson.course == finished.course]
    following = next((after for before, after in pairwise(course) if before.id == finished.id), None)
    if following and not assigned and not coached:
        return following
    return recommend(lessons, history, now, assigned).lesson


class _Chooser:
    def __init__(self, lessons: dict[str, Lesson], history: Sequence[AttemptSummary], now: datetime) -> None:
        self._lessons, self._now = lessons, now
        history = [attempt for attempt in history if attempt.lesson_id in lessons]
        attempts = by_lesson(history)
        latest_first = dict.fromkeys(attempt.lesson_id for attempt in reversed(history))
        self._standings = {key: Standing.after(lessons[key], attempts[key]) for key in latest_first}
        self._sitting = list(
            takewhile(lambda attempt: abs(now - attempt.started_at) < SITTING, reversed(history))
        )
        self._in_sitting = by_lesson(self._sitting)
        self._current = self._sitting[0].lesson_id if self._sitting else None
        self._in_a_row = len(
            list(takewhile(lambda attempt: attempt.lesson_id == self._current, self._sitting))
        )

    def choices(self, assigned: Iterable[str]) -> Iterator[tuple[str, str]]:
        """Lesson ids with their reasons, the best first. There is always at least one."""
        homework = [key for key in assigned if key in self._lessons and self._wants_work(key)]
        current = self._current
        if current is not None and self._wants_work(current) and (current in homework or not homework):
            yield current, self._next_step(current)
        yield from ((key, _("Your teacher picked this one.")) for key in homework)

        lately = self._sitting[:_LATELY]
        longest_unseen = list(reversed(self._standings))
        due = [
            key
            for key in longest_unseen
            if self._standings[key].is_due(self._now) and key not in self._in_sitting
        ]
        reviews = [(key, _("Do you still remember this one?")) for key in due]
        if (
            sum(attempt.id in self._standings[attempt.lesson_id].review_ids for attempt in lately)
            < _MOST_REVIEWS_LATELY
        ):
            yield from reviews

        unfinished = [key for key in self._standings if self._wants_work(key)]
        yield from ((key, _("Let's finish this one.")) for key in unfinished if not self._is_set_aside(key))
        stuck = [key for key in reversed(unfinished) if self._standings[key].level is Level.STUCK]
        retries = [(key, _("Let's try this one again.")) for key in stuck if self._has_rested(key)]
        if lately and not any(self._is_set_aside(attempt.lesson_id) for attempt in lately):
            yield from retries  # but never to open a sitting

        yield from (
            (key, _("Something new!") if self._standings else _("Start here!")) for key in self._new_lessons()
        )
        yield from reviews
        yield from retries
        yield longest_unseen[0], _("Keep your hand in!")

    def _is_set_aside(self, key: str) -> bool:
        """More of the same would not help: the learner is stuck, or as far as a teacher's pin allows."""
        standing = self._standings[key]
        pinned = standing.level is Level.LEARNING and standing.repeats >= _REPEATS_TO_SET_ASIDE
        return pinned or standing.level is Level.STUCK

    def _wants_work(self, key: str) -> bool:
        """Whether the lesson is still to be mastered, and has not had its share of this sitting."""
        standing = self._standings.get(key)
        if standing is None:
            return True
        most = _MOST_WHEN_SET_ASIDE if self._is_set_aside(key) else _MOST_IN_A_SITTING
        if standing.level is Level.STUCK and standing.passed_last:
            most *= 2  # it is going better today
        return (
            standing.level is not Level.MASTERED
            and len(self._in_sitting.get(key, ())) < most
            and (key != self._current or self._in_a_row < _MOST_IN_A_ROW - (not standing.passed_last))
        )

    def _has_rested(self, key: str) -> bool:
        """The longer a learner has been stuck, the longer the lesson is left alone."""
        standing = self._standings[key]
        rest = timedelta(days=min(standing.stalls // 3, _LONGEST_REST_DAYS)) - SITTING
        return abs(self._now - standing.attempts[-1].started_at) >= rest

    def _next_step(self, key: str) -> str:
        standing = self._standings[key]
        step = standing.ladder[standing.step]
        if not standing.passed_last:
            return _("Try again with more help.") if standing.setbacks else _("Nearly there. One more go!")
        if standing.passes or standing.repeats > 1:
            return _("Once more, to make it stick.")
        if step.strength == 0 and step.phase is Phase.MEMORY:
            return _("Now from memory!")
        return _("Now all by yourself!") if step.strength == 0 else _("Now with less help.")

    def _new_lessons(self) -> list[str]:
        """In teaching order, but the course that the learner last began a lesson in comes first."""
        new = [key for key in self._lessons if key not in self._standings]
        if not self._standings:
            return new
        begun = max(self._standings, key=lambda key: self._standings[key].attempts[0].started_at)
        return sorted(new, key=lambda key: self._lessons[key].course != self._lessons[begun].course)
