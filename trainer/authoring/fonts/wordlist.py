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
_MOST_TITLE_ROWS = 5
_CELL = re.compile(r' *"[^"]*" *(?![^\t;,])|[^\t;,،、，；]+')
_BULLET = re.compile(r"^(\d{1,3}[.)]|[-*•–·▪◦])\s+(?=\S)")
_HEADINGS = (  # by preference
    {"word", "words", "word list", "spelling", "spellings", "spelling words"},
    {"name", "names", "first name", "text"},
)


def split_words(text: str) -> list[str]:
    """The entries between line ends, commas, semicolons and tabs, or failing those, between spaces."""
    if len(text) > LIMIT_MB * 1_000_000:
        raise _too_many()
    cells = [cell for line in text.splitlines() for cell in map(str.strip, _CELL.findall(line)) if cell]
    cells = [_BULLET.sub("", cell[1:-1] if cell[0] == cell[-1] == '"' else cell) for cell in cells]
    return checked_words(cells[0].split() if len(cells) == 1 else cells)


def read_words(path: Path | str, encoding: str | None = None) -> list[str]:
    """The words in a text, CSV or Excel file. Under a heading such as Word, only that column is read."""
    path = Path(path)
    data = read_bytes(path, LIMIT_MB)
    if data.startswith((b"\xd0\xcf\x11\xe0", b"{\\rtf", b"%PDF")):
        raise _not_a_list(path.name)
    if data.startswith(b"PK\3\4"):
        entries = _entries(_sheet_rows(data, path.name))
    elif path.suffix.lower() in (".csv", ".tsv"):
        entries = _entries(_csv_rows(decode_text(data, path.name, encoding), path.name))
    elif (text := decode_text(data, path.name, encoding)).strip():
        return split_words(text)
    else:
        entries = []
    if not any(map(cleaned, entries)):
        raise UserError(f"{path.name} has no words in it; put one on each line.")
    return checked_words(entries)


def _entries(rows: list[list[str]]) -> list[str]:
    """The column of words under its heading; with no heading, every cell but for numbers beside words."""
    rows = [cells for row in rows if any(cells := [" ".join(cell.split()) for cell in row])]
    for headings in _HEADINGS:
        for number, row in enumerate(rows[:_MOST_TITLE_ROWS]):
            for column, cell in enumerate(row):
                # A list may well hold the word "name", but a heading has a capital or stands over a table.
                stands_out = cell[:1].isupper() or (
                    number == 0 and (len(row) > 1 or headings is _HEADINGS[0])
                )
                if stands_out and cell.casefold().rstrip(":") in headings:
                    return [row[column] for row in rows[number + 1 :] if column < len(row)]
    return [
        cell for row in rows for cell in row if not cell.isdigit() or not any(map(str.isalpha, "".join(row)))
    ]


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


def _csv_rows(text: str, name: str) -> list[list[str]]:
    text = re.sub(r"\Asep=.\n|^```.*$", "", text, flags=re.MULTILINE)  # Excel's hint, and a pasted code fence
    unquoted = re.sub(r'"[^"]*"', "", text[:10_000])
    try:
        return list(
            csv.reader(io.StringIO(text), delimiter=max(",;\t", key=unquoted.count), skipinitialspace=True)
        )
    except csv.Error:
        raise _not_a_list(name) from None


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
