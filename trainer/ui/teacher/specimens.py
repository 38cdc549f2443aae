"""Pictures of a scheme's writing, made without holding up a frame."""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Generic, TypeVar

import numpy as np
from pygame import FRect, Surface

from trainer.authoring.schemes import Scheme
from trainer.authoring.schemes.reviewing import sample_words
from trainer.authoring.school import school_lesson
from trainer.geometry import bounds, length, point_at, resample
from trainer.language import current_language
from trainer.library import Lesson
from trainer.ui.kit import raster
from trainer.ui.kit.layout import clamp
from trainer.ui.kit.theme import SMALL
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.page.frame import Frame
from trainer.ui.page.rulings import paint_rulings

if TYPE_CHECKING:
    from trainer.ui.app import App

T = TypeVar("T")

_HEIGHT_MM = 10  # of a capital, so that a few words stay on one row
_BUDGET_S = 0.006  # of each frame; the other pictures follow in later ones
_MARGIN = 0.07  # of the height
_SIDE_MARGIN = 0.04  # of the width
_PENS_IN_THE_HEIGHT = 48
_PEN_UNITS = (2.0, 4.5)
_ARROW = np.array([-4 + 3.5j, 0, -4 - 3.5j])  # in layout units, pointing right
_ARROW_AFTER_UNITS, _SHORTEST_ARROWED_UNITS = 24, 16
_NUMBER_UNITS = 8  # the room round a stroke's number
_NUMBER_OFFSETS = np.outer((12, 19), np.exp(2j * np.pi * np.arange(16) / 16)).ravel()  # from its start
_NEARNESS_WEIGHT = 0.3


class Prepared(Generic[T]):
    """Values that a frame asks for, made one at a time on another thread. The last stays until the next."""

    def __init__(self, app: App) -> None:
        self._app = app
        self._made: dict[Hashable, tuple[object, T | None, str]] = {}
        self._busy = False

    def get(self, slot: Hashable, version: object, make: Callable[[], T]) -> tuple[T | None, str]:
        """What this slot holds, or why it could not be made. A new `version` has it made again."""

        def keep(value: T | None, problem: str = "") -> None:
            self._made[slot] = version, value, problem
            self._busy = False

        made_for, value, problem = self._made.get(slot, (self, None, ""))
        if made_for != version and not self._busy:
            self._busy = True
            self._app.tasks.start(
                lambda progress: make(), keep, lambda error: keep(None, self._app.explain(error))
            )
        return value, problem


class Specimens(Prepared[Lesson]):
    def draw(self, ui: Ui, rect: FRect, scheme: Scheme, text: str = "", slot: Hashable = None) -> None:
        """The text, or else a few words, on the scheme's own lines."""
        self.draw_made(ui, rect, (scheme, text, current_language()), partial(written, scheme, text), slot)

    def draw_made(
        self, ui: Ui, rect: FRect, version: object, make: Callable[[], Lesson], slot: Hashable = None
    ) -> None:
        lesson, problem = self.get(slot, version, make)
        if lesson:
            draw_writing(ui, rect, lesson)
        elif problem:
            ui.text(problem, rect, SMALL, ui.theme.warning, align="centre", lines=6)


def written(scheme: Scheme, text: str = "") -> Lesson:
    return ready(school_lesson(text or sample_words(scheme), scheme=scheme, height_mm=_HEIGHT_MM).pages()[0])


def ready(lesson: Lesson) -> Lesson:
    """With all worked out that a frame would otherwise wait for."""
    _known = lesson.lines, lesson.revision
    return lesson


def draw_writing(ui: Ui, rect: FRect, lesson: Lesson, numbered: bool = False) -> None:
    size = (max(1, round(rect.width * ui.scale)), max(1, round(rect.height * ui.scale)))
    key = ("specimen", lesson.revision, numbered, size, ui.theme)
    if not ui.is_cached(key) and ui.slow_work_s > _BUDGET_S:
        ui.animate()
        return
    began, fresh = time.perf_counter(), not ui.is_cached(key)
    ui.scene.blit(ui.cached(key, partial(_painted, ui, size, lesson, numbered)), *ui.px(rect).topleft)
    places = _number_places(lesson, round(rect.width), round(rect.height)) if numbered else ()
    for number, (x, y) in enumerate(places, start=1):
        ui.label(str(number), (rect.left + x, rect.top + y), SMALL - 2, ui.theme.accent_dark)
    if fresh:
        ui.slow_work_s += time.perf_counter() - began


def _frame(lesson: Lesson, width: float, height: float) -> Frame:
    """The ruled lines set the size, so that letters side by side keep their proportions."""
    low, high = bounds(lesson.lines)
    top, bottom = min(low[1], lesson.rulings[0].top), max(high[1], lesson.rulings[-1].bottom)
    margin = _MARGIN * (bottom - top)
    aside = max(margin, _SIDE_MARGIN * (high[0] - low[0]))
    region = (low[0] - aside, top - margin, high[0] - low[0] + 2 * aside, bottom - top + 2 * margin)
    return Frame.fitting((0, 0, width, height), region)


@lru_cache(maxsize=1024)
def _number_places(lesson: Lesson, width: int, height: int) -> list[tuple[float, float]]:
    """Each beside its stroke's start, where it hides least: in a small picture the letter comes first."""
    frame = _frame(lesson, width, height)
    lines = [resample(frame.place(line), _NUMBER_UNITS / 2) @ (1, 1j) for line in lesson.lines]
    ink = np.concatenate(lines)
    places: list[complex] = []
    for line in lines:
        spots = line[0] + _NUMBER_OFFSETS
        rooms = [
            abs(spots[:, None] - ink).min(axis=1),
            *(abs(spots - place) - _NUMBER_UNITS / 2 for place in places),
            *(spots.real, spots.imag, width - spots.real, height - spots.imag),
        ]
        room = np.min(rooms, axis=0).clip(max=1.5 * _NUMBER_UNITS)
        places.append(complex(spots[(room - _NEARNESS_WEIGHT * abs(_NUMBER_OFFSETS)).argmax()]))
    return [(place.real, place.imag) for place in places]


def _painted(ui: Ui, size: tuple[int, int], lesson: Lesson, numbered: bool) -> Surface:
    surface, frame = raster.clear_surface(size), _frame(lesson, *size)
    paint_rulings(surface, frame, lesson.rulings, ui.theme, lesson)
    row_px = (lesson.rulings[0].bottom - lesson.rulings[0].top) * frame.scale
    pen_px = ui.scale * clamp(row_px / ui.scale / _PENS_IN_THE_HEIGHT, *_PEN_UNITS)
    placed = [frame.place(line) for line in lesson.lines]
    raster.strokes(surface, placed, pen_px, ui.theme.ink)
    raster.strokes(surface, [line for line in placed if len(line) == 1], 1.7 * pen_px, ui.theme.ink)
    if numbered:
        arrows = []
        for line in placed:
            if (total := length(line)) > _SHORTEST_ARROWED_UNITS * ui.scale:
                along = min(total / 2, _ARROW_AFTER_UNITS * ui.scale)
                wings = complex(*point_at(line, along)) + ui.scale * _ARROW * views.heading_at(
                    line, along - 2
                )
                arrows.append(np.column_stack([wings.real, wings.imag]))
        raster.strokes(surface, arrows, 0.8 * pen_px, ui.theme.accent)
        raster.strokes(surface, [line[:1] for line in placed], 2.6 * pen_px, ui.theme.accent)
    return surface
