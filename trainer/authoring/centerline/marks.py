"""Accents, cedillas and other marks, which are written after their letter even where they touch it."""

import numpy as np
import shapely

from trainer.authoring.centerline import center_lines
from trainer.authoring.centerline.ink import Shape, pen_radius, pieces
from trainer.geometry import Points, distances_to, resample

_LEAST_SHARED = 0.97  # of a bare letter's ink, for it to count as part of an accented one
# In pen radii:
_SEAM = 0.1  # two copies of an outline differ by less
_TOUCHING = 2.6  # from the end of a mark's line to the letter's
_STEP = 0.2


def added_ink(marked: Shape, bare: Shape) -> Shape | None:
    """What an accented letter has over the bare one; None if it is not simply that one with more ink."""
    if bare.is_empty or marked.intersection(bare).area < _LEAST_SHARED * bare.area:
        return None
    radius = pen_radius(bare)
    extra = pieces(marked.difference(bare.buffer(_SEAM * radius)))
    extra = [part for part in extra if part.area > radius**2]
    return shapely.multipolygons(extra) if extra else None


def mark_strokes(marks: Shape, letter: list[Points], radius: float) -> list[Points]:
    """The lines of the marks. One that hangs from the letter's own lines starts on them."""
    return [_hung(line, letter, radius) for line in center_lines(marks)]


def _hung(line: Points, letter: list[Points], radius: float) -> Points:
    if len(line) < 2 or not letter:
        return line
    gaps = distances_to(line[[0, -1]], letter)
    if gaps.min() > _TOUCHING * radius:
        return line
    line = line if gaps[0] <= gaps[1] or gaps.max() < _TOUCHING * radius else line[::-1]
    points = np.vstack([resample(stroke, _STEP * radius) for stroke in letter])
    return np.vstack([points[np.linalg.norm(points - line[0], axis=1).argmin()], line])
