"""One letter of a scheme in the stroke editor, beside a word that follows each correction."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pygame
from pygame import FRect

from trainer.authoring.schemes import Scheme
from trainer.authoring.schemes.correcting import glyph_lesson, with_glyph
from trainer.authoring.schemes.reviewing import word_showing
from trainer.errors import UserError
from trainer.language import _
from trainer.library import Lesson
from trainer.ui.dialogs import Answer, QuestionDialog
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.studio.canvas import Canvas
from trainer.ui.studio.editing_state import EditingState, Tool
from trainer.ui.studio.panels import StrokePanel
from trainer.ui.studio.toolbar import IconButton, draw_icon_buttons, draw_tools, row_width, take_shortcut
from trainer.ui.teacher.dialogs import Busy
from trainer.ui.teacher.schemes.wording import key_name
from trainer.ui.teacher.specimens import Specimens, written

if TYPE_CHECKING:
    from trainer.ui.app import App

_ACTION_GAP = 10


class LetterScreen(Screen):
    def __init__(
        self,
        app: App,
        scheme: Scheme,
        key: str,
        sample: TextEdit,
        on_keep: Callable[[Scheme, bool], object],
        *,
        more_to_check: bool = False,
    ) -> None:
        """`on_keep` is given the corrected scheme, and whether to go on to the next doubtful letter."""
        super().__init__(app)
        self._scheme, self._key, self._sample = scheme, key, sample
        self._on_keep = on_keep
        self._more_to_check = more_to_check
        self._original = glyph_lesson(scheme, key)
        self._editing = EditingState(app, self._original)
        self._canvas = Canvas(self._editing)
        self._strokes = StrokePanel(self._editing)
        self._specimens = Specimens(app)
        self._opened_with = sample.text
        self._own_word = word_showing(scheme, key, sample.text.split())

    @property
    def _changed(self) -> bool:
        return self._editing.lesson.strokes != self._original.strokes

    def back(self) -> None:
        if self._editing.tool is not Tool.SELECT and self._editing.lesson.strokes:
            self._editing.use(Tool.SELECT)
        else:
            self._leave()

    def _leave(self) -> None:
        close = partial(self.app.remove, self)
        if not (self._changed and self._editing.lesson.strokes):
            close()
            return
        answers = [
            Answer(_("Keep it"), self._keep, "check", "primary"),
            Answer(_("Discard"), close, style="danger"),
            Answer(_("Keep editing")),
        ]
        self.app.push(QuestionDialog(self.app, _("Keep the correction?"), "", answers))

    def _keep(self, go_on: bool = False) -> None:
        def kept(scheme: Scheme) -> None:
            self.app.remove(self)
            self._on_keep(scheme, go_on)

        if not (self._changed or self._original.notes):
            kept(self._scheme)
        elif self._editing.lesson.strokes:
            work = partial(with_glyph, self._scheme, self._key, self._editing.lesson)
            self.app.push(Busy(self.app, _("Changing the letter"), work, kept))

    def closing(self) -> None:
        """The correction goes into the draft of its scheme."""
        if self._changed and self._editing.lesson.strokes:
            with suppress(UserError):
                self._on_keep(with_glyph(self._scheme, self._key, self._editing.lesson), False)

    def dropped(self, paths: list[Path]) -> bool:
        self.app.toast(_("Save or leave this handwriting first, and then drop the file again."))
        return True

    def key(self, event: pygame.Event) -> bool:
        return take_shortcut(self._editing, event, self._keep)

    def draw(self, ui: Ui) -> None:
        editing = self._editing
        upper, tools = rows(self._draw_header(ui), None, 72, gap=10)
        main, side = columns(upper, None, 340, gap=18)
        page, hint = rows(main, None, 48, gap=8)
        self._canvas.draw(ui, views.page_in(page))
        if (
            self._original.notes
            and not self._changed
            and editing.tool is Tool.SELECT
            and editing.selected is None
        ):
            ui.text(self._original.notes[0], hint, SMALL + 1, ui.theme.warning, lines=2)
        else:
            ui.text(editing.hint, hint, SMALL + 2, ui.theme.soft_ink, lines=2)
        field, picture, strokes = rows(side, TARGET - 4, 170, None)
        ui.field(field, _("Type a word to try"), self._sample, size=SMALL + 2)
        ui.card(picture, radius=14)
        typed = self._sample.text.strip() if self._sample.text != self._opened_with else ""
        word = typed or self._own_word
        make = partial(self._word, editing.lesson, word)
        self._specimens.draw_made(ui, inset(picture, 8), (editing.lesson, word), make)
        self._strokes.draw(ui, strokes)
        draw_tools(ui, tools, editing, self._canvas.preview)

    def _word(self, letter: Lesson, word: str) -> Lesson:
        changed = letter.strokes and letter.strokes != self._original.strokes
        return written(with_glyph(self._scheme, self._key, letter) if changed else self._scheme, word)

    def _draw_header(self, ui: Ui) -> FRect:
        """Returns the body under it."""
        editing = self._editing
        drawn = bool(editing.lesson.strokes)
        buttons = [
            IconButton(_("Undo"), "undo", editing.undo, editing.history.can_undo),
            IconButton(_("Redo"), "redo", editing.redo, editing.history.can_redo),
        ]
        if self._more_to_check:
            buttons.append(
                IconButton(_("Keep, and check the next"), "next", partial(self._keep, True), drawn)
            )
        label = _("Keep it") if self._changed else _("Accept as it is")
        keep_width = max(ui.button_width(_("Keep it")), ui.button_width(_("Accept as it is")))
        reserve = row_width(ui, buttons, _ACTION_GAP) + _ACTION_GAP + keep_width
        actions, body = ui.header(key_name(self._key), self._leave, reserve)
        others, keep = columns(inset(actions, 0, -6), None, keep_width, gap=_ACTION_GAP)
        draw_icon_buttons(ui, others, buttons, _ACTION_GAP)
        ui.button(keep, label, self._keep, icon="check", style="primary", enabled=drawn, key="keep")
        return body
