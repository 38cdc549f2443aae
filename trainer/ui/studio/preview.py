"""A lesson on its page, with the order and direction of its strokes."""

from collections.abc import Collection

import numpy as np
from pygame import FRect, Surface

from trainer.geometry import PAGE_MM, Points, length, point_at
from trainer.library import Kind, Lesson
from trainer.ui.kit.painter import mix
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import art, views
from trainer.ui.page.frame import Frame
from trainer.ui.page.layers import Demonstration, Layer

_MOST_NUMBERS = 48  # more would hide the drawing, so then only those near the selected stroke are shown
_NUMBERS_AROUND = 6
_BADGE_ROOM = 15
_VEIL_ALPHA = 170
_LINE_MM = 0.9
_PUZZLE_LINE_MM = 0.5
_DOT_MM = 2.6
_DETAIL_FADE = 0.45
_MOST_HIGHLIGHT_POINTS = 3000
_SHORTEST_ARROWED_UNITS = 30
_ARROW_ALONG_UNITS = 60
_ARROW_FURTHEST = 0.55  # of a short stroke's length


class Preview:
    def __init__(self) -> None:
        self._lesson: Lesson | None = None
        self._version = 0
        self._layer = Layer()
        self._demonstration: Demonstration | None = None

    @property
    def playing(self) -> bool:
        return self._demonstration is not None

    def play(self, lesson: Lesson) -> None:
        self._show(lesson)
        self._demonstration = Demonstration(lesson.lines, lesson.nib == "broad") if lesson.strokes else None

    def stop(self) -> None:
        self._demonstration = None

    def _show(self, lesson: Lesson) -> None:
        if lesson is not self._lesson:
            self._lesson = lesson
            self._version += 1
            self.stop()

    def draw(self, ui: Ui, page: FRect, lesson: Lesson, selected: int | None = None) -> None:
        self._show(lesson)
        if self._demonstration and self._demonstration.finished(ui.now):
            self.stop()
        ui.card(page, radius=14)
        if self._layer.prepare(ui, page, (self._version, self.playing), opaque=True):
            self._paint(ui, self._layer.surface, self._layer.frame, lesson)
        self._layer.show(ui)
        frame = Frame.fitting(page)
        lines = lesson.lines
        with ui.clipped(page):
            pen = self._demonstration.draw(ui, page) if self._demonstration else None
            if selected is not None and not pen:
                highlight(ui, frame, lines[selected], ui.theme.accent)
            if len(lines) <= _MOST_NUMBERS:
                numbered = range(len(lines))
            else:
                middle = selected or 0
                numbered = range(
                    max(0, middle - _NUMBERS_AROUND), min(len(lines), middle + _NUMBERS_AROUND + 1)
                )
            _draw_order(ui, frame, lesson, numbered, selected)
            if pen:
                views.nib(ui, pen)

    def _paint(self, ui: Ui, surface: Surface, frame: Frame, lesson: Lesson) -> None:
        theme = ui.theme
        art.paint_paper(surface, frame, lesson, theme, picture=True)
        if lesson.picture:  # the reward is shown faintly, so that the strokes stand out
            inside = surface.get_rect().inflate(-16 * ui.scale, -16 * ui.scale)
            veil = Surface(inside.size)
            veil.fill(theme.paper)
            veil.set_alpha(_VEIL_ALPHA)
            surface.blit(veil, inside)
            art.paint_paper(surface, frame, lesson, theme)
        ink = theme.track if self.playing else theme.ink
        width_mm = _PUZZLE_LINE_MM if lesson.kind is Kind.DOTS else _LINE_MM
        for detail, colour in ((True, mix(ink, theme.paper, _DETAIL_FADE)), (False, ink)):
            lines = [stroke.points for stroke in lesson.strokes if stroke.detail == detail]
            art.paint_lines(surface, frame, lines, width_mm, colour)
        dotted = (line for line in lesson.lines if lesson.kind is Kind.DOTS or len(line) == 1)
        art.paint_lines(surface, frame, [dot[None] for line in dotted for dot in line], _DOT_MM, ink)


def highlight(ui: Ui, frame: Frame, line: Points, colour: str) -> None:
    every = 1 + len(line) // _MOST_HIGHLIGHT_POINTS
    ui.line(frame.place(np.vstack([line[::every], line[-1:]])), colour, 7)


def _draw_order(
    ui: Ui, frame: Frame, lesson: Lesson, numbered: Collection[int], selected: int | None
) -> None:
    lines = [lesson.strokes[index].points for index in numbered]
    low, high = frame.place([(0, 0), PAGE_MM])
    places = np.reshape(views.number_places(frame, lines), (-1, 2)).clip(
        low + _BADGE_ROOM, high - _BADGE_ROOM
    )
    for index, line, (x, y) in zip(numbered, lines, places.tolist(), strict=True):
        colour = ui.theme.accent_dark if index == selected else ui.theme.accent
        total = length(line)
        if total * frame.scale > _SHORTEST_ARROWED_UNITS:
            along = min(_ARROW_FURTHEST * total, _ARROW_ALONG_UNITS / frame.scale)
            views.arrow_head(
                ui, frame.spot(point_at(line, along)), views.heading_at(line, along - 2), colour, 11
            )
        ui.circle(frame.spot(line[0]), 8 if index == selected else 6, colour)
        views.number_badge(ui, (x, y), index + 1, index == selected)
