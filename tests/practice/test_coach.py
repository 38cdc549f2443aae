import random
from collections import Counter
from datetime import UTC, datetime, timedelta, timezone
from itertools import count, groupby

import numpy as np
import pytest

from trainer.errors import UserError
from trainer.library import Kind, Lesson, Show, Stroke
from trainer.practice.coach import Level, Plan, masteries, mastery, plan_attempt, recommend, steps
from trainer.practice.preferences import Preferences
from trainer.practice.records import AttemptSummary, Phase

MONDAY = datetime(2026, 1, 5, 9, tzinfo=UTC)
IDS = count()


def lesson(name, kind=Kind.CHARACTER, strokes=1, path="M 10 10 L 10 60", **fields):
    return Lesson(id=name, title=name, kind=kind, strokes=(Stroke(path),) * strokes, **fields)


A, B, C = LESSONS = [lesson(name, text=name) for name in "abc"]


class Learner:
    def __init__(self, **preferences):
        self.history, self.now, self.preferences = [], MONDAY, Preferences(**preferences)

    def plan(self, which=A):
        return plan_attempt(which, self.history, self.preferences, self.now)

    def draw(self, *stars, which=A, plan=None, duration_s=20, **fields):
        for earned in stars:
            used = plan or self.plan(which)
            self.history.append(
                AttemptSummary(
                    id=str(next(IDS)),
                    lesson_id=which.id,
                    lesson_title=which.title,
                    lesson_revision="",
                    started_at=self.now,
                    duration_s=duration_s,
                    percent=(30, 60, 80, 95)[earned],
                    stars=earned,
                    mean_error_mm=1,
                    device="mouse",
                    strength=used.strength,
                    phase=used.phase,
                    **fields,
                )
            )
            self.now += timedelta(minutes=1)
        return self

    def wait(self, days):
        """Until nine in the morning, so many days on."""
        self.now = (self.now + timedelta(days)).replace(hour=9, minute=0)
        return self

    def mastery(self, which=A):
        return mastery(which, self.history, self.now)

    def next(self, lessons=LESSONS, assigned=(), **options):
        return recommend(lessons, self.history, self.now, assigned, preferences=self.preferences, **options)


def test_help_fades_from_watching_to_memory():
    learner, plans, progress = Learner(), [], []
    for stars in (2, 2, 2, 2, 3):
        plans.append(learner.plan())
        progress.append(learner.draw(stars).mastery().progress)
    assert [(plan.phase, plan.strength) for plan in plans] == [
        ("watch", 1),
        ("trace", 0.6),
        ("cues", 0.3),
        ("cues", 0),
        ("memory", 0),
    ]
    assert progress == [0.2, 0.4, 0.6, 0.8, 1]
    assert learner.mastery().level is Level.MASTERED


def test_help_returns_with_struggle():
    learner = Learner().draw(2, 2, 2, 2)
    assert learner.draw(1).plan() == Plan(Phase.MEMORY, 0)
    assert learner.draw(1).plan() == Plan(Phase.CUES, 0)
    assert learner.draw(0).plan() == Plan(Phase.CUES, 0.7)
    assert learner.draw(0).plan() == Plan(Phase.TRACE, 1)
    assert learner.draw(2).plan() == Plan(Phase.CUES, 0.3)


def test_a_child_who_gets_to_the_end_is_not_shown_the_demonstration_for_ever():
    learner = Learner().draw(1)
    assert [learner.draw(1).plan().phase for _ in range(8)].count(Phase.WATCH) == 0
    assert learner.draw(0).plan().phase is Phase.WATCH


def test_a_lesson_left_for_weeks_resumes_a_step_back():
    learner = Learner().draw(2, 2, 2, 2)
    assert learner.wait(7).plan().phase is Phase.MEMORY
    assert learner.wait(21).plan().phase is Phase.CUES
    assert learner.draw(2).plan().phase is Phase.MEMORY


