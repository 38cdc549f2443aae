"""The blank page and the gallery."""

import numpy as np
import pygame
import pytest

from trainer.practice.pens import INKS
from trainer.progress import open_store
from trainer.ui.page.frame import Frame


def line(x):
    return np.column_stack([np.full(30, float(x)), np.linspace(30, 100, 30)])


def colour_at(driver, x, y=65):
    driver.app.draw()
    spot = np.array(Frame.fitting(driver.app.screen.page).spot((x, y))) * driver.app.ui.scale
    return driver.app.window.surface.get_at(spot.round().astype(int).tolist())


def stored(driver):
    learner = driver.app.state.learners[0] if driver.app.state.learners else driver.app.state.learner
    with open_store() as store:
        return [store.attempt(summary.id) for summary in store.history(learner.id, free=True)]


def test_a_drawing_in_two_inks_with_a_gap_rubbed_out_goes_to_the_gallery(young, home):
    young.press("Draw")
    for ink, x in (("Blue", 80), ("Red", 110), ("Red", 140)):
        young.press(ink)
        young.draw(line(x))
    assert [colour_at(young, x) for x in (80, 110)] == [
        pygame.Color(INKS[ink].colour) for ink in ("blue", "red")
    ]
    young.press("Rubber")
    young.draw(np.array([(100, 60), (110, 60), (120, 60)]))
    assert colour_at(young, 110, 60) == pygame.Color(young.app.ui.theme.paper)
    assert colour_at(young, 110, 70) == pygame.Color(INKS["red"].colour)
    young.press("Keep")
    (record,) = stored(young)
    assert [(round(piece.samples[0, 0]), piece.pen) for piece in record.drawing] == [
        (80, "brush/blue"),
        (110, "brush/red"),
        (110, "brush/red"),
        (140, "brush/red"),
    ]
    assert young.app.state.history == []
    young.press("My drawing")
    young.press("Save")
    (svg,) = (home / "exports").glob("*.svg")
    assert INKS["blue"].colour in svg.read_text("utf-8")


@pytest.mark.parametrize("leaving", ["back", "closing"])
def test_leaving_keeps_the_drawing_and_an_empty_page_keeps_nothing(young, leaving):
    young.press("Draw")
    young.press("Back")
    young.press("Draw")
    young.draw(line(100))
    getattr(young.app.screen, leaving)()
    young.settle()
    assert len(stored(young)) == 1


def test_a_palm_that_rests_first_leaves_no_ink(young):
    young.press("Draw")
    palm = Frame.fitting(young.app.screen.page).spot((150, 115))
    young.step([young.pointer_event("down", palm, 1)])
    young.draw(line(100), finger=2)
    young.step([young.pointer_event("up", palm, 1)])
    assert [round(piece.samples[0, 0]) for piece in young.app.screen.sketch.drawing] == [100]
