"""What happens to files that are chosen in the studio or dropped on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from trainer.authoring.sources import Source, identify, lessons_in
from trainer.errors import UserError
from trainer.library import Lesson
from trainer.ui.dialogs import Answer, QuestionDialog, Working
from trainer.ui.studio.editor import EditorScreen
from trainer.ui.studio.storage import StudioStorage
from trainer.ui.studio.writing import WritingScreen
from trainer.ui.wording import counted

_MOST_PROBLEMS_SHOWN = 4


@dataclass
class _Haul:
    made: list[Lesson] = field(default_factory=list)  # from drawings and stroke data
    imported: list[Lesson] = field(default_factory=list)  # from lesson files
    drawing: Path | None = None
    for_writing: list[Path] = field(default_factory=list)  # fonts and word lists
    problems: list[str] = field(default_factory=list)


def open_files(shop: StudioStorage, paths: Sequence[Path]) -> None:
    """One drawing opens in the editor. Several, and lesson files, go straight to the library."""
    heading = f"Reading {paths[0].name if len(paths) == 1 else counted(len(paths), 'file')}"
    shop.app.push(Working(shop.app, heading, partial(_read, paths), partial(_use, shop)))


def _read(paths: Sequence[Path], progress: Callable[[float], None]) -> _Haul:
    def report(done: int, share: float) -> None:
        progress((done + share) / len(paths))

    haul = _Haul()
    for done, path in enumerate(paths):
        report(done, 0)
        try:
            source = identify(path)
            if source in (Source.FONT, Source.WORDS):
                haul.for_writing.append(path)
                continue
            lessons = lessons_in(path, source, progress=partial(report, done))
        except UserError as error:
            haul.problems.append(str(error))
            continue
        (haul.imported if source is Source.LESSONS else haul.made).extend(lessons)
        if source is Source.DRAWING:
            haul.drawing = path
    return haul


def _use(shop: StudioStorage, haul: _Haul) -> None:
    app = shop.app
    if len(haul.made) == 1 and not haul.for_writing:
        app.push(EditorScreen(shop, haul.made[0], drawing=haul.drawing))
    elif haul.made:
        shop.add(haul.made)
    if haul.for_writing:
        app.push(writing := WritingScreen(shop))
        writing.dropped(haul.for_writing)
    if haul.imported:
        _import(shop, haul.imported)
    if haul.problems:
        heading = f"{counted(len(haul.problems), 'file')} could not be used"
        app.push(QuestionDialog(app, heading, "\n".join(haul.problems[:_MOST_PROBLEMS_SHOWN])))


def _import(shop: StudioStorage, lessons: Sequence[Lesson]) -> None:
    rivals = [old for new in lessons if (old := shop.own.get(new.id, new)) != new]
    add = partial(shop.add, lessons, imported=True)
    if not rivals:
        add()
        return
    names = ", ".join(f'"{lesson.title}"' for lesson in rivals[:5]) + (" and others" if rivals[5:] else "")
    answers = [
        Answer("Keep both", add, style="primary"),
        Answer("Replace mine", partial(add, revise=True)),
        Answer("Cancel"),
    ]
    words = f"The file has another version of {names}. Learners' earlier attempts are kept either way."
    shop.app.push(QuestionDialog(shop.app, "You have some of these already", words, answers))
