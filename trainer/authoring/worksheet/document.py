"""Lessons as a PDF: at true size to lay on the pad, or as ruled practice sheets."""

from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import TypeVar

import numpy as np
from msgspec.structs import astuple

from trainer.authoring.worksheet.model import (
    FAINT,
    INK,
    Model,
    draw_backdrop,
    draw_puzzle,
    draw_ruling,
    draw_strokes,
)
from trainer.authoring.worksheet.paper import PdfSheet
from trainer.authoring.worksheet.practice import ROW_GAP_MM, PracticeRow, blank_row, draw_row, rows_of
from trainer.errors import BadValueError, UserError
from trainer.files import replacing
from trainer.geometry import PAGE_MM
from trainer.library import Kind, Lesson, Ruling

MOST_LESSONS = 1000
PRACTICE_HEIGHTS_MM = (5.0, 40.0)
_PRACTICE_HEIGHT_MM = 14.0
_MARGIN_MM = 15.0
_HEADER_MM, _FOOTER_MM = 32.0, 29.0  # of a practice sheet
_RULER_MM = 100
_MARK_MM, _MARK_GAP_MM = 8.0, 1.5


class Paper(StrEnum):
    A4 = "a4"
    LETTER = "letter"


class Layout(StrEnum):
    PAD = "pad"  # one lesson on each landscape sheet, at true size
    PRACTICE = "practice"  # ruled portrait sheets


_PAPER_MM = {Paper.A4: (210.0, 297.0), Paper.LETTER: (215.9, 279.4)}
_Choice = TypeVar("_Choice", Paper, Model, Layout)


