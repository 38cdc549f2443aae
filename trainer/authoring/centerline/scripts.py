"""A sensible stroke order for scripts that have no templates. It is a guess for the teacher to check."""

import math

import numpy as np
import shapely

from trainer.authoring.centerline.axis import medial_axis
from trainer.authoring.centerline.graph import Graph, Walk, backwards, unit
from trainer.authoring.centerline.ink import Shape, pen_radius, pieces
from trainer.authoring.centerline.order import directed, in_reading_order, straightest_walks
from trainer.authoring.centerline.repair import pen_strokes
from trainer.authoring.centerline.walks import links_of, with_detours, without_blots
from trainer.geometry import Array, Points, bounds, length, point_at, section

_LONGEST_HOOK_EM = 0.17
_LARGEST_MARK_EM = 0.3
_LEAST_BODY_TO_MARK = 1.5  # the ratio of their outlines
_ASIDE_WEIGHT = 3  # a mark belongs with the letter above or below it, rather than one beside it
_HEADLINE_SLACK = 1.5  # in pen radii
# Joined writing starts high and ends low, and starts at a tip unless that is much further on.
_HEIGHT_WEIGHT = 0.3
_NO_TIP_EM = 0.1
# Which stroke of a square character is first, against the height of its start.
_LEFT_WEIGHT = 0.5
_ACROSS_DELAY_EM = 0.05
# How much of a unit of length goes in the direction named.
_UPRIGHT = 0.96
_LEVEL = 0.9
_MOSTLY_ACROSS = 0.7
_PARTLY_DOWN = 0.45
_INTO_A_FOOT = 0.5  # down before the corner, and across after it
# In pen radii, the ends of a line that do not count as crossing another, or as being started from.
_CROSSING_MARGIN = 2
_STARTING_MARGIN = 3


def plain_strokes(ink: Shape, *, leftward: bool = False) -> list[Points]:
    graph = medial_axis(ink)
    walks = [
        part for walk in straightest_walks(graph, range(len(graph.links))) for part in _downhill(graph, walk)
    ]
    return in_reading_order(pen_strokes(graph, walks) + graph.dots, leftward=leftward)


def _downhill(graph: Graph, walk: Walk) -> list[Walk]:
    """The walk, cut at corners so that no upright stem has to be drawn upward."""
    legs: list[Walk] = [[]]
    for dart in walk if _is_forward(graph.trace(walk)[:, :2]) else backwards(walk):
        legs[-1].append(dart)
        if graph.head(dart) in graph.corners:
            legs.append([])
    parts: list[Walk] = [[]]
    for leg in filter(None, legs):
        rise = graph.position(graph.tail(leg[0]))[1] - graph.position(graph.head(leg[-1]))[1]
        if rise > _UPRIGHT * graph.length(leg) > _LONGEST_HOOK_EM:
            parts += [leg, []]
        else:
            parts[-1] += leg
    return [part for part in parts if part]


def flowing_strokes(ink: Shape, marks: Shape, *, leftward: bool) -> list[Points]:
    """Joined writing such as Arabic: one line through each group of letters, then its dots and marks."""
    onward = -1 if leftward else 1
    parts = sorted(pieces(ink), key=lambda part: onward * part.bounds[2 if leftward else 0])
    bodies = [part for part in parts if not _is_mark(part, parts)]
    later: list[list[Points]] = [[] for _ in bodies]
    for mark in [part for part in parts if _is_mark(part, parts)] + pieces(marks):
        if not bodies:
            return plain_strokes(ink.union(marks), leftward=leftward)
        later[int(np.argmin([_gap(mark, body) for body in bodies]))] += plain_strokes(mark, leftward=leftward)
    strokes = []
    for body, its_marks in zip(bodies, later, strict=True):
        graph = medial_axis(body)
        strokes += pen_strokes(graph, [_flowing_walk(graph, onward)]) if graph.links else graph.dots
        strokes += sorted(its_marks, key=lambda line: onward * line[0, 0])
    return strokes


def _is_mark(part: Shape, parts: list[Shape]) -> bool:
    """Whether a piece is small, and above or below a larger one."""
    left, top, right, foot = part.bounds
    return max(right - left, foot - top) < _LARGEST_MARK_EM and any(
        other.length > _LEAST_BODY_TO_MARK * part.length
        and other.bounds[0] < right
        and left < other.bounds[2]
        for other in parts
    )


