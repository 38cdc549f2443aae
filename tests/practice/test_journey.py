"""The coach over the real catalogue: aims, variety, sittings and stickers."""

import random
from dataclasses import replace as changed
from datetime import timedelta
from itertools import groupby

import pytest
from msgspec.structs import replace

from tests.practice.test_coach import LESSONS, A, B, Learner, lesson
from trainer.authoring.own_name import name_lessons
from trainer.library import Kind, builtin_lessons, course_id
from trainer.practice.coach import (
    Level,
    Plan,
    collection,
    cover_of_aim,
    current_sitting,
    first_try,
    plan_repeat,
    shows_figures,
    work_on_retired,
)
from trainer.practice.preferences import Aim, Preferences, School
from trainer.practice.records import FREE, INTERRUPTED, Phase

ALL = builtin_lessons()


def journey(learner, attempts, stars=lambda: 3, apart=timedelta(), lessons=ALL, assigned=()):
    drawn = []
    for _ in range(attempts):
        drawn.append(learner.next(lessons, assigned).lesson)
        learner.draw(stars(), which=drawn[-1])
        learner.now += apart
    return drawn


def course(which):
    return course_id(which.course).removeprefix("magpen.")


def in_course(name):
    return [one for one in ALL if course(one) == name]


def first(drawn, wanted):
    return next(number for number, one in enumerate(drawn, 1) if wanted(one))


def longest_run(drawn):
    return max(len(list(run)) for _, run in groupby(one.id for one in drawn))


@pytest.mark.parametrize("hours", [0, 1, 9, 24, 72, 24 * 7, 24 * 20])
def test_with_three_stars_letters_dots_and_inking_all_come_soon(hours):
    drawn = journey(Learner(), 60, apart=timedelta(hours=hours))
    assert first(drawn, lambda one: one.text.isalpha()) <= 5
    assert first(drawn, lambda one: one.kind is Kind.DOTS) <= 15
    assert first(drawn, lambda one: one.kind is Kind.INKING) <= 60
    assert longest_run(drawn) <= 3


@pytest.mark.parametrize("aim", [None, *Aim])
def test_whatever_the_aim_and_stars_courses_take_turns_and_no_lesson_comes_four_times_running(aim):
    chance = random.Random(2)
    drawn = journey(Learner(aim=aim), 70, lambda: chance.choice([1, 2, 2, 3, 3]))
    assert longest_run(drawn) <= 3 and len({course(one) for one in drawn}) >= 3


@pytest.mark.parametrize(
    ("aim", "opening", "never"),
    [
        (Aim.FIRST_MARKS, "warm-ups", {"small-letters", "cursive-letters", "inking"}),
        (Aim.PRINT, "small-letters", {"cursive-letters", "sketching"}),
        (Aim.JOINED, "cursive-letters", {"small-letters", "warm-ups"}),
        (Aim.DRAWING, "sketching", {"small-letters", "cursive-letters", "warm-ups"}),
    ],
)
def test_an_aim_opens_with_its_own_work_and_keeps_to_it(aim, opening, never):
    courses = [course(one) for one in journey(Learner(aim=aim), 40)]
    assert courses[0] == opening and not never & set(courses)
    assert cover_of_aim(ALL, aim) and cover_of_aim([], aim) is None


def test_a_new_aim_is_taken_up_at_once():
    learner = Learner(aim=Aim.PRINT)
    journey(learner, 10)
    learner.preferences = Preferences(aim=Aim.DRAWING)
    assert course(learner.wait(2).next(ALL).lesson) == "sketching"


def test_letters_follow_the_catalogues_order_and_not_their_ids():
    joined_first = sorted(ALL, key=lambda one: course(one) != "cursive-letters")
    renamed = [replace(one, id=f"x{number}") for number, one in enumerate(joined_first)]
    letters = [one for one in journey(Learner(), 25, lessons=renamed) if one.text.isalpha()]
    assert list(dict.fromkeys(letters))[:3] == renamed[:3]


@pytest.mark.parametrize("aim", [None, *Aim])
def test_every_lesson_is_reached_in_the_end_whichever_courses_are_missing(aim):
    some = [one for name in ("numbers", "calligraphy", "spirals") for one in in_course(name)[:3]] + LESSONS
    assert set(journey(Learner(aim=aim), 3 * len(some), lessons=some)) == set(some)


@pytest.mark.parametrize(("taught_first", "title"), [("", "My name"), ("cursive-letters", "My name, joined")])
def test_a_name_comes_early_in_the_hand_that_is_taught_first(taught_first, title):
    lessons = sorted(ALL + name_lessons("Ada"), key=lambda one: course(one) != taught_first)
    assert {one.title for one in journey(Learner(), 70, lessons=lessons) if one.text == "Ada"} == {title}


