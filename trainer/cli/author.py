"""Text, fonts and SVG files to lessons."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from trainer.cli.commands import Commands
from trainer.cli.lessons import report_added, write_lesson_file
from trainer.cli.options import DatabaseOption, JsonOption, database_url, print_json
from trainer.cli.schemes import SchemeOption, scheme_to_write
from trainer.errors import UserError
from trainer.language import N_, _, ngettext

if TYPE_CHECKING:
    from trainer.authoring.fonts import FontChoice
    from trainer.library import Lesson

commands = Commands()

# The panels of the help.
_WRITING = N_("Writing")
_DRAWINGS = N_("Drawings")
_LESSON = N_("The lesson")


def _option(*names: str, metavar: str | None = None, help: str, panel: str | None = None) -> object:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=panel)


@commands.command(
    help=N_("Make lessons from text, word lists and SVG drawings, and add them to the library.")
)
def author(
    context: typer.Context,
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="TEXT | FILE",
            help=N_(
                "A lesson is made from each: text, an SVG drawing, or a KanjiVG or Hanzi Writer file. "
                "A word list (TXT, CSV, XLSX) gives one lesson a word."
            ),
        ),
    ] = None,
    text: Annotated[
        list[str] | None,
        _option("--text", metavar="TEXT", help=N_("Text, even if a file has that name."), panel=_WRITING),
    ] = None,
    words: Annotated[
        str | None,
        _option("--words", metavar="LIST", help=N_('One lesson a word: "cat, dog".'), panel=_WRITING),
    ] = None,
    font: Annotated[
        str | None,
        _option(
            "--font",
            metavar="FONT",
            help=N_("A font file or an installed font's name. Default: the school alphabet."),
            panel=_WRITING,
        ),
    ] = None,
    style: Annotated[
        Literal["print", "cursive"] | None,
        _option("--style", help=N_("The scheme's print or its joined writing."), panel=_WRITING),
    ] = None,
    scheme: SchemeOption = None,
    height: Annotated[
        float | None, _option("--height", metavar="MM", help=N_("The height of a capital."), panel=_WRITING)
    ] = None,
    task: Annotated[
        Literal["copy", "look-and-cover", "dictation"] | None,
        _option(
            "--task", help=N_("The learner writes it on empty lines, and traces nothing."), panel=_WRITING
        ),
    ] = None,
    face: Annotated[
        int | None,
        _option("--face", metavar="N", help=N_("Which font of a collection, from 0."), panel=_WRITING),
    ] = None,
    axis: Annotated[
        list[str] | None,
        _option("--axis", metavar="TAG=VALUE", help=N_("For a variable font: wght=300."), panel=_WRITING),
    ] = None,
    single_line: Annotated[
        bool,
        _option(
            "--single-line",
            help=N_("The font's contours are pen lines, as in engraving fonts."),
            panel=_WRITING,
        ),
    ] = False,
    encoding: Annotated[
        str | None,
        _option("--encoding", metavar="NAME", help=N_("Of a word list, such as cp1251."), panel=_WRITING),
    ] = None,
    list_fonts: Annotated[
        bool,
        _option(
            "--list-fonts", help=N_("List the installed fonts that match --font, and stop."), panel=_WRITING
        ),
    ] = False,
    fills: Annotated[
        Literal["auto", "outline", "centerline"],
        _option("--fills", help=N_("What filled shapes become."), panel=_DRAWINGS),
    ] = "auto",
    kind: Annotated[
        str | None,
        _option("--kind", metavar="KIND", help=N_("tracing, inking or connect-the-dots."), panel=_DRAWINGS),
    ] = None,
    dots: Annotated[
        int | None,
        _option("--dots", metavar="N", help=N_("Connect-the-dots with this many dots."), panel=_DRAWINGS),
    ] = None,
    title: Annotated[
        str | None,
        _option("--title", metavar="TITLE", help=N_("Default: the text, or the file's name."), panel=_LESSON),
    ] = None,
    course: Annotated[
        str | None, _option("--course", metavar="TITLE", help=N_("Default: My lessons."), panel=_LESSON)
    ] = None,
    show: Annotated[
        Literal["full", "sparse", "start"] | None,
        _option("--show", help=N_("How much of the model learners see."), panel=_LESSON),
    ] = None,
    lesson_id: Annotated[
        str | None, _option("--id", metavar="ID", help=N_("Default: made from the title."), panel=_LESSON)
    ] = None,
    revise: Annotated[
        bool,
        _option(
            "--replace", help=N_("Make it the new revision of your lesson with the same id."), panel=_LESSON
        ),
    ] = False,
    out: Annotated[
        Path | None,
        _option(
            "--out", "-o", metavar="FILE", help=N_("Write a .toml lesson file, and leave the library alone.")
        ),
    ] = None,
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    from trainer.authoring.library_changes import add_lessons
    from trainer.authoring.naming import named
    from trainer.authoring.sources import Source, identify, lessons_in
    from trainer.authoring.text import from_text, from_words, read_words, split_words
    from trainer.authoring.writing import as_writing, model_height_mm
    from trainer.library.tasks import Task
    from trainer.progress import open_store

    if list_fonts:
        _list_fonts(font or "", as_json)
        return
    given = [(source, identify(Path(source)) if _is_file(source) else None) for source in sources or []]
    given += [(phrase, None) for phrase in text or []]
    fonts = [font] if font else []
    fonts += [source for source, what in given if what is Source.FONT]
    if len(fonts) > 1:
        raise UserError(
            _("There are two fonts, {first} and {second}; give one.", first=fonts[0], second=fonts[1])
        )
    choice = _font_choice(fonts[0] if fonts else None, face, axis or [], single_line)
    if choice and scheme:
        raise UserError(_("Text is written in a font or in a scheme; give only one of them."))
    has_text = words is not None or any(what in (None, Source.WORDS) for _source, what in given)
    writer = scheme_to_write(database_url(context, db), scheme, style) if has_text and not choice else None
    if task and (kind or dots):
        raise UserError(_("A lesson with --task is written, and not drawn; leave out --kind and --dots."))

    def height_for(texts: list[str]) -> float | None:
        return model_height_mm(texts) if task and height is None else height

    lessons: list[Lesson] = []
    for source, what in given:
        if what is None:
            lessons.append(named(from_text(source, choice, scheme=writer, height_mm=height_for([source]))))
        elif what is Source.WORDS:
            listed = read_words(Path(source), encoding)
            lessons += map(named, from_words(listed, choice, scheme=writer, height_mm=height_for(listed)))
        elif what is not Source.FONT:
            read = lessons_in(Path(source), what, fills=fills)
            lessons += read if what is Source.LESSONS else map(named, read)
    if words is not None:
        listed = split_words(words)
        lessons += map(named, from_words(listed, choice, scheme=writer, height_mm=height_for(listed)))
    if task:
        lessons = as_writing(lessons, Task(task), writer.joined if writer else None)
    lessons = _described(lessons, kind, dots, title, course, show, lesson_id)
    if out:
        write_lesson_file(out, lessons, as_json)
        return
    with open_store(database_url(context, db)) as store:
        report_added(add_lessons(store, lessons, revise=revise), as_json)


def _is_file(source: str) -> bool:
    """A word that happens to be a folder's name, such as "tests", is still a word."""
    from trainer.authoring.sources import looks_like_a_file

    if looks_like_a_file(source):
        return True
    # Unlike pathlib, os.path does not raise for a sentence that is too long to be a file's name.
    if "/" in source or os.sep in source:
        return source != "/" and os.path.exists(source)  # noqa: PTH110
    return "." in source and os.path.isfile(source)  # noqa: PTH113


