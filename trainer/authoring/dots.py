"""Choosing the dots of a connect-the-dots puzzle: corners first, then bends, never too close to number."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from trainer.errors import BadValueError
from trainer.geometry import Array, Points, arc_lengths, point_at, project, simplify
from trainer.language import _

FEWEST_DOTS = 3
MOST_DOTS = 150
SPACING_MM = 7.0  # room for a dot and its number
_USUAL_MOST_DOTS = 40
_RECOGNISABLE_MM = 3.0  # a line is joined up only if there are dots enough to follow it this closely
_FAITHFUL_MM = 1.2  # with no number asked for, dots are added until every line is followed this closely
_MEETING_MM = 1.0
_SAMPLE_MM = 1.0
_MOST_SAMPLES = 3000
_MOST_LINES_TRIED = 200
_SMALLEST_FIRST_LINE_MM = 1.5 * SPACING_MM
_SMALLEST_OTHER_LINE_MM = 4 * SPACING_MM  # smaller parts, such as an eye, are better printed
_MOST_CROWDED_SHARE = 0.15  # of a line's corners, that may have no room for a dot
_LEAST_FREE_SHARE = 0.5  # of a line, that must be clear of other lines' dots
_EVENING_ROUNDS = 4
_SAME_LINE_MM = 0.05  # dropping points this close to a line leaves its true vertices
_BEND_REACH_MM = 3.0  # a bend is measured against the chord from this far behind to this far ahead
_LEAST_CORNER_MM = 0.8  # a smaller bend is a curve
_SHARP_ENOUGH = 0.7  # of the sharpest bend: a loop that starts on such a corner keeps its start
_VERTEX_BONUS = 0.02
_MIDDLE_BONUS = 1e-4


@dataclass
class _Chain:
    """Strokes that run end to end, and the dots chosen along them so far."""

    strokes: list[int]
    line: Points
    places: Points = field(default_factory=lambda: np.empty((0, 2)))
    is_vertex: NDArray[np.bool_] = field(default_factory=lambda: np.empty(0, dtype=bool))
    dots: list[int] = field(default_factory=list)

    @property
    def is_loop(self) -> bool:
        return len(self.line) > 3 and _meet(self.line[0], self.line[-1])


def place_dots(lines: Sequence[Points], count: int | None = None) -> tuple[list[Points], list[int]]:
    """The runs of dots to join, and the indices of the lines too small or too many to get any.

    There are `count` dots unless the drawing has no room for them. A loop repeats its first dot.
    """
    if count is not None and not FEWEST_DOTS <= count <= MOST_DOTS:
        raise BadValueError(
            _(
                "A puzzle has {fewest} to {most} dots; choose a number in that range.",
                fewest=FEWEST_DOTS,
                most=MOST_DOTS,
            )
        )
    most = count or _USUAL_MOST_DOTS
    chosen: list[_Chain] = []
    corners = np.empty((0, 2))  # where the chosen lines will need dots
    for chain in sorted(_chains(lines), key=lambda chain: -_extent(chain.line))[:_MOST_LINES_TRIED]:
        smallest_mm = _SMALLEST_OTHER_LINE_MM if chosen else _SMALLEST_FIRST_LINE_MM
        if _extent(chain.line) < smallest_mm or len(corners) + 2 > most:  # a line needs two dots
            break
        wants = simplify(chain.line, _RECOGNISABLE_MM)
        between_ends = wants[1:-1]
        if chain.is_loop:
            wants = wants[1:]  # its first corner is also its last
        if chosen and (len(corners) + len(wants) > most or _is_crowded(between_ends, corners)):
            continue
        if _begin(chain, _dots(chosen)):
            chosen.append(chain)
            corners = np.vstack([corners, wants])
    if not chosen:
        raise BadValueError(
            _("The lines are too short to carry dots; enlarge the drawing or trace it instead.")
        )
    while len(_dots(chosen)) < most and _add_dot(chosen, enough_mm=0.0 if count else _FAITHFUL_MM):
        pass
    for _round in range(_EVENING_ROUNDS):
        _even_out(chosen)
    chosen.sort(key=lambda chain: chain.strokes[0])
    used = {stroke for chain in chosen for stroke in chain.strokes}
    return [chain.places[chain.dots] for chain in chosen], [i for i in range(len(lines)) if i not in used]


def _meet(one: Array, other: Array) -> bool:
    return bool(np.hypot(*(one - other)) < _MEETING_MM)


def _extent(line: Points) -> float:
    return float(np.hypot(*np.ptp(line, axis=0)))


def _chains(lines: Sequence[Points]) -> list[_Chain]:
    chains: list[_Chain] = []
    for index, line in enumerate(lines):
        last = (
            chains[-1] if chains and not chains[-1].is_loop and len(chains[-1].strokes) < MOST_DOTS else None
        )
        onward = [way for way in (line, line[::-1]) if last and _meet(last.line[-1], way[0])]
        if last and onward and not _meet(line[0], line[-1]):
            last.strokes.append(index)
            last.line = np.vstack([last.line, onward[0][1:]])
        else:
            chains.append(_Chain([index], line))
    return chains


def _dots(chains: Sequence[_Chain]) -> Points:
    """Each dot once, though a loop ends on its first."""
    runs = [chain.places[chain.dots[1:] if chain.is_loop else chain.dots] for chain in chains]
    return np.vstack([np.empty((0, 2)), *runs])


def _has_room(places: Points, dots: Points) -> NDArray[np.bool_]:
    apart = np.hypot(places[:, None, 0] - dots[:, 0], places[:, None, 1] - dots[:, 1])
    return np.asarray((apart >= SPACING_MM).all(axis=1))


def _is_crowded(corners: Points, others: Points) -> bool:
    """A line whose corners cannot have dots would lose its shape, and is better printed."""
    return bool((~_has_room(corners, others)).sum() > _MOST_CROWDED_SHARE * len(corners))


def _begin(chain: _Chain, others: Points) -> bool:
    """Places the end dots: a loop's at a corner, an open line's drawn back from other dots."""
    line = simplify(chain.line, _SAME_LINE_MM)
    along = arc_lengths(line)
    even = np.linspace(0, along[-1], min(int(along[-1] / _SAMPLE_MM) + 2, _MOST_SAMPLES))
    stops = np.union1d(along[:: len(along) // _MOST_SAMPLES + 1], even)
    places = point_at(line, stops)
    is_vertex = np.isin(stops, along)
    free = np.flatnonzero(_has_room(places, others))
    if len(free) < _LEAST_FREE_SHARE * len(places):  # it runs alongside a line that has dots already
        return False
    if chain.is_loop:
        before, after = (
            point_at(line, (stops + step) % along[-1]) for step in (-_BEND_REACH_MM, _BEND_REACH_MM)
        )
        bend = np.hypot(*((before + after) / 2 - places).T)[free]
        keeps_start = bend[0] > _SHARP_ENOUGH * bend.max() or bend.max() < _LEAST_CORNER_MM
        start = free[0] if keeps_start else free[bend.argmax()]
        order = np.r_[start : len(places) - 1, 0:start, start]
        chain.places, chain.is_vertex = places[order], is_vertex[order]
        chain.dots = [0, len(order) - 1]
        return True
    onward = free[_has_room(places[free], places[free[:1]])]
    if len(onward):
        chain.places, chain.is_vertex = places, is_vertex
        chain.dots = [int(free[0]), int(onward[-1])]
    return bool(len(onward))


def _best_between(chain: _Chain, first: int, last: int, dots: Points) -> tuple[float, float, int]:
    """Where a dot between two others helps most: its worth, its distance from their chord, and its place."""
    places = chain.places[first + 1 : last]
    chord = chain.places[[first, last]]
    if not len(places):
        return 0.0, 0.0, first
    off_chord = project(places, chord)[0]
    from_ends = np.minimum(*(np.hypot(*(places - end).T) for end in chord))
    # Corners win ties, and on a straight line the middle of the longest gap does.
    bonus = np.where(chain.is_vertex[first + 1 : last], _VERTEX_BONUS, 0.0)
    worth = off_chord * (1 + bonus) + _MIDDLE_BONUS * from_ends
    worth[~_has_room(places, dots)] = 0.0
    best = int(worth.argmax())
    return float(worth[best]), float(off_chord[best]), first + 1 + best


def _add_dot(chains: Sequence[_Chain], enough_mm: float) -> bool:
    dots = _dots(chains)
    options = [(_best_between(c, a, b, dots), c) for c in chains for a, b in pairwise(c.dots)]
    (worth, off_chord, place), chain = max(options, key=lambda option: option[0])
    if worth == 0 or off_chord < enough_mm:
        return False
    chain.dots = sorted([*chain.dots, place])
    return True


def _even_out(chains: Sequence[_Chain]) -> None:
    """Lets each dot slide to the best place between its neighbours: even on a curve, fixed at a corner."""
    for chain in chains:
        for number in range(1, len(chain.dots) - 1):
            place = chain.dots.pop(number)
            worth, _off_chord, better = _best_between(
                chain, chain.dots[number - 1], chain.dots[number], _dots(chains)
            )
            chain.dots.insert(number, better if worth else place)
