"""The strokes of Latin letters and digits, alone or joined, as a school teaches them."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from trainer.authoring.centerline.axis import medial_axis
from trainer.authoring.centerline.graph import Graph, Walk, backwards
from trainer.authoring.centerline.ink import Shape, pen_radius, pieces
from trainer.authoring.centerline.order import branches, in_reading_order, straightest_walks
from trainer.authoring.centerline.repair import pen_strokes
from trainer.authoring.centerline.templates import LINKS_A_LETTER, Hand, best_fit, forms_of
from trainer.authoring.centerline.walks import (
    joined,
    links_of,
    settle,
    with_detours,
    with_points,
    without_blots,
    without_serifs,
    without_stutters,
)
from trainer.geometry import Points

_DOUBTFUL_MISFIT = 0.55
_LONGEST_SERIF_EM = 0.2
_MOST_LINKS_A_LETTER = 600  # more is ornament, which no sketch describes
# Letters that are formed like a Latin one, with any bar added afterwards.
_FORMED_LIKE = dict(
    zip(
        "ıȷłŁøØđĐÐħĦŧŦаеорсухАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧіјѕІЈЅ",
        "ijlLoOdDDhHtTaeopcyxABEKMHOPCTXoABEZHIKMNOPTYXijsIJS",
        strict=True,
    )
)


@dataclass(frozen=True)
class Letter:
    character: str
    ink: Shape
    heights: tuple[float, float] | None = None  # of an accented letter: the top and foot of the bare one


@dataclass(frozen=True)
class Written:
    strokes: list[Points]
    doubtful: str = ""  # the characters whose order is a guess


def template_for(character: str) -> str | None:
    """The letter whose sketches serve this character, which may carry accents."""
    base = unicodedata.normalize("NFD", character)[0]
    base = _FORMED_LIKE.get(base, base)
    return base if forms_of(base) else None


def write_letters(letters: Sequence[Letter], ink: Shape, hand: Hand) -> Written:
    """One letter, or a run of joined ones, each with a template. `ink` is theirs and that of their joins."""
    bodies = [_body(letter) for letter in letters]
    size = min(max(body.bounds[3] - body.bounds[1], body.bounds[2] - body.bounds[0]) for body in bodies)
    graph = medial_axis(ink).subdivided(max(size, hand.base - hand.middle) / LINKS_A_LETTER)
    if not graph.links:
        return Written(graph.dots, "".join(letter.character for letter in letters))
    owned = [_links_in(graph, body, letter.heights) for body, letter in zip(bodies, letters, strict=True)]
    marks = set().union(*(_links_in(graph, letter.ink) for letter in letters)) - set().union(*owned)
    writing = set(range(len(graph.links))) - marks

    walks: list[Walk] = []
    crosses: list[Walk] = []
    doubtful = ""
    for letter, own in zip(letters, owned, strict=True):
        template = template_for(letter.character)
        if not template or not 0 < len(own) <= _MOST_LINKS_A_LETTER:
            doubtful += letter.character
            continue
        fit = best_fit(graph, template, own, hand)
        if fit.misfit > _DOUBTFUL_MISFIT:
            doubtful += letter.character
        if not hand.joined or not template.islower():
            walks += settle(graph, fit.walks, own)
            continue
        strokes = settle(graph, fit.walks, own) if fit.form.crossed else fit.walks
        if fit.form.crossed and len(strokes) > 1:
            crosses.append(strokes.pop())
        for walk in strokes:
            longer = joined(graph, walks[-1], walk) if walks else None
            if longer and (
                _is_small(letters, letter) or graph.length(longer[len(walks[-1]) : -len(walk)]) < 2 * size
            ):
                walks[-1] = longer
            else:
                walks.append(walk)
    if hand.joined:
        walks = settle(graph, [without_stutters(graph, walk) for walk in walks], writing - links_of(crosses))
    walks, free = _completed(graph, walks, crosses, writing, hand, letters[0].character.islower())

    extras = straightest_walks(graph, free | marks)
    lines = pen_strokes(graph, walks + extras)
    later = [*in_reading_order(lines[len(walks) :]), *sorted(graph.dots, key=lambda dot: dot[0, 0])]
    return Written(lines[: len(walks)] + later, doubtful)


def _is_small(letters: Sequence[Letter], letter: Letter) -> bool:
    """Whether the pen comes to this letter from a small one, and so must not lift."""
    index = next(index for index, other in enumerate(letters) if other is letter)
    return letters[max(0, index - 1)].character.islower()


def _body(letter: Letter) -> Shape:
    """A letter's ink without the dots and accents that float above or below it."""
    parts = pieces(letter.ink)
    main = max(parts, key=lambda part: part.length)
    top, foot = letter.heights or (main.bounds[1], main.bounds[3])
    slack = pen_radius(main)
    beside = [part for part in parts if part.bounds[3] > top + slack and part.bounds[1] < foot - slack]
    dotted = template_for(letter.character) in ("i", "j") or letter.heights
    return main if dotted or not beside else shapely.multipolygons(beside)


def _links_in(graph: Graph, ink: Shape, heights: tuple[float, float] | None = None) -> set[int]:
    inside = shapely.contains_xy(ink, graph.middles)
    if heights:
        inside &= (graph.middles[:, 1] > heights[0]) & (graph.middles[:, 1] < heights[1])
    return set(np.flatnonzero(inside).tolist())


def _completed(
    graph: Graph, walks: list[Walk], crosses: list[Walk], writing: set[int], hand: Hand, small: bool
) -> tuple[list[Walk], set[int]]:
    """The walks with the tails and points that the sketches left out, and the links that remain."""
    free = writing - links_of(walks + crosses)
    walks = [with_points(graph, walk, free) for walk in walks]
    if hand.serifs:
        for branch in branches(graph, free):
            if graph.length(branch) < _LONGEST_SERIF_EM:
                free -= links_of([branch])
        walks = without_serifs(graph, walks, _LONGEST_SERIF_EM * 0.75)
    free = without_blots(graph, free)
    for branch in branches(graph, free):
        if graph.degree(graph.tail(branch[0])) == 1:
            branch = backwards(branch)
        if (
            walks
            and graph.degree(graph.head(branch[-1])) == 1
            and _add_tail(graph, walks, branch, hand, small)
        ):
            free -= links_of([branch])
    if hand.joined:
        walks = [with_detours(graph, walk, free) for walk in walks]
    return walks + crosses, free


def _add_tail(graph: Graph, walks: list[Walk], tail: Walk, hand: Hand, small: bool) -> bool:
    """Puts a branch that ends in a tip at the start or end of a stroke, if it leads in or out of one."""
    root, tip = graph.tail(tail[0]), graph.position(graph.head(tail[-1]))
    for walk in walks:
        if graph.head(walk[-1]) == root:
            walk += tail
            return True
        if graph.tail(walk[0]) == root:
            walk[:0] = backwards(tail)
            return True
    if not (small or hand.joined):
        return False
    across = graph.middles[sorted(links_of(walks))] @ (1, hand.slant)
    leads_in, leads_out = tip @ (1, hand.slant) < across.min(), tip @ (1, hand.slant) > across.max()
    if leads_in and (longer := joined(graph, backwards(tail), walks[0])):
        walks[0] = longer
    elif leads_out and (longer := joined(graph, walks[-1], tail)):
        walks[-1] = longer
    else:
        return False
    return True
