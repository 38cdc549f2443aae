from dataclasses import replace

import numpy as np
import pytest

from trainer.geometry import distances_to, resample
from trainer.simulation.closed_loop import simulate
from trainer.simulation.learner import CAREFUL, TYPICAL, SimulatedHand
from trainer.simulation.shapes import corner, handwriting

EXACT = replace(TYPICAL, drift=0.0, tremor_mm=0.0)


def ink(points, traits, seed=0, dt=0.002, force=(0, 0)):
    hand = SimulatedHand(points, traits, seed)
    return np.array([hand.step(dt, force) for _ in iter(lambda: hand.finished, True)])


@pytest.mark.parametrize(
    "points", [np.array([(5.0, 5.0)]), corner(170, 20), handwriting(10)], ids=["dot", "cusp", "10 mm"]
)
@pytest.mark.parametrize("dt", [0.002, 1 / 60])
def test_a_careful_hand_covers_the_whole_stroke_and_keeps_to_it(points, dt):
    drawn = ink(points, CAREFUL, dt=dt)
    assert distances_to(drawn, [points]).max() < 1
    assert distances_to(resample(points, 0.5), [drawn]).max() < 1


def test_the_seed_decides_the_drawing():
    first, again, other = (ink(corner(60), TYPICAL, seed)[:900] for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert np.abs(first - other).max() > 1


def test_it_keeps_its_pace_and_slows_for_a_corner():
    trace = simulate(None, SimulatedHand(corner(120), EXACT))
    speeds = np.linalg.norm(np.diff(trace.pen, axis=0), axis=1) / 0.002
    assert np.median(speeds) == pytest.approx(EXACT.pace, rel=0.03)
    assert speeds[np.linalg.norm(trace.pen[1:] - corner(120)[1], axis=1) < 1].min() < 0.5 * EXACT.pace


def test_a_steady_force_moves_it_as_far_as_yielding_and_sight_balance():
    traits = replace(EXACT, sight=2.0)
    aside = ink([(0, 0), (200, 0)], traits, force=(0, 0.1))[-1, 1]
    assert aside == pytest.approx(0.1 / traits.grip / traits.yielding_s / traits.sight, rel=0.02)
