"""All the ink as one run of parts in reading order, with what the reader makes of every candidate letter."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from trainer.geometry import Array
from trainer.scoring.letters.reader import Table
from trainer.scoring.writing import reader
from trainer.scoring.writing.candidates import SHAPE_FEATURES, Indices, candidates_of, features_of
from trainer.scoring.writing.cutting import CutRow, Part

NEW_ROW = np.inf  # the gap before a row's first part
_AT_ONCE = 1000  # candidates; bounds the memory


@dataclass(frozen=True)
class Page:
    rows: Sequence[CutRow]
    parts: Sequence[Part]
    row_of: Indices  # each part
    gaps: Array  # the white before each part, in rough x-heights; negative where ink overlaps
    firsts: Indices  # each candidate's first part...
    ends: Indices  # ...and the one after its last
    chances: Table  # for each candidate, the reader's outputs
    shapes: Table  # for each candidate, its picture

    @classmethod
    def read(cls, rows: Sequence[CutRow], most_parts: int) -> Self:
        parts: list[Part] = []
        firsts, ends, chances, shapes = [], [], [], []
        for row in rows:
            own_firsts, own_ends = candidates_of(row, most_parts)
            for start in range(0, len(own_firsts), _AT_ONCE):
                some = slice(start, start + _AT_ONCE)
                features = features_of(row, own_firsts[some], own_ends[some])
                chances.append(reader.chances_of(features))
                shapes.append(features[:, :SHAPE_FEATURES])
            firsts.append(own_firsts + len(parts))
            ends.append(own_ends + len(parts))
            parts += row.parts
        return cls(
            rows,
            parts,
            np.repeat(np.arange(len(rows)), [len(row.parts) for row in rows]),
            np.concatenate([_gaps(row.parts) for row in rows]),
            np.concatenate(firsts),
            np.concatenate(ends),
            np.concatenate(chances),
            np.concatenate(shapes),
        )

    def chances_of(self, candidate: int | None) -> Table | None:
        return None if candidate is None else self.chances[candidate]

    def parts_of(self, candidate: int) -> list[Part]:
        return list(self.parts[self.firsts[candidate] : self.ends[candidate]])


def _gaps(parts: Sequence[Part]) -> Array:
    reached = np.maximum.accumulate([part.line.real.max() for part in parts])
    to_come = np.minimum.accumulate([part.line.real.min() for part in parts[::-1]])[::-1]
    return np.append(NEW_ROW, to_come[1:] - reached[:-1])
