import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.bench.rig import lock_step, misalignment, misplacement_mm, pull_mid_stroke
from trainer.control.magnet import pull
from trainer.errors import UserError
from trainer.geometry import PAGE_MM
from trainer.rig.calibration.alignment import Calibration, fit
from trainer.rig.calibration.survey import Survey, SurveyStep
from trainer.rig.devices import PenSample
from trainer.rig.loop import TICK_S
from trainer.rig.settings import RigSettings
from trainer.simulation.lockstep_rig import LoosePen

STEPS = np.array([(x, y) for x in (800, 2300, 3800) for y in (700, 2100)], dtype=float)


def test_a_mapping_worked_by_hand():
    turned = Calibration(offset_mm=(10, 20), rotation_deg=90, mirrored=True, steps_per_mm=(20, 25))
    assert turned.to_page([(200, 0), (0, 250)]) == pytest.approx(np.array([(10, 30), (20, 20)]))


@given(st.floats(-179, 179), st.booleans(), st.floats(15, 29), st.floats(15, 29), st.floats(-200, 200))
def test_exact_points_give_back_their_mapping(angle, mirrored, x_scale, y_scale, shift):
    turn = np.exp(1j * np.radians(angle))
    page = shift + 7j + turn * (STEPS[:, 0] / x_scale + (-1j if mirrored else 1j) * STEPS[:, 1] / y_scale)
    found = fit(STEPS, np.c_[page.real, page.imag])
    assert (found.rotation_deg, *found.steps_per_mm) == pytest.approx((angle, x_scale, y_scale), abs=1e-3)
    assert (*found.offset_mm, found.residual_mm) == pytest.approx((shift, 7, 0), abs=1e-3)
    assert found.mirrored == mirrored


def test_the_residual_is_that_of_the_stored_mapping():
    page = STEPS / 20 + np.random.default_rng(0).normal(0, 0.5, STEPS.shape)
    found = fit(STEPS, page)
    misses = np.linalg.norm(found.to_page(STEPS) - page, axis=1)
    assert found.residual_mm == pytest.approx(np.sqrt(np.mean(misses**2)), abs=0.002)


@pytest.mark.parametrize(
    ("page", "words"),
    [
        (STEPS / 20 + np.eye(6, 2) * 8, "disagree"),
        (STEPS / (20, 44), "Y axis makes 44 steps"),
        (np.full((6, 2), 50.0), "X axis"),
    ],
)
def test_measurements_that_cannot_be_right_are_refused(page, words):
    with pytest.raises(UserError, match=words):
        fit(STEPS, page)


def run_survey(pen, seconds):
    survey, magnet, duties = Survey((240, 146)), (0, 0), []
    for now in np.arange(0, seconds, 5 * TICK_S):
        if point := survey.step(now, pen(now), magnet):
            magnet = point.position
            duties.append(point.duty)
    return survey.progress(), duties


def test_a_pen_that_does_not_follow_is_given_up():
    progress, _ = run_survey(lambda now: PenSample(now, 115, 65, True), 20)
    assert (progress.phase, progress.result) == (SurveyStep.FAILED, None)
    assert "did not follow" in progress.instruction


def test_a_pen_that_snags_is_fetched_again():
    stage = Calibration(offset_mm=(-5, -8), rotation_deg=0, mirrored=False, steps_per_mm=(20, 20))
    survey, pen, magnet, duty = Survey((240, 146)), LoosePen((115, 65)), (0, 0), 0.0
    for now in np.arange(0, 75, 2 * TICK_S):
        if not 9 < now < 10:
            pen.step(2 * TICK_S, pull(stage.to_page(magnet) - pen.position, duty))
        point = survey.step(now, PenSample(now, *pen.position, True), magnet)
        magnet, duty = (point.position, point.duty) if point else (magnet, 0.0)
    assert misplacement_mm(survey.result, stage).mean() < 0.3


@pytest.mark.parametrize("pen", [None, PenSample(0, 115, 65, False), PenSample(-1, 115, 65, True)])
def test_without_a_fresh_pen_the_coil_stays_off(pen):
    progress, duties = run_survey(lambda now: pen, 125)
    assert max(duties) == 0 and progress.result is None


@pytest.mark.parametrize("seed", range(4))
def test_the_slow_circles_reach_the_corners_of_the_page_and_stay_on_it(seed):
    stage, survey = misalignment(seed), Survey((240, 146))
    magnet, track = (0, 0), []
    for now in np.arange(0, 65, 10 * TICK_S):
        track.append(stage.to_page(magnet))
        point = survey.step(now, PenSample(now, *track[-1], True), magnet)
        magnet = point.position if point else magnet
    assert misplacement_mm(survey.result, stage).max() < 0.05
    assert (np.abs(np.array(track[1:]) - np.divide(PAGE_MM, 2)) < np.divide(PAGE_MM, 2) - 5).all()
    assert (np.ptp(survey.progress().measured, axis=0) > np.multiply(PAGE_MM, 0.65)).all()


def test_a_hidden_misalignment_is_recovered_to_three_tenths_of_a_millimetre_all_over_the_page(programs):
    seed = 1  # shifted, turned, mirrored and out of scale
    hidden = misalignment(seed)
    with lock_step(programs, hidden, RigSettings()) as rig:
        found = rig.calibrate(seed).result
        assert found.mirrored == hidden.mirrored
        assert misplacement_mm(found, hidden).max() < 0.3
        assert rig.emulator.board.pins.lost_steps[:] == [0, 0]

        pull_mid_stroke(rig)  # it is in use at once
        rig.lift()
        rig.haptics.follow(None)
        rig.run(0.3)
        assert rig.haptics.state.magnet == pytest.approx(rig.emulator.magnet, abs=0.3)
