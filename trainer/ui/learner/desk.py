"""Where the page, its picture and the controls lie, and how much of the page is in view.

Zooming changes only the view. Millimetres are the page's own, whatever their size on the screen.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from pygame import FRect

from trainer.geometry import PAGE_MM, Points, bounds
from trainer.library import Lesson
from trainer.library.motion import Motion
from trainer.ui.kit.layout import centred, clamp, columns, rows
from trainer.ui.kit.theme import GAP
from trainer.ui.kit.widgets import Ui
from trainer.ui.page.frame import Frame, Region

_MARGIN_MM = 10.0
_MEMORY_MARGIN_MM = 22.0  # writing from memory comes out larger, and not quite in its place
_INK_MARGIN_MM = 4.0
_LEAST_VIEW_MM = 54.0
_PICTURE_UNITS = (170.0, 330.0)  # the least and the most
_WORTH_A_NARROW_PICTURE = 1.1  # upright, it goes above unless the letter is this much larger beside it
_UPRIGHT_MESSAGE, _UPRIGHT_RAIL = 72, 84
_LEAST_BAND = 84


class View(NamedTuple):
    paper: FRect  # in layout units
    region: Region  # the part of the page that fills it

    @property
    def frame(self) -> Frame:
        return Frame.fitting(self.paper, self.region)

    @property
    def page(self) -> FRect:
        """Where the whole page would lie. It may reach beyond the paper, and beyond the screen."""
        frame = self.frame
        return FRect(frame.origin, (PAGE_MM[0] * frame.scale, PAGE_MM[1] * frame.scale))

    def shows(self, x_mm: float, y_mm: float) -> bool:
        left, top, width, height = self.region
        return left <= x_mm <= left + width and top <= y_mm <= top + height


class Desk(NamedTuple):
    view: View
    rail: FRect
    picture: FRect | None
    message: FRect | None  # on an upright screen; otherwise it is in the header
    bands: tuple[FRect, FRect] | None = None  # the room above and below a wide page on an upright screen


def region_for(lesson: Lesson, from_memory: bool) -> Region:
    """What must be in view: the strokes with room round them, and their artwork."""
    low, high = bounds(lesson.lines)
    margin_mm = _MEMORY_MARGIN_MM if from_memory else _MARGIN_MM
    half = np.maximum((high - low) / 2 + margin_mm, _LEAST_VIEW_MM / 2)
    # The rest of the finished picture is seen only on the result.
    shown = [*lesson.backdrop, *(figure for figure in lesson.picture if figure.moves is not Motion.STILL)]
    artwork = [outline for figure in shown for outline in figure.outlines]
    left, top = (low + high) / 2 - half
    return widened((left, top, 2 * half[0], 2 * half[1]), artwork)


def widened(region: Region, lines: Sequence[Points]) -> Region:
    """To take in some lines, as far as the page goes."""
    low, high = np.array(region[:2]), np.add(region[:2], region[2:])
    if lines:
        near, far = bounds(lines)
        low, high = np.minimum(low, near - _INK_MARGIN_MM), np.maximum(high, far + _INK_MARGIN_MM)
    (left, top), (right, bottom) = low.clip(0, PAGE_MM).tolist(), high.clip(0, PAGE_MM).tolist()
    return left, top, right - left, bottom - top


def lay_out(ui: Ui, wanted: Region, rail_width: float, pictured: bool, left_handed: bool) -> Desk:
    """The buttons are on the side that the drawing hand does not rest on, or above it when upright."""
    message = None
    if ui.upright:
        message, rail, room = rows(ui.body, _UPRIGHT_MESSAGE, _UPRIGHT_RAIL, None)
    else:
        rail, room = columns(ui.body, rail_width, None, mirrored=left_handed)
    if not pictured:
        view = _view(room, wanted)
        above, _paper, below = rows(room, None, view.paper.height, None)
        has_bands = ui.upright and above.height >= _LEAST_BAND
        return Desk(view, rail, None, message, (above, below) if has_bands else None)
    scale = _scale(room, wanted)
    width = clamp(room.width - GAP - scale * wanted[2], *_PICTURE_UNITS)
    height = clamp(room.height - GAP - scale * wanted[3], *_PICTURE_UNITS)
    left_of, beside = columns(room, None, width, mirrored=left_handed)
    above, below = rows(room, height, None)
    if _scale(left_of, wanted) >= _scale(below, wanted) * (_WORTH_A_NARROW_PICTURE if ui.upright else 1):
        view = _view(left_of, wanted)
        picture = centred(beside, width, view.paper.height)
    else:
        view = _view(below, wanted)
        picture = centred(above, view.paper.width, height)
        picture.bottom = view.paper.top - GAP
    return Desk(view, rail, picture, message)


def _scale(room: FRect, wanted: Region) -> float:
    return min(room.width / wanted[2], room.height / wanted[3])


def _view(room: FRect, wanted: Region) -> View:
    """As large as shows all that is wanted, with as much more of the page as there is room for."""
    scale = _scale(room, wanted)
    width, height = min(room.width / scale, PAGE_MM[0]), min(room.height / scale, PAGE_MM[1])
    left = clamp(wanted[0] + (wanted[2] - width) / 2, 0, PAGE_MM[0] - width)
    top = clamp(wanted[1] + (wanted[3] - height) / 2, 0, PAGE_MM[1] - height)
    return View(centred(room, width * scale, height * scale), (left, top, width, height))
