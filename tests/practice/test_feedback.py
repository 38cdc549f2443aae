"""What an exercise tells the learner as they go, and what it keeps on record."""

from datetime import timedelta

import numpy as np
import pytest

from tests.practice.hands import LESSONS, NOW, draw, exercise_of, summary_of
from tests.scoring.figures import line, part, swaying, timed
from trainer.geometry import length, resample
from trainer.practice import mark
from trainer.practice.exercise import Event
from trainer.practice.marking import play
from trainer.practice.preferences import Preferences, Strictness
from trainer.practice.records import Phase
from trainer.practice.result import advice_place, advice_way, review
from trainer.rig.devices import PenSample

STEM, BAR = LESSONS["print-t"].lines
(BOAT,) = LESSONS["dots-boat"].lines
FAR_AWAY = line((20, 100), (60, 120))


def pieces(exercise):
    return [(piece.index, piece.verdict, piece.kept) for piece in exercise.attempt.ink]


@pytest.mark.parametrize(
    ("lesson", "phase", "drawn", "said"),
    [
        ("print-t", Phase.WATCH, [], "Watch first. Then you try."),
        ("print-t", Phase.TRACE, [], "Down and curl, then cross it."),
        ("print-t", Phase.TRACE, [part(STEM, 0, 0.5)], "Good so far. Carry on from where you stopped."),
        ("print-t", Phase.TRACE, [STEM], "Good! Now the next line."),
        ("print-t", Phase.TRACE, [STEM, BAR], "All done!"),
        ("print-i", Phase.TRACE, LESSONS["print-i"].lines[:1], "Now tap the dot."),
        ("print-t", Phase.MEMORY, [], "Your turn, all by yourself!"),
        ("print-t", Phase.MEMORY, [FAR_AWAY], "When you have finished, press the tick."),
        ("dots-boat", Phase.TRACE, [], "Join the dots in order to see the picture."),
        ("inking-leaf", Phase.TRACE, [], "Ink the big shapes first."),
    ],
)
def test_the_next_step_is_said(lesson, phase, drawn, said):
    exercise = exercise_of(lesson, phase)
    for piece in drawn:
        draw(exercise, piece)
    assert (exercise.said.sentence, exercise.said.miss) == (said, False)


@pytest.mark.parametrize(
    ("lesson", "phase", "drawn", "said"),
    [
        ("print-t", Phase.TRACE, [FAR_AWAY], "That started somewhere else. Start at the top."),
        ("print-t", Phase.TRACE, [STEM, BAR[::-1]], "That went the other way. Start at the big dot."),
        ("print-t", Phase.TRACE, [FAR_AWAY] * 2, "That started somewhere else. Watch this, then try."),
        (
            "print-t",
            Phase.TRACE,
            [part(STEM, 0, 0.4), FAR_AWAY],
            "That wandered off the line. Carry on from the big dot.",
        ),
        (
            "print-t",
            Phase.CUES,
            [line(STEM[0], (170, 50), STEM[-1])],
            "That is not quite the shape. Have another go.",
        ),
        (
            "print-capital-e",
            Phase.TRACE,
            LESSONS["print-capital-e"].lines[2:3],
            "That line has its own turn. Start at the big dot.",
        ),
        (
            "dots-boat",
            Phase.TRACE,
            [line(BOAT[0], (20, 30))],
            "That missed a dot. Go straight from dot to dot.",
        ),
        (
            "shape-line",
            Phase.MEMORY,
            [LESSONS["shape-line"].lines[0][::-1]],
            "That went the other way. Try it the other way round.",
        ),
        ("shape-circle", Phase.MEMORY, [FAR_AWAY], "That is not quite the shape. Have another go."),
    ],
)
def test_a_miss_is_said_with_its_remedy(lesson, phase, drawn, said):
    exercise = exercise_of(lesson, phase)
    assert [draw(exercise, piece) for piece in drawn][-1] is Event.MISS
    assert (exercise.said.sentence, exercise.said.miss) == (said, True)


def test_the_second_miss_shows_what_is_left_and_is_one_hint():
    exercise = exercise_of("print-t")
    draw(exercise, part(STEM, 0, 0.5))
    seen = []
    for _ in range(3):
        draw(exercise, FAR_AWAY)
        seen.append(
            (
                exercise.attempt.hints,
                exercise.showing and round(length(exercise.showing[0]) / length(STEM), 1),
            )
        )
    assert seen == [(0, None), (1, 0.5), (1, 0.5)]


