"""The optional back ends, against stand-ins with the interfaces of `evdev` and `sensel`."""

import math
import struct
import sys
import time
from types import SimpleNamespace as Thing

import pytest

from trainer.control.magnet import UPRIGHT
from trainer.rig.devices import DeviceError
from trainer.rig.hardware import Rig
from trainer.rig.link import Port
from trainer.rig.morph.vendor import VendorPad, open_vendor_pad
from trainer.rig.settings import PadSettings, RigSettings
from trainer.rig.tablet import TabletPen, find_tablets, open_tablet

X, Y, PRESSURE, TILT_X, TILT_Y = (3, 0), (3, 1), (3, 0x18), (3, 0x1A), (3, 0x1B)
PEN, ERASER, TOUCH = (1, 0x140), (1, 0x141), (1, 0x14A)
REPORT, DROPPED = (0, 0), (0, 3)


class Tablet:
    name = "Test tablet"

    def __init__(self, width_mm=300, height_mm=200):
        ranges = {0: (0, 100 * width_mm, 100), 1: (0, 100 * height_mm, 100), 0x18: (0, 4000, 0)}
        ranges |= {0x1A: (-64, 63, 57), 0x1B: (-64, 63, 57)}
        self.axes = {code: Thing(value=0, min=a, max=b, resolution=c) for code, (a, b, c) in ranges.items()}
        self.events, self.keys, self.failure = [], [], BlockingIOError

    def capabilities(self):
        return {3: list(self.axes.items())}

    def active_keys(self):
        return self.keys

    def absinfo(self, code):
        return self.axes[code]

    def close(self):
        pass

    def read(self):
        events, self.events = self.events, []
        if not events:
            raise self.failure
        yield from events

    def report(self, at, values):
        for (kind, code), value in {**values, REPORT: 0}.items():
            self.events.append(Thing(type=kind, code=code, value=value, timestamp=lambda: at))


def test_a_tablet_gives_every_sample_with_its_own_time_pressure_and_tilt():
    device = Tablet()
    pen = TabletPen(device, lambda: 1000.0)
    device.report(999.985, {PEN: 1, X: 100})  # hovering
    device.report(999.990, {TOUCH: 1, X: 15_000, Y: 10_000, PRESSURE: 1000})
    device.report(999.995, {X: 16_000, TILT_Y: 30})
    first, second = pen.read(5.0)
    assert first == (pytest.approx(4.99), 115, 65, True, 0.25, "tablet", True, UPRIGHT)
    assert second[:3] == pytest.approx((4.995, 125, 65))
    assert (second.tilt.angle_deg, second.tilt.azimuth_deg) == pytest.approx((math.degrees(30 / 57), 90))

    assert pen.read(5.002) == []
    assert pen.read(5.03) == [second._replace(t=5.03)]  # at rest
    device.report(1000, {TOUCH: 0, TILT_X: 63, TILT_Y: 63})
    assert [sample.down for sample in pen.read(5.04) + pen.read(6)] == [False]


def test_a_small_tablet_is_enlarged_and_a_desktop_mapping_follows_the_cursor():
    device = Tablet(115, 100)
    pen = TabletPen(device, lambda: 0.0)
    device.report(0, {PEN: 1, TOUCH: 1, X: 11_500, Y: 6000})
    assert pen.read(0)[0][1:3] == pytest.approx((230, 85))
    pen.page_on_desktop = (0.5, 0.2, 0.5, 0.8)
    device.report(0, {})
    assert pen.read(1)[0][1:3] == pytest.approx((230, 65))


def test_the_eraser_draws_nothing_and_a_lift_lost_by_the_kernel_is_made_good():
    device = Tablet()
    pen = TabletPen(device, lambda: 0.0)
    device.report(0, {ERASER: 1, TOUCH: 1})
    assert pen.read(0) == []
    device.report(0, {ERASER: 0, PEN: 1})
    device.report(0, {DROPPED: 0})
    assert [sample.down for sample in pen.read(1)] == [True, False]
    device.failure = OSError
    with pytest.raises(DeviceError, match="disconnected"):
        pen.read(2)


