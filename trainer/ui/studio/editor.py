"""Correcting one lesson by hand."""

from enum import Enum, auto
from functools import partial
from pathlib import Path

import pygame
from pygame import FRect

from trainer.authoring.naming import named
from trainer.language import _, ngettext
from trainer.library import Lesson
from trainer.practice.coach import Plan
from trainer.practice.records import Phase
from trainer.ui.dialogs import Answer, QuestionDialog
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.studio.canvas import Canvas
from trainer.ui.studio.drafts import Draft, DraftFile
from trainer.ui.studio.editing_state import EditingState, Tool
from trainer.ui.studio.panels import LessonPanel, StrokePanel
from trainer.ui.studio.sharing import WorksheetDialog, export_lessons
from trainer.ui.studio.storage import StudioStorage
from trainer.ui.studio.toolbar import IconButton, draw_icon_buttons, draw_tools, row_width, take_shortcut
from trainer.ui.studio.widgets import show_notes

_ACTION_GAP = 10


class _Tab(Enum):
    LESSON = auto()
    STROKES = auto()


class EditorScreen(Screen):
    def __init__(
        self,
        storage: StudioStorage,
        lesson: Lesson,
        *,
        saved: bool = False,
        is_copy: bool = False,
        drawing: Path | None = None,
        draft: Path | None = None,
    ) -> None:
        """A `saved` lesson is in the database, and saving revises it.

        `drawing` is the file that it came from, and `draft` the file that it was rescued from.
        """
        super().__init__(storage.app)
        self._storage = storage
        self._saved = saved
        self._editing = EditingState(storage.app, lesson)
        self._canvas = Canvas(self._editing)
        self._details = LessonPanel(storage, self._editing, drawing)
        self._strokes = StrokePanel(self._editing)
        self._tab = _Tab.LESSON
        # Leaving this version loses nothing. A new import has no such version, so leaving it always asks.
        self._untouched = self.lesson if (saved or is_copy) and not draft else None
        self._draft_file = DraftFile(storage.app, draft)
        self._watch_first = bool(lesson.strokes) and not storage.app.state.preferences.reduced_motion
        self._last_selected: int | None = None
        if not lesson.strokes:
            self._editing.use(Tool.DRAW)

    @property
    def lesson(self) -> Lesson:
        return self._details.described(self._editing.lesson)

    @property
    def _named(self) -> Lesson:
        """A new lesson, or a copy, takes its id from its title."""
        return self.lesson if self._saved else named(self.lesson)

    @property
    def _unsaved(self) -> Draft | None:
        lesson = self.lesson
        return Draft(lesson, self._saved) if lesson.strokes and lesson != self._untouched else None

    def closing(self) -> None:
        self._draft_file.keep(self._unsaved)

    def hidden(self) -> None:
        self.closing()

    def _close(self) -> None:
        self.app.remove(self)
        self._draft_file.keep(None)

    def shown(self) -> None:
        if self._watch_first and not self._editing.is_heavy:
            self._canvas.preview.play(self._editing.lesson)
        self._watch_first = False

    def update(self, now: float) -> None:
        self._details.update()
        self._draft_file.keep_soon(self._unsaved)
        if self._editing.selected != self._last_selected and self._editing.selected is not None:
            self._tab = _Tab.STROKES
        self._last_selected = self._editing.selected

    def back(self) -> None:
        if self._editing.tool is not Tool.SELECT and self._editing.lesson.strokes:
            self._editing.use(Tool.SELECT)
        else:
            self._leave()

    def _leave(self) -> None:
        if not self._unsaved:
            self._close()
            return
        answers = [
            Answer(_("Save"), self._save, "save", "primary"),
            Answer(_("Discard"), self._close, style="danger"),
            Answer(_("Keep editing")),
        ]
        self.app.push(
            QuestionDialog(
                self.app, _("Save before leaving?"), _("This version is not in the library yet."), answers
            )
        )

    def _save(self) -> None:
        if self.lesson.strokes and not self._storage.busy:
            self._storage.add([self._named], self._close, revise=self._saved)

    def _try(self) -> None:
        self.app.routes.practise(self.lesson, Plan(Phase.TRACE, 1.0), trial=True)

    def _print(self) -> None:
        self.app.push(WorksheetDialog(self.app, [self.lesson], self.lesson.title))

    def _export(self) -> None:
        export_lessons(self.app, [self._named], self.lesson.title)

    def dropped(self, paths: list[Path]) -> bool:
        self.app.toast(_("Save or leave this lesson first, and then drop the file again."))
        return True

    def key(self, event: pygame.Event) -> bool:
        return take_shortcut(self._editing, event, self._save)

    def draw(self, ui: Ui) -> None:
        body = self._draw_header(ui)
        upper, tools = rows(body, None, 72, gap=10)
        main, side = columns(upper, None, 340, gap=18)
        page, hint = rows(main, None, 48, gap=8)
        self._canvas.draw(ui, views.page_in(page))
        self._draw_hint(ui, hint)
        tabs, panel = rows(side, TARGET - 8, None, gap=12)
        names = {_Tab.LESSON: _("Lesson"), _Tab.STROKES: _("Strokes")}
        ui.choices(tabs, names, self._tab, self._show_tab, BODY - 1)
        if self._tab is _Tab.LESSON:
            self._details.draw(ui, panel, self._remove if self._saved else None)
        else:
            self._strokes.draw(ui, panel)
        draw_tools(ui, tools, self._editing, self._canvas.preview)

    def _show_tab(self, tab: _Tab) -> None:
        self._tab = tab

    def _remove(self) -> None:
        self._storage.remove([self.lesson], self._close)

    def _draw_header(self, ui: Ui) -> FRect:
        """Returns the body under it."""
        editing = self._editing
        drawn = bool(editing.lesson.strokes)
        buttons = [
            IconButton(_("Undo"), "undo", editing.undo, editing.history.can_undo),
            IconButton(_("Redo"), "redo", editing.redo, editing.history.can_redo),
            IconButton(_("Try it"), "hand", self._try, drawn),
            IconButton(_("Worksheet"), "print", self._print, drawn),
            IconButton(_("Export"), "archive", self._export, drawn),
        ]
        save_width = max(160, ui.button_width(_("Save")))
        reserve = row_width(ui, buttons, _ACTION_GAP) + _ACTION_GAP + save_width
        actions, body = ui.header(self.lesson.title, self._leave, reserve)
        others, save = columns(inset(actions, 0, -6), None, save_width, gap=_ACTION_GAP)
        draw_icon_buttons(ui, others, buttons, _ACTION_GAP)
        ready = drawn and not self._storage.busy
        ui.button(save, _("Save"), self._save, icon="save", style="primary", enabled=ready)
        return body

    def _draw_hint(self, ui: Ui, rect: FRect) -> None:
        notes = self._editing.lesson.notes
        words = rect
        if notes:
            label = ngettext("{count:,} note", "{count:,} notes", len(notes))
            words, button = columns(rect, None, ui.button_width(label, size=SMALL + 1), gap=10)
            show = partial(show_notes, self._storage, notes)
            ui.button(button, label, show, icon="note", style="danger", size=SMALL + 1)
        if notes and self._editing.tool is Tool.SELECT and self._editing.selected is None:
            ui.text(notes[0], words, SMALL + 1, ui.theme.warning, lines=2)
        else:
            ui.text(self._editing.hint, words, SMALL + 2, ui.theme.soft_ink, lines=2)
