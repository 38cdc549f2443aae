"""A child who cannot read gets by on pictures and the voice, and a room can be kept quiet."""

import numpy as np
import pytest

from tests.ui.test_journey import draw, press
from trainer.geometry import resample
from trainer.practice.coach import Plan
from trainer.practice.records import Phase
from trainer.ui.learner.ending import EndingScreen
from trainer.ui.learner.library import LibraryScreen


def heard(driver, *labels, wait_s=0.1):
    """What is said from these presses on."""
    before = len(driver.app.voice.said)
    press(driver, *labels)
    driver.wait(wait_s)
    return driver.app.voice.said[before:]


def practise(driver, lesson_id, phase=Phase.TRACE):
    driver.app.routes.practise(driver.app.state.lessons.get(lesson_id), Plan(phase, 1.0))
    driver.settle()
    return driver.app.screen.attempt


def test_children_who_type_nothing_are_called_after_their_pictures(driver):
    for name in ("Frog", "Frog 2"):
        press(driver, "New learner", "Done", "frog", "First marks")
        learner = driver.app.state.learner
        assert isinstance(driver.app.screen, LibraryScreen)
        assert (learner.name, learner.preferences.picture) == (name, "frog")
        driver.press("Back")
    press(driver, "New learner", "Done", "Back")
    assert [one.preferences.picture for one in driver.app.state.store.learners()] == ["frog", "frog"]


def test_the_keys_say_their_letters_and_the_first_question_is_not_asked_again(driver):
    driver.press("New learner")
    assert heard(driver, "M", "i", "Delete", wait_s=5) == [
        "m",
        "i",
        "When you have finished, press the tick.",
    ]
    assert heard(driver, "Done") == ["Pick a picture. It will help you find your name."]


def test_a_quiet_computer_stays_quiet_for_everybody_and_after_a_restart(start, monkeypatch):
    start().press("Sounds")
    driver, chimes = start(), []
    app = driver.app
    monkeypatch.setattr(type(app.sounds), "pretend", False)
    monkeypatch.setattr(app.sounds, "play", chimes.append)
    monkeypatch.setattr(app.sounds, "prepare", lambda: False)
    press(driver, "New learner", "Done", "frog", "Skip", "Say it again")
    assert not app.voice.can_be_heard and not chimes and not app.state.preferences.muted
    assert any("sound is off" in text for text in app.ui.texts)
    press(driver, "Back", "Sounds")
    app.play("dot")
    assert chimes == ["dot"] and not start().app.state.muted


def test_a_result_says_what_to_press_twice_at_most_and_still_repeats_its_own_words(young):
    record = draw(young)
    assert heard(young, wait_s=50) == ["Press the big button to go on."] * 2
    assert heard(young, "Say it again") == [record.advice]


def test_somebody_who_reads_figures_is_not_told_what_to_press(child):
    draw(child)
    assert heard(child, wait_s=5) + heard(child, "Back", wait_s=5) == []


def test_a_question_says_which_picture_is_which_answer(young):
    young.draw(resample(practise(young, "print-t").line, 2.0))
    said = heard(young, "Back", wait_s=5)
    assert said[-3:] == ["The pencil: Keep drawing.", "The tick: Finish now.", "The arrow: Leave."]


def test_after_watching_the_child_is_told_that_it_is_their_turn(young):
    attempt = practise(young, "print-l", Phase.WATCH)
    young.wait_until(lambda: not young.app.screen.exercise.showing)
    assert young.app.voice.said[-2:] == ["Your turn. Follow the chick!", attempt.lesson.tip]


def test_praise_is_not_the_same_twice_running(young):
    said = []
    for _turn in range(3):
        assert draw(young).summary.stars == 3
        said.append(young.app.voice.said[-1])
        assert said[-1] in young.app.ui.texts
        young.press("Back")
    assert len(set(said)) == 3


def test_a_correction_comes_after_a_kind_word_if_there_are_stars(young):
    line = resample(practise(young, "print-l").line, 1.0)
    young.draw(line + np.outer(np.sin(line[:, 1] / 4), (3.0, 0.0)))
    young.wait_until(lambda: hasattr(young.app.screen, "record"))
    record = young.app.screen.record
    assert record.summary.fault and young.app.voice.said[-1] == record.advice
    assert young.app.voice.said[-2] == {1: "Good start!", 2: "Well done!"}[record.summary.stars]


@pytest.mark.parametrize("way", [("Settings", "My picture"), ("Stickers",)])
def test_a_screen_does_not_greet_again_on_the_way_back(young, way):
    press(young, *way)
    assert heard(young, "Back") == []


def test_what_a_toast_tells_a_child_is_said(young):
    practise(young, "print-l")
    assert heard(young, "Skip", wait_s=1.5)[-1].startswith("You skipped Letter l.")


def test_goodbye_is_not_cut_off_by_the_first_screen(young):
    young.app.push(EndingScreen(young.app, pytest.fail))
    assert heard(young, "Goodbye") == ["Goodbye! See you soon."]


def test_a_dot_picture_takes_no_room_for_artwork_that_only_the_result_shows(start):
    driver = start((768, 1024))
    press(driver, "New learner", "Done", "frog", "Skip")
    line = practise(driver, "dots-ice-cream").line
    assert np.ptp(line[:, 1]) * driver.app.screen.view.frame.scale > driver.app.ui.area.height / 2


def test_a_wide_lesson_on_an_upright_screen_has_its_inks_to_hand(start):
    driver = start((768, 1024))
    press(driver, "New learner", "Done", "frog", "Skip")
    attempt = practise(driver, "warmup-across")
    assert driver.find("Blue").rect.bottom < driver.app.screen.view.paper.top
    assert heard(driver, "Blue")[-1] == "Blue" and attempt.pen.endswith("blue")
