"""The entry point: `magpen` alone starts the app, and the other modules add their commands."""

import io
import sys
from typing import Annotated

import typer

from trainer.cli import author, bench, demo, lessons, progress, rig
from trainer.cli.options import DatabaseOption
from trainer.errors import UserError


def start_app(
    context: typer.Context,
    windowed: Annotated[bool, typer.Option("--windowed", help="Open a window, not the full screen.")] = False,
    db: DatabaseOption = None,
) -> None:
    """A handwriting and drawing trainer. With no command, starts the app."""


def build_cli() -> typer.Typer:
    cli = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    cli.callback(invoke_without_command=True)(start_app)
    for module in (demo, lessons, author, progress, rig, bench):
        cli.add_typer(module.commands)
    return cli


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name must not crash a terminal with an old code page
            stream.reconfigure(errors="backslashreplace")
    try:
        build_cli()(args=arguments, prog_name="magpen")
    except UserError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
