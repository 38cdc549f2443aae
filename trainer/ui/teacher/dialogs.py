"""The dialogs that the teacher's pages share: a list to choose from, and a wait."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Generic, TypeVar

from pygame import FRect

from trainer.language import _
from trainer.progress.names import folded
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import GAP, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.teacher.widgets import LONGEST_SEARCH, label_and_detail, remark

if TYPE_CHECKING:
    from trainer.ui.app import App

T = TypeVar("T")

_FEWEST_TO_SEARCH = 12  # a shorter list is quicker to read
_HEADING_AND_MARGINS = 128
_OPTION_GAP = 10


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
        self._heading = heading
        self._choices = choices
        self._on_choose = on_choose
        self._is_chosen = is_chosen
        self._several = several
        self._searchable = [folded(f"{choice.label} {choice.detail}") for choice in choices]
        self._scroll = Scroll()
        self._search = TextEdit(longest=LONGEST_SEARCH)

    def draw(self, ui: Ui) -> None:
        has_search = len(self._choices) >= _FEWEST_TO_SEARCH
        height = _HEADING_AND_MARGINS + (TARGET + _OPTION_GAP) * max(len(self._choices), 1)
        if has_search:
            height += TARGET + GAP
        card = centred(ui.area, 780, min(height, ui.area.height - 60))
        ui.card(card)
        top, listing = rows(inset(card, 28, 22), TARGET, None)
        heading, close = columns(top, None, ui.button_width(_("Done")) if self._several else TARGET)
        ui.text(self._heading, heading, HEADING, bold=True)
        if has_search:
            search, listing = rows(listing, TARGET, None)
            ui.field(search, _("Search"), self._search, icon="search", default=True)
        self._draw_choices(ui, listing)
        if self._several:
            ui.button(close, _("Done"), self.back, icon="check", style="primary")
        else:
            ui.button(close, _("Cancel"), self.back, icon="close", labelled="hidden", style="quiet")

    def _draw_choices(self, ui: Ui, rect: FRect) -> None:
        query = folded(self._search.text.strip())
        shown = [one for one, text in zip(self._choices, self._searchable, strict=True) if query in text]
        if not shown:
            remark(ui, rect, _("Nothing matches.") if query else _("There is nothing to choose from yet."))
        for index, place in ui.grid(rect, self._scroll, len(shown), TARGET, gap=_OPTION_GAP):
            choice = shown[index]
            chosen = self._is_chosen(choice.value)
            choose = partial(self._choose, choice.value)
            face = ui.tile(place, choice.label, choose, key=index, selected=chosen)
            words, tick = columns(inset(face, 18, 0), None, 26)
            label, detail = label_and_detail(ui, words, choice.detail)
            ui.text(choice.label, label, bold=True, lines=2)
            ui.text(choice.detail, detail, SMALL, ui.theme.soft_ink, align="right")
            if chosen:
                ui.icon("check", tick.center, 26, ui.theme.accent)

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
