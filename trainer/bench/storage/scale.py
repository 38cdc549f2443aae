"""Times the store with many attempts of real size.

    python -m trainer.bench.storage.scale [--attempts 10000 100000] [--learners 30] [--postgres]

Every attempt holds ten seconds of noisy ink at 500 Hz, so 100,000 of them need about 3 GB of disk.
"""

import argparse
import io
import os
import random
import sys
import tempfile
import time
import uuid
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median

import msgspec

from trainer.bench.storage.fixtures import processes, sampled_attempt, scratch_server
from trainer.library import Lesson, builtin_lessons
from trainer.practice.records import Phase
from trainer.progress import Learner, Store, open_store
from trainer.progress.overview import make_overview
from trainer.progress.packed import pack_attempt
from trainer.progress.review.export import write_csv, write_json

_CLASS_SIZE = 30


def fill(store: Store, lessons: list[Lesson], learner_count: int, attempts: int) -> list[Learner]:
    """A school year of attempts in the order they would arrive, so that no learner's rows lie together."""
    chance = random.Random(0)
    classes = [store.people.add_class(f"Class {count}") for count in range(learner_count // _CLASS_SIZE + 1)]
    learners = [
        store.add_learner(f"Learner {n:03}", classes[n // _CLASS_SIZE].id) for n in range(learner_count)
    ]
    patterns = [
        pack_attempt("", "", sampled_attempt(lesson, seed=seed)) for seed, lesson in enumerate(lessons)
    ]
    first_day = datetime.now(UTC) - timedelta(days=300)
    reach = min(len(patterns), max(1, attempts // learner_count // 4))
    store.attempts.load(
        msgspec.structs.replace(
            pattern := patterns[count * reach // attempts],
            learner_id=learners[count % learner_count].id,
            summary=replace(
                pattern.summary,
                id=str(uuid.uuid4()),
                started_at=first_day + timedelta(days=300 * count / attempts),
                stars=chance.randint(0, 3),
                phase=chance.choice(list(Phase)),
            ),
        )
        for count in range(attempts)
    )
    return learners


def measure(store: Store, url: str | None, learner_count: int, attempts: int) -> dict[str, str]:
    lessons = builtin_lessons()
    learners = fill(store, lessons, learner_count, attempts)

    def class_view(class_id: str | None) -> None:
        members = [learner for learner in store.learners() if class_id in (None, learner.class_id)]
        standings = store.attempts.standings([learner.id for learner in members])
        make_overview(members, standings, lessons, datetime.now().astimezone())

    records = iter([sampled_attempt(lessons[count % 5], seed=count) for count in range(100)])
    figures = {
        "class view": _timed(lambda: class_view(learners[0].class_id)),
        "view of all learners": _timed(lambda: class_view(None)),
        f"history of {attempts // learner_count:,}": _timed(
            lambda: store.history(learners[1].id, strict=True)
        ),
        "saving": _timed(lambda: store.save_attempt(learners[0].id, next(records)), repeats=100),
        "ink of an attempt": f"{len(pack_attempt('', '', sampled_attempt(lessons[0])).ink) / 1000:.1f} KB",
    }
    if isinstance(store.database.address, Path):
        figures["file, for each attempt"] = (
            f"{store.database.address.stat().st_size / attempts / 1000:.1f} KB"
        )
    for form, share in (("CSV", 1), ("JSON", 10)):  # all the ink as JSON would be over 10 GB
        with ProcessPoolExecutor(1, processes()) as fresh:
            chosen = learners[: max(1, learner_count // share)]
            name = f"{form} export of {attempts * len(chosen) // learner_count:,}"
            figures[name] = fresh.submit(_export, form, url, store.home, chosen).result()
    return figures


def _timed(work: Callable[[], object], repeats: int = 15) -> str:
    wall_ms, cpu_ms = [], []
    for _ in range(repeats):
        wall, cpu = time.perf_counter(), time.process_time()
        work()
        wall_ms.append(1000 * (time.perf_counter() - wall))
        cpu_ms.append(1000 * (time.process_time() - cpu))
    return f"median {median(wall_ms):.1f} ms (CPU {median(cpu_ms):.1f}), worst {max(wall_ms):.1f}"


def _export(form: str, url: str | None, home: Path, learners: list[Learner]) -> str:
    """Runs in a process of its own, whose peak memory is therefore the export's. Nothing is kept."""
    import resource  # which Windows lacks

    with open_store(url, home=home) as store, Path(os.devnull).open("wb") as nowhere:
        if form == "CSV":
            write_csv(io.TextIOWrapper(nowhere, "utf-8"), store, learners)
        else:
            write_json(nowhere, store, learners)
    peak_bytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )
    return f"peak memory {peak_bytes / 1e6:.0f} MB, CPU {time.process_time():.0f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--attempts", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--learners", type=int, default=_CLASS_SIZE)
    parser.add_argument("--postgres", action="store_true")
    options = parser.parse_args()
    for attempts in options.attempts:
        with ExitStack() as stack:
            home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            url = stack.enter_context(scratch_server()).new_database() if options.postgres else None
            print(f"{attempts:,} attempts by {options.learners} learners")
            for name, figure in measure(
                stack.enter_context(open_store(url, home=home)), url, options.learners, attempts
            ).items():
                print(f"  {name}: {figure}", flush=True)


if __name__ == "__main__":
    main()
