"""What a benchmark is given, and what it gives back."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias, TypeVar

if TYPE_CHECKING:  # importing Matplotlib would add to the memory that the benchmarks measure
    from matplotlib.figure import Figure

Cell: TypeAlias = str | int | float | None
_Item = TypeVar("_Item")
_DECIMALS = ((100, 0), (10, 1), (1, 2))  # from each size up, for three significant figures
_MOST_DECIMALS = 3


@dataclass(frozen=True)
class BenchRun:
    """How to run a benchmark. Each chooses for itself whatever is left empty."""

    quick: bool = False  # fewer trials, for a first look
    seed: int = 0
    progress: Callable[[float], None] = lambda share: None
    window: bool = False
    fonts: Sequence[str] = ()
    cases: Sequence[str] = ()
    kills: int | None = None
    attempts: Sequence[int] = ()
    learners: int | None = None
    stations: int | None = None
    postgres: bool = False

    def each(self, items: Sequence[_Item], start: float = 0.0, end: float = 1.0) -> Iterator[_Item]:
        """The items, with the progress moving from `start` to `end` as they are dealt with."""
        for done, item in enumerate(items, 1):
            yield item
            self.progress(start + (end - start) * done / len(items))


@dataclass(frozen=True)
class ResultTable:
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
    tables: Sequence[ResultTable]
    notes: Sequence[str]  # the method, what was fitted, and where we differ from the paper
    figure: "Figure | None" = None


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        decimals = next((count for size, count in _DECIMALS if abs(cell) >= size), _MOST_DECIMALS)
        return f"{cell:.{decimals}f}"
    return "" if cell is None else str(cell)
