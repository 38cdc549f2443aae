"""Walks a document as a renderer would, and lists the shapes that it paints."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from urllib.parse import unquote
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from fontTools.misc.transform import Identity, Transform

from trainer.authoring.svg import limits, values
from trainer.authoring.svg.limits import Allowance, LimitError
from trainer.authoring.svg.outlines import SHAPE_TAGS, outlines
from trainer.authoring.svg.regions import NOWHERE, Region, area_only, filled_region
from trainer.authoring.svg.styles import INITIAL, Style, computed_style, declared_styles
from trainer.authoring.svg.values import GREY, Box, Colour, Ruler, magnification, transformed
from trainer.geometry import Points, bounds

_GROUP_TAGS = frozenset({"g", "a", "svg", "switch"})
_LEFT_OUT = {"text": "text", "flowRoot": "text", "foreignObject": "text", "image": "image"}
_DRAWN_TAGS = SHAPE_TAGS | _GROUP_TAGS | {"use", *_LEFT_OUT}
_UNSIZED_PX = (300.0, 150.0)  # what percentages mean in a drawing that states no size, as in a browser
_FARTHEST_PX = 1e12
_FAINTEST = 0.01
_LAYER_NAME = re.compile(
    r"layer|ebene|calque|capa|livello|camada|laag|warstwa|слой|レイヤー|图层|detail", re.I
)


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


def layer_name(layer: Element) -> str:
    return layer.get("inkscape:label") or layer.get("data-name") or layer.get("id", "")


class _Walker:
    def __init__(self, root: Element, progress: Callable[[float], None]) -> None:
        self._root, self._progress = root, progress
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
            self._sizes[element] = elements, shapes = 1, int(element.tag in SHAPE_TAGS)
            children = [self._target(element.get("href"))] if element.tag == "use" else _children(element)
            for child in children:
                if child is not None:
                    more_elements, more_shapes = self._measure(child, depth + 1)
                    elements, shapes = elements + more_elements, shapes + more_shapes
            if elements > limits.ELEMENTS or shapes > limits.SHAPES:
                raise LimitError(
                    limits.TOO_MANY_STROKES if shapes > limits.SHAPES else limits.TOO_MANY_ELEMENTS
                )
            self._sizes[element] = elements, shapes
        return self._sizes.get(element, (1, 0))

    def _page_box(self) -> Box | None:
        view = values.view_box(self._root.get("viewBox"))
        ruler = Ruler(0, 0)  # a percentage of an unknown window is no size at all
        width, height = (max(ruler.length(self._root.get(side)) or 0, 0) for side in ("width", "height"))
        if view and not (width and height):
            scale = width / view.width or height / view.height or 1.0
            width, height = view.width * scale, view.height * scale
        return (
            Box(0, 0, width, height) if 0 < min(width, height) <= max(width, height) < _FARTHEST_PX else None
        )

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
        if self._visited % 64 == 0:
            self._progress(min(self._visited / self._expected, 1.0))
        if len(outer.inside) > limits.NESTING:
            raise LimitError(limits.TOO_DEEP)
        style = computed_style(self._styles[element], outer.style)
        if style.get("display") == "none" or element in outer.inside or not _passes_conditions(element):
            return []
        place = replace(
            outer,
            style=style,
            ruler=replace(outer.ruler, em=float(style["font-size"])),
            opacity=1.0 if outer.in_clip_path else outer.opacity * values.opacity(style.get("opacity")),
            layer=element if self._is_layer(element, outer) else outer.layer,
            inside=(*outer.inside, element),
        )
        if "transform" in style and element.tag != "symbol":
            place = replace(place, matrix=place.matrix.transform(self._transform(element, place)))
        if element.tag == "use":
            x, y = (place.ruler.length(element.get(axis), axis) or 0.0 for axis in "xy")
            place = replace(place, matrix=place.matrix.translate(x, y))
        if place.opacity < _FAINTEST or not 1e-30 < magnification(place.matrix) < 1e30:
            return []
        shapes = self._contents(element, place, use)
        for name in ("clip-path", "mask"):
            if shapes and name in style and (clip := self._clip(style[name], shapes, place)) is not None:
                _clip_all(shapes, clip)
        return shapes

    def _contents(self, element: Element, place: _Place, use: Element | None = None) -> list[SvgShape]:
        if element.tag in SHAPE_TAGS:
            return self._shape(element, place)
        if element.tag in _LEFT_OUT:
            has_content = element.tag == "image" or any(text.strip() for text in element.itertext())
            if has_content and place.style["visibility"] == "visible":
                self._left_out[_LEFT_OUT[element.tag]] += 1
            return []
        if element.tag == "use":
            target = self._target(element.get("href"))
            if target is None and not element.get("href", "#").strip().startswith("#"):
                self._left_out["link"] += 1
            usable = target is not None and (target.tag in _DRAWN_TAGS or target.tag == "symbol")
            return self._draw(target, place, element) if target is not None and usable else []
        if element.tag in ("svg", "symbol"):
            return self._viewport(element, place, use)
        return [shape for child in _children(element) for shape in self._draw(child, place)]

    def _is_layer(self, element: Element, outer: _Place) -> bool:
        if element.tag != "g":
            return False
        if element.get("inkscape:groupmode") == "layer" or element.get("i:layer") == "yes":
            return True
        # Illustrator and CorelDRAW write layers as named groups directly under the root.
        marked = "data-name" in element.attrib or any(
            "CorelCorpID" in child.get("id", "") for child in element[:1]
        )
        return outer.inside == (self._root,) and bool(marked or _LAYER_NAME.search(layer_name(element)))

    def _transform(self, element: Element, place: _Place) -> Transform:
        box = Box(0, 0, place.ruler.width, place.ruler.height)
        if place.style.get("transform-box") in ("fill-box", "stroke-box", "content-box", "border-box"):
            box = _box_around(self._contents(element, place), place.matrix) or box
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
        shapes = [shape for child in _children(element) for shape in self._draw(child, inner)]
        sized = self._page or any(e is not None and "width" in e.attrib for e in (use, element))
        if element is not self._root and sized and place.style.get("overflow") not in ("visible", "auto"):
            corners = transformed(port.corners, place.matrix)
            _clip_all(shapes, shapely.polygons(corners) if np.abs(corners).max() < _FARTHEST_PX else NOWHERE)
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
            server, text = self._target(linked[0]), linked[1].lower()
            if server is None and not text:
                text = "grey"  # a lost gradient: the shape was meant to be seen
        if server is not None:
            colour = self._average_colour(server)
        elif text.startswith("context-"):
            colour = GREY
        else:
            colour = (
                values.colour(place.style["color"]) or GREY if text == "currentcolor" else values.colour(text)
            )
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
            box = _box_around(clipped, place.matrix)
            if box is None:
                return NOWHERE
            inner = replace(inner, matrix=inner.matrix.translate(box.x, box.y).scale(box.width, box.height))
        key = source, inner.matrix
        if key not in self._clips:
            before = self._left_out.copy()
            parts = (part for part in _children(source) if part.tag != "g" or not inner.in_clip_path)
            shapes = [shape for part in parts for shape in self._draw(part, inner)]
            by_alpha = inner.in_clip_path or inner.style.get("mask-type", source.get("mask-type")) == "alpha"
            # Text or an image that shapes the clip cannot be worked out, so nothing is cut.
            self._clips[key] = _let_through(shapes, by_alpha) if self._left_out == before else None
            self._left_out = before + Counter(clip=self._clips[key] is None)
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


def _children(element: Element) -> Iterator[Element]:
    for child in element if element.tag not in SHAPE_TAGS | _LEFT_OUT.keys() else ():
        if element.tag != "switch":
            if child.tag in _DRAWN_TAGS:
                yield child
        elif child.tag in _DRAWN_TAGS and child.tag != "foreignObject" and _passes_conditions(child):
            yield child
            return


def _passes_conditions(element: Element) -> bool:
    languages = {tag.strip().partition("-")[0] for tag in element.get("systemLanguage", "en").split(",")}
    features = element.get("requiredFeatures", "").split()
    known = all(
        feature.startswith(("http://www.w3.org/TR/SVG11/feature#", "org.w3c.")) for feature in features
    )
    return "en" in languages and known and "requiredExtensions" not in element.attrib


def _clip_all(shapes: list[SvgShape], region: Region) -> None:
    for shape in shapes:
        shape.clips.append(region)


def _box_around(shapes: list[SvgShape], matrix: Transform) -> Box | None:
    """The shapes' bounding box in the coordinates that `matrix` maps to the page."""
    if not shapes:
        return None
    inverse = matrix.inverse()
    low, high = bounds(transformed(line, inverse) for shape in shapes for line in shape.lines)
    return Box(*low.tolist(), *(high - low).tolist())


def _let_through(shapes: list[SvgShape], by_alpha: bool) -> Region:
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
            if by_alpha or colour.lightness > 0.1:
                revealed.append(area)
            elif colour.alpha > 0.9:
                revealed = [shapely.union_all(revealed).difference(area)]
    return area_only(shapely.union_all(revealed))
