"""What is shown while the pen is down agrees with the verdict that the lift gives."""

import numpy as np
import pytest

from tests.practice.hands import LESSONS, draw, exercise_of, trembling
from trainer.geometry import length, point_at, resample, section
from trainer.practice.exercise import Event
from trainer.practice.fading import Model, guide_along_mm, has_guide, model_shown
from trainer.practice.following import Course
from trainer.practice.records import Phase
from trainer.rig.devices import PenSample

VARIED = [
    *("print-a", "print-d", "print-m", "print-o", "print-capital-b", "cursive-k", "digit-8", "word-cat"),
    *("spiral-tight", "warmup-eight", "warmup-arches", "shape-dog", "dots-boat", "inking-leaf"),
]


def watched(exercise, line):
    """Draws the line. Gives the course and the progress at each sample, and what the lift brought about."""
    line = np.asarray(line, dtype=float)
    if line.shape[1] == 2:
        line = resample(line, 0.5)
        line = np.c_[line, np.arange(len(line)) / 80]
    courses, along = [], []
    for x, y, t in line:
        exercise.add(PenSample(t, x, y, True))
        courses.append(exercise.course)
        along.append(exercise.along_mm)
    return courses, np.array(along), exercise.add(PenSample(t, x, y, False))


@pytest.mark.parametrize("lesson", VARIED)
def test_a_fair_hand_is_never_warned_and_is_followed_over_retraces_and_turns(lesson):
    exercise, rng = exercise_of(lesson), np.random.default_rng(3)
    while not exercise.ended:
        points = resample(exercise.attempt.line, 0.5)
        truth = np.linspace(0, length(exercise.attempt.line), len(points))
        wobble = np.sin(truth[:, None] / (7, 9) + rng.uniform(0, 7, 2))
        courses, along, event = watched(exercise, np.c_[points + wobble, truth / 40])
        assert set(courses) == {Course.ON} and event is not Event.MISS
        assert np.percentile(np.abs(along - truth), 90) < 6


@pytest.mark.parametrize("lesson", ["print-l", "print-o", "print-c", "print-a", "spiral-in", "warmup-across"])
def test_a_stroke_drawn_backwards_is_shown_within_a_centimetre_and_until_the_lift(lesson):
    exercise = exercise_of(lesson)
    courses, along, event = watched(exercise, exercise.attempt.line[::-1])
    assert event is Event.MISS and Course.ON not in courses[20:] and along[20:].max() < 20


def test_leaving_the_line_shows_at_once_and_coming_back_ends_it():
    exercise = exercise_of("print-l")
    x, top = exercise.attempt.line[0]
    courses, _along, _event = watched(exercise, [(x, top), (x, 35), (x + 12, 35), (x, 40), (x, 60)])
    at_the_turn = round((35 - top) / 0.5)
    assert set(courses[:at_the_turn]) == {Course.ON}
    assert courses[at_the_turn + 20] is Course.ASTRAY and courses[-1] is Course.ON


def test_a_start_halfway_along_is_shown():
    exercise = exercise_of("print-l")
    courses, _along, event = watched(exercise, section(exercise.attempt.line, 35, 72))
    assert event is Event.MISS and set(courses[20:]) == {Course.WRONG_START}


def freedoms():
    stem, bar = LESSONS["print-t"].lines
    ellipse = LESSONS["drill-ellipse-in-box"].lines[0]
    boat, capital_b = LESSONS["dots-boat"].lines[0], LESSONS["print-capital-b"].lines
    yield "warmup-across", {}, [], [(27, 29), (48, 30), (194, 30), (207, 24)]  # from the car to the flag
    yield "print-t", {"left_handed": True}, [stem], bar[::-1]
    yield "print-t", {}, [section(stem, 0, 30)], section(stem, 30, length(stem))
    yield "print-t", {}, [section(stem, 0, 30)], stem
    yield "print-capital-b", {}, [], np.vstack(capital_b)
    yield "drill-ellipse-in-box", {}, [], np.vstack([ellipse[::-1]] * 2)
    yield "dots-boat", {}, [], np.insert(boat, 1, (boat[0] + boat[1]) / 2 + (6, -6), axis=0)
    yield "print-l", {}, [], trembling(LESSONS["print-l"].lines[0], 6, np.random.default_rng(1))


@pytest.mark.parametrize(("lesson", "preferences", "before", "line"), list(freedoms()))
def test_what_the_lift_allows_gets_no_warning(lesson, preferences, before, line):
    exercise = exercise_of(lesson, **preferences)
    for piece in before:
        draw(exercise, piece)
    courses, _along, event = watched(exercise, line)
    assert event is not Event.MISS and set(courses) == {Course.ON}


def test_from_memory_nothing_is_warned_of_and_the_share_follows_the_ink():
    exercise = exercise_of("print-l", Phase.MEMORY)
    courses, _along, _event = watched(exercise, [(40, 83), (40, 47)])
    assert set(courses) == {Course.ON} and exercise.share_drawn == pytest.approx(0.5, abs=0.02)
    exercise.undo()
    assert exercise.share_drawn == 0


def test_a_refused_stroke_is_kept_in_view_until_the_next_try():
    exercise = exercise_of("print-l")
    draw(exercise, exercise.attempt.line[::-1])
    assert exercise.refused is exercise.attempt.ink[0]
    draw(exercise, section(exercise.attempt.line, 0, 30))
    assert exercise.refused is None


@pytest.mark.parametrize(
    ("lesson", "phase", "strength", "model", "guide"),
    [
        ("word-cat", Phase.TRACE, 0.6, Model.WHOLE, True),
        ("word-cat", Phase.TRACE, 0.0, Model.WHOLE, False),
        ("word-cat", Phase.CUES, 0.3, Model.BROKEN, True),
        ("shape-dog", Phase.CUES, 0.0, Model.NEXT, False),
        ("shape-dog-sparse", Phase.TRACE, 0.6, Model.POINTS, True),
        ("word-cat", Phase.MEMORY, 0.5, Model.NONE, False),
    ],
)
def test_the_model_fades_with_the_help(lesson, phase, strength, model, guide):
    attempt = exercise_of(lesson, phase, strength).attempt
    assert (model_shown(attempt), has_guide(attempt)) == (model, guide)


def test_the_guide_waits_at_a_sharp_corner_and_at_the_end():
    down_and_up = np.array([(0.0, 0), (0, 40), (0, 0)])
    places = [point_at(down_and_up, guide_along_mm(down_and_up, mm, 10))[1] for mm in (10, 33, 42, 78)]
    assert places == pytest.approx([20, 40, 28, 0], abs=0.6)
