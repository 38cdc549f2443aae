"""Text, fonts and SVG files to lessons and worksheets."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from trainer.cli.lessons import CoursesOption, LessonIds, open_catalogue, report_added, write_lesson_file
from trainer.cli.options import DatabaseOption, JsonOption, database_url, print_json
from trainer.errors import UserError

if TYPE_CHECKING:
    from trainer.authoring.fonts import FontChoice
    from trainer.library import Lesson

commands = typer.Typer()

_WRITING, _DRAWINGS, _LESSON = "Writing", "Drawings", "The lesson"


def _option(*names: str, metavar: str | None = None, help: str, panel: str | None = None) -> object:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=panel)


@commands.command()
def author(
    context: typer.Context,
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[TEXT | FILE]...",
            help="A lesson is made from each: text, an SVG drawing, or a KanjiVG or Hanzi Writer file. "
            "A word list (TXT, CSV, XLSX) gives one lesson a word.",
        ),
    ] = None,
    text: Annotated[
        list[str] | None,
        _option("--text", metavar="TEXT", help="Text, even if a file has that name.", panel=_WRITING),
    ] = None,
    words: Annotated[
        str | None, _option("--words", metavar="LIST", help='One lesson a word: "cat, dog".', panel=_WRITING)
    ] = None,
    font: Annotated[
        str | None,
        _option(
            "--font",
            metavar="FONT",
            help="A font file or an installed font's name. Default: the school alphabet.",
            panel=_WRITING,
        ),
    ] = None,
    style: Annotated[
        Literal["print", "cursive"], _option("--style", help="Of the school alphabet.", panel=_WRITING)
    ] = "print",
    height: Annotated[
        float | None, _option("--height", metavar="MM", help="The height of a capital.", panel=_WRITING)
    ] = None,
    face: Annotated[
        int | None, _option("--face", metavar="N", help="Which font of a collection, from 0.", panel=_WRITING)
    ] = None,
    axis: Annotated[
        list[str] | None,
        _option("--axis", metavar="TAG=VALUE", help="For a variable font: wght=300.", panel=_WRITING),
    ] = None,
    single_line: Annotated[
        bool,
        _option(
            "--single-line", help="The font's contours are pen lines, as in engraving fonts.", panel=_WRITING
        ),
    ] = False,
    encoding: Annotated[
        str | None,
        _option("--encoding", metavar="NAME", help="Of a word list, such as cp1251.", panel=_WRITING),
    ] = None,
    list_fonts: Annotated[
        bool,
        _option("--list-fonts", help="List the installed fonts that match --font, and stop.", panel=_WRITING),
    ] = False,
    fills: Annotated[
        Literal["auto", "outline", "centerline"],
        _option("--fills", help="What filled shapes become.", panel=_DRAWINGS),
    ] = "auto",
    kind: Annotated[
        str | None,
        _option("--kind", metavar="KIND", help="tracing, inking or connect-the-dots.", panel=_DRAWINGS),
    ] = None,
    dots: Annotated[
        int | None,
        _option("--dots", metavar="N", help="Connect-the-dots with this many dots.", panel=_DRAWINGS),
    ] = None,
    title: Annotated[
        str | None,
        _option("--title", metavar="TITLE", help="Default: the text, or the file's name.", panel=_LESSON),
    ] = None,
    course: Annotated[
        str | None, _option("--course", metavar="TITLE", help="Default: My lessons.", panel=_LESSON)
    ] = None,
    show: Annotated[
        Literal["full", "sparse", "start"] | None,
        _option("--show", help="How much of the model learners see.", panel=_LESSON),
    ] = None,
    lesson_id: Annotated[
        str | None, _option("--id", metavar="ID", help="Default: made from the title.", panel=_LESSON)
    ] = None,
    revise: Annotated[
        bool,
        _option("--replace", help="Make it the new revision of your lesson with the same id.", panel=_LESSON),
    ] = False,
    out: Annotated[
        Path | None,
        _option(
            "--out", "-o", metavar="FILE", help="Write a .toml lesson file, and leave the library alone."
        ),
    ] = None,
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    """Make lessons from text, word lists and SVG drawings, and add them to the library."""
    from trainer.authoring.library_changes import add_lessons
    from trainer.authoring.naming import named
    from trainer.authoring.sources import Source, identify, lessons_in
    from trainer.authoring.text import from_text, from_words, read_words
    from trainer.progress import open_store

    if list_fonts:
        _list_fonts(font or "", as_json)
        return
    given = [(source, identify(Path(source)) if _is_file(source) else None) for source in sources or []]
    given += [(phrase, None) for phrase in text or []]
    fonts = [name for name in [font] if name] + [source for source, what in given if what is Source.FONT]
    if len(fonts) > 1:
        raise UserError(f"There are two fonts, {fonts[0]} and {fonts[1]}; give one.")
    choice = _font_choice(fonts[0] if fonts else None, face, axis or [], single_line)
    lessons: list[Lesson] = []
    for source, what in given:
        if what is None:
            lessons.append(named(from_text(source, choice, style=style, height_mm=height)))
        elif what is Source.WORDS:
            listed = read_words(Path(source), encoding)
            lessons += map(named, from_words(listed, choice, style=style, height_mm=height))
        elif what is not Source.FONT:
            read = lessons_in(Path(source), what, fills=fills)
            lessons += read if what is Source.LESSONS else map(named, read)
    if words is not None:
        lessons += map(named, from_words(words, choice, style=style, height_mm=height))
    lessons = _described(lessons, kind, dots, title, course, show, lesson_id)
    if out:
        write_lesson_file(out, lessons, as_json)
        return
    with open_store(database_url(context, db)) as store:
        report_added(add_lessons(store, lessons, revise=revise), as_json)


def _is_file(source: str) -> bool:
    """A word that happens to be a folder's name, such as "tests", is still a word."""
    from trainer.authoring.sources import looks_like_a_file

    is_path = "/" in source or os.sep in source
    # Unlike pathlib's, these do not raise for a sentence that is too long to be a file's name.
    exists = os.path.exists(source) if is_path else os.path.isfile(source)  # noqa: PTH110, PTH113
    return looks_like_a_file(source) or (exists and source != "/" and (is_path or "." in source))


