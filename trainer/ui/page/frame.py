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
        scale = min(width / region[2], height / region[3])
        x = left + width / 2 - (region[0] + region[2] / 2) * scale
        y = top + height / 2 - (region[1] + region[3] / 2) * scale
        return cls(scale, (x, y))

    def place(self, points_mm: ArrayLike) -> Array:
        return np.asarray(points_mm, dtype=np.float64)[..., :2] * self.scale + self.origin

    def spot(self, point_mm: Sequence[float] | Array) -> tuple[float, float]:
        return float(point_mm[0] * self.scale + self.origin[0]), float(
            point_mm[1] * self.scale + self.origin[1]
        )

    def to_mm(self, position: Sequence[float]) -> tuple[float, float]:
        return (position[0] - self.origin[0]) / self.scale, (position[1] - self.origin[1]) / self.scale


def region_around(lines: Iterable[Points], margin: float = 0.09, least_mm: float = 60) -> Region:
    """A close view of some lines. The least size keeps a small letter looking small."""
    low, high = bounds(lines)
    size = np.maximum(high - low, least_mm) + 2 * margin * max(float((high - low).max()), least_mm)
    left, top = (low + high - size) / 2
    return float(left), float(top), float(size[0]), float(size[1])
