import os
import signal
import time

import numpy as np
import psutil
import pytest

from trainer.rig import haptics as module
from trainer.rig.devices import PenSample
from trainer.rig.haptics import GAVE_UP, RESTARTING, HapticProcess
from trainer.rig.loop import Guidance, LoopMode


@pytest.fixture
def haptics():
    handle = HapticProcess()
    handle.follow(Guidance(np.array([[115.0, 65.0], [220.0, 65.0]])))
    yield handle
    handle.close()


def draw_until(haptics, wanted):
    """Holds the pen down until `wanted(messages)`, and returns the messages."""
    messages, deadline = [], time.monotonic() + 90
    while not wanted(messages):
        assert time.monotonic() < deadline
        now = time.perf_counter()
        haptics.point([PenSample(now, 116.0, 67.0, True)])
        messages += haptics.exchange(now)[1]
        time.sleep(0.004)
    return messages


def guiding(haptics):
    return lambda messages: haptics.state is not None and haptics.state.mode is LoopMode.GUIDING


def test_a_killed_loop_is_reported_and_takes_up_the_same_stroke_again(haptics):
    draw_until(haptics, guiding(haptics))
    first = haptics.pid
    assert first != os.getpid()
    os.kill(first, signal.SIGTERM)
    assert draw_until(haptics, bool) == [RESTARTING]
    draw_until(haptics, guiding(haptics))
    assert haptics.pid != first


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="needs SIGSTOP")
def test_a_hung_loop_is_replaced(haptics, monkeypatch):
    draw_until(haptics, guiding(haptics))
    monkeypatch.setattr(module, "_ANSWER_WITHIN_S", 0.3)
    os.kill(haptics.pid, signal.SIGSTOP)
    assert draw_until(haptics, bool) == [RESTARTING]


def test_a_stroke_that_overfills_the_pipe_is_guided_and_cannot_freeze_the_window(haptics, monkeypatch):
    long_stroke = Guidance(np.linspace([115.0, 65.0], [220.0, 65.0], 40_000))  # more than any pipe holds
    haptics.follow(long_stroke)
    draw_until(haptics, guiding(haptics))
    assert haptics._answer_due is None or haptics._pipe.poll(90)  # so the next exchange sends
    psutil.Process(haptics.pid).suspend()
    monkeypatch.setattr(module, "_ANSWER_WITHIN_S", 0.3)
    haptics.follow(long_stroke)
    assert draw_until(haptics, bool) == [RESTARTING]


def test_a_resting_loop_is_seldom_woken_but_hears_of_a_stroke_at_once(haptics):
    def reports(seconds):
        """On a clock of our own, which stands still until the loop has answered."""
        nonlocal now
        count = 0
        for _ in range(round(seconds / 0.004)):
            now += 0.004
            count += haptics.exchange(now)[0] is not None
            assert haptics._answer_due is None or haptics._pipe.poll(90)
        return count

    now = 0.0
    haptics.follow(None)
    reports(0.05)
    assert 8 <= reports(1.0) <= 11
    haptics.follow(Guidance(np.array([[20.0, 20.0], [60.0, 20.0]])))
    reports(0.012)
    assert haptics.state.mode is LoopMode.TRAVELLING


def test_a_loop_that_cannot_start_is_given_up(monkeypatch):
    monkeypatch.setattr(module, "_MOST_RESTARTS", 1)
    handle = HapticProcess(os.getpid)  # which gives a number, not a service
    assert draw_until(handle, lambda messages: GAVE_UP in messages) == [RESTARTING, GAVE_UP]
    assert handle.exchange(time.perf_counter()) == (None, [])
    assert handle.pid is None
