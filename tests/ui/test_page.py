"""The help, the pictures and the zoom of the screen on which the learner draws."""

import math
from dataclasses import replace

import numpy as np
import pygame
import pytest

from tests.ui.languages.walking import Walk
from tests.ui.test_practice import colour_at, finish, inked, pointer, practise
from trainer.geometry import PAGE_MM, length, point_at, project, resample, section
from trainer.practice.pens import INKS
from trainer.practice.records import Phase
from trainer.rig.devices import PenSample
from trainer.rig.service import Report
from trainer.ui.page import views
from trainer.ui.page.frame import Frame


def press_along(driver, line, land=True):
    """Draws the line, and keeps the pen down."""
    first, *rest = resample(np.asarray(line, dtype=float), 1.0)
    if land:
        driver.step([pointer(driver, "down", first)])
    for at in rest:
        driver.step([pointer(driver, "move", at)], 0.008)
    driver.wait(0.4)


def guide_mm(screen):
    return np.array(screen.view.frame.to_mm(screen.canvas.guide.spot))


def pixels(driver, rect):
    driver.app.draw()
    return pygame.surfarray.array3d(driver.app.window.surface.subsurface(driver.app.ui.px(rect))).astype(int)


def test_the_guide_keeps_ahead_on_its_own_turn_of_a_spiral_waits_and_leans_to_a_stray_pen(child):
    screen = practise(child, "spiral-in")
    line = screen.attempt.line
    press_along(child, section(line, 0, 90))
    (gap_mm,), (along_mm,) = project(guide_mm(screen)[None], line)
    assert gap_mm < 0.1 and 95 < along_mm < 110
    waiting = guide_mm(screen)
    child.wait(0.5)
    assert math.dist(guide_mm(screen), waiting) < 0.5
    pen = point_at(line, 90)
    stray = pen - (pen - (115, 65)) / 2  # on the next turn
    press_along(child, [pen, stray], land=False)
    assert "Back to the line." in child.app.ui.texts
    _gap_mm, (along_mm,) = project(guide_mm(screen)[None], line)
    assert 95 < along_mm < 110
    assert math.dist(guide_mm(screen), stray) < math.dist(point_at(line, along_mm), stray) - 1


def test_the_halo_shows_only_when_it_is_asked_for(child):
    practise(child, "print-l")
    child.wait(1.5)
    beside_the_start = child.app.screen.attempt.start + np.array([-8, 4])
    plain = colour_at(child, beside_the_start)
    child.app.state.prefer(show_magnet=True)
    assert plain == pygame.Color(child.app.ui.theme.paper) != colour_at(child, beside_the_start)


def test_ink_that_goes_the_wrong_way_breaks_up_at_once_and_stays_with_its_reason(child):
    line = practise(child, "print-l").attempt.line[::-1]
    press_along(child, section(line, 0, 40))
    assert "Other way!" in child.app.ui.texts and child.app.voice.said[-1] == "Other way!"
    assert not any(inked(child, point_at(line, mm)) for mm in range(12, 40, 3))
    child.step([pointer(child, "up", point_at(line, 40))])
    child.wait(2)
    reds = [colour_at(child, at) for at in resample(section(line, 2, 12), 0.3)]
    assert any(colour.r > colour.b + 60 for colour in reds)
    assert child.app.voice.said[-1] == "That went the other way. Start at the top."


def test_it_names_the_letter_repeats_on_request_and_prompts_a_child_who_waits(child):
    screen = practise(child, "print-a")
    child.wait(0.1)
    opening = ["a, as in apple.", screen.lesson.tip]
    assert child.app.voice.said[-2:] == opening
    child.app.voice.said.clear()
    child.press("Say it again")
    assert child.app.voice.said == opening
    child.wait_until(lambda: "Start here, at the dot." in child.app.ui.texts)
    assert child.app.voice.said[-1] == "Start here, at the dot."


@pytest.mark.parametrize("phase", [Phase.TRACE, Phase.MEMORY])
def test_the_ink_colours_the_letters_picture_which_is_never_under_it(child, phase):
    screen = practise(child, "print-a", phase, 0.0)
    paper, line = screen.view.paper, screen.attempt.line
    beside = pygame.FRect(paper.right, paper.top, child.app.ui.area.right - paper.right, paper.height)

    def red():
        rgb = pixels(child, beside)
        return np.count_nonzero(rgb[..., 0] > rgb[..., 1] + 70)

    pale = red()
    press_along(child, section(line, 0, length(line) / 3))
    begun = red()
    press_along(child, section(line, length(line) / 3, length(line)), land=False)
    assert pale == 0 < begun < red() / 1.5


