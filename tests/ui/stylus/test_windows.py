"""Made-up events, in the forms that SDL 2's SDL_windowsevents.c sends. No Windows runs here."""

from itertools import permutations

import numpy as np
import pygame
import pytest

from trainer.geometry import resample
from trainer.progress import open_store
from trainer.ui.learner.result import ResultScreen
from trainer.ui.page.frame import Frame
from trainer.ui.stylus.sdl import Sdl
from trainer.ui.stylus.windows import WindowsPen

PEN, GLASS = 65601, 65603  # device handles
FINGERS = {"down": pygame.FINGERDOWN, "move": pygame.FINGERMOTION, "up": pygame.FINGERUP}


class Tablet:
    def __init__(self, driver):
        self.driver = driver
        self._reader = WindowsPen({PEN: "pen", GLASS: "touch"}.get, lambda: driver.app.window.size)

    def send(self, *events):
        self.driver.step(self._reader.read(self.driver.now, list(events)), 0.004)

    def finger(self, device, action, at):
        x, y = np.array(at) / self.driver.app.ui.area.size
        return pygame.Event(FINGERS[action], touch_id=device, finger_id=2, x=x, y=y, pressure=1.0)

    def pen(self, action, at):
        """The touch, SDL's imitation of a mouse, and Windows's own, which nothing marks as a copy."""
        copy = self.driver.pointer_event(action, at)
        imitation = pygame.Event(copy.type, copy.dict | {"touch": True})
        return self.finger(PEN, action, at), imitation, copy

    def write(self, places, order=(0, 1, 2)):
        for action, at in [("down", places[0]), *(("move", at) for at in places[1:]), ("up", places[-1])]:
            for number in order:
                self.send(self.pen(action, at)[number])

    def palm(self, action, at):
        self.send(self.finger(GLASS, action, at))


@pytest.fixture
def tablet(young):
    young.press("Draw")
    young.wait(1)
    return Tablet(young)


def line(driver):
    return np.array(driver.find("Page").rect.center) + np.outer(np.arange(12), (0.25, 3.1))


def test_the_pen_draws_once_with_its_fractions_in_whatever_order_its_copies_come(tablet):
    screen, places = tablet.driver.app.screen, line(tablet.driver)
    expected = np.array([Frame.fitting(screen.page).to_mm(at) for at in places])
    for count, order in enumerate(permutations(range(3)), 1):
        tablet.write(places, order)
        tablet.driver.wait(0.6)
        assert (len(screen.sketch.ink), screen.sketch.device) == (count, "stylus")
        assert screen.sketch.ink[-1].samples[:, :2] == pytest.approx(expected)
        assert screen.sketch.ink[-1].samples.shape[1] == 3  # SDL's constant is no pressure


@pytest.mark.parametrize("copy", ["first", "second", "after the lift"])
def test_a_tap_presses_once(tablet, copy):
    driver, sketch = tablet.driver, tablet.driver.app.screen.sketch
    for _ in range(3):
        tablet.write(line(driver))
    undo = driver.find("Undo").rect.center
    driver.wait(0.6)
    if copy == "after the lift":
        tablet.write([undo], (0,))
        driver.wait(0.3)
        tablet.write([undo], (2,))
    else:
        tablet.write([undo], (2, 0) if copy == "first" else (0, 2))
    assert len(sketch.drawing) == 2
    driver.wait(0.6)
    tablet.write([undo], (2,))  # by now it is a real mouse
    assert len(sketch.drawing) == 1


def test_a_palm_that_slid_far_leaves_no_ink_and_does_not_hold_up_a_button(tablet):
    driver, sketch, places = tablet.driver, tablet.driver.app.screen.sketch, line(tablet.driver)
    tablet.palm("down", places[0])
    tablet.palm("move", places[0] + 120)
    assert sketch.wet
    tablet.write([driver.find("Blue").rect.center])
    tablet.palm("up", places[0] + 130)
    assert (sketch.ink, sketch.wet, sketch.pen) == ([], [], "brush/blue")


def test_a_palm_on_a_button_presses_nothing_before_during_or_just_after_a_stroke(tablet):
    driver, sketch, places = tablet.driver, tablet.driver.app.screen.sketch, line(tablet.driver)
    red = driver.find("Red").rect.center
    tablet.palm("down", red)
    tablet.write(places)
    tablet.palm("up", red)
    tablet.send(*tablet.pen("down", places[0]))
    driver.wait(0.6)
    for moment in ("during", "after"):
        tablet.palm("down", red)
        tablet.send(*tablet.pen("up", places[0]) if moment == "during" else ())
        tablet.palm("up", red)
    assert len(sketch.ink) == 2 and "red" not in sketch.pen
    driver.wait(0.6)
    driver.press("Red", finger=1)
    assert "red" in sketch.pen


def test_a_letter_traced_over_a_sliding_palm_is_stored_as_a_stylus_s(young):
    lesson, tablet = young.app.state.lessons.get("print-t"), Tablet(young)
    young.app.routes.practise(lesson)
    young.app.screen.exercise.watched()
    young.wait(1)
    frame = Frame.fitting(young.app.screen.page)
    start = frame.place(lesson.lines[0])[0]
    tablet.palm("down", start)
    tablet.palm("move", start + 90)
    for stroke in lesson.lines:
        tablet.write(frame.place(resample(stroke, 1.5)))
    young.wait_until(lambda: isinstance(young.app.screen, ResultScreen))
    with open_store() as store:
        (summary,) = store.history(store.learners()[0].id)
        assert (summary.device, summary.stars, len(store.attempt(summary.id).ink)) == ("stylus", 3, 2)


def test_rows_shrink_once_a_stylus_is_used_and_grow_again_when_a_finger_draws(tablet):
    driver = tablet.driver

    def row_mm():
        driver.app.routes.practise(driver.app.state.lessons.get("write-copy-dog"))
        driver.settle()
        pitch_mm = driver.app.screen.composition.paper.pitch_mm
        driver.app.pop()
        driver.wait(1)
        return pitch_mm

    coarse_mm = row_mm()
    tablet.write(line(driver))
    assert row_mm() < coarse_mm
    driver.drag(line(driver)[0] + np.array([(0, 0), (60, 0), (120, 0)]), finger=1)
    assert row_mm() == coarse_mm


def test_pygame_s_own_sdl_is_asked_for_the_name(driver):
    assert Sdl().touch_name(PEN) == ""
