"""The real window."""

import os
import sys

import pygame

from trainer.errors import UserError
from trainer.ui.kit.icons import render_icon
from trainer.ui.kit.theme import load_theme

SMALLEST_PX = (800, 480)
_INVISIBLE_DRIVERS = ("offscreen", "dummy")
_NO_DISPLAY = "There is no display to open a window on; use a desktop, or try `magpen demo --headless`."


class Window:
    def __init__(
        self, *, windowed: bool = False, headless: bool = False, size: tuple[int, int] | None = None
    ) -> None:
        _start_video(headless)
        self._desktop = desktop = pygame.display.get_desktop_sizes()[0]
        self.full_screen = not (windowed or headless)
        self._windowed_size = size or (
            (1920, 1080)
            if headless
            else (max(min(desktop[0], 1024), desktop[0] * 3 // 4), _three_quarters(desktop[1]))
        )
        self._window = pygame.Window(
            "MagPen Trainer",
            desktop if self.full_screen else self._windowed_size,
            fullscreen_desktop=self.full_screen,
            resizable=True,
            allow_high_dpi=True,
        )
        self._window.minimum_size = SMALLEST_PX
        self._window.set_icon(render_icon("logo", 64, load_theme().accent))
        self._typing = True
        self.type_in(None)
        pygame.key.set_repeat(400, 45)

    @property
    def surface(self) -> pygame.Surface:
        return self._window.get_surface()

    @property
    def size(self) -> tuple[int, int]:
        """In the units of mouse events, which on a high-density screen are larger than pixels."""
        return self._window.size

    def share_of_desktop(self, place_px: pygame.Rect) -> tuple[float, float, float, float]:
        """Left, top, width and height, where the whole desktop is 1 x 1, as a tablet sees it."""
        density, (left, top) = self.surface.width / self.size[0], self._window.position
        x, y, width, height = (value / density for value in place_px)
        across, down = self._desktop
        return (left + x) / across, (top + y) / down, width / across, height / down

    def flip(self) -> None:
        self._window.flip()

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
        if self._typing != (field_px is not None):
            self._typing = not self._typing
            (pygame.key.start_text_input if self._typing else pygame.key.stop_text_input)()

    def close(self) -> None:
        self._window.destroy()
        pygame.quit()


def _three_quarters(desktop_height: int) -> int:
    return max(min(desktop_height, 600), desktop_height * 3 // 4)


def _start_video(headless: bool) -> None:
    if not getattr(pygame, "IS_CE", False):
        raise UserError(
            "The pygame package has replaced pygame-ce; run "
            "`pip uninstall pygame` and then `pip install --force-reinstall pygame-ce`."
        )
    if headless:
        os.environ["SDL_VIDEODRIVER"] = os.environ["SDL_AUDIODRIVER"] = "dummy"
    os.environ.setdefault("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2")
    os.environ.setdefault("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1")  # a first touch draws, as later ones do
    os.environ.setdefault("SDL_IME_SHOW_UI", "1")
    chosen = os.environ.get("SDL_VIDEODRIVER")
    desktop = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY"))
    if sys.platform == "linux" and not (chosen or desktop or os.access("/dev/dri", os.R_OK)):
        raise UserError(_NO_DISPLAY)  # asked first, because SDL's search prints errors of its own
    try:
        pygame.display.init()
    except pygame.error:
        raise UserError(_NO_DISPLAY) from None
    driver = pygame.display.get_driver()
    if driver in _INVISIBLE_DRIVERS and driver != chosen:
        raise UserError(_NO_DISPLAY)
    if driver == "x11":  # frames are drawn in memory, so OpenGL would only add a copy and its libraries
        os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")
    pygame.font.init()
