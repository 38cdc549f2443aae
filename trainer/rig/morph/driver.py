"""The Morph over pyserial, polled, contacts only.

The conversation is written as a generator, which reads from top to bottom and yields wherever it would
otherwise wait, so `read` never holds up the haptic loop.
"""

import struct
import sys
from collections.abc import Generator
from contextlib import suppress
from typing import TypeAlias, TypeVar

from trainer.language import _, ngettext
from trainer.rig.devices import DeviceError, PenSample
from trainer.rig.link import Link, SerialLink
from trainer.rig.morph import protocol
from trainer.rig.morph.clock import PadClock
from trainer.rig.morph.contacts import PadPenPicker
from trainer.rig.morph.protocol import GarbledError, PadRequest, Register, Units
from trainer.rig.settings import PadSettings

_T = TypeVar("_T")
_Talk: TypeAlias = Generator[None, None, _T]

_REGISTER_WITHIN_S = 0.5  # as in Sensel's library
_FRAME_WITHIN_S = 0.03  # on top of two frame periods
_REST_WITHIN_S = 0.009  # of a reply that has begun
_QUIET_S = 0.005
_FAILURES_TO_START_AFRESH = 3
_LIFT_AFTER_S = 0.25  # without a frame
_LOST_AFTER_S = 2.0
_LARGEST_FORCE = 0xFFFF  # that its register holds
_FIRMWARE_BYTES = 9


def register_values(settings: PadSettings, units: Units) -> dict[Register, bytes]:
    """Every setting that matters, since the defaults of real pads differ from the documented ones."""
    least_force = min(round(settings.least_grams * units.force), _LARGEST_FORCE)
    return {
        Register.CONTENT: bytes((protocol.CONTACTS_ONLY,)),
        Register.CONTACT_FIELDS: b"\0",
        Register.BUFFERED_FRAMES: b"\0",
        Register.DETAIL: bytes((protocol.DETAILS[settings.detail],)),
        Register.FRAME_RATE: settings.rate_hz.to_bytes(2, "little"),
        Register.MINIMUM_FORCE: least_force.to_bytes(2, "little"),
        Register.DYNAMIC_BASELINE: bytes((settings.dynamic_baseline,)),
    }


