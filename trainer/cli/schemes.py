"""Listing, choosing, exporting and importing schemes of handwriting."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from trainer.cli.commands import Commands
from trainer.cli.options import DatabaseOption, JsonOption, opened_store, print_json, print_table
from trainer.errors import UserError
from trainer.language import N_, _, ngettext

if TYPE_CHECKING:
    from trainer.authoring.schemes import Scheme
    from trainer.progress import Store

commands = Commands()
_schemes = Commands()
commands.add_typer(_schemes, name="schemes")

SchemeOption = Annotated[
    str | None,
    typer.Option(
        "--scheme",
        metavar="ID",
        help=N_("The handwriting, as `magpen schemes` lists it. Default: the school's."),
    ),
]
_SchemeId = Annotated[str, typer.Argument(metavar="ID", help=N_("A scheme, as `magpen schemes` lists it."))]


def scheme_to_write(url: str | None, scheme_id: str | None, style: str | None) -> "Scheme":
    """For `--scheme` and `--style`. It makes no database where there is none."""
    from trainer import folders
    from trainer.authoring.schemes import Schemes
    from trainer.progress import open_store
    from trainer.progress.db.address import choose_address
    from trainer.progress.teaching import Teaching

    address = choose_address(url, folders.home())
    if scheme_id in Schemes() or (isinstance(address, Path) and not address.exists()):
        return Schemes().in_style(scheme_id, style)
    with open_store(url) as store:
        teaching = Teaching(store.school(), store.schemes.offered())
    return teaching.schemes.in_style(scheme_id or teaching.scheme_for(), style)


@_schemes.callback(help=N_("List, choose, export, import and remove schemes of handwriting."))
def _list_by_default(context: typer.Context, as_json: JsonOption = False, db: DatabaseOption = None) -> None:
    if context.invoked_subcommand is None:
        list_schemes(context, as_json, db)


@_schemes.command("list", help=N_("List the schemes, and whom each is chosen for."))
def list_schemes(context: typer.Context, as_json: JsonOption = False, db: DatabaseOption = None) -> None:
    from trainer.authoring.schemes.wording import scheme_title

    with opened_store(context, db) as store:
        schemes = store.schemes.offered()
        summaries = _summaries(store, list(schemes))
    for problem in schemes.problems:
        typer.echo(_("Skipped: {problem}", problem=problem), err=True)
    if as_json:
        print_json(summaries)
        return
    rows = []
    for scheme, facts in zip(schemes, summaries, strict=True):
        chosen = [*[_("the school")] * bool(facts["school"]), *facts["classes"], *facts["learners"]]
        style = _("Joined") if scheme.joined else _("Printed")
        rows.append((scheme.id, scheme_title(scheme), style, ", ".join(chosen)))
    print_table((_("Id"), _("Title"), _("Style"), _("Chosen for")), rows)


def _summaries(store: "Store", listed: list["Scheme"]) -> list[dict[str, Any]]:
    from trainer.authoring.schemes.correcting import doubtful_keys
    from trainer.authoring.schemes.offer import shipped_ids
    from trainer.progress.teaching import Teaching

    teaching = Teaching(store.school(), store.schemes.offered())
    classes, learners = store.people.classes(), store.learners()
    return [
        {
            "id": scheme.id,
            "title": scheme.title,
            "about": scheme.about,
            "style": scheme.style,
            "partner": teaching.schemes.partner_of(scheme).id,
            "direction": scheme.direction.value,
            "lines": scheme.lines.style.value,
            "built_in": scheme.id in shipped_ids(),
            "revision": scheme.revision,
            "doubtful": list(doubtful_keys(scheme)),
            "school": scheme.id == teaching.scheme_for().id,
            "classes": [one.name for one in classes if one.scheme == scheme.id],
            "learners": [one.label for one in learners if one.preferences.scheme == scheme.id],
        }
        for scheme in listed
    ]


@_schemes.command(help=N_("Choose the scheme of the school, or of one class or learner."))
def choose(
    context: typer.Context,
    scheme_id: Annotated[
        str | None, typer.Argument(metavar="ID", help=N_("A scheme, as `magpen schemes` lists it."))
    ] = None,
    class_name: Annotated[
        str | None, typer.Option("--class", metavar="NAME", help=N_("For this class only."))
    ] = None,
    learner: Annotated[
        str | None, typer.Option("--learner", metavar="NAME", help=N_("For this learner only."))
    ] = None,
    clear: Annotated[
        bool,
        typer.Option("--clear", help=N_("Take the choice back, so that the class's or the school's holds.")),
    ] = False,
    db: DatabaseOption = None,
) -> None:
    from trainer.authoring.schemes.wording import scheme_title
    from trainer.progress.teaching import Teaching, Who

    if bool(scheme_id) == clear:
        raise UserError(_("Give either a scheme's id or --clear; `magpen schemes` lists the ids."))
    if class_name is not None and learner is not None:
        raise UserError(_("Give either --class or --learner, or neither for the whole school."))
    with opened_store(context, db) as store:

        def find() -> Who:
            if learner is not None:
                return store.find_learner(learner)
            return None if class_name is None else store.people.find_class(class_name)

        store.schemes.choose(scheme_id or "", find())
        who = find()
        title = scheme_title(Teaching(store.school(), store.schemes.offered()).scheme_for(who))
        if who is None:
            typer.echo(_("The school now teaches {scheme}.", scheme=title))
        else:
            typer.echo(_("{name} is now taught {scheme}.", name=who.name, scheme=title))


@_schemes.command(help=N_("Write a scheme to one file that another computer can import."))
def export(
    context: typer.Context,
    scheme_id: _SchemeId,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help=N_("The .toml to write."))
    ] = None,
    db: DatabaseOption = None,
) -> None:
    from trainer.authoring.schemes import write_scheme
    from trainer.authoring.schemes.wording import scheme_title
    from trainer.files import unused_path

    with opened_store(context, db) as store:
        scheme = store.schemes.offered().get(scheme_id)
    if out and out.suffix.lower() != ".toml":
        raise UserError(
            _("A scheme file's name ends in .toml; use --out {name}.toml.", name=out.stem or scheme.id)
        )
    out = out or unused_path(Path(), scheme.id, ".toml")
    write_scheme(out, scheme)
    typer.echo(_("Wrote {scheme} to {path}.", scheme=scheme_title(scheme), path=out))


@_schemes.command("import", help=N_("Add the schemes in files. If any file is broken, nothing is added."))
def import_schemes(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help=N_("Scheme files (.toml)."))],
    revise: Annotated[
        bool, typer.Option("--replace", help=N_("Let it take the place of your scheme with the same id."))
    ] = False,
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    from trainer.authoring.schemes import read_scheme
    from trainer.authoring.schemes.offer import shipped_ids

    read = [read_scheme(file) for file in files]
    with opened_store(context, db, create=True) as store:
        before = set(store.schemes.offered())
        added = []
        for scheme in read:
            if revise and scheme.id not in shipped_ids():
                store.schemes.save(scheme)
                added.append(scheme)
            else:
                added.append(store.schemes.add(scheme))
        summaries = _summaries(store, added)
    if as_json:
        print_json(summaries)
        return
    for scheme, facts in zip(added, summaries, strict=True):
        _tell_of_added(scheme, facts, scheme in before)


def _tell_of_added(scheme: "Scheme", facts: dict[str, Any], known: bool) -> None:
    if known:
        typer.echo(_('"{title}" is in the library already, as {id}.', title=scheme.title, id=scheme.id))
        return
    typer.echo(_('Saved "{title}" as {id}.', title=scheme.title, id=scheme.id))
    if doubtful := facts["doubtful"]:
        typer.echo(
            ngettext(
                "Check {count} doubtful letter: {letters}",
                "Check {count} doubtful letters: {letters}",
                len(doubtful),
                letters=", ".join(doubtful),
            )
        )


@_schemes.command("from-font", help=N_("Make a scheme from a font, and list the letters to check."))
def from_font(
    context: typer.Context,
    font: Annotated[
        str, typer.Argument(metavar="FONT", help=N_("A font file, or an installed font's name."))
    ],
    script: Annotated[
        str | None,
        typer.Option(
            "--script", metavar="CODE", help=N_("Such as Latn, Cyrl or Arab. Default: the font's likeliest.")
        ),
    ] = None,
    title: Annotated[
        str | None, typer.Option("--title", metavar="TITLE", help=N_("In place of the font's name."))
    ] = None,
    letters: Annotated[
        str, typer.Option("--letters", metavar="TEXT", help=N_("The characters to teach, for Han or Hangul."))
    ] = "",
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    from msgspec.structs import replace

    from trainer.authoring.fonts import find_font, scheme_from_font
    from trainer.authoring.naming import one_line

    scheme = scheme_from_font(find_font(font), script, letters=letters)
    with opened_store(context, db, create=True) as store:
        before = set(store.schemes.offered())
        scheme = store.schemes.add(replace(scheme, title=one_line(title or "") or scheme.title))
        [facts] = _summaries(store, [scheme])
    if as_json:
        print_json([facts])
    else:
        _tell_of_added(scheme, facts, scheme in before)


@_schemes.command(
    help=N_("Remove a scheme that you added. Its learners go back to their class's or the school's.")
)
def remove(context: typer.Context, scheme_id: _SchemeId, db: DatabaseOption = None) -> None:
    with opened_store(context, db) as store:
        store.schemes.remove(scheme_id)
    typer.echo(_("Removed {id}.", id=scheme_id))
