"""Ink or a model as a shape: evenly spaced points with their headings, and its dots."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from trainer.geometry import Array
from trainer.geometry.lines import Line, along, evenly, middle_of, sides_of

# As shares of the shape's size, which is the longer side of its box.
_STEP = 1 / 28
_LARGEST_TAP = 0.1
_LARGEST_BLOB = 0.36  # children scribble their dots, or draw little rings
_LARGEST_SCRIBBLED_BLOB = 0.45
_BLOB_CLEARANCE = 0.04
_DOT_ABOVE = 0.32
_DOT_WEIGHT = 0.2  # a dot counts as a line of this length

_BLOB_CURL = 2.2  # a blob's line is at least this many times as long as the blob is wide
_SCRIBBLE_CURL = 5.0  # longer than a ring, so it is not the top of an 8
_MOST_POINTS = 400  # so that a page of scribble costs no more than a large character
_LEAST_SPREAD = 0.4  # of the wider spread: an l is not stretched until its wobble fills the box
_LEAST_SIZE = 1e-6


@dataclass(frozen=True, eq=False)
class Shape:
    """Points are in the order in which they were drawn. A dot is one point, with no heading."""

    strokes: Sequence[Line]  # as they were given
    points: Line
    headings: Line  # of length one, or zero for a dot
    weights: Array  # the length of line that each point stands for
    stroke_of: NDArray[np.intp]  # each point's place in `strokes`
    size: float

    @classmethod
    def of(cls, strokes: Sequence[Line]) -> "Shape":
        """There must be a stroke, and none may be empty."""
        size = max(*sides_of(np.concatenate(strokes)), _LEAST_SIZE)
        lengths = [float(along(stroke)[-1]) for stroke in strokes]
        step = max(_STEP * size, sum(lengths) / _MOST_POINTS)
        points, headings, weights = [], [], []
        for number, (stroke, length) in enumerate(zip(strokes, lengths, strict=True)):
            if _is_dot(strokes, number, length, size):
                points.append(np.array([middle_of(stroke)]))
                headings.append(np.zeros(1, complex))
                weights.append(np.array([_DOT_WEIGHT * size]))
                continue
            count = max(round(length / step), 2)
            corners = smoothed(evenly(stroke, count + 1))
            sides = np.diff(corners)
            points.append(corners[:-1] + sides / 2)
            headings.append(unit(sides + _LEAST_SIZE * step))
            weights.append(np.full(count, length / count))
        stroke_of = np.repeat(np.arange(len(strokes)), [len(own) for own in points])
        return cls(
            strokes,
            np.concatenate(points),
            np.concatenate(headings),
            np.concatenate(weights),
            stroke_of,
            size,
        )

    @cached_property
    def is_dot(self) -> NDArray[np.bool_]:
        return np.asarray(self.headings == 0)

    @cached_property
    def body(self) -> list[Line]:
        """The strokes that are not dots, unless there are only dots."""
        dots = set(self.stroke_of[self.is_dot].tolist())
        return [line for number, line in enumerate(self.strokes) if number not in dots] or list(self.strokes)

    @cached_property
    def shares(self) -> Array:
        """Each point's part of the whole line."""
        return np.asarray(self.weights / self.weights.sum())

    @cached_property
    def centre(self) -> complex:
        return complex(self.shares @ self.points)

    @cached_property
    def spreads(self) -> tuple[float, float]:
        """The standard deviation of the line, across and down."""
        offsets = self.points - self.centre
        return float(np.sqrt(self.shares @ offsets.real**2)), float(np.sqrt(self.shares @ offsets.imag**2))

    @cached_property
    def units(self) -> tuple[float, float]:
        """The width and height that count as one once the shape is squared."""
        least = max(_LEAST_SPREAD * max(self.spreads), _LEAST_SIZE)
        return max(self.spreads[0], least), max(self.spreads[1], least)

    @cached_property
    def squared(self) -> tuple[Line, Line]:
        """Points and headings, centred and stretched so that place, size and width no longer matter."""
        width, height = self.units
        return self.square(self.points), unit(stretched(self.headings, 1 / width, 1 / height))

    def square(self, points: Line) -> Line:
        width, height = self.units
        return stretched(points - self.centre, 1 / width, 1 / height)

    def squared_length(self, run: NDArray[np.intp]) -> float:
        """The length of line that these points stand for, once squared."""
        width, height = self.units
        return float(self.weights[run] @ np.abs(stretched(self.headings[run], 1 / width, 1 / height)))

    def unsquared(self, points: Line) -> Line:
        return stretched(points, *self.units) + self.centre

    def mirrored(self) -> "Shape":
        """Turned over from left to right, where it stands."""
        return Shape.of([2 * self.centre.real - stroke.conj() for stroke in self.strokes])


def dot_over(line: Line) -> Line:
    """The dot that would make an i or a j of this line."""
    return np.array([line[line.imag.argmin()] - 1j * _DOT_ABOVE * sides_of(line)[1]])


def stretched(line: Line, across: float, down: float) -> Line:
    return line.real * across + 1j * (line.imag * down)


def unit(vectors: Line) -> Line:
    return np.asarray(vectors / (np.abs(vectors) + 1e-30))


def smoothed(line: Line) -> Line:
    """Each point is drawn toward its neighbours. The ends stay where they are."""
    return np.concatenate((line[:1], (line[:-2] + 2 * line[1:-1] + line[2:]) / 4, line[-1:]))


def _is_dot(strokes: Sequence[Line], number: int, length: float, size: float) -> bool:
    width = max(sides_of(strokes[number]))
    if width <= _LARGEST_TAP * size:
        return True
    if length > _SCRIBBLE_CURL * width and width <= _LARGEST_SCRIBBLED_BLOB * size:
        return bool(strokes[number].imag.min() == min(stroke.imag.min() for stroke in strokes))
    if width > _LARGEST_BLOB * size or length < _BLOB_CURL * width:
        return False
    larger = [stroke for stroke in strokes if max(sides_of(stroke)) > _LARGEST_BLOB * size]
    top = min((stroke.imag.min() for stroke in larger), default=-np.inf)
    return bool(strokes[number].imag.max() < top - _BLOB_CLEARANCE * size)
