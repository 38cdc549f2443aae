"""Which strokes of a piece of writing lie in which row, and which make up each character."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trainer.geometry import Points
from trainer.library.lesson import Ruling

ACROSS, DOWN = 0, 1
_NEVER_NEAREST_MM = 1e3


class Run(NamedTuple):
    """Strokes, by their places in a list, with clear paper before `start` and after `end`."""

    start: float
    end: float
    strokes: tuple[int, ...]

    @property
    def size(self) -> float:
        return self.end - self.start

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    def joined(self, after: "Run") -> "Run":
        return Run(self.start, max(self.end, after.end), self.strokes + after.strokes)


def by_row(lines: Sequence[Points], rulings: Sequence[Ruling]) -> list[list[Points]]:
    """The strokes of each ruling, in their own order."""
    rows: list[list[Points]] = [[] for _ruling in rulings]
    middles = np.array([(ruling.top + ruling.bottom) / 2 for ruling in rulings])
    for line in lines if rulings else ():
        y = (line[:, 1].min() + line[:, 1].max()) / 2
        # An accent may float nearer to the row above, but is never below that row's bottom line.
        penalties = [_NEVER_NEAREST_MM if y > ruling.bottom else 0.0 for ruling in rulings]
        rows[int(np.argmin(np.abs(middles - y) + penalties))].append(line)
    return rows


def runs_of(lines: Sequence[Points], axis: int = ACROSS) -> list[Run]:
    """The parts that stand apart, from the left or from the top."""
    runs: list[Run] = []
    for run in sorted(
        Run(float(line[:, axis].min()), float(line[:, axis].max()), (number,))
        for number, line in enumerate(lines)
    ):
        if runs and run.start <= runs[-1].end:
            runs[-1] = runs[-1].joined(run)
        else:
            runs.append(run)
    return runs


def gathered(rows: Sequence[Sequence[Run]], *, within_mm: float = 0, most: int = 0) -> list[list[Run]]:
    """Joins neighbours, the smallest pair first, while they fit `within_mm` or number more than `most`."""
    runs = [list(row) for row in rows]
    while pairs := [
        (row[place + 1].end - row[place].start, number, place)
        for number, row in enumerate(runs)
        for place in range(len(row) - 1)
    ]:
        size_mm, number, place = min(pairs)
        if size_mm > within_mm and not 0 < most < sum(map(len, runs)):
            break
        runs[number][place : place + 2] = [runs[number][place].joined(runs[number][place + 1])]
    return runs


def characters_in(rows: Sequence[Sequence[Points]], text: str, side_mm: float) -> list[list[Run]]:
    """Each row's characters, from the left. One may have parts, as 川 has; joined ones count as one."""
    within_mm = side_mm if is_square_script(text) else 0
    return gathered([runs_of(row) for row in rows], within_mm=within_mm, most=count_characters(text))


def count_characters(text: str) -> int:
    return sum(not sign.isspace() and unicodedata.category(sign)[0] != "M" for sign in text)


def is_square_script(text: str) -> bool:
    """Whether each character is designed to fill a square, as in Chinese, Japanese and Korean."""
    signs = "".join(text.split())
    return bool(signs) and all(unicodedata.east_asian_width(sign) in "WF" for sign in signs)
