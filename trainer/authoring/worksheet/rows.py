"""A lesson as the rows of a practice sheet: a row to trace, then a row to copy."""

import dataclasses
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from trainer.errors import BadValueError
from trainer.geometry import PAGE_MM, Points, bounds
from trainer.geometry.pathdata import format_path
from trainer.language import _
from trainer.language.bidi import reads_leftward
from trainer.library import Figure, Kind, Lesson, Lines, Ruling
from trainer.library.rows import Run, by_row, is_square_script, runs_of
from trainer.library.rulings import characters_of, empty_row, row_height, squares_taken
from trainer.library.tasks import Task

INDENT_MM = 4.0
_ROW_GAP_MM = 4.0
_CAPITAL_MM = 14.0
_USUAL_ROWS_MM = {Lines.SEYES: 12.0, Lines.SQUARES: 20.0}  # other rows are sized by their capitals
_PICTURE_HEIGHTS = {Kind.CHARACTER: 1.8, Kind.DOTS: 7.0, Kind.INKING: 6.0}  # in heights of a capital
_OTHER_PICTURE_HEIGHT = 3.0
_TALLEST_PICTURE_MM = 105.0
_WORD_GAP = 0.7  # of the widest gap in a row
_SPACE = 0.3  # of a square: a wider gap between letters is given a square of its own
_ACCENT_ROOM = 0.25  # of a Seyès square, borrowed from the empty one above


@dataclasses.dataclass(frozen=True)
class RowSize:
    """At most one is given."""

    capital_mm: float | None = None
    row_mm: float | None = None

    def exact_row_mm(self, style: Lines) -> float | None:
        """The height that rows must have, even if the writing then takes more of them."""
        return self.row_mm or (None if self.capital_mm else _USUAL_ROWS_MM.get(style))

    def scale(self, ruling: Ruling) -> float:
        if row_mm := self.exact_row_mm(ruling.style):
            return row_mm / row_height(ruling)
        return (self.capital_mm or _CAPITAL_MM) / (ruling.base - ruling.top)


@dataclasses.dataclass(frozen=True)
class PracticeRow:
    """One row of the sheet, with y = 0 at its top and its strokes, or their squares, starting at x = 0."""

    height: float
    ruling: Ruling | None
    lines: Sequence[Points] = ()
    width: float = 0.0  # of the strokes, or of their squares
    traced: bool = False  # otherwise the model stands once, to be copied beside it
    leftward: bool = False
    puzzle: bool = False
    whole: bool = True  # the whole lesson, which can be repeated along the row
    backdrop: Sequence[Figure] = ()  # a character's square, or the printed parts of a puzzle

    @property
    def style(self) -> Lines | None:
        return self.ruling.style if self.ruling else None

    def gap_before(self, following: "PracticeRow") -> float:
        """Seyès paper runs on unbroken."""
        return 0.0 if self.style is following.style is Lines.SEYES else _ROW_GAP_MM

    def emptied(self) -> "PracticeRow":
        return PracticeRow(self.height, self.ruling, leftward=self.leftward)


def blank_row(style: Lines, size: RowSize) -> PracticeRow:
    ruling = empty_row(style)
    row = _ruled_row(ruling, [], 0.0, size.scale(ruling))
    if style is Lines.SEYES:  # with no tails to allow for, the paper is filled square by square
        return dataclasses.replace(row, height=row_height(ruling) * size.scale(ruling))
    return row


def rows_of(lesson: Lesson, size: RowSize, width_mm: float, repeats: int) -> Iterator[PracticeRow]:
    """For each row of the lesson: `repeats` rows to trace, and as many to copy."""
    rulings = [ruling for ruling in lesson.rulings if min(ruling.base - ruling.top, row_height(ruling)) > 1]
    room = width_mm - 2 * INDENT_MM
    rows = (
        list(_ruled_rows(lesson, rulings, size, width_mm)) if rulings else [_picture_row(lesson, size, room)]
    )
    if lesson.writing:  # nothing is traced: the model stands once, unless it is dictated, over empty rows
        rows = [dataclasses.replace(row, leftward=reads_leftward(lesson.text), whole=False) for row in rows]
        yield from () if lesson.writing.task is Task.DICTATION else rows
        yield from [row.emptied() for row in rows] * repeats
        return
    whole = len(rows) == 1
    for row in rows:
        row = dataclasses.replace(
            row, leftward=reads_leftward(lesson.text), puzzle=lesson.kind is Kind.DOTS, whole=whole
        )
        yield from [dataclasses.replace(row, traced=True)] * repeats
        if not row.puzzle:
            beside = whole and 2 * row.width + (size.capital_mm or _CAPITAL_MM) <= room
            yield from [row if beside else dataclasses.replace(row, lines=[])] * repeats


