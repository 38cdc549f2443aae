"""A database with its transactions, whose failures are all `StorageError`s."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Table, inspect
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DBAPIError, DisconnectionError
from sqlalchemy.exc import TimeoutError as PoolTimeoutError

from trainer.language import _
from trainer.progress.db import schema
from trainer.progress.db.address import Address
from trainer.progress.db.engines import explain, make_engine
from trainer.progress.model import NewerError, StorageError


class Database:
    def __init__(self, address: Address) -> None:
        self.address = address
        self.engine = make_engine(address)

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def connection(self) -> Iterator[Connection]:
        try:
            with self.engine.connect() as connection:
                yield connection
        except (DBAPIError, DisconnectionError, PoolTimeoutError, sqlite3.Error) as error:
            # A connection remembers that its file was read-only or damaged; a new one looks again.
            self.engine.dispose()
            raise explain(error, self.address) from None

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Every query inside sees the same moment."""
        with self.connection() as connection:
            if isinstance(self.address, Path):
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """All or nothing, and on disk when the block ends."""
        with self.connection() as connection:
            if isinstance(self.address, Path):
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            # Another station may have been updated since this one started. In PostgreSQL this read also
            # waits for a migration or a restore, which lock the version table.
            self.refuse_newer(_read_version(connection))
            yield connection
            connection.commit()

    def version(self, connection: Connection) -> str | None:
        """The last migration applied, or None for an empty database."""
        tables = set(inspect(connection).get_table_names())
        if schema.VERSION_TABLE in tables:
            return _read_version(connection)
        # A file is ours alone. A server's database may be shared, unless a table has one of our names.
        in_the_way = tables if isinstance(self.address, Path) else tables & set(schema.metadata.tables)
        if in_the_way:
            raise StorageError(
                _("{address} belongs to another program; choose another database.", address=self.address)
            )
        return None

    def refuse_newer(self, version: str | None) -> None:
        if version is not None and version > schema.VERSION:
            raise NewerError(
                _("{address} was written by a newer MagPen Trainer; update this one.", address=self.address)
            )


def _read_version(connection: Connection) -> str | None:
    return connection.exec_driver_sql(f"SELECT version_num FROM {schema.VERSION_TABLE}").scalar()


def take_turn(connection: Connection) -> None:
    """Waits for other stations' changes to learners, classes and lessons. SQLite's writers queue anyway."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('magpen'))")


def shut_out_writers(connection: Connection) -> None:
    """Makes every `Database.writing` wait until this transaction ends. SQLite's writers queue anyway."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql(f"LOCK TABLE {schema.VERSION_TABLE}")


def allow_long_work(connection: Connection) -> None:
    """For a transaction that may pause while another database is read or written."""
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")


def insert_new(connection: Connection, table: Table, row: dict[str, Any]) -> bool:
    """Inserts the row unless its key is taken, and says whether it did."""
    statement = _insert(connection, table).on_conflict_do_nothing()
    return connection.execute(statement, row, execution_options={"preserve_rowcount": True}).rowcount == 1


def insert_or_replace(connection: Connection, table: Table, row: dict[str, Any]) -> None:
    statement = _insert(connection, table)
    changes = {name: statement.excluded[name] for name in row}
    connection.execute(statement.on_conflict_do_update(index_elements=table.primary_key, set_=changes), row)


def _insert(connection: Connection, table: Table) -> sqlite.Insert | postgresql.Insert:
    return sqlite.insert(table) if connection.dialect.name == "sqlite" else postgresql.insert(table)
