"""While tracing, what is right is never punished, and what is said is true."""

import math
from itertools import pairwise, permutations

import numpy as np
import pytest

from tests.practice.hands import LESSONS, NOW, draw, exercise_of, summary_of, trembling
from tests.scoring.figures import arc, line, part, resized, swaying
from trainer.authoring import from_text
from trainer.geometry import length, resample
from trainer.library import Kind
from trainer.practice import freedoms, mark
from trainer.practice.exercise import Event
from trainer.practice.records import Phase
from trainer.practice.result import advice_place
from trainer.rig.devices import PenSample

PRINT = [lesson for lesson in LESSONS.values() if lesson.id.startswith(("print-", "digit-"))]
DOT_PICTURES = [lesson for lesson in LESSONS.values() if lesson.kind is Kind.DOTS]
DRILLS = [lesson for lesson in LESSONS.values() if lesson.id.startswith("drill-")]


def each(lessons):
    return pytest.mark.parametrize("lesson", lessons, ids=lambda lesson: lesson.id)


def bowed(dots, share):
    t = np.linspace(0, 1, 40)[:, None]
    sides = [a + (b - a) * t + share * np.sin(np.pi * t) * (b - a)[::-1] * (1, -1) for a, b in pairwise(dots)]
    return np.vstack(sides)


@each(DOT_PICTURES)
@pytest.mark.parametrize("share", [0.16, -0.16])
def test_every_dot_passed_in_order_finishes_the_picture(lesson, share):
    exercise = exercise_of(lesson)
    for dots in lesson.lines:
        assert draw(exercise, bowed(dots, share)) is not Event.MISS
    assert exercise.ended and summary_of(exercise).stars >= 1
    assert summary_of(exercise).percent < mark(lesson, lesson.lines, "trace").percent


def test_dots_stay_won_when_the_pen_goes_astray_after_them():
    exercise = exercise_of("dots-boat")
    attempt, (dots,) = exercise.attempt, exercise.lesson.lines
    assert draw(exercise, np.vstack([bowed(dots[:4], 0.3), (215, 20)])) is Event.MISS
    assert attempt.next_dot == 4 and attempt.start == pytest.approx(dots[3], abs=1)
    assert attempt.drawing[-1].samples[-1, :2] == pytest.approx(dots[3], abs=1)
    assert draw(exercise, line((20, 20), (30, 100))) is Event.MISS and attempt.next_dot == 4
    draw(exercise, dots[:2])
    assert attempt.next_dot == 4
    draw(exercise, dots[3:])
    assert exercise.ended


def test_a_dot_with_no_line_to_it_does_not_light():
    exercise = exercise_of("dots-boat")
    for x, y in exercise.lesson.lines[0][:3]:
        exercise.add(PenSample(0, x, y, True))
        assert exercise.attempt.next_dot == 1
        exercise.add(PenSample(0.1, x, y, False))


@pytest.mark.parametrize("letter", "adgq")
@pytest.mark.parametrize("ball_ends", [0.0, 8.0])
def test_a_ball_and_then_a_stick_from_the_top_is_the_letter(letter, ball_ends):
    exercise = exercise_of(f"print-{letter}")
    (path,) = exercise.lesson.lines
    path = resample(path, 0.5)
    top = 60 + int(np.argmax((np.diff(path[60:, 1])[:-1] < 0) & (np.diff(path[60:, 1])[1:] >= 0))) + 1
    closes = int(np.argmax((np.arange(len(path)) > 120) & (path[:, 1] < 65 - ball_ends)))
    assert Event.MISS not in [draw(exercise, piece) for piece in (path[:closes], path[top:])]
    assert exercise.ended and summary_of(exercise).stars == 3


@each([lesson for lesson in PRINT if len(lesson.strokes) > 1 and len(lesson.lines[-1]) > 1])
def test_strokes_run_together_count_and_are_worth_a_word(lesson):
    exercise = exercise_of(lesson)
    assert draw(exercise, np.vstack(lesson.lines)) is not Event.MISS
    record = exercise.record(NOW)
    assert exercise.ended and (record.summary.stars, record.summary.fault) == (3, "no-lift")
    assert math.dist(advice_place(record), lesson.lines[0][-1]) < 2


def test_running_on_into_a_stroke_out_of_its_turn_keeps_the_first():
    exercise = exercise_of("print-capital-e")
    stem, _, _, foot = exercise.lesson.lines
    assert draw(exercise, np.vstack([stem, foot])) is Event.STROKE
    assert "Lift your pen here" in exercise.said.sentence and math.dist(exercise.said.at, stem[-1]) < 2


def test_a_stick_and_an_anticlockwise_ball_are_told_to_go_round_the_other_way():
    stick, ball = line((99.2, 11), (99.2, 83)), arc(115, 65, 17, 90, 450)
    for pieces in ([stick, ball], [np.vstack([stick, arc(115, 65, 17, 220, 540)])]):
        exercise = exercise_of("print-b")
        for piece in pieces:
            draw(exercise, piece)
        assert "round the other way" in exercise.said.sentence


def test_a_stem_drawn_upward_is_told_to_start_at_the_top():
    exercise = exercise_of("print-l")
    draw(exercise, exercise.attempt.line[::-1])
    assert exercise.said.sentence.endswith("Start at the top.")


@each(PRINT)
def test_ink_on_the_track_is_never_told_that_it_wandered(lesson):
    first, whole = lesson.lines[0], resample(lesson.lines[0], 0.5)
    tries = [
        first[::-1],
        part(first, 0.4, 1),
        np.vstack([part(first, 0, 0.7), part(first, 0.1, 0.7)[::-1]]),
        np.vstack([whole, whole[::-1]] * 3),
        *lesson.lines[1:],
    ]
    for ink in tries:
        exercise = exercise_of(lesson)
        draw(exercise, ink)
        assert "wandered" not in exercise.said.sentence


