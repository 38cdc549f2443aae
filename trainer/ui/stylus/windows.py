"""A Windows Ink pen, which SDL sends as a finger on a touch device named "pen", and often as a mouse too."""

import math
from collections import deque
from collections.abc import Callable

import pygame

from trainer.ui.kit.pointer import FINGER_ACTIONS, MOUSE_ACTIONS, Nib, is_pointer_event, stylus_event

_PEN = "pen"
_NIB = Nib(on_screen=True)  # the pressure that SDL gives is a constant
_COPY_WITHIN_S = 0.5  # Windows holds a click back until it knows that the tap is no gesture
_COPY_WITHIN_PX = 24


class WindowsPen:
    def __init__(self, touch_name: Callable[[int], str], window_size: Callable[[], tuple[int, int]]) -> None:
        self._touch_name, self._window_size = touch_name, window_size
        self._down = False
        self._landed = self._at = (0.0, 0.0)
        self._lately: deque[tuple[float, tuple[float, float]]] = deque()  # when and where the pen was
        self._copying = False  # the mouse's button is down only because the pen was

    def read(self, now: float, events: list[pygame.Event]) -> list[pygame.Event]:
        while self._lately and now - self._lately[0][0] > _COPY_WITHIN_S:
            self._lately.popleft()
        pens = [self._as_stylus(event) for event in events]
        self._lately.extend((now, pen.pos) for pen in pens if pen)  # at once, since a copy may come first
        passed = []
        for event, pen in zip(events, pens, strict=True):
            if pen:
                self._follow(now, pen)
                passed.append(pen)
            elif not self._is_copy(event):
                passed.append(event)
            if event.type == pygame.WINDOWFOCUSLOST:  # the lift may go to another window
                self._down = self._copying = False
        return passed

    def wait(self, seconds: float) -> bool:
        return False

    def close(self) -> list[pygame.Event]:
        return [stylus_event("up", self._at, _NIB)] if self._down else []

    def _as_stylus(self, event: pygame.Event) -> pygame.Event | None:
        if event.type not in FINGER_ACTIONS or self._touch_name(event.touch_id) != _PEN:
            return None
        width, height = self._window_size()
        return stylus_event(FINGER_ACTIONS[event.type], (event.x * width, event.y * height), _NIB)

    def _follow(self, now: float, pen: pygame.Event) -> None:
        self._at = pen.pos
        if pen.action == "down":
            self._down, self._landed = True, pen.pos
        elif pen.action == "up":
            self._down = False
            self._lately.append((now, self._landed))  # where a late copy presses

    def _is_copy(self, event: pygame.Event) -> bool:
        if event.type not in MOUSE_ACTIONS or not is_pointer_event(event):
            return False
        if event.type == pygame.MOUSEBUTTONDOWN:
            near = any(math.dist(event.pos, place) <= _COPY_WITHIN_PX for _t, place in self._lately)
            self._copying = self._down or near
        copy = self._copying or self._down
        if event.type == pygame.MOUSEBUTTONUP:
            self._copying = False
        return copy
