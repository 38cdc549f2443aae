"""Whatever comes in, a finite and bounded command goes out, or a clear error."""

import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trainer.control import StageLimits, make_controller
from trainer.control.solver import RealTimeSolver
from trainer.errors import BadValueError
from trainer.geometry import length
from trainer.simulation.closed_loop import simulate
from trainer.simulation.hands import RouteHand

LINE = np.array([(30.0, 60.0), (200.0, 60.0)])
KINDS = [
    ("default", "mpcc"),
    ("paper", "mpcc"),
    ("default", "mpc"),
    ("paper", "mpc"),
    ("default", "open-loop"),
]

on_page = st.tuples(st.floats(0, 230), st.floats(0, 130))
anywhere = (
    on_page | st.tuples(st.floats(-1e5, 1e5), st.floats(-1e5, 1e5)) | st.tuples(st.floats(), st.floats())
)
strokes = (
    st.lists(on_page, min_size=1, max_size=6)
    | st.just([(0, 0), (10_000, 0)])
    | st.just([(5, 5), (5, 5 + 1e-9)])
)
gaps = st.sampled_from([0.002] * 6 + [0.0, -0.002, -50.0, 1e-12, 0.05, 0.2, 1e9, math.nan, math.inf])


def assert_safe(command, points, strength):
    assert np.abs(command.acceleration).max() <= StageLimits().acceleration
    assert 0 <= command.alpha <= strength
    assert 0 <= command.theta <= length(np.array(points, dtype=float))
    assert command.ok or command.alpha == 0


def engaged(**options):
    """A controller that is pulling, and the next sample for it."""
    controller = make_controller(LINE, **options)
    trace = simulate(controller, RouteHand([(30, 62), (50, 62)]))
    assert trace.alpha[-1] > 0.3
    return controller, trace.t[-1] + 0.002, trace.readings[-1]


@settings(max_examples=150)
@given(
    strokes,
    st.sampled_from(KINDS),
    st.floats(0, 1),
    st.lists(st.tuples(gaps, anywhere, anywhere, anywhere), max_size=12),
)
def test_any_input_gives_a_bounded_command_and_leaves_no_harm(points, kind, strength, samples):
    controller, t = make_controller(points, *kind, strength), 0.0
    for gap, pen, magnet, velocity in samples:
        for _ in range(3):
            assert_safe(controller.step(t + gap, pen, magnet, velocity), points, strength)
            t += gap if math.isfinite(gap) else 0.0
        assert all(np.isfinite(part).all() for part in controller.insight())
    for tick in range(1, 4):
        command = controller.step(t + 1 + tick * 0.002, points[0], points[0], (0, 0))
        assert_safe(command, points, strength)
    assert command.ok


@settings(max_examples=25)
@given(
    st.lists(on_page, min_size=2, max_size=5), st.sampled_from(KINDS), st.floats(20, 400), st.integers(0, 999)
)
def test_any_scribble_on_the_page_is_solved_within_the_stages_travel(points, kind, pace, seed):
    scribble = np.random.default_rng(seed).uniform((0, 0), (230, 130), (6, 2))
    trace = simulate(make_controller(points, *kind), RouteHand(scribble, pace=pace), longest_s=1.2)
    assert trace.failures == 0
    assert (trace.magnet > np.subtract(StageLimits().low, 0.3)).all()
    assert (trace.magnet < np.add(StageLimits().high, 0.3)).all()


@settings(max_examples=20)
@given(st.sampled_from(KINDS), st.integers(0, 999), st.sampled_from([(-1, 1), (1, -1)]))
def test_mirrored_input_gives_mirrored_commands(kind, seed, flip):
    def mirrored(places):
        return (places - (115, 65)) * flip + (115, 65)

    points = np.random.default_rng(seed).uniform((100, 50), (130, 80), (4, 2))
    trace = simulate(make_controller(points, *kind), RouteHand(points + 1, pace=50), longest_s=0.8)
    twin = make_controller(mirrored(points), *kind)
    commands = [
        twin.step(t, mirrored(pen), mirrored(magnet), velocity * flip)
        for t, (pen, magnet, velocity) in zip(trace.t, trace.readings, strict=True)
    ]
    assert np.array([c.acceleration * flip for c in commands]) == pytest.approx(trace.acceleration, abs=0.1)
    assert [c.alpha for c in commands] == pytest.approx(trace.alpha, abs=1e-4)
    assert [c.theta for c in commands] == pytest.approx(trace.theta, abs=1e-4)


def test_a_pen_on_the_line_gets_no_sideways_pull():
    trace = simulate(make_controller(LINE), RouteHand([(30, 60), (60, 60)]), lambda _, pen: pen)
    assert np.abs(trace.force[:, 1]).max() < 1e-6 < trace.force[-1, 0]


@pytest.mark.parametrize("strategy", ["mpcc", "mpc", "open-loop"])
@pytest.mark.parametrize("gap", [0.2, -0.2])
def test_a_gap_switches_the_magnet_off_and_it_comes_back_gently(strategy, gap):
    controller, t, reading = engaged(strategy=strategy)
    alphas = [controller.step(t + gap + tick * 0.002, *reading).alpha for tick in range(100)]
    assert alphas[0] == 0
    assert 0 < np.diff(alphas).max() < 0.011


def test_a_repeated_timestamp_is_borne_but_a_stopped_clock_is_not():
    controller, t, reading = engaged()
    commands = [controller.step(t, *reading) for _ in range(60)]
    assert commands[3].alpha == commands[0].alpha > 0.3
    assert (commands[-1].ok, commands[-1].alpha) == (False, 0)


def test_a_sample_that_is_not_a_number_switches_off_and_brakes():
    controller, t, (_, magnet, velocity) = engaged()
    command = controller.step(t, (math.nan, 60), magnet, velocity)
    assert (command.ok, command.alpha) == (False, 0)
    assert command.acceleration @ velocity < 0


def test_a_failed_solve_switches_off_and_the_next_recovers():
    class Failing(RealTimeSolver):
        failing = False

        def solve(self):
            return None if Failing.failing else super().solve()

    controller, t, reading = engaged(solver=Failing)
    Failing.failing = True
    assert controller.step(t, *reading)[1::2] == (0, False)
    Failing.failing = False
    assert controller.step(t + 0.002, *reading).ok


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"points": []}, "at least one row"),
        ({"points": [(0, 0), (math.nan, 1)]}, "not a finite number"),
        ({"points": [(0, 0), (200_000, 0)]}, "100 m"),
        ({"points": [(1e300, 0)]}, "millimetres"),
        ({"profile": "fast"}, "one of default, paper"),
        ({"strategy": "pid"}, "mpcc, mpc, open-loop"),
        ({"strength": 1.5}, "from 0 to 1"),
        ({"strength": math.nan}, "from 0 to 1"),
        ({"pace": 0}, "pace"),
        ({"latency_s": -1}, "latency"),
        ({"start_mm": math.inf}, "start"),
    ],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises(BadValueError, match=cause):
        make_controller(**{"points": LINE} | options)


def test_a_reading_of_the_wrong_shape_is_named():
    with pytest.raises(BadValueError, match="two numbers"):
        make_controller(LINE).step(0.0, (1, 2, 3), (0, 0), (0, 0))


def test_casadi_is_not_imported_until_a_solver_is_needed():
    program = (
        "import sys, trainer.control as c, trainer.simulation.learner; c.travel((0, 0), (1, 1), (0, 0)); "
        "print('casadi' in sys.modules); c.warm_up(); print('casadi' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["False", "True"]
