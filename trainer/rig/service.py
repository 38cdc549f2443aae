"""The loop's side of its conversation with the window: one report for each request."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from trainer.control import Insight, warm_up
from trainer.errors import UserError
from trainer.rig.devices import Area, PenSample
from trainer.rig.loop import Guidance, HapticLoop, LoopMode, LoopState
from trainer.rig.status import Order, RigStatus
from trainer.rig.virtual import SharedPen, VirtualStage

if TYPE_CHECKING:
    from trainer.rig.hardware import Rig

LEASE_S = 0.5  # a window that stays silent for longer loses its stroke

_MOST_UNREAD_SAMPLES = 30_000  # a minute of the pad


class TickTime(NamedTuple):
    began: float  # seconds on the loop's clock
    work_s: float  # from reading the pen to the stage having its command
    sample_age_s: float | None  # how long a new sample had waited when the tick began


@dataclass
class Request:
    pointer: list[PenSample] = field(default_factory=list)
    new_guide: bool = False  # True: `guide` replaces the stroke, even when it is None
    guide: Guidance | None = None
    inspect: bool = False  # report the controller's plan and the tick times
    watch_rig: bool = False  # report the rig's details
    page_on_desktop: Area | None = None
    language: str = ""  # the window's, for the loop's sentences
    orders: list[Order] = field(default_factory=list)
    changes: dict[str, object] = field(default_factory=dict)  # to the rig's settings


@dataclass
class Report:
    state: LoopState
    samples: list[PenSample] = field(default_factory=list)  # of a pad or tablet; never the pointer's
    messages: list[str] = field(default_factory=list)  # sentences for the learner
    insight: Insight | None = None
    ticks: list[TickTime] = field(default_factory=list)
    rig: RigStatus = field(default_factory=RigStatus)


class LoopService:
    def __init__(self, stopwatch: Callable[[], float] = time.perf_counter, rig: "Rig | None" = None) -> None:
        self._pen = SharedPen()
        self._virtual = VirtualStage()
        self.loop = HapticLoop(self._pen, self._virtual)
        self.rig = rig
        self._stopwatch = stopwatch
        self._guide: Guidance | None = None
        self._heard_at = 0.0
        self._lapsed = False
        self._inspect = False
        self._ticks: list[TickTime] = []
        self._unread: deque[PenSample] = deque(maxlen=_MOST_UNREAD_SAMPLES)
        self._messages: list[str] = []

    @property
    def idle(self) -> bool:
        """True when nothing can change until the window speaks."""
        return self.loop.mode is LoopMode.IDLE and not (self.rig and self.rig.connected)

    def take(self, request: Request, now: float) -> None:
        self._pen.feed(request.pointer)
        if request.new_guide:
            self._guide = request.guide
            if request.guide is not None and self.loop.mode is not LoopMode.GUIDING:
                warm_up(request.guide.profile, request.guide.strategy)
        if request.new_guide or self._lapsed:
            self.loop.follow(self._guide)
        self._heard_at = now
        self._lapsed = False
        self._inspect = request.inspect
        if self.rig is not None:
            self._pass_on(request, self.rig)

    def tick(self, now: float) -> None:
        rig = self.rig
        if now - self._heard_at > LEASE_S and not self._lapsed:
            self._lapsed = True
            self.loop.follow(None)
            if rig is not None:
                rig.interrupt_calibration()
        began = self._stopwatch()
        if rig is not None:
            self._poll(rig, now)
        samples = self.loop.tick(now)
        if rig is not None:
            rig.send(now)
        if self._inspect and self.loop.mode is LoopMode.GUIDING:
            age = now - samples[-1].t if samples else None
            self._ticks.append(TickTime(now, self._stopwatch() - began, age))

    def report(self) -> Report:
        report = Report(self.loop.state(), list(self._unread), self._messages, ticks=self._ticks)
        self._unread.clear()
        self._messages = []
        self._ticks = []
        if self._inspect:
            report.insight = self.loop.insight()
        if self.rig is not None:
            report.rig = self.rig.status()
            report.messages += self.rig.take_messages()
        return report

    def close(self, now: float) -> None:
        self.loop.stage.release(now)
        if self.rig is not None:
            self.rig.close()

    def _pass_on(self, request: Request, rig: "Rig") -> None:
        if rig.watched and not request.watch_rig:
            rig.obey(Order.END_CALIBRATION)
        rig.watched = request.watch_rig
        rig.page_on_desktop = request.page_on_desktop
        if request.changes:
            try:
                rig.change(request.changes)
            except UserError as error:
                self._messages.append(str(error))
        for order in request.orders:
            rig.obey(order)

    def _poll(self, rig: "Rig", now: float) -> None:
        samples = rig.poll(now, guiding=self.loop.mode is LoopMode.GUIDING)
        self._unread.extend(samples)
        self._pen.feed_pad(samples)
        # The real magnet is for the real pen alone. Whoever draws with the pointer gets the one on screen.
        real = None if self._pen.pointer_leads else rig.stage
        if real is not None and self.loop.stage is not real:
            self.loop.use(now, real, real.mechanics)
        elif real is None and self.loop.stage is not self._virtual:
            self._virtual.place(self.loop.state().magnet)
            self.loop.use(now, self._virtual)
        if real is not None:
            self.loop.tilt = rig.tilt


def service_with_rig(home: Path) -> LoopService:
    from trainer.rig.hardware import Rig  # imported here so that the window starts without the drivers

    return LoopService(rig=Rig.of_this_computer(home, wait=False))
