"""Schemes in the database, who is taught which, and what becomes of earlier work."""

import shutil
from pathlib import Path

import pytest
from msgspec.structs import replace
from sqlalchemy import insert

from tests.authoring.schemes.samples import CYRILLIC, HILL
from tests.progress.samples import START, attempt
from trainer.authoring import from_text
from trainer.authoring.schemes import Schemes
from trainer.errors import UserError
from trainer.practice.preferences import Preferences
from trainer.progress import Assignment, StorageError, open_store
from trainer.progress.db import schema
from trainer.progress.db.merge import merge
from trainer.progress.model import UnreachableError
from trainer.progress.overview import make_overview
from trainer.progress.teaching import own_lessons, read_teaching


def taught(store, name):
    return read_teaching(store).scheme_for(store.find_learner(name)).id


def lessons_of(store, name):
    learner = store.find_learner(name)
    return own_lessons(store, read_teaching(store), learner, store.history(learner.id))


def test_a_learner_outranks_their_class_and_that_the_school_until_the_scheme_is_removed(store):
    owls = store.people.add_class("Owls")
    ada = store.add_learner("Ada", owls.id)
    store.add_learner("Bo", owls.id)
    store.add_learner("Cy")
    store.schemes.choose("looped-cursive")
    store.schemes.choose(store.schemes.add(HILL).id, owls)
    store.schemes.choose(store.schemes.add(CYRILLIC).id, ada)
    assert [taught(store, name) for name in ("Ada", "Bo", "Cy")] == ["azbuka", "hill", "looped-cursive"]
    assert [one.name for one in read_teaching(store).users_of("hill", store.learners())] == ["Bo"]
    store.schemes.remove("azbuka")
    store.schemes.add(CYRILLIC)
    assert taught(store, "Ada") == "hill"
    for refused in (lambda: store.schemes.remove("looped-cursive"), lambda: store.schemes.choose("gothic")):
        with pytest.raises(UserError):
            refused()
    assert taught(store, "Cy") == "looped-cursive"


def test_adding_replaces_nothing_and_saving_does(store):
    assert store.schemes.add(HILL) == store.schemes.add(HILL) == HILL
    assert store.schemes.add(replace(HILL, slant=0.1)).id == "hill-2"
    store.schemes.save(replace(HILL, slant=0.2))
    assert [store.schemes.offered().get(one).slant for one in ("hill", "hill-2")] == [0.2, 0.1]
    with pytest.raises(UserError, match="comes with the app"):
        store.schemes.save(Schemes().get(""))


def test_a_script_can_name_a_stored_scheme(local):
    local.schemes.add(HILL)
    assert from_text("Adam", scheme="hill") == from_text("Adam", scheme=HILL)
    local.schemes.remove("hill")
    with pytest.raises(UserError, match="no scheme"):
        from_text("Adam", scheme="hill")


def test_a_stored_scheme_from_a_newer_version_is_named_and_passed_over(local):
    with local.database.writing() as connection:
        connection.execute(insert(schema.schemes).values(id="later", body="format = 2"))
    local.change_school(scheme="later")
    teaching = read_teaching(local)
    assert teaching.scheme_for().id == "continuous-print" and "newer" in teaching.catalogue_for().problems[0]


def test_the_scheme_is_still_taught_while_the_database_is_away(local, monkeypatch):
    owls = local.people.add_class("Owls")
    local.add_learner("Ada", owls.id)
    local.schemes.choose(local.schemes.add(HILL).id, owls)
    before = lessons_of(local, "Ada").catalogue.get("print-a")

    def away():
        raise UnreachableError("away")

    monkeypatch.setattr(local.database, "connection", away)
    assert lessons_of(local, "Ada").catalogue.get("print-a") == before and before.id != "print-a"
    with pytest.raises(StorageError):
        local.schemes.choose("")


def test_a_merge_brings_schemes_and_a_classs_choice(local, store):
    local.schemes.add(CYRILLIC)
    local.schemes.choose(local.schemes.add(HILL).id, local.people.add_class("Owls"))
    store.people.add_class("Owls")
    store.schemes.add(replace(CYRILLIC, title="Ours"))
    merged = merge(local.database, store.database)
    assert (merged.schemes, merged.other_schemes, store.people.find_class("Owls").scheme) == (1, 1, "hill")
    assert store.schemes.offered().get("azbuka").title == "Ours"


def test_a_database_from_before_schemes_takes_them(tmp_path):
    with open_store(
        shutil.copy(Path(__file__).parent / "fixtures/database-0001.sqlite", str(tmp_path))
    ) as store:
        assert taught(store, "Zoë") == "continuous-print"
        store.schemes.choose(store.schemes.add(HILL).id, store.people.find_class("Owls"))
        assert taught(store, "Zoë") == "hill"


def test_an_assignment_leads_to_the_learners_own_version_even_in_another_language(local):
    ada = local.add_learner("Ada")
    local.save_preferences(ada.id, Preferences(scheme=local.schemes.add(HILL).id, language="de"))
    local.people.assign(ada, [Assignment("print-a"), Assignment("word-cat"), Assignment("gone")])
    own = lessons_of(local, "Ada")
    listed = {lesson.id: lesson for lesson in own.catalogue}
    assert [(listed[one].text, len(listed[one].strokes)) for one in own.assigned] == [("a", 2), ("cat", 5)]


def test_the_class_view_has_one_column_a_letter_and_shows_work_in_todays_handwriting(local):
    ada, bo = local.add_learner("Ada"), local.add_learner("Bo")
    for minute, lesson_id in enumerate(["print-a", "print-o"]):
        local.save_attempt(ada.id, attempt(minute, lessons_of(local, "Ada").catalogue.get(lesson_id)))
    local.schemes.choose(local.schemes.add(HILL).id)
    local.save_attempt(bo.id, attempt(3, lessons_of(local, "Bo").catalogue.get("print-a")))
    teaching, learners = read_teaching(local), local.learners()
    standings = teaching.standings(learners, local.attempts.standings([ada.id, bo.id]))
    overview = make_overview(learners, standings, teaching.catalogue_of_all(None, learners), START)
    assert [(one.lesson_id, one.title) for one in overview.columns] == [
        ("print-o", "Letter o"),
        ("print-a", "Letter a"),
    ]
    assert [list(standings[one.id].cells) for one in learners] == [["print-o"], ["print-a"]]
    assert standings[ada.id].attempts == 2


def test_mastery_of_a_name_is_not_claimed_for_another_name_or_handwriting(local):
    ada = local.add_learner("Ada Lovelace")

    def name_id():
        return lessons_of(local, "Ada Lovelace").catalogue.get("my-name").id

    local.save_attempt(ada.id, attempt(0, lessons_of(local, "Ada Lovelace").catalogue.get("my-name")))
    ids = [name_id()]
    for preferences in (
        Preferences(scheme=local.schemes.add(HILL).id),
        Preferences(),
        Preferences(called="Addie"),
    ):
        local.save_preferences(ada.id, preferences)
        ids.append(name_id())
    assert ids[0] == ids[2] == "my-name" and len(set(ids)) == 3
    assert (
        not read_teaching(local).standings(local.learners(), local.attempts.standings([ada.id]))[ada.id].cells
    )
