"""Follows ink along a model stroke, in order, by dynamic time warping.

The nearest point of the model says little on a spiral, a crossing or a retraced stem. Here each point of
the ink is paired with a point of the model no earlier than the last, so skipping and scribbling both show.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from trainer.geometry import Array
from trainer.geometry.lines import Line, along, extent, to_segments
from trainer.scoring.drawing import is_loop

START_REACH = 4.0  # tolerances: how far along the model a whole stroke can possibly begin

_FINE = 4  # pairing uses every fourth point of a track, and measuring uses them all
_MOST_POINTS = 1200  # bounds the table of pairs; a longer stroke is followed in longer steps
_STEPS_PER_TOLERANCE = 2.5
_FEWEST_STEPS = 12
_END_PRICE = 2.5  # tolerances, at most
_STEP_RANGE_MM = (0.1, 3.0)
_JITTER_MM = 4.0  # larger steps back and forth are a scribble
_MOST_SMOOTHINGS = 20
_STEPS_TO_SHOW_JITTER = 12
_MOST_OF_A_STROKE = 0.55


@dataclass(frozen=True)
class Track:
    """A line in equal steps of progress. Trembling on the spot is not progress."""

    line: Line
    progress_mm: Array  # of each point of `line`
    fine: Line

    @classmethod
    def of(cls, line: Line, step_mm: float) -> "Track":
        distances = along(line)
        steady = _steadied(line)
        kept = _strides(steady, step_mm / 2)
        progress = np.interp(distances, distances[kept], along(steady[kept]))
        steps = min(max(math.ceil(progress[-1] / step_mm), 1), _MOST_POINTS) * _FINE
        return cls(line, progress, np.interp(np.arange(steps + 1) * (progress[-1] / steps), progress, line))

    @property
    def points(self) -> Line:
        return self.fine[::_FINE]

    @property
    def length_mm(self) -> float:
        return float(self.progress_mm[-1])

    @property
    def step_mm(self) -> float:
        return max(self.length_mm * _FINE / (len(self.fine) - 1), 1e-9)

    @cached_property
    def extent_mm(self) -> float:
        return extent(self.fine)

    @cached_property
    def closed(self) -> bool:
        return is_loop(self.line)

    def reversed(self) -> "Track":
        return Track(self.line[::-1], self.length_mm - self.progress_mm[::-1], self.fine[::-1])


def _steadied(line: Line) -> Line:
    """Smooths a sensor's jitter, which unlike any movement of a hand turns back at most samples."""
    for _ in range(_MOST_SMOOTHINGS):
        steps = line[1:] - line[:-1]
        if (
            len(steps) < _STEPS_TO_SHOW_JITTER
            or np.count_nonzero((steps[1:] * steps[:-1].conj()).real < 0) < len(steps) / 3
        ):
            break
        sizes = np.abs(steps)
        if sizes.mean() > _JITTER_MM:
            break
        jittery = np.maximum(sizes[1:], sizes[:-1]) < 3 * _JITTER_MM
        line = line + np.pad(jittery * (steps[1:] - steps[:-1]) / 4, 1)
    return line


def _strides(line: Line, stride_mm: float) -> list[int]:
    """The ends, and each point that is at least a stride from the last one kept."""
    points = line.tolist()
    kept, last = [0], points[0]
    for index, point in enumerate(points):
        if abs(point - last) >= stride_mm:
            kept.append(index)
            last = point
    return kept if kept[-1] == len(points) - 1 else [*kept, len(points) - 1]


def step_for(model: Line, tolerance_mm: float) -> float:
    """A step short enough to see both an error that matters and the shape of a small stroke."""
    wanted_mm = min(tolerance_mm / _STEPS_PER_TOLERANCE, float(along(model)[-1]) / _FEWEST_STEPS)
    return float(np.clip(wanted_mm, *_STEP_RANGE_MM))


@dataclass(frozen=True)
class Match:
    """How one piece of ink runs along one model stroke."""

    model: Track
    ink: Track
    tolerance_mm: float
    places: Array  # for each ink point, the index of its model point; round a loop it runs past the ends
    first: int
    last: int
    ink_errors: Array  # mm, for each ink point
    model_errors: Array  # mm, for each model point; infinite where the ink did not pass
    heading: float  # the mean cosine between the ink's direction and the model's

    @property
    def start_mm(self) -> float:
        return self.first * self.model.step_mm

    @property
    def end_mm(self) -> float:
        return self.last * self.model.step_mm

    @property
    def covered_mm(self) -> float:
        return min(self.end_mm - self.start_mm, self.model.length_mm)

    @cached_property
    def passed_errors(self) -> Array:
        return self.model_errors[np.isfinite(self.model_errors)]

    @cached_property
    def error_mm(self) -> float:
        """The mean error, from the ink's side or the model's, whichever is worse."""
        return float(max(self.ink_errors.mean(), self.passed_errors.mean()))

    @property
    def veering(self) -> float:
        """The median angle, in radians, between the ink's direction and the model's. An offset adds none."""
        return float(np.median(np.abs(np.angle(_step_products(self.ink.points, self.model, self.places)))))

    def sample_errors(self) -> Array:
        """The error of each sample of the ink as it was drawn."""
        places = np.interp(self.ink.progress_mm, np.arange(len(self.places)) * self.ink.step_mm, self.places)
        return _distances_near(self.ink.line, self.model, places, self.model.closed)


