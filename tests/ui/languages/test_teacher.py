"""Every screen of the teacher's area, in the pseudo-language."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from unittest.mock import Mock

import pygame
import pytest

from tests.progress import samples
from tests.progress.samples import START, lesson
from tests.ui.languages.check_ups import walk_the_check_up
from tests.ui.languages.teaching import walk_the_teaching
from tests.ui.languages.walking import Walk, screens_of
from tests.ui.languages.writing import walk_the_true_size
from tests.ui.teacher import attempts
from trainer.language import _, pgettext
from trainer.library import builtin_lessons
from trainer.library.wording import course_title, title_of
from trainer.progress import Assignment, StorageError, open_store
from trainer.progress.attempts import Attempts
from trainer.progress.db.backup import back_up, backup_path
from trainer.progress.people import People

pytestmark = pytest.mark.usefixtures("pseudo_language")

OWLS, LARKS = "Совы", "Жаворонки"
ZOE, NIKOS, NEWCOMER = "Зоя Иванова", "Νίκος", "Мила"
OWN_LESSON = lesson("own", title="Волна", course="Узоры")
AWAY = "Сервер недоступен."


def attempt(*arguments, **changes):
    """The sample's advice is not a sentence of the app's, so it has no translation."""
    return replace(samples.attempt(*arguments, **changes), advice="")


def furnish(store):
    """A class with every kind of attempt, some learners stuck, some away, and some simulated."""
    owls, larks = store.people.add_class(OWLS), store.people.add_class(LARKS)
    store.save_lessons([OWN_LESSON])
    zoe = store.add_learner(ZOE, owls.id)
    others = [store.add_learner(name, owls.id) for name in (NIKOS, "Олег", "Ада")]
    store.add_learner(NEWCOMER, larks.id)
    yesterday = (datetime.now(UTC) - timedelta(days=1) - START) // timedelta(minutes=1)
    for learner in (zoe, *others):
        for minute in range(10):
            missed = attempt(minute, attempts.LETTER, stars=0, fault="wobbly", simulated=learner is others[0])
            store.save_attempt(learner.id, missed)
    for learner in others[1:]:
        for tried in builtin_lessons()[:3]:
            store.save_attempt(learner.id, attempt(30, tried, stars=1))
    for day, tried in enumerate(builtin_lessons()[:16], 1):
        store.save_attempt(zoe.id, attempt(day * 24 * 60, tried, strength=0.0, device="touch", hints=2))
    kinds = (attempts.cut_short, attempts.all_skipped, attempts.all_refused, attempts.from_memory)
    for minute, kind in enumerate(kinds):
        store.save_attempt(zoe.id, kind(yesterday + minute))
    store.save_attempt(zoe.id, attempt(yesterday + 9, OWN_LESSON, device="pad", sparc=-1.6, pace_mm_s=31.0))
    store.people.assign(owls, [Assignment(course=attempts.LETTER.course), Assignment(attempts.LETTER.id)])
    store.people.assign(zoe, [Assignment(OWN_LESSON.id), Assignment("0")])


def enter(walk, text):
    walk.driver.key(pygame.K_a, pygame.KMOD_CTRL)
    walk.driver.type(text)
    walk.driver.key(pygame.K_RETURN)
    walk.look()


def press_first(walk):
    walk.press(walk.driver.app.ui.input.targets[0].name)


def allow_files(walk, folder):
    walk.allowed += [text for path in folder.rglob("*") for text in (str(path), path.name)]


def walk_the_class(walk):
    walk.press(_("All {count}", count=4), "Cancel")
    walk.press("Later lessons", "Earlier lessons", "Which class", OWLS, "Which lessons")
    walk.press(course_title(attempts.LETTER.course), title_of(attempts.LETTER), "Cancel")
    for _tab in range(20):  # the keyboard names the lesson that it is on
        walk.driver.key(pygame.K_TAB)
    walk.look()
    walk.press("Which class", "All learners", NIKOS, "Attempts", title_of(attempts.LETTER), "Back", "Back")


def walk_a_learner(walk):
    walk.press(
        ZOE, "Error", "Smoothness", "Which lesson", "All lessons", "Attempts", OWN_LESSON.title, "Note"
    )
    enter(walk, "Дать карандаш потолще")
    walk.press(*["Earlier"] * 5, "Back", "Assign", "Set-up", "Rename", "Cancel", "Class", "No class")
    walk.press(pgettext("a verb", "Archive"), "Bring back", "Erase", "Cancel", "Back")


def walk_the_people(walk, tmp_path):
    walk.press("Learners", NEWCOMER, "Back", OWLS, "Choose learners", "Done", "Rename class", "Cancel")
    walk.press("Delete class", "Cancel", "New class", "Cancel", "Archived", "All learners", "Add learner")
    enter(walk, NIKOS)
    walk.press("Cancel")
    path = tmp_path / "список.csv"
    path.write_text(f"Name;Class\n{NIKOS};{OWLS}\nЯна;Стрижи\nИгорь;{OWLS}\n", "utf-8")
    walk.allowed.append(path.name)
    for button in ("Import", "OK"):  # the second time there is nobody to add
        walk.driver.app.screen.dropped([path])
        walk.glance()  # while the list is being read
        walk.look()
        walk.press(button)
    walk.press("Search")
    enter(walk, "Щ")


def walk_the_assignments(walk):
    walk.press("Assign", "For whom", OWLS, "Assign the whole course")
    courses = walk.driver.app.state.catalogue.courses()
    walk.allowed += [one.text for course in courses for one in course.lessons if one.title == one.text]
    for course in courses:
        walk.press("Which course")
        walk.driver.type(course_title(course.id))
        walk.press(course_title(course.id))


def walk_the_settings(walk, home):
    allow_files(walk, home)
    walk.press("Settings", "Fixed pace", "Open loop", "Use a shared database", "Cancel")
    walk.driver.press(_("Back up now"))
    allow_files(walk, home)
    walk.look()
    walk.press("OK", "Restore a backup")
    press_first(walk)
    walk.driver.press(_("Restore"))
    allow_files(walk, home)
    walk.look()
    walk.press("OK", "Set a PIN")
    for digits in ("2468", "2467", "2468", "2468"):
        enter(walk, digits)
    walk.press("Remove the PIN", "Cancel", "Class", "Report")
    walk.driver.press(_("Spreadsheet"))
    allow_files(walk, home)
    walk.look()
    walk.press("Done")


def walk_the_gate(walk):
    walk.driver.press(_("Back"))
    walk.allowed.append("magpen pin reset")
    walk.press("Teacher", "Forgotten it?", "OK")
    for _try in range(3):
        enter(walk, "1111")


def test_every_screen_of_a_school_at_work(start, home, tmp_path):
    with open_store() as store:
        furnish(store)
    walk = Walk(start(), allowed=["magpen"])  # the usual name of a database
    walk.press("Teacher")
    walk_the_class(walk)
    walk_a_learner(walk)
    walk_the_check_up(walk, "Олег", OWLS)
    walk_the_people(walk, tmp_path)
    walk_the_assignments(walk)
    walk_the_teaching(walk, tmp_path, NIKOS)
    walk_the_settings(walk, home)
    walk_the_true_size(walk)
    walk_the_gate(walk)
    assert set(screens_of("trainer.ui.teacher")) <= walk.screens


def test_a_school_with_nobody_in_it(driver):
    walk = Walk(driver)
    walk.press("Teacher", "Assign", "Learners", "New class")
    enter(walk, OWLS)
    walk.press("Choose learners", "Done", "Add learner")
    enter(walk, ZOE)
    walk.press("Class", "Assign")


def test_a_database_that_stops_answering(start, monkeypatch):
    with open_store() as store:
        furnish(store)
    monkeypatch.setattr("trainer.ui.teacher.area._REFRESH_S", float("inf"))  # only the button tries again
    walk = Walk(start())
    away = Mock(side_effect=StorageError(AWAY))
    with monkeypatch.context() as at_first:
        at_first.setattr(People, "classes", away)
        walk.press("Teacher")
    # The store's notice moves the page as it goes, so a press must not be under way then.
    walk.driver.wait_until(lambda: not walk.driver.app.state.store.problem)
    walk.press("Try again", ZOE, "Attempts")
    for reader in ("record", "history"):
        monkeypatch.setattr(Attempts, reader, away)
    monkeypatch.setattr(People, "classes", away)
    monkeypatch.setattr(type(walk.driver.app.state.store), "waiting", lambda store: 3)
    walk.press(OWN_LESSON.title, "Back", "Back")
    assert any(AWAY in text and "3" in text for text in walk.driver.app.ui.texts)
    walk.press(ZOE)
    assert AWAY in walk.driver.app.ui.texts


def test_a_database_other_than_this_computers_own(start, home, tmp_path):
    with open_store() as store:
        store.add_learner(ZOE)
    shared = tmp_path / "shared.sqlite"
    walk = Walk(start(database_url=str(shared)), allowed=[str(shared)])
    walk.press("Teacher", "Settings", "Use its own file", "Cancel")
    walk.press("Copy this computer's work into it", "The same child")


def test_mending_a_damaged_database(start, home):
    with open_store() as store:
        back_up(store.database, backup_path(home / "backups", "before update"))
    (home / "progress.sqlite").write_bytes(b"rubbish" * 999)
    walk = Walk(start())
    allow_files(walk, home)
    walk.press("For the teacher", "Restore a backup", "Cancel", "For the teacher", "Start afresh")
    walk.driver.press(_("Start afresh"))
    allow_files(walk, home)
    walk.allowed.append(str(home))
    walk.look()
