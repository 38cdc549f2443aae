"""Advice on what was drawn and how it was formed. Each rule gives None where it has nothing to say."""

from collections import Counter
from itertools import pairwise

import numpy as np

from trainer.geometry.lines import Line, along, extent, middle_of, sides_of, spread_over, to_line
from trainer.scoring import recall
from trainer.scoring.advice import neatness
from trainer.scoring.advice.evidence import Evidence
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.drawing import Drawing, Mode, is_crossbar, is_dot, is_loop
from trainer.scoring.grade import StrokeScore
from trainer.scoring.verdicts import Verdict

_MOST_STROKES_MIRRORED = 12  # a picture is not mirrored by mistake
_ALIKE = 0.06  # the mean distance between two shapes of size 1 that look the same
_HABIT = 0.1  # slips per stroke: one matters in a letter, and not in a picture of sixty strokes
_VISIBLE_GAP = 0.6  # tolerances
_SIZE_RANGE = (0.7, 1.4)
_POINTS_COMPARED = 120


def mirrored(evidence: Evidence) -> Advice | None:
    model = evidence.graded.lines
    if len(model) > _MOST_STROKES_MIRRORED:
        return None
    tries = [
        ([model[slip.index]], [slip.ink]) for slip in evidence.refused if slip.verdict != Verdict.OUT_OF_ORDER
    ]
    if evidence.result.stars == 0 and evidence.ink_mm:
        tries.append((list(model), [line for line in evidence.ink if len(line)]))
    for asked, drawn in tries:
        points = spread_over(asked, _POINTS_COMPARED)
        shape, ink = _unit_shape(points), _unit_shape(spread_over(drawn, _POINTS_COMPARED))
        as_mirrored = _unlikeness(-shape.conj(), ink)
        if as_mirrored < _ALIKE and _unlikeness(shape, ink) > max(2 * as_mirrored, _ALIKE):
            missed = points[np.abs(shape[:, None] - ink).min(axis=1).argmax()]
            return Saying.MIRRORED_PART.advice(missed)
    return None


def _unit_shape(points: Line) -> Line:
    return (points - middle_of(points)) / max(*sides_of(points), 1.0)


def _unlikeness(one: Line, other: Line) -> float:
    """Of the finished shapes alone, since a d is not formed like a mirrored b."""
    distances = np.abs(one[:, None] - other)
    return float(max(distances.min(axis=0).mean(), distances.min(axis=1).mean()))


def scribbled(evidence: Evidence) -> Advice | None:
    if evidence.result.stars or evidence.ink_mm < 2 * (
        evidence.graded.lengths.sum() + evidence.result.tolerance_mm
    ):
        return None
    return Saying.SCRIBBLE_START.advice(evidence.graded.starts[0])


def wrong_end(evidence: Evidence) -> Advice | None:
    slips = Counter(slip.index for slip in evidence.refused if slip.verdict == Verdict.REVERSED)
    slips.update(index for index, stroke in enumerate(evidence.result.strokes) if stroke.backwards)
    if slips.total() < _HABIT * len(evidence.graded.lines):
        return None
    line = evidence.graded.lines[slips.most_common(1)[0][0]]
    if is_loop(line):
        return Saying.WRONG_WAY_ROUND.advice(line[0], line)
    return Saying.WRONG_END.advice(line[0], line)


def no_lift(evidence: Evidence) -> Advice | None:
    """Ink that was turned down because it ran on into the next stroke."""
    lines = evidence.graded.lines
    for slip in evidence.refused:
        if slip.verdict == Verdict.OFF_PATH and slip.index + 1 < len(lines):
            line, following = lines[slip.index : slip.index + 2]
            joined = np.concatenate((line, following))
            ran_on = along(slip.ink)[-1] > (along(line)[-1] + along(joined)[-1]) / 2
            if ran_on and recall.resembles(Drawing([joined]), 0, slip.ink):
                return Saying.NO_LIFT.advice(line[-1])
    return None


