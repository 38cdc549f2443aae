"""The rules that the screens and `mark` share."""

import re
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from tests.practice.hands import LESSONS, NOW, draw, exercise_of, summary_of
from tests.scoring.figures import line, timed
from trainer.errors import UserError
from trainer.practice import mark
from trainer.practice.coach import Level, assigned_lessons, mastery, plan_attempt
from trainer.practice.preferences import Preferences, Strictness
from trainer.practice.records import Phase
from trainer.practice.result import advice_sentence, advice_way, answers, review
from trainer.rig.devices import PenSample
from trainer.scoring.letters import Question


def ends_after(exercise):
    """Seconds of pause, to the nearest half; None if a minute does not end it."""
    for half_seconds in range(120):
        exercise.wait(5000 + half_seconds / 2)
        if exercise.ended:
            return half_seconds / 2
    return None


@pytest.mark.parametrize(
    ("lesson", "strokes", "pause_s"),
    [
        ("print-t", 0, None),
        ("print-t", 1, 6),
        ("print-t", 2, 2),
        ("print-i", 1, 6),
        ("print-capital-i", 1, 6),  # legible already, but its bars are owed
        ("print-capital-e", 3, 6),
        ("word-cat", 2, 10),
        ("word-cat", 4, 2),
    ],
)
def test_a_pause_ends_writing_and_is_longer_while_something_is_owed(lesson, strokes, pause_s):
    exercise = exercise_of(lesson, Phase.MEMORY)
    for stroke in exercise.lesson.lines[:strokes]:
        draw(exercise, stroke)
    assert not exercise.ended and ends_after(exercise) == pause_s


def test_more_ink_is_welcome_after_the_model_s_strokes_are_used_up():
    assert not mark(LESSONS["print-capital-o"], LESSONS["print-capital-q"].lines).legible


def test_a_tap_alone_or_a_pen_that_is_down_never_ends_it():
    exercise = exercise_of("print-l", Phase.MEMORY)
    draw(exercise, line((30, 30)))
    assert ends_after(exercise) is None
    draw(exercise, exercise.attempt.line)
    exercise.add(PenSample(900, 115, 83, True))
    assert ends_after(exercise) is None


def test_undo_takes_back_one_piece_and_the_mark_follows():
    exercise = exercise_of("print-l", Phase.MEMORY)
    draw(exercise, exercise.attempt.line)
    draw(exercise, line((95, 47), (135, 47)))
    assert not exercise.grade().legible
    exercise.undo()
    assert exercise.grade().stars == 3 and len(exercise.attempt.ink) == 2


def test_mark_lets_a_long_pause_end_the_letter_as_the_screen_does():
    lesson = LESSONS["print-t"]
    stem, bar = lesson.lines
    stars = [mark(lesson, [timed(stem, 60), timed(bar, 60, begins_s)]).stars for begins_s in (5, 12)]
    assert stars == [3, 0]


def test_a_record_of_writing_holds_its_three_answers_and_the_way_to_go():
    exercise = exercise_of("print-l", Phase.MEMORY)
    draw(exercise, exercise.attempt.line[::-1])
    exercise.end()
    record = exercise.record(NOW)
    assert answers(record) == {Question.LETTER: 3, Question.FORMATION: 1, Question.SITTING: 3}
    assert advice_way(record)[[0, -1], 1] == pytest.approx([11, 83], abs=3)
    assert (record.summary.skips, review(record).errors_mm[0].max()) == (0, pytest.approx(0, abs=1))


def test_on_strict_only_the_taught_formation_passes():
    lesson, strict = LESSONS["print-x"], Preferences(strictness=Strictness.STRICT)
    assert [mark(lesson, lesson.lines[::-1], preferences=who).stars for who in (None, strict)] == [2, 1]


@pytest.mark.parametrize(("strictness", "verdict"), [("gentle", "ok"), ("strict", "off-path")])
def test_strictness_decides_a_doubtful_stroke(strictness, verdict):
    exercise = exercise_of("print-l", strictness=Strictness(strictness))
    draw(exercise, exercise.attempt.line + np.array([4.6, 0]))
    assert exercise.attempt.ink[0].verdict == verdict


