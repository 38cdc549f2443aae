"""The school's settings, one row for each, so that two stations can change different ones at once."""

from contextlib import suppress
from typing import Any

import msgspec
from sqlalchemy import Connection, select

from trainer.practice.preferences import School
from trainer.progress.db.database import Database, insert_or_replace
from trainer.progress.db.schema import shared_settings

_PREFIX = "school."


def read_school(database: Database) -> School:
    with database.reading() as connection:
        return school_in(connection)


def school_in(connection: Connection) -> School:
    """A value that this version cannot read gives way to the default."""
    stored = {row.name: row.value for row in connection.execute(select(shared_settings))}
    values = {}
    for field in msgspec.structs.fields(School):
        with suppress(KeyError, msgspec.MsgspecError):
            values[field.name] = msgspec.json.decode(stored[_PREFIX + field.name], type=field.type)
    return School(**values)


def change_school(database: Database, changes: dict[str, Any]) -> None:
    with database.writing() as connection:
        write_school(connection, changes)


def write_school(connection: Connection, changes: dict[str, Any]) -> None:
    checked = School(**changes)
    for name in changes:
        value = msgspec.json.encode(getattr(checked, name)).decode()
        insert_or_replace(connection, shared_settings, {"name": _PREFIX + name, "value": value})
