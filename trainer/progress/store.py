"""The store as the app uses it, which carries on when its database stops answering.

Whatever needs SQLAlchemy is imported inside a function, so that the app starts quickly.
"""

import threading
from collections.abc import Callable, Collection, Iterable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from itertools import chain, repeat
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeVar

import msgspec

from trainer import folders
from trainer.errors import UserError
from trainer.language import _
from trainer.library import Lesson
from trainer.practice.preferences import Preferences, School
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.progress.db.address import Address, choose_address, own_file, parse_address
from trainer.progress.model import (
    Assignment,
    DamagedError,
    FullError,
    Learner,
    StorageError,
    UnreachableError,
    with_preferences,
)
from trainer.progress.names import learners_called, pick_learner
from trainer.progress.packed import PackedAttempt, pack_attempt
from trainer.progress.spool import Spool
from trainer.settings import load_settings, save_settings

if TYPE_CHECKING:
    from trainer.progress.db.database import Database

_RETRY_S = (0.25, 0.5, 1.0, 2.0, 5.0)  # the waits between tries; the last one repeats
_ROOM_TO_OPEN_BYTES = 131_072

T = TypeVar("T")


def open_store(url: str | None = None, *, create: bool = True, home: Path | None = None) -> "Store":
    """Opens the database at `url`, else the one in the settings, else this computer's own file.

    With `create=False`, a named file that does not exist is a mistake. `home` holds the spool and backups.
    """
    from trainer.progress.db.opening import open_database

    home = home or folders.home()
    address = choose_address(url, home)
    if not create and isinstance(address, Path) and address != own_file(home) and not address.exists():
        raise UserError(_("There is no database {address}; check its name and folder.", address=address))
    try:
        database = open_database(address, home / "backups")
    except FullError:  # SQLite cannot even read without a little room
        Spool(home, address).make_room(_ROOM_TO_OPEN_BYTES)
        database = open_database(address, home / "backups")
    return Store(database, home)


def choose_database(url: str, home: Path) -> "Store":
    """Opens a database and, if that works, names it in the settings. No `url`: this computer's own file."""
    address = parse_address(url) if url else own_file(home)
    text = str(address) if isinstance(address, Path) else url.strip()
    store = open_store(text, home=home)
    try:
        store.flush(adopt=True)
        store.pin.is_set()  # so that this computer remembers the new database's PIN
        save_settings(home, msgspec.structs.replace(load_settings(home), database_url=text if url else ""))
    except BaseException:
        store.close()
        raise
    return store


