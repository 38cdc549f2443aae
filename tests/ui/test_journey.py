"""A learner's way through the screens: choosing, climbing, winning a sticker and ending a sitting."""

from dataclasses import replace

import numpy as np
import pygame
import pytest
from msgspec.structs import replace as edited
from pygame import FRect

from trainer.geometry import resample
from trainer.library import course_id
from trainer.library.pictures import AVATARS, name_of
from trainer.practice.coach import Plan
from trainer.practice.pens import INKS, filled
from trainer.practice.preferences import Aim, Preferences
from trainer.practice.records import Phase
from trainer.progress import Learner
from trainer.ui.avatar import pictures_of
from trainer.ui.learner.ending import EndingScreen
from trainer.ui.learner.library import LibraryScreen
from trainer.ui.learner.result import ResultScreen
from trainer.ui.learner.welcome import WelcomeScreen
from trainer.ui.page.replay import Replay
from trainer.ui.screen import Screen


def press(driver, *labels):
    for label in labels:
        driver.press(label)


def finish(driver):
    for line in driver.app.screen.attempt.lines:
        driver.draw(resample(line, 2.5))
    while not isinstance(driver.app.screen, ResultScreen):
        driver.step(seconds=0.5)
        driver.settle()
    return driver.app.screen.record


def draw(driver, lesson_id="print-l", phase=Phase.TRACE, strength=0.6):
    driver.app.routes.practise(driver.app.state.lessons.get(lesson_id), Plan(phase, strength))
    driver.settle()
    return finish(driver)


def pixels_of(driver, colour):
    driver.app.draw()
    return (pygame.surfarray.array3d(driver.app.window.surface) == pygame.Color(colour)[:3]).all(axis=2)


def show(driver, replay, rect):
    class Shown(Screen):
        def draw(self, ui):
            replay.draw(ui, rect)

    driver.app.push(Shown(driver.app))


def test_a_new_learner_picks_a_free_picture_and_an_aim_and_is_not_asked_again(driver, start):
    store = driver.app.state.store
    store.save_preferences(store.add_learner("Max").id, Preferences(picture=AVATARS[0]))
    store.add_learner("Mia")  # as from a roster
    driver = start()
    driver.press("Mia")
    offered = [one.name for one in driver.app.ui.input.targets if one.name in map(name_of, AVATARS)]
    assert offered == [name_of(picture) for picture in (*AVATARS[1:], AVATARS[0])]
    press(driver, offered[2], "Joined writing")
    driver = start()
    press(driver, "Mia", "Continue")
    preferences = driver.app.state.preferences
    assert (preferences.picture, preferences.aim) == (AVATARS[3], Aim.JOINED)
    assert course_id(driver.app.screen.lesson.course) == "magpen.cursive-letters"


def test_skipping_is_remembered_and_both_choices_can_be_changed_later(young):
    press(
        young, "Back", "Ada", "Settings", "My picture", name_of(AVATARS[4]), "What I am learning", "Drawing"
    )
    assert young.app.state.preferences.picture == AVATARS[4]
    press(young, "Show the magnet", "Show numbers", "Back", "Continue")
    assert (young.app.state.preferences.figures, young.app.state.preferences.show_magnet) == (False, True)
    assert course_id(young.app.screen.lesson.course) == "magpen.sketching"


def test_learners_who_never_chose_get_pictures_that_differ_within_their_class():
    learners = [Learner(f"id{n}", "M", class_id=str(n % 3)) for n in range(3 * len(AVATARS))]
    learners[0] = replace(learners[0], preferences=Preferences(picture=AVATARS[5]))
    pictures = pictures_of(learners)
    assert len({(one.class_id, pictures[one.id]) for one in learners}) == len(learners)
    assert pictures["id0"] == AVATARS[5] and pictures == pictures_of(reversed(learners))


def test_a_young_child_gets_one_spoken_sentence_and_no_figures(young):
    record = draw(young)
    assert young.app.voice.said[-1] == record.advice and record.advice in young.app.ui.texts
    assert not any(character.isdigit() for text in young.app.ui.texts for character in text)


