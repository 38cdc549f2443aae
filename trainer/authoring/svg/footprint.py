"""Where lines already run, so that an edge which two shapes share is traced once."""

import math

import numpy as np
from numpy.typing import NDArray

from trainer.authoring.svg.regions import runs
from trainer.authoring.svg.visibility import SHORTEST_SCRAP_MM
from trainer.geometry import PAGE_MM, Points, length, point_at, resample

_CELL_MM = 0.2
_BORDER_MM = 5.0
_WIDEST_REACH_MM = 2.5
_CROSSING_MM = 6.0  # a shorter meeting with another line is a crossing, not a shared edge
_MOST_SAMPLES = 20_000
_REACHES_IN_A_LINE = 30  # at least, so that a small line does not swallow its neighbours
_RING_SAMPLES = 50
_SURROUNDED_SHARE = 0.85
_REPEATED_SHARE = 0.9


class Footprint:
    """A grid over the page, which keeps the cost of a line independent of how many came before."""

    def __init__(self) -> None:
        self._size = np.ceil(np.add(PAGE_MM, 2 * _BORDER_MM) / _CELL_MM).astype(int)
        self._taken = np.zeros(self._size, dtype=bool)

    def _cells(self, points: Points) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        cells = np.clip((points + _BORDER_MM) / _CELL_MM, 0, self._size - 1).astype(np.intp)
        return cells[..., 0], cells[..., 1]

    def add(self, line: Points, reach_mm: float) -> None:
        """Takes everything within `reach_mm` of the line; less around a very small line."""
        total = length(line)
        reach = min(reach_mm, _WIDEST_REACH_MM, total / _REACHES_IN_A_LINE)
        offsets = np.arange(-int(reach / _CELL_MM), int(reach / _CELL_MM) + 1) * _CELL_MM
        disc = np.stack(np.meshgrid(offsets, offsets), axis=-1).reshape(-1, 2)
        disc = disc[np.hypot(*disc.T) <= reach + _CELL_MM / 2]
        step = max(reach, _CELL_MM / 2) / 2
        count = min(math.ceil(total / step) + 1, _MOST_SAMPLES)
        self._taken[self._cells(point_at(line, np.linspace(0, total, count))[:, None] + disc)] = True

    def surrounds(self, ring: Points) -> bool:
        """Whether lines already run nearly all the way around."""
        return bool(self._taken[self._cells(resample(ring, count=_RING_SAMPLES))].mean() > _SURROUNDED_SHARE)

    def new_parts(self, line: Points) -> list[Points]:
        """The stretches of the line that do not run along an earlier one."""
        total = length(line)
        stops = np.linspace(0, total, min(math.ceil(total / _CELL_MM) + 2, _MOST_SAMPLES))
        taken = self._taken[self._cells(point_at(line, (stops[:-1] + stops[1:]) / 2))]
        if taken.mean() > _REPEATED_SHARE and (1 - taken.mean()) * total < _CROSSING_MM:
            return []
        for start, end in np.flatnonzero(np.diff(np.concatenate(([False], taken, [False])))).reshape(-1, 2):
            if stops[end] - stops[start] < _CROSSING_MM:
                taken[start:end] = False
        if not taken.any():
            return [line]
        return [part for part in runs(line, stops, ~taken) if length(part) >= 2 * SHORTEST_SCRAP_MM]
