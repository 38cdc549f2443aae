"""A chart as data, and its layout as plain shapes, which the report and the window each draw."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from trainer.geometry import Array, Points

# A name in the theme, or an error as a share of the tolerance, which takes the replay's shade for it.
Colour = Literal["ink", "soft_ink", "edge", "paper", "accent", "near", "astray", "far"] | float
MARKERS = (  # outlines of unit size, one for each input device
    np.array([(math.cos(turn), math.sin(turn)) for turn in np.linspace(0, math.tau, 16, endpoint=False)]),
    np.array([(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)]),
    np.array([(0, -1.25), (1.2, 0.9), (-1.2, 0.9)]),
    np.array([(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)]),
)


@dataclass(frozen=True)
class Axis:
    title: str  # with the unit
    low: float
    high: float
    label: Callable[[float], str] = "{:g}".format
    steps: Sequence[float] = ()  # the spacings that ticks may have; by default 1, 2, 5, 10 and so on

    def ticks(self, most: int) -> list[float]:
        least = (self.high - self.low) / max(most, 1)
        step = next((step for step in self.steps if step >= least), None) or _round_step(least)
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        return [round(count * step, 9) + 0.0 for count in range(first, last + 1)]


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def value_axis(title: str, values: Sequence[float] | Array) -> Axis:
    """From zero to a round number beyond the values."""
    low, high = min(0.0, float(np.min(values, initial=0))), float(np.max(values, initial=0))
    step = _round_step((high - low) / 4 or 0.25)
    low, high = math.floor(low / step) * step, math.ceil(high / step) * step
    return Axis(title, low, high if high > low else 1.0)


@dataclass(frozen=True)
class Series:
    name: str  # for the legend; empty to leave it out
    points: Points
    colour: Colour = "accent"
    marker: int | None = None  # of MARKERS
    hollow: bool = False
    bar_width: float = 0.0  # above zero: bars this wide, in the units of x, and no line


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: list[Series] = field(default_factory=list)
    empty: str = ""  # shown when there is no series


@dataclass(frozen=True)
class Line:
    points: Points
    colour: Colour
    width: float


@dataclass(frozen=True)
class Patch:
    points: Points
    colour: Colour


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float  # of the middle of the letters
    anchor: Literal["start", "middle", "end"]
    colour: Literal["ink", "soft_ink"] = "soft_ink"


Shape = Line | Patch | Label


def lay_out(
    chart: Chart, width: float, height: float, em: float, measure: Callable[[str], float]
) -> list[Shape]:
    """The shapes of a chart, without its title, for text of size `em` whose width `measure` gives."""
    legend, legend_height = _legend(chart.series, width, em, measure)
    top, bottom = 2 * em, max(height - 2.9 * em - legend_height, 3 * em)
    y_ticks = chart.y.ticks(min(5, int((bottom - top) / (1.5 * em))))
    left = max((measure(chart.y.label(tick)) for tick in y_ticks), default=0) + 0.6 * em
    label_width = max(measure(chart.x.label(tick)) for tick in chart.x.ticks(8) or [chart.x.low])
    right = width - label_width / 2

    def place(points: Sequence[Sequence[float]] | Points) -> Points:
        low, high = np.array([chart.x.low, chart.y.low]), np.array([chart.x.high, chart.y.high])
        shares = np.clip((np.asarray(points) - low) / (high - low), 0, 1)
        placed: Points = (left, bottom) + shares * (right - left, top - bottom)
        return placed

    shapes: list[Shape] = [Label(chart.y.title, 0, 0.6 * em, "start")]
    for tick in y_ticks:
        rule = place([(chart.x.low, tick), (chart.x.high, tick)])
        shapes += [
            Line(rule, "edge", em / 14),
            Label(chart.y.label(tick), left - 0.5 * em, rule[0, 1], "end"),
        ]
    shapes.append(Line(np.array([(left, bottom), (right, bottom)]), "soft_ink", em / 14))
    for tick in chart.x.ticks(min(8, int((right - left) / (label_width + 1.2 * em)))):
        x = place([(tick, 0)])[0, 0]
        shapes.append(Line(np.array([(x, bottom), (x, bottom + 0.3 * em)]), "soft_ink", em / 14))
        shapes.append(Label(chart.x.label(tick), x, bottom + 1.05 * em, "middle"))
    shapes.append(Label(chart.x.title, (left + right) / 2, bottom + 2.25 * em, "middle"))
    for series in chart.series:
        if series.bar_width:
            half = 0.42 * series.bar_width
            corners = (
                [(x - half, 0), (x - half, y), (x + half, y), (x + half, 0)] for x, y in series.points if y
            )
            shapes += [Patch(place(bar), series.colour) for bar in corners]
        else:
            shapes += _line_with_markers(series, place(series.points), em)
    for series, x, y in legend:
        y += height - legend_height
        if series.marker is None:
            shapes.append(Line(np.array([(x, y), (x + 0.8 * em, y)]), series.colour, em / 4))
        shapes += _line_with_markers(series, np.array([(x + 0.4 * em, y)]), em)
        shapes.append(Label(series.name, x + 1.2 * em, y, "start", "ink"))
    return shapes


def _line_with_markers(series: Series, points: Points, em: float) -> Iterator[Shape]:
    if len(points) > 1:
        yield Line(points, series.colour, em / (9 if series.hollow else 7))
    if series.marker is not None:
        outline = MARKERS[series.marker % len(MARKERS)] * em * (0.3 if len(points) < 40 else 0.2)
        for point in points:
            yield Patch(point + outline, series.colour)
            if series.hollow:
                yield Patch(point + 0.55 * outline, "paper")


def _legend(
    all_series: list[Series], width: float, em: float, measure: Callable[[str], float]
) -> tuple[list[tuple[Series, float, float]], float]:
    """Each named series with its place, wrapped onto rows, and the height of them all."""
    entries: list[tuple[Series, float, float]] = []
    x, y = 0.0, 0.8 * em
    for series in (series for series in all_series if series.name):
        length = 1.2 * em + measure(series.name)
        if x and x + length > width:
            x, y = 0.0, y + 1.3 * em
        entries.append((series, x, y))
        x += length + em
    return entries, y + 0.7 * em if entries else 0.0
