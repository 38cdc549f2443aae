"""The pad's protocol and driver, against frames made here and against the emulated pad."""

import struct
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.rig.devices import DeviceError
from trainer.rig.emulator.cable import Noise
from trainer.rig.emulator.morph import EmulatedMorph, Touch
from trainer.rig.morph import protocol
from trainer.rig.morph.driver import MorphPad
from trainer.rig.morph.protocol import Contact, GarbledError, Register, decode_frame
from trainer.rig.settings import PadSettings

WORDS = st.integers(0, 0xFFFF)


@given(
    st.lists(st.tuples(st.integers(0, 15), st.integers(0, 3), WORDS, WORDS, WORDS, WORDS), max_size=16),
    st.integers(0, 15),
    st.binary(max_size=40),
)
def test_contacts_are_found_whichever_optional_fields_and_images_come_with_them(contacts, mask, images):
    extra = b"\xee" * sum(size for bit, size in enumerate((6, 8, 8, 6)) if mask >> bit & 1)
    data = struct.pack("<BBIBB", 0x0F, 200, 0xFFFF_FFF0, mask, len(contacts))
    data += b"".join(struct.pack("<BB4H", *contact) + extra for contact in contacts) + images
    expected = [
        Contact(n, state, x / 256, y / 256, force / 8, area) for n, state, x, y, force, area in contacts
    ]
    assert decode_frame(data) == (200, 0xFFFF_FFF0, expected)


@given(st.binary(max_size=80))
def test_any_bytes_are_a_frame_unfinished_or_garbled(data):
    try:
        assert len(decode_frame(data).contacts) <= len(data) / 10
        assert protocol.NEXT_FRAME.reply(b"\x03\x26\x00" + data) in (None, data[2:-1])
    except GarbledError:
        pass


def test_requests_and_replies_worked_by_hand():
    assert protocol.write(Register.FRAME_RATE, b"\xf4\x01").data == bytes.fromhex("01 20 02 f4 01 f5")
    request, reply = protocol.read(Register.FRAME_RATE, 2), bytes.fromhex("01 20 02 00 f4 01 f5")
    assert request.data == bytes.fromhex("81 20 02")
    assert [request.reply(reply[:size]) for size in range(8)] == [None] * 7 + [b"\xf4\x01"]
    for garbled in ("01 20 02 00 f4 01 f6", "02 20", "01 21", "01 20 03 00", "01 20 02 00 f4 01 f5 00"):
        with pytest.raises(GarbledError):
            request.reply(bytes.fromhex(garbled))


class Wired:
    """The driver joined straight to an emulated pad, which needs no pseudo-terminal and so runs anywhere."""

    def __init__(self, pad=None, **settings):
        self.pad, self.now, self.samples = pad or EmulatedMorph(noise_mm=0), 100.0, []
        self.outward = self.inward = bytes
        self.driver = MorphPad(self, PadSettings(**settings))

    def read(self):
        return self.inward(self.pad.receive())

    def write(self, data):
        self.pad.send(self.outward(data))

    def close(self):
        pass

    def run(self, seconds, speed=None):
        for _ in range(round(seconds / 0.002)):
            self.now += 0.002
            if speed is not None:
                self.pad.touches["pen"] = Touch(20 + speed * (self.now - 100), 50.5, 250)
            self.pad.run(0.002)
            self.samples += self.driver.read(self.now)
        return self


def test_every_setting_reaches_the_pad_and_closing_puts_them_back():
    wired = Wired().run(0.2)
    assert wired.driver.ready
    expected = {
        0x20: "f401",
        0x22: "00",
        0x23: "02",
        0x24: "04",
        0x25: "01",
        0x47: "5000",
        0x4B: "00",
        0x57: "00",
    }
    assert {register: wired.pad.registers[register].hex() for register in expected} == expected
    wired.driver.close()
    assert wired.pad.registers == EmulatedMorph().registers


@pytest.mark.parametrize("register", [0x20, 0x23, 0x24, 0x25, 0x47, 0x4B, 0x57])
def test_a_setting_that_does_not_hold_is_noticed(register):
    wired = Wired()
    wired.pad.stuck = {register}
    with pytest.raises(DeviceError, match="did not keep"):
        wired.run(0.3)


