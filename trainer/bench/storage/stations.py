"""A classroom of stations saves to one PostgreSQL server, which crashes and restarts in the middle.

Each station is a process with its own spool. They all start at once on an empty database, and two share each
learner. As in the app, a worker thread saves while the main thread keeps its frames.
"""

import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

from trainer.bench.results import BenchRun, Results, ResultTable
from trainer.bench.storage.fixtures import ScratchServer, processes, sampled_attempt, scratch_server
from trainer.library import Lesson, builtin_lessons
from trainer.progress import open_store

_FRAME_S = 1 / 60
_GIVE_UP_S = 180
_LOOK_AGAIN_S = 0.2


class _Size(NamedTuple):
    stations: int
    attempts: int  # at each
    pause_s: float  # after each


_CLASSROOM = _Size(stations=30, attempts=30, pause_s=1.0)
_QUICK = _Size(stations=4, attempts=9, pause_s=0.05)


class _Signals(NamedTuple):
    """Between the stations and the trial. Multiprocessing's types depend on its context."""

    ready: Any
    a_third_done: Any
    crashed: Any
    two_thirds_done: Any
    reports: Any


class _Save(NamedTuple):
    attempt_id: str
    committed: bool  # or else it went to the spool
    seconds: float


@dataclass(frozen=True)
class StationsOutcome:
    stations: int
    shown: int
    through_spool: int
    lost: int
    doubled: int
    learners: int
    counted_in_class_view: int
    longest_save_s: float
    longest_frame_s: float


def run(
    server: ScratchServer, folder: Path, stations: int, attempts: int, pause_s: float = 0.3
) -> StationsOutcome:
    url = server.new_database()
    context = processes()
    lesson = builtin_lessons()[0]
    signals = _Signals(
        ready=context.Barrier(stations),
        a_third_done=context.Semaphore(0),
        crashed=context.Event(),
        two_thirds_done=context.Semaphore(0),
        reports=context.Queue(),
    )
    workers = [
        context.Process(
            target=_station,
            args=(url, folder / str(number), number // 2, lesson, attempts, pause_s, signals),
            daemon=True,
        )
        for number in range(stations)
    ]
    for worker in workers:
        worker.start()
    # The crash comes when the first station is a third through, so it lands among the others' saves.
    signals.a_third_done.acquire(timeout=_GIVE_UP_S)
    server.crash()
    signals.crashed.set()
    signals.two_thirds_done.acquire(timeout=_GIVE_UP_S)
    server.start()
    results = [signals.reports.get(timeout=_GIVE_UP_S) for _ in workers]
    for worker in workers:
        worker.join()
    saves = [save for station_saves, _ in results for save in station_saves]
    with open_store(url, home=folder / "teacher") as store:
        ids = [learner.id for learner in store.learners()]
        stored = [summary.id for learner_id in ids for summary in store.attempts.history(learner_id)]
        counted = sum(standing.attempts for standing in store.attempts.standings(ids).values())
    return StationsOutcome(
        stations=stations,
        shown=len(saves),
        through_spool=sum(not save.committed for save in saves),
        lost=len({save.attempt_id for save in saves} - set(stored)),
        doubled=len(stored) - len(set(stored)),
        learners=len(ids),
        counted_in_class_view=counted,
        longest_save_s=round(max(save.seconds for save in saves), 3),
        longest_frame_s=round(max(frame_s for _, frame_s in results), 3),
    )


def _station(
    url: str,
    home: Path,
    learner_number: int,
    lesson: Lesson,
    attempts: int,
    pause_s: float,
    signals: _Signals,
) -> None:
    signals.ready.wait(_GIVE_UP_S)
    with open_store(url, home=home) as store, ThreadPoolExecutor(1) as worker:
        learner = store.find_or_add_learner(f"Learner {learner_number:02}")
        signals.ready.wait(_GIVE_UP_S)

        def practise() -> list[_Save]:
            saves = []
            for count in range(attempts):
                if count == attempts // 3:
                    signals.a_third_done.release()
                if count == attempts // 2:
                    signals.crashed.wait(_GIVE_UP_S)
                if count == 2 * attempts // 3:
                    signals.two_thirds_done.release()
                record = sampled_attempt(lesson, seed=count)
                began = time.monotonic()
                committed = store.save_attempt(learner.id, record)
                saves.append(_Save(record.summary.id, committed, time.monotonic() - began))
                time.sleep(pause_s)
            deadline = time.monotonic() + _GIVE_UP_S
            while store.waiting() and time.monotonic() < deadline:
                time.sleep(_LOOK_AGAIN_S)
            return saves

        work = worker.submit(practise)
        longest_frame_s = 0.0
        while not work.done():
            began = time.monotonic()
            time.sleep(_FRAME_S)
            longest_frame_s = max(longest_frame_s, time.monotonic() - began)
        signals.reports.put((work.result(), longest_frame_s))


def measure(how: BenchRun) -> Results:
    size = _QUICK if how.quick else _CLASSROOM
    stations = how.stations or size.stations
    tables = []
    for attempts in how.each(how.attempts or [size.attempts]):
        with scratch_server() as server, tempfile.TemporaryDirectory() as folder:
            outcome = run(server, Path(folder), stations, attempts, size.pause_s)
        title = f"{stations} stations save {attempts} attempts each"
        tables.append(
            ResultTable(
                f"storage-stations-{attempts}", title, ("Figure", "Value"), list(asdict(outcome).items())
            )
        )
    return Results(tables, ["The PostgreSQL server crashes and restarts in the middle. No window is opened."])
