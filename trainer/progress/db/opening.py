"""Opens a database, and makes its tables or brings them up to date."""

import sqlite3
from pathlib import Path

from sqlalchemy import Connection

from trainer.language import _
from trainer.progress.db import schema
from trainer.progress.db.address import Address
from trainer.progress.db.copying import backup_path, write_backup
from trainer.progress.db.database import Database
from trainer.progress.db.engines import use_write_ahead_log
from trainer.progress.model import StorageError


def open_database(address: Address, backup_folder: Path | None) -> Database:
    """Before older tables are changed, they are backed up into the folder, if one is given."""
    if isinstance(address, Path):
        _make_file(address)
    database = Database(address)
    try:
        with database.connection() as connection:
            version = database.version(connection)
            database.refuse_newer(version)
            if isinstance(driver := connection.connection.driver_connection, sqlite3.Connection):
                use_write_ahead_log(driver)
        if version != schema.VERSION:
            _update(database, backup_folder)
    except BaseException:
        database.close()
        raise
    return database


def _update(database: Database, backup_folder: Path | None) -> None:
    from trainer.progress.db.migrate import migrate  # Alembic is slow to load, and seldom needed

    def back_up(connection: Connection) -> None:
        if backup_folder is not None:
            write_backup(database, connection, backup_path(backup_folder, "before update"))

    migrate(database, schema.VERSION, before_change=back_up)


def _make_file(path: Path) -> None:
    try:
        if path.is_dir():
            raise StorageError(_("{path} is a folder; give the name of a database file in it.", path=path))
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch()
    except OSError as error:
        raise StorageError(
            _("{path} cannot be made ({reason}); choose another place.", path=path, reason=error.strerror)
        ) from None
