"""An SVG file to a lesson."""

import os
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import shapely
from fontTools.misc.transform import Identity, Transform

from trainer.authoring.centerline.ink import pieces
from trainer.authoring.kinds import as_kind
from trainer.authoring.naming import clean_title, id_for
from trainer.authoring.svg import limits
from trainer.authoring.svg.document import parse_svg
from trainer.authoring.svg.fills import is_fine
from trainer.authoring.svg.limits import LimitError
from trainer.authoring.svg.regions import rings
from trainer.authoring.svg.scene import Scene, read_scene
from trainer.authoring.svg.shapes import SvgShape
from trainer.authoring.svg.structure import layer_name
from trainer.authoring.svg.tracing import Fills, hides_others, trace
from trainer.authoring.svg.values import PX_PER_MM, transformed
from trainer.authoring.svg.visibility import Seen, see
from trainer.errors import BadValueError, UserError
from trainer.files import read_bytes
from trainer.geometry import PAGE_MM, Array, Points, bounds
from trainer.geometry.pathdata import format_path
from trainer.language import N_, _, ngettext
from trainer.library import Figure, Kind, Lesson, Stroke

_MARGIN_MM = 10.0
_TOLERANCE_MM = 0.01
_DOT_MM = 0.6  # a stroke smaller than this is a tap of the pen
_OVERHANG = 0.05  # of the page's size: art that only just spills over is kept whole
_POINTS_AT_ONCE = 500  # simplifying a zigzag takes time that grows with the square of its length
_MOST_FIGURES = 400
_LONG_LESSON = 60  # strokes
_NEARLY_ALL = 0.95  # of its box or of the page, for a shape to be a background
_WHITE = 0.98  # lightness
_MOST_BACKGROUNDS = 4  # in colour; more are part of the picture
_EDGE_SLACK = 0.001  # of the page's size: a line along its edge is on it
_HAIR_MM = 1e-5
_LEAST_COLOUR = 0.1  # between the strongest and weakest of red, green and blue; less is grey
_HOLE_LEAD = 1.02  # sorts a hole just before a figure of its own size
_SMALLEST_FIGURE_MM2 = 0.5
_LEFT_OUT_NOTES = {
    "text": N_("Text was left out ({number:,}). To trace it, convert it to paths in the drawing program."),
    "image": N_("Photos and other images were left out ({number:,}), because they have no lines to follow."),
    "link": N_("Parts kept in other files were left out ({number:,}). Embed them in the drawing."),
    "marker": N_("Arrowheads and other markers were left out ({number:,})."),
    "pattern": N_("Pattern fills were read as plain shapes ({number:,})."),
    "clip": N_(
        "Clipping by text, an image or a CSS shape was not applied ({number:,}), so hidden lines may show."
    ),
    "off-page": N_("Shapes outside the drawing's page were left out or cut at its edge ({number:,})."),
    "background": N_("The background was left out."),
    "overlap": N_("Too many shapes overlap to remove every hidden line."),
}


def from_svg(
    path: str | os.PathLike[str],
    fit: bool = True,
    fills: str = "auto",
    *,
    kind: str | None = None,
    dots: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> Lesson:
    """The lines that an SVG or SVGZ file shows, as a lesson. Its `notes` say what was left out.

    `fit` scales the drawing to the page; without it the document's own millimetres are kept.
    `fills` is "auto", "outline" or "centerline". `kind` defaults to inking for a drawing in layers and to
    tracing ("shape") otherwise, and `dots` is the number of dots for "connect-the-dots".
    `progress` is given 0 to 1, and may raise to cancel.
    """
    if fills not in tuple(Fills):
        raise BadValueError(
            _('There is no way "{way}" to trace fills; choose {ways}.', way=fills, ways=", ".join(Fills))
        )
    file = Path(path)
    try:
        lesson = _read(file, fit, Fills(fills), progress or (lambda share: None))
    except LimitError as error:
        raise UserError(error.refusal.sentence(file.name)) from None
    except RecursionError:
        raise UserError(
            _("{name} is nested too deeply to read; use a simpler drawing.", name=file.name)
        ) from None
    except shapely.errors.GEOSException:
        raise UserError(
            _("{name} has shapes that cannot be untangled; simplify the drawing.", name=file.name)
        ) from None
    if kind is None and dots is None:
        return lesson
    return as_kind(lesson, kind or Kind.DOTS, dots)


def _read(file: Path, fit: bool, mode: Fills, progress: Callable[[float], None]) -> Lesson:
    def stage(start: float, end: float) -> Callable[[float], None]:
        return lambda share: progress(start + (end - start) * share)

    progress(0.0)
    root = parse_svg(read_bytes(file, limits.FILE_MB), file.name)
    scene = read_scene(root, stage(0.05, 0.3))
    if mode is not Fills.OUTLINE:
        _drop_background(scene)
    boxes = _keep_on_page(scene, cut_at_edge=fit)
    if not scene.shapes:
        raise UserError(_nothing_to_trace(file.name, scene.left_out))
    # Tracing decides by what a hand can draw, so it works at the size that the lesson would have.
    to_page = _fitting(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0))
    seen, complete = see(_moved(scene.shapes, to_page), partial(hides_others, mode), stage(0.3, 0.5))
    if not complete:
        scene.left_out["overlap"] = 1
    traced = trace(seen, mode, stage(0.5, 0.9))
    lines, details = _in_passes(scene.shapes, traced)
    if not lines:
        raise UserError(_nothing_to_trace(file.name, scene.left_out))
    if len(lines) > limits.SHAPES:
        raise LimitError(limits.TOO_MANY_STROKES)
    final = _fitting(*bounds(lines)) if fit else Identity.scale(1 / PX_PER_MM).transform(to_page.inverse())
    finishing = stage(0.9, 1.0)
    strokes: list[Stroke] = []
    for line, detail in zip(lines, details, strict=True):
        finishing(len(strokes) / len(lines))
        strokes.append(Stroke(format_path(_finished(line, final)), detail))
    title = clean_title(re.sub(r"[_\s]+", " ", re.sub(r"(?i)(\.svgz?|\.gz)+$", "", file.name)))
    progress(1.0)
    return Lesson(
        id=id_for(title),
        title=title,
        kind=Kind.INKING if any(details) else Kind.SHAPE,
        notes=_notes(scene.left_out, len(strokes)),
        strokes=tuple(strokes),
        picture=_picture(seen, final) if fit else (),
    )


