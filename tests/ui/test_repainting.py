"""What the display is given, piece by piece, is exactly what painting every frame whole would give."""

import random
from weakref import ref

import numpy as np
import pygame
import pytest
from pygame import Rect, Surface

from trainer.geometry import resample
from trainer.practice.coach import Plan
from trainer.practice.pens import PENS
from trainer.practice.records import Phase
from trainer.ui.kit import raster, scene
from trainer.ui.kit.plate import Plate
from trainer.ui.learner.free import FreeScreen
from trainer.ui.learner.result import ResultScreen
from trainer.ui.page.frame import Frame

INK = pygame.Color(PENS["pen"].colour)
SIZE = (640, 480)
RING = 12 * np.column_stack([np.cos(np.linspace(0, 6, 30)), np.sin(np.linspace(0, 6, 30))])


def painted_whole(marks, size):
    surface = Surface(size)
    for (source, left, top, blending), part in marks:
        surface.set_clip(part)
        if isinstance(source, str):
            surface.fill(source, special_flags=blending)
        else:
            source.set_alpha(blending)
            surface.blit(source, (left, top))
    return surface


def same(first, second):
    return np.array_equal(*(pygame.surfarray.pixels2d(one) & 0xFFFFFF for one in (first, second)))


class Display:
    """Holds only what the window was told to show, and checks it after every frame."""

    def __init__(self, app):
        self.app, self.shares = app, []
        self.pixels = app.window.surface.copy()
        app.window.show = self.show

    def show(self, parts):
        surface = self.app.window.surface
        if self.pixels.size != surface.size:
            self.pixels = Surface(surface.size)
        for part in parts:
            self.pixels.blit(surface, part, part)
        self.shares.append(sum(part.w * part.h for part in parts) / (surface.width * surface.height))
        assert same(self.pixels, painted_whole(self.app.ui.scene.marks, surface.size)), "stale pixels"


@pytest.fixture
def display(young):
    young.app.window._window.size = SIZE
    young.settle()
    return Display(young.app)


def begin(driver, lesson_id, plan=Plan(Phase.TRACE, 1.0)):  # noqa: B008
    lesson = driver.app.state.lessons.get(lesson_id)
    driver.app.routes.practise(lesson, plan)
    driver.settle()
    return [resample(line, 3.0) for line in lesson.lines]


def test_a_lesson_with_a_picture_from_the_library_to_its_result(young, display):
    app = young.app
    for _turn in range(3):
        young.step([pygame.Event(pygame.MOUSEWHEEL, y=-1)])
        young.wait(0.05)
    app.state.prefer(show_magnet=True)
    lines = begin(young, "print-t")
    young.draw(lines[0][::-1] + np.array([14, 0]))  # refused
    young.draw(lines[0])
    young.press("Undo")
    young.press("Watch")
    young.wait(0.6)
    young.draw(lines[0])
    young.press("Back")
    assert app.screen.dialog
    young.press("Keep drawing")
    app.toast("Something to read")
    young.wait(0.05)
    app.state.prefer(high_contrast=True)
    young.key(pygame.K_F3)
    app.window._window.size = (600, 800)
    young.settle()
    for line in lines[1:]:
        young.draw(line)
    young.wait_until(lambda: isinstance(app.screen, ResultScreen))
    young.wait(0.5)
    assert app.ink_frames > 20


@pytest.mark.parametrize("lesson_id", ["warmup-waves", "warmup-down", "warmup-circles", "warmup-across"])
def test_moving_scenery(young, display, lesson_id):
    young.draw(begin(young, lesson_id)[0], step_s=0.008)
    young.wait(0.2)


def test_the_free_page_and_the_writing_page(young, display):
    young.app.push(FreeScreen(young.app))
    young.draw(RING + np.array([100, 60]))
    young.draw(RING + np.array([110, 60]))
    young.press("Rubber")
    young.draw(RING + np.array([125, 60]))
    young.press("Undo")
    begin(young, "write-copy-cat", None)
    young.draw(RING + np.array([40, 20]))
    young.press("More lines")
    young.press("Undo")


