"""Measuring and resampling polylines. A single point is a valid polyline: a dot."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from trainer.errors import BadValueError
from trainer.geometry.lines import (
    Array,
    Points,
    along,
    between,
    nearest_distances,
    projected,
    to_line,
    to_points,
)
from trainer.language import _

PAGE_MM = (230.0, 130.0)  # the pad's active area


def as_points(values: ArrayLike) -> Points:
    """The x and y columns of `values`, checked. Further columns, such as time, are dropped."""
    try:
        table = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise BadValueError(_("A stroke must be a table of numbers, one x and y to a row.")) from None
    if table.ndim != 2 or table.shape[1] < 2 or not len(table):
        raise BadValueError(
            _("A stroke needs at least one row of x and y, but has the shape {shape}.", shape=table.shape)
        )
    if not np.isfinite(table[:, :2]).all():
        raise BadValueError(_("A stroke has a point that is not a finite number; remove it."))
    return table[:, :2]


def arc_lengths(points: Points) -> Array:
    """Distance along the line to each of its points."""
    return along(to_line(points))


def length(points: Points) -> float:
    return float(arc_lengths(points)[-1])


def without_repeats(points: Points) -> Points:
    """Drops each point that lies on the one before it."""
    moved = np.any(np.diff(points[:, :2], axis=0) != 0, axis=1)
    return points[np.concatenate(([True], moved))]


def point_at(points: Points, along_mm: ArrayLike) -> Array:
    """The point, or points, at a distance along the line, held at its ends."""
    line = to_line(points)
    return to_points(between(line, along(line), along_mm))


def resample(points: Points, spacing_mm: float | None = None, *, count: int | None = None) -> Points:
    """Equally spaced points from end to end: `count` of them, or about `spacing_mm` apart."""
    total = length(points)
    if count is None:
        if spacing_mm is None or not spacing_mm > 0:
            raise BadValueError(_("Resampling needs a positive spacing or a count."))
        count = max(2, round(total / spacing_mm) + 1)
    return point_at(points, np.linspace(0.0, total, count))


def section(points: Points, start_mm: float, end_mm: float) -> Points:
    """The part of the line between two distances along it, with its corners kept."""
    distances = arc_lengths(points)
    first, last = point_at(points, [start_mm, end_mm])
    return np.vstack([first, points[(distances > start_mm) & (distances < end_mm), :2], last])


def project(points: Points, line: Points) -> tuple[Array, Array]:
    """For each point: its distance to the nearest segment of `line`, and how far along `line` that is."""
    return projected(to_line(points), to_line(line))


def distances_to(points: Points, lines: Iterable[Points]) -> Array:
    """Distance from each point to the nearest of several lines."""
    others = [to_line(line) for line in lines]
    return nearest_distances(to_line(points), others) if others else np.full(len(points), np.inf)


def simplify(points: Points, tolerance_mm: float) -> Points:
    """The fewest of the points that stay within the tolerance, by Ramer, Douglas and Peucker's method."""
    keep = np.zeros(len(points), dtype=bool)
    keep[[0, -1]] = True
    spans = [(0, len(points) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first < 2:
            continue
        off_chord = project(points[first + 1 : last], points[[first, last]])[0]
        worst = int(off_chord.argmax())
        if off_chord[worst] > tolerance_mm:
            split = first + 1 + worst
            keep[split] = True
            spans += [(first, split), (split, last)]
    return points[keep]


def bounds(lines: Iterable[Points]) -> tuple[Array, Array]:
    """The top left and bottom right corners of the box around all the lines."""
    everything = np.vstack([line[:, :2] for line in lines])
    return everything.min(axis=0), everything.max(axis=0)


def fit_to_box(lines: Sequence[Points], low: ArrayLike, high: ArrayLike) -> list[Points]:
    """The lines scaled, in proportion, to fill the box between two corners, and centred in it."""
    near, far = bounds(lines)
    box_low, box_high = np.asarray(low, dtype=np.float64), np.asarray(high, dtype=np.float64)
    fullness = float(((far - near) / (box_high - box_low)).max())
    scale = 1 / fullness if fullness > 1e-12 else 1.0
    return [(line[:, :2] - (near + far) / 2) * scale + (box_low + box_high) / 2 for line in lines]
