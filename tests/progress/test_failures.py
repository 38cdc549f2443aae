"""Nothing is lost when the database is locked, full, read-only, damaged, newer or gone."""

import errno
import os
import signal
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path
from unittest.mock import Mock

import pytest
from sqlalchemy import event

from tests.progress.samples import attempt, eventually, lesson
from trainer.bench.storage import kills, stations
from trainer.bench.storage.fixtures import sampled_attempt
from trainer.errors import UserError
from trainer.practice.preferences import Preferences
from trainer.progress import Assignment, StorageError, open_store
from trainer.progress.db import engines
from trainer.progress.store import choose_database


@pytest.fixture(autouse=True)
def short_lock_wait(monkeypatch):
    monkeypatch.setattr(engines, "LOCK_WAIT_S", 0.3)


@contextmanager
def locked(store):
    with closing(sqlite3.connect(store.database.address, isolation_level=None)) as other_program:
        other_program.execute("BEGIN IMMEDIATE")
        yield


@contextmanager
def with_pragma(store, pragma):
    """SQLite's own limits give its real errors, and unlike permissions they bind root too."""

    def limit(connection, record):
        connection.execute(f"PRAGMA {pragma}")

    event.listen(store.database.engine, "connect", limit)
    store.database.engine.dispose()
    yield
    event.remove(store.database.engine, "connect", limit)


@contextmanager
def newer(store):
    def mark(version):
        with store.database.connection() as connection:
            connection.exec_driver_sql(f"UPDATE magpen_version SET version_num = '{version}'")
            connection.commit()

    with store.database.reading() as connection:
        version = store.database.version(connection)
    mark("9999")
    yield
    mark(version)


TROUBLES = {
    "locked": locked,
    "full": lambda store: with_pragma(store, "max_page_count = 1"),
    "read-only": lambda store: with_pragma(store, "query_only = ON"),
    "newer": newer,
}


@pytest.mark.parametrize("word", TROUBLES)
def test_attempts_wait_in_the_spool_and_are_stored_once(local, word):
    learner = local.add_learner("Learner 01")
    records = [sampled_attempt(lesson(), seed=seed) for seed in range(2)]
    ids = {record.summary.id for record in records}
    with TROUBLES[word](local):
        assert [local.save_attempt(learner.id, record) for record in records * 2] == [False] * 4
        assert word in local.problem
        assert local.waiting() == 2
        assert {one.id for one in local.history(learner.id)} == ids
        assert local.attempt(records[0].summary.id).lesson == lesson()
        assert local.attempts.history(learner.id) == []
    eventually(lambda: not local.problem)
    assert sorted(one.id for one in local.attempts.history(learner.id)) == sorted(ids)
    assert local.waiting() == 0
    assert local.save_attempt(learner.id, attempt()) is True


def test_the_spool_is_emptied_at_the_next_start_even_if_a_file_was_stored_before(local, home):
    learner = local.add_learner("Learner 01")
    with locked(local):
        local.save_attempt(learner.id, record := attempt())
        local.close()
    (waiting,) = home.glob("spool/*/*/*.attempt")
    saved = waiting.read_bytes()
    for _ in range(2):
        waiting.write_bytes(saved)
        waiting.with_name("torn.attempt").write_bytes(saved[:-9])
        with open_store() as store:
            assert store.attempts.history(learner.id) == [record.summary]
            assert store.waiting() == 0
    assert waiting.with_name("torn.damaged").exists()


def test_a_deleted_file_is_not_written_to_and_the_learner_comes_back_with_the_attempt(local, home):
    if os.name == "nt":
        pytest.skip("Windows does not delete an open file")
    learner = local.add_learner("Zoë")
    for path in home.glob("progress.sqlite*"):
        path.unlink()
    assert local.save_attempt(learner.id, record := attempt()) is False
    local.close()
    with open_store() as store:
        assert store.attempts.history(store.find_learner("Zoë").id) == [record.summary]


