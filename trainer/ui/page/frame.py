"""Where a part of the page lies on a surface or on the screen."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pygame import FRect

from trainer.geometry import PAGE_MM, Array, Points, bounds

Region = tuple[float, float, float, float]  # left, top, width and height, in mm

WHOLE_PAGE: Region = (0.0, 0.0, *PAGE_MM)


class Frame(NamedTuple):
    """Maps millimetres to pixels, or to layout units: whichever `rect` was given in."""

    scale: float
    origin: tuple[float, float]

    @classmethod
    def fitting(cls, rect: FRect | Sequence[float], region: Region = WHOLE_PAGE) -> "Frame":
        left, top, width, height = rect
        left_mm, top_mm, width_mm, height_mm = region
        scale = min(width / width_mm, height / height_mm)
        x = left + width / 2 - (left_mm + width_mm / 2) * scale
        y = top + height / 2 - (top_mm + height_mm / 2) * scale
        return cls(scale, (x, y))

    def place(self, points_mm: ArrayLike) -> Array:
        return np.asarray(points_mm, dtype=np.float64)[..., :2] * self.scale + self.origin

    def spot(self, point_mm: Sequence[float] | Array) -> tuple[float, float]:
        x = point_mm[0] * self.scale + self.origin[0]
        y = point_mm[1] * self.scale + self.origin[1]
        return float(x), float(y)

    def to_mm(self, position: Sequence[float]) -> tuple[float, float]:
        return (position[0] - self.origin[0]) / self.scale, (position[1] - self.origin[1]) / self.scale


def region_around(lines: Iterable[Points], margin: float = 0.09, least_mm: float = 60) -> Region:
    """A close view of some lines. The least size keeps a small letter looking small."""
    low, high = bounds(lines)
    extent = np.maximum(high - low, least_mm)
    size = extent + 2 * margin * extent.max()
    left, top = (low + high - size) / 2
    return float(left), float(top), float(size[0]), float(size[1])
