"""`magpen rig`, with the system's list of ports replaced by the emulated rig's."""

import errno
import json
import os
import shutil
import subprocess
import threading
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

from tests.rig.fixtures import programs, short_survey  # noqa: F401
from tests.tools import require
from trainer.bench.rig import misplacement_mm
from trainer.rig import link, maintenance
from trainer.rig.emulator.board import EndStop
from trainer.rig.emulator.cable import Noise
from trainer.rig.emulator.whole_rig import ALIGNMENT, WholeRig
from trainer.rig.link import Port, SerialLink
from trainer.rig.loop import TICK_S
from trainer.rig.settings import change_rig_settings, load_rig_settings
from trainer.rig.stage.protocol import Fault, StatusReader
from trainer.simulation.lockstep_rig import LoosePen

BOOTLOADER = Path("/usr/share/arduino/hardware/arduino/avr/bootloaders/optiboot/optiboot.c")


@pytest.fixture(autouse=True)
def no_real_ports(monkeypatch):
    monkeypatch.setattr(link, "serial_ports", list)


@pytest.fixture
def emulated(programs, tmp_path, monkeypatch):  # noqa: F811
    with closing(WholeRig(programs, tmp_path)) as emulated:

        def wait():
            emulated.run(TICK_S)
            return emulated.time

        monkeypatch.setattr(link, "serial_ports", emulated.ports)
        monkeypatch.setattr(maintenance, "Maintenance", partial(maintenance.Maintenance, wait=wait))
        yield emulated


@pytest.fixture
def calibrated(emulated, home):
    change_rig_settings(home, {"calibration": ALIGNMENT})
    return emulated


def refused(result, words):
    return result.status == 2 and words in result.err and result.err.count("\n") == 1


def test_with_no_rig_each_command_says_what_to_do(magpen):
    assert "uses the pointer" in magpen("rig").out
    assert refused(magpen("rig", "check"), "No pad was found")
    assert refused(magpen("rig", "flash"), "No Arduino Uno was found")
    assert refused(magpen("rig", "calibrate"), "No Sensel Morph was found")


