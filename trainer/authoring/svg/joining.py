"""Joining the scraps of one contour, which many overlapping fills leave in pieces."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from trainer.authoring.svg.regions import is_closed
from trainer.geometry import Points

_GAP_MM = 3.0
_MOST_ENDS_IN_A_CELL = 8

_FIRST, _LAST = 0, -1  # a line's two ends, as indices of its points
_End = tuple[int, int]  # a line, and one of those


def joined(lines: Sequence[Points]) -> dict[int, Points]:
    """Each run of lines that meet end to end, under the index of its earliest, whose direction it keeps."""
    partners = _partners(lines)
    runs: dict[int, Points] = {}
    used: set[int] = set()
    for first, line in enumerate(lines):
        if first in used:
            continue
        used.add(first)
        parts = [line]
        for side in (_LAST, _FIRST):
            end = first, side
            while end in partners and partners[end][0] not in used:
                index, met = partners[end]
                used.add(index)
                parts.append(lines[index] if met == _FIRST else lines[index][::-1])
                end = index, (_LAST if met == _FIRST else _FIRST)
            parts = [part[::-1] for part in reversed(parts)]  # to grow from the other side, then back again
        runs[first] = np.vstack(parts)
    return runs


def _partners(lines: Sequence[Points]) -> dict[_End, _End]:
    """Pairs ends, the closest first."""
    cells: dict[tuple[int, int], list[_End]] = {}
    pairs: list[tuple[float, _End, _End]] = []
    for index, line in enumerate(lines):
        if len(line) < 2 or is_closed(line):
            continue
        for side in (_FIRST, _LAST):
            column, row = (line[side] // _GAP_MM).astype(int).tolist()
            for cell in product(range(column - 1, column + 2), range(row - 1, row + 2)):
                for other, other_side in cells.get(cell, [])[:_MOST_ENDS_IN_A_CELL]:
                    gap = float(np.hypot(*(line[side] - lines[other][other_side])))
                    if gap < _GAP_MM and other != index:
                        pairs.append((gap, (index, side), (other, other_side)))
            cells.setdefault((column, row), []).append((index, side))
    partners: dict[_End, _End] = {}
    for _, one, another in sorted(pairs):
        if one not in partners and another not in partners:
            partners[one], partners[another] = another, one
    return partners
