"""A text as a simulated hand writes it on a page, in the ink that `assess_writing` takes."""

from collections.abc import Collection

import numpy as np
from numpy.random import Generator

from trainer.geometry import Array
from trainer.geometry.lines import along, to_points
from trainer.library import Ruling
from trainer.simulation.writing.hands import Hand, written

_ROW_PITCH = 4.5  # x-heights
_LEFT_MM = 10.0
_LIFT_S = 0.4


def rulings_for(rows: int, x_height_mm: float) -> list[Ruling]:
    bases = [(row + 0.7) * _ROW_PITCH for row in range(rows)]
    return [Ruling(base - 2, base - 1, base, base + 1).moved(0, x_height_mm) for base in bases]


def page_of(
    text: str,
    hand: Hand,
    rng: Generator,
    x_height_mm: float = 8.0,
    *,
    backwards: Collection[int] = (),
    pace_mm_s: float = 25.0,
) -> list[Array]:
    """Tables of x, y and seconds. Each line of the text is a row, near its ruling of `rulings_for`.

    The letters at the places `backwards`, counted without spaces, are mirrored.
    """
    rows, ink = text.splitlines(), []
    seconds, letters_before = 0.0, 0
    for row, ruling in zip(rows, rulings_for(len(rows), x_height_mm), strict=True):
        lines = written(row, hand, rng, {place - letters_before for place in backwards}).lines
        letters_before += len("".join(row.split()))
        for line in lines:
            line = line * x_height_mm + complex(_LEFT_MM, ruling.base)
            times = seconds + along(line) / pace_mm_s
            ink.append(np.column_stack((to_points(line), times)))
            seconds = times[-1] + _LIFT_S
    return ink
