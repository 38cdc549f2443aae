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
    """`--db` may stand after the command's name or before it, at any level. The innermost counts."""
    outer = context.parent
    while not given and outer is not None:
        given, outer = outer.params.get("db"), outer.parent
    return given or None


def print_json(value: object) -> None:
    typer.echo(json.dumps(value, indent=2, allow_nan=False))
