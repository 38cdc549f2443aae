"""Learners, classes and what is assigned to them."""

import uuid
from collections import Counter
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import msgspec
from sqlalchemy import ColumnElement, Connection, delete, func, insert, select, update

from trainer.errors import BadValueError, UserError
from trainer.language import _
from trainer.practice.preferences import Preferences
from trainer.progress.db import schema
from trainer.progress.db.database import Database, take_turn
from trainer.progress.db.schema import assignments, classes, learners
from trainer.progress.model import Assignment, Learner, SchoolClass, StorageError
from trainer.progress.names import clean_name, learners_called, name_key, pick_learner, sort_key

_CLASSES = select(classes.c.id, classes.c.name, classes.c.scheme)


class People:
    def __init__(self, database: Database) -> None:
        self._database = database

    def learners(self) -> list[Learner]:
        """Everybody, archived or not, by name."""
        with self._database.reading() as connection:
            return read_learners(connection)

    def add(self, name: str, class_id: str | None = None, *, unless_known: bool = False) -> Learner:
        with self._database.writing() as connection:
            take_turn(connection)
            if unless_known and learners_called(name, everybody := read_learners(connection)):
                return pick_learner(name, everybody)
            learner_id = insert_learner(connection, name, class_id=class_id)
            namesakes = read_learners(connection, learners.c.name_key == name_key(name))
            return next(learner for learner in namesakes if learner.id == learner_id)

    def rename(self, learner_id: str, name: str) -> None:
        name = clean_name(name)
        with self._database.writing() as connection:
            take_turn(connection)
            old_key = connection.scalar(select(learners.c.name_key).where(learners.c.id == learner_id))
            columns = {"name": name} if old_key == name_key(name) else _name_columns(connection, name)
            _update_learner(connection, learner_id, **columns)

    def set_archived(self, learner_id: str, archived: bool) -> None:
        """An archived learner keeps their history and leaves the lists."""
        with self._database.writing() as connection:
            _update_learner(connection, learner_id, archived=archived)

    def set_class(self, learner_id: str, class_id: str | None) -> None:
        with self._database.writing() as connection:
            _update_learner(connection, learner_id, class_id=class_id)

    def save_preferences(self, learner_id: str, preferences: Preferences, fields: Collection[str]) -> None:
        """Changes only these fields, so that a child's choice never undoes a teacher's made elsewhere."""
        with self._database.writing() as connection:
            write_preferences(connection, learner_id, preferences, fields)

    def classes(self) -> list[SchoolClass]:
        with self._database.reading() as connection:
            found = [SchoolClass(*row) for row in connection.execute(_CLASSES)]
        return sorted(found, key=lambda one: sort_key(one.name))

    def find_class(self, name: str) -> SchoolClass:
        known = self.classes()
        for school_class in known:
            if name_key(school_class.name) == name_key(name):
                return school_class
        if known:
            names = ", ".join(one.name for one in known)
            raise UserError(_('There is no class "{name}"; choose one of {names}.', name=name, names=names))
        raise UserError(
            _('There is no class "{name}"; add one in the teacher\'s area or import a roster.', name=name)
        )

    def add_class(self, name: str) -> SchoolClass:
        """The class of this name, made if it is new."""
        with self._database.writing() as connection:
            take_turn(connection)
            return ensure_class(connection, name)

    def rename_class(self, class_id: str, name: str) -> None:
        name = clean_name(name)
        with self._database.writing() as connection:
            take_turn(connection)
            owner = connection.scalar(select(classes.c.id).where(classes.c.name_key == name_key(name)))
            if owner not in (None, class_id):
                raise UserError(_('There is already a class "{name}"; choose another name.', name=name))
            connection.execute(
                update(classes).where(classes.c.id == class_id).values(name=name, name_key=name_key(name))
            )

    def remove_class(self, class_id: str) -> None:
        """Its learners stay, with no class."""
        with self._database.writing() as connection:
            connection.execute(update(learners).where(learners.c.class_id == class_id).values(class_id=None))
            connection.execute(delete(assignments).where(assignments.c.class_id == class_id))
            connection.execute(delete(classes).where(classes.c.id == class_id))

    def assignments(self, learner_id: str) -> list[Assignment]:
        """The learner's own, then those of their class, each in the order they were set."""
        with self._database.reading() as connection:
            own_class = select(learners.c.class_id).where(learners.c.id == learner_id).scalar_subquery()
            own = _read_assignments(connection, assignments.c.learner_id == learner_id)
            shared = _read_assignments(connection, assignments.c.class_id == own_class)
        once_each: dict[object, Assignment] = {}
        for assignment in own + shared:
            first = once_each.setdefault(assignment.key, replace(assignment, ids=()))
            once_each[assignment.key] = replace(first, ids=first.ids + assignment.ids)
        return list(once_each.values())

    def assigned_to(self, who: Learner | SchoolClass) -> list[Assignment]:
        with self._database.reading() as connection:
            return _read_assignments(connection, assignments.c[_owner_column(who)] == who.id)

    def assign(self, who: Learner | SchoolClass, work: Iterable[Assignment]) -> None:
        with self._database.writing() as connection:
            take_turn(connection)
            for assignment in work:
                insert_assignment(connection, _owner_column(who), who.id, assignment)

    def unassign(self, who: Learner | SchoolClass, assignment: Assignment) -> None:
        with self._database.writing() as connection:
            theirs = select(assignments).where(assignments.c[_owner_column(who)] == who.id)
            for row in connection.execute(theirs).all():
                if Assignment(row.lesson_id, row.course).key == assignment.key:
                    connection.execute(delete(assignments).where(assignments.c.id == row.id))

    def erase(self, learner_id: str) -> None:
        """Deletes the learner and all that is theirs. `Store.erase_learner` clears the spool as well."""
        theirs = schema.attempts.c.learner_id == learner_id
        with self._database.writing() as connection:
            take_turn(connection)
            if not lock_learner(connection, learner_id):
                return
            used = connection.scalars(
                select(schema.attempts.c.lesson_revision).where(theirs).distinct()
            ).all()
            drawn = schema.drawings.c.attempt_id.in_(select(schema.attempts.c.id).where(theirs))
            connection.execute(delete(schema.drawings).where(drawn))
            for table in (schema.attempts, schema.standings, assignments):
                connection.execute(delete(table).where(table.c.learner_id == learner_id))
            connection.execute(delete(learners).where(learners.c.id == learner_id))
            connection.execute(insert(schema.erased_learners).values(id=learner_id))
            for revision in used:  # a lesson that only they drew may spell their name
                _delete_revision_if_unused(connection, revision)

    def scrub(self) -> None:
        """Rewrites an SQLite file, whose log and half-used pages still hold traces of deleted rows."""
        if self._database.engine.dialect.name == "sqlite":
            with suppress(StorageError), self._database.connection() as connection:  # it needs free space
                connection.exec_driver_sql("VACUUM")
            with suppress(StorageError), self._database.connection() as connection:
                connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")


