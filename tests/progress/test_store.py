"""The store's everyday work, on both engines."""

import subprocess
import sys
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta, timezone

import numpy as np
import pytest

from tests.progress.samples import START, attempt, lesson
from trainer.errors import UserError
from trainer.practice.preferences import Preferences, Strictness
from trainer.practice.records import InkStroke, Phase
from trainer.progress import Assignment, open_store


def test_an_attempt_comes_back_whole_after_reopening(url):
    refused = InkStroke(
        np.array([[1.0, 2.0, 0.0, 0.25]]), 0, "reversed", kept=False, pen="brush", timed=False
    )
    record = attempt(
        phase=Phase.CUES, sparc=-1.7, pace_mm_s=31.0, misses=1, fault="wrong-end", simulated=True
    )
    record = replace(record, ink=(refused, *record.ink))
    with open_store(url) as store:
        learner = store.add_learner("Zoë")
        assert store.save_attempt(learner.id, record) is True
        assert store.save_attempt(learner.id, record) is True
    with open_store(url) as store:
        assert store.history(learner.id) == [record.summary]
        found = store.attempt(record.summary.id)
    assert replace(found, ink=()) == replace(record, ink=())
    for ours, theirs in zip(found.ink, record.ink, strict=True):
        assert np.array_equal(ours.samples, theirs.samples)
        assert replace(ours, samples=None) == replace(theirs, samples=None)


def test_history_is_in_order_of_time_whatever_the_zone(store):
    learner = store.add_learner("Learner 01")
    east = (START + timedelta(minutes=1)).astimezone(timezone(timedelta(hours=9)))
    for record in (attempt(2, stars=3), attempt(started_at=east, stars=1), attempt(0, stars=0)):
        store.save_attempt(learner.id, record)
    assert [one.stars for one in store.history(learner.id)] == [0, 1, 3]
    assert [one.stars for one in store.history(learner.id, limit=2)] == [1, 3]
    assert store.history(learner.id, limit=0) == []
    assert store.history(learner.id)[1].started_at == east


def test_numpy_values_are_stored_and_a_grade_that_is_no_number_is_refused(store):
    learner = store.add_learner("Learner 01")
    record = attempt(percent=np.float32(50), stars=np.int64(1), sparc=float("nan"), simulated=np.True_)
    store.save_attempt(learner.id, replace(record, details={"lifts": np.int64(2)}, advice="a\0b"))
    found = store.attempt(record.summary.id)
    assert (found.summary.percent, found.summary.sparc, found.details, found.advice) == (
        50,
        None,
        {"lifts": 2},
        "ab",
    )
    with pytest.raises(UserError, match="percent"):
        store.save_attempt(learner.id, attempt(percent=float("nan")))
    with pytest.raises(UserError, match="add the learner"):
        store.save_attempt("nobody", attempt())
    assert store.waiting() == 0


def test_editing_or_removing_a_lesson_leaves_earlier_attempts_their_revision(store):
    learner = store.add_learner("Learner 01")
    old, other, new = lesson(), lesson("other"), lesson(path="M 20 20 L 120 20")
    store.save_lessons([old, other])
    store.save_attempt(learner.id, record := attempt(on=old))
    store.save_lessons([new])
    assert store.authored_lessons() == [new, other]
    store.people.assign(learner, [Assignment("line")])
    store.remove_lesson("line")
    assert (store.authored_lessons(), store.assignments(learner.id)) == ([other], [])
    assert store.attempt(record.summary.id).lesson == old
    assert store.used_lesson_ids() == {"line", "other"}


def test_one_bad_lesson_saves_none(local):
    with pytest.raises(UserError, match="leaves the"):
        local.save_lessons([lesson(), lesson("far", "M 0 0 L 900 0")])
    assert local.authored_lessons() == []


