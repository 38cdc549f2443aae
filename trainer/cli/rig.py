"""Find, check, flash and calibrate the hardware."""

import tempfile
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trainer import folders
from trainer.cli import magnet
from trainer.cli.commands import Commands
from trainer.cli.options import JsonOption, print_json
from trainer.errors import UserError
from trainer.language import N_, _

if TYPE_CHECKING:
    from trainer.rig.link import Port
    from trainer.rig.status import Part

commands = Commands()
rig = Commands()
rig.add_typer(magnet.commands)
commands.add_typer(rig, name="rig")

_LARGEST_IMAGE_MB = 0.2  # as text, the Uno's 32 kB of flash are 90 kB
_USES = {"pad": N_("pad"), "stage": N_("stage"), "": N_("not used")}


@rig.callback(
    help=N_("Find, check, flash and calibrate the pad and the stage. Alone, lists the serial ports.")
)
def find(context: typer.Context, as_json: JsonOption = False) -> None:
    if context.invoked_subcommand:
        return
    from trainer.rig.link import serial_ports
    from trainer.rig.settings import load_rig_settings

    settings, ports = load_rig_settings(folders.home()), serial_ports()

    def use(port: "Port") -> str:
        if port.path in (settings.pad.port, settings.stage.port):
            return "pad" if port.path == settings.pad.port else "stage"
        if port.is_morph and not settings.pad.port:
            return "pad"
        return "stage" if port.is_uno and not settings.stage.port else ""

    if as_json:
        print_json([{"port": port.path, "name": port.name, "use": use(port) or None} for port in ports])
        return
    for port in ports:
        typer.echo(f"{port.path:<24} {_(_USES[use(port)]):<9} {port.name}".rstrip())
    if any(map(use, ports)) or settings.pad.port or settings.stage.port:
        typer.echo(_("Run `magpen rig check` to test the rig."))
    else:
        typer.echo(_("No pad or stage was found, so the app uses the pointer."))


@rig.command(help=N_("Test each part and name the remedy for any fault. The stage moves to its end stops."))
def check(
    pad_port: Annotated[
        str | None, typer.Option(metavar="PORT", help=N_("Try the pad on this port."))
    ] = None,
    stage_port: Annotated[
        str | None, typer.Option(metavar="PORT", help=N_("Try the stage on this port."))
    ] = None,
    coil: Annotated[
        bool, typer.Option("--coil", help=N_("Then switch the coil on for five seconds."))
    ] = False,
    as_json: JsonOption = False,
) -> None:
    from trainer.rig.hardware import Rig
    from trainer.rig.link import PortWatcher
    from trainer.rig.maintenance import Maintenance
    from trainer.rig.settings import changed, load_rig_settings
    from trainer.rig.status import Health, Part

    chosen = {name: port for name, port in (("pad.port", pad_port), ("stage.port", stage_port)) if port}
    with closing(Rig(changed(load_rig_settings(folders.home()), chosen), PortWatcher())) as hardware:
        maintenance = Maintenance(hardware)
        if not as_json:
            typer.echo(_("Checking. If there is a stage it will move, so keep your hands clear."))
        findings = maintenance.check()
        if as_json:
            print_json([finding._asdict() for finding in findings])
        else:
            for part, health, text in findings:
                typer.echo(f"{part.label:<12} {health.label:<8} {text}")
        if coil:
            ask = _("Hold the pen loosely on the middle of the pad. It should be pulled.")
            maintenance.try_coil(lambda: typer.echo(ask, err=True))
            typer.echo(_("If the pen was pushed away, swap the coil's two wires."), err=True)

    faulty = [finding.part for finding in findings if finding.health in (Health.PROBLEM, Health.BUSY)]
    if faulty == [Part.CALIBRATION]:
        raise UserError(_("The rig works but is not calibrated; run `magpen rig calibrate`."))
    if faulty:
        raise UserError(_not_ready(faulty))
    if findings[0].health is Health.ABSENT:
        raise UserError(
            _("No pad was found; plug it in, or choose its port with `magpen rig set pad.port PORT`.")
        )


