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
_CURVE_TOLERANCE = 0.03  # grid units


@cache
def icon_paths() -> dict[str, dict[str, str]]:
    return tomllib.loads((shipped("assets") / "icons.toml").read_text("utf-8"))


def render_icon(name: str, size_px: int, colour: str) -> pygame.Surface:
    paths = icon_paths()[name]
    scale = size_px * _OVERSAMPLE / _GRID
    large = raster.surface_to_shrink((size_px * _OVERSAMPLE, size_px * _OVERSAMPLE), colour)
    if "fill" in paths:
        for outline in parse_path(paths["fill"], _CURVE_TOLERANCE):
            raster.fill(large, outline * scale, colour)
    if "line" in paths:
        lines = [line * scale for line in parse_path(paths["line"], _CURVE_TOLERANCE)]
        raster.strokes(large, lines, _PEN * scale, colour)
    return pygame.transform.smoothscale(large, (size_px, size_px))
