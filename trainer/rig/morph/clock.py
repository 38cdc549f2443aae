"""Putting a pad's timestamps on the loop's clock."""

import math

from trainer.control.scalars import clamp
from trainer.rig.devices import LEAST_INTERVAL_S

_WRAP_US = 2**32
_US_PER_S = 1e6
_DRIFT = 2e-4  # more than two crystals differ by
_RATE_OVER_S = 0.5


class PadClock:
    """Keeps the pad's own even spacing, which arrival times do not have."""

    def __init__(self) -> None:
        self.rate_hz = 0.0
        self._last_us: int | None = None
        self._time = -math.inf
        self._counted = 0
        self._counted_s = 0.0

    def time_of(self, timestamp_us: int, earliest: float, latest: float) -> float:
        """The bounds are what the host knows for certain. They also absorb a pad that has restarted."""
        if self._last_us is None:
            time = latest
        else:
            elapsed = (timestamp_us - self._last_us) % _WRAP_US / _US_PER_S
            time = clamp(self._time + elapsed * (1 + _DRIFT), earliest, latest)
            self._count(elapsed)
        self._last_us = timestamp_us
        self._time = max(time, self._time + LEAST_INTERVAL_S)
        return self._time

    def _count(self, elapsed: float) -> None:
        self._counted += 1
        self._counted_s += elapsed
        if self._counted_s >= _RATE_OVER_S:
            self.rate_hz = self._counted / self._counted_s
            self._counted = 0
            self._counted_s = 0.0
