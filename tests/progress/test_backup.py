"""Backups, restoring, moving between engines, and migrations."""

import os
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from tests.progress.samples import START, attempt, contents, eventually, furnish, lesson
from trainer.errors import UserError
from trainer.library import read_lessons
from trainer.practice.coach import mastery
from trainer.progress import StorageError, open_store
from trainer.progress.db import backup, migrate, schema
from trainer.progress.db.backup import back_up
from trainer.progress.db.merge import merge

FIXTURES = Path(__file__).parent / "fixtures"


def test_backup_and_restore_while_the_app_runs(store, url, magpen, tmp_path, home):
    zoe = furnish(store)
    then = contents(store)
    assert magpen("backup", "--out", tmp_path / "copy.sqlite", "--db", url).status == 0
    saved = (tmp_path / "copy.sqlite").read_bytes()
    store.erase_learner(zoe.id)
    store.save_attempt(store.add_learner("Newcomer").id, attempt(5))
    later = contents(store)

    result = magpen("backup", "--db", url, "restore", tmp_path / "copy.sqlite")
    assert "1 erased learner" in result.out
    assert contents(store) == then
    assert store.save_attempt(zoe.id, attempt(9)) is True
    assert len(store.history(zoe.id)) == 3
    assert (tmp_path / "copy.sqlite").read_bytes() == saved
    (previous,) = (home / "backups").iterdir()
    assert str(previous) in magpen("backup", "list").out
    with open_store(str(previous)) as replaced:
        assert contents(replaced) == later


def test_a_backup_made_during_saves_is_of_one_moment(store, tmp_path):
    learner = store.add_learner("Learner 01")
    store.save_attempt(learner.id, attempt())
    with ThreadPoolExecutor(1) as pool:
        saves = [pool.submit(store.save_attempt, learner.id, attempt(minute)) for minute in range(40)]
        back_up(store.database, tmp_path / "copy.sqlite")
    assert all(save.result() for save in saves)
    with open_store(str(tmp_path / "copy.sqlite")) as copy:
        with_ink = len(list(copy.attempts.each_record(learner.id)))
        assert (
            with_ink
            == len(copy.history(learner.id))
            == copy.attempts.standings([learner.id])[learner.id].attempts
        )


def test_a_damaged_database_is_set_aside_and_the_running_app_finds_the_restored_one(
    local, magpen, tmp_path, home
):
    if os.name == "nt":
        pytest.skip("Windows does not rename an open file")
    zoe = furnish(local)
    back_up(local.database, tmp_path / "copy.sqlite")
    local.database.close()
    (home / "progress.sqlite").write_bytes(b"rubbish" * 999)
    assert local.save_attempt(zoe.id, attempt(7)) is False
    assert "damaged" in local.problem
    assert magpen("backup", "restore", tmp_path / "copy.sqlite").status == 0
    eventually(lambda: not local.problem)
    assert len(local.attempts.history(zoe.id)) == 3
    assert next(home.glob("*set aside.sqlite")).read_bytes() == b"rubbish" * 999


def test_what_a_running_app_saves_in_the_middle_of_a_restore_is_not_lost(local, tmp_path, home, monkeypatch):
    if os.name == "nt":
        pytest.skip("Windows does not rename an open file")
    zoe = furnish(local)
    back_up(local.database, tmp_path / "copy.sqlite")
    local.database.close()
    (home / "progress.sqlite").write_bytes(b"rubbish" * 999)
    assert local.save_attempt(zoe.id, attempt(7)) is False
    open_database = backup.open_database

    def open_and_let_the_app_save(*arguments):
        database = open_database(*arguments)
        with suppress(StorageError):
            local.flush()
        return database

    monkeypatch.setattr(backup, "open_database", open_and_let_the_app_save)
    backup.restore(home / "progress.sqlite", tmp_path / "copy.sqlite", home / "backups")
    eventually(lambda: not local.problem and not local.waiting())
    assert len(local.attempts.history(zoe.id)) == 3