def _notes(left_out: Counter[str], stroke_count: int) -> tuple[str, ...]:
    notes = [_(note, number=left_out[what]) for what, note in _LEFT_OUT_NOTES.items() if left_out[what]]
    if stroke_count > _LONG_LESSON:
        notes.append(
            ngettext(
                "The drawing has {count:,} stroke, which is a lot for a child.",
                "The drawing has {count:,} strokes, which is a lot for a child.",
                stroke_count,
            )
        )
    return tuple(notes)


def _nothing_to_trace(name: str, left_out: Counter[str]) -> str:
    if left_out["text"]:
        return _(
            "{name} holds only text; convert the text to paths, or make the lesson from text instead.",
            name=name,
        )
    if left_out["image"]:
        return _(
            "{name} holds only a photo or other image, which has no lines; use a vector drawing.", name=name
        )
    if left_out["link"]:
        return _(
            "{name} only links to other files, which are never opened; embed them in the drawing.", name=name
        )
    return _("{name} has no visible lines or shapes; check that its layers are not hidden.", name=name)


def _box(shape: SvgShape) -> Array:
    """Left, top, right and bottom of as much as the clips could let through."""
    low, high = bounds(shape.lines)
    for clip in shape.clips:
        low, high = np.maximum(low, clip.bounds[:2]), np.minimum(high, clip.bounds[2:])
    return np.concatenate([low, high])


def _drop_background(scene: Scene) -> None:
    """A plain rectangle at the bottom is the paper, if it fills the page or is white and holds the rest."""
    while len(scene.shapes) > 1:
        first = scene.shapes[0]
        if first.stroke or not first.fill or len(first.lines) > 1 or len(first.lines[0]) < 4:
            return
        drawn = shapely.make_valid(shapely.polygons(first.lines[0]))
        if drawn.area < _NEARLY_ALL * drawn.envelope.area:
            return
        page = shapely.polygons(scene.page.corners) if scene.page else None
        fills_page = page is not None and drawn.envelope.intersection(page).area >= _NEARLY_ALL * page.area
        if not fills_page:
            low, high = bounds(line for shape in scene.shapes[1:] for line in shape.lines)
            if first.fill.lightness < _WHITE or not drawn.envelope.covers(shapely.box(*low, *high)):
                return
        if first.fill.lightness < _WHITE:  # nobody misses a white one
            scene.left_out["background"] += 1
        del scene.shapes[0]
        if scene.left_out["background"] >= _MOST_BACKGROUNDS:
            return


