"""A Sensel Morph as its serial port shows it, habits of real pads included. Time passes only in `run`.

It shares no code with the driver, so that the two cannot agree on a mistake.
"""

import random
import struct
from typing import NamedTuple

_DEFAULTS = {
    0x00: b"S3NS31",
    0x06: struct.pack("<BBBHBHB", 1, 0, 16, 78, 1, 3, 1),
    0x14: struct.pack("<I", 230_000),
    0x18: struct.pack("<I", 130_000),
    0x20: struct.pack("<H", 2000),  # most frames a second
    0x22: b"\0",  # frames buffered
    0x23: b"\1",  # detail
    0x24: b"\7",  # content
    0x25: b"\0",  # scanning
    0x47: struct.pack("<H", 24),  # least force
    0x4B: b"\1",  # optional contact fields
    0x57: b"\1",  # dynamic baseline
    0xA0: b"\x08",
    0xA1: b"\3",
    0xA2: b"\0",
    0xE0: b"\0",
}
_WRITABLE = {0x20, 0x22, 0x23, 0x24, 0x25, 0x47, 0x4B, 0x57, 0xE0}
_RATE_BY_DETAIL = (125, 250, 500)
_START, _MOVE, _END = 1, 2, 3
_FORGET_AFTER_S = 0.02  # half a command; a guess


class Touch(NamedTuple):
    x: float  # mm
    y: float
    grams: float = 150.0
    area: int = 12  # sensor elements


class EmulatedMorph:
    def __init__(
        self, *, noise_mm: float = 0.05, poll_waits: bool = True, clock_us: int = 2**32 - 2_000_000
    ) -> None:
        """`poll_waits`: a poll is answered by the next scan, not with the last. Real pads may do either."""
        self.touches: dict[str, Touch] = {}  # what is on the pad, by any name
        self.registers = dict(_DEFAULTS)
        self.stuck: set[int] = set()  # registers that acknowledge a write and ignore it
        self.scanned_at = 0.0
        self._noise_mm, self._poll_waits, self._clock_us = noise_mm, poll_waits, clock_us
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
        self._input, self._heard_at = self._input + data, self._time
        while used := self._obey(self._input):
            self._input = self._input[used:]

    def receive(self) -> bytes:
        output, self._output = self._output, b""
        return output

    def reset(self) -> None:
        self.registers, self._reported, self._polls, self._frame = dict(_DEFAULTS), {}, 0, b""

    def run(self, seconds: float) -> None:
        self._time += seconds
        cap = int.from_bytes(self.registers[0x20], "little")
        period = 1 / max(1, min(cap, _RATE_BY_DETAIL[self.registers[0x23][0] % 3]))
        while self._scan_due <= self._time + 1e-9:
            if self.registers[0x25] == b"\1" and (self._polls or not self._poll_waits):
                self._scan(self._scan_due)
                if self._polls:
                    self._polls -= 1
                    self._send_frame()
            self._scan_due += period

    def _obey(self, data: bytes) -> int:
        """Gives the number of bytes used: none while a command is unfinished."""
        if not data or data[0] not in (0x81, 0x01):
            return min(1, len(data))
        if len(data) < 3:
            return 0
        register, size = data[1:3]
        if data[0] == 0x81:
            self._read(register, size)
            return 3
        if len(data) < size + 4:
            return 0
        self._write(register, data[3 : 3 + size], data[3 + size])
        return size + 4

    def _read(self, register: int, size: int) -> None:
        if (register, size) == (0x26, 0) and self.registers[0x25] == b"\1":
            if self._poll_waits or not self._frame:
                self._polls += 1
            else:
                self._send_frame()
        elif size and len(self.registers.get(register, b"")) == size:
            self._output += bytes((1, register)) + _with_length_and_sum(self.registers[register])
        else:
            self._output += bytes((2 if size else 4, register))

    def _write(self, register: int, value: bytes, checksum: int) -> None:
        sound = (
            register in _WRITABLE
            and len(value) == len(self.registers[register])
            and sum(value) % 256 == checksum
        )
        self._output += bytes((5 if sound else 6, register))
        if not sound or register in self.stuck:
            return
        self.registers[register] = value
        if register == 0xE0:
            self.reset()
        elif register == 0x25 and value == b"\0":
            self._polls, self.registers[0x23] = 0, _DEFAULTS[0x23]  # stopping is said to undo the detail

    def _scan(self, t: float) -> None:
        least_grams = int.from_bytes(self.registers[0x47], "little") / 8
        felt = {
            name: touch
            for name, touch in self.touches.items()
            if touch.grams >= least_grams and 0 <= touch.x <= 230 and 0 <= touch.y <= 130
        }
        before, self._reported = self._reported, {}
        # An end repeats the last position and force, and its id is free again in the very next frame.
        records = [
            bytes((number, _END)) + fields for name, (number, fields) in before.items() if name not in felt
        ]
        free = sorted(set(range(16)) - {number for number, _ in before.values()})
        for name, touch in felt.items():
            x, y = (max(0, round(256 * (mm + self._random.gauss(0, self._noise_mm)))) for mm in touch[:2])
            fields = struct.pack("<4H", x, y, min(round(8 * touch.grams), 0xFFFF), touch.area)
            number = before[name][0] if name in before else free.pop(0)
            self._reported[name] = number, fields
            records.append(bytes((number, _MOVE if name in before else _START)) + fields)

        self.scanned_at, self._counter = t, (self._counter + 1) % 256
        content, mask = self.registers[0x24][0], self.registers[0x4B][0] & 1
        self._frame = struct.pack("<BBI", content, self._counter, (self._clock_us + round(t * 1e6)) % 2**32)
        if content & 4:
            self._frame += bytes((mask, len(records))) + b"".join(
                record + bytes(6 * mask) for record in records
            )

    def _send_frame(self) -> None:
        self._output += b"\x03\x26\x00" + _with_length_and_sum(self._frame)


def _with_length_and_sum(data: bytes) -> bytes:
    return struct.pack("<H", len(data)) + data + bytes((sum(data) % 256,))
