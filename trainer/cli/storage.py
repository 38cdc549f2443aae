"""Backups, the choice of database and the PIN."""

import os
from pathlib import Path
from typing import Annotated

import typer

from trainer import folders
from trainer.cli.commands import Commands
from trainer.cli.options import (
    DatabaseOption,
    database_url,
    opened_store,
)
from trainer.errors import UserError
from trainer.language import N_, _, ngettext

commands = Commands()
backup = Commands()
database = Commands()
pin = Commands()
commands.add_typer(backup, name="backup")
commands.add_typer(database, name="database")
commands.add_typer(pin, name="pin")


@backup.callback(
    help=N_("Copy the database into one file, or bring such a copy back. Both are safe while the app runs.")
)
def make_backup(
    context: typer.Context,
    out: Annotated[
        str | None, typer.Option(metavar="PATH", help=N_("A new file, or a folder."), show_default=False)
    ] = None,
    db: DatabaseOption = None,
) -> None:
    if context.invoked_subcommand:
        return
    from trainer.progress.db.backup import back_up, backup_path

    path = Path(out) if out else folders.home() / "backups"
    if not out or out.endswith(("/", os.sep)) or path.is_dir():
        path = backup_path(path)
    with opened_store(context, db) as store:
        back_up(store.database, path)
    typer.echo(_("Backed up to {path}", path=path))


@backup.command("list", help=N_("List the backups in the usual folder, oldest first."))
def list_backups() -> None:
    from trainer.progress.db.backup import backups_in

    folder = folders.home() / "backups"
    listing = "\n".join(map(str, backups_in(folder)))
    typer.echo(listing or _("There are no backups in {folder}; `magpen backup` makes one.", folder=folder))


@backup.command(
    "restore", help=N_("Make the database what a backup holds. What it holds now is kept as another backup.")
)
def restore_backup(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help=N_("The backup."), show_default=False)],
    db: DatabaseOption = None,
) -> None:
    from trainer.progress.db.address import choose_address
    from trainer.progress.db.backup import restore

    address = choose_address(database_url(context, db), folders.home())
    restored = restore(address, file, folders.home() / "backups")
    typer.echo(_("Restored {database} from {path}.", database=address, path=file))
    if restored.previous:
        typer.echo(_("What it held before is in {path}", path=restored.previous))
    if restored.unerased:
        typer.echo(
            ngettext(
                "This brought back {count:,} erased learner; erase them again if need be.",
                "This brought back {count:,} erased learners; erase them again if need be.",
                restored.unerased,
            )
        )


@database.callback(help=N_("Show which database is in use, choose another, or move one into another."))
def show_database(context: typer.Context, db: DatabaseOption = None) -> None:
    if not context.invoked_subcommand:
        with opened_store(context, db) as store:
            typer.echo(
                ngettext(
                    "{database}: {count:,} learner.",
                    "{database}: {count:,} learners.",
                    len(store.learners(archived=True)),
                    database=store.database.address,
                )
            )


@database.command("use", help=N_("Check a database and make it the one that this computer uses from now on."))
def use_database(
    address: Annotated[
        str,
        typer.Argument(help=N_('A file, a postgresql:// address, or "local" for this computer\'s own file.')),
    ],
) -> None:
    from trainer.progress.pin import Pin
    from trainer.progress.store import choose_database

    had_pin = Pin(folders.home()).is_set()
    with choose_database("" if address == "local" else address, folders.home()) as store:
        typer.echo(_("This computer now uses {database}", database=store.database.address))
        if had_pin and not store.pin.is_set():
            typer.echo(_("It has no PIN, so anybody can open the teacher's area; set one in its settings."))


@database.command(
    "move",
    help=N_("Add all that this computer's database (or --db) holds to another. The first is left as it is."),
)
def move_database(
    context: typer.Context,
    to: Annotated[
        str, typer.Option(metavar="URL", help=N_("The database to move into."), show_default=False)
    ],
    join_names: Annotated[
        bool,
        typer.Option("--join-names", help=N_("Take a name that occurs once in each for the same child.")),
    ] = False,
    db: DatabaseOption = None,
) -> None:
    from trainer.progress import open_store
    from trainer.progress.db.address import choose_address, own_file, parse_address
    from trainer.progress.db.merge import merge

    home = folders.home()
    in_use = str(choose_address(None, home)) == str(parse_address(to))
    if in_use and not database_url(context, db):  # `database use` came first
        db = str(own_file(home))
    with opened_store(context, db) as source, open_store(to) as target:
        merged = merge(source.database, target.database, join_names=join_names)
        typer.echo(f"{target.database.address}: {merged}")
    if not in_use:
        typer.echo(_("To work with it from now on, run `magpen database use` with its address."))


@pin.callback(help=N_("The PIN of the teacher's area."))
def pin_alone(context: typer.Context) -> None:
    if not context.invoked_subcommand:
        raise UserError(_("magpen pin needs a command; `magpen pin reset` removes a forgotten PIN."))


@pin.command("reset", help=N_("Remove a forgotten PIN. Set a new one in the teacher's area."))
def reset_pin(context: typer.Context, db: DatabaseOption = None) -> None:
    from trainer.progress import StorageError
    from trainer.progress.pin import Pin

    try:
        with opened_store(context, db) as store:
            store.pin.clear()
    except StorageError as error:
        Pin(folders.home()).clear()  # or nobody could reach the screen that mends the database
        raise UserError(
            _(
                "{problem} This computer will not ask for the PIN until then; run this again afterwards.",
                problem=error,
            )
        ) from None
    typer.echo(_("The teacher's area now opens without a PIN; set a new one in its settings."))
