"""SVG's small notations: numbers, lengths, colours, transforms and view boxes."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from fontTools.misc.transform import Identity, Transform
from tinycss2 import color4

from trainer.geometry import Points

PX_PER_MM = 96 / 25.4
NUMBER = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_QUANTITY = re.compile(rf"({NUMBER})([a-zA-Z]*%?)")
_PX_PER_UNIT = {
    "": 1.0,
    "px": 1.0,
    "pt": 96 / 72,
    "pc": 16.0,
    "in": 96.0,
    "mm": PX_PER_MM,
    "cm": 10 * PX_PER_MM,
    "q": PX_PER_MM / 4,
}
_EMS_PER_UNIT = {"em": 1.0, "ex": 0.5, "ch": 0.5}
_RADIANS_PER_UNIT = {
    "": math.pi / 180,
    "deg": math.pi / 180,
    "rad": 1.0,
    "grad": math.pi / 200,
    "turn": math.tau,
}
_MEDIUM_FONT_PX = 16.0
_FONT_SIZE_STEP = 1.2  # between one named size and the next
_LONGEST_COLOUR = 200  # characters
_FONT_SIZE_NAMES = ("xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large")
_FUNCTION = re.compile(r"[\s,]*([a-zA-Z]+)\s*\(([^()]*)\)")
_LINK = re.compile(r"""url\(\s*["']?([^"'()]*)["']?\s*\)(.*)""", re.IGNORECASE | re.DOTALL)
_ORIGIN_WORDS = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def corners(self) -> Points:
        x, y, width, height = self
        return np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)])


class Colour(NamedTuple):
    """Each from 0 to 1."""

    red: float
    green: float
    blue: float
    alpha: float = 1.0

    @property
    def lightness(self) -> float:
        """By the weights that sRGB gives the three colours."""
        return 0.2126 * self.red + 0.7152 * self.green + 0.0722 * self.blue

    @property
    def on_paper(self) -> str:
        """As #rrggbb, seen against white."""
        return "#" + "".join(f"{round(255 * (1 - self.alpha * (1 - part))):02x}" for part in self[:3])


GREY = Colour(0.5, 0.5, 0.5)


@dataclass(frozen=True)
class Ruler:
    """What percentages and ems refer to at one place in the document."""

    width: float
    height: float
    em: float = _MEDIUM_FONT_PX
    root_em: float = _MEDIUM_FONT_PX

    def length(self, text: str | None, axis: str = "") -> float | None:
        """In px, or None if absent or invalid. `axis` is "x", "y", or neither for a radius or width."""
        match = _QUANTITY.fullmatch(text.strip()) if text else None
        if not match or not math.isfinite(value := float(match[1])):
            return None
        unit = match[2].lower()
        if unit in _PX_PER_UNIT:
            return value * _PX_PER_UNIT[unit]
        if unit in _EMS_PER_UNIT:
            return value * _EMS_PER_UNIT[unit] * self.em
        if unit == "rem":
            return value * self.root_em
        sides = self.width, self.height
        wholes = {"vw": self.width, "vh": self.height, "vmin": min(sides), "vmax": max(sides)}
        wholes["%"] = {"x": self.width, "y": self.height}.get(axis, math.hypot(*sides) / math.sqrt(2))
        return value / 100 * wholes[unit] if unit in wholes else None


def numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(NUMBER, text)]


def font_size_px(text: str, inherited: float) -> float:
    if text in _FONT_SIZE_NAMES:
        steps = _FONT_SIZE_NAMES.index(text) - _FONT_SIZE_NAMES.index("medium")
        return _MEDIUM_FONT_PX * _FONT_SIZE_STEP**steps
    relative = {"larger": "120%", "smaller": "83.3%"}.get(text, text)
    size = Ruler(inherited, inherited, inherited).length(relative, "x")
    return inherited if size is None or size < 0 else size


def _zero_to_one(value: float) -> float:
    return min(max(value, 0.0), 1.0)


def opacity(text: str | None) -> float:
    share = Ruler(1, 1).length(text, "x")
    return 1.0 if share is None else _zero_to_one(share)


def link(text: str) -> tuple[str, str] | None:
    """Splits "url(#target) fallback"."""
    match = _LINK.fullmatch(text)
    return (match[1].strip(), match[2].strip()) if match else None


@lru_cache(maxsize=1024)
def colour(text: str) -> Colour | None:
    parsed = color4.parse_color(text.partition(" icc-color")[0][:_LONGEST_COLOUR])
    if parsed is None or isinstance(parsed, str):
        return None
    try:
        parts = [part or 0.0 for part in parsed.to("srgb").coordinates]
    except NotImplementedError:  # a wide colour space: only the alpha matters much
        return GREY._replace(alpha=parsed.alpha)
    return Colour(*(_zero_to_one(part) for part in (*parts, parsed.alpha)))


