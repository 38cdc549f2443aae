"""Teachers' handwriting schemes, and the choice of one for the school, a class or a learner."""

from collections.abc import Callable
from pathlib import Path

from msgspec.structs import replace
from sqlalchemy import Connection, delete, select, update

from trainer.authoring.naming import unused_id
from trainer.authoring.schemes import Scheme, Schemes, check_scheme, format_scheme
from trainer.authoring.schemes.copies import keep_copies
from trainer.authoring.schemes.offer import complete, shipped_ids
from trainer.authoring.schemes.schemetext import parse_stored
from trainer.errors import UserError
from trainer.language import _
from trainer.practice.preferences import Preferences
from trainer.progress.db import schema
from trainer.progress.db.database import Database, insert_or_replace, take_turn
from trainer.progress.model import Learner, SchoolClass
from trainer.progress.people import read_learners, write_preferences
from trainer.progress.school import school_in, write_school

_Stored = list[tuple[str, str]]  # ids, and the text of each one's file
_ID_KEPT = 55  # leaves room for a copy's number


class StoredSchemes:
    """`offered` gives what was last read while the database is away. The rest raise a `StorageError`."""

    def __init__(
        self, database: Database, home: Path, read: Callable[[str, Callable[[], _Stored], _Stored], _Stored]
    ) -> None:
        self._database, self._home, self._read = database, home, read

    def offered(self) -> Schemes:
        """Those that ship, and then the teachers'."""
        return _schemes(self._read("schemes", self._stored, []))

    def _stored(self) -> _Stored:
        with self._database.reading() as connection:
            stored = _rows(connection)
        keep_copies(self._home, dict(stored))
        return stored

    def add(self, scheme: Scheme) -> Scheme:
        """Replaces nothing: if its id is taken it gets another. One that is there already is given back."""
        check_scheme(scheme)
        with self._database.writing() as connection:
            take_turn(connection)
            stored = _rows(connection)
            for known in _schemes(stored):
                if known.title == scheme.title and replace(complete(known), id=scheme.id) == complete(scheme):
                    return known
            if scheme.id in (taken := {*shipped_ids(), *dict(stored)}):
                scheme = replace(scheme, id=unused_id(scheme.id[:_ID_KEPT], taken))
            _write(connection, scheme)
        self.offered()
        return scheme

    def save(self, scheme: Scheme) -> None:
        """Takes the place of the teacher's scheme with this id, if there is one."""
        if scheme.id in shipped_ids():
            raise UserError(
                _('"{id}" comes with the app and cannot be changed; save it under another id.', id=scheme.id)
            )
        check_scheme(scheme)
        with self._database.writing() as connection:
            _write(connection, scheme)
        self.offered()

    def remove(self, scheme_id: str) -> None:
        """Whoever had chosen it goes back to their class's or the school's. Attempts are kept."""
        with self._database.writing() as connection:
            take_turn(connection)
            if not connection.execute(
                delete(schema.schemes).where(schema.schemes.c.id == scheme_id)
            ).rowcount:
                raise UserError(
                    _(
                        '"{id}" is not a scheme made or imported here; only those can be removed.',
                        id=scheme_id,
                    )
                )
            classes = schema.classes
            connection.execute(update(classes).where(classes.c.scheme == scheme_id).values(scheme=""))
            for learner in read_learners(connection):
                if learner.preferences.scheme == scheme_id:
                    write_preferences(connection, learner.id, Preferences(), ["scheme"])
            if school_in(connection).scheme == scheme_id:
                write_school(connection, {"scheme": ""})
        self.offered()

    def choose(self, scheme_id: str, who: Learner | SchoolClass | None = None) -> None:
        """For the school, unless `who` is given. An empty id leaves the choice to the level above."""
        with self._database.writing() as connection:
            take_turn(connection)
            _schemes(_rows(connection)).get(scheme_id)
            if who is None:
                write_school(connection, {"scheme": scheme_id})
            elif isinstance(who, Learner):
                write_preferences(connection, who.id, Preferences(scheme=scheme_id), ["scheme"])
            else:
                change = update(schema.classes).where(schema.classes.c.id == who.id).values(scheme=scheme_id)
                if not connection.execute(change).rowcount:
                    raise UserError(_("That class is no longer in the database; choose another."))


def _rows(connection: Connection) -> _Stored:
    return [(row.id, row.body) for row in connection.execute(select(schema.schemes).order_by("id"))]


def _write(connection: Connection, scheme: Scheme) -> None:
    insert_or_replace(connection, schema.schemes, {"id": scheme.id, "body": format_scheme(scheme)})


def _schemes(stored: _Stored) -> Schemes:
    """One that a newer version stored must not hide the rest."""
    added, problems = [], []
    for scheme_id, text in stored:
        try:
            added.append(parse_stored(text, scheme_id))
        except UserError as error:
            problems.append(str(error))
    return Schemes(added, problems)
