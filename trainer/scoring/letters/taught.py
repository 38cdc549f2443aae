"""The second question, second half: was it the taught formation, and was it neat?"""

import math

import numpy as np

from trainer.geometry.lines import Line, along, evenly, extent
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.drawing import is_loop
from trainer.scoring.letters import habits
from trainer.scoring.letters.fit import Fit, runs_of
from trainer.scoring.letters.shape import Shape, smoothed

# In squared coordinates.
_TAIL_GAP, _LEAST_TAIL = 0.5, 0.6
_LEAST_PART = 1.0
_PLAINLY_OFF = 0.3
_ANSWERS = 0.4  # ink this near a stroke of the model is ink for that stroke

_CONTEXT_POINTS = 3
_STRAIGHT_ON = 0.93  # the length of the mean of a line's headings
_OPEN_GAP = 0.25  # of the loop's size
_STEPS_PER_SIZE = 40
_BROAD_SMOOTHINGS = 10
_MISFIT_AT_HALF, _WOBBLE_AT_HALF = 0.11, 9.0  # either alone would halve the neatness
_PLAINLY_WOBBLY = 2.5


def another_way(taught: Fit, left_handed: bool) -> Advice | None:
    """How a letter of the taught shape was drawn differently."""
    form = taught.form
    among = ~form.bars if left_handed else np.ones_like(form.bars)
    return habits.backwards(taught, among) or _other_lifts(taught)


def _other_lifts(taught: Fit) -> Advice | None:
    """Each stroke of the model should have one stroke of ink, in its turn."""
    form, ink = taught.form.shape, taught.ink
    model_strokes, ink_strokes = (np.unique(shape.stroke_of[~shape.is_dot]) for shape in (form, ink))
    if not len(model_strokes) or not len(ink_strokes):
        return None
    costs = np.minimum(habits.passing_costs(taught, 1), habits.passing_costs(taught, -1))
    drawn_by = ink.stroke_of[costs.argmin(axis=1)]
    answers = [int(np.bincount(drawn_by[form.stroke_of == number]).argmax()) for number in model_strokes]
    spare = [
        number for number in ink_strokes if number not in answers and not _is_a_dot_there(taught, number)
    ]
    if spare and len(ink_strokes) > len(model_strokes):
        if taught.ink_gaps[ink.stroke_of == spare[0]].mean() > _ANSWERS:
            return Saying.STROKE_NOT_TAUGHT.advice(ink.strokes[spare[0]][0])
        lift = ink.strokes[max(spare[0] - 1, 0) if spare[0] > min(answers) else spare[0]][-1]
        return Saying.LIFT_NOT_TAUGHT.advice(lift)
    for place, number in enumerate(model_strokes[:-1]):
        own = np.flatnonzero(form.stroke_of == number)
        if answers[place] in answers[place + 1 :] and len(ink_strokes) < len(model_strokes):
            return Saying.TAUGHT_LIFT.advice(taught.place_of(own[-1]))
        if answers[place] > min(answers[place + 1 :]):
            way = ink.unsquared(taught.points[own])
            saying = Saying.TAUGHT_SOONER if place else Saying.TAUGHT_FIRST
            return saying.advice(way[0], way)
    return None


def _is_a_dot_there(taught: Fit, number: int) -> bool:
    """Whether a stroke of ink is a dash in the place of a dot."""
    own = taught.ink.squared[0][taught.ink.stroke_of == number]
    return bool(taught.form.shape.is_dot[np.abs(taught.points - own.mean()).argmin()])


