"""Ordinary ruled practice sheets: a row to trace, then a row to copy."""

import dataclasses
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from msgspec.structs import replace

from trainer.authoring.worksheet.model import Model, draw_backdrop, draw_puzzle, draw_ruling, draw_strokes
from trainer.authoring.worksheet.paper import PdfSheet
from trainer.geometry import PAGE_MM, Points, bounds
from trainer.geometry.pathdata import format_path
from trainer.language.bidi import reads_leftward
from trainer.library import Figure, Kind, Lesson, Ruling

ROW_GAP_MM = 4.0
_INDENT_MM = 4.0
_PICTURE_HEIGHTS = {Kind.CHARACTER: 1.8, Kind.DOTS: 7.0, Kind.INKING: 6.0}  # in heights of a capital
_OTHER_PICTURE_HEIGHT = 3.0
_TALLEST_PICTURE_MM = 105.0
_TALLEST_UNRULED_LETTER_MM = 16
_COPY_GAP = 0.8  # in heights of a capital
_FULL_MARKS_LETTER_MM = 24  # smaller letters get smaller dots, arrows and numbers
_SMALLEST_MARKS = 0.45
_MOST_NUMBERED_STROKES = 12
_NEVER_NEAREST_MM = 1e3


@dataclasses.dataclass(frozen=True)
class PracticeRow:
    """One row of the sheet, with y = 0 at its top and its strokes starting at x = 0."""

    height: float
    ruling: Ruling | None
    lines: Sequence[Points] = ()
    traced: bool = False  # otherwise the model stands once, to be copied beside it
    leftward: bool = False
    puzzle: bool = False
    whole: bool = True  # the whole lesson, which can be repeated along the row
    backdrop: Sequence[Figure] = ()  # a character's square, or the printed parts of a puzzle


def blank_row(height_mm: float) -> PracticeRow:
    return PracticeRow(1.5 * height_mm, Ruling(0, height_mm / 2, height_mm, 1.5 * height_mm))


def rows_of(lesson: Lesson, height_mm: float, width_mm: float, repeats: int) -> Iterator[PracticeRow]:
    """For each row of the lesson: `repeats` rows to trace, and as many to copy."""
    groups = _by_ruling(lesson)
    figures = _needed_figures(lesson)
    boxes = [bounds([*lines, *_outlines(figures)]) for _, lines in groups]
    widest = max(1, *(high[0] - low[0] for low, high in boxes))
    room = width_mm - 2 * _INDENT_MM
    puzzle = lesson.kind is Kind.DOTS
    leftward = reads_leftward(lesson.text)
    whole = len(groups) == 1
    for (ruling, lines), (low, high) in zip(groups, boxes, strict=True):
        top, bottom = low[1], high[1]
        if ruling:
            top, bottom = min(top, ruling.top), max(bottom, ruling.bottom)
        tall = max(bottom - top, 1)
        if ruling:
            scale = height_mm / (ruling.base - ruling.top)
        else:
            wanted = height_mm * _PICTURE_HEIGHTS.get(lesson.kind, _OTHER_PICTURE_HEIGHT)
            scale = min(1.0, wanted / tall)
        scale = min(scale, room / widest, _TALLEST_PICTURE_MM / tall)
        margin = 0.0 if ruling else ROW_GAP_MM
        shift = np.array([0, margin]) - scale * np.array([low[0], top])
        moved = [line * scale + shift for line in lines]
        backdrop = [
            replace(figure, path=format_path(outline * scale + shift), width_mm=figure.width_mm * scale)
            for figure in figures
            for outline in figure.outlines
        ]
        ruled = ruling.moved(-top * scale, scale) if ruling else None
        fills_the_row = 2 * (high[0] - low[0]) * scale + height_mm > room
        height = (bottom - top) * scale + 2 * margin
        to_trace = PracticeRow(
            height,
            ruled,
            moved,
            traced=True,
            leftward=leftward,
            puzzle=puzzle,
            whole=whole,
            backdrop=backdrop,
        )
        yield from [to_trace] * repeats
        if not puzzle:
            model = moved if whole and not fills_the_row else []
            yield from [dataclasses.replace(to_trace, lines=model, traced=False)] * repeats


def _needed_figures(lesson: Lesson) -> list[Figure]:
    """Other lessons' backdrops are scenery, which would only make the rows smaller."""
    if lesson.rulings or lesson.kind not in (Kind.CHARACTER, Kind.DOTS):
        return []
    return [
        figure
        for figure in lesson.backdrop
        if all(((outline >= 0) & (outline <= PAGE_MM)).all() for outline in figure.outlines)
    ]


def _outlines(figures: Sequence[Figure]) -> list[Points]:
    return [outline for figure in figures for outline in figure.outlines]


def _by_ruling(lesson: Lesson) -> list[tuple[Ruling | None, list[Points]]]:
    rulings = [ruling for ruling in lesson.rulings if ruling.base - ruling.top > 1]
    if not rulings:
        return [(None, lesson.lines)]
    middles = np.array([(ruling.top + ruling.bottom) / 2 for ruling in rulings])
    rows: dict[int, list[Points]] = {}
    for line in lesson.lines:
        y = (line[:, 1].min() + line[:, 1].max()) / 2
        # An accent may float nearer to the row above, but is never below that row's bottom line.
        penalties = [_NEVER_NEAREST_MM if y > ruling.bottom else 0.0 for ruling in rulings]
        rows.setdefault(int(np.argmin(np.abs(middles - y) + penalties)), []).append(line)
    return [(rulings[number], lines) for number, lines in sorted(rows.items())]


def draw_row(sheet: PdfSheet, row: PracticeRow, model: Model, left: float, right: float, top: float) -> None:
    if row.ruling:
        draw_ruling(sheet, row.ruling.moved(top), left, right)
    if not row.lines:
        return
    width = float(bounds([*row.lines, *_outlines(row.backdrop)])[1][0])
    letter = (
        row.ruling.base - row.ruling.top if row.ruling else min(row.height / 2, _TALLEST_UNRULED_LETTER_MM)
    )
    room = right - left - 2 * _INDENT_MM
    gap = _COPY_GAP * letter
    size = float(np.clip(letter / _FULL_MARKS_LETTER_MM, _SMALLEST_MARKS, 1))
    copies = max(1, int((room + gap) / (width + gap))) if row.whole else 1
    for copy in range(copies):
        x = _INDENT_MM + copy * (width + gap)
        place = partial(np.add, (right - x - width if row.leftward else left + x, top))
        draw_backdrop(sheet, row.backdrop, place)
        if copy and not row.traced:
            continue
        lines = list(map(place, row.lines))
        if row.puzzle:
            draw_puzzle(sheet, lines, model, size)
        else:
            shown = model if row.traced else Model.FULL
            draw_strokes(
                sheet, lines, shown, size, numbered=copy == 0 and len(lines) <= _MOST_NUMBERED_STROKES
            )
