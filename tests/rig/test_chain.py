"""The unchanged drivers between an emulated pad and the real firmware, in lock-step."""

import math
import multiprocessing
import os
import random
import signal
import time
from collections import deque
from contextlib import closing

import numpy as np
import pytest

from trainer.bench.rig import LINE, mean_error_mm, pull_mid_stroke, sample_to_pin_s
from trainer.control import MagnetModel, Tilt
from trainer.errors import UserError
from trainer.library import builtin_lessons
from trainer.rig import hardware, open_haptics
from trainer.rig.calibration.alignment import Calibration
from trainer.rig.devices import PenSample
from trainer.rig.emulator.board import CYCLES_PER_S, EndStop
from trainer.rig.emulator.cable import Cable, Noise
from trainer.rig.emulator.live import emulated_rig
from trainer.rig.emulator.morph import Touch
from trainer.rig.emulator.whole_rig import ALIGNMENT, WholeRig, settings_for
from trainer.rig.haptics import RESTARTING, LocalHaptics
from trainer.rig.hardware import Rig
from trainer.rig.link import Port
from trainer.rig.loop import TICK_S, Guidance, LoopMode, controller_for
from trainer.rig.maintenance import Maintenance
from trainer.rig.service import LEASE_S, LoopService
from trainer.rig.settings import RigSettings, change_rig_settings
from trainer.rig.stage.protocol import State
from trainer.rig.status import Order
from trainer.scoring import score
from trainer.simulation.learner import SimulatedHand, Traits
from trainer.simulation.lockstep_rig import LockStep


@pytest.fixture
def rig(programs, tmp_path):
    with closing(LockStep(programs, tmp_path)) as rig:
        yield rig


@pytest.fixture
def pulling(rig):
    """A second into a stroke, with the coil on."""
    rig.fault_cycle = pull_mid_stroke(rig)
    rig.messages.clear()
    return rig


def lesson(name):
    return next(lesson for lesson in builtin_lessons() if lesson.id == name)


def assert_guides_again(rig):
    rig.lift()
    rig.run(0.1)
    pull_mid_stroke(rig)
    assert rig.service.loop.mode is LoopMode.GUIDING
    assert rig.haptics.state.magnet == pytest.approx(rig.emulator.magnet, abs=1.0)


def assert_one_unbroken_stroke(rig):
    assert all(sample.down for sample in rig.samples)
    assert len(rig.samples) == pytest.approx((rig.now - rig.samples[0].t) / TICK_S, abs=3)


def test_the_force_at_the_pins_more_than_halves_a_learners_error(rig):
    rig.wait_for_magnet()
    circle = lesson("shape-circle")
    unguided = rig.draw_lesson(circle, strength=0.0)
    assert rig.emulator.board.pins.coil_cycles == 0
    guided = rig.draw_lesson(circle, strength=1.0)
    assert guided.done and not guided.skipped
    assert mean_error_mm(circle, guided) < 0.5 * mean_error_mm(circle, unguided)

    rig.run(0.5)
    assert rig.haptics.state.magnet == pytest.approx(rig.emulator.magnet, abs=1e-6)
    assert rig.emulator.board.pins.lost_steps[:] == [0, 0]
    assert rig.messages == [hardware.PAD_READY, hardware.MAGNET_READY]


@pytest.mark.parametrize("trouble", ["slow link", "busy host"])
def test_the_magnet_still_settles_and_guides(rig, trouble):
    if trouble == "slow link":
        on_the_way, receive = deque([b""] * 10), rig.emulator.board.receive  # 20 ms
        rig.emulator.board.receive = lambda: on_the_way.append(receive()) or on_the_way.popleft()
    else:
        chance, tick = random.Random(0), LoopService.tick

        def one_tick_in_five(now):
            rig.emulator.run(TICK_S)
            if chance.random() < 0.2:
                tick(rig.service, now)

        rig.service.tick = one_tick_in_five
    rig.wait_for_magnet()
    circle = lesson("shape-circle")
    guided = rig.draw_lesson(circle, strength=1.0, traits=Traits(pace=60.0))
    assert guided.done and mean_error_mm(circle, guided) < 1.5  # about 4 unguided


