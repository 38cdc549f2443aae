"""Word lists as teachers type them, paste them and save them."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from trainer.authoring.fonts.runs import cleaned
from trainer.errors import UserError
from trainer.files import decode_words, read_bytes, without_mojibake
from trainer.language import _
from trainer.tables import (
    SPREADSHEET_ERROR,
    HeaderFit,
    OtherFormatError,
    Quotes,
    Rows,
    TableKind,
    is_document,
    parse_table,
)

MOST_WORDS = 500
LIMIT_MB = 2
_LONGEST_ENTRY = 200
_LONGEST_QUOTATION = 20  # of an entry, in a message
_MOST_TITLE_ROWS = 5
_CELL = re.compile(r' *"[^"]*" *(?![^\t;,])|[^\t;,،、，；]+')
_COMMENT = re.compile(r"# \w")  # a line that a program puts above what it exports
_BULLET = re.compile(r"^(\d{1,3}[.)]|[-*•–·▪◦])\s+(?=\S)")
_WORD_HEADINGS = {"word", "words", "word list", "spelling", "spellings", "spelling words"}
_OTHER_HEADINGS = {"name", "names", "first name", "text"}  # these count only where there is none of those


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
    if is_document(data) or path.suffix.lower() in (".csv", ".tsv"):
        entries = _entries(_table_rows(data, path.name, encoding), path.name)
    elif (text := decode_words(data, path.name, encoding)).strip():
        return split_words(without_mojibake(text))
    else:
        entries = []
    if not any(map(cleaned, entries)):
        raise UserError(_("{file} has no words in it; put one on each line.", file=path.name))
    return checked_words(entries)


def _table_rows(data: bytes, name: str, encoding: str | None) -> Rows:
    kind = TableKind(
        LIMIT_MB,
        most_rows=100_000,
        header_fit=_header_fit,
        quotes=Quotes.FORGIVING,
        decode=decode_words,
        needs_no_header=_is_mostly_single_words,
    )
    try:
        return parse_table(data, name, kind, encoding).rows
    except OtherFormatError:
        raise UserError(
            _("{file} cannot be read as a word list; save it as plain text, CSV or .xlsx.", file=name)
        ) from None


class _Heading(NamedTuple):
    row: int
    column: int


def _find_heading(rows: Rows) -> _Heading | None:
    filled = [number for number, row in enumerate(rows) if any(row)][:_MOST_TITLE_ROWS]
    has_columns = any(any(row[1:]) for row in rows)
    for headings in (_WORD_HEADINGS, _OTHER_HEADINGS):
        for number in filled:
            # A list may well hold the word "name", but a heading has a capital or stands over a table.
            heads_a_table = number == filled[0] and (has_columns or headings is _WORD_HEADINGS)
            for column, cell in enumerate(rows[number]):
                if (heads_a_table or cell[:1].isupper()) and cell.casefold().rstrip(":") in headings:
                    return _Heading(number, column)
    return None


def _header_fit(rows: Rows) -> HeaderFit | None:
    heading = _find_heading(rows)
    return HeaderFit(merit=1, width=len(rows[heading.row])) if heading else None


def _is_mostly_single_words(rows: Rows) -> bool:
    cells = [cell for row in rows for cell in row if cell]
    return len([cell for cell in cells if " " not in cell]) >= len(cells) / 2


def _entries(rows: Rows, name: str) -> list[str]:
    """The column under the heading; with no heading, every cell but comments, dates and numbering."""
    heading = _find_heading(rows)
    if heading is None:
        return [cell for row in rows if not _COMMENT.match("".join(row)) for cell in _words_in(row)]
    entries = []
    for number, row in enumerate(rows[heading.row + 1 :], start=heading.row + 2):
        cell = row[heading.column] if heading.column < len(row) else ""
        if SPREADSHEET_ERROR.fullmatch(cell):
            raise UserError(
                _(
                    "Row {row} of {file} has a date or a formula's error for a word; type it in as text.",
                    row=number,
                    file=name,
                )
            )
        entries.append(cell)
    return entries


def _words_in(row: list[str]) -> list[str]:
    cells = [cell for cell in row if not SPREADSHEET_ERROR.fullmatch(cell)]
    has_letters = any(map(str.isalpha, "".join(cells)))
    return [cell for cell in cells if not (has_letters and cell.isdigit())]


def checked_words(entries: Iterable[str]) -> list[str]:
    """The entries tidied, without blanks and repeats, and within the limits."""
    words: dict[str, None] = {}
    for entry in entries:
        if len(entry.strip()) > _LONGEST_ENTRY:
            raise UserError(
                _(
                    '"{beginning}…" is too long for a word list; put one word on each line.',
                    beginning=entry.strip()[:_LONGEST_QUOTATION],
                )
            )
        if word := " ".join(cleaned(entry).split()):
            words[word] = None
        if len(words) > MOST_WORDS:
            raise _too_many()
    if not words:
        raise UserError(_("The list has no words in it; type one on each line."))
    return list(words)


def _too_many() -> UserError:
    return UserError(_("The list has more than {most} words; split it into shorter lists.", most=MOST_WORDS))
