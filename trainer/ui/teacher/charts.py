"""Draws the charts of `trainer.progress.review` in the window."""

import numpy as np
from pygame import Color, FRect, Surface

from trainer.progress.review.chart import Chart, Colour, Label, Line, Patch, Shape, lay_out
from trainer.ui.kit import raster
from trainer.ui.kit.layout import inset
from trainer.ui.kit.painter import LARGE_TEXT
from trainer.ui.kit.theme import SMALL, Theme
from trainer.ui.kit.widgets import Ui
from trainer.ui.page.art import error_colours
from trainer.ui.teacher.widgets import panel

_TEXT = SMALL - 1
_BLEED = 10  # a marker or a label at either end may stand out this far
_LABEL_HEIGHT = 30
_SHARE_LEFT_OF_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}


class ChartView:
    """Lays the chart out, and paints its lines, only when its place or the theme changes."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self._key: object = None
        self._shapes: list[Shape] = []

    def draw(self, ui: Ui, rect: FRect, reserve: float = 0) -> None:
        """`reserve` is left free at the right of the title."""
        room = panel(ui, rect, self.chart.title, reserve=reserve)
        if not self.chart.series:
            ui.text(
                self.chart.empty, inset(room, 24, 0), SMALL + 1, ui.theme.soft_ink, align="centre", lines=5
            )
            return
        key = (self, room.size, ui.scale, ui.large_text)
        if key != self._key:
            em = _TEXT * LARGE_TEXT if ui.large_text else _TEXT
            self._shapes = lay_out(self.chart, *room.size, em, lambda text: ui.text_width(text, _TEXT))
            self._key = key
        ui.picture(inset(room, -_BLEED, 0), key, lambda surface: self._paint(ui, surface))
        for shape in self._shapes:
            if isinstance(shape, Label):
                _draw_label(ui, room, shape)

    def _paint(self, ui: Ui, surface: Surface) -> None:
        for shape in self._shapes:
            if isinstance(shape, Line | Patch):
                points = (shape.points + np.array([_BLEED, 0])) * ui.scale
                colour = _colour(shape.colour, ui.theme)
                if isinstance(shape, Line):
                    raster.stroke(surface, points, max(1.0, shape.width * ui.scale), colour)
                else:
                    raster.fill(surface, points, colour)


def _draw_label(ui: Ui, room: FRect, label: Label) -> None:
    width = ui.text_width(label.text, _TEXT) + 2
    left = room.left + label.x - width * _SHARE_LEFT_OF_ANCHOR[label.anchor]
    width = min(width, room.right + _BLEED - left)  # a long title shrinks, and stays on its card
    place = FRect(left, room.top + label.y - _LABEL_HEIGHT / 2, width, _LABEL_HEIGHT)
    ui.text(label.text, place, _TEXT, getattr(ui.theme, label.colour))


def _colour(colour: Colour, theme: Theme) -> Color:
    if isinstance(colour, str):
        return Color(getattr(theme, colour))
    return Color(*map(round, error_colours(np.array([colour]), 1.0, theme)[0]))
