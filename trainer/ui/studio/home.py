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
from trainer.language import _, ngettext, number
from trainer.library import DEFAULT_COURSE, Course, Kind, Lesson, course_id
from trainer.library.wording import course_title, tip_of, title_of
from trainer.ui.dialogs import confirm
from trainer.ui.filepicker import FilePicker
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, GAP, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.search import search
from trainer.ui.studio.drafts import Draft, DraftFile, read_drafts
from trainer.ui.studio.editor import EditorScreen
from trainer.ui.studio.opening import open_files
from trainer.ui.studio.sharing import WorksheetDialog, export_lessons
from trainer.ui.studio.storage import StudioStorage
from trainer.ui.studio.widgets import KIND_NAMES, draw_draft
from trainer.ui.studio.writing import WritingScreen

if TYPE_CHECKING:
    from trainer.ui.app import App


class StudioScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._storage = StudioStorage(app, self._arrange, self._show_added)
        self._courses: list[Course] = []
        self._chosen: str | None = None  # a course's id, or None for all that teachers made
        self._fresh: set[str] = set()
        self._search = TextEdit(longest=60)
        self._searched = ""
        self._found: list[Lesson] = []
        self._course_scroll = Scroll()
        self._lesson_scroll = Scroll()
        self._drafts: dict[Path, Draft] = {}
        self._drafts_stale = True
        self._storage.refresh()

    def shown(self) -> None:
        self._drafts = {}
        self._drafts_stale = True

    def update(self, now: float) -> None:
        if self._drafts_stale:  # not in `shown`, which comes before a closing screen removes its draft
            self._drafts_stale = False
            self.app.tasks.run(partial(read_drafts, self.app), self._show_drafts)

    def _show_drafts(self, drafts: dict[Path, Draft]) -> None:
        self._drafts = drafts

    def _carry_on(self, path: Path, draft: Draft) -> None:
        if draft.lesson:
            saved = draft.revises and draft.lesson.id in self._storage.own
            self.app.push(EditorScreen(self._storage, draft.lesson, saved=saved, draft=path))
        else:
            self.app.push(WritingScreen(self._storage, draft.text, draft.course, path))

    def _discard(self, path: Path) -> None:
        remove = partial(DraftFile(self.app, path).keep, None)
        confirm(
            self.app, _("Discard the unsaved work?"), _("The library stays as it is."), _("Discard"), remove
        )

    def _arrange(self) -> None:
        """The teacher's own courses come first, and under them the built-in ones, to print or copy."""
        own = {course_id(lesson.course) for lesson in self._storage.own.values()}
        self._courses = sorted(self.app.state.catalogue.courses(), key=lambda course: course.id not in own)
        self._searched = ""

    def _show_added(self, added: Added) -> None:
        self._show(None)
        self._course_scroll.offset = 0
        self._fresh = {lesson.id for lesson in added.saved + added.known}

    def _show(self, chosen: str | None) -> None:
        self._chosen = chosen
        self._lesson_scroll.offset = 0
        self._search.set("")

    def dropped(self, paths: list[Path]) -> bool:
        open_files(self._storage, paths)
        return True

    @property
    def _course(self) -> Course | None:
        return next((course for course in self._courses if course.id == self._chosen), None)

    @property
    def _query(self) -> str:
        return self._search.text.strip()

    def _lessons(self) -> list[Lesson]:
        if not self._query:
            return self._course.lessons if self._course else list(self._storage.own.values())
        if self._query != self._searched:
            self._searched = self._query
            self._found = search(list(self.app.state.catalogue), self._query)
            self._lesson_scroll.offset = 0
        return self._found

    def _from_text(self) -> None:
        self.app.push(WritingScreen(self._storage))

    def _from_file(self) -> None:
        heading = _("Choose a drawing, font, word list or lesson file")
        self.app.push(FilePicker(self.app, heading, ENDINGS, lambda path: self.dropped([path])))

    def _by_hand(self) -> None:
        self.app.push(
            EditorScreen(self._storage, Lesson(id="new", title=_("My drawing"), kind=Kind.SHAPE, strokes=()))
        )

    def _edit(self, lesson: Lesson) -> None:
        if lesson.id in self._storage.own:
            self.app.push(EditorScreen(self._storage, lesson, saved=True))
        else:
            copy = replace(lesson, title=title_of(lesson), tip=tip_of(lesson), course=DEFAULT_COURSE)
            self.app.push(EditorScreen(self._storage, copy, is_copy=True))

    def draw(self, ui: Ui) -> None:
        side, main = columns(self._draw_header(ui), 310, None, gap=18)
        courses = [None, *self._courses]
        for index, place in ui.grid(side, self._course_scroll, len(courses), TARGET + 4, gap=10):
            self._draw_course(ui, place, courses[index])
        if self._drafts and self._storage.loaded:
            banner, main = rows(main, TARGET + 20, None, gap=14)
            path, draft = next(reversed(self._drafts.items()))
            draw_draft(ui, banner, draft, partial(self._carry_on, path, draft), partial(self._discard, path))
        tools, listing = rows(main, TARGET, None, gap=18)
        lessons = self._lessons()
        self._draw_tools(ui, tools, lessons)
        newest_first = self._course is None and not self._query
        if not self._storage.loaded:
            ui.spinner(listing.center)
        elif not lessons and newest_first:
            advice = _(
                "Type a name or a word list, or drop a drawing, a font or a lesson file on this window."
            )
            ui.empty(listing, "bulb", _("Make your first lesson"), advice)
        elif not lessons:
            ui.empty(listing, "search", _("No lessons like that"), _("Try another word."))
        for index, place in ui.grid(listing, self._lesson_scroll, len(lessons), 186, least_width=190):
            self._draw_lesson(ui, place, lessons[-1 - index if newest_first else index])

    def _draw_header(self, ui: Ui) -> FRect:
        """Returns the body under it."""
        text, file, hand = _("New from text"), _("New from a file"), _("Draw one")
        widths = [max(230, ui.button_width(label)) for label in (text, file, hand)]
        actions, body = ui.header(_("Lessons"), self.back, reserve=sum(widths) + 2 * GAP)
        first, second, third = columns(actions, *widths)
        ui.button(first, text, self._from_text, icon="text", style="primary", default=True)
        ui.button(second, file, self._from_file, icon="open", style="primary")
        ui.button(third, hand, self._by_hand, icon="pencil")
        return body

    def _draw_tools(self, ui: Ui, rect: FRect, lessons: Sequence[Lesson]) -> None:
        field, sheets, export, remove = columns(
            rect, None, ui.button_width(_("Worksheets")), ui.button_width(_("Export")), TARGET + 8
        )
        name = self._query or course_title(self._course.id if self._course else DEFAULT_COURSE)
        ui.field(field, _("Find a lesson"), self._search, icon="search")
        ui.button(
            sheets,
            _("Worksheets"),
            lambda: self.app.push(WorksheetDialog(self.app, lessons, name)),
            icon="print",
        )
        ui.button(
            export,
            _("Export"),
            partial(export_lessons, self.app, lessons, name),
            icon="archive",
            enabled=bool(lessons),
        )
        own = [lesson for lesson in lessons if lesson.id in self._storage.own]
        take_out = partial(self._storage.remove, own)
        ui.button(remove, _("Remove these"), take_out, icon="trash", labelled="hidden", enabled=bool(own))

    def _draw_course(self, ui: Ui, rect: FRect, course: Course | None) -> None:
        """None is all that teachers made."""
        name = course_title(course.id) if course else _("All that I made")
        total = len(course.lessons) if course else len(self._storage.own)
        show = partial(self._show, course.id if course else None)
        face = ui.tile(rect, name, show, selected=course is self._course and not self._query, key="course")
        picture, title, count = columns(inset(face, 14, 0), 28, None, 44, gap=8)
        own = course is None or course.lessons[-1].id in self._storage.own
        ui.icon(
            "pencil" if own else "book", picture.center, 24, ui.theme.accent if own else ui.theme.soft_ink
        )
        ui.text(name, title, BODY - 2, bold=True, lines=2)
        ui.text(number(total, ","), count, SMALL, ui.theme.soft_ink, align="right")

    def _draw_lesson(self, ui: Ui, rect: FRect, lesson: Lesson) -> None:
        fresh = lesson.id in self._fresh
        face = ui.tile(rect, title_of(lesson), partial(self._edit, lesson), key=lesson.id, selected=fresh)
        content = inset(face, 10, 9)
        facts = ngettext(
            "{kind}, {count:,} stroke",
            "{kind}, {count:,} strokes",
            len(lesson.strokes),
            kind=_(KIND_NAMES[lesson.kind]),
        )
        title_lines = 1 if ui.fits_on_a_line(title_of(lesson), content.width, SMALL + 1, bold=True) else 2
        fact_lines = 1 if ui.fits_on_a_line(facts, content.width, SMALL - 1) else 2
        picture, title, about = rows(content, None, 4 + 22 * title_lines, 4 + 20 * fact_lines, gap=1)
        views.thumbnail(ui, picture, lesson)
        ui.text(title_of(lesson), title, SMALL + 1, bold=True, align="centre", lines=title_lines)
        ui.text(facts, about, SMALL - 1, ui.theme.soft_ink, align="centre", lines=fact_lines)
        if lesson.notes:
            corner = centred(FRect(face.right - 42, face.top + 4, 38, 38), 30, 30).center
            ui.circle(corner, 15, ui.theme.star)
            ui.icon("note", corner, 18)
