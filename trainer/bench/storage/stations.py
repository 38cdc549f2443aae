"""A classroom of stations saves to one PostgreSQL server, which crashes and restarts in the middle.

    python -m trainer.bench.storage.stations [--stations 30] [--attempts 30]

Each station is a process with its own spool. They all start at once on an empty database, and two share each
learner. As in the app, a worker thread saves while the main thread keeps its frames.
"""

import argparse
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from trainer.bench.storage.fixtures import ScratchServer, processes, sampled_attempt, scratch_server
from trainer.library import Lesson, builtin_lessons
from trainer.progress import open_store

_FRAME_S = 1 / 60
_GIVE_UP_S = 180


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
    url, context, lesson = server.new_database(), processes(), builtin_lessons()[0]
    reports, ready = context.Queue(), context.Barrier(stations)
    steps = [context.Semaphore(0) for _ in range(2)]  # a third of the attempts are done, and two thirds
    carry_on = context.Event()
    workers = [
        context.Process(
            target=_station,
            args=(
                url,
                folder / str(number),
                number // 2,
                lesson,
                attempts,
                pause_s,
                ready,
                steps,
                carry_on,
                reports,
            ),
            daemon=True,
        )
        for number in range(stations)
    ]
    for worker in workers:
        worker.start()
    # The crash comes when the first station is a third through, so it lands among the others' saves.
    steps[0].acquire(timeout=_GIVE_UP_S)
    server.crash()
    carry_on.set()
    steps[1].acquire(timeout=_GIVE_UP_S)
    server.start()
    results = [reports.get(timeout=_GIVE_UP_S) for _ in workers]
    for worker in workers:
        worker.join()
    saves = [save for station_saves, _ in results for save in station_saves]
    with open_store(url, home=folder / "teacher") as store:
        ids = [learner.id for learner in store.learners()]
        stored = [summary.id for learner_id in ids for summary in store.attempts.history(learner_id)]
        counted = sum(standing.attempts for standing in store.attempts.standings(ids).values())
    return StationsOutcome(
        stations,
        len(saves),
        sum(not committed for _, committed, _ in saves),
        len({attempt_id for attempt_id, *_ in saves} - set(stored)),
        len(stored) - len(set(stored)),
        len(ids),
        counted,
        round(max(seconds for *_, seconds in saves), 3),
        round(max(frame_s for _, frame_s in results), 3),
    )


def _station(
    url: str,
    home: Path,
    learner_number: int,
    lesson: Lesson,
    attempts: int,
    pause_s: float,
    ready: Any,
    steps: list[Any],
    crashed: Any,
    reports: Any,
) -> None:
    ready.wait(_GIVE_UP_S)
    with open_store(url, home=home) as store, ThreadPoolExecutor(1) as worker:
        learner = store.find_or_add_learner(f"Learner {learner_number:02}")
        ready.wait(_GIVE_UP_S)

        def practise() -> list[tuple[str, bool, float]]:
            saves = []
            for count in range(attempts):
                if count == attempts // 3:
                    steps[0].release()
                if count == attempts // 2:
                    crashed.wait(_GIVE_UP_S)
                if count == 2 * attempts // 3:
                    steps[1].release()
                record, began = sampled_attempt(lesson, seed=count), time.monotonic()
                saves.append(
                    (record.summary.id, store.save_attempt(learner.id, record), time.monotonic() - began)
                )
                time.sleep(pause_s)
            deadline = time.monotonic() + _GIVE_UP_S
            while store.waiting() and time.monotonic() < deadline:
                time.sleep(0.2)
            return saves

        work, longest_frame_s = worker.submit(practise), 0.0
        while not work.done():
            began = time.monotonic()
            time.sleep(_FRAME_S)
            longest_frame_s = max(longest_frame_s, time.monotonic() - began)
        reports.put((work.result(), longest_frame_s))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stations", type=int, default=30)
    parser.add_argument("--attempts", type=int, default=30)
    options = parser.parse_args()
    with scratch_server() as server, tempfile.TemporaryDirectory() as folder:
        print(run(server, Path(folder), options.stations, options.attempts, pause_s=1.0))


if __name__ == "__main__":
    main()