def test_tablets_are_found_without_opening_keyboards(tmp_path):
    bits = 8 * struct.calcsize("L")
    for name, keys in {"event0": 0xFFFF, "event1": 1 << 0x14A, "event2": 1 << 0x140 | 1 << 0x14A}.items():
        folder = tmp_path / name / "device/capabilities"
        folder.mkdir(parents=True)
        words = [f"{keys >> shift & (1 << bits) - 1:x}" for shift in range(0, keys.bit_length(), bits)]
        (folder / "key").write_text(" ".join(reversed(words)) + "\n")
    assert find_tablets(tmp_path) == ["/dev/input/event2"]


def test_the_rig_takes_a_tablet_as_its_pad_and_uses_its_tilt(monkeypatch, tmp_path):
    device = Tablet()
    monkeypatch.setitem(sys.modules, "evdev", Thing(InputDevice=lambda path: device))
    rig = Rig(RigSettings(pad=PadSettings(driver="tablet", port=str(tmp_path))), list)
    device.report(time.time(), {PEN: 1, TOUCH: 1, TILT_X: -20})
    (sample,) = rig.poll(0.0)
    assert (rig.status().summary, rig.status().tablet, sample.tilt.azimuth_deg) == ("Tablet", True, 180)


def test_a_missing_module_names_its_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "evdev", None)
    monkeypatch.setitem(sys.modules, "sensel", None)
    with pytest.raises(DeviceError, match="pip install"):
        open_tablet("event9")
    with pytest.raises(DeviceError, match=r"pad\.driver morph"):
        open_vendor_pad("pad", PadSettings(), [])


def test_sensels_library_is_not_let_loose_on_a_strangers_port(monkeypatch):
    monkeypatch.setitem(sys.modules, "sensel", None)
    with pytest.raises(DeviceError, match="would write to ttyACM7"):
        open_vendor_pad("pad", PadSettings(), [Port("ttyACM7", 1, 2)])


class Sensel:
    """Gives 50 frames of a pen beside a palm, and is then unplugged."""

    def __init__(self):
        self.registers, self.frames, self.calls = {}, 0, []

    def __getattr__(self, name):
        return lambda *arguments: self.calls.append(name) or 0

    def getDeviceList(self):
        return 0, Thing(num_devices=1, devices=[Thing(idx=4, com_port=b"pad\0\0")])

    def openDeviceByID(self, index):
        return index - 4, "handle"

    def setFrameContent(self, handle, content):
        return self.writeReg(handle, 0x24, 1, [content])

    def writeReg(self, handle, register, size, data):
        self.registers[register] = bytes(data)
        return 0

    def readReg(self, handle, register, size):
        return 0, self.registers[register]

    def allocateFrameData(self, handle):
        return 0, Thing()

    def readSensor(self, handle):
        self.frames += 1
        return -1 if self.frames > 50 else 0

    def getNumAvailableFrames(self, handle):
        return 0, 1

    def getFrame(self, handle, frame):
        frame.n_contacts = 2
        frame.contacts = [
            Thing(id=0, state=2, x_pos=150, y_pos=90, total_force=600, area=300),
            Thing(id=1, state=2, x_pos=self.frames, y_pos=40, total_force=100, area=9),
        ]
        return 0


def test_the_vendors_module_is_set_up_read_and_closed():
    sensel, samples, deadline = Sensel(), [], time.monotonic() + 60
    pad = VendorPad(sensel, "pad", PadSettings(), clock=lambda: sensel.frames * 0.002)
    with pytest.raises(DeviceError, match="lost the pad"):
        while time.monotonic() < deadline:
            samples += pad.read(0)
            time.sleep(0.005)
    pad.close()
    assert [(sample.x, sample.y, sample.pressure) for sample in samples] == [
        (x, 40, 0.2) for x in range(1, 51)
    ]
    assert (sensel.registers[0x20], sensel.registers[0x23]) == (b"\xf4\x01", b"\2")
    assert sensel.calls == ["startScanning", "freeFrameData", "stopScanning", "close"]
