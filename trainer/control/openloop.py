"""The open-loop baseline: the magnet runs along the stroke at a fixed pace and power, blind to the pen."""

import numpy as np

from trainer.control.command import Insight
from trainer.control.guide import Guide
from trainer.control.stage import chase

_POWER_UP_S = 0.2
_SHOWN_S = np.linspace(0.0, 0.2, 11)


class OpenLoop(Guide):
    def _decide(self, dt: float, pen: complex, position: complex, velocity: complex) -> complex:
        self._theta = self._timed_progress()
        self._alpha += dt / _POWER_UP_S
        point, tangent = self._path.at(self._theta)
        pace = self._task.pace if self._theta < self._path.length else 0.0
        return chase(point + self._null, pace * tangent, position, velocity, self._limits)

    def insight(self) -> Insight:
        ahead = np.array([self._path.at(self._theta + self._task.pace * t)[0] for t in _SHOWN_S])
        planned = np.column_stack([ahead.real, ahead.imag])
        return Insight(np.empty((0, 2)), planned[0], planned)
