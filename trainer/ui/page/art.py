"""Lessons and ink, painted on a surface. Frames here map millimetres to that surface's pixels."""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np
from pygame import Surface

from trainer.geometry import Array, Points, simplify
from trainer.library import Figure, Kind, Lesson
from trainer.practice.pens import NIB_DIRECTION, NIB_THICKNESS_MM, InkPen, ink_line, pen_named
from trainer.practice.records import InkStroke
from trainer.practice.shades import STOPS, shades
from trainer.ui.kit import raster
from trainer.ui.kit.theme import Theme
from trainer.ui.page.frame import Frame
from trainer.ui.page.rulings import paint_rulings

_THINNEST_PX = 1.2  # a thinner line fades away
_THINNEST_BOLD_PX = 1.5
_WIDE_PX, _UNSEEN_PX = 16, 0.2
_NIB_PEN_SPACING = 0.45  # of their thickness, so that the pens along a nib leave no gaps
_ERROR_INK_MM, _ERROR_SWELL_MM = 1.5, 1.1  # on the line, and how much wider when far off

# A thumbnail's lines are weighed against a pen that looks the same at any size.
_PENS_IN_A_THUMBNAIL = 34  # from top to bottom
_THUMBNAIL_WEIGHTS = {Kind.CHARACTER: 1.35, Kind.INKING: 0.55, Kind.DOTS: 0.6}
_OTHER_WEIGHT = 0.8
_JOINING_DOT_WEIGHT = 1.7
_LETTER_DOT_WEIGHT = 1.5  # times the letter's own lines
_BROAD_NIB_WEIGHT = 1.3  # times the real nib
_WIDEST_THUMBNAIL_LINE_MM = 5.5
_WIDEST_SHARE_OF_TRACK = 0.8  # or a long word would clot

_TRACK_SHARE_OF_X_HEIGHT = 0.19
_TRACK_RANGE_MM = (1.6, 7.0)
_FINE_TRACK_MM, _PLAIN_TRACK_MM = 2.4, 4.5
_FINE_ABOVE = 12  # strokes


def paint_paper(surface: Surface, frame: Frame, lesson: Lesson, theme: Theme, picture: bool = False) -> None:
    """What lies under the model and the ink: the ruled lines, the backdrop and, if earned, the picture."""
    paint_rulings(surface, frame, lesson.rulings, theme, lesson)
    paint_figures(surface, frame, lesson.backdrop + (lesson.picture if picture else ()))


def paint_figures(surface: Surface, frame: Frame, figures: Iterable[Figure]) -> None:
    # Unfilled figures in one style are painted together: an imported backdrop may have thousands.
    def style(figure: Figure) -> object:
        return id(figure) if figure.fill else (figure.line, figure.width_mm)

    for _style, alike in groupby(figures, style):
        first, *others = alike
        outlines = [frame.place(outline) for figure in (first, *others) for outline in figure.outlines]
        if first.fill:
            for outline in outlines:
                raster.fill(surface, outline, first.fill)
        if first.line:
            raster.strokes(surface, outlines, max(1.0, first.width_mm * frame.scale), first.line)


def paint_lines(
    surface: Surface, frame: Frame, lines: Sequence[Points], width_mm: float, colour: str, broad: bool = False
) -> None:
    """Lines of one width, with a round pen or a broad nib."""
    placed = [frame.place(line) for line in lines]
    if width_mm * frame.scale > _WIDE_PX:  # each point costs a square as wide as the line
        placed = [simplify(line, _UNSEEN_PX) if len(line) > 2 else line for line in placed]
    if not broad:
        raster.strokes(surface, placed, max(_THINNEST_PX, width_mm * frame.scale), colour)
        return
    # A flat nib leaves what a row of thin pens along its edge would leave.
    thickness = max(_THINNEST_BOLD_PX, NIB_THICKNESS_MM * frame.scale)
    half = max(0.0, width_mm * frame.scale - thickness) / 2
    offsets = np.linspace(-half, half, 2 + int(2 * half / (_NIB_PEN_SPACING * thickness)))
    raster.strokes(
        surface, [line + NIB_DIRECTION * offset for line in placed for offset in offsets], thickness, colour
    )


