"""Writing on empty rows: the paper, its size, the stars, and what is stored."""

from dataclasses import replace
from datetime import timedelta

import msgspec
import numpy as np
import pytest

from tests.practice.writers import FAULTS_IN_SENTENCES, NOON, ink_of, lesson_of, put, with_gaps, written
from trainer.authoring.schemes import Schemes
from trainer.errors import UserError
from trainer.geometry import bounds
from trainer.library import Catalogue, Lines, Stroke, builtin_lessons, read_lessons, write_lessons
from trainer.library.tasks import CHECK_UPS, Task
from trainer.practice import mark
from trainer.practice.coach import Level, mastery, plan_attempt, recommend
from trainer.practice.composing import (
    Composition,
    Paper,
    capital_height_mm,
    conditions_of,
    record_writing,
    writing_report,
)
from trainer.practice.composing.records import pointed_letter
from trainer.practice.composing.sizes import paper_for
from trainer.practice.preferences import Aim, Preferences
from trainer.practice.records import AttemptSummary, Phase
from trainer.progress import Assignment, open_store
from trainer.progress.check_ups import assign_check_up
from trainer.progress.teaching import Teaching, own_lessons

TEACHING = Teaching(library=Catalogue(builtin_lessons()))


def attempt(lesson_id, stars, phase=Phase.COPY, device="mouse", **more):
    fields = {"duration_s": 9.0, "percent": 30.0 * stars, "mean_error_mm": 0.0, "strength": 0.0} | more
    names = {"id": lesson_id, "lesson_id": lesson_id, "lesson_title": "", "lesson_revision": ""}
    return AttemptSummary(**names, **fields, started_at=NOON, stars=stars, device=device, phase=phase)


@pytest.mark.parametrize("scheme", ["continuous-print", "slanted-print", "looped-cursive", "upright-cursive"])
def test_a_model_wraps_between_words_and_stays_on_its_rows(scheme):
    text = "The big dog jumps off my bed."
    lesson = lesson_of(text, scheme=scheme)
    paper = paper_for(lesson, 20, 110)
    rows = paper.model(lesson)
    word_ends = np.cumsum([len(lesson_of(word, scheme=scheme).strokes) for word in text.split()])
    assert len(rows) > 2 and set(np.cumsum([len(row) for row in rows])) <= set(word_ends)
    for row, ruling in zip(rows, paper.rows(len(rows)), strict=True):
        (left, top), (right, bottom) = bounds(row)
        assert left > 0 and right < 110 and ruling.top - 1 < top < bottom < ruling.bottom + 1


def test_a_leftward_model_begins_at_the_right():
    lesson = lesson_of("on no")
    mirrored = [Stroke.from_points((230, 0) + stroke.points * (-1, 1)) for stroke in lesson.strokes]
    lesson = msgspec.structs.replace(lesson, text="אב בא", strokes=tuple(mirrored))
    (row,) = Paper.ruled_for(lesson, 12, 200).model(lesson)
    assert bounds(row)[1][0] == pytest.approx(192) and row[0][:, 0].min() > row[-1][:, 0].max()


def test_a_long_word_gets_smaller_rows_rather_than_run_off_the_paper():
    lesson = lesson_of("extraordinarily")
    paper = paper_for(lesson, 24, 150)
    assert paper.capital_mm < 24 and bounds(paper.model(lesson)[0])[1][0] < 150


def test_rows_shrink_with_success_as_far_as_the_pen_allows_and_grow_again():
    lesson, seyes = lesson_of("cat"), lesson_of("le", scheme="upright-cursive")

    def size(stars, device, lesson=lesson):
        return capital_height_mm(lesson, [attempt("any", one, device=device) for one in stars], device)

    assert [size([3] * count, "mouse") for count in (0, 1, 2, 4, 40)] == [24, 24, 20, 16, 16]
    assert [size([2] * count, "stylus") for count in (0, 2, 40)] == [20, 16, 6]
    assert [size([3] * 40 + last, "touch") for last in ([1], [1, 1], [0], [1, 3, 1])] == [16, 20, 20, 16]
    assert capital_height_mm(lesson, [attempt("any", 3)] * 40, "pad") == 20
    smallest = Paper.ruled_for(seyes, size([3] * 40, "pad", seyes), 230)
    assert (smallest.first.style, smallest.x_height_mm, smallest.pitch_mm) == (Lines.SEYES, 2, 12)