WAVES = Stroke.from_points(np.c_[np.arange(10, 200), 60 + 20 * np.sin(np.arange(190) / 8)]).path
CIRCLE = "M 100 20 A 30 30 0 0 0 100 80 A 30 30 0 0 0 100 20"


@pytest.mark.parametrize(
    ("which", "last"),
    [
        (lesson("word", text="cat", strokes=4), "memory"),
        (lesson("kanji", text="議", strokes=20), "memory"),
        (lesson("sentence", text="I can write", strokes=14), "cues"),
        (lesson("page", text="x" * 60, strokes=90), "trace"),
        (lesson("flourish", text="A", nib="broad"), "cues"),
        (lesson("circle", Kind.SHAPE, path=CIRCLE), "memory"),
        (lesson("sparse", Kind.SHAPE, path=CIRCLE, show=Show.SPARSE), "cues"),
        (lesson("waves", Kind.SHAPE, path=WAVES), "cues"),
        (lesson("dots", Kind.DOTS), "trace"),
        (lesson("spiral", Kind.SPIRAL), "trace"),
        (lesson("dragon", Kind.INKING, strokes=60), "trace"),
    ],
    ids=lambda value: getattr(value, "id", value),
)
def test_each_kind_ends_in_a_test_that_makes_sense_and_can_be_mastered(which, last):
    assert steps(which)[-1] == Plan(Phase(last), 0)
    learner = Learner().draw(*[3] * len(steps(which)), which=which)
    assert learner.mastery(which).level is Level.MASTERED
    assert Learner(pinned_phase=Phase.MEMORY).plan(which).phase == last


def test_mastery_takes_two_good_tests_or_one_excellent():
    assert Learner().draw(2, 2, 2, 2, 2).mastery().level is Level.LEARNING
    assert Learner().draw(2, 2, 2, 2, 2, 2).mastery().level is Level.MASTERED
    assert Learner().draw(3, plan=Plan(Phase.MEMORY, 0)).mastery().level is Level.MASTERED


@pytest.mark.parametrize(
    ("plan", "fields"),
    [
        (Plan(Phase.MEMORY, 0.05), {}),
        (Plan(Phase.TRACE, 0), {}),
        (Plan(Phase.CUES, 0), {}),
        (Plan(Phase.MEMORY, 0), {"hints": 1}),
    ],
)
def test_helped_attempts_never_make_mastery(plan, fields):
    result = Learner().draw(*[3] * 20, plan=plan, **fields).mastery()
    assert (result.level is Level.MASTERED, result.best_stars, result.attempts) == (False, 3, 20)


def test_simulated_attempts_count_only_for_a_simulated_learner():
    learner = Learner().draw(3, 3, 3, 3, simulated=True)
    assert learner.mastery().level is Level.MASTERED
    learner.draw(1, which=B)
    assert (learner.mastery().level, learner.plan().phase) == (Level.NEW, Phase.WATCH)
    assert masteries(LESSONS, learner.history, learner.now)["a"].attempts == 0


def test_reviews_come_at_growing_intervals():
    learner, days = Learner().draw(3, 3, 3, 3), []
    for day in range(1, 180):
        if learner.wait(1).mastery().due:
            assert learner.plan() == Plan(Phase.MEMORY, 0)
            assert not learner.draw(2).mastery().due
            days.append(day)
    assert np.diff([0, *days]).tolist() == [1, 3, 7, 14, 30, 60, 60]


def test_an_afternoons_work_is_due_the_next_morning_in_any_time_zone():
    learner = Learner()
    learner.now = datetime(2026, 1, 5, 15, tzinfo=timezone(timedelta(hours=13)))
    learner.draw(*[3] * 12)
    assert not mastery(A, learner.history, learner.now + timedelta(hours=6)).due
    assert learner.wait(1).mastery().due


