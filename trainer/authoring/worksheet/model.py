"""A lesson's strokes on paper: lines or dots to follow, start points, arrows and numbers."""

from collections.abc import Callable, Sequence
from enum import StrEnum

import numpy as np
import shapely

from trainer.authoring.worksheet.paper import PdfSheet
from trainer.geometry import Array, Points, length, point_at, resample
from trainer.library import Figure, Ruling

INK, FAINT = "#22262b", "#6b7480"
_MODEL, _DETAIL, _DOTTED, _START = "#b4b9c0", "#cfd3d8", "#70767e", "#1c7c43"
_RULE, _BASE_RULE = "#9db7d5", "#4f78a8"
_MOST_NUMBERED_STROKES = 80  # more numbers than this hide the drawing
_FINEST_LINE_MM = 0.2
_AROUND = np.column_stack([np.cos(np.arange(12) * np.pi / 6 + 3.6), np.sin(np.arange(12) * np.pi / 6 + 3.6)])


class Model(StrEnum):
    FULL = "full"
    DOTTED = "dotted"
    START = "start"


def draw_ruling(sheet: PdfSheet, ruling: Ruling, left: float, right: float) -> None:
    for y, colour, width, dash in (
        (ruling.top, _RULE, 0.2, 0),
        (ruling.middle, _RULE, 0.2, 1.5),
        (ruling.bottom, _RULE, 0.12, 0),
        (ruling.base, _BASE_RULE, 0.3, 0),
    ):
        sheet.line([(left, y), (right, y)], colour, width, dash)


def draw_backdrop(sheet: PdfSheet, figures: Sequence[Figure], place: Callable[[Points], Points]) -> None:
    for figure in figures:
        for outline in map(place, figure.outlines):
            if figure.fill:
                sheet.fill([outline], figure.fill)
            if figure.line:
                sheet.line(outline, figure.line, max(figure.width_mm, _FINEST_LINE_MM))


def draw_strokes(
    sheet: PdfSheet,
    lines: Sequence[Points],
    model: Model,
    size: float = 1.0,
    *,
    numbered: bool = True,
    details: Sequence[bool] = (),
) -> None:
    """`size` scales the marks, for small writing."""
    if model is Model.FULL:
        for line, detail in zip(lines, details or [False] * len(lines), strict=True):
            sheet.line(line, _DETAIL if detail else _MODEL, (0.6 if detail else 1.1) * size)
    elif model is Model.DOTTED:
        sheet.dots(_spaced_dots(lines, 2.2 * size), _DOTTED, 0.75 * size)
    numbered = numbered and len(lines) <= _MOST_NUMBERED_STROKES
    if numbered or model is Model.START or len(lines) <= _MOST_NUMBERED_STROKES:
        sheet.dots(np.array([line[0] for line in lines]), _START, 1.9 * size)
    if numbered and model is not Model.START:
        for line in lines:
            _draw_arrow(sheet, line, size)
    if numbered and len(lines) > 1:
        draw_numbers(sheet, np.array([line[0] for line in lines]), lines, _START, 3.2 * max(size, 0.7))


def draw_puzzle(sheet: PdfSheet, lines: Sequence[Points], model: Model, size: float = 1.0) -> None:
    """Connect the dots: every point is a numbered dot, and a line that closes ends on its first."""
    if model is Model.FULL:
        for line in lines:
            sheet.line(line, _DETAIL, 0.6 * size)
    elif model is Model.DOTTED:
        sheet.dots(_spaced_dots(lines, 2.2 * size), _MODEL, 0.5 * size)
    dots = np.vstack(
        [line[:-1] if len(line) > 2 and np.allclose(line[0], line[-1]) else line for line in lines]
    )
    sheet.dots(dots, INK, 1.8 * size)
    sheet.dots(np.array([line[0] for line in lines]), _START, 2.4 * size)
    draw_numbers(sheet, dots, lines, INK, 3.6 * max(size, 0.6))


def draw_numbers(sheet: PdfSheet, points: Points, lines: Sequence[Points], colour: str, size: float) -> None:
    """Numbers the points from one, each on the side where there is most room."""
    ink = shapely.STRtree(shapely.points(np.vstack([resample(line, size / 3) for line in lines])))
    taken = np.empty((0, 2))
    for number, point in enumerate(points, start=1):
        half = np.array([0.29 * len(str(number)), 0.36]) * size
        places = point + _AROUND * (half + 0.55 * size)
        _, room = ink.query_nearest(shapely.points(places), return_distance=True, all_matches=False)
        if len(taken):
            room = np.minimum(room, 0.6 * np.linalg.norm(places[:, None] - taken, axis=2).min(axis=1))
        x, y = places[np.argmax(room.round(1))]
        taken = np.vstack([taken[-200:], (x, y)])
        sheet.text(str(number), x, y + half[1], size, colour, align=0.5)


def _draw_arrow(sheet: PdfSheet, line: Points, size: float) -> None:
    total = length(line)
    if total < 5 * size:
        return
    along = min(7 * size, 0.7 * total)
    back, tip = point_at(line, [along - 2 * size, along])
    side: Array = (tip - back)[::-1] * (0.45, -0.45)
    sheet.fill([np.array([tip, back + side, back - side])], _START)


def _spaced_dots(lines: Sequence[Points], spacing: float) -> Points:
    """Evenly spaced dots, but one row of them only where the pen goes over a line twice."""
    cells: dict[tuple[int, int], list[complex]] = {}
    for line in lines:
        for x, y in resample(line, spacing).tolist():
            column, row = int(x // spacing), int(y // spacing)
            near = (
                dot for i in (-1, 0, 1) for j in (-1, 0, 1) for dot in cells.get((column + i, row + j), ())
            )
            if all(abs(dot - complex(x, y)) > 0.62 * spacing for dot in near):
                cells.setdefault((column, row), []).append(complex(x, y))
    return np.array([(dot.real, dot.imag) for cell in cells.values() for dot in cell])
