"""A benchmark's results, written to a folder or printed."""

import csv
import io
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Column, Table

from trainer.bench.results import Results
from trainer.files import write_text
from trainer.plots import save


def write_results(name: str, results: Results, folder: Path) -> str:
    """Writes its tables and its plot, and gives its part of the report, in Markdown."""
    parts = []
    for table in results.tables:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([table.columns, *table.rows])
        write_text(folder / f"{table.name}.csv", text.getvalue())
        rows = [table.columns, ["---"] * len(table.columns), *table.texts()]
        parts += [f"### {table.title}", "\n".join(f"| {' | '.join(row)} |" for row in rows)]
    if results.figure:
        save(results.figure, folder / f"{name}.png")
        parts.append(f"![{name}]({name}.png)")
    return "\n\n".join([*parts, *results.notes])


def print_results(results: Results) -> None:
    console = Console(markup=False, highlight=False)
    for table in results.tables:
        columns = [
            Column(name, justify="left" if isinstance(cell, str) else "right", overflow="fold")
            for name, cell in zip(table.columns, table.rows[0], strict=True)
        ]
        shown = Table(*columns, box=box.SIMPLE_HEAD, collapse_padding=True)
        for row in table.texts():
            shown.add_row(*row)
        console.print(table.title, style="bold")
        console.print(shown)
    for note in results.notes:
        console.print(note)
    console.print()