def other_shape(taught: Fit) -> Advice:
    """For a good letter in another form: a part that ours has not, or else the part of ours that differs."""
    ink = taught.ink
    extra = runs_of((taught.ink_gaps > _TAIL_GAP) & ~ink.is_dot, ink)
    if extra and ink.squared_length(extra[0]) >= _LEAST_PART:
        middle = extra[0][len(extra[0]) // 2]
        return Saying.PART_NOT_TAUGHT.advice(ink.points[middle])
    way = _most_unlike_part(taught)
    if way is None:
        return Saying.OTHER_FORM.advice()
    return Saying.TAUGHT_PART.advice(way[len(way) // 2], way)


def _most_unlike_part(taught: Fit) -> Line | None:
    """The longest stretch of the model, laid over the ink, that the ink does not follow."""
    form = taught.form.shape
    runs = runs_of((taught.unbent_gaps > _PLAINLY_OFF) & ~form.is_dot, form)
    if not runs or form.squared_length(runs[0]) < _LEAST_TAIL:
        return None
    around = np.arange(
        max(runs[0][0] - _CONTEXT_POINTS, 0), min(runs[0][-1] + _CONTEXT_POINTS + 1, len(form.points))
    )
    return taught.lay(form.points[around[form.stroke_of[around] == form.stroke_of[runs[0][0]]]])


def untidy_end(taught: Fit) -> Advice | None:
    """A tail or hook that the model does not have, a line that runs on, or a loop left open."""
    form, ink = taught.form.shape, taught.ink
    for run in runs_of((taught.ink_gaps > _TAIL_GAP) & ~ink.is_dot, ink):
        number = int(ink.stroke_of[run[0]])
        own = np.flatnonzero(ink.stroke_of == number)
        at_the_start, at_the_end = run[0] <= own[0] + 1, run[-1] >= own[-1] - 1
        if (
            at_the_start == at_the_end
            or ink.squared_length(run) < _LEAST_TAIL
            or _is_a_dot_there(taught, number)
        ):
            continue
        middle = ink.points[run[len(run) // 2]]
        headings = ink.headings[own[(own >= run[0] - _CONTEXT_POINTS) & (own <= run[-1] + _CONTEXT_POINTS)]]
        if abs(headings.mean()) > _STRAIGHT_ON:
            return Saying.STICKS_OUT.advice(middle)
        return Saying.TAIL.advice(middle)
    line = ink.body[0]
    if is_loop(form.strokes[0]) and len(ink.body) == len(form.body):
        third = max(len(line) // 3, 1)
        if np.abs(line[:third, None] - line[-third:]).min() > _OPEN_GAP * extent(line):
            return Saying.OPEN_LOOP.advice((line[0] + line[-1]) / 2)
    return None


def neatness(fitted: Fit) -> float:
    """From one, for a steady line that has the form's shape in any width and slant, down toward nothing."""
    return math.pow(0.5, fitted.unbent_misfit / _MISFIT_AT_HALF + _own_wobble(fitted) / _WOBBLE_AT_HALF)


def _own_wobble(fitted: Fit) -> float:
    """The small curls of a model, such as a whole joined word, are not the writer's doing."""
    return max(wobble(fitted.ink) - max(wobble(fitted.form.shape) - _PLAINLY_WOBBLY, 0.0), 0.0)


def wobble(ink: Shape) -> float:
    """Radians of turning to and fro in a line as long as the letter is tall. Bends and corners add none."""
    lines = [evenly(line, max(round(along(line)[-1] / ink.size * _STEPS_PER_SIZE), 3)) for line in ink.body]
    excess = 0.0
    for line in lines:
        fine = broad = smoothed(smoothed(line))
        for _ in range(_BROAD_SMOOTHINGS):
            broad = smoothed(broad)
        excess += max(_turning(fine) - _turning(broad), 0.0)
    return excess * _STEPS_PER_SIZE / sum(map(len, lines))


def _turning(line: Line) -> float:
    steps = np.diff(line)
    return float(np.abs(np.angle(steps[1:] * steps[:-1].conj())).sum())


def least_neat(taught: Fit) -> Advice | None:
    """What most keeps a letter from being neat, if one thing stands out."""
    if _own_wobble(taught) > _PLAINLY_WOBBLY:
        return Saying.WOBBLY.advice()
    way = _most_unlike_part(taught)
    return None if way is None else Saying.MORE_LIKE_THIS.advice(way[len(way) // 2], way)
