"""Assesses a word, a sentence or a few rows of a learner's own writing."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from trainer.geometry.lines import sides_of
from trainer.library import Lesson, Ruling
from trainer.scoring.drawing import ink_line
from trainer.scoring.letters import Rules, reader
from trainer.scoring.letters.forms import case_of
from trainer.scoring.letters.shape import Shape
from trainer.scoring.letters.text import characters_of
from trainer.scoring.writing import LetterReport, Span, WritingReport


def assess_writing(
    text: str,
    ink: Sequence[ArrayLike],
    rulings: Sequence[Ruling] | None = None,
    *,
    models: Mapping[str, Lesson] | None = None,
    rules: Rules | None = None,
) -> WritingReport:
    """Reads print whose letters stand apart, in the order of writing."""
    lines = {number: line for number, line in enumerate(map(ink_line, ink)) if len(line)}
    groups: list[list[int]] = []
    for number, line in lines.items():
        before = np.concatenate([lines[one] for one in groups[-1]]).real if groups else None
        if before is None or line.real.min() > before.max() or line.real.max() < before.min() - 1:
            groups.append([])
        groups[-1].append(number)
    letters = []
    asked = [(one, word) for word, typed in enumerate(text.split()) for one in characters_of(typed)]
    for place, (character, word) in enumerate(asked):
        if place >= len(groups):
            letters.append(LetterReport(character, word, written=False, legible=False))
            continue
        own = [lines[number] for number in groups[place]]
        points, case = np.concatenate(own), case_of(character)
        clarity = reader.chances(Shape.of(own), case)[character] if case else None
        x, y = points.real.tolist(), points.imag.tolist()
        letters.append(
            LetterReport(
                character,
                word,
                written=True,
                legible=None if clarity is None else clarity > 0.3,
                clarity=clarity,
                height_mm=sides_of(points)[1],
                ink=tuple(Span(number, 0, len(lines[number]) - 1) for number in groups[place]),
                box=(min(x), min(y), max(x), max(y)),
            )
        )
    return WritingReport(text, tuple(letters))
