"""Serifs are type, not handwriting: this keeps the pen out of them. Lengths are in ems."""

import numpy as np

from trainer.authoring.centerline.graph import Graph, Walk, angle_between, backwards, unit
from trainer.authoring.centerline.order import branches
from trainer.authoring.centerline.templates import WritingStyle
from trainer.authoring.centerline.walks import links_of

_LONGEST_SERIF = 0.19
_LONGEST_CURL = 0.14
_LEVEL_SLACK = 2.2  # in pen radii, from a serif's tip to the head or foot of its letter
_STEEPEST_SERIF = 0.8  # fall for each unit of run
_STRAIGHT_DEGREES = 10
_CURL_DEGREES = 50
_FLAT_SINE = 0.45
_STEEP_SINE = 0.7
_ENDING_LEVEL = "cefjrstzCEFGJLQSTZ0123456789?&ß"  # these have level ends that are part of the letter


def serif_links(graph: Graph, letter: str, hand: WritingStyle) -> set[int]:
    """The short level branches at the head and foot of a letter."""
    heights = np.concatenate([link[:, 1] for link in graph.links])
    levels = [heights.max(), hand.base]
    if letter not in ("t", "f"):  # their heads are part of the letter
        levels.append(heights.min())
        if letter.islower():
            levels.append(hand.middle)
    found: set[int] = set()
    for branch in branches(graph, range(len(graph.links))):
        root, tip = sorted((graph.tail(branch[0]), graph.head(branch[-1])), key=graph.degree, reverse=True)
        run, fall = np.abs(graph.position(tip) - graph.position(root))
        at_a_level = (
            min(abs(graph.position(tip)[1] - level) for level in levels) < _LEVEL_SLACK * graph.pen_radius
        )
        attached = graph.degree(tip) == 1 and graph.degree(root) > 1
        if attached and at_a_level and fall < _STEEPEST_SERIF * run and graph.length(branch) < _LONGEST_SERIF:
            found |= links_of([branch])
    return found


def short_links(graph: Graph, links: set[int]) -> set[int]:
    """Those of the links that make up nothing longer than a serif."""
    return links_of(branch for branch in branches(graph, links) if graph.length(branch) < _LONGEST_SERIF)


def without_curls(graph: Graph, walk: Walk, letter: str) -> Walk:
    """The walk, cut back wherever it curls off a stem into a serif with no corner or junction between."""
    for _end in range(2):
        for end in range(len(walk), 0, -1):
            if end <= len(walk) and graph.degree(graph.head(walk[end - 1])) == 1:
                curl = _curl(graph, walk[:end], letter not in _ENDING_LEVEL)
                walk = walk[: end - curl] + walk[end + curl :]
        walk = backwards(walk)
    return walk


def _curl(graph: Graph, walk: Walk, always_steep: bool) -> int:
    """How many of the last links are a serif."""
    ways = [unit(graph.rows(dart)[-1] - graph.rows(dart)[0]) for dart in walk]
    for back in range(1, len(walk) - 2):
        if graph.length(walk[-back:]) > _LONGEST_CURL:
            break
        stem = ways[-back - 1]
        straight = angle_between(stem, ways[-back - 2]) < _STRAIGHT_DEGREES
        if straight and angle_between(stem, ways[-1]) > _CURL_DEGREES:
            return back
        if always_steep and abs(ways[-1][1]) < _FLAT_SINE and abs(stem[1]) > _STEEP_SINE:
            return back
    return 0
