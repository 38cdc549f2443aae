"""A surface that may be painted on while it is shown, because it notes where."""

from typing import Any

import pygame
from pygame import Rect, Surface

_MOST_CHANGES = 16  # more are noted as one


class Plate(Surface):
    """Paint on it with `fill`, `blit` and `raster`. After `pygame.draw` or the like, call `note`."""

    def __init__(self, size: tuple[int, int], opaque: bool = False) -> None:
        super().__init__(size, 0 if opaque else pygame.SRCALPHA, 32)
        self.changes: list[Rect] = []  # since it was last shown
        self.painted = self.get_rect() if opaque else Rect()  # the rest is clear

    def note(self, change: Rect) -> Rect:
        if change:
            self.painted = self.painted.union(change) if self.painted else change.copy()
            self._add(change)
        return change

    def _add(self, change: Rect) -> None:
        if len(self.changes) < _MOST_CHANGES:
            self.changes.append(change.copy())
        else:
            self.changes = [change.unionall(self.changes)]

    def clear(self) -> None:
        if self.painted:
            super().fill((0, 0, 0, 0), self.painted)
            self._add(self.painted)
            self.painted = Rect()

    def fill(self, *arguments: Any, **named: Any) -> Rect:
        return self.note(super().fill(*arguments, **named))

    def blit(self, *arguments: Any, **named: Any) -> Rect:
        return self.note(super().blit(*arguments, **named))

    def subsurface(self, *arguments: Any) -> "Plate":
        raise TypeError("What is painted on a part of a plate would not be noted.")


def note(surface: Surface, change: Rect) -> None:
    if isinstance(surface, Plate):
        surface.note(change)
