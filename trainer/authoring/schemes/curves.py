"""Strokes kept as curves, so that written text stays a few Béziers a letter in a lesson file."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

from trainer.geometry import Points
from trainer.geometry.pathdata import parse_path

_TOLERANCE = 0.2  # in a scheme's units, where a capital is 100 high; for measuring only


@dataclass(frozen=True)
class Curve:
    """Points are x + yj. The first step is the start; then a line has one point and a cubic three."""

    steps: tuple[tuple[complex, ...], ...]

    @property
    def start(self) -> complex:
        return self.steps[0][0]

    @property
    def end(self) -> complex:
        return self.steps[-1][-1]

    @property
    def is_dot(self) -> bool:
        return len(self.steps) == 1

    @property
    def first_heading(self) -> complex:
        return _heading(point - self.start for step in self.steps for point in step)

    @property
    def final_heading(self) -> complex:
        return _heading(self.end - point for step in reversed(self.steps) for point in reversed(step))

    @cached_property
    def points(self) -> Points:
        return parse_path(self.path(), _TOLERANCE)[0]

    def moved(self, by: complex, scale: float = 1.0, slant: float = 0.0) -> Self:
        """Leaned to the right by `slant` (x for each unit of height), then scaled, then moved."""
        return self.mapped(lambda point: (point - slant * point.imag) * scale + by)

    def mapped(self, change: Callable[[complex], complex]) -> Self:
        return type(self)(tuple(tuple(map(change, step)) for step in self.steps))

    def then(self, other: "Curve") -> Self:
        """Goes on with `other`, which starts where this ends."""
        return type(self)(self.steps + other.steps[1:])

    def path(self) -> str:
        words = []
        for number, step in enumerate(self.steps):
            if number == 0:
                words.append("M")
            else:
                words.append("L" if len(step) == 1 else "C")
            # Adding zero turns -0 into 0.
            words += (f"{round(value, 2) + 0.0:g}" for point in step for value in (point.real, point.imag))
        return " ".join(words)


def _heading(ways: Iterable[complex]) -> complex:
    """Of the first that has any length. A dot heads to the right."""
    return next((way / abs(way) for way in ways if way), 1)


@lru_cache(maxsize=4096)
def read_curves(data: str) -> tuple[Curve, ...]:
    """One curve for each M of SVG path data."""
    # Imported on first use, to start quickly.
    from fontTools.pens.recordingPen import RecordingPen
    from fontTools.svgLib.path.parser import parse_path as draw_path

    pen = RecordingPen()
    draw_path(" ".join(data.split()), pen)
    strokes: list[list[tuple[complex, ...]]] = []
    for command, pairs in pen.value:
        points = tuple(complex(*pair) for pair in pairs)
        if command == "moveTo":
            strokes.append([])
        elif command == "qCurveTo":
            start, (handle, end) = strokes[-1][-1][-1], points
            points = ((start + 2 * handle) / 3, (end + 2 * handle) / 3, end)
        if points:
            strokes[-1].append(points)
    return tuple(Curve(tuple(steps)) for steps in strokes)


def path_of(curves: Iterable[Curve]) -> str:
    return " ".join(curve.path() for curve in curves)
