"""The lesson file: TOML that holds one lesson, or several under `[[lessons]]`."""

import math
import tomllib
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from trainer.errors import BadValueError, UserError
from trainer.files import read_text, write_text
from trainer.geometry import PAGE_MM, Points
from trainer.language import _
from trainer.library.lesson import Lesson, Lines
from trainer.library.mistakes import in_plain_words
from trainer.library.motion import Motion

FORMAT = 2
LIMIT_MB = 50
MOST_STROKES = 20_000
_EDGE_SLACK_MM = 0.01
_FIGURE_REACH_MM = 1000  # artwork may run off the page, but not without bound


def read_lessons(path: Path) -> list[Lesson]:
    """Every lesson in the file, checked, one for each page."""
    return parse_lessons(read_text(path, LIMIT_MB), path.name)


def parse_lessons(text: str, name: str) -> list[Lesson]:
    document = parse_document(text, name)
    if "glyphs" in document:
        raise UserError(
            _("{name} is a handwriting scheme, not a lesson; add it with `magpen schemes import`.", name=name)
        )
    tables = document["lessons"] if set(document) == {"lessons"} else [document]
    try:
        lessons = msgspec.convert(tables, list[Lesson])
        for lesson in lessons:
            _check_geometry(lesson)
    except (msgspec.ValidationError, BadValueError) as error:
        raise UserError(
            _("{name} has a mistake: {mistake}; correct the file.", name=name, mistake=in_plain_words(error))
        ) from None
    if not lessons:
        raise UserError(_("{name} holds no lessons; choose another file.", name=name))
    return [page for lesson in lessons for page in lesson.pages()]


def parse_document(text: str, name: str) -> dict[str, Any]:
    """The tables of a lesson or course file, once its format version is known to be readable."""
    try:
        document = tomllib.loads(unicodedata.normalize("NFC", text))
    except (ValueError, RecursionError) as error:
        raise UserError(
            _("{name} is not a readable lesson file: {reason}; correct the file.", name=name, reason=error)
        ) from None
    version = document.pop("format", None)
    if not isinstance(version, int) or version < 1:
        line = "format = 1"
        raise UserError(
            _(
                "{name} is not a lesson file; those begin with the line {line}.",
                name=name,
                line=line,
            )
        )
    refuse_newer(name, version, FORMAT)
    return document


def refuse_newer(name: str, version: int, newest_known: int) -> None:
    if version > newest_known:
        raise UserError(
            _(
                "{name} was made by a newer MagPen Trainer (format {version}); update this one.",
                name=name,
                version=version,
            )
        )


def check_lesson(lesson: Lesson) -> None:
    """Raises a `UserError` unless a lesson made in code could be saved and read back."""
    try:
        Lesson.from_json(lesson.to_json())
        _check_geometry(lesson)
    except (msgspec.ValidationError, BadValueError) as error:
        raise UserError(_("The lesson cannot be saved: {mistake}.", mistake=in_plain_words(error))) from None


def _check_geometry(lesson: Lesson) -> None:
    if not 1 <= len(lesson.strokes) <= MOST_STROKES:
        raise BadValueError(
            _(
                "a lesson needs 1 to {most:,} strokes, not {found:,}",
                most=MOST_STROKES,
                found=len(lesson.strokes),
            )
        )
    for number, stroke in enumerate(lesson.strokes, start=1):
        if not _on_page(stroke.points, _EDGE_SLACK_MM):
            raise BadValueError(
                _(
                    "stroke {number} leaves the {width:g} x {height:g} mm page",
                    number=number,
                    width=PAGE_MM[0],
                    height=PAGE_MM[1],
                )
            )
    for figure in lesson.backdrop + lesson.picture:
        if not all(_on_page(outline, _FIGURE_REACH_MM) for outline in figure.outlines):
            raise BadValueError(_("a figure lies far off the page"))
    for other in lesson.others:
        if not all(_on_page(line, _FIGURE_REACH_MM) for line in other.lines):
            raise BadValueError(_("a figure lies far off the page"))
    if lesson.writing and not _can_be_written(lesson):
        raise BadValueError(_("a writing lesson needs a text, ruled lines and a single page"))
    for ruling in lesson.rulings:
        heights = ruling.heights
        if not all(map(math.isfinite, heights)) or list(heights) != sorted(heights):
            raise BadValueError(_("ruled lines must run top, middle, base, bottom down the page"))


def _can_be_written(lesson: Lesson) -> bool:
    ruled = bool(lesson.rulings) and all(row.middle < row.base for row in lesson.rulings)
    return ruled and bool(lesson.text.strip()) and len({stroke.page for stroke in lesson.strokes}) == 1


def _on_page(points: Points, slack_mm: float) -> bool:
    return bool((points >= -slack_mm).all() and (points <= np.add(PAGE_MM, slack_mm)).all())


def format_needed(lesson: Lesson) -> int:
    """The oldest format that holds all of the lesson, so that older versions can read what they can use."""
    ruled = any(ruling.style is not Lines.FOUR for ruling in lesson.rulings)
    moving = any(one.moves is not Motion.STILL or one.stroke for one in lesson.backdrop + lesson.picture)
    return 2 if ruled or moving or lesson.others or lesson.writing else 1


def format_lessons(lessons: Sequence[Lesson]) -> str:
    tables = msgspec.to_builtins(lessons)
    body = tables[0] if len(tables) == 1 else {"lessons": tables}
    version = max(map(format_needed, lessons), default=1)
    return msgspec.toml.encode({"format": version, **body}).decode()


def write_lessons(path: Path, lessons: Sequence[Lesson]) -> None:
    write_text(path, format_lessons(lessons))
