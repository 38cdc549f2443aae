"""Anti-aliased lines and shapes at sub-pixel positions.

pygame's wide lines have no joints or caps and leave seams where they overlap. Here each pixel takes its
coverage from its distance to the nearest segment, so a line looks the same drawn whole or piece by piece.
"""

import math
from collections.abc import Sequence

import numpy as np
import pygame
from numpy.typing import NDArray
from pygame.typing import ColorLike

from trainer.geometry import Array

_SEGMENT_PX = 8.0  # longer segments are cut up, so that each fits in a small square of pixels
_MOST_SMOOTH_POINTS = 40_000
_PIXELS_AT_ONCE = 200_000
_EDGE_PX = 1.8  # wide enough to hide the steps of a filled shape


def clear_surface(size: Sequence[int]) -> pygame.Surface:
    return pygame.Surface((max(1, size[0]), max(1, size[1])), pygame.SRCALPHA)


def surface_to_shrink(size: Sequence[int], colour: ColorLike) -> pygame.Surface:
    """Clear, but tinted like what will be drawn on it, since scaling mixes in the colour of clear pixels."""
    surface = clear_surface(size)
    red, green, blue, _alpha = pygame.Color(colour)
    surface.fill((red, green, blue, 0))
    return surface


def stroke(surface: pygame.Surface, points: Array, width: float | Array, colour: ColorLike | Array) -> None:
    """Draws a line with a round pen. The width and the colour (RGB rows) may be given for each point."""
    strokes(surface, [points], width, colour)


