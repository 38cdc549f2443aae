"""The stage's frames and messages, as docs/protocol.md describes them. No I/O."""

import struct
from enum import IntEnum
from typing import NamedTuple

VERSION = 1
BAUD = 500_000
FINE = 16  # set-point units in a step
FULL_DUTY = 1024
FULL_HEAT = 32768
BYTE_WRAP = 256  # sequence numbers and the count of bad frames are sent in one byte

# The firmware refuses limits outside these.
TRAVEL_STEPS = (200, 8000)
SPEED_STEPS_S = (100, 7500)
ACCELERATION_STEPS_S2 = (5000, 60_000)

_SET_POINT, _ARM, _STOP, _STATUS = 0x01, 0x02, 0x03, 0x81
_COMMAND_HEADER = struct.Struct("<BBBH")
_STATUS_FIELDS = struct.Struct("<HBBBBhhhhHHB")
_LONGEST_FRAME = 255
_CLOCK_WRAP_MS = 65536
_ACCELERATION_UNIT = 1000  # steps/s^2
_HEADER_BYTES = 3  # version, kind and sequence
_CRC_BYTES = 2
_CRC_POLYNOMIAL = 0x8408

# The status's flags: one bit, then two pairs of bits that each hold an index into _AXES.
_HOMED_BIT = 0b1
_PRESSED_SHIFT = 1
_AT_FAULT_SHIFT = 3
_AXES_MASK = 0b11
_AXES = ("", "X", "Y", "XY")


class State(IntEnum):
    IDLE = 0
    HOMING = 1
    ARMED = 2
    FAULT = 3


class Fault(IntEnum):
    NONE = 0
    RESET = 1
    SILENCE = 2
    HEAT = 3
    END_STOP_MISSING = 4
    END_STOP_STUCK = 5
    END_STOP_HIT = 6
    STALL = 7
    BAD_LIMITS = 8


class SetPoint(NamedTuple):
    position: tuple[float, float]  # steps from home
    velocity: tuple[float, float] = (0.0, 0.0)  # steps/s
    duty: float = 0.0  # 0..1


class Arm(NamedTuple):
    """Clears the fault, homes if need be, and sets the limits that the firmware then enforces."""

    travel: tuple[int, int]  # steps
    speed: float  # steps/s
    acceleration: float  # steps/s^2
    heat: float  # the mean of duty squared at which the coil is cut off


class Stop(NamedTuple):
    """Switches the coil off, brakes and disarms."""


class Status(NamedTuple):
    sequence: int
    clock_ms: int  # wraps at 65536
    last_sequence: int  # of the last command that was obeyed
    state: State
    fault: Fault
    homed: bool
    pressed: str  # the axes whose end stop is open: "", "X", "Y" or "XY"
    at_fault: str  # the axis of an end-stop fault
    position: tuple[int, int]  # steps from home
    velocity: tuple[int, int]  # steps/s
    duty: float
    heat: float
    bad_frames: int  # wraps at 256


def _crc_of_byte(value: int) -> int:
    for _ in range(8):
        value = value >> 1 ^ (_CRC_POLYNOMIAL if value & 1 else 0)
    return value


_CRC_TABLE = tuple(_crc_of_byte(value) for value in range(256))


def crc16(data: bytes) -> int:
    """CRC-16/MCRF4XX, which avr-libc has built in. `binascii.crc_hqx` is another CRC."""
    value = 0xFFFF
    for byte in data:
        value = value >> 8 ^ _CRC_TABLE[(value ^ byte) & 0xFF]
    return value


def frame(body: bytes) -> bytes:
    """Adds the CRC, takes out the zeros (COBS) and ends with one."""
    runs = (body + crc16(body).to_bytes(_CRC_BYTES, "little")).split(b"\0")
    return b"".join(bytes((len(run) + 1,)) + run for run in runs) + b"\0"


def unframe(stuffed: bytes) -> bytes | None:
    """The body of a frame given without its final zero, or None if it is damaged."""
    runs = []
    at = 0
    while at < len(stuffed):
        end = at + stuffed[at]
        if not at < end <= len(stuffed):
            return None
        runs.append(stuffed[at + 1 : end])
        at = end
    checked = b"\0".join(runs)
    sound = len(checked) >= _HEADER_BYTES + _CRC_BYTES and crc16(checked) == 0
    return checked[:-_CRC_BYTES] if sound else None


def encode(command: SetPoint | Arm | Stop, sequence: int, stamp_ms: int) -> bytes:
    if isinstance(command, SetPoint):
        (x, y), (vx, vy), duty = command
        fields = x * FINE, y * FINE, vx, vy, duty * FULL_DUTY
        kind, payload = _SET_POINT, struct.pack("<iihhH", *map(round, fields))
    elif isinstance(command, Arm):
        acceleration = command.acceleration / _ACCELERATION_UNIT
        fields = *command.travel, command.speed, acceleration, command.heat * FULL_HEAT
        kind, payload = _ARM, struct.pack("<5H", *map(int, fields))
    else:
        kind, payload = _STOP, b""
    return frame(
        _COMMAND_HEADER.pack(VERSION, kind, sequence % BYTE_WRAP, stamp_ms % _CLOCK_WRAP_MS) + payload
    )


class StatusReader:
    """Turns the board's bytes, however they are split, into statuses."""

    def __init__(self) -> None:
        self.bad_frames = 0
        self.other_version: int | None = None  # of a sound frame that is not in our protocol
        self._unfinished = b""

    def feed(self, data: bytes) -> list[Status]:
        *frames, unfinished = (self._unfinished + data).split(b"\0")
        self._unfinished = unfinished[-_LONGEST_FRAME:]
        statuses = []
        for stuffed in filter(None, frames):
            body = unframe(stuffed)
            if body is not None and body[0] != VERSION:
                self.other_version = body[0]
            elif body is not None and (status := _status(body)):
                statuses.append(status)
            else:
                self.bad_frames += 1
        return statuses


def _status(body: bytes) -> Status | None:
    if body[1] != _STATUS or len(body) != _HEADER_BYTES + _STATUS_FIELDS.size:
        return None
    fields = _STATUS_FIELDS.unpack_from(body, _HEADER_BYTES)
    clock, last, state, fault, flags, x, y, vx, vy, duty, heat, bad = fields
    if state >= len(State) or fault >= len(Fault):
        return None
    return Status(
        sequence=body[2],
        clock_ms=clock,
        last_sequence=last,
        state=State(state),
        fault=Fault(fault),
        homed=bool(flags & _HOMED_BIT),
        pressed=_AXES[(flags >> _PRESSED_SHIFT) & _AXES_MASK],
        at_fault=_AXES[(flags >> _AT_FAULT_SHIFT) & _AXES_MASK],
        position=(x, y),
        velocity=(vx, vy),
        duty=duty / FULL_DUTY,
        heat=heat / FULL_HEAT,
        bad_frames=bad,
    )