def _list_fonts(search: str, as_json: bool) -> None:
    from trainer.authoring.fonts import installed_fonts

    fonts = installed_fonts(search)
    if as_json:
        print_json([{"name": font.name, "path": str(font.path), "face": font.index} for font in fonts])
    else:
        typer.echo("\n".join(font.name for font in fonts) or "No installed font matches.")


def _font_choice(
    font: str | None, face: int | None, axes: list[str], single_line: bool
) -> "FontChoice | None":
    from dataclasses import replace

    from trainer.authoring.fonts import find_font

    if font is None:
        if face is not None or axes or single_line:
            raise UserError("--face, --axis and --single-line describe a font; name one with --font.")
        return None
    choice = find_font(font)
    try:
        settings = {tag.strip(): float(value) for tag, _, value in (axis.partition("=") for axis in axes)}
    except ValueError:
        raise UserError("An axis is a tag and a number; write it like --axis wght=300.") from None
    return replace(
        choice,
        index=choice.index if face is None else face,
        axes=tuple((dict(choice.axes) | settings).items()),
        single_line=single_line or choice.single_line,
    )


def _described(
    lessons: list["Lesson"],
    kind: str | None,
    dots: int | None,
    title: str | None,
    course: str | None,
    show: str | None,
    lesson_id: str | None,
) -> list["Lesson"]:
    from msgspec.structs import replace

    from trainer.authoring.kinds import as_kind
    from trainer.authoring.naming import clean_title, id_for, is_id, one_line, unused_id
    from trainer.library import Show

    if not lessons:
        raise UserError(
            'There is nothing to make a lesson from; give text or a file, as in magpen author "hello".'
        )
    if len(lessons) > 1 and (title or lesson_id):
        raise UserError(
            f"--title and --id name one lesson, but there are {len(lessons)}; use --course instead."
        )
    if lesson_id is not None and not is_id(lesson_id):
        raise UserError(
            f'"{lesson_id}" cannot be an id; use letters, digits and hyphens, as in {id_for(lesson_id)}.'
        )
    changes: dict[str, object] = {}
    if title:
        changes |= {"title": clean_title(title), "id": id_for(title)}
    if lesson_id:
        changes["id"] = lesson_id
    if course and one_line(course):
        changes["course"] = clean_title(course)
    if show:
        changes["show"] = Show(show)
    by_id: dict[str, Lesson] = {}
    for page in (page for lesson in lessons for page in replace(lesson, **changes).pages()):
        own_id = unused_id(page.id, by_id)  # two files may have the same name
        by_id[own_id] = replace(page, id=own_id)
    pages = list(by_id.values())
    return pages if kind is None and dots is None else [as_kind(page, kind or "dots", dots) for page in pages]


@commands.command()
def worksheet(
    context: typer.Context,
    ids: LessonIds = None,
    course: CoursesOption = None,
    text: Annotated[
        list[str] | None,
        _option("--text", metavar="TEXT", help="Text in the school alphabet, without saving a lesson."),
    ] = None,
    style: Annotated[Literal["print", "cursive"], _option("--style", help="For --text.")] = "print",
    out: Annotated[Path | None, _option("--out", "-o", metavar="FILE", help="The PDF to write.")] = None,
    paper: Annotated[
        Literal["a4", "letter"], typer.Option(case_sensitive=False, help="The paper's size.")
    ] = "a4",
    model: Annotated[
        Literal["full", "dotted", "start"], _option("--model", help="How much of each stroke is printed.")
    ] = "full",
    layout: Annotated[
        Literal["pad", "practice"],
        _option(
            "--layout",
            help="pad: at true size, to lay on the rig. practice: ruled rows, blank if no lesson is named.",
        ),
    ] = "pad",
    db: DatabaseOption = None,
) -> None:
    """Print lessons, or lesson files, to a PDF at true size."""
    from trainer.authoring.library_changes import choose_lessons
    from trainer.authoring.school import school_lesson
    from trainer.authoring.worksheet import write_worksheet
    from trainer.files import unused_path
    from trainer.library import read_lessons

    names = [*(ids or []), *(course or []), *(text or [])]
    if not names and layout == "pad":
        raise UserError("There is nothing to print; name a lesson or --course, or use --layout practice.")
    if out and out.suffix.lower() != ".pdf":
        raise UserError(f"A worksheet is a PDF; use --out {out.stem or 'worksheet'}.pdf.")
    files = [name for name in ids or [] if name.lower().endswith(".toml")]
    lesson_ids = [name for name in ids or [] if name not in files]
    lessons = [lesson for file in files for lesson in read_lessons(Path(file))]
    if lesson_ids or course:
        lessons += choose_lessons(open_catalogue(database_url(context, db)), lesson_ids, course or [])
    lessons += [school_lesson(phrase, style=style) for phrase in text or []]
    out = out or unused_path(
        Path(), lessons[0].title if len(lessons) == 1 else [*(course or []), "worksheet"][0], ".pdf"
    )
    pages = write_worksheet(lessons, out, paper=paper, model=model, layout=layout)
    typer.echo(f'Wrote {pages} page{"s" * (pages != 1)} to {out}. Print at 100%, not "fit to page".')
