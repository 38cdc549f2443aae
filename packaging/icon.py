"""The app's icon: the logo on a rounded square, as on the first screen."""

from pathlib import Path

import pygame
from PIL import Image, ImageDraw

from trainer.ui.kit.icons import render_icon
from trainer.ui.kit.theme import load_theme

_DRAWN_PX = 1024
_SAVED_PX = 256
_CORNER_PX = 230
_LOGO_PX = 780


def write_icon(path: Path) -> None:
    """A .png, or an .ico with every size that Windows shows."""
    theme = load_theme()
    icon = Image.new("RGBA", (_DRAWN_PX, _DRAWN_PX))
    ImageDraw.Draw(icon).rounded_rectangle((0, 0, _DRAWN_PX, _DRAWN_PX), _CORNER_PX, theme.accent)
    logo = render_icon("logo", _LOGO_PX, theme.on_accent)
    margin = (_DRAWN_PX - _LOGO_PX) // 2
    icon.alpha_composite(
        Image.frombytes("RGBA", logo.size, pygame.image.tobytes(logo, "RGBA")), (margin, margin)
    )
    icon.resize((_SAVED_PX, _SAVED_PX), Image.Resampling.LANCZOS).save(path)
