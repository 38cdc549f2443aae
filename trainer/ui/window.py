"""The real window."""

import os
import sys
import time
from collections.abc import Sequence

import pygame

from trainer.errors import UserError
from trainer.language import N_, _
from trainer.ui.kit.icons import render_icon
from trainer.ui.kit.layout import clamp
from trainer.ui.kit.theme import load_theme
from trainer.ui.sdl import SdlWindow
from trainer.ui.stylus import StylusEvents

APP_NAME = "MagPen Trainer"  # the same in every language
SMALLEST_PX = (600, 480)
_COMFORTABLE_PX = (1024, 600)
_HEADLESS_PX = (1920, 1080)
_POLL_S = 0.012  # where an event cannot end a sleep
_KEY_REPEAT_MS = (400, 45)  # the wait, and then the interval
_INVISIBLE_DRIVERS = ("offscreen", "dummy")
_NO_DISPLAY = N_("There is no display to open a window on; use a desktop, or try `magpen demo --headless`.")


class Window:
    def __init__(
        self, *, windowed: bool = False, headless: bool = False, size: tuple[int, int] | None = None
    ) -> None:
        _start_video(headless)
        self._desktop = pygame.display.get_desktop_sizes()[0]
        self.full_screen = not (windowed or headless)
        self._windowed_size = size or (_HEADLESS_PX if headless else _size_on(self._desktop))
        self._window = pygame.Window(
            APP_NAME,
            self._desktop if self.full_screen else self._windowed_size,
            fullscreen_desktop=self.full_screen,
            resizable=True,
            allow_high_dpi=True,
        )
        self._sdl = SdlWindow(self._window)
        self._stylus = StylusEvents(self._window)
        self._window.minimum_size = SMALLEST_PX
        self._window.set_icon(render_icon("logo", 64, load_theme().accent))
        self._typing = True  # as SDL starts
        self.type_in(None)
        pygame.key.set_repeat(*_KEY_REPEAT_MS)

    @property
    def surface(self) -> pygame.Surface:
        return self._window.get_surface()

    @property
    def size(self) -> tuple[int, int]:
        """In the units of mouse events, which on a high-density screen are larger than pixels."""
        return self._window.size

    def share_of_desktop(self, place_px: pygame.Rect) -> tuple[float, float, float, float]:
        """Left, top, width and height, where all the monitors together are 1 x 1, as a tablet sees it."""
        density = self.surface.width / self.size[0]
        left, top = self._window.position
        x, y, width, height = (value / density for value in place_px)
        main, *others = self._sdl.displays()
        origin_x, origin_y, across, down = main.unionall(others)
        return (left + x - origin_x) / across, (top + y - origin_y) / down, width / across, height / down

    @property
    def on_main_display(self) -> bool:
        return self._sdl.displays()[0].collidepoint(pygame.Rect(self._window.position, self.size).center)

    def show(self, parts: Sequence[pygame.Rect]) -> None:
        """Puts these parts of the surface on the display, or all of it if that cannot be done."""
        if parts and not self._sdl.show(parts):
            self._window.flip()

    def events(self, now: float) -> list[pygame.Event]:
        return self._stylus.read(now, pygame.event.get())

    def wait(self, seconds: float) -> bool:
        """Sleeps for this long at most. True if an event would have ended the sleep at once."""
        if self._stylus.wait(seconds) or self._sdl.wait(seconds):
            return True
        until = time.perf_counter() + seconds
        while (left_s := until - time.perf_counter()) > 0:
            time.sleep(min(left_s, _POLL_S))
            if pygame.event.peek():
                break
        return False

    def show_cursor(self, shown: bool) -> None:
        if pygame.mouse.get_visible() != shown:
            pygame.mouse.set_visible(shown)

    def toggle_full_screen(self) -> None:
        self.full_screen = not self.full_screen
        if self.full_screen:
            self._windowed_size = self._window.size
            self._window.set_fullscreen(desktop=True)
        else:
            self._window.set_windowed()
            self._window.size = self._windowed_size
            self._window.position = pygame.WINDOWPOS_CENTERED

    def type_in(self, field_px: pygame.Rect | None) -> None:
        """Turns the system's text input on for a field, so that an input method opens beside it, or off."""
        if field_px is not None:
            share = self.size[0] / self.surface.width
            pygame.key.set_text_input_rect([round(value * share) for value in field_px])
            if not self._typing:
                pygame.key.start_text_input()
        elif self._typing:
            pygame.key.stop_text_input()
        self._typing = field_px is not None

    def close(self) -> None:
        self._stylus.close()
        self._window.destroy()
        pygame.quit()


def _size_on(desktop: tuple[int, int]) -> tuple[int, int]:
    """Three quarters of the desktop, or more of a small one."""
    width, height = (
        int(clamp(whole * 3 // 4, comfortable, whole))
        for whole, comfortable in zip(desktop, _COMFORTABLE_PX, strict=True)
    )
    return width, height


def _start_video(headless: bool) -> None:
    if not getattr(pygame, "IS_CE", False):
        raise UserError(
            _(
                "The pygame package has replaced pygame-ce; run "
                "`pip uninstall pygame` and then `pip install --force-reinstall pygame-ce`."
            )
        )
    if headless:
        os.environ["SDL_VIDEODRIVER"] = os.environ["SDL_AUDIODRIVER"] = "dummy"
    os.environ.setdefault("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2")
    os.environ.setdefault("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1")  # a first touch draws, as later ones do
    os.environ.setdefault("SDL_IME_SHOW_UI", "1")
    chosen = os.environ.get("SDL_VIDEODRIVER")
    desktop = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))
    if sys.platform == "linux" and not (chosen or desktop or os.access("/dev/dri", os.R_OK)):
        raise UserError(_(_NO_DISPLAY))  # asked first, because SDL's search prints errors of its own
    try:
        pygame.display.init()
    except pygame.error:
        raise UserError(_(_NO_DISPLAY)) from None
    driver = pygame.display.get_driver()
    if driver in _INVISIBLE_DRIVERS and driver != chosen:
        raise UserError(_(_NO_DISPLAY))
    if driver == "x11":  # frames are drawn in memory, so OpenGL would only add a copy and its libraries
        os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")
    pygame.font.init()
