"""Advice on how closely a finished drawing keeps to the model."""

import math

import numpy as np

from trainer.geometry.lines import Line, along, spread_over, to_line
from trainer.scoring.advice.evidence import Evidence
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.drawing import Mode, is_loop

_HURRIED_RANGE_MM_S = (50.0, 160.0)
_HURRIED_FEATURES_PER_S = 3.5
_MM_BETWEEN_RESTS = 100.0
_CORNER = math.radians(55)
_SLIGHT_CORNER = math.radians(20)
_NOTICEABLY_UNSTEADY = 0.93
# In tolerances.
_NOTICEABLE_DRIFT = 0.1
_NOTICEABLE_CUT = 0.6
_NOTICEABLE_END = 0.9
_INK_POINTS, _MODEL_POINTS = 300, 1000
# A drift is the mean offset of the ink. It is named if it is most of the error, and most ink shares it.
_DRIFT_OF_ERROR = 0.55
_INK_SHARING = 0.6
_SHARES_THE_DRIFT = 0.3  # of the drift


def unsteady(evidence: Evidence) -> Advice | None:
    if evidence.result.smoothness > _NOTICEABLY_UNSTEADY:
        return None
    return Saying.WOBBLY_HERE.advice(evidence.worst_place)


def too_fast(evidence: Evidence) -> Advice | None:
    hurried_mm_s = np.clip(_HURRIED_FEATURES_PER_S * evidence.graded.feature_mm, *_HURRIED_RANGE_MM_S)
    if evidence.pace_mm_s is None or evidence.pace_mm_s < hurried_mm_s:
        return None
    return Saying.TOO_FAST.advice(evidence.worst_place)


def many_lifts(evidence: Evidence) -> Advice | None:
    for line, stroke in evidence.lines_drawn:
        # A long line needs a rest now and then, and dots may be joined one at a time.
        sides = np.diff(line)
        corners = np.count_nonzero(np.abs(np.angle(sides[1:] * sides[:-1].conj())) > _SLIGHT_CORNER)
        if len(stroke.pieces) >= 3 + along(line)[-1] / _MM_BETWEEN_RESTS + corners:
            first_lift = evidence.ink[stroke.pieces[0]][-1]
            return Saying.MANY_LIFTS.advice(first_lift)
    return None


def drifting(evidence: Evidence) -> Advice | None:
    """Most of the ink is off to the same side of the page."""
    if evidence.result.mode is Mode.RECALL or not evidence.lines_drawn:
        return None
    ink = spread_over(
        [evidence.ink[number] for _, stroke in evidence.lines_drawn for number in stroke.pieces], _INK_POINTS
    )
    model = spread_over([line for line, _ in evidence.lines_drawn], _MODEL_POINTS)
    offsets = ink - model[np.abs(ink[:, None] - model).argmin(axis=1)]
    drift = complex(offsets.mean())
    that_way = np.mean((offsets * drift.conjugate()).real > _SHARES_THE_DRIFT * abs(drift) ** 2)
    least_mm = max(_DRIFT_OF_ERROR * np.abs(offsets).mean(), _NOTICEABLE_DRIFT * evidence.result.tolerance_mm)
    if that_way < _INK_SHARING or abs(drift) < least_mm:
        return None
    if abs(drift.real) > abs(drift.imag):
        saying = Saying.DRIFTED_RIGHT if drift.real > 0 else Saying.DRIFTED_LEFT
    else:
        saying = Saying.DRIFTED_DOWN if drift.imag > 0 else Saying.DRIFTED_UP
    return saying.advice(evidence.worst_place)


def poor_ends(evidence: Evidence) -> Advice | None:
    least_mm = _NOTICEABLE_END * evidence.result.tolerance_mm
    for line, stroke in evidence.lines_drawn:
        if is_loop(line):
            continue
        points, unpassed = to_line(stroke.points), np.isinf(stroke.gaps_mm)
        step_mm = along(line)[-1] / (len(points) - 1)
        onward = np.exp(1j * np.angle(points[-1] - points[-2]))
        beyond = (evidence.ink[stroke.pieces[-1]][-1] - points[-1]) / onward
        if not unpassed[-1] and beyond.real > max(least_mm, abs(beyond.imag)):
            return Saying.OVERSHOOT.advice(line[-1])
        if unpassed[::-1].argmin() * step_mm > least_mm:
            return stopped_short(line)
        if unpassed.argmin() * step_mm > least_mm:
            return late_start(line)
    return None


def stopped_short(line: Line) -> Advice:
    return Saying.STOPPED_SHORT.advice(line[-1])


def late_start(line: Line) -> Advice:
    return Saying.LATE_START.advice(line[0])


def corner_cut(evidence: Evidence) -> Advice | None:
    """The part of a stroke that is left farthest from its ink is a corner, with the ink on its inside."""
    for _, stroke in evidence.lines_drawn:
        points, gaps = to_line(stroke.points), np.nan_to_num(stroke.gaps_mm, posinf=0.0)
        worst = int(gaps.argmax())
        near = np.arange(max(worst - 2, 2), min(worst + 3, len(points) - 2))
        if not len(near) or gaps[worst] < max(
            _NOTICEABLE_CUT * evidence.result.tolerance_mm, 2 * gaps.mean()
        ):
            continue
        before, after = points[near] - points[near - 2], points[near + 2] - points[near]
        turns = np.abs(np.angle(after * before.conj()))
        sharpest = turns.argmax()
        corner, inward = points[near[sharpest]], after[sharpest] - before[sharpest]
        ink = spread_over([evidence.ink[number] for number in stroke.pieces], _INK_POINTS) - corner
        if turns[sharpest] > _CORNER and (ink[np.abs(ink).argmin()] * inward.conjugate()).real > 0:
            return Saying.CORNER_CUT.advice(corner)
    return None


def wobbly(evidence: Evidence) -> Advice | None:
    """Error that comes and goes all along the line, with no one bad place."""
    if evidence.result.mode is not Mode.TRACE or not evidence.lines_drawn:
        return None
    gaps = np.concatenate([stroke.gaps_mm[np.isfinite(stroke.gaps_mm)] for _, stroke in evidence.lines_drawn])
    departures = np.count_nonzero((gaps[1:] > gaps.mean()) & (gaps[:-1] <= gaps.mean()))
    if departures < 4 or gaps.max() > 4 * gaps.mean():
        return None
    return Saying.WOBBLY_HERE.advice(evidence.worst_place)


def off_path(evidence: Evidence) -> Advice:
    if evidence.result.mode is Mode.TRACE:
        return Saying.STAY_CLOSER.advice(evidence.worst_place)
    return Saying.LOOK_AGAIN.advice(evidence.worst_place)
