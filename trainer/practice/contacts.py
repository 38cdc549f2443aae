"""Which of several contacts on a touch screen is the pen."""

import math
from collections.abc import Hashable, Sequence
from enum import Enum, auto

_RESTING_MM = 8.0  # a palm rolls about this far without going anywhere

_Point = tuple[float, float]


class Role(Enum):
    IGNORED = auto()
    PEN = auto()
    TAKES_OVER = auto()  # it is the pen, and what was taken for the pen so far was a palm


class PenPicker:
    """The first contact is the pen, unless it only rests and a likelier one lands."""

    def __init__(self) -> None:
        self._landed: dict[Hashable, _Point] = {}
        self._pen: Hashable = None
        self._drawing = False  # the pen has shown itself, by moving or by being a mouse or stylus

    def down(self, contact: Hashable, at: _Point, expected: Sequence[float], touch: bool) -> Role:
        """`expected` is where the next stroke starts, in mm."""
        self._landed[contact] = at
        if self._pen is None:
            self._pen, self._drawing = contact, not touch
            return Role.PEN
        nearer = math.dist(at, expected) < math.dist(self._landed[self._pen], expected)
        if not touch or (nearer and not self._drawing):
            self._pen, self._drawing = contact, not touch
            return Role.TAKES_OVER
        return Role.IGNORED

    def move(self, contact: Hashable, at: _Point) -> Role:
        if contact != self._pen:
            return Role.IGNORED
        self._drawing |= math.dist(at, self._landed[contact]) > _RESTING_MM
        return Role.PEN

    def up(self, contact: Hashable) -> Role:
        self._landed.pop(contact, None)
        if contact != self._pen:
            return Role.IGNORED
        self._pen = None
        return Role.PEN
