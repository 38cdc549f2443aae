"""The languages on offer, and starting another."""

from typing import Annotated

import typer

from trainer.cli.commands import Commands
from trainer.cli.options import JsonOption, print_json, print_table
from trainer.language import N_, _

commands = Commands()
languages = Commands()
commands.add_typer(languages, name="languages")


@languages.callback(help=N_("List the languages, or start another."))
def listing(context: typer.Context, as_json: JsonOption = False) -> None:
    if context.invoked_subcommand:
        return
    from trainer.library.language_tables import language_names

    names = language_names()
    if as_json:
        print_json([{"code": code, "name": name} for code, name in names.items()])
    else:
        print_table([_("Code"), _("Language")], names.items())


@languages.command(
    help=N_("Make a language's files in the home folder to translate, or add new messages to them.")
)
def start(
    code: Annotated[
        str, typer.Argument(metavar="CODE", help=N_("Such as nl, or pt_BR."), show_default=False)
    ],
) -> None:
    from trainer.language.starting import start_language

    typer.echo(_("Translate the files in {folder}, and start the app again.", folder=start_language(code)))
