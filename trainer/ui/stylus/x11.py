"""A stylus on X11, with every sample, its fractions of a pixel, pressure, tilt and time.

An X server gives a press either to an XInput 2 listener or to the core pointer's, never to both. So while a
pen is plugged in, this takes the whole pointer, and passes the mouse on as SDL would have.
"""

import math
import re
from collections.abc import Callable, Sequence
from typing import Protocol

import pygame

from trainer.rig.devices import tilt_from_axes
from trainer.ui.kit.layout import clamp
from trainer.ui.kit.pointer import Action, Nib, stylus_event
from trainer.ui.stylus.xinput import Device, Kind, Report, XWindow

_PRESSURE, _TILTS = "Abs Pressure", ("Abs Tilt X", "Abs Tilt Y")  # the drivers give tilt in degrees
_NO_PENS = {"pad", "cursor", "mouse", "touch", "finger", "touchscreen", "touchpad"}  # as a name's last word
_TIP = 1
_WHEEL_CLICKS = {4: 1, 5: -1}
_WRAP_MS = 2**32
_MOST_DRIFT = 0.001  # between the server's clock and ours, in seconds a second


class Server(Protocol):
    def pointers(self) -> list[Device]: ...

    def take_pointer(self, window: XWindow, taken: bool) -> None: ...

    def reports(self) -> list[Report]: ...

    def wait(self, window: XWindow, seconds: float) -> None: ...

    def close(self) -> None: ...


def _words(device: Device) -> list[str]:
    """Of its name, without the serial number or seat that some drivers add."""
    return re.findall(r"[a-z]+", re.sub(r"\(.*?\)", "", device.name.lower()))


def is_pen(device: Device) -> bool:
    """Touch screens, touchpads and a tablet's keys and puck may all claim a pressure too."""
    pressure, words = device.axes.get(_PRESSURE), _words(device)
    if pressure is None or pressure.high <= pressure.low or device.has_touch or _NO_PENS & set(words[-1:]):
        return False
    placed = any(axis.number == 0 and axis.absolute for axis in device.axes.values())
    return placed or bool({"stylus", "eraser"} & set(words))


class _Pen:
    def __init__(self, device: Device) -> None:
        self._axes = device.axes
        self._eraser = "eraser" in _words(device)
        self._values = {axis.number: axis.value for axis in device.axes.values()}
        self._place: tuple[float, float] | None = None

    def follow(self, report: Report, down: bool) -> tuple[float, float]:
        """Its place. For an axis that the pen left out, the server gives wherever a palm took the pointer."""
        told = dict(report.values)
        self._values |= told
        is_hovering = report.kind is Kind.MOTION and not down  # and may have been outside the window
        before = report.position if is_hovering or self._place is None else self._place
        x, y = (report.position[axis] if axis in told else before[axis] for axis in (0, 1))
        self._place = x, y
        return x, y

    @property
    def nib(self) -> Nib:
        axis = self._axes[_PRESSURE]
        pressure = clamp((self._values[axis.number] - axis.low) / (axis.high - axis.low), 0.0, 1.0)
        leans = [math.radians(self._values[self._axes[name].number]) for name in _TILTS if name in self._axes]
        # A pen with no sensor has these axes all the same, and leaves them at zero.
        tilt = tilt_from_axes(*leans) if len(leans) == len(_TILTS) and any(leans) else None
        return Nib(pressure, tilt, self._eraser)


