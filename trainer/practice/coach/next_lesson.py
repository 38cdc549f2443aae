"""Where Continue and Next lead."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import takewhile

from trainer.errors import UserError
from trainer.language import _
from trainer.library import Lesson, course_id
from trainer.library.tasks import CHECK_UPS
from trainer.practice.coach.planning import plan_attempt
from trainer.practice.coach.relearning import WeakLetter, afresh, unpractised
from trainer.practice.coach.standing import PASSING_STARS, SCHOOL_DAY, Level, Standing, by_lesson, tried_out
from trainer.practice.coach.strands import has_set_out, new_lesson
from trainer.practice.coach.writing import is_writings_turn, ready_to_write
from trainer.practice.preferences import Preferences
from trainer.practice.records import AttemptSummary, Phase

_MOST_IN_A_ROW = 3  # enough, with three stars, to go from watching to memory
_MOST_IN_A_DAY = 8
_MOST_WHEN_SET_ASIDE = 2  # in a day
_REPEATS_TO_SET_ASIDE = 3
_LONGEST_REST_DAYS = 7
# Of the last few attempts, only so many may be reviews, and none a return to a hard lesson, for another.
_LATELY = 6
_MOST_REVIEWS_LATELY = 3
_MOST_WEAK_LATELY = 3  # likewise, for letters from the check-up


@dataclass(frozen=True)
class Recommendation:
    lesson: Lesson
    reason: str  # a few words for a child


def recommend(
    lessons_in_order: Iterable[Lesson],
    history: Sequence[AttemptSummary],
    now: datetime,
    assigned: Iterable[str] = (),
    *,
    preferences: Preferences | None = None,
    climbing: bool = False,
    weak: Sequence[WeakLetter] = (),
) -> Recommendation:
    """The most useful lesson to draw next, and why. `assigned` holds lesson ids, in the teacher's order.

    `climbing` is for Next: the lesson just drawn goes on up its ladder, even if other work has been set.
    `weak` holds the letters that went badly in the latest check-up.
    """
    lessons = {lesson.id: lesson for lesson in lessons_in_order}
    assigned = list(assigned)
    if check_up := next((key for key in assigned if key in CHECK_UPS and key in lessons), None):
        return Recommendation(lessons[check_up], _("Show your teacher your best writing."))
    lessons = {key: lesson for key, lesson in lessons.items() if key not in CHECK_UPS}
    if not lessons:
        raise UserError(_("There are no lessons to choose from; add one first."))
    weak = unpractised(weak, history)
    lessons |= {letter.lesson.id: letter.lesson for letter in weak}  # a course may leave one out
    reasons = {letter.lesson.id: letter.reason for letter in weak}
    chooser = _Chooser(lessons, afresh(tried_out(history), weak), preferences or Preferences(), now, reasons)
    lesson_id, reason = next(chooser.choices(assigned, climbing))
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


class _Chooser:
    def __init__(
        self,
        lessons: dict[str, Lesson],
        history: Sequence[AttemptSummary],
        preferences: Preferences,
        now: datetime,
        weak: dict[str, str],
    ) -> None:
        self._weak = weak  # why each letter from the check-up comes up, by lesson id
        self._lessons, self._preferences, self._now = lessons, preferences, now
        history = [attempt for attempt in history if attempt.lesson_id in lessons]
        attempts = by_lesson(history)
        self._begun = [lessons[key] for key in attempts]
        latest_first = dict.fromkeys(attempt.lesson_id for attempt in reversed(history))
        self._standings = {key: Standing.after(lessons[key], attempts[key]) for key in latest_first}
        self._today = list(
            takewhile(lambda attempt: abs(now - attempt.started_at) < SCHOOL_DAY, reversed(history))
        )
        self._drawn_today = by_lesson(self._today)
        # These two reach back over days, so that one drawing a day is as varied as many.
        self._lately = history[-_LATELY:]
        run = [attempt.lesson_id for attempt in history[-_MOST_IN_A_ROW:]]
        self._needs_a_change = run[0] if len(run) == _MOST_IN_A_ROW and len(set(run)) == 1 else None

    def choices(self, assigned: Iterable[str], climbing: bool) -> Iterator[tuple[str, str]]:
        """Lesson ids with their reasons, the best first. There is always at least one."""
        homework = [key for key in assigned if key in self._lessons and self._wants_work(key)]
        current = self._today[0].lesson_id if self._today else None
        if current and self._wants_work(current) and (climbing or current in homework or not homework):
            yield current, self._next_step(current)
        yield from ((key, self._weak.get(key) or _("Your teacher picked this one.")) for key in homework)
        weak = [pair for pair in self._weak.items() if self._is_worth_a_go(pair[0])]
        if sum(one.lesson_id in self._weak for one in self._today[:_LATELY]) < _MOST_WEAK_LATELY:
            yield from weak
        if not has_set_out(self._begun, self._preferences.aim):
            yield from self._something_new()

        longest_unseen = list(reversed(self._standings))
        reviews = [(key, _("Do you still remember this one?")) for key in longest_unseen if self._is_due(key)]
        reviewed = sum(one.id in self._standings[one.lesson_id].review_ids for one in self._lately)
        if reviewed < _MOST_REVIEWS_LATELY:
            yield from reviews

        unfinished = [key for key in self._standings if self._wants_work(key)]
        yield from ((key, _("Let's finish this one.")) for key in unfinished if not self._is_set_aside(key))
        stuck = [key for key in reversed(unfinished) if self._standings[key].level is Level.STUCK]
        retries = [(key, _("Let's try this one again.")) for key in stuck if self._has_rested(key)]
        if self._today and not any(self._is_set_aside(one.lesson_id) for one in self._today[:_LATELY]):
            yield from retries  # but never to open a day

        yield from self._something_new()
        yield from weak
        yield from reviews
        yield from retries
        yield next(iter(longest_unseen or self._lessons)), _("Keep your hand in!")

    def _is_worth_a_go(self, key: str) -> bool:
        return self._wants_work(key) and not (key in self._standings and self._is_set_aside(key))

    def _is_due(self, key: str) -> bool:
        fresh = key not in self._drawn_today and key != self._needs_a_change
        return fresh and self._standings[key].is_due(self._now)

    def _is_set_aside(self, key: str) -> bool:
        """More of the same would not help: the learner is stuck, or as far as a teacher's pin allows."""
        standing = self._standings[key]
        pinned = standing.level is Level.LEARNING and standing.repeats >= _REPEATS_TO_SET_ASIDE
        return pinned or standing.level is Level.STUCK

    def _wants_work(self, key: str) -> bool:
        """Whether the lesson is still to be mastered, and has not had its share of the day."""
        standing = self._standings.get(key)
        if standing is None:
            return True
        most = _MOST_WHEN_SET_ASIDE if self._is_set_aside(key) else _MOST_IN_A_DAY
        if standing.level is Level.STUCK and standing.passed_last:
            most *= 2  # it is going better today
        return (
            standing.level is not Level.MASTERED
            and len(self._drawn_today.get(key, ())) < most
            and key != self._needs_a_change
        )

    def _has_rested(self, key: str) -> bool:
        """The longer a learner has been stuck, the longer the lesson is left alone."""
        standing = self._standings[key]
        rest = timedelta(days=min(standing.stalls // 3, _LONGEST_REST_DAYS)) - SCHOOL_DAY
        return abs(self._now - standing.attempts[-1].started_at) >= rest

    def _next_step(self, key: str) -> str:
        standing = self._standings[key]
        step = plan_attempt(self._lessons[key], standing.attempts, self._preferences, self._now)
        if not standing.passed_last:
            return _("Try again with more help.") if standing.setbacks else _("Nearly there. One more go!")
        last = standing.attempts[-1]
        no_less_help = step.phase is last.phase and step.strength >= last.strength  # as under a teacher's pin
        if standing.passes or no_less_help:
            return _("Once more, to make it stick.")
        if step.strength == 0 and step.phase is Phase.MEMORY:
            return _("Now from memory!")
        return _("Now all by yourself!") if step.strength == 0 else _("Now with less help.")

    def _something_new(self) -> Iterator[tuple[str, str]]:
        known = self._standings.keys() | self._weak.keys()
        new = [lesson for key, lesson in self._lessons.items() if key not in known]
        struggling = 2 * sum(one.stars < PASSING_STARS for one in self._lately) > len(self._lately)
        aim = self._preferences.aim
        lesson = new_lesson([one for one in new if not one.writing], self._begun, aim, gently=struggling)
        if not lesson or (is_writings_turn(self._begun) and has_set_out(self._begun, aim) and not struggling):
            mastered = {key for key, one in self._standings.items() if one.first_mastered_by}
            lesson = next(ready_to_write(self._lessons.values(), new, mastered, aim), lesson)
        if lesson:
            yield lesson.id, _("Something new!") if self._begun else _("Start here!")
