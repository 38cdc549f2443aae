"""The loop's side of its conversation with the window: one report for each request."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from trainer.control import Insight, warm_up
from trainer.rig.devices import PenSample
from trainer.rig.loop import Guide, HapticLoop, LoopState, Mode
from trainer.rig.virtual import PointerPen, VirtualStage

LEASE_S = 0.5  # a window that stays silent for longer loses its stroke


class TickTime(NamedTuple):
    began: float  # seconds on the loop's clock
    work_s: float  # from reading the pen to the stage having its command
    sample_age_s: float | None  # how long a new sample had waited when the tick began


@dataclass
class Request:
    pointer: list[PenSample] = field(default_factory=list)
    new_guide: bool = False  # True: `guide` replaces the stroke, even when it is None
    guide: Guide | None = None
    inspect: bool = False  # report the controller's plan and the tick times


@dataclass
class Report:
    state: LoopState
    samples: list[PenSample] = field(default_factory=list)  # of a pad or tablet; never the pointer's
    messages: list[str] = field(default_factory=list)  # sentences for the learner
    insight: Insight | None = None
    ticks: list[TickTime] = field(default_factory=list)


class LoopService:
    def __init__(self, stopwatch: Callable[[], float] = time.perf_counter) -> None:
        self._pointer = PointerPen()
        self.loop = HapticLoop(self._pointer, VirtualStage())
        self._stopwatch = stopwatch
        self._guide: Guide | None = None
        self._heard_at = 0.0
        self._lapsed = False
        self._inspect = False
        self._ticks: list[TickTime] = []

    @property
    def idle(self) -> bool:
        """True when nothing can change until the window speaks."""
        return self.loop.mode is Mode.IDLE

    def take(self, request: Request, now: float) -> None:
        self._pointer.feed(request.pointer)
        if request.new_guide:
            self._guide = request.guide
            if request.guide is not None and self.loop.mode is not Mode.GUIDING:
                warm_up(request.guide.profile, request.guide.strategy)
        if request.new_guide or self._lapsed:
            self.loop.follow(self._guide)
        self._heard_at, self._lapsed, self._inspect = now, False, request.inspect

    def tick(self, now: float) -> None:
        if now - self._heard_at > LEASE_S and not self._lapsed:
            self._lapsed = True
            self.loop.follow(None)
        began = self._stopwatch()
        samples = self.loop.tick(now)
        if self._inspect and self.loop.mode is Mode.GUIDING:
            age = now - samples[-1].t if samples else None
            self._ticks.append(TickTime(now, self._stopwatch() - began, age))

    def report(self) -> Report:
        ticks, self._ticks = self._ticks, []
        return Report(self.loop.state(), insight=self.loop.insight() if self._inspect else None, ticks=ticks)

    def close(self, now: float) -> None:
        self.loop.stage.release(now)