def test_when_the_disk_is_full_the_reserve_makes_room_and_then_memory_holds_on(local, home, monkeypatch):
    learner, reserve, write = local.add_learner("Learner 01"), home / "spool" / "reserve", Path.write_bytes
    disk = {"size": reserve.stat().st_size}

    def write_if_room(path, data):
        if (
            sum(file.stat().st_size for file in reserve.parent.rglob("*") if file.is_file()) + len(data)
            > disk["size"]
        ):
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, data)

    monkeypatch.setattr(Path, "write_bytes", write_if_room)
    with locked(local):
        assert local.save_attempt(learner.id, attempt(0)) is False
        disk["size"] = 0
        with pytest.raises(StorageError, match="not saved yet"):
            local.save_attempt(learner.id, attempt(1))
        assert len(local.history(learner.id)) == 2
    eventually(lambda: len(local.attempts.history(learner.id)) == 2)


def test_a_disk_that_is_full_at_the_start_still_opens_and_the_reserve_is_made_up_later(
    local, home, monkeypatch
):
    local.add_learner("Learner 01")
    reserve, connect = home / "spool" / "reserve", engines.connect_file
    whole = reserve.stat().st_size

    def connect_if_room(path):
        if whole - reserve.stat().st_size < 32_768:  # for the index of SQLite's log
            error = sqlite3.OperationalError("disk I/O error")
            error.sqlite_errorcode = sqlite3.SQLITE_IOERR_SHMSIZE
            raise error
        return connect(path)

    with monkeypatch.context() as full:
        full.setattr(engines, "connect_file", connect_if_room)
        full.setattr(Path, "write_bytes", Mock(side_effect=OSError(errno.ENOSPC, "No space left")))
        with open_store() as store:
            assert len(store.learners()) == 1
    open_store().close()
    assert reserve.stat().st_size == whole


def test_an_attempt_that_cannot_be_stored_does_not_hold_up_the_others(local):
    learner = local.add_learner("Learner 01")
    local.save_lessons([broken := lesson("broken")])
    with local.database.writing() as connection:
        connection.exec_driver_sql("UPDATE lesson_revisions SET body = x'00'")
    for minute in range(6):
        assert local.save_attempt(learner.id, attempt(minute, lesson() if minute % 2 else broken)) is False
    eventually(lambda: local.waiting() == 3)
    assert "damaged" in local.problem
    assert len(local.attempts.history(learner.id)) == 3


def test_making_the_file_writable_again_is_enough(local, home):
    companions = [home / "progress.sqlite-wal", home / "progress.sqlite-shm"]
    local.add_learner("Learner 01")
    for path in companions:
        path.chmod(0o444)
    open_store().close()
    assert all(path.stat().st_mode & 0o200 for path in companions)


def test_a_newer_database_is_refused_untouched(store, url):
    with newer(store), pytest.raises(UserError, match="newer MagPen Trainer; update"):
        open_store(url)


@pytest.mark.parametrize("damage", ["text", "cut", "zeroed", "other program", "folder"])
def test_a_file_that_is_no_use_gets_one_sentence_and_is_left_alone(magpen, tmp_path, damage):
    path = tmp_path / "school.sqlite"
    if damage == "other program":
        with closing(sqlite3.connect(path)) as other:
            other.execute("CREATE TABLE recipes (name)")
    elif damage == "folder":
        path.mkdir()
    else:
        open_store(str(path)).close()
        sound = path.read_bytes()
        path.write_bytes(
            {
                "text": b"name,class\n" * 99,
                "cut": sound[:9000],
                "zeroed": sound[:100].ljust(len(sound), b"\0"),
            }[damage]
        )
    before = path.is_file() and path.read_bytes()
    result = magpen("learners", "--db", path)
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert str(path) in result.err
    assert before == (path.is_file() and path.read_bytes())


def test_a_lesson_goes_on_while_the_server_is_down(server):
    with open_store(server.new_database()) as store:
        learner = store.add_learner("Learner 01")
        store.save_lessons([lesson()])
        store.people.assign(learner, [Assignment("line")])
        store.pin.set("2468")
        store.save_attempt(learner.id, attempt(0))
        before = store.learners(), store.authored_lessons(), store.assignments(learner.id)
        server.crash()
        try:
            assert store.save_attempt(learner.id, attempt(1)) is False
            assert "cannot be reached" in store.problem
            assert (store.learners(), store.authored_lessons(), store.assignments(learner.id)) == before
            assert len(store.history(learner.id)) == 2
            store.save_preferences(learner.id, Preferences(muted=True))
            assert store.find_or_add_learner("learner 01").preferences.muted
            assert not store.pin.check("1111")
            with pytest.raises(StorageError):
                store.history(learner.id, strict=True)
        finally:
            server.start()
        eventually(lambda: not store.problem)
        assert len(store.attempts.history(learner.id)) == 2
        assert store.people.learners()[0].preferences.muted


