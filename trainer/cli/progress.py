"""Histories, reports, the roster, backups and the choice of database."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trainer import folders
from trainer.cli.options import DatabaseOption, JsonOption, database_url, print_json
from trainer.errors import UserError

if TYPE_CHECKING:
    from trainer.progress import Store

commands = typer.Typer()
learners = typer.Typer(invoke_without_command=True)
backup = typer.Typer(invoke_without_command=True)
database = typer.Typer(invoke_without_command=True)
pin = typer.Typer(no_args_is_help=True, help="The PIN of the teacher's area.")
for _name, _group in {"learners": learners, "backup": backup, "database": database, "pin": pin}.items():
    commands.add_typer(_group, name=_name)

ClassOption = Annotated[
    str | None, typer.Option("--class", metavar="NAME", help="A class.", show_default=False)
]
Name = Annotated[str, typer.Argument(metavar="NAME", show_default=False)]


def _class(context: typer.Context, class_name: str | None) -> str | None:
    """So may `--class`."""
    return (context.parent or context).params.get("class_name") if class_name is None else class_name


@contextmanager
def _store(context: typer.Context, db: str | None, *, create: bool = False) -> Iterator["Store"]:
    from trainer.progress import open_store
    from trainer.progress.review.wording import counted

    with open_store(database_url(context, db), create=create) as store:
        yield store
        if waiting := store.waiting():
            print(
                f"Still to be stored: {counted(waiting, 'attempt')}. {store.problem}".strip(), file=sys.stderr
            )


def _print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich.console import Console
    from rich.table import Column, Table

    table = Table(*(Column(heading, overflow="fold") for heading in headings), box=None, pad_edge=False)
    for row in rows:
        table.add_row(*map(str, row))
    Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 400).print(
        table
    )


@commands.command()
def history(
    context: typer.Context,
    learner: Annotated[str, typer.Option(metavar="NAME", help="Whose attempts to list.", show_default=False)],
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    """List a learner's attempts, oldest first."""
    import msgspec

    from trainer.progress.review import wording

    with _store(context, db) as store:
        who = store.find_learner(learner)
        notes = store.attempts.notes(who.id)
        attempts = store.history(who.id, strict=True)
    if as_json:
        print_json(
            [
                msgspec.to_builtins(one) | {"learner": who.label, "note": notes.get(one.id, "")}
                for one in attempts
            ]
        )
    elif attempts:
        rows = (
            (
                wording.moment(one),
                one.lesson_title,
                f"{one.percent:.0f}%",
                one.stars,
                f"{one.mean_error_mm:.1f} mm",
                wording.conditions(one),
            )
            for one in attempts
        )
        _print_table(["When", "Lesson", "Grade", "Stars", "Error", "How"], rows)
    else:
        typer.echo(f"{who.label} has not drawn a lesson yet.")


@commands.command()
def report(
    context: typer.Context,
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="Ends in .html, .csv or .json.", show_default=False)
    ],
    learner: Annotated[
        str | None, typer.Option(metavar="NAME", help="One learner.", show_default=False)
    ] = None,
    class_name: ClassOption = None,
    decimal_comma: Annotated[
        bool, typer.Option("--decimal-comma", help="CSV with 0,5 and semicolons.")
    ] = False,
    db: DatabaseOption = None,
) -> None:
    """Write a printable page, a spreadsheet or the raw ink, for a learner, a class or everybody."""
    from trainer.progress.review.report import write_report

    if learner is not None and class_name is not None:
        raise UserError("A report is for one learner or for one class; give --learner or --class, not both.")
    with _store(context, db) as store:
        if class_name is not None:
            chosen = store.people.find_class(class_name)
            members = [one for one in store.learners() if one.class_id == chosen.id]
            write_report(out, store, members, chosen.name, decimal_comma=decimal_comma)
        else:
            who = store.learners() if learner is None else store.find_learner(learner)
            write_report(out, store, who, decimal_comma=decimal_comma)
    typer.echo(f"Wrote {out}.")


