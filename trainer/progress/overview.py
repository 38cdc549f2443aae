"""A class at a glance, worked out from each learner's standing. Pure."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import msgspec

from trainer.library import DEFAULT_COURSE, Lesson
from trainer.practice.coach import Level
from trainer.progress.model import Learner

AWAY_DAYS = 7
LEVEL_NAMES = {
    Level.NEW: "Not started",
    Level.LEARNING: "Learning",
    Level.STUCK: "Stuck",
    Level.MASTERED: "Mastered",
}


class Cell(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """One learner in one lesson, as the coach saw it after their latest attempt."""

    title: str
    level: Level
    attempts: int
    best_stars: int
    misses: int  # attempts with fewer than two stars
    practice_s: float
    review_at: datetime | None

    def is_due(self, now: datetime) -> bool:
        return self.review_at is not None and now >= self.review_at


class LearnerStanding(msgspec.Struct, array_like=True):
    """Like the coach, this leaves out simulated attempts unless the learner has no others."""

    simulated: bool = False
    last_at: datetime | None = None
    cells: dict[str, Cell] = {}  # by lesson id

    @property
    def attempts(self) -> int:
        return sum(cell.attempts for cell in self.cells.values())

    @property
    def practice_s(self) -> float:
        return sum(cell.practice_s for cell in self.cells.values())

    def at(self, level: Level) -> list[Cell]:
        return [cell for cell in self.cells.values() if cell.level is level]

    def days_away(self, now: datetime) -> int | None:
        """Calendar days since the last attempt; None if there is none."""
        if self.last_at is None:
            return None
        return max(0, (now.date() - self.last_at.astimezone(now.tzinfo).date()).days)


@dataclass(frozen=True)
class Column:
    lesson_id: str
    title: str
    course: str
    text: str = ""

    @property
    def short_title(self) -> str:
        return self.text if 0 < len(self.text) <= 2 else self.title


@dataclass(frozen=True)
class Trouble:
    column: Column
    stuck: int  # learners
    tried: int
    missed_share: float  # of all attempts, those with fewer than two stars


@dataclass(frozen=True)
class Overview:
    now: datetime
    rows: list[tuple[Learner, LearnerStanding]]
    columns: list[Column]  # the lessons that somebody has tried, in teaching order
    stuck: list[tuple[Learner, list[Cell]]]
    away: list[tuple[Learner, int | None]]  # days since the last attempt; None: has not begun
    trouble: list[Trouble]  # the hardest first

    @property
    def simulated(self) -> bool:
        return any(standing.simulated for _, standing in self.rows)


def make_overview(
    learners: Sequence[Learner],
    standings: Mapping[str, LearnerStanding],
    lessons: Iterable[Lesson],
    now: datetime,
) -> Overview:
    rows = [(learner, standings.get(learner.id, LearnerStanding())) for learner in learners]
    by_lesson: dict[str, list[Cell]] = {}
    for _, standing in rows:
        for lesson_id, cell in standing.cells.items():
            by_lesson.setdefault(lesson_id, []).append(cell)
    known = {
        lesson.id: Column(lesson.id, lesson.title, lesson.course or DEFAULT_COURSE, lesson.text)
        for lesson in lessons
        if lesson.id in by_lesson
    }
    others = [
        Column(key, cells[0].title, "Other lessons")
        for key, cells in sorted(by_lesson.items())
        if key not in known
    ]
    first_with_text = {column.text: column for column in reversed(known.values())}
    columns = [  # a joined a and a printed a must not have the same heading
        column if first_with_text[column.text] is column else replace(column, text="")
        for column in known.values()
    ] + others
    stuck = [(learner, cells) for learner, standing in rows if (cells := standing.at(Level.STUCK))]
    absences = [(learner, standing.days_away(now)) for learner, standing in rows]
    away = [(learner, days) for learner, days in absences if days is None or days >= AWAY_DAYS]
    troubles = [_trouble(column, by_lesson[column.lesson_id]) for column in columns]
    return Overview(
        now,
        rows,
        columns,
        sorted(stuck, key=lambda entry: -len(entry[1])),
        sorted(away, key=lambda entry: -(entry[1] or 0)),
        sorted(
            (one for one in troubles if one.stuck >= 2 or (one.tried >= 2 and one.missed_share >= 1 / 3)),
            key=lambda one: (-one.stuck, -one.missed_share),
        ),
    )


def _trouble(column: Column, cells: list[Cell]) -> Trouble:
    missed, attempts = sum(cell.misses for cell in cells), sum(cell.attempts for cell in cells)
    return Trouble(column, Counter(cell.level for cell in cells)[Level.STUCK], len(cells), missed / attempts)
