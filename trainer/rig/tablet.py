"""A Linux graphics tablet through evdev, read by the loop itself, so that it can lie on the rig."""

import importlib
import math
import struct
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from trainer.control.scalars import clamp
from trainer.folders import is_bundled
from trainer.geometry import PAGE_MM
from trainer.language import _
from trainer.rig.devices import LEAST_INTERVAL_S, Area, DeviceError, PenSample, tilt_from_axes

# From linux/input-event-codes.h
_SYN, _KEY, _ABS = 0x00, 0x01, 0x03
_REPORT, _DROPPED = 0, 3
_X, _Y, _PRESSURE, _TILT_X, _TILT_Y = 0x00, 0x01, 0x18, 0x1A, 0x1B
_PEN, _TOUCH = 0x140, 0x14A

_REPEAT_S = 0.02  # the kernel says nothing of a pen at rest
_OLDEST_EVENT_S = 1.0  # any older, and the wall clock has been changed
_UNKNOWN_UNITS_PER_MM = 1e9  # a tablet that gives no size counts as tiny, so it is stretched over the page


def find_tablets(inputs: Path = Path("/sys/class/input")) -> list[str]:
    """The input devices that have a pen. None is opened."""
    found = []
    word_bits = 8 * struct.calcsize("L")
    for entry in sorted(inputs.glob("event*")):
        with suppress(OSError, ValueError):
            # A bit for each key, written as words in hexadecimal with the highest first.
            words = (entry / "device/capabilities/key").read_text().split()
            keys = sum(int(word, 16) << place * word_bits for place, word in enumerate(reversed(words)))
            if keys >> _PEN & 1 and keys >> _TOUCH & 1:
                found.append(f"/dev/input/{entry.name}")
    return found


def open_tablet(path: str) -> "TabletPen":
    try:
        return TabletPen(importlib.import_module("evdev").InputDevice(path))
    except ImportError:
        if is_bundled():
            words = _("Reading a tablet as a pad is left out of this app; it needs the Python package.")
            raise DeviceError(words, lasting=True) from None
        raise DeviceError(
            _("Reading a tablet needs Linux and evdev; run `pip install 'magpen-trainer[tablet]'`."),
            lasting=True,
        ) from None
    except PermissionError:
        raise DeviceError(
            _(
                "You may not read {port}; run `sudo usermod -aG input $USER`, then log out and in again.",
                port=path,
            )
        ) from None
    except OSError:
        raise DeviceError(
            _("{port} is not a tablet; plug the tablet in again, or choose another port.", port=path)
        ) from None


class TabletPen:
    ready = True
    rate_hz = 0.0  # a tablet reports only what changes

    def __init__(self, device: Any, wall_clock: Callable[[], float] = time.time) -> None:
        """`device` is an `evdev.InputDevice`."""
        self._device = device
        self._wall_clock = wall_clock
        self._axes: dict[int, Any] = dict(device.capabilities().get(_ABS, ()))
        if not all(axis in self._axes and self._axes[axis].max > self._axes[axis].min for axis in (_X, _Y)):
            device.close()
            raise DeviceError(
                _("{device} does not report a pen's place; choose another port.", device=device.name),
                lasting=True,
            )
        self.summary = str(device.name)
        # With the page's place on the desktop, ink appears under the cursor. Without, the tablet is a pad.
        self.page_on_desktop: Area | None = None
        self._values = {axis: about.value for axis, about in self._axes.items()}
        self._keys: set[int] = set(device.active_keys())
        self._dropping = False
        self._last = PenSample(-math.inf, 0.0, 0.0, False)

    def read(self, now: float) -> list[PenSample]:
        samples: list[PenSample] = []
        wall = self._wall_clock()
        try:
            for event in self._device.read():
                if self._take(event):
                    age_s = clamp(wall - event.timestamp(), 0.0, _OLDEST_EVENT_S)
                    samples += self._sample(now - age_s)
        except BlockingIOError:
            pass
        except OSError:
            raise DeviceError(_("The tablet was disconnected; check its cable.")) from None
        if self._last.down and not samples and now - self._last.t >= _REPEAT_S:
            self._last = self._last._replace(t=now)
            samples.append(self._last)
        return samples

    def close(self) -> None:
        with suppress(OSError):
            self._device.close()

    def _take(self, event: Any) -> bool:
        """True when the event completes a sample."""
        if event.type == _ABS:
            self._values[event.code] = event.value
        elif event.type == _KEY and event.value:
            self._keys.add(event.code)
        elif event.type == _KEY:
            self._keys.discard(event.code)
        elif (event.type, event.code) == (_SYN, _DROPPED):
            self._dropping = True
        elif (event.type, event.code) == (_SYN, _REPORT):
            if self._dropping:  # the kernel's queue overflowed, perhaps with the lift in it
                self._values = {axis: self._device.absinfo(axis).value for axis in self._axes}
                self._keys = set(self._device.active_keys())
                self._dropping = False
            return True
        return False

    def _sample(self, t: float) -> list[PenSample]:
        t = max(t, self._last.t + LEAST_INTERVAL_S)
        if {_PEN, _TOUCH} <= self._keys:  # the eraser end touches too, and does not draw
            pressure = self._share(_PRESSURE) if _PRESSURE in self._axes else None
            leans = _TILT_X in self._axes and _TILT_Y in self._axes
            tilt = tilt_from_axes(self._lean_rad(_TILT_X), self._lean_rad(_TILT_Y)) if leans else None
            self._last = PenSample(t, *self._place(), True, pressure, "tablet", tilt=tilt)
        elif self._last.down:
            self._last = self._last._replace(t=t, down=False)
        else:
            return []
        return [self._last]

    def _share(self, axis: int) -> float:
        about = self._axes[axis]
        span = max(about.max - about.min, 1)
        return clamp((self._values[axis] - about.min) / span, 0.0, 1.0)

    def _length_mm(self, axis: int) -> float:
        about = self._axes[axis]
        return float((about.max - about.min) / (about.resolution or _UNKNOWN_UNITS_PER_MM))

    def _lean_rad(self, axis: int) -> float:
        """The pen's lean along one axis. With no resolution given, it is in degrees."""
        units_per_radian = self._axes[axis].resolution or math.degrees(1)
        return float(self._values[axis] / units_per_radian)

    def _place(self) -> tuple[float, float]:
        x, y = self._share(_X), self._share(_Y)
        if self.page_on_desktop is not None:
            left, top, width, height = self.page_on_desktop
            return (x - left) / width * PAGE_MM[0], (y - top) / height * PAGE_MM[1]
        width, height = self._length_mm(_X), self._length_mm(_Y)
        scale = max(1.0, PAGE_MM[0] / width, PAGE_MM[1] / height)  # true size, unless the page would not fit
        return (x - 0.5) * width * scale + PAGE_MM[0] / 2, (y - 0.5) * height * scale + PAGE_MM[1] / 2
