"""The real rig: finds its pad and stage, watches them, and takes them back when they return.

Each tick is `poll`, then the loop's work, then `send`. Neither waits, and neither raises for a device.
"""

import math
import os
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from trainer.control import Tilt
from trainer.errors import UserError
from trainer.language import N_, _
from trainer.rig import diagnosis
from trainer.rig.calibration.survey import Progress, Survey
from trainer.rig.connection import Connection
from trainer.rig.devices import Area, DeviceError, Pad, PenSample
from trainer.rig.link import Port, PortWatcher
from trainer.rig.morph.driver import MorphPad
from trainer.rig.morph.vendor import open_vendor_pad
from trainer.rig.settings import RigSettings, change_rig_settings, changed
from trainer.rig.stage.driver import StageDriver
from trainer.rig.stage.page import PageStage, firmware_limits
from trainer.rig.stage.protocol import Fault
from trainer.rig.status import Order, PartStatus, RigDetails, RigStatus
from trainer.rig.tablet import TabletPen, find_tablets, open_tablet

PAD_READY = N_("The pad is ready.")
PAD_LOST = N_("The pad is not connected any more. Your drawing is safe. Plug it in again, or use the mouse.")
MAGNET_READY = N_("The magnet is ready.")
STAGE_LOST = N_("The magnet is not connected any more, so it is off. Your drawing is safe. Plug it in again.")
PAUSED = N_("The magnet switched off for a moment. Your drawing is safe.")
RESTARTED = N_("The magnet switched off and is starting again. Your drawing is safe.")
COOLING = N_("The magnet is having a rest to cool down. You can keep drawing.")
NEEDS_HELP = N_("The magnet is off and needs a grown-up: see Rig in the teacher area. You can keep drawing.")
PAD_NEEDS_HELP = N_("The pad needs a grown-up: see Rig in the teacher area. You can draw with the mouse.")

_REPEAT_AFTER_S = 10.0  # a busy computer must not bury the screen in one message
_IN_USE_S = 1.0  # a pause is worth a message only if the coil was on this recently

Changes = Mapping[str, object]


