"""The app in a window of a real X server, under that server's scriptable pen, mouse and touch screen."""

import time
from contextlib import ExitStack

import numpy as np
import pygame
import pytest

from tests.ui.stylus.xorg import xorg
from trainer.progress import open_store
from trainer.rig.haptics import LocalHaptics
from trainer.ui.app import DOUBLE_CLICK_S
from trainer.ui.automation.driver import Driver
from trainer.ui.kit.pointer import STYLUS_EVENT
from trainer.ui.page.frame import Frame
from trainer.ui.start import open_app
from trainer.ui.stylus import xinput
from trainer.ui.window import Window

COUNT = 200
PRESSURES = np.linspace(0.2, 0.996, COUNT)


class Desk:
    """Nothing here depends on speed: the server has sent each event before the app is stepped."""

    def __init__(self, server, app):
        self.server, self.app, self.driver = server, app, Driver(app)
        self.driver.settle()
        self.driver.press("New learner")
        self.driver.type("Ada")
        for label in ("Done", "Skip", "Skip", "Draw"):
            self.driver.press(label)

    def step(self):
        """Lets enough virtual time pass that nothing is a double click, or the pen's own hand."""
        self.server.flush()
        self.driver.now += 2 * DOUBLE_CLICK_S
        events = self.app.window.events(self.driver.now)
        self.app.step(self.driver.now, events)
        return events

    def on_screen(self, units):
        return np.array(units) * self.app.ui.scale + self.app.window._window.position

    def to_mm(self, pixels):
        frame = Frame.fitting(self.app.screen.page)
        units = (np.array(pixels) - self.app.window._window.position) / self.app.ui.scale
        return np.array([frame.to_mm(place) for place in units])

    def line(self, step_px=0.25, count=COUNT):
        middle = self.on_screen(self.driver.find("Page").rect.center).round()
        return middle + np.outer(np.arange(count), (step_px, step_px / 4))

    def tap(self, device, label):
        device.stroke([self.on_screen(self.driver.find(label).rect.center)])
        self.step()

    def kept(self, device):
        self.tap(device, "Keep")
        self.driver.settle()
        with open_store() as store:
            (summary,) = store.history(store.find_learner("Ada").id, free=True)
            return store.attempt(summary.id)


@pytest.fixture
def desk(home, monkeypatch):
    with ExitStack() as stack:
        server = stack.enter_context(xorg())
        monkeypatch.setenv("DISPLAY", server.display)
        monkeypatch.setenv("SDL_VIDEODRIVER", "x11")
        monkeypatch.setenv("SDL_AUDIODRIVER", "dummy")
        monkeypatch.setenv("SDL_FRAMEBUFFER_ACCELERATION", "0")

        def open_desk(windowed=True, before=lambda server: None):
            before(server)
            pygame.quit()  # another test may have left SDL on its dummy driver
            window = Window(windowed=windowed, size=(1024, 600))
            opened = Desk(server, stack.enter_context(open_app(window, LocalHaptics(), home, None)))
            opened.step()
            return opened

        yield open_desk


@pytest.mark.parametrize("where", ["moved", "full screen"])
def test_every_quarter_pixel_sample_reaches_the_database_with_its_pressure_and_time(desk, where):
    desk = desk(windowed=where == "moved")
    if where == "moved":
        desk.app.window._window.position = (37, 91)
        desk.app.window._window.size = (900, 560)
        desk.step()
    pen, places = desk.server.device("pen"), desk.line()
    expected_mm = desk.to_mm(places)
    began = time.monotonic()
    pen.stroke(places[:100], PRESSURES[:100], lift=False)
    time.sleep(0.05)
    for at, pressure in zip(places[100:], PRESSURES[100:], strict=True):
        pen.move(at, pressure)
    pen.button(False)
    took_s = time.monotonic() - began
    desk.step()  # all in one batch, so only the server can have told the times
    record = desk.kept(pen)
    (piece,) = record.ink
    assert (record.summary.device, piece.samples.shape, piece.timed) == ("stylus", (COUNT, 4), True)
    assert piece.samples[:, :2] == pytest.approx(expected_mm, abs=0.002)  # a quarter pixel is 0.06 mm
    assert piece.samples[:, 3] == pytest.approx(PRESSURES, abs=1e-4)
    intervals = np.diff(piece.samples[:, 2])
    assert intervals.min() >= 0 and intervals[99] > 0.04 and intervals.sum() < took_s + 0.01


