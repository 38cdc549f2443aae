"""The entry point: `magpen` alone starts the app, and the other modules add their commands."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from trainer import __version__
from trainer.cli import (
    author,
    bench,
    demo,
    languages,
    lessons,
    progress,
    rig,
    schemes,
    speech,
    storage,
    worksheet,
)
from trainer.cli.commands import Commands
from trainer.cli.options import DatabaseOption, LanguageOption
from trainer.errors import UserError
from trainer.language import N_
from trainer.language.choosing import fix_language


def start_app(
    context: typer.Context,
    windowed: Annotated[
        bool, typer.Option("--windowed", help=N_("Open a window, not the full screen."))
    ] = False,
    learner: Annotated[
        str | None, typer.Option(metavar="NAME", help=N_("Start as this learner, who is added if new."))
    ] = None,
    lesson: Annotated[str | None, typer.Option(metavar="ID", help=N_("Go straight to this lesson."))] = None,
    db: DatabaseOption = None,
    language: LanguageOption = None,
    version: Annotated[bool, typer.Option("--version", help=N_("Show the version and exit."))] = False,
) -> None:
    if version:
        typer.echo(f"MagPen Trainer {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        from trainer.ui.start import run_app

        run_app(windowed=windowed, learner=learner, lesson_id=lesson, database_url=db)


def build_cli() -> typer.Typer:
    cli = Commands()
    cli.callback(help=N_("A handwriting and drawing trainer. With no command, starts the app."))(start_app)
    for module in (
        demo,
        lessons,
        author,
        worksheet,
        schemes,
        languages,
        speech,
        progress,
        storage,
        rig,
        bench,
    ):
        cli.add_typer(module.commands)
    return cli


@contextmanager
def in_terminal() -> Iterator[None]:
    """Sets the process up for a command, and ends it with status 2 if the user has made a mistake."""
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")  # its greeting would spoil --json
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the arrays are small, and spare threads spin
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name must not crash a terminal with an old code page
            stream.reconfigure(errors="backslashreplace")
    try:
        fix_language(None)
        yield
    except UserError as error:
        print(error, file=sys.stderr)
        sys.exit(2)


def main(arguments: list[str] | None = None) -> None:
    with in_terminal():
        build_cli()(args=arguments, prog_name="magpen")
