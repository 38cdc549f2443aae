"""A made-up class with four weeks of practice, so that a newcomer can look round the teacher's area.

Simulated hands draw the lessons, and the real grading and coach respond. To be quick, no controller runs:
guidance only steadies the hand. Every attempt is marked simulated.
"""

import random
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta

import numpy as np

from trainer.library import Kind, Lesson, builtin_lessons
from trainer.practice.coach import Level, Plan, mastery, plan_attempt
from trainer.practice.preferences import Preferences
from trainer.practice.records import AttemptRecord, AttemptSummary, InkStroke, Phase
from trainer.progress import Assignment, Learner, Store
from trainer.scoring import advise, fluency, score
from trainer.study.learner import SimulatedHand, Traits

_CLASSES = ("Demo class A", "Demo class B")
_DAYS = 28
_AIR_TIME_S = 0.6
_HARD_LETTERS = "as"


@dataclass(frozen=True)
class _Child:
    device: str
    drift: float  # of the hand, on the first day
    last_day: int  # of coming to practise


def fill_demo_class(
    store: Store, *, learners: int = 14, seed: int = 0, progress: Callable[[float], None] = lambda share: None
) -> None:
    """Adds the learners, in two classes. A database that has the first class already is left as it is."""
    if any(known.name == _CLASSES[0] for known in store.people.classes()):
        return
    chance = random.Random(seed)
    letters = [
        lesson for lesson in builtin_lessons() if lesson.kind is Kind.CHARACTER and len(lesson.text) == 1
    ]
    course = [lesson for lesson in letters if lesson.course == letters[0].course]
    classes = [store.people.add_class(name) for name in _CLASSES]
    store.people.assign(classes[0], [Assignment(course=course[0].course)])
    for number in range(1, learners + 1):
        progress((number - 1) / learners)
        learner = store.add_learner(f"Learner {number:02}", classes[number > 0.7 * learners].id)
        device = ("pad", "mouse", "touch")[number % 3]
        last_day = _DAYS - chance.randint(9, 14) if number % 5 == 4 else _DAYS
        _practise(store, learner, _Child(device, chance.uniform(0.16, 0.42), last_day), course, chance)


def _practise(
    store: Store, learner: Learner, child: _Child, course: Sequence[Lesson], chance: random.Random
) -> None:
    history: list[AttemptSummary] = []
    today = datetime.combine(datetime.now().date(), time(9, 30)).astimezone()
    for day in sorted({*range(chance.randint(0, 2), child.last_day, 3), child.last_day - 1}):
        now = today - timedelta(days=_DAYS - day, minutes=chance.randint(0, 20))
        for _ in range(chance.randint(4, 7)):
            standings = [(lesson, mastery(lesson, history, now)) for lesson in course]
            lesson = next(
                (one for one, known in standings if known.level not in (Level.MASTERED, Level.STUCK)),
                course[0],
            )
            plan = plan_attempt(lesson, history, Preferences(), now)
            drift = child.drift * (1 - 0.55 * day / _DAYS) * (1 - 0.6 * plan.strength)
            drift *= 2.2 if lesson.text in _HARD_LETTERS else 1.0
            traits = Traits(
                pace=chance.uniform(20, 26) + day / 2, drift=drift, sight=0.8, tremor_mm=0.4 * drift
            )
            record = simulated_attempt(lesson, plan, traits, now, child.device, chance.getrandbits(32))
            store.save_attempt(learner.id, record)
            history.append(record.summary)
            now += timedelta(seconds=record.summary.duration_s + chance.uniform(10, 30))


def simulated_attempt(
    lesson: Lesson, plan: Plan, traits: Traits, started_at: datetime, device: str, seed: int
) -> AttemptRecord:
    timed = device == "pad"
    step_s = 1 / (125 if timed else 60)
    ink, clock_s = [], 0.0
    for index, line in enumerate(lesson.lines):
        hand, rows = SimulatedHand(line, traits, seed + index), []
        clock_s += _AIR_TIME_S
        while not hand.finished:
            clock_s += step_s
            rows.append((*hand.step(step_s), clock_s))
        ink.append(InkStroke(np.array(rows), index, "ok", timed=timed))
    samples = [stroke.samples for stroke in ink]
    result = score(lesson.lines, samples, mode="recall" if plan.phase is Phase.MEMORY else "trace")
    advice, movement = advise(lesson.lines, samples, result), fluency(samples, timed=timed)
    summary = AttemptSummary(
        id=str(uuid.uuid4()),
        lesson_id=lesson.id,
        lesson_title=lesson.title,
        lesson_revision=lesson.revision,
        started_at=started_at.astimezone(UTC),
        duration_s=clock_s,
        percent=result.percent,
        stars=result.stars,
        mean_error_mm=result.mean_error_mm,
        device=device,
        strength=plan.strength,
        phase=plan.phase,
        simulated=True,
        fault=advice.code,
        sparc=movement.sparc,
        velocity_peaks=movement.velocity_peaks,
        pace_mm_s=movement.pace_mm_s,
    )
    return AttemptRecord(summary=summary, lesson=lesson, ink=tuple(ink), advice=advice.sentence)
