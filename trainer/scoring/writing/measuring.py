"""Size, line, gaps and slant, from the letters that could be read. Lengths are in millimetres."""

import math
import string
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from trainer.geometry.lines import Line, middle_of, sides_of

# Letters whose height and foot are the same in every common hand. So f and z are in none of these.
_SMALL = "aceimnorsuvwxæœ"
_TALL = "bdhkl"
_CAPITALS = "ABCDEFHIKLMNOPRSTUVWX" + string.digits
_TAILED = "gpqy"
_STANDING = _SMALL + _TALL + _CAPITALS + "t"
WITH_A_STEM = "bdfhijklmnpqrtuBDEFHIKLMNPRT14"
_TALL_IN_X_HEIGHTS = 2.0
_ENOUGH_SMALL = 3
_LEAST_HEIGHT_MM = 0.1
_ENOUGH_FOR_A_SLOPE = 4
_SAME_HEIGHT = 0.25  # x-heights
_LEAST_FREEDOM = 2  # measurements beyond those that a fit uses up


@dataclass(frozen=True)
class Seen:
    """A letter that was read, whether or not it was asked for."""

    character: str  # without accents, in the case that it was written in
    row: int
    body: Line

    @cached_property
    def height(self) -> float:
        return sides_of(self.body)[1]

    @cached_property
    def foot(self) -> complex:
        return complex(middle_of(self.body).real, self.body.imag.max())

    @property
    def stands(self) -> bool:
        """Whether its foot belongs on the base line."""
        return self.character in _STANDING


@dataclass(frozen=True)
class BaseLine:
    through: complex
    slope: float | None  # down for each step to the right; None if there are too few letters to tell

    def at(self, x: float) -> float:
        return self.through.imag + (self.slope or 0.0) * (x - self.through.real)


def letter_like(top: float, foot: float) -> str | None:
    """A Latin letter to measure a character of another script as, from its model's heights in x-heights."""
    for character, heights in (("x", (1, 0)), ("O", (2, 0)), ("g", (1, -1))):
        if max(abs(top - heights[0]), abs(foot - heights[1])) < _SAME_HEIGHT:
            return character
    return None


def x_height(seen: Sequence[Seen]) -> float | None:
    """Where there are few small letters, the others are taken to be about twice as tall."""
    heights = [one.height for one in seen if one.character in _SMALL]
    if len(heights) < _ENOUGH_SMALL:
        others = [
            one.height / _TALL_IN_X_HEIGHTS
            for one in seen
            if one.character in _TALL + _CAPITALS + _TAILED + "t"
        ]
        heights = heights if len(heights) >= len(others) / 2 else heights + others
    return median([height for height in heights if height >= _LEAST_HEIGHT_MM])


def size_spread(seen: Sequence[Seen]) -> float | None:
    """Each letter is compared with those of its own kind, so that long tails are not taken for unevenness."""
    kinds = [
        np.log([one.height for one in seen if one.character in kind and one.height])
        for kind in (_SMALL, _TALL, _CAPITALS, _TAILED)
    ]
    kinds = [kind for kind in kinds if len(kind)]
    return _rms([float(off) for kind in kinds for off in kind - kind.mean()], fitted=len(kinds))


def base_line(seen: Sequence[Seen]) -> BaseLine | None:
    feet = np.array([one.foot for one in seen if one.stands])
    if not len(feet):
        return None
    offsets = feet - feet.mean()
    across = float(offsets.real @ offsets.real)
    enough = len(feet) >= _ENOUGH_FOR_A_SLOPE and across > 0
    return BaseLine(complex(feet.mean()), float(offsets.real @ offsets.imag) / across if enough else None)


def unevenness_mm(seen: Sequence[Seen], lines: Sequence[BaseLine | None]) -> float | None:
    offsets = [
        one.foot.imag - line.at(one.foot.real) for one in seen if one.stands and (line := lines[one.row])
    ]
    return _rms(offsets, fitted=sum(1 + (line.slope is not None) for line in lines if line))


def off_line_mm(seen: Sequence[Seen], bases: Sequence[float]) -> float | None:
    offsets = [one.foot.imag - bases[one.row] for one in seen if one.stands]
    return math.sqrt(np.mean(np.square(offsets))) if offsets else None


def spread(values: Sequence[float]) -> float | None:
    mean = sum(values) / max(len(values), 1)
    return _rms([value - mean for value in values], fitted=1)


def median(values: Sequence[float]) -> float | None:
    return float(np.median(values)) if values else None


def _rms(offsets: Sequence[float], fitted: int) -> float | None:
    """A line fitted to few letters passes too near them, so the numbers that were fitted are allowed for."""
    freedom = len(offsets) - fitted
    return math.sqrt(sum(off**2 for off in offsets) / freedom) if freedom >= _LEAST_FREEDOM else None
