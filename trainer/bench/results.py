"""What an experiment gives back, and how that is written down."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias, TypeVar

from matplotlib.figure import Figure

from trainer.files import write_text
from trainer.plots import save

Cell: TypeAlias = str | int | float | None
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class BenchRun:
    """How to run an experiment."""

    quick: bool = False  # fewer trials, for a first look
    seed: int = 0
    progress: Callable[[float], None] = lambda _: None

    def each(self, items: Sequence[_Item], start: float = 0.0, end: float = 1.0) -> Iterator[_Item]:
        """The items, with the progress moving from `start` to `end` as they are dealt with."""
        for done, item in enumerate(items, 1):
            yield item
            self.progress(start + (end - start) * done / len(items))


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def records(self) -> list[dict[str, Cell]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]

    def texts(self) -> list[list[str]]:
        return [[_text(cell) for cell in row] for row in self.rows]


@dataclass(frozen=True)
class Results:
    tables: Sequence[Table]
    notes: Sequence[str]  # the method, what was fitted, and where we differ from the paper
    figure: Figure | None = None


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.{0 if abs(cell) >= 100 else 1 if abs(cell) >= 10 else 2 if abs(cell) >= 1 else 3}f}"
    return "" if cell is None else str(cell)


def write_finding(name: str, finding: Results, folder: Path) -> str:
    """Writes its tables and its plot, and gives its part of the report, in Markdown."""
    parts = []
    for table in finding.tables:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([table.columns, *table.rows])
        write_text(folder / f"{table.name}.csv", text.getvalue())
        rows = [table.columns, ["---"] * len(table.columns), *table.texts()]
        parts += [f"### {table.title}", "\n".join(f"| {' | '.join(row)} |" for row in rows)]
    if finding.figure:
        save(finding.figure, folder / f"{name}.png")
        parts.append(f"![{name}]({name}.png)")
    return "\n\n".join([*parts, *finding.notes])
