"""The compiled firmware in simavr, seen from its pins. The C side is firmware/simulator/board.c."""

import ctypes
import os
import shutil
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from trainer.errors import UserError
from trainer.folders import shipped
from trainer.language import _
from trainer.rig.stage import firmware

CYCLES_PER_S = 16_000_000
PACKAGES = f"gcc libc6-dev libsimavr-dev libelf-dev {firmware.AVR_PACKAGES}"
_SIMAVR_HEADERS = Path("/usr/include/simavr")
_MOST_BYTES_RECEIVED = 4096
_Pair = ctypes.c_int64 * 2


class Programs(NamedTuple):
    image: Path  # the firmware's .hex file
    harness: Path  # the shared library that runs it


def can_simulate() -> bool:
    return (
        os.name == "posix" and bool(shutil.which("gcc")) and _SIMAVR_HEADERS.is_dir() and firmware.can_build()
    )


def build_programs(folder: Path) -> Programs:
    if not can_simulate():
        raise UserError(
            _(
                "The emulated rig needs Linux with the AVR tools; run `apt-get install {packages}`.",
                packages=PACKAGES,
            )
        )
    image = firmware.build(folder / "firmware")
    harness = folder / "board.so"
    source = shipped("firmware") / "simulator" / "board.c"
    firmware.run_tool(
        ["gcc", "-O2", "-shared", "-fPIC", "-isystem", _SIMAVR_HEADERS, source, "-lsimavr", "-o", harness],
        lambda reason: _(
            "The board's simulator did not compile ({reason}); run `apt-get install {packages}`.",
            reason=reason,
            packages=PACKAGES,
        ),
    )
    return Programs(image, harness)


class EndStop(IntEnum):
    WORKS = 0
    NEVER_REACHED = 1
    ALWAYS_OPEN = 2  # jammed, or its wire is off


class Pins(ctypes.Structure):
    """What has been measured at the pins, and the mechanics behind them. Times are in cycles."""

    _fields_ = (
        ("cycle", ctypes.c_int64),
        ("resets", ctypes.c_int64),
        ("coil_cycles", ctypes.c_int64),  # for which both the bridge's enable and its PWM were high
        ("coil_last_on", ctypes.c_int64),
        ("shortest_pulse", ctypes.c_int64),
        ("shortest_dir_setup", ctypes.c_int64),
        ("motors_on", ctypes.c_int64),
        ("position", _Pair),  # steps from the end stop
        ("far_end", _Pair),
        ("end_stop", _Pair),
        ("edges", _Pair),
        ("lost_steps", _Pair),  # pulses with the motors off, or against the frame
        ("last_step", _Pair),
        ("lowest", _Pair),
        ("highest", _Pair),
    )


class SimulatedBoard:
    """Time passes only in `run`. `position` and `far_end` are in steps from the end stops."""

    def __init__(
        self,
        programs: Programs,
        position: tuple[int, int] = (150, 100),
        far_end: tuple[int, int] = (5450, 3370),
    ) -> None:
        self._c = ctypes.CDLL(str(programs.harness))
        self._c.board_open.restype = ctypes.POINTER(Pins)
        self._board = self._c.board_open(os.fsencode(programs.image))
        if not self._board:
            raise UserError(
                _("{path} is not an Intel hex file; build the firmware again.", path=programs.image)
            )
        self.pins: Pins = self._board.contents
        self.pins.position[:] = self.pins.lowest[:] = self.pins.highest[:] = position
        self.pins.far_end[:] = far_end
        self._due = 0
        self._buffer = ctypes.create_string_buffer(_MOST_BYTES_RECEIVED)

    @property
    def time(self) -> float:
        return self._due / CYCLES_PER_S

    def run(self, seconds: float) -> float:
        """Gives the coil's duty over that time."""
        began, coil_before = self.pins.cycle, self.pins.coil_cycles
        self._due += round(seconds * CYCLES_PER_S)
        if not self._c.board_run(self._board, ctypes.c_int64(self._due)):
            raise RuntimeError("The simulated chip crashed.")
        return float((self.pins.coil_cycles - coil_before) / max(1, self.pins.cycle - began))

    def send(self, data: bytes) -> None:
        self._c.board_send(self._board, data, len(data))

    def receive(self) -> bytes:
        return ctypes.string_at(
            self._buffer, self._c.board_receive(self._board, self._buffer, len(self._buffer))
        )

    def reset(self) -> None:
        self._c.board_reset(self._board)

    def hang(self, *, interrupts: bool) -> None:
        """Traps the main program in an endless loop, with or without its interrupts running."""
        self._c.board_hang(self._board, int(interrupts))

    def resume(self) -> None:
        """Ends a hang that the watchdog has not ended yet."""
        self._c.board_resume(self._board)

    def stop_step_timer(self) -> None:
        self._c.board_stop_step_timer(self._board)

    def close(self) -> None:
        if self._board:
            self.pins = Pins.from_buffer_copy(self.pins)
            self._c.board_close(self._board)
            self._board = None
