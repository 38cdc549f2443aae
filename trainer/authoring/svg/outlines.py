"""Path data and the basic shapes to polylines, in the element's own coordinates.

Unlike a lesson's paths, a drawing's are read as browsers read them: up to the first mistake.
"""

import cmath
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from trainer.authoring.svg.limits import Allowance
from trainer.authoring.svg.values import NUMBER, Ruler
from trainer.geometry import Points, without_repeats

SHAPE_TAGS = frozenset({"path", "line", "polyline", "polygon", "rect", "circle", "ellipse"})
_TOLERANCE = 1e-4  # of the shape's size: about 0.02 mm if it fills the page
_MOST_STEPS_PER_CURVE = 200
_LARGEST_NUMBER = 1e30
_FLATTEST_ARC = 1e-7  # half its chord, in radii; a flatter one is a line
_LARGEST_SHAPE_PAGES = 4  # a larger shape is flattened as finely as one of this size
_ARGUMENT = rf"[\s,]*+((?>{NUMBER}))"
_FLAG = r"[\s,]*+([01])"
_COMMAND = re.compile(r"[\s,]*+([MmLlHhVvCcSsQqTtAaZz])")
_ARGUMENTS = {
    letter: re.compile(_ARGUMENT * count)
    for letter, count in zip("MLHVCSQT", (2, 2, 1, 1, 6, 4, 4, 2), strict=True)
} | {"A": re.compile(_ARGUMENT * 3 + _FLAG * 2 + _ARGUMENT * 2)}
_CSS_PATH = re.compile(r"""path\(\s*["'](.*)["']\s*\)""", re.DOTALL)


@dataclass
class _Subpath:
    """Cubic curves end to end: the start, then three points for each. Points are complex numbers."""

    points: list[complex] = field(default_factory=list)

    def line_to(self, end: complex) -> None:
        start = self.points[-1]
        self.points += (start + (end - start) / 3, end + (start - end) / 3, end)

    def arc_to(self, end: complex, rx: float, ry: float, tilt: float, large: bool, sweep: bool) -> None:
        """After the SVG specification's notes on elliptical arcs, worked on the unit circle."""
        start = self.points[-1]
        rx, ry = abs(rx), abs(ry)
        turn = cmath.rect(1, math.radians(tilt))
        if start == end:
            return
        half = (start - end) / 2 / turn
        reach = math.hypot(half.real / rx, half.imag / ry) if rx and ry else 0.0
        if not _FLATTEST_ARC < reach < math.inf:
            self.line_to(end)
            return
        if reach > 1:  # the radii are too small to span the chord
            rx, ry = rx * reach, ry * reach
            reach = 1.0
        half = complex(half.real / rx, half.imag / ry)
        centre = half * (1j if large == sweep else -1j) * math.sqrt(1 - reach**2) / reach
        angle = 2 * math.asin(reach)
        angle = (math.tau - angle if large else angle) * (1 if sweep else -1)
        pieces = math.ceil(abs(angle) / (math.pi / 4) - 1e-9)
        step = cmath.rect(1, angle / pieces)
        handle = 4j / 3 * math.tan(angle / pieces / 4)  # the usual cubic for an arc of a circle
        spoke = half - centre
        for _ in range(pieces):
            for point in (spoke * (1 + handle), spoke * step * (1 - handle), spoke * step):
                point += centre
                self.points.append(complex(point.real * rx, point.imag * ry) * turn + (start + end) / 2)
            spoke *= step
        self.points[-1] = end


def _commands(data: str) -> Iterator[tuple[str, list[float]]]:
    position = 0
    while command := _COMMAND.match(data, position):
        letter = command[1]
        position = command.end()
        if letter in "Zz":
            yield "Z", []
            continue
        arguments = _ARGUMENTS[letter.upper()].match(data, position)
        if not arguments:
            return
        while arguments:
            values = [float(value) for value in arguments.groups()]
            position = arguments.end()
            if not max(map(abs, values)) < _LARGEST_NUMBER:
                return
            yield letter, values
            letter = {"M": "L", "m": "l"}.get(letter, letter)
            arguments = _ARGUMENTS[letter.upper()].match(data, position)


def _subpaths(data: str, points: Allowance) -> list[_Subpath]:
    paths: list[_Subpath] = []
    here = control = 0j
    previous = ""
    for letter, values in _commands(data):
        points.spend()
        command = letter.upper()
        origin = here if letter.islower() else 0j
        if command != "M" and not paths:
            break
        if previous == "Z" and command not in "MZ":
            paths.append(_Subpath([here]))
        given = [origin + complex(x, y) for x, y in zip(values[::2], values[1::2], strict=False)]
        if command == "M":
            paths.append(_Subpath(given))
        elif command == "L":
            paths[-1].line_to(given[0])
        elif command == "H":
            paths[-1].line_to(complex(origin.real + values[0], here.imag))
        elif command == "V":
            paths[-1].line_to(complex(here.real, origin.imag + values[0]))
        elif command == "Z":
            paths[-1].line_to(paths[-1].points[0])
        elif command == "A":
            rx, ry, tilt, large, sweep, x, y = values
            paths[-1].arc_to(origin + complex(x, y), rx, ry, tilt, bool(large), bool(sweep))
        else:
            if command in "ST":
                follows_its_like = previous in (("C", "S") if command == "S" else ("Q", "T"))
                given.insert(0, 2 * here - control if follows_its_like else here)
            control, end = given[-2:]
            if command in "QT":
                given = [here + (control - here) * 2 / 3, end + (control - end) * 2 / 3, end]
            paths[-1].points += given
        here = paths[-1].points[-1]
        previous = command
    return [path for path in paths if len(path.points) > 1]


