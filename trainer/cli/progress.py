"""Histories, reports, the roster and backups."""

from typing import Annotated

import msgspec
import typer

from trainer.cli.options import DatabaseOption, JsonOption, database_url, print_json

commands = typer.Typer()


@commands.command()
def history(
    context: typer.Context,
    learner: Annotated[str, typer.Option(metavar="NAME", help="Whose attempts to list.")],
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    """List a learner's attempts, oldest first."""
    from trainer.progress import open_store

    with open_store(database_url(context, db), create=False) as store:
        attempts = store.history(store.find_learner(learner).id)
    if as_json:
        print_json(msgspec.to_builtins(attempts))
    for attempt in [] if as_json else attempts:
        typer.echo(
            f"{attempt.started_at.astimezone():%Y-%m-%d %H:%M}  {attempt.lesson_id}  {attempt.percent:.0f}%"
        )
