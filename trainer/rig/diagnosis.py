"""The state of each part of the rig in words, for its screen and for `magpen rig check`."""

from trainer.rig.connection import Connection
from trainer.rig.devices import Pad
from trainer.rig.settings import PadSettings, RigSettings
from trainer.rig.stage import protocol
from trainer.rig.stage.driver import StageDriver, explain
from trainer.rig.stage.protocol import Fault, State
from trainer.rig.status import Health, PartStatus

_SLOWEST_SHARE = 0.7  # of the rate that the pad was set to


def of_settings(problem: str) -> PartStatus:
    return PartStatus("Settings", Health.PROBLEM, problem)


def of_pad(connection: Connection[Pad], settings: PadSettings) -> PartStatus:
    pad = connection.device
    if pad is not None and pad.ready:
        text = f"{pad.summary}, on {connection.path}."
        if pad.rate_hz and pad.rate_hz < _SLOWEST_SHARE * settings.expected_rate_hz:
            text += (
                f" That is well under {settings.expected_rate_hz}: use no USB hub, and close busy programs."
            )
        return PartStatus("Pad", Health.OK, text)
    if connection.problem:
        return PartStatus("Pad", Health.PROBLEM, connection.problem)
    if pad is not None:
        return PartStatus("Pad", Health.BUSY, f"Starting the pad on {connection.path}.")
    if settings.driver == "none":
        return PartStatus("Pad", Health.ABSENT, "Switched off, so learners draw with the pointer.")
    if settings.port:
        return PartStatus("Pad", Health.PROBLEM, _no_port(settings.port))
    kind = "tablet" if settings.driver == "tablet" else "Sensel Morph"
    return PartStatus("Pad", Health.ABSENT, f"No {kind} was found, so learners draw with the pointer.")


def of_stage(connection: Connection[StageDriver], settings: RigSettings) -> list[PartStatus]:
    """The board and, once it has been heard, what is wired to it."""
    driver, port = connection.device, settings.stage.port
    if driver is not None and driver.status is not None and not connection.problem:
        board = PartStatus(
            "Board", Health.OK, f"MagPen firmware, protocol {protocol.VERSION}, on {connection.path}."
        )
        return [
            board,
            _of_motion(driver, driver.status),
            _of_coil(driver.status, settings),
            _of_calibration(settings),
        ]
    if connection.problem:
        return [PartStatus("Board", Health.PROBLEM, connection.problem)]
    if driver is not None:
        return [PartStatus("Board", Health.BUSY, f"Waiting for the board on {connection.path}.")]
    if port:
        return [PartStatus("Board", Health.PROBLEM, _no_port(port))]
    text = (
        "No Arduino Uno was found, so the magnet is shown on screen. For a copy of the Uno, choose its port."
    )
    return [PartStatus("Board", Health.ABSENT, text)]


def _no_port(path: str) -> str:
    return f"There is no port {path}; plug the device in, or choose another port."


def _of_motion(driver: StageDriver, status: protocol.Status) -> PartStatus:
    if driver.held:
        return PartStatus("Stage", Health.PROBLEM, explain(status))
    if status.homed and status.state is not State.HOMING:
        return PartStatus("Stage", Health.OK, "Homed on both end stops.")
    if driver.limits is None:
        return PartStatus("Stage", Health.ABSENT, "Not homed: the stage stays still until there is a pad.")
    if status.fault is Fault.HEAT:
        return PartStatus("Stage", Health.BUSY, "Resting while the coil cools.")
    return PartStatus("Stage", Health.BUSY, "Homing. Keep your hands clear.")


def _of_coil(status: protocol.Status, settings: RigSettings) -> PartStatus:
    if status.fault is Fault.HEAT:
        return PartStatus("Coil", Health.BUSY, explain(status))
    used = min(1.0, status.heat / settings.stage.heat_budget)
    return PartStatus(
        "Coil", Health.OK, f"{'On' if status.duty else 'Off'}; by estimate, at {used:.0%} of its heat budget."
    )


def _of_calibration(settings: RigSettings) -> PartStatus:
    if settings.calibration is None:
        return PartStatus(
            "Calibration", Health.PROBLEM, "The magnet stays off until the stage is calibrated to the pad."
        )
    summary = settings.calibration.summary
    return PartStatus("Calibration", Health.OK, f"{summary[0].upper()}{summary[1:]}.")
