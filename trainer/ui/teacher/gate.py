"""The keypad that asks for the PIN, and that sets one."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import pygame

from trainer.language import _
from trainer.progress.pin import DIGITS, Pin
from trainer.ui.dialogs import QuestionDialog
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import HEADING, SMALL, TARGET, TITLE
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

_RESET_COMMAND = "magpen pin reset"


class Keypad(Screen):
    """Takes a PIN from its own keys or from the keyboard."""

    dialog = True

    def __init__(self, app: App, heading: str, on_done: Callable[[str], object], message: str = "") -> None:
        super().__init__(app)
        self._heading = heading
        self._on_done = on_done
        self._message = message
        self._edit = TextEdit(longest=DIGITS[-1])

    def _ready(self) -> bool:
        return len(self._edit.text) in DIGITS

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 480, 680)
        ui.card(card)
        top, entry, message, *key_rows, foot = rows(
            inset(card, 36, 22), TARGET, 68, 46, *[None] * 4, 48, gap=10
        )
        heading, close = columns(top, None, TARGET)
        ui.text(self._heading, heading, HEADING + 2, bold=True)
        name = _("{fewest} to {most} digits", fewest=DIGITS[0], most=DIGITS[-1])
        ui.field(
            entry,
            name,
            self._edit,
            on_enter=self._finish,
            secret=True,
            default=True,
            size=HEADING,
            icon="lock",
            keyboard_on_touch=False,
        )
        ui.text(self._warning(), message, SMALL, ui.theme.warning, align="centre", lines=2)
        *one_to_nine, delete, zero, ok = (
            place for row in key_rows for place in columns(row, None, None, None, gap=10)
        )
        for place, digit in zip([*one_to_nine, zero], "1234567890", strict=True):
            ui.button(place, digit, partial(self._type, digit), size=TITLE - 2)
        ui.button(delete, _("Delete"), self._erase, icon="backspace", labelled="hidden")
        ui.button(ok, _("OK"), self._finish, style="primary", size=HEADING, enabled=self._ready())
        ui.button(close, _("Cancel"), self.back, icon="close", labelled="hidden", style="quiet")
        self._draw_foot(ui, foot)

    def _warning(self) -> str:
        return self._message

    def _draw_foot(self, ui: Ui, rect: pygame.FRect) -> None:
        words = _("A PIN keeps children out of these screens. It does not lock the files.")
        ui.text(words, rect, SMALL, ui.theme.soft_ink, align="centre", lines=2)

    def _type(self, digit: str) -> None:
        self._edit.insert(digit)
        self._return_to_field()

    def _erase(self) -> None:
        self._edit.erase()
        self._return_to_field()

    def _return_to_field(self) -> None:
        """A real keyboard keeps working after a click on the drawn keys."""
        if not self.app.ui.input.by_keyboard:
            self.app.ui.input.focus = None

    def _finish(self) -> None:
        if self._ready():
            self.app.pop()
            self._on_done(self._edit.text)


class _Gate(Keypad):
    def __init__(self, app: App, pin: Pin, enter: Action) -> None:
        super().__init__(app, _("Teacher's PIN"), lambda typed: None)
        self._pin = pin
        self._enter = enter
        self._checking = False

    def _ready(self) -> bool:
        return super()._ready() and not (self._checking or self._pin.wait_s())

    def _warning(self) -> str:
        wait_s = self._pin.wait_s()
        return _("Too many wrong tries. Wait {seconds} s.", seconds=wait_s) if wait_s else self._message

    def _draw_foot(self, ui: Ui, rect: pygame.FRect) -> None:
        ui.button(rect, _("Forgotten it?"), self._explain_reset, style="quiet", size=SMALL)

    def _explain_reset(self) -> None:
        words = _(
            "Whoever looks after this computer can remove the PIN by typing this in a terminal:\n"
            "{command}\nNo drawing is lost.",
            command=_RESET_COMMAND,
        )
        self.app.push(QuestionDialog(self.app, _("Forgotten the PIN?"), words))

    def _finish(self) -> None:
        if self._ready():
            self._checking = True
            self._message = ""
            self.app.tasks.run(partial(self._pin.check, self._edit.text), self._checked, self._failed)

    def _checked(self, right: bool) -> None:
        self._checking = False
        self._message = "" if right else _("That is not the PIN.")
        self._edit.set("")
        self.app.ui.input.focus = None
        if right and self.app.screen is self:
            self.app.pop()
            self._enter()

    def _failed(self, error: Exception) -> None:
        self._checking = False
        self._message = self.app.explain(error)


def behind_pin(app: App, pin: Pin, enter: Action) -> None:
    """Calls `enter` at once if there is no PIN, and otherwise once it has been typed."""
    origin = app.screen

    def answered(guarded: bool) -> None:
        if app.screen is not origin:  # a child has meanwhile gone to their lessons
            return
        if guarded:
            app.push(_Gate(app, pin, enter))
        else:
            enter()

    app.tasks.run(pin.is_set, answered)


def ask_new_pin(app: App, then: Callable[[str], object], message: str = "") -> None:
    def repeated(first: str, second: str) -> None:
        if first == second:
            then(first)
        else:
            ask_new_pin(app, then, _("The two were not the same. Start again."))

    def typed(first: str) -> None:
        app.push(Keypad(app, _("Type it once more"), partial(repeated, first)))

    app.push(Keypad(app, _("Choose a PIN"), typed, message))
