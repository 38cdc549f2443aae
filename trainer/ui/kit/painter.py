"""Drawing in layout units, sharp at any window size. Nothing reaches the window until `finish_frame`."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Literal, Protocol
from weakref import WeakSet

import numpy as np
import pygame
from numpy.typing import ArrayLike
from pygame import FRect, Rect, Surface
from pygame.typing import Point

from trainer.ui.kit import raster
from trainer.ui.kit.fonts import Fonts
from trainer.ui.kit.icons import render_icon
from trainer.ui.kit.layout import SMALLEST_AREA, SMALLEST_UPRIGHT_AREA, clamp
from trainer.ui.kit.scene import Scene
from trainer.ui.kit.theme import BODY, Theme, load_theme

Align = Literal["left", "centre", "right"]

LINE_SPACING = 1.32
LARGE_TEXT = 1.2
_SMALLEST_SHARE = 0.82  # of its size, to which text may shrink to fit
_SMALLEST_TEXT_PX = 6
_DIMMED = "#8c8c92"  # multiplies what lies under a dialog
_LARGEST_KEPT_BOX = 140_000  # square units
_CACHE_SCREENS = 3  # the picture cache holds as many pixels as this many windows


def mix(first: str, second: str, share: float) -> str:
    red, green, blue, _alpha = pygame.Color(first).lerp(second, clamp(share, 0, 1))
    return f"#{red:02x}{green:02x}{blue:02x}"


class Kept(Protocol):
    """Holds many pixels, which it can paint again."""

    def release(self) -> None: ...


class Painter:
    def __init__(self) -> None:
        self.scene = Scene()
        self.theme: Theme = load_theme()
        self.large_text = False
        self.upright = False  # the area is tall and narrow
        self.scale = 1.0  # pixels to a layout unit
        self.area = FRect(0, 0, *SMALLEST_AREA)
        self.texts: list[str] = []  # what this frame says, for tests
        self.clipped_texts: list[str] = []  # those of them that were cut short
        self.layers: WeakSet[Kept] = WeakSet()
        self._fonts = Fonts()
        self._cache: OrderedDict[Hashable, Surface] = OrderedDict()
        self._cached_pixels = self._most_cached_pixels = 0
        self._lines: dict[Hashable, tuple[Surface, Rect]] = {}  # of this frame
        self._last_lines = self._lines

    def start_painting(self, surface: Surface, may_be_upright: bool = False) -> None:
        self.scene.start(surface)
        self._most_cached_pixels = _CACHE_SCREENS * surface.width * surface.height
        self._last_lines, self._lines = self._lines, {}
        self.texts = []
        self.clipped_texts = []
        self.upright = may_be_upright and surface.height > surface.width
        width, height = SMALLEST_UPRIGHT_AREA if self.upright else SMALLEST_AREA
        self.scale = min(surface.width / width, surface.height / height)
        self.area = FRect(0, 0, surface.width / self.scale, surface.height / self.scale)
        self.scene.fill(self.theme.background, surface.get_rect())

    def finish_frame(self) -> list[Rect]:
        """Repaints what differs from the last frame, and gives those parts of the surface."""
        return self.scene.finish()

    def release_layers(self) -> None:
        """A closed screen may wait long to be collected, and its layers are tens of megabytes."""
        for layer in self.layers:
            layer.release()
        self.layers.clear()
        self.scene.forget()

    def px(self, rect: FRect) -> Rect:
        left, top = round(rect.left * self.scale), round(rect.top * self.scale)
        return Rect(left, top, round(rect.right * self.scale) - left, round(rect.bottom * self.scale) - top)

    @contextmanager
    def clipped(self, rect: FRect) -> Iterator[None]:
        before = self.scene.clip
        self.scene.clip = self.px(rect).clip(before)
        try:
            yield
        finally:
            self.scene.clip = before

    def cached(self, key: Hashable, render: Callable[[], Surface]) -> Surface:
        """What `render` gave for this key, kept while it is in use. It must not be painted on again."""
        if key in self._cache:
            self._cache.move_to_end(key)
            return self._cache[key]
        picture = self._cache[key] = render()
        self._cached_pixels += picture.width * picture.height
        while self._cached_pixels > self._most_cached_pixels:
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
        self.scene.blit(picture, place.left, place.top)

    def stamp(self, picture: Surface, centre: Point) -> None:
        x, y = centre[0] * self.scale - picture.width / 2, centre[1] * self.scale - picture.height / 2
        self.scene.blit(picture, round(x), round(y))

    def box(
        self,
        rect: FRect,
        colour: str,
        radius: float = 16,
        border: str | None = None,
        border_width: float = 1.5,
    ) -> None:
        place = self.px(rect)
        radius_px = round(radius * self.scale)
        edge_px = max(1, round(border_width * self.scale))
        if place.width <= 0 or place.height <= 0:
            return

        def paint(scene: Scene, outer: Rect) -> None:
            if border is None:
                self._rounded(scene, outer, colour, radius_px)
            else:
                self._rounded(scene, outer, border, radius_px)
                self._rounded(scene, outer.inflate(-2 * edge_px, -2 * edge_px), colour, radius_px - edge_px)

        def render() -> Surface:
            surface, scene = raster.clear_surface(place.size), Scene()
            scene.start(surface)
            paint(scene, surface.get_rect())
            scene.finish()
            return surface

        if rect.width * rect.height > _LARGEST_KEPT_BOX:
            paint(self.scene, place)
        else:  # copying a button is many times quicker than filling it
            kept = self.cached(("box", place.size, colour, radius_px, border, edge_px), render)
            self.scene.blit(kept, place.left, place.top)

    def _rounded(self, scene: Scene, place: Rect, colour: str, radius: int) -> None:
        if place.width <= 0 or place.height <= 0:
            return
        radius = int(clamp(radius, 0, min(place.size) // 2))
        scene.fill(colour, place.inflate(0, -2 * radius))
        if radius:
            disc = self.cached(("disc", radius, colour), lambda: raster.disc(radius, colour))
            for y, disc_y in ((place.top, 0), (place.bottom - radius, radius)):
                scene.fill(colour, Rect(place.left + radius, y, place.width - 2 * radius, radius))
                for x, disc_x in ((place.left, 0), (place.right - radius, radius)):
                    scene.blit(disc, x - disc_x, y - disc_y, Rect(x, y, radius, radius))

    def card(self, rect: FRect, colour: str | None = None, radius: float = 20) -> None:
        """A sheet of paper."""
        self.card_edge(rect, radius)
        self.box(rect, colour or self.theme.paper, radius, self.theme.edge)

    def card_edge(self, rect: FRect, radius: float = 20) -> None:
        """The thickness of a card, which shows below it."""
        self.box(
            FRect(rect.left, rect.bottom - 2 * radius, rect.width, 2 * radius + 3), self.theme.edge, radius
        )

    def circle(self, centre: Point, radius: float, colour: str, ring: float = 0) -> None:
        # Rounded, so that a circle that grows needs few pictures.
        radius_px = round(radius * self.scale * 2) / 2
        ring_px = round(ring * self.scale, 1)
        key = ("circle", radius_px, colour, ring_px)
        self.stamp(self.cached(key, lambda: raster.disc(radius_px, colour, ring_px)), centre)

    def line(self, points: ArrayLike, colour: str, width: float = 2) -> None:
        """A smooth line through the points. For many lines that stay put, use `picture`."""
        line = np.asarray(points, dtype=np.float64) * self.scale
        clip, width_px = self.scene.clip, width * self.scale
        if not (len(line) and clip):
            return
        key = (line.tobytes(), colour, width_px, *clip)
        self._lines[key] = self._last_lines.get(key) or raster.line_picture(line, width_px, colour, clip)
        picture, place = self._lines[key]
        self.scene.blit(picture, place.left, place.top)

    def icon(self, name: str, centre: Point, size: float = 28, colour: str | None = None) -> None:
        size_px = max(1, round(size * self.scale))
        tint = colour or self.theme.ink
        picture = self.cached(("icon", name, size_px, tint), lambda: render_icon(name, size_px, tint))
        self.stamp(picture, centre)

    def stars(self, centre: Point, earned: int, size: float = 22) -> None:
        for place in range(3):
            name, colour = ("star", self.theme.star) if place < earned else ("star-empty", self.theme.edge)
            self.icon(name, (centre[0] + (place - 1) * size * 1.1, centre[1]), size, colour)

    def text_width(self, text: str, size: float = BODY, bold: bool = False) -> float:
        return (self._fonts.width(text, self._size_px(size), bold) + 2) / self.scale

    def text_height(self, text: str, width: float, size: float = BODY, bold: bool = False) -> float:
        """The height that `text` needs at its full size, when it may take any number of lines."""
        size_px = self._size_px(size)
        wrapped, _whole = self._fonts.wrap(text, size_px, bold, int(width * self.scale) - 1, len(text))
        return len(wrapped) * size_px * LINE_SPACING / self.scale

    def fits_on_a_line(self, text: str, width: float, size: float = BODY, bold: bool = False) -> bool:
        """Whether it does so once it has shrunk as far as it may."""
        return self._fonts.width(text, self._fixed_px(size * _SMALLEST_SHARE), bold) < int(width * self.scale)

    def _size_px(self, size: float) -> int:
        return self._fixed_px(size * LARGE_TEXT if self.large_text else size)

    def _fixed_px(self, size: float) -> int:
        """Whatever the learner's choice of text size."""
        return max(_SMALLEST_TEXT_PX, round(size * self.scale))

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
        place = self.px(rect)
        full_px = self._size_px(size)
        smallest_px = self._fixed_px(size * _SMALLEST_SHARE)
        for size_px in (full_px, (full_px + smallest_px) // 2, smallest_px):
            lines_that_fit = (place.height + 2) / (size_px * LINE_SPACING)  # the edges were rounded
            room = int(clamp(lines_that_fit, 1, lines))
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
            self.scene.blit(picture, x, round(y + pitch * (number + 0.5) - picture.height / 2))
        return pitch * len(wrapped) / self.scale

    def label(self, text: str, centre: Point, size: float, colour: str, bold: bool = True) -> None:
        """A few characters centred on a point, such as a number on a dot."""
        self.texts.append(text)
        self.stamp(self._text_picture(text, self._fixed_px(size), bold, colour), centre)

    def _text_picture(self, line: str, size_px: int, bold: bool, colour: str) -> Surface:
        key = ("text", line, size_px, bold, colour)
        return self.cached(key, lambda: self._fonts.render(line, size_px, bold, colour))

    def dim(self) -> None:
        self.scene.fill(_DIMMED, self.scene.clip, pygame.BLEND_RGB_MULT)