@pytest.mark.parametrize(
    ("phase", "hints"), [(Phase.WATCH, 0), (Phase.TRACE, 0), (Phase.CUES, 1), (Phase.MEMORY, 1)]
)
def test_watching_a_hidden_model_is_a_hint_that_starting_again_does_not_forget(phase, hints):
    exercise = exercise_of("print-t", phase)
    exercise.watch()
    assert len(exercise.showing) == 2
    exercise.start_again()
    assert summary_of(exercise).hints == hints


def test_the_strongest_help_is_what_is_recorded():
    exercise = exercise_of("print-t", strength=0.8)
    draw(exercise, exercise.attempt.line)
    exercise.set_strength(0.0)
    draw(exercise, exercise.attempt.line)
    assert (exercise.attempt.strength, summary_of(exercise).strength) == (0.0, 0.8)


@pytest.mark.parametrize(("phase", "pinned"), [(Phase.TRACE, 0.4), (Phase.MEMORY, None)])
def test_help_cannot_be_changed_under_a_pin_or_from_memory(phase, pinned):
    exercise = exercise_of("print-t", phase, strength=pinned or 0.0, pinned_strength=pinned)
    exercise.set_strength(1.0)
    assert exercise.attempt.strength == (pinned or 0.0)


def test_closing_the_window_is_no_struggle_but_whole_work_counts():
    lesson, history = LESSONS["print-t"], []
    for minutes, strokes in enumerate((2, 1, 1, 1, 1, 1)):
        exercise = exercise_of(lesson, Phase.MEMORY)
        for stroke in lesson.lines[:strokes]:
            draw(exercise, stroke)
        exercise.interrupt()
        history.append(replace(summary_of(exercise), started_at=NOW + timedelta(minutes=minutes)))
    assert [one.interrupted for one in history] == [False] + [True] * 5
    assert mastery(lesson, history, NOW).level is Level.MASTERED
    assert plan_attempt(lesson, history[1:], Preferences(), NOW) == plan_attempt(
        lesson, [], Preferences(), NOW
    )


@pytest.mark.parametrize("phase", [phase for phase in Phase if not phase.is_writing])
@pytest.mark.parametrize(
    "ink", [[], [[]], [[(np.nan, 3.0)]], [[(1e300, 5, np.inf), (0, 0, -1)]], [[(9, 9)]] * 300]
)
def test_ink_that_is_nothing_gets_no_star_and_no_error(ink, phase):
    marked = mark(LESSONS["word-it"], ink, phase)
    assert (marked.legible, marked.stars) == (False, 0) and marked.advice


@pytest.mark.parametrize(
    ("ink", "phase", "cause"),
    [
        ([[1, 2, 3]], "memory", "rows of x and y"),
        ([], "recall", "no phase"),
        ([[(0, 0)]] * 20_001, "trace", "20,000"),
    ],
)
def test_bad_input_gets_one_sentence(ink, phase, cause):
    with pytest.raises(UserError, match=cause):
        mark(LESSONS["print-a"], ink, phase)


def test_advice_is_worded_when_it_is_shown(request):
    exercise = exercise_of("print-g", Phase.MEMORY)
    draw(exercise, LESSONS["print-q"].lines[0])
    exercise.end()
    record = exercise.record(NOW)
    older = replace(record, advice="Start this line at this end.", details={})
    assert advice_sentence(replace(record, advice="")) == "That looks like “q”. Watch “g”, and try again."
    assert advice_sentence(older) == older.advice
    request.getfixturevalue("pseudo_language")
    assert re.findall("[A-Za-z]", advice_sentence(record) + advice_sentence(older)) == ["q", "g"]


def test_a_course_is_assigned_by_its_id_or_its_older_name():
    by_id, by_name = (
        assigned_lessons(LESSONS.values(), [(None, key)]) for key in ("magpen.numbers", "Numbers")
    )
    assert by_id == by_name == [f"digit-{digit}" for digit in "1740692358"]
    assert assigned_lessons(LESSONS.values(), [("print-b", None), ("gone", None), ("print-a", None)]) == [
        "print-b",
        "print-a",
    ]
