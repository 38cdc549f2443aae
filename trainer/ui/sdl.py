"""What pygame does not offer of SDL 2: showing parts of a window, waiting for an event, monitors' places."""

import ctypes
import sys
from collections.abc import Sequence
from pathlib import Path

import pygame
import pygame.base

# Elsewhere SDL waits by polling every millisecond, which costs more than our own sleep.
_DRIVERS_THAT_WAIT = ("x11", "wayland", "windows", "cocoa")


class SdlWindow:
    """Where pygame's own copy of SDL cannot be reached, each call does nothing and gives False."""

    def __init__(self, window: pygame.Window) -> None:
        self._sdl = own_sdl()
        # Another copy of SDL would not know the window.
        self._handle = ctypes.c_void_p(self._sdl.SDL_GetWindowFromID(window.id) if self._sdl else None)
        self._waits = pygame.display.get_driver() in _DRIVERS_THAT_WAIT

    def show(self, parts: Sequence[pygame.Rect]) -> bool:
        """X11 and Windows copy only these. macOS and Wayland upload the rows that they span to a texture."""
        if not (self._sdl and self._handle):
            return False
        rects = (ctypes.c_int * (4 * len(parts)))(*(number for part in parts for number in part))
        return bool(self._sdl.SDL_UpdateWindowSurfaceRects(self._handle, rects, len(parts)) == 0)

    def displays(self) -> list[pygame.Rect]:
        """Where each monitor is on the desktop, the main one first."""
        places = []
        for index, size in enumerate(pygame.display.get_desktop_sizes()):
            place = (ctypes.c_int * 4)(0, 0, *size)
            if self._sdl and self._handle:
                self._sdl.SDL_GetDisplayBounds(index, place)
            places.append(pygame.Rect(*place))
        return places

    def wait(self, seconds: float) -> bool:
        """Returns early if there is an event, which stays in the queue."""
        if not (self._sdl and self._handle and self._waits):
            return False
        self._sdl.SDL_WaitEventTimeout(None, round(1e3 * seconds))
        return True


def own_sdl() -> ctypes.CDLL | None:
    """The copy that pygame has loaded, never the system's."""
    if pygame.get_sdl_version()[0] != 2:
        return None
    module = Path(pygame.base.__file__)
    try:
        # Except on Windows, a name is also looked for in the libraries that a module has loaded.
        sdl = ctypes.CDLL(str(module.with_name("SDL2.dll") if sys.platform == "win32" else module))
        sdl.SDL_GetWindowFromID.restype = ctypes.c_void_p
    except (OSError, AttributeError):
        return None
    return sdl