class Store:
    """Usable from any thread.

    While the database is away, attempts go to the spool, reads give what was last read, `problem` says why,
    and a thread keeps trying. `people`, `attempts`, `lessons` and `pin` go straight to the database, and
    raise a `StorageError` when it fails.
    """

    patience_s = 3.0  # the longest that a learner waits for the database

    def __init__(self, database: "Database", home: Path) -> None:
        from trainer.progress.attempts import Attempts
        from trainer.progress.lessons import Lessons
        from trainer.progress.people import People
        from trainer.progress.pin import Pin
        from trainer.progress.schemes import StoredSchemes

        self.database, self.home = database, home
        self.people = People(database)
        self.attempts = Attempts(database)
        self.lessons = Lessons(database)
        self.schemes = StoredSchemes(database, home, self._read)
        self._spool = Spool(home, database.address)
        self._lock = threading.RLock()
        self._closed = threading.Event()
        self._retrying = False
        self._failure: StorageError | None = None
        self._last_read: dict[object, list[Any]] = {}
        self._names: dict[str, str] = {}
        self._in_memory: dict[str, PackedAttempt] = {}  # attempts that not even the spool could take
        self._unsaved_preferences: list[tuple[str, Preferences, Collection[str]]] = []
        self.pin = Pin(home, database, self.ask)
        self._spool.hold_reserve()
        if self._spool.count():
            with suppress(StorageError):
                self.ask(self.flush)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._closed.set()
        for attempt in list(self._in_memory.values()):
            with suppress(UserError):
                self._spool.put(attempt)
        self.database.close()

    @property
    def problem(self) -> str:
        """Why the database cannot be used just now; empty when all is well. Never waits."""
        return str(self._failure or "")

    def waiting(self) -> int:
        """How many attempts have yet to reach the database."""
        return self._spool.count() + len(self._in_memory)

    # The school

    def school(self) -> School:
        from trainer.progress.school import read_school

        return self._read("school", lambda: [read_school(self.database)], [School()])[0]

    def change_school(self, **changes: Any) -> None:
        """Changes the named fields of `School`, for every station."""
        from trainer.progress.school import change_school

        change_school(self.database, changes)

    # Learners

    def learners(self, *, archived: bool = False) -> list[Learner]:
        """By name. `archived=True` includes the archived."""
        everybody = self._read("learners", self.people.learners)
        with self._lock:
            self._names.update((learner.id, learner.name) for learner in everybody)
            for change in self._unsaved_preferences:
                everybody = with_preferences(everybody, *change)
        return [learner for learner in everybody if archived or not learner.archived]

    def find_learner(self, name: str) -> Learner:
        """By name in any case, or by label or id where two children share a name."""
        return pick_learner(name, self.learners(archived=True))

    def add_learner(self, name: str, class_id: str | None = None) -> Learner:
        """Always a new learner, even if another has this name."""
        return self._remember(self.people.add(name, class_id))

    def find_or_add_learner(self, name: str) -> Learner:
        if learners_called(name, everybody := self.learners(archived=True)):
            return pick_learner(name, everybody)
        return self._remember(self.people.add(name, unless_known=True))

    def save_preferences(
        self, learner_id: str, preferences: Preferences, only: Collection[str] = Preferences.__struct_fields__
    ) -> None:
        """`only` names the fields to change; the others stay as they are in the database."""
        change = learner_id, preferences, tuple(only)
        with self._lock:
            if "learners" in self._last_read:
                self._last_read["learners"] = with_preferences(self._last_read["learners"], *change)
            if self._failure:
                self._unsaved_preferences.append(change)
                return
        try:
            self.ask(lambda: self.people.save_preferences(*change))
        except StorageError as error:
            with self._lock:
                self._unsaved_preferences.append(change)
                self._keep_trying(error)

    def erase_learner(self, learner_id: str) -> None:
        """Removes the learner and all their data from the database and the spool, but not from backups."""
        self.people.erase(learner_id)
        self._spool.erase(learner_id)
        with self._lock:
            for free in (False, True):
                self._last_read.pop(("history", learner_id, free), None)
            self._last_read["learners"] = [
                one for one in self._last_read.get("learners", []) if one.id != learner_id
            ]
            self._in_memory = {
                key: one for key, one in self._in_memory.items() if one.learner_id != learner_id
            }
        self.people.scrub()

    def assignments(self, learner_id: str) -> list[Assignment]:
        return self._read(("assignments", learner_id), lambda: self.people.assignments(learner_id), [])

    # Attempts

    def save_attempt(self, learner_id: str, record: AttemptRecord) -> bool:
        """True once it is committed, False once it is safe in the spool. Saving twice stores once.

        If neither can take it, this raises a `StorageError` and goes on trying while the store is open.
        """
        attempt = pack_attempt(learner_id, self._names.get(learner_id, ""), record)
        failure = self._failure
        if failure is None:
            try:
                self.ask(lambda: self.attempts.save(attempt))
            except StorageError as error:
                failure = error
        with self._lock:
            self._last_read.setdefault(("history", learner_id, record.summary.is_free), []).append(
                attempt.summary
            )
        if failure is None:
            return True
        try:
            self._spool.put(attempt)
        except UserError:
            self._in_memory[attempt.summary.id] = attempt
            raise StorageError(
                _(
                    "The attempt is not saved yet, because {folder} cannot be written either; "
                    "make room on that disk and leave the app open.",
                    folder=self._spool.root,
                )
            ) from None
        finally:
            self._keep_trying(failure)
        return False

    def history(
        self, learner_id: str, limit: int | None = None, *, strict: bool = False, free: bool = False
    ) -> list[AttemptSummary]:
        """Oldest first, with those that still wait. `limit` keeps the latest; `free` gives free drawings.

        While the database is away this is only what the store has seen, unless `strict` makes that an error.
        """
        # The spool is read first, or an attempt stored between the two reads would be in neither.
        waiting = [
            attempt.summary for attempt in self._waiting(learner_id) if attempt.summary.is_free == free
        ]
        read = partial(self.attempts.history, learner_id, free=free)
        stored = read() if strict else self._read(("history", learner_id, free), read, [])
        merged = {summary.id: summary for summary in waiting + stored}
        history = sorted(merged.values(), key=lambda summary: (summary.started_at, summary.id))
        return history if limit is None else history[max(0, len(history) - limit) :]

    def attempt(self, attempt_id: str) -> AttemptRecord:
        for attempt in self._waiting():
            if attempt.summary.id == attempt_id:
                return attempt.unpack()
        if isinstance(failure := self._failure, UnreachableError):
            raise UnreachableError(str(failure))
        return self.ask(lambda: self.attempts.record(attempt_id))

    def flush(self, *, adopt: bool = False) -> None:
        """Stores all that waits. `adopt` includes what these learners left for another address."""
        if adopt:
            self._spool.adopt([learner.id for learner in self.people.learners()])
        damage = None
        for attempt in self._waiting():
            try:
                if not self.attempts.save(attempt, from_spool=True):
                    self._spool.erase(attempt.learner_id)
            except DamagedError as error:  # it may be in this attempt's way only
                damage = error
                continue
            self._spool.remove(attempt)
            self._in_memory.pop(attempt.summary.id, None)
        for change in list(self._unsaved_preferences):
            try:
                self.people.save_preferences(*change)
            except StorageError:
                raise
            except UserError:
                pass  # the learner has been erased
            with self._lock, suppress(ValueError):
                self._unsaved_preferences.remove(change)
        if damage:
            raise damage

    # Lessons

    def authored_lessons(self) -> list[Lesson]:
        return self._read("lessons", self.lessons.authored)

    def save_lessons(self, lessons: Iterable[Lesson]) -> None:
        self.lessons.save(lessons)

    def used_lesson_ids(self) -> set[str]:
        """Of every lesson that was ever saved or drawn, so that a new one never inherits another's stars."""
        return self.lessons.used_ids()

    def remove_lesson(self, lesson_id: str) -> None:
        self.lessons.remove(lesson_id)

    # Carrying on without the database

    def _remember(self, learner: Learner) -> Learner:
        with self._lock:
            self._names[learner.id] = learner.name
            known = self._last_read.get("learners", [])
            if all(other.id != learner.id for other in known):
                known.append(learner)
        return learner

    def _waiting(self, learner_id: str | None = None) -> Iterator[PackedAttempt]:
        yield from (one for one in list(self._in_memory.values()) if learner_id in (None, one.learner_id))
        yield from self._spool.waiting(learner_id)

    def _read(self, key: object, read: Callable[[], list[T]], default: list[T] | None = None) -> list[T]:
        fallback = self._last_read.get(key, default)
        if fallback is not None and isinstance(self._failure, UnreachableError):
            return list(fallback)
        try:
            fresh = read() if fallback is None else self.ask(read)
        except StorageError:
            if fallback is None:
                raise
            return list(fallback)
        self._last_read[key] = fresh
        return list(fresh)

    def ask(self, request: Callable[[], T], patience_s: float | None = None) -> T:
        """Runs a request, but gives up waiting after a while, which no driver does for a frozen server."""
        answer: Future[T] = Future()

        def run() -> None:
            try:
                answer.set_result(request())
            except BaseException as error:
                answer.set_exception(error)

        threading.Thread(target=run, name="store request", daemon=True).start()
        try:
            return answer.result(patience_s or self.patience_s)
        except TimeoutError:
            failure = _no_answer(self.database.address)
        except StorageError as error:
            failure = error
        self._keep_trying(failure)
        raise failure

    def _keep_trying(self, failure: StorageError) -> None:
        with self._lock:
            self._failure = failure
            if not self._retrying:
                self._retrying = True
                threading.Thread(target=self._retry, name="store retry", daemon=True).start()

    def _retry(self) -> None:
        waits_s = chain(_RETRY_S, repeat(_RETRY_S[-1]))
        while not self._closed.wait(next(waits_s)):
            try:
                with self.database.writing():  # fails while the database is away, even if nothing waits
                    pass
                self.flush()
            except StorageError as error:
                self._failure = error
                continue
            with self._lock:
                self._failure = None
                if not self._unsaved_preferences and next(self._waiting(), None) is None:
                    self._retrying = False
                    break
        self._spool.hold_reserve()


def _no_answer(address: Address) -> StorageError:
    if isinstance(address, Path):
        return StorageError(_("{path} is locked or busy; close other programs that use it.", path=address))
    return UnreachableError(_("The database {address} does not answer; check the server.", address=address))