def is_paint(text: str) -> bool:
    keywords = ("none", "currentcolor", "context-fill", "context-stroke", "inherit", "initial", "unset")
    return text in keywords or link(text) is not None or colour(text) is not None


def transformed(points: Points, matrix: Transform) -> Points:
    xx, xy, yx, yy, dx, dy = matrix
    moved: Points = points @ np.array([[xx, xy], [yx, yy]], dtype=np.float64) + (dx, dy)
    return moved


def magnification(matrix: Transform) -> float:
    """The scale of lengths, averaged over directions. Zero if the matrix flattens everything."""
    return math.sqrt(abs(matrix.xx * matrix.yy - matrix.xy * matrix.yx))


def parse_transform(text: str, ruler: Ruler) -> Transform:
    """A transform list in SVG's or CSS's notation. A list with a mistake does nothing."""
    matrix = Identity
    position = 0
    end = len(text.rstrip(" \t\n,;"))
    while position < end:
        match = _FUNCTION.match(text, position)
        try:
            step = match and _transform_step(match[1].lower(), _QUANTITY.findall(match[2]), ruler)
        except (KeyError, ValueError):
            step = None
        if match is None or step is None:
            return Identity
        matrix = matrix.transform(step)
        position = match.end()
    return matrix


def _transform_step(name: str, arguments: list[tuple[str, str]], ruler: Ruler) -> Transform | None:
    def angle(index: int) -> float:
        return float(arguments[index][0]) * _RADIANS_PER_UNIT[arguments[index][1].lower()]

    def shift(index: int, axis: str) -> float:
        return ruler.length("".join(arguments[index]), axis) or 0.0

    factors = [float(number) / (100 if unit == "%" else 1) for number, unit in arguments]
    match name, len(arguments):
        case "matrix", 6:
            return Transform(*factors)
        case "translate" | "translatex", 1:
            return Identity.translate(shift(0, "x"), 0)
        case "translatey", 1:
            return Identity.translate(0, shift(0, "y"))
        case "translate", 2:
            return Identity.translate(shift(0, "x"), shift(1, "y"))
        case "scale", 1 | 2:
            return Identity.scale(factors[0], factors[-1])
        case "scalex", 1:
            return Identity.scale(factors[0], 1)
        case "scaley", 1:
            return Identity.scale(1, factors[0])
        case "rotate", 1:
            return Identity.rotate(angle(0))
        case "rotate", 3:
            return about(Identity.rotate(angle(0)), shift(1, "x"), shift(2, "y"))
        case "skewx" | "skew", 1:
            return Identity.skew(angle(0), 0)
        case "skewy", 1:
            return Identity.skew(0, angle(0))
        case "skew", 2:
            return Identity.skew(angle(0), angle(1))
    return None


def about(matrix: Transform, x: float, y: float) -> Transform:
    return Identity.translate(x, y).transform(matrix).translate(-x, -y)


def transform_origin(text: str, box: Box, em: float) -> tuple[float, float]:
    first, second, *_ = [*text.split(), "center", "center"]
    if first in ("top", "bottom") or second in ("left", "right"):
        first, second = second, first
    ruler = Ruler(box.width, box.height, em)
    x = ruler.length(_ORIGIN_WORDS.get(first, first), "x") or 0.0
    y = ruler.length(_ORIGIN_WORDS.get(second, second), "y") or 0.0
    return box.x + x, box.y + y


def view_box(text: str | None) -> Box | None:
    found = numbers(text or "")
    usable = len(found) == 4 and all(map(math.isfinite, found)) and found[2] > 0 and found[3] > 0
    return Box(*found) if usable else None


def view_transform(view: Box, port: Box, preserve_aspect_ratio: str) -> Transform:
    """Maps a `viewBox` onto its viewport."""
    words = preserve_aspect_ratio.split()
    scale_x, scale_y = port.width / view.width, port.height / view.height
    if "none" not in words:
        scale_x = scale_y = max(scale_x, scale_y) if "slice" in words else min(scale_x, scale_y)
    align = re.search(r"x(Min|Mid|Max)Y(Min|Mid|Max)", preserve_aspect_ratio)
    share_x, share_y = ({"Min": 0.0, "Max": 1.0}.get(align[side], 0.5) if align else 0.5 for side in (1, 2))
    x = port.x + share_x * (port.width - view.width * scale_x)
    y = port.y + share_y * (port.height - view.height * scale_y)
    return Identity.translate(x, y).scale(scale_x, scale_y).translate(-view.x, -view.y)
