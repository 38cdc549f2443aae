"""Marks ink that was drawn somewhere else, by playing it through the same rules as the screen."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from trainer.errors import BadValueError
from trainer.geometry import Array
from trainer.language import _
from trainer.library import Catalogue, Lesson, builtin_lessons
from trainer.library.letters import letter_lessons
from trainer.library.tasks import Task, Writing
from trainer.practice.coach import Plan
from trainer.practice.composing.judging import judge_writing
from trainer.practice.exercise import Exercise
from trainer.practice.preferences import Preferences
from trainer.practice.records import Phase
from trainer.rig.devices import PenSample
from trainer.scoring.drawing import has_position, ink_table

MOST_PIECES = 20_000
MOST_SAMPLES = 1_000_000
_WILDEST = 1e11  # more than any clock's seconds, and its square is still a number


@dataclass(frozen=True)
class Mark:
    legible: bool  # it reads as what was asked for
    stars: int  # 0..3
    percent: float
    advice: str  # one sentence for the learner
    faults: tuple[str, ...]  # keys of `scoring.FAULT_NAMES`, the most important first
    advice_at: tuple[float, float] | None  # mm: the place that the advice is about


def mark(
    lesson: Lesson, ink: Sequence[ArrayLike], phase: str = "memory", *, preferences: Preferences | None = None
) -> Mark:
    """Plays the ink, one table for each pen-down, and then ends the attempt.

    The columns are x and y in millimetres, then optionally seconds and pressure. With a clock, a long enough
    pause ends a letter as it does on the screen, and any later ink is left out.
    """
    if lesson.writing:
        return _mark_writing(lesson, lesson.writing, ink, phase, preferences or Preferences())
    exercise = Exercise(lesson, Plan(_read_phase(phase), strength=0.0), preferences)
    play(exercise, ink)
    exercise.end()
    graded = exercise.grade()
    return Mark(
        graded.legible, graded.stars, graded.percent, graded.advice.sentence, graded.faults, graded.advice.at
    )


def _mark_writing(
    lesson: Lesson, writing: Writing, ink: Sequence[ArrayLike], phase: str, preferences: Preferences
) -> Mark:
    """The ink lies on the lesson's own rows. Any phase of tracing stands for the lesson's own task."""
    if phase in tuple(Task):
        task = Task(phase)
    else:
        _read_phase(phase)
        task = writing.task
    letters = letter_lessons(Catalogue(builtin_lessons()), lesson.text, writing.joined)
    judged = judge_writing(lesson, _tables(ink), task, letters, preferences)
    advice = judged.advice
    return Mark(judged.stars > 0, judged.stars, judged.percent, advice.sentence, judged.faults, advice.at)


def play(exercise: Exercise, ink: Sequence[ArrayLike], device: str = "mouse", timed: bool = False) -> None:
    exercise.watched()
    for table in _tables(ink):
        samples = list(_samples(table, device, timed))
        exercise.wait(samples[0].t)
        for sample in [*samples, samples[-1]._replace(down=False)]:
            exercise.add(sample)
        exercise.watched()
        exercise.wait(samples[-1].t)


def _read_phase(phase: str) -> Phase:
    if phase not in tuple(Phase) or Phase(phase).is_writing:
        raise BadValueError(_('There is no phase "{phase}"; use watch, trace, cues or memory.', phase=phase))
    return Phase(phase)


def _tables(ink: Sequence[ArrayLike]) -> list[Array]:
    """The pieces that have a position, each with a column of seconds: zeros, unless all have a clock."""
    tables = [ink_table(piece) for piece in ink[: MOST_PIECES + 1]]
    if len(tables) > MOST_PIECES or sum(map(len, tables)) > MOST_SAMPLES:
        raise BadValueError(
            _(
                "Ink may have {pieces:,} pieces and {samples:,} samples; mark less at a time.",
                pieces=MOST_PIECES,
                samples=MOST_SAMPLES,
            )
        )
    tables = [table[has_position(table)].clip(-_WILDEST, _WILDEST) for table in tables]
    tables = [table for table in tables if len(table)]
    if all(table.shape[1] > 2 and np.isfinite(table[:, 2]).all() for table in tables):
        return tables
    return [np.column_stack((table[:, :2], np.zeros(len(table)), table[:, 3:])) for table in tables]


def _samples(table: Array, device: str, timed: bool) -> Iterator[PenSample]:
    for x, y, t, *pressure in table.tolist():
        yield PenSample(t, x, y, True, pressure[0] if pressure else None, device, timed)