@learners.callback()
def list_learners(
    context: typer.Context,
    class_name: ClassOption = None,
    archived: Annotated[bool, typer.Option("--archived", help="Include archived learners.")] = False,
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    """List the learners, or add, import and erase them."""
    if context.invoked_subcommand:
        return
    from trainer.progress.overview import LearnerStanding

    with _store(context, db) as store:
        chosen = None if class_name is None else store.people.find_class(class_name).id
        listed = [one for one in store.learners(archived=archived) if chosen in (None, one.class_id)]
        standings = store.attempts.standings([one.id for one in listed])
    rows = [(one, standings.get(one.id, LearnerStanding())) for one in listed]
    if as_json:
        print_json(
            [
                {"name": one.name, "label": one.label, "class": one.class_name, "id": one.id}
                | {"archived": one.archived, "attempts": standing.attempts, "simulated": standing.simulated}
                for one, standing in rows
            ]
        )
    elif rows:
        _print_table(
            ["Learner", "Class", "Attempts"],
            (
                (
                    one.label + " (archived)" * one.archived,
                    one.class_name,
                    f"{standing.attempts}{' simulated' * standing.simulated}",
                )
                for one, standing in rows
            ),
        )
    else:
        typer.echo("There are no learners yet; add them in the app or with `magpen learners import FILE`.")


@learners.command("import")
def import_learners(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="A class list, as CSV or xlsx.", show_default=False)],
    class_name: Annotated[
        str | None, typer.Option("--class", metavar="NAME", help="For rows that name no class.")
    ] = None,
    encoding: Annotated[str | None, typer.Option(help="For an old code page, such as cp1251.")] = None,
    sheet: Annotated[str | None, typer.Option(help="Which sheet of a workbook.")] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would happen; change nothing.")
    ] = False,
    db: DatabaseOption = None,
) -> None:
    """Add the children of a class list. Those who are known are not added again."""
    from trainer.progress.review.wording import counted
    from trainer.progress.roster import enrol, in_class, read_roster

    entries = in_class(read_roster(file, encoding=encoding, sheet=sheet), _class(context, class_name) or "")
    with _store(context, db, create=True) as store:
        result = enrol(store.database, entries, dry_run=dry_run)
    for entry, change in result.changes():
        typer.echo(f"{entry.name}: {change}")
    verb = "Would add" if dry_run else "Added"
    typer.echo(f"{verb} {counted(len(result.added), 'learner')}; {len(result.known)} already known.")


@learners.command("add")
def add_learner(
    context: typer.Context, name: Name, class_name: ClassOption = None, db: DatabaseOption = None
) -> None:
    """Add one learner, even if another has the same name."""
    from trainer.progress.names import clean_name

    name, class_name = clean_name(name), _class(context, class_name)
    with _store(context, db, create=True) as store:
        class_id = None if class_name is None else store.people.add_class(class_name).id
        typer.echo(f"Added {store.add_learner(name, class_id).label}.")


@learners.command("erase")
def erase_learner(
    context: typer.Context,
    name: Name,
    yes: Annotated[bool, typer.Option("--yes", help="Confirm: this cannot be undone.")] = False,
    db: DatabaseOption = None,
) -> None:
    """Erase a learner with all their attempts, ink and notes."""
    with _store(context, db) as store:
        who = store.find_learner(name)
        if not yes:
            raise UserError(
                f"Erasing {who.label} and all their work cannot be undone; add --yes to go ahead."
            )
        store.erase_learner(who.id)
    typer.echo(f"Erased {who.label}. Backups and reports made before now still hold their data.")


@backup.callback()
def make_backup(
    context: typer.Context,
    out: Annotated[
        str | None, typer.Option(metavar="PATH", help="A new file, or a folder.", show_default=False)
    ] = None,
    db: DatabaseOption = None,
) -> None:
    """Copy the database into one file, or bring such a copy back. Both are safe while the app runs."""
    if context.invoked_subcommand:
        return
    from trainer.progress.db.backup import back_up, backup_path

    path = Path(out) if out else folders.home() / "backups"
    if not out or out.endswith(("/", os.sep)) or path.is_dir():
        path = backup_path(path)
    with _store(context, db) as store:
        back_up(store.database, path)
    typer.echo(f"Backed up to {path}")


