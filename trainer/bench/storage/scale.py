"""Times the store with many attempts of real size.

Every attempt holds ten seconds of noisy ink at 500 Hz, so 100,000 of them need about 3 GB of disk.
"""

import io
import os
import random
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median

import msgspec
import psutil

from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.bench.storage.fixtures import processes, sampled_attempt, scratch_server
from trainer.library import Lesson, builtin_lessons
from trainer.practice.records import Phase
from trainer.progress import Learner, Store, open_store
from trainer.progress.overview import make_overview
from trainer.progress.packed import pack_attempt
from trainer.progress.review.export import write_csv, write_json

_CLASS_SIZE = 30
_ATTEMPTS = (10_000, 100_000)
_QUICK_ATTEMPTS = (300,)
_SCHOOL_YEAR = timedelta(days=300)
_TRIES_AT_A_LESSON = 4
_VIEWS = 15  # that are timed
_SAVES = 100
_LESSONS_SAVED = 5
_ONE_LEARNER_IN = {"CSV": 1, "JSON": 10}  # all the ink as JSON would be over 10 GB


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
    first_day = datetime.now(UTC) - _SCHOOL_YEAR
    lessons_each = attempts // learner_count // _TRIES_AT_A_LESSON
    reach = min(len(patterns), lessons_each or 1)
    store.attempts.load(
        msgspec.structs.replace(
            pattern := patterns[count * reach // attempts],
            learner_id=learners[count % learner_count].id,
            summary=replace(
                pattern.summary,
                id=str(uuid.uuid4()),
                started_at=first_day + _SCHOOL_YEAR * (count / attempts),
                stars=chance.randint(0, 3),
                phase=chance.choice(list(Phase)),
            ),
        )
        for count in range(attempts)
    )
    return learners


def measure(run: BenchRun) -> Results:
    learner_count = run.learners or _CLASS_SIZE
    tables = []
    for attempts in run.each(run.attempts or (_QUICK_ATTEMPTS if run.quick else _ATTEMPTS)):
        with ExitStack() as stack:
            home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            url = stack.enter_context(scratch_server()).new_database() if run.postgres else None
            store = stack.enter_context(open_store(url, home=home))
            learners = fill(store, builtin_lessons(), learner_count, attempts)
            times = _times(store, learners)
            sizes = [*_sizes(store, attempts), *_exports(store, url, learners)]
        name = f"storage-scale-{attempts}"
        title = f"{attempts:,} attempts by {learner_count} learners"
        tables += [
            ResultTable(name, f"{title}: times, ms", ("Work", "Median", "Median CPU", "Worst"), times),
            ResultTable(f"{name}-sizes", f"{title}: sizes and exports", ("Figure", "Value"), sizes),
        ]
    database = "PostgreSQL" if run.postgres else "SQLite"
    return Results(tables, [f"On {database}. Every attempt holds ten seconds of noisy ink at 500 Hz."])


def _times(store: Store, learners: list[Learner]) -> list[tuple[Cell, ...]]:
    lessons = builtin_lessons()
    first = learners[0]

    def class_view(class_id: str | None) -> None:
        members = [learner for learner in store.learners() if class_id in (None, learner.class_id)]
        standings = store.attempts.standings([learner.id for learner in members])
        make_overview(members, standings, lessons, datetime.now().astimezone())

    records = iter([sampled_attempt(lessons[count % _LESSONS_SAVED], seed=count) for count in range(_SAVES)])
    return [
        ("class view", *_timed(lambda: class_view(first.class_id), _VIEWS)),
        ("view of all learners", *_timed(lambda: class_view(None), _VIEWS)),
        ("one learner's history", *_timed(lambda: store.history(first.id, strict=True), _VIEWS)),
        ("saving", *_timed(lambda: store.save_attempt(first.id, next(records)), _SAVES)),
    ]


def _timed(work: Callable[[], object], repeats: int) -> tuple[float, float, float]:
    wall_ms, cpu_ms = [], []
    for _ in range(repeats):
        wall, cpu = time.perf_counter(), time.process_time()
        work()
        wall_ms.append(1000 * (time.perf_counter() - wall))
        cpu_ms.append(1000 * (time.process_time() - cpu))
    return median(wall_ms), median(cpu_ms), max(wall_ms)


def _sizes(store: Store, attempts: int) -> Iterator[tuple[str, float]]:
    yield "ink of an attempt, KB", len(pack_attempt("", "", sampled_attempt(builtin_lessons()[0])).ink) / 1000
    if isinstance(store.database.address, Path):
        yield "file, for each attempt, KB", store.database.address.stat().st_size / (attempts + _SAVES) / 1000


def _exports(store: Store, url: str | None, learners: list[Learner]) -> Iterator[tuple[str, float]]:
    for form, one_in in _ONE_LEARNER_IN.items():
        chosen = learners[: max(1, len(learners) // one_in)]
        with ProcessPoolExecutor(1, processes()) as fresh:
            peak_mb, cpu_s = fresh.submit(_export, form, url, store.home, chosen).result()
        name = f"{form} export of {len(chosen)} of {len(learners)} learners"
        yield f"{name}: peak memory, MB", peak_mb
        yield f"{name}: CPU, s", cpu_s


def _export(form: str, url: str | None, home: Path, learners: list[Learner]) -> tuple[float, float]:
    """Runs in a process of its own, whose peak memory is therefore the export's. Nothing is kept."""
    with open_store(url, home=home) as store, Path(os.devnull).open("wb") as nowhere:
        if form == "CSV":
            write_csv(io.TextIOWrapper(nowhere, "utf-8"), store, learners)
        else:
            write_json(nowhere, store, learners)
    return _peak_bytes() / 1e6, time.process_time()


def _peak_bytes() -> int:
    if sys.platform == "win32":
        return int(psutil.Process().memory_info().peak_wset)
    import resource  # which Windows lacks

    bytes_a_unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * bytes_a_unit