def _list_fonts(search: str, as_json: bool) -> None:
    from trainer.authoring.fonts import installed_fonts

    fonts = installed_fonts(search)
    if as_json:
        print_json([{"name": font.name, "path": str(font.path), "face": font.index} for font in fonts])
    else:
        typer.echo("\n".join(font.name for font in fonts) or _("No installed font matches."))


def _font_choice(
    font: str | None, face: int | None, axes: list[str], single_line: bool
) -> "FontChoice | None":
    from dataclasses import replace

    from trainer.authoring.fonts import find_font

    if font is None:
        if face is not None or axes or single_line:
            raise UserError(_("--face, --axis and --single-line describe a font; name one with --font."))
        return None
    choice = find_font(font)
    try:
        settings = {
            tag.strip(): float(value) for tag, _equals, value in (axis.partition("=") for axis in axes)
        }
    except ValueError:
        raise UserError(_("An axis is a tag and a number; write it like --axis wght=300.")) from None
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
            _('There is nothing to make a lesson from; give text or a file, as in magpen author "hello".')
        )
    if len(lessons) > 1 and (title or lesson_id):
        raise UserError(
            ngettext(
                "--title and --id name one lesson, but there is {count}; use --course instead.",
                "--title and --id name one lesson, but there are {count}; use --course instead.",
                len(lessons),
            )
        )
    if lesson_id is not None and not is_id(lesson_id):
        raise UserError(
            _(
                '"{id}" cannot be an id; use letters, digits and hyphens, as in {example}.',
                id=lesson_id,
                example=id_for(lesson_id),
            )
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
