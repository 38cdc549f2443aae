"""Compiling the sketch and putting it on a board, with the programs that Debian packages."""

import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

from trainer.errors import UserError
from trainer.folders import shipped
from trainer.language import _

AVR_PACKAGES = "gcc-avr avr-libc arduino-core-avr arduino-builder"
_HARDWARE = Path("/usr/share/arduino/hardware")
_BUILDER_SETTINGS = Path("/usr/share/arduino-builder")
_LONGEST_RUN_S = 180


def sketch() -> Path:
    return shipped("firmware") / "magpen_stage" / "magpen_stage.ino"


def can_build() -> bool:
    return bool(shutil.which("arduino-builder") and shutil.which("avr-gcc") and _HARDWARE.is_dir())


def run_tool(arguments: list[str | Path], explain: Callable[[str], str]) -> None:
    """Runs a program. If it fails, `explain` makes the user's sentence from the program's own reason."""
    try:
        done = subprocess.run(
            arguments,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            timeout=_LONGEST_RUN_S,
        )
    except subprocess.TimeoutExpired:
        raise UserError(explain(_("it took too long"))) from None
    except OSError as error:
        raise UserError(explain(error.strerror or str(error))) from None
    if done.returncode:
        raise UserError(explain(_reason(done.stdout)))


def _reason(output: str) -> str:
    """The first line that speaks of an error, or else the last."""
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    if not lines:
        return _("no reason given")
    return next((line for line in lines if "error" in line.lower()), lines[-1])


def build(folder: Path) -> Path:
    """Compiles the sketch in `folder`, as `make firmware` does, and gives the .hex file."""
    if not can_build():
        raise UserError(
            _(
                "The AVR compiler is missing; run `apt-get install {packages}`, "
                "or open {sketch} in the Arduino IDE and upload it from there.",
                packages=AVR_PACKAGES,
                sketch=sketch(),
            )
        )
    folder.mkdir(parents=True, exist_ok=True)
    command: list[str | Path] = ["arduino-builder", "-compile", "-fqbn", "arduino:avr:uno"]
    command += ["-build-path", folder.absolute(), "-hardware", _HARDWARE, "-hardware", _BUILDER_SETTINGS]
    command += ["-tools", Path(shutil.which("avr-gcc") or "").parent]
    command += ["-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__", sketch()]
    run_tool(
        command,
        lambda reason: _(
            "The firmware did not compile ({reason}); reinstall {packages}.",
            reason=reason,
            packages=AVR_PACKAGES,
        ),
    )
    return folder / f"{sketch().name}.hex"


def flash(image: Path, port: str) -> None:
    """Writes a .hex file through the Uno's bootloader. avrdude reads it back to verify it."""
    if not shutil.which("avrdude"):
        raise UserError(
            _(
                "avrdude is missing; install it (`apt-get install avrdude`), "
                "or open {sketch} in the Arduino IDE and upload it from there.",
                sketch=sketch(),
            )
        )
    command: list[str | Path] = ["avrdude", "-p", "atmega328p", "-c", "arduino", "-b", "115200", "-P", port]
    command += ["-D", "-U", f"flash:w:{image.absolute()}:i"]
    run_tool(
        command,
        lambda reason: _(
            "The firmware was not written ({reason}); close other programs that use the port, "
            "check that the board is an Uno, and try again.",
            reason=reason,
        ),
    )
