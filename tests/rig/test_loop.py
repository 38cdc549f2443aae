import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.control import Command, MagnetModel, StageLimits, Tilt
from trainer.rig.devices import PenSample, StageState
from trainer.rig.loop import TICK_S, Guidance, HapticLoop, LoopMode, Mechanics, controller_for
from trainer.rig.service import LEASE_S, LoopService, Request
from trainer.rig.virtual import PointerPen, VirtualStage

LINE = np.array([[60.0, 60.0], [200.0, 60.0]])


class Drawing:
    """A loop on a virtual clock, with a pen that moves 3 mm below the line."""

    def __init__(self, build=controller_for):
        self.pen, self.stage, self.now, self.x = PointerPen(), VirtualStage(), 0.0, 60.0
        self.loop = HapticLoop(self.pen, self.stage, build)
        self.loop.follow(Guidance(LINE))

    def run(self, seconds, pen=None):
        for _ in range(round(seconds / TICK_S)):
            self.now += TICK_S
            if pen is not None:
                self.x += 30 * TICK_S * pen
                self.pen.feed([PenSample(self.now, self.x, 63.0, pen)])
            self.loop.tick(self.now)


class Scripted:
    """A controller that gives one answer, and notes how it was built and what it is told."""

    def __init__(self, alpha=0.5, theta=7.0):
        self.command = Command(np.zeros(2), alpha, theta)
        self.builds, self.pens, self.tilts = [], [], []

    def build(self, guide, mechanics):
        self.builds.append((guide.start_mm, mechanics))
        return self

    def step(self, t, pen, magnet, magnet_velocity):
        self.pens.append(pen.tolist())
        return self.command

    def set_tilt(self, tilt):
        self.tilts.append(tilt)

    def insight(self):
        return "the plan"


@pytest.fixture
def pulling():
    drawing = Drawing()
    drawing.run(2, pen=False)
    drawing.run(0.6, pen=True)
    assert drawing.stage.alpha > 0.05
    return drawing


def test_the_pull_is_toward_the_line(pulling):
    assert pulling.loop.state().force[1] < -0.02


def test_with_the_pen_up_the_magnet_goes_to_the_start_switched_off_and_idles():
    drawing = Drawing()
    for _ in range(1000):
        drawing.run(TICK_S, pen=False)
        assert drawing.stage.alpha == 0
    assert drawing.loop.mode is LoopMode.IDLE
    assert drawing.loop.state().magnet == pytest.approx(LINE[0], abs=0.5)


def test_a_lift_turns_the_magnet_off_in_one_tick(pulling):
    pulling.run(TICK_S, pen=False)
    assert pulling.stage.alpha == 0


def test_the_magnet_goes_off_when_the_last_sample_is_50_ms_old(pulling):
    pulling.run(0.048)
    assert pulling.loop.mode is LoopMode.GUIDING and pulling.stage.alpha > 0
    pulling.run(0.004)
    assert (pulling.loop.mode, pulling.stage.alpha) == (LoopMode.STALE, 0)
    state = pulling.loop.state()
    assert (state.alpha, state.force.tolist()) == (0, [0, 0])


@pytest.mark.parametrize("stamp", [1.0, np.nan])
def test_a_sample_that_arrives_old_or_with_no_time_is_stale(stamp):
    drawing = Drawing(Scripted().build)
    drawing.pen.feed([PenSample(stamp, 60.0, 63.0, True)])
    drawing.loop.tick(5.0)
    assert (drawing.loop.mode, drawing.stage.alpha) == (LoopMode.STALE, 0)


def test_a_new_loop_reports_the_magnet_off():
    state = HapticLoop(PointerPen(), VirtualStage()).state()
    assert (state.mode, state.alpha, state.theta) == (LoopMode.IDLE, 0, 0)
    assert state.magnet.tolist() == state.force.tolist() == [0, 0]


def test_the_newest_of_a_ticks_samples_is_the_pen():
    controller = Scripted()
    drawing = Drawing(controller.build)
    samples = [PenSample(0.001, x, 63.0, True) for x in (61.0, 62.0, 64.0)]
    drawing.pen.feed(samples)
    assert drawing.loop.tick(0.002) == samples
    assert controller.pens == [[64.0, 63.0]]


@pytest.mark.parametrize("strength", [0.0, -0.5])
@pytest.mark.parametrize("pen", [False, True])
def test_with_no_strength_nothing_moves_or_pulls(strength, pen):
    drawing = Drawing(Scripted().build)
    drawing.loop.follow(Guidance(LINE, strength=strength))
    drawing.run(TICK_S, pen=pen)
    assert (drawing.loop.mode, drawing.stage.alpha) == (LoopMode.IDLE, 0)


@pytest.mark.parametrize(
    ("off_mm", "speed", "mode"),
    [(0.2, 1.5, LoopMode.IDLE), (0.4, 0.0, LoopMode.TRAVELLING), (0.0, 2.5, LoopMode.TRAVELLING)],
)
def test_the_magnet_has_arrived_only_when_it_is_near_and_still(off_mm, speed, mode):
    drawing = Drawing()
    drawing.stage.read = lambda now: StageState(LINE[0] + (off_mm, 0.0), np.array([0.0, speed]))
    drawing.run(TICK_S)
    assert drawing.loop.mode is mode


def test_a_tilt_is_passed_on_once_and_again_to_each_new_controller():
    controller = Scripted()
    drawing = Drawing(controller.build)
    for _ in range(3):
        drawing.loop.tilt = Tilt(20.0)
        drawing.run(TICK_S, pen=True)
    assert controller.tilts == [Tilt(20.0)]
    drawing.run(TICK_S, pen=False)
    drawing.run(TICK_S, pen=True)
    assert controller.tilts == [Tilt(20.0)] * 2


