"""Outlines to areas of ink."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from trainer.geometry import Array, Points

Shape: TypeAlias = Any  # a shapely geometry

_WIDEST_CRACK = 0.3  # in pen radii
_FEWEST_DOTS = 6
_LARGEST_DOT_SHARE = 0.3  # of a dotted letter's ink
_GAP_PERCENTILE = 75  # dots crowd where lines meet, so the wider gaps are the true ones
# In spacings of the dots:
_FINEST_DOTTED_RADIUS = 0.3
_FARTHEST_NEXT_DOT = 1.4


def fill_nonzero(rings: Iterable[Points]) -> Shape:
    """The area that the outlines wind round, so that overlapping parts merge."""
    return fill_loops([np.vstack([ring, ring[:1]]) for ring in rings if len(ring) >= 3])


def fill_loops(loops: Sequence[Points], even_odd: bool = False) -> Shape:
    """The area inside lines that end where they began, by the non-zero or the even-odd rule."""
    noded = shapely.union_all([shapely.linestrings(loop) for loop in loops])
    faces = shapely.get_parts(shapely.polygonize([noded]))
    if not len(faces):
        return shapely.Polygon()
    winding = _winding_numbers(shapely.get_coordinates(shapely.point_on_surface(faces)), edges_of(loops))
    return shapely.union_all(faces[winding % 2 == 1 if even_odd else winding != 0])


def edges_of(lines: Iterable[Points]) -> Array:
    """The start and end of every segment."""
    return np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])


def cross(a: Array, b: Array) -> Array:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]


def _winding_numbers(points: Points, edges: Array) -> NDArray[np.int64]:
    """Counts, with their sign, the edges that a ray to the right of each point crosses."""
    far = np.column_stack([np.full(len(points), edges[..., 0].max()), points[:, 1]])
    rays = shapely.linestrings(np.stack([points, far], axis=1))
    point, edge = shapely.STRtree(shapely.linestrings(edges)).query(rays)
    start, end = edges[edge, 0] - points[point], edges[edge, 1] - points[point]
    side = cross(start, end)
    down = (start[:, 1] <= 0) & (end[:, 1] > 0) & (side > 0)
    up = (start[:, 1] > 0) & (end[:, 1] <= 0) & (side < 0)
    return np.bincount(point[down], minlength=len(points)) - np.bincount(point[up], minlength=len(points))


def pieces(shape: Shape) -> list[Shape]:
    """The separate polygons of a geometry, without its stray lines and points."""
    if shape.geom_type == "Polygon":
        return [shape] if shape.area > 0 else []
    return [piece for part in getattr(shape, "geoms", ()) for piece in pieces(part)]


def bridge(first: Shape, second: Shape) -> Shape:
    """A line of ink across the gap between two shapes, about as fine as the finer of them."""
    finer, bolder = sorted(map(pen_radius, (first, second)))
    return shapely.shortest_line(first, second).buffer(max(finer, bolder / 3), quad_segs=4)


def mended(ink: Shape) -> Shape:
    """The ink without the specks and hairline cracks that careless outlines have."""
    parts = pieces(ink)
    if len(parts) < 2:
        return ink
    radius = pen_radius(ink)
    pairs = shapely.STRtree(parts).query(parts, "dwithin", distance=_WIDEST_CRACK * radius).T
    bridges = [bridge(parts[one], parts[other]) for one, other in pairs if one < other]
    parts = pieces(shapely.unary_union(parts + bridges))
    return shapely.multipolygons([part for part in parts if part.area > (radius / 2) ** 2] or parts)


def dots_joined(ink: Shape, spacing: float) -> Shape:
    """Lines of dots or dashes, whose middles are about `spacing` apart, as unbroken lines."""
    parts = pieces(ink)
    if len(parts) < 2:
        return ink
    middles = shapely.centroid(parts)
    radius = max(_FINEST_DOTTED_RADIUS * spacing, 2 * pen_radius(ink))
    pairs = shapely.STRtree(middles).query(middles, "dwithin", distance=_FARTHEST_NEXT_DOT * spacing).T
    lines = [shapely.LineString([middles[one], middles[other]]) for one, other in pairs if one < other]
    ink = shapely.unary_union(shapely.buffer([*middles, *lines], radius, quad_segs=6))
    return ink.buffer(radius / 2, quad_segs=4).buffer(-radius / 2, quad_segs=4)


def dot_spacing(ink: Shape) -> float:
    """How far apart the dots of a dotted letter are; zero if it is not dotted."""
    parts = pieces(ink)
    if len(parts) < _FEWEST_DOTS or max(part.area for part in parts) > _LARGEST_DOT_SHARE * ink.area:
        return 0.0
    middles = shapely.centroid(parts)
    _pairs, gaps = shapely.STRtree(middles).query_nearest(middles, exclusive=True, return_distance=True)
    return float(np.percentile(gaps, _GAP_PERCENTILE))


def pen_radius(shape: Shape) -> float:
    """About half the width of the pen: a line's area is its length times its width."""
    return float(shape.area / shape.length)
