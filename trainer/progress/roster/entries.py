"""Finds the header and the children in a class list."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from trainer.errors import BadValueError, UserError
from trainer.progress.names import clean_name, name_key
from trainer.progress.roster.cells import HEADER_WITHIN_ROWS, Rows, read_cells
from trainer.progress.roster.headings import NAME_ROLES, roles

_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NULL!|NUM!|SPILL!)")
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


def read_roster(path: Path, *, encoding: str | None = None, sheet: str | None = None) -> list[Entry]:
    """Every child in the file, or a `UserError` that names the first row at fault."""
    rows = read_cells(path, encoding, sheet)
    first_row, columns = _find_header(rows, path.name)
    header = rows[first_row - 1] if first_row else []
    entries = []
    for number, row in enumerate(rows[first_row:], start=first_row + 1):
        if (
            not any(row)
            or (header and roles(row) == columns)
            or _FOOTER.fullmatch(" ".join(filter(None, row)))
        ):
            continue
        try:
            if header and any(row[len(header) :]) and path.suffix.lower() not in (".xlsx", ".xlsm"):
                raise BadValueError(
                    "It has more cells than the header; put quotes round a name with a comma."
                )
            if entry := _read_entry(number, row, columns):
                entries.append(entry)
        except BadValueError as error:
            raise UserError(f"Row {number} of {path.name}: {str(error)[0].lower()}{str(error)[1:]}") from None
    if not entries:
        raise UserError(f"{path.name} lists nobody; put one child on each row, under a heading Name.")
    return _with_sound_ids(entries, path.name)


def in_class(entries: list[Entry], class_name: str) -> list[Entry]:
    """Gives this class to the entries that have none."""
    class_name = class_name and clean_name(class_name)
    return [replace(entry, class_name=entry.class_name or class_name) for entry in entries]


def _find_header(rows: Rows, name: str) -> tuple[int, dict[str, int]]:
    """The number of rows before the first child, and the column of each role."""
    best: tuple[int, dict[str, int]] = (0, {})
    for number, row in enumerate(rows[:HEADER_WITHIN_ROWS], start=1):
        found = roles(row)
        follows_title = best[1].keys() == {"child"} or any(cell.endswith(":") for cell in rows[best[0] - 1])
        if len(found) > len(best[1]) or (
            found and len(found) == len(best[1]) and found != best[1] and follows_title
        ):
            best = number, found
    if NAME_ROLES & best[1].keys() == {"last"}:
        raise UserError(f"Row {best[0]} of {name} heads only last names; head another column First name.")
    if best[1]:
        return best
    filled = [
        (number, column, cell)
        for number, row in enumerate(rows, 1)
        for column, cell in enumerate(row)
        if cell
    ]
    if not filled:
        return 0, {}
    # With no header, only a plain column of names is safe. A title would be taken for a child.
    (first_row, first_column, first), others = filled[0], filled[1:]
    stands_apart = bool(others) and (
        others[0][0] > first_row + 1 or _has_digit(first) != _has_digit(others[0][2])
    )
    if stands_apart or any(
        column != first_column or len(cell.split()) > 6 or re.search("[:{}@]", cell)
        for _, column, cell in filled
    ):
        raise UserError(
            f"{name} has no header that is known (row {first_row} begins with {first[:40]}); "
            "put Name, or First name and Last name, above the children."
        )
    return 0, {"name": first_column}


def _has_digit(text: str) -> bool:
    return any(character.isdigit() for character in text)


def _read_entry(number: int, row: list[str], columns: dict[str, int]) -> Entry | None:
    cells = {role: row[column] if column < len(row) else "" for role, column in columns.items()}
    if any(_SPREADSHEET_ERROR.fullmatch(cell) for cell in cells.values()):
        raise BadValueError("A name or class is a date or a formula's error; type it in as text.")
    if any("\ufffd" in cell for cell in cells.values()):
        raise BadValueError("A letter was lost when the file was saved; type it again and save as CSV UTF-8.")
    if NAME_ROLES & columns.keys() != {"child"}:
        cells.pop("child", None)  # beside a column of names, Student holds a number
    name = _whole_name(cells)
    if not name and sum(map(bool, row)) == 1 and "".join(row).rstrip(".").isdigit():
        return None  # numbered in advance and never filled in
    if not name:
        raise BadValueError("The name is empty; type it in, or delete the row.")
    if re.fullmatch(r"[\d\s.,/?-]+", name):
        raise BadValueError(f"{name} is not a name; correct the cell.")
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
        first = kept.setdefault(
            (entry.school_id, name_key(entry.name)) if entry.school_id else entry.row, entry
        )
        if name_key(first.class_name) != name_key(entry.class_name):
            raise UserError(
                f"Rows {first.row} and {entry.row} of {file_name} put a child in two classes; delete one."
            )
    return list(kept.values())
