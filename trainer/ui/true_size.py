"""How large a millimetre is on this display, and whether a pen's millimetres are real ones."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import pygame

from trainer.practice.composing.sizes import STYLUS

if TYPE_CHECKING:
    from trainer.rig.status import RigStatus
    from trainer.ui.app import App
    from trainer.ui.window import Window

_TOLERANCE = 0.02  # about as well as a card can be matched


def display_of(window: Window) -> str:
    """Names the display that the window is on, by its resolution. SDL tells the others apart no further."""
    first, *others = pygame.display.get_desktop_sizes()
    elsewhere = bool(others) and not window.on_main_display
    sizes = " ".join(f"{across}x{down}" for across, down in (others if elsewhere else [first]))
    density = window.surface.width / window.size[0]
    return f"{'other' if elsewhere else 'main'} {sizes} at {density:.1f}"


def true_scale(app: App) -> float | None:
    """Layout units to a real millimetre, if a teacher has set this display's size."""
    sizes = app.state.settings.pixels_per_mm
    pixels = sizes.get(display_of(app.window)) if sizes else None
    return pixels and pixels / app.ui.scale


def pen_is_true(rig: RigStatus) -> bool:
    """A pad, or a tablet that lies on the rig, measures the pen itself whatever the screen shows."""
    return rig.pad_ready and (rig.magnet_ready or not rig.tablet)


def is_true_size(app: App, device: str, scale: float) -> bool:
    """Whether ink from this device is in real millimetres, on a page of `scale` units to each."""
    if device == "pad" or (device == "tablet" and pen_is_true(app.haptics.rig)):
        return True
    real = true_scale(app)
    return real is not None and math.isclose(scale, real, rel_tol=_TOLERANCE)


def expected_device(app: App) -> str:
    """What the learner is about to write with, as far as can be told before the pen lands."""
    rig = app.haptics.rig
    if rig.pad_ready:
        return "tablet" if rig.tablet else "pad"
    return STYLUS if app.ui.input.by_stylus or app.state.settings.stylus else "mouse"
