"""The window's handle on the haptic loop. No call here waits for the loop."""

import multiprocessing
import pickle
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from multiprocessing.process import BaseProcess

from trainer.language import N_, _, current_language
from trainer.rig.devices import Area, PenSample
from trainer.rig.loop import TICK_S, Guidance, LoopMode, LoopState
from trainer.rig.process import PipeEnd, serve
from trainer.rig.service import LoopService, Report, Request
from trainer.rig.status import Order, RigStatus

RESTARTING = N_("The helper magnet stopped and is starting again. Your drawing is safe.")
GAVE_UP = N_("The helper magnet cannot start, so you are drawing without it. Your drawing is safe.")

_ANSWER_WITHIN_S = 3.0
_START_WITHIN_S = 60.0
_CLOSE_WITHIN_S = 1.0
_MOST_RESTARTS = 3
_STEADY_AFTER_S = 120.0  # a loop that has run this long earns its restarts back
_QUIET_REQUEST_S = 0.015  # with nothing to say, ask about once a frame
_RESTING_REQUEST_S = 0.1  # or seldom, when only a rig being plugged in could be news
_SURELY_FITS_BYTES = 4096  # a pipe holds 8 KB on Windows and macOS, and a long stroke is more
_ROUNDING_S = 1e-9  # a sum of ticks may pass the exact time by this much


class Haptics(ABC):
    def __init__(self) -> None:
        self.state: LoopState | None = None  # None while the loop is not running
        self.inspect = False  # True: reports carry the controller's plan and the tick times
        self.rig = RigStatus()
        self.watch_rig = False  # True: `rig` carries its details. Setting it back ends a calibration.
        self.page_on_desktop: Area | None = None  # lets a tablet's ink appear under its cursor
        self._guide: Guidance | None = None
        self._request = Request()

    @property
    def status(self) -> str:
        """A few words about the rig, or none if there is none."""
        return self.rig.summary

    @property
    def pointer_is_tablet(self) -> bool:
        """True: the reports' samples come from the tablet that also moves the pointer."""
        return self.rig.tablet

    def order(self, order: Order) -> None:
        self._request.orders.append(order)

    def change_rig(self, changes: Mapping[str, object]) -> None:
        """Has the loop store and apply settings. A refusal comes back as a message."""
        self._request.changes.update(changes)

    def follow(self, guide: Guidance | None) -> None:
        """Sets the stroke to guide along. None switches the magnet off."""
        self._guide = guide
        self._request.new_guide = True

    def point(self, samples: Iterable[PenSample]) -> None:
        """Passes on the pointer. While it is down, it must be passed on every frame, even at rest."""
        self._request.pointer.extend(samples)

    @abstractmethod
    def exchange(self, now: float) -> tuple[Report | None, list[str]]:
        """Sends what is waiting. Returns the loop's report, if one has come, and sentences to show."""

    @abstractmethod
    def close(self) -> None: ...

    def _take_request(self) -> Request:
        request, self._request = self._request, Request()
        request.guide = self._guide if request.new_guide else None
        request.inspect = self.inspect
        request.watch_rig = self.watch_rig
        request.page_on_desktop = self.page_on_desktop
        request.language = current_language()
        return request

    def _note(self, report: Report) -> None:
        self.state = report.state
        self.rig = report.rig


