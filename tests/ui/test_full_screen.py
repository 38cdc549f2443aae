from contextlib import suppress

import pygame
import pytest

from trainer.ui.automation.driver import ClosedError
from trainer.ui.sdl import SdlWindow
from trainer.ui.true_size import display_of

WAYS_OUT = {
    "button": lambda driver: driver.press("Leave full screen"),
    "F11": lambda driver: driver.key(pygame.K_F11),
    "macOS": lambda driver: driver.key(pygame.K_f, pygame.KMOD_LCTRL | pygame.KMOD_LGUI),
    "power": lambda driver: (driver.press("Close"), driver.wait(1), driver.press("Close")),
}


def kept_in(driver):
    with suppress(ClosedError):
        driver.settle()
    return driver.app.running and driver.app.window.full_screen


def enter(driver, pin):
    driver.type(pin)
    with suppress(ClosedError):
        driver.press("OK")


@pytest.fixture
def locked(driver):
    driver.app.state.store.pin.set("2468")
    driver.press("Full screen")  # going in needs no PIN
    assert kept_in(driver)
    return driver


@pytest.mark.parametrize("way", WAYS_OUT)
def test_with_no_pin_each_way_leads_out(driver, way):
    driver.press("Full screen")
    assert kept_in(driver)
    with suppress(ClosedError):
        WAYS_OUT[way](driver)
    assert not kept_in(driver)


@pytest.mark.parametrize("way", WAYS_OUT)
def test_no_way_out_goes_round_the_pin(locked, way):
    WAYS_OUT[way](locked)
    assert kept_in(locked)
    locked.key(pygame.K_F11)
    enter(locked, "1111")
    assert kept_in(locked) and len(locked.app.screens) == 2
    enter(locked, "2468")
    assert not kept_in(locked)


def test_the_systems_own_close_needs_no_pin(locked):
    locked.app.step(locked.app.now, [pygame.Event(pygame.QUIT)])
    assert not locked.app.running


def test_a_database_that_cannot_be_opened_leaves_the_pin_in_force(locked, start, home):
    locked.app.state.store.close()
    (home / "progress.sqlite").write_bytes(b"rubbish" * 999)
    driver = start()
    assert not driver.app.state.is_open
    driver.press("Full screen")
    driver.key(pygame.K_F11)
    assert kept_in(driver)
    enter(driver, "2468")
    assert not kept_in(driver)


def test_a_tablet_spans_every_monitor(driver, monkeypatch):
    window = driver.app.window
    ours = pygame.Rect(window._window.position, window.size)
    main = ours.move(-ours.width, 0)
    monkeypatch.setattr(SdlWindow, "displays", lambda self: [main, ours])
    monkeypatch.setattr(pygame.display, "get_desktop_sizes", lambda: [main.size, ours.size])
    assert window.share_of_desktop(window.surface.get_rect()) == pytest.approx((0.5, 0, 0.5, 1))
    assert display_of(window).startswith("other")
    monkeypatch.setattr(SdlWindow, "displays", lambda self: [ours, main])
    assert display_of(window).startswith("main")
