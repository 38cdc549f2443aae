import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.control import Command, StageLimits
from trainer.rig.devices import PenSample
from trainer.rig.loop import TICK_S, Guidance, HapticLoop, LoopMode, controller_for
from trainer.rig.service import LEASE_S, LoopService, Request
from trainer.rig.virtual import PointerPen, VirtualStage

LINE = np.array([[60.0, 60.0], [200.0, 60.0]])


class Bench:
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


@pytest.fixture
def pulling():
    bench = Bench()
    bench.run(2, pen=False)
    bench.run(0.6, pen=True)
    assert bench.stage.alpha > 0.05
    return bench


def test_the_pull_is_toward_the_line(pulling):
    assert pulling.loop.state().force[1] < -0.02


def test_with_the_pen_up_the_magnet_goes_to_the_start_switched_off_and_idles():
    bench = Bench()
    for _ in range(1000):
        bench.run(TICK_S, pen=False)
        assert bench.stage.alpha == 0
    assert bench.loop.mode is LoopMode.IDLE
    assert bench.loop.state().magnet == pytest.approx(LINE[0], abs=0.5)


def test_a_lift_turns_the_magnet_off_in_one_tick(pulling):
    pulling.run(TICK_S, pen=False)
    assert pulling.stage.alpha == 0


def test_a_stale_sample_turns_the_magnet_off(pulling):
    pulling.run(0.054)
    assert (pulling.loop.mode, pulling.stage.alpha) == (LoopMode.STALE, 0)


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
    ],
)
def test_a_failed_solve_turns_the_magnet_off(step):
    bench = Bench(build=lambda *arguments: type("Failing", (), {"step": step})())
    bench.stage.alpha = 0.5
    bench.run(TICK_S, pen=True)
    assert (bench.loop.mode, bench.stage.alpha) == (LoopMode.FAILED, 0)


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
