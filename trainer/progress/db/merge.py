"""Adds all that one database holds to another: how a computer's own file moves to the school's server."""

from collections import Counter
from dataclasses import dataclass

from sqlalchemy import Connection, insert, select, update

from trainer.errors import UserError
from trainer.language import _, ngettext
from trainer.progress.db import schema
from trainer.progress.db.copying import ROWS_AT_ONCE
from trainer.progress.db.database import Database, allow_long_work, insert_new, take_turn
from trainer.progress.lessons import last_position
from trainer.progress.model import Assignment
from trainer.progress.people import ensure_class, insert_assignment, insert_learner, lock_learner
from trainer.progress.standings import rebuild_standing


@dataclass
class Merged:
    learners: int = 0
    attempts: int = 0
    lessons: int = 0
    namesakes: int = 0  # added beside a learner of the same name who was there before
    other_lessons: int = 0  # left out, because the target has another lesson under their id
    schemes: int = 0
    other_schemes: int = 0  # left out likewise

    def __str__(self) -> str:
        sentences = [
            # Translators: each placeholder is a number with its noun, such as "3 learners".
            _(
                "Added {learners}, {attempts} and {lessons}.",
                learners=ngettext("{count:,} learner", "{count:,} learners", self.learners),
                attempts=ngettext("{count:,} attempt", "{count:,} attempts", self.attempts),
                lessons=ngettext("{count:,} lesson", "{count:,} lessons", self.lessons),
            )
        ]
        if self.namesakes:
            sentences.append(
                ngettext(
                    "Kept apart from somebody of the same name: {count:,} learner.",
                    "Kept apart from somebody of the same name: {count:,} learners.",
                    self.namesakes,
                )
            )
        if self.other_lessons:
            sentences.append(
                ngettext(
                    "Left out, as another has the same id: {count:,} lesson.",
                    "Left out, as another has the same id: {count:,} lessons.",
                    self.other_lessons,
                )
            )
        if self.schemes:
            sentences.append(
                ngettext(
                    "Added {count:,} handwriting scheme.",
                    "Added {count:,} handwriting schemes.",
                    self.schemes,
                )
            )
        if self.other_schemes:
            sentences.append(
                ngettext(
                    "Left out, as another has the same id: {count:,} handwriting scheme.",
                    "Left out, as another has the same id: {count:,} handwriting schemes.",
                    self.other_schemes,
                )
            )
        return " ".join(sentences)


def merge(source: Database, target: Database, *, join_names: bool = False) -> Merged:
    """All or nothing. The source stays as it is, and a second run adds only what is new.

    With `join_names`, a name that occurs once in each database is taken for one child.
    """
    if str(source.address) == str(target.address):
        raise UserError(
            _(
                "{address} cannot be moved into itself; give another database as the target.",
                address=source.address,
            )
        )
    merged = Merged()
    with source.reading() as old, target.writing() as new:
        allow_long_work(old)
        allow_long_work(new)
        take_turn(new)
        classes = _merge_classes(old, new)
        learners = _merge_learners(old, new, classes, join_names, merged)
        _merge_lessons(old, new, merged)
        _merge_schemes(old, new, merged)
        for old_id, new_id in learners.items():
            lock_learner(new, new_id)
            if added := _merge_attempts(old, old_id, new, new_id):
                merged.attempts += added
                rebuild_standing(new, new_id)
        for row in old.execute(select(schema.assignments).order_by(schema.assignments.c.position)).all():
            work = Assignment(row.lesson_id, row.course)
            if row.class_id in classes:
                insert_assignment(new, "class_id", classes[row.class_id], work)
            elif row.learner_id in learners:
                insert_assignment(new, "learner_id", learners[row.learner_id], work)
        for setting in old.execute(select(schema.shared_settings)).mappings().all():
            insert_new(new, schema.shared_settings, dict(setting))
    return merged