def _ruled_rows(
    lesson: Lesson, rulings: Sequence[Ruling], size: RowSize, width_mm: float
) -> Iterator[PracticeRow]:
    rows = by_row(lesson.lines, rulings)
    room = width_mm - 2 * INDENT_MM
    widest = max(1.0, *(float(np.ptp(np.vstack(lines)[:, 0])) for lines in rows if lines))
    leftward = reads_leftward(lesson.text)
    for ruling, lines, characters in zip(rulings, rows, characters_of(lesson, rulings), strict=True):
        if not lines:
            continue
        scale = size.scale(ruling)
        if ruling.style is Lines.SQUARES:
            side = row_height(ruling)
            placed, runs = _in_squares(lines, characters, side, spaced=not is_square_script(lesson.text))
            fitting = math.floor(round(width_mm / (side * scale), 2)) * side
        else:
            if not size.exact_row_mm(ruling.style):
                scale = min(scale, room / widest, _TALLEST_PICTURE_MM / (ruling.bottom - ruling.top))
            placed, runs, fitting = lines, runs_of(lines), room / scale
        if (longest := max(run.size for run in runs)) > fitting + 1e-6:
            raise BadValueError(
                _(
                    '"{title}" is too wide for rows of {height:g} mm; choose {most:g} mm or less.',
                    title=lesson.title,
                    height=round(row_height(ruling) * scale, 1),
                    most=math.floor(row_height(ruling) * room / longest),
                )
            )
        for part in _wrapped(runs, fitting + 1e-6, leftward):
            strokes = [placed[number] - (part.start, 0) for number in sorted(part.strokes)]
            yield _ruled_row(ruling, strokes, part.size, scale)


def _in_squares(
    lines: Sequence[Points], characters: Sequence[Run], side: float, spaced: bool
) -> tuple[list[Points], list[Run]]:
    """The strokes with each character moved into a square of its own, and those squares."""
    placed, squares, x = list(lines), [], 0.0
    for before, run in pairwise([characters[0], *characters]):
        if spaced and run.start - before.end > _SPACE * side:
            x += side
        square = Run(x, x + squares_taken(run, side) * side, run.strokes)
        for number in run.strokes:
            placed[number] = lines[number] + (square.middle - run.middle, 0)
        squares.append(square)
        x = square.end
    return placed, squares


def _wrapped(runs: Sequence[Run], room: float, leftward: bool) -> Iterator[Run]:
    """Parts that fit the room, in reading order, broken between words where that is possible."""
    if leftward:
        for part in _wrapped([_mirrored(run) for run in reversed(runs)], room, leftward=False):
            yield _mirrored(part)
        return
    gaps = [after.start - before.end for before, after in pairwise(runs)]
    word_gap = _WORD_GAP * max(gaps, default=0.0)
    first = 0
    while first < len(runs):
        fitting = [last for last in range(first, len(runs)) if runs[last].end - runs[first].start <= room]
        ends = [last for last in fitting if last == len(gaps) or gaps[last] >= word_gap]
        last = max(ends or fitting)
        strokes = tuple(number for run in runs[first : last + 1] for number in run.strokes)
        yield Run(runs[first].start, runs[last].end, strokes)
        first = last + 1


def _mirrored(run: Run) -> Run:
    return Run(-run.end, -run.start, run.strokes)


def _ruled_row(ruling: Ruling, lines: Sequence[Points], width: float, scale: float) -> PracticeRow:
    top = min([ruling.top, *(float(line[:, 1].min()) for line in lines)])
    bottom = max([ruling.bottom, *(float(line[:, 1].max()) for line in lines)])
    if ruling.style is Lines.SEYES:  # whole squares, so that tails and loops never meet
        square = row_height(ruling)
        top = ruling.base - square * max(1, math.ceil((ruling.base - top) / square - _ACCENT_ROOM))
        bottom = ruling.base + square * max(1, math.ceil((bottom - ruling.base) / square))
    # Not `moved`, whose rounding would add up along a row of squares.
    heights = ((y - top) * scale for y in ruling.heights)
    placed = replace(ruling, **dict(zip(("top", "middle", "base", "bottom"), heights, strict=True)))
    return PracticeRow(
        (bottom - top) * scale, placed, [(line - (0, top)) * scale for line in lines], width * scale
    )


def _picture_row(lesson: Lesson, size: RowSize, room: float) -> PracticeRow:
    figures = _needed_figures(lesson)
    low, high = bounds([*lesson.lines, *(outline for figure in figures for outline in figure.outlines)])
    wide, tall = np.maximum(high - low, 1)
    wanted = (size.capital_mm or _CAPITAL_MM) * _PICTURE_HEIGHTS.get(lesson.kind, _OTHER_PICTURE_HEIGHT)
    if size.row_mm and lesson.kind is Kind.CHARACTER:
        wanted = size.row_mm
    scale = min(1.0, wanted / tall, room / wide, _TALLEST_PICTURE_MM / tall)
    shift = np.array([0, _ROW_GAP_MM]) - scale * low
    backdrop = [
        replace(figure, path=format_path(outline * scale + shift), width_mm=figure.width_mm * scale)
        for figure in figures
        for outline in figure.outlines
    ]
    width, height = (high - low) * scale
    lines = [line * scale + shift for line in lesson.lines]
    return PracticeRow(height + 2 * _ROW_GAP_MM, None, lines, width, backdrop=backdrop)


def _needed_figures(lesson: Lesson) -> list[Figure]:
    """Other lessons' backdrops are scenery, which would only make the rows smaller."""
    if lesson.rulings or lesson.kind not in (Kind.CHARACTER, Kind.DOTS):
        return []
    return [
        figure
        for figure in lesson.backdrop
        if all(((outline >= 0) & (outline <= PAGE_MM)).all() for outline in figure.outlines)
    ]
