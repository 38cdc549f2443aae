"""XInput 2 through ctypes, on a connection of its own. The structures are those of XInput2.h."""

import ctypes
import select
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import POINTER, Structure, byref, c_char_p, c_double, c_int, c_long, c_ubyte, c_ulong, c_void_p
from enum import IntEnum
from typing import Any, NamedTuple

_LIBRARIES = ("libX11.so.6", "libXi.so.6")
_VERSION = (2, 2)  # the first to tell touch screens from pens
_GENERIC_EVENT = 35
_ALL_DEVICES, _ALL_MASTERS = 0, 1
_SLAVE_POINTER = 3
_VALUATOR_CLASS, _TOUCH_CLASS = 2, 8
_ABSOLUTE = 1
_EMULATED = 1 << 16
_EVENT_LONGS = 24  # the size of an XEvent
_MASK_BYTES = 4


class Kind(IntEnum):
    PRESS = 4
    RELEASE = 5
    MOTION = 6
    DEVICES_CHANGED = 11


class XWindow(NamedTuple):
    id: int
    display: int  # the address of its owner's connection


class Axis(NamedTuple):
    number: int
    low: float
    high: float
    value: float
    absolute: bool = True


class Device(NamedTuple):
    id: int
    name: str
    axes: dict[str, Axis]  # by label
    has_touch: bool = False


class Report(NamedTuple):
    kind: Kind
    device: int = 0
    time_ms: int = 0  # the server's, which wraps at 32 bits
    position: tuple[float, float] = (0.0, 0.0)  # pixels from the window's corner
    button: int = 0
    values: tuple[tuple[int, float], ...] = ()  # of the axes that it mentions, by number
    emulated: bool = False  # made up by the server from a touch or a smooth scroll


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


_HEADER: tuple[tuple[str, Any], ...] = (
    ("type", c_int),
    ("serial", c_ulong),
    ("send_event", c_int),
    ("display", c_void_p),
    *_fields(c_int, "extension evtype"),
)


class _Cookie(Structure):
    _fields_ = (*_HEADER, ("cookie", c_int), ("data", c_void_p))


class _Buttons(Structure):
    _fields_ = (("mask_len", c_int), ("mask", POINTER(c_ubyte)))


class _Valuators(Structure):
    _fields_ = (("mask_len", c_int), ("mask", POINTER(c_ubyte)), ("values", POINTER(c_double)))


class _DeviceEvent(Structure):
    _fields_ = (
        *_HEADER,
        ("time", c_ulong),
        *_fields(c_int, "deviceid sourceid detail"),
        *_fields(c_ulong, "root event child"),
        *_fields(c_double, "root_x root_y event_x event_y"),
        ("flags", c_int),
        ("buttons", _Buttons),
        ("valuators", _Valuators),
    )


class _Class(Structure):
    """A valuator's. Every other class has only `type` and `sourceid` in common with it."""

    _fields_ = (
        *_fields(c_int, "type sourceid number"),
        ("label", c_ulong),
        *_fields(c_double, "min max value"),
        *_fields(c_int, "resolution mode"),
    )


class _DeviceInfo(Structure):
    _fields_ = (
        ("deviceid", c_int),
        ("name", c_char_p),
        *_fields(c_int, "use attachment enabled num_classes"),
        ("classes", POINTER(POINTER(_Class))),
    )


class _EventMask(Structure):
    _fields_ = (*_fields(c_int, "deviceid mask_len"), ("mask", c_char_p))


def _load() -> tuple[ctypes.CDLL, ctypes.CDLL]:
    x11, xi = map(ctypes.CDLL, _LIBRARIES)
    signatures: list[tuple[Any, Any, list[Any]]] = [
        (x11.XOpenDisplay, c_void_p, [c_char_p]),
        (x11.XCloseDisplay, c_int, [c_void_p]),
        (x11.XConnectionNumber, c_int, [c_void_p]),
        (x11.XDefaultRootWindow, c_ulong, [c_void_p]),
        (x11.XQueryExtension, c_int, [c_void_p, c_char_p, c_void_p, c_void_p, c_void_p]),
        (x11.XSetErrorHandler, c_void_p, [c_void_p]),
        (x11.XSync, c_int, [c_void_p, c_int]),
        (x11.XPending, c_int, [c_void_p]),
        (x11.XNextEvent, c_int, [c_void_p, c_void_p]),
        (x11.XGetEventData, c_int, [c_void_p, c_void_p]),
        (x11.XFreeEventData, None, [c_void_p, c_void_p]),
        (x11.XGetAtomName, c_void_p, [c_void_p, c_ulong]),
        (x11.XFree, c_int, [c_void_p]),
        (xi.XIQueryVersion, c_int, [c_void_p, c_void_p, c_void_p]),
        (xi.XIQueryDevice, POINTER(_DeviceInfo), [c_void_p, c_int, c_void_p]),
        (xi.XIFreeDeviceInfo, None, [c_void_p]),
        (xi.XISelectEvents, c_int, [c_void_p, c_ulong, c_void_p, c_int]),
    ]
    for function, result, arguments in signatures:
        function.restype, function.argtypes = result, arguments
    return x11, xi