class _ServerClock:
    """Puts the server's times on our clock, by the report that took least long to arrive."""

    def __init__(self) -> None:
        self._last_ms: int | None = None  # with its wraps undone
        self._offset_s = math.inf
        self._set_at = 0.0

    def times(self, now: float, stamps_ms: Sequence[int], steady: bool) -> list[float]:
        """`steady` keeps the intervals exact, as they must be within a stroke."""
        seconds = []
        for stamp in stamps_ms:
            last = stamp if self._last_ms is None else self._last_ms
            self._last_ms = last + (stamp - last + _WRAP_MS // 2) % _WRAP_MS - _WRAP_MS // 2
            seconds.append(self._last_ms / 1000)
        if seconds and not steady:
            drifted = self._offset_s + _MOST_DRIFT * (now - self._set_at)
            self._offset_s, self._set_at = min(drifted, now - seconds[-1]), now
        return [second + self._offset_s for second in seconds]


class X11Pen:
    def __init__(self, server: Server, window: Callable[[], XWindow]) -> None:
        self._server, self._window = server, window
        self._pens: dict[int, _Pen] = {}
        self._watched: XWindow | None = None  # SDL may replace it
        self._clock = _ServerClock()
        self._t = -math.inf
        self._pen_down: int | None = None  # which device
        self._mouse_down = False
        self._last: pygame.Event | None = None  # the pen's
        self._mouse_at = (0, 0)

    def read(self, now: float, events: list[pygame.Event]) -> list[pygame.Event]:
        own = self._look_for_pens() if self._window() != self._watched else []
        reports = self._server.reports()
        stamps = [report.time_ms for report in reports if report.kind is not Kind.DEVICES_CHANGED]
        times = iter(self._clock.times(now, stamps, steady=self._pen_down is not None))
        for report in reports:
            if report.kind is Kind.DEVICES_CHANGED:
                own += self._look_for_pens()
            else:
                self._t = max(self._t, next(times))
                own += self._take(report)
        if self._pens:  # SDL still hears the pointer hover
            events = [event for event in events if event.type != pygame.MOUSEMOTION or any(event.buttons)]
        return events + own

    def wait(self, seconds: float) -> bool:
        if not self._pens or self._watched is None:
            return False
        if not pygame.event.peek():
            self._server.wait(self._watched, seconds)
        return True

    def close(self) -> list[pygame.Event]:
        self._server.close()
        return self._lift()

    def _look_for_pens(self) -> list[pygame.Event]:
        self._pens = {device.id: _Pen(device) for device in self._server.pointers() if is_pen(device)}
        self._watched = self._window()
        self._server.take_pointer(self._watched, bool(self._pens))
        return [] if self._pen_down is None or self._pen_down in self._pens else self._lift()

    def _take(self, report: Report) -> list[pygame.Event]:
        pen = self._pens.get(report.device)
        events = self._from_pen(pen, report) if pen else self._from_mouse(report)
        if report.kind is Kind.RELEASE and report.button == _TIP:
            events += self._lift()  # the devices share one button, which the last to lift releases
        elif report.kind is Kind.PRESS and report.button in _WHEEL_CLICKS:
            events.append(pygame.Event(pygame.MOUSEWHEEL, x=0, y=_WHEEL_CLICKS[report.button]))
        return events

    def _from_pen(self, pen: _Pen, report: Report) -> list[pygame.Event]:
        place = pen.follow(report, self._pen_down == report.device)
        if self._pen_down not in (None, report.device):
            return []
        action: Action
        if report.kind is Kind.MOTION:
            action = "move"
        elif report.button != _TIP:
            return []
        elif report.kind is Kind.PRESS:
            action, self._pen_down = "down", report.device
        else:
            action, self._pen_down = "up", None
        self._last = stylus_event(action, place, pen.nib, self._t)
        return [self._last]

    def _from_mouse(self, report: Report) -> list[pygame.Event]:
        if report.kind is Kind.MOTION and report.emulated and not self._mouse_down:
            return []  # a finger, which SDL reports itself
        self._mouse_at = math.floor(report.position[0]), math.floor(report.position[1])
        if report.kind is Kind.MOTION:
            return [pygame.Event(pygame.MOUSEMOTION, pos=self._mouse_at)]
        if report.kind is Kind.PRESS and report.button == _TIP:
            self._mouse_down = True
            return [pygame.Event(pygame.MOUSEBUTTONDOWN, pos=self._mouse_at, button=pygame.BUTTON_LEFT)]
        return []

    def _lift(self) -> list[pygame.Event]:
        events = []
        if self._pen_down is not None and self._last is not None:
            events.append(stylus_event("up", self._last.pos, self._last.nib, self._t))
        if self._mouse_down:
            events.append(pygame.Event(pygame.MOUSEBUTTONUP, pos=self._mouse_at, button=pygame.BUTTON_LEFT))
        self._pen_down, self._mouse_down = None, False
        return events
