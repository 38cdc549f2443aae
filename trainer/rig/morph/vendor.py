"""The Morph through Sensel's own `sensel` module, for those who have installed it."""

import importlib
import queue
import threading
import time
from collections.abc import Callable, Iterable
from typing import Any

from trainer.language import _
from trainer.rig.devices import DeviceError, PenSample
from trainer.rig.link import Port
from trainer.rig.morph import protocol
from trainer.rig.morph.contacts import PadPenPicker
from trainer.rig.morph.driver import register_values
from trainer.rig.morph.protocol import Contact, Register
from trainer.rig.settings import PadSettings

_USE_OURS = "magpen rig set pad.driver morph"
_POLL_SHARE = 0.25  # of the time between frames
_CLOSE_WITHIN_S = 1.0
_PROBED = ("ttyACM", "usbmodem")  # the library looks for its pad by writing to every such port


def open_vendor_pad(path: str, settings: PadSettings, strangers: Iterable[Port]) -> "VendorPad":
    """`strangers` are the ports that are neither known devices nor chosen."""
    for port in strangers:
        if any(name in port.path for name in _PROBED):
            raise DeviceError(
                _(
                    "Sensel's library would write to {port}; unplug that device, or run `{command}`.",
                    port=port.path,
                    command=_USE_OURS,
                )
            )
    try:
        return VendorPad(importlib.import_module("sensel"), path, settings)
    except (ImportError, OSError):
        raise DeviceError(
            _("Sensel's `sensel` module does not load; install it, or run `{command}`.", command=_USE_OURS),
            lasting=True,
        ) from None


class VendorPad:
    """The library's calls block, so a thread makes them. Its frames are timed as they arrive."""

    rate_hz = 0.0

    def __init__(
        self, sensel: Any, path: str, settings: PadSettings, clock: Callable[[], float] = time.perf_counter
    ) -> None:
        self.ready = False
        self.summary = _("Sensel Morph, through Sensel's library")
        self._sensel = sensel
        self._path = path
        self._settings = settings
        self._clock = clock
        self._picker = PadPenPicker(settings.pen_area)
        self._frames: queue.SimpleQueue[tuple[float, list[Contact]]] = queue.SimpleQueue()
        self._problem = _("Sensel's library stopped; plug the pad in again.")
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="sensel", daemon=True)
        self._thread.start()

    def read(self, now: float) -> list[PenSample]:
        if self._frames.empty() and not self._thread.is_alive():
            raise DeviceError(self._problem)
        samples = []
        while not self._frames.empty():
            samples += self._picker.feed(*self._frames.get())
        return samples

    def close(self) -> None:
        self._closing.set()
        self._thread.join(_CLOSE_WITHIN_S)

    def _run(self) -> None:
        try:
            handle = self._open()
            try:
                self._scan(handle)
            finally:
                self._sensel.stopScanning(handle)
                self._sensel.close(handle)
        except DeviceError as error:
            self._problem = str(error)

    def _open(self) -> Any:
        listed = _checked(*self._sensel.getDeviceList())
        pads = [listed.devices[index] for index in range(listed.num_devices)]
        if not pads:
            raise DeviceError(
                _("Sensel's library finds no pad; plug it in again, or run `{command}`.", command=_USE_OURS)
            )
        pad = next((pad for pad in pads if self._path.encode() in bytes(pad.com_port)), pads[0])
        return _checked(*self._sensel.openDeviceByID(pad.idx))

    def _scan(self, handle: Any) -> None:
        sensel = self._sensel
        # The library keeps its own copy of the content mask, so that one goes through its call.
        _checked(sensel.setFrameContent(handle, protocol.CONTACTS_ONLY))
        for register, value in register_values(self._settings, protocol.USUAL_UNITS).items():
            if register is not Register.CONTENT:
                _checked(sensel.writeReg(handle, register, len(value), value))
            if bytes(_checked(*sensel.readReg(handle, register, len(value)))) != value:
                raise DeviceError(
                    _(
                        "The pad did not keep its settings; plug it in again, or run `{command}`.",
                        command=_USE_OURS,
                    )
                )
        frame = _checked(*sensel.allocateFrameData(handle))
        try:
            _checked(sensel.startScanning(handle))
            self.ready = True
            while not self._closing.wait(_POLL_SHARE / self._settings.expected_rate_hz):
                _checked(sensel.readSensor(handle))
                for _index in range(_checked(*sensel.getNumAvailableFrames(handle))):
                    _checked(sensel.getFrame(handle, frame))
                    found = (frame.contacts[index] for index in range(frame.n_contacts))
                    contacts = [
                        Contact(c.id, c.state, c.x_pos, c.y_pos, c.total_force, c.area) for c in found
                    ]
                    self._frames.put((self._clock(), contacts))
        finally:
            sensel.freeFrameData(handle, frame)


def _checked(error: int, value: Any = None) -> Any:
    if error:
        raise DeviceError(_("Sensel's library lost the pad; check its USB cable."))
    return value
