"""The help that the next attempt gets, and how far each lesson is mastered."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from trainer.library import Lesson
from trainer.practice.coach.standing import (
    PASSING_STARS,
    Level,
    Mastery,
    Plan,
    Standing,
    by_lesson,
    hiddenness,
    tried_out,
)
from trainer.practice.preferences import Preferences
from trainer.practice.records import AttemptSummary, Phase

_STRENGTH_PER_SETBACK = 0.2


def plan_attempt(
    lesson: Lesson, history: Sequence[AttemptSummary], preferences: Preferences, now: datetime
) -> Plan:
    """The phase and the guidance for the next attempt. A teacher's pins come first."""
    standing = _standing(lesson, history)
    step = standing.step
    if lesson.writing:  # it has no guidance, and none of the phases that can be pinned
        return standing.ladder[step]
    if step > 1 and standing.level is not Level.MASTERED and standing.is_rusty(now):
        step -= 1
    phase, strength = standing.ladder[step].phase, standing.ladder[step].strength
    if strength > 0:
        strength += _STRENGTH_PER_SETBACK * standing.setbacks

    if preferences.pinned_phase is not None:
        phase = min(preferences.pinned_phase, standing.ladder[-1].phase, key=hiddenness)
    if preferences.pinned_strength is not None:
        strength = preferences.pinned_strength if preferences.pinned_strength > 0 else 0.0
        if strength > 0 and phase is Phase.MEMORY and preferences.pinned_phase is None:
            phase = Phase.CUES  # the last phase in which a learner can keep their guidance
    return Plan(phase, 0.0 if phase is Phase.MEMORY else round(min(strength, 1.0), 2))


def plan_repeat(
    lesson: Lesson,
    attempt: AttemptSummary,
    history: Sequence[AttemptSummary],
    preferences: Preferences,
    now: datetime,
) -> Plan:
    """For Again: the same step once more, unless a teacher has pinned one or more help is needed."""
    pinned = preferences.pinned_phase is not None or preferences.pinned_strength is not None
    if pinned or attempt.stars < PASSING_STARS:
        return plan_attempt(lesson, history, preferences, now)
    return Plan(Phase.TRACE if attempt.phase is Phase.WATCH else attempt.phase, attempt.strength)


def mastery(lesson: Lesson, history: Sequence[AttemptSummary], now: datetime) -> Mastery:
    return _standing(lesson, history).mastery(now)


def masteries(
    lessons: Iterable[Lesson], history: Sequence[AttemptSummary], now: datetime
) -> dict[str, Mastery]:
    """The mastery of each lesson, by its id, in one pass through the history."""
    attempts, new = by_lesson(tried_out(history)), Mastery()
    return {
        lesson.id: Standing.after(lesson, attempts[lesson.id]).mastery(now) if lesson.id in attempts else new
        for lesson in lessons
    }


def _standing(lesson: Lesson, history: Sequence[AttemptSummary]) -> Standing:
    return Standing.after(
        lesson, [attempt for attempt in tried_out(history) if attempt.lesson_id == lesson.id]
    )
