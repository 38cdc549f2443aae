"""The compiled firmware in simavr, judged at its pins and on its own clock."""

import random
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest

from trainer.rig.emulator.board import CYCLES_PER_S, EndStop, SimulatedBoard
from trainer.rig.stage.protocol import Arm, Fault, SetPoint, State, StatusReader, Stop, encode, frame

# 300 mm/s and 1500 mm/s^2 at the printer's 22.14 steps/mm
LIMITS = Arm(travel=(5200, 3200), speed=6642, acceleration=33_000, heat=0.4)
MIDDLE = (2600, 1600)
HOME = 40  # steps from the switch


class Host:
    """Speaks the protocol by hand, every 2 ms, so that it can also break the rules."""

    def __init__(self, board):
        self.board, self.pins = board, board.pins
        self.reader, self.sequence, self.status = StatusReader(), 0, None
        self.wait(0.01)

    def send(self, command, stamp=None):
        self.sequence += 1
        data = encode(command, self.sequence, self.status.clock_ms if stamp is None else stamp)
        self.board.send(data)
        return data

    def wait(self, seconds, saying=None, each=None):
        """Gives the mean duty at the pins."""
        duties = []
        for _ in range(round(seconds / 0.002)):
            if saying is not None:
                self.send(saying)
            if each:
                each()
            duties.append(self.board.run(0.002))
            self.status = [self.status, *self.reader.feed(self.board.receive())][-1]
        return np.mean(duties)

    def arm(self, limits=LIMITS):
        self.send(limits)
        self.wait(0.006)
        while self.status.state is State.HOMING:
            assert self.board.time < 60
            self.wait(0.01, SetPoint((0, 0), duty=1.0))

    def pull(self):
        """Leaves the coil at full power and both axes moving fast."""
        self.arm()
        self.wait(0.15, SetPoint(LIMITS.travel, duty=1.0))
        assert self.wait(0.004, SetPoint(LIMITS.travel, duty=1.0)) == pytest.approx(1, abs=0.01)
        assert min(self.status.velocity) > 4000
        return self.pins.cycle

    def coil_off_after_ms(self, cycle):
        assert self.pins.cycle - self.pins.coil_last_on > 0.05 * CYCLES_PER_S, "the coil is still on"
        return (self.pins.coil_last_on - cycle) / CYCLES_PER_S * 1000

    def counts_agree(self):
        return [steps + HOME for steps in self.status.position] == self.pins.position[:]


@pytest.fixture
def host(programs):
    board = SimulatedBoard(programs)
    yield Host(board)
    board.close()


def test_make_builds_the_same_image(programs, tmp_path):
    root = Path(__file__).parents[2]
    subprocess.run(
        ["make", "firmware", f"FIRMWARE_BUILD={tmp_path}"], cwd=root, check=True, capture_output=True
    )
    assert (tmp_path / programs.image.name).read_text() == programs.image.read_text()


def test_nothing_is_powered_until_it_is_armed(host):
    host.wait(0.3, SetPoint(MIDDLE, duty=1.0))
    assert (host.status.state, host.status.fault) == (State.FAULT, Fault.RESET)
    assert (host.pins.coil_cycles, host.pins.edges[:], host.pins.motors_on) == (0, [0, 0], 0)
    assert host.pins.resets == 0


@pytest.mark.parametrize("start", [(150, 100), (-30, 7), (5400, 3300)])
def test_homing_finds_the_same_step_from_anywhere_with_the_coil_off(host, start):
    host.pins.position[:] = start
    host.wait(0.01)
    host.send(LIMITS)
    host.wait(0.006)
    while host.status.state is State.HOMING:
        assert host.pins.coil_cycles == 0 or host.pins.position[:] == [HOME, HOME]
        host.wait(0.002, SetPoint((0, 0), duty=1.0))
    assert (host.status.state, host.status.homed) == (State.ARMED, True)
    assert host.pins.position[:] == [HOME, HOME]
    assert host.pins.lost_steps[:] == [0, 0]


