"""Simulated check-ups: a lesson's own model, made uneven, with some letters turned round."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from trainer.geometry import PAGE_MM, Points, bounds, length, resample
from trainer.library import Catalogue, Lesson
from trainer.library.letters import letter_lessons
from trainer.practice.checkup import Part
from trainer.practice.composing import Composition, Paper, capital_height_mm, record_writing
from trainer.practice.records import AttemptRecord
from trainer.rig.devices import PenSample

_STEP = 0.1  # x-heights between samples
_AIR_TIME_S = 0.5
_BETWEEN_PARTS = timedelta(minutes=3)
_SLANT_PER_UNEVENNESS = 0.5


@dataclass(frozen=True)
class Writer:
    device: str
    unevenness: float = 0.0  # of each letter's size and place, in x-heights
    pace: float = 3.0  # x-heights a second
    mirrors: str = ""  # letters that face the other way
    turns: str = ""  # letters whose strokes are drawn from the other end


def simulated_check_up(
    catalogue: Catalogue, writer: Writer, ended_at: datetime, seed: int = 0, assignments: Sequence[str] = ()
) -> list[AttemptRecord]:
    """In print. Each part is assessed as a child's would be, and is marked simulated."""
    chance, records = np.random.default_rng(seed), []
    lessons = [catalogue.get(key) for part in Part if (key := f"check-up-{part}") in catalogue]
    for to_come, lesson in zip(reversed(range(len(lessons))), lessons, strict=True):
        assert lesson.writing is not None
        paper = Paper.ruled_for(lesson, capital_height_mm(lesson, (), writer.device), PAGE_MM[0])
        composition = Composition(lesson, lesson.writing.task, paper)
        composition.true_mm = writer.device == "pad"
        letters = letter_lessons(catalogue, lesson.text, joined=False)
        _put(composition, _ink(lesson, letters, paper, writer, chance), writer)
        when = ended_at - to_come * _BETWEEN_PARTS
        records.append(
            record_writing(composition, when, letters=letters, assignments=assignments, simulated=True)
        )
    return records


def _ink(
    lesson: Lesson, letters: dict[str, Lesson], paper: Paper, writer: Writer, chance: np.random.Generator
) -> list[Points]:
    strokes = ((line, row) for row, lines in enumerate(paper.model(lesson)) for line in lines)
    ink = []
    for sign in "".join(lesson.text.split()):
        count = len(letters[sign].strokes) if sign in letters else 1
        own = [pair for _number, pair in zip(range(count), strokes, strict=False)]
        if not own:
            break
        low, high = bounds(line for line, _row in own)
        foot = np.array([(low[0] + high[0]) / 2, paper.first.base + own[0][1] * paper.pitch_mm])
        size, rise, lean = chance.normal(0, writer.unevenness, 3).clip(-0.3, 0.3)
        facing = -1 if sign in writer.mirrors else 1
        shape = np.array([(facing, 0), (_SLANT_PER_UNEVENNESS * lean, 1 + size)])
        for line, _row in own:
            moved = (line - foot) @ shape + foot + (0, rise * paper.x_height_mm)
            ink.append(moved[::-1] if sign in writer.turns else moved)
    return ink


def _put(composition: Composition, ink: Sequence[Points], writer: Writer) -> None:
    x_height_mm, clock_s = composition.paper.x_height_mm, 0.0
    for line in ink:
        points = resample(line, _STEP * x_height_mm)
        times = clock_s + np.linspace(0, length(line) / (writer.pace * x_height_mm), len(points))
        for (x, y), time_s in zip(points.tolist(), times.tolist(), strict=True):
            composition.sketch.add(PenSample(time_s, x, y, True, None, writer.device))
        composition.sketch.add(PenSample(time_s, x, y, False))
        clock_s = time_s + _AIR_TIME_S
