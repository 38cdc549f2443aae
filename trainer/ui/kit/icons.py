"""The icons of assets/icons.toml, drawn at any size."""

import tomllib
from functools import cache

import pygame

from trainer.folders import shipped
from trainer.geometry.pathdata import parse_path
from trainer.ui.kit import raster

_GRID = 24
_PEN = 2.0  # grid units
_OVERSAMPLE = 2


@cache
def icon_paths() -> dict[str, dict[str, str]]:
    return tomllib.loads((shipped("assets") / "icons.toml").read_text("utf-8"))


def render_icon(name: str, size_px: int, colour: str) -> pygame.Surface:
    paths, scale = icon_paths()[name], size_px * _OVERSAMPLE / _GRID
    large = raster.clear_surface((size_px * _OVERSAMPLE,) * 2)
    large.fill((*tuple(pygame.Color(colour))[:3], 0))  # scaling mixes in the colour of clear pixels
    if "fill" in paths:
        for outline in parse_path(paths["fill"], 0.03):
            raster.fill(large, outline * scale, colour)
    if "line" in paths:
        raster.strokes(
            large, [line * scale for line in parse_path(paths["line"], 0.03)], _PEN * scale, colour
        )
    return pygame.transform.smoothscale(large, (size_px, size_px))
