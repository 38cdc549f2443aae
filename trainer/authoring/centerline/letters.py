"""The strokes of Latin letters and digits, alone or joined, as a school teaches them."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np
import shapely

from trainer.authoring.centerline.axis import medial_axis
from trainer.authoring.centerline.graph import Graph, Walk, backwards
from trainer.authoring.centerline.ink import Shape, pen_radius, pieces
from trainer.authoring.centerline.marks import mark_strokes
from trainer.authoring.centerline.order import branches, directed, straightest_walks
from trainer.authoring.centerline.repair import pen_strokes
from trainer.authoring.centerline.serifs import serif_links, short_links, without_curls
from trainer.authoring.centerline.templates import (
    TemplateFit,
    WritingStyle,
    best_fit,
    shaped_like,
    template_for,
)
from trainer.authoring.centerline.walks import (
    joined,
    links_of,
    settle,
    with_detours,
    with_points,
    without_blots,
    without_stutters,
)
from trainer.geometry import Points

_STEPS = 20  # links along the height of the smallest letter
_STEPS_JOINED = 13
_DOUBTFUL_MISFIT = 0.36
_MOST_LEFT_OVER = 0.07  # of a letter's length
_MOST_LINKS_A_LETTER = 600  # more is ornament, which no sketch describes
_LOOP_REACH = 1.5  # in pen radii: the links this near a loop's hole go round it
_STEEPEST_LEAD_IN = 0.8  # run for each unit of rise
# In heights of a small letter:
_LONGEST_RETRACE = 1.5  # over a capital, to reach its join
_SHORTEST_LEAD_IN = 0.3
_LEAD_IN_SLACK = 1 / 4  # from the word's left edge and from the base line
_LONGEST_SCRAP = 1 / 3
_HIGHEST_TAIL = 1 / 2  # above the middle line
_LOWEST_TAIL = 1 / 3  # below the base line


class Doubt(Enum):
    """Why a letter's strokes may not be those that a school teaches."""

    SCRIPT = auto()  # its whole script has no sure sketches
    NO_SKETCH = auto()
    POOR_FIT = auto()
    LEFT_OVER = auto()  # it has ink that its sketch does not explain
    JOIN = auto()  # it is formed in different ways beside different letters


@dataclass(frozen=True)
class Letter:
    character: str
    ink: Shape
    heights: tuple[float, float] | None = None  # of an accented letter: the top and foot of the bare one
    join: Shape | None = None  # the ink of a separate glyph that leads on to the next letter
    marks: Shape | None = None  # accents that are known apart from `ink`


@dataclass(frozen=True)
class Written:
    strokes: list[Points]
    doubts: dict[str, Doubt] = field(default_factory=dict)  # by character
    later: int = 0  # how many of the last strokes are crosses, accents and dots


def write_letters(letters: Sequence[Letter], ink: Shape, hand: WritingStyle) -> Written:
    """One letter, or a run of joined ones. `ink` is theirs and their joins', without their `marks`."""
    bodies = [_body(letter, ink) for letter in letters]
    size = min(max(body.bounds[3] - body.bounds[1], body.bounds[2] - body.bounds[0]) for body in bodies)
    steps = _STEPS_JOINED if len(letters) > 1 else _STEPS
    graph = medial_axis(ink).subdivided(max(size, hand.x_height) / steps)
    if not graph.links:
        return Written(graph.dots, {letter.character: Doubt.POOR_FIT for letter in letters})
    first = shaped_like(template_for(letters[0].character) or "")
    serifs = serif_links(graph, first, hand) if hand.serifs else set()
    owned = [
        _links_in(graph, body, letter.heights) - serifs for body, letter in zip(bodies, letters, strict=True)
    ]
    marks = set().union(*(_links_in(graph, letter.ink) for letter in letters)) - serifs.union(*owned)
    marks |= _floating(graph, ink, bodies)
    writing = set(range(len(graph.links))) - marks - serifs

    for before, letter, own in zip([None, *letters], letters, owned, strict=False):
        own |= _loops_in_joins(graph, letter, before) & writing
    fits = [_fit(graph, letter, own, hand) for letter, own in zip(letters, owned, strict=True)]
    if hand.joined:
        walks, crosses = _chained(graph, letters, fits, owned, hand)
        walks = settle(graph, [without_stutters(graph, walk) for walk in walks], writing - links_of(crosses))
    else:
        walks = [walk for fit in fits if fit for walk in settle(graph, fit.walks, writing)]
        crosses = []
    walks, free, detours = _completed(graph, walks, crosses, writing, hand, first)

    lines = pen_strokes(graph, walks + straightest_walks(graph, free | marks))
    later = [*map(directed, lines[len(walks) :]), *graph.dots]
    lines = lines[: len(walks)]
    for letter in letters:
        if letter.marks is not None:
            later += mark_strokes(letter.marks, lines, graph.pen_radius)
    later.sort(key=lambda line: (len(line) == 1, line[:, 0].mean()))
    doubts = {
        letter.character: doubt
        for letter, fit, own in zip(letters, fits, owned, strict=True)
        if (doubt := _doubt(graph, fit, own, free, detours))
    }
    return Written(lines + later, doubts, len(crosses) + len(later))


