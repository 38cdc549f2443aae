"""Advice on what was drawn and how it was formed. Each rule gives None where it has nothing to say."""

from collections import Counter
from itertools import pairwise

import numpy as np

from trainer.scoring import recall
from trainer.scoring.advice import neatness
from trainer.scoring.advice.evidence import Advice, Work, pointing
from trainer.scoring.drawing import (
    Drawing,
    Line,
    Mode,
    along,
    extent,
    is_crossbar,
    is_dot,
    is_loop,
    middle_of,
    sides_of,
    spread_over,
    to_line,
)
from trainer.scoring.grade import StrokeScore
from trainer.scoring.verdicts import Verdict

_MOST_STROKES_MIRRORED = 12  # a picture is not mirrored by mistake
_ALIKE = 0.06  # the mean distance between two shapes of size 1 that look the same
_HABIT = 0.1  # slips per stroke: one matters in a letter, and not in a picture of sixty strokes
_VISIBLE_GAP = 0.6  # tolerances
_SIZE_RANGE = (0.7, 1.4)
_CLOSE_THE_LOOP = "Go all the way round, and close the gap here."


def mirrored(work: Work) -> Advice | None:
    model = work.graded.lines
    if len(model) > _MOST_STROKES_MIRRORED:
        return None
    tries = [
        ([model[slip.index]], [slip.ink]) for slip in work.refused if slip.verdict != Verdict.OUT_OF_ORDER
    ]
    if work.result.stars == 0 and work.ink_mm:
        tries.append((list(model), [line for line in work.ink if len(line)]))
    for asked, drawn in tries:
        points = spread_over(asked, 120)
        shape, ink = _unit_shape(points), _unit_shape(spread_over(drawn, 120))
        as_mirrored = _unlikeness(-shape.conj(), ink)
        if as_mirrored < _ALIKE and _unlikeness(shape, ink) > max(2 * as_mirrored, _ALIKE):
            missed = points[np.abs(shape[:, None] - ink).min(axis=1).argmax()]
            return pointing(missed, "mirrored", "It faces the other way. This part goes on this side.")
    return None


def _unit_shape(points: Line) -> Line:
    return (points - middle_of(points)) / max(*sides_of(points), 1.0)


def _unlikeness(one: Line, other: Line) -> float:
    """Of the finished shapes alone, since a d is not formed like a mirrored b."""
    distances = np.abs(one[:, None] - other)
    return float(max(distances.min(axis=0).mean(), distances.min(axis=1).mean()))


def scribbled(work: Work) -> Advice | None:
    if work.result.stars or work.ink_mm < 2 * (work.graded.lengths.sum() + work.result.tolerance_mm):
        return None
    return pointing(work.graded.starts[0], "scribble", "Start here, and draw each line just once.")


def wrong_end(work: Work) -> Advice | None:
    slips = Counter(slip.index for slip in work.refused if slip.verdict == Verdict.REVERSED)
    slips.update(index for index, stroke in enumerate(work.result.strokes) if stroke.backwards)
    if slips.total() < _HABIT * len(work.graded.lines):
        return None
    line = work.graded.lines[slips.most_common(1)[0][0]]
    if is_loop(line):
        return pointing(line[0], "wrong-way-round", "Start here, and go round the other way.", line)
    return pointing(line[0], "wrong-end", "Start this line at this end.", line)


def no_lift(work: Work) -> Advice | None:
    """Ink that was turned down because it ran on into the next stroke."""
    lines = work.graded.lines
    for slip in work.refused:
        if slip.verdict == Verdict.OFF_PATH and slip.index + 1 < len(lines):
            line, following = lines[slip.index : slip.index + 2]
            joined = np.concatenate((line, following))
            ran_on = along(slip.ink)[-1] > (along(line)[-1] + along(joined)[-1]) / 2
            if ran_on and recall.resembles(Drawing([joined]), 0, slip.ink):
                return pointing(line[-1], "no-lift", "Lift your pen here, before the next line.")
    return None


