"""Which parts of a filled area are really lines, and which are solid. All in millimetres on the page."""

import numpy as np
import shapely

from trainer.authoring.centerline.ink import pieces
from trainer.authoring.svg.regions import Region, area_only, rings
from trainer.geometry import Points, without_repeats

_FINE_LINE_MM = 3.5  # anything long and narrower than this is a line, however its width varies
_BOLDEST_LINE_MM = 22.0  # and up to this, if its width is even: the stem of a letter that fills the page
# Slenderness is half the perimeter over the mean width: 4 for a square, and length / width + 2 for a strip.
_SLENDER = 5.0
_BOLD_SLENDER = 7.5
_VERY_SLENDER = 11.0  # a limb of a solid shape
_BRUSHED = 40.0  # a line this long may swell and taper like a brush's
_EVEN_IN_INK = 1.75  # greatest width over mean width: a crossing gives 1.4, a triangle 2
_EVEN_IN_COLOUR = 1.4
_DOT_MM = 2.5
_PINHOLE_MM = 0.2
_BRUSH_SWELLING = 2.5
_FINEST_PROBE_MM = 0.5
_PROBES_ACROSS = 6
_MOST_PLAIN_HOLES = 200
_MOST_PLAIN_POINTS = 10_000
_CONVEX_SHARE = 0.9  # of its hull
_MARK_MEAN_PENS = 1.2  # a mark's mean and greatest widths, in widths of the pen
_MARK_WIDEST_PENS = 1.7
_REGROWTH = 1.05  # a shrunken body grows back a little further, so that no rim is left as a limb
_SHORTEST_LIMB_EDGE_MM = 8 * _FINE_LINE_MM
_HAIR_MM = 0.01


def _width_and_slenderness(piece: Region) -> tuple[float, float]:
    """Of the long strip with the same area and perimeter."""
    width = 2 * piece.area / piece.length
    return width, piece.length / 2 / max(width, 1e-9)


def mean_width(piece: Region) -> float:
    return _width_and_slenderness(piece)[0]


def _narrower_than(piece: Region, width: float) -> bool:
    if not _is_intricate(piece):
        return bool(piece.buffer(-width / 2, quad_segs=4).is_empty)
    left, top, right, bottom = piece.bounds
    step = max(width / _PROBES_ACROSS, _FINEST_PROBE_MM)
    grid = np.mgrid[left:right:step, top:bottom:step].reshape(2, -1).T
    edge = piece.boundary
    shapely.prepare([piece, edge])
    inside = shapely.points(grid[shapely.contains_xy(piece, grid)])
    return bool(shapely.dwithin(edge, inside, width / 2).all())


def _is_intricate(piece: Region) -> bool:
    """Shrinking such a piece would take time that grows with the square of its detail."""
    return bool(
        shapely.get_num_interior_rings(piece) > _MOST_PLAIN_HOLES
        or shapely.get_num_coordinates(piece) > _MOST_PLAIN_POINTS
    )


def is_fine_line(piece: Region) -> bool:
    width, slenderness = _width_and_slenderness(piece)
    if slenderness < _SLENDER or width > _FINE_LINE_MM:
        return False
    return _narrower_than(piece, _FINE_LINE_MM * (_BRUSH_SWELLING if slenderness > _BRUSHED else 1))


def is_bold_line(piece: Region, is_ink: bool) -> bool:
    """A broad band of even width. In colour it must be more even, or every banana would be a line."""
    width, slenderness = _width_and_slenderness(piece)
    swelling = _EVEN_IN_INK if is_ink else _EVEN_IN_COLOUR
    return (
        slenderness >= _BOLD_SLENDER and width < _BOLDEST_LINE_MM and _narrower_than(piece, swelling * width)
    )


def is_mark(piece: Region, pen_mm: float) -> bool:
    """A dot or dash, too small to draw around. `pen_mm` is the width of the drawing's lines, if any."""
    left, top, right, bottom = piece.bounds
    if max(right - left, bottom - top) < _DOT_MM:
        return True
    width = mean_width(piece)
    is_plain = pen_mm < _FINE_LINE_MM or piece.area > _CONVEX_SHARE * piece.convex_hull.area
    return is_plain and width < _MARK_MEAN_PENS * pen_mm and _narrower_than(piece, _MARK_WIDEST_PENS * pen_mm)


def is_fine(area: Region) -> bool:
    """Line art on the whole, though it may have solid spots."""
    width, slenderness = _width_and_slenderness(area)
    return width < _FINE_LINE_MM and slenderness > _VERY_SLENDER


def without_pinholes(piece: Region) -> Region:
    holes = [hole for hole in piece.interiors if mean_width(shapely.Polygon(hole)) > _PINHOLE_MM]
    return shapely.Polygon(piece.exterior, holes)


def split_off_lines(piece: Region) -> tuple[list[Region], list[Region]]:
    """The long fine limbs of a shape, such as whiskers or an inked contour, and the solid rest."""
    if _width_and_slenderness(piece)[1] < _VERY_SLENDER or _is_intricate(piece):
        return [], [piece]
    radius = _FINE_LINE_MM / 2
    body = piece.buffer(-radius, quad_segs=4).buffer(radius * _REGROWTH, quad_segs=4)
    limbs = [
        limb
        for limb in pieces(piece.difference(body))
        if limb.length > _SHORTEST_LIMB_EDGE_MM and _width_and_slenderness(limb)[1] >= _VERY_SLENDER
    ]
    if not limbs:
        return [], [piece]
    return limbs, pieces(area_only(piece.difference(shapely.union_all(limbs).buffer(_HAIR_MM, quad_segs=1))))


def outline(piece: Region, drawn_as: Points) -> list[Points]:
    """The edges of a piece, each starting near where the artist's path did and turning the same way."""
    clockwise = _signed_area(drawn_as) >= 0
    edges = []
    for ring in rings(piece):
        ring = ring if (_signed_area(ring) >= 0) == clockwise else ring[::-1]
        start = int(np.hypot(*(ring[:-1] - drawn_as[0]).T).argmin())
        edges.append(without_repeats(np.vstack([ring[start:-1], ring[: start + 1]])))
    return edges


def _signed_area(line: Points) -> float:
    x, y = (line - line[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2
