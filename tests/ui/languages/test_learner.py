"""The learner's screens, the dialogs and the file picker, in the pseudo-language."""

import threading
from collections import defaultdict
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pygame
import pytest

from tests.ui.languages.walking import Walk
from tests.ui.languages.writing import walk_the_writing
from trainer.geometry import resample
from trainer.language import _
from trainer.library import builtin_lessons
from trainer.library.wording import course_title, title_of
from trainer.practice.coach import Plan
from trainer.practice.records import Phase
from trainer.progress import Assignment, StorageError
from trainer.rig.status import RigStatus
from trainer.scoring.advice.sayings import Saying
from trainer.ui.dialogs import Working, confirm
from trainer.ui.filepicker import FilePicker
from trainer.ui.learner.ending import EndingScreen
from trainer.ui.learner.library import LibraryScreen
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.learner.result import ResultScreen
from trainer.ui.screen import Screen

pytestmark = pytest.mark.usefixtures("pseudo_language")

NAME = "Ελένη"
OUR_PACKAGES = ("trainer.ui.learner", "trainer.ui.dialogs", "trainer.ui.filepicker")
TO_BE_WRITTEN = [lesson.title for lesson in builtin_lessons() if lesson.title == lesson.text]


@pytest.fixture
def walk(driver):
    """At a new learner's library."""
    driver.app.screen.enter(driver.app.state.store.add_learner(NAME))
    driver.settle()
    return Walk(driver, [*TO_BE_WRITTEN, *(one.text for one in driver.app.state.lessons if one.writing)])


def screens_under(parent):
    for child in parent.__subclasses__():
        if child.__module__.startswith(OUR_PACKAGES) and not child.__name__.startswith("_"):
            yield child
        yield from screens_under(child)


def practise(walk, lesson_id, phase=Phase.TRACE, strength=1.0):
    app = walk.driver.app
    app.routes.practise(app.state.lessons.get(lesson_id), Plan(phase, strength))
    walk.look()
    return app.screen.attempt


def draw(walk, line):
    walk.driver.draw(resample(line, 2.5))
    walk.look()


def reach_result(walk):
    walk.driver.wait_until(lambda: isinstance(walk.driver.app.screen, ResultScreen))
    walk.look()


def type_name(walk):
    walk.press("New learner")
    for page in ("àé", "123", "a–z"):
        walk.driver.press(page)
        walk.look()
    walk.press("Capitals", "Space", "Delete")
    walk.driver.type(NAME)
    walk.press("Done")


def visit_first_screen(walk):
    walk.look()
    walk.press("Close", "Stay", "Sounds", "Sounds", "New learner", "Done", "Back")
    type_name(walk)
    walk.press("Skip", "Skip", "Back")
    type_name(walk)
    walk.press("That is me")


def visit_library(walk):
    walk.press("Gallery", "Back", "History", "Back", "Stickers", "Back", "Draw", "Back", "Learnt", "All")
    walk.press("Settings", "Sounds", "Show numbers", "My picture", "Back", "What I am learning")
    walk.press("A bit of everything", "Back")
    walk.driver.step([pygame.Event(pygame.DROPFILE, file="α.svg"), pygame.Event(pygame.DROPCOMPLETE)])
    walk.look()


def visit_tracing(walk):
    walk.press("Continue", "Back")
    attempt = practise(walk, "print-t")
    for _miss in range(2):
        draw(walk, attempt.line[::-1])
    draw(walk, attempt.line)
    walk.press("Back")
    walk.driver.wait(5)  # until it has said which answer is which
    walk.press("Keep drawing")
    walk.allowed.append("mpcc, default")  # ids, as in the settings file
    walk.driver.key(pygame.K_F3)
    walk.look()
    draw(walk, attempt.line)
    reach_result(walk)
    walk.press("Again")
    for line in walk.driver.app.screen.attempt.lines:
        draw(walk, line)
    reach_result(walk)
    walk.press("First try", "Replay", "Picture", "Back")
    practise(walk, "print-t", strength=0.0)
    walk.press("Skip", "Skip")
    walk.driver.wait(1)
    walk.look()
    attempt = practise(walk, "dots-elephant")
    draw(walk, attempt.line[:-2])
    walk.press("Retry", "Keep drawing", "Back", "Finish now")
    reach_result(walk)
    walk.press("Back")


def visit_memory(walk):
    stem, bar = practise(walk, "print-t", Phase.MEMORY, 0.0).lines
    draw(walk, stem[::-1])
    draw(walk, bar)
    walk.press("Done")
    reach_result(walk)
    walk.press("Back")


