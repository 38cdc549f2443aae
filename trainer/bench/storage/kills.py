"""Kills a process at random moments while it saves, and checks that no confirmed attempt is lost.

The process saves through the store as the window does, and reports an attempt when the window would show its
result. In every third round the database is locked, so kills land in the spool and in its emptying too.
"""

import random
import sqlite3
import tempfile
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import asdict, dataclass
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np

from trainer.bench.results import BenchRun, Results, ResultTable
from trainer.bench.storage.fixtures import processes, sampled_attempt
from trainer.library import Lesson, builtin_lessons
from trainer.progress import Store, open_store
from trainer.progress.db.address import own_file

_KILLS = 200
_QUICK_KILLS = 6
_SECONDS_OF_INK = 2.0
_KILL_WITHIN_S = 0.15
_SAME_INK_WITHIN = 0.001  # ink is rounded when it is stored
_ROUNDS = ("saving", "locked", "emptying the spool")


@dataclass(frozen=True)
class KillsOutcome:
    kills: int
    shown: int  # attempts whose result would have been on the screen
    through_spool: int
    lost: int
    doubled: int
    altered: int  # stored with other ink than was drawn
    sound: bool  # SQLite's own checks, after every kill, and the class view's count at the end


def run(
    home: Path, kills: int, seed: int = 0, progress: Callable[[float], None] = lambda share: None
) -> KillsOutcome:
    chance = random.Random(seed)
    lesson = builtin_lessons()[0]
    path = own_file(home)
    with open_store(str(path), home=home) as store:
        learner = store.add_learner("Learner 01")
    shown: list[tuple[str, int, bool]] = []
    sound = True
    for round_number in range(kills):
        progress(round_number / kills)
        ours, theirs = processes().Pipe(duplex=False)
        kind = _ROUNDS[round_number % len(_ROUNDS)]
        locked = kind == "locked"
        station = processes().Process(target=_save_for_ever, args=(home, learner.id, lesson, locked, theirs))
        with closing(sqlite3.connect(path, isolation_level=None)) as other_program:
            if locked:
                other_program.execute("BEGIN IMMEDIATE")
            station.start()
            theirs.close()
            ours.recv()
            if kind != "emptying the spool":  # which comes before the first save
                shown.append(ours.recv())
            time.sleep(chance.uniform(0, _KILL_WITHIN_S))
            station.kill()
            station.join()
        with ours, suppress(EOFError, OSError):
            while True:
                shown.append(ours.recv())
        sound &= is_sound(path, "quick_check")
    with open_store(str(path), home=home) as store:
        store.flush()
        stored = [summary.id for summary in store.attempts.history(learner.id)]
        found = set(stored)
        altered = sum(
            not np.allclose(
                store.attempts.record(attempt_id).ink[0].samples,
                sampled_attempt(lesson, _SECONDS_OF_INK, seed=ink_seed).ink[0].samples,
                atol=_SAME_INK_WITHIN,
            )
            for attempt_id, ink_seed, _ in shown
            if attempt_id in found
        )
        sound &= store.attempts.standings([learner.id])[learner.id].attempts == len(stored)
    return KillsOutcome(
        kills=kills,
        shown=len(shown),
        through_spool=sum(not committed for *_, committed in shown),
        lost=sum(attempt_id not in found for attempt_id, *_ in shown),
        doubled=len(stored) - len(found),
        altered=altered,
        sound=sound and is_sound(path, "integrity_check"),
    )


def _save_for_ever(home: Path, learner_id: str, lesson: Lesson, locked: bool, screen: Connection) -> None:
    if locked:
        Store.patience_s = 0.05  # or the round would take seconds
    screen.send("opening")
    store = open_store(str(own_file(home)), home=home)
    while True:
        seed = random.SystemRandom().getrandbits(32)
        record = sampled_attempt(lesson, _SECONDS_OF_INK, seed=seed)
        screen.send((record.summary.id, seed, store.save_attempt(learner_id, record)))


def is_sound(path: Path, check: str) -> bool:
    with closing(sqlite3.connect(path)) as connection:
        whole = connection.execute(f"PRAGMA {check}").fetchall() == [("ok",)]
        return whole and not connection.execute("PRAGMA foreign_key_check").fetchall()


def measure(how: BenchRun) -> Results:
    kills = how.kills or (_QUICK_KILLS if how.quick else _KILLS)
    with tempfile.TemporaryDirectory() as folder:
        outcome = run(Path(folder), kills, how.seed, how.progress)
    rows = list(asdict(outcome).items())
    note = "The database is locked in every third round, so kills land in the spool and in its emptying too."
    return Results(
        [ResultTable("storage-kills", "Killing the store while it saves", ("Figure", "Value"), rows)], [note]
    )