def test_a_quick_tap_is_told_to_slide_and_a_resting_pen_is_left_alone():
    for seconds, told in ((0.1, True), (2.0, False)):
        exercise = exercise_of("print-t")
        exercise.add(PenSample(10, *STEM[0], True))
        exercise.add(PenSample(10 + seconds, *STEM[0], False))
        assert ("slide it along" in exercise.said.sentence) == told and not exercise.attempt.ink


def test_each_dot_and_each_stroke_but_the_last_makes_its_sound():
    exercise = exercise_of("dots-boat")
    events = [exercise.add(PenSample(0, x, y, True)) for x, y in resample(BOAT[:3], 1.0)]
    assert [event for event in events if event] == [Event.DOT] * 3
    for phase, expected in ((Phase.TRACE, [Event.STROKE, None]), (Phase.MEMORY, [None, None])):
        exercise = exercise_of("print-t", phase)
        assert [draw(exercise, stroke) for stroke in (STEM, BAR)] == expected


def test_a_demonstration_of_dots_shows_only_the_next_few():
    exercise = exercise_of("dots-boat")
    draw(exercise, BOAT[:3])
    exercise.watch()
    assert exercise.showing[0].tolist() == BOAT[2:6].tolist()


def test_nothing_changes_once_it_has_ended_and_writing_has_no_skip():
    exercise = exercise_of("print-t")
    draw(exercise, STEM)
    exercise.end()
    for action in (exercise.undo, exercise.skip, lambda: draw(exercise, BAR)):
        action()
    assert exercise.ended and pieces(exercise) == [(0, "ok", True)] and not exercise.attempt.skipped
    writing = exercise_of("print-t", Phase.MEMORY)
    writing.skip()
    assert not writing.ended and not writing.is_stuck


def test_closing_in_the_middle_of_a_tracing_is_an_interruption():
    exercise = exercise_of("print-t")
    draw(exercise, STEM)
    exercise.interrupt()
    assert summary_of(exercise).interrupted and exercise.grade().faults == ()


def test_a_look_first_is_mentioned_only_after_good_work_from_memory():
    said = []
    for phase, ink in ((Phase.MEMORY, [STEM, BAR]), (Phase.MEMORY, [BAR, STEM]), (Phase.CUES, [STEM, BAR])):
        exercise = exercise_of("print-t", phase)
        exercise.watch()
        exercise.watch()
        play(exercise, ink)
        assert exercise.attempt.hints == 2
        said.append("without a look" in exercise.grade().advice.sentence)
    assert said == [True, False, False]


def test_links_run_ups_and_undone_ink_are_on_record_under_their_strokes():
    joined = exercise_of("print-t")
    draw(joined, np.vstack([STEM, BAR]))
    assert pieces(joined) == [(0, "ok", True), (0, "link", False), (1, "ok", True)]
    road = exercise_of("warmup-across")
    draw(road, line((25, 30), (210, 30)))
    assert pieces(road) == [(0, "run-up", False), (0, "ok", True), (0, "run-up", False)]
    assert road.attempt.drawing[0].samples[[0, -1], 0] == pytest.approx([48, 194], abs=1)
    road.undo()
    assert pieces(road)[1] == (0, "undone", False)


def test_a_stroke_may_be_run_into_its_dot():
    stem, dot = LESSONS["print-j"].lines
    exercise = exercise_of("print-j")
    draw(exercise, np.vstack([stem, dot]))
    assert exercise.ended and summary_of(exercise).stars == 3


def test_a_miss_that_lands_near_a_cross_leaves_the_stem_in_turn():
    exercise = exercise_of("print-t")
    draw(exercise, line(BAR[0], (30, 110)))
    assert exercise.attempt.order == [0, 1]


def test_a_slip_in_a_letter_costs_all_of_the_stroke():
    exercise = exercise_of("print-l")
    draw(exercise, line((115, 11), (115, 60), (160, 70)))
    assert pieces(exercise) == [(0, "off-path", False)]


def test_crooked_lines_earn_one_star_only_with_every_dot():
    sides = [
        swaying(BOAT[dot : dot + 2], 0.3 * length(BOAT[dot : dot + 2]), 2 * length(BOAT[dot : dot + 2]))
        for dot in range(9)
    ]
    whole = mark(LESSONS["dots-boat"], [np.vstack(sides)], "trace")
    assert (whole.stars, whole.advice) == (1, "You found every dot! Now go straight between them.")
    assert max(np.hypot(*(np.vstack(sides) - whole.advice_at).T) < 1)
    assert mark(LESSONS["dots-boat"], [np.vstack(sides[:8])], "trace").stars == 0