@pytest.mark.parametrize(
    ("axis", "switch", "fault"),
    [(1, EndStop.NEVER_REACHED, Fault.END_STOP_MISSING), (0, EndStop.ALWAYS_OPEN, Fault.END_STOP_STUCK)],
)
def test_homing_gives_up_on_a_bad_end_stop_and_frees_the_motors(host, axis, switch, fault):
    host.pins.end_stop[axis] = switch
    host.arm()
    host.wait(0.1)
    assert (host.status.fault, host.status.at_fault, host.status.homed) == (fault, "XY"[axis], False)
    assert (host.pins.coil_cycles, host.pins.motors_on) == (0, 0)


@pytest.mark.parametrize("duty", [0, 0.01, 0.25, 0.5, 0.9, 1])
def test_the_duty_at_the_pin_is_the_duty_asked_for(host, duty):
    host.arm()
    host.wait(0.006, SetPoint((0, 0), duty=duty))
    assert host.wait(0.05, SetPoint((0, 0), duty=duty)) == pytest.approx(duty, abs=0.004 if duty else 0)


def test_a_duty_beyond_full_counts_as_none(host):
    host.arm()
    host.wait(0.006, SetPoint((0, 0), duty=1.5))
    assert host.wait(0.02, SetPoint((0, 0), duty=1.5)) == 0


def test_both_axes_reach_300_mm_s_at_once_within_the_acceleration_limit(host):
    host.arm()
    track = []
    host.wait(1.2, SetPoint(LIMITS.travel, duty=0.5), each=lambda: track.append(host.pins.position[:]))
    velocity = np.diff(np.array(track)[::20], axis=0) / 0.04
    assert velocity.min(axis=1).max() / 22.14 == pytest.approx(300, abs=1.5)
    assert np.abs(np.diff(velocity, axis=0)).max() / 0.04 <= LIMITS.acceleration + 2 / 0.04**2
    assert host.status.position == LIMITS.travel
    assert host.counts_agree()


def test_a_moving_set_point_is_followed_closely(host):
    host.arm()
    host.wait(1, SetPoint((MIDDLE[0] + 600, MIDDLE[1])))
    errors = []
    for t in np.arange(0, 1.5, 0.002):
        turn = np.exp(5j * t)
        place, velocity = complex(*MIDDLE) + 600 * turn, 3000j * turn
        errors.append(abs(complex(*host.pins.position) - complex(HOME, HOME) - place))
        host.wait(0.002, SetPoint((place.real, place.imag), (velocity.real, velocity.imag)))
    assert max(errors[300:]) < 0.25 * 22.14


def test_ten_thousand_random_set_points_lose_no_step_and_stay_inside_the_soft_limits(host):
    host.arm()
    host.pins.lowest[:] = host.pins.position[:]
    chance, track, centre = random.Random(5), [], MIDDLE
    for count in range(10_000):
        if count % 250 == 0:  # long runs, some of them into the limits
            centre = [chance.uniform(-0.5, 1.5) * travel for travel in LIMITS.travel]
        place = [middle + chance.gauss(0, 600) for middle in centre]
        velocity = [chance.uniform(-9000, 9000) for _ in range(2)]
        if chance.random() < 0.01:
            place, velocity = [chance.choice((-(2**27), 2**27 - 1))] * 2, [chance.choice((-32768, 32767))] * 2
        host.wait(0.002, SetPoint(place, velocity, chance.random() * 0.7))
        track.append(host.pins.position[:])
    host.wait(1.2, SetPoint((1234, 567)))

    assert (host.status.state, host.status.position, host.status.bad_frames) == (State.ARMED, (1234, 567), 0)
    assert host.counts_agree()
    assert min(host.pins.edges) > 20_000
    assert host.pins.lost_steps[:] == [0, 0]
    assert host.pins.lowest[:] == [HOME, HOME]
    assert host.pins.highest[:] == [HOME + travel for travel in LIMITS.travel]
    assert np.abs(np.diff(np.array(track)[::20], 2, axis=0)).max() <= LIMITS.acceleration * 0.04**2 + 2
    assert min(host.pins.shortest_pulse, host.pins.shortest_dir_setup) >= 2e-6 * CYCLES_PER_S


