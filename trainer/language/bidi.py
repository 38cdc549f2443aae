"""The order of text that mixes directions, by the Unicode bidirectional algorithm (UAX #9).

python-bidi gives each character a level: even levels run to the right, and odd ones to the left. Callers cut
their text where the level changes, shape each piece as it is written, and set the pieces in `left_to_right`.
"""

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby
from typing import TypeVar

from bidi import get_base_level, get_display  # type: ignore[import-untyped, unused-ignore]
from bidi.mirror import MIRRORED  # type: ignore[import-untyped, unused-ignore]

_LEFTWARD_CLASSES = {"R", "AL", "AN", "RLE", "RLO", "RLI"}  # without any of these, no level is above zero
_RIGHTWARD_MARK = "\u200e"
_RIGHTWARD_OVERRIDE, _LEFTWARD_OVERRIDE, _END_OF_OVERRIDE = "\u202d", "\u202e", "\u202c"
CONTROLS = frozenset("\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")

_Item = TypeVar("_Item")


def is_leftward(level: int) -> bool:
    return level % 2 == 1


def reads_leftward(text: str) -> bool:
    """Whether the first paragraph runs from right to left, as its first letter tells."""
    return _has_leftward(text) and is_leftward(get_base_level(_encodable(text)))


def levels_of(paragraph: str) -> list[int]:
    """The level of each character. Both of a pair of brackets get the same one."""
    if not _has_leftward(paragraph):
        return [0] * len(paragraph)
    paragraph = _encodable(paragraph)
    # The library gives levels only in this report, one for each byte of UTF-8. Its other module,
    # bidi.algorithm, gives them directly, but knows nothing of bracket pairs or isolates.
    report = str(get_display(paragraph, debug=True))
    listed = report.rpartition("levels: [")[2].partition("]")[0]
    by_byte = [int(level) for level in re.findall(r"\d+", listed)]
    levels = []
    offset = 0
    for character in paragraph:
        levels.append(by_byte[offset])
        offset += len(character.encode())
    return levels


def left_to_right(items: Sequence[_Item], levels: Sequence[int]) -> list[_Item]:
    """The items of one line, given in writing order with their levels, as they stand on it (rule L2)."""
    line = list(zip(items, levels, strict=True))
    for least in range(max(levels, default=0), 0, -1):
        turned: list[tuple[_Item, int]] = []
        for high_enough, stretch in groupby(line, key=lambda pair: pair[1] >= least):
            pairs = list(stretch)
            turned += reversed(pairs) if high_enough else pairs
        line = turned
    return [item for item, _level in line]


def mirrored(character: str) -> str:
    """What a character looks like in leftward text: ( shows as ). HarfBuzz does this by itself."""
    return str(MIRRORED.get(character, character))


def with_levels(line: str, levels: Sequence[int]) -> str:
    """A line cut from a paragraph, with invisible controls that keep the order it had there.

    On its own, the line might begin with a word of the other direction, or hold half of a pair of brackets.
    """
    if not any(levels):
        return line
    kept = [pair for pair in zip(line, levels, strict=True) if pair[0] not in CONTROLS]
    parts = [_RIGHTWARD_MARK]
    for level, stretch in groupby(kept, key=lambda pair: pair[1]):
        # Each override lies one level deeper than the last, so all levels rise by two and keep their order.
        overrides = [
            _LEFTWARD_OVERRIDE if is_leftward(depth) else _RIGHTWARD_OVERRIDE for depth in range(level + 1)
        ]
        parts += [
            *overrides,
            *(character for character, _level in stretch),
            _END_OF_OVERRIDE * len(overrides),
        ]
    return "".join(parts)


def _has_leftward(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(sign) in _LEFTWARD_CLASSES for sign in text)


def _encodable(text: str) -> str:
    """A file name may hold half of a surrogate pair, which the library cannot be given."""
    return text.encode(errors="replace").decode()