@pytest.mark.parametrize("style", ["print", "cursive"])
def test_good_writing_earns_three_stars_and_another_text_or_a_scribble_none(style):
    lesson = lesson_of("we can hop", style=style)
    turns = np.linspace(0, 60, 500)
    scribble = np.column_stack([10 + 2 * turns + 4 * np.cos(turns), 14 + 4 * np.sin(turns)])
    assert written(lesson).summary.stars == 3
    assert written(lesson, "it is dusk").summary.stars == 0
    assert written(lesson, change=lambda ink: [scribble]).summary.stars == 0


@pytest.mark.parametrize(
    ("code", "case"),
    [
        *FAULTS_IN_SENTENCES.items(),
        ("spacing", ("hand", "hand", lambda ink: with_gaps(ink, extra_mm=12))),
        ("mirrored", ("my dog", "my bog", lambda ink: ink)),
        ("missing-letter", ("green", "gren", lambda ink: ink)),
        ("off-line", ("man", "man", lambda ink: [line - (0, 5) for line in ink])),
        ("too-small", ("man", "man", lambda ink: [(line - (0, 18.4)) / 2 + (0, 18.4) for line in ink])),
    ],
)
def test_one_thing_is_pointed_out(code, case):
    asked, text, change = case
    assert written(lesson_of(asked), text, change).summary.fault == code


def test_print_in_a_joined_lesson_is_asked_to_join():
    record = written(
        lesson_of("sun", style="cursive"),
        change=lambda ink: ink_of("sun", Paper.ruled_for(lesson_of("sun"), 16, 230)),
    )
    assert (record.summary.stars, record.details["advice_code"]) == (2, "UNJOINED")


def test_a_faithful_copy_of_a_schemes_own_capitals_is_not_blamed():
    lesson = lesson_of("Ich Hut", Task.DICTATION, scheme="upright-cursive")
    assert mark(lesson, lesson.lines).stars == 3


def test_a_misspelt_dictation_does_not_pass_though_the_same_slip_in_copying_does():
    stars = [written(lesson_of("rabbit", task), "rabit").summary.stars for task in Task]
    assert stars == [2, 1, 1]
    assert written(lesson_of("my rabbit", Task.DICTATION), "my rabit").summary.stars == 2


def test_a_record_comes_back_from_the_store_with_its_report_and_is_marked_alike():
    record = written(lesson_of("my dog"), "my bog", stylus=True)
    with open_store() as store:
        learner = store.add_learner("Ada")
        store.save_attempt(learner.id, record)
        (summary,) = store.history(learner.id)
        stored = store.attempt(summary.id)
    report, conditions = writing_report(stored), conditions_of(stored)
    assert summary.is_writing and not (summary.is_check_up or summary.has_error)
    assert report.reversals == ("d",) and report.letters[pointed_letter(stored)].character == "d"
    assert (conditions.task, conditions.capital_mm, conditions.device) == (Task.COPY, 16, "stylus")
    again = mark(stored.lesson, [piece.samples for piece in stored.drawing])
    assert (again.stars, again.advice) == (summary.stars, stored.advice)


def test_ink_is_recorded_even_if_assessing_fails(monkeypatch):
    monkeypatch.setattr("trainer.practice.assessing.MOST_PIECES", 1)
    record = written(lesson_of("cat"))
    assert len(record.drawing) > 1 and not record.summary.counts and writing_report(record) is None


def test_a_peek_is_a_hint_and_masters_nothing():
    lesson = lesson_of("cat", Task.COVER)
    composition = Composition(lesson, Task.COVER, Paper.ruled_for(lesson, 16, 230))
    composition.peek()  # the first look is free
    composition.pen_is_down(False)
    assert not composition.shows_model
    composition.peek()
    put(composition, ink_of("cat", composition.paper))
    summary = record_writing(composition, NOON).summary
    assert (summary.stars, summary.hints) == (3, 1)
    levels = [mastery(lesson, [one], NOON).level for one in (summary, replace(summary, hints=0))]
    assert levels == [Level.LEARNING, Level.MASTERED]


