"""The coach: how much help to give, what is mastered, and what to draw next. docs/coach.md has the rules.

Every function is pure. A history is one learner's attempts, oldest first, and `now` has a time zone.
"""

from trainer.practice.coach.next_lesson import Recommendation, assigned_lessons, recommend
from trainer.practice.coach.planning import masteries, mastery, plan_attempt, plan_repeat
from trainer.practice.coach.relearning import WeakLetter, afresh, unpractised
from trainer.practice.coach.showing import Sticker, collection, first_try, shows_figures, work_on_retired
from trainer.practice.coach.sitting import Sitting, current_sitting
from trainer.practice.coach.standing import Level, Mastery, Plan, steps
from trainer.practice.coach.strands import cover_of_aim

__all__ = [
    "Level",
    "Mastery",
    "Plan",
    "Recommendation",
    "Sitting",
    "Sticker",
    "WeakLetter",
    "afresh",
    "assigned_lessons",
    "collection",
    "cover_of_aim",
    "current_sitting",
    "first_try",
    "masteries",
    "mastery",
    "plan_attempt",
    "plan_repeat",
    "recommend",
    "shows_figures",
    "steps",
    "unpractised",
    "work_on_retired",
]
