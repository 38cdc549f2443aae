"""Options and output that several commands share."""

import json
from typing import Annotated

import typer

DatabaseOption = Annotated[
    str | None,
    typer.Option(
        "--db", metavar="URL", help="An SQLite file or a postgresql:// address.", show_default=False
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON for scripts.")]


def database_url(context: typer.Context, given: str | None) -> str | None:
    """`--db` may stand before or after the command's name."""
    root: str | None = context.find_root().params.get("db")
    return given or root


def print_json(value: object) -> None:
    typer.echo(json.dumps(value, indent=2, allow_nan=False))