def _doubt(
    graph: Graph, fit: TemplateFit | None, own: set[int], free: set[int], detours: set[int]
) -> Doubt | None:
    if fit is None:
        return Doubt.NO_SKETCH
    if fit.misfit > _DOUBTFUL_MISFIT:
        return Doubt.POOR_FIT
    left_over, whole = (sum(graph.lengths[link] for link in links) for links in (own & detours, own))
    return Doubt.LEFT_OVER if own & free or left_over > _MOST_LEFT_OVER * whole else None


def _fit(graph: Graph, letter: Letter, own: set[int], hand: WritingStyle) -> TemplateFit | None:
    template = template_for(letter.character)
    return best_fit(graph, template, own, hand) if template and 0 < len(own) <= _MOST_LINKS_A_LETTER else None


def _loops_in_joins(graph: Graph, letter: Letter, before: Letter | None) -> set[int]:
    """Some fonts draw half of a loop, as in l, e or y, with the join before or after the letter."""
    links: set[int] = set()
    for join in (before and before.join, letter.join):
        if join is not None:
            both = letter.ink.union(join)
            for loop in (ring for part in pieces(both) for ring in part.interiors):
                around = loop.buffer(_LOOP_REACH * pen_radius(both), quad_segs=2)
                links |= _links_in(graph, join) & _links_in(graph, around)
    return links


def _chained(
    graph: Graph,
    letters: Sequence[Letter],
    fits: list[TemplateFit | None],
    owned: list[set[int]],
    hand: WritingStyle,
) -> tuple[list[Walk], list[Walk]]:
    """A capital's strokes and one walk through the small letters; and the crosses that wait for the end."""
    walks: list[Walk] = []
    crosses: list[Walk] = []
    after_capital = False
    for letter, fit, own in zip(letters, fits, owned, strict=True):
        if not fit:
            continue
        small = letter.character.islower()
        apart = fit.form.crossed or fit.form.lifted or not small
        strokes = settle(graph, fit.walks, own) if apart else list(fit.walks)
        if fit.form.crossed and len(strokes) > 1:
            crosses.append(strokes.pop())
        for number, walk in enumerate(strokes):
            goes_on = walks and small and not (number and fit.form.lifted)
            longer = joined(graph, walks[-1], walk) if goes_on else None
            if longer and after_capital:  # its last stroke may end far from where the join leaves it
                retraced = [dart for dart in longer[len(walks[-1]) :] if dart >> 1 in owned[0]]
                longer = longer if graph.length(retraced) < _LONGEST_RETRACE * hand.x_height else None
            if longer:
                walks[-1] = longer
            else:
                walks.append(walk)
            after_capital = not small
    return walks, crosses


def _led_in(graph: Graph, walk: Walk, hand: WritingStyle) -> Walk:
    """If the walk pays a visit to the line that leads into the word, that line is drawn first instead."""
    across = graph.middles @ (1, hand.slant)
    left = across.min(
        initial=np.inf, where=(graph.middles[:, 1] > hand.middle) & (graph.middles[:, 1] < hand.base)
    )
    for index in range(1, len(walk)):
        if walk[index] == walk[index - 1] ^ 1 and graph.degree(graph.head(walk[index - 1])) == 1:
            lead = graph.branch(walk[index])
            tip = graph.position(graph.tail(lead[0]))
            run, fall = graph.position(graph.head(lead[-1])) - tip
            least_run = max(-_STEEPEST_LEAD_IN * fall, _SHORTEST_LEAD_IN * hand.x_height)
            leads_in = fall < 0 and run + hand.slant * fall > least_run
            slack = _LEAD_IN_SLACK * hand.x_height
            leftmost = across[lead[0] >> 1] < left + slack
            visit = walk[max(0, index - len(lead)) : index + len(lead)] == backwards(lead) + lead
            if leads_in and leftmost and visit and abs(tip[1] - hand.base) < slack:
                rest = walk[: index - len(lead)] + walk[index + len(lead) :]
                led_in = joined(graph, lead, rest) if rest else None
                return led_in or walk
    return walk


