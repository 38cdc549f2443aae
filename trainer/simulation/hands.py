"""Two simple stand-ins for a person: the paper's user model, and a hand that no force moves."""

import numpy as np
from numpy.typing import ArrayLike

from trainer.geometry import Array, Points, arc_lengths, as_points

_STRIDE_MM = 0.1  # the published v_c, whose unit is not given
_STRIDE_S = 0.0074  # not published; we take the published solve time, which gives 27 mm/s
_ARRIVED_MM = 2.5


class Follower:
    """The paper's user: each stride is the sum of its own heading and the direction of the pull."""

    def __init__(
        self,
        start: ArrayLike,
        heading: ArrayLike,
        end: ArrayLike,
        jump: tuple[float, ArrayLike] | None = None,
    ) -> None:
        """`jump` is a time, and how far the pen is thrown then."""
        self._pen = _complex(start)
        self._stride = _complex(heading)
        self._end = _complex(end)
        self._left_s = 0.0  # of this stride
        self._t = 0.0
        self._jump = jump

    @property
    def position(self) -> Array:
        return np.array((self._pen.real, self._pen.imag))

    @property
    def finished(self) -> bool:
        return abs(self._pen - self._end) < _ARRIVED_MM

    def step(self, dt: float, force: ArrayLike) -> Array:
        if self._left_s < dt / 2:
            self._stride = _STRIDE_MM * (_unit(self._stride) + _unit(_complex(force)))
            self._left_s += _STRIDE_S
        self._left_s -= dt
        self._t += dt
        if self._jump and self._t >= self._jump[0]:
            self._pen += _complex(self._jump[1])
            self._jump = None
        self._pen += self._stride * dt / _STRIDE_S
        return self.position


def _complex(pair: ArrayLike) -> complex:
    return complex(*np.ravel(pair))


def _unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 0j


class RouteHand:
    """Moves along a route whatever the force, as a mouse does."""

    def __init__(self, route: ArrayLike, *, pace: float = 35.0, times: ArrayLike | None = None) -> None:
        """At a steady `pace` in mm/s, unless `times` says when it reaches each point."""
        self._route: Points = np.asfortranarray(as_points(route))
        self._times = arc_lengths(self._route) / pace if times is None else np.asarray(times, dtype=float)
        self._t = 0.0

    @property
    def position(self) -> Array:
        return np.array([np.interp(self._t, self._times, axis) for axis in self._route.T])

    @property
    def finished(self) -> bool:
        return bool(self._t >= self._times[-1])

    def step(self, dt: float, force: ArrayLike) -> Array:
        self._t += dt
        return self.position
