"""Ways to put ink on the page of an exercise."""

from datetime import UTC, datetime

import numpy as np

from trainer.geometry import arc_lengths, length, point_at, resample
from trainer.library import builtin_lessons
from trainer.practice import Exercise
from trainer.practice.coach import Plan
from trainer.practice.preferences import Preferences
from trainer.practice.records import Phase
from trainer.rig.devices import PenSample

LESSONS = {lesson.id: lesson for lesson in builtin_lessons()}
NOW = datetime(2026, 3, 2, 9, 0, tzinfo=UTC)


def exercise_of(lesson, phase=Phase.TRACE, strength=0.0, **preferences):
    lesson = LESSONS[lesson] if isinstance(lesson, str) else lesson
    return Exercise(lesson, Plan(phase, strength), Preferences(**preferences))


def draw(exercise, line, device="mouse"):
    """Draws at 40 mm/s, unless the line has times of its own. Gives what the lift brought about."""
    line = np.asarray(line, dtype=float)
    if line.shape[1] == 2:
        line = resample(line, 0.5)
        line = np.c_[line, arc_lengths(line) / 40]
    begins = 100.0 + 60 * len(exercise.attempt.ink)
    for x, y, t in line:
        exercise.add(PenSample(begins + t, x, y, True, None, device))
    return exercise.add(PenSample(begins + t, x, y, False, None, device))


def summary_of(exercise):
    return exercise.record(NOW).summary


def trembling(line, hertz, rng, amplitude_mm=3.0, pace_mm_s=30.0, rate_hz=120):
    """The line at a steady pace, with a tremor in an ellipse of any tilt, whose rate wanders a little."""
    times = np.arange(0, max(length(line) / pace_mm_s, 0.1), 1 / rate_hz)
    phase = 2 * np.pi * hertz * times + np.sin(times * 2 + rng.uniform(0, 7)) + rng.uniform(0, 7)
    shake = (np.cos(phase) + 1j * rng.random() * np.sin(phase)) * amplitude_mm * np.exp(7j * rng.random())
    return np.c_[point_at(line, times * pace_mm_s) + np.c_[shake.real, shake.imag], times]
