"""The stage over its serial link, in steps. Nothing is written until the firmware has been heard."""

import math
from contextlib import suppress

from trainer.language import N_, _
from trainer.rig.devices import DeviceError
from trainer.rig.link import Link, SerialLink
from trainer.rig.stage import protocol
from trainer.rig.stage.protocol import Arm, Fault, SetPoint, State, Status, StatusReader, Stop

_ROUND_TRIP_S = 0.01  # from a set-point to the status that shows it, by way of the Uno's USB chip
FRESH_S = 0.05  # with an older status, nobody knows where the magnet is

_GREETING_WITHIN_S = 4.0  # opening the port resets an Uno, whose bootloader then waits 1.4 s
_OTHER_VERSION_AFTER_S = 0.5  # one sound frame in another version could be noise that passed the CRC
_HICCUP_S = 0.25  # after a longer silence, the stage no longer counts as armed
_LOST_AFTER_S = 2.0  # longer than a reset takes
_REPEAT_EVERY_S = 0.02
_DEAF_AFTER_S = 2.0

# Not armed again unasked: somebody may have a hand in the machine, and homing would only grind.
_NEEDS_A_PERSON = (Fault.END_STOP_MISSING, Fault.END_STOP_STUCK, Fault.END_STOP_HIT, Fault.BAD_LIMITS)
_UPSETS = (Fault.RESET, Fault.STALL)
_MOST_UPSETS = 3
_UPSETS_WITHIN_S = 60.0

_REMEDIES = {
    Fault.RESET: N_("The board keeps restarting; check its USB cable, and give the motors their own supply."),
    Fault.SILENCE: N_(
        "The board lost touch with the computer; check its USB cable, and close busy programs."
    ),
    Fault.HEAT: N_("The coil has used its heat budget; it comes back by itself in about 40 seconds."),
    Fault.END_STOP_MISSING: N_(
        "Homing never reached the {axis} end stop; check the motor supply, the belt, "
        "the switch, and that the motor runs toward it."
    ),
    Fault.END_STOP_STUCK: N_(
        "The {axis} end stop stays open; wire its normally closed contacts to the board, "
        "and check that the motor has power."
    ),
    Fault.END_STOP_HIT: N_(
        "The {axis} end stop opened while the stage was working; check its wire, "
        "and that the motor is not slipping."
    ),
    Fault.STALL: N_("The firmware fell behind its timer; run `magpen rig flash` to load it again."),
    Fault.BAD_LIMITS: N_("The firmware refused the stage's limits; run `magpen rig flash` to update it."),
}


def explain(status: Status) -> str:
    """The cause of a fault and its remedy."""
    return _(_REMEDIES[status.fault], axis=status.at_fault)


