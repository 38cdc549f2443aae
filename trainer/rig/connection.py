"""Keeping one device open: looking for it, and looking again after it fails."""

import math
from collections.abc import Callable
from typing import Generic, Protocol, TypeVar

from trainer.rig.devices import DeviceError

_LOOK_EVERY_S = 0.5


class _Closable(Protocol):
    def close(self) -> None: ...


_Device = TypeVar("_Device", bound=_Closable)


class Connection(Generic[_Device]):
    def __init__(self, find: Callable[[], list[str]], open_device: Callable[[str], _Device]) -> None:
        """`find` gives the ports that the device may be on. No other port is ever opened."""
        self.device: _Device | None = None
        self.path = ""
        self.problem = ""  # why the last try failed
        self._find, self._open = find, open_device
        self._given_up: set[str] = set()  # opening a board resets it, so a stranger's is left in peace
        self._look_at = -math.inf

    def look(self, now: float) -> None:
        if self.device is not None or now < self._look_at:
            return
        self._look_at = now + _LOOK_EVERY_S
        found = self._find()
        if self._given_up and not found:
            self.problem = ""
        self._given_up &= set(found)
        paths = [path for path in found if path not in self._given_up]
        if not paths:
            return
        self.path = paths[(paths.index(self.path) + 1) % len(paths)] if self.path in paths else paths[0]
        try:
            self.device = self._open(self.path)
        except DeviceError as error:
            self.fail(error, now)

    def fail(self, error: DeviceError, now: float) -> None:
        self.close()
        self.problem, self._look_at = str(error), now + _LOOK_EVERY_S
        if error.lasting:
            self._given_up.add(self.path)

    def retry(self) -> None:
        self._given_up.clear()
        self.problem, self._look_at = "", -math.inf

    def close(self) -> None:
        device, self.device = self.device, None
        if device is not None:
            device.close()
