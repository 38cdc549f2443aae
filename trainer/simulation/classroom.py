"""A made-up class with four weeks of practice, so that a newcomer can look round the teacher's area.

The ink is the model with a smooth random wander. It is played through an `Exercise`, so the real rules,
grading and coach respond to it. No controller runs: guidance only lessens the wander. Every attempt is marked
simulated.
"""

import random
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta

import numpy as np

from trainer.geometry import Array, Points, length, point_at
from trainer.language import N_, _
from trainer.library import Lesson, builtin_lessons, course_id
from trainer.practice import Exercise
from trainer.practice.coach import Level, mastery, plan_attempt
from trainer.practice.marking import play
from trainer.practice.preferences import Preferences
from trainer.practice.records import AttemptSummary
from trainer.progress import Assignment, Learner, Store
from trainer.progress.teaching import read_teaching
from trainer.simulation.check_ups import Writer, simulated_check_up

_CLASSES = (N_("Demo class A"), N_("Demo class B"))
_SHARE_IN_FIRST_CLASS = 0.7
_COURSE = "magpen.small-letters"
_DAYS = 28
_DAYS_BETWEEN_SITTINGS = 3
_SITTING_BEGINS = time(9, 30)
_SAMPLE_RATES_HZ = {"pad": 125, "mouse": 60, "touch": 60}  # the children take these devices by turns
_FIRST_ABSENTEE, _ABSENTEES_APART = 4, 5  # these children stopped coming a week or two ago

# Each pair is the least and the most, between which a value is drawn at random.
_FIRST_DAY = (0, 2)
_DAYS_ABSENT = (9, 14)
_MINUTES_EARLY = (0, 20)
_ATTEMPTS_IN_A_SITTING = (4, 6)
_REST_S = (10, 30)
_FIRST_WANDER_MM = (1.6, 3.8)
_FIRST_PACE_MM_S = (18, 24)
_HESITATIONS_HZ = (1.5, 3)

# What four weeks of practice, full guidance and a hard letter do to a hand.
_WANDER_LOST_BY_PRACTICE = 0.6  # a share
_WANDER_LOST_BY_GUIDANCE = 0.4
_PACE_GAINED_MM_S = 14
_FIRST_HALTING, _LAST_HALTING = 0.9, 0.15
_HARD_LETTERS = ("j", "a")
_WANDER_ON_HARD_LETTERS = 3.6  # times that on the others

# The first few children did check-ups: each has the day, and the letters that they mirrored and turned.
_CHECK_UPS = {
    1: ((0, "bd", "o"), (_DAYS - 1, "b", "")),
    2: ((_DAYS - 1, "", "o"),),
    3: ((_DAYS - 1, "bd", "o"),),
}
_CHECK_UP_ENDS = time(9, 0)
_FIRST_UNEVENNESS, _LAST_UNEVENNESS = 0.2, 0.05  # x-heights
_FIRST_WRITING_PACE, _LAST_WRITING_PACE = 2.0, 3.5  # x-heights a second

_WAVELENGTHS_MM = np.array([110.0, 55.0, 18.0])
_AIR_TIME_S = 0.6
_QUICKEST_STROKE_S = 0.15
_TRIES_BEFORE_SKIPPING = 3


@dataclass(frozen=True)
class _Child:
    device: str
    wander_mm: float  # on the first day
    last_day: int  # of coming to practise


@dataclass(frozen=True)
class _Hand:
    device: str
    wander_mm: float
    pace_mm_s: float
    halting: float  # 0..1: how much the speed rises and falls


def fill_demo_class(
    store: Store, *, learners: int = 14, seed: int = 0, progress: Callable[[float], None] = lambda share: None
) -> None:
    """Adds the learners, in two classes. A database that has the first class already is left as it is."""
    if any(known.name in (_CLASSES[0], _(_CLASSES[0])) for known in store.people.classes()):
        return
    chance = random.Random(seed)
    course = [lesson for lesson in builtin_lessons() if course_id(lesson.course) == _COURSE]
    first_class, second_class = (store.people.add_class(_(name)) for name in _CLASSES)
    store.people.assign(first_class, [Assignment(course=_COURSE)])
    catalogue = read_teaching(store).catalogue_for()
    devices = list(_SAMPLE_RATES_HZ)
    for number in range(1, learners + 1):
        progress((number - 1) / learners)
        own_class = first_class if number <= _SHARE_IN_FIRST_CLASS * learners else second_class
        learner = store.add_learner(_("Learner {number:02}", number=number), own_class.id)
        is_absent = number % _ABSENTEES_APART == _FIRST_ABSENTEE
        last_day = _DAYS - chance.randint(*_DAYS_ABSENT) if is_absent else _DAYS
        child = _Child(devices[number % len(devices)], chance.uniform(*_FIRST_WANDER_MM), last_day)
        _practise(store, learner, child, course, chance)
        for day, mirrors, turns in _CHECK_UPS.get(number, ()):
            writer = _writer(child, day / _DAYS, mirrors, turns)
            for record in simulated_check_up(catalogue, writer, _check_up_time(day), seed + number + day):
                store.save_attempt(learner.id, record)


