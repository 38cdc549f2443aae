"""The whole emulated rig on the simulator's own clock: pad, board, cables, and the magnet's pull."""

from pathlib import Path
from typing import Protocol

import numpy as np

from trainer.control.magnet import pull
from trainer.geometry import Array
from trainer.rig.calibration.alignment import Calibration
from trainer.rig.emulator.board import Programs, SimulatedBoard
from trainer.rig.emulator.cable import Cable
from trainer.rig.emulator.morph import EmulatedMorph, Touch
from trainer.rig.link import Port
from trainer.rig.settings import PadSettings, RigSettings, StageSettings

# How the emulated stage really lies under its pad: not quite square, and at the printer's scale.
ALIGNMENT = Calibration(offset_mm=(-5.0, -8.5), rotation_deg=0.4, mirrored=False, steps_per_mm=(22.14, 22.14))
PAD_LINK, STAGE_LINK = "pad", "stage"

_HOME_STEPS = 40  # from the end stops
_FRAME_MM = (246.0, 152.0)
_MORPH_USB_ID = (0x2C2F, 0x0003)
_UNO_USB_ID = (0x2341, 0x0043)
# An Uno's USB chip passes on what it has gathered this often, or when it has this much.
_BRIDGE_EVERY_S = 0.0041
_BRIDGE_BYTES = 96
_BOOTLOADER_S = 1.4


class HandOnPad(Protocol):
    """Holds the pen down, and feels the force."""

    @property
    def finished(self) -> bool: ...

    def step(self, dt: float, force: Array) -> Array: ...


def settings_for(folder: Path, calibration: Calibration | None) -> RigSettings:
    """With the ports of the emulated rig in `folder` chosen, so that nothing else is opened."""
    return RigSettings(
        pad=PadSettings(port=str(folder / PAD_LINK)),
        stage=StageSettings(port=str(folder / STAGE_LINK)),
        calibration=calibration,
    )


class WholeRig:
    def __init__(
        self,
        programs: Programs,
        folder: Path,
        alignment: Calibration = ALIGNMENT,
        pad: EmulatedMorph | None = None,
    ) -> None:
        width, height = (
            round(mm * scale) for mm, scale in zip(_FRAME_MM, alignment.steps_per_mm, strict=True)
        )
        self.board = SimulatedBoard(programs, far_end=(width, height))
        self.pad = pad or EmulatedMorph()
        self.pad_cable, self.stage_cable = Cable(folder / PAD_LINK), Cable(folder / STAGE_LINK)
        self.stage_usb_id = _UNO_USB_ID
        self.hand: HandOnPad | None = None
        self.duty = 0.0  # at the pins, over the last `run`
        self._matrix = alignment.matrix
        self._home = alignment.to_page((-_HOME_STEPS, -_HOME_STEPS))
        self._bridged = b""
        self._bridge_due = 0.0
        self._booted_at = 0.0

    @property
    def time(self) -> float:
        return self.board.time

    @property
    def magnet(self) -> Array:
        """Where the counted steps have taken the magnet, on the page."""
        position: Array = self._matrix @ self.board.pins.position[:] + self._home
        return position

    @property
    def force(self) -> Array:
        """On the touch called "pen", in newtons, from the pins alone."""
        pen = self.pad.touches.get("pen")
        return pull(self.magnet - pen[:2], self.duty) if pen and self.duty else np.zeros(2)

    def ports(self) -> list[Port]:
        """As the system would list them."""
        cables = (self.pad_cable, *_MORPH_USB_ID), (self.stage_cable, *self.stage_usb_id)
        return [Port(str(cable.path), vendor, product) for cable, vendor, product in cables if cable.plugged]

    def reset_board(self) -> None:
        """As its button does. The real bootloader is not run: the line is just dead for as long."""
        self.board.reset()
        self._booted_at = self.time + _BOOTLOADER_S

    def lift(self) -> None:
        self.hand = None
        self.pad.touches.pop("pen", None)

    def run(self, seconds: float) -> None:
        if self.hand is not None:
            self.pad.touches["pen"] = Touch(*self.hand.step(seconds, self.force).tolist())
        self.pad.send(self.pad_cable.read())
        self.pad.run(seconds)
        self.pad_cable.write(self.pad.receive())

        commands = self.stage_cable.read()
        booted = self.time >= self._booted_at
        self.board.send(commands if booted else b"")
        self.duty = self.board.run(seconds)
        statuses = self.board.receive()
        self._bridged += statuses if booted else b""
        due = self.time >= self._bridge_due
        if due or len(self._bridged) > _BRIDGE_BYTES:
            self.stage_cable.write(self._bridged)
            self._bridged = b""
        if due:
            self._bridge_due = max(self._bridge_due + _BRIDGE_EVERY_S, self.time)

    def close(self) -> None:
        self.pad_cable.pull()
        self.stage_cable.pull()
        self.board.close()
