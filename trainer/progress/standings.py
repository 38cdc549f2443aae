"""Keeps each learner's standing in step with their attempts, inside the transaction that saves one."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

import msgspec
from sqlalchemy import Connection, select

from trainer.library.catalogue import NAME_LESSONS
from trainer.library.versions import family_of
from trainer.practice import coach
from trainer.practice.coach.standing import by_lesson, own_work
from trainer.practice.records import AttemptSummary
from trainer.progress.db.database import Database, insert_or_replace
from trainer.progress.db.schema import standings
from trainer.progress.lessons import read_revision
from trainer.progress.model import StorageError
from trainer.progress.overview import Cell, LearnerStanding
from trainer.progress.people import lock_learner
from trainer.progress.summaries import read_history

# Raise this when the coach's rules of mastery or the fields of a standing change. Stored standings are then
# worked out again as they are next needed.
RULES = 2
_LEAST_STARS_OF_A_PASS = 2
_DECODER = msgspec.msgpack.Decoder(LearnerStanding)


def read_standings(database: Database, learner_ids: Sequence[str]) -> dict[str, LearnerStanding]:
    with database.reading() as connection:
        found, stale = _stored(connection, learner_ids)
        found |= {learner_id: _work_out(connection, learner_id) for learner_id in stale}
    with suppress(StorageError):  # a read-only database can still be looked at
        for learner_id in stale:
            with database.writing() as connection:
                if lock_learner(connection, learner_id):
                    rebuild_standing(connection, learner_id)
    return found


def update_standing(connection: Connection, learner_id: str, added: AttemptSummary) -> None:
    """The learner must be locked."""
    found, _stale = _stored(connection, [learner_id])
    standing = found.get(learner_id)
    if standing is None or standing.last_at is None or standing.simulated != added.simulated:
        rebuild_standing(connection, learner_id)
        return
    history = read_history(connection, learner_id, added.lesson_id)
    standing.cells[added.lesson_id] = _cell(
        connection, [one for one in history if one.simulated == standing.simulated]
    )
    standing.last_at = max(standing.last_at, added.started_at)
    _write(connection, learner_id, standing)


def rebuild_standing(connection: Connection, learner_id: str) -> None:
    _write(connection, learner_id, _work_out(connection, learner_id))


def _stored(
    connection: Connection, learner_ids: Sequence[str]
) -> tuple[dict[str, LearnerStanding], set[str]]:
    """The standings that hold, and the learners whose standing is out of date."""
    found = {}
    stale = set()
    for row in connection.execute(select(standings).where(standings.c.learner_id.in_(learner_ids))).all():
        with suppress(msgspec.MsgspecError):
            if row.rules == RULES:
                found[row.learner_id] = _DECODER.decode(row.lessons)
                continue
        stale.add(row.learner_id)
    return found, stale


def _work_out(connection: Connection, learner_id: str) -> LearnerStanding:
    counted = own_work(read_history(connection, learner_id))
    if not counted:
        return LearnerStanding()
    cells = {lesson_id: _cell(connection, attempts) for lesson_id, attempts in by_lesson(counted).items()}
    return LearnerStanding(counted[0].simulated, counted[-1].started_at, cells)


def _cell(connection: Connection, attempts: list[AttemptSummary]) -> Cell:
    latest = attempts[-1]
    lesson = read_revision(connection, latest.lesson_revision)
    mastery = coach.mastery(lesson, attempts, datetime.now().astimezone())
    return Cell(
        latest.lesson_title,
        mastery.level,
        len(attempts),
        mastery.best_stars,
        sum(attempt.stars < _LEAST_STARS_OF_A_PASS and not attempt.interrupted for attempt in attempts),
        sum(attempt.duration_s for attempt in attempts),
        mastery.review_at,
        lesson.text if family_of(lesson.id) in NAME_LESSONS else "",
    )


def _write(connection: Connection, learner_id: str, standing: LearnerStanding) -> None:
    row = {"learner_id": learner_id, "rules": RULES, "lessons": msgspec.msgpack.encode(standing)}
    insert_or_replace(connection, standings, row)
