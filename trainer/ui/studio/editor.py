"""Correcting one lesson by hand."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import pygame
from pygame import FRect

from trainer.authoring import edits
from trainer.authoring.naming import named
from trainer.library import Lesson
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
from trainer.ui.studio.widgets import show_notes
from trainer.ui.wording import counted

_SCALE_STEP = 1.1


class EditorScreen(Screen):
    def __init__(
        self,
        shop: StudioStorage,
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
        super().__init__(shop.app)
        self._shop, self._saved = shop, saved
        self._editing = EditingState(shop.app, lesson)
        self._canvas = Canvas(self._editing)
        self._details = LessonPanel(shop, self._editing, drawing)
        self._strokes = StrokePanel(self._editing)
        self._tab = "Lesson"
        # What it would be no loss to leave: a new import is worth asking about even before any edit.
        self._untouched = self.lesson if (saved or is_copy) and not draft else None
        self._draft_file = DraftFile(shop.app, draft)
        self._watch_first = bool(lesson.strokes) and not shop.app.state.preferences.reduced_motion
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
            self._tab = "Strokes"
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
            Answer("Save", self._save, "save", "primary"),
            Answer("Discard", self._close, style="danger"),
            Answer("Keep editing"),
        ]
        self.app.push(
            QuestionDialog(
                self.app, "Save before leaving?", "This version is not in the library yet.", answers
            )
        )

    def _save(self) -> None:
        if self.lesson.strokes and not self._shop.busy:
            self._shop.add([self._named], self._close, revise=self._saved)

    def _try(self) -> None:
        from trainer.practice.coach import Plan
        from trainer.ui.learner.practice import PracticeScreen

        self.app.push(PracticeScreen(self.app, self.lesson, plan=Plan(Phase.TRACE, 1.0), trial=True))

    def dropped(self, paths: list[Path]) -> bool:
        self.app.toast("Save or leave this lesson first, and then drop the file again.")
        return True

    def key(self, event: pygame.Event) -> bool:
        editing, command = self._editing, event.mod & (pygame.KMOD_CTRL | pygame.KMOD_GUI)
        if command and event.key in (pygame.K_z, pygame.K_y):
            (editing.redo if event.key == pygame.K_y or event.mod & pygame.KMOD_SHIFT else editing.undo)()
        elif command and event.key == pygame.K_s:
            self._save()
        elif event.key in (pygame.K_DELETE, pygame.K_BACKSPACE):
            editing.delete()
        else:
            return False
        return True

    def draw(self, ui: Ui) -> None:
        actions, body = ui.header(self.lesson.title, self._leave, reserve=660)
        self._draw_actions(ui, actions)
        upper, tools = rows(body, None, 72, gap=10)
        main, side = columns(upper, None, 340, gap=18)
        page, hint = rows(main, None, 48, gap=8)
        self._canvas.draw(ui, views.page_in(page))
        self._draw_hint(ui, hint)
        tabs, panel = rows(side, TARGET - 8, None, gap=12)
        ui.choices(tabs, {name: name for name in ("Lesson", "Strokes")}, self._tab, self._show_tab, BODY - 1)
        if self._tab == "Lesson":
            self._details.draw(ui, panel, self._remove if self._saved else None)
        else:
            self._strokes.draw(ui, panel)
        self._draw_tools(ui, tools)

    def _show_tab(self, name: str) -> None:
        self._tab = name

    def _remove(self) -> None:
        self._shop.remove([self.lesson], self._close)

    def _draw_actions(self, ui: Ui, rect: FRect) -> None:
        editing, app, drawn = self._editing, self.app, bool(self._editing.lesson.strokes)
        undo, redo, trial, sheet, export, save = columns(rect, 76, 76, 96, 112, 90, None, gap=10)
        small: list[tuple[FRect, str, str, Callable[[], object], bool]] = [
            (undo, "Undo", "undo", editing.undo, editing.history.can_undo),
            (redo, "Redo", "redo", editing.redo, editing.history.can_redo),
            (trial, "Try it", "hand", self._try, drawn),
            (
                sheet,
                "Worksheet",
                "print",
                lambda: app.push(WorksheetDialog(app, [self.lesson], self.lesson.title)),
                drawn,
            ),
            (
                export,
                "Export",
                "archive",
                lambda: export_lessons(app, [self._named], self.lesson.title),
                drawn,
            ),
        ]
        for place, label, icon, action, enabled in small:
            ui.button(inset(place, 0, -6), label, action, icon=icon, labelled="below", enabled=enabled)
        ready = drawn and not self._shop.busy
        ui.button(inset(save, 0, -6), "Save", self._save, icon="save", style="primary", enabled=ready)

    def _draw_hint(self, ui: Ui, rect: FRect) -> None:
        notes = self._editing.lesson.notes
        words, button = columns(rect, None, 150 if notes else 0, gap=10)
        if notes:
            label = counted(len(notes), "note")
            ui.button(
                button,
                label,
                partial(show_notes, self._shop, notes),
                icon="note",
                style="danger",
                size=SMALL + 1,
            )
        if notes and self._editing.tool is Tool.SELECT and self._editing.selected is None:
            ui.text(notes[0], words, SMALL + 1, ui.theme.warning, lines=2)
        else:
            ui.text(self._editing.hint, words, SMALL + 2, ui.theme.soft_ink, lines=2)

    def _draw_tools(self, ui: Ui, rect: FRect) -> None:
        editing, preview = self._editing, self._canvas.preview
        count, index = len(editing.lesson.strokes), editing.selected
        one = index is not None
        watch = preview.stop if preview.playing else partial(preview.play, editing.lesson)
        groups: list[list[tuple[str, str, Tool | Callable[[], object], bool]]] = [
            [("Stop", "pause", watch, True) if preview.playing else ("Watch", "play", watch, count > 0)],
            [
                ("Order", "list", Tool.ORDER, count > 1),
                ("Earlier", "up", partial(editing.shift, -1), bool(index)),
                ("Later", "down", partial(editing.shift, 1), one and index != count - 1),
            ],
            [
                ("Reverse", "reverse", partial(editing.change_selected, edits.reverse), one),
                ("Start", "flag", Tool.START, count > 0),
                ("Split", "split", Tool.SPLIT, count > 0),
                ("Join", "join", Tool.JOIN, count > 1),
                ("Delete", "trash", editing.delete, one),
            ],
            [
                ("Move", "move", Tool.MOVE, count > 0),
                ("Smaller", "minus", partial(editing.scale, 1 / _SCALE_STEP), count > 0),
                ("Larger", "plus", partial(editing.scale, _SCALE_STEP), count > 0),
            ],
            [("Draw", "pencil", Tool.DRAW, True)],
        ]
        buttons = [button for group in groups for button in (*group, None)][:-1]  # None: a space
        for place, button in zip(
            columns(rect, *(None if b else 4 for b in buttons), gap=6), buttons, strict=True
        ):
            if button:
                label, icon, what, enabled = button
                action = partial(self._toggle, what) if isinstance(what, Tool) else what
                ui.button(
                    place,
                    label,
                    action,
                    icon=icon,
                    labelled="below",
                    enabled=enabled,
                    selected=what is editing.tool,
                )

    def _toggle(self, tool: Tool) -> None:
        self._canvas.preview.stop()
        self._editing.use(Tool.SELECT if tool is self._editing.tool else tool)
