"""A lesson in the real app, on the emulated rig, with a cable pulled halfway."""

from contextlib import closing

import pytest

from tests.rig.fixtures import programs  # noqa: F401
from trainer.geometry import length, resample, section
from trainer.rig import hardware
from trainer.simulation.learner import SimulatedHand, Traits
from trainer.simulation.lockstep_rig import LockStep
from trainer.ui.automation.demo import open_lesson
from trainer.ui.learner.result import ResultScreen

QUICK = Traits(pace=70.0)


@pytest.fixture
def rig(programs, tmp_path):  # noqa: F811
    with closing(LockStep(programs, tmp_path)) as rig:
        yield rig


def rig_wait(driver, seconds):
    """With few frames, since nothing on the screen matters meanwhile."""
    for _ in range(round(seconds / 0.25)):
        driver.step(seconds=0.25)


@pytest.mark.parametrize("carry_on_with", ["pad", "mouse"])
def test_the_ink_outlives_a_pulled_cable_and_the_stroke_can_be_finished(start, rig, carry_on_with):
    driver = start(haptics=rig.haptics)
    attempt = open_lesson(driver, "shape-line", None, strength=1.0).attempt
    whole_mm = length(attempt.line)
    rig_wait(driver, 2.0)
    rig.emulator.hand = SimulatedHand(attempt.line, QUICK)
    driver.wait_until(lambda: rig.emulator.hand.along_mm > whole_mm / 2)
    assert rig.emulator.duty > 0

    rig.emulator.pad_cable.pull()
    rig.lift()
    driver.wait(0.3)
    assert hardware.PAD_LOST in driver.app.ui.texts
    assert rig.emulator.duty == 0
    assert attempt.resume_mm == pytest.approx(whole_mm / 2, abs=8)

    rest = section(attempt.line, attempt.resume_mm, whole_mm)
    if carry_on_with == "pad":
        rig.emulator.pad_cable.plug()
        rig_wait(driver, 1.5)
        rig.emulator.hand = SimulatedHand(rest, QUICK)
        driver.wait(0.5)
        assert rig.emulator.duty > 0
        driver.wait_until(lambda: rig.emulator.hand.finished)
        rig.lift()
    else:
        driver.draw(resample(rest, 1.0))
    driver.wait_until(lambda: isinstance(driver.app.screen, ResultScreen))
    first, second = driver.app.screen.record.drawing
    assert first.samples.shape[1] == 4  # with pressure
    assert length(first.samples[:, :2]) > 0.4 * whole_mm and len(second.samples) > 20
