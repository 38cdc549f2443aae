"""Brings a database's tables up to date. Only this module loads Alembic."""

import threading
from pathlib import Path

from alembic import command
from alembic.config import Config

from trainer.progress.db.database import Database, shut_out_writers, take_turn

SCRIPTS = Path(__file__).parent / "migrations"
_WAIT_FOR_OTHERS_S = 600
_alembic_in_use = threading.RLock()  # it keeps the running migration in module globals


def migrate(database: Database, version: str, backup_folder: Path | None) -> None:
    """All or nothing. Of several stations that start at once, one migrates and the others wait."""
    is_file = isinstance(database.address, Path)
    with _alembic_in_use, database.connection() as connection:
        connection.detach()  # the settings below must not reach other work
        if is_file:
            connection.exec_driver_sql(f"PRAGMA busy_timeout = {_WAIT_FOR_OTHERS_S * 1000}")
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")  # SQLite alters a table by copying it
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.exec_driver_sql(f"SET lock_timeout = '{_WAIT_FOR_OTHERS_S}s'")
            take_turn(connection)
        found = database.version(connection)
        if found is not None and found >= version:
            database.refuse_newer(found)
            return
        if found is not None and backup_folder is not None:
            from trainer.progress.db.backup import backup_path, write_backup

            shut_out_writers(connection)
            write_backup(database, connection, backup_path(backup_folder, "before update"))
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(SCRIPTS).replace("%", "%%"))
        command.upgrade(config, version)
        connection.commit()
