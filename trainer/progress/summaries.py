"""Between `AttemptSummary` and its row."""

from dataclasses import fields
from typing import Any

from sqlalchemy import Connection, Row, Select, select

from trainer.practice.records import FREE, AttemptSummary, Phase
from trainer.progress.db.schema import attempts

_FIELDS = tuple(field.name for field in fields(AttemptSummary))
_PHASES = {phase.value: phase for phase in Phase}


def select_summaries() -> Select[Any]:
    """Oldest first. Columns added to the query do not disturb `to_summary`."""
    return select(*(attempts.c[name] for name in _FIELDS)).order_by(attempts.c.started_at, attempts.c.id)


def to_summary(row: Row[Any]) -> AttemptSummary:
    values = dict(zip(_FIELDS, row, strict=False))
    values["phase"] = _PHASES[values["phase"]]
    return AttemptSummary(**values)


def to_row(learner_id: str, summary: AttemptSummary) -> dict[str, Any]:
    row = {name: getattr(summary, name) for name in _FIELDS}
    return row | {"phase": summary.phase.value, "learner_id": learner_id, "note": ""}


def read_history(
    connection: Connection, learner_id: str, lesson_id: str | None = None, *, free: bool = False
) -> list[AttemptSummary]:
    """The attempts at lessons, or else the `free` drawings."""
    query = select_summaries().where(attempts.c.learner_id == learner_id, (attempts.c.fault == FREE) == free)
    if lesson_id is not None:
        query = query.where(attempts.c.lesson_id == lesson_id)
    return [to_summary(row) for row in connection.execute(query).all()]
