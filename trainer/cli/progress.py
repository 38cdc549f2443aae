"""Histories, reports and the roster."""

from pathlib import Path
from typing import Annotated

import typer

from trainer.cli.commands import Commands
from trainer.cli.options import DatabaseOption, JsonOption, opened_store, print_json, print_table
from trainer.errors import UserError
from trainer.language import N_, _, dates, ngettext

commands = Commands()
learners = Commands()
commands.add_typer(learners, name="learners")

ClassOption = Annotated[
    str | None, typer.Option("--class", metavar="NAME", help=N_("A class."), show_default=False)
]
Name = Annotated[str, typer.Argument(metavar="NAME", show_default=False)]


def _class(context: typer.Context, class_name: str | None) -> str | None:
    """`--class` may stand before the subcommand's name or after it."""
    return (context.parent or context).params.get("class_name") if class_name is None else class_name


@commands.command(help=N_("List a learner's attempts, oldest first."))
def history(
    context: typer.Context,
    learner: Annotated[
        str, typer.Option(metavar="NAME", help=N_("Whose attempts to list."), show_default=False)
    ],
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    import msgspec

    from trainer.library.wording import lesson_title
    from trainer.progress.review import wording

    with opened_store(context, db) as store:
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
                dates.moment(one.started_at),
                lesson_title(one.lesson_id, one.lesson_title),
                _("{grade:.0f}%", grade=one.percent),
                one.stars,
                _("{error:.1f} mm", error=one.mean_error_mm) if not one.is_writing else "",
                wording.conditions(one),
            )
            for one in attempts
        )
        print_table([_("When"), _("Lesson"), _("Grade"), _("Stars"), _("Error"), _("How")], rows)
    else:
        typer.echo(_("{name} has not drawn a lesson yet.", name=who.label))


@commands.command(
    help=N_("Write a printable page, a spreadsheet or the raw ink, for a learner, a class or everybody.")
)
def report(
    context: typer.Context,
    out: Annotated[
        Path, typer.Option(metavar="FILE", help=N_("Ends in .html, .csv or .json."), show_default=False)
    ],
    learner: Annotated[
        str | None, typer.Option(metavar="NAME", help=N_("One learner."), show_default=False)
    ] = None,
    class_name: ClassOption = None,
    decimal_comma: Annotated[
        bool, typer.Option("--decimal-comma", help=N_("CSV with 0,5 and semicolons."))
    ] = False,
    parents: Annotated[
        bool, typer.Option("--parents", help=N_("One page for each family, from the check-ups."))
    ] = False,
    db: DatabaseOption = None,
) -> None:
    from trainer.progress.review.report import write_report

    if learner is not None and class_name is not None:
        raise UserError(
            _("A report is for one learner or for one class; give --learner or --class, not both.")
        )
    with opened_store(context, db) as store:
        if class_name is not None:
            chosen = store.people.find_class(class_name)
            members = [one for one in store.learners() if one.class_id == chosen.id]
            write_report(out, store, members, chosen.name, decimal_comma=decimal_comma, parents=parents)
        else:
            who = store.learners() if learner is None else store.find_learner(learner)
            write_report(out, store, who, decimal_comma=decimal_comma, parents=parents)
    typer.echo(_("Wrote {path}.", path=out))


@learners.callback(help=N_("List the learners, or add, import and erase them."))
def list_learners(
    context: typer.Context,
    class_name: ClassOption = None,
    archived: Annotated[bool, typer.Option("--archived", help=N_("Include archived learners."))] = False,
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    if context.invoked_subcommand:
        return
    from trainer.progress.overview import LearnerStanding

    with opened_store(context, db) as store:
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
        print_table(
            [_("Learner"), _("Class"), _("Attempts")],
            (
                (
                    _("{name} (archived)", name=one.label) if one.archived else one.label,
                    one.class_name,
                    ngettext("{count} simulated", "{count} simulated", standing.attempts)
                    if standing.simulated
                    else standing.attempts,
                )
                for one, standing in rows
            ),
        )
    else:
        typer.echo(_("There are no learners yet; add them in the app or with `magpen learners import FILE`."))


@learners.command(
    "import", help=N_("Add the children of a class list. Those who are known are not added again.")
)
def import_learners(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help=N_("A class list, as CSV or xlsx."), show_default=False)],
    class_name: Annotated[
        str | None, typer.Option("--class", metavar="NAME", help=N_("For rows that name no class."))
    ] = None,
    encoding: Annotated[str | None, typer.Option(help=N_("For an old code page, such as cp1251."))] = None,
    sheet: Annotated[str | None, typer.Option(help=N_("Which sheet of a workbook."))] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help=N_("Show what would happen; change nothing."))
    ] = False,
    db: DatabaseOption = None,
) -> None:
    from trainer.progress.roster import enrol, in_class, read_roster

    entries = in_class(read_roster(file, encoding=encoding, sheet=sheet), _class(context, class_name) or "")
    with opened_store(context, db, create=True) as store:
        result = enrol(store.database, entries, dry_run=dry_run)
    for entry, change in result.changes():
        typer.echo(f"{entry.name}: {change}")
    if dry_run:
        outcome = ngettext(
            "Would add {count:,} learner; {known} already known.",
            "Would add {count:,} learners; {known} already known.",
            len(result.added),
            known=len(result.known),
        )
    else:
        outcome = ngettext(
            "Added {count:,} learner; {known} already known.",
            "Added {count:,} learners; {known} already known.",
            len(result.added),
            known=len(result.known),
        )
    typer.echo(outcome)


@learners.command("add", help=N_("Add one learner, even if another has the same name."))
def add_learner(
    context: typer.Context, name: Name, class_name: ClassOption = None, db: DatabaseOption = None
) -> None:
    from trainer.progress.names import clean_name

    name = clean_name(name)
    class_name = _class(context, class_name)
    with opened_store(context, db, create=True) as store:
        class_id = None if class_name is None else store.people.add_class(class_name).id
        typer.echo(_("Added {name}.", name=store.add_learner(name, class_id).label))


@learners.command("erase", help=N_("Erase a learner with all their attempts, ink and notes."))
def erase_learner(
    context: typer.Context,
    name: Name,
    yes: Annotated[bool, typer.Option("--yes", help=N_("Confirm: this cannot be undone."))] = False,
    db: DatabaseOption = None,
) -> None:
    with opened_store(context, db) as store:
        who = store.find_learner(name)
        if not yes:
            raise UserError(
                _(
                    "Erasing {name} and all their work cannot be undone; add --yes to go ahead.",
                    name=who.label,
                )
            )
        store.erase_learner(who.id)
    typer.echo(_("Erased {name}. Backups and reports made before now still hold their data.", name=who.label))
