"""Strokes for shapes that have no template: straight on at junctions, from the top and the left."""

from collections.abc import Collection, Iterator

import numpy as np

from trainer.authoring.centerline.graph import (
    FEWEST_TRUSTED_ROWS,
    RADIUS,
    TRUST,
    Graph,
    Walk,
    angle_between,
    backwards,
    unit,
)
from trainer.geometry import Array, Points

_GREATEST_TURN_DEGREES = 55  # through a junction
_MOST_BRIDGES = 5
_LONGEST_BLOT = 3.5  # in radii: how far crossing lines can run as one
_SHORTEST_LONE_BRIDGE = 1.5  # in radii
_LONGEST_BUMP = 1.3  # in radii
_GREATEST_TURN_ONTO_A_BRIDGE = 70  # degrees
_GREATEST_TURN_INTO_A_POINT = 60  # degrees
_POINT_NARROWING = 0.1  # radius lost per length
_SIDESTEP_WEIGHT = 0.8  # of the two turns that a step sideways takes
_WIDEST_RING_GAP = 0.02  # of the ring's size
_RING_START_LEAN = 0.05  # so that a ring with a level top starts at the left of it
_LEAST_FALL = 0.45  # for each unit of run, of a line that is drawn downward
_ACROSS_WEIGHT = 0.5  # of a line's place along the script, against the height of its start


def _is_stub(rows: Array) -> bool:
    return bool(rows[:, TRUST].sum() < FEWEST_TRUSTED_ROWS)


def is_blot(graph: Graph, branch: Walk) -> bool:
    """Whether a branch is only the inside of a junction, or a bump on it."""
    rows = graph.trace(branch)
    return _is_stub(rows) and bool(graph.length(branch) < _LONGEST_BLOT * rows[:, RADIUS].max())


def is_point(graph: Graph, branch: Walk) -> bool:
    """Whether a branch is the tip of a V: two lines that run together and end."""
    start, tip = graph.tail(branch[0]), graph.head(branch[-1])
    if graph.degree(tip) != 1 or graph.degree(start) != 3:
        return False
    arms = graph.onward(branch[0] ^ 1)
    narrows = graph.radius(start) - graph.radius(tip) > _POINT_NARROWING * graph.length(branch)
    ahead = all(graph.turn(arm ^ 1, branch[0]) < _GREATEST_TURN_INTO_A_POINT for arm in arms)
    return ahead and (narrows or is_blot(graph, branch))


def branches(graph: Graph, links: Collection[int]) -> list[Walk]:
    """The links, strung together between tips, corners and junctions."""
    left = set(links)
    found = []
    for link in sorted(links):
        if link in left:
            walk = [2 * link]
            left.remove(link)
            for _end in range(2):
                while (
                    graph.is_plain(graph.head(walk[-1])) and (dart := graph.onward(walk[-1])[0]) >> 1 in left
                ):
                    walk.append(dart)
                    left.remove(dart >> 1)
                walk = backwards(walk)
            found.append(walk)
    return found


def straightest_walks(graph: Graph, links: Collection[int], *, round_corners: bool = True) -> list[Walk]:
    """Walks that cover the links, in no particular order or direction."""
    lines: dict[int, Walk] = {}  # by first dart, each in both directions
    bridges: dict[int, Walk] = {}
    for branch in branches(graph, links):
        inner = min(graph.degree(graph.tail(branch[0])), graph.degree(graph.head(branch[-1]))) > 2
        table = bridges if inner and is_blot(graph, branch) else lines
        table[branch[0]], table[branch[-1] ^ 1] = branch, backwards(branch)

    joints: dict[int, tuple[Walk, int]] = {}  # from a line's last dart: the way across, and the next line
    for dart, branch in list(lines.items()):
        arms = graph.onward(dart ^ 1)
        free = all(arm in lines and arm ^ 1 not in joints for arm in arms)
        if round_corners and dart in lines and free and is_point(graph, branch):
            del lines[dart], lines[branch[-1] ^ 1]
            joints[arms[0] ^ 1] = branch + backwards(branch), arms[1]
            joints[arms[1] ^ 1] = branch + backwards(branch), arms[0]
    for _turn, dart, way, following in sorted(_continuations(graph, lines, bridges, round_corners)):
        if dart not in joints and following ^ 1 not in joints:
            joints[dart], joints[following ^ 1] = (way, following), (backwards(way), dart ^ 1)

    walks = []
    for first in sorted(lines, key=lambda dart: dart ^ 1 in joints):  # open lines first, then rings
        walk: Walk = []
        dart = first
        while dart in lines:
            branch = lines.pop(dart)
            lines.pop(branch[-1] ^ 1, None)
            way, dart = joints.get(branch[-1], ([], -1))
            walk += branch + way
        if walk:
            walks.append(_from_a_stop(graph, walk) if dart == first else walk)
    return _with_bridges(graph, walks, bridges)