def _gap(mark: Shape, body: Shape) -> float:
    x = mark.centroid.x
    return float(mark.distance(body) + _ASIDE_WEIGHT * max(0.0, body.bounds[0] - x, x - body.bounds[2]))


def line_between(body: Shape, start: Array | None, end: Array | None) -> list[Points]:
    """One line through a letter that is written leftward, from and to the places given for its joins."""
    graph = medial_axis(body)
    if not graph.links:
        return graph.dots
    # Each dart that ends in a tip, unless that is only the point of a sharp turn.
    tips = [darts[0] ^ 1 for darts in graph.leaving.values() if len(darts) == 1]
    tips = [dart for dart in tips if graph.length(graph.branch(dart ^ 1)) > _NO_TIP_EM]
    places = {dart: graph.position(graph.head(dart)) for dart in tips}
    if tips and not any(part.interiors for part in pieces(body)):
        # With no loop to begin in, the pen goes from the highest tip on the right to the furthest low one.
        if start is None:
            free = [tip for tip in places.values() if end is None or tip[0] > end[0] / 2]
            start = min(free, key=lambda tip: tip[1] - _LEFT_WEIGHT * tip[0], default=None)
        if start is not None and end is None:
            first = tips.pop(int(np.argmin([math.dist(places[dart], start) for dart in tips])))
            ways = {dart: [*(graph.route(first ^ 1, {dart}) or []), dart] for dart in tips}
            end = (
                places[max(tips, key=lambda dart: graph.length(ways[dart]) + places[dart][1])]
                if tips
                else None
            )
    return pen_strokes(graph, [_flowing_walk(graph, -1, start, end)])


def _flowing_walk(graph: Graph, onward: int, start: Array | None = None, end: Array | None = None) -> Walk:
    tips = [node for node in graph.leaving if graph.degree(node) == 1]
    nodes = sorted(graph.leaving, key=lambda node: onward * graph.position(node)[0])

    def progress(node: int) -> float:
        return float(graph.position(node) @ (onward, _HEIGHT_WEIGHT))

    def nearest(place: Array | None) -> int | None:
        return None if place is None else min(nodes, key=lambda node: math.dist(graph.position(node), place))

    first, last = nearest(start), nearest(end)
    if first is None:
        first = min(
            (node for node in nodes if node != last or len(nodes) == 1),
            key=lambda node: progress(node) + (0.0 if node in tips else _NO_TIP_EM),
        )
    others = [node for node in tips if node != first] or [node for node in nodes if node != first]
    walk = [min(graph.leaving[first], key=lambda dart: graph.headings[dart][1])]
    if others:
        last = max(others, key=progress) if last is None else last
        if graph.head(walk[0]) != last:
            goals = {dart ^ 1 for dart in graph.leaving[last]}
            walk += graph.route(walk[0], goals) or []
            walk += [dart for dart in graph.onward(walk[-1]) if dart in goals][:1]
    return with_detours(graph, walk, without_blots(graph, set(range(len(graph.links))) - links_of([walk])))


def hanging_strokes(ink: Shape, headline: float) -> list[Points]:
    """Devanagari and its kin: the letters from the left, then the signs above, and the headline last."""
    graph = medial_axis(ink)
    if not graph.links:
        return graph.dots
    slack = _HEADLINE_SLACK * pen_radius(ink)
    along = {number for number, link in enumerate(graph.links) if np.abs(link[:, 1] - headline).max() < slack}
    rest = straightest_walks(graph, set(range(len(graph.links))) - along)
    lines = pen_strokes(graph, rest + straightest_walks(graph, along))
    lines = [directed(line) for line in lines]
    letters = sorted(
        lines[: len(rest)] + graph.dots, key=lambda line: bounds([line])[0][0] + bounds([line])[1][0]
    )
    above = [line for line in letters if line[:, 1].max() < headline + slack]
    below = [line for line in letters if line[:, 1].max() >= headline + slack]
    return below + above + sorted(lines[len(rest) :], key=lambda line: line[0, 0])