def test_a_sample_reaches_the_pin_within_two_ticks_of_simulated_time(rig):
    delays = sample_to_pin_s(rig, 10)
    assert len(delays) == 10
    assert min(delays) > 22 * 10 / 500_000 and max(delays) < 2 * TICK_S  # no sooner than its frame can arrive


@pytest.mark.parametrize("damage", [{"corrupt": 0.002}, {"drop": 0.002}, {"split": 0.05}], ids=str)
def test_a_lesson_is_finished_over_bad_cables(rig, damage):
    rig.wait_for_magnet()
    for seed, cable in enumerate((rig.emulator.pad_cable, rig.emulator.stage_cable)):
        cable.to_host, cable.to_device = Noise(**damage, seed=seed), Noise(**damage, seed=seed + 2)
    letter = lesson("print-capital-l")
    attempt = rig.draw_lesson(letter, strength=1.0)
    driver = rig.rig.board.device
    assert attempt.done and mean_error_mm(letter, attempt) < 1.0
    damaged = min(driver.bad_frames, driver.status.bad_frames, rig.rig.pad.device.errors)
    assert (damaged > 0) == ("split" not in damage)
    assert rig.emulator.board.pins.coil_cycles > 0 and rig.emulator.board.pins.lost_steps[:] == [0, 0]


@pytest.mark.parametrize("direction", ["to_device", "to_host"])
@pytest.mark.parametrize("damage", [{"corrupt": 0.5}, {"drop": 1.0}], ids=str)
def test_a_ruined_stage_line_cuts_the_coil_and_guidance_returns_in_the_same_stroke(
    pulling, direction, damage
):
    setattr(pulling.emulator.stage_cable, direction, Noise(**damage))
    pulling.run(0.4)
    assert pulling.coil_on_since(pulling.fault_cycle) < 0.1
    setattr(pulling.emulator.stage_cable, direction, None)
    pulling.run_until(lambda: pulling.emulator.duty > 0.02, within_s=1.0)
    assert pulling.messages == [hardware.PAUSED]
    assert_one_unbroken_stroke(pulling)


def test_a_ruined_pad_line_cuts_the_coil(pulling):
    pulling.emulator.pad_cable.to_host = Noise(corrupt=0.5)
    pulling.run(2.5)
    assert pulling.coil_on_since(pulling.fault_cycle) < 0.06
    assert (pulling.messages, pulling.samples[-1].down) == ([hardware.PAD_LOST], False)
    pulling.emulator.pad_cable.to_host = None
    assert_guides_again(pulling)


def test_the_pads_cable_is_pulled_mid_stroke(pulling):
    ink = list(pulling.samples)
    pulling.emulator.pad_cable.pull()
    pulling.run(1.0)
    assert pulling.coil_on_since(pulling.fault_cycle) < 0.005
    assert pulling.samples == [*ink, ink[-1]._replace(down=False)]
    assert (pulling.messages, pulling.haptics.status) == ([hardware.PAD_LOST], "Pad not working")
    pulling.emulator.pad_cable.plug()
    assert_guides_again(pulling)
    assert pulling.messages == [hardware.PAD_LOST, hardware.PAD_READY]


def test_the_stages_cable_is_pulled_mid_stroke(pulling):
    pulling.emulator.stage_cable.pull()
    pulling.run(1.0)
    assert pulling.coil_on_since(pulling.fault_cycle) < 0.1
    assert (pulling.messages, pulling.haptics.status) == ([hardware.STAGE_LOST], "Pad ready, magnet off")
    assert pulling.haptics.state.mode is LoopMode.GUIDING  # on screen
    assert_one_unbroken_stroke(pulling)
    pulling.emulator.stage_cable.plug()
    pulling.emulator.reset_board()  # as opening its port does
    assert_guides_again(pulling)
    assert pulling.messages == [hardware.STAGE_LOST, hardware.MAGNET_READY]


def test_the_board_is_reset_mid_stroke(pulling):
    pulling.emulator.reset_board()
    pulling.run(1.6)
    assert pulling.coil_on_since(pulling.fault_cycle) < 0.001
    assert pulling.messages == [hardware.RESTARTED]
    assert pulling.haptics.state.mode is LoopMode.GUIDING
    assert_one_unbroken_stroke(pulling)
    assert_guides_again(pulling)


