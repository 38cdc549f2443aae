"""Where and when one attempt left the line. Pure."""

from dataclasses import replace

import numpy as np

from trainer.geometry import Array, Points, arc_lengths
from trainer.practice.records import AttemptRecord
from trainer.progress.review.chart import Axis, Chart, Series, value_axis
from trainer.scoring import Score

_MOST_POINTS = 400  # in one chart, shared among the strokes
_NO_INK = "Nothing was drawn in this attempt."


def error_charts(record: AttemptRecord, result: Score) -> list[Chart]:
    """Error along the stroke, error over time, and the histogram. `result` grades `record.drawing`."""
    pairs = zip(record.drawing, result.errors_mm, strict=True)
    usable = [
        (stroke.samples, errors, np.isfinite(stroke.samples[:, :3]).all(axis=1)) for stroke, errors in pairs
    ]
    pieces = [(samples[finite], errors[finite]) for samples, errors, finite in usable if finite.any()]
    errors = [piece_errors for _, piece_errors in pieces]
    along, drawn_mm = [], 0.0
    for samples, _ in pieces:
        along.append(drawn_mm + arc_lengths(samples))
        drawn_mm = along[-1][-1]
    timed = all(samples.shape[1] > 2 for samples, _ in pieces)
    times = [samples[:, 2] - pieces[0][0][0, 2] for samples, _ in pieces] if timed else []
    y = value_axis("Error (mm)", np.concatenate([*errors, [result.tolerance_mm]]))
    return [
        _curve("Error along the stroke", "Distance drawn (mm)", along, errors, y, result.tolerance_mm),
        _curve("Error over time", "Time (s)", times, errors, y, result.tolerance_mm),
        _histogram(along, errors, y, result.tolerance_mm),
    ]


def _curve(
    title: str, x_title: str, places: list[Array], errors: list[Array], y: Axis, limit_mm: float
) -> Chart:
    x = Axis(x_title, 0, max([float(piece.max()) for piece in places] + [0.1]))
    if not places:
        return Chart(title, x, y, empty="This ink has no times." if errors else _NO_INK)
    run = max(1, sum(map(len, places)) // _MOST_POINTS)
    series = [Series("", np.array([(0, limit_mm), (x.high, limit_mm)]), "far", hollow=True)]
    for place, error in zip(places, errors, strict=True):
        points = _peaks(np.column_stack([place, error]), run)
        series.append(Series("", points, "near", marker=0 if len(points) == 1 else None))
    return Chart(title, x, replace(y, title=f"{y.title}; above the flat line is far off"), series)


def _peaks(points: Points, run: int) -> Points:
    """The worst point of each run, so that thinning hides no slip."""
    return points[
        [start + int(points[start : start + run, 1].argmax()) for start in range(0, len(points), run)]
    ]


def _histogram(along: list[Array], errors: list[Array], span: Axis, limit_mm: float) -> Chart:
    title, y_title = "How far off, how often", "Share of the line (%)"
    if not errors:
        return Chart(title, span, value_axis(y_title, []), empty=_NO_INK)
    # Each sample counts for the length around it, or a pause would outweigh the rest of the line.
    weights = np.concatenate([np.gradient(piece) if len(piece) > 1 else [0.0] for piece in along]) + 1e-9
    edges = np.linspace(0, span.high, 21)
    shares = 100 * np.histogram(np.concatenate(errors), edges, weights=weights)[0] / weights.sum()
    bars = np.column_stack([(edges[:-1] + edges[1:]) / 2, shares])
    series = [Series("", bar[None], float(bar[0] / limit_mm), bar_width=edges[1]) for bar in bars]
    return Chart(title, span, value_axis(y_title, shares), series)