@backup.command("list")
def list_backups() -> None:
    """List the backups in the usual folder, oldest first."""
    from trainer.progress.db.backup import backups_in

    found = backups_in(folder := folders.home() / "backups")
    typer.echo("\n".join(map(str, found)) or f"There are no backups in {folder}; `magpen backup` makes one.")


@backup.command("restore")
def restore_backup(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="The backup.", show_default=False)],
    db: DatabaseOption = None,
) -> None:
    """Make the database what a backup holds. What it holds now is kept as another backup."""
    from trainer.progress.db.address import choose_address
    from trainer.progress.db.backup import restore
    from trainer.progress.review.wording import counted

    address = choose_address(database_url(context, db), folders.home())
    restored = restore(address, file, folders.home() / "backups")
    typer.echo(f"Restored {address} from {file}.")
    if restored.previous:
        typer.echo(f"What it held before is in {restored.previous}")
    if restored.unerased:
        typer.echo(
            f"This brought back {counted(restored.unerased, 'erased learner')}; erase them again if need be."
        )


@database.callback()
def show_database(context: typer.Context, db: DatabaseOption = None) -> None:
    """Show which database is in use, choose another, or move one into another."""
    if not context.invoked_subcommand:
        from trainer.progress.review.wording import counted

        with _store(context, db) as store:
            typer.echo(f"{store.database.address}: {counted(len(store.learners(archived=True)), 'learner')}.")


@database.command("use")
def use_database(
    address: Annotated[
        str, typer.Argument(help='A file, a postgresql:// address, or "local" for this computer\'s own file.')
    ],
) -> None:
    """Check a database and make it the one that this computer uses from now on."""
    from trainer.progress.pin import Pin
    from trainer.progress.store import choose_database

    had_pin = Pin(folders.home()).is_set()
    with choose_database("" if address == "local" else address, folders.home()) as store:
        typer.echo(f"This computer now uses {store.database.address}")
        if had_pin and not store.pin.is_set():
            typer.echo("It has no PIN, so anybody can open the teacher's area; set one in its settings.")


@database.command("move")
def move_database(
    context: typer.Context,
    to: Annotated[str, typer.Option(metavar="URL", help="The database to move into.", show_default=False)],
    join_names: Annotated[
        bool, typer.Option("--join-names", help="Take a name that occurs once in each for the same child.")
    ] = False,
    db: DatabaseOption = None,
) -> None:
    """Add all that this computer's database (or --db) holds to another. The first is left as it is."""
    from trainer.progress import open_store
    from trainer.progress.db.address import choose_address, own_file, parse_address
    from trainer.progress.db.merge import merge

    home = folders.home()
    in_use = str(choose_address(None, home)) == str(parse_address(to))
    if in_use and not database_url(context, db):  # `database use` came first
        db = str(own_file(home))
    with _store(context, db) as source, open_store(to) as target:
        merged = merge(source.database, target.database, join_names=join_names)
        typer.echo(f"{target.database.address}: {merged}")
    if not in_use:
        typer.echo("To work with it from now on, run `magpen database use` with its address.")


@pin.command("reset")
def reset_pin(context: typer.Context, db: DatabaseOption = None) -> None:
    """Remove a forgotten PIN. Set a new one in the teacher's area."""
    from trainer.progress import StorageError
    from trainer.progress.pin import Pin

    try:
        with _store(context, db) as store:
            store.pin.clear()
    except StorageError as error:
        Pin(folders.home()).clear()  # or nobody could reach the screen that mends the database
        raise UserError(
            f"{error} This computer will not ask for the PIN until then; run this again afterwards."
        ) from None
    typer.echo("The teacher's area now opens without a PIN; set a new one in its settings.")
