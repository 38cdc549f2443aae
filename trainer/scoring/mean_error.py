"""The measure of Langerak et al.: resample the ink evenly, and average its distance to the model."""

from collections.abc import Sequence

import numpy as np

from trainer.geometry import Array
from trainer.scoring.drawing import Line, spread_over

_SAMPLES = 1000
_CELLS_ACROSS = 8
_PAIRS_AT_ONCE = 100_000


def mean_error_mm(model: Sequence[Line], ink: Sequence[Line]) -> float:
    """Zero for no ink."""
    return float(nearest_distances(spread_over(ink, _SAMPLES), model).mean()) if len(ink) else 0.0


def nearest_distances(points: Line, lines: Sequence[Line]) -> Array:
    """Distance from each point to the nearest line, without trying every point against every segment."""
    starts = np.concatenate([line[:-1] if len(line) > 1 else line for line in lines])
    sides = np.concatenate([line[1:] if len(line) > 1 else line for line in lines]) - starts
    if len(points) * len(starts) <= _PAIRS_AT_ONCE:
        return np.asarray(_to_segments(points, starts, sides).min(axis=1))

    cell_mm = max(np.ptp(points.real), np.ptp(points.imag), 1.0) / _CELLS_ACROSS
    cells = np.floor(points.real / cell_mm) + 1j * np.floor(points.imag / cell_mm)
    distances = np.empty(len(points))
    for cell in set(cells.tolist()):
        inside = np.flatnonzero(cells == cell)
        centre = points[inside].mean(keepdims=True)
        from_centre = _to_segments(centre, starts, sides)[0]
        # By the triangle inequality, no other segment can be the nearest to a point of this cell.
        near = from_centre <= from_centre.min() + 2 * np.abs(points[inside] - centre).max() + 1e-9
        for block in np.array_split(inside, 1 + len(inside) * int(near.sum()) // _PAIRS_AT_ONCE):
            distances[block] = _to_segments(points[block], starts[near], sides[near]).min(axis=1)
    return distances


def _to_segments(points: Line, starts: Line, sides: Line) -> Array:
    offsets = points[:, None] - starts
    share = (offsets * (sides.conj() / (sides.real**2 + sides.imag**2 + 1e-30))).real
    return np.asarray(np.abs(offsets - np.clip(share, 0.0, 1.0) * sides))
