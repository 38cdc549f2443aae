"""Simulated pieces of writing: a scheme's own letters on a lesson's rows, changed in known ways."""

from datetime import UTC, datetime

import numpy as np

from trainer.authoring import from_text
from trainer.authoring.writing import as_writing
from trainer.geometry import resample
from trainer.library.tasks import Task
from trainer.practice.composing import Composition, Paper, record_writing
from trainer.rig.devices import PenSample

NOON = datetime(2026, 3, 2, 12, tzinfo=UTC)


def lesson_of(text, task=Task.COPY, **options):
    (lesson,) = as_writing([from_text(text, height_mm=12, **options)], task)
    return lesson


def ink_of(text, paper, **options):
    return [resample(line, 0.7) for row in paper.model(lesson_of(text, **options)) for line in row]


def put(composition, ink, device="mouse"):
    clock_s = 0.0
    for line in ink:
        for x, y in line.tolist():
            clock_s += 0.02
            composition.sketch.add(PenSample(clock_s, x, y, True, None, device, True))
        composition.sketch.add(PenSample(clock_s, x, y, False))


def written(lesson, text=None, change=lambda ink: ink, ended_at=NOON, device="mouse", **options):
    """The record of `text`, by default the lesson's own, on rows for capitals of 16 mm."""
    paper = Paper.ruled_for(lesson, 16, 230)
    composition = Composition(lesson, lesson.writing.task, paper)
    style = "cursive" if lesson.writing.joined else "print"
    put(composition, change(ink_of(text or lesson.text, paper, style=style)), device)
    return record_writing(composition, ended_at, **options)


def with_gaps(ink, widest_mm=None, extra_mm=0.0):
    """Print on one row, with the white between letters narrowed or widened."""
    moved, reached, shift = [], None, 0.0
    for line in ink:
        if reached is not None and (gap := line[:, 0].min() - reached) > 0:
            shift += min(gap, widest_mm or gap) + extra_mm - gap
        reached = max(reached or 0, line[:, 0].max())
        moved.append(line + np.array([shift, 0]))
    return moved


def one_letter_larger(ink):
    corner = np.array([ink[-1][:, 0].min(), ink[-1][:, 1].max()])
    return [*ink[:-1], corner + 2.6 * (ink[-1] - corner)]


# What is asked for, what is written, and how that is changed.
FAULTS_IN_SENTENCES = {
    "added-letter": ("sun", "sunk", lambda ink: ink),
    "uneven-size": ("a new man", "a new man", one_letter_larger),
    "spacing": ("we can run", "we can run", lambda ink: with_gaps(ink, widest_mm=2.0)),
}