def visit_mastery_and_ending(walk):
    draw(walk, practise(walk, "print-l", Phase.MEMORY, 0.0).line)
    reach_result(walk)
    walk.press("My stickers", "Back")
    walk.driver.app.push(EndingScreen(walk.driver.app, walk.driver.app.pop))
    walk.look()
    walk.press("Draw some more")


def visit_free_page(walk):
    walk.press("Draw")
    draw(walk, np.array([(60.0, 40.0), (120.0, 80.0)]))
    walk.press("Keep", "My drawing", "Back", "Back")
    while not isinstance(walk.driver.app.screen, LibraryScreen):
        walk.press("Back")


def visit_past_work(walk, home):
    walk.allowed += [home / "exports", ".png", ".svg"]
    walk.press("History")
    walk.driver.press(title_of(walk.driver.app.state.lessons.get("print-t")))
    walk.look()
    walk.press("Back", "Back", "Gallery", "Save", "OK", "Back")


def visit_dialogs(walk, home):
    app = walk.driver.app
    confirm(app, "Σίγουρα;", "Θα χαθεί.", "Ναι", pytest.fail)
    walk.look()
    walk.press("Cancel")
    walk.allowed.append(home / "magpen.log")
    app.report_failure(KeyError("a slip"))
    walk.look()
    walk.press("OK")
    released = threading.Event()
    app.push(Working(app, _("Saving"), lambda progress: released.wait(), lambda outcome: None))
    try:
        walk.glance()
    finally:
        released.set()
    walk.look()


def visit_file_picker(walk, tmp_path):
    app = walk.driver.app
    folder = tmp_path / "Α" / "Β" / "Γ" / "Δ"
    (folder / "Άδειος").mkdir(parents=True)
    (folder / "Ήλιος.svg").touch()
    for endings in ((".svg",), ()):
        app.push(FilePicker(app, "Διάλεξε", endings, pytest.fail, folder))
        walk.look()
        walk.press("Άδειος", "Up", "Find, or type a path")
        walk.driver.type(str(folder / "Χαμένος"))
        walk.driver.key(pygame.K_RETURN)
        walk.look()
        assert _("This folder cannot be opened") in app.ui.texts
        walk.press("Back")


def test_every_screen_is_translated_and_fits(start, home, tmp_path, monkeypatch):
    for usual in ("Desktop", "Documents", "Downloads", "Pictures"):
        (tmp_path / usual).mkdir()
    monkeypatch.setenv("HOME", str(tmp_path))
    walk = Walk(start(), TO_BE_WRITTEN)
    visit_first_screen(walk)
    visit_library(walk)
    visit_free_page(walk)
    visit_tracing(walk)
    visit_memory(walk)
    visit_mastery_and_ending(walk)
    visit_past_work(walk, home)
    visit_dialogs(walk, home)
    visit_file_picker(walk, tmp_path)
    walk_the_writing(walk)
    assert walk.screens >= set(screens_under(Screen)) >= {PracticeScreen, FilePicker}


@pytest.mark.parametrize(("size", "large_text"), [((768, 1024), False), ((1024, 600), True)])
def test_the_journey_fits_upright_and_in_bigger_words(start, size, large_text):
    walk = Walk(start(size), TO_BE_WRITTEN)
    app = walk.driver.app
    app.state.store.add_learner(NAME)
    app.screen.shown()
    walk.look()
    walk.press(NAME)
    app.state.prefer(large_text=large_text)
    walk.press("Skip", "Printed letters")
    visit_library(walk)
    for figures in (False, True):
        app.state.prefer(figures=figures)
        for line in practise(walk, "print-a").lines:
            draw(walk, line)
        reach_result(walk)
        assert app.ui.upright == (size[1] > size[0])
        walk.press(*["First try"] * figures, "Back")
    visit_mastery_and_ending(walk)


def test_every_course_and_lesson_fits_its_tile(walk):
    driver = walk.driver
    unseen = {title_of(lesson) for lesson in driver.app.state.lessons}
    for course in driver.app.state.lessons.courses():
        title = course_title(course.title)
        if title not in [target.name for target in driver.app.ui.input.targets if target.visible]:
            driver.key(pygame.K_PAGEDOWN)
        driver.press(title)
        lessons = driver.app.ui.input.scrolls[-1][1]
        while True:
            walk.look()
            unseen -= set(driver.app.ui.texts)
            if lessons.offset == lessons.limit:
                break
            lessons.move(600)
    assert not unseen


