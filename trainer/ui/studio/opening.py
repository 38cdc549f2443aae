"""What happens to files that are chosen in the studio or dropped on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from trainer.authoring.sources import Source, identify, lessons_in
from trainer.errors import UserError
from trainer.language import _, ngettext
from trainer.library import Lesson
from trainer.ui.dialogs import Answer, QuestionDialog, Working
from trainer.ui.studio.editor import EditorScreen
from trainer.ui.studio.scheme_files import import_schemes, is_scheme_file
from trainer.ui.studio.storage import StudioStorage
from trainer.ui.studio.writing import WritingScreen

_MOST_PROBLEMS_SHOWN = 4
_MOST_TITLES_SHOWN = 5


@dataclass
class _Contents:
    made: list[Lesson] = field(default_factory=list)  # from drawings and stroke data
    imported: list[Lesson] = field(default_factory=list)  # from lesson files
    drawing: Path | None = None
    for_writing: list[Path] = field(default_factory=list)  # fonts and word lists
    schemes: list[Path] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def open_files(storage: StudioStorage, paths: Sequence[Path]) -> None:
    """One drawing opens in the editor. Several, and lesson files, go straight to the library."""
    if len(paths) == 1:
        heading = _("Reading {name}", name=paths[0].name)
    else:
        heading = ngettext("Reading {count:,} file", "Reading {count:,} files", len(paths))
    storage.app.push(Working(storage.app, heading, partial(_read, paths), partial(_use, storage)))


def _read(paths: Sequence[Path], progress: Callable[[float], None]) -> _Contents:
    def report(done: int, share: float) -> None:
        progress((done + share) / len(paths))

    contents = _Contents()
    for done, path in enumerate(paths):
        report(done, 0)
        try:
            source = identify(path)
            if source in (Source.FONT, Source.WORDS):
                contents.for_writing.append(path)
                continue
            if is_scheme_file(path):
                contents.schemes.append(path)
                continue
            lessons = lessons_in(path, source, progress=partial(report, done))
        except UserError as error:
            contents.problems.append(str(error))
            continue
        (contents.imported if source is Source.LESSONS else contents.made).extend(lessons)
        if source is Source.DRAWING:
            contents.drawing = path
    return contents


def _use(storage: StudioStorage, contents: _Contents) -> None:
    app = storage.app
    if len(contents.made) == 1 and not contents.for_writing:
        app.push(EditorScreen(storage, contents.made[0], drawing=contents.drawing))
    elif contents.made:
        storage.add(contents.made)
    if contents.for_writing:
        app.push(writing := WritingScreen(storage))
        writing.dropped(contents.for_writing)
    if contents.imported:
        _import(storage, contents.imported)
    if contents.schemes:
        import_schemes(app, contents.schemes)
    if contents.problems:
        heading = ngettext(
            "{count:,} file could not be used", "{count:,} files could not be used", len(contents.problems)
        )
        app.push(QuestionDialog(app, heading, "\n".join(contents.problems[:_MOST_PROBLEMS_SHOWN])))


def _import(storage: StudioStorage, lessons: Sequence[Lesson]) -> None:
    rivals = [old for new in lessons if (old := storage.own.get(new.id, new)) != new]
    add = partial(storage.add, lessons, imported=True)
    if not rivals:
        add()
        return
    answers = [
        Answer(_("Keep both"), add, style="primary"),
        Answer(_("Replace mine"), partial(add, revise=True)),
        Answer(_("Cancel")),
    ]
    storage.app.push(
        QuestionDialog(storage.app, _("You have some of these already"), _about_rivals(rivals), answers)
    )


def _about_rivals(rivals: Sequence[Lesson]) -> str:
    titles = ", ".join(_('"{title}"', title=lesson.title) for lesson in rivals[:_MOST_TITLES_SHOWN])
    if len(rivals) > _MOST_TITLES_SHOWN:
        return _(
            "The file has another version of {titles} and others. "
            "Learners' earlier attempts are kept either way.",
            titles=titles,
        )
    return _(
        "The file has another version of {titles}. Learners' earlier attempts are kept either way.",
        titles=titles,
    )
