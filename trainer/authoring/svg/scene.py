"""Walks a document as a renderer would, and lists the shapes that it paints."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from urllib.parse import unquote
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from fontTools.misc.transform import Identity, Transform

from trainer.authoring.svg import limits, values
from trainer.authoring.svg.limits import Allowance, LimitError
from trainer.authoring.svg.outlines import SHAPE_TAGS, outlines
from trainer.authoring.svg.regions import NOWHERE, Region, area_only
from trainer.authoring.svg.shapes import SvgShape, box_around, clip_all, let_through
from trainer.authoring.svg.structure import DRAWN_TAGS, LEFT_OUT, children, is_layer, passes_conditions
from trainer.authoring.svg.styles import INITIAL, Style, computed_style, declared_styles
from trainer.authoring.svg.values import GREY, Box, Colour, Ruler, magnification, transformed

_UNSIZED_PX = (300.0, 150.0)  # what percentages mean in a drawing that states no size, as in a browser
_FARTHEST_PX = 1e12
_FAINTEST = 0.01
_MOST_MAGNIFIED = 1e30  # or reduced; beyond it a matrix cannot be inverted
_VISITS_A_REPORT = 64


@dataclass
class Scene:
    shapes: list[SvgShape]  # from the bottom to the top
    page: Box | None
    left_out: Counter[str]


@dataclass(frozen=True)
class _Place:
    """What an element takes from those around it."""

    matrix: Transform
    ruler: Ruler
    style: Style
    opacity: float = 1.0
    layer: Element | None = None
    inside: tuple[Element, ...] = ()
    in_clip_path: bool = False  # then only geometry counts, not paint


def read_scene(root: Element, progress: Callable[[float], None]) -> Scene:
    with np.errstate(all="ignore"):  # shapes that overflow are dropped
        return _Walker(root, progress).scene()


class _Walker:
    def __init__(self, root: Element, progress: Callable[[float], None]) -> None:
        self._root = root
        self._progress = progress
        self._styles = declared_styles(root)
        self._by_id = {element.get("id"): element for element in reversed(self._styles)}
        self._parents = {child: parent for parent in self._styles for child in parent}
        self._left_out: Counter[str] = Counter()
        self._visits = Allowance(limits.ELEMENTS, limits.TOO_MANY_ELEMENTS)
        self._points = Allowance(limits.POINTS, limits.TOO_MANY_POINTS)
        self._subpaths = Allowance(limits.SUBPATHS, limits.TOO_MANY_STROKES)
        self._gradients: dict[Element, Colour | None] = {}
        self._clips: dict[tuple[Element, Transform], Region | None] = {}
        self._sizes: dict[Element, tuple[int, int]] = {}
        self._expected = self._measure(root, 0)[0]
        self._visited = 0
        self._page = self._page_box()

    def scene(self) -> Scene:
        width, height = self._page[2:] if self._page else _UNSIZED_PX
        ruler = Ruler(width, height, root_em=float(self._style_where_defined(self._root)["font-size"]))
        shapes = self._draw(self._root, _Place(Identity, ruler, INITIAL))
        return Scene(shapes, self._page, self._left_out)

    def _measure(self, element: Element, depth: int) -> tuple[int, int]:
        """How many elements and shapes drawing this would take, so that too many are refused at once."""
        if element not in self._sizes and self._styles[element].get("display") != "none":
            if depth > limits.NESTING:
                raise LimitError(limits.TOO_DEEP)
            elements = 1
            shapes = 1 if element.tag in SHAPE_TAGS else 0
            self._sizes[element] = elements, shapes  # so that a copy of itself ends the search
            parts = [self._target(element.get("href"))] if element.tag == "use" else children(element)
            for child in parts:
                if child is not None:
                    more_elements, more_shapes = self._measure(child, depth + 1)
                    elements += more_elements
                    shapes += more_shapes
            if shapes > limits.SHAPES:
                raise LimitError(limits.TOO_MANY_STROKES)
            if elements > limits.ELEMENTS:
                raise LimitError(limits.TOO_MANY_ELEMENTS)
            self._sizes[element] = elements, shapes
        return self._sizes.get(element, (1, 0))

    def _page_box(self) -> Box | None:
        view = values.view_box(self._root.get("viewBox"))
        ruler = Ruler(0, 0)  # a percentage of an unknown window is no size at all
        width, height = (max(ruler.length(self._root.get(side)) or 0, 0) for side in ("width", "height"))
        if view and not (width and height):
            scale = width / view.width or height / view.height or 1.0
            width, height = view.width * scale, view.height * scale
        usable = 0 < width < _FARTHEST_PX and 0 < height < _FARTHEST_PX
        return Box(0, 0, width, height) if usable else None

    def _target(self, address: str | None) -> Element | None:
        """Only elements of this document can be named."""
        address = (address or "").strip()
        if not address.startswith("#"):
            return None
        found = self._by_id.get(address[1:])
        return self._by_id.get(unquote(address[1:])) if found is None else found

    def _draw(self, element: Element, outer: _Place, use: Element | None = None) -> list[SvgShape]:
        self._visits.spend()
        self._visited += 1
        if self._visited % _VISITS_A_REPORT == 0:
            self._progress(min(self._visited / self._expected, 1.0))
        if len(outer.inside) > limits.NESTING:
            raise LimitError(limits.TOO_DEEP)
        style = computed_style(self._styles[element], outer.style)
        if style.get("display") == "none" or element in outer.inside or not passes_conditions(element):
            return []
        place = replace(
            outer,
            style=style,
            ruler=replace(outer.ruler, em=float(style["font-size"])),
            opacity=1.0 if outer.in_clip_path else outer.opacity * values.opacity(style.get("opacity")),
            layer=element if is_layer(element, outer.inside == (self._root,)) else outer.layer,
            inside=(*outer.inside, element),
        )
        if "transform" in style and element.tag != "symbol":
            place = replace(place, matrix=place.matrix.transform(self._transform(element, place)))
        if element.tag == "use":
            x, y = (place.ruler.length(element.get(axis), axis) or 0.0 for axis in "xy")
            place = replace(place, matrix=place.matrix.translate(x, y))
        if (
            place.opacity < _FAINTEST
            or not 1 / _MOST_MAGNIFIED < magnification(place.matrix) < _MOST_MAGNIFIED
        ):
            return []
        shapes = self._contents(element, place, use)
        for name in ("clip-path", "mask"):
            if shapes and name in style and (clip := self._clip(style[name], shapes, place)) is not None:
                clip_all(shapes, clip)
        return shapes

    def _contents(self, element: Element, place: _Place, use: Element | None = None) -> list[SvgShape]:
        if element.tag in SHAPE_TAGS:
            return self._shape(element, place)
        if element.tag in LEFT_OUT:
            has_content = element.tag == "image" or any(text.strip() for text in element.itertext())
            if has_content and place.style["visibility"] == "visible":
                self._left_out[LEFT_OUT[element.tag]] += 1
            return []
        if element.tag == "use":
            target = self._target(element.get("href"))
            if target is None and not element.get("href", "#").strip().startswith("#"):
                self._left_out["link"] += 1
            usable = target is not None and (target.tag in DRAWN_TAGS or target.tag == "symbol")
            return self._draw(target, place, element) if target is not None and usable else []
        if element.tag in ("svg", "symbol"):
            return self._viewport(element, place, use)
        return [shape for child in children(element) for shape in self._draw(child, place)]

    def _transform(self, element: Element, place: _Place) -> Transform:
        box = Box(0, 0, place.ruler.width, place.ruler.height)
        if place.style.get("transform-box") in ("fill-box", "stroke-box", "content-box", "border-box"):
            box = box_around(self._contents(element, place), place.matrix) or box
        matrix = values.parse_transform(
            place.style["transform"], Ruler(box.width, box.height, place.ruler.em)
        )
        origin = values.transform_origin(place.style.get("transform-origin", "0 0"), box, place.ruler.em)
        return values.about(matrix, *origin)

    def _viewport(self, element: Element, place: _Place, use: Element | None) -> list[SvgShape]:
        def length(name: str, axis: str, default: float) -> float:
            sources = (use, element) if name in ("width", "height") else (element,)
            given = (place.ruler.length(source.get(name), axis) for source in sources if source is not None)
            return next((value for value in given if value is not None), default)

        width, height = place.ruler.width, place.ruler.height
        port = Box(0, 0, width, height)  # the root's x and y mean nothing
        if element is not self._root:
            port = Box(
                length("x", "x", 0),
                length("y", "y", 0),
                length("width", "x", width),
                length("height", "y", height),
            )
        if port.width <= 0 or port.height <= 0:
            return []
        view = values.view_box(element.get("viewBox")) or Box(0, 0, port.width, port.height)
        mapping = values.view_transform(view, port, element.get("preserveAspectRatio", ""))
        inner = replace(
            place,
            matrix=place.matrix.transform(mapping),
            ruler=replace(place.ruler, width=view.width, height=view.height),
        )
        shapes = [shape for child in children(element) for shape in self._draw(child, inner)]
        sized = self._page or any(e is not None and "width" in e.attrib for e in (use, element))
        if element is not self._root and sized and place.style.get("overflow") not in ("visible", "auto"):
            corners = transformed(port.corners, place.matrix)
            clip_all(shapes, shapely.polygons(corners) if np.abs(corners).max() < _FARTHEST_PX else NOWHERE)
        return shapes

    def _shape(self, element: Element, place: _Place) -> list[SvgShape]:
        style = place.style
        if style["visibility"] in ("hidden", "collapse"):
            return []
        width = place.ruler.length(style["stroke-width"])
        width = 1.0 if width is None or width < 0 else width
        fill = GREY if place.in_clip_path else self._paint("fill", place)
        stroke = None if place.in_clip_path or not width else self._paint("stroke", place)
        if element.tag == "line":
            fill = None
        if fill is None and stroke is None:
            return []
        scale = magnification(place.matrix)
        page_size = max(self._page[2:]) / scale if self._page else np.inf
        lines = outlines(element.tag, {**element.attrib, **style}, place.ruler, page_size, self._points)
        self._subpaths.spend(len(lines))
        has_caps = stroke is not None and style["stroke-linecap"] in ("round", "square")
        lines = [transformed(line, place.matrix) for line in lines if len(line) > 1 or has_caps]
        lines = [line for line in lines if np.abs(line).max() < _FARTHEST_PX]
        if any(style[f"marker-{where}"] != "none" for where in ("start", "mid", "end")):
            self._left_out["marker"] += 1
        even_odd = style["clip-rule" if place.in_clip_path else "fill-rule"] == "evenodd"
        return [SvgShape(lines, fill, stroke, width * scale, even_odd, place.layer)] if lines else []

    def _paint(self, name: str, place: _Place) -> Colour | None:
        text = place.style[name]
        server = None
        if linked := values.link(text):
            address, fallback = linked
            server = self._target(address)
            text = fallback.lower()
            if server is None and not text:
                text = "grey"  # a lost gradient: the shape was meant to be seen
        if server is not None:
            colour = self._average_colour(server)
        elif text.startswith("context-"):
            colour = GREY
        elif text == "currentcolor":
            colour = values.colour(place.style["color"]) or GREY
        else:
            colour = values.colour(text)
        if colour is None:
            return None
        alpha = colour.alpha * values.opacity(place.style[f"{name}-opacity"]) * place.opacity
        return colour._replace(alpha=alpha) if alpha >= _FAINTEST else None

    def _average_colour(self, server: Element) -> Colour | None:
        """A gradient as one colour. A pattern counts as see-through grey."""
        if server not in self._gradients:
            source: Element | None = server
            for _ in range(limits.NESTING):
                if source is not None and source.find("stop") is None and "href" in source.attrib:
                    source = self._target(source.get("href"))
            stops = []
            for stop in source.findall("stop") if source is not None else ():
                colour = values.colour(self._styles[stop].get("stop-color", "black")) or GREY
                stops.append(
                    (*colour[:3], colour.alpha * values.opacity(self._styles[stop].get("stop-opacity")))
                )
            self._gradients[server] = Colour(*np.mean(stops, axis=0).tolist()) if stops else None
            if server.tag == "pattern":
                self._gradients[server] = GREY._replace(alpha=0.5)
                self._left_out["image" if server.find(".//image") is not None else "pattern"] += 1
        return self._gradients[server]

    def _clip(self, reference: str, clipped: list[SvgShape], place: _Place) -> Region | None:
        """Where a clip path or mask lets paint through. None: everywhere."""
        linked = values.link(reference)
        source = self._target(linked[0]) if linked else None
        if linked is None and "(" in reference:  # one of CSS's own shapes, such as inset()
            self._left_out["clip"] += 1
        if source is None or source.tag not in ("clipPath", "mask") or source in place.inside:
            return None
        inner = _Place(
            place.matrix,
            place.ruler,
            self._style_where_defined(source),
            inside=(*place.inside, source),
            in_clip_path=source.tag == "clipPath",
        )
        if inner.in_clip_path and "transform" in inner.style:
            inner = replace(
                inner,
                matrix=inner.matrix.transform(values.parse_transform(inner.style["transform"], inner.ruler)),
            )
        if source.get("clipPathUnits" if inner.in_clip_path else "maskContentUnits") == "objectBoundingBox":
            box = box_around(clipped, place.matrix)
            if box is None:
                return NOWHERE
            inner = replace(inner, matrix=inner.matrix.translate(box.x, box.y).scale(box.width, box.height))
        key = source, inner.matrix
        if key not in self._clips:
            before = self._left_out.copy()
            parts = (part for part in children(source) if part.tag != "g" or not inner.in_clip_path)
            shapes = [shape for part in parts for shape in self._draw(part, inner)]
            by_alpha = inner.in_clip_path or inner.style.get("mask-type", source.get("mask-type")) == "alpha"
            # Text or an image that shapes the clip cannot be worked out, so nothing is cut.
            self._clips[key] = let_through(shapes, by_alpha) if self._left_out == before else None
            self._left_out = before
            if self._clips[key] is None:
                self._left_out["clip"] += 1
        region = self._clips[key]
        further = self._clip(inner.style.get("clip-path", ""), clipped, replace(place, inside=inner.inside))
        if region is None or further is None:
            return further if region is None else region
        return area_only(region.intersection(further))

    def _style_where_defined(self, element: Element) -> Style:
        parent = self._parents.get(element)
        return computed_style(
            self._styles[element], INITIAL if parent is None else self._style_where_defined(parent)
        )