def test_a_frozen_server_is_not_waited_for_and_its_late_commit_doubles_nothing(server):
    with open_store(server.new_database()) as store:
        learner = store.add_learner("Learner 01")
        with store.database.connection() as connection:
            backend = connection.exec_driver_sql("SELECT pg_backend_pid()").scalar()
        os.kill(backend, signal.SIGSTOP)
        try:
            store.patience_s = 0.2
            assert store.save_attempt(learner.id, record := attempt()) is False
        finally:
            os.kill(backend, signal.SIGCONT)
        eventually(lambda: not store.waiting())
        assert store.attempts.history(learner.id) == [record.summary]


def test_erasing_reaches_the_file_this_spool_and_another_stations_spool(local, home, tmp_path):
    name = "Quixotica"
    gone, kept = local.add_learner(name), local.add_learner("Learner 02")
    own_lesson = lesson("my-name", title=name)
    for learner, record in [(gone, attempt(0, own_lesson)), (gone, attempt(1)), (kept, shared := attempt(2))]:
        local.save_attempt(learner.id, record)
    local.attempts.set_note(local.history(gone.id)[0].id, f"{name} holds the pen well")
    local.people.assign(gone, [Assignment("line")])
    path = str(local.database.address)
    for station in (home, tmp_path / "other"):
        with locked(local), open_store(path, home=station) as store:
            store.learners()
            assert store.save_attempt(gone.id, attempt(3)) is False
    local.erase_learner(gone.id)
    assert not list(home.glob("spool/*/*/*"))
    assert not any(
        name.lower().encode() in file.read_bytes().lower() for file in home.glob("progress.sqlite*")
    )
    with open_store(path, home=tmp_path / "other") as other:
        assert [learner.id for learner in other.learners(archived=True)] == [kept.id]
        assert other.used_lesson_ids() == {"line"}
        assert other.attempt(shared.summary.id).lesson == lesson()
    assert not list((tmp_path / "other").glob("spool/*/*/*"))


def test_an_erased_learner_stays_erased_when_a_station_saves_late(store, url, tmp_path):
    learner = store.add_learner("Learner 01")
    store.save_attempt(learner.id, attempt())
    with open_store(url, home=tmp_path / "teacher") as teacher:
        teacher.erase_learner(learner.id)
    store.save_attempt(learner.id, attempt(1))
    assert (store.learners(archived=True), store.history(learner.id)) == ([], [])


def test_waiting_attempts_follow_a_database_to_its_new_address_but_no_stranger_gets_them(
    local, home, tmp_path
):
    learner = local.add_learner("Learner 01")
    with locked(local):
        local.save_attempt(learner.id, record := attempt())
        local.close()
    with choose_database(str(tmp_path / "stranger.sqlite"), home) as stranger:
        assert stranger.learners() == []
    with closing(sqlite3.connect(home / "progress.sqlite")) as old:
        old.execute("VACUUM INTO ?", [str(tmp_path / "moved.sqlite")])
    with choose_database(str(tmp_path / "moved.sqlite"), home) as moved:
        assert moved.attempts.history(learner.id) == [record.summary]


def test_killing_the_process_loses_nothing(tmp_path):
    outcome = kills.run(tmp_path, kills=9)
    assert outcome.shown >= 6
    assert outcome.through_spool >= 3
    assert (outcome.lost, outcome.doubled, outcome.altered, outcome.sound) == (0, 0, 0, True)


def test_stations_save_through_a_server_restart(server, tmp_path):
    outcome = stations.run(server, tmp_path, stations=4, attempts=9, pause_s=0.05)
    assert outcome.through_spool > 0
    assert (outcome.shown, outcome.lost, outcome.doubled) == (36, 0, 0)
    assert (outcome.learners, outcome.counted_in_class_view) == (2, 36)
