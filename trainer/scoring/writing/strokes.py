"""Ink as evenly spaced strokes, with its rough size and its slant. Nothing here knows the text."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from trainer.geometry import Array
from trainer.geometry.lines import Line, along, between, sides_of
from trainer.scoring.letters.shape import smoothed

STEP = 0.1  # x-heights between the points of a stroke
_LEAST_SIZE_MM = 0.3  # smaller ink is only taps
_DOT_SHARE = 0.35  # of the height of the taller strokes
_STEPS_PER_HEIGHT = 12
_MOST_ROUGH_STEPS = 2000
_X_HEIGHT_AMONG_RUNS = 0.4  # this share of all travel up and down is in runs shorter than a small letter

_UPSTROKE_WEIGHT = 0.25  # joins lean further than the letters do
_SLANT_WINDOWS = (1.0, 0.7, 0.5, 0.4, 0.35, 0.35, 0.35, 0.35)  # as tangents, narrowing round by round
_STEEPEST_SLANT = 1.5
_LEAST_STEEP = 0.3  # of a step


@dataclass(frozen=True, eq=False)
class Stroke:
    """One pen-down, in rough x-heights."""

    piece: int  # its place in the ink
    line: Line
    samples: Array  # for each point, how far through the piece's samples it is

    @cached_property
    def box(self) -> tuple[float, float, float, float]:
        x, y = self.line.real, self.line.imag
        return float(x.min()), float(y.min()), float(x.max()), float(y.max())

    @property
    def width(self) -> float:
        return self.box[2] - self.box[0]

    @property
    def height(self) -> float:
        return self.box[3] - self.box[1]

    @property
    def size(self) -> float:
        return max(self.width, self.height)

    @cached_property
    def straightness(self) -> float:
        """From end to end, as a share of the way along."""
        return float(abs(self.line[-1] - self.line[0]) / max(along(self.line)[-1], STEP))

    def upright(self, slant: float, about_y: float) -> "Stroke":
        return replace(self, line=self.line + slant * (self.line.imag - about_y))


def rough_x_height(lines: Sequence[Line]) -> float | None:
    """From how far the pen goes up or down at a time. It may be out by half, which the reader allows for."""
    sides = [sides_of(line) for line in lines]
    heights = sorted(height for _, height in sides if height >= _LEAST_SIZE_MM)
    if not heights:
        return None
    least = _DOT_SHARE * heights[3 * len(heights) // 4]
    runs = []
    for line, (_, height) in zip(lines, sides, strict=True):
        if height >= least:
            distances = along(line)
            count = min(int(distances[-1] / height * _STEPS_PER_HEIGHT), _MOST_ROUGH_STEPS)
            y = smoothed(between(line, distances, np.arange(count + 1) * (distances[-1] / count))).imag
            down = y[1:] > y[:-1]
            turns = np.concatenate((y[:1], y[1:-1][down[1:] != down[:-1]], y[-1:]))
            runs.append(np.abs(turns[1:] - turns[:-1]))
    ranked = np.sort(np.concatenate(runs))
    travel = np.cumsum(ranked)
    return max(float(ranked[np.searchsorted(travel, _X_HEIGHT_AMONG_RUNS * travel[-1])]), _LEAST_SIZE_MM)


def stroke_of(piece: int, line: Line, x_height_mm: float) -> Stroke:
    line = line / x_height_mm
    samples, last = np.arange(len(line), dtype=np.float64), len(line) - 1
    distances = along(line)
    count = round(distances[-1] / STEP)
    if count < 1:
        return Stroke(piece, line[[0, -1]], samples[[0, -1]])
    # A shaky line is longer than it looks, so it is smoothed at half the step and then measured again.
    wanted = np.arange(2 * count + 1) * (distances[-1] / (2 * count))
    line, samples = smoothed(between(line, distances, wanted)), np.interp(wanted, distances, samples)
    distances = along(line)
    count = max(round(distances[-1] / STEP), 1)
    wanted = np.arange(count + 1) * (distances[-1] / count)
    places = np.interp(wanted, distances, samples)
    places[[0, -1]] = 0, last  # a pen may rest before it moves, and after
    return Stroke(piece, between(line, distances, wanted), places)


def slant_of(lines: Sequence[Line]) -> float | None:
    """The tangent of the commonest lean of the steep parts of evenly spaced lines. Right is positive."""
    steps = np.concatenate([line[2:] - line[:-2] for line in lines])
    steps = steps[np.abs(steps.imag) > _LEAST_STEEP * np.abs(steps)]
    if not len(steps):
        return None
    leans = -steps.real / steps.imag
    weights = np.abs(steps.imag) * np.where(steps.imag > 0, 1, _UPSTROKE_WEIGHT)
    slant = 0.0
    for window in _SLANT_WINDOWS:
        near = weights * np.exp(-0.5 * ((leans - slant) / window) ** 2)
        slant = float(near @ leans / near.sum())
    return min(max(slant, -_STEEPEST_SLANT), _STEEPEST_SLANT)
