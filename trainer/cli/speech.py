"""The voice, and the phrases that a teacher can record."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trainer import folders
from trainer.cli.commands import Commands
from trainer.cli.options import (
    DatabaseOption,
    JsonOption,
    LanguageOption,
    opened_store,
    print_json,
    print_table,
)
from trainer.errors import UserError
from trainer.language import N_, _, current_language, ngettext

if TYPE_CHECKING:
    from trainer.speech.speaker import Speaker

commands = Commands()
speech = Commands()
commands.add_typer(speech, name="speech")

_SAVED_RATE_HZ = 44_100

PhraseArgument = Annotated[
    str, typer.Argument(metavar="PHRASE", help=N_("The words, as the app says them."), show_default=False)
]


def _speaker(context: typer.Context, db: str | None) -> "Speaker":
    """For the school's language, unless `--language` names another."""
    from trainer.speech.speaker import Speaker

    with opened_store(context, db):
        return Speaker(folders.home(), current_language())


@speech.callback(help=N_("The voice, and recordings that replace it. Alone, checks them."))
def check(
    context: typer.Context,
    as_json: JsonOption = False,
    db: DatabaseOption = None,
    language: LanguageOption = None,
) -> None:
    if context.invoked_subcommand:
        return
    speaker = _speaker(context, db)
    engine, folder = speaker.engine, speaker.recordings.folder
    count = len(speaker.recordings.files())
    problems = [*filter(None, [speaker.problem]), *speaker.recordings.problems().values()]
    if as_json:
        print_json(
            {
                "language": current_language(),
                "engine": engine and engine.id,
                "voice": engine and engine.voice,
                "folder": str(folder),
                "recordings": count,
                "problems": problems,
            }
        )
        return
    typer.echo(speaker.describe())
    typer.echo(
        ngettext("{count} recording in {folder}", "{count} recordings in {folder}", count, folder=folder)
    )
    for problem in problems:
        typer.echo(problem, err=True)


@speech.command("list", help=N_("List the phrases, and the file that would replace each."))
def list_phrases(
    context: typer.Context,
    search: Annotated[
        str, typer.Argument(metavar="WORDS", help=N_("Only phrases with these words."), show_default=False)
    ] = "",
    as_json: JsonOption = False,
    db: DatabaseOption = None,
    language: LanguageOption = None,
) -> None:
    from trainer.cli.lessons import open_catalogue
    from trainer.cli.options import database_url
    from trainer.speech.phrases import matching, phrases
    from trainer.speech.recordings import file_name

    speaker = _speaker(context, db)
    files = speaker.recordings.files()
    listed = phrases(open_catalogue(database_url(context, db)), speaker.pronunciation, files)
    rows = [
        (
            phrase,
            files[phrase.key].name if phrase.key in files else file_name(phrase.text),
            phrase.key in files,
        )
        for phrase in matching(listed, search)
    ]
    if as_json:
        print_json(
            [
                {"text": phrase.text, "kind": phrase.kind, "file": name, "recorded": recorded}
                for phrase, name, recorded in rows
            ]
        )
        return
    print_table(
        (_("Phrase"), _("File"), _("Recorded")),
        ((phrase.text, name, _("Yes") if recorded else "") for phrase, name, recorded in rows),
    )
    typer.echo(_("Recordings go in {folder}", folder=speaker.recordings.folder))


@speech.command(help=N_("Use a recording for a phrase."))
def add(
    context: typer.Context,
    phrase: PhraseArgument,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help=N_("A WAV, OGG or MP3 file."), show_default=False)
    ],
    db: DatabaseOption = None,
    language: LanguageOption = None,
) -> None:
    path = _speaker(context, db).recordings.add(phrase, file)
    typer.echo(_("Saved {path}", path=path))


@speech.command(help=N_("Delete a phrase's recording, so that the synthetic voice says it."))
def remove(
    context: typer.Context, phrase: PhraseArgument, db: DatabaseOption = None, language: LanguageOption = None
) -> None:
    removed = _speaker(context, db).recordings.remove(phrase)
    if not removed:
        raise UserError(
            _("“{phrase}” has no recording; `magpen speech list` shows which have.", phrase=phrase)
        )
    for path in removed:
        typer.echo(_("Deleted {path}", path=path))


@speech.command(help=N_("Write a phrase to a WAV file, as a learner would hear it."))
def save(
    context: typer.Context,
    phrase: PhraseArgument,
    out: Annotated[
        Path, typer.Argument(metavar="FILE", help=N_("The WAV file to write."), show_default=False)
    ],
    db: DatabaseOption = None,
    language: LanguageOption = None,
) -> None:
    from trainer.speech.audio import write_wav

    if out.suffix.lower() != ".wav":
        raise UserError(_("The sound is saved as WAV; use a name that ends in .wav."))
    speaker = _speaker(context, db)
    wave, problems = speaker.speak([phrase], _SAVED_RATE_HZ)
    for problem in problems:
        typer.echo(problem, err=True)
    if not wave.seconds:
        raise UserError(_("No voice here can say that; add a recording of it."))
    write_wav(out, wave)
    typer.echo(_("Saved {path}", path=out))
