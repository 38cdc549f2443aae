"""Options and output that several commands share."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from trainer.language import N_, ngettext
from trainer.language.choosing import fix_language, follow_language, language_for

if TYPE_CHECKING:
    from trainer.progress import Store

_UNFOLDED_WIDTH = 400  # columns, so that each row of a table is one line in a file or a pipe

DatabaseOption = Annotated[
    str | None,
    typer.Option(
        "--db", metavar="URL", help=N_("An SQLite file or a postgresql:// address."), show_default=False
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help=N_("Print JSON for scripts."))]


def _speak(code: str | None) -> str | None:
    if code:
        fix_language(code)
    return code


LanguageOption = Annotated[
    str | None,
    typer.Option(
        "--language",
        metavar="CODE",
        help=N_("The language for this run, such as en, es, fr or de."),
        show_default=False,
        callback=_speak,
        is_eager=True,
    ),
]


def database_url(context: typer.Context, given: str | None) -> str | None:
    """`--db` may stand after the command's name or before it, at any level. The innermost counts."""
    outer = context.parent
    while not given and outer is not None:
        given, outer = outer.params.get("db"), outer.parent
    return given or None


@contextmanager
def opened_store(context: typer.Context, db: str | None, *, create: bool = False) -> Iterator["Store"]:
    """Turns to the school's language. Afterwards, says so if attempts still wait for the database."""
    from trainer.progress import open_store

    with open_store(database_url(context, db), create=create) as store:
        if problem := follow_language(language_for(store.school().language)):
            typer.echo(problem, err=True)
        yield store
        if waiting := store.waiting():
            count = ngettext(
                "Still to be stored: {count:,} attempt.", "Still to be stored: {count:,} attempts.", waiting
            )
            typer.echo(f"{count} {store.problem}".strip(), err=True)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich.console import Console
    from rich.table import Column, Table

    table = Table(*(Column(heading, overflow="fold") for heading in headings), box=None, pad_edge=False)
    for row in rows:
        table.add_row(*map(str, row))
    width = None if sys.stdout.isatty() else _UNFOLDED_WIDTH
    Console(markup=False, emoji=False, highlight=False, width=width).print(table)


def print_json(value: object) -> None:
    typer.echo(json.dumps(value, indent=2, allow_nan=False))
