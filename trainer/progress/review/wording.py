"""Plain words for stored values, the same in the app, the report and the terminal."""

from datetime import date

from trainer.practice.records import AttemptSummary
from trainer.practice.words import PHASE_NAMES
from trainer.progress.overview import Cell, Trouble

_DEVICE_NAMES = {"mouse": "mouse or stylus", "touch": "touch screen"}


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def duration(seconds: float) -> str:
    minutes = round(seconds / 60)
    if seconds < 59.5:
        return f"{seconds:.0f} s"
    return f"{minutes} min" if minutes < 60 else f"{minutes // 60} h {minutes % 60} min"


def day(when: date) -> str:
    return f"{when.day} {when:%b}"


def moment(attempt: AttemptSummary) -> str:
    local = attempt.started_at.astimezone()
    return f"{day(local)} {local:%Y, %H:%M}"


def last_seen(days: int | None) -> str:
    return {None: "not yet", 0: "today", 1: "yesterday"}.get(days) or f"{days} days ago"


def absence(days: int | None) -> str:
    return "has not begun" if days is None else counted(days, "day")


def device(name: str) -> str:
    return _DEVICE_NAMES.get(name, name)


def guidance(attempt: AttemptSummary) -> str:
    return f"guided {attempt.strength:.0%}" if attempt.guided else "unguided"


def conditions(attempt: AttemptSummary) -> str:
    parts = [PHASE_NAMES[attempt.phase], guidance(attempt), device(attempt.device)]
    return " · ".join([*parts, "simulated"] if attempt.simulated else parts)


def titles(cells: list[Cell]) -> str:
    return cells[0].title + (f" and {len(cells) - 1} more" if len(cells) > 1 else "")


def trouble(lesson: Trouble) -> str:
    if lesson.stuck:
        return f"{lesson.stuck} of {lesson.tried} stuck"
    return f"{lesson.missed_share:.0%} under 2 stars"
