"""Lessons as a PDF: at true size to lay on the pad, or as ruled practice sheets."""

from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from itertools import pairwise
from pathlib import Path
from typing import TypeVar

import numpy as np
from msgspec.structs import replace

from trainer.authoring import japanese
from trainer.authoring.worksheet.model import (
    FAINT,
    INK,
    Model,
    draw_backdrop,
    draw_pattern,
    draw_puzzle,
    draw_strokes,
)
from trainer.authoring.worksheet.paper import PdfSheet
from trainer.authoring.worksheet.practice import draw_row
from trainer.authoring.worksheet.rows import PracticeRow, RowSize, blank_row, rows_of
from trainer.errors import BadValueError, UserError
from trainer.files import replacing
from trainer.geometry import PAGE_MM
from trainer.language import N_, _, ngettext
from trainer.library import Kind, Lesson, Lines
from trainer.library.rulings import pattern_of, ruled
from trainer.library.wording import course_title, tip_of, title_of
from trainer.practice.composing.sizes import on_one_sheet

MOST_LESSONS = 1000
PRACTICE_HEIGHTS_MM = (5.0, 40.0)
ROW_HEIGHTS_MM = (5.0, 60.0)
_MARGIN_MM = 15.0
_HEADER_MM = 32.0  # this and the next are of a practice sheet
_FOOTER_MM = 29.0
_RULER_MM = 100
_MARK_MM = 8.0
_MARK_GAP_MM = 1.5
_MARK_WIDTH_MM = 0.25
_FINE_WIDTH_MM = 0.15
_FULL_MARKS_LETTER_MM = 30  # smaller letters get smaller dots, arrows and numbers, down to half size
_LONGEST_CREDITS = 300  # characters

# Sizes of text, in millimetres.
_TITLE_SIZE = 7
_TIP_SIZE = 3.8
_LABEL_SIZE = 3.2
_ADVICE_SIZE = 3
_SMALL_SIZE = 2.6

_BLANKS = ((N_("Name"), 40.0), (N_("Date"), 22.0))  # each label, and the length of the line to write on
_BLANK_GAP_MM = 4.0
_LABEL_GAP_MM = 1.0


class Paper(StrEnum):
    A4 = "a4"
    LETTER = "letter"


class Layout(StrEnum):
    PAD = "pad"  # one lesson on each landscape sheet, at true size
    PRACTICE = "practice"  # ruled portrait sheets


_PAPER_MM = {Paper.A4: (210.0, 297.0), Paper.LETTER: (215.9, 279.4)}
_Choice = TypeVar("_Choice", Paper, Model, Layout, Lines)
_NO_SUCH_CHOICE = {
    Paper: N_('There is no paper "{value}"; choose {choices}.'),
    Model: N_('There is no model "{value}"; choose {choices}.'),
    Layout: N_('There is no layout "{value}"; choose {choices}.'),
    Lines: N_('There is no ruling "{value}"; choose {choices}.'),
}


