"""Copies a database into an SQLite file, whichever engine it is on."""

import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

from sqlalchemy import Connection, MetaData, Table, insert, select

from trainer.files import replacing, unused_path
from trainer.language import _
from trainer.progress.db import schema
from trainer.progress.db.database import Database, allow_long_work
from trainer.progress.db.engines import connect_file, damaged, explain, sqlite_code
from trainer.progress.model import StorageError

ROWS_AT_ONCE = 200


def backup_path(folder: Path, occasion: str = "backup") -> Path:
    """Like every file name that the app makes for itself, it is the same in each language."""
    return unused_path(folder, f"magpen {datetime.now():%Y-%m-%d %H%M%S} {occasion}", ".sqlite")


def write_backup(database: Database, connection: Connection, path: Path) -> None:
    """The file appears only once it is whole."""
    with replacing(path) as draft:
        draft.touch(mode=0o600)
        try:
            if isinstance(database.address, Path):
                copy_file(database.address, draft)
            else:
                _copy_server(database, connection, draft)
        except StorageError as error:
            raise type(error)(str(error).replace(str(draft), str(path))) from None


def copy_file(source: Path, target: Path) -> None:
    def give_up_if_locked(status: int, *pages: int) -> None:  # Python would try again for ever
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise StorageError(
                _("{path} is locked by another program; close that program and try again.", path=source)
            )

    try:
        with closing(connect_file(source)) as old, closing(connect_file(target)) as new:
            old.backup(new, progress=give_up_if_locked)
            new.execute("PRAGMA journal_mode = DELETE")  # one file, which opens from a read-only place too
            if new.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
                raise damaged(source)
    except sqlite3.Error as error:
        no_room = sqlite_code(error) in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)
        raise explain(error, target if no_room else source) from None


def _copy_server(database: Database, old: Connection, target: Path) -> None:
    """The tables are read off both databases, because before a migration they are not today's."""
    from trainer.progress.db.migrate import migrate  # Alembic is slow to load, and seldom needed

    allow_long_work(old)
    with closing(Database(target)) as copy:
        migrate(copy, database.version(old) or schema.VERSION)
        with copy.writing() as new:
            tables = MetaData()
            tables.reflect(new, only=lambda name, _metadata: name != schema.VERSION_TABLE)
            for table in tables.sorted_tables:
                copy_rows(old, Table(table.name, MetaData(), autoload_with=old), new, table)


def copy_rows(old: Connection, old_table: Table, new: Connection, new_table: Table) -> None:
    rows = old.execute(select(old_table).execution_options(yield_per=ROWS_AT_ONCE))
    for batch in rows.mappings().partitions():
        new.execute(insert(new_table), [dict(row) for row in batch])