@pytest.mark.parametrize("real", [True, False])
def test_a_sensed_tilt_is_allowed_for_by_a_real_magnet_only(real):
    controller = Scripted()
    drawing = Drawing(controller.build)
    if real:
        drawing.loop.use(drawing.now, VirtualStage(), Mechanics(StageLimits()))
    drawing.pen.feed([PenSample(drawing.now, 60.0, 63.0, True, 0.5, "stylus", tilt=Tilt(25.0))])
    drawing.run(TICK_S)
    assert controller.tilts == ([Tilt(25.0)] if real else [])


def test_another_stage_takes_the_stroke_up_where_it_was_and_a_lift_begins_it_again():
    controller = Scripted(theta=7.0)
    drawing = Drawing(controller.build)
    drawing.run(TICK_S, pen=True)
    other, mechanics = VirtualStage(), Mechanics(model=MagnetModel(moment=2.0))
    drawing.loop.use(drawing.now, other, mechanics)
    drawing.run(TICK_S, pen=True)
    assert (drawing.stage.alpha, other.alpha) == (0, 0.5)
    drawing.run(TICK_S, pen=False)
    drawing.run(TICK_S, pen=True)
    assert controller.builds == [(0.0, Mechanics()), (7.0, mechanics), (0.0, mechanics)]


@pytest.mark.parametrize("alpha", [0.0, 1.0])
def test_no_power_and_full_power_are_both_sound_commands(alpha):
    drawing = Drawing(Scripted(alpha).build)
    drawing.run(TICK_S, pen=True)
    assert (drawing.loop.mode, drawing.stage.alpha) == (LoopMode.GUIDING, alpha)


def test_a_controller_that_raised_is_not_asked_again_until_the_next_stroke():
    controller = Scripted()
    drawing = Drawing(controller.build)
    controller.step = _raising
    drawing.run(TICK_S, pen=True)
    del controller.step
    drawing.run(TICK_S, pen=True)
    assert (drawing.loop.mode, drawing.stage.alpha) == (LoopMode.FAILED, 0)
    drawing.loop.follow(Guidance(LINE))
    drawing.run(TICK_S, pen=True)
    assert drawing.loop.mode is LoopMode.GUIDING


def test_the_plan_is_shown_only_while_it_is_followed():
    controller = Scripted()
    drawing = Drawing(controller.build)
    drawing.run(TICK_S, pen=True)
    assert drawing.loop.insight() == "the plan"
    drawing.run(0.1)
    assert (drawing.loop.mode, drawing.loop.insight()) == (LoopMode.STALE, None)
    controller.command = controller.command._replace(ok=False)
    drawing.run(TICK_S, pen=True)
    assert (drawing.loop.mode, drawing.loop.insight()) == (LoopMode.FAILED, None)


def test_leaving_the_stroke_turns_the_magnet_off(pulling):
    pulling.loop.follow(None)
    pulling.run(TICK_S, pen=True)
    assert (pulling.loop.mode, pulling.stage.alpha) == (LoopMode.IDLE, 0)


def test_a_pen_that_raises_leaves_the_magnet_off(pulling):
    pulling.pen.read = lambda now: 1 / 0
    with pytest.raises(ZeroDivisionError):
        pulling.run(TICK_S)
    assert pulling.stage.alpha == 0


def _raising(*arguments):
    raise RuntimeError("the solver gave up")


@pytest.mark.parametrize(
    "step",
    [
        _raising,
        lambda *arguments: Command(np.zeros(2), 0.8, 0.0, False),
        lambda *arguments: Command(np.array([np.nan, 0.0]), 0.8, 0.0, True),
        lambda *arguments: Command(np.zeros(2), np.nan, 0.0, True),
        lambda *arguments: Command(np.zeros(2), 1.5, 0.0, True),
        lambda *arguments: Command(np.zeros(2), -0.5, 0.0, True),
    ],
)
def test_a_failed_solve_turns_the_magnet_off(step):
    drawing = Drawing(build=lambda *arguments: type("Failing", (), {"step": step})())
    drawing.stage.alpha = 0.5
    drawing.run(TICK_S, pen=True)
    assert (drawing.loop.mode, drawing.stage.alpha) == (LoopMode.FAILED, 0)


def test_a_silent_window_loses_its_stroke_until_it_speaks():
    service = LoopService()
    service.take(Request(new_guide=True, guide=Guidance(LINE)), 0.0)
    service.tick(0.002)
    assert service.loop.mode is LoopMode.TRAVELLING
    service.tick(LEASE_S + 0.01)
    assert service.loop.mode is LoopMode.IDLE
    service.take(Request(), 1.0)
    service.tick(1.0)
    assert service.loop.mode is LoopMode.TRAVELLING


@given(st.lists(st.tuples(st.floats(-1e5, 1e5), st.floats(-1e5, 1e5), st.integers(1, 45)), max_size=40))
def test_the_virtual_stage_keeps_its_limits(commands):
    limits, stage, now = StageLimits(), VirtualStage(), 0.0
    before = stage.read(now)
    for ax, ay, ticks in commands:
        stage.drive(now, np.array([ax, ay]), 0.5)
        now += ticks * TICK_S
        after = stage.read(now)
        assert (np.abs(after.velocity) <= limits.speed).all()
        assert (after.position >= limits.low).all() and (after.position <= limits.high).all()
        gained = np.abs(after.velocity) - np.abs(before.velocity)
        assert (gained <= limits.acceleration * ticks * TICK_S + 1e-6).all()
        before = after
