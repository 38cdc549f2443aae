"""A chart as data, and its layout as plain shapes, which the report and the window each draw."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from trainer.geometry import Array, Points
from trainer.language import number

# A name in the theme, or an error as a share of the tolerance, which takes the replay's shade for it.
Colour = Literal["ink", "soft_ink", "edge", "paper", "accent", "near", "astray", "far"] | float
MARKERS = (  # outlines of unit size, one for each input device
    np.array([(math.cos(turn), math.sin(turn)) for turn in np.linspace(0, math.tau, 16, endpoint=False)]),
    np.array([(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)]),
    np.array([(0, -1.25), (1.2, 0.9), (-1.2, 0.9)]),
    np.array([(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)]),
    np.array([(0, 1.25), (-1.2, -0.9), (1.2, -0.9)]),
)
_ROUNDING = 1e-9  # a tick that misses the end of its axis by less is on it
_MOST_X_TICKS, _MOST_Y_TICKS = 8, 5
_MOST_LARGE_MARKERS = 39  # more would run together
_BAR_FILL = 0.84  # of a bar's width; the rest is the gap between bars
# Lengths in ems, like every other in the layout.
_LINE_SPACING = 1.3
_HAIRLINE = 1 / 14
_LEGEND_INDENT = 1.2  # room for a marker


@dataclass(frozen=True)
class Axis:
    title: str  # with the unit
    low: float
    high: float
    label: Callable[[float], str] = number
    steps: Sequence[float] = ()  # the spacings that ticks may have; by default 1, 2, 5, 10 and so on

    def ticks(self, most: int) -> list[float]:
        least = (self.high - self.low) / max(most, 1)
        step = next((step for step in self.steps if step >= least), None) or _round_step(least)
        first = math.ceil(self.low / step - _ROUNDING)
        last = math.floor(self.high / step + _ROUNDING)
        return [round(float(count * step), 9) for count in range(first, last + 1)]


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - _ROUNDING))


def value_axis(title: str, values: Sequence[float] | Array) -> Axis:
    """From zero to a round number beyond the values."""
    low, high = float(np.min(values, initial=0)), float(np.max(values, initial=0))
    if low == high:
        return Axis(title, 0.0, 1.0)
    step = _round_step((high - low) / (_MOST_Y_TICKS - 1))
    return Axis(title, math.floor(low / step) * step, math.ceil(high / step) * step)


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
Measure = Callable[[str], float]  # gives the width of a text


@dataclass(frozen=True)
class _Plot:
    """The rectangle between a chart's axes."""

    chart: Chart
    left: float
    top: float
    right: float
    bottom: float

    def place(self, points: Sequence[Sequence[float]] | Points) -> Points:
        x, y = self.chart.x, self.chart.y
        shares = ((np.asarray(points) - (x.low, y.low)) / (x.high - x.low, y.high - y.low)).clip(0, 1)
        placed: Points = (self.left, self.bottom) + shares * (self.right - self.left, self.top - self.bottom)
        return placed


def lay_out(chart: Chart, width: float, height: float, em: float, measure: Measure) -> list[Shape]:
    """The shapes of a chart, without its title, for text of size `em`."""
    y_title = _wrapped(chart.y.title, width, measure)
    legend, legend_height = _legend(chart.series, width, em, measure)
    top = (0.7 + _LINE_SPACING * len(y_title)) * em
    x_labels_height = 2.9 * em
    bottom = max(height - x_labels_height - legend_height, top + em)
    y_ticks = chart.y.ticks(min(_MOST_Y_TICKS, int((bottom - top) / (1.5 * em))))
    y_label_width = max((measure(chart.y.label(tick)) for tick in y_ticks), default=0)
    x_label_width = max(measure(chart.x.label(x)) for x in chart.x.ticks(_MOST_X_TICKS) or [chart.x.low])
    plot = _Plot(chart, y_label_width + 0.6 * em, top, width - x_label_width / 2, bottom)
    x_ticks = chart.x.ticks(min(_MOST_X_TICKS, int((plot.right - plot.left) / (x_label_width + 1.2 * em))))

    shapes: list[Shape] = [
        Label(line, 0, (0.6 + _LINE_SPACING * row) * em, "start") for row, line in enumerate(y_title)
    ]
    shapes += _axes(plot, x_ticks, y_ticks, em)
    for series in chart.series:
        if series.bar_width:
            shapes += _bars(series, plot)
        else:
            shapes += _line_with_markers(series, plot.place(series.points), em)
    for entry in legend:
        shapes += _legend_entry(entry, height - legend_height, em)
    return shapes