def test_ink_is_shown_in_the_step_that_brings_it_and_little_else_is_repainted(young, display):
    line = resample(begin(young, "print-l", Plan(Phase.TRACE, 0.0))[0], 1.5)
    first, *rest = Frame.fitting(young.app.ui.px(young.app.screen.page)).place(line)
    young.step([young.pointer_event("down", first / young.app.ui.scale)], 1.0)
    for spot in rest[:5]:  # from under the start's dot
        young.step([young.pointer_event("move", spot / young.app.ui.scale)])
    display.shares.clear()
    for spot in rest[5:]:
        pixel = spot.astype(int).tolist()
        assert display.pixels.get_at(pixel) != INK
        young.step([young.pointer_event("move", spot / young.app.ui.scale)], 0.004)
        assert display.pixels.get_at(pixel) == INK
    assert len(display.shares) == len(rest) - 5 and np.median(display.shares) < 0.005
    young.wait(1.0)
    assert display.shares[-1] == 0


def test_a_closed_page_gives_up_its_pixels_and_a_covered_one_paints_them_again(young, display):
    free = FreeScreen(young.app)
    young.app.push(free)
    young.draw(RING + np.array([100, 60]))
    young.settle()
    before = display.pixels.copy()
    begin(young, "print-a")
    plates = [ref(look[0]) for look, _part in young.app.ui.scene.marks if isinstance(look[0], Plate)]
    closed = young.app.screen  # still held, as by a cycle
    young.app.pop()
    young.settle()
    assert plates and not any(plate() for plate in plates) and closed is not young.app.screen
    ink = [pygame.mask.from_threshold(one, INK, (9, 9, 9)).count() for one in (before, display.pixels)]
    assert ink[1] == pytest.approx(ink[0], rel=0.05)


def test_an_uncovered_window_is_shown_again_whole(young, display):
    display.pixels.fill("black")
    young.step([pygame.Event(pygame.WINDOWEXPOSED)])
    assert display.shares == [1]


@pytest.mark.parametrize(
    ("owner", "name", "fault"),
    [(raster, "note", lambda surface, change: None), (scene, "_outside", lambda whole, other: [])],
)
def test_control_a_change_that_goes_unreported_is_caught(young, display, monkeypatch, owner, name, fault):
    lines = begin(young, "print-l")
    monkeypatch.setattr(owner, name, fault)
    with pytest.raises(AssertionError, match="stale pixels"):
        young.draw(lines[0])
    del young.app.window.show


def test_marks_that_come_go_move_and_change_places_at_random():
    chance = random.Random(1)
    size, plate = (120, 90), Plate((50, 40))
    sources = ["#ff0000", "#2040c0", plate, raster.disc(9, "#00aa00"), raster.glow(20, "#aa00aa")]

    def any_rect():
        return Rect(chance.randint(-20, 110), chance.randint(-20, 80), *chance.choices(range(1, 70), k=2))

    surface, frame, marks = Surface(size), scene.Scene(), []
    for _frame in range(1500):
        change, index = chance.randrange(7), chance.randrange(len(marks) + 1)
        if change < 2 and len(marks) < 12:
            marks.insert(index, [chance.choice(sources), any_rect(), Rect((0, 0), size), 255])
        elif change == 2:
            plate.clear() if index % 3 else raster.stroke(plate, np.reshape(any_rect(), (2, 2)), 5, "#804000")
        elif index < len(marks):
            mark = marks.pop(index)
            if change == 3:
                mark[2] = any_rect().inflate(40, 40).clip((0, 0), size)
            elif change == 4:
                mark[3] = chance.randrange(256)
            if change < 6:
                marks.insert(chance.randrange(len(marks) + 1) if change == 5 else index, mark)
        frame.start(surface)
        frame.fill("#ffffff", surface.get_rect())
        for source, place, frame.clip, alpha in marks:
            if isinstance(source, str):
                frame.fill(source, place)
            else:
                source.set_alpha(alpha)
                frame.blit(source, *place.topleft)
        frame.finish()
        assert same(surface, painted_whole(frame.marks, size))


def test_a_short_line_has_the_pixels_that_it_would_have_among_many():
    chance = np.random.default_rng(2)
    for count in (1, 2, 3, 6) * 10:
        points = chance.uniform(-4, 30, 2) + chance.uniform(-3, 3, (count, 2)).cumsum(axis=0)
        widths = chance.uniform(2, 9, count)
        alone, among = raster.clear_surface((30, 30)), raster.clear_surface((30, 30))
        raster.stroke(alone, points, widths, "#204080")
        raster.strokes(among, [points], widths, "#204080")
        assert (
            np.abs(np.subtract(*(pygame.surfarray.array_alpha(s) for s in (alone, among)), dtype=int)).max()
            <= 1
        )
