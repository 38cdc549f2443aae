"""A Kalman filter for the pen: constant velocity, disturbed by random acceleration."""

FASTEST_PEN = 1000.0  # mm/s; a faster estimate is cut to this

_PAD_VARIANCE = 0.05**2  # mm^2, chosen
_POINTER_VARIANCE = 0.15**2  # whole pixels, stamped when they were read and not when they were made
_FIRST_SPEED_VARIANCE = 30.0**2
_LONGEST_BURST_GAP_S = 0.025
_JUMP_MM = 3.0  # a reading this much further off than any hand can move is a new beginning
_FASTEST_HAND = 2 * FASTEST_PEN
_FRAME_S = 0.016  # a pointer's reading may have been this old when it changed


class PenFilter:
    """Both axes have the same noise, so they share one covariance, and positions are complex numbers.

    `pp`, `pv` and `vv` are its entries: the position's variance, the covariance, and the velocity's variance.
    """

    __slots__ = ("_agility", "_pp", "_pv", "_sample", "_unchanged_s", "_vv", "position", "velocity")

    def __init__(self, agility: float) -> None:
        """`agility` is the spectral density of the pen's acceleration, in mm^2/s^3."""
        self._agility = agility
        self.restart(0j)

    def restart(self, sample: complex) -> None:
        self.position = self._sample = sample
        self.velocity = 0j
        self._pp, self._pv, self._vv = _PAD_VARIANCE, 0.0, _FIRST_SPEED_VARIANCE
        self._unchanged_s = 0.0

    def update(self, dt: float, sample: complex) -> None:
        waited = self._unchanged_s
        noise = self._agility * dt
        pv = self._pv + dt * (self._vv + 0.5 * noise)
        pp = self._pp + dt * (self._pv + pv - dt * noise / 6)
        vv = self._vv + noise
        self.position += self.velocity * dt
        if sample == self._sample:
            # A mouse reports in bursts. For a moment the same reading is no news; after that it is a stop.
            self._unchanged_s += dt
            if self._unchanged_s < _LONGEST_BURST_GAP_S:
                self._pp, self._pv, self._vv = pp, pv, vv
                return
        elif abs(sample - self._sample) > _JUMP_MM + _FASTEST_HAND * (dt + min(waited, _FRAME_S)):
            self.restart(sample)
            return
        else:
            self._sample = sample
            self._unchanged_s = 0.0
        total = pp + (_POINTER_VARIANCE if waited else _PAD_VARIANCE)
        gain, speed_gain = pp / total, pv / total
        surprise = sample - self.position
        self.position += gain * surprise
        velocity = self.velocity + speed_gain * surprise
        speed = abs(velocity)
        self.velocity = velocity if speed <= FASTEST_PEN else velocity * (FASTEST_PEN / speed)
        self._pp, self._pv, self._vv = pp - gain * pp, pv - gain * pv, vv - speed_gain * pv
