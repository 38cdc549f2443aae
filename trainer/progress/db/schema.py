"""The tables as they are today. A change here needs a migration, and a test compares the two."""

from datetime import UTC, datetime

from sqlalchemy import (
    Boolean,
    Column,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    UniqueConstraint,
)

VERSION = "0002"  # the newest migration
VERSION_TABLE = "magpen_version"


class Moment(TypeDecorator[datetime]):
    """Aware in Python and plain UTC in the database, whatever the zone of the station or the server."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


metadata = MetaData(
    naming_convention={
        "pk": "%(table_name)s_pk",
        "fk": "%(table_name)s_%(column_0_name)s_fk",
        "uq": "%(table_name)s_%(column_0_name)s_uq",
    }
)

classes = Table(
    "classes",
    metadata,
    Column("id", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("name_key", Text, nullable=False, unique=True),
    Column("scheme", Text, nullable=False, server_default=""),  # empty: the school's
)

schemes = Table(
    "schemes",
    metadata,
    Column("id", Text, primary_key=True),
    Column("body", Text, nullable=False),  # the scheme's file
)

learners = Table(
    "learners",
    metadata,
    Column("id", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("name_key", Text, nullable=False),
    Column("number", Integer, nullable=False),  # counts the children who share a name
    Column("class_id", Text, ForeignKey("classes.id")),
    Column("archived", Boolean, nullable=False),
    Column("preferences", Text, nullable=False),  # JSON
    # How a roster last listed the child, so that it finds them again after a rename or a move.
    Column("roster_name", Text, nullable=False),
    Column("roster_class", Text, nullable=False),
    Column("roster_id", Text, nullable=False),
    UniqueConstraint("name_key", "number"),
)

# Only the random id is kept, so that attempts still waiting at other stations are dropped, not stored.
erased_learners = Table("erased_learners", metadata, Column("id", Text, primary_key=True))

lesson_revisions = Table(
    "lesson_revisions",
    metadata,
    Column("revision", Text, primary_key=True),
    Column("lesson_id", Text, nullable=False),
    Column("body", LargeBinary, nullable=False),  # the lesson's JSON, deflated
)

authored_lessons = Table(
    "authored_lessons",
    metadata,
    Column("lesson_id", Text, primary_key=True),
    Column("revision", Text, ForeignKey("lesson_revisions.revision"), nullable=False),
    Column("position", Integer, nullable=False),
)

assignments = Table(
    "assignments",
    metadata,
    Column("id", Text, primary_key=True),
    Column("learner_id", Text, ForeignKey("learners.id")),  # this or the class
    Column("class_id", Text, ForeignKey("classes.id")),
    Column("lesson_id", Text),  # this or the course
    Column("course", Text),
    Column("position", Integer, nullable=False),
)

attempts = Table(
    "attempts",
    metadata,
    Column("id", Text, primary_key=True),
    Column("learner_id", Text, ForeignKey("learners.id"), nullable=False),
    Column("lesson_id", Text, nullable=False),
    Column("lesson_title", Text, nullable=False),
    Column("lesson_revision", Text, ForeignKey("lesson_revisions.revision"), nullable=False),
    Column("started_at", Moment, nullable=False),
    Column("duration_s", Double, nullable=False),
    Column("percent", Double, nullable=False),
    Column("stars", Integer, nullable=False),
    Column("mean_error_mm", Double, nullable=False),
    Column("device", Text, nullable=False),
    Column("strength", Double, nullable=False),
    Column("phase", Text, nullable=False),
    Column("simulated", Boolean, nullable=False),
    Column("misses", Integer, nullable=False),
    Column("skips", Integer, nullable=False),
    Column("hints", Integer, nullable=False),
    Column("fault", Text, nullable=False),
    Column("sparc", Double),
    Column("velocity_peaks", Double),
    Column("pace_mm_s", Double),
    Column("note", Text, nullable=False),  # the teacher's
    Index("attempts_by_time", "learner_id", "started_at"),
    Index("attempts_by_lesson", "learner_id", "lesson_id", "started_at"),
    Index("attempts_by_revision", "lesson_revision"),
)

# Apart from the attempts, so that a list of them never reads the ink.
drawings = Table(
    "drawings",
    metadata,
    Column("attempt_id", Text, ForeignKey("attempts.id"), primary_key=True),
    Column("advice", Text, nullable=False),
    Column("details", Text, nullable=False),  # JSON
    Column("ink", LargeBinary, nullable=False),
)

# Worked out from the attempts as each is saved, so that the class view reads one row for each learner.
standings = Table(
    "standings",
    metadata,
    Column("learner_id", Text, ForeignKey("learners.id"), primary_key=True),
    Column("rules", Integer, nullable=False),
    Column("lessons", LargeBinary, nullable=False),  # MessagePack
)

shared_settings = Table(
    "shared_settings",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", Text, nullable=False),
)
