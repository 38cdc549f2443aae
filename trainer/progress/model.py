"""The plain values that the store hands out."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from trainer.errors import UserError
from trainer.library import course_id
from trainer.practice.preferences import Preferences


class StorageError(UserError):
    """The database cannot do what was asked just now. The same request may work later."""


class UnreachableError(StorageError):
    """The database does not answer at all, so asking again at once would only mean another wait."""


class DamagedError(StorageError):
    """The database file is not sound."""


class FullError(StorageError):
    """The disk that holds the database file takes no more."""


class NewerError(StorageError):
    """The database has tables that this version does not know."""


@dataclass(frozen=True)
class Learner:
    id: str  # a UUID, so that it means the same child in a spool, a backup and another database
    name: str
    preferences: Preferences = field(default_factory=Preferences)
    class_id: str | None = None
    class_name: str = ""
    archived: bool = False
    namesake: int = 0  # tells children with one name apart: 1, 2 and so on; 0 if the name is unique
    class_scheme: str = ""

    @property
    def label(self) -> str:
        """The name as lists show it."""
        return f"{self.name} ({self.namesake})" if self.namesake else self.name


@dataclass(frozen=True)
class SchoolClass:
    id: str
    name: str
    scheme: str = ""  # empty: the school's


@dataclass(frozen=True)
class Assignment:
    """One lesson or one course, set for a learner or for a class."""

    lesson_id: str | None = None
    course: str | None = None  # its id; in older rows, its English title
    ids: tuple[str, ...] = field(default=(), compare=False, repr=False)  # of the rows that set it

    @property
    def key(self) -> tuple[str | None, str | None]:
        """Equal for assignments of the same work, whether they name a course by its id or by its title."""
        return self.lesson_id, None if self.course is None else course_id(self.course)


def with_preferences(
    learners: list[Learner], learner_id: str, preferences: Preferences, fields: Collection[str]
) -> list[Learner]:
    def changed(old: Preferences) -> Preferences:
        names = Preferences.__struct_fields__
        return Preferences(**{name: getattr(preferences if name in fields else old, name) for name in names})

    return [
        replace(one, preferences=changed(one.preferences)) if one.id == learner_id else one
        for one in learners
    ]
