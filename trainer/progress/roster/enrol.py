"""Adds the children of a class list who are not in the database yet."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, Row, select, update

from trainer.language import _
from trainer.progress.db.database import Database, take_turn
from trainer.progress.db.schema import classes, learners
from trainer.progress.names import name_key
from trainer.progress.people import ensure_class, insert_learner
from trainer.progress.roster.entries import Entry


@dataclass
class Enrolment:
    added: list[Entry] = field(default_factory=list)
    known: list[Entry] = field(default_factory=list)
    moved: list[Entry] = field(default_factory=list)  # known, and put in the class that the list gives
    namesakes: list[Entry] = field(default_factory=list)  # added, though another learner has the name

    def changes(self) -> list[tuple[Entry, str]]:
        """Each row that changes something, and what, in the order of the file."""
        words = {entry: _arrival(entry) for entry in self.added}
        words |= {entry: _namesakes_arrival(entry) for entry in self.namesakes}
        words |= {entry: _("moves to {class_name}", class_name=entry.class_name) for entry in self.moved}
        return sorted(words.items(), key=lambda change: change[0].row)


def _arrival(entry: Entry) -> str:
    # Translators: this and the next three stand beside a child's name when a class list is imported.
    return _("new in {class_name}", class_name=entry.class_name) if entry.class_name else _("new")


def _namesakes_arrival(entry: Entry) -> str:
    if entry.class_name:
        return _("new in {class_name}, shares a name", class_name=entry.class_name)
    return _("new, shares a name")


def enrol(database: Database, entries: Sequence[Entry], *, dry_run: bool = False) -> Enrolment:
    """All or nothing. A row stands for at most one learner, and a learner for at most one row."""
    result = Enrolment()
    with database.reading() if dry_run else database.writing() as connection:
        if not dry_run:
            take_turn(connection)
        query = select(learners, classes.c.name_key.label("class_key")).outerjoin(classes)
        everybody = connection.execute(query.order_by(learners.c.archived, learners.c.number)).all()
        matches = _match(entries, everybody)
        names = {learner.name_key for learner in everybody}
        for entry in entries:
            learner = matches.get(entry.row)
            (result.known if learner else result.added).append(entry)
            if learner is None and name_key(entry.name) in names:
                result.namesakes.append(entry)
            if learner and _moves(entry, learner):
                result.moved.append(entry)
            names.add(name_key(entry.name))
            if not dry_run:
                _write(connection, entry, learner)
    return result


def _match(entries: Sequence[Entry], everybody: Sequence[Row[Any]]) -> dict[int, Row[Any]]:
    """The learner that each row stands for: of those with its name, by the surest evidence first."""
    tests: list[Callable[[Entry, Row[Any]], bool]] = [
        lambda entry, learner: bool(entry.school_id) and entry.school_id == learner.roster_id,
        lambda entry, learner: (
            name_key(entry.class_name) == learner.roster_class and bool(learner.roster_name)
        ),
        lambda entry, learner: name_key(entry.class_name) == learner.class_key,
        lambda entry, learner: learner.class_key is None or not entry.class_name,
    ]
    by_name = defaultdict(list)
    for learner in everybody:
        for key in {learner.name_key, learner.roster_name}:
            by_name[key].append(learner)
    matches: dict[int, Row[Any]] = {}
    taken = set()
    for fits in tests:
        for entry in (entry for entry in entries if entry.row not in matches):
            for learner in by_name[name_key(entry.name)]:
                other_child = entry.school_id and learner.roster_id not in ("", entry.school_id)
                if learner.id not in taken and not other_child and fits(entry, learner):
                    matches[entry.row] = learner
                    taken.add(learner.id)
                    break
    return matches


def _moves(entry: Entry, learner: Row[Any]) -> bool:
    """A list that says what it said before does not undo a teacher's later move."""
    listed = name_key(entry.class_name)
    return listed not in ("", learner.class_key) and (
        listed != learner.roster_class or learner.class_key is None
    )


def _write(connection: Connection, entry: Entry, learner: Row[Any] | None) -> None:
    listed = {
        "roster_name": name_key(entry.name),
        "roster_class": name_key(entry.class_name),
        "roster_id": entry.school_id,
    }
    columns = {name: value for name, value in listed.items() if value}
    if entry.class_name and (learner is None or _moves(entry, learner)):
        columns["class_id"] = ensure_class(connection, entry.class_name).id
    if learner is None:
        insert_learner(connection, entry.name, **columns)
    else:
        connection.execute(update(learners).where(learners.c.id == learner.id).values(columns))
