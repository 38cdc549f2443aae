import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.rig.devices import DeviceError
from trainer.rig.stage.driver import StageDriver
from trainer.rig.stage.protocol import Arm, Fault, State, StatusReader, Stop, crc16, encode, frame, unframe


def status_frame(clock=0, version=1, state=2, fault=0):
    fields = struct.pack("<HBBBBhhhhHHB", clock, 9, state, fault, 0b10011, -40, 256, 0, -6000, 512, 8192, 3)
    return frame(bytes((version, 0x81, 7)) + fields)


def test_the_crc_has_its_published_check_value():
    assert crc16(b"123456789") == 0x6F91


def test_a_frame_worked_by_hand():
    check = crc16(bytes.fromhex("01 03 05 00 01")).to_bytes(2, "little")
    assert encode(Stop(), 5, 256) == bytes.fromhex("04 01 03 05 04 01") + check + b"\0"


@given(st.binary(min_size=3, max_size=200))
def test_any_body_survives_framing(body):
    framed = frame(body)
    assert framed.index(0) == len(framed) - 1
    assert unframe(framed[:-1]) == body


def test_every_field_of_a_status():
    (status,) = StatusReader().feed(status_frame(1234))
    assert status == (
        7,
        1234,
        9,
        State.ARMED,
        Fault.NONE,
        True,
        "X",
        "Y",
        (-40, 256),
        (0, -6000),
        0.5,
        0.25,
        3,
    )


@given(st.binary(max_size=600), st.integers(1, 40))
def test_after_any_noise_and_however_split_the_next_whole_frames_are_read(noise, size):
    stream, reader = noise + b"".join(status_frame(clock) for clock in range(4)), StatusReader()
    read = [s.clock_ms for at in range(0, len(stream), size) for s in reader.feed(stream[at : at + size])]
    assert read[-3:] == [1, 2, 3]


class Script:
    """A board that says the same thing for ever."""

    def __init__(self, saying):
        self.saying, self.heard = saying, b""

    def read(self):
        return self.saying

    def write(self, data):
        self.heard += data

    def close(self):
        pass


def failure_of(board):
    driver = StageDriver(board)
    driver.limits = Arm((4000, 2000), 5000, 20_000, 0.4)
    with pytest.raises(DeviceError) as failure:
        for tick in range(3000):
            driver.poll(tick * 0.002)
            driver.send()
    driver.close()
    return failure.value


@pytest.mark.parametrize(
    ("saying", "words"),
    [
        (b"", "not running the MagPen firmware"),
        (b"Temperature: 21.5\r\n", "not running the MagPen firmware"),
        (status_frame(state=9), "not running the MagPen firmware"),
        (status_frame(version=2), "speaks protocol 2"),
    ],
)
def test_a_board_with_other_firmware_is_never_written_to(saying, words):
    board = Script(saying)
    failure = failure_of(board)
    assert words in str(failure) and "magpen rig flash" in str(failure)
    assert failure.lasting
    assert board.heard == b""


def test_a_board_that_talks_but_does_not_listen_is_reported():
    assert "does not hear" in str(failure_of(Script(status_frame(state=3, fault=1))))