def read_learners(connection: Connection, *conditions: ColumnElement[bool]) -> list[Learner]:
    of_class = classes.c.name.label("class_name"), classes.c.scheme
    query = select(learners, *of_class).outerjoin(classes).where(*conditions)
    rows = connection.execute(query).all()
    sharing = Counter(row.name_key for row in rows)
    return [
        Learner(
            row.id,
            row.name,
            _read_preferences(row.preferences),
            row.class_id,
            row.class_name or "",
            row.archived,
            row.number if sharing[row.name_key] > 1 else 0,
            row.scheme or "",
        )
        for row in sorted(rows, key=lambda row: (sort_key(row.name), row.name_key, row.number))
    ]


def insert_learner(connection: Connection, name: str, /, **columns: Any) -> str:
    """Call `take_turn` first."""
    row = {"id": str(uuid.uuid4()), "archived": False, "preferences": "{}"}
    row |= {"roster_name": "", "roster_class": "", "roster_id": ""}
    row |= columns | _name_columns(connection, clean_name(name))
    connection.execute(insert(learners), row)
    return str(row["id"])


def write_preferences(
    connection: Connection, learner_id: str, preferences: Preferences, fields: Collection[str]
) -> None:
    query = select(learners.c.preferences).where(learners.c.id == learner_id).with_for_update()
    stored = msgspec.json.decode(connection.scalar(query) or "{}")
    kept = {name: value for name, value in stored.items() if name not in fields}
    changed = {name: value for name, value in msgspec.to_builtins(preferences).items() if name in fields}
    _update_learner(connection, learner_id, preferences=msgspec.json.encode(kept | changed).decode())


