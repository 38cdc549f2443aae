"""Lessons on paper."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from trainer.cli.commands import Commands
from trainer.cli.lessons import CoursesOption, LessonIds, open_catalogue
from trainer.cli.options import DatabaseOption, database_url
from trainer.cli.schemes import SchemeOption, scheme_to_write
from trainer.errors import UserError
from trainer.language import N_, _, ngettext

commands = Commands()


@commands.command(help=N_("Print lessons, or lesson files, to a PDF at true size."))
def worksheet(
    context: typer.Context,
    ids: LessonIds = None,
    course: CoursesOption = None,
    text: Annotated[
        list[str] | None,
        typer.Option(
            "--text", metavar="TEXT", help=N_("Text in the school alphabet, without saving a lesson.")
        ),
    ] = None,
    style: Annotated[
        Literal["print", "cursive"] | None, typer.Option("--style", help=N_("For --text."))
    ] = None,
    scheme: SchemeOption = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help=N_("The PDF to write."))
    ] = None,
    paper: Annotated[
        Literal["a4", "letter"], typer.Option(case_sensitive=False, help=N_("The paper's size."))
    ] = "a4",
    model: Annotated[
        Literal["full", "dotted", "start"],
        typer.Option("--model", help=N_("How much of each stroke is printed.")),
    ] = "full",
    layout: Annotated[
        Literal["pad", "practice"],
        typer.Option(
            "--layout",
            help=N_(
                "pad: at true size, to lay on the rig. practice: ruled rows, blank if no lesson is named."
            ),
        ),
    ] = "pad",
    lines: Annotated[
        Literal["three-lines", "four-lines", "seyes", "middle-band", "squares"] | None,
        typer.Option("--lines", case_sensitive=False, help=N_("The ruling, in place of each lesson's own.")),
    ] = None,
    row_mm: Annotated[
        float | None,
        typer.Option(
            "--row-height",
            metavar="MM",
            help=N_("For practice rows: from the top line to the lowest, or the side of a square."),
        ),
    ] = None,
    db: DatabaseOption = None,
) -> None:
    from trainer.authoring.library_changes import choose_lessons
    from trainer.authoring.school import school_lesson
    from trainer.authoring.worksheet import write_worksheet
    from trainer.files import unused_path
    from trainer.library import read_lessons
    from trainer.library.wording import course_title, title_of

    names = [*(ids or []), *(course or []), *(text or [])]
    if not names and layout == "pad":
        raise UserError(_("There is nothing to print; name a lesson or --course, or use --layout practice."))
    if out and out.suffix.lower() != ".pdf":
        raise UserError(_("A worksheet is a PDF; use --out {name}.pdf.", name=out.stem or _("worksheet")))
    files = [name for name in ids or [] if name.lower().endswith(".toml")]
    lesson_ids = [name for name in ids or [] if name not in files]
    lessons = [lesson for file in files for lesson in read_lessons(Path(file))]
    if lesson_ids or course:
        lessons += choose_lessons(open_catalogue(database_url(context, db), scheme), lesson_ids, course or [])
    ruling: str | None = lines
    if text or not names:
        handwriting = scheme_to_write(database_url(context, db), scheme, style)
        lessons += [school_lesson(phrase, scheme=handwriting) for phrase in text or []]
        if not names:
            ruling = lines or handwriting.lines.style
    if len(lessons) == 1:
        title = title_of(lessons[0])
    elif course:
        title = course_title(course[0])
    else:
        title = _("worksheet")
    out = out or unused_path(Path(), title, ".pdf")
    pages = write_worksheet(
        lessons, out, paper=paper, model=model, layout=layout, lines=ruling, row_mm=row_mm
    )
    typer.echo(
        ngettext(
            'Wrote {count} page to {path}. Print at 100%, not "fit to page".',
            'Wrote {count} pages to {path}. Print at 100%, not "fit to page".',
            pages,
            path=out,
        )
    )
