"""Attempts that are not an ordinary tracing, made by the same rules as on the screen."""

from datetime import timedelta

from tests.practice.hands import NOW, draw, exercise_of
from trainer.library import builtin_lessons
from trainer.practice.records import Phase

LETTER = next(lesson for lesson in builtin_lessons() if lesson.text == "t")


def from_memory(minute=0):
    """Well formed, but above the lines."""
    exercise = exercise_of(LETTER, Phase.MEMORY)
    for line in LETTER.lines:
        draw(exercise, line - (0, 16))
    exercise.end()
    return exercise.record(NOW + timedelta(minutes=minute))


def all_refused(minute=0):
    exercise = exercise_of(LETTER, strength=0.6)
    for _ in range(2):
        draw(exercise, LETTER.lines[0] + (45, 0))
    exercise.skip()
    exercise.end()
    return exercise.record(NOW + timedelta(minutes=minute))


def all_skipped(minute=0):
    exercise = exercise_of(LETTER)
    for _ in LETTER.lines:
        exercise.skip()
    return exercise.record(NOW + timedelta(minutes=minute))


def cut_short(minute=0):
    exercise = exercise_of(LETTER)
    draw(exercise, LETTER.lines[0] + (1, 0))
    exercise.interrupt()
    return exercise.record(NOW + timedelta(minutes=minute))
