"""Finds the stylus in what the system sends. Where it cannot, SDL's events pass unchanged."""

import logging
from typing import Protocol

import pygame

from trainer.ui.stylus.sdl import Sdl
from trainer.ui.stylus.windows import WindowsPen
from trainer.ui.stylus.x11 import X11Pen
from trainer.ui.stylus.xinput import XInput

log = logging.getLogger(__name__)


class _Reader(Protocol):
    def read(self, now: float, events: list[pygame.Event]) -> list[pygame.Event]:
        """SDL's events, with the stylus's own in place of SDL's account of it."""

    def wait(self, seconds: float) -> bool: ...

    def close(self) -> list[pygame.Event]:
        """Gives the lift of whatever was still down."""


class StylusEvents:
    """It starts at the first read, so a window that a program drives never takes the real pen."""

    def __init__(self, window: pygame.Window) -> None:
        self._window = window
        self._started = False
        self._reader: _Reader | None = None

    def read(self, now: float, events: list[pygame.Event]) -> list[pygame.Event]:
        try:
            if not self._started:
                self._started = True
                self._reader = _reader_for(self._window)
            return self._reader.read(now, events) if self._reader else events
        except (OSError, AttributeError) as error:  # the second: a library too old to have a function
            log.info("A stylus will act as a mouse: %s", error)
            return self.close() + events

    def wait(self, seconds: float) -> bool:
        """Sleeps until there is an event. False, at once, if SDL's own wait would miss none."""
        return self._reader is not None and self._reader.wait(seconds)

    def close(self) -> list[pygame.Event]:
        reader, self._reader = self._reader, None
        return reader.close() if reader else []


def _reader_for(window: pygame.Window) -> _Reader | None:
    driver = pygame.display.get_driver()
    if driver == "x11":
        sdl = Sdl()
        return X11Pen(XInput(), lambda: sdl.x11_window(window.id))
    if driver == "windows":
        return WindowsPen(Sdl().touch_name, lambda: window.size)
    return None
