"""Work done away from the window's thread, with results handed back between frames."""

import queue
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

T = TypeVar("T")
Failed = Callable[[Exception], object]


class CancelledError(BaseException):
    """Unwinds a job from its progress callback. No `except Exception` on the way may swallow it."""


class Job:
    def __init__(self) -> None:
        self.share = 0.0
        self.cancelled = False

    def progress(self, share: float) -> None:
        if self.cancelled:
            raise CancelledError
        self.share = share


class Tasks:
    def __init__(self, on_failure: Failed) -> None:
        self._on_failure = on_failure
        self._in_order = ThreadPoolExecutor(max_workers=1, thread_name_prefix="store")
        self._finished: queue.SimpleQueue[tuple[Callable[[], object] | None, Job | None]] = (
            queue.SimpleQueue()
        )
        self.pending = 0

    def run(
        self, work: Callable[[], T], done: Callable[[T], object] | None = None, failed: Failed | None = None
    ) -> None:
        """For the database: work runs in the order it was given, and is finished before the app closes."""
        self.pending += 1
        self._in_order.submit(self._perform, work, done, failed)

    def start(
        self,
        work: Callable[[Callable[[float], None]], T],
        done: Callable[[T], object] | None = None,
        failed: Failed | None = None,
    ) -> Job:
        """For long work, which is given a progress callback. A cancelled job calls nobody back."""
        job = Job()
        self.pending += 1
        arguments = (partial(work, job.progress), done, failed, job)
        threading.Thread(target=self._perform, args=arguments, daemon=True).start()
        return job

    def _perform(
        self,
        work: Callable[[], T],
        done: Callable[[T], object] | None,
        failed: Failed | None,
        job: Job | None = None,
    ) -> None:
        callback: Callable[[], object] | None = None
        try:
            result = work()
            callback = partial(done, result) if done else None
        except CancelledError:
            pass
        except Exception as error:
            callback = partial(failed or self._on_failure, error)
        finally:
            self._finished.put((callback, job))

    def deliver(self) -> bool:
        """Runs the callbacks of finished work, and says whether there were any."""
        delivered = False
        while not self._finished.empty():
            callback, job = self._finished.get()
            delivered = True
            self.pending -= 1
            if callback and not (job and job.cancelled):
                callback()
        return delivered

    def close(self) -> None:
        self._in_order.shutdown()
