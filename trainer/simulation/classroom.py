"""A made-up class with four weeks of practice, so that a newcomer can look round the teacher's area.

The ink is the model with a smooth random wander, and the real grading and coach respond to it. No controller
runs: guidance only lessens the wander. Every attempt is marked simulated.
"""

import random
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta

import numpy as np

from trainer.geometry import Array, Points, length, point_at
from trainer.library import Kind, Lesson, builtin_lessons
from trainer.practice.coach import Level, Plan, mastery, plan_attempt
from trainer.practice.preferences import Preferences
from trainer.practice.records import AttemptRecord, AttemptSummary, InkStroke, Phase
from trainer.progress import Assignment, Learner, Store
from trainer.scoring import advise, fluency, score

_CLASSES = ("Demo class A", "Demo class B")
_DAYS = 28
_AIR_TIME_S = 0.6
_HARD_LETTERS = ("j", "a")
_WAVELENGTHS_MM = np.array([110.0, 55.0, 18.0])


@dataclass(frozen=True)
class _Child:
    device: str
    wander_mm: float  # on the first day
    last_day: int  # of coming to practise


@dataclass(frozen=True)
class _Hand:
    wander_mm: float
    pace: float  # mm/s
    halting: float  # 0..1: how much the speed rises and falls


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
        _practise(store, learner, _Child(device, chance.uniform(1.6, 3.8), last_day), course, chance)


def _practise(
    store: Store, learner: Learner, child: _Child, course: Sequence[Lesson], chance: random.Random
) -> None:
    history: list[AttemptSummary] = []
    today = datetime.combine(datetime.now().date(), time(9, 30)).astimezone()
    for day in sorted({*range(chance.randint(0, 2), child.last_day, 3), child.last_day - 1}):
        now = today - timedelta(days=_DAYS - day, minutes=chance.randint(0, 20))
        for _ in range(chance.randint(4, 6)):
            standings = [(lesson, mastery(lesson, history, now)) for lesson in course]
            lesson = next(
                (one for one, known in standings if known.level not in (Level.MASTERED, Level.STUCK)),
                course[0],
            )
            plan = plan_attempt(lesson, history, Preferences(), now)
            skill = day / _DAYS
            wander_mm = child.wander_mm * (1 - 0.6 * skill) * (1 - 0.4 * plan.strength)
            wander_mm *= 2.8 if lesson.text in _HARD_LETTERS else 1
            hand = _Hand(wander_mm, chance.uniform(18, 24) + 14 * skill, 0.9 - 0.75 * skill)
            record = _attempt(
                lesson, plan, hand, now, child.device, np.random.default_rng(chance.getrandbits(32))
            )
            store.save_attempt(learner.id, record)
            history.append(record.summary)
            now += timedelta(seconds=record.summary.duration_s + chance.uniform(10, 30))


def _draw(line: Points, hand: _Hand, rate_hz: float, chance: np.random.Generator) -> Array:
    """Rows of x, y and seconds."""
    seconds = max(0.15, length(line) / hand.pace)
    share = np.linspace(0, 1, round(seconds * rate_hz))
    hesitation = 1 + hand.halting * np.sin(2 * np.pi * chance.uniform(1.5, 3) * seconds * share)
    covered = np.cumsum(np.sqrt(np.sin(np.pi * share).clip(0)) * hesitation)
    along_mm = length(line) * covered / covered[-1]
    waves = np.sin(2 * np.pi * along_mm[:, None, None] / _WAVELENGTHS_MM + chance.uniform(0, 7, (2, 3)))
    wander = (waves * chance.normal(0, hand.wander_mm, (2, 3)) * _WAVELENGTHS_MM / _WAVELENGTHS_MM[0]).sum(
        axis=2
    )
    return np.column_stack([point_at(line, along_mm) + wander, seconds * share])


def _attempt(
    lesson: Lesson, plan: Plan, hand: _Hand, started_at: datetime, device: str, chance: np.random.Generator
) -> AttemptRecord:
    timed = device == "pad"
    ink, clock_s = [], 0.0
    for index, line in enumerate(lesson.lines):
        rows = _draw(line, hand, 125 if timed else 60, chance)
        rows[:, 2] += clock_s + _AIR_TIME_S
        ink.append(InkStroke(rows, index, "ok", timed=timed))
        clock_s = float(rows[-1, 2])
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
