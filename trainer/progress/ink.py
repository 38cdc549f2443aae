"""Ink as bytes: every sample is kept, rounded far below what any device can sense.

Columns become whole numbers of steps, then differences from sample to sample, which are small. Their bytes
are grouped by significance and deflated.
"""

import zlib
from collections.abc import Sequence

import msgspec
import numpy as np

from trainer.geometry import Array
from trainer.practice.records import InkStroke

FORMAT = 1
STEPS_PER_UNIT = np.array([1_000, 1_000, 100_000, 10_000])  # 1 µm, 1 µm, 10 µs, 0.0001 of full pressure
_MOST_STEPS = 2**52  # a double holds every whole number up to here
_WORD_BYTES = 8
_COMPRESSION_LEVEL = 4


class _Stroke(msgspec.Struct, array_like=True):
    index: int
    verdict: str
    kept: bool
    pen: str
    timed: bool
    rows: int
    columns: int
    rounded: bool  # False: plain doubles, for values that do not fit the steps


def pack_ink(ink: Sequence[InkStroke]) -> bytes:
    headings = []
    words = [np.empty(0, "<u8")]
    for stroke in ink:
        samples = np.atleast_2d(np.asarray(stroke.samples, dtype="<f8"))
        rows, columns = samples.shape
        in_range = bool((abs(samples) < _MOST_STEPS / STEPS_PER_UNIT.max()).all())
        fits = in_range and columns <= len(STEPS_PER_UNIT)
        flags = int(stroke.index), str(stroke.verdict), bool(stroke.kept), str(stroke.pen), bool(stroke.timed)
        headings.append(_Stroke(*flags, rows, columns, fits))
        words.append(_differences(samples) if fits else samples.T.ravel().view("<u8"))
    planes = np.concatenate(words).view(np.uint8).reshape(-1, _WORD_BYTES).T
    return bytes([FORMAT]) + zlib.compress(
        msgspec.msgpack.encode((headings, planes.tobytes())), _COMPRESSION_LEVEL
    )


def unpack_ink(data: bytes) -> tuple[InkStroke, ...]:
    """Raises `ValueError` if the bytes are damaged."""
    if data[:1] != bytes([FORMAT]):
        raise ValueError("unknown ink format")
    try:
        headings, planes = msgspec.msgpack.decode(zlib.decompress(data[1:]), type=tuple[list[_Stroke], bytes])
    except (zlib.error, msgspec.MsgspecError) as error:
        raise ValueError("damaged ink") from error
    words = np.frombuffer(planes, np.uint8).reshape(_WORD_BYTES, -1).T.copy().view("<u8").ravel()
    strokes = []
    for heading in headings:
        own, words = np.split(words, [heading.rows * heading.columns])
        table = own.reshape(heading.columns, heading.rows).T
        samples = np.ascontiguousarray(_sums(table) if heading.rounded else table.view("<f8"))
        strokes.append(
            InkStroke(samples, heading.index, heading.verdict, heading.kept, heading.pen, heading.timed)
        )
    return tuple(strokes)


def _differences(samples: Array) -> np.ndarray:
    steps = np.rint(samples * STEPS_PER_UNIT[: samples.shape[1]]).astype("<i8")
    changes = np.diff(steps, axis=0, prepend=0).T.ravel()
    zigzag: np.ndarray = (changes << 1) ^ (changes >> 63)  # 0, -1, 1, -2 become 0, 1, 2, 3
    return zigzag.view("<u8")


def _sums(zigzag: np.ndarray) -> Array:
    signed = zigzag.astype(np.int64)
    samples: Array = np.cumsum((signed >> 1) ^ -(signed & 1), axis=0) / STEPS_PER_UNIT[: zigzag.shape[1]]
    return samples
