"""A stroke as a table with equal steps of arc length, so that a look-up costs the same on any stroke."""

import math

import numpy as np
from numpy.typing import ArrayLike

from trainer.control.stage import FARTHEST_MM
from trainer.errors import BadValueError
from trainer.geometry import as_points, length, resample
from trainer.language import _

LONGEST_STROKE_MM = 100_000.0
SPACING_MM = 0.25
COLUMNS = ("x", "y", "tangent_x", "tangent_y", "along", "straightness")

_SHORTEST_MM = 1e-6  # anything less is a dot
_ROUNDING = 1e-6  # keeps a length of exactly so many steps from getting one more
_TANGENT_REACH_MM = 0.75
_BEND_REACH_MM = 3.0
_HALVING_TURN = 0.6  # radians of turn within that reach at which progress has slowed half way
_LEAST_STRAIGHTNESS = 0.25  # some lead remains, to show the way out of a corner


class GuidePath:
    """Tangents are chords and are not normalised: they shrink through a corner and vanish at a cusp or a dot.

    So they change smoothly, and where the stroke has no one direction, error counts alike in all.
    """

    def __init__(self, points: ArrayLike) -> None:
        line = as_points(points)
        if np.abs(line).max() >= FARTHEST_MM:
            raise BadValueError(_("A stroke has a point a kilometre or more away; give it in millimetres."))
        self.length = length(line)
        if self.length > LONGEST_STROKE_MM:
            raise BadValueError(
                _("A stroke may be at most {metres:g} m long; split it.", metres=LONGEST_STROKE_MM / 1000)
            )
        steps = max(1, math.ceil(self.length / SPACING_MM - _ROUNDING))
        self.spacing = self.length / steps if self.length > _SHORTEST_MM else SPACING_MM
        even = resample(line, count=steps + 1)
        self.points = even[:, 0] + 1j * even[:, 1]
        self.along = np.linspace(0.0, self.length, steps + 1)

        behind, ahead = self._neighbours(_TANGENT_REACH_MM)
        self.tangents = (self.points[ahead] - self.points[behind]) / ((ahead - behind) * self.spacing)
        behind, ahead = self._neighbours(_BEND_REACH_MM)
        turned = np.concatenate(([0.0], np.cumsum(np.abs(np.diff(self.tangents)))))
        bend = ((turned[ahead] - turned[behind]) / _HALVING_TURN) ** 2
        self.straightness = straightness = (1 + _LEAST_STRAIGHTNESS * bend) / (1 + bend)
        table = np.column_stack([even, self.tangents.real, self.tangents.imag, self.along, straightness])
        self.table = (table[:-1] + table[1:]) / 2  # a row for the middle of each step

    def _neighbours(self, reach_mm: float) -> tuple[np.ndarray, np.ndarray]:
        rows = np.arange(len(self.points))
        reach = round(reach_mm / SPACING_MM)
        return np.maximum(rows - reach, 0), np.minimum(rows + reach, rows[-1])

    def clamp(self, along_mm: float) -> float:
        if along_mm < 0:
            return 0.0
        return self.length if along_mm > self.length else along_mm

    def at(self, along_mm: float) -> tuple[complex, complex]:
        """The point and the tangent at a distance along the stroke, held at its ends."""
        place = self.clamp(along_mm) / self.spacing
        row = min(int(place), len(self.points) - 2)
        here, there = self.points[row : row + 2].tolist()
        return here + (there - here) * (place - row), self.tangents.item(round(place))
