"""List, export, import and remove lessons."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trainer.cli.options import DatabaseOption, JsonOption, database_url, print_json
from trainer.errors import UserError

if TYPE_CHECKING:
    from trainer.authoring.library_changes import Added
    from trainer.library import Catalogue, Lesson

commands = typer.Typer()
_lessons = typer.Typer()
commands.add_typer(_lessons, name="lessons")

LessonIds = Annotated[
    list[str] | None, typer.Argument(metavar="[ID]...", help="Lessons, as `magpen lessons` lists them.")
]
CoursesOption = Annotated[
    list[str] | None, typer.Option("--course", metavar="TITLE", help="Every lesson of this course.")
]


def open_catalogue(url: str | None) -> "Catalogue":
    """Every lesson. Names each lesson file that had to be skipped."""
    from trainer import folders
    from trainer.library import load_catalogue
    from trainer.progress import open_store

    with open_store(url, create=False) as store:
        catalogue = load_catalogue(folders.home(), store.authored_lessons())
    for problem in catalogue.problems:
        typer.echo(f"Skipped: {problem}", err=True)
    return catalogue


def summary(lesson: "Lesson") -> dict[str, object]:
    return {
        "id": lesson.id,
        "title": lesson.title,
        "course": lesson.course,
        "kind": lesson.kind.value,
        "strokes": len(lesson.strokes),
        "revision": lesson.revision,
        "notes": list(lesson.notes),
    }


def report_added(added: "Added", as_json: bool) -> None:
    if as_json:
        print_json([summary(lesson) for lesson in (*added.saved, *added.known)])
        return
    for lesson in added.saved:
        taken = f" ({added.renamed[lesson.id]} was taken)" if lesson.id in added.renamed else ""
        typer.echo(f'Saved "{lesson.title}" in {lesson.course} as {lesson.id}{taken}: {_strokes(lesson)}.')
        for note in lesson.notes:
            typer.echo(f"  {note}")
    for lesson in added.known:
        typer.echo(f'"{lesson.title}" is in the library already, as {lesson.id}.')


def _strokes(lesson: "Lesson") -> str:
    return "1 stroke" if len(lesson.strokes) == 1 else f"{len(lesson.strokes):,} strokes"


@_lessons.callback(invoke_without_command=True)
def _list_by_default(
    context: typer.Context,
    course: CoursesOption = None,
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    """List, export, import and remove lessons. With no subcommand, lists them."""
    if context.invoked_subcommand is None:
        list_lessons(context, course, as_json, db)


@_lessons.command("list")
def list_lessons(
    context: typer.Context,
    course: CoursesOption = None,
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    """List the lessons, course by course."""
    from trainer.authoring.library_changes import choose_lessons
    from trainer.library import Catalogue

    catalogue = open_catalogue(database_url(context, db))
    courses = (Catalogue(choose_lessons(catalogue, [], course)) if course else catalogue).courses()
    if as_json:
        print_json([summary(lesson) for each in courses for lesson in each.lessons])
        return
    for each in courses:
        typer.secho(f"{each.title} ({len(each.lessons)})", bold=True)
        for lesson in each.lessons:
            typer.echo(f"  {lesson.id:<28} {lesson.kind.value:<17} {_strokes(lesson):<11} {lesson.title}")


def write_lesson_file(out: Path, lessons: Sequence["Lesson"], as_json: bool = False) -> None:
    from trainer.library import write_lessons

    if out.suffix.lower() != ".toml":
        raise UserError(f"A lesson file's name ends in .toml; use --out {out.stem or 'lessons'}.toml.")
    write_lessons(out, lessons)
    if as_json:
        print_json([summary(lesson) for lesson in lessons])
    else:
        typer.echo(f"Wrote {len(lessons)} lesson{'s' * (len(lessons) != 1)} to {out}.")


@_lessons.command()
def export(
    context: typer.Context,
    ids: LessonIds = None,
    course: CoursesOption = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help="The .toml to write.")
    ] = None,
    db: DatabaseOption = None,
) -> None:
    """Write lessons or whole courses to one file that another computer can import."""
    from trainer.authoring.library_changes import choose_lessons
    from trainer.files import unused_path

    names = [*(ids or []), *(course or [])]
    if not names:
        raise UserError("There is nothing to export; name a lesson, or a course with --course.")
    lessons = choose_lessons(open_catalogue(database_url(context, db)), ids or [], course or [])
    write_lesson_file(out or unused_path(Path(), names[0], ".toml"), lessons)


@_lessons.command("import")
def import_lessons(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Lesson files (.toml).")],
    revise: Annotated[
        bool, typer.Option("--replace", help="Make a lesson with the id of one of yours its new revision.")
    ] = False,
    as_json: JsonOption = False,
    db: DatabaseOption = None,
) -> None:
    """Add the lessons in exported files to the library. If any file is broken, nothing is added."""
    from trainer.authoring.library_changes import add_lessons
    from trainer.library import read_lessons
    from trainer.progress import open_store

    lessons = [lesson for file in files for lesson in read_lessons(file)]
    with open_store(database_url(context, db)) as store:
        report_added(add_lessons(store, lessons, revise=revise, imported=True), as_json)


@_lessons.command()
def remove(
    context: typer.Context,
    ids: Annotated[list[str], typer.Argument(metavar="ID...")],
    db: DatabaseOption = None,
) -> None:
    """Take lessons that you made out of the library. Attempts at them are kept."""
    from trainer.progress import open_store

    with open_store(database_url(context, db), create=False) as store:
        authored = {lesson.id for lesson in store.authored_lessons()}
        for lesson_id in ids:
            if lesson_id not in authored:
                raise UserError(
                    f'"{lesson_id}" is not a lesson made or imported here; only those can be removed.'
                )
        for lesson_id in ids:
            store.remove_lesson(lesson_id)
            typer.echo(f"Removed {lesson_id}.")
