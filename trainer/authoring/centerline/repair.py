"""Walks along the axis to pen strokes.

Where lines meet, the axis bends toward the middle of the blot. Those stretches are thrown away and
redrawn from the lines on either side, so that a stem stays straight and an arch leaves it smoothly.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from trainer.authoring.centerline.curves import bezier, clearance, cross, drawn_in, end_tangent, meeting
from trainer.authoring.centerline.graph import (
    FEWEST_TRUSTED_ROWS,
    RADIUS,
    TRUST,
    Graph,
    Walk,
    angle_between,
    unit,
)
from trainer.geometry import Array, Points, without_repeats

_SHARP_DEGREES = 70  # a greater turn inside a junction may be a corner
_CUSP_DEGREES = 115  # and this always is
_IN_LINE_DEGREES = 20
_LONGEST_CROSSING_ROWS = 12
_JUNCTION_ROWS = 12  # of each branch, which tell where a junction's ink is
_ROUNDING_PASSES = 4
_LEAST_CROSSING_SINE = 0.2  # a line that runs nearly alongside is not run into
_OVERSHOOT = 0.25  # of its ray: an end may be drawn back this far to a line that it has passed
_ROUNDING = 1e-9
# In pen radii:
_TOLERANCE = 1 / 100
_LEAST_DEPTH = 0.45  # of a redrawn stretch inside the ink
_APEX_DEPTH = 0.6
_ARCH_DEPTH = 0.85
_NARROWEST_ARCH = 1.8
_ASIDE_OF_A_TIP = 0.4  # a line that runs straight on may miss its node by this much
_ASIDE_OF_A_JUNCTION = 0.9
_JOINT_REACH = 1.5


@dataclass
class _Leg:
    """Part of a stroke between two stops of the pen, and the nodes where it stops."""

    points: Points
    nodes: tuple[int, int]


def pen_strokes(graph: Graph, walks: Sequence[Walk]) -> list[Points]:
    """One polyline for each walk."""
    strokes = [[_leg(graph, part) for part in _between_stops(graph, walk)] for walk in walks]
    _close_joints(graph, [leg for legs in strokes for leg in legs])
    lines = []
    for legs in strokes:
        for before, after in pairwise(legs):
            before.points[-1] = after.points[0] = (before.points[-1] + after.points[0]) / 2
        line = shapely.linestrings(np.vstack([leg.points for leg in legs]))
        lines.append(without_repeats(shapely.get_coordinates(line.simplify(_TOLERANCE * graph.pen_radius))))
    return lines


def _between_stops(graph: Graph, walk: Walk) -> list[Walk]:
    parts = [[walk[0]]]
    for dart, following in pairwise(walk):
        if following == dart ^ 1 or graph.head(dart) in graph.corners:
            parts.append([])
        parts[-1].append(following)
    return parts


def _leg(graph: Graph, walk: Walk) -> _Leg:
    rows = graph.trace(walk)
    nodes = graph.tail(walk[0]), graph.head(walk[-1])
    edges = np.flatnonzero(np.diff(np.concatenate([[0], rows[:, TRUST], [0]]))).reshape(-1, 2)
    runs = [(start, end) for start, end in edges if end - start >= FEWEST_TRUSTED_ROWS]
    runs = _without_crossings(rows, runs)
    if not runs:
        return _Leg(_inside_or_axis(bezier(rows[0, :2], rows[-1, :2]), rows), nodes)
    start, end = runs[0]
    parts = [_run_out(rows[:end][::-1], end - start, graph.degree(nodes[0]))[::-1]]
    for (start, end), (next_start, next_end) in pairwise(runs):
        parts += [
            rows[start:end, :2],
            _bridge(rows[start:end], rows[end - 1 : next_start + 1], rows[next_start:next_end]),
        ]
    start, end = runs[-1]
    parts += [rows[start:end, :2], _run_out(rows[start:], end - start, graph.degree(nodes[1]))]
    return _Leg(without_repeats(np.vstack(parts)), nodes)


def _without_crossings(rows: Array, runs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Where two lines cross at a narrow angle, their middle looks like one line but is both."""
    if len(runs) < 3:  # a crossing has a run on either side
        return runs
    kept = [runs[0]]
    for (start, end), (next_start, next_end) in pairwise(runs[1:]):
        last_start, last_end = kept[-1]
        gap = rows[last_end - 1 : next_start + 1]
        out = end_tangent(rows[last_start:last_end])
        onward = -end_tangent(rows[next_start:next_end][::-1])
        chord = unit(gap[-1] - gap[0])
        short = end - start < _LONGEST_CROSSING_ROWS
        in_line = max(angle_between(out, chord), angle_between(chord, onward)) < _IN_LINE_DEGREES
        if not (short and in_line and _is_inside(_smooth_join(gap, out, -onward), gap)):
            kept.append((start, end))
    return [*kept, runs[-1]]


def _smooth_join(gap: Array, out: Array, back: Array) -> Points:
    start, end = gap[0, :2], gap[-1, :2]
    third = float(np.linalg.norm(end - start)) / 3
    return bezier(start, start + third * out, end + third * back, end)


