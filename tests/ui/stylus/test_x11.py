"""What Xorg's scriptable pen cannot show: tilt, real drivers' names, and a clock that wraps."""

import math

import pytest

from trainer.rig.haptics import LocalHaptics
from trainer.rig.status import RigStatus
from trainer.ui.kit.pointer import Nib, stylus_event
from trainer.ui.stylus.x11 import X11Pen, is_pen
from trainer.ui.stylus.xinput import Axis, Device, Kind, Report, XWindow

AXES = {
    "Abs X": Axis(0, 0, 30000, 0),
    "Abs Pressure": Axis(2, 0, 2048, 0),
    "Abs Tilt X": Axis(3, -64, 63, 0),
    "Abs Tilt Y": Axis(4, -64, 63, 0),
}


class Server:
    def __init__(self):
        self.waiting = []

    def pointers(self):
        return [Device(9, "Wacom Intuos S Pen stylus", AXES)]

    def take_pointer(self, window, taken):
        pass

    def reports(self):
        reports, self.waiting = self.waiting, []
        return reports


def reader():
    server = Server()
    pen = X11Pen(server, lambda: XWindow(1, 0))

    def read(now, *reports):
        server.waiting = list(reports)
        return pen.read(now, [])

    return read


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Wacom Bamboo Pen & Touch Pen stylus", True),
        ("ELAN Touchscreen Stylus Pen (0x8a2f)", True),
        ("Wacom Intuos Pro M Pen Eraser (0)", True),
        ("UGTABLET 10 inch PenTablet", True),
        ("Wacom Intuos Pro M Pad pad", False),
        ("Wacom Intuos Pro M Pen cursor", False),
        ("Wacom HID 52C2 Finger touch", False),
        ("eGalax USB TouchScreen", False),
    ],
)
def test_a_pen_is_told_from_the_rest_of_a_tablet(name, expected):
    assert is_pen(Device(9, name, AXES)) is expected
    assert not is_pen(Device(9, name, AXES, has_touch=True))


def test_an_axis_that_a_report_leaves_out_keeps_its_value():
    upright, leaning, later = reader()(
        5.0,
        Report(Kind.PRESS, 9, 100, button=1, values=((2, 512),)),
        Report(Kind.MOTION, 9, 104, values=((3, 30), (4, 30))),
        Report(Kind.MOTION, 9, 108, values=((2, 1024),)),
    )
    assert (upright.nib, later.nib) == (Nib(0.25), Nib(0.5, leaning.nib.tilt))
    lean = math.degrees(math.atan(math.sqrt(2 / 3)))
    assert (later.nib.tilt.angle_deg, later.nib.tilt.azimuth_deg) == pytest.approx((lean, 45))


def test_intervals_are_the_server_s_however_late_they_are_read_and_across_its_wrap():
    read = reader()
    events = read(5.0, Report(Kind.PRESS, 9, 2**32 - 3, button=1))
    events += read(5.3, Report(Kind.MOTION, 9, 2), Report(Kind.RELEASE, 9, 9, button=1))
    assert [event.t for event in events] == pytest.approx([5.0, 5.005, 5.012])


def stroke(driver, nib):
    x, y = (value * driver.app.ui.scale for value in driver.find("Page").rect.center)
    driver.wait(1)
    for number, action in enumerate(("down", "move", "move", "up")):
        driver.step([stylus_event(action, (x + 30 * number, y), nib, driver.now)])


def test_the_loop_is_given_the_tilt_unless_it_reads_the_tablet_itself(young, monkeypatch):
    (event,) = reader()(0.0, Report(Kind.MOTION, 9, values=((2, 512), (3, 20))))
    passed = []
    monkeypatch.setattr(young.app.haptics, "point", passed.extend)
    young.press("Draw")
    stroke(young, event.nib)
    assert [sample.tilt.angle_deg for sample in passed] == pytest.approx([20] * 5)
    monkeypatch.setattr(LocalHaptics, "_note", lambda *_: None)
    young.app.haptics.rig = RigStatus(tablet=True)
    stroke(young, event.nib)
    assert (len(passed), len(young.app.screen.sketch.ink)) == (5, 1)


def test_the_eraser_end_leaves_nothing_on_a_page_with_no_rubber(young):
    young.app.routes.practise(young.app.state.lessons.get("print-t"))
    young.app.screen.exercise.watched()
    stroke(young, Nib(0.5, eraser=True))
    assert not young.app.screen.attempt.ink
    stroke(young, Nib(0.5))
    assert young.app.screen.attempt.ink