@pytest.mark.parametrize("kind", ["missing", "empty", "text", "cut", "newer", "itself"])
def test_a_bad_backup_changes_nothing(local, magpen, tmp_path, kind):
    local.add_learner("Learner 01")
    path = local.database.address if kind == "itself" else tmp_path / "copy.sqlite"
    if kind in ("cut", "newer"):
        back_up(local.database, path)
        with closing(sqlite3.connect(path)) as copy, copy:
            copy.execute("UPDATE magpen_version SET version_num = '9999' WHERE ?", [kind == "newer"])
    if kind in ("empty", "text", "cut"):
        path.write_bytes(path.read_bytes()[:-5000] if kind == "cut" else b"hello" * (kind == "text") * 99)
    local.add_learner("Learner 02")
    result = magpen("backup", "restore", path)
    assert result.status == 2
    assert str(path) in result.err
    assert len(local.people.learners()) == 2


def test_a_backup_overwrites_nothing(local, magpen, tmp_path):
    assert "exists already" in magpen("backup", "--out", local.database.address).err
    for _ in range(2):
        magpen("backup", "--out", tmp_path)
    assert len(list(tmp_path.glob("magpen *.sqlite"))) == 2


def test_moving_brings_everything_and_moving_again_only_what_is_new(local, store, url, magpen):
    zoe = furnish(local)
    assert "Added 3 learners, 3 attempts and 2 lessons." in magpen("database", "move", "--to", url).out
    assert contents(store) == contents(local)
    local.save_attempt(zoe.id, attempt(30))
    assert "Added 0 learners, 1 attempt and 0 lessons." in magpen("database", "move", "--to", url).out
    assert contents(store) == contents(local)
    store.erase_learner(zoe.id)
    assert merge(local.database, store.database).learners == 0
    with pytest.raises(UserError, match="into itself"):
        merge(store.database, store.database)


@pytest.mark.parametrize(("join", "counts"), [(False, [1, 1]), (True, [2])])
def test_moving_keeps_namesakes_apart_unless_told(local, store, join, counts):
    for one, line in ((local, lesson()), (store, lesson(path="M 1 1 L 9 9"))):
        one.save_attempt(one.add_learner("Sam", one.people.add_class("Owls").id).id, attempt())
        one.save_lessons([line])
    merged = merge(local.database, store.database, join_names=join)
    assert [len(store.history(learner.id)) for learner in store.learners()] == counts
    assert (merged.namesakes, merged.other_lessons, len(store.people.classes())) == (not join, 1, 1)


def test_the_migrations_make_todays_tables(store):
    assert ScriptDirectory(str(migrate.SCRIPTS)).get_current_head() == schema.VERSION
    with store.database.connection() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": schema.VERSION_TABLE})
        assert compare_metadata(context, schema.metadata) == []


@pytest.fixture
def next_version(tmp_path, monkeypatch):
    """Gives the program a further migration, with this body."""

    def release(body):
        scripts = shutil.copytree(migrate.SCRIPTS, tmp_path / "100% migrations")
        (scripts / "versions" / "next.py").write_text(
            "import sqlalchemy as sa\nfrom alembic import op\n"
            f"revision, down_revision = '9000', '{schema.VERSION}'\n"
            "def upgrade():\n"
            "    with op.batch_alter_table('learners') as table:\n"
            "        table.add_column(sa.Column('shoe_size', sa.Integer))\n"
            "        table.alter_column('roster_id', nullable=True)\n"
            f"    {body}\n"
        )
        monkeypatch.setattr(migrate, "SCRIPTS", scripts)
        monkeypatch.setattr(schema, "VERSION", "9000")

    return release


def test_a_migration_is_backed_up_first_and_the_backup_can_be_restored(
    store, url, home, next_version, magpen
):
    furnish(store)
    before, version = contents(store), schema.VERSION
    next_version("pass")
    with ThreadPoolExecutor(3) as pool:
        for updated in pool.map(open_store, [url] * 3):
            with updated:
                assert contents(updated) == before
    (backup,) = (home / "backups").iterdir()
    with closing(sqlite3.connect(backup)) as old:
        assert old.execute("SELECT * FROM magpen_version").fetchall() == [(version,)]
    assert magpen("backup", "restore", backup, "--db", url).status == 0
    assert contents(store) == before


