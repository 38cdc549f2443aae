"""Advice on how closely a finished drawing keeps to the model."""

import math

import numpy as np

from trainer.scoring.advice.evidence import Advice, Work, pointing
from trainer.scoring.drawing import Line, Mode, along, is_loop, spread_over, to_line

_HURRIED_RANGE_MM_S = (50.0, 160.0)
_HURRIED_FEATURES_PER_S = 3.5
_MM_BETWEEN_RESTS = 100.0
_CORNER = math.radians(55)
_SLIGHT_CORNER = math.radians(20)
_NOTICEABLY_UNSTEADY = 0.93
_GLIDE = "Look ahead of your pen, and glide smoothly here."
# In tolerances.
_NOTICEABLE_DRIFT = 0.1
_NOTICEABLE_CUT = 0.6
_NOTICEABLE_END = 0.9


def unsteady(work: Work) -> Advice | None:
    if work.result.smoothness > _NOTICEABLY_UNSTEADY:
        return None
    return pointing(work.worst_place, "wobbly", _GLIDE)


def too_fast(work: Work) -> Advice | None:
    hurried_mm_s = np.clip(_HURRIED_FEATURES_PER_S * work.graded.feature_mm, *_HURRIED_RANGE_MM_S)
    if work.pace_mm_s is None or work.pace_mm_s < hurried_mm_s:
        return None
    return pointing(work.worst_place, "too-fast", "Slow down a little, most of all here.")


def many_lifts(work: Work) -> Advice | None:
    for line, stroke in work.lines_drawn:
        # A long line needs a rest now and then, and dots may be joined one at a time.
        sides = np.diff(line)
        corners = np.count_nonzero(np.abs(np.angle(sides[1:] * sides[:-1].conj())) > _SLIGHT_CORNER)
        if len(stroke.pieces) >= 3 + along(line)[-1] / _MM_BETWEEN_RESTS + corners:
            first_lift = work.ink[stroke.pieces[0]][-1]
            return pointing(first_lift, "many-lifts", "Try this line in one go, without lifting.")
    return None


def drifting(work: Work) -> Advice | None:
    """Most of the ink is off to the same side of the page."""
    if work.result.mode is Mode.RECALL or not work.lines_drawn:
        return None
    ink = spread_over([work.ink[number] for _, stroke in work.lines_drawn for number in stroke.pieces], 300)
    model = spread_over([line for line, _ in work.lines_drawn], 1000)
    offsets = ink - model[np.abs(ink[:, None] - model).argmin(axis=1)]
    drift = complex(offsets.mean())
    that_way = np.mean((offsets * drift.conjugate()).real > 0.3 * abs(drift) ** 2)
    least_mm = max(0.55 * np.abs(offsets).mean(), _NOTICEABLE_DRIFT * work.result.tolerance_mm)
    if that_way < 0.6 or abs(drift) < least_mm:
        return None
    if abs(drift.real) > abs(drift.imag):
        side = "to the right" if drift.real > 0 else "to the left"
    else:
        side = "too low" if drift.imag > 0 else "too high"
    return pointing(work.worst_place, "drifting", f"Your line went {side}. Bring it back.")


def poor_ends(work: Work) -> Advice | None:
    least_mm = _NOTICEABLE_END * work.result.tolerance_mm
    for line, stroke in work.lines_drawn:
        if is_loop(line):
            continue
        points, unpassed = to_line(stroke.points), np.isinf(stroke.gaps_mm)
        step_mm = along(line)[-1] / (len(points) - 1)
        onward = np.exp(1j * np.angle(points[-1] - points[-2]))
        beyond = (work.ink[stroke.pieces[-1]][-1] - points[-1]) / onward
        if not unpassed[-1] and beyond.real > max(least_mm, abs(beyond.imag)):
            return pointing(line[-1], "overshoot", "Stop your pen here.")
        if unpassed[::-1].argmin() * step_mm > least_mm:
            return stopped_short(line)
        if unpassed.argmin() * step_mm > least_mm:
            return late_start(line)
    return None


def stopped_short(line: Line) -> Advice:
    return pointing(line[-1], "stopped-short", "Keep going, all the way to here.")


def late_start(line: Line) -> Advice:
    return pointing(line[0], "late-start", "Put your pen right here to start.")


def corner_cut(work: Work) -> Advice | None:
    """The part of a stroke that is left farthest from its ink is a corner, with the ink on its inside."""
    for _, stroke in work.lines_drawn:
        points, gaps = to_line(stroke.points), np.nan_to_num(stroke.gaps_mm, posinf=0.0)
        worst = int(gaps.argmax())
        near = np.arange(max(worst - 2, 2), min(worst + 3, len(points) - 2))
        if not len(near) or gaps[worst] < max(_NOTICEABLE_CUT * work.result.tolerance_mm, 2 * gaps.mean()):
            continue
        before, after = points[near] - points[near - 2], points[near + 2] - points[near]
        turns = np.abs(np.angle(after * before.conj()))
        sharpest = turns.argmax()
        corner, inward = points[near[sharpest]], after[sharpest] - before[sharpest]
        ink = spread_over([work.ink[number] for number in stroke.pieces], 400) - corner
        if turns[sharpest] > _CORNER and (ink[np.abs(ink).argmin()] * inward.conjugate()).real > 0:
            return pointing(corner, "corner-cut", "Go right into this corner before you turn.")
    return None


def wobbly(work: Work) -> Advice | None:
    """Error that comes and goes all along the line, with no one bad place."""
    if work.result.mode is not Mode.TRACE or not work.lines_drawn:
        return None
    gaps = np.concatenate([stroke.gaps_mm[np.isfinite(stroke.gaps_mm)] for _, stroke in work.lines_drawn])
    departures = np.count_nonzero((gaps[1:] > gaps.mean()) & (gaps[:-1] <= gaps.mean()))
    if departures < 4 or gaps.max() > 4 * gaps.mean():
        return None
    return pointing(work.worst_place, "wobbly", _GLIDE)


def off_path(work: Work) -> Advice:
    if work.result.mode is Mode.TRACE:
        return pointing(work.worst_place, "off-path", "Stay closer to the line here.")
    return pointing(work.worst_place, "off-path", "Look at the shape of this part once more.")
