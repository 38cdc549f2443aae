"""How far along its stroke the pen has come.

The nearest point will not do: handwriting crosses and retraces itself. So the tracker keeps, for every place
near the present one, the cost of the best explanation of the ink so far that ends there (Viterbi's method),
and believes the cheapest. It is updated by distance drawn and not by time, so pace and pauses do not matter.
"""

import numpy as np

from trainer.control.path import GuidePath
from trainer.control.scalars import clamp
from trainer.geometry import Array

_STRIDE_MM = 0.5  # the pen moves this far between updates
_REACH_MM = 24.0  # places further than this along the stroke are not considered

# Costs, for each millimetre drawn.
_DISTANCE_COST = 0.5  # for each millimetre between pen and place
_SOFT_MM = 3.0  # distances below this hardly tell places apart
_SIDEWAYS_COST = 2.0
_BACKWARD_COST = 1.6
_SLIP_COST = 0.5  # for each millimetre of the stroke that is skipped, or drawn twice

# A pen is taken to have landed where it should, unless another part of the stroke is clearly nearer:
_LANDING_BIAS = 0.5  # by this much for each millimetre along the stroke,
_LANDING_DOUBT_MM = 8.0  # up to this.

# A pen this far off is lost. It has rejoined the stroke elsewhere if it is near it at several checks running.
_LOST_MM = 10.0
_REJOIN_MM = 3.0
_REJOIN_CHECK_MM = 10.0
_REJOIN_CHECKS = 4
_REJOIN_REACH_MM = 1000.0
_REJOIN_PACE = (0.5, 2.0)  # millimetres of the stroke for each one drawn, while the pen keeps to it


class Tracker:
    def __init__(self, path: GuidePath, expected_mm: float) -> None:
        self._path = path
        self._along = expected_mm
        self._pen = complex("inf")  # as of the last update
        self._places, self._costs = np.empty(0), np.empty(0)
        self._rejoin_mm = self._lost_for_mm = 0.0
        self._rejoin_count = 0
        self._slip = np.cumsum(_SLIP_COST * path.spacing * path.straightness)  # corners are easily cut
        self.tangent = 0j  # of the stroke, at the pen's place
        self.astray_mm = 0.0  # from that place to the pen

    def advance(self, pen: complex) -> float:
        """Millimetres along the stroke."""
        moved = pen - self._pen
        if abs(moved) < _STRIDE_MM:
            return self._along + (moved * self.tangent.conjugate()).real
        if len(self._places):
            self._update(pen, moved)
        else:
            self._land(pen)
        return self._along

    def _land(self, pen: complex) -> None:
        """The one search of the whole stroke."""
        bias = np.minimum(_LANDING_BIAS * np.abs(self._path.along - self._along), _LANDING_DOUBT_MM)
        self._settle(0, np.abs(self._path.points - pen) + bias, pen)

    def _update(self, pen: complex, moved: complex) -> None:
        path = self._path
        drawn = abs(moved)
        rows = self._rows_near(_REACH_MM + 2 * drawn)
        along = path.along[rows]
        motion = moved * path.tangents[rows].conj()  # real: along the stroke; imaginary: across it
        forward = motion.real
        came_from = along - forward
        known = np.minimum(np.maximum(came_from, self._places[0]), self._places[-1])  # `clip` is slower
        costs = np.interp(came_from, self._places, self._costs) + _SLIP_COST * np.abs(came_from - known)
        distance = np.abs(path.points[rows] - pen)
        costs += drawn * _DISTANCE_COST * np.hypot(distance, _SOFT_MM)
        sideways = np.abs(motion) - np.abs(forward)
        backward = np.maximum(-forward, 0.0)
        costs += _SIDEWAYS_COST * sideways + _BACKWARD_COST * backward
        # Any place can also be reached by slipping from a cheaper one: first onward, then back.
        slope = self._slip[rows]
        costs = np.minimum.accumulate(costs - slope) + slope
        costs = np.minimum.accumulate((costs + slope)[::-1])[::-1] - slope
        self._settle(rows.start, costs, pen)
        if self.astray_mm > _LOST_MM:
            self._look_further(pen, drawn)
        else:
            self._lost_for_mm = 0.0
            self._rejoin_count = 0

    def _rows_near(self, reach_mm: float) -> slice:
        spacing = self._path.spacing
        row = round(self._along / spacing)
        reach = int(reach_mm / spacing)
        return slice(max(row - reach, 0), row + reach + 1)

    def _settle(self, first_row: int, costs: Array, pen: complex) -> None:
        """Adopts the cheapest place."""
        path = self._path
        best = int(costs.argmin())
        row = first_row + best
        self._places = path.along[first_row : first_row + len(costs)]
        self._costs = costs - costs[best]
        offset = pen - path.points.item(row)
        self._pen = pen
        self.tangent = path.tangents.item(row)
        self.astray_mm = abs(offset)
        beyond = (offset * self.tangent.conjugate()).real
        self._along = path.clamp(path.along.item(row) + clamp(beyond, -_STRIDE_MM, _STRIDE_MM))

    def _look_further(self, pen: complex, drawn: float) -> None:
        """Follows a pen that took a short cut, once it has kept to another part of the stroke for a while."""
        self._lost_for_mm += drawn
        if self._lost_for_mm < _REJOIN_CHECK_MM:
            return
        rows = self._rows_near(_REJOIN_REACH_MM)
        distance = np.abs(self._path.points[rows] - pen)
        nearest = int(distance.argmin())
        along = self._path.along.item(rows.start + nearest)
        slowest, fastest = _REJOIN_PACE
        if distance[nearest] > _REJOIN_MM:
            self._rejoin_count = 0
        elif slowest < (along - self._rejoin_mm) / self._lost_for_mm < fastest:
            self._rejoin_count += 1
        else:  # near the stroke, but not the part that it was near at the last check
            self._rejoin_count = 1
        self._rejoin_mm = along
        self._lost_for_mm = 0.0
        if self._rejoin_count >= _REJOIN_CHECKS:
            self._settle(rows.start, distance, pen)
