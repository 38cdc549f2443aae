"""A Sensel Morph as its serial port shows it, habits of real pads included. Time passes only in `run`.

It shares no code with the driver, so that the two cannot agree on a mistake.
"""

import random
import struct
from typing import NamedTuple

# Registers.
_MAGIC = 0x00
_FIRMWARE = 0x06
_WIDTH_UM = 0x14
_HEIGHT_UM = 0x18
_TOP_RATE = 0x20
_BUFFERED = 0x22
_DETAIL = 0x23
_CONTENT = 0x24
_SCANNING = 0x25
_FRAME = 0x26
_LEAST_FORCE = 0x47
_OPTIONAL_FIELDS = 0x4B
_DYNAMIC_BASELINE = 0x57
_LENGTH_SHIFT = 0xA0
_FORCE_SHIFT = 0xA1
_AREA_SHIFT = 0xA2
_RESET = 0xE0

_WRITABLE_DEFAULTS = {
    _TOP_RATE: struct.pack("<H", 2000),
    _BUFFERED: b"\0",
    _DETAIL: b"\1",
    _CONTENT: b"\7",
    _SCANNING: b"\0",
    _LEAST_FORCE: struct.pack("<H", 24),
    _OPTIONAL_FIELDS: b"\1",
    _DYNAMIC_BASELINE: b"\1",
    _RESET: b"\0",
}
_DEFAULTS = {
    _MAGIC: b"S3NS31",
    _FIRMWARE: struct.pack("<BBBHBHB", 1, 0, 16, 78, 1, 3, 1),  # begins with protocol 1, version 0.16.78
    _WIDTH_UM: struct.pack("<I", 230_000),
    _HEIGHT_UM: struct.pack("<I", 130_000),
    _LENGTH_SHIFT: b"\x08",
    _FORCE_SHIFT: b"\3",
    _AREA_SHIFT: b"\0",
    **_WRITABLE_DEFAULTS,
}

# The first byte of a command, and of a reply.
_READ, _WRITE = 0x81, 0x01
_READ_DONE, _READ_REFUSED, _FRAME_FOLLOWS, _FRAME_REFUSED, _WRITE_DONE, _WRITE_REFUSED = range(1, 7)
_COMMAND_BYTES = 3  # that byte, the register and the size; a write adds its data and their sum

_SIZE_MM = (230, 130)
_COUNTS_PER_MM = 256
_COUNTS_PER_GRAM = 8
_LARGEST_FORCE = 0xFFFF
_RATE_BY_DETAIL = (125, 250, 500)
_MOST_CONTACTS = 16
_START, _MOVE, _END = 1, 2, 3
_CONTACTS_BIT = 0x04  # of the content
_ELLIPSE_BIT = 0x01  # of the optional fields; the others are not emulated
_ELLIPSE_BYTES = 6
_CLOCK_WRAP_US = 2**32
_FIRST_CLOCK_US = _CLOCK_WRAP_US - 2_000_000  # so that every run of over two seconds meets the wrap
_FORGET_AFTER_S = 0.02  # an unfinished command is dropped after this long; a guess
_ROUNDING_S = 1e-9


class Touch(NamedTuple):
    x: float  # mm
    y: float
    grams: float = 150.0
    area: int = 12  # sensor elements


