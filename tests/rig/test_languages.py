"""The rig's words in the pseudo-language, which has no plain Latin letters."""

import re
import time
from contextlib import closing
from functools import partial

import pytest

from trainer.bench.rig import pull_mid_stroke
from trainer.language import _
from trainer.rig import haptics, hardware
from trainer.rig.calibration.survey import Survey
from trainer.rig.devices import PenSample
from trainer.rig.emulator.board import EndStop
from trainer.rig.hardware import Rig
from trainer.rig.service import LoopService
from trainer.rig.settings import PadSettings, RigSettings, StageSettings
from trainer.rig.stage.driver import explain
from trainer.rig.stage.protocol import Fault, State, Status
from trainer.rig.status import Health, Part
from trainer.simulation.lockstep_rig import LockStep

pytestmark = pytest.mark.usefixtures("pseudo_language")


def assert_translated(texts, folder=""):
    """`folder` holds the ports, whose names are the same in every language."""
    assert texts and all(texts)
    for text in texts:
        words = re.sub(rf"{re.escape(str(folder))}/\w+", "", text) if folder else text
        assert not re.search(r"[A-Za-z]{2}", words), text


def first_report(handle):
    deadline = time.monotonic() + 120
    while True:
        assert time.monotonic() < deadline
        report, messages = handle.exchange(time.perf_counter())
        assert _(haptics.RESTARTING) not in messages
        if report and report.rig.details:
            return report
        time.sleep(0.01)


def watched_process():
    """A loop in its own process, with a rig that has no ports."""
    handle = haptics.HapticProcess(partial(LoopService, rig=Rig(RigSettings(), list)))
    handle.watch_rig = True
    return closing(handle)


def test_the_loops_process_speaks_the_windows_language(monkeypatch):
    monkeypatch.delenv("MAGPEN_LANGUAGE")  # so that the process can only have been told
    with watched_process() as handle:
        handle.change_rig({"laser": "on"})
        report = first_report(handle)
    refusal = _("There is no rig setting {name}; `magpen rig set` alone lists them.", name="laser")
    assert report.messages == [refusal]
    assert_translated([finding.text for finding in report.rig.details.findings])


def test_a_language_that_has_gone_does_not_stop_the_loop(monkeypatch):
    monkeypatch.setattr(haptics, "current_language", lambda: "gone")
    with watched_process() as handle:
        assert first_report(handle).rig.details.findings[0].text.startswith("No Sensel Morph")


def test_parts_and_states_keep_their_ids_and_translate_their_labels():
    pad = Rig(RigSettings(), list).findings()[0]
    assert (pad.part, pad.health) == ("Pad", "absent")
    assert_translated([member.label for member in (*Part, *Health)])


@pytest.mark.parametrize("driver", ["morph", "tablet", "none"])
@pytest.mark.parametrize("chosen", [False, True])
def test_a_missing_rig_is_explained(driver, chosen, tmp_path):
    pad_port, stage_port = (str(tmp_path / name) if chosen else "" for name in ("pad", "stage"))
    settings = RigSettings(
        pad=PadSettings(driver=driver, port=pad_port), stage=StageSettings(port=stage_port)
    )
    assert_translated([finding.text for finding in Rig(settings, list).findings()], tmp_path)


def test_every_fault_is_explained():
    stopped = Status(0, 0, 0, State.FAULT, Fault.NONE, False, "", "X", (0, 0), (0, 0), 0.0, 0.0, 0)
    assert_translated([explain(stopped._replace(fault=fault)) for fault in Fault if fault is not Fault.NONE])


def test_the_calibrations_instructions_are_translated():
    survey, said = Survey((240.0, 146.0)), []
    there = survey.step(0.0, None, None).position
    for now, down, magnet in [(0.01, False, None), (0.02, False, there), (0.03, True, there)]:
        survey.step(now, PenSample(now, 115.0, 65.0, down), magnet)
        said.append(survey.progress().instruction)
    assert len(set(said)) == 3
    assert_translated(said)


def test_a_rig_that_starts_works_and_fails_says_nothing_in_english(programs, tmp_path):
    with closing(LockStep(programs, tmp_path)) as rig:
        said = set()

        def listen_until(wanted):
            def listen():
                said.update((rig.haptics.status, *(finding.text for finding in rig.rig.findings())))
                return wanted()

            rig.run_until(listen)

        listen_until(lambda: rig.haptics.rig.magnet_ready)
        pull_mid_stroke(rig)
        rig.emulator.board.pins.end_stop[0] = EndStop.ALWAYS_OPEN
        listen_until(lambda: _(hardware.NEEDS_HELP) in rig.messages)
        rig.emulator.pad_cable.pull()
        listen_until(lambda: _(hardware.PAD_LOST) in rig.messages)
    assert_translated([*filter(None, said), *rig.messages], tmp_path)
