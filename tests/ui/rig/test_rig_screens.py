"""The real app on virtual time, over the emulated rig."""

from contextlib import closing
from functools import partial

import pytest

from tests.rig.fixtures import programs, short_survey  # noqa: F401
from trainer.rig.emulator.board import EndStop
from trainer.rig.haptics import LocalHaptics
from trainer.rig.hardware import Rig
from trainer.rig.service import LoopService
from trainer.rig.settings import RigSettings, change_rig_settings, load_rig_settings
from trainer.simulation.lockstep_rig import LockStep, LoosePen
from trainer.ui.rig import RigScreen


def says(driver, words):
    return any(words in text for text in driver.app.ui.texts)


def wait_for(driver, words, within_s=20):
    until = driver.now + within_s
    while not says(driver, words):
        assert driver.now < until, driver.app.ui.texts
        driver.step(seconds=0.2)


def open_rig_screen(start, haptics):
    driver = start(haptics=haptics)
    driver.app.push(RigScreen(driver.app))
    wait_for(driver, "Check again")
    return driver


@pytest.fixture
def rig(programs, tmp_path, home):  # noqa: F811
    with closing(
        LockStep(programs, tmp_path, settings=RigSettings(), store=partial(change_rig_settings, home))
    ) as rig:
        yield rig


def test_with_no_rig_it_says_so_and_options_are_stored(start, home):
    hardware = Rig(RigSettings(), list, partial(change_rig_settings, home))
    driver = open_rig_screen(start, LocalHaptics(LoopService(rig=hardware)))
    assert says(driver, "No rig is connected")
    with pytest.raises(LookupError):
        driver.find("Calibrate")

    driver.press("Pad and pen options")
    driver.press("Medium, 250")
    driver.press("Left-handed")
    driver.press("Done")
    stored = load_rig_settings(home)
    assert (stored.pad.detail, stored.pad.rate_hz, stored.magnet.tilt.azimuth_deg) == ("medium", 250, 135)

    driver.press("Stage port")
    driver.press("Type a port")
    driver.type(str(home / "nothing"))
    driver.press("Done")
    wait_for(driver, "There is no port")
    assert load_rig_settings(home).stage.port == str(home / "nothing")
    driver.press("Stage port")
    driver.press("Automatic")
    wait_for(driver, "No rig is connected")


def test_a_copy_of_the_uno_is_used_once_its_port_is_chosen(start, rig):
    rig.emulator.stage_usb_id = (0x1A86, 0x7523)
    driver = open_rig_screen(start, rig.haptics)
    wait_for(driver, "500 samples a second")
    assert says(driver, "No Arduino Uno was found")
    assert rig.emulator.stage_cable.bytes_from_host == 0
    driver.press("Stage port")
    driver.press(str(rig.emulator.stage_cable.path))
    wait_for(driver, "Homed on both end stops")


def test_a_fault_names_its_remedy_and_clears_on_request(start, rig):
    rig.emulator.board.pins.end_stop[1] = EndStop.ALWAYS_OPEN
    driver = open_rig_screen(start, rig.haptics)
    wait_for(driver, "The Y end stop stays open")
    rig.emulator.board.pins.end_stop[1] = EndStop.WORKS
    driver.press("Check again")
    wait_for(driver, "Homed on both end stops")


def begin_calibration(start, rig):
    driver = open_rig_screen(start, rig.haptics)
    wait_for(driver, "Homed on both end stops")
    driver.press("Calibrate")
    driver.press("Start")
    wait_for(driver, "Put the pen down")
    assert rig.emulator.board.pins.coil_cycles == 0
    rig.emulator.hand = LoosePen((115.0, 65.0))
    return driver


@pytest.mark.usefixtures("short_survey")
def test_the_guided_calibration_survives_a_lift_and_is_stored(start, rig, home):
    driver = begin_calibration(start, rig)
    wait_for(driver, "2 of 7 circles", 30)
    hand = rig.emulator.hand
    rig.lift()
    wait_for(driver, "back where you lifted it")
    assert rig.emulator.duty == 0
    rig.emulator.hand = hand
    wait_for(driver, "Residual", 60)
    assert load_rig_settings(home).calibration.steps_per_mm == pytest.approx((22.14, 22.14), rel=0.01)
    driver.press("Done")
    driver.wait(0.3)
    assert (driver.app.haptics.status, rig.emulator.duty) == ("Pad and magnet ready", 0)


@pytest.mark.parametrize("button", ["Stop", "Back"])
def test_leaving_a_calibration_switches_the_coil_off_and_stores_nothing(start, rig, home, button):
    driver = begin_calibration(start, rig)
    driver.wait(2)
    assert rig.emulator.duty > 0.8
    driver.press(button)
    driver.wait(0.02)
    assert rig.emulator.duty == 0
    assert load_rig_settings(home).calibration is None
