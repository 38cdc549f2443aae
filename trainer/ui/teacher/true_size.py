"""A teacher matches a bank card on the screen, so that writing lessons can be shown at true size."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from pygame import FRect

from trainer.language import _
from trainer.settings import PIXELS_PER_MM, Settings, change_settings
from trainer.ui.kit.layout import clamp, columns, inset, rows
from trainer.ui.kit.theme import BODY, GAP, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.true_size import display_of

if TYPE_CHECKING:
    from trainer.ui.app import App

CARD_MM = (85.60, 53.98)
_CORNER_MM = 3.18
_CHIP_MM = (9.5, 18.0, 12.0, 10.0)  # left, top, width and height
_USUAL_PIXELS_PER_MM = 96 / 25.4
_SIDE_WIDTH, _EDGE = 380, 20
_SLIDER_STEP = 0.001


class TrueSizeScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        density = app.window.surface.width / app.window.size[0]
        self._pixels_per_mm = self._saved or _USUAL_PIXELS_PER_MM * density
        self._most = PIXELS_PER_MM[1]  # at which the card still fits in the window

    @property
    def _saved(self) -> float | None:
        return self.app.state.settings.pixels_per_mm.get(display_of(self.app.window))

    def _resize(self, pixels_per_mm: float) -> None:
        self._pixels_per_mm = clamp(pixels_per_mm, PIXELS_PER_MM[0], self._most)

    def _nudge(self, pixels: int) -> None:
        self._resize(self._pixels_per_mm + pixels / CARD_MM[0])

    def _change(self, **changes: Any) -> None:
        def saved(settings: Settings) -> None:
            self.app.state.settings = settings

        self.app.tasks.run(partial(change_settings, self.app.state.home, **changes), saved)

    def _keep(self, pixels_per_mm: float | None) -> None:
        display = display_of(self.app.window)
        others = {key: size for key, size in self.app.state.settings.pixels_per_mm.items() if key != display}
        self._change(pixels_per_mm=others | ({display: round(pixels_per_mm, 4)} if pixels_per_mm else {}))

    def draw(self, ui: Ui) -> None:
        _actions, body = ui.header(_("True size"), self.back)
        main, side = columns(body, None, _SIDE_WIDTH, gap=20)
        table, controls = rows(main, None, TARGET)
        self._draw_card(ui, table)
        smaller, slider, larger = columns(controls, TARGET + 8, None, TARGET + 8)
        least = PIXELS_PER_MM[0]
        span = max(self._most - least, _SLIDER_STEP)
        ui.button(smaller, _("Smaller"), partial(self._nudge, -1), icon="minus", labelled="hidden")
        share = (self._pixels_per_mm - least) / span
        ui.slider(
            slider,
            _("Size of the card"),
            share,
            lambda to: self._resize(least + to * span),
            step=_SLIDER_STEP,
        )
        ui.button(larger, _("Larger"), partial(self._nudge, 1), icon="plus", labelled="hidden")
        self._draw_side(ui, side)

    def _draw_card(self, ui: Ui, table: FRect) -> None:
        """One corner stays put, so that the real card need not be moved."""
        ui.card(table)
        room = inset(table, _EDGE)
        self._most = min(PIXELS_PER_MM[1], ui.scale * min(room.width / CARD_MM[0], room.height / CARD_MM[1]))
        self._resize(self._pixels_per_mm)
        scale = self._pixels_per_mm / ui.scale
        card = FRect(room.topleft, (CARD_MM[0] * scale, CARD_MM[1] * scale))
        ui.box(card, ui.theme.accent, _CORNER_MM * scale)
        ui.box(FRect([side * scale for side in _CHIP_MM]).move(card.topleft), ui.theme.star, 1.5 * scale)

    def _draw_side(self, ui: Ui, side: FRect) -> None:
        saved, theme = self._saved, ui.theme
        how, keep, forget, status, stylus, why = rows(side, None, TARGET, TARGET - 8, 74, 72, 96, gap=GAP - 4)
        words = _(
            "Hold a bank card against the screen, on the green one's top left corner. "
            "Move the slider until they are the same size."
        )
        ui.text(words, how, BODY - 1, lines=9, top=True)
        is_kept = saved == round(self._pixels_per_mm, 4)
        keep_it = partial(self._keep, self._pixels_per_mm)
        ui.button(keep, _("They match"), keep_it, icon="check", style="primary", enabled=not is_kept)
        ui.button(forget, _("Forget the size"), partial(self._keep, None), enabled=saved is not None)
        if saved:
            state = _("Writing lessons are at true size on this display, at this resolution.")
        else:
            state = _("This display's size is not set, so writing lessons fill the window.")
        colour = theme.accent_dark if saved else theme.soft_ink
        ui.text(state, status, SMALL - 1, colour, lines=3, top=True)
        has_stylus = self.app.state.settings.stylus
        ui.switch(stylus, _("Used with a stylus"), has_stylus, lambda on: self._change(stylus=on), "pencil")
        reason = _("With a stylus, rows shrink to exercise-book size. A finger or mouse keeps larger ones.")
        ui.text(reason, why, SMALL - 1, theme.soft_ink, lines=4, top=True)
