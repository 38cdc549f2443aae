"""Reading a Hall sensor's scan from a CSV file, as a spreadsheet or a serial logger saves it."""

import csv
import math
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from trainer.errors import UserError
from trainer.files import read_text
from trainer.geometry import Array, Points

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
_HEADER_WITHIN_LINES = 60
_SEPARATORS = ",;\t| "
_COMMENT = re.compile(r'[ "]*#(?![A-Z/0]+[!?]|N/A)')  # but #DIV/0! is a spreadsheet's error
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


def read_scan(
    path: Path,
    length_unit: str | None = None,
    field_unit: str | None = None,
    sensitivity: float = SENSITIVITY_MV_PER_GAUSS,
) -> Scan:
    """The columns are x and y, or a distance, and the field. Units are in the headings, or are given."""
    if not 0 < sensitivity < math.inf:
        raise UserError("The sensitivity must be a positive number of millivolts for each gauss.")
    tesla_per_unit = _TESLA_PER_UNIT | {u: mv / sensitivity * 1e-4 for u, mv in _MILLIVOLTS_PER_UNIT.items()}
    lines = read_text(path, LIMIT_MB).split("\n")
    start, separator, columns = _find_header(lines, path.name)
    width = len(_cells(lines[start], separator))
    below = _row("".join(lines[start + 1 : start + 2]), separator, columns)
    if all(
        _words(cell) and not re.search(r"\d", cell) for cell in below
    ):  # the units have a row of their own
        columns = [
            c._replace(unit=c.unit or _words(cell)[-1]) for c, cell in zip(columns, below, strict=True)
        ]
        start += 1
    scales = [_scale(column, length_unit, _MM_PER_UNIT, "--length-unit") for column in columns[:-1]]
    scales.append(_scale(columns[-1], field_unit, tesla_per_unit, "--field-unit"))

    rows: dict[int, list[str]] = {}
    for number, line in enumerate(lines[start + 1 :], start + 2):
        cells, row = _cells(line, separator), _row(line, separator, columns)
        if any(row) and not _COMMENT.match(line) and not _columns(cells):  # joined files repeat the header
            if any(cells[width:]):
                raise UserError(
                    f"Line {number} of {path.name} has more cells than there are headings; mend it."
                )
            rows[number] = row
    while rows and not re.match(r"[-+(]?[.,]?\d", rows[next(reversed(rows))][0]):
        rows.popitem()  # a total or a remark under the table
    empty = [number for number, row in rows.items() if not row[-1]]
    rows = {number: row for number, row in rows.items() if row[-1]}
    if not rows:
        raise UserError(f"{path.name} has headings but no readings; choose the file with the scan.")

    mark = _decimal_mark(rows, path.name)
    table = (
        np.array([[_number(cell, mark, n, path.name) for cell in row] for n, row in rows.items()]) * scales
    )
    places = table[:, :2] if len(columns) == 3 else np.column_stack([table[:, 0], np.zeros(len(table))])
    return Scan(places, table[:, -1], list(rows), empty)


def _cells(line: str, separator: str) -> list[str]:
    line = unicodedata.normalize("NFKC", line[:10_000]).replace("\u2212", "-").replace("\u2013", "-")
    line = re.sub("[\u200b-\u200f\ufeff]", "", line.strip() if separator == " " else line)
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [re.sub(r"""^'|^="(.*)"$""", r"\1", cell.strip()) for cell in cells]


def _row(line: str, separator: str, columns: list[_Column]) -> list[str]:
    """The cells that matter, each without its column's unit after the number."""
    cells = dict(enumerate(_cells(line, separator)))
    return [re.sub(rf"(?i)(?<=\d) ?{column.unit}$", "", cells.get(column.position, "")) for column in columns]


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


def _find_header(lines: list[str], name: str) -> tuple[int, str, list[_Column]]:
    """The header is the last line that could be one before the numbers begin, so a title may precede it."""
    header = None
    for index, line in enumerate(lines[:_HEADER_WITHIN_LINES]):
        if header and re.match(r"""[\s,;|"'=(+\-\u2212]*\d""", line):
            break
        for separator in _SEPARATORS if not header else _SEPARATORS[:-1]:
            if choices := _columns(_cells(line, separator)):
                header = index, separator, choices
                break
    if not header:
        raise UserError(
            f'{name} has no headings that name its columns; begin it with a line such as "x_mm,y_mm,Bz_mT".'
        )
    index, separator, choices = header
    for first, *others in choices:
        if others:
            raise UserError(f'{name} has both "{first.heading}" and "{others[0].heading}"; keep one of them.')
    return index, separator, [first for first, *_ in choices]


def _scale(column: _Column, given: str | None, scales: dict[str, float], option: str) -> float:
    unit = "".join(_words(unicodedata.normalize("NFKC", given))) if given else column.unit
    if unit not in scales:
        names = "mm, cm, m or in" if "mm" in scales else "T, mT, uT, G, V or mV"
        cause = f"{given} is not a known unit" if given else f'The column "{column.heading}" names no unit'
        raise UserError(f"{cause}; give {option} as {names}.")
    if column.unit not in ("", unit):
        raise UserError(f'The column "{column.heading}" is not in {given}; leave out {option}.')
    return scales[unit]


def _decimal_mark(rows: dict[int, list[str]], name: str) -> str:
    """A point, unless some number can only be read with a decimal comma."""
    doubtful = None
    for number, row in rows.items():
        for cell in row:
            if re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", cell):  # could be thousands
                doubtful = doubtful or ((number, cell) if "," in cell else None)
            elif last := re.search(r"([.,])\d+([eE][+-]?\d+)?\)?$", cell):
                return last[1]
    if doubtful:
        raise UserError(
            f'"{doubtful[1]}" on line {doubtful[0]} of {name} could have a decimal comma or a thousands '
            "separator; save the numbers with a decimal point and no separator."
        )
    return "."


def _number(cell: str, mark: str, line: int, name: str) -> float:
    grouping = "[, '’]" if mark == "." else "[. '’]"
    text = re.sub(rf"(?<=\d){grouping}(?=\d{{3}}(?!\d))", "", cell).replace(mark, ".").lower()
    text = re.sub(r"^\((.*)\)$|^(.*)-$", r"-\1\2", text)  # two ways in which accountants write a minus
    other_mark = mark == "," and re.search(r"\.(?!\d{3}(?!\d))", cell)
    if not cell:
        raise UserError(f"Line {line} of {name} has a reading but no place; fill it in or delete the line.")
    if other_mark or not _NUMBER.fullmatch(text) or abs(float(text)) > 1e9:
        raise UserError(
            f'"{cell[:30]}" on line {line} of {name} is not a number like the others; correct it.'
        )
    return float(text)