def _keep_on_page(scene: Scene, cut_at_edge: bool) -> Array:
    """Drops scraps left beside the page, unless the page is empty. Returns the box of each shape kept."""
    boxes = np.array([_box(shape) for shape in scene.shapes]).reshape(-1, 4)
    keep = (boxes[:, 0] <= boxes[:, 2]) & (boxes[:, 1] <= boxes[:, 3])
    if scene.page:
        size = np.array(scene.page[2:])
        low, high = -_OVERHANG * size, (1 + _OVERHANG) * size
        starts_before_end = (boxes[:, :2] <= size * (1 + _EDGE_SLACK)).all(axis=1)
        ends_after_start = (boxes[:, 2:] >= size * -_EDGE_SLACK).all(axis=1)
        on_page = keep & starts_before_end & ends_after_start
        if on_page.any():
            spills = on_page & cut_at_edge & ((boxes[:, :2] < low) | (boxes[:, 2:] > high)).any(axis=1)
            edge = shapely.polygons(scene.page.corners)
            for index in np.flatnonzero(spills):
                scene.shapes[index].clips.append(edge)
            boxes[spills] = np.clip(boxes[spills], 0, np.tile(size, 2))
            scene.left_out["off-page"] = int((keep & ~on_page).sum() + spills.sum())
            keep = on_page
    scene.shapes = [shape for shape, kept in zip(scene.shapes, keep, strict=True) if kept]
    return boxes[keep]


def _fitting(low: Array, high: Array) -> Transform:
    fullness = float(((high - low) / np.subtract(PAGE_MM, 2 * _MARGIN_MM)).max())
    scale = 1 / fullness if fullness > 1e-12 else 1.0
    return Transform(scale, 0, 0, scale, *(np.divide(PAGE_MM, 2) - scale * (low + high) / 2).tolist())


def _moved(shapes: Sequence[SvgShape], matrix: Transform) -> list[SvgShape]:
    clips = {id(clip): clip for shape in shapes for clip in shape.clips}
    for key, clip in clips.items():
        # Grown by a hair, so that a line along the edge of a frame is not lost to rounding.
        clips[key] = shapely.transform(clip, lambda xy: transformed(xy, matrix)).buffer(
            _HAIR_MM, join_style="mitre"
        )
        shapely.prepare(clips[key])
    return [
        replace(
            shape,
            lines=[transformed(line, matrix) for line in shape.lines],
            stroke_width=shape.stroke_width * matrix.xx,
            clips=[clips[id(clip)] for clip in shape.clips],
        )
        for shape in shapes
    ]


def _in_passes(shapes: Sequence[SvgShape], traced: Sequence[list[Points]]) -> tuple[list[Points], list[bool]]:
    """The lowest layer gives the proportions and the rest the details, unless a layer is named "detail"."""
    found = [(shape.layer, line) for shape, lines in zip(shapes, traced, strict=True) for line in lines]
    layers = list(dict.fromkeys(layer for layer, _line in found if layer is not None))
    named = {layer for layer in layers if re.search(r"(?i)d[eé]tail|detalle", layer_name(layer))}
    detail_layers = named or set(layers[1:])
    if all(layer in detail_layers for layer, _line in found):
        detail_layers = set()
    found.sort(key=lambda entry: entry[0] in detail_layers)
    return [line for _layer, line in found], [layer in detail_layers for layer, _line in found]


def _finished(line: Points, matrix: Transform) -> Points:
    """Without needless points, both at the size that was traced and at the final one."""
    if np.ptp(line, axis=0).max() * max(matrix.xx, 1) < _DOT_MM:
        line = (line.min(axis=0, keepdims=True) + line.max(axis=0, keepdims=True)) / 2
    elif len(line) > 2:
        tolerance = _TOLERANCE_MM / max(matrix.xx, 1)
        starts = range(0, len(line) - 1, _POINTS_AT_ONCE)
        stretches = [shapely.linestrings(line[start : start + _POINTS_AT_ONCE + 1]) for start in starts]
        line = shapely.get_coordinates(shapely.simplify(stretches, tolerance, preserve_topology=False))
    return transformed(line, matrix)


def _picture(seen: Sequence[Seen], matrix: Transform) -> tuple[Figure, ...]:
    """The drawing's colours, as the reward for finishing it. A drawing in black and white has none."""
    painted = [(item.area, item.shape.fill) for item in seen if item.shape.fill and item.area]
    painted = [(area, fill) for area, fill in painted if not is_fine(area)]  # the learner draws those
    if len(painted) > _MOST_FIGURES or all(
        max(fill[:3]) - min(fill[:3]) < _LEAST_COLOUR for _area, fill in painted
    ):
        return ()
    page = shapely.box(0, 0, *PAGE_MM)
    figures: list[tuple[float, Figure]] = []
    for area, fill in painted:
        area = shapely.transform(area, lambda xy: transformed(xy, matrix)).simplify(5 * _TOLERANCE_MM)
        for piece in pieces(shapely.make_valid(area).intersection(page)):
            for number, ring in enumerate(rings(piece)):
                is_hole = number > 0
                figure = Figure(format_path(ring), fill="#ffffff" if is_hole else fill.on_paper)
                # Figures have no holes, so the large go first, and a hole before whatever fills it.
                figures.append((shapely.polygons(ring).area * (_HOLE_LEAD if is_hole else 1), figure))
    figures.sort(key=lambda entry: -entry[0])
    return tuple(figure for size, figure in figures[:_MOST_FIGURES] if size > _SMALLEST_FIGURE_MM2)
