"""The cells of a CSV or xlsx file, as text. Row n of the spreadsheet is item n - 1."""

import csv
import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from contextlib import closing, suppress
from itertools import pairwise
from pathlib import Path
from typing import Any

from trainer.errors import UserError
from trainer.files import decode_text, read_bytes
from trainer.progress.names import name_key, tidy
from trainer.progress.roster.headings import is_heading_to_the_letter, roles

LIMIT_MB = 10
MOST_ROWS = 20_000
HEADER_WITHIN_ROWS = 50
NO_VALUE = "#VALUE!"
_UNPACKED_LIMIT_MB = 100
_MOST_COLUMNS = 200
_SEPARATORS = ",;\t|"
_LATIN_PAGES = ("cp1252", "mac_roman", "cp850", "cp1250")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gb18030", "cp950", "cp949")

Rows = list[list[str]]


def read_cells(path: Path, encoding: str | None = None, sheet: str | None = None) -> Rows:
    data = read_bytes(path, LIMIT_MB)
    if data.startswith(b"PK\x03\x04"):
        return _workbook_cells(data, path.name, sheet)
    if data.startswith((b"\xd0\xcf\x11\xe0", b"%PDF", b"{\\rtf")):
        raise _other_format(path.name)
    return _text_cells(_decode(data, path.name, encoding), path.name)


def header_strength(rows: Rows) -> int:
    return max((len(roles(row)) for row in rows[:HEADER_WITHIN_ROWS]), default=0)


def _other_format(name: str) -> UserError:
    return UserError(f"{name} is damaged, has a password or is of another kind; save it as .xlsx or CSV.")


def _too_long(name: str) -> UserError:
    return UserError(f"{name} has more than {MOST_ROWS:,} rows; split it into smaller files.")


def _decode(data: bytes, name: str, encoding: str | None) -> str:
    """An old code page is taken only on evidence: a heading in its script, or names that only it spells."""
    if encoding or b"\0" in data:
        return decode_text(data, name, encoding)
    with suppress(UserError):
        return decode_text(data, name, "utf-8")
    readings = {}
    for page in _LATIN_PAGES + _OTHER_PAGES:
        with suppress(UserError):
            readings[page] = decode_text(data, name, page)
    evidence = {page: _foreign_headings(text) for page, text in readings.items()}
    most = max(evidence.values(), default=0)
    sound = [page for page in readings if evidence[page] == most]
    if not most or set(sound) & set(_LATIN_PAGES):
        sound = [page for page in sound if page in _LATIN_PAGES and _spells_words(readings[page])]
    if sound and (sound[0] == "cp1252" or len({readings[page] for page in sound}) == 1):
        return readings[sound[0]]
    row = next(number for number, line in enumerate(data.splitlines(), start=1) if not line.isascii())
    raise UserError(
        f"Row {row} of {name} has letters in an encoding that cannot be told for certain; "
        'save the file as "CSV UTF-8", or name its encoding with --encoding.'
    )


def _foreign_headings(text: str) -> int:
    cells = re.split(f"[{_SEPARATORS}\n]", text[:2000])
    return sum(1 for cell in cells if not cell.isascii() and is_heading_to_the_letter(cell))


def _spells_words(text: str) -> bool:
    """False for the marks of a wrong code page: Zo‰, JosŽ, Èâàí."""
    for word in re.findall(r"[A-Za-z\x80-\U0010ffff]+", re.sub("[\u00a0’–—]|[nN][°º]", " ", text)):
        if word.isascii() or not re.search("[A-Za-z]", word):
            if len(word) > 2 and not word.isascii():
                return False
            continue
        letters = word.removeprefix("“").removesuffix("”")
        if any(unicodedata.category(letter) not in ("Lu", "Ll") for letter in letters):
            return False
        if any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(letters)):
            return False
    return True


