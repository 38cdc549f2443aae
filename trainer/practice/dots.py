"""Connect-the-dots: which dots a piece of ink has won."""

import numpy as np

from trainer.geometry import Array, Points, arc_lengths, project

_REACHED_MM = 6.0
_JOINS_WITHIN_MM = 15.0  # of the ink so far; any further would leave a gap


def progress(dots: Points, along_mm: float, lit: int) -> tuple[float, int]:
    """How far along the line is drawn and how many dots are lit, each at least what the other implies."""
    along = arc_lengths(dots)
    passed = int(np.searchsorted(along, along_mm + _REACHED_MM)) if along_mm else 0
    lit = max(lit, min(passed, len(dots) - 1))
    return max(along_mm, float(along[max(lit - 1, 0)])), lit


class Trail:
    """Follows one piece of ink along one row of dots. A dot lights only if a line leads to it."""

    def __init__(self, dots: Points, lit: int, carry_on_from: Array) -> None:
        self._dots, self.lit_before = dots, lit
        self._joins = np.array([carry_on_from, dots[max(lit - 1, 0)]])
        self._joined = False
        self.lit = lit  # how many dots are lit
        self.samples_to_last = 0  # how many samples it took to come nearest to the last of them
        self._last_gap_mm = 0.0

    @property
    def has_won(self) -> bool:
        """Touching the first dot is not yet a line."""
        return self.lit > max(self.lit_before, 1)

    @property
    def lit_without_a_line(self) -> int:
        """If this piece is forgotten."""
        return max(self.lit_before, min(self.lit, 1))

    def move(self, step: Points, samples: int) -> None:
        """`step` is the newest two of `samples` samples."""
        self._joined |= bool(project(self._joins, step)[0].min() < _JOINS_WITHIN_MM)
        if self.lit > self.lit_before and (gap_mm := self._gap_mm(self.lit - 1, step)) < self._last_gap_mm:
            self.samples_to_last, self._last_gap_mm = samples, gap_mm
        while (
            self._joined
            and self.lit < len(self._dots)
            and (gap_mm := self._gap_mm(self.lit, step)) < _REACHED_MM
        ):
            self.lit, self.samples_to_last, self._last_gap_mm = self.lit + 1, samples, gap_mm

    def _gap_mm(self, dot: int, step: Points) -> float:
        return float(project(self._dots[[dot]], step)[0][0])