def test_a_failed_dictation_is_copied_once_and_then_dictated_again():
    lesson, pinned = lesson_of("cat", Task.DICTATION), Preferences(pinned_phase=Phase.TRACE)
    history = [attempt(lesson.id, 0, Phase.DICTATION), attempt(lesson.id, 3, Phase.COPY)]
    phases = [plan_attempt(lesson, history[:count], pinned, NOON).phase for count in range(3)]
    assert phases == [Phase.DICTATION, Phase.COPY, Phase.DICTATION]


def test_a_writing_lesson_survives_its_file_and_one_with_no_text_is_refused(tmp_path):
    path, lesson = tmp_path / "list.toml", lesson_of("because", Task.DICTATION)
    write_lessons(path, [lesson])
    assert read_lessons(path) == [lesson] and "because" not in lesson.title
    path.write_text(path.read_text("utf-8").replace('text = "because"', 'text = ""'), "utf-8")
    with pytest.raises(UserError, match="needs a text"):
        read_lessons(path)


@pytest.mark.parametrize("language", ["en", "es", "fr", "de"])
def test_each_language_has_every_task_in_both_styles_and_the_same_check_up_ids(language):
    catalogue = TEACHING.catalogue_in(Schemes().get(""), language)
    kinds = {(one.writing.task, one.writing.joined, " " in one.text) for one in catalogue if one.writing}
    assert len(kinds) == len(Task) * 2 * 2 and not catalogue.problems
    assert [one.id for one in catalogue if one.writing and one.writing.check_up] == list(CHECK_UPS)


def offered(letters, aim):
    """The writing lessons that Continue leads to, for a learner who is good at everything."""
    catalogue = TEACHING.catalogue_in(Schemes().get(""), "en")
    lessons = [one for one in catalogue if one.writing or len(one.text) == 1]
    history = [attempt(f"print-{sign}", 3, Phase.MEMORY) for sign in letters]
    now, preferences, seen = NOON + timedelta(minutes=1), Preferences(aim=aim), []
    for _turn in range(30):
        lesson = recommend(lessons, history, now, preferences=preferences).lesson
        if lesson.writing:
            seen.append(lesson)
            history.append(attempt(lesson.id, 3, Phase(lesson.writing.task)))
        else:  # begun, and set aside unmastered
            history += [attempt(lesson.id, 0, Phase.TRACE)] * 4
    return list({lesson.id: lesson for lesson in seen}.values())


def test_writing_joins_the_journey_once_its_letters_are_known():
    assert [lesson.text for lesson in offered("cat", Aim.PRINT)] == ["cat"]
    assert offered("ca", Aim.PRINT) == offered("cat", Aim.FIRST_MARKS) == []


def test_a_check_up_is_offered_once_for_each_assignment():
    with open_store() as store:
        school_class = store.people.add_class("Oak")
        learner = store.add_learner("Ada", school_class.id)

        def own():
            return own_lessons(store, TEACHING, learner, store.history(learner.id))

        def write_one():
            mine = own()
            lesson = recommend(mine.catalogue, [], NOON, mine.assigned).lesson
            when = NOON + timedelta(hours=len(store.history(learner.id)))
            record = written(lesson, "a b", ended_at=when, assignments=mine.check_ups[lesson.id])
            store.save_attempt(learner.id, record)
            return lesson

        assert own().assigned == []
        assign_check_up(store, learner)
        assert own().assigned == ["check-up-alphabet", "check-up-sentence"]
        first, _second = write_one(), write_one()
        assert own().assigned == []
        assign_check_up(store, school_class, Assignment(first.id))
        assert own().assigned == [first.id]
        write_one()
        assert own().assigned == []
    assert mastery(first, [attempt(first.id, 3)] * 3, NOON).level is Level.LEARNING
    assert capital_height_mm(first, [attempt("any", 3)] * 9, "mouse") == capital_height_mm(first, [], "touch")
