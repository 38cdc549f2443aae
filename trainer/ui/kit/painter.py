"""Drawing in layout units, sharp at any window size."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Literal

import numpy as np
import pygame
from numpy.typing import ArrayLike
from pygame import FRect, Rect, Surface
from pygame.typing import Point

from trainer.ui.kit import raster
from trainer.ui.kit.fonts import Fonts
from trainer.ui.kit.icons import render_icon
from trainer.ui.kit.layout import SMALLEST_AREA
from trainer.ui.kit.theme import BODY, Theme, load_theme

Align = Literal["left", "centre", "right"]

LINE_SPACING = 1.32
_LARGE_TEXT = 1.2
_LARGEST_KEPT_BOX = 140_000  # square units
_CACHE_SCREENS = 4  # the picture cache holds as many pixels as this many windows


def mix(first: str, second: str, share: float) -> str:
    red, green, blue, _ = pygame.Color(first).lerp(second, min(max(share, 0.0), 1.0))
    return f"#{red:02x}{green:02x}{blue:02x}"


class Painter:
    def __init__(self) -> None:
        self.surface = Surface((1, 1))
        self.theme: Theme = load_theme()
        self.large_text = False
        self.scale = 1.0  # pixels to a layout unit
        self.area = FRect(0, 0, *SMALLEST_AREA)
        self.texts: list[str] = []  # what this frame says, for tests
        self.clipped_texts: list[str] = []  # those of them that were cut short
        self._fonts = Fonts()
        self._cache: OrderedDict[Hashable, Surface] = OrderedDict()
        self._cached_pixels = 0

    def start_painting(self, surface: Surface) -> None:
        self.surface, self.texts, self.clipped_texts = surface, [], []
        self.scale = min(surface.width / SMALLEST_AREA[0], surface.height / SMALLEST_AREA[1])
        self.area = FRect(0, 0, surface.width / self.scale, surface.height / self.scale)
        surface.fill(self.theme.desk)

    def px(self, rect: FRect) -> Rect:
        left, top = round(rect.left * self.scale), round(rect.top * self.scale)
        return Rect(left, top, round(rect.right * self.scale) - left, round(rect.bottom * self.scale) - top)

    @contextmanager
    def clipped(self, rect: FRect) -> Iterator[None]:
        before = self.surface.get_clip()
        self.surface.set_clip(self.px(rect).clip(before))
        try:
            yield
        finally:
            self.surface.set_clip(before)

    def cached(self, key: Hashable, render: Callable[[], Surface]) -> Surface:
        """What `render` gave for this key, kept while it is in use."""
        if key in self._cache:
            self._cache.move_to_end(key)
            return self._cache[key]
        picture = self._cache[key] = render()
        self._cached_pixels += picture.width * picture.height
        while self._cached_pixels > _CACHE_SCREENS * self.surface.width * self.surface.height:
            oldest = self._cache.popitem(last=False)[1]
            self._cached_pixels -= oldest.width * oldest.height
        return picture

    def is_cached(self, key: Hashable) -> bool:
        return key in self._cache

    def picture(
        self, rect: FRect, key: Hashable, render: Callable[[Surface], object], opacity: float = 1
    ) -> None:
        """Has `render` draw in pixels on a clear surface as big as `rect`, once for each key."""
        place = self.px(rect)
        size = (round(rect.width * self.scale), round(rect.height * self.scale))

        def rendered() -> Surface:
            surface = raster.clear_surface(size)
            render(surface)
            return surface

        picture = self.cached((key, size, self.theme), rendered)
        picture.set_alpha(round(255 * opacity))
        self.surface.blit(picture, place)

    def stamp(self, picture: Surface, centre: Point) -> None:
        x, y = centre[0] * self.scale - picture.width / 2, centre[1] * self.scale - picture.height / 2
        self.surface.blit(picture, (round(x), round(y)))

    def box(
        self,
        rect: FRect,
        colour: str,
        radius: float = 16,
        border: str | None = None,
        border_width: float = 1.5,
    ) -> None:
        place, radius_px = self.px(rect), round(radius * self.scale)
        edge_px = max(1, round(border_width * self.scale))
        if place.width <= 0 or place.height <= 0:
            return

        def paint(surface: Surface, outer: Rect) -> Surface:
            if border is None:
                self._rounded(surface, outer, colour, radius_px)
            else:
                self._rounded(surface, outer, border, radius_px)
                self._rounded(surface, outer.inflate(-2 * edge_px, -2 * edge_px), colour, radius_px - edge_px)
            return surface

        if rect.width * rect.height > _LARGEST_KEPT_BOX:
            paint(self.surface, place)
        else:  # copying a button is many times quicker than filling it
            key = ("box", place.size, colour, radius_px, border, edge_px)
            kept = self.cached(key, lambda: paint(raster.clear_surface(place.size), Rect((0, 0), place.size)))
            self.surface.blit(kept, place)

    def _rounded(self, surface: Surface, place: Rect, colour: str, radius: int) -> None:
        if place.width <= 0 or place.height <= 0:
            return
        radius = max(0, min(radius, place.width // 2, place.height // 2))
        clip = surface.get_clip()  # `fill` misplaces a rectangle that starts off the surface
        surface.fill(colour, place.inflate(0, -2 * radius).clip(clip))
        if radius:
            disc = self.cached(("disc", radius, colour), lambda: raster.disc(radius, colour))
            for lower, y in enumerate((place.top, place.bottom - radius)):
                surface.fill(
                    colour, Rect(place.left + radius, y, place.width - 2 * radius, radius).clip(clip)
                )
                for right, x in enumerate((place.left, place.right - radius)):
                    surface.blit(disc, (x, y), (right * radius, lower * radius, radius, radius))

    def card(self, rect: FRect, colour: str | None = None, radius: float = 20) -> None:
        """A sheet of paper lying on the desk."""
        self.card_edge(rect, radius)
        self.box(rect, colour or self.theme.paper, radius, self.theme.edge)

    def card_edge(self, rect: FRect, radius: float = 20) -> None:
        """The thickness of a card, which shows below it."""
        self.box(
            FRect(rect.left, rect.bottom - 2 * radius, rect.width, 2 * radius + 3), self.theme.edge, radius
        )

    def circle(self, centre: Point, radius: float, colour: str, ring: float = 0) -> None:
        radius_px, ring_px = round(radius * self.scale * 2) / 2, round(ring * self.scale, 1)
        key = ("circle", radius_px, colour, ring_px)
        self.stamp(self.cached(key, lambda: raster.disc(radius_px, colour, ring_px)), centre)

    def line(self, points: ArrayLike, colour: str, width: float = 2) -> None:
        """A smooth line through the points. For many lines that stay put, use `picture`."""
        line = np.asarray(points, dtype=np.float64) * self.scale
        clip = self.surface.get_clip()
        if len(line) and clip:
            raster.stroke(self.surface.subsurface(clip), line - clip.topleft, width * self.scale, colour)

    def icon(self, name: str, centre: Point, size: float = 28, colour: str | None = None) -> None:
        key = ("icon", name, max(1, round(size * self.scale)), colour or self.theme.ink)
        self.stamp(self.cached(key, lambda: render_icon(*key[1:])), centre)

    def stars(self, centre: Point, earned: int, size: float = 22) -> None:
        for place in range(3):
            name, colour = ("star", self.theme.star) if place < earned else ("star-empty", self.theme.edge)
            self.icon(name, (centre[0] + (place - 1) * size * 1.1, centre[1]), size, colour)

    def text_width(self, text: str, size: float = BODY, bold: bool = False) -> float:
        return (self._fonts.width(text, self._size_px(size), bold) + 2) / self.scale

    def _size_px(self, size: float) -> int:
        return max(6, round(size * self.scale * (_LARGE_TEXT if self.large_text else 1)))

    def text(
        self,
        text: str,
        rect: FRect,
        size: float = BODY,
        colour: str | None = None,
        *,
        bold: bool = False,
        align: Align = "left",
        lines: int = 1,
        top: bool = False,
    ) -> float:
        """Writes text midway down `rect`, or from its top, and returns the height it took.

        Text that does not fit in `lines` lines shrinks a little, and is then cut short with an ellipsis.
        """
        self.texts.append(text)
        place, full_px = self.px(rect), self._size_px(size)
        smallest_px = max(6, round(size * self.scale * 0.82))
        for size_px in (full_px, (full_px + smallest_px) // 2, smallest_px):
            room = min(lines, max(1, int((place.height + 2) / (size_px * LINE_SPACING))))
            wrapped, whole = self._fonts.wrap(text, size_px, bold, place.width, room)
            if whole:
                break
        if not whole:
            self.clipped_texts.append(text)
        pitch = size_px * LINE_SPACING
        y = place.top if top else place.centery - pitch * len(wrapped) / 2
        for number, line in enumerate(wrapped):
            picture = self._text_picture(line, size_px, bold, colour or self.theme.ink)
            spare = place.width - picture.width
            x = place.left + {"left": 0, "centre": spare // 2, "right": spare}[align]
            self.surface.blit(picture, (x, round(y + pitch * (number + 0.5) - picture.height / 2)))
        return pitch * len(wrapped) / self.scale

    def label(self, text: str, centre: Point, size: float, colour: str, bold: bool = True) -> None:
        """A few characters centred on a point, such as a number on a dot."""
        self.stamp(self._text_picture(text, max(6, round(size * self.scale)), bold, colour), centre)

    def _text_picture(self, line: str, size_px: int, bold: bool, colour: str) -> Surface:
        key = ("text", line, size_px, bold, colour)
        return self.cached(key, lambda: self._fonts.render(line, size_px, bold, colour))

    def dim(self) -> None:
        self.surface.fill((140, 140, 146), special_flags=pygame.BLEND_RGB_MULT)
