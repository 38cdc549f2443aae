"""The chosen font's weight, and whether it is made of single lines."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from pygame import FRect

from trainer.authoring.fonts import FontAxis, FontChoice, font_axes
from trainer.language import _, pgettext
from trainer.ui.kit.layout import centred, columns
from trainer.ui.kit.theme import BODY, SMALL
from trainer.ui.kit.widgets import Ui
from trainer.ui.studio.recent_fonts import plain

if TYPE_CHECKING:
    from trainer.ui.app import App

_WEIGHT_AXIS = "wght"
_CONTROL = 48


class FontSettings:
    def __init__(self, app: App) -> None:
        self._app = app
        self.font: FontChoice | None = None  # with its settings
        self._weights: FontAxis | None = None

    def use(self, font: FontChoice | None) -> None:
        def found(axes: list[FontAxis]) -> None:
            if font and self.font and plain(font) == plain(self.font):
                self._weights = next((a for a in axes if a.tag == _WEIGHT_AXIS and a.high > a.low), None)

        self.font = font
        self._weights = None
        if font:  # a damaged font is reported by whatever writes in it
            self._app.tasks.start(lambda progress: font_axes(font), found, lambda error: None)

    def _set(self, **changes: Any) -> None:
        self.font = self.font and replace(self.font, **changes)

    def draw(self, ui: Ui, rect: FRect) -> FRect:
        """At the right of `rect`. Returns the room that is left."""
        if not self.font:
            return rect
        label, size = _("Engraving font"), BODY - 4
        rect, single = columns(rect, None, ui.button_width(label, icon=False, size=size), gap=8)
        toggle = partial(self._set, single_line=not self.font.single_line)
        ui.button(
            centred(single, single.width, _CONTROL), label, toggle, selected=self.font.single_line, size=size
        )
        if axis := self._weights:
            rect, place = columns(rect, None, 250, gap=8)
            self._draw_weight(ui, place, axis, dict(self.font.axes).get(_WEIGHT_AXIS, axis.default))
        return rect

    def _draw_weight(self, ui: Ui, rect: FRect, axis: FontAxis, weight: float) -> None:
        def move(share: float) -> None:
            self._set(axes=((_WEIGHT_AXIS, axis.low + share * span),))

        label, span = pgettext("of a font", "Weight"), axis.high - axis.low
        caption, slider = columns(rect, ui.text_width(label, SMALL, bold=True), None, gap=4)
        ui.text(label, caption, SMALL, ui.theme.soft_ink, bold=True)
        ui.slider(slider, label, (weight - axis.low) / span, move)
