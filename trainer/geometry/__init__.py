"""Strokes as arrays of points, in millimetres, with the origin top left and y down."""

from trainer.geometry.lines import Array, Points
from trainer.geometry.polyline import (
    PAGE_MM,
    arc_lengths,
    as_points,
    bounds,
    distances_to,
    fit_to_box,
    length,
    point_at,
    project,
    resample,
    section,
    simplify,
    without_repeats,
)

__all__ = [
    "PAGE_MM",
    "Array",
    "Points",
    "arc_lengths",
    "as_points",
    "bounds",
    "distances_to",
    "fit_to_box",
    "length",
    "point_at",
    "project",
    "resample",
    "section",
    "simplify",
    "without_repeats",
]
