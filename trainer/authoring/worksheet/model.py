"""A lesson's strokes on paper: lines or dots to follow, start points, arrows and numbers."""

from collections.abc import Callable, Sequence
from enum import StrEnum

import numpy as np
import shapely

from trainer.authoring.worksheet.paper import PdfSheet
from trainer.geometry import Array, Points, length, point_at, resample
from trainer.library import Figure
from trainer.library.rulings import PRINTED, PRINTED_BAND, Pattern

INK = "#22262b"
FAINT = "#6b7480"
_MODEL = "#b4b9c0"
_FINE_MODEL = "#8b9199"
_DETAIL = "#cfd3d8"
_DOTTED = "#70767e"
_START = "#1c7c43"
_MOST_NUMBERED_STROKES = 80  # more numbers than this hide the drawing
_FINEST_LINE_MM = 0.2
_FINEST_DOT_MM = 0.38
_FINE_BELOW = 0.4  # a model this small is darker, to stand out from the ruled lines
_DOT_SPACING_MM = 2.2
_CLOSEST_DOTS = 0.62  # of their spacing

_ANGLES = np.arange(12) * np.pi / 6 + 3.6  # where a number may go, starting above and to the left
_AROUND = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_DIGIT_HALF_WIDTH = 0.29  # this and the next two are shares of the size of the text
_DIGIT_HALF_HEIGHT = 0.36
_NUMBER_GAP = 0.55
_ROOM_BESIDE_A_NUMBER = 0.6  # of the distance between two numbers' middles
_NUMBERS_AVOIDED = 200  # the latest ones

_SHORTEST_ARROWED_MM = 5
_ARROW_ALONG_MM = 7
_ARROW_FURTHEST = 0.7  # of a short line's length
_ARROW_LENGTH_MM = 2
_ARROW_SPREAD = 0.45  # of its length, to each side


class Model(StrEnum):
    FULL = "full"
    DOTTED = "dotted"
    START = "start"


def draw_pattern(sheet: PdfSheet, pattern: Pattern, shift: Array | tuple[float, float] = (0, 0)) -> None:
    for band in pattern.bands:
        sheet.fill([band + shift], PRINTED_BAND)
    for weight, lines in pattern.lines.items():
        sheet.lines([line + shift for line in lines], *PRINTED[weight])


def draw_backdrop(sheet: PdfSheet, figures: Sequence[Figure], place: Callable[[Points], Points]) -> None:
    """A figure that moves on screen is printed as it is stored: in its place, and fully grown."""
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
        grey = _FINE_MODEL if size < _FINE_BELOW else _MODEL
        for line, detail in zip(lines, details or [False] * len(lines), strict=True):
            sheet.line(line, _DETAIL if detail else grey, width=(0.6 if detail else 1.1) * size)
    elif model is Model.DOTTED:
        sheet.dots(
            _spaced_dots(lines, _DOT_SPACING_MM * size), _DOTTED, diameter=max(0.75 * size, _FINEST_DOT_MM)
        )
    numbered = numbered and len(lines) <= _MOST_NUMBERED_STROKES
    if model is Model.START or len(lines) <= _MOST_NUMBERED_STROKES:
        sheet.dots(np.array([line[0] for line in lines]), _START, diameter=1.9 * size)
    if numbered and model is not Model.START:
        for line in lines:
            _draw_arrow(sheet, line, size)
    if numbered and len(lines) > 1:
        draw_numbers(sheet, np.array([line[0] for line in lines]), lines, _START, size=3.2 * max(size, 0.7))


def draw_puzzle(sheet: PdfSheet, lines: Sequence[Points], model: Model, size: float = 1.0) -> None:
    """Connect the dots: every point is a numbered dot, and a line that closes ends on its first."""
    if model is Model.FULL:
        for line in lines:
            sheet.line(line, _DETAIL, width=0.6 * size)
    elif model is Model.DOTTED:
        sheet.dots(_spaced_dots(lines, _DOT_SPACING_MM * size), _MODEL, diameter=0.5 * size)
    dots = np.vstack(
        [line[:-1] if len(line) > 2 and np.allclose(line[0], line[-1]) else line for line in lines]
    )
    sheet.dots(dots, INK, diameter=1.8 * size)
    sheet.dots(np.array([line[0] for line in lines]), _START, diameter=2.4 * size)
    draw_numbers(sheet, dots, lines, INK, size=3.6 * max(size, 0.6))


def draw_numbers(sheet: PdfSheet, points: Points, lines: Sequence[Points], colour: str, size: float) -> None:
    """Numbers the points from one, each on the side where there is most room."""
    ink = shapely.STRtree(shapely.points(np.vstack([resample(line, size / 3) for line in lines])))
    taken = np.empty((0, 2))
    for number, point in enumerate(points, start=1):
        half = np.array([_DIGIT_HALF_WIDTH * len(str(number)), _DIGIT_HALF_HEIGHT]) * size
        places = point + _AROUND * (half + _NUMBER_GAP * size)
        _, room = ink.query_nearest(shapely.points(places), return_distance=True, all_matches=False)
        if len(taken):
            to_numbers = np.linalg.norm(places[:, None] - taken, axis=2).min(axis=1)
            room = np.minimum(room, _ROOM_BESIDE_A_NUMBER * to_numbers)
        x, y = places[np.argmax(room.round(1))]
        taken = np.vstack([taken[-_NUMBERS_AVOIDED:], (x, y)])
        sheet.text(str(number), x, y + half[1], size, colour, align=0.5)


def _draw_arrow(sheet: PdfSheet, line: Points, size: float) -> None:
    total = length(line)
    if total < _SHORTEST_ARROWED_MM * size:
        return
    along = min(_ARROW_ALONG_MM * size, _ARROW_FURTHEST * total)
    back, tip = point_at(line, [along - _ARROW_LENGTH_MM * size, along])
    side: Array = (tip - back)[::-1] * (_ARROW_SPREAD, -_ARROW_SPREAD)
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
            if all(abs(dot - complex(x, y)) > _CLOSEST_DOTS * spacing for dot in near):
                cells.setdefault((column, row), []).append(complex(x, y))
    return np.array([(dot.real, dot.imag) for cell in cells.values() for dot in cell])
