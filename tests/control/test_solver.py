"""The real-time iteration against solvers that share nothing with it but the problem's definition."""

from functools import partial

import numpy as np
import pytest

from trainer.bench.guidance.reference import ReferenceSolver
from trainer.control import StageLimits, Tilt, make_controller
from trainer.control.problem import STAGE_S, Situation
from trainer.control.profiles import DEFAULT, PAPER
from trainer.control.solver import RealTimeSolver
from trainer.geometry import section
from trainer.simulation.closed_loop import World, mouse, simulate
from trainer.simulation.hands import RouteHand
from trainer.simulation.learner import SimulatedHand
from trainer.simulation.shapes import corner, handwriting


def recorded_problems(profile, strategy="mpcc", every=100, **options):
    points, solver, problems = corner(90, 20), RealTimeSolver(profile, strategy == "mpc"), []
    controller = make_controller(points, profile, strategy, solver=lambda *_: solver, **options)
    simulate(controller, SimulatedHand(points), each_tick=lambda _: problems.append(solver.parameters.copy()))
    for problem in problems:
        problem[Situation._fields.index("elapsed_s")] = 0.0
    return problems[2 * every :: every]


def converge(solver, problem, iterations):
    solver.parameters[:] = problem
    solver.restart()
    return [solver.solve() for _ in range(iterations)][-1]


@pytest.mark.parametrize(
    ("profile", "strategy", "options", "reference"),
    [
        (DEFAULT, "mpcc", {}, "ipopt"),
        (DEFAULT, "mpcc", {"tilt": Tilt(30, 45), "limits": StageLimits(40, 200)}, "ipopt"),
        (DEFAULT, "mpc", {}, "ipopt"),
        (PAPER, "mpcc", {}, "ipopt"),
        (DEFAULT, "mpcc", {}, "fatrop"),
    ],
)
def test_repeated_iterations_reach_the_reference_solvers_optimum(profile, strategy, options, reference):
    timed = strategy == "mpc"
    for problem in recorded_problems(profile, strategy, **options):
        ours, theirs = RealTimeSolver(profile, timed), ReferenceSolver(reference, profile, timed)
        converge(ours, problem, 300)
        converge(theirs, problem, 3)
        assert theirs.stats["success"]
        assert ours.foresee()[1] == pytest.approx(theirs.foresee()[1], abs=0.05)
        assert ours.plan[:, 2:] == pytest.approx(theirs.plan[:, 2:], abs=0.02)


def test_guessing_the_active_bounds_gives_what_daqp_gives():
    points, limits = section(handwriting(), 0, 90), StageLimits(60, 400)
    guessed, searched = (
        simulate(
            make_controller(points, limits=limits, solver=partial(RealTimeSolver, guesses=guesses)),
            RouteHand(points + 1, pace=70),
            mouse(),
            world=World(limits),
        )
        for guesses in (6, 0)
    )
    assert np.mean(np.abs(guessed.acceleration).max(axis=1) > 399) > 0.3  # the bounds are really at work
    assert guessed.failures == searched.failures == 0
    assert guessed.magnet == pytest.approx(searched.magnet, abs=0.1)
    assert guessed.alpha == pytest.approx(searched.alpha, abs=0.02)


def test_one_iteration_a_tick_guides_as_well_as_converging():
    points = section(handwriting(), 0, 70)
    ours, converged = (
        simulate(make_controller(points, solver=solver), SimulatedHand(points)).errors_mm(points).mean()
        for solver in (None, partial(ReferenceSolver, "fatrop"))
    )
    assert ours == pytest.approx(converged, rel=0.1)


def test_the_whole_plan_keeps_to_the_stages_limits():
    limits, plans = StageLimits(80, 500, (20, 20), (100, 60)), []
    points = np.array([(30, 30), (140, 30), (140, 90), (0, 90)])
    controller = make_controller(points, limits=limits)
    trace = simulate(
        controller,
        RouteHand(points, pace=120),
        world=World(limits),
        each_tick=lambda _: plans.append(controller.insight().planned_magnet),
    )
    plans = np.array(plans[1:])
    for positions in (plans.reshape(-1, 2), trace.magnet):
        assert positions.max(axis=0) == pytest.approx(limits.high, abs=0.3)
        assert positions.min() > 19.7
    assert np.abs(np.diff(plans, axis=1)).max() / STAGE_S == pytest.approx(80, abs=0.5)
    assert np.abs(np.diff(plans, 2, axis=1)).max() / STAGE_S**2 == pytest.approx(500, abs=1)


def test_a_problem_that_is_not_finite_fails_quietly(capfd):
    problem = recorded_problems(DEFAULT)[0]
    solver = RealTimeSolver(DEFAULT, False)
    for name in ("pen_x", "magnet_vy", "theta", "alpha_cap"):
        broken = problem.copy()
        broken[Situation._fields.index(name)] = np.nan
        assert converge(solver, broken, 1) is None
        assert converge(solver, problem, 1) is not None
    assert capfd.readouterr() == ("", "")