def follow(model: Track, ink: Track, tolerance_mm: float, expected_mm: float | None = None) -> Match:
    """Pairs the ink with the stretch of the model it fits best.

    It must begin near the model's start. Given `expected_mm`, it may begin anywhere, and there if in doubt.
    """
    steps = len(model.points) - 1
    laps_end = steps + max(steps, len(ink.points))  # room for ink that goes round more than once
    columns = np.arange(-(steps // 2), laps_end) if model.closed else np.arange(steps + 1)
    lap = steps if model.closed else steps + 1
    targets = model.points[columns % lap]

    paired = ink.points
    if model.extent_mm < 2 * tolerance_mm and ink.length_mm > _MOST_OF_A_STROKE * model.length_mm:
        # A small stroke may be off by its own size and still be right, so it is paired by shape alone.
        paired = paired - ink.fine.mean() + model.fine.mean()
    away_mm = np.abs(columns * model.step_mm - (expected_mm or 0.0))
    if model.closed:
        away_mm = np.minimum(away_mm, np.abs(model.length_mm - away_mm))
    # Leaving out an end has a price, or a short way out and back there would be cheaper to skip than to pair.
    entry = np.minimum(away_mm, _END_PRICE * tolerance_mm)
    leaving = (
        0.0 if model.closed else np.minimum((steps - columns) * model.step_mm, _END_PRICE * tolerance_mm)
    )
    if expected_mm is None:
        entry[away_mm > START_REACH * tolerance_mm] = np.inf
    rows, found = _warp(np.abs(paired[:, None] - targets), entry, leaving)
    first = int(columns[found[0]])
    laps_ahead = round(first / steps) * steps if model.closed else 0
    indices = columns[found] - laps_ahead

    places = np.bincount(rows, indices) / np.bincount(rows)
    passed = np.arange(indices[0], indices[-1] + 1)
    beside = np.bincount(indices - indices[0], rows) / np.bincount(indices - indices[0])
    model_errors = np.full(steps + 1, np.inf)
    np.minimum.at(model_errors, passed % lap, _distances_near(model.points[passed % lap], ink, beside, False))
    np.minimum.at(model_errors, indices % lap, np.abs(ink.points[rows] - model.points[indices % lap]))
    if model.closed:
        model_errors[-1] = model_errors[0]
    ink_errors = _distances_near(ink.points, model, places, model.closed)
    heading = _heading(ink.points, model, places)
    return Match(
        model, ink, tolerance_mm, places, int(indices[0]), int(indices[-1]), ink_errors, model_errors, heading
    )


def _warp(costs: Array, entry: Array, leaving: Array | float) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The cheapest path from the first row to the last that moves only right, down or both."""
    # Moving right along a row is a running minimum once the row's running sum is taken off, so that each
    # row takes a few array operations.
    sums = np.cumsum(costs, axis=1)
    costs_less_sums = costs - sums
    totals = np.empty_like(costs)
    totals[0] = costs[0] + entry
    for above, row, offset, running in zip(totals, totals[1:], costs_less_sums[1:], sums[1:], strict=False):
        row[0] = above[0]
        np.minimum(above[1:], above[:-1], out=row[1:])
        row += offset
        np.minimum.accumulate(row, out=row)
        row += running

    total = totals.item
    down, across = len(costs) - 1, int((totals[-1] + leaving).argmin())
    path = [(down, across)]
    while down:
        if across:
            both, up, left = total(down - 1, across - 1), total(down - 1, across), total(down, across - 1)
            if both <= up and both <= left:
                down, across = down - 1, across - 1
            elif up <= left:
                down -= 1
            else:
                across -= 1
        else:
            down -= 1
        path.append((down, across))
    rows, columns = np.array(path[::-1]).T
    return rows, columns


def _fine_points(track: Track, indices: NDArray[np.intp], closed: bool) -> Line:
    return track.fine[indices % (len(track.fine) - 1)] if closed else track.fine.take(indices, mode="clip")


def _distances_near(points: Line, track: Track, places: Array, closed: bool) -> Array:
    """Distance from each point to the part of the track within two steps of its place."""
    indices = np.rint(places * _FINE).astype(np.intp)[:, None] + np.arange(-2 * _FINE, 2 * _FINE + 1)
    corners = _fine_points(track, indices, closed)
    return np.asarray(to_segments(points, corners[:, :-1], np.diff(corners))[0].min(axis=1))


def _step_products(points: Line, model: Track, places: Array) -> Line:
    """Each step of the ink, turned so that the model's direction there is along the real axis."""
    middles = np.rint((places[1:] + places[:-1]) * (_FINE / 2)).astype(np.intp)
    ahead = _fine_points(model, middles + _FINE // 2, model.closed)
    ahead = ahead - _fine_points(model, middles - _FINE // 2, model.closed)
    return (points[1:] - points[:-1]) * ahead.conj()


def _heading(points: Line, model: Track, places: Array) -> float:
    products = _step_products(points, model, places)
    return float(products.real.sum() / (np.abs(products).sum() + 1e-18))