def unfinished(work: Work) -> Advice | None:
    strokes = work.result.strokes
    undone = [index for index, stroke in enumerate(strokes) if not stroke.finished]
    undone = [index for index in undone if not strokes[index].loose or work.result.stars < 3]
    if not undone:
        return None
    index = min(undone, key=lambda index: strokes[index].loose)
    if not strokes[index].pieces:
        return _left_out(work, index)

    line, stroke = work.graded.lines[index], strokes[index]
    unpassed = np.isinf(stroke.gaps_mm)
    if not unpassed.any() or stroke.gaps_mm[~unpassed].max() > 2 * work.result.tolerance_mm:
        return neatness.corner_cut(work) or neatness.off_path(work)
    if is_loop(line) and len(stroke.pieces) == 1:
        return _close_the_loop(stroke)
    gap = _longest_gap(stroke)
    if gap[-1] == len(unpassed) - 1:
        return neatness.stopped_short(line)
    if gap[0] == 0:
        return neatness.late_start(line)
    return pointing(to_line(stroke.points)[gap[len(gap) // 2]], "gap", "There is a gap here. Join it up.")


def _left_out(work: Work, index: int) -> Advice | None:
    line, strokes = work.graded.lines[index], work.result.strokes
    middle = spread_over([line], 1)[0]
    if is_dot(line):
        return pointing(middle, "missing-dot", "Don't forget the dot. It goes here.")
    if any(slip.index == index and slip.verdict == Verdict.OUT_OF_ORDER for slip in work.refused):
        return wrong_order(work)
    if work.result.strays or any(slip.index == index for slip in work.refused):
        return pointing(line[0], "off-path", "Start here, and follow this line slowly.")
    if is_crossbar(strokes[index].points) and any(stroke.pieces for stroke in strokes):
        return pointing(middle, "missing-crossbar", "Don't forget the line across. It goes here.")
    return pointing(middle, "missing-stroke", "This line is still waiting for you.")


def _longest_gap(stroke: StrokeScore) -> list[int]:
    unpassed = np.flatnonzero(np.isinf(stroke.gaps_mm))
    return [
        int(index) for index in max(np.split(unpassed, np.flatnonzero(np.diff(unpassed) > 1) + 1), key=len)
    ]


def _close_the_loop(stroke: StrokeScore) -> Advice:
    gap = to_line(stroke.points)[np.isinf(stroke.gaps_mm)]
    middle = gap[np.abs(gap - gap.mean()).argmin()]
    return pointing(middle, "open-loop", _CLOSE_THE_LOOP)


def wrong_order(work: Work) -> Advice | None:
    strokes = work.result.strokes
    drawn = [index for index, stroke in enumerate(strokes) if stroke.pieces and not stroke.loose]
    drawn = [index for index in drawn if index not in work.any_order]
    slips = [slip.index for slip in work.refused if slip.verdict == Verdict.OUT_OF_ORDER]
    slips += [
        index for index, later in pairwise(drawn) if strokes[later].pieces[0] < strokes[index].pieces[0]
    ]
    if len(slips) < _HABIT * len(strokes):
        return None
    sentence = "Draw this line first." if slips[0] == 0 else "This line comes sooner. Follow the numbers."
    return pointing(work.graded.starts[slips[0]], "wrong-order", sentence)


def open_loop(work: Work) -> Advice | None:
    for line, stroke in work.lines_drawn:
        if is_loop(line):
            between_ends_mm = abs(work.ink[stroke.pieces[0]][0] - work.ink[stroke.pieces[-1]][-1])
            unpassed_mm = np.isinf(stroke.gaps_mm).mean() * along(line)[-1]
            if min(between_ends_mm, unpassed_mm) > _VISIBLE_GAP * work.result.tolerance_mm:
                middle = (work.ink[stroke.pieces[0]][0] + work.ink[stroke.pieces[-1]][-1]) / 2
                return pointing(middle, "open-loop", _CLOSE_THE_LOOP)
    return None


def wrong_size(work: Work) -> Advice | None:
    """From memory the size is not marked down, but it is worth a word."""
    if work.result.mode is not Mode.RECALL:
        return None
    asked_mm = work.asked.lengths.sum()
    if work.ink_mm < _SIZE_RANGE[0] * asked_mm:
        return pointing(work.graded.centre, "too-small", "Now make it bigger.")
    if work.graded.lengths.sum() > _SIZE_RANGE[1] * asked_mm:
        return pointing(work.graded.centre, "too-large", "Now make it smaller.")
    return None


def extra_stroke(work: Work) -> Advice | None:
    longest = max((work.ink[number] for number in work.result.strays), key=extent, default=None)
    if longest is None or extent(longest) < work.result.tolerance_mm:
        return None
    return pointing(spread_over([longest], 1)[0], "extra-stroke", "You don't need this line.")