def _axes(plot: _Plot, x_ticks: list[float], y_ticks: list[float], em: float) -> Iterator[Shape]:
    chart, bottom = plot.chart, plot.bottom
    for tick in y_ticks:
        rule = plot.place([(chart.x.low, tick), (chart.x.high, tick)])
        yield Line(rule, "edge", _HAIRLINE * em)
        yield Label(chart.y.label(tick), plot.left - 0.5 * em, rule[0, 1], "end")
    yield Line(np.array([(plot.left, bottom), (plot.right, bottom)]), "soft_ink", _HAIRLINE * em)
    for tick in x_ticks:
        x = plot.place([(tick, 0)])[0, 0]
        yield Line(np.array([(x, bottom), (x, bottom + 0.3 * em)]), "soft_ink", _HAIRLINE * em)
        yield Label(chart.x.label(tick), x, bottom + 1.05 * em, "middle")
    yield Label(chart.x.title, (plot.left + plot.right) / 2, bottom + 2.25 * em, "middle")


def _bars(series: Series, plot: _Plot) -> Iterator[Shape]:
    half = _BAR_FILL * series.bar_width / 2
    for x, y in series.points:
        if y:
            yield Patch(
                plot.place([(x - half, 0), (x - half, y), (x + half, y), (x + half, 0)]), series.colour
            )


def _line_with_markers(series: Series, points: Points, em: float) -> Iterator[Shape]:
    if len(points) > 1:
        yield Line(points, series.colour, em / 9 if series.hollow else em / 7)
    if series.marker is not None:
        radius = 0.3 * em if len(points) <= _MOST_LARGE_MARKERS else 0.2 * em
        outline = MARKERS[series.marker % len(MARKERS)] * radius
        hole = 0.55 * outline
        for point in points:
            yield Patch(point + outline, series.colour)
            if series.hollow:
                yield Patch(point + hole, "paper")


class _LegendEntry(NamedTuple):
    series: Series
    lines: list[str]  # of its name
    x: float
    y: float  # of its first line, from the top of the legend


def _legend(
    all_series: list[Series], width: float, em: float, measure: Measure
) -> tuple[list[_LegendEntry], float]:
    """Each named series with its place, wrapped onto rows, and the height of them all."""
    entries: list[_LegendEntry] = []
    indent = _LEGEND_INDENT * em
    x, y = 0.0, 0.8 * em
    for series in (series for series in all_series if series.name):
        length = indent + measure(series.name)
        if x > 0 and x + length > width:
            x, y = 0.0, y + _LINE_SPACING * em
        lines = _wrapped(series.name, width - indent, measure)
        entries.append(_LegendEntry(series, lines, x, y))
        x += length + em
        y += (len(lines) - 1) * _LINE_SPACING * em
    return entries, (y + 0.7 * em if entries else 0.0)


def _legend_entry(entry: _LegendEntry, legend_top: float, em: float) -> Iterator[Shape]:
    x, y = entry.x, legend_top + entry.y
    if entry.series.marker is None:
        yield Line(np.array([(x, y), (x + 0.8 * em, y)]), entry.series.colour, em / 4)
    yield from _line_with_markers(entry.series, np.array([(x + 0.4 * em, y)]), em)
    for row, line in enumerate(entry.lines):
        yield Label(line, x + _LEGEND_INDENT * em, y + row * _LINE_SPACING * em, "start", "ink")


def _wrapped(text: str, width: float, measure: Measure) -> list[str]:
    first, *words = text.split(" ")
    lines = [first]
    for word in words:
        longer = f"{lines[-1]} {word}"
        if measure(longer) <= width:
            lines[-1] = longer
        else:
            lines.append(word)
    return lines
