"""The medial axis as a graph that a pen can walk along."""

import heapq
import math
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from trainer.geometry import Array, Points, length

RADIUS, TRUST = 2, 3  # the columns after x and y
FEWEST_TRUSTED_ROWS = 3  # a stretch with fewer has no direction of its own
_HEADING_ROWS = 3  # how far along a link its heading is judged
_SHUNNED_EFFORT = 3  # times the effort of any other link

# A dart is a link taken one way: link n is darts 2n (forwards) and 2n + 1, so `dart ^ 1` turns back.
Walk: TypeAlias = list[int]


def unit(vector: Array) -> Array:
    size = math.hypot(vector[0], vector[1])
    return vector[:2] / size if size else np.zeros(2)


def angle_between(first: Array, second: Array) -> float:
    """Degrees between two unit vectors."""
    cosine = first[0] * second[0] + first[1] * second[1]
    if abs(cosine) > 1:  # by rounding
        cosine = math.copysign(1.0, cosine)
    return math.degrees(math.acos(cosine))


def backwards(walk: Walk) -> Walk:
    return [dart ^ 1 for dart in reversed(walk)]


class Graph:
    """Links between numbered nodes.

    A link is a table of evenly spaced rows: x, y, the distance to the edge of the ink, and whether the
    axis can be trusted there to be the pen's path (1) or is pulled aside by a junction or an end (0).
    """

    def __init__(
        self,
        links: list[Array],
        ends: list[tuple[int, int]],
        corners: Collection[int],
        dots: list[Points],
        headings: list[Array] | None = None,
    ) -> None:
        self.links = links
        self.ends = ends
        self.corners = set(corners)
        self.dots = dots
        self._headings = headings
        self.leaving: dict[int, list[int]] = {}
        for link, (first, last) in enumerate(ends):
            self.leaving.setdefault(first, []).append(2 * link)
            self.leaving.setdefault(last, []).append(2 * link + 1)

    @classmethod
    def union(cls, graphs: Iterable["Graph"]) -> "Graph":
        links: list[Array] = []
        ends: list[tuple[int, int]] = []
        corners: list[int] = []
        dots: list[Points] = []
        offset = 0
        for graph in graphs:
            links += graph.links
            ends += [(first + offset, last + offset) for first, last in graph.ends]
            corners += [node + offset for node in graph.corners]
            dots += graph.dots
            offset += max(graph.leaving, default=-1) + 1
        return cls(links, ends, corners, dots)

    def rows(self, dart: int) -> Array:
        return self.links[dart >> 1][::-1] if dart & 1 else self.links[dart >> 1]

    def trace(self, walk: Walk) -> Array:
        return np.vstack([self.rows(walk[0])[:1], *(self.rows(dart)[1:] for dart in walk)])

    def tail(self, dart: int) -> int:
        return self.ends[dart >> 1][dart & 1]

    def head(self, dart: int) -> int:
        return self.ends[dart >> 1][1 - (dart & 1)]

    def degree(self, node: int) -> int:
        return len(self.leaving[node])

    def position(self, node: int) -> Array:
        return self.rows(self.leaving[node][0])[0, :2]  # type: ignore[no-any-return, unused-ignore]

    def radius(self, node: int) -> float:
        return float(self.rows(self.leaving[node][0])[0, RADIUS])

    def onward(self, dart: int) -> list[int]:
        """The darts that can follow, without turning back."""
        return [other for other in self.leaving[self.head(dart)] if other != dart ^ 1]

    def is_plain(self, node: int) -> bool:
        """Whether a node is merely a point along a line: no tip, corner or junction."""
        return self.degree(node) == 2 and node not in self.corners

    def branch(self, dart: int) -> Walk:
        """From a dart up to the next tip, corner or junction, or once round a ring."""
        walk = [dart]
        while self.is_plain(self.head(walk[-1])) and (following := self.onward(walk[-1])[0]) != dart:
            walk.append(following)
        return walk

    @cached_property
    def lengths(self) -> list[float]:
        return [length(link) for link in self.links]

    @cached_property
    def middles(self) -> Points:
        return np.array([(link[(len(link) - 1) // 2] + link[len(link) // 2])[:2] / 2 for link in self.links])

    @cached_property
    def pen_radius(self) -> float:
        return float(np.median(np.concatenate([link[:, RADIUS] for link in self.links])))

    def length(self, walk: Iterable[int]) -> float:
        return sum(self.lengths[dart >> 1] for dart in walk)

    @cached_property
    def headings(self) -> list[Array]:
        """For each dart, the way the pen sets out along it, judged past the pull of a junction."""
        return self._headings or [_heading(self.rows(dart)) for dart in range(2 * len(self.links))]

    def turn(self, dart: int, following: int) -> float:
        """Degrees by which the pen turns from one dart into another."""
        return angle_between(-self.headings[dart ^ 1], self.headings[following])

    def subdivided(self, spacing: float) -> "Graph":
        """The same axis in links of about `spacing`, so that a walk can start or turn anywhere."""
        links: list[Array] = []
        ends: list[tuple[int, int]] = []
        headings: list[Array] = []
        fresh = max(self.leaving, default=0) + 1
        for number, (link, (first, last)) in enumerate(zip(self.links, self.ends, strict=True)):
            wanted = round(self.lengths[number] / spacing) or 1
            count = min(wanted, len(link) - 1)
            cuts = np.linspace(0, len(link) - 1, count + 1).round().astype(int)
            links += [link[start : end + 1] for start, end in pairwise(cuts)]
            ends += pairwise([first, *range(fresh, fresh + count - 1), last])
            fresh += count
            ways = [unit(link[cut + 1] - link[cut - 1]) for cut in cuts[1:-1]]
            inner = [heading for way in ways for heading in (-way, way)]
            headings += [self.headings[2 * number], *inner, self.headings[2 * number + 1]]
        return Graph(links, ends, self.corners, self.dots, headings)

    def route(self, after: int, goals: Collection[int], shunned: Collection[int] = ()) -> Walk | None:
        """The easiest way on from the dart `after` into one of the darts `goals`, without either."""
        queue: list[tuple[float, int, int]] = []
        came_from: dict[int, int] = {}
        cost = 0.0
        dart = after
        while True:
            for following in self.leaving[self.head(dart)]:
                if following not in came_from:
                    effort = self.lengths[following >> 1] * (_SHUNNED_EFFORT if following in shunned else 1)
                    # A right angle is as much effort as a pen radius of line.
                    effort += self.pen_radius * (self.turn(dart, following) / 90) ** 2
                    heapq.heappush(queue, (cost + effort, following, dart if came_from else -1))
            while queue and queue[0][1] in came_from:
                heapq.heappop(queue)
            if not queue:
                return None
            cost, dart, before = heapq.heappop(queue)
            came_from[dart] = before
            if dart in goals:
                walk = []
                while (dart := came_from[dart]) >= 0:
                    walk.append(dart)
                return walk[::-1]


def _heading(rows: Array) -> Array:
    trusted = np.flatnonzero(rows[:, TRUST])
    if len(trusted) < FEWEST_TRUSTED_ROWS:
        return unit(rows[-1] - rows[0])
    return unit(rows[trusted[min(_HEADING_ROWS, len(trusted) - 1)]] - rows[trusted[0]])
