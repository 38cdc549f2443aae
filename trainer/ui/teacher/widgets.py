"""Small things that the teacher's pages share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Generic, TypeVar

from pygame import FRect

from trainer.practice.coach import Level
from trainer.progress.names import folded
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.painter import mix
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.screen import Screen

if TYPE_CHECKING:
    from trainer.ui.app import App

T = TypeVar("T")

_SEARCH_FROM = 12  # options


def panel(ui: Ui, rect: FRect, title: str, icon: str | None = None) -> FRect:
    """A card with a heading. Returns the room under the heading."""
    ui.card(rect)
    heading, room = rows(inset(rect, 20, 12), 36, None, gap=4)
    if icon:
        picture, heading = columns(heading, 26, None, gap=10)
        ui.icon(icon, picture.center, 26, ui.theme.accent)
    ui.text(title, heading, BODY, bold=True)
    return room


def remark(ui: Ui, rect: FRect, words: str, lines: int = 3) -> None:
    ui.text(words, rect, SMALL + 1, ui.theme.soft_ink, lines=lines, top=True)


def tag(ui: Ui, rect: FRect, words: str) -> None:
    """A small notice at the left of `rect`, such as "simulated"."""
    pill = FRect(rect.left, rect.centery - 15, min(rect.width, ui.text_width(words, SMALL - 1) + 22), 30)
    ui.box(pill, ui.theme.warning_wash, 15)
    ui.text(words, pill, SMALL - 1, ui.theme.warning, align="centre")


def level_mark(ui: Ui, rect: FRect, level: Level) -> None:
    """Each level has its own sign as well as its own colour."""
    theme, radius = ui.theme, rect.height / 4
    if level is Level.MASTERED:
        ui.box(rect, theme.accent, radius)
        ui.icon("check", rect.center, rect.height * 0.55, theme.on_accent)
    elif level is Level.STUCK:
        ui.box(rect, theme.warning, radius)
        ui.label("!", rect.center, rect.height * 0.62, theme.white)
    elif level is Level.LEARNING:
        ui.box(rect, mix(theme.accent_wash, theme.accent, 0.12), radius)
        ui.circle(rect.center, rect.height / 8, theme.accent)
    else:
        ui.box(rect, mix(theme.paper, theme.edge, 0.3), radius)


def row(ui: Ui, rect: FRect, name: str, on_press: Action, key: object = None) -> FRect:
    """A line of a list inside a card, which lights up under the pointer. Returns the room for its words."""
    look = ui.target(rect, name, on_press, key=key, radius=10)
    if look.hovered or look.pressed or (look.focused and ui.input.by_keyboard):
        ui.box(rect, ui.theme.accent_wash, 10)
    return inset(rect, 8, 0)


def tabs(ui: Ui, rect: FRect, entries: Sequence[tuple[str, str, Action]], chosen: str) -> None:
    """Each entry is a label, an icon and what pressing it does."""
    widths = [ui.button_width(label, size=BODY - 1) for label, _, _ in entries]
    shrink = min(1.0, (rect.width - 8 * (len(entries) - 1)) / sum(widths))
    _, *places = columns(rect.inflate(8, 0).move(-4, 0), None, *(width * shrink for width in widths), gap=8)
    for place, (label, icon, action) in zip(places, entries, strict=True):
        ui.button(place, label, action, icon=icon, selected=label == chosen, size=BODY - 1, key="tab")


def dropdown(ui: Ui, rect: FRect, name: str, value: str, on_press: Action) -> None:
    words, arrow = columns(inset(ui.tile(rect, name, on_press), 16, 0), None, 24, gap=6)
    ui.text(value, words, BODY - 1, bold=True)
    ui.icon("down", arrow.center, 22, ui.theme.soft_ink)


@dataclass(frozen=True)
class Option(Generic[T]):
    value: T
    label: str
    detail: str = ""


def options(labels: Mapping[T, str]) -> list[Option[T]]:
    return [Option(value, label) for value, label in labels.items()]


class Chooser(Screen, Generic[T]):
    """A list to choose from. With `several`, it stays open and each press ticks or unticks."""

    dialog = True

    def __init__(
        self,
        app: App,
        heading: str,
        choices: Sequence[Option[T]],
        on_choose: Callable[[T], object],
        is_chosen: Callable[[T], bool] = lambda value: False,
        *,
        several: bool = False,
    ) -> None:
        super().__init__(app)
        self._heading, self._choices, self._several = heading, choices, several
        self._on_choose, self._is_chosen = on_choose, is_chosen
        self._texts = [folded(f"{choice.label} {choice.detail}") for choice in choices]
        self._scroll, self._search = Scroll(), TextEdit(longest=60)

    def draw(self, ui: Ui) -> None:
        searching, query = len(self._choices) >= _SEARCH_FROM, folded(self._search.text.strip())
        height = 128 + (TARGET + 14) * searching + 66 * max(len(self._choices), 1)
        card = centred(ui.area, 720, min(height, ui.area.height - 60))
        ui.card(card)
        top, listing = rows(inset(card, 28, 22), TARGET, None)
        heading, close = columns(top, None, 150 if self._several else TARGET)
        ui.text(self._heading, heading, HEADING, bold=True)
        if searching:
            search, listing = rows(listing, TARGET, None)
            ui.field(search, "Search", self._search, icon="search", default=True)
        shown = [choice for choice, text in zip(self._choices, self._texts, strict=True) if query in text]
        if not shown:
            remark(ui, listing, "Nothing matches." if query else "There is nothing to choose from yet.")
        for index, place in ui.grid(listing, self._scroll, len(shown), TARGET, gap=10):
            choice, chosen = shown[index], self._is_chosen(shown[index].value)
            face = ui.tile(
                place, choice.label, partial(self._choose, choice.value), key=index, selected=chosen
            )
            label, detail, tick = columns(inset(face, 18, 0), None, 240 * bool(choice.detail), 26)
            ui.text(choice.label, label, bold=True)
            ui.text(choice.detail, detail, SMALL, ui.theme.soft_ink, align="right")
            if chosen:
                ui.icon("check", tick.center, 26, ui.theme.accent)
        if self._several:
            ui.button(close, "Done", self.back, icon="check", style="primary")
        else:
            ui.button(close, "Cancel", self.back, icon="close", labelled="hidden", style="quiet")

    def _choose(self, value: T) -> None:
        if not self._several:
            self.app.pop()
        self._on_choose(value)


class Busy(Screen):
    """Waits for work that cannot be cancelled half way. It closes before `done` is called."""

    dialog = True

    def __init__(self, app: App, heading: str, work: Callable[[], T], done: Callable[[T], object]) -> None:
        super().__init__(app)
        self._heading = heading
        app.tasks.run(work, partial(self._end, done), partial(self._end, app.report_failure))

    def _end(self, then: Callable[[T], object], outcome: T) -> None:
        self.app.remove(self)
        then(outcome)

    def back(self) -> None:
        pass

    def draw(self, ui: Ui) -> None:
        card = centred(ui.area, 620, 190)
        ui.card(card)
        heading, dots = rows(inset(card, 32, 28), 60, None)
        ui.text(self._heading, heading, HEADING, bold=True, align="centre")
        ui.spinner(dots.center)