def _not_ready(faulty: "list[Part]") -> str:
    from trainer.rig.status import Part

    parts = list(dict.fromkeys(faulty))
    if len(parts) > 1:
        names = ", ".join(part.label for part in parts)
        return _("The rig is not ready; see to these parts, then check again: {parts}.", parts=names)
    return {
        Part.SETTINGS: _("The rig is not ready; see to the settings, then check again."),
        Part.PAD: _("The rig is not ready; see to the pad, then check again."),
        Part.BOARD: _("The rig is not ready; see to the board, then check again."),
        Part.STAGE: _("The rig is not ready; see to the stage, then check again."),
        Part.COIL: _("The rig is not ready; see to the coil, then check again."),
        Part.CALIBRATION: _("The rig is not ready; see to the calibration, then check again."),
        Part.CABLE: _("The rig is not ready; see to the cable, then check again."),
    }[parts[0]]


@rig.command(
    help=N_("Compile the firmware and write it to the Uno with avrdude, replacing the sketch that is there.")
)
def flash(
    port: Annotated[str | None, typer.Option("--port", metavar="PORT", help=N_("The Uno's port."))] = None,
    image: Annotated[Path | None, typer.Option("--hex", help=N_("A .hex file built elsewhere."))] = None,
) -> None:
    from trainer.files import read_bytes
    from trainer.rig.link import SerialLink, serial_ports
    from trainer.rig.settings import load_rig_settings
    from trainer.rig.stage import firmware, protocol

    if image is not None and not read_bytes(image, _LARGEST_IMAGE_MB).startswith(b":"):
        raise UserError(
            _("{path} is not an Intel hex file; use the one that `make firmware` builds.", path=image)
        )
    settings, ports = load_rig_settings(folders.home()), serial_ports()
    path = port or settings.stage.port or _only_uno(ports)
    if path == settings.pad.port or any(other.is_morph and other.path == path for other in ports):
        raise UserError(_("{port} is the pad, not the Uno; `magpen rig` lists the ports.", port=path))
    SerialLink(path, protocol.BAUD, "stage").close()  # its remedies are plainer than avrdude's
    with tempfile.TemporaryDirectory(prefix="magpen-firmware-") as folder:
        firmware.flash(image or firmware.build(Path(folder)), path)
    typer.echo(_("The firmware is on the board at {port}. Run `magpen rig check` next.", port=path))


def _only_uno(ports: "list[Port]") -> str:
    unos = [port.path for port in ports if port.is_uno]
    if not unos:
        raise UserError(_("No Arduino Uno was found; plug it in, or name its port with --port."))
    if len(unos) > 1:
        raise UserError(
            _(
                "There are Unos on {ports} and {last_port}; name the stage's with --port.",
                ports=", ".join(unos[:-1]),
                last_port=unos[-1],
            )
        )
    return unos[0]


@rig.command(
    help=N_(
        "Fit the stage to the pad: the magnet leads the pen round seven circles. The app shows it on screen."
    )
)
def calibrate() -> None:
    from trainer.rig.calibration.survey import Progress
    from trainer.rig.hardware import Rig
    from trainer.rig.maintenance import Maintenance

    shown = ""

    def show(progress: Progress) -> None:
        nonlocal shown
        if progress.instruction != shown:
            shown = progress.instruction
            typer.echo(shown)

    with closing(Rig.of_this_computer(folders.home())) as hardware:
        if hardware.settings_problem:
            raise UserError(hardware.settings_problem)
        calibration = Maintenance(hardware).calibrate(show)
        typer.echo(_("Calibrated and stored: {summary}.", summary=calibration.summary))


@rig.command(
    "set",
    context_settings={"ignore_unknown_options": True},
    help=N_("Store one of the rig's settings. Alone, lists them."),
)  # a value may be negative
def set_value(
    name: Annotated[str | None, typer.Argument(help=N_("Such as stage.port or pad.rate_hz."))] = None,
    value: Annotated[str | None, typer.Argument(help=N_('For a port, "" finds it by its USB id.'))] = None,
) -> None:
    import msgspec

    from trainer.rig.settings import change_rig_settings, load_rig_settings

    if name is not None and value is None:
        raise UserError(_("{name} needs a value: `magpen rig set {name} VALUE`.", name=name))
    home = folders.home()
    tables = msgspec.to_builtins(
        change_rig_settings(home, {name: value}) if name else load_rig_settings(home)
    )
    for table in ("pad", "stage", "magnet"):
        for key, stored in tables[table].items():
            if name in (None, f"{table}.{key}"):
                typer.echo(f"{table}.{key} = {msgspec.json.encode(stored).decode()}")
