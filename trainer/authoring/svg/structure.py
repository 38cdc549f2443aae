"""Which elements of a document are drawn, and which groups are layers."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from trainer.authoring.svg.outlines import SHAPE_TAGS

_GROUP_TAGS = frozenset({"g", "a", "svg", "switch"})
LEFT_OUT = {"text": "text", "flowRoot": "text", "foreignObject": "text", "image": "image"}
DRAWN_TAGS = SHAPE_TAGS | _GROUP_TAGS | {"use", *LEFT_OUT}
_LAYER_NAME = re.compile(
    r"layer|ebene|calque|capa|livello|camada|laag|warstwa|слой|レイヤー|图层|detail", re.I
)


def children(element: Element) -> Iterator[Element]:
    """Those that are drawn. A `switch` draws only the first that it can."""
    if element.tag in SHAPE_TAGS or element.tag in LEFT_OUT:
        return
    for child in element:
        if element.tag != "switch":
            if child.tag in DRAWN_TAGS:
                yield child
        elif child.tag in DRAWN_TAGS and child.tag != "foreignObject" and passes_conditions(child):
            yield child
            return


def passes_conditions(element: Element) -> bool:
    languages = {tag.strip().partition("-")[0] for tag in element.get("systemLanguage", "en").split(",")}
    features = element.get("requiredFeatures", "").split()
    known = all(
        feature.startswith(("http://www.w3.org/TR/SVG11/feature#", "org.w3c.")) for feature in features
    )
    return "en" in languages and known and "requiredExtensions" not in element.attrib


def layer_name(layer: Element) -> str:
    return layer.get("inkscape:label") or layer.get("data-name") or layer.get("id", "")


def is_layer(element: Element, under_root: bool) -> bool:
    if element.tag != "g":
        return False
    if element.get("inkscape:groupmode") == "layer" or element.get("i:layer") == "yes":
        return True
    # Illustrator and CorelDRAW write layers as named groups directly under the root.
    marked = "data-name" in element.attrib or any(
        "CorelCorpID" in child.get("id", "") for child in element[:1]
    )
    return under_root and bool(marked or _LAYER_NAME.search(layer_name(element)))
