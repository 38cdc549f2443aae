"""The one reader of CSV files and workbooks. It gives cells as text; callers say what the cells mean."""

import csv
import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any, NamedTuple

from trainer.errors import UserError
from trainer.files import decode_text, read_bytes, without_mojibake
from trainer.language import _

HEADER_WITHIN_ROWS = 60
SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NULL!|NUM!|SPILL!)")
_NO_VALUE = "#VALUE!"
_UNPACKED_LIMIT_MB = 100
_MOST_COLUMNS = 1000  # a whole word list may stand in one row
_LONGEST_LINE = 20_000
_SEPARATORS = ",;\t|"
_ZIP_SIGNATURE = b"PK\x03\x04"
_OTHER_SIGNATURES = (b"\xd0\xcf\x11\xe0", b"%PDF", b"{\\rtf")  # the first is .xls, or a locked .xlsx
_MARKUP = ("<html", "<?xml", "<!doc", "<tabl")  # some programs export a web page and call it a spreadsheet
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', re.IGNORECASE)
_CODE_FENCE = re.compile(r"^```.*$", re.MULTILINE)  # comes along when a table is copied from a chat

Rows = list[list[str]]


class OtherFormatError(UserError):
    """The file is neither text nor a workbook that can be opened."""


class Quotes(Enum):
    """What becomes of a quotation mark that is not closed on its own line."""

    STRICT = auto()  # the cell runs on to the closing mark; without one, the file is refused
    FORGIVING = auto()  # likewise, but without one each line is a row
    BY_LINE = auto()  # each line is a row, always


class HeaderFit(NamedTuple):
    """Of the ways to split a file into cells, the one with the greatest fit is taken."""

    merit: int
    width: int  # of the header, in cells


@dataclass(frozen=True)
class TableKind:
    """What the reader must know about one kind of table, such as a class list."""

    limit_mb: float
    most_rows: int
    header_fit: Callable[[Rows], HeaderFit | None]  # is given the first rows; None if they hold no header
    quotes: Quotes
    decode: Callable[[bytes, str, str | None], str] = decode_text
    spaces_separate: bool = False  # if nothing else gives a header
    takes_open_sheet: bool = True  # or else the user is asked, when several sheets could be meant
    needs_no_header: Callable[[Rows], bool] | None = None  # whether these rows are plainly such a table


class Table(NamedTuple):
    rows: Rows  # row n of the spreadsheet is item n - 1; rows may differ in length
    from_workbook: bool


def read_table(path: Path, kind: TableKind, encoding: str | None = None, sheet: str | None = None) -> Table:
    return parse_table(read_bytes(path, kind.limit_mb), path.name, kind, encoding, sheet)


def parse_table(
    data: bytes, name: str, kind: TableKind, encoding: str | None = None, sheet: str | None = None
) -> Table:
    """The format is told from the content, whatever the file is called."""
    if data.startswith(_ZIP_SIGNATURE):
        return Table(_workbook_rows(data, name, kind, sheet), from_workbook=True)
    if data.startswith(_OTHER_SIGNATURES):
        raise _other_format(name)
    return Table(_text_rows(kind.decode(data, name, encoding), name, kind), from_workbook=False)


def is_document(data: bytes) -> bool:
    """Whether a file is a workbook, a PDF or the like, and so is not plain text."""
    return data.startswith((_ZIP_SIGNATURE, *_OTHER_SIGNATURES))


def _other_format(name: str) -> OtherFormatError:
    return OtherFormatError(
        _("{file} is damaged, has a password or is of another kind; save it as .xlsx or CSV.", file=name)
    )


def _check_length(rows: Rows, name: str, kind: TableKind) -> None:
    """Empty rows do not count: a spreadsheet may save a great many at the end."""
    if any(map(any, rows[kind.most_rows :])):
        raise UserError(
            _(
                "{file} has more than {most:,} rows; split it into smaller files.",
                file=name,
                most=kind.most_rows,
            )
        )


def _tidy(cell: str) -> str:
    return " ".join(without_mojibake(cell).split())


def _text_rows(text: str, name: str, kind: TableKind) -> Rows:
    if text.lstrip().lower().startswith(_MARKUP):
        raise _other_format(name)
    text = _CODE_FENCE.sub("", text)
    if declared := _DECLARED_SEPARATOR.match(text):
        separator = declared[1]
        text = text[declared.end() :]
    else:
        separator = _find_separator(text, kind)
    if separator == " ":
        text = "\n".join(" ".join(line.split()) for line in text.split("\n"))
    if kind.quotes is not Quotes.BY_LINE:
        rows: Rows = []
        try:
            _collect(rows, _split_strictly(text, separator), name, kind)
            return rows
        except csv.Error:
            if kind.quotes is Quotes.STRICT:
                raise UserError(
                    _(
                        "Row {row} of {file} has a stray quotation mark; remove it.",
                        row=len(rows) + 1,
                        file=name,
                    )
                ) from None
    rows = []
    _collect(rows, (_split_line(line, separator) for line in text.split("\n")), name, kind)
    return rows


