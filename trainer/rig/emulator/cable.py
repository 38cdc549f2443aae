"""A USB cable made of a pseudo-terminal, which can be pulled out and can damage what it carries."""

import os
import random
import sys
from contextlib import suppress
from pathlib import Path

_MOST_BYTES_READ = 4096


class Noise:
    """Damages one direction of a cable. Each rate is a chance for each byte."""

    def __init__(self, corrupt: float = 0.0, drop: float = 0.0, split: float = 0.0, seed: int = 0) -> None:
        self._corrupt, self._drop, self._split = corrupt, drop, split
        self._random = random.Random(seed)
        self._held = b""

    def __call__(self, data: bytes) -> bytes:
        chance = self._random.random
        passed = bytearray(self._held)
        cut = None
        for byte in data:
            if cut is None and chance() < self._split:
                cut = len(passed)  # the rest arrives with the next delivery
            if chance() >= self._drop:
                passed.append(byte ^ self._random.randrange(1, 256) if chance() < self._corrupt else byte)
        self._held = b"" if cut is None else bytes(passed[cut:])
        return bytes(passed[:cut])


class Cable:
    """The host opens `path`, a link that keeps its name from one plugging to the next."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.to_device: Noise | None = None
        self.to_host: Noise | None = None
        self.bytes_from_host = 0
        self._ends: tuple[int, int] | None = None
        self.plug()

    @property
    def plugged(self) -> bool:
        return self._ends is not None

    def plug(self) -> None:
        if sys.platform != "win32" and self._ends is None:  # Windows has no pseudo-terminals
            import tty  # imported here because Windows has none

            # The host's end is held open too, or the device's would fail whenever the host is away.
            device, host = self._ends = os.openpty()
            tty.setraw(host)
            os.set_blocking(device, False)
            self.path.symlink_to(os.ttyname(host))

    def pull(self) -> None:
        ends, self._ends = self._ends, None
        if ends is not None:
            self.path.unlink(missing_ok=True)  # first, since the terminal's number may go to another program
            for end in ends:
                os.close(end)

    def read(self) -> bytes:
        """What the host has sent."""
        data = b""
        if self._ends is not None:
            with suppress(BlockingIOError):
                data = os.read(self._ends[0], _MOST_BYTES_READ)
        self.bytes_from_host += len(data)
        return self.to_device(data) if self.to_device else data

    def write(self, data: bytes) -> None:
        """What a host does not read in time is lost."""
        data = self.to_host(data) if self.to_host else data
        if data and self._ends is not None:
            with suppress(BlockingIOError):
                os.write(self._ends[0], data)
