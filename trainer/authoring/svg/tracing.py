"""From what can be seen of each shape to the lines that a pen would draw."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import shapely

from trainer.authoring.centerline import center_lines
from trainer.authoring.centerline.ink import pieces
from trainer.authoring.svg import fills, limits
from trainer.authoring.svg.footprint import Footprint
from trainer.authoring.svg.joining import joined
from trainer.authoring.svg.regions import Region, is_closed, rings
from trainer.authoring.svg.shapes import SvgShape
from trainer.authoring.svg.values import Colour
from trainer.authoring.svg.visibility import SHORTEST_SCRAP_MM, Seen
from trainer.geometry import Points, length

_SAME_EDGE_MM = 0.7  # lines closer than this cannot be drawn apart
_EXACT_EDGE_MM = 0.25
_SLIVER_MM = 0.12  # what shows between two shapes that were meant to meet
_INVISIBLE_MM = 0.002
_THINNEST_MM = 0.3
_CRUMB_MM2 = 0.5
_WIDEST_SHADOW_MM = 3.0
_INK_LIGHTNESS = 0.3
_HAIRLINE_MM = 0.5
_INKED_SHARE = 1 / 3  # of a colour's hairlines, around fine fills of that colour, for it to be an ink
_CRUMB_SHARE = 1 / 50  # of the largest piece of its shape
_SLIVER_EDGE_MM = 6 * SHORTEST_SCRAP_MM
_SHORTEST_CONTOUR_MM = 4 * _WIDEST_SHADOW_MM
_SEAM_MM = 1e-3
_LEAST_MIDDLE = 1 / 5  # of a fine fill's perimeter; a whole middle is about half of it
_PATCHES_SHARE = 0.2  # of the time taken, for the progress bar
_MOST_MERGED = 300  # neighbours of one colour, in a row, that are joined into one silhouette


class Fills(StrEnum):
    """What a filled shape becomes."""

    AUTO = "auto"  # its centre line where it is thin, its outline where it is solid
    OUTLINE = "outline"
    CENTERLINE = "centerline"


@dataclass
class _Patch:
    """One connected area of one colour."""

    area: Region
    owner: int  # the shape that it is drawn with
    is_scrap: bool  # it is what was left when other shapes were painted over it
    is_line: bool = False


def hides_others(mode: Fills, area: Region) -> bool:
    """A fill that is traced as a fine line crosses others without breaking them, as a stroke would."""
    return mode is Fills.OUTLINE or not all(fills.is_fine(p) and fills.is_fine_line(p) for p in pieces(area))


def trace(seen: Sequence[Seen], mode: Fills, progress: Callable[[float], None]) -> list[list[Points]]:
    """The lines of each shape."""
    if mode is not Fills.OUTLINE:
        seen = _without_hairlines(seen)
    if mode is Fills.CENTERLINE:  # a stroke in the fill's own colour is only the rim of one solid mark
        seen = [
            _unstroked(item) if item.whole and item.shape.stroke == item.shape.fill else item for item in seen
        ]
    lines = _stroked_lines(seen)
    patches = list(_patches(seen, mode, lambda share: progress(_PATCHES_SHARE * share)))
    if not patches:
        return lines
    reach = _EXACT_EDGE_MM if mode is Fills.OUTLINE else _SAME_EDGE_MM
    footprint = Footprint()
    for item in seen:
        half_width = item.shape.stroke_width / 2 if item.shape.stroke else 0.0
        for line in item.lines:
            footprint.add(line, half_width + reach)
    patches = [
        patch for patch in patches if not (patch.is_line and footprint.surrounds(rings(patch.area)[0]))
    ]
    # Each of these gives a stroke at least, so a drawing is refused before the slow search for middles.
    whole_lines = [patch for patch in patches if patch.is_line and not patch.is_scrap]
    if sum(map(len, lines)) + len(whole_lines) > limits.SHAPES:
        raise limits.LimitError(limits.TOO_MANY_STROKES)
    # Lines come before the solids that they border, and upper shapes before lower ones.
    patches.sort(key=lambda patch: (not patch.is_line, -patch.owner))
    scraps: dict[object, list[tuple[int, Points]]] = {}  # by layer
    for done, patch in enumerate(patches):
        progress(_PATCHES_SHARE + (1 - _PATCHES_SHARE) * done / len(patches))
        item = seen[patch.owner]
        edges = rings(patch.area)
        if patch.is_line:
            found = _middle(patch.area)
        elif len(item.shape.lines) == len(edges) == 1 and patch.area is item.whole and not item.shape.clips:
            found = _as_drawn(item.shape.lines[0], patch.area)
        else:
            found = fills.outline(patch.area, item.shape.lines[0])
        if patch.is_scrap or not patch.is_line:
            found = [part for line in found for part in footprint.new_parts(line)]
            scraps.setdefault(item.shape.layer, []).extend((patch.owner, line) for line in found)
        else:
            lines[patch.owner] += found
        if found:
            for edge in edges:
                footprint.add(edge, reach)
        if patch.is_line:
            for line in found:
                footprint.add(line, fills.mean_width(patch.area) / 2)
    for layer in scraps.values():
        loose = [line for _, line in layer]
        for index, line in (dict(enumerate(loose)) if mode is Fills.OUTLINE else joined(loose)).items():
            lines[layer[index][0]].append(line)
    return lines


def _without_hairlines(seen: Sequence[Seen]) -> list[Seen]:
    """Line art made of fills often has a hairline of its ink around each, which would be traced twice."""

    def hairline(shape: SvgShape) -> Colour | None:
        is_edging = shape.fill and shape.stroke_width < _HAIRLINE_MM and all(map(is_closed, shape.lines))
        return shape.stroke if is_edging else None

    edged: Counter[Colour] = Counter()  # millimetres of hairline in each colour
    inked: Counter[Colour] = Counter()  # and of edge around fine fills of that same colour
    for item in seen:
        if (colour := hairline(item.shape)) and item.area:
            edged[colour] += round(item.area.length)
            if item.shape.fill == colour and fills.is_fine(item.area):
                inked[colour] += round(item.area.length)
    inks = {colour for colour in inked if inked[colour] > _INKED_SHARE * edged[colour]}
    return [_unstroked(item) if item.whole and hairline(item.shape) in inks else item for item in seen]


def _unstroked(item: Seen) -> Seen:
    return replace(item, shape=replace(item.shape, stroke=None), lines=[])


def _stroked_lines(seen: Sequence[Seen]) -> list[list[Points]]:
    """A line that was pasted twice in the same place is traced once."""
    known: set[bytes] = set()
    lines: list[list[Points]] = [[] for _ in seen]
    for item, own in zip(seen, lines, strict=True):
        for line in item.lines:
            key = (line.round(3) + 0.0).tobytes()  # adding zero turns -0 into 0
            if key not in known:
                known.add(key)
                own.append(line)
    return lines


def _as_drawn(line: Points, area: Region) -> list[Points]:
    loop = line if is_closed(line) else np.vstack([line, line[:1]])
    return [loop] if abs(length(loop) - area.length) < 1e-6 * area.length else fills.outline(area, line)


def _patches(seen: Sequence[Seen], mode: Fills, progress: Callable[[float], None]) -> Iterator[_Patch]:
    one_colour = len({item.shape.fill for item in seen if item.area}) == 1

    def is_line(piece: Region, item: Seen, is_scrap: bool) -> bool:
        if mode is Fills.OUTLINE or item.shape.stroke:
            return False
        is_ink = one_colour or _is_dark(item)
        return fills.is_fine_line(piece) or ((is_ink or not is_scrap) and fills.is_bold_line(piece, is_ink))

    lines: list[_Patch] = []
    solids: list[_Patch] = []
    for index, item in enumerate(seen):
        progress(index / len(seen))
        if item.shape.stroke and mode is not Fills.OUTLINE and not item.shape.clips:
            continue  # its stroke is its outline
        for piece in _pieces(item):
            if not is_line(piece, item, item.is_covered):
                solids.append(_Patch(piece, index, item.is_covered))
            elif not _is_shading(piece, item):
                lines.append(_Patch(piece, index, item.is_covered, is_line=True))
    yield from lines
    widths = [fills.mean_width(patch.area) for patch in lines if not patch.is_scrap]
    pen_mm = float(np.median(widths)) if widths else 0.0
    for patch in solids if mode is Fills.OUTLINE else _merged(solids, seen):
        progress(1.0)
        item = seen[patch.owner]
        if mode is Fills.OUTLINE or item.shape.stroke:
            yield patch
        elif (
            mode is Fills.CENTERLINE
            or is_line(patch.area, item, patch.is_scrap)
            or fills.is_mark(patch.area, pen_mm)
        ):
            yield replace(patch, is_line=True)
        else:
            limbs, bodies = fills.split_off_lines(patch.area)
            yield from (_Patch(limb, patch.owner, is_scrap=True, is_line=True) for limb in limbs)
            yield from (replace(patch, area=body) for body in bodies)


def _pieces(item: Seen) -> list[Region]:
    """Without the crumbs that are left where an outline crosses itself or shapes almost meet."""
    parts = [piece for piece in pieces(item.area) if fills.mean_width(piece) > _INVISIBLE_MM]
    if item.is_covered:
        return [p for p in parts if p.area > item.whole.area / 2 or not _is_sliver(p)]
    largest = max((piece.area for piece in parts), default=0)
    return [p for p in parts if p.area > min(_CRUMB_MM2, _CRUMB_SHARE * largest)]


def _is_dark(item: Seen) -> bool:
    fill = item.shape.fill
    return fill is not None and fill.lightness < _INK_LIGHTNESS and fill.alpha == 1


def _is_sliver(piece: Region) -> bool:
    return bool(fills.mean_width(piece) < _SLIVER_MM or piece.length < _SLIVER_EDGE_MM)


def _is_shading(strip: Region, item: Seen) -> bool:
    """A strip of a solid that peeps out from under others: a shadow, unless it is a dark, long contour."""
    if not item.is_covered or fills.mean_width(strip) > _WIDEST_SHADOW_MM:
        return False
    was_solid = fills.mean_width(item.whole) > _WIDEST_SHADOW_MM
    return was_solid and not (_is_dark(item) and strip.length > _SHORTEST_CONTOUR_MM)


def _merged(patches: list[_Patch], seen: Sequence[Seen]) -> Iterator[_Patch]:
    """Joins touching patches of one colour, as the eye does with a cloud made of circles."""
    by_colour: dict[object, list[_Patch]] = {}
    for patch in patches:
        shape = seen[patch.owner].shape
        mergeable = shape.fill is not None and shape.fill.alpha == 1 and not shape.stroke
        by_colour.setdefault((shape.fill, shape.layer) if mergeable else id(patch), []).append(patch)
    for alike in by_colour.values():
        for first in range(0, len(alike), _MOST_MERGED):
            yield from _silhouettes(alike[first : first + _MOST_MERGED], seen)


def _silhouettes(patches: list[_Patch], seen: Sequence[Seen]) -> Iterator[_Patch]:
    if len({patch.owner for patch in patches}) == 1:
        yield from patches
        return
    tree = shapely.STRtree([patch.area for patch in patches])
    for union in pieces(shapely.union_all(shapely.buffer(tree.geometries, _SEAM_MM, join_style="mitre"))):
        members = [patches[index] for index in sorted(tree.query(union, predicate="intersects"))]
        if len(members) > 1:
            for piece in pieces(union.buffer(-_SEAM_MM, join_style="mitre")):
                yield _Patch(piece, members[0].owner, any(member.is_scrap for member in members))
        else:
            yield from members


def _middle(area: Region) -> list[Points]:
    if fills.is_mark(area, 0.0):
        return [shapely.get_coordinates(area.centroid)]
    if fills.mean_width(area) < _THINNEST_MM:  # no pen is finer, and the work grows as the width shrinks
        area = area.buffer(_THINNEST_MM / 2, quad_segs=3)
    lines = center_lines(fills.without_pinholes(area))
    if fills.is_fine(area) and sum(map(length, lines)) < _LEAST_MIDDLE * area.length:
        return rings(area)[:1]  # no middle was found, and the outside is better than nothing
    # A scrap of line inside a longer one comes from a wobble in the artwork's edge.
    shortest = max(SHORTEST_SCRAP_MM, fills.mean_width(area))
    return [line for line in lines if length(line) >= shortest] or lines[:1]
