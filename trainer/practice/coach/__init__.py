"""The coach: how much help to give, what is mastered, and what to draw next. docs/coach.md has the rules.

Every function is pure. A history is one learner's attempts, oldest first, and `now` has a time zone.
"""

from trainer.practice.coach.next_lesson import Recommendation, assigned_lessons, lesson_after, recommend
from trainer.practice.coach.planning import masteries, mastery, plan_attempt
from trainer.practice.coach.standing import Level, Mastery, Plan, steps

__all__ = [
    "Level",
    "Mastery",
    "Plan",
    "Recommendation",
    "assigned_lessons",
    "lesson_after",
    "masteries",
    "mastery",
    "plan_attempt",
    "recommend",
    "steps",
]
