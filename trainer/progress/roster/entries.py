"""Finds the header and the children in a class list."""

import re
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from trainer.errors import BadValueError, UserError
from trainer.files import decode_names
from trainer.language import _
from trainer.progress.names import clean_name, name_key, tidy
from trainer.progress.roster.headings import NAME_ROLES, is_heading_to_the_letter, roles
from trainer.tables import (
    HEADER_WITHIN_ROWS,
    SPREADSHEET_ERROR,
    HeaderFit,
    Quotes,
    Rows,
    TableKind,
    read_table,
)

_MOST_WORDS_IN_A_NAME = 6
_LONGEST_QUOTATION = 40  # of a cell, in a message
_FOOTER = re.compile(
    r"(grand |sub)?(totals?|count|sum|summe|gesamt)\b[\W\d]*"
    r"(learners?|students?|pupils?|children|rows?)?[\W\d]*"
    r"|\(?\d+ (learners?|students?|pupils?|children|rows?)\b.*|page \d+.*|#\s.*|[-=_*\s]+|```\w*"
    r"|(printed|generated|exported|created|source|notes?)( on| by| at| from|:| \d).*",
    re.IGNORECASE,
)
_FAMILY_NAME_FIRST = re.compile("[\u3005\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3\uf900-\ufaff]+")


@dataclass(frozen=True)
class Entry:
    row: int
    name: str
    class_name: str = ""
    school_id: str = ""


def _header_fit(rows: Rows) -> HeaderFit | None:
    headers = [row for row in rows if roles(row)]
    if not headers:
        return None
    return HeaderFit(max(len(roles(row)) for row in headers), max(map(len, headers)))


_CLASS_LIST = TableKind(
    limit_mb=10,
    most_rows=20_000,
    header_fit=_header_fit,
    quotes=Quotes.STRICT,
    decode=partial(decode_names, is_heading=is_heading_to_the_letter),
    takes_open_sheet=False,
)


def read_roster(path: Path, *, encoding: str | None = None, sheet: str | None = None) -> list[Entry]:
    """Every child in the file, or a `UserError` that names the first row at fault."""
    table = read_table(path, _CLASS_LIST, encoding, sheet)
    rows = [[tidy(cell) for cell in row] for row in table.rows]
    first_row, columns = _find_header(rows, path.name)
    header = rows[first_row - 1] if first_row else []
    entries = []
    for number, row in enumerate(rows[first_row:], start=first_row + 1):
        repeats_header = header and roles(row) == columns
        if not any(row) or repeats_header or _FOOTER.fullmatch(" ".join(filter(None, row))):
            continue
        try:
            if header and any(row[len(header) :]) and not table.from_workbook:
                raise BadValueError(
                    _("It has more cells than the header; put quotes round a name with a comma.")
                )
            if entry := _read_entry(number, row, columns):
                entries.append(entry)
        except BadValueError as error:
            raise UserError(
                _("Row {row} of {file}: {problem}", row=number, file=path.name, problem=error)
            ) from None
    if not entries:
        raise UserError(
            _("{file} lists nobody; put one child on each row, under a heading Name.", file=path.name)
        )
    return _with_sound_ids(entries, path.name)


def in_class(entries: list[Entry], class_name: str) -> list[Entry]:
    """Gives this class to the entries that have none."""
    class_name = class_name and clean_name(class_name)
    return [replace(entry, class_name=entry.class_name or class_name) for entry in entries]


def _find_header(rows: Rows, name: str) -> tuple[int, dict[str, int]]:
    """The number of rows before the first child, and the column of each role."""
    header_row = 0
    columns: dict[str, int] = {}
    for number, row in enumerate(rows[:HEADER_WITHIN_ROWS], start=1):
        found = roles(row)
        # "Students" or "Name:" above the table looks like a header, but gives way to one as good.
        follows_title = columns.keys() == {"child"} or any(
            cell.endswith(":") for cell in rows[header_row - 1]
        )
        as_good = found and len(found) == len(columns) and found != columns
        if len(found) > len(columns) or (as_good and follows_title):
            header_row, columns = number, found
    if NAME_ROLES & columns.keys() == {"last"}:
        raise UserError(
            _(
                "Row {row} of {file} heads only last names; head another column First name.",
                row=header_row,
                file=name,
            )
        )
    return header_row, columns or _lone_column(rows, name)


