"""What can be seen of each shape once it is clipped and later shapes are painted over it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from trainer.authoring.svg import limits
from trainer.authoring.svg.regions import NOWHERE, Region, area_only, cut, filled_region
from trainer.authoring.svg.shapes import OPAQUE, SvgShape
from trainer.geometry import Points, bounds, length

SHORTEST_SCRAP_MM = 1.5  # of what is left when a line is cut
_HAIR_MM = 0.01
_WAVER_MM = 0.05
_CLIPPING_SHARE = 0.3  # of the time taken, for the progress bar
# Overlap is quadratic at worst, so each shape earns this much work, counted in the vertices that cover it.
_WORK_PER_SHAPE = 1000
_SPARE_WORK = 1_500_000
_WORK_PER_COVER = 80


@dataclass
class Seen:
    shape: SvgShape
    lines: list[Points]  # what shows of its stroke, or of the edge of a fill too tangled to work out
    area: Region  # what shows of its fill
    whole: Region  # the fill before anything covered it

    @property
    def is_covered(self) -> bool:
        return self.area is not self.whole


def see(
    shapes: Sequence[SvgShape], hides: Callable[[Region], bool], progress: Callable[[float], None]
) -> tuple[list[Seen], bool]:
    """Each shape in order, in millimetres, and whether every overlap could be worked out."""
    seen: list[Seen] = []
    solid: list[bool] = []
    areas = limits.Allowance(limits.AREAS, limits.TOO_MANY_AREAS)
    for shape in shapes:
        seen.append(_clipped(shape))
        areas.spend(int(shapely.get_num_geometries(seen[-1].whole)))
        solid.append(shape.fill is not None and shape.fill.alpha >= OPAQUE and hides(seen[-1].whole))
        progress(_CLIPPING_SHARE * len(seen) / len(shapes))
    if not any(solid):
        return seen, True
    covers = np.array(
        [item.whole if is_solid else NOWHERE for item, is_solid in zip(seen, solid, strict=True)]
    )
    left, top, right, bottom = np.ascontiguousarray(shapely.bounds(covers).T)
    cost = shapely.get_num_coordinates(covers) + _WORK_PER_COVER
    on_top = np.zeros(len(seen), dtype=bool)  # covers above the current shape that no other stands in for
    work = _SPARE_WORK + _WORK_PER_SHAPE * len(seen)
    for index in reversed(range(len(seen))):
        progress(1 - (1 - _CLIPPING_SHARE) * index / len(seen))
        item = seen[index]
        low, high = bounds(item.shape.lines)
        near = np.flatnonzero(
            on_top & (left <= high[0]) & (right >= low[0]) & (top <= high[1]) & (bottom >= low[1])
        )
        if len(near):
            work -= int(cost[near].sum())
            if work < 0:
                return seen, False
            _hide(item, covers[near])
        if solid[index] and not item.area.is_empty:
            on_top[near] = ~shapely.covers(item.whole, covers[near])
            on_top[index] = True
    return seen, True


def _clipped(shape: SvgShape) -> Seen:
    area = filled_region(shape.lines, shape.even_odd) if shape.fill else NOWHERE
    lines = shape.lines if shape.stroke or area is None else []
    area = NOWHERE if area is None else area
    for clip in shape.clips:
        inside = cut(lines, clip, keep_inside=True)
        if len(inside) > len(lines) + 2:  # a line along the clip's own edge wavers in and out of it
            inside = cut(lines, clip.buffer(_WAVER_MM), keep_inside=True)
        lines = _without_scraps(lines, inside)
        if not area.is_empty and not clip.covers(area):
            area = area_only(area.intersection(clip))
    return Seen(shape, lines, area, area)


def _hide(item: Seen, covers: Region) -> None:
    if not item.area.is_empty:
        shapely.prepare(item.whole)
        over = covers[shapely.intersects(item.whole, covers)]
        if shapely.covers(over, item.whole).any():
            item.area = NOWHERE
        elif len(over):
            rest = area_only(item.whole.difference(shapely.union_all(over)))
            item.area = item.whole if rest.area > item.whole.area * (1 - 1e-6) else rest
        shapely.destroy_prepared(item.whole)
    if item.lines:
        drawn = shapely.GeometryCollection(
            [shapely.linestrings(line) if len(line) > 1 else shapely.points(line[0]) for line in item.lines]
        )
        over = covers[shapely.intersects(drawn, covers)]
        if len(over):
            # A line along the edge of a later fill still shows half its width.
            cover = shapely.union_all(over).buffer(-_HAIR_MM, join_style="mitre")
            item.lines = _without_scraps(item.lines, cut(item.lines, cover, keep_inside=False))


def _without_scraps(before: list[Points], after: list[Points]) -> list[Points]:
    uncut = set(map(id, before))
    return [line for line in after if id(line) in uncut or length(line) >= SHORTEST_SCRAP_MM]
