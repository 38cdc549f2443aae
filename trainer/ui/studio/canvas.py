"""The editor's page, which turns taps and drags into edits."""

import numpy as np
import pygame
from pygame import FRect

from trainer.geometry import PAGE_MM, Array, bounds, point_at, project
from trainer.library import Lesson
from trainer.ui.kit.painter import mix
from trainer.ui.kit.pointer import Pointer
from trainer.ui.kit.widgets import Ui
from trainer.ui.page.frame import Frame
from trainer.ui.studio.editing_state import EditingState, Tool
from trainer.ui.studio.preview import Preview, highlight

_PAGE = "Page"  # what the driver finds the page by; it is never shown
_REACH_UNITS = 24  # how far from a stroke a tap may land
# Where strokes lie this close together, cutting means the selected one and joining means another.
_SELECTED_LEAD_MM = {Tool.SPLIT: 0.8, Tool.START: 0.8, Tool.JOIN: -0.8}
_LEAST_DRAG_UNITS = 4
_MOST_CANDIDATES = 200
_MOST_GHOSTS = 60
_NUDGES = {pygame.K_LEFT: (-1, 0), pygame.K_RIGHT: (1, 0), pygame.K_UP: (0, -1), pygame.K_DOWN: (0, 1)}


class Canvas:
    def __init__(self, editing: EditingState) -> None:
        self.preview = Preview()
        self._editing = editing
        self._frame = Frame(1.0, (0.0, 0.0))
        self._trail: list[tuple[float, float]] = []  # of the pointer since it came down, in mm
        self._boxes: Array = np.empty((0, 4))  # left, top, right and bottom of each stroke
        self._boxed: Lesson | None = None  # the lesson that they are of

    def _stroke_boxes(self) -> Array:
        lesson = self._editing.lesson
        if self._boxed is not lesson:
            boxes = [np.concatenate([line.min(axis=0), line.max(axis=0)]) for line in lesson.lines]
            self._boxes = np.reshape(boxes, (-1, 4))
            self._boxed = lesson
        return self._boxes

    def _stroke_at(self, place_mm: tuple[float, float]) -> tuple[int | None, float]:
        """The nearest stroke within reach, and how far along it the place is."""
        editing = self._editing
        point = np.array([place_mm])
        reach = _REACH_UNITS / self._frame.scale
        boxes = self._stroke_boxes()
        near = np.flatnonzero(((boxes[:, :2] - reach <= point) & (point <= boxes[:, 2:] + reach)).all(axis=1))
        nearest: tuple[int | None, float] = (None, 0.0)
        least_distance = reach
        for index in near[-_MOST_CANDIDATES:].tolist():
            (distance,), (along,) = project(point, editing.lesson.strokes[index].points)
            if index == editing.selected:
                distance -= _SELECTED_LEAD_MM.get(editing.tool, 0.0)
            if distance < least_distance:
                least_distance = distance
                nearest = (index, float(along))
        return nearest

    def _point(self, pointer: Pointer) -> None:
        editing = self._editing
        place = self._frame.to_mm(pointer.position)
        if pointer.action == "down":
            self.preview.stop()
            self._trail = []
        elif not self._trail:
            return
        self._trail.append(place)
        if pointer.action != "up":
            return
        trail = np.array(self._trail)
        self._trail = []
        dragged = np.hypot(*(trail[-1] - trail[0])) * self._frame.scale > _LEAST_DRAG_UNITS
        if editing.tool is Tool.DRAW:
            editing.add(trail)
        elif editing.tool is Tool.MOVE and dragged:
            editing.move(trail[-1] - trail[0])
        else:
            editing.tap(*self._stroke_at(place))

    def _key(self, event: pygame.Event) -> bool:
        if self._editing.tool is not Tool.MOVE or event.type != pygame.KEYDOWN or event.key not in _NUDGES:
            return False
        self._editing.move(np.array(_NUDGES[event.key], dtype=np.float64))
        return True

    def draw(self, ui: Ui, page: FRect) -> None:
        editing = self._editing
        self._frame = Frame.fitting(page)
        look = ui.target(page, _PAGE, on_pointer=self._point, on_key=self._key, radius=14)
        self.preview.draw(ui, page, editing.lesson, editing.selected)
        with ui.clipped(page):
            if self._trail and editing.tool is Tool.DRAW:
                ui.line(self._frame.place(self._trail), ui.theme.accent, 5)
            elif self._trail and editing.tool is Tool.MOVE:
                self._draw_ghost(ui, np.subtract(self._trail[-1], self._trail[0]))
            elif (
                look.hovered and ui.input.hover and editing.tool is not Tool.DRAW and not self.preview.playing
            ):
                self._draw_aim(ui, *self._stroke_at(self._frame.to_mm(ui.input.hover)))

    def _draw_ghost(self, ui: Ui, offset_mm: Array) -> None:
        editing = self._editing
        boxes = self._stroke_boxes()
        if not len(boxes):
            return
        chosen = slice(None) if editing.selected is None else slice(editing.selected, editing.selected + 1)
        low, high = bounds([boxes[chosen].reshape(-1, 2)])
        offset_mm = np.clip(offset_mm, -low, PAGE_MM - high)
        lines = editing.lesson.lines[chosen]
        if len(lines) > _MOST_GHOSTS:
            lines = [np.array([low, (high[0], low[1]), high, (low[0], high[1]), low])]
        for line in lines:
            highlight(ui, self._frame, line + offset_mm, ui.theme.star)

    def _draw_aim(self, ui: Ui, index: int | None, along_mm: float) -> None:
        """Shows what a click would pick."""
        if index is None:
            return
        line = self._editing.lesson.strokes[index].points
        if self._editing.tool in (Tool.SPLIT, Tool.START):
            ui.circle(self._frame.spot(point_at(line, along_mm)), 13, ui.theme.warning, ring=4)
        elif index != self._editing.selected:
            highlight(ui, self._frame, line, mix(ui.theme.accent, ui.theme.paper, 0.5))
