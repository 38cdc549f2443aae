"""The emulated rig in a process of its own, paced to the wall clock, for `magpen demo --rig emulated`."""

import ctypes
import multiprocessing
import signal
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np

from trainer.errors import UserError
from trainer.geometry import Array
from trainer.rig.emulator.bench import ALIGNMENT, Bench, settings_for
from trainer.rig.emulator.board import Programs, build_programs
from trainer.rig.emulator.morph import Touch
from trainer.rig.haptics import HapticProcess
from trainer.rig.hardware import Rig
from trainer.rig.service import LoopService
from trainer.rig.settings import RigSettings

_STEP_S = 0.001
_MOST_CATCH_UP_S = 0.01  # time lost beyond this is dropped, so the board never runs on without the host
_START_WITHIN_S = 120.0


class _Shared(ctypes.Structure):
    """Each field has one writer."""

    _fields_ = (
        ("pen", ctypes.c_double * 2),
        ("grams", ctypes.c_double),  # 0: lifted
        ("pad_pulled", ctypes.c_bool),
        ("stage_pulled", ctypes.c_bool),
        ("time", ctypes.c_double),
        ("force", ctypes.c_double * 2),
        ("duty", ctypes.c_double),
        ("edges", ctypes.c_int64),
    )


class LiveRig:
    def __init__(self, shared: _Shared, settings: RigSettings) -> None:
        self.settings = settings
        self._shared = shared

    def haptics(self) -> HapticProcess:
        """The app's usual loop and drivers, on this rig's ports and no others. It stores nothing."""
        return HapticProcess(partial(_service, self.settings))

    def put(self, x: float, y: float, grams: float = 150.0) -> None:
        """Puts the pen down, or moves it, in the page's millimetres."""
        self._shared.pen[:] = x, y
        self._shared.grams = grams

    def lift(self) -> None:
        self._shared.grams = 0.0

    def set_cables(self, *, pad: bool = True, stage: bool = True) -> None:
        """False pulls a cable out."""
        self._shared.pad_pulled, self._shared.stage_pulled = not pad, not stage

    @property
    def time(self) -> float:
        """Simulated seconds. They pass as real ones do, or more slowly on a busy machine."""
        return float(self._shared.time)

    @property
    def force(self) -> Array:
        """On the pen, in newtons, from the counted steps and the measured duty."""
        return np.array(self._shared.force[:])

    @property
    def duty(self) -> float:
        return float(self._shared.duty)

    @property
    def step_edges(self) -> int:
        return int(self._shared.edges)


@contextmanager
def emulated_rig(*, calibrated: bool = True) -> Iterator[LiveRig]:
    """Compiles and starts the rig in a temporary folder. Raises `UserError` if the tools are missing."""
    context = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory(prefix="magpen-rig-") as name:
        folder = Path(name)
        programs, shared = build_programs(folder), context.RawValue(_Shared)
        pipe, far_end = context.Pipe()
        process = context.Process(target=_emulate, args=(far_end, shared, programs, folder), daemon=True)
        with far_end:
            process.start()
        try:
            if not _has_started(pipe):
                raise UserError("The emulated rig did not start; reinstall simavr and libsimavr-dev.")
            yield LiveRig(shared, settings_for(folder, ALIGNMENT if calibrated else None))
        finally:
            pipe.close()
            process.join(2.0)
            process.kill()
            process.join()


def _has_started(pipe: Connection) -> bool:
    try:
        return pipe.poll(_START_WITHIN_S) and bool(pipe.recv())
    except EOFError:
        return False


def _service(settings: RigSettings) -> LoopService:
    return LoopService(rig=Rig(settings, list))


def _emulate(owner: Connection, shared: _Shared, programs: Programs, folder: Path) -> None:
    """Runs until the owner closes its end of the pipe, or dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    bench = Bench(programs, folder)
    try:
        owner.send(True)
        due = time.perf_counter()
        while not owner.poll():
            _step(bench, shared)
            now = time.perf_counter()
            due = max(due + _STEP_S, now - _MOST_CATCH_UP_S)
            time.sleep(max(0.0, due - now))
    except ConnectionError:
        pass
    finally:
        bench.close()


def _step(bench: Bench, shared: _Shared) -> None:
    grams = shared.grams
    bench.pad.touches = {"pen": Touch(shared.pen[0], shared.pen[1], grams)} if grams else {}
    for cable, pulled in ((bench.pad_cable, shared.pad_pulled), (bench.stage_cable, shared.stage_pulled)):
        (cable.pull if pulled else cable.plug)()
    bench.run(_STEP_S)
    shared.force[:] = bench.force.tolist()
    shared.time, shared.duty, shared.edges = bench.time, bench.duty, sum(bench.board.pins.edges)