class XInput:
    """Every failure is an `OSError`."""

    def __init__(self) -> None:
        self._x11, self._xi = _load()
        self._display = self._x11.XOpenDisplay(None)
        if not self._display:
            raise OSError("the X server refused a second connection")
        self._event = (c_long * _EVENT_LONGS)()
        try:
            self._opcode = self._greet()
            self._select(self._x11.XDefaultRootWindow(self._display), _ALL_DEVICES, [Kind.DEVICES_CHANGED])
        except OSError:
            self.close()
            raise

    def _greet(self) -> int:
        opcode, unused = c_int(), c_int()
        major, minor = map(c_int, _VERSION)
        with self._checked():
            present = self._x11.XQueryExtension(
                self._display, b"XInputExtension", byref(opcode), byref(unused), byref(unused)
            )
            refused = not present or self._xi.XIQueryVersion(self._display, byref(major), byref(minor))
        if refused or (major.value, minor.value) < _VERSION:
            raise OSError("the X server has no XInput 2.2")
        return opcode.value

    @contextmanager
    def _checked(self) -> Iterator[None]:
        """Xlib's own answer to an error is to end the process. Its handler is shared with SDL."""
        errors = []

        def note(_display: int, error: int) -> int:
            errors.append(error)
            return 0

        handler = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)(note)
        before = self._x11.XSetErrorHandler(handler)
        try:
            yield
        finally:
            self._x11.XSync(self._display, False)
            self._x11.XSetErrorHandler(before)
        if errors:
            raise OSError("the X server refused a request")

    def _select(self, window: int, devices: int, kinds: list[Kind]) -> None:
        bits = sum(1 << kind for kind in kinds).to_bytes(_MASK_BYTES, "little")
        with self._checked():
            self._xi.XISelectEvents(self._display, window, byref(_EventMask(devices, len(bits), bits)), 1)

    def take_pointer(self, window: XWindow, taken: bool) -> None:
        """While it is taken, the server sends the window's presses and drags here, and not to SDL."""
        self._select(window.id, _ALL_MASTERS, [Kind.PRESS, Kind.RELEASE, Kind.MOTION] if taken else [])

    def pointers(self) -> list[Device]:
        count = c_int()
        with self._checked():
            found = self._xi.XIQueryDevice(self._display, _ALL_DEVICES, byref(count))
            if not found:
                raise OSError("the X server lists no devices")
            try:
                infos = found[: count.value]
                return [self._device(info) for info in infos if info.use == _SLAVE_POINTER and info.enabled]
            finally:
                self._xi.XIFreeDeviceInfo(found)

    def _device(self, info: _DeviceInfo) -> Device:
        classes = [info.classes[index].contents for index in range(info.num_classes)]
        axes = {
            self._label(one.label): Axis(one.number, one.min, one.max, one.value, one.mode == _ABSOLUTE)
            for one in classes
            if one.type == _VALUATOR_CLASS and one.label
        }
        has_touch = any(one.type == _TOUCH_CLASS for one in classes)
        return Device(info.deviceid, (info.name or b"").decode(errors="replace"), axes, has_touch)

    def _label(self, atom: int) -> str:
        text = self._x11.XGetAtomName(self._display, atom)
        if not text:
            return ""
        label = ctypes.string_at(text).decode(errors="replace")
        self._x11.XFree(text)
        return label

    def reports(self) -> list[Report]:
        """All that has come, oldest first. It never waits."""
        reports = []
        cookie = _Cookie.from_buffer(self._event)
        while self._x11.XPending(self._display):
            self._x11.XNextEvent(self._display, self._event)
            ours = cookie.type == _GENERIC_EVENT and cookie.extension == self._opcode
            if ours and self._x11.XGetEventData(self._display, self._event):
                if cookie.evtype == Kind.DEVICES_CHANGED:
                    reports.append(Report(Kind.DEVICES_CHANGED))
                elif cookie.evtype in (Kind.PRESS, Kind.RELEASE, Kind.MOTION):
                    reports.append(_report(_DeviceEvent.from_address(cookie.data)))
                self._x11.XFreeEventData(self._display, self._event)
        return reports

    def wait(self, window: XWindow, seconds: float) -> None:
        """Sleeps until the server has something for this connection or for the window's own."""
        if not self._x11.XPending(self._display):
            sockets = [self._x11.XConnectionNumber(display) for display in (self._display, window.display)]
            select.select(sockets, [], [], seconds)

    def close(self) -> None:
        display, self._display = self._display, None
        if display:
            self._x11.XCloseDisplay(display)


def _report(event: _DeviceEvent) -> Report:
    state = event.valuators
    mask = int.from_bytes(bytes(state.mask[: state.mask_len]), "little")
    numbers = [number for number in range(mask.bit_length()) if mask >> number & 1]
    return Report(
        Kind(event.evtype),
        event.sourceid,
        event.time,
        (event.event_x, event.event_y),
        event.detail,
        tuple(zip(numbers, state.values[: len(numbers)], strict=True)),
        bool(event.flags & _EMULATED),
    )
