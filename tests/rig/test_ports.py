"""Finding devices, on a computer whose list of ports is slow, broken or out of date."""

import os
import threading

import pytest

from trainer.rig import link
from trainer.rig.emulator.cable import Cable
from trainer.rig.hardware import Rig
from trainer.rig.link import Port, PortWatcher
from trainer.rig.loop import TICK_S
from trainer.rig.service import service_with_rig
from trainer.rig.settings import RigSettings


@pytest.mark.skipif(os.name != "posix", reason="needs pseudo-terminals")
@pytest.mark.parametrize("usb_id", [(0x2C2F, 0x0003), (0x2341, 0x0043)], ids=["pad", "stage"])
def test_a_name_that_has_passed_to_another_device_is_not_opened(tmp_path, monkeypatch, usb_id):
    cable = Cable(tmp_path / "ttyACM0")
    listed = [Port(str(cable.path), *usb_id)]
    monkeypatch.setattr(link, "serial_ports", lambda: list(listed))
    rig = Rig(RigSettings(), PortWatcher())
    rig.watched = True
    listed[0] = Port(str(cable.path), 0x1A86, 0x7523)  # as after sleep, when names are dealt out afresh
    for tick in range(100):
        rig.poll(tick * TICK_S)
        rig.send(tick * TICK_S)
    written, connected = cable.read(), rig.connected
    cable.pull()
    assert (written, connected, rig.take_messages()) == (b"", False, [])


def test_a_system_that_cannot_list_its_ports_still_gets_its_loop(home, monkeypatch):
    def broken():
        raise AttributeError("a driver with no name")

    monkeypatch.setattr(link, "serial_ports", broken)
    assert PortWatcher()() == []
    service = service_with_rig(home)
    service.tick(0.0)
    assert (service.report().messages, service.idle) == ([], True)


def test_the_loop_does_not_wait_for_a_slow_list_of_ports(home, monkeypatch):
    let_go, finished = threading.Event(), []

    def slow():
        let_go.wait(10)
        finished.append(True)
        return []

    monkeypatch.setattr(link, "serial_ports", slow)
    service_with_rig(home).tick(0.0)
    assert not finished
    let_go.set()


def test_with_no_rig_in_sight_the_ports_are_listed_seldom():
    asked = []
    rig = Rig(RigSettings(), lambda: asked.append(now) or [])
    for now in range(600):
        rig.poll(now / 10)
    assert 15 <= len(asked) <= 21

    asked.clear()
    rig.watched = True
    for now in range(600, 700):
        rig.poll(now / 10)
    assert len(asked) > 30