def _bridge(before: Array, gap: Array, after: Array) -> Points:
    start, end = gap[0, :2], gap[-1, :2]
    radius = min(gap[0, RADIUS], gap[-1, RADIUS])
    out = end_tangent(before)
    back = end_tangent(after[::-1])
    apex = meeting(start, out, end, back)
    turn = angle_between(out, -back)
    smooth = _smooth_join(gap, out, back)
    if apex is None or turn < _SHARP_DEGREES:
        return _inside_or_axis(smooth, gap)
    # A wide curve would graze the inside of a corner, so where there is room for one the line is an arch.
    wide = max(math.dist(apex, start), math.dist(apex, end)) > _NARROWEST_ARCH * radius
    arch = wide and clearance(smooth, gap).min() > _ARCH_DEPTH * radius
    if turn < _CUSP_DEGREES and (arch or not _is_inside(apex[None], gap)):
        return _inside_or_axis(smooth, gap)
    nearest = gap[np.linalg.norm(gap[:, :2] - apex, axis=1).argmin()]
    apex = drawn_in(apex, nearest, gap, _APEX_DEPTH * radius)
    return _inside_or_axis(np.vstack([bezier(start, apex), bezier(apex, end)]), gap)


def _run_out(rows: Array, trusted: int, degree: int) -> Points:
    """The end of a leg, from the last of its first `trusted` rows to a node of this degree."""
    gap = rows[trusted - 1 :]
    start, goal = gap[0, :2], gap[-1, :2]
    out = end_tangent(rows[:trusted])
    ahead = float((goal - start) @ out)
    aside = abs(cross(out, goal - start))
    if len(gap) == 1 or ahead <= 0:
        return gap[:, :2]
    straight = bezier(start, start + ahead * out)
    most_aside = _ASIDE_OF_A_TIP if degree == 1 else _ASIDE_OF_A_JUNCTION
    if aside < most_aside * gap[0, RADIUS] and _is_inside(straight, gap):
        return straight[[0, -1]]
    return _inside_or_axis(bezier(start, start + ahead / 2 * out, goal), gap)


def _is_inside(curve: Points, gap: Array) -> bool:
    return bool(clearance(curve, gap).min() >= _LEAST_DEPTH * gap[:, RADIUS].min())


def _inside_or_axis(curve: Points, gap: Array) -> Points:
    """The curve if it keeps to the ink; otherwise the axis, with its kinks rounded."""
    if _is_inside(curve, gap):
        return curve
    points = gap[:, :2].copy()
    for _ in range(_ROUNDING_PASSES):
        points[1:-1] = (points[:-2] + 2 * points[1:-1] + points[2:]) / 4
    return points


def _close_joints(graph: Graph, legs: list[_Leg]) -> None:
    """Carries each end that stops in a junction on to the line that it runs into."""
    loose = [(leg, side) for leg in legs for side in (0, -1) if graph.degree(leg.nodes[side]) > 2]
    if not loose:
        return
    rays = []
    for leg, side in loose:
        from_the_tip = leg.points if side == 0 else leg.points[::-1]
        tip = from_the_tip[0]
        before = from_the_tip[1] if len(from_the_tip) > 1 else tip
        rays.append([tip, tip + unit(tip - before) * _JOINT_REACH * graph.radius(leg.nodes[side])])
    segments = np.concatenate(
        [np.stack([leg.points[:-1], leg.points[1:]], axis=1) for leg in legs] + [np.array(rays)]
    )
    index = shapely.STRtree(shapely.linestrings(segments))
    for (leg, side), (tip, far) in zip(loose, rays, strict=True):
        node = leg.nodes[side]
        near = segments[index.query(shapely.linestrings([tip - _OVERSHOOT * (far - tip), far]))]
        hit = _first_hit(tip, far - tip, near)
        discs = np.vstack([graph.trace(graph.branch(dart))[:_JUNCTION_ROWS] for dart in graph.leaving[node]])
        if hit is not None and _is_inside(hit[None], discs):
            leg.points[side] = hit


def _first_hit(start: Array, ray: Array, segments: Array) -> Array | None:
    offset = segments[:, 0] - start
    run = segments[:, 1] - segments[:, 0]
    spread = ray[0] * run[:, 1] - ray[1] * run[:, 0]
    across = np.abs(spread) > _LEAST_CROSSING_SINE * np.linalg.norm(ray) * np.linalg.norm(run, axis=1)
    offset, run, spread = offset[across], run[across], spread[across]
    ahead = (offset[:, 0] * run[:, 1] - offset[:, 1] * run[:, 0]) / spread
    along = (offset[:, 0] * ray[1] - offset[:, 1] * ray[0]) / spread
    on_segment = (along >= 0) & (along <= 1)
    in_reach = (ahead >= -_OVERSHOOT) & (ahead <= 1) & (np.abs(ahead) > _ROUNDING)
    hits = ahead[on_segment & in_reach]
    return start + hits[np.abs(hits).argmin()] * ray if len(hits) else None
