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
from trainer.ui.kit.plate import note

Floats = NDArray[np.float32]

_SEGMENT_PX = 8.0  # longer segments are cut up, so that each fits in a small square of pixels
_MOST_SMOOTH_POINTS = 40_000
_PIXELS_AT_ONCE = 200_000
_FEW_POINTS, _FEW_PIXELS = 16, 24_000  # fresh ink: so little is quicker painted in one rectangle
_FARTHEST_PX = 1e6
_OPAQUE = 255
_WORD, _WORD_BYTES = 0xFFFFFFFF, 4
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
    if isinstance(colour, np.ndarray) or not _paint_short(surface, points, width, colour):
        strokes(surface, [points], width, colour)


def line_picture(
    points: Array, width: float, colour: ColorLike, within: pygame.Rect
) -> tuple[pygame.Surface, pygame.Rect]:
    """A line on a clear surface that just holds what is `within` a rectangle, and where that lies."""
    inside = points[:, :2].clip(within.topleft, within.bottomright)
    place = _around(inside.tolist(), width / 2).clip(within)
    surface = clear_surface(place.size)
    stroke(surface, points[:, :2] - place.topleft, width, colour)
    return surface, place


def _around(points: Sequence[Sequence[float]], radius: float) -> pygame.Rect:
    xs, ys = zip(*points, strict=True)
    left, top = math.floor(min(xs) - radius - 1), math.floor(min(ys) - radius - 1)
    return pygame.Rect(
        left, top, math.ceil(max(xs) + radius + 1) - left, math.ceil(max(ys) + radius + 1) - top
    )


def _paint_short(surface: pygame.Surface, points: Array, width: float | Array, colour: ColorLike) -> bool:
    """Paints as `strokes` does, with far fewer calls of NumPy. False if the line is too long for that."""
    if not 0 < len(points) <= _FEW_POINTS:
        return False
    places = points[:, :2].tolist()
    if not abs(sum(map(sum, places))) < _FARTHEST_PX:  # written this way round so that a NaN is left out too
        return False
    radii = (width / 2).tolist() if isinstance(width, np.ndarray) else [width / 2] * len(places)
    box = _around(places, max(radii)).clip(surface.get_rect())
    if box.width * box.height * len(places) > _FEW_PIXELS:
        return False
    if box:
        pens = [
            (x - box.left - 0.5, y - box.top - 0.5, radius)
            for (x, y), radius in zip(places, radii, strict=True)
        ]
        table = np.array([*pens, pens[-1]], dtype=np.float32).T[:, :, None, None]
        starts, steps = table[:, :-1], table[:, 1:] - table[:, :-1]
        dx = np.arange(box.width, dtype=np.float32) - starts[0]
        dy = np.arange(box.height, dtype=np.float32)[:, None] - starts[1]
        coverage = _coverage(dx, dy, starts[2], steps[0], steps[1], steps[2])
        _lay(surface, box, _levels(coverage.max(axis=0)), colour)
    return True


def _coverage(dx: Floats, dy: Floats, radius: Floats, run: Floats, rise: Floats, growth: Floats) -> Floats:
    """Of pixels that are `dx` and `dy` from a segment's start. It is above 1 inside, and below 0 outside."""
    share = np.minimum(np.maximum((dx * run + dy * rise) / np.maximum(run * run + rise * rise, 1e-9), 0), 1)
    distance = np.sqrt((dx - share * run) ** 2 + (dy - share * rise) ** 2)
    return np.asarray(radius + 0.5 + share * growth - distance, dtype=np.float32)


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
            note(
                surface,
                pygame.draw.lines(surface, colour, False, [*points, points[-1]], max(1, round(width))),
            )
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
    reach = np.maximum(starts[:, 2], ends[:, 2])[:, None] + 1
    corners = np.floor(np.minimum(starts[:, :2], ends[:, :2]) - reach).astype(np.intp)
    low = corners.min(axis=0)
    whole = pygame.Rect(low.tolist(), (corners.max(axis=0) + side - low).tolist())
    box = whole.clip(surface.get_rect())
    parts = [slice(first, first + batch) for first in range(0, len(starts), batch)]
    if isinstance(colour, np.ndarray):
        for part in parts:
            _shade(
                surface,
                _squares(starts[part], ends[part], corners[part], side),
                corners[part],
                starts[part, 3:],
            )
        note(surface, box)
    elif box:
        levels = np.zeros((whole.height, whole.width), dtype=np.uint8)
        for part in parts:
            squares = _levels(_squares(starts[part], ends[part], corners[part], side))
            for square, (x, y) in zip(squares, (corners[part] - low).tolist(), strict=True):
                under = levels[y : y + side, x : x + side]
                np.maximum(under, square, out=under)
        seen = box.move(-whole.left, -whole.top)
        _lay(surface, box, levels[seen.top : seen.bottom, seen.left : seen.right], colour)