def unfinished(evidence: Evidence) -> Advice | None:
    strokes = evidence.result.strokes
    undone = [index for index, stroke in enumerate(strokes) if not stroke.finished]
    undone = [index for index in undone if not strokes[index].loose or evidence.result.stars < 3]
    if not undone:
        return None
    index = min(undone, key=lambda index: strokes[index].loose)
    if not strokes[index].pieces:
        return _left_out(evidence, index)

    line, stroke = evidence.graded.lines[index], strokes[index]
    unpassed = np.isinf(stroke.gaps_mm)
    if not unpassed.any() or stroke.gaps_mm[~unpassed].max() > 2 * evidence.result.tolerance_mm:
        return neatness.corner_cut(evidence) or neatness.off_path(evidence)
    if is_loop(line) and len(stroke.pieces) == 1:
        return _close_the_loop(stroke)
    gap = _longest_gap(stroke)
    if gap[-1] == len(unpassed) - 1:
        return neatness.stopped_short(line)
    if gap[0] == 0:
        return neatness.late_start(line)
    return Saying.GAP.advice(to_line(stroke.points)[gap[len(gap) // 2]])


def _left_out(evidence: Evidence, index: int) -> Advice | None:
    line, strokes = evidence.graded.lines[index], evidence.result.strokes
    middle = spread_over([line], 1)[0]
    if is_dot(line):
        return Saying.MISSING_DOT.advice(middle)
    if any(slip.index == index and slip.verdict == Verdict.OUT_OF_ORDER for slip in evidence.refused):
        return wrong_order(evidence)
    if evidence.result.strays or any(slip.index == index for slip in evidence.refused):
        return Saying.FOLLOW_SLOWLY.advice(line[0])
    if is_crossbar(strokes[index].points) and any(stroke.pieces for stroke in strokes):
        return Saying.MISSING_CROSSBAR.advice(middle)
    return Saying.MISSING_STROKE.advice(middle)


def _longest_gap(stroke: StrokeScore) -> list[int]:
    unpassed = np.flatnonzero(np.isinf(stroke.gaps_mm))
    return [
        int(index) for index in max(np.split(unpassed, np.flatnonzero(np.diff(unpassed) > 1) + 1), key=len)
    ]


def _close_the_loop(stroke: StrokeScore) -> Advice:
    gap = to_line(stroke.points)[np.isinf(stroke.gaps_mm)]
    middle = gap[np.abs(gap - gap.mean()).argmin()]
    return Saying.OPEN_LOOP.advice(middle)


def wrong_order(evidence: Evidence) -> Advice | None:
    strokes = evidence.result.strokes
    drawn = [index for index, stroke in enumerate(strokes) if stroke.pieces and not stroke.loose]
    drawn = [index for index in drawn if index not in evidence.any_order]
    slips = [slip.index for slip in evidence.refused if slip.verdict == Verdict.OUT_OF_ORDER]
    slips += [
        index for index, later in pairwise(drawn) if strokes[later].pieces[0] < strokes[index].pieces[0]
    ]
    if len(slips) < _HABIT * len(strokes):
        return None
    saying = Saying.LINE_FIRST if slips[0] == 0 else Saying.LINE_SOONER
    return saying.advice(evidence.graded.starts[slips[0]])


def open_loop(evidence: Evidence) -> Advice | None:
    for line, stroke in evidence.lines_drawn:
        if is_loop(line):
            between_ends_mm = abs(evidence.ink[stroke.pieces[0]][0] - evidence.ink[stroke.pieces[-1]][-1])
            unpassed_mm = np.isinf(stroke.gaps_mm).mean() * along(line)[-1]
            if min(between_ends_mm, unpassed_mm) > _VISIBLE_GAP * evidence.result.tolerance_mm:
                middle = (evidence.ink[stroke.pieces[0]][0] + evidence.ink[stroke.pieces[-1]][-1]) / 2
                return Saying.OPEN_LOOP.advice(middle)
    return None


def wrong_size(evidence: Evidence) -> Advice | None:
    """From memory the size is not marked down, but it is worth a word."""
    if evidence.result.mode is not Mode.RECALL:
        return None
    asked_mm = evidence.asked.lengths.sum()
    if evidence.ink_mm < _SIZE_RANGE[0] * asked_mm:
        return Saying.BIGGER.advice(evidence.graded.centre)
    if evidence.graded.lengths.sum() > _SIZE_RANGE[1] * asked_mm:
        return Saying.SMALLER.advice(evidence.graded.centre)
    return None


def extra_stroke(evidence: Evidence) -> Advice | None:
    longest = max((evidence.ink[number] for number in evidence.result.strays), key=extent, default=None)
    if longest is None or extent(longest) < evidence.result.tolerance_mm:
        return None
    return Saying.EXTRA_STROKE.advice(spread_over([longest], 1)[0])
