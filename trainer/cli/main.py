"""The entry point: `magpen` alone starts the app, and the other modules add their commands."""

import io
import os
import sys
from typing import Annotated

import typer

from trainer.cli import author, bench, demo, lessons, progress, rig
from trainer.cli.options import DatabaseOption
from trainer.errors import UserError


def start_app(
    context: typer.Context,
    windowed: Annotated[bool, typer.Option("--windowed", help="Open a window, not the full screen.")] = False,
    learner: Annotated[
        str | None, typer.Option(metavar="NAME", help="Start as this learner, who is added if new.")
    ] = None,
    lesson: Annotated[str | None, typer.Option(metavar="ID", help="Go straight to this lesson.")] = None,
    db: DatabaseOption = None,
) -> None:
    """A handwriting and drawing trainer. With no command, starts the app."""
    if context.invoked_subcommand is None:
        from trainer.ui.start import run_app

        run_app(windowed=windowed, learner=learner, lesson_id=lesson, database_url=db)


def build_cli() -> typer.Typer:
    cli = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    cli.callback(invoke_without_command=True)(start_app)
    for module in (demo, lessons, author, progress, rig, bench):
        cli.add_typer(module.commands)
    return cli


def main(arguments: list[str] | None = None) -> None:
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")  # its greeting would spoil --json
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the arrays are small, and spare threads spin
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name must not crash a terminal with an old code page
            stream.reconfigure(errors="backslashreplace")
    try:
        build_cli()(args=arguments, prog_name="magpen")
    except UserError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
