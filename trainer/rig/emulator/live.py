"""The emulated rig for `magpen demo --rig emulated`, inside the haptic loop's own process.

The loop ticks by the simulator's clock. That keeps pace with the real one when the computer can, and
otherwise pad, hand, board and controller all slow down together.
"""

import ctypes
import multiprocessing
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np

from trainer.geometry import Array
from trainer.rig.emulator.board import Programs, build_programs
from trainer.rig.emulator.whole_rig import ALIGNMENT, HandOnPad, WholeRig, settings_for
from trainer.rig.haptics import HapticProcess
from trainer.rig.hardware import Rig
from trainer.rig.loop import TICK_S
from trainer.rig.process import PipeEnd
from trainer.rig.service import LoopService, Request


class _Shared(ctypes.Structure):
    """What the simulator shows to its owner."""

    _fields_ = (
        ("time", ctypes.c_double),
        ("force", ctypes.c_double * 2),
        ("duty", ctypes.c_double),
        ("edges", ctypes.c_int64),
        ("finished_hand", ctypes.c_int64),
    )


class _StillHand:
    finished = True

    def __init__(self, x: float, y: float) -> None:
        self._position = np.array((x, y))

    def step(self, dt: float, force: Array) -> Array:
        return self._position


class LiveRig:
    def __init__(self, programs: Programs, folder: Path) -> None:
        context = multiprocessing.get_context("spawn")
        self._far_end, self._pipe = context.Pipe(duplex=False)
        self._shared = context.RawValue(_Shared)
        self._make_service = partial(_EmulatedService, self._far_end, self._shared, programs, folder)
        self._hands = 0

    def haptics(self) -> HapticProcess:
        """The app's usual loop and drivers, on this rig's ports and no others. It stores nothing."""
        return HapticProcess(self._make_service)

    def hold(self, hand: HandOnPad) -> None:
        """Puts the pen down in a copy of this hand, which the simulator then steps by itself."""
        self._hands += 1
        self._pipe.send((self._hands, hand))

    @property
    def hand_finished(self) -> bool:
        """The latest hand has finished its stroke. The pen stays down until `lift`."""
        return bool(self._shared.finished_hand == self._hands)

    def put(self, x: float, y: float) -> None:
        """Holds the pen down and still, in the page's millimetres."""
        self.hold(_StillHand(x, y))

    def lift(self) -> None:
        self._pipe.send((self._hands, None))

    @property
    def time(self) -> float:
        """Simulated seconds."""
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

    def close(self) -> None:
        self._pipe.close()
        self._far_end.close()


@contextmanager
def emulated_rig() -> Iterator[LiveRig]:
    """Compiles the rig in a temporary folder. Raises `UserError` if the tools are missing."""
    with tempfile.TemporaryDirectory(prefix="magpen-rig-") as folder:
        rig = LiveRig(build_programs(Path(folder)), Path(folder))
        try:
            yield rig
        finally:
            rig.close()


class _EmulatedService(LoopService):
    def __init__(self, hands: PipeEnd, shared: _Shared, programs: Programs, folder: Path) -> None:
        folder = Path(tempfile.mkdtemp(dir=folder))  # a loop that is restarted gets new cables
        super().__init__(rig=Rig(settings_for(folder, ALIGNMENT), ports=list))  # it lists no ports
        self._emulator = WholeRig(programs, folder)
        self._hands = hands
        self._shared = shared
        self._hand_number = 0
        self._epoch = shared.time

    @property
    def idle(self) -> bool:
        return False

    @property
    def _now(self) -> float:
        return float(self._epoch + self._emulator.time)

    def take(self, request: Request, now: float) -> None:
        request.pointer = [sample._replace(t=sample.t - now + self._now) for sample in request.pointer]
        super().take(request, self._now)

    def tick(self, now: float) -> None:
        emulator, shared = self._emulator, self._shared
        while self._hands.poll():
            emulator.lift()
            self._hand_number, emulator.hand = self._hands.recv()
        emulator.run(TICK_S)
        super().tick(self._now)

        shared.force[:] = emulator.force.tolist()
        shared.time = self._now
        shared.duty = emulator.duty
        shared.edges = sum(emulator.board.pins.edges)
        if emulator.hand is not None and emulator.hand.finished:
            shared.finished_hand = self._hand_number

    def close(self, now: float) -> None:
        super().close(self._now)
        self._emulator.close()