def _body(letter: Letter, ink: Shape) -> Shape:
    """A letter's ink without the dots and accents that float above or below it."""
    parts = pieces(letter.ink)
    top, foot = letter.heights or (-math.inf, math.inf)
    main = max(parts, key=lambda part: (part.bounds[3] > top and part.bounds[1] < foot, part.length))
    line = min(pieces(ink), key=main.representative_point().distance)
    slack = pen_radius(main)
    top, foot = main.bounds[1] + slack, main.bounds[3] - slack
    broken = shaped_like(template_for(letter.character) or "") not in ("i", "j") and not letter.heights
    if broken and unicodedata.normalize("NFD", letter.character).isalpha():
        return shapely.multipolygons(parts)  # it has no accent, so even the bars of Ξ are its body
    return shapely.multipolygons(
        [
            part
            for part in parts
            if part is main
            or part.intersects(line)
            or (broken and part.bounds[3] > top and part.bounds[1] < foot)
        ]
    )


def _floating(graph: Graph, ink: Shape, bodies: list[Shape]) -> set[int]:
    """The links of pieces that touch no letter's body, such as an accent that is a glyph of its own."""
    apart = [part for part in pieces(ink) if not shapely.intersects(part, bodies).any()]
    return set().union(*(_links_in(graph, part) for part in apart))


def _links_in(graph: Graph, ink: Shape, heights: tuple[float, float] | None = None) -> set[int]:
    inside = shapely.contains_xy(ink, graph.middles)
    if heights:
        inside &= (graph.middles[:, 1] > heights[0]) & (graph.middles[:, 1] < heights[1])
    return set(np.flatnonzero(inside).tolist())


def _completed(
    graph: Graph, walks: list[Walk], crosses: list[Walk], writing: set[int], hand: WritingStyle, first: str
) -> tuple[list[Walk], set[int], set[int]]:
    """The walks with what the sketches left out; the links that remain; and those reached by a detour."""
    free = writing - links_of(walks + crosses)
    walks = [with_points(graph, walk, free) for walk in walks]
    if hand.joined and walks:
        walks[0] = _led_in(graph, walks[0], hand)
    if hand.serifs:
        free -= short_links(graph, free)
        walks = [without_curls(graph, walk, first) for walk in walks]
    free = without_blots(graph, free)
    tails = [
        backwards(branch) if graph.degree(graph.tail(branch[0])) == 1 else branch
        for branch in branches(graph, free)
    ]
    for tail in tails:
        if (
            walks
            and graph.degree(graph.head(tail[-1])) == 1
            and _add_tail(graph, walks, tail, hand, first.islower())
        ):
            free -= links_of([tail])
    unexplained = set(free)
    if hand.joined:
        walks = [with_detours(graph, walk, free) for walk in walks]
        scraps = (
            branch
            for branch in branches(graph, free)
            if graph.length(branch) < _LONGEST_SCRAP * hand.x_height
        )
        free -= links_of(scraps)
    return walks + crosses, free, unexplained - free


def _add_tail(graph: Graph, walks: list[Walk], tail: Walk, hand: WritingStyle, small: bool) -> bool:
    """Puts a branch that ends in a tip at the start or end of a stroke, if it leads in or out of one."""
    root = graph.tail(tail[0])
    tip = graph.position(graph.head(tail[-1]))
    for walk in walks:
        if graph.head(walk[-1]) == root:
            walk += tail
            return True
        if graph.tail(walk[0]) == root:
            walk[:0] = backwards(tail)
            return True
    highest = hand.middle - _HIGHEST_TAIL * hand.x_height
    lowest = hand.base + _LOWEST_TAIL * hand.x_height
    if not (small or hand.joined) or not highest < tip[1] < lowest:
        return False
    # Loops above and below the line may reach further than a tail does.
    drawn = graph.middles[sorted(links_of(walks))]
    drawn = drawn[(drawn[:, 1] > hand.middle) & (drawn[:, 1] < hand.base)] @ (1, hand.slant)
    across = tip @ (1, hand.slant)
    if (across < drawn).all() and (longer := joined(graph, backwards(tail), walks[0])):
        walks[0] = longer
    elif (across > drawn).all() and (longer := joined(graph, walks[-1], tail)):
        walks[-1] = longer
    else:
        return False
    return True
