"""Attempts in the database."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from sqlalchemy import Connection, Row, insert, select, update

from trainer.errors import BadValueError, UserError
from trainer.library import Lesson
from trainer.practice.records import AttemptRecord, AttemptSummary, Phase
from trainer.progress.database import Database, insert_new, take_turn
from trainer.progress.lessons import keep_revision, read_revision
from trainer.progress.packed import PackedAttempt, storable, unpack_attempt
from trainer.progress.people import insert_learner, is_erased, lock_learner
from trainer.progress.schema import attempts, drawings

LONGEST_NOTE = 2_000
_FIELDS = tuple(field.name for field in fields(AttemptSummary))
_SUMMARIES = select(*(attempts.c[name] for name in _FIELDS))
_OLDEST_FIRST = (attempts.c.started_at, attempts.c.id)
_PHASES = {phase.value: phase for phase in Phase}
_RECORDS_AT_ONCE = 50


class Attempts:
    def __init__(self, database: Database) -> None:
        self._database = database

    def save(self, attempt: PackedAttempt, *, from_spool: bool = False) -> bool:
        """Stores the attempt unless it is there already. False if its learner has been erased."""
        learner_id, summary = attempt.learner_id, attempt.summary
        with self._database.writing() as connection:
            if not lock_learner(connection, learner_id):
                take_turn(connection)
                if is_erased(connection, learner_id):
                    return False
                if not (attempt.learner_name or from_spool):
                    raise BadValueError(
                        "The attempt's learner is not in the database; add the learner first."
                    )
                if not lock_learner(connection, learner_id):
                    insert_learner(connection, attempt.learner_name or "Unknown learner", id=learner_id)
            keep_revision(connection, summary.lesson_revision, summary.lesson_id, attempt.lesson)
            attempt_row, drawing_row = table_rows(attempt)
            if insert_new(connection, attempts, attempt_row):
                connection.execute(insert(drawings), drawing_row)
        return True

    def history(self, learner_id: str) -> list[AttemptSummary]:
        with self._database.reading() as connection:
            return read_history(connection, learner_id)

    def record(self, attempt_id: str) -> AttemptRecord:
        with self._database.reading() as connection:
            for record in _read_records(connection, [attempt_id]):
                return record
        raise UserError(f"There is no attempt {attempt_id}; `magpen history` lists a learner's attempts.")

    def records(self, attempt_ids: list[str]) -> Iterator[AttemptRecord]:
        """Oldest first within each batch. Only a few are in memory at once, and no lock is held between."""
        for start in range(0, len(attempt_ids), _RECORDS_AT_ONCE):
            with self._database.reading() as connection:
                batch = _read_records(connection, attempt_ids[start : start + _RECORDS_AT_ONCE])
            yield from batch

    def notes(self, learner_id: str) -> dict[str, str]:
        """The teacher's notes, by attempt id."""
        query = select(attempts.c.id, attempts.c.note).where(
            attempts.c.learner_id == learner_id, attempts.c.note != ""
        )
        with self._database.reading() as connection:
            return {row.id: row.note for row in connection.execute(query)}

    def set_note(self, attempt_id: str, note: str) -> None:
        if len(note) > LONGEST_NOTE:
            raise BadValueError(f"The note is longer than {LONGEST_NOTE:,} characters; shorten it.")
        statement = update(attempts).where(attempts.c.id == attempt_id).values(note=storable(note).strip())
        with self._database.writing() as connection:
            if not connection.execute(statement).rowcount:
                raise UserError(
                    "That attempt is not in the database; write the note once it has been stored."
                )


def table_rows(attempt: PackedAttempt) -> tuple[dict[str, Any], dict[str, Any]]:
    """The attempt's rows in `attempts` and in `drawings`."""
    summary = {name: getattr(attempt.summary, name) for name in _FIELDS}
    summary |= {"phase": attempt.summary.phase.value, "learner_id": attempt.learner_id, "note": ""}
    return summary, {
        "attempt_id": attempt.summary.id,
        "advice": attempt.advice,
        "details": attempt.details,
        "ink": attempt.ink,
    }


def read_history(
    connection: Connection, learner_id: str, lesson_id: str | None = None
) -> list[AttemptSummary]:
    query = _SUMMARIES.where(attempts.c.learner_id == learner_id).order_by(*_OLDEST_FIRST)
    if lesson_id is not None:
        query = query.where(attempts.c.lesson_id == lesson_id)
    return [_summary(row) for row in connection.execute(query).all()]


def _summary(row: Row[Any]) -> AttemptSummary:
    values = dict(zip(_FIELDS, row, strict=False))
    values["phase"] = _PHASES[values["phase"]]
    return AttemptSummary(**values)


def _read_records(connection: Connection, attempt_ids: list[str]) -> list[AttemptRecord]:
    query = _SUMMARIES.add_columns(drawings.c.ink, drawings.c.advice, drawings.c.details).join(drawings)
    lessons: dict[str, Lesson] = {}
    records = []
    for row in connection.execute(query.where(attempts.c.id.in_(attempt_ids)).order_by(*_OLDEST_FIRST)).all():
        if row.lesson_revision not in lessons:
            lessons[row.lesson_revision] = read_revision(connection, row.lesson_revision)
        records.append(
            unpack_attempt(_summary(row), lessons[row.lesson_revision], row.ink, row.advice, row.details)
        )
    return records
