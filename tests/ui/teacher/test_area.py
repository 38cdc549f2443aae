"""The teacher's area, used through its controls."""

import os
import signal
import sqlite3
from contextlib import closing
from unittest.mock import Mock

import pygame
import pytest

from tests.progress.conftest import patient, server  # noqa: F401
from tests.progress.samples import attempt, eventually, lesson
from trainer.geometry import resample
from trainer.language import _
from trainer.library import builtin_lessons, course_id
from trainer.practice.preferences import Preferences, Strictness
from trainer.practice.records import Phase
from trainer.progress import Assignment, StorageError, open_store
from trainer.progress.db.backup import back_up, backup_path
from trainer.progress.people import People
from trainer.settings import load_settings
from trainer.ui.teacher import open_recovery


def says(driver, words):
    driver.settle()
    return any(words in text for text in driver.app.ui.texts)


def press(driver, *names):
    for name in names:
        driver.press(name)


def answer(driver, text):
    """Replaces what the focused field holds, and presses Enter."""
    driver.key(pygame.K_a, pygame.KMOD_CTRL)
    driver.type(text)
    driver.key(pygame.K_RETURN)


@pytest.fixture
def school():
    """Zoë and Learner 01 are in Owls and stuck on Hard. Learner 02 has no class and has not begun."""
    with open_store() as store:
        owls = store.people.add_class("Owls")
        for name in ("Zoë", "Learner 01"):
            learner = store.add_learner(name, owls.id)
            for minute in range(10):
                store.save_attempt(learner.id, attempt(minute, lesson("hard"), stars=0, fault="wobbly"))
            store.save_attempt(learner.id, attempt(20, strength=0.0, device="touch", percent=97.0))
        store.add_learner("Learner 02")
        yield store


@pytest.fixture
def teacher(school, start):
    driver = start()
    driver.press("Teacher")
    return driver


def test_every_page_says_what_to_do_when_there_is_nothing(driver):
    driver.press("Teacher")
    assert says(driver, "No learners here yet")
    driver.press("Assign")
    assert says(driver, "Nobody to assign")
    press(driver, "Learners", "Add learner")
    answer(driver, "Zoë")
    driver.press("Class")
    assert says(driver, "Nobody has drawn yet")
    driver.press("Zoë")
    assert says(driver, "Nothing drawn yet")


def test_from_the_class_to_one_attempt_and_a_note(teacher, school):
    assert all(says(teacher, words) for words in ("2 of 2 stuck", "has not begun", "3 learners"))
    press(teacher, "Which class", "Owls")
    assert not says(teacher, "Learner 02")
    press(teacher, "Zoë, Hard", "Hard", "Replay", "Earlier", "Note")
    answer(teacher, "Try a thicker pen")
    assert all(
        says(teacher, words)
        for words in ("Error along the stroke", "Time (s)", "Share of the line", "thicker pen")
    )
    zoe = school.find_learner("Zoë")
    assert school.attempts.notes(zoe.id) == {school.history(zoe.id)[8].id: "Try a thicker pen"}
    press(teacher, "Back", "Progress", "Which lesson", "All lessons")
    assert all(
        says(teacher, words)
        for words in ("Guided, mouse", "Unguided, touch screen", "Wobbly line", "10 times")
    )
    teacher.press("Smoothness")
    assert says(teacher, "needs the rig's pad")


def test_pins_names_archiving_and_erasing(teacher, school):
    press(teacher, "Zoë", "Set-up", "Gentle", "Light", "Trace", "Rename")
    answer(teacher, "Zoë M")
    press(teacher, "Class", "No class", "Archive")
    zoe = school.find_learner("Zoë M")
    assert zoe.preferences == Preferences(
        strictness=Strictness.GENTLE, pinned_strength=0.3, pinned_phase=Phase.TRACE
    )
    assert (zoe.archived, zoe.class_id) == (True, None)
    press(teacher, "Back", "Learners", "Archived", "Zoë M", "Set-up", "Erase", "Cancel")
    assert len(school.history(zoe.id)) == 11
    press(teacher, "Erase", "Erase for good")
    assert says(teacher, "Nobody is archived")
    assert school.attempts.history(zoe.id) == []


def test_a_new_class_gets_a_lesson_and_continue_leads_there(teacher, school):
    wanted = builtin_lessons()[3]
    press(teacher, "Learners", "New class")
    answer(teacher, "Larks")
    press(teacher, "Choose learners", "Learner 02", "Zoë", "Zoë", "Done", "Assign", wanted.title)
    press(teacher, "Assign the whole course", f"Remove {wanted.course}")
    assert school.find_learner("Zoë").class_name == "Owls"
    assert school.assignments(school.find_learner("Learner 02").id) == [Assignment(wanted.id)]
    press(teacher, "Back", "Learner 02", "Skip", "Skip", "Continue")
    assert teacher.app.screen.attempt.lesson == wanted


