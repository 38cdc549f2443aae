"""Serial ports: listing them, and reading and writing one without waiting for it."""

import errno
import logging
import math
import sys
import threading
import time
from contextlib import suppress
from typing import Literal, NamedTuple, Protocol

import serial

from trainer.language import N_, _
from trainer.rig.devices import DeviceError

_MORPH_VENDOR = 0x2C2F
_UNOS = {(0x2341, 0x0043), (0x2341, 0x0001), (0x2341, 0x0243), (0x2341, 0x006A), (0x2A03, 0x0043)}

_WRITE_WITHIN_S = 0.02  # with 0, pyserial spins for ever on a full port
_MOST_BLOCKED_WRITES = 5
_LIST_AFTER_S = 0.9
_MOST_BYTES_READ = 4096

_DISCONNECTED = {
    "pad": N_("The pad on {port} was disconnected; check its USB cable."),
    "stage": N_("The stage on {port} was disconnected; check its USB cable."),
}

log = logging.getLogger(__name__)


class Port(NamedTuple):
    path: str
    vendor: int | None = None  # USB ids
    product: int | None = None
    description: str = ""

    @property
    def is_morph(self) -> bool:
        return self.vendor == _MORPH_VENDOR

    @property
    def is_uno(self) -> bool:
        return (self.vendor, self.product) in _UNOS

    @property
    def name(self) -> str:
        """The product's own name, which is the same in every language."""
        if self.is_morph:
            return "Sensel Morph"
        return "Arduino Uno" if self.is_uno else self.description


def serial_ports() -> list[Port]:
    """Asks the system. No port is opened."""
    from serial.tools import list_ports  # where this fails, as under wine, the app still runs without a rig

    return sorted(
        (
            Port(port.device, port.vid, port.pid, "" if port.description == "n/a" else port.description)
            for port in list_ports.comports()
        ),
        key=lambda port: (port.vendor is None, port.path),
    )


class PortWatcher:
    """`serial_ports`, kept fresh by a thread, because listing can take longer than many ticks."""

    def __init__(self, *, wait: bool = True) -> None:
        """Without `wait`, there are no ports until the thread has first listed them."""
        self._ports: list[Port] = []
        self._lister: threading.Thread | None = None
        self._listed_at = -math.inf
        if wait:
            self.afresh()

    def __call__(self) -> list[Port]:
        idle = self._lister is None or not self._lister.is_alive()
        if idle and time.monotonic() - self._listed_at > _LIST_AFTER_S:
            self._lister = threading.Thread(target=self.afresh, name="ports", daemon=True)
            self._lister.start()
        return self._ports

    def afresh(self) -> list[Port]:
        """Waits for the ports as they are now. Gives none if the system cannot say."""
        try:
            ports = self._ports = serial_ports()
        except Exception:  # such as a device that is unplugged halfway through; the app needs no rig
            log.debug("The serial ports could not be listed.", exc_info=True)
            ports = []
        self._listed_at = time.monotonic()
        return ports


class Link(Protocol):
    """Neither call waits, and both raise `DeviceError` once the cable is out."""

    def read(self) -> bytes: ...

    def write(self, data: bytes) -> None: ...

    def close(self) -> None: ...


class SerialLink:
    def __init__(self, path: str, baud: int, device: Literal["pad", "stage"], *, dtr: bool = True) -> None:
        self._lost = _(_DISCONNECTED[device], port=path)
        self._blocked_writes = 0
        self._port = serial.Serial(baudrate=baud, timeout=0, write_timeout=_WRITE_WITHIN_S, exclusive=True)
        self._port.port = path
        self._port.dtr = self._port.rts = dtr
        try:
            self._port.open()
        except Exception as error:  # besides its own, pyserial lets through termios.error and ValueError
            raise DeviceError(explain_open_failure(path, error)) from None

    def read(self) -> bytes:
        try:
            return bytes(self._port.read(_MOST_BYTES_READ))
        except OSError:
            raise DeviceError(self._lost) from None

    def write(self, data: bytes) -> None:
        try:
            self._port.write(data)
            self._blocked_writes = 0
        except serial.SerialTimeoutException:  # also raised if this process was merely held up
            self._blocked_writes += 1
            if self._blocked_writes >= _MOST_BLOCKED_WRITES:
                raise DeviceError(self._lost) from None
        except OSError:
            raise DeviceError(self._lost) from None

    def close(self) -> None:
        if self._blocked_writes:
            with suppress(Exception):  # or closing waits for the output to drain
                self._port.reset_output_buffer()
        with suppress(OSError):
            self._port.close()


def explain_open_failure(path: str, error: Exception) -> str:
    code = getattr(error, "errno", None)
    # Windows gives no code, and says "access is denied" of a port that is in use.
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return _(
            "{port} is in use; close the other program (MagPen Trainer, or the Arduino serial monitor).",
            port=path,
        )
    forbidden = code in (errno.EACCES, errno.EPERM)
    if forbidden and sys.platform == "linux":
        return _(
            "You may not open {port}; run `sudo usermod -aG dialout $USER`, then log out and in again.",
            port=path,
        )
    if forbidden:
        return _("You may not open {port}; ask an administrator.", port=path)
    if code == errno.ENOENT or "FileNotFoundError" in str(error):
        return explain_missing_port(path)
    return _(
        "{port} cannot be opened as a serial port; plug the device in again, or choose another port.",
        port=path,
    )


def explain_missing_port(path: str) -> str:
    return _("There is no port {port}; plug the device in, or choose another port.", port=path)