class MorphPad:
    def __init__(self, link: Link, settings: PadSettings) -> None:
        self.ready = False
        self.errors = 0  # replies that were garbled or never came
        self._link = link
        self._settings = settings
        self._period_s = 1 / settings.expected_rate_hz
        self._picker = PadPenPicker(settings.pen_area)
        self._clock = PadClock()
        self._units = Units()
        self._firmware = ""
        self._samples: list[PenSample] = []
        self._now = self._frame_at = 0.0
        self._heard_at: float | None = None
        self._last_frame: tuple[int, int] | None = None
        self._talk = self._converse()

    @classmethod
    def open(cls, path: str, settings: PadSettings) -> "MorphPad":
        dtr = sys.platform != "win32"  # as Sensel's library has it
        return cls(SerialLink(path, protocol.BAUD, "pad", dtr=dtr), settings)

    @property
    def rate_hz(self) -> float:
        """Measured by the pad's timestamps; 0 at first."""
        return self._clock.rate_hz

    @property
    def summary(self) -> str:
        if not self.rate_hz:
            return _("Sensel Morph {version}", version=self._firmware)
        return ngettext(
            "Sensel Morph {version}, {count} sample a second",
            "Sensel Morph {version}, {count} samples a second",
            round(self.rate_hz),
            version=self._firmware,
        )

    def read(self, now: float) -> list[PenSample]:
        if self._heard_at is None or now - self._now > _LIFT_AFTER_S:  # it was the host that was away
            self._heard_at = self._frame_at = now
        self._now = now
        next(self._talk)
        if now - self._frame_at > _LIFT_AFTER_S:
            self._samples += self._picker.lift()
        if now - self._heard_at > _LOST_AFTER_S:
            if self.ready:
                raise DeviceError(_("The pad has stopped answering; unplug it and plug it in again."))
            raise DeviceError(
                _("No Sensel Morph answers on the pad's port; plug it in again, or choose another port.")
            )
        samples, self._samples = self._samples, []
        return samples

    def close(self) -> None:
        if self._firmware:  # leaves a pad as its other programs expect to find it
            with suppress(DeviceError):
                self._link.write(protocol.write(Register.SCAN, b"\0").data)
                self._link.write(protocol.write(Register.RESET, b"\1").data)
        self._link.close()

    def _converse(self) -> _Talk[None]:
        failures = _FAILURES_TO_START_AFRESH
        while True:
            try:
                yield from self._drain()
                # A bad reply or two are the line's fault, and starting afresh would cost the stroke 50 ms.
                if failures >= _FAILURES_TO_START_AFRESH:
                    yield from self._set_up()
                while True:
                    yield from self._take_frame()
                    failures = 0
            except GarbledError:
                self.errors += 1
                failures += 1

    def _drain(self) -> _Talk[None]:
        began = noise_at = self._now
        while self._now - noise_at < _QUIET_S:
            yield
            if self._link.read():
                noise_at = self._now
            if self._now - began > _REGISTER_WITHIN_S / 2:  # another program may have left it streaming
                self._link.write(protocol.write(Register.SCAN, b"\0").data)
                began = self._now

    def _ask(self, request: PadRequest, within_s: float = _REGISTER_WITHIN_S) -> _Talk[bytes]:
        self._link.write(request.data)
        due = self._now + within_s
        received = b""
        while True:
            yield
            if more := self._link.read():
                received += more
                due = self._now + _REST_WITHIN_S
            if (reply := request.reply(received)) is not None:
                return reply
            if self._now > due:
                raise GarbledError("no whole reply")

    def _number(self, register: Register, size: int) -> _Talk[int]:
        return int.from_bytes((yield from self._ask(protocol.read(register, size))), "little")

    def _set_up(self) -> _Talk[None]:
        if (yield from self._ask(protocol.read(Register.MAGIC, len(protocol.MAGIC)))) != protocol.MAGIC:
            raise GarbledError("not a Morph")
        yield from self._ask(protocol.write(Register.SCAN, b"\0"))
        if not self.ready:
            yield from self._identify()

        values = register_values(self._settings, self._units)
        for register, value in values.items():
            yield from self._ask(protocol.write(register, value))
        yield from self._ask(protocol.write(Register.SCAN, b"\1"))
        # Read back last, since one setting, or starting the scan, may undo another.
        for register, value in {**values, Register.SCAN: b"\1"}.items():
            if (yield from self._ask(protocol.read(register, len(value)))) != value:
                raise DeviceError(
                    _(
                        # Translators: {register} is a register's name, which stays in English.
                        "The pad did not keep its {register} setting; plug it in again, "
                        "or choose another detail and rate with `magpen rig set`.",
                        register=register.name.lower().replace("_", " "),
                    )
                )
        self.ready = True

    def _identify(self) -> _Talk[None]:
        yield from self._ask(protocol.write(Register.RESET, b"\1"))
        about = yield from self._ask(protocol.read(Register.FIRMWARE, _FIRMWARE_BYTES))
        version, major, minor, build = struct.unpack_from("<BBBH", about)
        if version != protocol.PROTOCOL:
            raise DeviceError(
                _(
                    "The pad speaks protocol {found}, not {wanted}; update it with the Sensel app.",
                    found=version,
                    wanted=protocol.PROTOCOL,
                ),
                lasting=True,
            )
        self._firmware = f"{major}.{minor}.{build}"
        length = yield from self._number(Register.LENGTH_SHIFT, 1)
        force = yield from self._number(Register.FORCE_SHIFT, 1)
        area = yield from self._number(Register.AREA_SHIFT, 1)
        self._units = Units(1 << length, 1 << force, 1 << area)

    def _take_frame(self) -> _Talk[None]:
        asked_at = self._now
        data = yield from self._ask(protocol.NEXT_FRAME, _FRAME_WITHIN_S + 2 * self._period_s)
        frame = protocol.decode_frame(data, self._units)
        self._heard_at = self._now
        if (frame.counter, frame.timestamp_us) == self._last_frame:  # polled faster than it scans
            return
        self._last_frame = frame.counter, frame.timestamp_us
        self._frame_at = self._now
        t = self._clock.time_of(frame.timestamp_us, asked_at - self._period_s, self._now)
        self._samples += self._picker.feed(t, frame.contacts)
