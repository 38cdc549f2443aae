"""A class at a glance, worked out from each learner's standing. Pure."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

import msgspec

from trainer.language import N_, _
from trainer.library import DEFAULT_COURSE, Catalogue, Lesson
from trainer.library.catalogue import NAME_COURSE, NAME_LESSONS
from trainer.library.tasks import CHECK_UPS
from trainer.library.versions import family_of
from trainer.library.wording import course_title, lesson_title, title_of
from trainer.practice.coach import Level
from trainer.progress.model import Learner

AWAY_DAYS = 7
LEVEL_NAMES = {
    Level.NEW: N_("Not started"),
    Level.LEARNING: N_("Learning"),
    Level.STUCK: N_("Stuck"),
    Level.MASTERED: N_("Mastered"),
}
LONGEST_SHORT_TITLE = 2  # characters, which is what fits over a column of marks
# A lesson is hard for the class if several learners are stuck on it, or several tried it and often missed.
_SEVERAL = 2
_OFTEN = 1 / 3


class Cell(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """One learner in one lesson, as the coach saw it after their latest attempt."""

    title: str  # as stored; `library.wording.lesson_title` gives the one to show
    level: Level
    attempts: int
    best_stars: int
    misses: int  # attempts with fewer than two stars
    practice_s: float
    review_at: datetime | None
    text: str = ""  # of My name: the name

    def is_due(self, now: datetime) -> bool:
        return self.review_at is not None and now >= self.review_at


class LearnerStanding(msgspec.Struct, array_like=True):
    """Like the coach, this leaves out simulated attempts unless the learner has no others."""

    simulated: bool = False
    last_at: datetime | None = None
    cells: dict[str, Cell] = {}  # by lesson id; after `as_taught`, by family
    earlier: list[Cell] = []  # in a handwriting, or of a name, that is no longer theirs

    @property
    def attempts(self) -> int:
        return sum(cell.attempts for cell in (*self.cells.values(), *self.earlier))

    @property
    def practice_s(self) -> float:
        return sum(cell.practice_s for cell in (*self.cells.values(), *self.earlier))

    def at(self, level: Level) -> list[Cell]:
        return [cell for cell in self.cells.values() if cell.level is level]

    def days_away(self, now: datetime) -> int | None:
        """Calendar days since the last attempt; None if there is none."""
        if self.last_at is None:
            return None
        return max(0, (now.date() - self.last_at.astimezone(now.tzinfo).date()).days)


def as_taught(standing: LearnerStanding, catalogue: Catalogue, called: str) -> LearnerStanding:
    """One cell for each family of lessons: that of the version which the learner is taught now."""
    cells: dict[str, Cell] = {}
    earlier = []
    for lesson_id, cell in standing.cells.items():
        family = family_of(lesson_id)
        if family in NAME_LESSONS:
            current = cell.text in ("", called)
        else:
            current = family not in catalogue or catalogue.get(family).id == lesson_id
            current &= family not in CHECK_UPS  # which are never mastered, and have a page of their own
        if not current:
            earlier.append(cell)
            continue
        if family in cells:
            earlier.append(cells[family])
        cells[family] = cell
    return msgspec.structs.replace(standing, cells=cells, earlier=earlier)


@dataclass(frozen=True)
class Column:
    """A family of lessons, with its title and its course's as they are shown."""

    lesson_id: str
    title: str
    course: str
    text: str = ""

    @property
    def short_title(self) -> str:
        return self.text if 0 < len(self.text) <= LONGEST_SHORT_TITLE else self.title


@dataclass(frozen=True)
class Trouble:
    column: Column
    stuck: int  # learners
    tried: int
    missed_share: float  # of all attempts, those with fewer than two stars

    @property
    def stands_out(self) -> bool:
        return self.stuck >= _SEVERAL or (self.tried >= _SEVERAL and self.missed_share >= _OFTEN)


@dataclass(frozen=True)
class Overview:
    now: datetime
    rows: list[tuple[Learner, LearnerStanding]]
    columns: list[Column]  # the lessons that somebody has tried, in teaching order
    stuck: list[tuple[Learner, list[Cell]]]  # with titles as they are shown
    away: list[tuple[Learner, int | None]]  # days since the last attempt; None: has not begun
    trouble: list[Trouble]  # the hardest first

    @property
    def simulated(self) -> bool:
        return any(standing.simulated for _learner, standing in self.rows)


def make_overview(
    learners: Sequence[Learner],
    standings: Mapping[str, LearnerStanding],
    lessons: Iterable[Lesson],
    now: datetime,
) -> Overview:
    rows = [(learner, standings.get(learner.id, LearnerStanding())) for learner in learners]
    by_lesson: dict[str, list[Cell]] = {}
    for _learner, standing in rows:
        for lesson_id, cell in standing.cells.items():
            by_lesson.setdefault(lesson_id, []).append(cell)
    columns = _columns(lessons, by_lesson)
    stuck = [(learner, cells) for learner, standing in rows if (cells := _stuck_on(standing))]
    absences = [(learner, standing.days_away(now)) for learner, standing in rows]
    away = [(learner, days) for learner, days in absences if days is None or days >= AWAY_DAYS]
    troubles = [_trouble(column, by_lesson[column.lesson_id]) for column in columns]
    return Overview(
        now,
        rows,
        columns,
        sorted(stuck, key=lambda entry: -len(entry[1])),
        sorted(away, key=lambda entry: -(entry[1] or 0)),
        sorted((one for one in troubles if one.stands_out), key=lambda one: (-one.stuck, -one.missed_share)),
    )


def _columns(lessons: Iterable[Lesson], tried: Mapping[str, list[Cell]]) -> list[Column]:
    """The lessons that were tried: first those in the library, then any that have left it."""
    columns: dict[str, Column] = {}
    texts_taken: set[str] = set()
    for lesson in lessons:
        if (family := family_of(lesson.id)) in tried:
            # A joined a and a printed a must not have the same heading.
            text = "" if lesson.text in texts_taken else lesson.text
            texts_taken.add(text)
            course = course_title(lesson.course or DEFAULT_COURSE)
            columns[family] = Column(family, title_of(lesson), course, text)
    for lesson_id in sorted(tried.keys() - columns.keys()):
        title = lesson_title(lesson_id, tried[lesson_id][0].title)
        course = course_title(NAME_COURSE) if lesson_id in NAME_LESSONS else _("Other lessons")
        columns[lesson_id] = Column(lesson_id, title, course)
    return list(columns.values())


def _stuck_on(standing: LearnerStanding) -> list[Cell]:
    return [
        msgspec.structs.replace(cell, title=lesson_title(lesson_id, cell.title))
        for lesson_id, cell in standing.cells.items()
        if cell.level is Level.STUCK
    ]


def _trouble(column: Column, cells: list[Cell]) -> Trouble:
    stuck = sum(cell.level is Level.STUCK for cell in cells)
    missed_share = sum(cell.misses for cell in cells) / sum(cell.attempts for cell in cells)
    return Trouble(column, stuck, len(cells), missed_share)