def write_worksheet(
    lessons: Iterable[Lesson],
    path: Path | str,
    *,
    paper: Paper | str = Paper.A4,
    model: Model | str = Model.FULL,
    layout: Layout | str = Layout.PAD,
    lines: Lines | str | None = None,
    row_mm: float | None = None,
    height_mm: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> int:
    """Writes the PDF and gives its number of pages. The practice layout of no lessons is ruled paper.

    Each lesson keeps its own ruling unless `lines` names another. Practice rows are sized by `row_mm`, from
    the top line to the lowest or across a square, or else by `height_mm`, the height of a capital.
    """
    short, long = _PAPER_MM[_chosen(Paper, paper)]
    model = _chosen(Model, model)
    layout = _chosen(Layout, layout)
    style = None if lines is None else _chosen(Lines, lines)
    size = _row_size(layout, height_mm, row_mm)
    pages = [page for lesson in lessons for page in _as_shown(lesson).pages()]
    if len(pages) > MOST_LESSONS:
        raise UserError(
            ngettext(
                "A worksheet holds at most {count:,} lesson; print them in several goes.",
                "A worksheet holds at most {count:,} lessons; print them in several goes.",
                MOST_LESSONS,
            )
        )
    if layout is Layout.PAD and not pages:
        raise UserError(
            _("There is nothing to print; choose a lesson, or the practice layout for ruled paper.")
        )
    if style:
        pages = [ruled(page, style) for page in pages]
    report = progress or (lambda share: None)
    title = _common_title(pages)
    if layout is Layout.PAD:
        sheet = PdfSheet((long, short), title)
        for done, lesson in enumerate(pages, start=1):
            _pad_page(sheet, lesson, model)
            report(done / len(pages))
    else:
        sheet = PdfSheet((short, long), title)
        _practice_pages(sheet, pages, title, model, style or Lines.FOUR, size, report)
    with replacing(Path(path)) as draft:
        draft.write_bytes(sheet.finished())
    return sheet.pages


def _chosen(choices: type[_Choice], value: str) -> _Choice:
    try:
        return choices(str(value).strip().lower())
    except ValueError:
        raise BadValueError(_(_NO_SUCH_CHOICE[choices], value=value, choices=", ".join(choices))) from None


def _row_size(layout: Layout, height_mm: float | None, row_mm: float | None) -> RowSize:
    for height, (least, most) in ((height_mm, PRACTICE_HEIGHTS_MM), (row_mm, ROW_HEIGHTS_MM)):
        if height is not None and not least <= height <= most:
            raise BadValueError(
                _(
                    "Practice rows cannot be {height:g} mm high; choose {least:g} to {most:g} mm.",
                    height=height,
                    least=least,
                    most=most,
                )
            )
    if row_mm and height_mm:
        raise BadValueError(_("Give the height of a row or of a capital, but not both."))
    if row_mm and layout is Layout.PAD:
        raise BadValueError(
            _("A sheet for the pad is at true size; choose the practice layout to set a row height.")
        )
    return RowSize(height_mm, row_mm)


def _as_shown(lesson: Lesson) -> Lesson:
    credit = _(japanese.CREDIT) if lesson.credit == japanese.CREDIT else lesson.credit
    return replace(lesson, title=title_of(lesson), tip=tip_of(lesson), credit=credit)


def _common_title(lessons: Sequence[Lesson]) -> str:
    if len(lessons) == 1:
        return lessons[0].title
    courses = {lesson.course for lesson in lessons}
    if len(courses) == 1 and (course := courses.pop()):
        return course_title(course)
    return _("Handwriting practice")


def _pad_page(sheet: PdfSheet, lesson: Lesson, model: Model) -> None:
    lesson = on_one_sheet(lesson) if lesson.writing else lesson
    sheet.new_page()
    corner = (np.array([sheet.width, sheet.height]) - PAGE_MM) / 2
    left, top = corner
    right, bottom = corner + PAGE_MM
    _header(sheet, lesson.title, left, right, top - 21)
    sheet.text(lesson.tip, left, top - 13.5, _TIP_SIZE, FAINT, room=right - left)

    sheet.clip(left, top, *PAGE_MM)
    draw_pattern(sheet, pattern_of(lesson.rulings, 0, PAGE_MM[0], lesson), corner)
    draw_backdrop(sheet, lesson.backdrop, lambda outline: outline + corner)
    sheet.unclip()
    lines = [line + corner for line in lesson.lines]
    if lesson.kind is Kind.DOTS:
        draw_puzzle(sheet, lines, model)
    else:
        letter_mm = min(
            (ruling.base - ruling.top for ruling in lesson.rulings), default=_FULL_MARKS_LETTER_MM
        )
        size = float(np.clip(letter_mm / _FULL_MARKS_LETTER_MM, 0.5, 1))
        draw_strokes(sheet, lines, model, size, details=[stroke.detail for stroke in lesson.strokes])

    _alignment_marks(sheet, left, top, right, bottom)
    _ruler(sheet, left, bottom + 14, room=_RULER_MM + 10)
    width, height = PAGE_MM
    advice = _(
        "Line up the corner marks with the pad's {width:g} × {height:g} mm drawing area.",
        width=width,
        height=height,
    )
    beside_ruler = right - left - _RULER_MM - 12
    sheet.text(advice, right, bottom + 17, _ADVICE_SIZE, FAINT, align=1, room=beside_ruler)
    sheet.text(lesson.credit, right, bottom + 22, _SMALL_SIZE, FAINT, align=1, room=beside_ruler)


def _header(sheet: PdfSheet, title: str, left: float, right: float, y: float) -> None:
    """The blanks are laid out from the right, and the title has what room is left."""
    end = right
    for label, line_mm in reversed(_BLANKS):
        start = end - line_mm
        sheet.line([(start, y), (end, y)], FAINT, _FINE_WIDTH_MM)
        sheet.text(_(label), start - _LABEL_GAP_MM, y, _LABEL_SIZE, FAINT, align=1)
        end = start - _LABEL_GAP_MM - sheet.text_width(_(label), _LABEL_SIZE) - _BLANK_GAP_MM
    sheet.text(title, left, y, _TITLE_SIZE, INK, room=end - left - _BLANK_GAP_MM)


def _alignment_marks(sheet: PdfSheet, left: float, top: float, right: float, bottom: float) -> None:
    """A cross on each corner of the pad's area, and a tick outside the middle of each side."""
    for x, inward in ((left, 1), (right, -1)):
        for y, downward in ((top, 1), (bottom, -1)):
            sheet.line([(x - inward * _MARK_MM, y), (x + inward * _MARK_MM / 2, y)], INK, _MARK_WIDTH_MM)
            sheet.line([(x, y - downward * _MARK_MM), (x, y + downward * _MARK_MM / 2)], INK, _MARK_WIDTH_MM)
    x, y = (left + right) / 2, (top + bottom) / 2
    for edge, outward in ((left, -1), (right, 1)):
        sheet.line([(edge + outward * _MARK_GAP_MM, y), (edge + outward * _MARK_MM, y)], INK, _MARK_WIDTH_MM)
    for edge, outward in ((top, -1), (bottom, 1)):
        sheet.line([(x, edge + outward * _MARK_GAP_MM), (x, edge + outward * _MARK_MM)], INK, _MARK_WIDTH_MM)


def _ruler(sheet: PdfSheet, left: float, y: float, room: float) -> None:
    """`room` is the width that the advice under it may take."""
    sheet.line([(left, y), (left + _RULER_MM, y)], INK, _FINE_WIDTH_MM)
    for mark in range(_RULER_MM + 1):
        if mark % 10 == 0:
            tick_mm = 3.0
            sheet.text(str(mark // 10), left + mark, y + 5.8, _SMALL_SIZE, INK, align=0.5)
        else:
            tick_mm = 2.2 if mark % 5 == 0 else 1.3
        sheet.line([(left + mark, y), (left + mark, y + tick_mm)], INK, width=0.12)
    advice = _("This ruler is 10 cm (3 15/16 in). If not, print at Actual size or 100%.")
    sheet.text(advice, left, y + 10, _ADVICE_SIZE, FAINT, room=room)


def _practice_pages(
    sheet: PdfSheet,
    lessons: Sequence[Lesson],
    title: str,
    model: Model,
    blank: Lines,
    size: RowSize,
    report: Callable[[float], None],
) -> None:
    """`blank` is the ruling of a sheet with no lessons."""
    left, right = _MARGIN_MM, sheet.width - _MARGIN_MM
    foot = sheet.height - _FOOTER_MM

    def rows(repeats: int) -> list[PracticeRow]:
        return [row for lesson in lessons for row in rows_of(lesson, size, right - left, repeats)]

    def start_page() -> float:
        sheet.new_page()
        _header(sheet, title, left, right, _HEADER_MM - 10)
        _ruler(sheet, left, foot + 4, room=right - left)
        credits = dict.fromkeys(lesson.credit for lesson in lessons if lesson.credit)
        sheet.text(
            "; ".join(credits)[:_LONGEST_CREDITS], left, foot + 18.5, _SMALL_SIZE, FAINT, room=right - left
        )
        return _HEADER_MM

    once = sum(row.height + row.gap_before(row) for row in rows(1))
    content = rows(max(1, int((foot - _HEADER_MM) / once))) if lessons else []
    filler = content[-1].emptied() if content else blank_row(blank, size)
    y = start_page()
    for done, (row, following) in enumerate(pairwise([*content, filler]), start=1):
        needed = row.height
        if row.traced and done < len(content) and not following.traced:
            needed += row.gap_before(following) + following.height  # a row to copy stays under its model
        if y + needed > foot and y > _HEADER_MM:
            y = start_page()
        draw_row(sheet, row, model, left, right, y)
        y += row.height + row.gap_before(following)
        report(done / len(content))
    while filler.ruling and y + filler.height <= foot:
        draw_row(sheet, filler, model, left, right, y)
        y += filler.height + filler.gap_before(filler)
    report(1.0)
