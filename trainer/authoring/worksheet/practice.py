"""One row of a practice sheet, drawn: its ruled lines, and the model as often as it fits."""

import math
from functools import partial

import numpy as np

from trainer.authoring.worksheet.model import Model, draw_backdrop, draw_pattern, draw_puzzle, draw_strokes
from trainer.authoring.worksheet.paper import PdfSheet
from trainer.authoring.worksheet.rows import INDENT_MM, PracticeRow
from trainer.library import Lines
from trainer.library.rulings import pattern_of, row_height, seyes_paper, squared_paper

_TALLEST_UNRULED_LETTER_MM = 16
_COPY_GAP = 0.8  # in heights of a capital
_FULL_MARKS_LETTER_MM = 24  # smaller letters get smaller dots, arrows and numbers
_SMALLEST_MARKS = 0.45
_TINY_LETTER_MM = 4.5  # small letters lower than this get still finer marks, and no numbers
_FINEST_MARKS = 0.35
_LETTER_IN_A_SQUARE = 0.55  # the strokes of a kanji lie as close as those of a letter this much of its height
_MOST_NUMBERED_STROKES = 12


def draw_row(sheet: PdfSheet, row: PracticeRow, model: Model, left: float, right: float, top: float) -> None:
    _draw_paper(sheet, row, left, right, top)
    if not row.lines:
        return
    ruling = row.ruling
    letter = ruling.base - ruling.top if ruling else min(row.height / 2, _TALLEST_UNRULED_LETTER_MM)
    tiny = ruling is not None and ruling.base - ruling.middle < _TINY_LETTER_MM
    spread = letter * (_LETTER_IN_A_SQUARE if row.style is Lines.SQUARES else 1)
    size = _FINEST_MARKS if tiny else float(np.clip(spread / _FULL_MARKS_LETTER_MM, _SMALLEST_MARKS, 1))
    indent, gap = INDENT_MM, _COPY_GAP * letter
    if ruling and ruling.style is Lines.SQUARES:
        side = row_height(ruling)
        indent, gap = 0.0, side if round(row.width / side) > 1 else 0.0  # an empty square between words
    copies = max(1, _fitting(row.width + gap, right - left - 2 * indent + gap)) if row.whole else 1
    for copy in range(copies):
        x = indent + copy * (row.width + gap)
        place = partial(np.add, (right - x - row.width if row.leftward else left + x, top))
        draw_backdrop(sheet, row.backdrop, place)
        if copy and not row.traced:
            continue
        lines = list(map(place, row.lines))
        if row.puzzle:
            draw_puzzle(sheet, lines, model, size)
        else:
            numbered = copy == 0 and not tiny and len(lines) <= _MOST_NUMBERED_STROKES
            draw_strokes(sheet, lines, model if row.traced else Model.FULL, size, numbered=numbered)


def _fitting(size: float, room: float) -> int:
    return math.floor(round(room / size, 2))


def _draw_paper(sheet: PdfSheet, row: PracticeRow, left: float, right: float, top: float) -> None:
    if not row.ruling:
        return
    side = row_height(row.ruling)
    if row.style is Lines.SEYES:
        start = right if row.leftward else left
        pattern = seyes_paper(side, round(row.height / side), left, right, top, start)
    elif row.style is Lines.SQUARES:
        squares = _fitting(side, right - left)
        start = right - squares * side if row.leftward else left
        pattern = squared_paper(row.ruling.moved(top), start, squares)
    else:
        pattern = pattern_of([row.ruling.moved(top)], left, right)
    draw_pattern(sheet, pattern)
