"""Outlines to areas of ink."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
import shapely

from trainer.geometry import Points

Shape: TypeAlias = Any  # a shapely geometry

_WIDEST_CRACK = 0.3  # in pen radii
_FEWEST_DOTS = 6


def fill_nonzero(rings: Iterable[Points]) -> Shape:
    """The area that the outlines wind round, so that overlapping parts merge."""
    closed = [np.vstack([ring, ring[:1]]) for ring in rings if len(ring) >= 3]
    if not closed:
        return shapely.Polygon()
    noded = shapely.unary_union([shapely.LineString(ring) for ring in closed])
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    start, end = np.vstack([ring[:-1] for ring in closed]), np.vstack([ring[1:] for ring in closed])
    inside = shapely.get_coordinates(shapely.point_on_surface(faces))
    return shapely.unary_union(
        [face for face, point in zip(faces, inside, strict=True) if _winding(start - point, end - point)]
    )


def _winding(start: Points, end: Points) -> int:
    """How often the segments go round the origin."""
    side = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
    rising = (start[:, 1] <= 0) & (end[:, 1] > 0) & (side > 0)
    falling = (start[:, 1] > 0) & (end[:, 1] <= 0) & (side < 0)
    return int(rising.sum() - falling.sum())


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
    radius = max(0.3 * spacing, 2 * pen_radius(ink))
    pairs = shapely.STRtree(middles).query(middles, "dwithin", distance=1.4 * spacing).T
    lines = [shapely.LineString([middles[one], middles[other]]) for one, other in pairs if one < other]
    ink = shapely.unary_union(shapely.buffer([*middles, *lines], radius, quad_segs=6))
    return ink.buffer(radius / 2, quad_segs=4).buffer(-radius / 2, quad_segs=4)


def dot_spacing(ink: Shape) -> float:
    """How far apart the dots of a dotted letter are; zero if it is not dotted."""
    parts = pieces(ink)
    if len(parts) < _FEWEST_DOTS or max(part.area for part in parts) > 0.3 * ink.area:
        return 0.0
    middles = shapely.centroid(parts)
    _, gaps = shapely.STRtree(middles).query_nearest(middles, exclusive=True, return_distance=True)
    return float(np.percentile(gaps, 75))


def pen_radius(shape: Shape) -> float:
    """About half the width of the pen: a line's area is its length times its width."""
    return float(shape.area / shape.length)
