"""Attempts in the database."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from sqlalchemy import Connection, Row, Select, insert, or_, select, update

from trainer.errors import BadValueError, UserError
from trainer.language import _, ngettext
from trainer.library import Lesson
from trainer.practice.records import FREE, AttemptRecord, AttemptSummary
from trainer.progress.db.database import Database, insert_new, take_turn
from trainer.progress.db.schema import attempts, drawings
from trainer.progress.lessons import keep_revision, read_revision
from trainer.progress.overview import LearnerStanding
from trainer.progress.packed import PackedAttempt, storable, unpack_attempt
from trainer.progress.people import insert_learner, is_erased, lock_learner
from trainer.progress.standings import read_standings, rebuild_standing, update_standing
from trainer.progress.summaries import read_history, select_summaries, to_row, to_summary

LONGEST_NOTE = 2_000
_SUMMARIES_AT_ONCE = 500
_RECORDS_AT_ONCE = 25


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
                        _("The attempt's learner is not in the database; add the learner first.")
                    )
                if not lock_learner(connection, learner_id):
                    insert_learner(connection, attempt.learner_name or _("Unknown learner"), id=learner_id)
            keep_revision(connection, summary.lesson_revision, summary.lesson_id, attempt.lesson)
            if insert_new(connection, attempts, to_row(learner_id, summary)):
                connection.execute(insert(drawings), _drawing_row(attempt))
                if not summary.is_free:
                    update_standing(connection, learner_id, summary)
        return True

    def load(self, new_attempts: Iterable[PackedAttempt]) -> None:
        """Stores many attempts of known learners in one transaction, far quicker than one by one."""
        source = iter(new_attempts)
        learner_ids = set()
        with self._database.writing() as connection:
            while batch := list(islice(source, _SUMMARIES_AT_ONCE)):
                for revision, one in {one.summary.lesson_revision: one for one in batch}.items():
                    keep_revision(connection, revision, one.summary.lesson_id, one.lesson)
                connection.execute(insert(attempts), [to_row(one.learner_id, one.summary) for one in batch])
                connection.execute(insert(drawings), [_drawing_row(one) for one in batch])
                learner_ids |= {one.learner_id for one in batch}
            for learner_id in learner_ids:
                lock_learner(connection, learner_id)
                rebuild_standing(connection, learner_id)

    def history(self, learner_id: str, *, free: bool = False) -> list[AttemptSummary]:
        with self._database.reading() as connection:
            return read_history(connection, learner_id, free=free)

    def standings(self, learner_ids: Sequence[str]) -> dict[str, LearnerStanding]:
        return read_standings(self._database, learner_ids)

    def record(self, attempt_id: str) -> AttemptRecord:
        with self._database.reading() as connection:
            rows = connection.execute(_select_records().where(attempts.c.id == attempt_id)).all()
            if rows:
                return _to_records(connection, rows)[0]
        raise UserError(
            _("There is no attempt {id}; `magpen history` lists a learner's attempts.", id=attempt_id)
        )

    def each_summary(self, learner_id: str) -> Iterator[tuple[AttemptSummary, str]]:
        """Each attempt at a lesson with its note, oldest first, in constant memory."""
        query = select_summaries().add_columns(attempts.c.note).where(attempts.c.fault != FREE)
        for rows in self._batches(query, learner_id, _SUMMARIES_AT_ONCE):
            yield from ((to_summary(row), row.note) for row in rows)

    def each_record(self, learner_id: str) -> Iterator[tuple[AttemptRecord, str]]:
        """Likewise, with the ink, and with the free drawings."""
        for rows in self._batches(_select_records(), learner_id, _RECORDS_AT_ONCE):
            with self._database.reading() as connection:
                records = _to_records(connection, rows)
            yield from zip(records, (row.note for row in rows), strict=True)

    def notes(self, learner_id: str) -> dict[str, str]:
        """The teacher's notes, by attempt id."""
        query = select(attempts.c.id, attempts.c.note).where(
            attempts.c.learner_id == learner_id, attempts.c.note != ""
        )
        with self._database.reading() as connection:
            return {row.id: row.note for row in connection.execute(query)}

    def set_note(self, attempt_id: str, note: str) -> None:
        if len(note) > LONGEST_NOTE:
            raise BadValueError(
                ngettext(
                    "The note is longer than {count:,} character; shorten it.",
                    "The note is longer than {count:,} characters; shorten it.",
                    LONGEST_NOTE,
                )
            )
        statement = update(attempts).where(attempts.c.id == attempt_id).values(note=storable(note).strip())
        with self._database.writing() as connection:
            if not connection.execute(statement).rowcount:
                raise UserError(
                    _("That attempt is not in the database; write the note once it has been stored.")
                )

    def _batches(self, query: Select[Any], learner_id: str, size: int) -> Iterator[Sequence[Row[Any]]]:
        """No transaction stays open between batches, however slowly they are used."""
        query = query.where(attempts.c.learner_id == learner_id).limit(size)
        rest = query
        while True:
            with self._database.reading() as connection:
                rows = connection.execute(rest).all()
            yield rows
            if len(rows) < size:
                return
            last = rows[-1]
            rest = query.where(
                attempts.c.started_at >= last.started_at,
                or_(attempts.c.started_at > last.started_at, attempts.c.id > last.id),
            )


def _drawing_row(attempt: PackedAttempt) -> dict[str, Any]:
    return {
        "attempt_id": attempt.summary.id,
        "advice": attempt.advice,
        "details": attempt.details,
        "ink": attempt.ink,
    }


def _select_records() -> Select[Any]:
    more = attempts.c.note, drawings.c.ink, drawings.c.advice, drawings.c.details
    return select_summaries().add_columns(*more).join(drawings)


def _to_records(connection: Connection, rows: Sequence[Row[Any]]) -> list[AttemptRecord]:
    lessons: dict[str, Lesson] = {
        revision: read_revision(connection, revision) for revision in {row.lesson_revision for row in rows}
    }
    return [
        unpack_attempt(to_summary(row), lessons[row.lesson_revision], row.ink, row.advice, row.details)
        for row in rows
    ]
