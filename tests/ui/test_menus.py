import sqlite3
import subprocess
import sys

import pygame
import pytest
from msgspec.structs import replace

from trainer.geometry import resample
from trainer.library import builtin_lessons, course_id
from trainer.practice.coach import Plan
from trainer.practice.records import Phase
from trainer.progress import Assignment
from trainer.ui.dialogs import Working
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.screen import Screen


def names(driver):
    driver.settle()
    return [target.name for target in driver.app.ui.input.targets if target.visible]


def test_by_touch_alone_a_child_adds_a_name_and_finds_a_lesson(driver):
    for label in ("New learner", "Z", "o", "àé", "ë", "Done", "frog", "Drawing"):
        driver.press(label, finger=1)
    for label in ("Find a lesson", "o", "w", "l", "Done"):
        driver.press(label, finger=1)
    assert driver.app.state.learner.name == "Zoë"
    driver.press("Owl", finger=1)
    assert driver.app.screen.lesson.id == "inking-owl"


def test_a_finger_scrolls_a_list_without_pressing_what_it_landed_on(child):
    last = child.app.state.lessons.courses()[-1].title
    assert last not in names(child)
    x, y = child.find("Numbers").rect.center
    child.drag([(x, y - 16 * step) for step in range(42)], finger=1)
    child.wait(1)
    assert last in names(child) and "Rain" in names(child)


def test_by_keyboard_alone_a_child_reaches_the_last_course_and_starts_a_lesson(driver):
    driver.key(pygame.K_RETURN)
    driver.type("Ada")
    for _question in range(3):
        driver.key(pygame.K_RETURN)
    for key in (
        pygame.K_LEFT,
        pygame.K_LEFT,
        *[pygame.K_DOWN] * len(driver.app.state.lessons.courses()),
        pygame.K_RETURN,
        pygame.K_RIGHT,
        pygame.K_SPACE,
    ):
        driver.key(key)
    assert driver.app.screen.lesson in driver.app.state.lessons.courses()[-1].lessons
    driver.key(pygame.K_ESCAPE)
    assert "Continue" in names(driver)


def test_a_learners_own_name_is_in_view(child):
    child.press("My name")
    child.press("My name, joined")
    assert child.app.screen.lesson.text == "Ada"


def test_a_double_click_does_not_press_the_next_screen(child):
    child.press("Continue")
    back = child.find("Back").rect.center
    for action in ("down", "up", "down", "up"):
        child.step([child.pointer_event(action, back)], 0.08)
    assert "Continue" in names(child)


def test_in_the_search_escape_clears_and_enter_opens(child):
    child.press("Find a lesson")
    child.type("zzz")
    child.key(pygame.K_ESCAPE)
    child.type("owl")
    child.key(pygame.K_RETURN)
    assert child.app.screen.lesson.id == "inking-owl"


def test_continue_says_why_and_starts_with_a_demonstration(child):
    assert "Start here!" in child.app.ui.texts
    child.press("Continue")
    assert child.app.screen.lesson == builtin_lessons()[0] and child.app.screen.exercise.showing


@pytest.mark.parametrize("course", ["Spirals", course_id("Spirals")])
def test_a_teachers_assignment_comes_first(driver, course):
    store = driver.app.state.store
    learner = store.add_learner("Ada")
    store.people.assign(learner, [Assignment(course=course)])
    driver.app.screen.enter(learner)
    driver.settle()
    driver.press("Continue")
    assert driver.app.screen.lesson.course == "Spirals"


def test_settings_stay_with_their_learner_across_a_restart(child, start):
    for label in ("Settings", "Strong colours", "Sounds"):
        child.press(label)
    driver = start()
    assert driver.app.ui.theme.background != "#ffffff"
    driver.press("Ada")
    assert driver.app.ui.theme.background == "#ffffff" and driver.app.state.preferences.muted


def test_a_known_name_is_not_added_twice_by_mistake(child):
    first = child.app.state.learner
    for label in ("Back", "New learner"):
        child.press(label)
    child.type("ADA")
    for label in ("Done", "That is me"):
        child.press(label)
    assert child.app.state.learner.id == first.id and len(child.app.state.store.learners()) == 1


def test_of_two_thousand_lessons_only_those_in_view_are_drawn(driver):
    model, store = builtin_lessons()[0], driver.app.state.store
    store.save_lessons(replace(model, id=f"n{n}", title=f"Café {n}", course="Many") for n in range(2000))
    driver.app.state.reload()
    driver.settle()
    driver.app.screen.enter(store.add_learner("Ada"))
    driver.settle()
    driver.press("Find a lesson")
    driver.type("cafe")
    assert "Café 0" in names(driver) and len(driver.app.ui.input.targets) < 60
    driver.type(" 1999")
    assert [name for name in names(driver) if "Café" in name] == ["Café 1999"]
    driver.press("Learnt")
    assert "No lessons like that" in driver.app.ui.texts


def test_a_broken_lesson_file_is_named(home, start):
    (home / "lessons").mkdir(parents=True)
    (home / "lessons" / "oops.toml").write_text("format = 1\ntitle = ")
    driver = start()
    driver.app.screen.enter(driver.app.state.store.add_learner("Ada"))
    driver.settle()
    driver.press("Missing lessons")
    assert any(text.startswith("oops.toml") for text in driver.app.ui.texts)


def test_a_database_that_cannot_be_opened_is_explained_and_tried_again(tmp_path, start):
    path = tmp_path / "class.db"
    path.write_bytes(b"not a database" * 100)
    driver = start(database_url=str(path))
    assert any("class.db" in text for text in driver.app.ui.texts)
    path.unlink()
    sqlite3.connect(path).close()
    driver.press("Try again")
    assert "New learner" in names(driver)


def test_cancelled_work_stops_and_calls_nobody_back(driver):
    def work(progress):
        while True:
            progress(0.5)

    driver.app.push(Working(driver.app, "Reading", work, pytest.fail))
    driver.press("Cancel")
    assert "New learner" in names(driver)


def test_a_fault_closes_its_screen_and_not_the_app(child, home):
    class Faulty(Screen):
        def draw(self, ui):
            raise KeyError("a slip")

    app, times = child.app, iter(range(1000, 1004))
    app.push(Faulty(app))

    def clock():
        now = next(times)
        app.running = now < 1003
        return now

    app.run(clock)
    assert "That did not work" in app.ui.texts and "a slip" in (home / "magpen.log").read_text()
    assert not any(isinstance(screen, Faulty | PracticeScreen) for screen in app.screens)


def test_the_areas_reach_each_other_only_by_the_routes():
    for area, others in (("learner.welcome", ("teacher", "studio", "rig")), ("teacher", ("studio", "rig"))):
        code = f"import sys, trainer.ui.{area}; print(*sys.modules)"
        loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
        assert not {f"trainer.ui.{other}" for other in others} & set(loaded.stdout.split())


def test_a_trial_is_graded_but_not_saved(child):
    app = child.app
    lesson = app.state.lessons.get("print-l")
    app.routes.practise(lesson, Plan(Phase.TRACE, 1.0), trial=True)
    child.draw(resample(lesson.lines[0], 1.5))
    child.wait(1)
    assert "Brilliant!" in app.ui.texts and not app.state.store.history(app.state.learner.id)
    child.press("Done")
    assert "Continue" in names(child)