def _text_cells(text: str, name: str) -> Rows:
    separators = _SEPARATORS
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        separators, text = declared[1], text[declared.end() - 1 :]
    if text.lstrip()[:5].lower() in ("<html", "<?xml", "<!doc", "<tabl"):
        raise _other_format(name)
    beginning = text.split("\n", HEADER_WITHIN_ROWS)[:HEADER_WITHIN_ROWS]

    def fit(separator: str) -> tuple[int, int]:
        rows = [next(csv.reader([line[:20_000]], delimiter=separator), []) for line in beginning]
        widest = max((len(row) for row in rows if roles(row)), default=0)
        return header_strength(rows), widest or sum(len(row) > 1 for row in rows)

    separator = max(separators, key=fit)
    # A program that separates with semicolons does not quote a lone column of "Last, First".
    if fit(separator) == (1, 1) and not re.search(r",(?! )", text):
        separator = ";" if re.search(r";\S", text) else "\t"
    text = re.sub(rf'"[ ]+(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    rows: Rows = []
    try:
        for row in csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True):
            rows.append([_unguarded(_mended(cell)) for cell in row[:_MOST_COLUMNS]])
            if len(rows) > MOST_ROWS and not any(rows[-1]):
                rows.pop()  # a spreadsheet may save a great many empty rows at the end
            elif len(rows) > MOST_ROWS:
                raise _too_long(name)
    except csv.Error:
        raise UserError(f"Row {len(rows) + 1} of {name} has a stray quotation mark; remove it.") from None
    return rows


def _mended(cell: str) -> str:
    """Tidies, and turns ZoÃ« back into Zoë: UTF-8 that a spreadsheet opened as Western text and saved."""
    if re.search("[ÃÄÅÐÑ]", cell):
        with suppress(UnicodeError):
            cell = b"".join(c.encode("latin-1" if c <= "ÿ" else "cp1252") for c in cell).decode()
    return tidy(cell)


def _unguarded(cell: str) -> str:
    """Undoes the two ways of keeping a cell from being read as a formula or a number."""
    return re.sub(r"""^'(?=[=+\-@])|^="(.*)"$""", r"\1", cell)


def _workbook_cells(data: bytes, name: str, sheet: str | None) -> Rows:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > _UNPACKED_LIMIT_MB * 1_000_000:
                raise UserError(f"{name} unpacks to over {_UNPACKED_LIMIT_MB} MB; save the list on its own.")
        with warnings.catch_warnings(action="ignore"):  # about styles and drawings, which are not read
            beginnings = _sheets(data, HEADER_WITHIN_ROWS)
            title = _choose_sheet(beginnings, name, sheet)
            values = _sheets(data, MOST_ROWS + 1, title)[title]
            formulas = _sheets(data, MOST_ROWS + 1, title, formulas=True)[title]
    except UserError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise _other_format(name) from None
    if any(any(row) for row in values[MOST_ROWS:]):
        raise _too_long(name)
    return [
        [value or _uncalculated(formula) for value, formula in zip(*pair, strict=False)]
        for pair in zip(values, formulas, strict=False)
    ]


def _uncalculated(formula: str) -> str:
    """A program that writes the name =1+1 stores it as a formula with no value."""
    return "" if re.search(r"[A-Z]\$?\d|\[", formula) else formula


def _sheets(
    data: bytes, most_rows: int, title: str | None = None, *, formulas: bool = False
) -> dict[str, Rows]:
    import openpyxl

    found = {}
    with closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)) as book:
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible" and title in (None, sheet.title):
                sheet.reset_dimensions()  # some programs state them wrongly
                rows = sheet.iter_rows(max_row=most_rows, values_only=True)
                found[sheet.title] = [[_cell_text(value) for value in row[:_MOST_COLUMNS]] for row in rows]
    return found


def _choose_sheet(sheets: dict[str, Rows], name: str, wanted: str | None) -> str:
    if wanted is not None:
        titles = [title for title in sheets if name_key(title) == name_key(wanted)]
        if not titles:
            raise UserError(f'{name} has no sheet "{wanted}"; choose one of {", ".join(sheets)}.')
        return titles[0]
    titles = [title for title, rows in sheets.items() if header_strength(rows)]
    titles = titles or [title for title, rows in sheets.items() if any(map(any, rows))] or list(sheets)[:1]
    if len(titles) > 1:
        raise UserError(
            f"{name} has several sheets that could be the list ({', '.join(titles)}); "
            "save the one you want as a file of its own, or name it with --sheet."
        )
    return titles[0]


def _cell_text(value: Any) -> str:
    if isinstance(value, datetime.date | datetime.time):
        return NO_VALUE  # no name or class is a date, but a spreadsheet turns 3-1 into one
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = "" if value is None else str(value)
    return _mended(re.sub(r"_x000[9AD]_", " ", text))
