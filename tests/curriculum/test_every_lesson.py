"""Every built-in lesson can be finished, at every step of the coach, and cannot be cheated."""

from datetime import UTC, datetime
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from tests.scoring.figures import part, scribbles, swaying
from trainer.geometry import length
from trainer.library import builtin_lessons
from trainer.practice.attempt import Attempt, grading_mode, loose_strokes
from trainer.practice.coach import steps
from trainer.practice.result import record_attempt
from trainer.rig.devices import PenSample
from trainer.scoring import score
from trainer.simulation.learner import CAREFUL, SimulatedHand

SAMPLE_S = 1 / 60
NOW = datetime(2026, 1, 5, tzinfo=UTC)
LESSONS = {lesson.id: lesson for lesson in builtin_lessons()}

every_lesson = pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)


@cache
def careful_ink(lesson_id):
    strokes = []
    for seed, line in enumerate(LESSONS[lesson_id].lines):
        hand = SimulatedHand(line, CAREFUL, seed)
        strokes.append([hand.position])
        while not hand.finished:
            strokes[-1].append(hand.step(SAMPLE_S))
    return strokes


def draw(attempt, points):
    """The verdict as the pen lifts."""
    start_s = max((piece.samples[-1, 2] for piece in attempt.ink), default=0.0) + 0.5
    for number, (x, y) in enumerate(points):
        attempt.add(PenSample(start_s + number * SAMPLE_S, x, y, down=True))
    return attempt.add(PenSample(start_s + len(points) * SAMPLE_S, *points[-1], down=False))


def one_step_for_each_mode(lesson):
    return {grading_mode(lesson, plan.phase): plan for plan in steps(lesson)}.values()


@every_lesson
def test_a_careful_learner_earns_three_stars_and_praise(lesson):
    for plan in one_step_for_each_mode(lesson):
        attempt = Attempt(lesson, plan)
        assert [draw(attempt, points) for points in careful_ink(lesson.id)] == ["ok"] * len(lesson.strokes)
        summary = record_attempt(attempt, NOW).summary
        assert (attempt.done, summary.stars, summary.fault) == (True, 3, ""), plan


@every_lesson
def test_a_wobbly_learner_who_stops_for_breath_earns_a_star(lesson):
    attempt = Attempt(lesson, steps(lesson)[0])
    for line in lesson.lines:
        ink = swaying(line, 2, 25) if len(line) > 1 else line + 2
        cuts = np.linspace(0, 1, 2 + int(length(line) // 120))
        verdicts = [draw(attempt, part_of(ink, start, end)) for start, end in pairwise(cuts)]
        assert verdicts == ["incomplete"] * (len(cuts) - 2) + ["ok"]
    assert record_attempt(attempt, NOW).summary.stars >= 1


def part_of(ink, start, end):
    return ink[round(start * (len(ink) - 1)) : round(end * (len(ink) - 1)) + 1]


@every_lesson
def test_a_scribbler_earns_no_star(lesson):
    for plan in one_step_for_each_mode(lesson):
        for name, ink in scribbles(lesson.lines, np.random.default_rng(0)).items():
            attempt = Attempt(lesson, plan)
            for points in ink:
                index = attempt.index
                draw(attempt, points)
                if attempt.index == index:
                    attempt.skip()
            assert record_attempt(attempt, NOW).summary.stars == 0, (plan, name)
            assert score(lesson.lines, ink, mode=attempt.mode, loose=loose_strokes(lesson)).stars == 0, (
                plan,
                name,
            )


@every_lesson
def test_the_smallest_stroke_cannot_be_left_out_or_left_half_done(lesson):
    lines, loose = lesson.lines, loose_strokes(lesson)
    smallest = min(set(range(len(lines))) - set(loose), key=lambda index: length(lines[index]))
    for plan in one_step_for_each_mode(lesson):
        for stand_in in [[]] + [[part(lines[smallest], 0, 0.5)]] * (len(lines[smallest]) > 1):
            ink = lines[:smallest] + stand_in + lines[smallest + 1 :]
            assert score(lines, ink, mode=grading_mode(lesson, plan.phase), loose=loose).percent < 50, plan
