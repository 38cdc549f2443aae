"""Find, check, flash and calibrate the hardware."""

import tempfile
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trainer import folders
from trainer.cli.magnet import fit_magnet
from trainer.cli.options import JsonOption, print_json
from trainer.errors import UserError

if TYPE_CHECKING:
    from trainer.rig.link import Port

commands = typer.Typer()
rig = typer.Typer()
commands.add_typer(rig, name="rig")

_LARGEST_IMAGE_MB = 0.2  # as text, the Uno's 32 kB of flash are 90 kB


@rig.callback(invoke_without_command=True)
def find(context: typer.Context, as_json: JsonOption = False) -> None:
    """Find, check, flash and calibrate the pad and the stage. Alone, lists the serial ports."""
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
        typer.echo(f"{port.path:<24} {use(port) or 'not used':<9} {port.name}".rstrip())
    if any(map(use, ports)) or settings.pad.port or settings.stage.port:
        typer.echo("Run `magpen rig check` to test the rig.")
    else:
        typer.echo("No pad or stage was found, so the app uses the pointer.")


@rig.command()
def check(
    pad_port: Annotated[str | None, typer.Option(metavar="PORT", help="Try the pad on this port.")] = None,
    stage_port: Annotated[
        str | None, typer.Option(metavar="PORT", help="Try the stage on this port.")
    ] = None,
    coil: Annotated[bool, typer.Option("--coil", help="Then switch the coil on for five seconds.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Test each part and name the remedy for any fault. The stage moves to its end stops."""
    from trainer.rig.hardware import Rig
    from trainer.rig.link import PortWatcher
    from trainer.rig.maintenance import Maintenance
    from trainer.rig.settings import changed, load_rig_settings
    from trainer.rig.status import Health

    chosen = {name: port for name, port in (("pad.port", pad_port), ("stage.port", stage_port)) if port}
    with closing(Rig(changed(load_rig_settings(folders.home()), chosen), PortWatcher())) as hardware:
        workshop = Maintenance(hardware)
        if not as_json:
            typer.echo("Checking. If there is a stage it will move, so keep your hands clear.")
        findings = workshop.check()
        if as_json:
            print_json([finding._asdict() for finding in findings])
        else:
            for part, health, text in findings:
                typer.echo(f"{part:<12} {health:<8} {text}")
        if coil:
            ask = "Hold the pen loosely on the middle of the pad. It should be pulled."
            workshop.try_coil(lambda: typer.echo(ask, err=True))
            typer.echo("If the pen was pushed away, swap the coil's two wires.", err=True)

    faulty = [finding.part.lower() for finding in findings if finding.health in (Health.PROBLEM, Health.BUSY)]
    if faulty == ["calibration"]:
        raise UserError("The rig works but is not calibrated; run `magpen rig calibrate`.")
    if faulty:
        raise UserError(f"The rig is not ready; see to the {' and the '.join(faulty)}, then check again.")
    if findings[0].health is Health.ABSENT:
        raise UserError(
            "No pad was found; plug it in, or choose its port with `magpen rig set pad.port PORT`."
        )


@rig.command()
def flash(
    port: Annotated[str | None, typer.Option("--port", metavar="PORT", help="The Uno's port.")] = None,
    image: Annotated[Path | None, typer.Option("--hex", help="A .hex file built elsewhere.")] = None,
) -> None:
    """Compile the firmware and write it to the Uno with avrdude, replacing the sketch that is there."""
    from trainer.files import read_bytes
    from trainer.rig.link import SerialLink, serial_ports
    from trainer.rig.settings import load_rig_settings
    from trainer.rig.stage import firmware, protocol

    if image is not None and not read_bytes(image, _LARGEST_IMAGE_MB).startswith(b":"):
        raise UserError(f"{image} is not an Intel hex file; use the one that `make firmware` builds.")
    settings, ports = load_rig_settings(folders.home()), serial_ports()
    path = port or settings.stage.port or _only_uno(ports)
    if path == settings.pad.port or any(other.is_morph and other.path == path for other in ports):
        raise UserError(f"{path} is the pad, not the Uno; `magpen rig` lists the ports.")
    SerialLink(path, protocol.BAUD, "stage").close()  # its remedies are plainer than avrdude's
    with tempfile.TemporaryDirectory(prefix="magpen-firmware-") as folder:
        firmware.flash(image or firmware.build(Path(folder)), path)
    typer.echo(f"The firmware is on the board at {path}. Run `magpen rig check` next.")


def _only_uno(ports: "list[Port]") -> str:
    unos = [port.path for port in ports if port.is_uno]
    if not unos:
        raise UserError("No Arduino Uno was found; plug it in, or name its port with --port.")
    if len(unos) > 1:
        raise UserError(f"There are Unos on {' and '.join(unos)}; name the stage's with --port.")
    return unos[0]


@rig.command()
def calibrate() -> None:
    """Fit the stage to the pad: the magnet leads the pen round seven circles. The app shows it on screen."""
    from trainer.rig.calibration.survey import Progress
    from trainer.rig.hardware import Rig
    from trainer.rig.maintenance import Maintenance

    shown = [""]

    def show(progress: Progress) -> None:
        if progress.instruction != shown[-1]:
            shown.append(progress.instruction)
            typer.echo(progress.instruction)

    with closing(Rig.of_this_computer(folders.home())) as hardware:
        if hardware.settings_problem:
            raise UserError(hardware.settings_problem)
        typer.echo(f"Calibrated and stored: {Maintenance(hardware).calibrate(show).summary}.")


rig.command("fit-magnet")(fit_magnet)


@rig.command("set", context_settings={"ignore_unknown_options": True})  # a value may be negative
def set_value(
    name: Annotated[str | None, typer.Argument(help="Such as stage.port or pad.rate_hz.")] = None,
    value: Annotated[str | None, typer.Argument(help='For a port, "" finds it by its USB id.')] = None,
) -> None:
    """Store one of the rig's settings. Alone, lists them."""
    import msgspec

    from trainer.rig.settings import change_rig_settings, load_rig_settings

    if name is not None and value is None:
        raise UserError(f"{name} needs a value: `magpen rig set {name} VALUE`.")
    home = folders.home()
    tables = msgspec.to_builtins(
        change_rig_settings(home, {name: value}) if name else load_rig_settings(home)
    )
    for table in ("pad", "stage", "magnet"):
        for key, stored in tables[table].items():
            if name in (None, f"{table}.{key}"):
                typer.echo(f"{table}.{key} = {msgspec.json.encode(stored).decode()}")