def test_a_course_is_assigned_by_its_id(teacher, school):
    first = builtin_lessons()[0]
    press(teacher, "Assign", "Assign the whole course")
    assert school.people.assigned_to(school.people.find_class("Owls")) == [
        Assignment(course=course_id(first.course))
    ]
    assert course_id(first.course) != first.course
    press(teacher, "Back", "Zoë")
    assert first.id in teacher.app.state.assigned


@pytest.mark.parametrize("button", ["Assign the whole course", "Remove {title}"])
@pytest.mark.parametrize("by_id_too", [False, True])
def test_a_course_assigned_by_its_english_title_shows_once_and_can_be_removed(
    teacher, school, button, by_id_too
):
    title, owls = builtin_lessons()[0].course, school.people.find_class("Owls")
    names = [title, course_id(title)] if by_id_too else [title]
    school.people.assign(owls, [*(Assignment(course=name) for name in names), Assignment("hard")])
    teacher.press("Assign")
    assert teacher.app.ui.texts.count("Whole course") == 1
    teacher.press(button.format(title=title))
    assert school.people.assigned_to(owls) == [Assignment("hard")]


def test_a_course_that_a_learner_and_their_class_name_differently_shows_once(teacher, school):
    title = builtin_lessons()[0].course
    school.people.assign(school.people.find_class("Owls"), [Assignment(course=title)])
    press(teacher, "Zoë", "Assign")
    assert says(teacher, "Whole course · set for the class")
    teacher.press("Assign the whole course")
    assert [text for text in teacher.app.ui.texts if "Whole course" in text] == ["Whole course"]


def test_a_teachers_course_does_not_take_over_a_choice_with_the_same_name(school, start):
    school.save_lessons([lesson("own", course="All lessons tried")])
    driver = start()
    driver.press("Teacher")
    assert driver.find("Zoë, Hard")


def test_only_the_password_is_masked_in_any_language(teacher, pseudo_language):
    press(teacher, _("Settings"), _("Use a shared database"))
    for field, text in (("User", "miss-lee"), ("Password", "hush")):
        teacher.press(_(field))
        teacher.type(text)
    assert (says(teacher, "miss-lee"), says(teacher, "hush"), says(teacher, "••••")) == (True, False, True)


def test_assignments_that_cannot_be_read_are_not_shown_as_none_and_come_back(teacher, school, monkeypatch):
    school.people.assign(school.people.find_class("Owls"), [Assignment(course="Elsewhere")])
    with monkeypatch.context() as away:
        away.setattr(People, "assigned_to", Mock(side_effect=StorageError("The server is away.")))
        teacher.press("Assign")
        assert (says(teacher, "The server is away"), says(teacher, "Nothing yet")) == (True, False)
    teacher.wait_until(lambda: says(teacher, "Elsewhere"), 60)


def test_the_keyboard_names_the_square_that_it_is_on(teacher):
    while "Hard · 10 attempts" not in teacher.app.ui.texts:
        assert teacher.app.frames < 2000
        teacher.key(pygame.K_TAB)
        teacher.settle()


def test_a_dropped_class_list_is_shown_before_it_is_imported(teacher, school, tmp_path):
    (path := tmp_path / "list.csv").write_text("Name;Class\nZoë;Owls\n=1+1;Larks\n", "utf-8")
    for button, count in (("Cancel", 3), ("Import", 4)):
        teacher.app.screen.dropped([path])
        assert says(teacher, "1 new learner, and 1 already here")
        teacher.press(button)
        assert len(school.learners()) == count
    path.write_text("Name;Class\nSam;Owls\n;Larks\n", "utf-8")
    teacher.app.screen.dropped([path])
    assert says(teacher, "Row 3 of list.csv")


def test_the_report_button(teacher, home):
    press(teacher, "Report", "Page to read or print", "Done", "Zoë", "Report", "Spreadsheet")
    assert "Learner 01" in next(home.glob("exports/* All learners.html")).read_text("utf-8")
    assert len(next(home.glob("exports/* Zoë.csv")).read_text("utf-8").splitlines()) == 12


