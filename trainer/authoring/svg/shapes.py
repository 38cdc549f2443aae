"""Painted shapes, and the regions that they make as clip paths and masks."""

from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

import shapely
from fontTools.misc.transform import Transform

from trainer.authoring.svg.regions import Region, area_only, filled_region
from trainer.authoring.svg.values import Box, Colour, transformed
from trainer.geometry import Points, bounds

OPAQUE = 0.9  # alpha
_BLACK = 0.1  # lightness


@dataclass
class SvgShape:
    """One painted element, in the page's px."""

    lines: list[Points]
    fill: Colour | None
    stroke: Colour | None
    stroke_width: float
    even_odd: bool
    layer: Element | None
    clips: list[Region] = field(default_factory=list)


def clip_all(shapes: list[SvgShape], region: Region) -> None:
    for shape in shapes:
        shape.clips.append(region)


def box_around(shapes: list[SvgShape], matrix: Transform) -> Box | None:
    """The shapes' bounding box in the coordinates that `matrix` maps to the page."""
    if not shapes:
        return None
    inverse = matrix.inverse()
    low, high = bounds(transformed(line, inverse) for shape in shapes for line in shape.lines)
    return Box(*low.tolist(), *(high - low).tolist())


def let_through(shapes: list[SvgShape], by_alpha: bool) -> Region:
    """Light paint in a mask reveals and dark paint hides; in a clip path everything reveals."""
    revealed: list[Region] = []
    for shape in shapes:
        for colour, is_fill in ((shape.fill, True), (shape.stroke, False)):
            if colour is None:
                continue
            drawn = shapely.MultiLineString([line for line in shape.lines if len(line) > 1])
            area = (
                filled_region(shape.lines, shape.even_odd)
                if is_fill
                else drawn.buffer(shape.stroke_width / 2)
            )
            area = drawn.convex_hull if area is None else area
            for clip in shape.clips:
                area = area_only(area.intersection(clip))
            if by_alpha or colour.lightness > _BLACK:
                revealed.append(area)
            elif colour.alpha > OPAQUE:
                revealed = [shapely.union_all(revealed).difference(area)]
    return area_only(shapely.union_all(revealed))
