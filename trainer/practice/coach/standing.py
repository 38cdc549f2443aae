"""Where a learner stands in one lesson, worked out by going through their attempts in turn."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum

import numpy as np

from trainer.geometry import resample
from trainer.library import Kind, Lesson, Show
from trainer.practice.records import AttemptSummary, Phase

REVIEW_DAYS = (1, 3, 7, 14, 30, 60)  # the wait after mastery, and after each review passed
# Waits are this much under whole days, so that an afternoon's work is due the next morning in any time zone.
SCHOOL_DAY = timedelta(hours=8)
PASSING_STARS = 2

_RUSTY_AFTER = timedelta(days=14)
_ALL_STARS = 3
_PASSES_TO_MASTER = 2
_STUCK_AFTER = 4  # poor attempts since the last new step
_MOST_STROKES_REMEMBERED = 30
_MOST_LETTERS_REMEMBERED = 8
_MOST_STROKES_CUED = 60
_MOST_TURNS_REMEMBERED = 1.2
_FULL_HELP, _SOME_HELP, _LITTLE_HELP = 1.0, 0.6, 0.3
_POINTS_FOR_TURNING = 80


class Level(StrEnum):
    NEW = "new"
    LEARNING = "learning"
    STUCK = "stuck"
    MASTERED = "mastered"


@dataclass(frozen=True)
class Plan:
    phase: Phase
    strength: float  # 0..1


@dataclass(frozen=True)
class Mastery:
    level: Level = Level.NEW
    due: bool = False  # mastered, and it is time to check again
    best_stars: int = 0
    attempts: int = 0
    progress: float = 0.0  # 0..1, from the first step to mastery
    review_at: datetime | None = None  # while mastered


def steps(lesson: Lesson) -> tuple[Plan, ...]:
    """The lesson's steps, from the most help to none. The last is its test."""
    if lesson.writing:  # copying is the help for whoever cannot do the task
        return Plan(Phase.COPY, 0.0), Plan(Phase(lesson.writing.task), 0.0)
    guided = (Plan(Phase.WATCH, _FULL_HELP), Plan(Phase.TRACE, _SOME_HELP))
    if lesson.kind in (Kind.DOTS, Kind.INKING) or len(lesson.strokes) > _MOST_STROKES_CUED:
        return (*guided, Plan(Phase.TRACE, 0.0))  # the dots or the sketch are the task, not a help
    if lesson.kind is Kind.SPIRAL:  # a few points do not say which turn they are on
        return (*guided, Plan(Phase.TRACE, _LITTLE_HELP), Plan(Phase.TRACE, 0.0))
    faded = (*guided, Plan(Phase.CUES, _LITTLE_HELP), Plan(Phase.CUES, 0.0))
    return (*faded, Plan(Phase.MEMORY, 0.0)) if _is_memorable(lesson) else faded


def _is_memorable(lesson: Lesson) -> bool:
    """A letter, a short word or a plain shape; not a flourish, a row of waves or a drill between points."""
    if lesson.kind is Kind.CHARACTER:
        short = (
            len(lesson.text) <= _MOST_LETTERS_REMEMBERED and len(lesson.strokes) <= _MOST_STROKES_REMEMBERED
        )
        return short and lesson.nib == "round"
    if len(lesson.strokes) > 1 or lesson.backdrop or lesson.show is not Show.FULL:
        return False
    sides = np.diff(resample(lesson.strokes[0].points, count=_POINTS_FOR_TURNING) @ [1, 1j])
    return bool(np.abs(np.angle(sides[1:] * sides[:-1].conj())).sum() <= _MOST_TURNS_REMEMBERED * math.tau)


def hiddenness(phase: Phase) -> int:
    """Look and cover stands in for a dictation that cannot be heard, and so is as good."""
    return {Phase.CUES: 1, Phase.COVER: 1, Phase.DICTATION: 1, Phase.MEMORY: 2}.get(phase, 0)


def own_work(history: Sequence[AttemptSummary]) -> Sequence[AttemptSummary]:
    """Leaves out demonstrations saved under a real learner's name. A simulated learner keeps theirs."""
    at_lessons = [attempt for attempt in history if not attempt.is_free]
    return [attempt for attempt in at_lessons if not attempt.simulated] or at_lessons


def tried_out(history: Sequence[AttemptSummary]) -> list[AttemptSummary]:
    """The learner's own attempts, without those that were cut short by closing the window."""
    return [attempt for attempt in own_work(history) if attempt.counts]


def by_lesson(attempts: Iterable[AttemptSummary]) -> dict[str, list[AttemptSummary]]:
    grouped = defaultdict(list)
    for attempt in attempts:
        grouped[attempt.lesson_id].append(attempt)
    return dict(grouped)