def test_every_lessons_title_and_tip_fit_over_the_page(walk):
    for lesson in walk.driver.app.state.lessons:
        if not lesson.writing:  # whose page shows neither
            practise(walk, lesson.id)
            walk.driver.app.pop()


def test_the_rigs_state_and_a_simulated_learner_fit_beside_the_pens(walk):
    app = walk.driver.app
    practise(walk, "inking-owl")
    app.haptics.rig = RigStatus(summary=_("Pad ready, magnet off"))
    walk.glance()
    assert any(text.startswith(app.haptics.status) for text in app.ui.texts if app.haptics.status)
    app.simulated = True
    walk.look()


def test_the_longest_title_fits_wherever_it_is_shown(walk):
    driver, state = walk.driver, walk.driver.app.state
    lesson = max(builtin_lessons(), key=lambda lesson: driver.app.ui.text_width(title_of(lesson)))
    state.store.people.assign(state.learner, [Assignment(lesson_id=lesson.id)])
    walk.press("Back", NAME, "Skip", "Skip", "Continue")
    assert driver.app.screen.lesson == lesson
    for line in driver.app.screen.attempt.lines:
        driver.draw(resample(line, 2.5))
    reach_result(walk)
    walk.press("Back", "History", "Back", "Gallery")


def test_every_piece_of_advice_fits_beside_all_the_small_print(walk, monkeypatch):
    app = walk.driver.app
    app.state.prefer(figures=True)
    draw(walk, practise(walk, "print-l").line)
    reach_result(walk)
    record = app.screen.record
    long_ago = datetime(2020, 12, 24, tzinfo=UTC)
    summary = replace(record.summary, started_at=long_ago, simulated=True, pace_mm_s=125, velocity_peaks=12)
    details = {**record.details, "lifts": 14, "air_time_s": 12.5, "mean_pressure": 0.5}
    app.replace(
        ResultScreen(app, replace(record, summary=summary, details=details), pytest.fail, fresh=False)
    )
    letters = defaultdict(lambda: "Ж")
    for saying in Saying:
        sentence = _(saying.value[1]).format_map(letters)
        monkeypatch.setattr(app.screen, "_sentence", sentence)
        walk.look()
        assert sentence in app.ui.texts


def test_a_result_that_waits_or_is_lost_says_so(walk, monkeypatch):
    def refuse(*arguments):
        raise StorageError("Ο δίσκος είναι γεμάτος.")

    for save in (lambda *arguments: False, refuse):
        monkeypatch.setattr(walk.driver.app.state.store, "save_attempt", save)
        draw(walk, practise(walk, "print-l").line)
        reach_result(walk)


def test_a_large_class_and_a_broken_lesson_file(start, home):
    (home / "lessons").mkdir(parents=True)
    (home / "lessons" / "λάθος.toml").write_text("format = 99\n")
    store = start().app.state.store
    for number in range(12):
        store.add_learner(f"{NAME} {number}")
    walk = Walk(start(), [".toml", *TO_BE_WRITTEN])
    walk.look()
    walk.press(f"{NAME} 1", "Skip", "Skip", "Missing lessons", "OK")


def test_a_database_that_cannot_be_opened(start, tmp_path):
    path = tmp_path / "τάξη.db"
    path.write_bytes(b"not a database" * 100)
    walk = Walk(start(database_url=str(path)), [path, path.name])
    walk.look()
    walk.press("Try again")


def test_the_library_is_searched_in_the_words_that_it_shows(walk):
    walk.press("Find a lesson")
    walk.driver.type(_("Owl"))
    walk.driver.key(pygame.K_RETURN)
    assert walk.driver.app.screen.lesson.id == "inking-owl"


def test_the_walk_notices_english_in_a_label(walk):
    class Labelled(Screen):
        def draw(self, ui):
            ui.label("Pen here", ui.area.center, 20, ui.theme.ink)

    walk.driver.app.push(Labelled(walk.driver.app))
    with pytest.raises(AssertionError, match="English on Labelled"):
        walk.look()


@pytest.mark.parametrize(("words", "fault"), [("Saved", "English"), ("Πολλά λόγια. " * 60, "Cut short")])
def test_the_walk_notices_a_toast_that_another_has_replaced(walk, words, fault):
    walk.driver.app.toast(words)
    walk.driver.app.toast("Εντάξει")
    with pytest.raises(AssertionError, match=fault):
        walk.look()