class Rig:
    def __init__(
        self,
        settings: RigSettings,
        ports: Callable[[], list[Port]],
        store: Callable[[Changes], RigSettings] | None = None,
    ) -> None:
        """`ports` lists the serial ports without waiting. `store` saves changes and gives the result."""
        self.settings = settings
        self.pad: Connection[Pad] = Connection(self._pad_paths, self._open_pad)
        self.board: Connection[StageDriver] = Connection(self._board_paths, StageDriver.open)
        self.watched = False  # True: somebody is looking at the rig, so a board is opened even with no pad
        self.home_without_pad = False
        self.page_on_desktop: Area | None = None
        self.settings_problem = ""
        self._ports = ports
        self._store = store
        self._stage: PageStage | None = None
        self._survey: Survey | None = None
        self._pen: PenSample | None = None
        self._lifts: list[PenSample] = []  # made up here, to end the stroke of a pad that has gone
        self._messages: list[str] = []
        self._last_said = ("", -math.inf)
        self._now = 0.0
        self._coil_on_at = -math.inf
        self._pad_announced = self._magnet_announced = self._help_announced = self._pad_help_announced = False

    @classmethod
    def of_this_computer(cls, home: Path, *, wait: bool = True) -> "Rig":
        """With a faulty settings file, a rig that says so and opens nothing. `wait` is for its ports."""
        rig = cls(RigSettings(), PortWatcher(wait=wait), partial(change_rig_settings, home))
        rig.obey(Order.RETRY)
        return rig

    @property
    def connected(self) -> bool:
        return self.pad.device is not None or self.board.device is not None

    @property
    def pad_ready(self) -> bool:
        return self.pad.device is not None and self.pad.device.ready

    @property
    def calibrating(self) -> bool:
        return self._survey is not None and self._survey.running

    @property
    def calibration_progress(self) -> Progress | None:
        return self._survey.progress() if self._survey else None

    @property
    def stage(self) -> PageStage | None:
        """The real stage, while it is fit to guide a pen."""
        driver = self.board.device
        return self._stage if driver and driver.armed and self.pad_ready and not self.calibrating else None

    @property
    def tilt(self) -> Tilt:
        """As it is set. A sample that has its own replaces it."""
        return self.settings.magnet.tilt

    def poll(self, now: float, *, guiding: bool = False) -> list[PenSample]:
        """The pad's new samples. Looking for a device can cost a tick, so it waits for the stroke's end."""
        self._now = now
        if not (guiding or self.settings_problem):
            self.pad.look(now, expected=self.watched or self._set_up)
            # Opening an Uno resets it, and with no pad it is probably somebody's other project.
            if self.pad_ready or self.watched or self.settings.stage.port:
                self.board.look(now)
        self._poll_board(now)
        samples = self._poll_pad(now)
        if self.calibrating:
            self._step_survey(now)
        self._announce_pad()
        self._announce_magnet()
        return samples

    def send(self, now: float) -> None:
        """Switches the coil off, unless the stage has been driven since `poll`."""
        if self.board.device is not None:
            try:
                self.board.device.send()
            except DeviceError as error:
                self._lose_board(error)

    def obey(self, order: Order) -> None:
        if order is Order.RETRY:
            self._reload()
            self.pad.retry()
            self.board.close()  # opening it again resets an Uno, which then homes afresh
            self.board.retry()
            self._stage = None
        else:
            self._survey = Survey(self.settings.stage.travel_mm) if order is Order.CALIBRATE else None

    def interrupt_calibration(self) -> None:
        if self._survey is not None and self._survey.running:
            self._survey.fail(_("The calibration stopped because the window froze; start it again."))

    def change(self, changes: Changes) -> None:
        """Stores and applies new settings, or raises `UserError` and keeps the old."""
        old = self.settings
        self.settings = self._store(changes) if self._store else changed(old, changes)
        self._stage = None
        if self.settings.pad != old.pad:
            self._end_stroke()
            self.pad.close()
            self.pad.retry()
        if self.settings.stage.port != old.stage.port:
            self.board.close()
            self.board.retry()

    def findings(self) -> list[PartStatus]:
        if self.settings_problem:
            return [diagnosis.of_settings(self.settings_problem)]
        return [diagnosis.of_pad(self.pad, self.settings.pad), *diagnosis.of_stage(self.board, self.settings)]

    def status(self) -> RigStatus:
        tablet = isinstance(self.pad.device, TabletPen)
        magnet_ready = self.stage is not None
        if not self.pad_ready:
            summary = _("Pad not working") if self.pad.problem else ""
        elif self.board.device is None and not self.board.problem:
            summary = _("Tablet") if tablet else _("Pad only")
        else:
            summary = _("Pad and magnet ready") if magnet_ready else _("Pad ready, magnet off")
        return RigStatus(
            summary, self.pad_ready, magnet_ready, tablet, self._details() if self.watched else None
        )

    def take_messages(self) -> list[str]:
        messages, self._messages = self._messages, []
        return [_(message) for message in messages]

    def close(self) -> None:
        self.board.close()
        self.pad.close()

    @property
    def _set_up(self) -> bool:
        return bool(self.settings.calibration or self.settings.pad.port or self.settings.stage.port)

    def _reload(self) -> None:
        try:
            self.change({})
            self.settings_problem = ""
        except UserError as error:
            self.settings_problem = str(error)

    def _listed(self, afresh: bool) -> list[Port]:
        return self._ports.afresh() if afresh and isinstance(self._ports, PortWatcher) else self._ports()

    def _paths(self, chosen: str, known: Callable[[Port], bool], taken: str, afresh: bool) -> list[str]:
        if chosen:
            listed = any(port.path == chosen for port in self._ports())
            there = listed or os.path.exists(chosen)  # noqa: PTH110 (`Path.exists` can raise)
            return [chosen] if there else []
        return [port.path for port in self._listed(afresh) if known(port) and port.path != taken]

    def _pad_paths(self, afresh: bool) -> list[str]:
        pad = self.settings.pad
        if pad.driver == "none":
            return []
        if pad.driver == "tablet" and not pad.port:
            return find_tablets()
        return self._paths(pad.port, lambda port: port.is_morph, self.settings.stage.port, afresh)

    def _board_paths(self, afresh: bool) -> list[str]:
        return self._paths(self.settings.stage.port, lambda port: port.is_uno, self.settings.pad.port, afresh)

    def _open_pad(self, path: str) -> Pad:
        pad = self.settings.pad
        if pad.driver == "tablet":
            return open_tablet(path)
        if pad.driver == "sensel":
            chosen = (pad.port, self.settings.stage.port)
            strangers = [
                port
                for port in self._listed(afresh=True)
                if not (port.is_morph or port.is_uno or port.path in chosen)
            ]
            return open_vendor_pad(path, pad, strangers)
        return MorphPad.open(path, pad)

    def _poll_pad(self, now: float) -> list[PenSample]:
        pad = self.pad.device
        samples: list[PenSample] = []
        if isinstance(pad, TabletPen):  # over a real magnet, only true millimetres will do
            pad.page_on_desktop = None if self.board.device else self.page_on_desktop
        try:
            samples = pad.read(now) if pad else []
        except DeviceError as error:
            self._end_stroke()
            self.pad.fail(error, now)
        if self.pad_ready:
            self.pad.problem = ""
        if samples:
            self._pen = samples[-1]
        lifts, self._lifts = self._lifts, []
        return lifts + samples

    def _end_stroke(self) -> None:
        if self._pen is not None and self._pen.down:
            self._pen = self._pen._replace(down=False)
            self._lifts.append(self._pen)

    def _poll_board(self, now: float) -> None:
        driver, settings = self.board.device, self.settings
        if driver is None:
            self._stage = None
            return
        if self._stage is None and settings.calibration is not None:
            self._stage = PageStage(driver, settings.stage, settings.calibration, settings.magnet.model)
        wanted = self.pad_ready or self.home_without_pad
        calibration = self._survey.rough if self._survey and self.calibrating else settings.calibration
        driver.limits = firmware_limits(settings.stage, calibration) if wanted else None
        try:
            fault = driver.poll(now)
        except DeviceError as error:
            self._lose_board(error)
            return
        if driver.obeying:
            self.board.problem = ""
        if driver.status is not None and driver.status.duty:
            self._coil_on_at = now
        if fault is Fault.SILENCE:
            if now - self._coil_on_at < _IN_USE_S:
                self._say(PAUSED)
        elif fault is not Fault.NONE:
            self._magnet_announced = False
            if not driver.held:
                self._say(COOLING if fault is Fault.HEAT else RESTARTED)

    def _lose_board(self, error: DeviceError) -> None:
        if self._magnet_announced:
            self._say(STAGE_LOST)
            self._help_announced = True
        self.board.fail(error, self._now)
        self._stage = None
        self._magnet_announced = False

    def _step_survey(self, now: float) -> None:
        driver, survey = self.board.device, self._survey
        assert survey is not None
        if driver is None or driver.status is None or driver.held or not self.pad_ready:
            survey.fail(
                _("The calibration lost the pad or the stage; see what the checks say, and start again.")
            )
            return
        if driver.fresh or not driver.armed:
            driver.aim(survey.step(now, self._pen, driver.status.position if driver.armed else None))
        if survey.result is not None:
            try:
                self.change({"calibration": survey.result})
            except UserError as error:
                survey.fail(str(error))

    def _announce_pad(self) -> None:
        if self.pad_ready != self._pad_announced:
            self._pad_announced = self.pad_ready
            self._pad_help_announced = bool(self.pad.problem)
            if self.pad_ready or self.pad.problem:
                self._say(PAD_READY if self.pad_ready else PAD_LOST)
        elif (self.pad.problem or self.settings_problem) and not self._pad_help_announced:
            self._pad_help_announced = True
            self._say(PAD_NEEDS_HELP)

    def _announce_magnet(self) -> None:

        driver = self.board.device
        if self.stage is not None:
            if not self._magnet_announced:
                self._say(MAGNET_READY)
            self._magnet_announced = True
            self._help_announced = False
        elif self.pad_ready and not self._help_announced and not self.calibrating:
            uncalibrated = driver is not None and driver.armed and self.settings.calibration is None
            if self.board.problem or uncalibrated or (driver is not None and driver.held):
                self._help_announced = True
                self._say(NEEDS_HELP)

    def _say(self, message: str) -> None:
        """Tells the learner, unless the rig's own screen is open, which says more."""
        last, at = self._last_said
        if not self.watched and (message != last or self._now - at > _REPEAT_AFTER_S):
            self._last_said = message, self._now
            self._messages.append(message)

    def _details(self) -> RigDetails:
        driver = self.board.device
        pen = self._pen
        calibration = self.settings.calibration
        status = driver.status if driver else None
        magnet = None
        if calibration is not None and status is not None and status.homed:
            x, y = calibration.to_page(status.position).tolist()
            magnet = x, y
        return RigDetails(
            findings=self.findings(),
            settings=self.settings,
            ports=self._ports(),
            can_calibrate=self.pad_ready and driver is not None and status is not None and not driver.held,
            calibration=self.calibration_progress,
            pen=(pen.x, pen.y) if pen is not None and pen.down else None,
            magnet=magnet,
        )