@pytest.mark.parametrize(
    ("text", "style", "count"),
    [
        ("little", "cursive", 3),
        ("fox", "cursive", 1),
        ("tête", "print", 3),
        ("çü", "print", 3),
        ("FEH", "print", 0),
    ],
)
def test_dots_crosses_and_accents_may_come_in_any_order(text, style, count):
    lesson = from_text(text, style=style)
    free = sorted(freedoms.marks(lesson))
    assert len(free) == count
    for last in permutations(free):
        order = [stroke for stroke in range(len(lesson.lines)) if stroke not in free] + list(last)
        exercise = exercise_of(lesson)
        for stroke in order:
            draw(exercise, lesson.lines[stroke])
        assert [(piece.index, piece.verdict) for piece in exercise.attempt.ink] == [
            (one, "ok") for one in order
        ]
        assert (summary_of(exercise).stars, summary_of(exercise).fault) == (3, "")


def test_a_name_with_its_dot_skipped_is_not_praised_for_it_and_keeps_a_star():
    exercise = exercise_of(from_text("Mia"))
    while not exercise.ended:
        if len(exercise.attempt.line) == 1:
            exercise.skip()
            assert "Good" not in exercise.said.sentence
        else:
            draw(exercise, exercise.attempt.line)
    assert (summary_of(exercise).stars, summary_of(exercise).fault) == (1, "missing-dot")


def test_a_miss_that_was_put_right_is_not_held_against_the_drawing():
    exercise = exercise_of("dots-boat")
    (dots,) = exercise.lesson.lines
    draw(exercise, dots[::-1])
    draw(exercise, dots)
    summary = summary_of(exercise)
    assert (summary.stars, summary.fault, summary.misses) == (3, "", 1)


@pytest.mark.parametrize(
    ("lesson", "before", "after"),
    [
        ("warmup-across", (-22, 0), (14, -4)),
        ("warmup-across", (-30, -2), (0, 0)),
        ("warmup-down", (0, -15), (0, 0)),
    ],
)
def test_a_line_may_be_drawn_from_its_picture_and_on_to_the_next(lesson, before, after):
    exercise = exercise_of(lesson)
    for stroke in exercise.lesson.lines:
        draw(exercise, np.vstack([stroke[0] + before, stroke, stroke[-1] + after]))
    summary = summary_of(exercise)
    assert exercise.ended and (summary.stars, summary.misses) == (3, 0)


@each(DRILLS)
def test_a_drill_may_be_drawn_the_other_way(lesson):
    marked = mark(lesson, [resample(stroke[::-1], 0.5) for stroke in lesson.lines], "trace")
    assert (marked.stars, marked.faults) == (3, ())


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("begins", "laps"), [(0, 2), (0.3, 1.05), (0.6, 2.2)])
def test_an_ellipse_may_start_anywhere_and_go_twice_round(way, begins, laps):
    lesson = LESSONS["drill-ellipse-in-box"]
    ring = resample(lesson.lines[0], count=801)[:-1]
    ink = ring[way * np.arange(round(800 * begins), round(800 * (begins + laps))) % 800]
    assert mark(lesson, [ink], "trace").stars == 3


@pytest.mark.parametrize(("amplitude_mm", "wavelength_mm"), [(2, 40), (3, 70), (1.2, 20)])
def test_a_lumpy_drill_gets_less_than_a_smooth_one_that_is_as_far_off(amplitude_mm, wavelength_mm):
    lesson = LESSONS["drill-ellipse-in-box"]
    lumpy = mark(lesson, [swaying(lesson.lines[0], amplitude_mm, wavelength_mm)], "trace")
    assert lumpy.stars in (1, 2) and lumpy.faults == ("wobbly",)
    assert mark(lesson, resized(lesson.lines, 0.97), "trace").stars == 3


@each(
    [
        *PRINT[::3],
        *(LESSONS[name] for name in ("cursive-word-moon", "warmup-zigzag", "shape-spiral", "dots-star")),
    ]
)
@pytest.mark.parametrize("clock", [True, False])
def test_a_strong_tremor_is_accepted_and_graded_below_a_steady_hand(lesson, clock):
    rng = np.random.default_rng(0)
    for hertz, pace_mm_s in ((5, 15), (6.5, 45), (8, 25)):
        ink = [
            trembling(stroke, hertz, rng, pace_mm_s=pace_mm_s) if length(stroke) else stroke
            for stroke in lesson.lines
        ]
        marked = mark(lesson, [piece if clock and len(piece) > 1 else piece[:, :2] for piece in ink], "trace")
        assert marked.stars in (1, 2), (hertz, marked)


def test_refusals_and_skips_alone_are_recorded_with_their_cause():
    exercise = exercise_of("warmup-down")
    for _ in range(4):
        for _ in range(2):
            draw(exercise, exercise.attempt.line[::-1])
        exercise.skip()
    summary = summary_of(exercise)
    assert exercise.ended and exercise.is_stuck and not summary.has_drawing
    assert (summary.stars, summary.misses, summary.skips, summary.fault) == (0, 8, 4, "wrong-end")


def test_the_hidden_model_of_a_shape_is_still_judged_stroke_by_stroke():
    exercise = exercise_of("shape-circle", Phase.MEMORY)
    assert draw(exercise, line((20, 20), (200, 30))) is Event.MISS