def test_a_board_that_keeps_resetting_is_left_off(rig):
    for _ in range(3):
        rig.wait_for_magnet()
        rig.emulator.reset_board()
        rig.run(1.5)
    rig.run(1.0)
    assert rig.messages[-1] == hardware.NEEDS_HELP
    assert (rig.haptics.rig.magnet_ready, rig.emulator.board.pins.motors_on) == (False, 0)


def test_an_end_stop_that_is_never_reached_is_tried_once_and_the_pad_still_draws(rig):
    pins = rig.emulator.board.pins
    pins.end_stop[0] = EndStop.NEVER_REACHED
    rig.run_until(lambda: hardware.NEEDS_HELP in rig.messages)
    assert "never reached the X end stop" in rig.rig.findings()[2].text
    rig.run(0.1)
    edges = pins.edges[:]
    rig.begin_stroke(LINE)
    rig.run(1.0)
    assert (pins.coil_cycles, pins.edges[:], pins.motors_on) == (0, edges, 0)
    assert_one_unbroken_stroke(rig)

    pins.end_stop[0] = EndStop.WORKS
    rig.haptics.order(Order.RETRY)
    assert_guides_again(rig)


def test_an_end_stop_that_opens_while_the_stage_is_stopped_also_waits_for_a_person(rig):
    rig.wait_for_magnet()
    pins = rig.emulator.board.pins
    rig.emulator.pad_cable.pull()
    rig.run(0.5)
    pins.end_stop[1] = EndStop.ALWAYS_OPEN
    rig.run(0.1)
    pins.end_stop[1] = EndStop.WORKS
    edges = pins.edges[:]
    rig.emulator.pad_cable.plug()
    rig.run(2.0)
    assert (pins.edges[:], rig.messages[-1]) == (edges, hardware.NEEDS_HELP)


def test_a_host_that_keeps_pausing_does_not_grind_for_ever_at_a_missing_end_stop(rig):
    pins = rig.emulator.board.pins
    pins.end_stop[0] = EndStop.NEVER_REACHED
    for _ in range(5):
        rig.run(2.5)
        rig.emulator.run(0.15)  # longer than the lease
    assert hardware.NEEDS_HELP in rig.messages
    assert pins.edges[0] == pytest.approx(1.5 * rig.rig.board.device.limits.travel[0], abs=50)


def test_limits_that_change_while_an_arm_is_on_its_way_are_the_ones_in_force(rig):
    rig.wait_for_magnet()
    driver = rig.rig.board.device
    on_the_way, receive = deque([b""] * 15), rig.emulator.board.receive  # 30 ms
    rig.emulator.board.receive = lambda: on_the_way.append(receive()) or on_the_way.popleft()
    rig.run(0.1)
    rig.haptics.change_rig({"stage.heat_budget": 0.8})
    rig.run_until(lambda: driver.status.state is State.IDLE)
    rig.run(TICK_S)
    sent = rig.emulator.stage_cable.bytes_from_host
    rig.run_until(lambda: rig.emulator.stage_cable.bytes_from_host > sent)  # the first Arm
    rig.haptics.change_rig({"stage.heat_budget": 0.1})  # which the coil is already over
    rig.run(0.3)
    rig.begin_stroke(LINE)
    rig.run(1.0)
    assert rig.emulator.board.pins.coil_cycles == 0


@pytest.mark.parametrize(
    ("stage", "scale"),
    [
        ({"travel_mm": (100, 100), "speed": 60, "acceleration": 250, "heat_budget": 0.05}, 14),
        ({"travel_mm": (400, 400), "speed": 300, "acceleration": 1800, "heat_budget": 0.9}, 30),
    ],
    ids=["least", "most"],
)
def test_the_firmware_takes_whatever_the_settings_allow(rig, stage, scale):
    calibration = Calibration(offset_mm=(0, 0), rotation_deg=0, mirrored=False, steps_per_mm=(scale, scale))
    rig.rig.change({"calibration": calibration, **{f"stage.{name}": value for name, value in stage.items()}})
    rig.run_until(lambda: rig.haptics.rig.magnet_ready, within_s=5)


