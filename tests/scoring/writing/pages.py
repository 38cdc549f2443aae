"""Ink whose truth is known: the school's letters, set out one by one."""

from functools import cache

import numpy as np

from trainer.authoring.school import school_lesson
from trainer.library import Ruling

X_HEIGHT = 8.0
RULING = Ruling(top=-16, middle=-8, base=0, bottom=8)


@cache
def model(text, style="print"):
    return school_lesson(text, style=style, height_mm=2 * X_HEIGHT)


def letter(text, style="print"):
    """From x = 0, standing on y = 0."""
    lesson = model(text, style)
    return [line - (np.vstack(lesson.lines)[:, 0].min(), lesson.rulings[0].base) for line in lesson.lines]


def set_out(text, changes=None, gap=3.0, word_gap=12.0):
    """The ink, and the pieces of each letter. `changes` holds a function of the strokes for some letters."""
    ink, owned = [], []
    for row, line in enumerate(text.splitlines()):
        x = 0.0
        for word in line.split():
            for character in word:
                strokes = (changes or {}).get(len(owned), list)(letter(character))
                across = np.vstack(strokes)[:, 0]
                owned.append(set(range(len(ink), len(ink) + len(strokes))))
                ink += [stroke + np.array([x - across.min(), row * 4 * X_HEIGHT]) for stroke in strokes]
                x += np.ptp(across) + gap
            x += word_gap - gap
    return ink, owned


def mirrored(strokes):
    return [stroke * (-1, 1) for stroke in strokes]


def backwards(strokes):
    return [stroke[::-1] for stroke in strokes]


def moved(down):
    return lambda strokes: [stroke + np.array([0, down]) for stroke in strokes]


def scaled(factor):
    return lambda strokes: [stroke * factor for stroke in strokes]


def pieces(found):
    return {span.piece for span in found.ink}


def codes(report):
    """Of the letters that have faults, by their place."""
    return {
        place: [fault.code for fault in one.faults] for place, one in enumerate(report.letters) if one.faults
    }