def strokes(
    surface: pygame.Surface, lines: Sequence[Array], width: float | Array, colour: ColorLike | Array
) -> None:
    """Draws many lines at once. Values for each point run through all the lines."""
    if not lines:
        return
    counts = np.array([len(line) for line in lines])
    if (
        counts.sum() > _MOST_SMOOTH_POINTS
        and not isinstance(width, np.ndarray)
        and not isinstance(colour, np.ndarray)
    ):
        for line in lines:  # smoothing so many points would take seconds, and nobody could see the gain
            points = line[:, :2].tolist()
            pygame.draw.lines(surface, colour, False, [*points, points[-1]], max(1, round(width)))
        return
    table = np.empty((counts.sum(), 6), dtype=np.float32)  # x, y, radius, red, green, blue
    table[:, :2] = np.vstack(lines)[:, :2]
    table[:, 2] = np.asarray(width) / 2
    table[:, 3:] = colour if isinstance(colour, np.ndarray) else tuple(pygame.Color(colour))[:3]
    following = np.arange(1, len(table) + 1)
    following[counts.cumsum() - 1] -= 1  # a line's last point joins to itself, which also draws dots
    starts, ends = _short_segments(table, table[following], surface.get_size())
    if not len(starts):
        return
    # Each segment is painted in a square this wide: its span, the pen, and a margin for the soft edge.
    side = math.ceil(np.abs(ends - starts)[:, :2].max() + 2 * table[:, 2].max()) + 3
    batch = max(1, _PIXELS_AT_ONCE // side**2)
    for first in range(0, len(starts), batch):
        _paint(surface, starts[first : first + batch], ends[first : first + batch], side)


def _short_segments(
    starts: NDArray[np.float32], ends: NDArray[np.float32], size: tuple[int, int]
) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    steps = ends - starts
    longest = max(_SEGMENT_PX, 2 * float(starts[:, 2].max()))
    cuts = np.maximum(1, np.ceil(np.hypot(steps[:, 0], steps[:, 1]) / longest)).astype(np.intp)
    owner = np.repeat(np.arange(len(starts)), cuts)
    part = (np.arange(len(owner)) - (cuts.cumsum() - cuts)[owner]).astype(np.float32)[:, None]
    step = steps[owner] / cuts[owner, None].astype(np.float32)
    start = starts[owner] + step * part
    seen = ((start[:, :2] > -2 * longest) & (start[:, :2] < np.add(size, 2 * longest))).all(axis=1)
    return start[seen], (start + step)[seen]


def _paint(
    surface: pygame.Surface, starts: NDArray[np.float32], ends: NDArray[np.float32], side: int
) -> None:
    """Arrays here are indexed by segment, and by column and row in that segment's square."""
    reach = np.maximum(starts[:, 2], ends[:, 2])[:, None] + 1
    corner = np.floor(np.minimum(starts[:, :2], ends[:, :2]) - reach)
    centres = np.arange(side, dtype=np.float32) + 0.5
    dx = ((corner[:, 0] - starts[:, 0])[:, None] + centres)[:, :, None]
    dy = ((corner[:, 1] - starts[:, 1])[:, None] + centres)[:, None, :]
    run, rise, growth = ((ends - starts)[:, column, None, None] for column in range(3))
    share = ((dx * run + dy * rise) / np.maximum(run * run + rise * rise, 1e-9)).clip(0, 1)
    distance = np.sqrt((dx - share * run) ** 2 + (dy - share * rise) ** 2)
    coverage = starts[:, 2, None, None] + share * growth + 0.5 - distance

    segment, column, row = np.nonzero(coverage > 0)
    cover = np.minimum(coverage[segment, column, row], 1)
    x, y = column + corner[segment, 0].astype(np.intp), row + corner[segment, 1].astype(np.intp)
    width, height = surface.get_size()
    inside = np.flatnonzero((x >= 0) & (x < width) & (y >= 0) & (y < height))
    # Where a pixel is written twice the last value stays, so the fullest coverage goes last.
    order = inside[np.argsort((cover[inside] * 255).astype(np.uint8), kind="stable")]
    _blend(surface, x[order], y[order], cover[order], starts[segment[order], 3:])


def _blend(
    surface: pygame.Surface,
    x: NDArray[np.intp],
    y: NDArray[np.intp],
    cover: NDArray[np.float32],
    colour: NDArray[np.float32],
) -> None:
    if surface.get_flags() & pygame.SRCALPHA:
        alphas = pygame.surfarray.pixels_alpha(surface)
        before = alphas[x, y] / np.float32(255)
        alphas[x, y] = np.maximum(before, cover) * 255 + 0.5
        cover = cover / (cover + before * (1 - cover))
    pixels = pygame.surfarray.pixels3d(surface)
    under = pixels[x, y]
    pixels[x, y] = under + (colour - under) * cover[:, None] + 0.5


def fill(surface: pygame.Surface, outline: Array, colour: ColorLike) -> None:
    """Fills a shape. pygame fills whole pixels, so a thin line round the edge smooths it."""
    if len(outline) >= 3:
        pygame.draw.polygon(surface, colour, np.floor(outline[:, :2]).tolist())
    stroke(surface, np.vstack([outline, outline[:1]]), _EDGE_PX, colour)


def disc(radius: float, colour: ColorLike, ring: float = 0.0) -> pygame.Surface:
    """A filled circle, or a ring of the given width, centred on a surface of even size."""
    half = math.ceil(radius)
    distance = _distances_from_centre(half)
    cover = (radius + 0.5 - distance).clip(0, 1)
    return _tinted(cover * (distance - radius + ring + 0.5).clip(0, 1) if ring else cover, colour)


def glow(radius: int, colour: ColorLike) -> pygame.Surface:
    """A disc that fades smoothly to nothing at its edge."""
    return _tinted((1 - (_distances_from_centre(radius) / radius) ** 2).clip(0, 1) ** 2, colour)


def _distances_from_centre(half: int) -> Array:
    offsets = np.arange(-half, half) + 0.5
    distances: Array = np.hypot(offsets[:, None], offsets[None, :])
    return distances


def _tinted(cover: Array, colour: ColorLike) -> pygame.Surface:
    surface = clear_surface(cover.shape)
    surface.fill(colour)
    if cover.size:
        pygame.surfarray.pixels_alpha(surface)[:] = cover * 255 + 0.5
    return surface
