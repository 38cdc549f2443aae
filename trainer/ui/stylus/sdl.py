"""What the SDL inside pygame knows and pygame does not pass on."""

import ctypes
from ctypes import c_char_p, c_int, c_int64, c_uint8, c_ulong, c_void_p

import pygame

from trainer.ui.sdl import own_sdl
from trainer.ui.stylus.xinput import XWindow

_X11 = 2  # SDL_SYSWM_X11


class _WindowInfo(ctypes.Structure):
    _fields_ = (
        ("version", c_uint8 * 3),
        ("subsystem", c_int),
        ("display", c_void_p),
        ("window", c_ulong),
        ("rest_of_union", c_uint8 * 64),
    )


class Sdl:
    def __init__(self) -> None:
        if (sdl := own_sdl()) is None:
            raise OSError("pygame's SDL 2 cannot be reached")
        self._sdl = sdl
        sdl.SDL_GetWindowWMInfo.argtypes = [c_void_p, c_void_p]
        sdl.SDL_GetTouchDevice.restype = c_int64
        sdl.SDL_GetTouchName.restype = c_char_p

    def x11_window(self, window_id: int) -> XWindow:
        info = _WindowInfo(tuple(pygame.get_sdl_version()))
        known = self._sdl.SDL_GetWindowWMInfo(self._sdl.SDL_GetWindowFromID(window_id), ctypes.byref(info))
        if not known or info.subsystem != _X11:
            raise OSError("SDL names no X window")
        return XWindow(info.window, info.display)

    def touch_name(self, touch_id: int) -> str:
        for index in range(self._sdl.SDL_GetNumTouchDevices()):
            if self._sdl.SDL_GetTouchDevice(index) == touch_id:
                return bytes(self._sdl.SDL_GetTouchName(index) or b"").decode(errors="replace")
        return ""
