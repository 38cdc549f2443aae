"""A simulated hand that draws one stroke, errs as people do, and gives way to a force on the pen.

It is a model for comparing controllers. It has not been fitted to how people respond to a force.

The hand plays a remembered copy of the stroke, slowing in bends. Memory drifts in heading and in size, and
sight slowly corrects the drift. The pen hangs from the hand on a damped spring, and the hand yields to it.
"""

import cmath
import math
import random
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from trainer.geometry import Array, as_points, length, resample

_SPACING_MM = 0.1
_LONGEST_STEP_S = 0.002  # keeps the spring stable whatever step the caller takes
_SLOWEST_SHARE = 0.15  # of the preferred pace, at a cusp
_EASY_RADIUS_MM = 25.0  # bends wider than this are taken at full pace
_PACE_LAG_S = 0.05
_SETTLE_S = 0.12  # the pen stays down this long at the end, or on a dot
_PEN_MASS = 2e-4  # N s^2/mm: 200 g of pen and fingers
_BEND_REACH_MM = 1.5  # a bend is measured between chords of this length
_BRAKING_PER_MM = 0.2  # from full pace to none in 5 mm
_LEAST_PROGRESS = 0.3  # of the hand's own pace, however hard it is pulled back
_SIZE_DRIFT = 0.5  # against the drift in heading
_TREMOR_HZ = 8  # physiological tremor is near this
_TREMOR_Y_RATIO = 1.13  # the two axes shake at different rates, so the tremor has no one direction
_TINY = 1e-9  # absorbs rounding, and keeps a divisor above zero


@dataclass(frozen=True)
class Traits:
    """All chosen."""

    pace: float = 35.0  # mm/s on a straight line
    drift: float = 0.135  # standard deviation of the error in heading (radians) and, halved, in size
    drift_mm: float = 40.0  # the distance over which that error changes
    sight: float = 0.4  # 1/s: how fast the eye brings the hand back to the line
    grip: float = 0.1  # N/mm
    damping: float = 0.008  # N s/mm
    yielding_s: float = 0.35  # time for the hand to follow a pen that is pulled aside
    tremor_mm: float = 0.03


TYPICAL = Traits()
CAREFUL = Traits(pace=28.0, drift=0.04, sight=2.5, tremor_mm=0.02)
PARTICIPANT = Traits(sight=0.2)  # sees few marks; `sight` is fitted to the published error without guidance
HANDS = {
    "typical": TYPICAL,
    "firm": Traits(grip=0.25, damping=0.015),
    "light": Traits(grip=0.04, damping=0.004),
    "slow": Traits(pace=14.0, sight=0.2),
    "fast": Traits(pace=85.0, sight=1.0),
}


class SimulatedHand:
    def __init__(self, points: ArrayLike, traits: Traits = TYPICAL, seed: int = 0) -> None:
        line = as_points(points)
        even = resample(line, _SPACING_MM)
        path = even[:, 0] + 1j * even[:, 1]
        self._traits = traits
        self._length = length(line)
        self._spacing = max(self._length / (len(path) - 1), _TINY)
        self._path: list[complex] = path.tolist()
        self._paces: list[float] = (traits.pace * _pace_shares(path)).tolist()
        self._random = random.Random(seed)
        self._error = self._noise()
        self._tremor_phase = self._random.uniform(0, math.tau)
        self._hand = self._pen = self._path[0]
        self._velocity = 0j
        self._pace = self._settled_s = 0.0
        self.along_mm = 0.0  # how far the hand believes that it has come
        self.resting = False  # set to make it pause with the pen down

    @property
    def position(self) -> Array:
        return np.array((self._pen.real, self._pen.imag))

    @property
    def finished(self) -> bool:
        return self._settled_s >= _SETTLE_S

    def step(self, dt: float, force: ArrayLike = (0.0, 0.0)) -> Array:
        """Moves on by `dt` seconds under a force in newtons, and gives the pen's position."""
        pull = complex(*np.asarray(force, dtype=np.float64).tolist())
        parts = math.ceil(dt / _LONGEST_STEP_S - _TINY)
        for _ in range(parts):
            self._advance(dt / parts, pull)
        return self.position

    def _noise(self) -> complex:
        """An error in size (the real part) and in heading (the imaginary)."""
        return complex(self._random.gauss(0, _SIZE_DRIFT), self._random.gauss(0, 1))

    def _remembered(self) -> tuple[complex, complex, int]:
        """The point of the stroke that the hand means to be at, the direction there, and its row."""
        place = self.along_mm / self._spacing
        row = min(int(place), len(self._path) - 2)
        chord = self._path[row + 1] - self._path[row]
        return self._path[row] + chord * (place - row), chord / self._spacing, row

    def _advance(self, dt: float, force: complex) -> None:
        traits = self._traits
        before, direction, row = self._remembered()
        wanted_pace = 0.0 if self.resting else self._paces[row]
        self._pace += (wanted_pace - self._pace) * dt / _PACE_LAG_S
        given_way = (self._pen - self._hand) * dt / traits.yielding_s
        # Being pulled along the line counts as progress, though never as a reason to stop.
        carried = (given_way * direction.conjugate()).real
        onward = max(self._pace * dt + carried, _LEAST_PROGRESS * self._pace * dt)
        drawn = min(onward, self._length - self.along_mm)
        self.along_mm += drawn
        if self.along_mm >= self._length - _TINY:
            self._settled_s += dt
        meant = self._remembered()[0]

        kept = math.exp(-drawn / traits.drift_mm)
        self._error = kept * self._error + math.sqrt(1 - kept * kept) * self._noise()
        stroke = (meant - before - carried * direction) * cmath.exp(traits.drift * self._error)
        correction = 0j if self.resting else traits.sight * (before - self._pen) * dt
        self._hand += stroke + correction + given_way

        self._tremor_phase += math.tau * _TREMOR_HZ * dt
        shake = complex(math.sin(self._tremor_phase), math.sin(_TREMOR_Y_RATIO * self._tremor_phase))
        spring = traits.grip * (self._hand + traits.tremor_mm * shake - self._pen)
        damper = traits.damping * (stroke / dt - self._velocity)
        self._velocity += (spring + damper + force) / _PEN_MASS * dt
        self._pen += self._velocity * dt


def _pace_shares(path: np.ndarray) -> Array:
    """The two-thirds power law of drawing (speed goes as the cube root of the radius), begun in good time."""
    reach = round(_BEND_REACH_MM / _SPACING_MM)
    rows = np.arange(len(path))
    coming = path - path[np.maximum(rows - reach, 0)]
    going = path[np.minimum(rows + reach, rows[-1])] - path
    turn = np.where(np.abs(going * coming) > 0, np.abs(np.angle(going * coming.conj())), 0.0)
    curvature = turn / _BEND_REACH_MM
    shares = np.clip((curvature * _EASY_RADIUS_MM + _TINY) ** (-1 / 3), _SLOWEST_SHARE, 1.0)
    shares[-1] = _SLOWEST_SHARE
    braking = _BRAKING_PER_MM * _SPACING_MM * rows
    # Each share is lowered to one from which the hand can still slow down for every bend ahead.
    eased: Array = np.minimum.accumulate((shares + braking)[::-1])[::-1] - braking
    return eased