def write_worksheet(
    lessons: Iterable[Lesson],
    path: Path | str,
    *,
    paper: Paper | str = Paper.A4,
    model: Model | str = Model.FULL,
    layout: Layout | str = Layout.PAD,
    height_mm: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> int:
    """Writes the PDF and gives its number of pages. The practice layout of no lessons is ruled paper.

    `height_mm` is the height of a capital on practice sheets.
    """
    short, long = _PAPER_MM[_chosen(Paper, paper)]
    model, layout = _chosen(Model, model), _chosen(Layout, layout)
    pages = [page for lesson in lessons for page in lesson.pages()]
    if len(pages) > MOST_LESSONS:
        raise UserError(f"A worksheet holds at most {MOST_LESSONS:,} lessons; print them in several goes.")
    if height_mm is not None and not PRACTICE_HEIGHTS_MM[0] <= height_mm <= PRACTICE_HEIGHTS_MM[1]:
        least, most = PRACTICE_HEIGHTS_MM
        raise BadValueError(
            f"Practice rows cannot be {height_mm:g} mm high; choose {least:g} to {most:g} mm."
        )
    if layout is Layout.PAD and not pages:
        raise UserError("There is nothing to print; choose a lesson, or the practice layout for ruled paper.")
    report = progress or (lambda share: None)
    title = _common_title(pages)
    if layout is Layout.PAD:
        sheet = PdfSheet((long, short), title)
        for done, lesson in enumerate(pages, start=1):
            _pad_page(sheet, lesson, model)
            report(done / len(pages))
    else:
        sheet = PdfSheet((short, long), title)
        _practice_pages(sheet, pages, title, model, height_mm or _PRACTICE_HEIGHT_MM, report)
    with replacing(Path(path)) as draft:
        draft.write_bytes(sheet.finished())
    return sheet.pages


def _chosen(choices: type[_Choice], value: str) -> _Choice:
    try:
        return choices(str(value).strip().lower())
    except ValueError:
        raise BadValueError(
            f'There is no {choices.__name__.lower()} "{value}"; choose {", ".join(choices)}.'
        ) from None


def _common_title(lessons: Sequence[Lesson]) -> str:
    if len(lessons) == 1:
        return lessons[0].title
    courses = {lesson.course for lesson in lessons}
    return (courses.pop() if len(courses) == 1 else "") or "Handwriting practice"


def _pad_page(sheet: PdfSheet, lesson: Lesson, model: Model) -> None:
    sheet.new_page()
    corner = (np.array([sheet.width, sheet.height]) - PAGE_MM) / 2
    (left, top), (right, bottom) = corner, corner + PAGE_MM
    _header(sheet, lesson.title, left, right, top - 21)
    sheet.text(lesson.tip, left, top - 13.5, 3.8, FAINT, room=right - left)

    sheet.clip(left, top, *PAGE_MM)
    draw_backdrop(sheet, lesson.backdrop, lambda outline: outline + corner)
    for ruling in lesson.rulings:
        draw_ruling(sheet, Ruling(*(top + y for y in astuple(ruling))), left, right)
    sheet.unclip()
    lines = [line + corner for line in lesson.lines]
    if lesson.kind is Kind.DOTS:
        draw_puzzle(sheet, lines, model)
    else:
        letter_mm = min((ruling.base - ruling.top for ruling in lesson.rulings), default=30)
        size = float(np.clip(letter_mm / 30, 0.5, 1))
        draw_strokes(sheet, lines, model, size, details=[stroke.detail for stroke in lesson.strokes])

    _alignment_marks(sheet, left, top, right, bottom)
    _ruler(sheet, left, bottom + 14)
    width, height = PAGE_MM
    advice = f"Line up the corner marks with the pad's {width:g} × {height:g} mm drawing area."
    sheet.text(advice, right, bottom + 17, 3, FAINT, align=1)
    sheet.text(lesson.credit, right, bottom + 22, 2.6, FAINT, align=1, room=right - left - _RULER_MM - 12)


def _header(sheet: PdfSheet, title: str, left: float, right: float, y: float) -> None:
    sheet.text(title, left, y, 7, INK, room=right - left - 92)
    for label, start, end in (("Name", right - 86, right - 36), ("Date", right - 32, right)):
        sheet.text(label, start, y, 3.2, FAINT)
        sheet.line([(start + 2.5 * len(label), y), (end, y)], FAINT, 0.15)


def _alignment_marks(sheet: PdfSheet, left: float, top: float, right: float, bottom: float) -> None:
    """A cross on each corner of the pad's area, and a tick outside the middle of each side."""
    for x, inward in ((left, 1), (right, -1)):
        for y, downward in ((top, 1), (bottom, -1)):
            sheet.line([(x - inward * _MARK_MM, y), (x + inward * _MARK_MM / 2, y)], INK, 0.25)
            sheet.line([(x, y - downward * _MARK_MM), (x, y + downward * _MARK_MM / 2)], INK, 0.25)
    x, y = (left + right) / 2, (top + bottom) / 2
    for edge, outward in ((left, -1), (right, 1)):
        sheet.line([(edge + outward * _MARK_GAP_MM, y), (edge + outward * _MARK_MM, y)], INK, 0.25)
    for edge, outward in ((top, -1), (bottom, 1)):
        sheet.line([(x, edge + outward * _MARK_GAP_MM), (x, edge + outward * _MARK_MM)], INK, 0.25)


def _ruler(sheet: PdfSheet, left: float, y: float) -> None:
    sheet.line([(left, y), (left + _RULER_MM, y)], INK, 0.15)
    for mark in range(_RULER_MM + 1):
        reach = 3.0 if mark % 10 == 0 else 2.2 if mark % 5 == 0 else 1.3
        sheet.line([(left + mark, y), (left + mark, y + reach)], INK, 0.12)
        if mark % 10 == 0:
            sheet.text(str(mark // 10), left + mark, y + 5.8, 2.6, INK, align=0.5)
    advice = "This ruler is 10 cm (3 15/16 in). If not, print at Actual size or 100%."
    sheet.text(advice, left, y + 10, 3, FAINT)


def _practice_pages(
    sheet: PdfSheet,
    lessons: Sequence[Lesson],
    title: str,
    model: Model,
    height_mm: float,
    report: Callable[[float], None],
) -> None:
    left, right, foot = _MARGIN_MM, sheet.width - _MARGIN_MM, sheet.height - _FOOTER_MM

    def rows(repeats: int) -> list[PracticeRow]:
        return [row for lesson in lessons for row in rows_of(lesson, height_mm, right - left, repeats)]

    def start_page() -> float:
        sheet.new_page()
        _header(sheet, title, left, right, _HEADER_MM - 10)
        _ruler(sheet, left, foot + 4)
        credits = dict.fromkeys(lesson.credit for lesson in lessons if lesson.credit)
        sheet.text("; ".join(credits)[:300], left, foot + 18.5, 2.6, FAINT, room=right - left)
        return _HEADER_MM

    once = sum(row.height + ROW_GAP_MM for row in rows(1))
    content = rows(max(1, int((foot - _HEADER_MM) / once))) if lessons else []
    y = start_page()
    for done, row in enumerate(content, start=1):
        pair = (
            content[done].height + ROW_GAP_MM
            if row.traced and done < len(content) and not content[done].traced
            else 0
        )
        if y + row.height + pair > foot and y > _HEADER_MM:
            y = start_page()
        draw_row(sheet, row, model, left, right, y)
        y += row.height + ROW_GAP_MM
        report(done / len(content))
    filler = PracticeRow(content[-1].height, content[-1].ruling) if content else blank_row(height_mm)
    while filler.ruling and y + filler.height <= foot:
        draw_row(sheet, filler, model, left, right, y)
        y += filler.height + ROW_GAP_MM
    report(1.0)