def lock_learner(connection: Connection, learner_id: str) -> bool:
    """Keeps other stations from this learner until the transaction ends. False if there is none."""
    query = select(learners.c.id).where(learners.c.id == learner_id).with_for_update()
    return connection.scalar(query) is not None


def is_erased(connection: Connection, learner_id: str) -> bool:
    erased = schema.erased_learners
    return connection.scalar(select(erased.c.id).where(erased.c.id == learner_id)) is not None


def ensure_class(connection: Connection, name: str) -> SchoolClass:
    name = clean_name(name)
    query = _CLASSES.where(classes.c.name_key == name_key(name))
    if row := connection.execute(query).first():
        return SchoolClass(*row)
    new = SchoolClass(str(uuid.uuid4()), name)
    connection.execute(insert(classes).values(id=new.id, name=name, name_key=name_key(name)))
    return new


def insert_assignment(connection: Connection, owner_column: str, owner_id: str, work: Assignment) -> None:
    if (work.lesson_id is None) == (work.course is None):
        raise BadValueError(_("An assignment is either one lesson or one course; give exactly one."))
    assigned = _read_assignments(connection, assignments.c[owner_column] == owner_id)
    if all(one.key != work.key for one in assigned):
        last = connection.scalar(select(func.max(assignments.c.position))) or 0
        row = {
            "id": str(uuid.uuid4()),
            "lesson_id": work.lesson_id,
            "course": work.course,
            "position": last + 1,
        }
        connection.execute(insert(assignments), row | {owner_column: owner_id})


def _delete_revision_if_unused(connection: Connection, revision: str) -> None:
    revisions = schema.lesson_revisions
    drawn = select(schema.attempts).where(schema.attempts.c.lesson_revision == revision).exists()
    authored = revisions.c.revision.in_(select(schema.authored_lessons.c.revision))
    connection.execute(delete(revisions).where(revisions.c.revision == revision, ~drawn, ~authored))


def _owner_column(who: Learner | SchoolClass) -> str:
    return "learner_id" if isinstance(who, Learner) else "class_id"


def _read_assignments(connection: Connection, condition: ColumnElement[bool]) -> list[Assignment]:
    query = select(assignments.c.lesson_id, assignments.c.course, assignments.c.id).where(condition)
    rows = connection.execute(query.order_by(assignments.c.position))
    return [Assignment(row.lesson_id, row.course, (row.id,)) for row in rows]


def _read_preferences(text: str) -> Preferences:
    try:
        return msgspec.json.decode(text, type=Preferences)
    except msgspec.MsgspecError:  # a choice from a newer version must not lock the child out
        return Preferences()


def _name_columns(connection: Connection, name: str) -> dict[str, Any]:
    last = connection.scalar(select(func.max(learners.c.number)).where(learners.c.name_key == name_key(name)))
    return {"name": name, "name_key": name_key(name), "number": (last or 0) + 1}


def _update_learner(connection: Connection, learner_id: str, /, **columns: Any) -> None:
    if not connection.execute(update(learners).where(learners.c.id == learner_id).values(columns)).rowcount:
        raise UserError(_("That learner is no longer in the database; choose another."))
