"""The first tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    _table(
        "classes",
        *_required(sa.Text, "id", "name", "name_key"),
        sa.UniqueConstraint("name_key", name="classes_name_key_uq"),
    )
    _table(
        "learners",
        *_required(sa.Text, "id", "name", "name_key"),
        *_required(sa.Integer, "number"),
        sa.Column("class_id", sa.Text),
        *_required(sa.Boolean, "archived"),
        *_required(sa.Text, "preferences", "roster_name", "roster_class", "roster_id"),
        sa.UniqueConstraint("name_key", "number", name="learners_name_key_uq"),
        class_id="classes.id",
    )
    _table("erased_learners", *_required(sa.Text, "id"))
    _table(
        "lesson_revisions", *_required(sa.Text, "revision", "lesson_id"), *_required(sa.LargeBinary, "body")
    )
    _table(
        "authored_lessons",
        *_required(sa.Text, "lesson_id", "revision"),
        *_required(sa.Integer, "position"),
        revision="lesson_revisions.revision",
    )
    _table(
        "assignments",
        *_required(sa.Text, "id"),
        *(sa.Column(name, sa.Text) for name in ("learner_id", "class_id", "lesson_id", "course")),
        *_required(sa.Integer, "position"),
        learner_id="learners.id",
        class_id="classes.id",
    )
    _table(
        "attempts",
        *_required(sa.Text, "id", "learner_id", "lesson_id", "lesson_title", "lesson_revision"),
        *_required(sa.DateTime, "started_at"),
        *_required(sa.Double, "duration_s", "percent", "mean_error_mm", "strength"),
        *_required(sa.Integer, "stars", "misses", "skips", "hints"),
        *_required(sa.Boolean, "simulated"),
        *(sa.Column(name, sa.Double) for name in ("sparc", "velocity_peaks", "pace_mm_s")),
        *_required(sa.Text, "device", "phase", "fault", "note"),
        learner_id="learners.id",
        lesson_revision="lesson_revisions.revision",
    )
    op.create_index("attempts_by_time", "attempts", ["learner_id", "started_at"])
    op.create_index("attempts_by_lesson", "attempts", ["learner_id", "lesson_id", "started_at"])
    op.create_index("attempts_by_revision", "attempts", ["lesson_revision"])
    _table(
        "drawings",
        *_required(sa.Text, "attempt_id", "advice", "details"),
        *_required(sa.LargeBinary, "ink"),
        attempt_id="attempts.id",
    )
    _table(
        "standings",
        *_required(sa.Text, "learner_id"),
        *_required(sa.Integer, "rules"),
        *_required(sa.LargeBinary, "lessons"),
        learner_id="learners.id",
    )
    _table("shared_settings", *_required(sa.Text, "name", "value"))


def _required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _table(name: str, key: sa.Column[Any], /, *parts: Any, **references: str) -> None:
    """A table whose first column is its primary key."""
    foreign_keys = [
        sa.ForeignKeyConstraint([column], [target], name=f"{name}_{column}_fk")
        for column, target in references.items()
    ]
    op.create_table(name, key, *parts, sa.PrimaryKeyConstraint(key.name, name=f"{name}_pk"), *foreign_keys)
