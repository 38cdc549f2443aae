"""The state of each part of the rig in words, for its screen and for `magpen rig check`."""

from trainer.language import _
from trainer.rig.connection import Connection
from trainer.rig.devices import Pad
from trainer.rig.link import explain_missing_port
from trainer.rig.settings import PadSettings, RigSettings
from trainer.rig.stage import protocol
from trainer.rig.stage.driver import StageDriver, explain
from trainer.rig.stage.protocol import Fault, State
from trainer.rig.status import Health, Part, PartStatus

_SLOWEST_SHARE = 0.7  # of the rate that the pad was set to


def of_settings(problem: str) -> PartStatus:
    return PartStatus(Part.SETTINGS, Health.PROBLEM, problem)


def of_pad(connection: Connection[Pad], settings: PadSettings) -> PartStatus:
    pad = connection.device
    if pad is not None and pad.ready:
        return PartStatus(Part.PAD, Health.OK, _working_pad(pad, connection.path, settings.expected_rate_hz))
    if connection.problem:
        return PartStatus(Part.PAD, Health.PROBLEM, connection.problem)
    if pad is not None:
        return PartStatus(Part.PAD, Health.BUSY, _("Starting the pad on {port}.", port=connection.path))
    if settings.driver == "none":
        return PartStatus(Part.PAD, Health.ABSENT, _("Switched off, so learners draw with the pointer."))
    if settings.port:
        return PartStatus(Part.PAD, Health.PROBLEM, explain_missing_port(settings.port))
    if settings.driver == "tablet":
        text = _("No tablet was found, so learners draw with the pointer.")
    else:
        text = _("No Sensel Morph was found, so learners draw with the pointer.")
    return PartStatus(Part.PAD, Health.ABSENT, text)


def of_stage(connection: Connection[StageDriver], settings: RigSettings) -> list[PartStatus]:
    """The board and, once it has been heard, what is wired to it."""
    driver = connection.device
    if connection.problem:
        return [PartStatus(Part.BOARD, Health.PROBLEM, connection.problem)]
    if driver is None and settings.stage.port:
        return [PartStatus(Part.BOARD, Health.PROBLEM, explain_missing_port(settings.stage.port))]
    if driver is None:
        text = _(
            "No Arduino Uno was found, so the magnet is shown on screen. "
            "For a copy of the Uno, choose its port."
        )
        return [PartStatus(Part.BOARD, Health.ABSENT, text)]
    if driver.status is None:
        return [
            PartStatus(Part.BOARD, Health.BUSY, _("Waiting for the board on {port}.", port=connection.path))
        ]
    text = _(
        "MagPen firmware, protocol {version}, on {port}.", version=protocol.VERSION, port=connection.path
    )
    return [
        PartStatus(Part.BOARD, Health.OK, text),
        _of_motion(driver, driver.status),
        _of_coil(driver.status, settings),
        _of_calibration(settings),
    ]


def _working_pad(pad: Pad, port: str, expected_hz: int) -> str:
    if pad.rate_hz and pad.rate_hz < _SLOWEST_SHARE * expected_hz:
        return _(
            # Translators: {pad} is its name and rate, such as "Sensel Morph 0.16.78, 120 samples a second".
            "{pad}, on {port}. That is well under {rate}: use no USB hub, and close busy programs.",
            pad=pad.summary,
            port=port,
            rate=expected_hz,
        )
    return _("{pad}, on {port}.", pad=pad.summary, port=port)


def _of_motion(driver: StageDriver, status: protocol.Status) -> PartStatus:
    if driver.held:
        return PartStatus(Part.STAGE, Health.PROBLEM, explain(status))
    if status.homed and status.state is not State.HOMING:
        return PartStatus(Part.STAGE, Health.OK, _("Homed on both end stops."))
    if driver.limits is None:
        return PartStatus(
            Part.STAGE, Health.ABSENT, _("Not homed: the stage stays still until there is a pad.")
        )
    if status.fault is Fault.HEAT:
        return PartStatus(Part.STAGE, Health.BUSY, _("Resting while the coil cools."))
    return PartStatus(Part.STAGE, Health.BUSY, _("Homing. Keep your hands clear."))


def _of_coil(status: protocol.Status, settings: RigSettings) -> PartStatus:
    if status.fault is Fault.HEAT:
        return PartStatus(Part.COIL, Health.BUSY, explain(status))
    used = min(1.0, status.heat / settings.stage.heat_budget)
    if status.duty:
        text = _("On; by estimate, at {used:.0%} of its heat budget.", used=used)
    else:
        text = _("Off; by estimate, at {used:.0%} of its heat budget.", used=used)
    return PartStatus(Part.COIL, Health.OK, text)


def _of_calibration(settings: RigSettings) -> PartStatus:
    if settings.calibration is None:
        text = _("The magnet stays off until the stage is calibrated to the pad.")
        return PartStatus(Part.CALIBRATION, Health.PROBLEM, text)
    return PartStatus(Part.CALIBRATION, Health.OK, settings.calibration.sentence)
