"""Word lists as teachers type them, paste them and save them."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from trainer.authoring.fonts.runs import cleaned
from trainer.errors import UserError
from trainer.files import decode_text, read_bytes

MOST_WORDS = 500
LIMIT_MB = 2
_LONGEST_ENTRY = 200
_UNPACKED_LIMIT_MB = 30
_MOST_ROWS, _MOST_COLUMNS = 10_000, 100
_SEPARATORS = "\t;,،、，；"
_BULLET = re.compile(r"^(\d{1,3}[.)]|[-*•–·▪◦])\s+(?=\S)")
_HEADINGS = {"word", "words", "word list", "spelling", "spellings", "spelling words", "name", "names", "text"}


def split_words(text: str) -> list[str]:
    """The entries between line ends, commas, semicolons and tabs, or failing those, between spaces."""
    if len(text) > LIMIT_MB * 1_000_000:
        raise _too_many()
    cells = [cell for row in _rows(text) for cell in row if cell.strip()]
    return checked_words(_BULLET.sub("", cells[0].strip()).split() if len(cells) == 1 else _unnumbered(cells))


def read_words(path: Path | str, encoding: str | None = None) -> list[str]:
    """The words in a text, CSV or Excel file. Under a heading such as Word, only that column is read."""
    path = Path(path)
    data = read_bytes(path, LIMIT_MB)
    if data[:2] == b"PK" and data[2:4] < b"\x09":
        rows = _sheet_rows(data, path.name)
    elif data.startswith((b"\xd0\xcf\x11\xe0", b"{\\rtf", b"%PDF")):
        raise _not_a_list(path.name)
    else:
        rows = _rows(decode_text(data, path.name, encoding))
    rows = [row for row in rows if any(cell.strip() for cell in row)]
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx"):
        for number, row in enumerate(rows[: min(5, len(rows) - 1)]):
            for column, cell in enumerate(row):
                if cleaned(cell).casefold() in _HEADINGS and (number == 0 or len(row) > 1):
                    return checked_words(row[column] for row in rows[number + 1 :] if column < len(row))
    cells = [cell for row in rows for cell in row if cell.strip()]
    if not cells:
        raise UserError(f"{path.name} has no words in it; put one on each line.")
    return checked_words(cells[0].split() if len(cells) == 1 else _unnumbered(cells))


def checked_words(entries: Iterable[str]) -> list[str]:
    """The entries tidied, without blanks and repeats, and within the limits."""
    words: dict[str, None] = {}
    for entry in entries:
        if len(entry.strip()) > _LONGEST_ENTRY:
            raise UserError(
                f'"{entry.strip()[:20]}…" is too long for a word list; put one word on each line.'
            )
        if word := " ".join(cleaned(entry).split()):
            words[word] = None
        if len(words) > MOST_WORDS:
            raise _too_many()
    if not words:
        raise UserError("The list has no words in it; type one on each line.")
    return list(words)


def _too_many() -> UserError:
    return UserError(f"The list has more than {MOST_WORDS} words; split it into shorter lists.")


def _not_a_list(name: str) -> UserError:
    return UserError(f"{name} cannot be read as a word list; save it as plain text, CSV or .xlsx.")


def _unnumbered(cells: list[str]) -> list[str]:
    return [_BULLET.sub("", cell.strip()) for cell in cells]


def _rows(text: str) -> list[list[str]]:
    text = re.sub(r"\Asep=.\n", "", text)  # Excel's hint
    rows = []
    for line in text.splitlines():
        separator = next((mark for mark in _SEPARATORS if mark in re.sub(r'"[^"]*"', "", line)), ",")
        try:
            rows.append(next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))
        except csv.Error:
            rows.append([line])
    return rows


def _sheet_rows(data: bytes, name: str) -> list[list[str]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _UNPACKED_LIMIT_MB * 1_000_000:
                raise _too_many()
        sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).active
        sheet.reset_dimensions()  # some programs declare a size that is too small
        rows = islice(sheet.iter_rows(values_only=True, max_col=_MOST_COLUMNS), _MOST_ROWS)
        table = [["" if cell is None else str(cell) for cell in row] for row in rows]
    except UserError:
        raise
    except Exception:  # openpyxl raises whatever the damage happens to cause
        raise _not_a_list(name) from None
    width = max((column + 1 for row in table for column, cell in enumerate(row) if cell), default=0)
    return [row[:width] for row in table]
