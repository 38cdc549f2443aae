"""The Morph's registers, replies and frames. No I/O.

The facts are from Sensel's own library, github.com/sensel/sensel-api.
"""

import struct
from enum import IntEnum
from typing import NamedTuple

BAUD = 115_200  # nominal: it is a USB device
MAGIC = b"S3NS31"
PROTOCOL = 1
CONTACTS_ONLY = 0x04
DETAILS = {"high": 0, "medium": 1, "low": 2}
TOP_RATE_HZ = {"high": 125, "medium": 250, "low": 500}

_READ, _WRITE = 0x81, 0x01
_READ_DONE, _FRAME_FOLLOWS, _WRITE_DONE = 0x01, 0x03, 0x05
_LONGEST_FRAME = 1024  # 16 contacts with every optional field are 616 bytes
_LENGTH_BYTES = 2
_FRAME_HEADER = struct.Struct("<BBI")  # content, counter, timestamp
_CONTACTS_HEADER = struct.Struct("<BB")  # optional fields, count
_CONTACT = struct.Struct("<BBHHHH")
_OPTIONAL_FIELDS = ((0x01, 6), (0x02, 8), (0x04, 8), (0x08, 6))  # mask, bytes: ellipse, deltas, box, peak


class Register(IntEnum):
    MAGIC = 0x00
    FIRMWARE = 0x06
    FRAME_RATE = 0x20
    BUFFERED_FRAMES = 0x22
    DETAIL = 0x23
    CONTENT = 0x24
    SCAN = 0x25
    FRAME = 0x26
    MINIMUM_FORCE = 0x47
    CONTACT_FIELDS = 0x4B
    DYNAMIC_BASELINE = 0x57
    LENGTH_SHIFT = 0xA0
    FORCE_SHIFT = 0xA1
    AREA_SHIFT = 0xA2
    RESET = 0xE0


class ContactState(IntEnum):
    INVALID = 0
    START = 1
    MOVE = 2
    END = 3


class Contact(NamedTuple):
    id: int
    state: int
    x: float  # mm from the top left
    y: float
    grams: float
    area: float  # sensor elements, 1.25 mm square


class PadFrame(NamedTuple):
    counter: int
    timestamp_us: int  # wraps at 2^32, every 72 minutes
    contacts: list[Contact]


class Units(NamedTuple):
    """Raw counts in a millimetre, a gram and a sensor element."""

    length: int = 256
    force: int = 8
    area: int = 1


USUAL_UNITS = Units()


class GarbledError(Exception):
    """The bytes are not the reply that was due. There is no marker at which to pick up again."""


class PadRequest(NamedTuple):
    """What to send, and how its reply begins."""

    data: bytes
    header: bytes
    size: int | None  # of the reply's data: 0 for none, None for any

    def reply(self, received: bytes) -> bytes | None:
        """The reply's data, or None while it is unfinished."""
        start = len(self.header)
        if received[:start] != self.header[: len(received)]:
            raise GarbledError("another reply")
        data_at = start + _LENGTH_BYTES
        if self.size == 0:
            end = start
        elif len(received) < data_at:
            return None
        else:
            size = int.from_bytes(received[start:data_at], "little")
            if size > _LONGEST_FRAME or self.size not in (None, size):
                raise GarbledError("a wrong length")
            end = data_at + size + 1  # a checksum follows the data
        if len(received) > end:
            raise GarbledError("bytes left over")
        if len(received) < end:
            return None
        data = received[data_at:-1]
        if self.size != 0 and _checksum(data) != received[-1]:
            raise GarbledError("a wrong checksum")
        return data


def _checksum(data: bytes) -> int:
    return sum(data) % 256


def read(register: Register, size: int) -> PadRequest:
    return PadRequest(bytes((_READ, register, size)), bytes((_READ_DONE, register)), size)


def write(register: Register, data: bytes) -> PadRequest:
    message = bytes((_WRITE, register, len(data), *data, _checksum(data)))
    return PadRequest(message, bytes((_WRITE_DONE, register)), 0)


NEXT_FRAME = PadRequest(bytes((_READ, Register.FRAME, 0)), bytes((_FRAME_FOLLOWS, Register.FRAME, 0)), None)


def decode_frame(data: bytes, units: Units = USUAL_UNITS) -> PadFrame:
    """The contacts of a frame, whichever optional fields and images it also carries."""
    contacts = []
    try:
        content, counter, timestamp = _FRAME_HEADER.unpack_from(data)
        if content & CONTACTS_ONLY:
            fields, count = _CONTACTS_HEADER.unpack_from(data, _FRAME_HEADER.size)
            first_at = _FRAME_HEADER.size + _CONTACTS_HEADER.size
            stride = _CONTACT.size + sum(size for mask, size in _OPTIONAL_FIELDS if fields & mask)
            for index in range(count):
                number, state, x, y, force, area = _CONTACT.unpack_from(data, first_at + index * stride)
                place = x / units.length, y / units.length
                contacts.append(Contact(number, state, *place, force / units.force, area / units.area))
    except struct.error:
        raise GarbledError("a short frame") from None
    return PadFrame(counter, timestamp, contacts)
