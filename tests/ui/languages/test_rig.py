"""Every screen of the rig, in the pseudo-language."""

from contextlib import closing
from functools import partial

import pytest

from tests.rig.fixtures import programs, short_survey  # noqa: F401
from tests.ui.languages.walking import Walk, screens_of
from trainer.language import _
from trainer.rig.calibration.survey import SurveyStep
from trainer.rig.emulator.board import EndStop
from trainer.rig.haptics import LocalHaptics
from trainer.rig.hardware import Rig
from trainer.rig.service import LoopService
from trainer.rig.settings import RigSettings, change_rig_settings
from trainer.rig.status import Health, Part
from trainer.simulation.lockstep_rig import LockStep, LoosePen
from trainer.ui.rig.watching import WatchingScreen

pytestmark = pytest.mark.usefixtures("pseudo_language")


@pytest.fixture
def rig(programs, tmp_path, home):  # noqa: F811
    store = partial(change_rig_settings, home)
    with closing(LockStep(programs, tmp_path, settings=RigSettings(), store=store)) as rig:
        yield rig


def open_rig(start, haptics):
    walk = Walk(start(haptics=haptics))
    walk.driver.app.routes.rig()
    return walk


def look_when(walk, condition, within_s=90):
    """Lets the rig run until `condition` holds for what the screen has been told of it."""
    driver = walk.driver
    until = driver.now + within_s
    while not ((details := driver.app.screen.details) and condition(details)):
        assert driver.now < until, driver.app.ui.texts
        driver.step(seconds=0.2)
    walk.allowed += [words for port in details.ports for words in (port.path, port.name)]
    walk.look()


def problem_with(part):
    return lambda details: any(one.part is part and one.health is Health.PROBLEM for one in details.findings)


def at_step(step):
    return lambda details: details.calibration and details.calibration.phase is step


@pytest.mark.usefixtures("short_survey")
def test_every_screen_with_a_rig(start, rig):
    walk = open_rig(start, rig.haptics)
    look_when(walk, lambda details: details.can_calibrate)
    walk.press("Pad port", "Type a port", "Cancel", "Cancel", "Stage port", "Cancel")
    walk.press("Pad and pen options", "Done", "Calibrate", "Start")
    look_when(walk, at_step(SurveyStep.WAITING))
    rig.emulator.hand = LoosePen((115.0, 65.0))
    look_when(walk, at_step(SurveyStep.LEADING))
    look_when(walk, at_step(SurveyStep.DONE))
    walk.press("Done")
    look_when(walk, lambda details: details.calibration is None)
    assert set(screens_of("trainer.ui.rig")) - {WatchingScreen} <= walk.screens


def test_a_calibration_that_fails(start, rig):
    walk = open_rig(start, rig.haptics)
    look_when(walk, lambda details: details.can_calibrate)
    walk.press("Calibrate", "Start")
    look_when(walk, at_step(SurveyStep.WAITING))
    rig.emulator.stage_cable.pull()
    look_when(walk, at_step(SurveyStep.FAILED))


def test_a_fault_and_its_remedy(start, rig):
    rig.emulator.board.pins.end_stop[1] = EndStop.ALWAYS_OPEN
    look_when(open_rig(start, rig.haptics), problem_with(Part.STAGE))


def test_no_rig_and_a_port_that_is_not_there(start, home):
    hardware = Rig(RigSettings(), list, partial(change_rig_settings, home))
    walk = open_rig(start, LocalHaptics(LoopService(rig=hardware)))
    look_when(walk, lambda details: details.findings)
    port = str(home / "nothing")
    walk.allowed.append(port)
    walk.press("Stage port", "Type a port")
    walk.driver.type(port)
    walk.driver.press(_("Done"))
    look_when(walk, problem_with(Part.BOARD))


def test_a_demonstration_which_has_no_rig(start):
    open_rig(start, LocalHaptics()).look()
