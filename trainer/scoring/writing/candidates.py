"""Every run of a row's parts that could be one letter, and what the reader is shown of each."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from trainer.geometry import Array
from trainer.geometry.lines import Line
from trainer.scoring.letters.reader import Table
from trainer.scoring.letters.shape import unit
from trainer.scoring.writing.cutting import CutRow

Indices: TypeAlias = NDArray[np.intp]

MOST_PARTS = 8  # in a letter
_WIDEST = 5.0  # x-heights
_POINTS = 56
_CELLS = np.linspace(-2.0, 2.0, 10, dtype=np.float32)  # in spreads from the centre of the ink
_LEAST_SPREAD = 0.4  # of the wider spread: an l is not stretched until its wobble fills the picture
_DOT_SPREAD = 0.15  # x-heights: nor is a full stop
_BLUR = 0.6  # cells
SHAPE_FEATURES = 4 * len(_CELLS) ** 2  # the first features, which are the same in any direction of drawing

# Around the letter, in x-heights.
_NEIGHBOUR_POINTS = 2 * np.arange(22)
_LEVELS = np.linspace(-1.8, 1.8, 7, dtype=np.float32)
_BEYOND_THE_SIDE = np.linspace(-0.6, 1.2, 4, dtype=np.float32)
_MARK_ACROSS = np.linspace(-1.0, 1.0, 5, dtype=np.float32)
_MARK_ABOVE = np.linspace(-0.3, 1.2, 3, dtype=np.float32)
_WIDEST_GAP = 1.5


def candidates_of(row: CutRow, most_parts: int = MOST_PARTS) -> tuple[Indices, Indices]:
    """The first part of each, and the part after its last."""
    count = len(row.parts)
    lefts = np.array([part.line.real.min() for part in row.parts])
    rights = np.array([part.line.real.max() for part in row.parts])
    reach = np.arange(count)[:, None] + np.arange(most_parts)
    within = reach.clip(max=count - 1)
    widths = np.maximum.accumulate(rights[within], axis=1) - np.minimum.accumulate(lefts[within], axis=1)
    widths[:, 0] = 0
    firsts, more = np.nonzero((reach < count) & (widths <= _WIDEST))
    return firsts, firsts + more + 1


def features_of(row: CutRow, firsts: Indices, ends: Indices) -> Table:
    """For each candidate: its shape, its size and height on the row, its neighbours, and dots near it."""
    lines = [part.line for part in row.parts]
    points, headings = _middles_and_headings(lines)
    bounds = np.cumsum([0, *(len(line) - 1 for line in lines)])
    start, stop = bounds[firsts], bounds[ends]
    own = _spread_between(start, stop)
    x, y = points.real[own], points.imag[own]
    left, right, top, foot = x.min(axis=1), x.max(axis=1), y.min(axis=1), y.max(axis=1)
    level = row.centre_at(x.mean(axis=1))

    sides, gaps = [], []
    for places, edge, outward in (
        (start[:, None] - 1 - _NEIGHBOUR_POINTS, left, -1),
        (stop[:, None] + _NEIGHBOUR_POINTS, right, 1),
    ):
        there = (places >= 0) & (places < len(points))
        places = places.clip(0, len(points) - 1)
        beyond = outward * (points.real[places] - edge[:, None])
        steep = headings.imag[places] ** 2
        channels = np.stack((steep * there, (1 - steep) * there), axis=2)
        heights = _blurred(points.imag[places] - level[:, None], _LEVELS)
        sides.append(0.5 * np.sqrt(_picture(channels, heights, _blurred(beyond, _BEYOND_THE_SIDE, False))))
        gaps.append(np.where(there, beyond, _WIDEST_GAP).min(axis=1).clip(-_WIDEST_GAP, _WIDEST_GAP))

    begins, finishes = points[start], points[stop - 1]
    joins_before = np.array([part.joins_before for part in row.parts])[firsts]
    joins_after = np.array([part.joins_after for part in row.parts])[ends - 1]
    sizes = np.log(np.column_stack((right - left, foot - top, (stop - start) / 30)) + 0.15)
    facts = (
        *(sizes.T),
        (top - level).clip(-3, 3),
        (foot - level).clip(-3, 3),
        *gaps,
        joins_before,
        joins_after,
        joins_before * (begins.imag - level).clip(-2, 2),
        joins_after * (finishes.imag - level).clip(-2, 2),
    )
    return np.column_stack(
        (
            _shapes(points[own], headings[own]),
            *sides,
            2 * np.sqrt(_blurred(y - level[:, None], _LEVELS).mean(axis=1)),
            _marks_near(row, (left + right) / 2, top),
            *facts,
        )
    ).astype(np.float32)


def shape_of(lines: Sequence[Line]) -> Table:
    """The first `SHAPE_FEATURES` of a letter that stands alone, evenly spaced and in x-heights."""
    points, headings = _middles_and_headings(lines)
    own = _spread_between(np.array([0]), np.array([len(points)]))
    return np.asarray(_shapes(points[own], headings[own])[0, :SHAPE_FEATURES])


def _middles_and_headings(lines: Sequence[Line]) -> tuple[Line, Line]:
    before = np.concatenate([line[:-1] for line in lines])
    after = np.concatenate([line[1:] for line in lines])
    return np.asarray((before + after) / 2), unit(after - before + 1e-6j)


def _spread_between(start: Indices, stop: Indices) -> Indices:
    shares = (np.arange(_POINTS) + 0.5) / _POINTS
    return np.asarray(start[:, None] + (shares * (stop - start)[:, None]).astype(np.intp))


def _shapes(points: Line, headings: Line) -> Table:
    """How much line runs through each cell in each of four orientations, and how much of it downward."""
    points = points - points.mean(axis=1, keepdims=True)
    width, height = points.real.std(axis=1, keepdims=True), points.imag.std(axis=1, keepdims=True)
    least = np.maximum(_LEAST_SPREAD * np.maximum(width, height), _DOT_SPREAD)
    width, height = np.maximum(width, least), np.maximum(height, least)
    headings = unit(headings.real / width + 1j * headings.imag / height)
    doubled = headings**2
    ways = np.stack((doubled.real, doubled.imag, -doubled.real, -doubled.imag, headings.imag), axis=2)
    down, across = _blurred(points.imag / height, _CELLS), _blurred(points.real / width, _CELLS)
    return np.asarray(3 * np.sqrt(_picture(np.maximum(ways, 0) ** 2 / _POINTS, down, across)))


def _marks_near(row: CutRow, middle: Array, top: Array) -> Table:
    if not row.marks:
        return np.zeros((len(middle), 2 * len(_MARK_ABOVE) * len(_MARK_ACROSS)), np.float32)
    places = np.array([mark.line.mean() for mark in row.marks])
    widths = np.array([min(mark.width, 1.0) for mark in row.marks])
    channels = np.broadcast_to(np.column_stack((1 - widths, widths)), (len(middle), len(places), 2))
    above = _blurred(top[:, None] - places.imag, _MARK_ABOVE)
    across = _blurred(places.real - middle[:, None], _MARK_ACROSS, False)
    return np.asarray(np.sqrt(_picture(channels, above, across)))


def _blurred(places: Array, cells: Table, keep_all: bool = True) -> Table:
    """Each place's share in each cell. With `keep_all`, what is outside goes to the outermost cells."""
    within = (places.clip(cells[0], cells[-1]) if keep_all else places).astype(np.float32)
    distances = (within[..., None] - cells) / (_BLUR * (cells[1] - cells[0]))
    return np.asarray(np.exp(-0.5 * np.minimum(distances**2, 40)))  # the bound avoids slow, tiny numbers


def _picture(channels: Array, down: Table, across: Table) -> Table:
    count, points, _ = down.shape
    layers = (channels.astype(np.float32)[:, :, :, None] * down[:, :, None, :]).reshape(count, points, -1)
    return np.asarray((layers.transpose(0, 2, 1) @ across).reshape(count, -1))
