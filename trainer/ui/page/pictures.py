"""Our pictures on the screen: in colour, as a pale silhouette, or on the way between."""

import time
from itertools import pairwise

import pygame
from pygame import FRect, Surface, Vector2

from trainer.library.pictures import BOX, picture, picture_ids
from trainer.ui.kit import raster
from trainer.ui.kit.widgets import Ui

_OVERSAMPLE_SMALL, _OVERSAMPLE_LARGE = 4, 3
_SMALL_BELOW_PX = 260
_OPAQUE = 255
_BUDGET_S = 0.04  # of new pictures in a frame: the rest of a page of stickers waits for the next


def draw_picture(ui: Ui, rect: FRect, picture_id: str, colour: float = 1.0) -> None:
    """As large as fits in `rect`. A `colour` of 0 gives a silhouette. An unknown picture is left out."""
    side_px = round(min(rect.size) * ui.scale)
    if side_px < 1 or picture_id not in picture_ids():
        return
    key = ("picture", picture_id, side_px)
    if not ui.is_cached(key) and ui.slow_work_s > _BUDGET_S:
        ui.animate()
        return

    def render() -> Surface:
        began = time.perf_counter()
        rendered = render_picture(picture_id, side_px)
        ui.slow_work_s += time.perf_counter() - began
        return rendered

    full = ui.cached(key, render)
    if colour < 1:
        pale = ui.theme.track
        ui.stamp(ui.cached((key, pale), lambda: _silhouette(full, pale)), rect.center)
    if colour > 0:
        full.set_alpha(round(_OPAQUE * min(colour, 1)))
        ui.stamp(full, rect.center)


def render_picture(picture_id: str, side_px: int) -> Surface:
    """Painted large with hard edges and then shrunk, which for so many shapes is quicker than `raster`."""
    large_px = side_px * (_OVERSAMPLE_SMALL if side_px < _SMALL_BELOW_PX else _OVERSAMPLE_LARGE)
    large = raster.clear_surface((large_px, large_px))
    scale = large_px / BOX
    for figure in picture(picture_id).figures:
        outlines = [(outline * scale).tolist() for outline in figure.outlines]
        for outline in outlines:
            if figure.fill:
                pygame.draw.polygon(large, figure.fill, outline)
        for outline in outlines:
            if figure.line:
                _hard_line(large, outline, figure.width_mm * scale / 2, pygame.Color(figure.line))
    return _without_dark_fringe(pygame.transform.smoothscale(large, (side_px, side_px)))


def _without_dark_fringe(shrunk: Surface) -> Surface:
    """Shrinking mixed the black of clear pixels into the edges, as much as it made them clear."""
    alphas, pixels = pygame.surfarray.array_alpha(shrunk), pygame.surfarray.pixels3d(shrunk)
    edge = (alphas > 0) & (alphas < _OPAQUE)
    pixels[edge] = (pixels[edge] * (_OPAQUE / alphas[edge, None])).clip(0, _OPAQUE)
    return shrunk


def _hard_line(surface: Surface, points: list[list[float]], radius: float, colour: pygame.Color) -> None:
    reach = max(0.0, radius - 0.5)  # a polygon takes in the pixels on its edge
    for start, end in pairwise(map(Vector2, points)):
        if start != end:
            aside = (end - start).normalize().rotate(90) * reach
            pygame.draw.polygon(surface, colour, [start + aside, end + aside, end - aside, start - aside])
    for point in points:
        pygame.draw.circle(surface, colour, point, radius)


def _silhouette(full: Surface, colour: str) -> Surface:
    shadow = raster.surface_to_shrink(full.size, colour)
    pygame.surfarray.pixels_alpha(shadow)[:] = pygame.surfarray.array_alpha(full)
    return shadow