@pytest.mark.parametrize("reduced_motion", [False, True])
def test_the_car_follows_a_pen_that_sets_off_from_it(child, reduced_motion):
    child.app.state.prefer(reduced_motion=reduced_motion)
    attempt = practise(child, "warmup-across").attempt
    red = pygame.Color("#e8776b")
    assert colour_at(child, (27, 28)) == red
    press_along(child, [(27, 30), (121, 30)])
    assert [colour_at(child, (x, 29)) == red for x in (27, 100)] == [reduced_motion, not reduced_motion]
    press_along(child, [(121, 30), (194, 30)], land=False)
    child.step([pointer(child, "up", (194, 30))])
    assert attempt.index == 1


def test_the_rain_grows_its_own_flower_and_undo_takes_it_back(child):
    attempt = practise(child, "warmup-down").attempt

    def flowers():
        child.wait(0.8)
        return [colour_at(child, (x, 113.2)) == pygame.Color("#f7d070") for x in (55, 95)]

    child.draw(resample(attempt.line, 2.0))
    assert flowers() == [True, False]
    child.press("Undo")
    assert flowers() == [False, False]


def test_an_ink_is_kept_for_the_learner_and_in_the_record(child):
    line = practise(child, "print-t").attempt.line
    child.press("Colour")
    child.press("Blue")
    child.draw(resample(line, 1.5))
    assert colour_at(child, point_at(line, 45)) == pygame.Color(INKS["blue"].colour)
    assert {piece.pen for piece in finish(child).drawing} == {"pen/blue"}
    assert practise(child, "inking-leaf").attempt.pen == "pen/blue"


@pytest.mark.parametrize(("size", "lesson"), [((1366, 768), "print-a"), ((768, 1024), "print-l")])
def test_a_letter_fills_half_the_height_and_is_graded_in_the_pages_millimetres(start, size, lesson):
    driver = start(size)
    driver.app.screen.enter(driver.app.state.store.add_learner("Ada"))
    driver.settle()
    screen = practise(driver, lesson)
    line = screen.attempt.line
    assert np.ptp(line[:, 1]) * screen.view.frame.scale * driver.app.ui.scale > size[1] / 2
    driver.draw(resample(line + np.array([1.0, 0]), 1.5))
    assert screen.attempt.ink[0].samples[0, :2] == pytest.approx(line[0] + (1, 0), abs=0.2)


def test_ink_that_stands_out_of_view_brings_more_of_the_page_into_it(child):
    screen = practise(child, "print-a", Phase.MEMORY, 0.0)
    assert not screen.view.shows(115, 120)
    child.draw(resample(np.array([(115.0, 50), (115, 120)]), 2.0))
    assert inked(child, (115, 118))


def test_a_pad_sees_the_whole_page_and_a_tablet_maps_to_the_zoomed_one(child):
    screen, haptics = practise(child, "print-a"), child.app.haptics
    child.wait(0.1)
    zoomed = screen.view
    left, _top, width, _height = haptics.page_on_desktop
    x_px = zoomed.frame.spot((130, 0))[0] * child.app.ui.scale
    under_the_cursor = child.app.window.share_of_desktop(pygame.Rect(x_px, 0, 1, 1))[0]
    assert (under_the_cursor - left) / width * PAGE_MM[0] == pytest.approx(130, abs=0.3)
    on_a_button = zoomed.frame.to_mm(child.find("Skip").rect.center)
    screen.loop_reported(Report(haptics.state, [PenSample(child.now, *on_a_button, True)]))
    assert on_a_button[0] > 0 and not screen.attempt.wet
    haptics.rig = replace(haptics.rig, pad_ready=True)
    child.app.draw()
    assert screen.view.region == pytest.approx((0, 0, *PAGE_MM))


def test_each_side_of_a_tent_has_its_number_on_its_own_side():
    tent = [np.array([(48.0, 32), (x, 102)]) for x in (20, 76)]
    (left, _y), (right, _y) = views.number_places(Frame(5, (0, 0)), tent, clear_of=30)
    assert left < 48 * 5 - 44 and right > 48 * 5 + 44


@pytest.mark.usefixtures("pseudo_language")
@pytest.mark.parametrize("size", [(1024, 600), (768, 1024)])
def test_the_warnings_the_prompts_and_the_inks_are_translated_and_fit(start, size):
    driver = start(size)
    driver.app.screen.enter(driver.app.state.store.add_learner("Ελένη"))
    driver.settle()
    walk = Walk(driver, [])
    for lesson, phase in (("print-t", Phase.CUES), ("print-t", Phase.MEMORY), ("inking-leaf", Phase.TRACE)):
        screen = practise(driver, lesson, phase)
        walk.press("Colour", "Blue")
        for _second in range(60):
            driver.step(seconds=1)
            if screen.exercise.prompt:
                walk.look()
        backwards = resample(screen.attempt.line[::-1], 4.0)
        driver.step([pointer(driver, "down", backwards[0])])
        driver.step([pointer(driver, "move", at) for at in backwards[1:10]])
        walk.look()
        driver.step([pointer(driver, "up", backwards[9])])
        walk.look()
        driver.app.pop()