def test_a_hot_coil_rests_and_then_guides_again_across_the_wrap_of_the_boards_clock(rig):
    rig.haptics.change_rig({"stage.heat_budget": 0.18})  # less than the firmware assumes at power-up
    rig.wait_for_magnet()
    rig.begin_stroke(LINE)
    rig.run_until(lambda: hardware.COOLING in rig.messages, within_s=2)
    began, heat = rig.now, rig.rig.board.device.status.heat
    rig.run(1.0)
    assert_one_unbroken_stroke(rig)
    rig.lift()
    rig.run_until(lambda: rig.haptics.rig.magnet_ready, within_s=60)
    assert rig.now - began == pytest.approx(131.072 * np.log(heat / (0.75 * 0.18)), abs=3.0)  # and homing
    assert rig.emulator.board.pins.coil_cycles == 0

    rig.run(63.0 - rig.emulator.time)  # the board's clock wraps at 65.5 s
    rig.messages.clear()
    assert_guides_again(rig)
    rig.run(66.0 - rig.emulator.time)
    assert (rig.messages, rig.emulator.duty > 0, rig.rig.board.device.status.clock_ms < 1000) == (
        [],
        True,
        True,
    )


def test_a_trial_of_the_coil_that_is_cut_short_says_why(rig):
    def wait():
        rig.emulator.run(TICK_S)
        return rig.emulator.time

    rig.rig.change({"stage.heat_budget": 0.1})
    workshop = Maintenance(rig.rig, wait)
    workshop.check()
    with pytest.raises(UserError, match="heat budget"):
        workshop.try_coil()


def test_a_frozen_window_cuts_the_coil(pulling):
    for _ in range(round(1 / TICK_S)):
        pulling.now += TICK_S
        pulling.service.tick(pulling.now)
    assert pulling.coil_on_since(pulling.fault_cycle) < LEASE_S + 0.01


def test_closing_the_app_cuts_the_coil_at_once(pulling):
    pulling.haptics.close()
    pulling.emulator.run(0.2)
    assert pulling.coil_on_since(pulling.fault_cycle) < 0.003


def _host(pipe, folder):
    haptics = LocalHaptics(LoopService(rig=Rig(settings_for(folder, ALIGNMENT), list)))
    haptics.follow(LINE)
    while True:
        haptics.exchange(pipe.recv())
        pipe.send(haptics.rig.magnet_ready and haptics.state.mode is LoopMode.IDLE)


def test_a_host_that_is_killed_mid_stroke_leaves_the_coil_off_and_the_next_one_takes_over(programs, tmp_path):
    context = multiprocessing.get_context("spawn")
    with closing(WholeRig(programs, tmp_path)) as emulator:
        for _ in range(2):
            pipe, far_end = context.Pipe()
            host = context.Process(target=_host, args=(far_end, tmp_path), daemon=True)
            host.start()
            far_end.close()
            hand = None
            emulator.lift()
            while not (hand and hand.along_mm > 20 and emulator.duty > 0.02):
                assert emulator.time < 20
                pipe.send(emulator.time)
                if pipe.recv() and hand is None:
                    hand = emulator.hand = SimulatedHand(LINE.points)
                emulator.run(TICK_S)
            host.kill()
            host.join()
            pins = emulator.board.pins
            killed = pins.cycle
            emulator.run(0.5)
            assert 0 < (pins.coil_last_on - killed) / CYCLES_PER_S < 0.1
            assert (max(pins.last_step) - killed) / CYCLES_PER_S < 0.15


def test_the_real_magnet_stays_off_while_the_pointer_draws(rig):
    rig.wait_for_magnet()
    rig.haptics.follow(LINE)
    strongest = 0.0
    for tick in range(700):
        rig.haptics.point([PenSample(rig.now, 40 + 0.06 * tick, 44 + 0.02 * tick, True)])
        rig.run(TICK_S)
        strongest = max(strongest, rig.haptics.state.alpha)
    assert strongest > 0.05
    assert (rig.emulator.board.pins.coil_cycles, rig.samples) == (0, [])
    rig.haptics.point([PenSample(rig.now, 82, 58, False)])
    assert_guides_again(rig)


def test_a_pad_with_no_stage_guides_on_screen(rig):
    rig.emulator.stage_cable.pull()
    rig.run_until(lambda: rig.haptics.status == "Pad only")
    rig.begin_stroke(LINE)
    rig.run_until(lambda: rig.haptics.state.alpha > 0.05, within_s=2)
    assert rig.messages == [hardware.PAD_READY]