def test_with_no_xinput_library_the_pen_is_a_mouse_and_most_samples_are_lost(desk, monkeypatch, capfd):
    monkeypatch.setattr(xinput, "_LIBRARIES", ("libX11.so.6", "libmissing.so"))
    desk = desk()
    pen = desk.server.device("pen")
    pen.stroke(desk.line(), PRESSURES)
    desk.step()
    record = desk.kept(pen)
    (piece,) = record.ink
    assert capfd.readouterr().err == ""
    print(f"pygame alone: {len(piece.samples)} of {COUNT} samples")
    assert record.summary.device == "mouse" and piece.samples.shape[1] == 3
    assert 40 < len(piece.samples) < 70


def test_an_x_error_leaves_the_pointer_to_sdl(desk, monkeypatch):
    desk = desk()
    monkeypatch.setattr("trainer.ui.stylus.sdl.Sdl.x11_window", lambda *_: xinput.XWindow(0x7654321, 0))
    desk.step()
    desk.server.device("pen").stroke(desk.line(5, 10), PRESSURES[:10])
    desk.step()
    assert (desk.app.screen.sketch.device, len(desk.app.screen.sketch.ink)) == ("mouse", 1)


def test_a_mouse_and_a_finger_work_beside_the_pen_and_the_eraser_end_rubs_out(desk):
    desk = desk()
    pen, eraser, mouse, glass = map(desk.server.device, ("pen", "eraser", "mouse", "glass"))
    sketch, places = desk.app.screen.sketch, desk.line(8, 10)
    mouse.stroke(places)
    desk.step()
    assert (sketch.device, [piece.samples.shape for piece in sketch.ink]) == ("mouse", [(10, 3)])
    mouse.button(True, 5)
    mouse.button(False, 5)
    assert [event.y for event in desk.step() if event.type == pygame.MOUSEWHEEL] == [-1]
    desk.tap(pen, "Undo")
    for action, at in zip(["down", *["move"] * 8, "up"], places, strict=True):
        glass.touch(action, at)
    desk.step()
    assert (sketch.device, len(sketch.ink), len(sketch.drawing)) == ("touch", 2, 1)
    eraser.stroke(desk.line(2, 40), PRESSURES[:40])
    desk.step()
    assert not sketch.drawing and not sketch.rubbing
    desk.tap(mouse, "Undo")
    assert len(sketch.drawing) == 1


def test_the_pen_wins_over_a_palm_that_landed_first_and_slides(desk):
    desk = desk()
    pen, glass, places = desk.server.device("pen"), desk.server.device("glass"), desk.line(2, 20)
    glass.touch("down", places[0] + (60, 60))
    glass.touch("move", places[0] + (160, 90))
    desk.step()
    pen.stroke(places[:10], PRESSURES[:10], lift=False)
    for at in places[10:]:
        pen.move(at, 0.5)
        glass.touch("move", at + 100)  # which drags the shared pointer away from the pen
    pen.button(False)
    desk.step()
    glass.touch("up", places[0] + 100)
    desk.step()
    (piece,) = desk.app.screen.sketch.ink
    assert piece.samples[:, :2] == pytest.approx(desk.to_mm(places), abs=0.002)


def test_a_pen_may_be_plugged_in_later_and_pulled_out_in_mid_stroke(desk):
    desk = desk(before=lambda server: [server.plug(name, False) for name in ("pen", "eraser")])
    assert not desk.app.window._stylus.wait(0)  # with no pen, SDL has the pointer
    desk.server.plug("pen", True)
    desk.step()
    desk.server.device("pen").stroke(desk.line(), PRESSURES, lift=False)
    desk.app.window.wait(3600)  # the pen ends the app's sleep
    assert sum(event.type == STYLUS_EVENT for event in desk.step()) >= COUNT
    desk.server.plug("pen", False)
    desk.step()
    desk.server.device("mouse").stroke(desk.line(8, 10))
    desk.step()
    assert [piece.samples.shape for piece in desk.app.screen.sketch.ink] == [(COUNT, 4), (10, 3)]
