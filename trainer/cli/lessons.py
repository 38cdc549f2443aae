"""List, export, import and remove lessons."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trainer.cli.commands import Commands
from trainer.cli.options import DatabaseOption, JsonOption, database_url, print_json
from trainer.cli.schemes import SchemeOption
from trainer.errors import UserError
from trainer.language import N_, _, ngettext

if TYPE_CHECKING:
    from trainer.authoring.library_changes import Added
    from trainer.library import Catalogue, Lesson

commands = Commands()
_lessons = Commands()
commands.add_typer(_lessons, name="lessons")

LessonIds = Annotated[
    list[str] | None, typer.Argument(metavar="ID", help=N_("Lessons, as `magpen lessons` lists them."))
]
CoursesOption = Annotated[
    list[str] | None, typer.Option("--course", metavar="TITLE", help=N_("Every lesson of this course."))
]


def open_catalogue(url: str | None, scheme_id: str | None = None) -> "Catalogue":
    """Every lesson, in this scheme or else the school's. Names each lesson file that had to be skipped."""
    from trainer.progress import open_store
    from trainer.progress.teaching import read_teaching

    with open_store(url, create=False) as store:
        teaching = read_teaching(store)
    scheme = teaching.schemes.get(scheme_id) if scheme_id else teaching.scheme_for()
    catalogue = teaching.catalogue_in(scheme, teaching.language_for())
    for problem in catalogue.problems:
        typer.echo(_("Skipped: {problem}", problem=problem), err=True)
    return catalogue


def summary(lesson: "Lesson") -> dict[str, object]:
    from trainer.library import course_id

    return {
        "id": lesson.id,
        "title": lesson.title,
        "course": lesson.course,
        "course_id": course_id(lesson.course),
        "kind": lesson.kind.value,
        "strokes": len(lesson.strokes),
        "revision": lesson.revision,
        "notes": list(lesson.notes),
    }


def report_added(added: "Added", as_json: bool) -> None:
    from trainer.library.wording import title_of

    if as_json:
        print_json([summary(lesson) for lesson in (*added.saved, *added.known)])
        return
    for lesson in added.saved:
        typer.echo(_saved(lesson, added.renamed.get(lesson.id)))
        for note in lesson.notes:
            typer.echo(f"  {note}")
    for lesson in added.known:
        typer.echo(_('"{title}" is in the library already, as {id}.', title=title_of(lesson), id=lesson.id))


def _saved(lesson: "Lesson", taken_id: str | None) -> str:
    from trainer.library.wording import course_title, title_of

    facts = {"title": title_of(lesson), "course": course_title(lesson.course), "id": lesson.id}
    if taken_id is None:
        return ngettext(
            'Saved "{title}" in {course} as {id}: {count:,} stroke.',
            'Saved "{title}" in {course} as {id}: {count:,} strokes.',
            len(lesson.strokes),
            **facts,
        )
    return ngettext(
        'Saved "{title}" in {course} as {id} ({taken} was taken): {count:,} stroke.',
        'Saved "{title}" in {course} as {id} ({taken} was taken): {count:,} strokes.',
        len(lesson.strokes),
        taken=taken_id,
        **facts,
    )


def _strokes(lesson: "Lesson") -> str:
    return ngettext("{count:,} stroke", "{count:,} strokes", len(lesson.strokes))


@_lessons.callback(help=N_("List, export, import and remove lessons. With no subcommand, lists them."))
def _list_by_default(
    context: typer.Context,
    course: CoursesOption = None,
    as_json: JsonOption = False,
    scheme: SchemeOption = None,
    db: DatabaseOption = None,
) -> None:
    if context.invoked_subcommand is None:
        list_lessons(context, course, as_json, scheme, db)


@_lessons.command("list", help=N_("List the lessons, course by course."))
def list_lessons(
    context: typer.Context,
    course: CoursesOption = None,
    as_json: JsonOption = False,
    scheme: SchemeOption = None,
    db: DatabaseOption = None,
) -> None:
    from trainer.authoring.library_changes import choose_lessons
    from trainer.library import Catalogue
    from trainer.library.wording import course_title, title_of

    catalogue = open_catalogue(database_url(context, db), scheme)
    courses = (Catalogue(choose_lessons(catalogue, [], course)) if course else catalogue).courses()
    if as_json:
        print_json([summary(lesson) for each in courses for lesson in each.lessons])
        return
    for each in courses:
        typer.secho(f"{course_title(each.id)} ({len(each.lessons)})", bold=True)
        for lesson in each.lessons:
            typer.echo(f"  {lesson.id:<28} {lesson.kind.value:<17} {_strokes(lesson):<11} {title_of(lesson)}")


def write_lesson_file(out: Path, lessons: Sequence["Lesson"], as_json: bool = False) -> None:
    from trainer.library import write_lessons

    if out.suffix.lower() != ".toml":
        raise UserError(
            _("A lesson file's name ends in .toml; use --out {name}.toml.", name=out.stem or "lessons")
        )
    write_lessons(out, lessons)
    if as_json:
        print_json([summary(lesson) for lesson in lessons])
    else:
        typer.echo(
            ngettext(
                "Wrote {count} lesson to {path}.", "Wrote {count} lessons to {path}.", len(lessons), path=out
            )
        )


@_lessons.command(help=N_("Write lessons or whole courses to one file that another computer can import."))
def export(
    context: typer.Context,
    ids: LessonIds = None,
    course: CoursesOption = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help=N_("The .toml to write."))
    ] = None,
    scheme: SchemeOption = None,
    db: DatabaseOption = None,
) -> None:
    from trainer.authoring.library_changes import choose_lessons
    from trainer.files import unused_path

    names = [*(ids or []), *(course or [])]
    if not names:
        raise UserError(_("There is nothing to export; name a lesson, or a course with --course."))
    lessons = choose_lessons(open_catalogue(database_url(context, db), scheme), ids or [], course or [])
    write_lesson_file(out or unused_path(Path(), names[0], ".toml"), lessons)


@_lessons.command(
    "import",
    help=N_("Add the lessons in exported files to the library. If any file is broken, nothing is added."),
)
def import_lessons(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help=N_("Lesson files (.toml)."))],
    revise: Annotated[
        bool,
        typer.Option("--replace", help=N_("Make a lesson with the id of one of yours its new revision.")),
    ] = False,
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    from trainer.authoring.library_changes import add_lessons
    from trainer.library import read_lessons
    from trainer.progress import open_store

    lessons = [lesson for file in files for lesson in read_lessons(file)]
    with open_store(database_url(context, db)) as store:
        report_added(add_lessons(store, lessons, revise=revise, imported=True), as_json)


@_lessons.command(help=N_("Take lessons that you made out of the library. Attempts at them are kept."))
def remove(
    context: typer.Context,
    ids: Annotated[list[str], typer.Argument(metavar="ID")],
    db: DatabaseOption = None,
) -> None:
    from trainer.progress import open_store

    with open_store(database_url(context, db), create=False) as store:
        authored = {lesson.id for lesson in store.authored_lessons()}
        for lesson_id in ids:
            if lesson_id not in authored:
                raise UserError(
                    _(
                        '"{id}" is not a lesson made or imported here; only those can be removed.',
                        id=lesson_id,
                    )
                )
        for lesson_id in ids:
            store.remove_lesson(lesson_id)
            typer.echo(_("Removed {id}.", id=lesson_id))