def test_an_uncalibrated_stage_never_pulls(programs, tmp_path):
    with closing(LockStep(programs, tmp_path, settings=RigSettings())) as rig:
        rig.run_until(lambda: hardware.NEEDS_HELP in rig.messages)
        rig.begin_stroke(LINE)
        rig.run(1.0)
        assert rig.emulator.board.pins.coil_cycles == 0


def test_the_stored_magnet_and_tilt_reach_the_controller(rig):
    told = []

    def build(guide, mechanics):
        controller = controller_for(guide, mechanics)
        told.append(mechanics.model)

        class Spy:
            step, set_tilt = controller.step, told.append

        return Spy

    rig.service.loop._build = build
    rig.haptics.change_rig({"magnet.moment": 1.1, "magnet.tilt_deg": 25, "magnet.tilt_toward_deg": 45})
    pull_mid_stroke(rig)
    assert told == [MagnetModel(moment=1.1), Tilt(25, 45)]


def test_unknown_ports_are_never_opened_nor_an_uno_without_a_pad(programs, tmp_path):
    cables = [Cable(tmp_path / name) for name in ("modem", "serial", "uno")]
    ids = [(0x1A86, 0x7523), (None, None), (0x2341, 0x0043)]
    rig = Rig(RigSettings(), lambda: [Port(str(c.path), *usb) for c, usb in zip(cables, ids, strict=True)])
    opened = set()
    for tick in range(6000):
        rig.watched = tick >= 1000
        rig.poll(tick * TICK_S)
        rig.send(tick * TICK_S)
        opened |= {(rig.watched, part.path, part.device) for part in (rig.pad, rig.board) if part.device}
    assert [entry[:2] for entry in opened] == [(True, str(cables[2].path))]  # and only once
    assert [cable.read() for cable in cables] == [b""] * 3
    assert "magpen rig flash" in rig.findings()[1].text
    for cable in cables:
        cable.pull()


def test_in_real_time_the_apps_own_loop_finds_the_rig_again_after_being_killed(programs, tmp_path, home):
    with closing(WholeRig(programs, tmp_path)) as emulator, closing(open_haptics(home)) as haptics:
        ports = {"pad.port": str(emulator.pad_cable.path), "stage.port": str(emulator.stage_cable.path)}
        change_rig_settings(home, {**ports, "calibration": ALIGNMENT})
        samples, messages, deadline = [], [], time.monotonic() + 240

        def draw_until(wanted):
            while not wanted():
                assert time.monotonic() < deadline, messages
                along = 30 * emulator.time % 100
                emulator.pad.touches = {"pen": Touch(30 + along, 40 + 0.3 * along)} if along > 10 else {}
                emulator.run(TICK_S)
                report, said = haptics.exchange(time.perf_counter())
                samples.extend(report.samples if report else [])
                messages.extend(said)
                time.sleep(TICK_S / 2)

        haptics.follow(LINE)
        draw_until(lambda: emulator.duty and samples and samples[-1].down)
        os.kill(haptics.pid, signal.SIGKILL)
        draw_until(lambda: RESTARTING in messages)
        assert not samples[-1].down
        draw_until(lambda: not emulator.duty)
        draw_until(lambda: emulator.duty and haptics.rig.magnet_ready)


def test_the_demos_rig_guides_as_well_however_slowly_it_runs(programs):
    circle = lesson("shape-circle")
    with emulated_rig() as rig, closing(rig.haptics()) as haptics:
        samples, deadline = [], time.monotonic() + 240

        def wait_until(wanted):
            while not wanted():
                assert time.monotonic() < deadline
                report, _ = haptics.exchange(time.perf_counter())
                samples.extend(report.samples if report else [])
                time.sleep(0.01)

        haptics.follow(Guidance(circle.lines[0]))
        wait_until(
            lambda: haptics.rig.magnet_ready and math.dist(haptics.state.magnet, circle.lines[0][0]) < 1
        )
        rig.hold(SimulatedHand(circle.lines[0], Traits(pace=60.0)))
        wait_until(lambda: rig.hand_finished)
        rig.lift()
        wait_until(lambda: not samples[-1].down)
        assert rig.step_edges > 5000
    assert score(circle.lines, [np.array([(s.x, s.y) for s in samples])]).mean_error_mm < 1.5
