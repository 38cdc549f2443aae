"""The path that a pen took, recovered from the ink it left."""

from collections.abc import Callable, Iterable

import shapely

from trainer.authoring.centerline.axis import medial_axis
from trainer.authoring.centerline.ink import Shape, pieces
from trainer.authoring.centerline.order import in_reading_order, straightest_walks
from trainer.authoring.centerline.repair import pen_strokes
from trainer.geometry import Points

__all__ = ["center_lines"]


def center_lines(
    ink: Shape | Iterable[Shape], *, progress: Callable[[float], None] | None = None
) -> list[Points]:
    """The centre lines of shapely polygons, in drawing order, in the polygons' own units with y down.

    Lines run straight on through crossings. A dot is one point, and a ring ends where it began.
    """
    shapes = [ink] if isinstance(ink, shapely.Geometry) else list(ink)
    parts = pieces(shapely.unary_union(shapely.make_valid(shapes))) if shapes else []
    lines: list[Points] = []
    for done, part in enumerate(parts, start=1):
        graph = medial_axis(part)
        lines += pen_strokes(graph, straightest_walks(graph, range(len(graph.links)))) + graph.dots
        if progress:
            progress(done / len(parts))
    return in_reading_order(lines)
