"""Charts and drawings as inline SVG. Named colours are CSS variables, which the page defines."""

import tomllib
from functools import cache
from itertools import groupby

import numpy as np
from markupsafe import Markup

from trainer.folders import shipped
from trainer.geometry import Points, bounds, simplify
from trainer.practice.records import AttemptRecord
from trainer.practice.shades import STOPS, shades
from trainer.progress.review.chart import Chart, Colour, Label, Line, Patch, lay_out
from trainer.scoring import Score

_WIDTH, _HEIGHT, _EM = 360, 215, 11
_SHADES = np.linspace(STOPS[0], STOPS[-1], 6)  # a line has one colour, so ink is cut into runs of these


@cache
def theme_colours() -> dict[str, str]:
    return dict(tomllib.loads((shipped("assets") / "theme.toml").read_text("utf-8"))["standard"])


def _paint(colour: Colour | str) -> str:
    if isinstance(colour, str):
        return f"var(--{colour})"
    stops = [theme_colours()[name] for name in ("near", "astray", "far")]
    return "#{:02x}{:02x}{:02x}".format(*shades(np.array([colour]), stops)[0].round().astype(int))


def chart_svg(chart: Chart) -> Markup:
    parts = []
    for shape in lay_out(chart, _WIDTH, _HEIGHT, _EM, lambda text: 0.53 * _EM * len(text)):
        match shape:
            case Line(points, colour, width):
                parts.append(_polyline(points, colour, width))
            case Patch(points, colour):
                parts.append(
                    Markup('<polygon points="{}" fill="{}"/>').format(_numbers(points), _paint(colour))
                )
            case Label(text, x, y, anchor, colour):
                label = Markup('<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="var(--{})">{}</text>')
                parts.append(label.format(x, y + 0.35 * _EM, anchor, colour, text))
    return _svg(np.array([0, 0]), np.array([_WIDTH, _HEIGHT]), f"{chart.title}: {chart.y.title}", parts)


def drawing_svg(record: AttemptRecord, result: Score) -> Markup:
    """The ink, coloured by its error, over the model."""
    pairs = zip(record.drawing, result.errors_mm, strict=True)
    usable = [
        (stroke.samples[:, :2], errors, np.isfinite(stroke.samples[:, :2]).all(axis=1))
        for stroke, errors in pairs
    ]
    pieces = [(points[finite], errors[finite]) for points, errors, finite in usable if finite.any()]
    low, high = bounds([*result.model, *(points for points, _ in pieces)])
    unit = max(float((high - low).max()), 10.0) / 100
    parts = [_polyline(simplify(line, unit / 5), "track", 5.5 * unit) for line in result.model]
    for points, errors in pieces:
        start, nearest = 0, np.abs(errors[:, None] / result.tolerance_mm - _SHADES).argmin(axis=1)
        for colour, run in groupby(_SHADES[nearest].tolist()):
            end = start + len(list(run))
            parts.append(_polyline(simplify(points[max(start - 1, 0) : end], unit / 5), colour, 2 * unit))
            start = end
    return _svg(low - 6 * unit, high - low + 12 * unit, f"Drawing of {record.summary.lesson_title}", parts)


def _svg(corner: Points, size: Points, description: str, parts: list[Markup]) -> Markup:
    frame = Markup(
        '<svg viewBox="{:.1f} {:.1f} {:.1f} {:.1f}" font-size="{}" role="img" aria-label="{}">{}</svg>'
    )
    return frame.format(*corner, *size, _EM, description, Markup().join(parts))


def _polyline(points: Points, colour: Colour | str, width: float) -> Markup:
    points = points if len(points) > 1 else points[[0, 0]]  # a dot is a line of no length with round ends
    line = Markup('<polyline points="{}" stroke="{}" stroke-width="{:.2f}"/>')
    return line.format(_numbers(points), _paint(colour), width)


def _numbers(points: Points) -> str:
    return " ".join(f"{x:g},{y:g}" for x, y in points.round(1).tolist())
