"""Filled areas, and lines cut by them without losing their order or direction."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from trainer.authoring.centerline.ink import cross, edges_of, fill_loops, pieces
from trainer.geometry import Array, Points, arc_lengths, section, without_repeats

Region: TypeAlias = Any  # a shapely polygon or multipolygon, possibly empty
Mask: TypeAlias = NDArray[np.bool_]

NOWHERE: Region = shapely.Polygon()
_EDGES_AT_ONCE = 200
_SPARE_CROSSINGS = 2000
_MEETINGS_AN_EDGE = 8  # of which three are with itself and its two neighbours


def is_closed(line: Points) -> bool:
    return len(line) > 2 and bool(np.abs(line[0] - line[-1]).max() < 1e-6)


def area_only(geometry: Any) -> Region:
    """Drops the lines and points that an intersection leaves where two shapes merely touch."""
    if geometry.geom_type in ("Polygon", "MultiPolygon"):
        return geometry
    return shapely.MultiPolygon(pieces(geometry))


def rings(region: Region) -> list[Points]:
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(pieces(region) or [NOWHERE])]


def filled_region(lines: Sequence[Points], even_odd: bool) -> Region | None:
    """What filling the lines would paint, or None for a scribble with too many crossings to work out."""
    loops = [np.vstack([line[:-1] if is_closed(line) else line, line[:1]]) for line in lines]
    loops = [loop for loop in loops if len(loop) > 3]
    if not loops:
        return NOWHERE
    if len(loops) == 1 and (simple := shapely.polygons(loops[0])).is_valid:
        return simple
    edges = edges_of(loops)
    segments = shapely.linestrings(edges)
    tree = shapely.STRtree(segments)
    allowed = _MEETINGS_AN_EDGE * len(edges) + _SPARE_CROSSINGS
    for first in range(0, len(edges), _EDGES_AT_ONCE):
        allowed -= tree.query(segments[first : first + _EDGES_AT_ONCE], predicate="intersects").shape[1]
        if allowed < 0:
            return None
    return area_only(fill_loops(loops, even_odd))


def cut(lines: Sequence[Points], region: Region, *, keep_inside: bool) -> list[Points]:
    """The parts of the lines inside, or outside, the region. A line that is not cut is returned itself."""
    if region.is_empty:
        return [] if keep_inside else list(lines)
    shapely.prepare(region)
    kept: list[Points] = []
    border = tree = None
    for line in lines:
        drawn = shapely.linestrings(line) if len(line) > 1 else shapely.points(line[0])
        touches = region.intersects(drawn)
        if not touches or region.covers(drawn):
            if touches == keep_inside:
                kept.append(line)
            continue
        if border is None or tree is None:
            border = edges_of(rings(region))
            tree = shapely.STRtree(shapely.linestrings(border))
        along = arc_lengths(line)
        stops = np.unique(np.concatenate([along[[0, -1]], _crossings(line, along, border, tree)]))
        middles = [np.interp((stops[:-1] + stops[1:]) / 2, along, line[:, axis]) for axis in (0, 1)]
        kept += runs(line, stops, shapely.intersects_xy(region, *middles) == keep_inside)
    return kept


def _crossings(line: Points, along: Array, border: Array, tree: Any) -> Array:
    """How far along the line it meets each edge of the border."""
    own = edges_of([line])
    mine, theirs = tree.query(shapely.linestrings(own), predicate="intersects")
    step, edge = own[mine, 1] - own[mine, 0], border[theirs, 1] - border[theirs, 0]
    slant = cross(step, edge)
    share = cross(border[theirs, 0] - own[mine, 0], edge) / np.where(slant == 0, np.inf, slant)
    crossings: Array = along[mine] + np.clip(share, 0, 1) * np.diff(along)[mine]
    return crossings


def runs(line: Points, stops: Array, wanted: Mask) -> list[Points]:
    """The stretches of a line that are wanted, where `wanted[i]` speaks for `stops[i]` to `stops[i + 1]`."""
    if wanted.all():
        return [line]
    changes = np.flatnonzero(np.diff(np.concatenate(([False], wanted, [False])))).reshape(-1, 2)
    along = arc_lengths(line)
    parts = []
    for start, end in stops[changes]:
        first = max(int(np.searchsorted(along, start)) - 1, 0)
        nearby = line[first : np.searchsorted(along, end) + 1]
        parts.append(without_repeats(section(nearby, start - along[first], end - along[first])))
    if len(parts) > 1 and wanted[0] and wanted[-1] and is_closed(line):
        parts[0] = np.vstack([parts.pop(), parts[0][1:]])  # a loop's start is no reason to lift the pen
    return parts