def _writer(child: _Child, skill: float, mirrors: str, turns: str) -> Writer:
    unevenness = _FIRST_UNEVENNESS + (_LAST_UNEVENNESS - _FIRST_UNEVENNESS) * skill
    pace = _FIRST_WRITING_PACE + (_LAST_WRITING_PACE - _FIRST_WRITING_PACE) * skill
    return Writer(child.device, unevenness, pace, mirrors, turns)


def _check_up_time(day: int) -> datetime:
    return datetime.combine(datetime.now().date() - timedelta(days=_DAYS - day), _CHECK_UP_ENDS).astimezone()


def _practise(
    store: Store, learner: Learner, child: _Child, course: Sequence[Lesson], chance: random.Random
) -> None:
    history: list[AttemptSummary] = []
    today = datetime.combine(datetime.now().date(), _SITTING_BEGINS).astimezone()
    regular_days = range(chance.randint(*_FIRST_DAY), child.last_day, _DAYS_BETWEEN_SITTINGS)
    for day in sorted({*regular_days, child.last_day - 1}):
        now = today - timedelta(days=_DAYS - day, minutes=chance.randint(*_MINUTES_EARLY))
        for _attempt in range(chance.randint(*_ATTEMPTS_IN_A_SITTING)):
            lesson = _lesson_to_do(course, history, now)
            plan = plan_attempt(lesson, history, Preferences(), now)
            hand = _hand(child, lesson, day / _DAYS, plan.strength, chance)
            exercise = Exercise(lesson, plan)
            seconds = _write(exercise, hand, np.random.default_rng(chance.getrandbits(32)))
            now += timedelta(seconds=seconds)
            record = exercise.record(now, simulated=True)
            store.save_attempt(learner.id, record)
            history.append(record.summary)
            now += timedelta(seconds=chance.uniform(*_REST_S))


def _lesson_to_do(course: Sequence[Lesson], history: Sequence[AttemptSummary], now: datetime) -> Lesson:
    """A lesson that a child is stuck on is left as it is, for the teacher to find."""
    for lesson in course:
        if mastery(lesson, history, now).level not in (Level.MASTERED, Level.STUCK):
            return lesson
    return course[0]


def _hand(child: _Child, lesson: Lesson, skill: float, guidance: float, chance: random.Random) -> _Hand:
    """`skill` and `guidance` are from 0 to 1."""
    wander_mm = child.wander_mm * (1 - _WANDER_LOST_BY_PRACTICE * skill)
    wander_mm *= 1 - _WANDER_LOST_BY_GUIDANCE * guidance
    if lesson.text in _HARD_LETTERS:
        wander_mm *= _WANDER_ON_HARD_LETTERS
    pace_mm_s = chance.uniform(*_FIRST_PACE_MM_S) + _PACE_GAINED_MM_S * skill
    halting = _FIRST_HALTING + (_LAST_HALTING - _FIRST_HALTING) * skill
    return _Hand(child.device, wander_mm, pace_mm_s, halting)


def _write(exercise: Exercise, hand: _Hand, chance: np.random.Generator) -> float:
    """Does the exercise to its end, and gives the seconds that it took."""
    clock_s = 0.0

    def draw(line: Points) -> None:
        nonlocal clock_s
        rows = _ink(line, hand, chance)
        rows[:, 2] += clock_s + _AIR_TIME_S
        clock_s = float(rows[-1, 2])
        play(exercise, [rows], hand.device, timed=hand.device == "pad")

    if exercise.is_written_whole:
        for line in exercise.lesson.lines:
            draw(line)
        exercise.end()
    tries: Counter[int] = Counter()
    while not exercise.ended:
        stroke = exercise.attempt.index
        if tries[stroke] < _TRIES_BEFORE_SKIPPING:
            tries[stroke] += 1
            draw(exercise.attempt.line)
        else:
            exercise.skip()
    return clock_s


def _ink(line: Points, hand: _Hand, chance: np.random.Generator) -> Array:
    """Rows of x, y and seconds."""
    seconds = max(_QUICKEST_STROKE_S, length(line) / hand.pace_mm_s)
    times = np.linspace(0, seconds, round(seconds * _SAMPLE_RATES_HZ[hand.device]))
    speeding_up_and_down = np.sqrt(np.sin(np.pi * times / seconds).clip(0))
    hesitating = 1 + hand.halting * np.sin(2 * np.pi * chance.uniform(*_HESITATIONS_HZ) * times)
    covered = np.cumsum(speeding_up_and_down * hesitating)
    along_mm = length(line) * covered / covered[-1]
    return np.column_stack([point_at(line, along_mm) + _wander(along_mm, hand.wander_mm, chance), times])


def _wander(along_mm: Array, size_mm: float, chance: np.random.Generator) -> Array:
    """Offsets in x and y, each a sum of waves along the line. The shorter a wave, the smaller it is."""
    shape = (2, len(_WAVELENGTHS_MM))
    phases = chance.uniform(0, 2 * np.pi, shape)
    heights_mm = chance.normal(0, size_mm, shape) * _WAVELENGTHS_MM / _WAVELENGTHS_MM.max()
    waves = heights_mm * np.sin(2 * np.pi * along_mm[:, None, None] / _WAVELENGTHS_MM + phases)
    offsets: Array = waves.sum(axis=2)
    return offsets