def test_the_newest_set_point_wins(host):
    host.arm()
    stamp = host.status.clock_ms
    for sequence, duty in ((12, 0.25), (14, 0.5), (13, 1.0), (14, 0.75)):
        host.board.send(encode(SetPoint((0, 0), duty=duty), host.sequence + sequence, stamp))
    host.wait(0.006)
    assert host.wait(0.01) == pytest.approx(0.5, abs=0.01)


def test_silence_cuts_the_coil_and_brakes_without_losing_a_step(host):
    began = host.pull()
    host.wait(0.1)
    speed = host.status.velocity[0]
    host.wait(0.01)
    assert host.status.velocity[0] == pytest.approx(speed - LIMITS.acceleration * 0.01)
    host.wait(0.3)
    assert 50 < host.coil_off_after_ms(began) < 100
    assert (host.status.fault, host.status.velocity, host.status.homed) == (Fault.SILENCE, (0, 0), True)
    assert host.counts_agree()


@pytest.mark.parametrize(
    "babble", ["one frame repeated", "deaf", "noise", "other version", "arm", "too long"]
)
def test_a_host_that_only_seems_alive_cannot_keep_the_coil_on(host, babble):
    began = host.pull()
    stamp, chance, point = host.status.clock_ms, random.Random(1), SetPoint(MIDDLE, duty=1.0)
    last = host.send(point)

    def raw(version, extra):
        host.sequence += 1
        body = struct.pack(
            "<BBBHiihhH", version, 1, host.sequence % 256, host.status.clock_ms, 0, 0, 0, 0, 1024
        )
        host.board.send(frame(body + extra))

    host.wait(
        0.3,
        each={
            "one frame repeated": lambda: host.board.send(last),
            "deaf": lambda: host.send(point, stamp),
            "noise": lambda: host.board.send(chance.randbytes(100)),  # all that the line can carry
            "other version": lambda: raw(2, b""),
            "too long": lambda: raw(1, b"\1" * 40),
            "arm": lambda: host.send(LIMITS),
        }[babble],
    )
    assert host.coil_off_after_ms(began) < 100
    assert host.pins.resets == 0


