"""Backups, which are SQLite files whichever engine they came from, and bringing one back."""

import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import delete, select

from trainer.errors import UserError
from trainer.files import replacing
from trainer.language import _
from trainer.progress.db import schema
from trainer.progress.db.address import Address
from trainer.progress.db.copying import backup_path, copy_file, copy_rows, write_backup
from trainer.progress.db.database import Database, insert_new, shut_out_writers
from trainer.progress.db.engines import damaged
from trainer.progress.db.opening import open_database
from trainer.progress.model import DamagedError, NewerError, StorageError

__all__ = ["Restored", "back_up", "backup_path", "backups_in", "restore", "start_afresh"]


@dataclass(frozen=True)
class Restored:
    previous: Path | None  # what the database held before; None if it was empty
    unerased: int = 0  # learners who were erased after the backup was made, and are now back


def backups_in(folder: Path) -> list[Path]:
    """Oldest first, without any that is still being written."""
    return sorted(folder.glob("[!.]*.sqlite"), key=lambda path: (path.stat().st_mtime, path))


def back_up(database: Database, path: Path) -> None:
    """Copies one moment of the database into a new file, while others go on saving."""
    if path.exists():
        raise UserError(
            _("{path} exists already; choose a new name, or give a folder to get a dated one.", path=path)
        )
    with database.reading() as connection:
        write_backup(database, connection, path)


def restore(address: Address, backup: Path, backup_folder: Path) -> Restored:
    """Makes the database what the backup holds, in one step, and keeps what it held before."""
    if not backup.is_file():
        raise UserError(_("There is no file {path}; `magpen backup list` shows the backups.", path=backup))
    if isinstance(address, Path) and address.exists() and address.samefile(backup):
        raise UserError(_("{path} is the database in use; choose a backup of it.", path=backup))
    with _checked_copy(backup, backup_folder) as source:
        try:
            return _replace_rows(address, source, backup_folder)
        except (DamagedError, NewerError):
            if not isinstance(address, Path):
                raise
            return Restored(_replace_file(address, source, backup_folder))


def start_afresh(path: Path) -> Path:
    """Renames a damaged file, so that an empty one is made in its place, and gives its new name."""
    with suppress(DamagedError), closing(Database(path)) as database, database.reading() as connection:
        if connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar() == "ok":
            raise UserError(
                _("{path} is not damaged, so it stays; follow the advice on the first screen.", path=path)
            )
    return _set_aside(path)


@contextmanager
def _checked_copy(backup: Path, folder: Path) -> Iterator[Database]:
    """A sound, up-to-date copy, so that the backup itself is never changed."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix=".restoring-", dir=folder, ignore_cleanup_errors=True)
    except OSError as error:
        raise UserError(
            _(
                "{folder} cannot be written ({reason}); make room or allow it.",
                folder=folder,
                reason=error.strerror,
            )
        ) from None
    with scratch:
        copy = Path(scratch.name) / "copy.sqlite"
        try:
            copy.touch()
            copy_file(backup, copy)
            with closing(Database(copy)) as database, database.reading() as connection:
                if database.version(connection) is None:
                    raise damaged(backup)
            source = open_database(copy, None)
        except DamagedError:
            raise UserError(_("{path} is damaged or is not a backup; choose another.", path=backup)) from None
        except StorageError as error:
            raise UserError(str(error).replace(str(copy), str(backup))) from None
        with closing(source):
            yield source


def _replace_rows(address: Address, source: Database, backup_folder: Path) -> Restored:
    learner_ids = select(schema.learners.c.id)
    with (
        closing(open_database(address, backup_folder)) as target,
        target.writing() as new,
        source.reading() as old,
    ):
        shut_out_writers(new)
        previous = None
        precious = (schema.learners, schema.authored_lessons, schema.schemes)
        if any(new.execute(select(table).limit(1)).first() for table in precious):
            previous = backup_path(backup_folder, "before restore")
            write_backup(target, new, previous)
        erased = set(new.scalars(select(schema.erased_learners.c.id)))
        returning = set(old.scalars(learner_ids))
        for table in reversed(schema.metadata.sorted_tables):
            new.execute(delete(table))
        for table in schema.metadata.sorted_tables:
            copy_rows(old, table, new, table)
        for learner_id in erased - returning:
            insert_new(new, schema.erased_learners, {"id": learner_id})
    return Restored(previous, len(erased & returning))


def _replace_file(path: Path, source: Database, backup_folder: Path) -> Path:
    """Puts a whole new file in the place of one that cannot be used, and gives the old one's new name.

    It is filled first. A running app would save what waits into an empty one, only to have it deleted.
    """
    with replacing(path) as draft:
        _replace_rows(draft, source, backup_folder)
        return _set_aside(path)


def _set_aside(path: Path) -> Path:
    """Renames a file that cannot be used, with its log. Running apps notice and open the new one."""
    aside = backup_path(path.parent, "set aside")
    try:
        for ending in ("", "-wal", "-shm", "-journal"):
            if (part := Path(f"{path}{ending}")).exists():
                part.rename(f"{aside}{ending}")
    except OSError as error:
        raise UserError(
            _(
                "{path} cannot be moved away ({reason}); close the app and try again.",
                path=path,
                reason=error.strerror,
            )
        ) from None
    return aside
