"""Brings a database's tables up to date. Only this module loads Alembic."""

import threading
from collections.abc import Callable
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection

from trainer.progress.db.database import Database, shut_out_writers, take_turn

SCRIPTS = Path(__file__).parent / "migrations"
_WAIT_FOR_OTHERS_S = 600
_alembic_in_use = threading.RLock()  # it keeps the running migration in module globals


def migrate(
    database: Database, version: str, before_change: Callable[[Connection], None] | None = None
) -> None:
    """All or nothing. Of several stations that start at once, one migrates and the others wait.

    `before_change` is called if there are older tables, once nobody else can write to them.
    """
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
        if found is not None and before_change is not None:
            shut_out_writers(connection)
            before_change(connection)
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(SCRIPTS).replace("%", "%%"))
        command.upgrade(config, version)
        connection.commit()