def test_names_in_any_script_are_found_in_any_case(store):
    spellings = {
        "Zoë": unicodedata.normalize("NFD", " ZOË "),
        "Οδυσσέας": "ΟΔΥΣΣΈΑΣ",
        "Işıl İnce": "IŞIL ince",
        "Strauß": "STRAUSS",
        "山田 太郎": "山田\u3000太郎",
        "ليلى": "\u200fليلى",
        "O'Neil; DROP TABLE learners": "o’neil; drop table learners",
    }
    for name, typed in spellings.items():
        added = store.add_learner(unicodedata.normalize("NFD", name))
        assert added.name == name
        assert store.find_or_add_learner(typed) == added
    assert len(store.learners()) == len(spellings)
    with pytest.raises(UserError, match='did you mean "Zoë"'):
        store.find_learner("Zoe")


@pytest.mark.parametrize("name", ["", " \u200b ", "\u200d", "x" * 101, "a\0b", "a\x1b[2J", "\udcff"])
def test_a_name_that_cannot_be_shown_is_refused(local, name):
    with pytest.raises(UserError):
        local.find_or_add_learner(name)
    assert local.learners() == []


def test_two_children_with_one_name_are_told_apart(store):
    first, second = store.add_learner("Sam"), store.add_learner("sam", store.people.add_class("Owls").id)
    assert [learner.label for learner in store.learners()] == ["Sam (1)", "sam (2)"]
    with pytest.raises(UserError, match=r'"Sam \(1\)" or "sam \(2\)" in Owls'):
        store.find_or_add_learner("Sam")
    assert store.find_learner("Sam (2)").id == second.id
    store.people.rename(second.id, "Sam B")
    assert [learner.label for learner in store.learners()] == ["Sam", "Sam B"]
    assert store.find_learner("SAM").id == first.id


def test_stations_that_add_one_name_at_once_make_one_learner(store):
    with ThreadPoolExecutor(4) as pool:
        ids = set(pool.map(lambda _: store.find_or_add_learner("Learner 01").id, range(8)))
    assert len(ids) == len(store.learners()) == 1


def test_a_childs_choice_does_not_undo_a_teachers_at_another_station(store, url, tmp_path):
    learner = store.add_learner("Learner 01")
    with open_store(url, home=tmp_path / "teacher") as teacher:
        teacher.save_preferences(learner.id, Preferences(strictness=Strictness.GENTLE, large_text=True))
    store.save_preferences(learner.id, Preferences(muted=True), only=("muted", "large_text"))
    assert store.learners()[0].preferences == Preferences(muted=True, strictness=Strictness.GENTLE)


def test_classes_assignments_and_archiving(store):
    people = store.people
    owls, larks = people.add_class("Class 10"), people.add_class("Class 2")
    assert people.add_class("CLASS 10") == owls
    assert people.classes() == [larks, owls]
    with pytest.raises(UserError, match="already"):
        people.rename_class(larks.id, "class 10")
    learner, outsider = store.add_learner("Learner 01", owls.id), store.add_learner("Learner 02")
    people.assign(owls, [Assignment(course="Lines"), Assignment("line"), Assignment(course="Lines")])
    people.assign(learner, [Assignment("wave"), Assignment("line")])
    assert store.assignments(learner.id) == [
        Assignment("wave"),
        Assignment("line"),
        Assignment(course="Lines"),
    ]
    assert store.assignments(outsider.id) == []
    people.unassign(learner, Assignment("wave"))
    people.remove_class(owls.id)
    assert store.assignments(learner.id) == [Assignment("line")]
    people.set_archived(learner.id, True)
    assert [one.id for one in store.learners()] == [outsider.id]
    assert store.find_learner("Learner 01").archived


def test_reading_in_batches_misses_nothing_when_times_are_equal(store):
    learner = store.add_learner("Learner 01")
    for count in range(60):
        store.save_attempt(learner.id, attempt(count // 40))
    assert [record.summary for record, _ in store.attempts.each_record(learner.id)] == store.history(
        learner.id
    )


def test_opening_an_up_to_date_database_loads_little(local):
    script = (
        "import sys, trainer.progress\n"
        "assert 'sqlalchemy' not in sys.modules\n"
        "trainer.progress.open_store().learners()\n"
        "assert not {'alembic', 'jinja2', 'openpyxl', 'psycopg', 'casadi'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
