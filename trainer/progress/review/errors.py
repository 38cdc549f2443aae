"""Where and when one attempt left the line. Pure."""

from dataclasses import replace

import numpy as np

from trainer.geometry import Array, Points, arc_lengths
from trainer.language import N_, _
from trainer.practice.records import AttemptRecord
from trainer.progress.review.chart import Axis, Chart, Series, value_axis
from trainer.scoring import Score

_MOST_POINTS = 400  # in one chart, shared among the strokes
_BARS = 20
_SHORTEST_AXIS = 0.1  # for a dot, which has no length and may take no time
_LEAST_WEIGHT_MM = 1e-9  # so that a drawing of dots alone still has shares
_NO_INK = N_("Nothing was drawn in this attempt.")


def error_charts(record: AttemptRecord, result: Score) -> list[Chart]:
    """Error along the stroke, error over time, and the histogram. `result` grades `record.drawing`."""
    pieces, errors = ink_with_errors(record, result)
    along, drawn_mm = [], 0.0
    for samples in pieces:
        along.append(drawn_mm + arc_lengths(samples))
        drawn_mm = along[-1][-1]
    times = []
    if pieces and all(samples.shape[1] > 2 for samples in pieces):
        began = pieces[0][0, 2]
        times = [samples[:, 2] - began for samples in pieces]
    y = value_axis(_("Error (mm)"), np.concatenate([*errors, [result.tolerance_mm]]))
    return [
        _curve(_("Error along the stroke"), _("Distance drawn (mm)"), along, errors, y, result.tolerance_mm),
        _curve(_("Error over time"), _("Time (s)"), times, errors, y, result.tolerance_mm),
        _histogram(along, errors, y, result.tolerance_mm),
    ]


def ink_with_errors(record: AttemptRecord, result: Score) -> tuple[list[Array], list[Array]]:
    """The samples of each piece of the drawing, and their errors, without any that is not a number."""
    pieces, errors = [], []
    for stroke, stroke_errors in zip(record.drawing, result.errors_mm, strict=True):
        finite = np.isfinite(stroke.samples[:, :3]).all(axis=1)
        if finite.any():
            pieces.append(stroke.samples[finite])
            errors.append(stroke_errors[finite])
    return pieces, errors


def _curve(
    title: str, x_title: str, places: list[Array], errors: list[Array], y: Axis, limit_mm: float
) -> Chart:
    ends = [float(piece.max()) for piece in places]
    x = Axis(x_title, 0, max([*ends, _SHORTEST_AXIS]))
    if not places:
        return Chart(title, x, y, empty=_("This ink has no times.") if errors else _(_NO_INK))
    run = max(1, sum(map(len, places)) // _MOST_POINTS)
    series = [Series("", np.array([(0, limit_mm), (x.high, limit_mm)]), "far", hollow=True)]
    for place, error in zip(places, errors, strict=True):
        points = _peaks(np.column_stack([place, error]), run)
        series.append(Series("", points, "near", marker=0 if len(points) == 1 else None))
    return Chart(title, x, replace(y, title=_("Error (mm); above the flat line is far off")), series)


def _peaks(points: Points, run: int) -> Points:
    """The worst point of each run, so that thinning hides no slip."""
    return points[
        [start + int(points[start : start + run, 1].argmax()) for start in range(0, len(points), run)]
    ]


def _histogram(along: list[Array], errors: list[Array], span: Axis, limit_mm: float) -> Chart:
    title = _("How far off, how often")
    y_title = _("Share of the line (%)")
    if not errors:
        return Chart(title, span, value_axis(y_title, []), empty=_(_NO_INK))
    # Each sample counts for the length around it, or a pause would outweigh the rest of the line.
    weights = np.concatenate([np.gradient(piece) if len(piece) > 1 else [0.0] for piece in along])
    weights += _LEAST_WEIGHT_MM
    edges = np.linspace(0, span.high, _BARS + 1)
    shares = 100 * np.histogram(np.concatenate(errors), edges, weights=weights)[0] / weights.sum()
    bars = np.column_stack([(edges[:-1] + edges[1:]) / 2, shares])
    series = [Series("", bar[None], float(bar[0] / limit_mm), bar_width=edges[1]) for bar in bars]
    return Chart(title, span, value_axis(y_title, shares), series)
