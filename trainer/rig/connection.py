"""Keeping one device open: looking for it, and looking again after it fails."""

import math
from collections.abc import Callable
from typing import Generic, Protocol, TypeVar

from trainer.rig.devices import DeviceError

_LOOK_EVERY_S = 0.5
_GLANCE_EVERY_S = 3.0  # most computers never get a rig, and on some a listing takes a tenth of a second


class _Closable(Protocol):
    def close(self) -> None: ...


_Device = TypeVar("_Device", bound=_Closable)


class Connection(Generic[_Device]):
    def __init__(self, find: Callable[[bool], list[str]], open_device: Callable[[str], _Device]) -> None:
        """`find` gives the ports that the device may be on: as last seen, or with True as they are now.

        No other port is ever opened.
        """
        self.device: _Device | None = None
        self.path = ""
        self.problem = ""  # why the last try failed
        self._find = find
        self._open = open_device
        self._given_up: set[str] = set()  # opening a board resets it, so a stranger's is left in peace
        self._looked_at = -math.inf

    def look(self, now: float, *, expected: bool = True) -> None:
        """Looks less often for a device that is not `expected` and has never been seen."""
        every_s = _LOOK_EVERY_S if expected or self.path else _GLANCE_EVERY_S
        if self.device is not None or now < self._looked_at + every_s:
            return
        self._looked_at = now
        found = self._find(False)
        if set(found) - self._given_up:
            found = self._find(True)  # after a sleep or a replugging, the name may be another device's
        if self._given_up and not found:
            self.problem = ""
        self._given_up &= set(found)
        paths = [path for path in found if path not in self._given_up]
        if not paths:
            return
        after_last_tried = paths.index(self.path) + 1 if self.path in paths else 0
        self.path = paths[after_last_tried % len(paths)]
        try:
            self.device = self._open(self.path)
        except DeviceError as error:
            self.fail(error, now)

    def fail(self, error: DeviceError, now: float) -> None:
        self.close()
        self.problem = str(error)
        self._looked_at = now
        if error.lasting:
            self._given_up.add(self.path)

    def retry(self) -> None:
        self._given_up.clear()
        self.problem = ""
        self._looked_at = -math.inf

    def close(self) -> None:
        device, self.device = self.device, None
        if device is not None:
            device.close()
