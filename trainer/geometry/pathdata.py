"""SVG path data, the notation of lesson files, to polylines and back."""

import math
import re

import numpy as np
from fontTools.pens.basePen import BasePen

from trainer.errors import BadValueError
from trainer.geometry.lines import Points
from trainer.geometry.polyline import without_repeats
from trainer.language import _

TOLERANCE_MM = 0.01  # under a fifth of a pixel with the page filling a 4K screen
_MOST_STEPS_PER_CURVE = 400
_PLAIN_POLYLINE = re.compile(r"M -?[\d.]+ -?[\d.]+( L[-\d. ]+)?")
_FOREIGN_CHARACTER = re.compile(r"[^MmLlHhVvCcSsQqTtAaZz\d\s,.+\-eE]")

_Point = tuple[float, float]


class PolylinePen(BasePen):  # type: ignore[misc]
    """A fontTools pen that collects what is drawn with it as polylines, within `tolerance` of the curves."""

    def __init__(self, tolerance: float = TOLERANCE_MM, glyph_set: object = None) -> None:
        super().__init__(glyph_set)
        self._tolerance = tolerance
        self._lines: list[list[_Point]] = []

    @property
    def polylines(self) -> list[Points]:
        return [without_repeats(np.array(line, dtype=np.float64)) for line in self._lines]

    def _moveTo(self, point: _Point) -> None:
        self._lines.append([point])

    def _lineTo(self, point: _Point) -> None:
        self._lines[-1].append(point)

    def _curveToOne(self, second: _Point, third: _Point, end: _Point) -> None:
        a, b, c, d = (complex(*point) for point in (self._lines[-1][-1], second, third, end))
        # Wang's bound on the number of equal steps that keep a cubic within the tolerance.
        bend = max(abs(a - 2 * b + c), abs(b - 2 * c + d))
        steps = min(math.ceil(math.sqrt(0.75 * bend / self._tolerance)), _MOST_STEPS_PER_CURVE)
        for step in range(1, steps):
            t = step / steps
            s = 1 - t
            point = s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d)
            self._lines[-1].append((point.real, point.imag))
        self._lines[-1].append(end)

    def _closePath(self) -> None:
        self._lines[-1].append(self._lines[-1][0])


def parse_path(data: str, tolerance: float = TOLERANCE_MM) -> list[Points]:
    """One polyline for each subpath."""
    try:
        lines = _read_polyline(data) if _PLAIN_POLYLINE.fullmatch(data) else _read_curves(data, tolerance)
    except (ValueError, IndexError, TypeError, AttributeError, ArithmeticError):
        lines = []
    if not lines or not all(np.isfinite(line).all() for line in lines):
        excerpt = " ".join(data[:40].split())
        raise BadValueError(_('the path "{path}" is not valid SVG path data', path=excerpt))
    return lines


def _read_polyline(data: str) -> list[Points]:
    """The quick way for what `format_path` writes, which may be many thousands of points."""
    numbers = data[1:].replace("L", "").split()
    return [without_repeats(np.array(numbers, dtype=np.float64).reshape(-1, 2))]


def _read_curves(data: str, tolerance: float) -> list[Points]:
    from fontTools.svgLib.path.parser import parse_path as draw_path

    if _FOREIGN_CHARACTER.search(data):  # fontTools would pass over it in silence
        raise ValueError(data)
    pen = PolylinePen(tolerance)
    draw_path(" ".join(data.split()), pen)  # its reader of arcs knows no newlines
    return pen.polylines


def format_path(points: Points) -> str:
    """Path data for one polyline, to a thousandth of a millimetre."""
    rounded = without_repeats(np.round(points[:, :2], 3) + 0.0)  # adding zero clears a negative zero
    first, *rest = (f"{x:.12g} {y:.12g}" for x, y in rounded.tolist())
    return f"M {first} L {' '.join(rest)}" if rest else f"M {first}"