def test_next_climbs_a_picked_lesson_saying_why_and_mastery_wins_a_sticker_once(young):
    press(young, "Small letters", "Letter l")
    for reason, phase in (("Now with less help.", Phase.CUES), ("Now from memory!", Phase.MEMORY)):
        assert finish(young).summary.stars == 3
        assert reason in young.app.ui.texts and "A new sticker!" not in young.app.ui.texts
        young.press("Next")
        young.step()
        screen = young.app.screen
        spoken = [reason, *filter(None, screen.exercise.said_in_full)]  # in one breath, so neither is cut off
        assert screen.attempt.phase is phase and young.app.voice.said[-len(spoken) :] == spoken
    finish(young)
    assert {"A new sticker!", "Something new!"} <= set(young.app.ui.texts)
    young.press("First try")
    assert {"Watch, trace · with help", "Memory · without help"} <= set(young.app.ui.texts)
    press(young, "First try", "My stickers")
    assert [sticker.lesson.id for sticker in young.app.screen.stickers] == ["print-l"]
    press(young, "Back", "Again")
    assert finish(young).summary.phase is Phase.MEMORY and "A new sticker!" not in young.app.ui.texts


def test_a_sticker_outlasts_its_lesson(young):
    state = young.app.state
    state.lessons.add([edited(state.lessons.get("print-l"), id="gone", title="Gone")])
    draw(young, "gone", Phase.MEMORY, 0.0)
    press(young, "Back", "Back", "Ada", "Stickers")
    assert "gone" not in state.lessons and "Gone" in young.app.ui.texts


@pytest.mark.parametrize("way_out", ["Next", "Again", "Back"])
def test_a_sitting_ends_with_what_was_made_and_the_child_may_carry_on(young, way_out):
    young.app.state.prefer(sitting_minutes=1)
    while not isinstance(young.app.screen, EndingScreen):
        assert len(young.app.state.history) < 7
        last = draw(young)
        young.press(way_out)
    assert [record.summary.id for record in young.app.screen.made] == [last.summary.id]
    young.press("Draw some more")
    draw(young)
    young.press("Back")
    assert not isinstance(young.app.screen, EndingScreen)
    young.app.push(LibraryScreen(young.app))
    press(young, "Today's goal", "Goodbye")
    assert isinstance(young.app.screen, WelcomeScreen) and young.app.state.learner is None


@pytest.mark.parametrize("reduced", [False, True])
def test_mastery_is_still_with_reduced_motion(young, reduced):
    young.app.state.prefer(reduced_motion=reduced)
    draw(young, phase=Phase.MEMORY, strength=0.0)
    assert "A new sticker!" in young.app.ui.texts and young.app.ui.animating != reduced


def test_a_replay_keeps_the_learners_own_colour_and_a_broad_nibs_thick_and_thin(young):
    record = draw(young)
    pink = replace(record, ink=tuple(replace(piece, pen=filled("pen", "pink")) for piece in record.ink))
    show(young, Replay(pink, own_ink=True), FRect(0, 0, 600, 600))
    assert pixels_of(young, INKS["pink"].colour).sum() > 500
    areas = []
    for pen in ("pen", "broad"):  # down the page, a broad nib is at its widest
        inked = replace(record, ink=tuple(replace(piece, pen=pen) for piece in record.ink))
        show(young, Replay(inked), FRect(0, 0, 600, 600))
        areas.append(pixels_of(young, young.app.ui.theme.near).sum())
    assert areas[1] > 2 * areas[0] > 0


@pytest.mark.parametrize("place_mm", [(0, 0), (230, 130), (115, 2), (400, 65)])
def test_the_advices_ring_is_whole_wherever_it_points(young, place_mm):
    record = draw(young)
    details = {**record.details, "advice_x_mm": place_mm[0], "advice_y_mm": place_mm[1]}
    ink = tuple(replace(piece, pen=filled("pen", "pink")) for piece in record.ink)
    show(young, Replay(replace(record, details=details, ink=ink), own_ink=True), FRect(0, 0, 500, 400))
    xs, ys = np.nonzero(pixels_of(young, young.app.ui.theme.ink))
    scale = young.app.ui.scale
    assert min(np.ptp(xs), np.ptp(ys)) >= 70 * scale
    assert min(xs.min(), ys.min()) > 0 and xs.max() < 500 * scale - 1 and ys.max() < 400 * scale - 1
