"""The arithmetic of polylines, on points that are complex numbers x + iy.

A shift is then a sum, and a turn with a change of size is a product. `polyline` offers the same measures on
tables of x and y.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Points: TypeAlias = Array  # shape (n, 2)
Line: TypeAlias = NDArray[np.complex128]

_FARTHEST = 1e100  # a wild sample stays wild, and its square stays finite
_PAIRS_AT_ONCE = 100_000  # bounds the memory of a point-to-segment table
_CELLS_ACROSS = 8


def to_line(points: Points) -> Line:
    bounded = np.ascontiguousarray(
        np.minimum(np.maximum(points[:, :2], -_FARTHEST), _FARTHEST), dtype=np.float64
    )
    return bounded.view(np.complex128)[:, 0]


def to_points(line: Line) -> Points:
    return np.stack((line.real, line.imag), axis=-1)


def along(line: Line) -> Array:
    """Distance along the line to each of its points."""
    distances = np.zeros(len(line))
    np.cumsum(np.abs(line[1:] - line[:-1]), out=distances[1:])
    return distances


def evenly(line: Line, count: int) -> Line:
    """`count` points equally spaced from end to end."""
    distances = along(line)
    return between(line, distances, np.arange(count) * (distances[-1] / (count - 1)))


def between(line: Line, marks: Array, wanted: ArrayLike) -> Line:
    """The places at `wanted` on a line whose points stand at the rising `marks`."""
    return np.asarray(np.interp(np.asarray(wanted, dtype=np.float64), marks, line), dtype=np.complex128)


def spread_over(lines: Sequence[Line], count: int) -> Line:
    """Points at equal steps along all the lines together. A dot counts as a line 1 mm long."""
    points, distances, total = [], [], 0.0
    for line in lines:
        progress = along(line)
        if progress[-1] == 0:
            line, progress = line[[0, 0]], np.array([0.0, 1.0])
        points.append(line)
        distances.append(progress + total)
        total += progress[-1]
    wanted = (np.arange(count) + 0.5) * (total / count)
    return between(np.concatenate(points), np.concatenate(distances), wanted)


def extent(line: Line) -> float:
    """The greatest distance across the line, exact for a straight one and close for any other."""
    far = line[np.abs(line - line[0]).argmax()]
    return float(np.abs(line - far).max())


def sides_of(line: Line) -> tuple[float, float]:
    """The width and height of the box around the line."""
    return float(line.real.max() - line.real.min()), float(line.imag.max() - line.imag.min())


def middle_of(line: Line) -> complex:
    """The middle of the box around the line."""
    return complex(line.real.min() + line.real.max(), line.imag.min() + line.imag.max()) / 2


def to_segments(points: Line, starts: Line, sides: Line) -> tuple[Array, Array]:
    """From each point to each segment: the distance, and how far along it the nearest place is, 0..1."""
    offsets = points[:, None] - starts
    shares = (offsets * (sides.conj() / (sides.real**2 + sides.imag**2 + 1e-30))).real
    shares = np.minimum(np.maximum(shares, 0.0), 1.0)
    return np.abs(offsets - shares * sides), shares


def projected(points: Line, line: Line) -> tuple[Array, Array]:
    """For each point: its distance to the line, and how far along the line its nearest place is."""
    starts, sides = _segments([line])
    before, lengths = along(line), np.abs(sides)
    distances, places = np.empty(len(points)), np.empty(len(points))
    rows = max(1, _PAIRS_AT_ONCE // len(starts))
    for first in range(0, len(points), rows):
        block = slice(first, first + rows)
        gaps, shares = to_segments(points[block], starts, sides)
        row, nearest = np.arange(len(gaps)), gaps.argmin(axis=1)
        distances[block] = gaps[row, nearest]
        places[block] = before[nearest] + shares[row, nearest] * lengths[nearest]
    return distances, places


def nearest_distances(points: Line, lines: Sequence[Line]) -> Array:
    """Distance from each point to the nearest line, without trying every point against every segment."""
    starts, sides = _segments(lines)
    if len(points) * len(starts) <= _PAIRS_AT_ONCE:
        return np.asarray(to_segments(points, starts, sides)[0].min(axis=1))

    cell_size = max(*sides_of(points), 1.0) / _CELLS_ACROSS
    cells = np.floor(points.real / cell_size) + 1j * np.floor(points.imag / cell_size)
    distances = np.full(len(points), np.nan)
    for cell in set(cells[np.isfinite(cells)].tolist()):
        inside = np.flatnonzero(cells == cell)
        centre = points[inside].mean(keepdims=True)
        from_centre = to_segments(centre, starts, sides)[0][0]
        # By the triangle inequality, no other segment can be the nearest to a point of this cell.
        near = from_centre <= from_centre.min() + 2 * np.abs(points[inside] - centre).max() + 1e-9
        for block in np.array_split(inside, 1 + len(inside) * int(near.sum()) // _PAIRS_AT_ONCE):
            distances[block] = to_segments(points[block], starts[near], sides[near])[0].min(axis=1)
    return distances


def _segments(lines: Sequence[Line]) -> tuple[Line, Line]:
    """Where each begins, and the step to its end. A dot is a segment of no length."""
    starts = np.concatenate([line[:-1] if len(line) > 1 else line for line in lines])
    ends = np.concatenate([line[1:] if len(line) > 1 else line for line in lines])
    return starts, ends - starts