def _flattened(paths: list[_Subpath], largest: float, points: Allowance) -> list[Points]:
    """All curves of the element at once, each cut into as many equal steps as Wang's bound asks."""
    a, b, c, d = (
        np.array([point for path in paths for point in path.points[first : len(path.points) - 3 + first : 3]])
        for first in range(4)
    )
    hull = np.concatenate([a, b, c, d])
    extent = max(np.ptp(hull.real), np.ptp(hull.imag))
    size = min(extent, largest) or 1.0
    bend = np.maximum(abs(a - 2 * b + c), abs(b - 2 * c + d))
    steps = np.clip(np.ceil(np.sqrt(0.75 * bend / (size * _TOLERANCE))), 1, _MOST_STEPS_PER_CURVE).astype(int)
    ends = np.cumsum(steps)
    points.spend(int(ends[-1]) - len(steps))
    curve = np.repeat(np.arange(len(steps)), steps)
    t = (np.arange(1, ends[-1] + 1) - (ends - steps)[curve]) / steps[curve]
    s = 1 - t
    flat = s * s * (s * a[curve] + 3 * t * b[curve]) + t * t * (3 * s * c[curve] + t * d[curve])
    splits = ends[np.cumsum([len(path.points) // 3 for path in paths]) - 1][:-1]
    return [
        without_repeats(np.append(path.points[0], rest).view(np.float64).reshape(-1, 2))
        for path, rest in zip(paths, np.split(flat, splits), strict=True)
    ]


def _path_data(tag: str, attributes: Mapping[str, str], ruler: Ruler) -> str:
    """Each basic shape as the path that the specification says it equals."""

    def length(name: str, axis: str) -> float:
        return ruler.length(attributes.get(name), axis) or 0.0

    def radii() -> tuple[float, float]:
        given = [ruler.length(attributes.get(f"r{axis}"), axis) for axis in "xy"]
        valid = [radius for radius in given if radius is not None and radius >= 0] or [0.0]
        return valid[0], valid[-1]

    if tag == "path":
        data = attributes.get("d", "")
        return in_css[1] if (in_css := _CSS_PATH.fullmatch(data)) else data
    if tag == "line":
        return f"M{length('x1', 'x')} {length('y1', 'y')} {length('x2', 'x')} {length('y2', 'y')}"
    if tag in ("polyline", "polygon"):
        found = re.findall(NUMBER, re.split(r"[^\s\d,.eE+-]", attributes.get("points", ""), maxsplit=1)[0])
        pairs = found[: len(found) // 2 * 2]
        return f"M{' '.join(pairs)}{'Z' if tag == 'polygon' else ''}" if len(pairs) >= 4 else ""
    if tag == "rect":
        x, y, width, height = length("x", "x"), length("y", "y"), length("width", "x"), length("height", "y")
        if width <= 0 or height <= 0:
            return ""
        right, bottom = x + width, y + height
        rx, ry = (min(radius, side / 2) for radius, side in zip(radii(), (width, height), strict=True))
        if not (rx and ry):
            return f"M{x} {y}H{right}V{bottom}H{x}Z"
        arc = f"A{rx} {ry} 0 0 1"
        return (
            f"M{x + rx} {y}H{right - rx}{arc} {right} {y + ry}V{bottom - ry}{arc} {right - rx} {bottom}"
            f"H{x + rx}{arc} {x} {bottom - ry}V{y + ry}{arc} {x + rx} {y}Z"
        )
    x, y = length("cx", "x"), length("cy", "y")
    rx, ry = (length("r", ""),) * 2 if tag == "circle" else radii()
    arc = f"A{rx} {ry} 0 0 1"
    quarters = f"{arc} {x} {y + ry}{arc} {x - rx} {y}{arc} {x} {y - ry}{arc} {x + rx} {y}"
    return f"M{x + rx} {y}{quarters}" if rx > 0 and ry > 0 else ""


def outlines(
    tag: str, attributes: Mapping[str, str], ruler: Ruler, page_size: float, points: Allowance
) -> list[Points]:
    """One polyline for each subpath. A shape far larger than `page_size` is flattened more finely."""
    paths = _subpaths(_path_data(tag, attributes, ruler), points)
    return _flattened(paths, _LARGEST_SHAPE_PAGES * page_size, points) if paths else []