def _from_a_stop(graph: Graph, ring: Walk) -> Walk:
    """The ring, starting at a point or corner if it has one, where its two ends will meet exactly."""
    stops = (
        index
        for index, dart in enumerate(ring)
        if dart == ring[index - 1] ^ 1 or graph.tail(dart) in graph.corners
    )
    start = next(stops, 0)
    return ring[start:] + ring[:start]


def _continuations(
    graph: Graph, lines: dict[int, Walk], bridges: dict[int, Walk], round_corners: bool
) -> Iterator[tuple[float, int, Walk, int]]:
    """Every fair way from the end of one line into another, with how much it bends."""
    for line in lines.values():
        last = line[-1]
        ways: list[Walk] = [[]]
        for crossed in range(_MOST_BRIDGES + 1):
            longer = []
            for way in ways:
                for dart in graph.onward(way[-1] if way else last):
                    if dart in bridges and crossed < _MOST_BRIDGES:
                        longer.append(way + bridges[dart])
                    elif dart in lines and dart != last ^ 1:
                        turn = bend(graph, last, dart)
                        if turn < _GREATEST_TURN_DEGREES or (
                            round_corners and graph.degree(graph.head(last)) == 2
                        ):
                            yield turn, last, way, dart
            ways = longer


def bend(graph: Graph, dart: int, following: int) -> float:
    """Degrees of turning between two lines, counting a step sideways."""
    leave, enter = (graph.trace(graph.branch(side)) for side in (dart ^ 1, following))
    # A stub has no direction of its own, only a tip that a line may or may not be heading for.
    stubs = [_is_stub(leave), _is_stub(enter)]
    start, end = (
        rows[-1 if stub else rows[:, TRUST].argmax()]
        for rows, stub in zip((leave, enter), stubs, strict=True)
    )
    chord = unit(end - start)
    out = chord if stubs[0] else -graph.headings[dart ^ 1]
    onward = chord if stubs[1] else graph.headings[following]
    if all(stubs):
        return graph.turn(dart, following) / 2
    sidestep = angle_between(out, chord) + angle_between(chord, onward)
    return max(angle_between(out, onward), _SIDESTEP_WEIGHT * sidestep)


def _with_bridges(graph: Graph, walks: list[Walk], bridges: dict[int, Walk]) -> list[Walk]:
    """Gives each bridge that no walk crosses to a walk that ends at it, or else makes it a walk."""
    used = {dart >> 1 for walk in walks for dart in walk}
    for walk in walks:
        for _end in range(2):
            for dart in graph.onward(walk[-1]):
                unused = dart in bridges and dart >> 1 not in used
                if unused and graph.turn(walk[-1], dart) < _GREATEST_TURN_ONTO_A_BRIDGE:
                    walk += bridges[dart]
                    used.update(step >> 1 for step in bridges[dart])
                    break
            walk[:] = backwards(walk)
    for dart, bridge in bridges.items():
        if dart >> 1 not in used and graph.length(bridge) > _SHORTEST_LONE_BRIDGE * graph.radius(
            graph.tail(dart)
        ):
            walks.append(bridge)
            used.update(step >> 1 for step in bridge)
    bumps = [walk for walk in walks if len(walks) > 1 and _is_bump(graph, walk)]
    return [walk for walk in walks if walk not in bumps] or walks


def _is_bump(graph: Graph, walk: Walk) -> bool:
    nodes = graph.tail(walk[0]), graph.head(walk[-1])
    attached = max(map(graph.degree, nodes)) > 2
    return attached and graph.length(walk) < _LONGEST_BUMP * max(map(graph.radius, nodes))


def directed(line: Points, *, leftward: bool = False) -> Points:
    """A line the way a hand draws it: down, or else along the script; a ring anticlockwise from its top."""
    run, fall = line[-1] - line[0]
    size = float(np.ptp(line, axis=0).max())
    if len(line) > 3 and np.hypot(run, fall) < _WIDEST_RING_GAP * size:
        ring = np.roll(line[:-1], -int((line[:-1, 1] + _RING_START_LEAN * line[:-1, 0]).argmin()), axis=0)
        ring = np.vstack([ring, ring[:1]])
        clockwise = np.sum(ring[:-1, 0] * ring[1:, 1] - ring[1:, 0] * ring[:-1, 1]) > 0
        return ring[::-1] if clockwise else ring
    forward = fall > 0 if abs(fall) > _LEAST_FALL * abs(run) else (run > 0) != leftward
    return line if forward else line[::-1]


def in_reading_order(lines: list[Points], *, leftward: bool = False) -> list[Points]:
    """The lines directed, and sorted by where they start: top first, then along the script. Dots are last."""
    lines = [directed(line, leftward=leftward) for line in lines]
    across = -_ACROSS_WEIGHT if leftward else _ACROSS_WEIGHT
    return sorted(lines, key=lambda line: (len(line) == 1, line[0, 1] + across * line[:, 0].mean()))
