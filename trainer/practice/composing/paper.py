"""Ruled paper that is as long as the writing needs, and a lesson's model set out on it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from msgspec.structs import replace

from trainer.geometry import Points, bounds
from trainer.language.bidi import reads_leftward
from trainer.library import Lesson, Lines, Ruling, Stroke
from trainer.library.rows import by_row

MARGIN_MM = 8.0  # at each side
_ROW_GAP = 0.25  # of a capital's height: room for its accent
_SHARE_OF_GAP_ABOVE = 0.6
_WORD_GAP = 0.6  # of a capital's height, for a model that shows no gap of its own
_LEAST_HEIGHT_MM = 0.1


@dataclass(frozen=True)
class Paper:
    """Row 0 is at the top. Rows go on below the page, and the view moves down to them."""

    first: Ruling
    pitch_mm: float
    width_mm: float

    @classmethod
    def ruled_for(cls, lesson: Lesson, capital_mm: float, width_mm: float) -> Self:
        """With the lesson's own kind of lines."""
        own = lesson.rulings[0]
        scale = capital_mm / _capital_mm(own)
        gap_mm = _ROW_GAP * capital_mm
        first = own.moved(_SHARE_OF_GAP_ABOVE * gap_mm - own.top * scale, scale)
        pitch_mm = first.bottom - first.top + gap_mm
        if own.style is Lines.SEYES and (interline_mm := (own.base - own.middle) * scale):
            pitch_mm = math.ceil(round(pitch_mm / interline_mm, 2)) * interline_mm  # one unbroken sheet
        return cls(first, round(pitch_mm, 2), width_mm)

    @property
    def capital_mm(self) -> float:
        return _capital_mm(self.first)

    @property
    def x_height_mm(self) -> float:
        return round(self.first.base - self.first.middle, 2)

    def rows(self, count: int, start: int = 0) -> tuple[Ruling, ...]:
        return tuple(self.first.moved(row * self.pitch_mm) for row in range(start, start + count))

    def rows_in(self, height_mm: float) -> int:
        return int(height_mm / self.pitch_mm + 1e-6)

    def row_of(self, line: Points) -> int:
        return max(0, self.rows_in(float(line[:, 1].min() + line[:, 1].max()) / 2))

    def widest_word_mm(self, lesson: Lesson) -> float:
        widest_mm = max(float(bounds(word)[1][0]) for word in _words(lesson)[0])
        return widest_mm * self.capital_mm / _capital_mm(lesson.rulings[0])

    def model(self, lesson: Lesson) -> list[list[Points]]:
        """The strokes of each row. Only a word that is wider than the paper runs past its margin."""
        scale = self.capital_mm / _capital_mm(lesson.rulings[0])
        words, gap_mm = _words(lesson)
        leftward = reads_leftward(lesson.text)
        rows: list[list[Points]] = []
        used_mm = math.inf
        for word in words:
            width_mm = scale * float(bounds(word)[1][0])
            if used_mm + width_mm > self.width_mm - MARGIN_MM:
                rows.append([])
                used_mm = MARGIN_MM
            left_mm = self.width_mm - used_mm - width_mm if leftward else used_mm
            base_mm = self.first.base + (len(rows) - 1) * self.pitch_mm
            rows[-1] += [line * scale + (left_mm, base_mm) for line in word]
            used_mm += width_mm + scale * gap_mm
        return rows

    def holding(self, lesson: Lesson, ink: Sequence[Points]) -> Lesson:
        """The lesson as it was met: its model at this size, and every row down to the last one used."""
        model = self.model(lesson)
        count = max(len(model), *(self.row_of(line) + 1 for line in ink), 1)
        strokes = tuple(Stroke.from_points(line) for row in model for line in row)
        return replace(lesson, rulings=self.rows(count), strokes=strokes)


def _capital_mm(ruling: Ruling) -> float:
    return max(ruling.base - ruling.top, _LEAST_HEIGHT_MM)


def _words(lesson: Lesson) -> tuple[list[list[Points]], float]:
    """Each word's strokes, from its left edge and its base line, and the white between two words.

    Strokes are in writing order, so words end at the widest gaps that no later stroke reaches back over.
    """
    way = -1 if reads_leftward(lesson.text) else 1
    rows = zip(by_row(lesson.lines, lesson.rulings), lesson.rulings, strict=True)
    filled = [(row, ruling) for row, ruling in rows if row]
    gaps = []
    for number, (row, _ruling) in enumerate(filled):
        reached = np.maximum.accumulate([(way * line[:, 0]).max() for line in row])
        to_come = np.minimum.accumulate([(way * line[:, 0]).min() for line in reversed(row)])[::-1]
        gaps += [(float(gap), number, at) for at, gap in enumerate(to_come[1:] - reached[:-1], start=1)]
    spaces = sorted(gaps, reverse=True)[: max(0, len(lesson.text.split()) - len(filled))]
    words = []
    for number, (row, ruling) in enumerate(filled):
        cuts = sorted(at for _gap, its_row, at in spaces if its_row == number)
        for start, end in zip([0, *cuts], [*cuts, len(row)], strict=True):
            corner = (bounds(row[start:end])[0][0], ruling.base)
            words.append([line - corner for line in row[start:end]])
    own_gaps = [gap for gap, *_place in spaces if gap > 0]
    return words, float(np.median(own_gaps)) if own_gaps else _WORD_GAP * _capital_mm(lesson.rulings[0])