def _lone_column(rows: Rows, name: str) -> dict[str, int]:
    """With no header, only a plain column of names is safe. A title would be taken for a child."""
    filled = [
        (number, column, cell)
        for number, row in enumerate(rows, 1)
        for column, cell in enumerate(row)
        if cell
    ]
    if not filled:
        return {}
    first_row, first_column, first = filled[0]
    has_title = False
    if len(filled) > 1:
        second_row, _column, second = filled[1]
        has_title = second_row > first_row + 1 or _has_digit(first) != _has_digit(second)
    all_names = all(column == first_column and _could_be_a_name(cell) for _row, column, cell in filled)
    if has_title or not all_names:
        raise UserError(
            _(
                "{file} has no header that is known (row {row} begins with {cell}); "
                "put Name, or First name and Last name, above the children.",
                file=name,
                row=first_row,
                cell=first[:_LONGEST_QUOTATION],
            )
        )
    return {"name": first_column}


def _could_be_a_name(cell: str) -> bool:
    return len(cell.split()) <= _MOST_WORDS_IN_A_NAME and not re.search("[:{}@]", cell)


def _has_digit(text: str) -> bool:
    return any(character.isdigit() for character in text)


def _read_entry(number: int, row: list[str], columns: dict[str, int]) -> Entry | None:
    cells = {role: row[column] if column < len(row) else "" for role, column in columns.items()}
    if any(SPREADSHEET_ERROR.fullmatch(cell) for cell in cells.values()):
        raise BadValueError(_("A name or class is a date or a formula's error; type it in as text."))
    if any("\ufffd" in cell for cell in cells.values()):
        raise BadValueError(
            _("A letter was lost when the file was saved; type it again and save as CSV UTF-8.")
        )
    if NAME_ROLES & columns.keys() != {"child"}:
        cells.pop("child", None)  # beside a column of names, Student holds a number
    name = _whole_name(cells)
    if not name and len([cell for cell in row if cell]) == 1 and "".join(row).rstrip(".").isdigit():
        return None  # numbered in advance and never filled in
    if not name:
        raise BadValueError(_("The name is empty; type it in, or delete the row."))
    if re.fullmatch(r"[\d\s.,/?-]+", name):
        raise BadValueError(_("{cell} is not a name; correct the cell.", cell=name))
    class_name = cells.get("class", "")
    return Entry(number, clean_name(name), class_name and clean_name(class_name), cells.get("id", ""))


def _whole_name(cells: dict[str, str]) -> str:
    if cells.get("full") and not {"first", "last"} <= cells.keys():
        return cells["full"]
    either = cells.get("name") or cells.get("child", "")
    first, last = cells.get("first", ""), cells.get("last", "")
    if not (first or last):
        return either or cells.get("full", "")
    if "first" not in cells or "last" not in cells:
        part = set(name_key(first or last).split())
        if part < set(name_key(either).replace(",", " ").split()):
            return either  # the whole name, with one part repeated in a column of its own
        first, last = first or either, last or either
    if _FAMILY_NAME_FIRST.fullmatch(last + first):
        return last + first
    return " ".join(filter(None, (first, cells.get("infix"), last)))


def _with_sound_ids(entries: list[Entry], file_name: str) -> list[Entry]:
    """Drops ids that only count the rows, and rows that list a child again under the same id."""
    # A spreadsheet drops leading zeros and may add decimal ones, so neither must matter.
    entries = [
        replace(entry, school_id=re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", name_key(entry.school_id)).lstrip("0"))
        for entry in entries
    ]
    if [entry.school_id for entry in entries] == [str(count + 1) for count in range(len(entries))]:
        return [replace(entry, school_id="") for entry in entries]
    kept: dict[object, Entry] = {}
    for entry in entries:
        child = (entry.school_id, name_key(entry.name)) if entry.school_id else entry.row
        first = kept.setdefault(child, entry)
        if name_key(first.class_name) != name_key(entry.class_name):
            raise UserError(
                _(
                    "Rows {first} and {second} of {file} put a child in two classes; delete one.",
                    first=first.row,
                    second=entry.row,
                    file=file_name,
                )
            )
    return list(kept.values())