def test_a_finger_at_rest_is_a_palm_unless_a_dot_is_owed():
    def rest(exercise, device, seconds):
        before = len(exercise.attempt.ink)
        draw(exercise, [(115, 30, 0), (116, 30, seconds)], device)
        return len(exercise.attempt.ink) > before

    blank = [
        rest(exercise_of("print-i", Phase.MEMORY), *how)
        for how in (("touch", 3), ("touch", 0.2), ("mouse", 3))
    ]
    assert blank == [False, True, True]
    for lesson, counts in (("print-i", True), ("print-l", False)):
        exercise = exercise_of(lesson, Phase.MEMORY)
        draw(exercise, exercise.attempt.line, "touch")
        assert rest(exercise, "touch", 3) == counts


def test_the_learner_s_settings_reach_the_grade():
    lesson, off = LESSONS["print-t"], np.array([1.5, 0])
    grades = [
        mark(lesson, [STEM + off, BAR + off], "trace", preferences=Preferences(strictness=one)).percent
        for one in Strictness
    ]
    assert grades[0] > grades[1] > grades[2]
    left_hander = Preferences(left_handed=True)
    assert [mark(lesson, [STEM, BAR[::-1]], preferences=who).stars for who in (None, left_hander)] == [2, 3]


def test_the_record_says_when_how_and_with_what():
    exercise = exercise_of("print-t", Phase.CUES, strength=0.3, strictness=Strictness.GENTLE)
    stem, bar = timed(STEM + np.array([3, 0]), 40, 50.0), timed(BAR, 40, 53.0)
    play(
        exercise,
        [np.c_[piece, np.linspace(0.2, 0.6, len(piece))] for piece in (stem, bar)],
        "pad",
        timed=True,
    )
    record = exercise.record(NOW, simulated=True, details={"profile": "paper"})
    summary, details = record.summary, record.details
    assert summary.duration_s == pytest.approx(3 + length(BAR) / 40)
    assert summary.started_at == NOW - timedelta(seconds=summary.duration_s)
    assert (summary.lesson_id, summary.lesson_title, summary.phase) == ("print-t", "Letter t", "cues")
    assert (summary.device, summary.simulated, summary.pace_mm_s) == (
        "pad",
        True,
        pytest.approx(40, rel=0.03),
    )
    assert summary.sparc < 0 and summary.velocity_peaks == 1 and summary.id != summary_of(exercise).id
    assert (details["profile"], details["lifts"], details["mean_pressure"]) == (
        "paper",
        1,
        pytest.approx(0.4),
    )
    assert review(record).percent == summary.percent and record.advice == exercise.grade().advice.sentence
    assert advice_place(record) is None and advice_way(record) is None


def test_smoothness_is_not_measured_from_guessed_times():
    exercise = exercise_of("print-l")
    play(exercise, [timed(exercise.attempt.line, 40)], timed=False)
    assert summary_of(exercise).sparc is None


def test_a_line_that_was_rightly_drawn_from_its_other_end_is_reviewed_that_way():
    exercise = exercise_of("drill-two-points")
    play(exercise, [resample(stroke[::-1], 1.0) for stroke in exercise.lesson.lines])
    shown = review(exercise.record(NOW)).model
    assert [stroke[0].tolist() for stroke in shown] == [
        stroke[-1].tolist() for stroke in exercise.lesson.lines
    ]


def test_writing_is_recorded_and_reviewed_against_the_model_on_its_lines():
    exercise = exercise_of("print-l", Phase.MEMORY)
    draw(exercise, exercise.attempt.line + np.array([0, 36]))
    exercise.end()
    record = exercise.record(NOW)
    reviewed = review(record)
    assert record.summary.mean_error_mm == pytest.approx(9, abs=0.1)  # half of it is 18 mm off on average
    assert (reviewed.percent, reviewed.stars) == (record.summary.percent, 1)
    assert reviewed.mean_error_mm == record.summary.mean_error_mm and reviewed.errors_mm[0][
        -1
    ] == pytest.approx(36)
    assert pieces(exercise) == [(0, "ok", True)]