def _short_segments(starts: Floats, ends: Floats, size: tuple[int, int]) -> tuple[Floats, Floats]:
    steps = ends - starts
    longest = max(_SEGMENT_PX, 2 * float(starts[:, 2].max()))
    cuts = np.maximum(1, np.ceil(np.hypot(steps[:, 0], steps[:, 1]) / longest)).astype(np.intp)
    owner = np.repeat(np.arange(len(starts)), cuts)
    part = (np.arange(len(owner)) - (cuts.cumsum() - cuts)[owner]).astype(np.float32)[:, None]
    step = steps[owner] / cuts[owner, None].astype(np.float32)
    start = starts[owner] + step * part
    seen = ((start[:, :2] > -2 * longest) & (start[:, :2] < np.add(size, 2 * longest))).all(axis=1)
    return start[seen], (start + step)[seen]


def _squares(starts: Floats, ends: Floats, corners: NDArray[np.intp], side: int) -> Floats:
    """Coverage, indexed by segment, and by row and column in that segment's square."""
    centres = np.arange(side, dtype=np.float32) + 0.5
    offsets = corners.astype(np.float32) - starts[:, :2]
    dx, dy = (offsets[:, :1] + centres)[:, None, :], (offsets[:, 1:] + centres)[:, :, None]
    run, rise, growth = (ends - starts).T[:3, :, None, None]
    return _coverage(dx, dy, starts[:, 2, None, None], run, rise, growth)


def _levels(coverage: Floats) -> NDArray[np.uint8]:
    levels: NDArray[np.uint8] = (np.minimum(np.maximum(coverage, 0), 1) * _OPAQUE + 0.5).astype(np.uint8)
    return levels


def _lay(surface: pygame.Surface, box: pygame.Rect, levels: NDArray[np.uint8], colour: ColorLike) -> None:
    """Lays one colour in `box`, as thickly as the rows of `levels` say. Only the edges need blending."""
    tint = pygame.Color(colour).rgb
    note(surface, box)
    edges = levels
    if surface.get_bytesize() == _WORD_BYTES:
        pixels = pygame.surfarray.pixels2d(surface).T[box.top : box.bottom, box.left : box.right]
        solid = surface.map_rgb(tint) & _WORD
        is_clear = surface.get_flags() & pygame.SRCALPHA
        if (
            is_clear
            and levels.size < _FEW_PIXELS
            and _thicken(pixels, levels, solid, surface.get_shifts()[3])
        ):
            return
        np.copyto(pixels, np.uint32(solid), where=levels == _OPAQUE)
        edges = levels * (levels < _OPAQUE)
    row, column = np.divmod(np.flatnonzero(edges > 0), box.width)
    cover = np.divide(levels[row, column], _OPAQUE, dtype=np.float32)
    _blend(surface, column + box.left, row + box.top, cover, np.array(tint, dtype=np.float32))


def _thicken(pixels: NDArray[np.uint32], levels: NDArray[np.uint8], solid: int, alpha_shift: int) -> bool:
    """Fresh ink lies on nothing or on its own colour, so only its opacity has to rise. False if not."""
    colour_bits = _WORD ^ (_OPAQUE << alpha_shift)
    clear, alphas = np.uint32(solid & colour_bits), (pixels >> alpha_shift) & _OPAQUE
    if np.count_nonzero(alphas * ((pixels & colour_bits) != clear)):
        return False
    np.copyto(pixels, np.maximum(alphas, levels) << alpha_shift | clear, where=levels > 0)
    return True


def _shade(surface: pygame.Surface, coverage: Floats, corners: NDArray[np.intp], colours: Floats) -> None:
    """Paints segments that each have a colour of their own."""
    segment, row, column = np.nonzero(coverage > 0)
    cover = np.minimum(coverage[segment, row, column], 1)
    x, y = column + corners[segment, 0], row + corners[segment, 1]
    width, height = surface.get_size()
    inside = np.flatnonzero((x >= 0) & (x < width) & (y >= 0) & (y < height))
    # Where a pixel is written twice the last value stays, so the fullest coverage goes last.
    order = inside[np.argsort((cover[inside] * 255).astype(np.uint8), kind="stable")]
    _blend(surface, x[order], y[order], cover[order], colours[segment[order]])


def _blend(
    surface: pygame.Surface,
    x: NDArray[np.intp],
    y: NDArray[np.intp],
    cover: Floats,
    colour: Floats,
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
        note(surface, pygame.draw.polygon(surface, colour, np.floor(outline[:, :2]).tolist()))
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
