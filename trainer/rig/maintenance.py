"""Checking and calibrating a rig from the command line, with no window and no haptic loop."""

import time
from collections.abc import Callable

from trainer.errors import UserError
from trainer.language import _, ngettext
from trainer.rig.calibration.alignment import Calibration
from trainer.rig.calibration.survey import Progress
from trainer.rig.hardware import Rig
from trainer.rig.loop import TICK_S
from trainer.rig.morph.driver import MorphPad
from trainer.rig.stage.driver import explain
from trainer.rig.stage.protocol import BYTE_WRAP, SetPoint
from trainer.rig.status import Health, Order, Part, PartStatus

_LONGEST_WAIT_S = 30.0  # homing from the far corner takes 9
_WATCH_S = 1.2  # long enough to measure the pad's rate and to notice a bad cable
_TRAVEL_S = 1.5  # to the middle, before the coil is tried
_COIL_S = 5.0
_SHOW_EVERY_S = 0.1
_MOST_DAMAGED_FRAMES = 3


def next_tick() -> float:
    time.sleep(TICK_S - time.perf_counter() % TICK_S)
    return time.perf_counter()


def _explain_damage(part: Part, frames: int) -> str:
    if part is Part.PAD:
        return ngettext(
            "{count} of the pad's frames was damaged in a second; use a short cable, away from the motors.",
            "{count} of the pad's frames were damaged in a second; use a short cable, away from the motors.",
            frames,
        )
    return ngettext(
        "{count} of the stage's frames was damaged in a second; use a short cable, away from the motors.",
        "{count} of the stage's frames were damaged in a second; use a short cable, away from the motors.",
        frames,
    )


class Maintenance:
    def __init__(self, rig: Rig, wait: Callable[[], float] = next_tick) -> None:
        """`wait` lets a tick pass and gives the time."""
        self._rig = rig
        self._wait = wait
        rig.watched = rig.home_without_pad = True

    def check(self) -> list[PartStatus]:
        """Opens the pad and the board, homes the stage, and listens to both for a moment."""
        self._settle()
        before = self._damaged_frames()
        self._run(_WATCH_S if self._rig.connected else 0.0)
        found = self._rig.findings()
        for part, count in self._damaged_frames().items():
            damaged = (count - before.get(part, count)) % BYTE_WRAP
            if damaged > _MOST_DAMAGED_FRAMES:
                found.append(PartStatus(Part.CABLE, Health.PROBLEM, _explain_damage(part, damaged)))
        return found

    def try_coil(self, beginning: Callable[[], object] = lambda: None) -> None:
        """Full power for five seconds in the middle of the travel. Only a hand can tell whether it pulls."""
        driver = self._rig.board.device
        if driver is None or driver.limits is None or not driver.armed:
            raise UserError(_("The coil cannot be tried until the stage has homed; put that right first."))
        beginning()
        middle = driver.limits.travel[0] / 2, driver.limits.travel[1] / 2
        self._run(_TRAVEL_S, SetPoint(middle))
        self._run(_COIL_S, SetPoint(middle, duty=1.0))
        status = driver.status
        lasted = driver is self._rig.board.device and driver.armed
        self._tick()  # with no set-point, which switches the coil off
        if not lasted:
            reason = explain(status) if status and status.fault else _("Check the stage's USB cable.")
            raise UserError(_("The coil went off early. {reason}", reason=reason))

    def calibrate(self, show: Callable[[Progress], None]) -> Calibration:
        self._settle()
        details = self._rig.status().details
        if details is not None and not details.can_calibrate:
            first = next(finding for finding in details.findings if finding.health is not Health.OK)
            raise UserError(_("Calibrating needs the pad and the stage. {reason}", reason=first.text))
        self._rig.obey(Order.CALIBRATE)
        while True:
            self._run(_SHOW_EVERY_S)
            progress = self._rig.calibration_progress
            assert progress is not None
            if progress.result is not None:
                return progress.result
            if not self._rig.calibrating:
                raise UserError(progress.instruction)
            show(progress)

    def _damaged_frames(self) -> dict[Part, int]:
        """Running counts, of which only the low byte is sure."""
        pad, driver = self._rig.pad.device, self._rig.board.device
        counts = {}
        if isinstance(pad, MorphPad):
            counts[Part.PAD] = pad.errors
        if driver is not None and driver.status is not None:
            counts[Part.STAGE] = driver.bad_frames + driver.status.bad_frames
        return counts

    def _settle(self) -> None:
        until = self._tick() + _LONGEST_WAIT_S
        while self._tick() < until and self._busy():
            pass

    def _busy(self) -> bool:
        return any(finding.health is Health.BUSY for finding in self._rig.findings())

    def _run(self, seconds: float, point: SetPoint | None = None) -> None:
        until = self._tick(point) + seconds
        while self._tick(point) < until:
            pass

    def _tick(self, point: SetPoint | None = None) -> float:
        now = self._wait()
        self._rig.poll(now)
        if point is not None and self._rig.board.device is not None:
            self._rig.board.device.aim(point)
        self._rig.send(now)
        return now