def test_every_single_bit_error_is_rejected(host):
    host.arm()
    host.wait(0.01, SetPoint((0, 0)))
    before = host.pins.coil_cycles
    for bit in range(8 * 22):
        damaged = bytearray(encode(SetPoint((100, 100), duty=1.0), host.sequence + 1, host.status.clock_ms))
        damaged[bit // 8] ^= 1 << bit % 8
        host.board.send(bytes(damaged) + b"\0")
        host.wait(0.002)
        host.wait(0.002, SetPoint((0, 0)))
    assert (host.pins.coil_cycles, host.status.state) == (before, State.ARMED)
    assert host.status.bad_frames >= 8 * 22


def test_stop_is_obeyed_however_old_it_is(host):
    began = host.pull()
    host.send(Stop(), stamp=host.status.clock_ms - 5000)
    host.wait(0.3, SetPoint(MIDDLE, duty=1.0))
    assert host.coil_off_after_ms(began) < 2
    assert (host.status.state, host.status.fault) == (State.IDLE, Fault.NONE)


def test_a_fault_keeps_its_first_cause_until_a_host_that_has_seen_it_arms(host):
    host.arm()
    host.wait(0.06)
    stamp_before_fault = host.status.clock_ms
    host.wait(0.04)
    host.send(LIMITS, stamp_before_fault)
    host.pins.end_stop[0] = EndStop.ALWAYS_OPEN
    host.send(Stop())
    assert host.wait(0.1, SetPoint(MIDDLE, duty=1.0)) == 0
    assert (host.status.state, host.status.fault, host.status.homed) == (State.FAULT, Fault.SILENCE, False)

    host.pins.end_stop[0] = EndStop.WORKS
    host.wait(0.01)
    host.arm()
    assert (host.status.state, host.status.fault) == (State.ARMED, Fault.NONE)


def test_arming_again_does_not_bring_back_the_old_duty(host):
    host.pull()
    host.wait(0.5)
    host.send(LIMITS)
    assert host.wait(0.05) == 0
    assert host.status.state is State.ARMED


def test_an_end_stop_met_while_armed_is_a_fault_but_a_flicker_is_not(host):
    host.pull()
    point = SetPoint(MIDDLE, duty=1.0)
    host.pins.end_stop[1] = EndStop.ALWAYS_OPEN
    host.wait(0.002, point)
    host.pins.end_stop[1] = EndStop.WORKS
    host.wait(0.01, point)
    assert host.status.state is State.ARMED

    began = host.pins.cycle
    host.pins.end_stop[1] = EndStop.ALWAYS_OPEN
    host.wait(0.3, point)
    assert host.coil_off_after_ms(began) < 6
    assert (host.status.fault, host.status.at_fault) == (Fault.END_STOP_HIT, "Y")


@pytest.mark.parametrize(
    "change", [{"travel": (9000, 3000)}, {"speed": 7501}, {"acceleration": 0}, {"heat": 0.95}, {"heat": 0}]
)
def test_limits_beyond_the_firmwares_own_are_refused(host, change):
    host.arm(LIMITS._replace(**change))
    host.wait(0.05, SetPoint(MIDDLE, duty=1.0))
    assert (host.status.state, host.pins.coil_cycles, host.pins.edges[:]) == (State.FAULT, 0, [0, 0])


def test_the_heat_budget_follows_its_formula_and_outlives_a_reset(host):
    limits = LIMITS._replace(heat=0.22)
    host.arm(limits)
    began, heat = host.pins.cycle, host.status.heat
    host.wait(4, SetPoint((0, 0), duty=1.0))
    expected_s = 131.072 * np.log((1 - heat) / (1 - 0.22))
    assert host.coil_off_after_ms(began) / 1000 == pytest.approx(expected_s, rel=0.01)

    host.arm(limits)
    assert host.status.fault is Fault.HEAT

    heat = host.status.heat
    host.board.reset()
    host.wait(0.02)
    assert (host.status.fault, host.status.heat) == (Fault.RESET, pytest.approx(heat, abs=1e-3))


@pytest.mark.parametrize(
    ("trouble", "within_ms"),
    [
        (lambda board: board.reset(), 0.1),
        (lambda board: board.hang(interrupts=True), 12),
        (lambda board: board.hang(interrupts=False), 35),
        (lambda board: board.stop_step_timer(), 35),
    ],
    ids=["reset", "main loop hangs", "interrupts hang too", "timer stops"],
)
def test_a_board_in_trouble_cuts_the_coil_though_the_host_asks_for_it(host, trouble, within_ms):
    began = host.pull()
    trouble(host.board)
    host.wait(0.3, SetPoint(MIDDLE, duty=1.0))
    assert host.coil_off_after_ms(began) < within_ms
    assert (host.pins.resets, host.status.fault, host.status.homed) == (1, Fault.RESET, False)
    assert (max(host.pins.last_step) - began) / CYCLES_PER_S * 1000 < within_ms

    host.arm()
    host.wait(0.02, SetPoint((0, 0)))
    assert host.status.state is State.ARMED
    assert host.counts_agree()


def test_a_main_loop_that_comes_back_from_a_stall_does_not_carry_on(host):
    began = host.pull()
    host.board.hang(interrupts=True)
    host.wait(0.02, SetPoint(MIDDLE, duty=1.0))
    host.board.resume()
    host.wait(0.1, SetPoint(MIDDLE, duty=1.0))
    assert host.coil_off_after_ms(began) < 12
    assert (host.pins.resets, host.status.fault, host.status.homed) == (0, Fault.STALL, False)
    assert (max(host.pins.last_step) - began) / CYCLES_PER_S < 0.012


def test_motors_left_alone_are_released(host):
    host.arm()
    host.wait(4.9)
    assert host.pins.motors_on
    host.wait(0.3)
    assert (host.pins.motors_on, host.status.homed) == (0, False)
