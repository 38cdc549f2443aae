"""Small pieces of curve geometry that mending the axis needs."""

import numpy as np

from trainer.authoring.centerline.graph import RADIUS, unit
from trainer.geometry import Array, Points

_KERNEL = np.array([1, 8, 28, 56, 70, 56, 28, 8, 1]) / 256  # binomial, which is close to a Gaussian
# Blurring pulls a bend toward its centre; adding back the blurred loss cancels that.
_SHAPE_KEEPING_KERNEL = 2 * np.pad(_KERNEL, 4) - np.convolve(_KERNEL, _KERNEL)
_TANGENT_ROWS = 6  # rows are half a pen radius apart
_PARALLEL_SINE = 0.05  # rays at a smaller angle meet too far off to tell where
_CURVE_POINTS = 13


def cross(first: Array, second: Array) -> float:
    return float(first[0] * second[1] - first[1] * second[0])


def smoothed(points: Points) -> Points:
    """Evenly spaced points without their ripple. The ends stay where they are."""
    reach = len(_SHAPE_KEEPING_KERNEL) // 2
    if len(points) < 3:
        return points[:, :2]
    padded = np.pad(points[:, :2], ((reach, reach), (0, 0)), mode="reflect", reflect_type="odd")
    return np.column_stack([np.convolve(padded[:, axis], _SHAPE_KEEPING_KERNEL, "valid") for axis in (0, 1)])


def end_tangent(points: Points) -> Array:
    """The direction in which evenly spaced points are heading at their end."""
    last = points[-_TANGENT_ROWS - 1 :, :2]
    if len(last) <= _TANGENT_ROWS:
        return unit(last[-1] - last[0])
    return unit(3 * last[-1] - 4 * last[_TANGENT_ROWS // 2] + last[0])  # the slope of a parabola


def meeting(start: Array, out: Array, end: Array, back: Array) -> Array | None:
    """Where a ray from `start` along `out` meets one from `end` along `back`, if it does."""
    spread = cross(out, back)
    if abs(spread) < _PARALLEL_SINE:
        return None
    ahead = cross(end - start, back) / spread
    behind = cross(end - start, out) / spread
    return start + ahead * out if ahead >= 0 and behind >= 0 else None


def bezier(*controls: Array) -> Points:
    share = np.linspace(0, 1, _CURVE_POINTS)[:, None]
    level = list(controls)
    while len(level) > 1:
        level = [(1 - share) * level[index] + share * level[index + 1] for index in range(len(level) - 1)]
    return level[0]


def clearance(points: Points, discs: Array) -> Array:
    """How deep each point lies in the ink, as far as these discs of the axis tell."""
    offsets = points[:, None, :2] - discs[None, :, :2]
    depth: Array = (discs[:, RADIUS] - np.hypot(offsets[..., 0], offsets[..., 1])).max(axis=1)
    return depth


def drawn_in(point: Array, safe: Array, discs: Array, depth: float) -> Array:
    """`point`, moved toward `safe` as far as it takes to lie `depth` inside the ink."""
    candidates = bezier(point, safe[:2])
    deep = np.flatnonzero(clearance(candidates, discs) >= depth)
    return candidates[deep[0] if len(deep) else -1]  # type: ignore[no-any-return]
