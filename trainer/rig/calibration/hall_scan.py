"""Reading a Hall sensor's scan from a table, as a spreadsheet or a serial logger saves it."""

import math
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from trainer.errors import UserError
from trainer.geometry import Array, Points
from trainer.language import _
from trainer.tables import HEADER_WITHIN_ROWS, HeaderFit, Quotes, Rows, TableKind, read_table

LIMIT_MB = 5
SENSITIVITY_MV_PER_GAUSS = 5.0  # the Allegro A1324 of the published rig

_MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4}
_TESLA_PER_UNIT = {"t": 1.0, "mt": 1e-3, "ut": 1e-6, "g": 1e-4}
_MILLIVOLTS_PER_UNIT = {"v": 1000.0, "mv": 1.0}
_UNIT_WORDS = {
    "gauss": "g", "gs": "g", "tesla": "t", "millitesla": "mt", "microtesla": "ut",
    "volt": "v", "volts": "v", "millivolt": "mv", "millivolts": "mv", "inch": "in", "inches": "in",
}  # fmt: skip
_ROLES = {
    "x": {"x"},
    "y": {"y"},
    "distance": {"d", "r", "distance", "radius", "offset", "position"},
    "field": {"b", "bz", "field", "flux", "hall", "reading", "voltage"},
}
_LARGEST_NUMBER = 1e9
_LONGEST_QUOTATION = 30  # of a cell, in a message
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)")  # but #DIV/0! is a spreadsheet's error
_BEGINS_AS_A_NUMBER = re.compile(r"[-+(]?[.,]?\d")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")


@dataclass(frozen=True)
class Scan:
    places_mm: Points
    field_t: Array
    lines: list[int]  # of the file, for each reading
    empty_lines: list[int]  # that gave a place and no reading


class _Column(NamedTuple):
    position: int
    heading: str
    unit: str


class _Header(NamedTuple):
    position: int  # among the rows
    choices: list[list[_Column]]  # for each of the place's columns, and then the field's


def read_scan(
    path: Path,
    length_unit: str | None = None,
    field_unit: str | None = None,
    sensitivity: float = SENSITIVITY_MV_PER_GAUSS,
) -> Scan:
    """The columns are x and y, or a distance, and the field. Units are in the headings, or are given."""
    if not 0 < sensitivity < math.inf:
        raise UserError(_("The sensitivity must be a positive number of millivolts for each gauss."))
    tesla_per_unit = _TESLA_PER_UNIT | {
        unit: millivolts / sensitivity * _TESLA_PER_UNIT["g"]
        for unit, millivolts in _MILLIVOLTS_PER_UNIT.items()
    }
    kind = TableKind(
        LIMIT_MB, most_rows=2_000_000, header_fit=_header_fit, quotes=Quotes.BY_LINE, spaces_separate=True
    )
    table = read_table(path, kind)
    rows = _plain(table.rows)
    start, columns = _chosen_columns(rows, path.name)
    # In a workbook, a cell beyond the headings is a remark. In text, it may be half of a number.
    width = None if table.from_workbook else len(rows[start])
    if start + 1 < len(rows) and (units := _units_row(rows[start + 1], columns)):
        columns = [
            column._replace(unit=column.unit or unit) for column, unit in zip(columns, units, strict=True)
        ]
        start += 1
    scales = [_scale(column, length_unit, _MM_PER_UNIT, "--length-unit") for column in columns[:-1]]
    scales.append(_scale(columns[-1], field_unit, tesla_per_unit, "--field-unit"))

    by_line = _rows_by_line(rows, start, columns, width, path.name)
    empty_lines = [line for line, row in by_line.items() if not row[-1]]
    readings = {line: row for line, row in by_line.items() if row[-1]}
    if not readings:
        raise UserError(
            _("{file} has headings but no readings; choose the file with the scan.", file=path.name)
        )
    mark = _decimal_mark(readings, path.name)
    numbers = [[_number(cell, mark, line, path.name) for cell in row] for line, row in readings.items()]
    *place, field_t = (np.array(numbers) * scales).T
    if len(place) == 1:  # a distance, which is taken along x
        place.append(np.zeros(len(field_t)))
    return Scan(np.column_stack(place), field_t, list(readings), empty_lines)


def _plain(rows: Rows) -> Rows:
    """The cells with ordinary digits and minus signs, and no apostrophe to keep a number as text."""

    def plain(cell: str) -> str:
        cell = re.sub("[\u2212\u2013]", "-", unicodedata.normalize("NFKC", cell))
        return re.sub("[\u200b-\u200f\ufeff]", "", cell).strip().removeprefix("'")

    return [[plain(cell) for cell in row] for row in rows]


def _picked(cells: list[str], columns: list[_Column]) -> list[str]:
    """The cells that matter, each without its column's unit after the number."""
    by_position = dict(enumerate(cells))
    return [
        re.sub(rf"(?i)(?<=\d) ?{column.unit}$", "", by_position.get(column.position, ""))
        for column in columns
    ]


def _units_row(cells: list[str], columns: list[_Column]) -> list[str]:
    """The unit of each column, if the units have this row to themselves."""
    picked = _picked(cells, columns)
    words = [_words(cell) for cell in picked]
    if any(words) and not re.search(r"\d", "".join(picked)):
        return [found[-1] if found else "" for found in words]
    return []