def test_the_pin_guards_the_area_and_dropped_files(teacher, tmp_path):
    press(teacher, "Settings", "Set a PIN", *"2468", "OK")
    answer(teacher, "2467")
    assert says(teacher, "not the same")
    for _try in range(2):
        answer(teacher, "2468")
    press(teacher, "Back", "Teacher")
    answer(teacher, "1111")
    assert says(teacher, "not the PIN")
    answer(teacher, "2468")
    assert says(teacher, "Hard for the class")
    teacher.press("Back")
    teacher.app.screen.dropped([tmp_path / "picture.svg"])
    for _try in range(3):
        assert says(teacher, "Teacher's PIN")
        answer(teacher, "1111")
    assert says(teacher, "Too many wrong tries")


def test_settings_backup_and_restore(teacher, school, home):
    press(teacher, "Settings", "Fixed pace", "As published", "Back up now", "OK")
    assert (load_settings(home).strategy, teacher.app.state.settings.profile) == ("mpc", "paper")
    school.add_learner("Latecomer")
    teacher.press("Restore a backup")
    press(teacher, teacher.app.ui.input.targets[0].name, "Restore", "OK", "Class")
    assert says(teacher, "3 learners")
    assert len(school.learners()) == 3


def test_a_damaged_database_is_restored_from_the_first_screen_behind_the_last_known_pin(school, start, home):
    school.pin.set("2468")
    back_up(school.database, backup_path(home / "backups"))
    school.close()
    (home / "progress.sqlite").write_bytes(b"rubbish" * 999)
    driver, opened = start(), []
    assert says(driver, "damaged")
    open_recovery(driver.app, lambda: opened.append(len(driver.app.state.learners)))
    assert says(driver, "Teacher's PIN")
    answer(driver, "2468")
    driver.press("Restore a backup")
    press(driver, driver.app.ui.input.targets[0].name, "Restore", "OK")
    assert opened == [3]


def test_with_no_backup_a_damaged_file_is_set_aside_and_a_sound_one_never(start, home):
    home.mkdir(exist_ok=True)
    path = home / "progress.sqlite"
    with closing(sqlite3.connect(path)) as foreign:
        foreign.execute("CREATE TABLE recipes (name)")
    driver = start()
    press(driver, "For the teacher", "Start afresh", "Start afresh")
    assert says(driver, "is not damaged")
    path.write_bytes(rubbish := b"rubbish" * 999)
    press(driver, "OK", "For the teacher", "Start afresh", "Start afresh", "OK")
    assert says(driver, "Who is drawing?")
    assert [aside.read_bytes() for aside in home.glob("* set aside.sqlite")] == [rubbish]


def test_connecting_to_a_server_and_copying_the_work_in(teacher, school, server, home):  # noqa: F811
    url = server.new_database()
    school.pin.set("2468")
    press(teacher, "Settings", "Use a shared database")
    teacher.type(f"127.0.0.1:{server.port}")
    for field, text in (("Database", url.rpartition("/")[2]), ("User", "magpen"), ("Password", "wrong")):
        teacher.press(field)
        answer(teacher, text)
    assert says(teacher, "refused the user name or password")
    assert load_settings(home).database_url == ""
    press(teacher, "OK", "Password")
    answer(teacher, server.password)
    assert says(teacher, "this database has none")
    press(teacher, "Not now", "Copy this computer's work into it", "The same child")
    assert says(teacher, "Added 3 learners, 22 attempts")
    assert not says(teacher, server.password)
    assert load_settings(home).database_url == url


def test_the_window_draws_on_while_the_server_is_frozen_and_the_result_is_kept(start, server):  # noqa: F811
    url = server.new_database()
    driver = start(database_url=url)
    app_state, line = driver.app.state, builtin_lessons()[0]
    driver.press("New learner")
    answer(driver, "Zoë")
    press(driver, "Skip", "Skip", "Continue")
    with app_state.store.database.connection() as connection:
        backend = connection.exec_driver_sql("SELECT pg_backend_pid()").scalar()
    os.kill(backend, signal.SIGSTOP)
    try:
        app_state.store.patience_s = 1.0
        for stroke in line.lines:
            driver.draw(resample(stroke, 1.0))
        driver.wait_until(lambda: driver.app.tasks.pending)
        frames = driver.app.frames
        driver.wait_until(lambda: type(driver.app.screen).__name__ == "ResultScreen")
        assert driver.app.frames > frames
        assert app_state.store.waiting() == 1
    finally:
        os.kill(backend, signal.SIGCONT)
    eventually(lambda: not app_state.store.waiting())
    assert [one.lesson_id for one in app_state.store.attempts.history(app_state.learner.id)] == [line.id]
