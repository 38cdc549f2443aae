"""Finishing walks that follow a sketch: exact ends, joins, and the ink that the sketch left out."""

from collections.abc import Collection, Iterable

from trainer.authoring.centerline.graph import Graph, Walk, backwards
from trainer.authoring.centerline.order import bend, branches, is_blot, is_point

_SNAP_LINKS = 2  # an end this close past a junction or corner was meant to stop there
_STRAIGHT_DEGREES = 42
_SHARP_DEGREES = 90
_GREATEST_TURN_INTO_A_TIP = 70  # degrees
_LEAST_BRANCH_TO_POKE = 3  # the ratio of their lengths
_LONGEST_POINT = 5  # in radii
_LONGEST_STUB = 1.6  # in radii


def links_of(walks: Iterable[Walk]) -> set[int]:
    return {dart >> 1 for walk in walks for dart in walk}


def settle(graph: Graph, walks: list[Walk], allowed: Collection[int]) -> list[Walk]:
    """Moves every start, end and turning point to where its line really ends, within the links allowed."""
    walks = [list(walk) for walk in walks]
    for walk in reversed(walks):
        others = links_of(other for other in walks if other is not walk)
        for _end in range(2):
            _trim(graph, walk, others)
            walk[:] = backwards(walk)
    walks = [_without_pokes(graph, walk) for walk in walks if walk]
    free = set(allowed) - links_of(walks)
    for through_junctions in (False, True):
        for walk in walks:
            for index in range(len(walk) - 1, 0, -1):
                if walk[index] == walk[index - 1] ^ 1:
                    further = _further(graph, walk[index - 1], free, through_junctions)
                    walk[index:index] = further + backwards(further)
            for _end in range(2):
                walk += _further(graph, walk[-1], free, through_junctions)
                walk[:] = backwards(walk)
    for walk in walks:
        for _end in range(2):
            walk += _point_ahead(graph, walk[-1])
            walk[:] = backwards(walk)
    return walks


def _trim(graph: Graph, walk: Walk, others: set[int]) -> None:
    for back in range(1, min(_SNAP_LINKS + 1, len(walk) - 1)):
        before, after = walk[-back - 1], walk[-back]
        if not graph.is_plain(graph.tail(after)) and graph.turn(before, after) > _STRAIGHT_DEGREES:
            del walk[-back:]
            break
    while walk and walk[-1] >> 1 in others:
        walk.pop()
    while len(walk) > 4 * _SNAP_LINKS and walk[-1] in walk[: 2 * _SNAP_LINKS]:  # a ring that overlaps itself
        walk.pop()


def _without_pokes(graph: Graph, walk: Walk) -> Walk:
    """The walk, turning back at a junction where it only just poked into a long side branch."""
    for index in range(len(walk) - 2, 1, -1):
        if index < len(walk) and walk[index] == walk[index - 1] ^ 1:
            for depth in range(1, min(_SNAP_LINKS, index - 1, len(walk) - index - 1) + 1):
                poke = walk[index - depth : index]
                if graph.degree(graph.tail(poke[0])) > 2 and walk[index : index + depth] == backwards(poke):
                    aside = graph.turn(walk[index - depth - 1], poke[0]) > _STRAIGHT_DEGREES
                    if aside and len(graph.branch(poke[0])) > _LEAST_BRANCH_TO_POKE * depth:
                        walk = walk[: index - depth] + walk[index + depth :]
                    break
    return walk


def _further(graph: Graph, dart: int, free: set[int], through_junctions: bool) -> Walk:
    """The way straight on over free links, which it takes out of `free`."""
    way: Walk = []
    while True:
        if graph.is_plain(graph.head(dart)):
            step = [other for other in graph.onward(dart) if other >> 1 in free]
        else:
            step = _across(graph, dart, free) if through_junctions else []
        if not step:
            return way
        way += step
        free -= links_of([step])
        dart = step[-1]


def _across(graph: Graph, dart: int, free: set[int]) -> Walk:
    """The straight way through a junction onto a free link. A crossing is often two junctions."""
    ways: list[Walk] = [[]]
    for other in graph.onward(dart):
        branch = graph.branch(other)
        if graph.degree(graph.head(branch[-1])) > 2 and is_blot(graph, branch):
            ways.append(branch)
    options = [
        (bend(graph, dart, following), [*way, following])
        for way in ways
        for following in graph.onward(way[-1] if way else dart)
        if following >> 1 in free
    ]
    turn, step = min(options, default=(180.0, []))
    return step if turn < _STRAIGHT_DEGREES else []