@dataclass
class Standing:
    ladder: tuple[Plan, ...]
    step: int = 0
    highest: int = 0  # the highest step reached; one past the last for a test passed
    stalls: int = 0  # poor attempts since the last new step
    repeats: int = 0  # good attempts in a row that reached nothing new, as under a teacher's pin
    setbacks: int = 0  # steps back since the last good attempt
    near_misses: int = 0  # attempts in a row that were neither good nor failed
    passes: int = 0  # of the test
    reviews: int = 0  # passed
    review_at: datetime | None = None  # while mastered
    passed_last: bool = False
    first_mastered_by: AttemptSummary | None = None
    attempts: list[AttemptSummary] = field(default_factory=list)
    review_ids: set[str] = field(default_factory=set)  # attempts made when a review was due

    @classmethod
    def after(cls, lesson: Lesson, attempts: Iterable[AttemptSummary]) -> "Standing":
        standing = cls(steps(lesson), step=1 if lesson.writing else 0)
        for attempt in attempts:
            standing._record(attempt)
        return standing

    @property
    def level(self) -> Level:
        if self.review_at is not None:
            return Level.MASTERED
        if not self.attempts:
            return Level.NEW
        return Level.STUCK if self.stalls >= _STUCK_AFTER else Level.LEARNING

    def is_due(self, now: datetime) -> bool:
        return self.review_at is not None and now >= self.review_at

    def is_rusty(self, now: datetime) -> bool:
        """Not straight after a step was passed again, or a rare visitor would never reach the test."""
        if not self.attempts or self.repeats:
            return False
        return now - self.attempts[-1].started_at > _RUSTY_AFTER

    def mastery(self, now: datetime) -> Mastery:
        progress = (self.step + self.passes / _PASSES_TO_MASTER) / len(self.ladder)
        return Mastery(
            level=self.level,
            due=self.is_due(now),
            best_stars=max((attempt.stars for attempt in self.attempts), default=0),
            attempts=len(self.attempts),
            progress=1.0 if self.level is Level.MASTERED else progress,
            review_at=self.review_at,
        )

    def _record(self, attempt: AttemptSummary) -> None:
        self.attempts.append(attempt)
        if attempt.is_check_up:  # a sample, which is neither passed nor failed
            return
        if self.is_due(attempt.started_at):
            self.review_ids.add(attempt.id)
        test = self.ladder[-1]
        tested = not attempt.guided and hiddenness(attempt.phase) >= hiddenness(test.phase)
        # A hint shows the stroke, so in a test that hides the model it is help like any other.
        helped = tested and attempt.hints > 0 and test.phase is not Phase.TRACE
        self.passed_last = attempt.stars >= PASSING_STARS and not helped
        if self.passed_last:
            self._succeed(attempt, tested)
            return
        self.stalls, self.repeats, self.near_misses = self.stalls + 1, 0, self.near_misses + 1
        if attempt.stars and not self.step:  # one showing is enough for anyone who got to the end
            self.step, self.near_misses = 1, 0
        elif not attempt.stars or self.near_misses > 1:
            self._step_back(attempt, tested)

    def _succeed(self, attempt: AttemptSummary, tested: bool) -> None:
        reached = len(self.ladder) if tested else self._step_after(attempt)
        self.setbacks = self.near_misses = 0
        self.step = max(self.step, min(reached, len(self.ladder) - 1))
        if reached > self.highest:
            self.highest, self.stalls, self.repeats = reached, 0, 0
        else:
            self.repeats += 1
        if not tested:
            return
        if self.review_at is None:
            self.passes += _PASSES_TO_MASTER if attempt.stars == _ALL_STARS else 1
            if self.passes < _PASSES_TO_MASTER:
                return
            self.first_mastered_by = self.first_mastered_by or attempt
        elif self.is_due(attempt.started_at):
            self.reviews = min(self.reviews + 1, len(REVIEW_DAYS) - 1)
        else:
            return  # practice before the review is due shows nothing about keeping the skill
        self.review_at = attempt.started_at + timedelta(days=REVIEW_DAYS[self.reviews]) - SCHOOL_DAY

    def _step_after(self, attempt: AttemptSummary) -> int:
        """Three stars skip a step, unless the learner has only just needed more help."""
        following, test = self._step_of(attempt) + 1, len(self.ladder) - 1
        if attempt.stars < _ALL_STARS or self.setbacks or self.near_misses:
            return following
        beyond = min(following + 1, test)
        # A step that looks just like the test would be the same drawing twice over.
        return test if self.ladder[beyond].phase is self.ladder[test].phase else beyond

    def _step_of(self, attempt: AttemptSummary) -> int:
        """The highest step that a good attempt stands for. A learner whose help is pinned still moves on."""
        shown = hiddenness(attempt.phase)
        easier = [
            number
            for number, step in enumerate(self.ladder[:-1])
            if hiddenness(step.phase) <= shown and (number <= self.step or step.strength >= attempt.strength)
        ]
        return max(easier) if attempt.phase is not Phase.WATCH else 0

    def _step_back(self, attempt: AttemptSummary, tested: bool) -> None:
        self.near_misses = 0
        if self.review_at is not None and not tested:
            return  # a guided attempt says nothing about mastery, either way
        self.setbacks += 1
        if self.review_at is not None:
            if not self.is_due(attempt.started_at) and self.setbacks < 2:
                return  # one bad try between reviews is forgiven
            self.review_at, self.reviews = None, self.reviews // 2
            self.highest, self.stalls, self.setbacks = 0, 0, 1
        self.passes, self.step = 0, max(self.step - 1, 1 if attempt.stars else 0)
