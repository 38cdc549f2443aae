"""What the learner feels, in closed loop with simulated hands."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from trainer.bench.guidance.paths import worst_near_corner
from trainer.control import MagnetModel, Tilt, make_controller
from trainer.control.magnet import PEAK_PULL_N
from trainer.geometry import length, point_at, section
from trainer.simulation.closed_loop import World, mouse, simulate
from trainer.simulation.hands import Follower, RouteHand
from trainer.simulation.learner import HANDS, PARTICIPANT, TYPICAL, SimulatedHand
from trainer.simulation.shapes import corner, handwriting, study_shapes

ARC = section(study_shapes()["circle"], 0, 150)
LINE = np.array([(30.0, 60.0), (200.0, 60.0)])
PUBLISHED_RIG = World()
JERK_N = 0.05  # in 10 ms: about a tenth of the peak pull


def draw(points, traits=TYPICAL, seed=1, world=PUBLISHED_RIG, **options):
    return simulate(make_controller(points, **options), SimulatedHand(points, traits, seed), world=world)


def unguided(points, traits=TYPICAL, seed=1):
    return simulate(None, SimulatedHand(points, traits, seed)).errors_mm(points).mean()


def test_the_default_leaves_a_fifth_of_the_error_with_no_more_force_than_the_paper():
    ours, paper = draw(ARC, PARTICIPANT), draw(ARC, PARTICIPANT, profile="paper")
    assert ours.errors_mm(ARC).mean() < 0.2 * unguided(ARC, PARTICIPANT)
    assert ours.errors_mm(ARC).mean() < 0.5 * paper.errors_mm(ARC).mean()
    assert ours.pull_n.mean() < paper.pull_n.mean()


@pytest.mark.parametrize("hand", HANDS)
def test_every_hand_is_helped_without_chatter(hand):
    trace = draw(ARC, HANDS[hand])
    assert trace.finished
    assert trace.errors_mm(ARC).mean() < 0.55 * unguided(ARC, HANDS[hand])
    assert trace.chatter_n < 0.015


def test_the_published_weights_lead_a_resting_pen_as_far_as_was_measured():
    trace = simulate(
        make_controller(LINE, "paper"), RouteHand([(80, 60)] * 2, times=[0, 2]), lambda _, pen: pen
    )
    assert trace.theta[-1] - 50 == pytest.approx(6.2, abs=0.6)
    assert trace.alpha[-1] == pytest.approx(0.29, abs=0.03)


@pytest.mark.parametrize("turn", [30, 60, 90, 120, 150])
def test_corners_are_cut_half_as_much_as_with_the_published_weights(turn):
    points = corner(turn)
    ours, paper = (
        simulate(make_controller(points, profile), Follower(points[0], points[1] - points[0], points[2]))
        for profile in ("default", "paper")
    )
    assert ours.finished
    assert worst_near_corner(ours, points) < 0.5 * worst_near_corner(paper, points)


def test_the_lead_shortens_in_a_bend():
    def forward_pull(points):
        trace = simulate(make_controller(points), RouteHand(points, pace=15), lambda _, pen: pen)
        heading = np.gradient(trace.pen, axis=0)
        return np.mean((np.sum(trace.force * heading, axis=1) / np.linalg.norm(heading, axis=1))[400:-200])

    turn = np.linspace(0, 4 * np.pi, 300)
    tight = 50 + 3 * np.column_stack([np.cos(turn), np.sin(turn)])
    assert 0 < forward_pull(tight) < 0.6 * forward_pull(section(LINE, 0, 38))


def test_the_magnet_crosses_the_pen_when_the_error_changes_side():
    route = [(30, 62), (70, 62), (72, 57), (110, 57)]
    trace = simulate(make_controller(LINE), RouteHand(route))
    assert trace.force[trace.pen[:, 0] > 80, 1].min() > 0.25


@pytest.mark.parametrize("hand", ["typical", "light"])
def test_a_resting_pen_is_let_go_and_taken_up_again(hand):
    person = SimulatedHand(ARC + np.array([0, 4]), HANDS[hand])
    trace = simulate(
        make_controller(ARC), person, each_tick=lambda t: setattr(person, "resting", 0.3 < t < 4)
    )
    assert trace.alpha[(trace.t > 2) & (trace.t < 4)].max() == 0
    assert trace.alpha[trace.t > 4.5].mean() > 0.2
    assert trace.force_changes_n.max() < JERK_N


def test_a_pen_that_only_creeps_toward_the_pull_is_let_go():
    trace = simulate(make_controller(LINE), RouteHand([(60, 70), (60, 64)], pace=3))
    assert trace.pull_n.max() > 0.3
    assert trace.alpha[(trace.t > 0.8) & (trace.t < 1.1)].max() == 0


def test_a_very_slow_pen_is_not_taken_for_a_resting_one():
    trace = simulate(make_controller(LINE), RouteHand([(30, 61), (38, 61)], pace=2.5), mouse())
    assert trace.pull_n[trace.t > 0.5].min() > 0.15


@pytest.mark.parametrize("strategy", ["mpcc", "mpc", "open-loop"])
@pytest.mark.parametrize("tilt", [Tilt(), Tilt(35, 100)])
def test_strength_caps_the_pull(strategy, tilt):
    controller = make_controller(LINE, strategy=strategy, strength=0.4, tilt=tilt)
    trace = simulate(controller, RouteHand([(30, 60), (50, 52), (90, 68)], pace=30), world=World(tilt=tilt))
    assert 0.25 * PEAK_PULL_N < trace.pull_n.max() <= 0.4 * PEAK_PULL_N


def eased(places, seconds):
    """A hand that stops at each place, and moves between them with the least jerk."""
    share = np.linspace(0, 1, 100)[:, None]
    eased = share**3 * (10 - 15 * share + 6 * share**2)
    route = np.vstack([np.add(a, np.subtract(b, a) * eased) for a, b in pairwise(places)])
    return RouteHand(route, times=np.linspace(0, seconds * (len(places) - 1), len(route)))


@pytest.mark.parametrize(
    "places",
    [
        pytest.param([(30, 60), (70, 60), (40, 60), (90, 60)], id="backwards"),
        pytest.param([(30, 60), (60, 60), (65, 90), (70, 60), (90, 60)], id="30 mm away"),
        pytest.param([(60, 62), (90, 60)], id="landing mid-stroke"),
    ],
)
def test_a_wilful_pen_is_followed_without_a_jerk(places):
    trace = simulate(make_controller(LINE), eased(places, 1.2), magnet_at=LINE[0])
    assert trace.theta == pytest.approx(trace.pen[:, 0] - 30, abs=4)
    assert trace.force_changes_n.max() < JERK_N
    assert trace.gap_mm[-1] < 6
    assert trace.failures == 0


@pytest.mark.parametrize("height", [10, 30])
def test_handwriting_is_guided_to_its_end(height):
    points = handwriting(height)
    person, along = SimulatedHand(points), []
    trace = simulate(make_controller(points), person, each_tick=lambda _: along.append(person.along_mm))
    assert trace.theta[-1] > length(points) - 1
    assert np.abs(trace.theta - along).max() < 7
    assert trace.errors_mm(points).mean() < 0.6 * unguided(points, seed=0)


def test_a_dot_draws_the_pen_toward_it():
    trace = simulate(make_controller([(50, 50)]), RouteHand([(52, 49)] * 2, times=[0, 0.4]))
    assert trace.force[-1] / trace.pull_n[-1] == pytest.approx(np.array([-2, 1]) / 5**0.5, abs=0.1)
    assert trace.pull_n[-1] > 0.05


@pytest.mark.parametrize(
    ("pace", "pixel_mm", "every_s"), [(8, 0.3, 0.004), (60, 0.3, 0.016), (700, 0.15, 0.016)]
)
def test_a_mouse_is_tracked_at_any_pace_without_chatter(pace, pixel_mm, every_s):
    points = section(study_shapes()["spiral"], 100, 100 + 3 * pace)
    hand = RouteHand(points + 0.5, pace=pace)
    trace = simulate(make_controller(points), hand, mouse(pixel_mm, every_s), magnet_at=(5, 125))
    assert trace.failures == 0
    assert trace.theta == pytest.approx(pace * trace.t, abs=2.5 + 0.03 * pace)
    assert trace.chatter_n < 0.015
    assert trace.alpha[:100].max() == 0  # the magnet is still far away


@pytest.mark.parametrize("hand", ["typical", "light"])
def test_a_long_latency_is_borne_if_it_is_known(hand):
    told, untold = (draw(ARC, HANDS[hand], world=World(latency_s=0.04), latency_s=s) for s in (0.04, 0.0))
    assert told.chatter_n < 0.7 * untold.chatter_n
    assert told.acceleration.std() < 0.5 * untold.acceleration.std()


def test_a_leaning_pen_gets_the_same_pull_if_its_tilt_is_configured_or_sensed():
    def final_pull(controller, tilt, each_tick=None):
        hand = RouteHand([(30, 60.3), (70, 60.3)])
        return simulate(
            controller, hand, lambda _, pen: pen, world=World(tilt=tilt), each_tick=each_tick
        ).force[-1]

    tilt, sensing = Tilt(30, 45), make_controller(LINE)
    upright = final_pull(make_controller(LINE), Tilt())
    assert final_pull(make_controller(LINE, tilt=tilt), tilt) == pytest.approx(upright, abs=0.015)
    assert final_pull(sensing, tilt, lambda t: sensing.set_tilt(Tilt(min(30, 100 * t), 45))) == pytest.approx(
        upright, abs=0.015
    )
    assert final_pull(make_controller(LINE), tilt) != pytest.approx(upright, abs=0.05)


def test_a_stronger_magnet_that_was_fitted_feels_the_same():
    def mean_pull(real, assumed):
        return simulate(
            make_controller(LINE, model=assumed), RouteHand([(30, 60.3), (70, 60.3)]), world=World(model=real)
        ).pull_n.mean()

    usual, strong = MagnetModel(), MagnetModel(moment=2.6)
    assert mean_pull(strong, strong) == pytest.approx(mean_pull(usual, usual), rel=0.15)
    assert mean_pull(strong, usual) > 1.7 * mean_pull(usual, usual)


def test_only_contouring_control_waits_for_a_slow_learner():
    slow = replace(TYPICAL, pace=10)
    traces = {s: draw(section(ARC, 0, 100), slow, strategy=s, pace=60) for s in ("open-loop", "mpc", "mpcc")}
    second = 500
    assert traces["open-loop"].theta[second] == traces["mpc"].theta[second] == pytest.approx(60)
    assert traces["open-loop"].magnet[second] == pytest.approx(point_at(ARC, 60), abs=1)
    assert traces["mpc"].gap_mm[second] < 13 < traces["open-loop"].gap_mm[second]
    assert traces["mpcc"].theta[second] < 15


def test_insight_shows_the_pen_the_setpoint_and_the_magnet_ahead():
    controller = make_controller(LINE)
    assert len(controller.insight().planned_magnet) == 0
    trace = simulate(controller, RouteHand([(30, 62), (70, 62)], pace=40))
    seen = controller.insight()
    assert seen.predicted_pen[-1] == pytest.approx(trace.pen[-1] + (40 * 0.21, 0), abs=1)
    assert seen.setpoint == pytest.approx(point_at(LINE, trace.theta[-1]))
    assert seen.planned_magnet[0] == pytest.approx(trace.magnet[-1], abs=1)
    assert seen.planned_magnet[-1, 1] < 60  # across the line from the pen