def test_a_port_that_is_missing_or_is_a_file_is_explained_and_left_alone(magpen, tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("mine")
    assert "There is no port" in magpen("rig", "check", "--stage-port", tmp_path / "gone").out
    assert "cannot be opened as a serial port" in magpen("rig", "check", "--pad-port", notes).out
    assert refused(magpen("rig", "flash", "--port", notes), "cannot be opened as a serial port")
    assert refused(magpen("rig", "flash", "--hex", notes), "not an Intel hex file")
    assert notes.read_text() == "mine"


def test_flash_does_not_guess_between_boards_or_touch_the_pad(magpen, monkeypatch):
    ports = [Port("one", 0x2341, 0x0043), Port("two", 0x2A03, 0x0043), Port("pad", 0x2C2F, 3)]
    monkeypatch.setattr(link, "serial_ports", lambda: ports)
    assert refused(magpen("rig", "flash"), "one and two")
    assert refused(magpen("rig", "flash", "--port", "pad"), "is the pad")


def test_settings_are_listed_and_stored(magpen, home):
    assert "pad.rate_hz = 500\n" in magpen("rig", "set").out
    assert magpen("rig", "set", "magnet.tilt_toward_deg", "-45").out == "magnet.tilt_toward_deg = -45.0\n"
    assert load_rig_settings(home).magnet.tilt_toward_deg == -45
    assert refused(magpen("rig", "set", "stage.speed", "fast"), "stage.speed")
    assert refused(magpen("rig", "set", "stage.speed"), "needs a value")


def test_listing_writes_to_nothing(magpen, emulated):
    listed = json.loads(magpen("rig", "--json").out)
    assert [(port["name"], port["use"]) for port in listed] == [
        ("Sensel Morph", "pad"),
        ("Arduino Uno", "stage"),
    ]
    assert emulated.pad_cable.read() == emulated.stage_cable.read() == b""


def test_a_sound_rig_passes_with_the_coil_never_on(magpen, calibrated):
    result = magpen("rig", "check", "--json")
    health = {finding["part"]: finding["health"] for finding in json.loads(result.out)}
    assert health == dict.fromkeys(["Pad", "Board", "Stage", "Coil", "Calibration"], "ok")
    assert (result.status, calibrated.board.pins.coil_cycles) == (0, 0)
    assert "500 samples a second" in result.out


def test_the_coil_is_tried_only_when_asked_and_for_five_seconds(magpen, calibrated):
    assert magpen("rig", "check", "--coil").status == 0
    calibrated.run(0.2)
    assert calibrated.board.pins.coil_cycles / 16e6 == pytest.approx(5, abs=0.05)


def test_a_pad_alone_passes(magpen, emulated):
    emulated.stage_cable.pull()
    assert magpen("rig", "check").status == 0


def test_no_homing_names_the_axis(magpen, calibrated):
    calibrated.board.pins.end_stop[0] = EndStop.ALWAYS_OPEN
    result = magpen("rig", "check")
    assert "The X end stop stays open" in result.out and refused(result, "see to the stage")


def test_wrong_firmware_names_the_flash_command(magpen, emulated):
    emulated.stage_cable.to_host = Noise(corrupt=1.0)
    assert "run `magpen rig flash`" in magpen("rig", "check").out
    assert emulated.stage_cable.bytes_from_host == 0


@pytest.mark.parametrize("part", ["pad", "stage"])
def test_a_bad_cable_is_noticed(magpen, calibrated, part):
    getattr(calibrated, f"{part}_cable").to_host = Noise(corrupt=0.002)
    result = magpen("rig", "check")
    assert f"of the {part}'s frames were damaged" in result.out and refused(result, "see to the cable")


def test_a_port_in_use_is_explained(magpen, emulated):
    with closing(SerialLink(str(emulated.stage_cable.path), 9600, "stage")):
        assert "is in use; close the other program" in magpen("rig", "check").out
        assert refused(magpen("rig", "flash"), "is in use")


def test_a_forbidden_port_names_the_group(magpen, emulated, monkeypatch):
    def guarded(path, *arguments, real=os.open, **options):  # the tests may run as root, whom nothing forbids
        if path == str(emulated.pad_cable.path):
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(path, *arguments, **options)

    monkeypatch.setattr(os, "open", guarded)
    assert "usermod -aG dialout" in magpen("rig", "check").out


@pytest.mark.usefixtures("short_survey")
def test_calibrating_makes_the_check_pass(magpen, emulated, home):
    assert refused(magpen("rig", "check"), "run `magpen rig calibrate`")
    emulated.hand = LoosePen((115.0, 65.0))
    assert "residual 0." in magpen("rig", "calibrate").out
    assert misplacement_mm(load_rig_settings(home).calibration, ALIGNMENT).mean() < 0.5
    assert magpen("rig", "check").status == 0


def build_bootloader(folder):
    """Debian's own image of Optiboot is 20 bytes too long for the chip, so it is built lower down."""
    options = "-mmcu=atmega328p -Os -DF_CPU=16000000L -DBAUD_RATE=115200 -DLED_START_FLASHES=0 -nostartfiles"
    places = "-Wl,--section-start=.text=0x7c00,--section-start=.version=0x7ffe"
    program, image = folder / "optiboot.elf", folder / "optiboot.hex"
    subprocess.run(["avr-gcc", *options.split(), places, BOOTLOADER, "-o", program], check=True)
    subprocess.run(["avr-objcopy", "-j", ".text", "-O", "ihex", program, image], check=True)
    return image


def test_avrdude_flashes_a_blank_uno_through_its_real_bootloader(magpen, programs, tmp_path):  # noqa: F811
    require(shutil.which("avrdude") and BOOTLOADER.exists(), "avrdude arduino-core-avr")
    with closing(WholeRig(programs._replace(image=build_bootloader(tmp_path)), tmp_path)) as emulated:
        board, cable, done = emulated.board, emulated.stage_cable, threading.Event()
        board.reset()
        board.run(0.01)

        def serve():  # the board's time passes only while avrdude is talking, so no load can time it out
            patience = 0
            while not done.wait(0.0005):
                if data := cable.read():
                    board.send(data)
                    patience = 100
                if patience:
                    board.run(0.002)
                    reply = board.receive()
                    cable.write(reply)
                    patience = 3 if reply else patience - 1

        thread = threading.Thread(target=serve)
        thread.start()
        try:
            result = magpen("rig", "flash", "--port", cable.path)
        finally:
            done.set()
            thread.join()
        assert (result.status, result.err) == (0, "")
        board.run(0.1)
        assert StatusReader().feed(board.receive())[-1].fault is Fault.RESET
        assert board.pins.coil_cycles == 0