def test_a_child_who_struggles_stays_with_easy_work():
    drawn = journey(Learner(), 25, lambda: 1)
    assert {course(one) for one in drawn} <= {"warm-ups", "dot-to-dot"} and longest_run(drawn) <= 3


def test_a_schools_own_course_is_kept_up_between_the_others_once_it_is_begun():
    own = [lesson(f"own{number}", text="ж", course="Cyrillic") for number in range(6)]
    assert not set(own) & set(journey(Learner(), 20, lessons=ALL + own))
    drawn = journey(Learner().draw(3, which=own[0]), 30, lessons=ALL + own)
    assert set(own) < set(drawn[: drawn.index(own[-1]) + 1])


def test_three_stars_skip_a_step_but_not_straight_after_a_fall():
    assert Learner().draw(3).plan() == Plan(Phase.CUES, 0.3)
    assert Learner().draw(2).plan() == Learner().draw(0, 3).plan() == Plan(Phase.TRACE, 0.6)
    assert Learner().draw(3, 3, 3).mastery().level is Level.MASTERED


def test_next_climbs_a_picked_lesson_to_memory_and_then_goes_to_the_teachers_work():
    learner, reasons = Learner(), []
    for _ in range(3):
        way = learner.draw(3, which=B).next(assigned=["c"], climbing=True)
        reasons.append((way.lesson.id, way.reason))
    assert reasons == [
        ("b", "Now with less help."),
        ("b", "Now from memory!"),
        ("c", "Your teacher picked this one."),
    ]


def test_next_promises_no_step_that_a_pin_forbids():
    learner = Learner(pinned_phase=Phase.TRACE, pinned_strength=0.5).draw(3, 3)
    assert learner.next().reason == "Once more, to make it stick."


def test_again_repeats_a_step_that_went_well_and_helps_with_one_that_did_not():
    def again(learner):
        return plan_repeat(A, learner.history[-1], learner.history, learner.preferences, learner.now)

    assert again(Learner().draw(3, 3)) == Plan(Phase.CUES, 0.3)
    assert again(Learner().draw(3, 0)).phase is Phase.TRACE


@pytest.mark.parametrize("fault", [FREE, INTERRUPTED])
def test_free_and_unfinished_drawings_change_nothing(fault):
    learner = Learner().draw(3)
    before = (learner.plan(), learner.next(), sitting(learner).share)
    learner.draw(0, 0, 0, 0, fault=fault)
    assert (learner.plan(), learner.next(), sitting(learner).share) == before


def sitting(learner, school_minutes=10):
    school = School(sitting_minutes=school_minutes)
    return current_sitting(learner.history, learner.preferences, school, learner.now)


@pytest.mark.parametrize(("own", "school", "minutes"), [(None, 10, 10), (None, 20, 20), (5, 20, 5)])
@pytest.mark.parametrize("stars", [0, 3])
def test_a_sitting_ends_once_after_about_its_minutes(own, school, minutes, stars):
    learner = Learner(sitting_minutes=own)  # who draws once a minute
    sittings = [sitting(learner.draw(stars), school) for _ in range(30)]
    assert [one.just_reached for one in sittings].count(True) == 1
    assert first(sittings, lambda one: one.just_reached) - minutes in (0, 1)
    assert sittings[-1].reached and not sitting(learner.wait(1), school).attempts


def test_neither_one_long_drawing_nor_time_away_uses_up_a_sitting():
    assert sitting(Learner().draw(3, duration_s=900)).share == pytest.approx(1 / 3)
    learner = Learner().draw(3)
    learner.now += timedelta(minutes=20)
    assert len(sitting(learner.draw(3)).attempts) == 2 and sitting(learner).share < 0.25


def test_a_sticker_is_won_by_mastery_and_never_taken_away():
    learner = Learner().draw(3, 3)
    assert not collection(LESSONS, learner.history)
    winner = learner.draw(3).history[-1]
    assert learner.wait(2).draw(0, 0).mastery().level is not Level.MASTERED
    assert collection(LESSONS, learner.history) == [(A, winner)]
    assert collection(LESSONS, learner.draw(3, 3, 3, 3).history) == [(A, winner)]
    assert [one.lesson_id for one in work_on_retired([B], learner.history)] == ["a"]
    assert not work_on_retired(LESSONS, learner.history)


def test_the_first_try_is_the_first_finished_drawing_of_that_lesson():
    history = Learner().draw(1, which=B).draw(0, fault=INTERRUPTED).draw(0, 1, 3).history
    history[2] = changed(history[2], percent=0, mean_error_mm=0)
    assert [first_try(one, history) for one in history[3:]] == [None, history[3]]


def test_figures_follow_the_aim_unless_they_are_chosen():
    assert [aim for aim in (None, *Aim) if shows_figures(Preferences(aim=aim))] == [Aim.JOINED, Aim.DRAWING]
    assert shows_figures(Preferences(figures=True))
    assert not shows_figures(Preferences(aim=Aim.DRAWING, figures=False))
