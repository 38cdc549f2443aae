import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.control import StageLimits, travel
from trainer.control.penfilter import PenFilter
from trainer.control.stage import CommandsInFlight
from trainer.errors import BadValueError

DT = 0.002


def journey(start, target, limits, delay=5, seconds=2.0):
    position, velocity, in_flight, rows = np.array(start, float), np.zeros(2), [np.zeros(2)] * delay, []
    for _ in range(round(seconds / DT)):
        command = travel(target, position, velocity, limits)
        assert command.alpha == 0
        assert np.abs(command.acceleration).max() <= limits.acceleration
        in_flight.append(command.acceleration)
        velocity = velocity + in_flight.pop(0) * DT
        position = position + velocity * DT
        rows.append((position, velocity))
    return np.transpose(rows, (1, 0, 2))


@pytest.mark.parametrize("delay", [0, 5])
def test_travel_is_nearly_as_quick_as_the_stage_and_does_not_overshoot(delay):
    positions, velocities = journey((10, 100), (210, 90), StageLimits(), delay)
    quickest_s = 200 / 300 + 300 / 1000
    arrived_s = DT * np.argmax(np.linalg.norm(positions - (210, 90), axis=1) < 1)
    assert quickest_s - 0.06 < arrived_s < quickest_s + 0.2
    assert positions[:, 0].max() < 210.2
    assert np.abs(velocities).max() < 300 * 1.02
    assert positions[-1] == pytest.approx((210, 90), abs=0.01)


def test_travel_stops_at_the_end_of_the_stage():
    positions, _ = journey((10, 10), (500, -300), StageLimits(low=(0, 0), high=(100, 50)))
    assert positions[:, 0].max() < 100.2
    assert positions[:, 1].min() > -0.2
    assert positions[-1] == pytest.approx((100, 0), abs=0.05)


def test_travel_brakes_when_it_cannot_tell_where_to_go():
    command = travel((math.nan, 0), (0, 0), (100, -5))
    assert not command.ok
    assert np.sign(command.acceleration).tolist() == [-1, 1]


@pytest.mark.parametrize("wrong", [{"speed": 0}, {"acceleration": math.nan}, {"low": (300, 0)}])
def test_impossible_limits_are_refused(wrong):
    with pytest.raises(BadValueError):
        StageLimits(**wrong)


@given(
    st.lists(st.tuples(st.integers(0, 8), st.floats(-1000, 1000)), min_size=1, max_size=30),
    st.integers(0, 20),
)
def test_the_wire_foresees_a_delayed_stage_exactly(commands, latency_ms):
    in_flight, by_ms = CommandsInFlight(latency_ms / 1000), [0.0] * latency_ms
    for held_ms, acceleration in commands:
        in_flight.latest = complex(acceleration)
        foreseen = in_flight.roll_forward(held_ms / 1000, 3 + 0j, 20 + 0j)
        by_ms += [acceleration] * held_ms
    position, velocity = 3.0, 20.0
    for acceleration in by_ms[len(by_ms) - latency_ms :]:
        position, velocity = position + velocity / 1000 + acceleration / 2e6, velocity + acceleration / 1000
    assert foreseen == pytest.approx((position, velocity), abs=1e-8)


def test_the_pen_filter_is_the_textbook_kalman_filter():
    random, agility = np.random.default_rng(0), 5000.0
    ours = PenFilter(agility)
    state, covariance = np.zeros(2), np.diag([0.05**2, 30.0**2])
    for t, dt in zip(np.cumsum(steps := random.uniform(0.001, 0.01, 200)), steps, strict=True):
        sample = 20 * math.sin(3 * t) + random.normal(0, 0.05)
        move = np.array([[1, dt], [0, 1]])
        state = move @ state
        covariance = move @ covariance @ move.T + agility * np.array(
            [[dt**3 / 3, dt**2 / 2], [dt**2 / 2, dt]]
        )
        gain = covariance[:, 0] / (covariance[0, 0] + 0.05**2)
        state, covariance = state + gain * (sample - state[0]), covariance - np.outer(gain, covariance[0])
        ours.update(dt, complex(sample))
        assert (ours.position, ours.velocity) == pytest.approx(tuple(state))


@pytest.mark.parametrize("burst_ticks", [2, 4, 8])
def test_the_pen_filter_sees_a_mouse_move_steadily_and_then_stop(burst_ticks):
    pen, speeds = PenFilter(5000.0), []
    for tick in range(600):
        reported_s = min(tick - tick % burst_ticks, 400) * DT
        pen.update(DT, complex(round(90 * reported_s / 0.25) * 0.25))
        speeds.append(pen.velocity.real)
    assert speeds[150:400] == pytest.approx([90] * 250, rel=0.08)
    assert abs(speeds[500]) < 1