class HapticProcess(Haptics):
    """Runs the loop in its own process, from the first exchange on, and restarts it if it dies or hangs."""

    def __init__(self, make_service: Callable[[], LoopService] = LoopService) -> None:
        super().__init__()
        self._make_service = make_service  # is pickled, and called in the loop's process
        self._process: BaseProcess | None = None
        self._pipe: PipeEnd | None = None
        self._sender: threading.Thread | None = None
        self._started_at = self._asked_at = 0.0
        self._answer_due: float | None = None
        self._failures = 0
        self._pad_sample: PenSample | None = None

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def exchange(self, now: float) -> tuple[Report | None, list[str]]:
        if self.state is None:
            del self._request.pointer[:-1]  # nobody is reading them
        if self._failures > _MOST_RESTARTS:
            return None, []
        try:
            report = self._talk(self._pipe or self._start(now), now)
        except (EOFError, OSError):
            last = self._last_report()
            self._stop(patience_s=0.0)
            self._failures = 1 if now - self._started_at > _STEADY_AFTER_S else self._failures + 1
            return last, [_(GAVE_UP if self._failures > _MOST_RESTARTS else RESTARTING)]
        return report, report.messages if report else []

    def _last_report(self) -> Report | None:
        """Ends the pad's stroke, which a loop that has died cannot."""
        sample, self._pad_sample = self._pad_sample, None
        if self.state is None or sample is None or not sample.down:
            return None
        off = replace(self.state, mode=LoopMode.IDLE, alpha=0.0, force=self.state.force * 0)
        return Report(off, [sample._replace(down=False)])

    def _talk(self, pipe: PipeEnd, now: float) -> Report | None:
        report: Report | None = None
        if pipe.poll():
            report = pipe.recv()
            assert report is not None
            self._note(report)
            self._answer_due = None
            if report.samples:
                self._pad_sample = report.samples[-1]
        elif self._answer_due is not None and now > self._answer_due:
            raise TimeoutError
        if self._answer_due is None and now - self._asked_at >= self._ask_after_s():
            self._send(pipe, pickle.dumps(self._take_request()))
            self._asked_at = now
            self._answer_due = now + _ANSWER_WITHIN_S
        return report

    def _send(self, pipe: PipeEnd, request: bytes) -> None:
        """A request that overfills the pipe waits for the loop, which may have hung. So a thread sends it."""

        def send_slowly() -> None:
            with suppress(OSError):  # the next exchange finds that the loop has gone
                pipe.send_bytes(request)

        if len(request) <= _SURELY_FITS_BYTES:
            pipe.send_bytes(request)
        else:
            self._sender = threading.Thread(target=send_slowly, name="stroke", daemon=True)
            self._sender.start()

    def _ask_after_s(self) -> float:
        request = self._request
        if request.pointer or request.new_guide or request.orders or request.changes:
            return 0.0
        resting = self.state is not None and self.state.mode is LoopMode.IDLE
        if resting and not (self.rig.pad_ready or self.watch_rig):
            return _RESTING_REQUEST_S
        return _QUIET_REQUEST_S

    def _start(self, now: float) -> PipeEnd:
        self._started_at = now
        self._answer_due = now + _START_WITHIN_S
        context = multiprocessing.get_context("spawn")  # a fork would inherit the window and its threads
        self._pipe, far_end = context.Pipe()
        process = context.Process(
            target=serve, args=(far_end, self._make_service, current_language()), daemon=True
        )
        with far_end:
            process.start()
        self._process = process
        self._request.new_guide = True
        return self._pipe

    def _stop(self, patience_s: float) -> None:
        if self._sender is not None and self._process is not None:
            self._sender.join(patience_s)
            if self._sender.is_alive():  # the pipe cannot be closed under it
                self._process.kill()
                self._sender.join()
        if self._pipe is not None:
            self._pipe.close()
        if self._process is not None:
            self._process.join(patience_s)
            self._process.kill()
            self._process.join()
        self._pipe = self._sender = self._process = self.state = None
        self.rig = RigStatus()

    def close(self) -> None:
        self._stop(patience_s=_CLOSE_WITHIN_S if self.state else 0.0)


class LocalHaptics(Haptics):
    """Ticks the same loop in the caller's process, up to the caller's time, which may be virtual."""

    def __init__(self, service: LoopService | None = None) -> None:
        super().__init__()
        self._service = service or LoopService()
        self._time: float | None = None

    def exchange(self, now: float) -> tuple[Report | None, list[str]]:
        if self._time is None or self._service.idle:
            self._time = now - TICK_S
        self._service.take(self._take_request(), now)
        while self._time + TICK_S <= now + _ROUNDING_S:
            self._time += TICK_S
            self._service.tick(self._time)
        report = self._service.report()
        self._note(report)
        return report, report.messages

    def close(self) -> None:
        self._service.close(self._time or 0.0)