def _point_ahead(graph: Graph, dart: int) -> Walk:
    """Two strokes that meet in a point, as at the top of A, both reach its tip."""
    ahead = (graph.branch(other) for other in graph.onward(dart))
    return next((branch for branch in ahead if is_point(graph, branch)), [])


def joined(graph: Graph, first: Walk, second: Walk) -> Walk | None:
    """One walk through both, going over the ink between them; None if no ink connects them."""
    for shared in range(min(len(first), len(second)), 0, -1):
        if first[-shared:] == second[:shared]:
            return first + second[shared:]
    # A hand goes over the top of an a and turns back; it does not go round the bowl twice.
    way = graph.route(first[-1], {second[0]}, shunned={*first, *second})
    return None if way is None else first + way + second


def without_stutters(graph: Graph, walk: Walk) -> Walk:
    """Drops each step back and forth over ink that is drawn anyway, as where two sketches overlap."""
    walk = list(walk)
    while True:
        turns = [index for index in range(1, len(walk)) if walk[index] == walk[index - 1] ^ 1]
        for number, index in enumerate(turns):
            if graph.degree(graph.head(walk[index - 1])) == 1:
                continue
            depth = 1
            while (
                depth < index
                and index + depth < len(walk)
                and walk[index + depth] == walk[index - depth - 1] ^ 1
            ):
                depth += 1
            if number + 1 < len(turns) and turns[number + 1] - index <= min(depth, 2 * _SNAP_LINKS):
                depth = turns[number + 1] - index
            elif depth == index or index + depth == len(walk):
                continue
            rest = walk[: index - depth] + walk[index + depth :]
            if rest and links_of([walk]) <= links_of([rest]):
                walk = rest
                break
        else:
            return walk


def with_points(graph: Graph, walk: Walk, free: set[int]) -> Walk:
    """The walk, reaching into each free tip at which it turns sharply, as at the foot of V."""
    result = walk[:1]
    for following in walk[1:]:
        dart = result[-1]
        for other in graph.onward(dart):
            if other >> 1 not in free:
                continue
            branch = graph.branch(other)
            sharp = (
                graph.turn(dart, following) > _SHARP_DEGREES
                and graph.turn(dart, other) < _GREATEST_TURN_INTO_A_TIP
            )
            short = graph.length(branch) < _LONGEST_POINT * graph.radius(graph.tail(other))
            if sharp and short and graph.degree(graph.head(branch[-1])) == 1:
                result += branch + backwards(branch)
                free -= links_of([branch])
                break
        result.append(following)
    return result


def with_detours(graph: Graph, walk: Walk, free: set[int]) -> Walk:
    """The walk, leaving its way for all the free ink that touches it and coming back each time."""
    walk = list(walk)
    index = 0
    while index < len(walk):
        options = [dart for dart in graph.onward(walk[index]) if dart >> 1 in free]
        if not options:
            index += 1
            continue
        detour = [min(options, key=lambda dart: graph.turn(walk[index], dart))]
        free.remove(detour[0] >> 1)
        while graph.head(detour[-1]) != graph.tail(detour[0]) and (
            options := [dart for dart in graph.onward(detour[-1]) if dart >> 1 in free]
        ):
            detour.append(min(options, key=lambda dart: graph.turn(detour[-1], dart)))
            free.remove(detour[-1] >> 1)
        if index + 1 < len(walk):
            detour += graph.route(detour[-1], {walk[index + 1]}) or []
        walk[index + 1 : index + 1] = detour
    return walk


def without_blots(graph: Graph, free: set[int]) -> set[int]:
    """The free links that are real lines, and not just the insides of junctions that are drawn anyway."""
    real = set(free)
    for branch in branches(graph, free):
        nodes = graph.tail(branch[0]), graph.head(branch[-1])
        drawn = [any(dart >> 1 not in free for dart in graph.leaving[node]) for node in nodes]
        tip = min(map(graph.degree, nodes)) == 1
        short = graph.length(branch) < _LONGEST_STUB * max(map(graph.radius, nodes))
        if (all(drawn) and (short or is_blot(graph, branch))) or (any(drawn) and tip and short):
            real -= links_of([branch])
    return real