def test_a_failed_review_takes_mastery_away_but_one_bad_try_between_reviews_does_not():
    learner = Learner().draw(3, 3, 3, 3).draw(0)
    assert learner.mastery().level is Level.MASTERED
    assert learner.wait(1).draw(0, 0, plan=Plan(Phase.TRACE, 1)).mastery().level is Level.MASTERED
    assert learner.draw(0).mastery().level is Level.LEARNING
    assert learner.plan().phase is Phase.CUES
    assert learner.draw(3, 3).mastery().level is Level.MASTERED


def test_stuck_comes_with_poor_attempts_and_goes_with_progress():
    learner = Learner().draw(0, 0, 0)
    assert learner.mastery().level is Level.LEARNING
    assert learner.draw(0).mastery().level is Level.STUCK
    assert learner.draw(2).mastery().level is Level.LEARNING
    assert Learner().draw(2, 2, 2, *[0, 2] * 4).mastery().level is Level.STUCK


def test_pins():
    assert Learner(pinned_strength=0.8).draw(3, 3, 3, 3).plan() == Plan(Phase.CUES, 0.8)
    assert Learner(pinned_strength=0).draw(3, 3, 3, 3).mastery().level is Level.MASTERED
    assert Learner(pinned_phase=Phase.TRACE).draw(3, 3, 3).plan().phase is Phase.TRACE
    assert Learner(pinned_phase=Phase.WATCH).draw(3, 3).plan().phase is Phase.WATCH
    assert Learner(pinned_phase=Phase.MEMORY, pinned_strength=1).plan() == Plan(Phase.MEMORY, 0)
    assert [Learner(pinned_strength=value).plan().strength for value in (-1, float("nan"), 7)] == [0, 0, 1]


def test_continue_goes_through_a_lesson_and_on_to_the_next_and_says_why():
    learner, seen = Learner(), []
    for _ in range(4):
        choice = learner.next()
        seen.append((choice.lesson.id, choice.reason))
        learner.draw(3, which=choice.lesson)
    less = ("a", "Now with less help.")
    assert seen == [("a", "Start here!"), less, ("a", "Now from memory!"), ("b", "Something new!")]
    choice = learner.wait(1).next()
    assert (choice.lesson, choice.reason) == (A, "Do you still remember this one?")


def test_assigned_lessons_come_first_until_they_are_mastered():
    learner = Learner().draw(3, 3, 3, 3).wait(1).draw(2, which=B)
    assert learner.next(assigned=["gone", "c"]).lesson is C
    assert learner.draw(3, 3, 3, 3, which=C).next(assigned=["c"]).lesson is A


def test_new_lessons_come_from_the_course_that_the_learner_chose():
    lessons = [lesson(f"{course}{number}", course=course) for course in "xy" for number in range(2)]
    learner = Learner().draw(3, 3, 3, 3, which=lessons[2])
    assert learner.next(lessons).lesson.id == "y1"
    assert learner.draw(3, 3, 3, 3, which=lessons[3]).next(lessons).lesson.id == "x0"


def test_continue_always_has_an_answer_if_there_is_a_lesson():
    assert Learner().draw(*[0] * 30).next([A]).lesson is A
    assert Learner().draw(3).next([B]).lesson is B
    with pytest.raises(UserError, match="no lessons"):
        Learner().next([])


def test_an_attempt_dated_by_a_wrong_clock_does_not_stop_the_coach():
    learner = Learner().wait(4000).draw(0, 0)
    learner.now = MONDAY
    assert learner.next().lesson is A
    assert learner.draw(3, 3, 3, 3).mastery().level is Level.MASTERED


