"""Strokes kept as curves, so that written text stays a few Béziers a letter in a lesson file."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from trainer.geometry import Points
from trainer.geometry.pathdata import parse_path

_TOLERANCE = 0.2  # in the alphabet's units, where a capital is 100 high; for measuring only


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
    def final_heading(self) -> complex:
        *_, before, end = (point for step in self.steps[-2:] for point in step)
        return (end - before) / abs(end - before)

    @cached_property
    def points(self) -> Points:
        return parse_path(self.path(), _TOLERANCE)[0]

    def moved(self, by: complex, scale: float = 1.0, slant: float = 0.0) -> Self:
        """Leaned to the right by `slant` (x for each unit of height), then scaled, then moved."""
        return type(self)(
            tuple(tuple((point - slant * point.imag) * scale + by for point in step) for step in self.steps)
        )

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


def read_curves(data: str) -> tuple[Curve, ...]:
    """One curve for each M of SVG path data that has only lines, cubics and arcs."""
    # Imported on first use, to start quickly.
    from fontTools.pens.recordingPen import RecordingPen
    from fontTools.svgLib.path.parser import parse_path as draw_path

    pen = RecordingPen()
    draw_path(data, pen)
    strokes: list[list[tuple[complex, ...]]] = []
    for command, points in pen.value:
        if command == "moveTo":
            strokes.append([])
        if points:
            strokes[-1].append(tuple(complex(*point) for point in points))
    return tuple(Curve(tuple(steps)) for steps in strokes)