@pytest.mark.parametrize("poll_waits", [True, False])
@pytest.mark.parametrize(("detail", "rate"), [("low", 500), ("medium", 250), ("high", 125)])
def test_samples_come_evenly_at_the_pads_rate_across_the_wrap_of_its_clock(poll_waits, detail, rate):
    pad = EmulatedMorph(noise_mm=0, poll_waits=poll_waits, clock_us=2**32 - 800_000)
    wired = Wired(pad, detail=detail).run(0.2).run(1.5, speed=40)
    t, x, y, down, pressure = np.array([sample[:5] for sample in wired.samples]).T
    assert np.diff(t) == pytest.approx(1 / rate, rel=0.01)
    assert len(t) == pytest.approx(1.5 * rate, abs=3)
    assert x == pytest.approx(20 + 40 * (t - 100), abs=0.2)
    assert (set(y), set(down), set(pressure)) == ({50.5}, {True}, {0.5})
    assert wired.driver.rate_hz == pytest.approx(rate)


@pytest.mark.parametrize(
    ("direction", "damage"),
    [
        ("inward", lambda data: data[:-1] + bytes([data[-1] ^ 1])),
        ("inward", lambda data: data[:9]),
        ("inward", lambda data: data[:3] + b"\xff\xff" + data[5:]),
        ("inward", lambda data: data + data),
        ("inward", lambda data: b""),
        ("outward", lambda data: data[1:]),
        ("outward", lambda data: b"\x01\x26\xf0"),
    ],
    ids=["checksum", "short read", "length", "twice", "timeout", "request cut", "request garbled"],
)
def test_one_bad_exchange_costs_a_moment_and_not_the_stroke(direction, damage):
    wired = Wired().run(0.2).run(0.1, speed=40)
    setattr(wired, direction, lambda data: damage(data) if data else data)
    wired.run(0.002, speed=40)
    setattr(wired, direction, bytes)
    wired.run(0.2, speed=40)
    assert wired.driver.errors == 1
    assert all(sample.down for sample in wired.samples)
    assert max(b.t - a.t for a, b in pairwise(wired.samples)) < 0.05
    assert wired.samples[-1].t == pytest.approx(wired.now, abs=0.003)


def test_a_noisy_line_gives_no_false_point():
    wired = Wired().run(0.2)
    wired.inward, wired.outward = Noise(0.0005, 0.0005, 0.01, seed=1), Noise(0.0005, 0.0005, 0.01, seed=2)
    wired.run(5, speed=30)
    t, x, y = np.array([sample[:3] for sample in wired.samples]).T
    assert wired.driver.errors > 15
    assert len(t) > 1200 and np.all(np.diff(t) > 0)
    assert x == pytest.approx(20 + 30 * (t - 100), abs=0.3)
    assert set(y) == {50.5}


def test_a_pad_that_restarts_is_set_up_again():
    wired = Wired().run(0.2)
    wired.pad.reset()
    wired.run(0.3).run(0.2, speed=40)
    assert len(wired.samples) == pytest.approx(100, abs=3)


def test_a_pad_that_falls_silent_ends_the_stroke_and_is_then_given_up():
    wired = Wired().run(0.2).run(0.1, speed=40)
    wired.inward = lambda data: b""
    wired.run(0.3)
    assert not wired.samples[-1].down
    with pytest.raises(DeviceError, match="stopped answering"):
        wired.run(2)


def test_a_host_that_was_asleep_does_not_blame_the_pad():
    wired = Wired().run(0.2)
    wired.now += 60
    wired.run(0.1).run(0.1, speed=0)
    assert wired.samples[-1].t == pytest.approx(wired.now, abs=0.005)


@pytest.mark.parametrize(
    ("register", "value", "words"),
    [(0x00, b"MODEM!", "No Sensel Morph answers"), (0x06, bytes(9), "protocol 0")],
)
def test_something_else_on_the_port_is_refused(register, value, words):
    wired = Wired()
    wired.pad.registers[register], wired.pad.stuck = value, {0xE0}
    with pytest.raises(DeviceError, match=words):
        wired.run(3)