def _collect(rows: Rows, found: Iterator[list[str]], name: str, kind: TableKind) -> None:
    """Adds to `rows` one at a time, so that after an error its length tells which row was at fault."""
    for row in found:
        rows.append([_unguarded(_tidy(cell)) for cell in row[:_MOST_COLUMNS]])
        _check_length(rows, name, kind)
        del rows[kind.most_rows :]


def _split_strictly(text: str, separator: str) -> Iterator[list[str]]:
    # A space after a closing quotation mark is harmless, but the csv module refuses it.
    text = re.sub(rf'"[ ]+(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)


def _split_line(line: str, separator: str) -> list[str]:
    return next(csv.reader([line[:_LONGEST_LINE]], delimiter=separator, skipinitialspace=True), [])


def _find_separator(text: str, kind: TableKind) -> str:
    """The one that gives the best header; failing that, the one that splits the most rows."""
    lines = text.split("\n", HEADER_WITHIN_ROWS)[:HEADER_WITHIN_ROWS]
    no_header = HeaderFit(0, 0)

    def fit(separator: str) -> tuple[HeaderFit, int, int]:
        rows = [[_unguarded(_tidy(cell)) for cell in _split_line(line, separator)] for line in lines]
        split = [row for row in rows if len(row) > 1]
        return kind.header_fit(rows) or no_header, len(split), sum(map(len, split))

    separator = max(_SEPARATORS, key=fit)
    header = fit(separator)[0]
    if header == no_header and kind.spaces_separate:
        return " "
    # A program that separates with semicolons does not quote a lone column of "Last, First".
    if header.width == 1 and not re.search(r",(?! )", text):
        return ";" if re.search(r";\S", text) else "\t"
    return separator


def _unguarded(cell: str) -> str:
    """Undoes the two ways of keeping a cell from being read as a formula or a number."""
    return re.sub(r"""^'(?=[=+\-@])|^="(.*)"$""", r"\1", cell)


def _workbook_rows(data: bytes, name: str, kind: TableKind, wanted: str | None) -> Rows:
    try:
        _check_unpacked_size(data, name)
        with warnings.catch_warnings(action="ignore"):  # about styles and drawings, which are not read
            with closing(_open_workbook(data, formulas=False)) as book:
                sheet = _choose_sheet(book, name, kind, wanted)
                values = _sheet_rows(sheet, kind.most_rows + 1)
            with closing(_open_workbook(data, formulas=True)) as book:
                formulas = _sheet_rows(book[sheet.title], kind.most_rows + 1)
    except UserError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise _other_format(name) from None
    _check_length(values, name, kind)
    return [
        [value or _uncalculated(formula) for value, formula in zip(*pair, strict=False)]
        for pair in zip(values, formulas, strict=False)
    ]


def _check_unpacked_size(data: bytes, name: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(part.file_size for part in archive.infolist())
    if size > _UNPACKED_LIMIT_MB * 1_000_000:
        raise UserError(
            _(
                "{file} unpacks to over {limit} MB; save the list on its own.",
                file=name,
                limit=_UNPACKED_LIMIT_MB,
            )
        )


def _open_workbook(data: bytes, *, formulas: bool) -> Any:
    import openpyxl  # here, to start quickly

    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)


def _choose_sheet(book: Any, name: str, kind: TableKind, wanted: str | None) -> Any:
    titles = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if wanted is not None:
        for title in titles:
            if _title_key(title) == _title_key(wanted):
                return book[title]
        raise UserError(
            _(
                '{file} has no sheet "{sheet}"; choose one of {sheets}.',
                file=name,
                sheet=wanted,
                sheets=", ".join(titles),
            )
        )
    beginnings = {title: _sheet_rows(book[title], HEADER_WITHIN_ROWS) for title in titles}
    filled = [title for title in titles if any(map(any, beginnings[title]))]
    headed = [title for title in filled if kind.header_fit(beginnings[title])]
    likely = headed or filled or titles[:1]
    if kind.takes_open_sheet:
        # The sheet that was left open may be only a cover or a page of notes.
        opened = book.active.title if book.active else ""
        unheaded = opened in filled and kind.needs_no_header and kind.needs_no_header(beginnings[opened])
        return book[opened if opened in likely or unheaded else likely[0]]
    if len(likely) > 1:
        raise UserError(
            _(
                "{file} has several sheets that could be the list ({sheets}); "
                "save the one you want as a file of its own, or name it with --sheet.",
                file=name,
                sheets=", ".join(likely),
            )
        )
    return book[likely[0]]


def _title_key(title: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", title).casefold().split())


def _sheet_rows(sheet: Any, most_rows: int) -> Rows:
    sheet.reset_dimensions()  # some programs state them wrongly
    rows = sheet.iter_rows(max_row=most_rows, values_only=True)
    return [[_cell_text(value) for value in row[:_MOST_COLUMNS]] for row in rows]


def _cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.date | datetime.time):
        return _NO_VALUE  # no table of ours holds dates, but a spreadsheet turns 3-1 into one
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return _tidy(re.sub(r"_x000[9AD]_", " ", str(value)))  # how Excel escapes tabs and line ends


def _uncalculated(formula: str) -> str:
    """A program that writes the name =1+1 stores it as a formula with no value."""
    refers_to_cells = re.search(r"[A-Z]\$?\d|\[", formula)
    return "" if refers_to_cells else formula
