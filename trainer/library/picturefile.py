"""Turns the files in assets/pictures into figures. docs/pictures.md describes the format."""

import tomllib
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import msgspec
import numpy as np
import shapely
from shapely import affinity

from trainer.files import read_text
from trainer.folders import shipped
from trainer.geometry import Points
from trainer.geometry.pathdata import parse_path

BOX = 100.0  # a picture's width and height, in its own units
OUTLINE = 1.4
_MIDDLE = BOX / 2
_TOLERANCE = 0.04  # a fifth of a pixel, with the picture 500 pixels wide
_MARKING_INSET = 0.4  # of the outline's width: a marking reaches just under its edge
_LINES_SHRINK_BY = 0.5  # a power of the scale, so that a small copy keeps lines that can be seen
_LIMIT_MB = 1


class Layer(NamedTuple):
    outlines: list[Points]
    fill: str = ""
    line: str = ""
    width: float = OUTLINE


class _Step(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One of the first four names a colour for `shape`, or else `use` names another file."""

    solid: str = ""
    flat: str = ""
    marking: str = ""
    line: str = ""
    shape: str = ""
    width: float = OUTLINE
    round: float = 0.0
    mirror: bool = False
    use: str = ""
    at: tuple[tuple[float, float], ...] = ((_MIDDLE, _MIDDLE),)
    size: float = BOX
    turn: float = 0.0  # degrees, clockwise


class _File(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    draw: tuple[_Step, ...]


def _table(name: str) -> dict[str, object]:
    return tomllib.loads(read_text(shipped("assets") / "pictures" / f"{name}.toml", _LIMIT_MB))


@cache
def palette() -> dict[str, str]:
    return msgspec.convert(_table("parts/palette"), dict[str, str])


@cache
def layers_of(name: str) -> tuple[Layer, ...]:
    """From the back to the front."""
    colours = palette()
    layers: list[Layer] = []
    last_solid: shapely.Geometry = shapely.Polygon()
    for step in msgspec.convert(_table(name), _File).draw:
        if step.use:
            layers += _copies(step)
        elif step.line:
            lines = [shapely.get_coordinates(shape) for shape in _shapes(step, filled=False)]
            layers.append(Layer(lines, line=colours[step.line], width=step.width))
        elif step.solid:
            last_solid = _area(step)
            layers.append(Layer(_edges(last_solid), colours[step.solid], colours["ink"], step.width))
        elif step.marking:
            inside = shapely.intersection(_area(step), shapely.buffer(last_solid, -_MARKING_INSET * OUTLINE))
            layers.append(Layer(_edges(inside), colours[step.marking]))
        else:
            layers.append(Layer(_edges(_area(step)), colours[step.flat]))
    return tuple(layers)


def _copies(step: _Step) -> Iterator[Layer]:
    scale = step.size / BOX
    cos, sin = np.cos(np.radians(step.turn)), np.sin(np.radians(step.turn))
    matrix = scale * np.array([[cos, sin], [-sin, cos]])
    for centre in step.at:
        for layer in layers_of(step.use):
            outlines = [(outline - _MIDDLE) @ matrix + centre for outline in layer.outlines]
            if step.mirror:
                outlines += [outline * (-1, 1) + (BOX, 0) for outline in outlines]
            yield layer._replace(outlines=outlines, width=layer.width * scale**_LINES_SHRINK_BY)


def _area(step: _Step) -> shapely.Geometry:
    """The step's shapes melted into one, so that no outline runs between them."""
    area = shapely.union_all(shapely.make_valid(_shapes(step, filled=True)))
    return shapely.buffer(shapely.buffer(area, -step.round), step.round) if step.round else area


def _edges(area: shapely.Geometry) -> list[Points]:
    parts = shapely.get_parts(shapely.simplify(area, _TOLERANCE))
    return [np.array(part.exterior.coords) for part in parts if part.area]


def _shapes(step: _Step, filled: bool) -> list[shapely.Geometry]:
    shapes = [shape for words in step.shape.split(";") for shape in _read_shape(words.strip(), filled)]
    if step.mirror:
        shapes += [affinity.scale(shape, -1, 1, origin=(_MIDDLE, 0)) for shape in shapes]
    return shapes


def _read_shape(words: str, filled: bool) -> Iterable[shapely.Geometry]:
    match words.split():
        case ["circle", *numbers]:
            x, y, radius = map(float, numbers)
            return [shapely.Point(x, y).buffer(radius)]
        case ["oval", *numbers]:
            x, y, across, down, *turn = map(float, numbers)
            return [affinity.rotate(affinity.scale(shapely.Point(x, y).buffer(1), across, down), sum(turn))]
        case ["box", *numbers]:
            x, y, width, height, corner = map(float, numbers)
            core = shapely.box(x + corner, y + corner, x + width - corner, y + height - corner)
            return [core.buffer(corner)]
        case ["tube", thickness, *path]:
            lines = parse_path(" ".join(path), _TOLERANCE)
            return [shapely.LineString(line).buffer(float(thickness) / 2) for line in lines]
        case _:
            return map(shapely.Polygon if filled else shapely.LineString, parse_path(words, _TOLERANCE))
