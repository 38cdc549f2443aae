"""Charts and drawings as inline SVG. Named colours are CSS variables, which the page defines."""

import tomllib
from collections.abc import Iterator
from functools import cache
from itertools import groupby

import numpy as np
from markupsafe import Markup

from trainer.folders import shipped
from trainer.geometry import Array, Points, bounds, simplify
from trainer.language import _
from trainer.library.wording import lesson_title
from trainer.practice.checkup import CheckUp, Part
from trainer.practice.records import AttemptRecord
from trainer.practice.shades import STOPS, shades
from trainer.progress.review.chart import Chart, Colour, Label, Line, Patch, lay_out
from trainer.progress.review.check_up_ink import Spread
from trainer.progress.review.errors import ink_with_errors
from trainer.scoring import Score

_WIDTH, _HEIGHT, _EM = 360, 215, 11
_LETTER_WIDTH = 0.53 * _EM  # on average, since the reader's font is not known
_BASELINE_DROP = 0.35 * _EM  # from the middle of the letters
# Shares of a drawing's size, so that every drawing looks alike in its frame.
_MODEL_WIDTH, _INK_WIDTH, _MARGIN, _FINEST_DETAIL = 0.055, 0.02, 0.06, 0.002
_SMALLEST_DRAWING_MM = 10.0
_WRITING_WIDTH, _RULE_WIDTH, _FINEST_WRITING = 0.004, 0.002, 0.0004  # shares of a sample's width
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
    for shape in lay_out(chart, _WIDTH, _HEIGHT, _EM, lambda text: _LETTER_WIDTH * len(text)):
        match shape:
            case Line(points, colour, width):
                parts.append(_polyline(points, colour, width))
            case Patch(points, colour):
                parts.append(
                    Markup('<polygon points="{}" fill="{}"/>').format(_numbers(points), _paint(colour))
                )
            case Label(text, x, y, anchor, colour):
                label = Markup('<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="var(--{})">{}</text>')
                parts.append(label.format(x, y + _BASELINE_DROP, anchor, colour, text))
    return _svg(np.array([0, 0]), np.array([_WIDTH, _HEIGHT]), f"{chart.title} · {chart.y.title}", parts)


def drawing_svg(record: AttemptRecord, result: Score) -> Markup:
    """The ink, coloured by its error, over the model."""
    samples, errors = ink_with_errors(record, result)
    pieces = [table[:, :2] for table in samples]
    low, high = bounds([*result.model, *pieces])
    size = max(float((high - low).max()), _SMALLEST_DRAWING_MM)
    detail = _FINEST_DETAIL * size
    parts = [_polyline(simplify(line, detail), "track", _MODEL_WIDTH * size) for line in result.model]
    for points, piece_errors in zip(pieces, errors, strict=True):
        for run, shade in _runs_of_one_shade(points, piece_errors / result.tolerance_mm):
            parts.append(_polyline(simplify(run, detail), shade, _INK_WIDTH * size))
    title = lesson_title(record.summary.lesson_id, record.summary.lesson_title)
    margin = _MARGIN * size
    return _svg(low - margin, high - low + 2 * margin, _("Drawing of {title}", title=title), parts)


def sample_svg(spread: Spread, check_up: CheckUp, part: Part) -> Markup:
    """A part that is missing leaves its frame empty, so that the others stay in line."""
    width_mm, sample = spread.width_mm, check_up.parts.get(part)
    size = np.array([width_mm, spread.heights_mm[part]])
    if sample is None or (cutting := spread.cuttings[sample.summary.id]) is None:
        return _svg(np.zeros(2), size, "", [])
    left = cutting.corner[0]
    parts = [
        _polyline(np.array([(left, y), (left + width_mm, y)]), "rule", weight * _RULE_WIDTH * width_mm)
        for ruling in cutting.rulings
        for y, weight in ((ruling.middle, 0.5), (ruling.base, 1))
    ]
    for line in cutting.lines:
        parts.append(_polyline(simplify(line, _FINEST_WRITING * width_mm), "ink", _WRITING_WIDTH * width_mm))
    return _svg(cutting.corner, size, sample.conditions.text, parts)


def _runs_of_one_shade(points: Points, errors: Array) -> Iterator[tuple[Points, float]]:
    """`errors` are shares of the tolerance. Each run begins at the last point of the one before."""
    nearest_shades = _SHADES[np.abs(errors[:, None] - _SHADES).argmin(axis=1)]
    start = 0
    for shade, run in groupby(nearest_shades.tolist()):
        end = start + len(list(run))
        yield points[max(start - 1, 0) : end], shade
        start = end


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
