"""Questions, messages and progress, shown over the current screen."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from trainer.language import N_, _
from trainer.ui.keyboard import Keyboard
from trainer.ui.kit.layout import centred, clamp, columns, fitted_columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, GAP, HEADING, MARGIN, TARGET
from trainer.ui.kit.widgets import Action, Style, Ui
from trainer.ui.screen import Screen
from trainer.ui.voice import draw_repeat_button

if TYPE_CHECKING:
    from trainer.ui.app import App

T = TypeVar("T")

_QUESTION_WIDTH = 596  # unless its heading or answers need more
_PADDING = (32, 28)  # inside a card, across and down
# What a child who cannot read calls the icons of answers.
_ICON_NAMES = {
    "pencil": N_("The pencil"),
    "check": N_("The tick"),
    "back": N_("The arrow"),
    "again": N_("The round arrow"),
    "plus": N_("The plus"),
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
    fits_upright = True

    def __init__(
        self, app: App, heading: str, words: str = "", answers: Sequence[Answer] = (), *, aloud: bool = False
    ) -> None:
        """`aloud` is for a learner, who may not be able to read it."""
        super().__init__(app)
        self._aloud = aloud
        self._heading = heading
        self._words = words
        self._answers = answers or [Answer(_("OK"), icon="check", style="primary")]

    def shown(self) -> None:
        if self._aloud:
            self.app.say(self._heading, self._words)

    def reminder(self) -> tuple[str, ...]:
        return tuple(
            # Translators: spoken, to tell a child which button is which, as in "The pencil: Keep drawing."
            _("{icon}: {answer}.", icon=_(_ICON_NAMES[answer.icon]), answer=answer.label)
            for answer in self._answers
            if self._aloud and answer.icon in _ICON_NAMES
        )

    def draw(self, ui: Ui) -> None:
        """The card grows with its words, as far as the screen allows."""
        room = inset(inset(ui.area, MARGIN), *_PADDING)
        needs = [ui.button_width(answer.label) for answer in self._answers]
        beside = TARGET + GAP if self._aloud else 0
        widest = max(
            len(needs) * (GAP + max(needs)), beside + ui.text_width(self._heading, HEADING + 2, bold=True)
        )
        width = clamp(widest, _QUESTION_WIDTH, room.width)
        heading_height = max(44, ui.text_height(self._heading, width - beside, HEADING + 2, bold=True))
        buttons_height = TARGET + 8
        words_room = room.height - heading_height - buttons_height - 3 * GAP
        if ui.text_height(self._words, width) > words_room:
            width = room.width
        words_height = min(ui.text_height(self._words, width), words_room) + GAP
        content = centred(room, width, heading_height + words_height + buttons_height + 2 * GAP)
        ui.card(content.inflate(2 * _PADDING[0], 2 * _PADDING[1]))
        heading, words, buttons = rows(content, heading_height, None, buttons_height)
        if self._aloud:
            heading, corner = columns(heading, None, TARGET)
            draw_repeat_button(ui, centred(corner, TARGET, TARGET - 4), self.app)
        ui.text(self._heading, heading, HEADING + 2, bold=True, lines=2)
        ui.text(self._words, words, BODY, ui.theme.soft_ink, lines=24, top=True)
        for index, place in enumerate(fitted_columns(buttons, needs)):
            answer = self._answers[index]
            choose = partial(self._choose, answer)
            ui.button(
                place,
                answer.label,
                choose,
                icon=answer.icon,
                style=answer.style,
                default=index == 0,
                key=index,
            )

    def _choose(self, answer: Answer) -> None:
        self.app.pop()
        if answer.action:
            answer.action()


def confirm(app: App, heading: str, words: str, verb: str, action: Action) -> None:
    """Asks before something that cannot be undone."""
    answers = [Answer(_("Cancel")), Answer(verb, action, style="danger")]
    app.push(QuestionDialog(app, heading, words, answers))


class Prompt(Screen):
    """Asks for a line of text, with an on-screen keyboard. It closes before `on_done` is called."""

    dialog = True
    fits_upright = True

    def __init__(
        self,
        app: App,
        heading: str,
        on_done: Callable[[str], object],
        text: str = "",
        *,
        hint: str | None = None,
        longest: int = 200,
        secret: bool = False,
        digits: bool = False,
        names: bool = False,
        allow_empty: bool = False,
        spoken: Sequence[str] = (),
    ) -> None:
        """`secret` masks the text, `digits` opens on the number keys, and `names` capitalises each word.

        `spoken` is said after the heading, for a learner who may not read. Each letter is then named too.
        """
        super().__init__(app)
        self._heading = heading
        self._hint = _("Type here") if hint is None else hint
        self._on_done = on_done
        self._secret = secret
        self._allow_empty = allow_empty
        self._edit = TextEdit(text, longest)
        self._keyboard = Keyboard(self._edit, digits=digits, names=names)
        self._spoken = spoken
        self._named_so_far = text

    def shown(self) -> None:
        if self._spoken:
            self.app.say(self._heading, *self._spoken)

    def update(self, now: float) -> None:
        before, text = self._named_so_far, self._edit.text
        if self._spoken and text[:-1] == before != text and text[-1].isalnum():
            self.app.say(text[-1].lower())
        self._named_so_far = text

    def reminder(self) -> tuple[str, ...]:
        return (_("When you have finished, press the tick."),) if self._spoken and self._edit.text else ()

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, min(1000, ui.area.width - MARGIN), 620)
        ui.card(card)
        top, entry, _spacer, keys = rows(inset(card, 24, 26), TARGET, 76, 0, None, gap=13)
        heading, close = columns(top, None, TARGET)
        ui.heading(self._heading, heading, HEADING + 2)
        field, done = columns(entry, None, max(170, ui.button_width(_("Done"))))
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
        ui.button(done, _("Done"), self._finish, icon="check", style="primary", enabled=ready)
        ui.button(close, _("Cancel"), self.back, icon="close", labelled="hidden", style="quiet")
        self._keyboard.draw(ui, keys)

    def _finish(self) -> None:
        text = self._edit.text if self._secret else self._edit.text.strip()
        if text or self._allow_empty:
            self.app.pop()
            self._on_done(text)


class Working(Screen):
    """Runs long work with a progress bar and Cancel. It closes before `done` is called or a failure shown."""

    dialog = True
    fits_upright = True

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
        width = ui.text_width(self._heading, HEADING, bold=True) + 2 * _PADDING[0]
        card = centred(ui.area, clamp(width, 620, ui.area.width - 2 * MARGIN), 250)
        ui.card(card)
        heading, bar, button = rows(inset(card, *_PADDING), 44, None, TARGET)
        ui.text(self._heading, heading, HEADING, bold=True, align="centre")
        if self._job.share:
            ui.progress_bar(centred(bar, bar.width, 16), self._job.share)
        else:
            ui.spinner(bar.center)
        cancel = centred(button, max(200, ui.button_width(_("Cancel"))), TARGET)
        ui.button(cancel, _("Cancel"), self.back, icon="close")
