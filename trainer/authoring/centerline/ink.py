"""Outlines to areas of ink."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
import shapely

from trainer.geometry import Points

Shape: TypeAlias = Any  # a shapely geometry

_WIDEST_CRACK = 0.3  # in pen radii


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


def pen_radius(shape: Shape) -> float:
    """About half the width of the pen: a line's area is its length times its width."""
    return float(shape.area / shape.length)
