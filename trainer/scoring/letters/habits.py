"""The second question, first half: was the letter formed in a way that some school teaches?"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from trainer.geometry import Array
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.drawing import is_loop
from trainer.scoring.letters.fit import Fit, Mask, runs_of

# In squared coordinates.
_HEADING_PRICE = 0.5  # a line drawn the other way is as unlike as one a whole unit off
_PLAINLY_NEARER = 0.3
_NEAR = 0.6  # a squared distance: further than this, no ink says how the form was passed
_LEAST_BACKWARDS = 1.1  # less is a hook, or a pen finding its place

# Factors and margins on the best misfit. The second pair binds where one form fits almost exactly.
_ABOUT_AS_WELL = ((1.5, 0.012), (2.5, 0.005))
_OUT_OF_ORDER = 0.36  # of all pairs of points; swapping the two halves of a letter makes a half
_ROUND = math.radians(190)
_IN_LINE = 0.9  # the cosine between two headings
_UPRIGHT = 0.6  # the sine of a heading
_NEAR_THE_TOP = 0.25  # of the letter's height
_MOST_OF_A_SHORT_STROKE = 0.7


def alike(fits: Sequence[Fit]) -> list[Fit]:
    """The forms that the ink could be meant as, the nearest first."""
    ranked = sorted(fits, key=lambda one: one.misfit)
    best = ranked[0].misfit
    most = min(factor * best + margin for factor, margin in _ABOUT_AS_WELL)
    return [one for one in ranked if one.misfit <= most]


def poor_habit(fitted: Fit, ordered: bool) -> Advice | None:
    """How the ink goes against this form's direction or order, if it does."""
    return backwards(fitted, ~fitted.form.bars) or _out_of_order(fitted, ordered)


def passing_costs(fitted: Fit, sense: int) -> Array:
    """How unlike each point of the form is to each of the ink. A `sense` of -1 draws the form backwards."""
    points, headings = fitted.ink.squared
    agreement = sense * (fitted.headings[:, None] * headings.conj()).real
    return np.asarray(np.abs(fitted.points[:, None] - points) ** 2 + _HEADING_PRICE * (1 - agreement))


def backwards(fitted: Fit, among: Mask) -> Advice | None:
    """A stretch of the form that the ink passes only the wrong way."""
    form = fitted.form.shape
    forwards, against = (passing_costs(fitted, sense).min(axis=1) for sense in (1, -1))
    wrong = among & fitted.form.directed & (against < _NEAR) & (forwards > against + _PLAINLY_NEARER)
    runs = runs_of(wrong, form)
    if not runs:
        return None
    number = form.stroke_of[runs[0][0]]
    own = np.flatnonzero(form.stroke_of == number)
    if form.squared_length(runs[0]) < min(
        _LEAST_BACKWARDS, _MOST_OF_A_SHORT_STROKE * form.squared_length(own)
    ):
        return None
    # The arrow runs from where the stroke first goes wrong, and stops where it turns back or is right again.
    run = min((run for run in runs if run[0] in own and 2 * len(run) >= len(runs[0])), key=lambda run: run[0])
    while run[0] > own[0] and (fitted.headings[run[0] - 1] * fitted.headings[run[-1]].conj()).real > _IN_LINE:
        run = np.insert(run, 0, run[0] - 1)  # other ink may hide where a straight line begins
    way = fitted.ink.unsquared(fitted.points[run])
    turning = np.angle(fitted.headings[run[1:]] * fitted.headings[run[:-1]].conj())
    if is_loop(form.strokes[number]) or abs(turning.sum()) > _ROUND:
        return Saying.WRONG_WAY_ROUND.advice(way[0], way)
    if fitted.form.retraced[own[0] : run[0]].sum() >= len(run) / 2 <= fitted.form.retraced[run].sum():
        return Saying.PULL_BACK_DOWN.advice(way[0], way)
    heights = fitted.ink.points.imag
    at_the_top = way[0].imag - heights.min() < _NEAR_THE_TOP * np.ptp(heights)
    if at_the_top and fitted.headings[run].imag.mean() > _UPRIGHT:
        return Saying.START_AT_THE_TOP.advice(way[0], way)
    return Saying.PART_BACKWARDS.advice(way[0], way)


def _out_of_order(fitted: Fit, ordered: bool) -> Advice | None:
    """The parts of one stroke come in order. So do all the strokes of an `ordered` letter."""
    form = fitted.form.shape
    costs = passing_costs(fitted, 1)
    passed = fitted.form.directed & ~fitted.form.bars & (costs.min(axis=1) < _NEAR)
    groups = [passed] if ordered else [passed & (form.stroke_of == one) for one in range(len(form.strokes))]
    for group in groups:
        points = np.flatnonzero(group)
        times = costs[points].argmin(axis=1)
        if _share_swapped(times) > _OUT_OF_ORDER:
            way = fitted.ink.unsquared(fitted.points[points[: max(_first_part(times), 1)]])
            if len(form.strokes) == 1 and is_loop(form.strokes[0]):
                return Saying.LOOP_START.advice(way[0], way)
            return Saying.PART_FIRST.advice(way[0], way)
    return None


def _share_swapped(times: NDArray[np.intp]) -> float:
    pairs = len(times) * (len(times) - 1) / 2
    return float(np.triu(times[:, None] > times).sum() / pairs) if pairs else 0.0


def _first_part(times: NDArray[np.intp]) -> int:
    """How many points come before the form jumps back to ink that was drawn earlier."""
    return int(np.diff(times).argmin()) + 1