def _merge_classes(old: Connection, new: Connection) -> dict[str, str]:
    """Gives each class's id in the target."""
    known = set(new.scalars(select(schema.classes.c.id)))
    ids = {}
    for row in old.execute(select(schema.classes)).all():
        insert_new(new, schema.classes, row._asdict())
        ids[row.id] = row.id if row.id in known else ensure_class(new, row.name).id
        undecided = (schema.classes.c.id == ids[row.id]) & (schema.classes.c.scheme == "")
        new.execute(update(schema.classes).where(undecided).values(scheme=row.scheme))
    return ids


def _merge_learners(
    old: Connection, new: Connection, classes: dict[str, str], join_names: bool, merged: Merged
) -> dict[str, str]:
    """Gives each learner's id in the target. Those who were erased there stay out."""
    arriving = old.execute(select(schema.learners).order_by(schema.learners.c.number)).all()
    present = new.execute(select(schema.learners)).all()
    present_ids = {row.id for row in present}
    by_name = {row.name_key: row.id for row in present}
    occurrences = Counter(row.name_key for row in (*arriving, *present))
    erased = set(new.scalars(select(schema.erased_learners.c.id)))
    ids = {}
    for row in arriving:
        if row.id in present_ids:
            ids[row.id] = row.id
        elif row.id in erased:
            continue
        elif join_names and row.name_key in by_name and occurrences[row.name_key] == 2:  # once in each
            ids[row.id] = by_name[row.name_key]
        else:
            columns = row._asdict() | {"class_id": classes.get(row.class_id)}
            ids[row.id] = insert_learner(new, row.name, **columns)
            merged.learners += 1
            if row.name_key in by_name:
                merged.namesakes += 1
    for learner_id in set(old.scalars(select(schema.erased_learners.c.id))) - present_ids:
        insert_new(new, schema.erased_learners, {"id": learner_id})
    return ids


def _merge_lessons(old: Connection, new: Connection, merged: Merged) -> None:
    authored = schema.authored_lessons
    present = {row.lesson_id: row.revision for row in new.execute(select(authored))}
    rows = old.execute(select(authored).order_by(authored.c.position)).all()
    for position, row in enumerate(rows, start=last_position(new) + 1):
        if row.lesson_id not in present:
            _merge_revisions(old, new, {row.revision})
            new.execute(insert(authored), row._asdict() | {"position": position})
            merged.lessons += 1
        elif present[row.lesson_id] != row.revision:
            merged.other_lessons += 1


def _merge_schemes(old: Connection, new: Connection, merged: Merged) -> None:
    present = {row.id: row.body for row in new.execute(select(schema.schemes))}
    for row in old.execute(select(schema.schemes)).all():
        if row.id not in present:
            new.execute(insert(schema.schemes), row._asdict())
            merged.schemes += 1
        elif present[row.id] != row.body:
            merged.other_schemes += 1


def _merge_revisions(old: Connection, new: Connection, wanted: set[str]) -> None:
    table = schema.lesson_revisions
    missing = wanted - set(new.scalars(select(table.c.revision).where(table.c.revision.in_(wanted))))
    for row in old.execute(select(table).where(table.c.revision.in_(missing))).all():
        insert_new(new, table, row._asdict())


def _merge_attempts(old: Connection, old_id: str, new: Connection, new_id: str) -> int:
    attempts, drawings = schema.attempts, schema.drawings
    theirs = old.execute(select(attempts).where(attempts.c.learner_id == old_id)).all()
    added = 0
    for start in range(0, len(theirs), ROWS_AT_ONCE):
        batch = {row.id: row for row in theirs[start : start + ROWS_AT_ONCE]}
        for attempt_id in new.scalars(select(attempts.c.id).where(attempts.c.id.in_(batch))).all():
            del batch[attempt_id]
        if batch:
            _merge_revisions(old, new, {row.lesson_revision for row in batch.values()})
            new.execute(insert(attempts), [row._asdict() | {"learner_id": new_id} for row in batch.values()])
            ink = old.execute(select(drawings).where(drawings.c.attempt_id.in_(batch)))
            new.execute(insert(drawings), [row._asdict() for row in ink])
            added += len(batch)
    return added
