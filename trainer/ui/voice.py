"""Says the screens' sentences aloud, one at a time."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import _
from trainer.ui.kit.widgets import Ui

if TYPE_CHECKING:
    from trainer.ui.app import App


class Voice:
    def __init__(self) -> None:
        self.said: list[str] = []
        self.busy = False
        self._last: tuple[str, ...] = ()

    def say(self, *sentences: str) -> None:
        self._last = tuple(filter(None, sentences))
        self.said += self._last

    def repeat(self) -> None:
        self.say(*self._last)


def draw_repeat_button(ui: Ui, rect: FRect, app: App) -> None:
    ui.button(rect, _("Say it again"), app.voice.repeat, icon="speech", labelled="hidden", key="repeat")