def _rows_by_line(
    rows: Rows, start: int, columns: list[_Column], width: int | None, name: str
) -> dict[int, list[str]]:
    """The place and field on each line after the row `start`, less comments, totals and repeated headers."""
    found: dict[int, list[str]] = {}
    for line, cells in enumerate(rows[start + 1 :], start + 2):
        picked = _picked(cells, columns)
        if not any(picked) or _COMMENT.match(cells[0]) or _columns(cells):
            continue
        if width is not None and any(cells[width:]):
            raise UserError(
                _(
                    "Line {line} of {file} has more cells than there are headings; mend it.",
                    line=line,
                    file=name,
                )
            )
        found[line] = picked
    for line in reversed(list(found)):
        if _BEGINS_AS_A_NUMBER.match(found[line][0]):
            break
        del found[line]  # a total or a remark under the table
    return found


def _words(heading: str) -> list[str]:
    text = heading.casefold().replace("\u03bc", "u").replace("_", " ")
    text = re.sub(r"\b(m|u|milli|micro|b)[ -](t|v|z|tesla|volts?)\b", r"\1\2", text)  # "m T" is not tesla
    words = re.findall("[a-z]+", re.sub(r"\bin (?=\w)", "", text))  # nor is "x in steps" inches
    return [_UNIT_WORDS.get(word, word) for word in words]


def _columns(cells: list[str]) -> list[list[_Column]]:
    """The cells that could head each of the place's columns and the field's. Empty if this is no header."""
    found: dict[str, list[_Column]] = {role: [] for role in _ROLES}
    for position, cell in enumerate(cells):
        words = _words(cell)
        role = next((role for role, names in _ROLES.items() if names & set(words)), None)
        if role:
            units = _TESLA_PER_UNIT | _MILLIVOLTS_PER_UNIT if role == "field" else _MM_PER_UNIT
            unit = next((word for word in reversed(words) if word in units), "")
            found[role].append(_Column(position, cell, unit))
    place = [found[role] for role in ("x", "y") if found[role]]
    if len(place) < 2 and found["distance"]:
        place = [found["distance"]]
    vertical = [column for column in found["field"] if "bz" in _words(column.heading)]
    return [*place, vertical or found["field"]] if place and found["field"] else []


def _find_header(rows: Rows) -> _Header | None:
    """The header is the last row that could be one before the numbers begin, so a title may precede it."""
    header = None
    for position, cells in enumerate(rows[:HEADER_WITHIN_ROWS]):
        if header and re.match(r"""[\s,;|"'=(+\-]*\d""", "".join(cells)):
            break
        if choices := _columns(cells):
            header = _Header(position, choices)
    return header


def _header_fit(rows: Rows) -> HeaderFit | None:
    header = _find_header(_plain(rows))
    return HeaderFit(merit=header.position + 1, width=len(rows[header.position])) if header else None


def _chosen_columns(rows: Rows, name: str) -> tuple[int, list[_Column]]:
    """Which row is the header, and the columns of the place and the field."""
    header = _find_header(rows)
    if header is None:
        raise UserError(
            _(
                '{file} has no headings that name its columns; begin it with a line such as "{example}".',
                file=name,
                example="x_mm,y_mm,Bz_mT",
            )
        )
    for first, *others in header.choices:
        if others:
            raise UserError(
                _(
                    '{file} has both "{first}" and "{second}"; keep one of them.',
                    file=name,
                    first=first.heading,
                    second=others[0].heading,
                )
            )
    return header.position, [choices[0] for choices in header.choices]


def _scale(column: _Column, given: str | None, scales: dict[str, float], option: str) -> float:
    unit = "".join(_words(unicodedata.normalize("NFKC", given))) if given else column.unit
    if unit not in scales:
        units = _("mm, cm, m or in") if scales is _MM_PER_UNIT else _("T, mT, uT, G, V or mV")
        if given:
            raise UserError(
                _(
                    "{unit} is not a known unit; give {option} as {units}.",
                    unit=given,
                    option=option,
                    units=units,
                )
            )
        raise UserError(
            _(
                'The column "{heading}" names no unit; give {option} as {units}.',
                heading=column.heading,
                option=option,
                units=units,
            )
        )
    if column.unit not in ("", unit):
        raise UserError(
            _(
                'The column "{heading}" is not in {unit}; leave out {option}.',
                heading=column.heading,
                unit=given,
                option=option,
            )
        )
    return scales[unit]


def _decimal_mark(rows: dict[int, list[str]], name: str) -> str:
    """A point, unless some number can only be read with a decimal comma."""
    doubtful = []
    for line, row in rows.items():
        for cell in row:
            if re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", cell):  # could be thousands
                if "," in cell:
                    doubtful.append((line, cell))
            elif last := re.search(r"([.,])\d+([eE][+-]?\d+)?\)?$", cell):
                return last[1]
    if doubtful:
        line, cell = doubtful[0]
        raise UserError(
            _(
                '"{cell}" on line {line} of {file} could have a decimal comma or a thousands '
                "separator; save the numbers with a decimal point and no separator.",
                cell=cell,
                line=line,
                file=name,
            )
        )
    return "."


def _number(cell: str, mark: str, line: int, name: str) -> float:
    if not cell:
        raise UserError(
            _(
                "Line {line} of {file} has a reading but no place; fill it in or delete the line.",
                line=line,
                file=name,
            )
        )
    grouping = "[, '’]" if mark == "." else "[. '’]"
    text = re.sub(rf"(?<=\d){grouping}(?=\d{{3}}(?!\d))", "", cell).replace(mark, ".").lower()
    text = re.sub(r"^\((.*)\)$|^(.*)-$", r"-\1\2", text)  # two ways in which accountants write a minus
    other_mark = mark == "," and re.search(r"\.(?!\d{3}(?!\d))", cell)
    if other_mark or not _NUMBER.fullmatch(text) or abs(float(text)) > _LARGEST_NUMBER:
        raise UserError(
            _(
                '"{cell}" on line {line} of {file} is not a number like the others; correct it.',
                cell=cell[:_LONGEST_QUOTATION],
                line=line,
                file=name,
            )
        )
    return float(text)