def test_a_failed_migration_changes_nothing(store, url, next_version):
    version = schema.VERSION
    next_version("op.execute('DELETE FROM no_such_table')")
    with pytest.raises(UserError):
        open_store(url)
    with store.database.reading() as connection:
        assert store.database.version(connection) == version
        assert "shoe_size" not in list(connection.exec_driver_sql("SELECT * FROM learners").keys())


def test_several_processes_may_start_at_once_on_a_new_file():
    script = "import sys, trainer.progress.db.migrate, trainer.progress as p; print(flush=True); input(); "
    script += "p.open_store().find_or_add_learner('Sam')"
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    stations = [subprocess.Popen([sys.executable, "-c", script], **pipes) for _ in range(3)]
    for station in stations:
        station.stdout.readline()
    for station in stations:
        station.stdin.write(b"\n")
        station.stdin.flush()
    for station in stations:
        station.communicate()
    assert [station.returncode for station in stations] == [0, 0, 0]
    with open_store() as store:
        assert len(store.learners()) == 1


@pytest.mark.parametrize(
    "version", [script.revision for script in ScriptDirectory(str(migrate.SCRIPTS)).walk_revisions()]
)
def test_a_database_of_every_version_still_opens(tmp_path, version):
    with open_store(shutil.copy(FIXTURES / f"database-{version}.sqlite", str(tmp_path))) as store:
        zoe = store.find_learner("Zoë")
        assert [one.label for one in store.learners(archived=True)] == [
            "Learner 01 (1)",
            "Learner 01 (2)",
            "Zoë",
        ]
        assert (zoe.class_name, zoe.preferences.pinned_strength) == ("Owls", 0.3)
        (record, note), _ = store.attempts.each_record(zoe.id)
        assert (record.summary.percent, record.lesson.id, note) == (81.5, "wave", "Try the thick pencil.")
        assert record.ink[0].samples[-1].tolist() == [120, 60.412, 2]
        assert record.lesson.revision == record.summary.lesson_revision
        cell = store.attempts.standings([zoe.id])[zoe.id].cells["line"]
        today = mastery(lesson(), store.history(zoe.id), START)  # if this differs, raise standings.RULES
        assert (cell.level, cell.review_at, cell.best_stars) == (today.level, today.review_at, 3)
        assert store.pin.check("2468")


def test_a_waiting_attempt_of_format_1_is_still_stored(home):

    shutil.copytree(FIXTURES / "spool-1", home / "spool" / "earlier-address")
    shutil.copy(FIXTURES / "database-0001.sqlite", home / "old.sqlite")
    with open_store(str(home / "old.sqlite")) as store:
        store.flush(adopt=True)
        assert [one.percent for one in store.attempts.history(store.find_learner("Zoë").id)] == [
            81.5,
            81.5,
            42,
        ]


def test_a_lesson_file_of_format_1_still_reads():
    (read,) = read_lessons(FIXTURES / "lesson-1.toml")
    assert (read.id, read.kind, read.rulings[0].base, read.strokes[1].detail) == (
        "hook",
        "character",
        80,
        True,
    )
    assert read.lines[0][[0, -1]].tolist() == [[100, 50], [90, 88]]
    assert read.picture[0].fill == "#f2b01e"


def test_a_backup_may_go_into_a_folder_that_is_new(magpen, tmp_path):
    magpen("backup", "--out", f"{tmp_path}/stick/")
    assert [path.suffix for path in (tmp_path / "stick").iterdir()] == [".sqlite"]


def test_the_computers_own_file_can_be_moved_in_after_switching(local, url, magpen):
    local.add_learner("Zoë")
    magpen("database", "use", url)
    assert "Added 1 learner" in magpen("database", "move", "--to", url).out