def school_weeks(talent, weeks=8, assigned=(), impossible=(), **preferences):
    """Twelve presses of Continue each weekday. Skill grows with practice and fades; help adds to it."""
    lessons = [lesson(f"l{number}") for number in range(150)]
    learner, rng, skill, days = Learner(**preferences), random.Random(1), Counter(), []
    for day in range(7 * weeks):
        days.append([])
        for _ in range(12 if day % 7 < 5 else 0):
            which = learner.next(lessons, assigned).lesson
            plan = learner.plan(which)
            help_given = 0.6 * plan.strength + {"memory": 0, "cues": 0.3}.get(plan.phase, 0.6)
            level = talent + skill[which.id] + help_given + rng.gauss(0, 0.4)
            learner.draw(0 if which.id in impossible else int(np.clip(level, 0, 3)), which=which)
            skill[which.id] += 0.12 * (2 - skill[which.id])
            days[-1].append(which.id)
        skill = Counter({key: 0.99 * value for key, value in skill.items()})
        learner.wait(1)
    levels = masteries(lessons, learner.history, learner.now)
    return [day for day in days if day], {key: value for key, value in levels.items() if value.attempts}


def mastered(levels):
    return sum(value.level is Level.MASTERED for value in levels.values())


@pytest.mark.parametrize("talent", [-3, 0, 0.8, 1.5, 3])
@pytest.mark.parametrize(
    "pins", [{}, {"pinned_strength": 0.7}, {"pinned_phase": Phase.TRACE}, {"pinned_phase": Phase.MEMORY}]
)
def test_over_weeks_nobody_is_bored_or_trapped(talent, pins):
    days, _ = school_weeks(talent, weeks=4, **pins)
    assert max(len(list(run)) for day in days for _, run in groupby(day)) <= 3
    assert min(len(set(day)) for day in days) >= 2
    for week in range(1, 4):
        before = {key for day in days[: 5 * week] for key in day}
        assert {key for day in days[5 * week : 5 * week + 5] for key in day} - before


def test_over_weeks_the_more_able_master_more_and_everything_mastered_is_reviewed():
    (_, slow), (days, quick) = school_weeks(0.6), school_weeks(2.2)
    assert 5 <= mastered(slow) < mastered(quick)
    assert sum(value.level is Level.LEARNING for value in quick.values()) <= 3
    for key in {key for day in days[:20] for key in day}:
        assert sum(key in day for day in days) >= 2


@pytest.mark.parametrize("assigned", [(), ("l0",)])
def test_over_weeks_an_impossible_lesson_is_tried_again_but_does_not_take_over(assigned):
    days, levels = school_weeks(2, weeks=4, assigned=assigned, impossible=["l0"])
    assert levels["l0"].level is Level.STUCK
    assert max(day.count("l0") for day in days[1:]) <= 2
    assert sum("l0" in day for day in days) >= 4
    assert mastered(levels) >= 15


def test_a_lesson_mastered_again_keeps_half_of_its_reviews():
    learner = Learner().draw(3, 3, 3, 3)
    for days in (1, 3, 7, 14):
        learner.wait(days).draw(3)
    assert learner.wait(30).draw(0).mastery().level is Level.LEARNING
    learner.draw(3, 3)
    assert [learner.wait(days).mastery().due for days in (6, 1)] == [False, True]  # the third wait: a week


@pytest.mark.parametrize(
    ("stars", "reason"),
    [
        ((3,), "Now with less help."),
        ((3, 3), "Now from memory!"),
        ((3, 1), "Nearly there. One more go!"),
        ((3, 0), "Try again with more help."),
    ],
)
def test_continue_says_why_it_stays_with_a_lesson(stars, reason):
    assert Learner().draw(*stars).next().reason == reason


def test_continue_says_why_it_turns_to_a_lesson():
    assert Learner().next(assigned=["b"]).reason == "Your teacher picked this one."
    assert Learner().draw(3).wait(1).next().reason == "Let's finish this one."
    assert Learner().draw(2, plan=Plan(Phase.MEMORY, 0)).next().reason == "Once more, to make it stick."
    dots = lesson("dots", Kind.DOTS)
    assert Learner().draw(3, which=dots).next([dots]).reason == "Now all by yourself!"


def test_watching_again_moves_a_learner_no_further():
    learner = Learner().draw(2, 2, 2, plan=Plan(Phase.WATCH, 0))
    assert learner.plan() == Plan(Phase.TRACE, 0.6)
