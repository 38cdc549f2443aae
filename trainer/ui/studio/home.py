"""The teacher's lessons, by course, and the ways to make more."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace
from pygame import FRect

from trainer.authoring.library_changes import Added
from trainer.authoring.sources import ENDINGS
from trainer.library import DEFAULT_COURSE, Catalogue, Course, Kind, Lesson
from trainer.ui.dialogs import confirm
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.library import search
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.studio.drafts import Draft, DraftFile, read_drafts
from trainer.ui.studio.editor import EditorScreen
from trainer.ui.studio.opening import open_files
from trainer.ui.studio.sharing import WorksheetDialog, export_lessons
from trainer.ui.studio.storage import StudioStorage
from trainer.ui.studio.widgets import KIND_NAMES
from trainer.ui.studio.writing import WritingScreen
from trainer.ui.wording import counted

if TYPE_CHECKING:
    from trainer.ui.app import App

_EVERYTHING = "All that I made"


class StudioScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._shop = StudioStorage(app, self._arrange, self._show_added)
        self._courses = [Course(_EVERYTHING)]
        self._chosen = _EVERYTHING
        self._fresh: set[str] = set()
        self._search = TextEdit(longest=60)
        self._found: tuple[str, list[Lesson]] = ("", [])
        self._course_scroll, self._lesson_scroll = Scroll(), Scroll()
        self._drafts: dict[Path, Draft] = {}
        self._drafts_stale = True
        self._shop.refresh()

    def shown(self) -> None:
        self._drafts, self._drafts_stale = {}, True

    def update(self, now: float) -> None:
        if self._drafts_stale:  # not in `shown`, which comes before a closing screen removes its draft
            self._drafts_stale = False
            self.app.tasks.run(partial(read_drafts, self.app), self._show_drafts)

    def _show_drafts(self, drafts: dict[Path, Draft]) -> None:
        self._drafts = drafts

    def _carry_on(self, path: Path, draft: Draft) -> None:
        if draft.lesson:
            saved = draft.revises and draft.lesson.id in self._shop.own
            self.app.push(EditorScreen(self._shop, draft.lesson, saved=saved, draft=path))
        else:
            self.app.push(WritingScreen(self._shop, draft.text, draft.course, path))

    def _discard(self, path: Path) -> None:
        remove = partial(DraftFile(self.app, path).keep, None)
        confirm(self.app, "Discard the unsaved work?", "The library stays as it is.", "Discard", remove)

    def _arrange(self) -> None:
        """The teacher's own courses come first, and under them the built-in ones, to print or copy."""
        own = self._shop.own
        titles = {course.title for course in Catalogue(own.values()).courses()}
        courses = sorted(self.app.state.catalogue.courses(), key=lambda course: course.title not in titles)
        self._courses = [Course(_EVERYTHING, lessons=list(own.values())), *courses]
        self._found = ("", [])

    def _show_added(self, added: Added) -> None:
        self._show(_EVERYTHING)
        self._course_scroll.offset = 0
        self._fresh = {lesson.id for lesson in added.saved + added.known}

    def _show(self, title: str) -> None:
        self._chosen, self._lesson_scroll.offset = title, 0
        self._search.set("")

    def dropped(self, paths: list[Path]) -> bool:
        open_files(self._shop, paths)
        return True

    @property
    def _course(self) -> Course:
        return next((course for course in self._courses if course.title == self._chosen), self._courses[0])

    def _lessons(self) -> list[Lesson]:
        query = self._search.text.strip()
        if query and query != self._found[0]:
            self._found, self._lesson_scroll.offset = (
                (query, search(list(self.app.state.catalogue), query)),
                0,
            )
        return self._found[1] if query else self._course.lessons

    def _from_text(self) -> None:
        self.app.push(WritingScreen(self._shop))

    def _from_file(self) -> None:
        heading = "Choose a drawing, font, word list or lesson file"
        self.app.push(FilePicker(self.app, heading, ENDINGS, lambda path: self.dropped([path])))

    def _by_hand(self) -> None:
        self.app.push(
            EditorScreen(self._shop, Lesson(id="new", title="My drawing", kind=Kind.SHAPE, strokes=()))
        )

    def _edit(self, lesson: Lesson) -> None:
        if lesson.id in self._shop.own:
            self.app.push(EditorScreen(self._shop, lesson, saved=True))
        else:
            self.app.push(EditorScreen(self._shop, replace(lesson, course=DEFAULT_COURSE), is_copy=True))

    def draw(self, ui: Ui) -> None:
        actions, body = ui.header("Lessons", self.back, reserve=770)
        text, file, hand = columns(actions, None, None, 230)
        ui.button(text, "New from text", self._from_text, icon="text", style="primary", default=True)
        ui.button(file, "New from a file", self._from_file, icon="open", style="primary")
        ui.button(hand, "Draw one", self._by_hand, icon="pencil")
        side, main = columns(body, 310, None, gap=18)
        for index, place in ui.grid(side, self._course_scroll, len(self._courses), TARGET + 4, gap=10):
            self._draw_course(ui, place, self._courses[index])
        if self._drafts and self._shop.loaded:
            banner, main = rows(main, TARGET + 20, None, gap=14)
            self._draw_draft(ui, banner, *next(reversed(self._drafts.items())))
        tools, shelf = rows(main, TARGET, None, gap=18)
        lessons = self._lessons()
        self._draw_tools(ui, tools, lessons)
        newest_first = self._course.title == _EVERYTHING and not self._search.text.strip()
        if not self._shop.loaded:
            ui.spinner(shelf.center)
        elif not lessons and newest_first:
            advice = "Type a name or a word list, or drop a drawing, a font or a lesson file on this window."
            ui.empty(shelf, "bulb", "Make your first lesson", advice)
        elif not lessons:
            ui.empty(shelf, "search", "No lessons like that", "Try another word.")
        for index, place in ui.grid(shelf, self._lesson_scroll, len(lessons), 186, least_width=190):
            self._draw_lesson(ui, place, lessons[-1 - index if newest_first else index])

    def _draw_draft(self, ui: Ui, rect: FRect, path: Path, draft: Draft) -> None:
        ui.box(rect, ui.theme.accent_wash, 16)
        words, resume, discard = columns(inset(rect, 16, 10), None, 180, 140, gap=10)
        ui.text(f'Not saved yet: "{draft.title}"', words, BODY - 1, bold=True)
        ui.button(resume, "Carry on", partial(self._carry_on, path, draft), icon="pencil", style="primary")
        ui.button(discard, "Discard", partial(self._discard, path))

    def _draw_tools(self, ui: Ui, rect: FRect, lessons: Sequence[Lesson]) -> None:
        field, sheets, export, remove = columns(rect, None, 220, 170, TARGET + 8)
        name = self._search.text.strip() or self._course.title.replace(_EVERYTHING, DEFAULT_COURSE)
        ui.field(field, "Find a lesson", self._search, icon="search")
        ui.button(
            sheets,
            "Worksheets",
            lambda: self.app.push(WorksheetDialog(self.app, lessons, name)),
            icon="print",
        )
        ui.button(
            export,
            "Export",
            partial(export_lessons, self.app, lessons, name),
            icon="archive",
            enabled=bool(lessons),
        )
        own = [lesson for lesson in lessons if lesson.id in self._shop.own]
        take_out = partial(self._shop.remove, own)
        ui.button(remove, "Remove these", take_out, icon="trash", labelled="hidden", enabled=bool(own))

    def _draw_course(self, ui: Ui, rect: FRect, course: Course) -> None:
        chosen = course is self._course and not self._search.text.strip()
        face = ui.tile(rect, course.title, partial(self._show, course.title), selected=chosen, key="course")
        picture, title, count = columns(inset(face, 14, 0), 28, None, 44, gap=8)
        own = not course.lessons or course.lessons[-1].id in self._shop.own
        ui.icon(
            "pencil" if own else "book", picture.center, 24, ui.theme.accent if own else ui.theme.soft_ink
        )
        ui.text(course.title, title, BODY - 2, bold=True)
        ui.text(f"{len(course.lessons):,}", count, SMALL, ui.theme.soft_ink, align="right")

    def _draw_lesson(self, ui: Ui, rect: FRect, lesson: Lesson) -> None:
        fresh = lesson.id in self._fresh
        face = ui.tile(rect, lesson.title, partial(self._edit, lesson), key=lesson.id, selected=fresh)
        picture, title, about = rows(inset(face, 10, 9), None, 28, 24, gap=1)
        views.thumbnail(ui, picture, lesson)
        ui.text(lesson.title, title, SMALL + 1, bold=True, align="centre")
        words = f"{KIND_NAMES[lesson.kind]}, {counted(len(lesson.strokes), 'stroke')}"
        ui.text(words, about, SMALL - 1, ui.theme.soft_ink, align="centre")
        if lesson.notes:
            corner = centred(FRect(face.right - 42, face.top + 4, 38, 38), 30, 30).center
            ui.circle(corner, 15, ui.theme.star)
            ui.icon("note", corner, 18)