def paint_line_of_ink(
    surface: Surface, frame: Frame, points: Points, widths_mm: Array, pen: InkPen, colour: str | None = None
) -> None:
    if pen.name == "broad":
        paint_lines(surface, frame, [points], pen.width_mm, colour or pen.colour, broad=True)
    else:
        raster.stroke(
            surface,
            frame.place(points),
            np.maximum(widths_mm * frame.scale, _THINNEST_PX),
            colour or pen.colour,
        )


def paint_ink(surface: Surface, frame: Frame, ink: Iterable[InkStroke], colour: str | None = None) -> None:
    for stroke in ink:
        pen = pen_named(stroke.pen)
        paint_line_of_ink(surface, frame, *ink_line(stroke.samples, pen), pen, colour)


def error_colours(errors_mm: Array, tolerance_mm: float, theme: Theme) -> Array:
    """RGB rows: `near` on the line, `astray` toward the tolerance and `far` beyond it."""
    return shades(errors_mm / tolerance_mm, (theme.near, theme.astray, theme.far))


def paint_errors(
    surface: Surface,
    frame: Frame,
    points: Points,
    errors_mm: Array,
    tolerance_mm: float,
    theme: Theme,
    pressed: Array,
) -> None:
    """Ink that is coloured, and thickened, by how far it is off. `pressed` is as `pressed_shares` gives."""
    widths_mm = _ERROR_INK_MM * pressed + _ERROR_SWELL_MM * (errors_mm / tolerance_mm - STOPS[0]).clip(0, 1)
    colours = error_colours(errors_mm, tolerance_mm, theme)
    raster.stroke(
        surface, frame.place(points), np.maximum(widths_mm * frame.scale, _THINNEST_BOLD_PX), colours
    )


def paint_thumbnail(surface: Surface, frame: Frame, lesson: Lesson, theme: Theme, finished: bool) -> None:
    """A small picture of the lesson. A dot picture stays a secret until it has been finished."""
    pen_mm = surface.height / _PENS_IN_A_THUMBNAIL / frame.scale
    width_mm = pen_mm * _THUMBNAIL_WEIGHTS.get(lesson.kind, _OTHER_WEIGHT)
    paint_figures(surface, frame, lesson.backdrop + (lesson.picture if finished else ()))
    if lesson.kind is Kind.DOTS and not (finished and lesson.picture):
        dots = [dot[None] for line in lesson.lines for dot in line]
        paint_lines(surface, frame, lesson.lines, width_mm, theme.ink if finished else theme.track)
        paint_lines(surface, frame, dots, pen_mm * _JOINING_DOT_WEIGHT, theme.ink)
    elif lesson.nib == "broad":
        nib_mm = pen_named("broad").width_mm * _BROAD_NIB_WEIGHT
        paint_lines(surface, frame, lesson.lines, nib_mm, theme.ink, broad=True)
    elif lesson.kind is not Kind.DOTS:
        widest_mm = (
            _WIDEST_SHARE_OF_TRACK * track_width_mm(lesson) if lesson.rulings else _WIDEST_THUMBNAIL_LINE_MM
        )
        width_mm = min(width_mm, widest_mm)
        dots = [line for line in lesson.lines if len(line) == 1]
        paint_lines(surface, frame, lesson.lines, width_mm, theme.ink)
        paint_lines(surface, frame, dots, width_mm * _LETTER_DOT_WEIGHT, theme.ink)


def track_width_mm(lesson: Lesson) -> float:
    """The band to trace: generous on a large letter, and narrow enough on a small one to keep its shape."""
    if lesson.rulings:
        x_height_mm = lesson.rulings[0].base - lesson.rulings[0].middle
        return float(np.clip(_TRACK_SHARE_OF_X_HEIGHT * x_height_mm, *_TRACK_RANGE_MM))
    is_fine = lesson.kind is Kind.INKING or len(lesson.strokes) > _FINE_ABOVE
    return _FINE_TRACK_MM if is_fine else _PLAIN_TRACK_MM
