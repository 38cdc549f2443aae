"""Backups, which are SQLite files whichever engine they came from, and bringing one back."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from sqlalchemy import Connection, MetaData, Table, delete, insert, select

from trainer.errors import UserError
from trainer.files import replacing, unused_path
from trainer.progress.db import schema
from trainer.progress.db.address import Address
from trainer.progress.db.database import (
    Database,
    allow_long_work,
    insert_new,
    open_database,
    shut_out_writers,
)
from trainer.progress.db.engines import connect_file, damaged, explain
from trainer.progress.model import DamagedError, NewerError, StorageError

ROWS_AT_ONCE = 200


@dataclass(frozen=True)
class Restored:
    previous: Path | None  # what the database held before; None if it was empty
    unerased: int = 0  # learners who were erased after the backup was made, and are now back


def backup_path(folder: Path, occasion: str = "backup") -> Path:
    return unused_path(folder, f"magpen {datetime.now():%Y-%m-%d %H%M%S} {occasion}", ".sqlite")


def backups_in(folder: Path) -> list[Path]:
    """Oldest first, without any that is still being written."""
    return sorted(folder.glob("[!.]*.sqlite"), key=lambda path: (path.stat().st_mtime, path))


def back_up(database: Database, path: Path) -> None:
    """Copies one moment of the database into a new file, while others go on saving."""
    if path.exists():
        raise UserError(f"{path} exists already; choose a new name, or give a folder to get a dated one.")
    with database.reading() as connection:
        write_backup(database, connection, path)


def write_backup(database: Database, connection: Connection, path: Path) -> None:
    """The file appears only once it is whole."""
    with replacing(path) as draft:
        draft.touch(mode=0o600)
        try:
            if isinstance(database.address, Path):
                _copy_file(database.address, draft)
            else:
                _copy_server(database, connection, draft)
        except StorageError as error:
            raise type(error)(str(error).replace(str(draft), str(path))) from None


def restore(address: Address, backup: Path, backup_folder: Path) -> Restored:
    """Makes the database what the backup holds, in one step, and keeps what it held before."""
    if not backup.is_file():
        raise UserError(f"There is no file {backup}; `magpen backup list` shows the backups.")
    if isinstance(address, Path) and address.exists() and address.samefile(backup):
        raise UserError(f"{backup} is the database in use; choose a backup of it.")
    with _checked_copy(backup, backup_folder) as source:
        try:
            return _replace_rows(address, source, backup_folder)
        except (DamagedError, NewerError):
            if not isinstance(address, Path):
                raise
            previous = _set_aside(address)
            _replace_rows(address, source, backup_folder)
            return Restored(previous)


def start_afresh(path: Path) -> Path:
    """Renames a damaged file, so that an empty one is made in its place, and gives its new name."""
    with suppress(DamagedError), closing(Database(path)) as database, database.reading() as connection:
        if connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar() == "ok":
            raise UserError(f"{path} is not damaged, so it stays; follow the advice on the first screen.")
    return _set_aside(path)


@contextmanager
def _checked_copy(backup: Path, folder: Path) -> Iterator[Database]:
    """A sound, up-to-date copy, so that the backup itself is never changed."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix=".restoring-", dir=folder, ignore_cleanup_errors=True)
    except OSError as error:
        raise UserError(f"{folder} cannot be written ({error.strerror}); make room or allow it.") from None
    with scratch:
        copy = Path(scratch.name) / "copy.sqlite"
        try:
            copy.touch()
            _copy_file(backup, copy)
            with closing(Database(copy)) as database, database.reading() as connection:
                if database.version(connection) is None:
                    raise damaged(backup)
            source = open_database(copy, None)
        except DamagedError:
            raise UserError(f"{backup} is damaged or is not a backup; choose another.") from None
        except StorageError as error:
            raise UserError(str(error).replace(str(copy), str(backup))) from None
        with closing(source):
            yield source


def _replace_rows(address: Address, source: Database, backup_folder: Path) -> Restored:
    erased_ids, learner_ids = select(schema.erased_learners.c.id), select(schema.learners.c.id)
    with (
        closing(open_database(address, backup_folder)) as target,
        target.writing() as new,
        source.reading() as old,
    ):
        shut_out_writers(new)
        previous = None
        if new.execute(learner_ids).first() or new.execute(select(schema.authored_lessons)).first():
            write_backup(target, new, previous := backup_path(backup_folder, "before restore"))
        erased, returning = set(new.scalars(erased_ids)), set(old.scalars(learner_ids))
        for table in reversed(schema.metadata.sorted_tables):
            new.execute(delete(table))
        for table in schema.metadata.sorted_tables:
            _copy_rows(old, table, new, table)
        for learner_id in erased - returning:
            insert_new(new, schema.erased_learners, {"id": learner_id})
    return Restored(previous, len(erased & returning))


def _set_aside(path: Path) -> Path:
    """Renames a file that cannot be used, with its log. Running apps notice and open the new one."""
    aside = backup_path(path.parent, "set aside")
    try:
        for ending in ("", "-wal", "-shm", "-journal"):
            if (part := Path(f"{path}{ending}")).exists():
                part.rename(f"{aside}{ending}")
    except OSError as error:
        raise UserError(
            f"{path} cannot be moved away ({error.strerror}); close the app and try again."
        ) from None
    return aside


def _copy_file(source: Path, target: Path) -> None:
    def give_up_if_locked(status: int, *pages: int) -> None:  # Python would try again for ever
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise StorageError(f"{source} is locked by another program; close that program and try again.")

    try:
        with closing(connect_file(source)) as old, closing(connect_file(target)) as new:
            old.backup(new, progress=give_up_if_locked)
            new.execute("PRAGMA journal_mode = DELETE")  # one file, which opens from a read-only place too
            if new.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
                raise damaged(source)
    except sqlite3.Error as error:
        no_room = getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)
        raise explain(error, target if no_room else source) from None


def _copy_server(database: Database, old: Connection, target: Path) -> None:
    """The tables are read off both databases, because before a migration they are not today's."""
    from trainer.progress.db.migrate import migrate

    allow_long_work(old)
    with closing(Database(target)) as copy:
        migrate(copy, database.version(old) or schema.VERSION, None)
        with copy.writing() as new:
            tables = MetaData()
            tables.reflect(new, only=lambda name, _: name != schema.VERSION_TABLE)
            for table in tables.sorted_tables:
                _copy_rows(old, Table(table.name, MetaData(), autoload_with=old), new, table)


def _copy_rows(old: Connection, old_table: Table, new: Connection, new_table: Table) -> None:
    rows = old.execute(select(old_table).execution_options(yield_per=ROWS_AT_ONCE))
    for batch in rows.mappings().partitions():
        new.execute(insert(new_table), [dict(row) for row in batch])
