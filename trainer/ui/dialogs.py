"""Questions, messages and progress, shown over the current screen."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from pygame import FRect

from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADING, TARGET
from trainer.ui.kit.widgets import Action, Style, Ui
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

T = TypeVar("T")

_KEYBOARDS = {
    "abc": ("qwertyuiop", "asdfghjkl'", "zxcvbnm-."),
    "àé": ("àáâãäåæçčè", "éêëìíîïłñò", "óôõöøœšùú"),
    "üş": ("ûüýÿžßăąćđ", "ďęěğıńňőřś", "şșțťůűźżþ"),
    "123": ("1234567890", "@#%&*()_+=", ',:;!?/\\"~'),
}


@dataclass(frozen=True)
class Answer:
    label: str
    action: Action | None = None
    icon: str | None = None
    style: Style = "plain"


class QuestionDialog(Screen):
    """Closes itself and then acts on the answer. Esc gives none, and Enter the first."""

    dialog = True

    def __init__(self, app: App, heading: str, words: str = "", answers: Sequence[Answer] = ()) -> None:
        super().__init__(app)
        self._heading, self._words = heading, words
        self._answers = answers or [Answer("OK", icon="check", style="primary")]

    def draw(self, ui: Ui) -> None:
        width = max(
            660, 64 + len(self._answers) * (14 + max(ui.button_width(a.label) for a in self._answers))
        )
        lines = sum(1 + int(ui.text_width(line) * 1.1 / (width - 64)) for line in self._words.splitlines())
        card = centred(ui.area, min(width, ui.area.width - 48), 200 + min(lines, 13) * 34)
        ui.card(card)
        heading, words, buttons = rows(inset(card, 32, 28), 44, None, TARGET + 8)
        ui.text(self._heading, heading, HEADING + 2, bold=True)
        ui.text(self._words, words, BODY, ui.theme.soft_ink, lines=16, top=True)
        for place, answer in zip(columns(buttons, *[None] * len(self._answers)), self._answers, strict=True):
            first = answer is self._answers[0]
            choose = partial(self._choose, answer)
            ui.button(place, answer.label, choose, icon=answer.icon, style=answer.style, default=first)

    def _choose(self, answer: Answer) -> None:
        self.app.pop()
        if answer.action:
            answer.action()


def confirm(app: App, heading: str, words: str, verb: str, action: Action) -> None:
    """Asks before something that cannot be undone."""
    app.push(QuestionDialog(app, heading, words, [Answer("Cancel"), Answer(verb, action, style="danger")]))


class Prompt(Screen):
    """Asks for a line of text, with an on-screen keyboard. It closes before `on_done` is called."""

    dialog = True

    def __init__(
        self,
        app: App,
        heading: str,
        on_done: Callable[[str], object],
        text: str = "",
        *,
        hint: str = "Type here",
        longest: int = 200,
        secret: bool = False,
        digits: bool = False,
        names: bool = False,
        allow_empty: bool = False,
    ) -> None:
        super().__init__(app)
        self._heading, self._hint, self._on_done = heading, hint, on_done
        self._secret, self._names, self._allow_empty = secret, names, allow_empty
        self._edit = TextEdit(text, longest)
        self._keyboard = "123" if digits else "abc"
        self._shifted = False

    @property
    def _capitals(self) -> bool:
        word_begins = self._edit.text[: self._edit.cursor][-1:] in ("", " ", "-")
        return self._shifted != (self._names and word_begins)

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 940, 590)
        ui.card(card)
        top, entry, _, *key_rows, last = rows(
            inset(card, 32, 26), TARGET, 76, 0, None, None, None, None, gap=13
        )
        heading, close = columns(top, None, TARGET)
        ui.text(self._heading, heading, HEADING + 2, bold=True)
        field, done = columns(entry, None, 170)
        ui.field(
            field,
            self._hint,
            self._edit,
            on_enter=self._finish,
            secret=self._secret,
            default=True,
            size=HEADING + 2,
            keyboard_on_touch=False,
        )
        ready = self._allow_empty or bool(self._edit.text.strip())
        ui.button(done, "Done", self._finish, icon="check", style="primary", enabled=ready)
        ui.button(close, "Cancel", self.back, icon="close", labelled="hidden", style="quiet")
        self._draw_keys(ui, key_rows, last)

    def _draw_keys(self, ui: Ui, key_rows: list[FRect], last: FRect) -> None:
        for row, letters in zip(key_rows, _KEYBOARDS[self._keyboard], strict=True):
            places = columns(row, *[None] * 10, gap=9)
            for place, letter in zip(places, letters, strict=False):
                shown = letter.upper() if self._capitals and len(letter.upper()) == 1 else letter
                ui.button(place, shown, partial(self._type, shown), size=HEADING + 2, key="key")
        ui.button(places[-1], "Delete", partial(self._type, None), icon="backspace", labelled="hidden")
        shift, space, keyboards = columns(last, 120, None, 380, gap=9)
        ui.button(shift, "Capitals", self._shift, icon="shift", labelled="hidden", selected=self._capitals)
        ui.button(space, "Space", partial(self._type, " "))
        ui.choices(keyboards, {name: name for name in _KEYBOARDS}, self._keyboard, self._use_keyboard, BODY)

    def _type(self, letter: str | None) -> None:
        if letter is None:
            self._edit.erase()
        else:
            self._edit.insert(letter)
        self._shifted = False
        self._return_to_field()

    def _shift(self) -> None:
        self._shifted = not self._shifted
        self._return_to_field()

    def _use_keyboard(self, name: str) -> None:
        self._keyboard = name
        self._return_to_field()

    def _return_to_field(self) -> None:
        """A real keyboard keeps working after a click on the drawn one."""
        if not self.app.ui.input.by_keyboard:
            self.app.ui.input.focus = None

    def _finish(self) -> None:
        text = self._edit.text if self._secret else self._edit.text.strip()
        if text or self._allow_empty:
            self.app.pop()
            self._on_done(text)


class Working(Screen):
    """Runs long work with a progress bar and Cancel. It closes before `done` is called or a failure shown."""

    dialog = True

    def __init__(
        self,
        app: App,
        heading: str,
        work: Callable[[Callable[[float], None]], T],
        done: Callable[[T], object],
    ) -> None:
        super().__init__(app)
        self._heading = heading
        self._job = app.tasks.start(work, partial(self._end, done), partial(self._end, app.report_failure))

    def _end(self, then: Callable[[T], object], outcome: T) -> None:
        self.app.remove(self)
        then(outcome)

    def back(self) -> None:
        self._job.cancelled = True
        self.app.pop()

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 620, 250)
        ui.card(card)
        heading, bar, button = rows(inset(card, 32, 28), 44, None, TARGET)
        ui.text(self._heading, heading, HEADING, bold=True, align="centre")
        if self._job.share:
            ui.progress_bar(centred(bar, bar.width, 16), self._job.share)
        else:
            ui.spinner(bar.center)
        ui.button(centred(button, 200, TARGET), "Cancel", self.back, icon="close")