def square_strokes(ink: Shape) -> list[Points]:
    """Chinese characters and their kin: top before bottom, left before right, across before down."""
    graph = medial_axis(ink)
    walks = straightest_walks(graph, range(len(graph.links)), round_corners=False)
    walks = [walk if _is_forward(graph.trace(walk)[:, :2]) else backwards(walk) for walk in walks]
    for walk in sorted(walks, key=lambda walk: graph.position(graph.tail(walk[0]))[1]):
        while walk and (following := _round_the_corner(graph, walk, walks)):
            walk += following if graph.tail(following[0]) == graph.head(walk[-1]) else backwards(following)
            following.clear()
    lines = pen_strokes(graph, [walk for walk in walks if walk])
    lines = [directed(line) if np.array_equal(line[0], line[-1]) else line for line in lines]
    return _by_parts(lines + graph.dots, graph.pen_radius if graph.links else 0.0)


def _is_forward(line: Points) -> bool:
    return bool(np.array_equal(directed(line)[0], line[0]))


def _round_the_corner(graph: Graph, walk: Walk, walks: list[Walk]) -> Walk | None:
    """The walk that the brush goes on into: down from a line across, into a hook, or along an open foot."""
    node = graph.head(walk[-1])
    way = -graph.headings[walk[-1] ^ 1]
    for other in walks:
        if not other or other is walk or graph.degree(node) > 3:
            continue
        nodes = graph.tail(other[0]), graph.head(other[-1])
        if node not in nodes:
            continue
        starts_here = nodes[0] == node
        loose = graph.degree(nodes[1] if starts_here else nodes[0]) == 1
        onward = graph.headings[other[0]]
        if loose and graph.length(other) < _LONGEST_HOOK_EM and graph.degree(node) == 2:
            return other
        if starts_here and way[0] > _MOSTLY_ACROSS and onward[1] > _PARTLY_DOWN:
            return other
        is_foot = way[1] > _INTO_A_FOOT and onward[0] > _INTO_A_FOOT
        if starts_here and is_foot and graph.degree(node) == 2 and loose:
            return other
    return None


def _by_parts(lines: list[Points], slack: float) -> list[Points]:
    """Splits the strokes at the widest gap, across or down, again and again."""
    if len(lines) < 2:
        return lines
    boxes = np.array([bounds([line]) for line in lines])
    cuts = []
    for axis in (0, 1):
        order = np.argsort(boxes[:, 0, axis] + boxes[:, 1, axis], kind="stable")
        reached = np.maximum.accumulate(boxes[order, 1, axis])[:-1]
        begun = np.minimum.accumulate(boxes[order[::-1], 0, axis])[::-1][1:]
        cut = int((begun - reached).argmax())
        cuts.append((float((begun - reached)[cut]), order[: cut + 1].tolist(), order[cut + 1 :].tolist()))
    gap, before, after = max(cuts)
    if gap > -slack:
        return [
            line for part in (before, after) for line in _by_parts([lines[index] for index in part], slack)
        ]
    first = min(
        range(len(lines)), key=lambda index: (_waits(lines[index], lines, slack), _precedence(lines[index]))
    )
    return [lines[first], *_by_parts(lines[:first] + lines[first + 1 :], slack)]


def _waits(line: Points, lines: list[Points], slack: float) -> bool:
    """Whether another line must go first: one that this starts from, or one across that runs through it."""
    if len(line) < 2:
        return False
    start = shapely.Point(line[0])
    inner = _trimmed(line, _CROSSING_MARGIN * slack)
    across = _starts_across(line)
    for other in lines:
        if other is not line and len(other) > 1:
            middle = _trimmed(other, _STARTING_MARGIN * slack)
            if middle.dwithin(start, slack) or (
                not across and _starts_across(other) and inner.crosses(middle)
            ):
                return True
    return False


def _trimmed(line: Points, margin: float) -> Shape:
    return shapely.LineString(section(line, margin, max(margin, length(line) - margin)))


def _starts_across(line: Points) -> bool:
    return bool(unit(point_at(line, _LONGEST_HOOK_EM) - line[0])[0] > _LEVEL)


def _precedence(line: Points) -> float:
    """Higher first, and further left; a line down before a line across that starts where it does."""
    delay = _ACROSS_DELAY_EM if _starts_across(line) else 0.0
    return float(line[0, 1] + _LEFT_WEIGHT * line[:, 0].min() + delay)
