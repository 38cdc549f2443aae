"""A sitting: a small goal that each finished drawing brings nearer."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from trainer.practice.coach.standing import tried_out
from trainer.practice.preferences import Preferences, School
from trainer.practice.records import AttemptSummary

_BREAK = timedelta(minutes=30)  # so long without drawing ends a sitting
# Watching, and looking at the result, are part of a sitting. Being away from the desk is not.
_LEAST_BETWEEN_S, _MOST_BETWEEN_S = 10.0, 60.0
_FEWEST_DRAWINGS = 3  # however long each takes


@dataclass(frozen=True)
class Sitting:
    attempts: tuple[AttemptSummary, ...] = ()  # oldest first
    share: float = 0.0  # 0..1 of the way to the goal
    share_before: float = 0.0  # without the latest attempt

    @property
    def reached(self) -> bool:
        return self.share >= 1

    @property
    def just_reached(self) -> bool:
        """True once in a sitting: a learner who carries on is not stopped again."""
        return self.reached and self.share_before < 1

    @property
    def best(self) -> list[AttemptSummary]:
        """The best drawing of each lesson, in the order in which the lessons were begun."""
        best: dict[str, AttemptSummary] = {}
        for attempt in self.attempts:
            if attempt.has_drawing and attempt.stars >= best.get(attempt.lesson_id, attempt).stars:
                best[attempt.lesson_id] = attempt
        return list(best.values())


def current_sitting(
    history: Sequence[AttemptSummary], preferences: Preferences, school: School, now: datetime
) -> Sitting:
    """The sitting that is under way. Stars do not matter: a hard day is no longer than an easy one."""
    goal_s = 60.0 * max(1, preferences.sitting_minutes or school.sitting_minutes)
    attempts: list[AttemptSummary] = []
    for attempt in reversed(tried_out(history)):
        if abs((attempts[-1].started_at if attempts else now) - _ended_at(attempt)) >= _BREAK:
            break
        if attempt.duration_s:  # with no ink at all, it was only skipped
            attempts.append(attempt)
    attempts.reverse()
    spent_s = before_s = 0.0
    for place, attempt in enumerate(attempts):
        between_s = (attempt.started_at - _ended_at(attempts[place - 1])).total_seconds() if place else 0.0
        worth_s = attempt.duration_s + min(max(between_s, _LEAST_BETWEEN_S), _MOST_BETWEEN_S)
        before_s, spent_s = spent_s, spent_s + min(worth_s, goal_s / _FEWEST_DRAWINGS)
    return Sitting(tuple(attempts), min(1.0, spent_s / goal_s), min(1.0, before_s / goal_s))


def _ended_at(attempt: AttemptSummary) -> datetime:
    return attempt.started_at + timedelta(seconds=attempt.duration_s)