class StageDriver:
    """Each tick: `poll`, perhaps `aim`, then `send`. A tick without an `aim` switches the coil off."""

    def __init__(self, link: Link) -> None:
        self.status: Status | None = None
        self.limits: Arm | None = None  # set this to have the stage homed and armed; None disarms
        self.held = False  # True: a fault that this driver will not clear
        self._link = link
        self._reader = StatusReader()
        self._now = self._commanded_at = -math.inf
        self._heard_at = 0.0
        self._unanswered_since: float | None = None
        self._sequence = 0
        self._armed_with: Arm | None = None
        self._offered: dict[int, Arm] = {}  # by sequence number: the status tells which was obeyed
        self._aim: SetPoint | None = None
        self._rest: SetPoint | None = None
        self._upsets: list[float] = []

    @classmethod
    def open(cls, path: str) -> "StageDriver":
        return cls(SerialLink(path, protocol.BAUD, "stage"))

    @property
    def armed(self) -> bool:
        if self.status is None or self.limits is None or self._now - self._heard_at > _HICCUP_S:
            return False
        return self.status.state is State.ARMED and self._armed_with == self.limits

    @property
    def obeying(self) -> bool:
        """The firmware has been heard, and no request to arm it is going unanswered."""
        return self.status is not None and self._unanswered_since is None

    @property
    def fresh(self) -> bool:
        return self.status is not None and self._now - self._heard_at <= FRESH_S

    @property
    def bad_frames(self) -> int:
        """Of those that the board sent."""
        return self._reader.bad_frames

    def poll(self, now: float) -> Fault:
        """Reads what the board has sent. Gives the fault that has just stopped it, if one has."""
        if now - self._now > _LOST_AFTER_S / 2:  # the first call, or it was the host that was away
            self._heard_at = now
            self._unanswered_since = None
        self._now = now
        fault = Fault.NONE
        for status in self._reader.feed(self._link.read()):
            was_active = self.status is not None and self.status.state in (State.HOMING, State.ARMED)
            # An end stop can also open while the stage is stopped, or homing can end between two statuses.
            newly = self.status is not None and status.fault is not self.status.fault
            if status.state is State.FAULT and (was_active or (newly and status.fault in _NEEDS_A_PERSON)):
                fault = status.fault
                self._note(fault)
            elif not was_active and status.state in (State.HOMING, State.ARMED):
                self._armed_with = self._offered.get(status.last_sequence)
                self._offered = {}
            self.status = status
            self._heard_at = now
        self._check_link()
        return fault

    def aim(self, point: SetPoint | None) -> None:
        self._aim = point

    def send(self) -> None:
        aim, self._aim = self._aim, None
        status = self.status
        if status is None:
            return
        if status.state not in (State.HOMING, State.ARMED):
            self._rest = None
            if self.limits and not self.held and self.fresh and self._repeat(self.limits, status):
                self._offered[self._sequence % protocol.BYTE_WRAP] = self.limits
        elif self.limits is None or self._armed_with != self.limits:
            self._repeat(Stop(), status)
        elif status.state is State.HOMING:
            self._write(SetPoint((0, 0)), status)
        elif aim and self.fresh:
            self._rest = None
            self._write(aim, status)
        else:
            self._rest = self._rest or _stopping_place(status, self.limits)
            self._write(self._rest, status)

    def close(self) -> None:
        if self.status is not None:
            with suppress(DeviceError):
                self._write(Stop(), self.status)
        self._link.close()

    def _note(self, fault: Fault) -> None:
        if fault in _UPSETS:
            self._upsets = [t for t in self._upsets if self._now - t < _UPSETS_WITHIN_S] + [self._now]
        self.held = fault in _NEEDS_A_PERSON or (fault in _UPSETS and len(self._upsets) >= _MOST_UPSETS)

    def _check_link(self) -> None:
        quiet_s = self._now - self._heard_at
        if self.status is None:
            if self._reader.other_version is not None and quiet_s > _OTHER_VERSION_AFTER_S:
                raise DeviceError(
                    _(
                        "The board's firmware speaks protocol {found}, not {wanted}; run `magpen rig flash`.",
                        found=self._reader.other_version,
                        wanted=protocol.VERSION,
                    ),
                    lasting=True,
                )
            if quiet_s > _GREETING_WITHIN_S:
                raise DeviceError(
                    _("The board is not running the MagPen firmware; run `magpen rig flash`."), lasting=True
                )
            return
        if quiet_s > _LOST_AFTER_S:
            raise DeviceError(_("The stage has stopped answering; check its USB cable."))

        stopped = self.status.state in (State.IDLE, State.FAULT)
        if not (self.limits and stopped) or self.held or self.status.fault is Fault.HEAT:
            self._unanswered_since = None
        elif self._unanswered_since is None:
            self._unanswered_since = self._now
        elif self._now - self._unanswered_since > _DEAF_AFTER_S:
            if self.status.fault is Fault.BAD_LIMITS:
                raise DeviceError(explain(self.status), lasting=True)
            raise DeviceError(
                _("The board does not hear the computer; check its cable, and keep pins 0 and 1 free.")
            )

    def _repeat(self, command: Arm | Stop, status: Status) -> bool:
        """Nothing is acknowledged, so a command is repeated until the status shows its effect."""
        if self._now - self._commanded_at < _REPEAT_EVERY_S:
            return False
        self._commanded_at = self._now
        self._write(command, status, first=b"\0")  # ends whatever half frame the board may hold
        return True

    def _write(self, command: SetPoint | Arm | Stop, status: Status, first: bytes = b"") -> None:
        self._sequence += 1
        self._link.write(first + protocol.encode(command, self._sequence, status.clock_ms))


def _stopping_place(status: Status, limits: Arm) -> SetPoint:
    x, y = (
        at + speed * (_ROUND_TRIP_S + abs(speed) / (2 * limits.acceleration))
        for at, speed in zip(status.position, status.velocity, strict=True)
    )
    return SetPoint((x, y))
