"""Every lesson revision that was drawn or authored. A revision never changes once it is stored."""

from collections.abc import Iterable

from sqlalchemy import Connection, delete, func, select

from trainer.library import Lesson, check_lesson
from trainer.progress.db.database import Database, insert_new, insert_or_replace, take_turn
from trainer.progress.db.schema import assignments, authored_lessons, lesson_revisions
from trainer.progress.packed import pack_lesson, unpack_lesson


class Lessons:
    def __init__(self, database: Database) -> None:
        self._database = database

    def authored(self) -> list[Lesson]:
        """The latest revision of each, in the order they were first saved."""
        query = select(lesson_revisions.c.body).join(authored_lessons).order_by(authored_lessons.c.position)
        with self._database.reading() as connection:
            return [unpack_lesson(body) for body in connection.scalars(query).all()]

    def revision(self, revision: str) -> Lesson:
        with self._database.reading() as connection:
            return read_revision(connection, revision)

    def used_ids(self) -> set[str]:
        with self._database.reading() as connection:
            return set(connection.scalars(select(lesson_revisions.c.lesson_id).distinct()))

    def save(self, lessons: Iterable[Lesson]) -> None:
        """All or none. A lesson of several pages becomes one lesson for each."""
        pages = [page for lesson in lessons for page in lesson.pages()]
        for page in pages:
            check_lesson(page)
        with self._database.writing() as connection:
            take_turn(connection)
            query = select(authored_lessons.c.lesson_id, authored_lessons.c.position)
            positions = {row.lesson_id: row.position for row in connection.execute(query)}
            first_free = last_position(connection) + 1
            for free, page in enumerate(pages, start=first_free):
                keep_revision(connection, page.revision, page.id, pack_lesson(page))
                row = {
                    "lesson_id": page.id,
                    "revision": page.revision,
                    "position": positions.setdefault(page.id, free),
                }
                insert_or_replace(connection, authored_lessons, row)

    def remove(self, lesson_id: str) -> None:
        """Takes the lesson out of the library. Attempts keep the revision they were graded against."""
        with self._database.writing() as connection:
            removal = delete(authored_lessons).where(authored_lessons.c.lesson_id == lesson_id)
            if connection.execute(removal).rowcount:
                connection.execute(delete(assignments).where(assignments.c.lesson_id == lesson_id))


def last_position(connection: Connection) -> int:
    return int(connection.scalar(select(func.max(authored_lessons.c.position))) or 0)


def keep_revision(connection: Connection, revision: str, lesson_id: str, body: bytes) -> None:
    insert_new(connection, lesson_revisions, {"revision": revision, "lesson_id": lesson_id, "body": body})


def read_revision(connection: Connection, revision: str) -> Lesson:
    query = select(lesson_revisions.c.body).where(lesson_revisions.c.revision == revision)
    return unpack_lesson(connection.scalar(query) or b"")