class EmulatedMorph:
    def __init__(
        self, *, noise_mm: float = 0.05, poll_waits: bool = True, clock_us: int = _FIRST_CLOCK_US
    ) -> None:
        """`poll_waits`: a poll is answered by the next scan, not with the last. Real pads may do either."""
        self.touches: dict[str, Touch] = {}  # what is on the pad, by any name
        self.registers = dict(_DEFAULTS)
        self.stuck: set[int] = set()  # registers that acknowledge a write and ignore it
        self.scanned_at = 0.0
        self._noise_mm = noise_mm
        self._poll_waits = poll_waits
        self._clock_us = clock_us
        self._random = random.Random(0)
        self._time = self._scan_due = self._heard_at = 0.0
        self._counter = 0
        self._reported: dict[str, tuple[int, bytes]] = {}  # name: id, its last position, force and area
        self._frame = b""
        self._polls = 0
        self._input = self._output = b""

    def send(self, data: bytes) -> None:
        if not data:
            return
        if self._time - self._heard_at > _FORGET_AFTER_S:
            self._input = b""
        self._input += data
        self._heard_at = self._time
        while used := self._obey(self._input):
            self._input = self._input[used:]

    def receive(self) -> bytes:
        output, self._output = self._output, b""
        return output

    def reset(self) -> None:
        self.registers = dict(_DEFAULTS)
        self._reported = {}
        self._polls = 0
        self._frame = b""

    def run(self, seconds: float) -> None:
        self._time += seconds
        detail = self._number(_DETAIL) % len(_RATE_BY_DETAIL)
        rate_hz = min(self._number(_TOP_RATE), _RATE_BY_DETAIL[detail])
        period = 1 / max(1, rate_hz)
        while self._scan_due <= self._time + _ROUNDING_S:
            if self._scanning and (self._polls or not self._poll_waits):
                self._scan(self._scan_due)
                if self._polls:
                    self._polls -= 1
                    self._send_frame()
            self._scan_due += period

    @property
    def _scanning(self) -> bool:
        return self.registers[_SCANNING] == b"\1"

    def _number(self, register: int) -> int:
        return int.from_bytes(self.registers[register], "little")

    def _obey(self, data: bytes) -> int:
        """Gives the number of bytes used: none while a command is unfinished."""
        if data and data[0] not in (_READ, _WRITE):
            return 1
        if len(data) < _COMMAND_BYTES:
            return 0
        kind, register, size = data[:_COMMAND_BYTES]
        if kind == _READ:
            self._read(register, size)
            return _COMMAND_BYTES
        sum_at = _COMMAND_BYTES + size
        if len(data) <= sum_at:
            return 0
        self._write(register, data[_COMMAND_BYTES:sum_at], data[sum_at])
        return sum_at + 1

    def _read(self, register: int, size: int) -> None:
        if (register, size) == (_FRAME, 0) and self._scanning:
            if self._poll_waits or not self._frame:
                self._polls += 1
            else:
                self._send_frame()
        elif size and len(self.registers.get(register, b"")) == size:
            self._output += bytes((_READ_DONE, register)) + _with_length_and_sum(self.registers[register])
        else:
            self._output += bytes((_READ_REFUSED if size else _FRAME_REFUSED, register))

    def _write(self, register: int, value: bytes, checksum: int) -> None:
        sound = (
            register in _WRITABLE_DEFAULTS
            and len(value) == len(self.registers[register])
            and sum(value) % 256 == checksum
        )
        self._output += bytes((_WRITE_DONE if sound else _WRITE_REFUSED, register))
        if not sound or register in self.stuck:
            return
        self.registers[register] = value
        if register == _RESET:
            self.reset()
        elif register == _SCANNING and value == b"\0":
            self._polls = 0
            self.registers[_DETAIL] = _DEFAULTS[_DETAIL]  # stopping is said to undo the detail

    def _scan(self, t: float) -> None:
        records = self._contact_records()
        self.scanned_at = t
        self._counter = (self._counter + 1) % 256
        content = self._number(_CONTENT)
        timestamp_us = (self._clock_us + round(t * 1e6)) % _CLOCK_WRAP_US
        self._frame = struct.pack("<BBI", content, self._counter, timestamp_us)
        if content & _CONTACTS_BIT:
            mask = self._number(_OPTIONAL_FIELDS) & _ELLIPSE_BIT
            ellipse = bytes(_ELLIPSE_BYTES) if mask else b""
            self._frame += bytes((mask, len(records))) + b"".join(record + ellipse for record in records)

    def _contact_records(self) -> list[bytes]:
        least_grams = self._number(_LEAST_FORCE) / _COUNTS_PER_GRAM
        width, height = _SIZE_MM
        felt = {
            name: touch
            for name, touch in self.touches.items()
            if touch.grams >= least_grams and 0 <= touch.x <= width and 0 <= touch.y <= height
        }
        before, self._reported = self._reported, {}
        # An end repeats the last position and force, and its id is free again in the very next frame.
        records = [
            bytes((number, _END)) + fields for name, (number, fields) in before.items() if name not in felt
        ]
        free = sorted(set(range(_MOST_CONTACTS)) - {number for number, _fields in before.values()})
        for name, touch in felt.items():
            force = min(round(_COUNTS_PER_GRAM * touch.grams), _LARGEST_FORCE)
            fields = struct.pack("<4H", self._sensed(touch.x), self._sensed(touch.y), force, touch.area)
            number = before[name][0] if name in before else free.pop(0)
            self._reported[name] = number, fields
            records.append(bytes((number, _MOVE if name in before else _START)) + fields)
        return records

    def _sensed(self, mm: float) -> int:
        return max(0, round(_COUNTS_PER_MM * (mm + self._random.gauss(0, self._noise_mm))))

    def _send_frame(self) -> None:
        self._output += bytes((_FRAME_FOLLOWS, _FRAME, 0)) + _with_length_and_sum(self._frame)


def _with_length_and_sum(data: bytes) -> bytes:
    return struct.pack("<H", len(data)) + data + bytes((sum(data) % 256,))
