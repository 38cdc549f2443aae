"""The ink as it was given, and the way back to its samples from the parts that were cut out of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from trainer.geometry import Array
from trainer.geometry.lines import Line, between, to_line
from trainer.scoring.drawing import has_position
from trainer.scoring.writing.candidates import Indices
from trainer.scoring.writing.cutting import Part
from trainer.scoring.writing.report import Box, Span

_OFF_THE_PAGE_MM = 5000.0  # from the middle of the ink: a fault of the device
_FARTHEST_MM = 1e9
_CLOCK_SLIP_S = 0.1  # a clock that steps back further than this is not trusted


@dataclass(frozen=True)
class Ink:
    lines: dict[int, Line]  # by piece: the samples that have a position, in millimetres
    kept: dict[int, Indices]  # their places in the piece
    seconds: float | None

    @classmethod
    def of(cls, tables: Sequence[Array]) -> Self:
        placed = [has_position(table) & (np.abs(table[:, :2]) < _FARTHEST_MM).all(axis=1) for table in tables]
        if not any(good.any() for good in placed):
            return cls({}, {}, None)
        everything = np.concatenate([table[good, :2] for table, good in zip(tables, placed, strict=True)])
        middle = np.median(everything, axis=0)
        kept = {}
        for piece, (table, good) in enumerate(zip(tables, placed, strict=True)):
            if len(
                places := np.flatnonzero(
                    good & (np.abs(table[:, :2] - middle) < _OFF_THE_PAGE_MM).all(axis=1)
                )
            ):
                kept[piece] = places
        good_tables = {piece: tables[piece][places] for piece, places in kept.items()}
        lines = {piece: to_line(table) for piece, table in good_tables.items()}
        return cls(lines, kept, _seconds(list(good_tables.values())))

    def spans(self, parts: Iterable[Part]) -> tuple[Span, ...]:
        """Neighbours in a joined line share the sample at which they meet."""
        return tuple(
            Span(piece, int(self.kept[piece][round(first)]), int(self.kept[piece][round(last)]))
            for piece, first, last in _stretches(parts)
        )

    def whole(self, piece: int) -> Span:
        return Span(piece, int(self.kept[piece][0]), int(self.kept[piece][-1]))

    def strokes(self, parts: Iterable[Part]) -> list[Line]:
        """In millimetres, in the order in which they were drawn."""
        strokes = []
        for piece, first, last in _stretches(parts):
            line = self.lines[piece]
            places = np.unique([first, *range(int(first) + 1, int(last) + 1), last])
            strokes.append(between(line, np.arange(len(line), dtype=np.float64), places))
        return strokes


def box_of(lines: Iterable[Line]) -> Box:
    points = np.concatenate(list(lines))
    left, top, right, bottom = points.real.min(), points.imag.min(), points.real.max(), points.imag.max()
    return round(float(left), 2), round(float(top), 2), round(float(right), 2), round(float(bottom), 2)


def _stretches(parts: Iterable[Part]) -> list[tuple[int, float, float]]:
    """Parts that follow each other in a stroke are one stretch: its piece, and its ends among the samples."""
    stretches: list[tuple[int, float, float]] = []
    for part in sorted(parts, key=lambda part: (part.stroke.piece, part.first)):
        piece, (first, last) = part.stroke.piece, part.stroke.samples[[part.first, part.last]].tolist()
        if stretches and stretches[-1][0] == piece and stretches[-1][2] >= first:
            first = stretches.pop()[1]
        stretches.append((piece, first, last))
    return stretches


def _seconds(tables: Sequence[Array]) -> float | None:
    if not tables or any(table.shape[1] < 3 for table in tables):
        return None
    times = np.concatenate([table[:, 2] for table in tables])
    if not (np.abs(times) < 1e15).all() or (np.diff(times) < -_CLOCK_SLIP_S).any() or times[-1] <= times[0]:
        return None
    return float(times[-1] - times[0])
