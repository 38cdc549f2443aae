"""The blank page, for drawing whatever the learner likes."""

from __future__ import annotations

from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

import pygame
from pygame import FRect

from trainer.geometry import PAGE_MM
from trainer.language import _
from trainer.practice.gallery import record_free_drawing
from trainer.practice.pens import PENS, filled
from trainer.practice.records import TRUE_MM
from trainer.practice.sketch import Sketch
from trainer.rig.service import Report
from trainer.ui.kit.layout import columns, fit, inset, rows
from trainer.ui.kit.theme import TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.learner.bars import draw_pens
from trainer.ui.learner.desk import View
from trainer.ui.learner.history import GalleryScreen
from trainer.ui.learner.inks import choose_ink, draw_inks
from trainer.ui.learner.sketchpad import Sketchpad
from trainer.ui.page.frame import WHOLE_PAGE, Region
from trainer.ui.screen import Screen
from trainer.ui.true_size import is_true_size
from trainer.ui.voice import draw_repeat_button

if TYPE_CHECKING:
    from trainer.ui.app import App

_UPRIGHT_WIDTH_MM = 112.0  # of the page's middle, which is what a portrait screen shows
_UPRIGHT_PAGE: Region = ((PAGE_MM[0] - _UPRIGHT_WIDTH_MM) / 2, 0.0, _UPRIGHT_WIDTH_MM, PAGE_MM[1])
_PENS = [pen for pen in PENS.values() if pen.name != "marker"]  # the red one adds nothing to the inks


class FreeScreen(Screen):
    """Nothing here is lost: leaving, or taking a new page, puts the drawing in the gallery."""

    fits_upright = True
    toast_on_top = True

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._region: Region = WHOLE_PAGE
        self._pen = "brush"
        self._turn_page()

    @property
    def sketch(self) -> Sketch:
        return self._pad.sketch

    @property
    def page(self) -> FRect:
        return self._pad.view.page if self._pad.view else FRect()

    def _turn_page(self) -> None:
        pen = filled(self._pen, self.app.state.preferences.ink)
        self._pad = Sketchpad(self.app.haptics, Sketch(pen, rubs_whole=False))

    def shown(self) -> None:
        self.app.greet(_("Draw anything you like. Press the tick to keep it."))

    def hidden(self) -> None:
        self.sketch.drop_wet()

    def loop_reported(self, report: Report) -> None:
        self._pad.hear(report)
        if report.samples:
            self.app.redraw()

    def _choose_pen(self, name: str) -> None:
        if not self.sketch.wet:
            self._pen = name
            self.sketch.pen = filled(name, self.app.state.preferences.ink)
            self.sketch.rubbing = False

    def _choose_ink(self, name: str) -> None:
        choose_ink(self.app, name)
        self._choose_pen(self._pen)

    def _toggle_rubber(self) -> None:
        if not self.sketch.wet:
            self.sketch.rubbing = not self.sketch.rubbing
            if self.sketch.rubbing:
                self.app.say(_("Rub out what you do not want."))

    def _keep(self) -> bool:
        """Takes a new page, and says whether there was anything on the old one."""
        app, state = self.app, self.app.state
        app.ui.input.let_go()  # a line that is under way counts
        if not self.sketch.drawing:
            return False
        if state.learner and state.saving:
            record = record_free_drawing(self.sketch, datetime.now().astimezone())
            scale = self._pad.view.frame.scale if self._pad.view else 0.0
            record.details[TRUE_MM] = is_true_size(app, record.summary.device, scale)
            app.tasks.run(partial(state.store.save_attempt, state.learner.id, record))
        self._turn_page()
        return True

    def _finish(self) -> None:
        self._keep()
        self.app.play("celebrate")
        self.app.push(GalleryScreen(self.app, greeting=_("Lovely! Your drawing is in your gallery.")))

    def back(self) -> None:
        kept = self._keep()
        self.app.pop()
        if kept:
            self.app.tell(_("Your drawing is in your gallery."))

    def closing(self) -> None:
        self._keep()

    def key(self, event: pygame.Event) -> bool:
        if event.key == pygame.K_z and event.mod & (pygame.KMOD_CTRL | pygame.KMOD_GUI):
            self.sketch.undo()
            return True
        return False

    def draw(self, ui: Ui) -> None:
        sketch = self.sketch
        left_handed = self.app.state.preferences.left_handed
        back, repeat, top = columns(ui.top_bar, TARGET + 8, TARGET + 8, None)
        ui.back_button(back, self.back)
        draw_repeat_button(ui, repeat, self.app)
        pens_width = len(_PENS) * (TARGET + 14)
        if ui.upright:
            _spare, pens = columns(top, None, pens_width)
            inks, rail, room = rows(ui.body, 64, 84, None)
            places = columns(rail, None, None, None)
        else:
            _spare, inks, pens = columns(top, None, 560, pens_width, gap=24)
            rail, room = columns(ui.body, self._rail_width(ui), None, mirrored=left_handed)
            places = rows(rail, 96, 96, None)
        if not (sketch.ink or sketch.wet):  # turning the screen must not hide what is drawn
            self._region = _UPRIGHT_PAGE if ui.upright and not self._pad.pen.needs_whole_page else WHOLE_PAGE
        view = View(fit(room, *self._region[2:]), self._region)
        self.app.haptics.page_on_desktop = self.app.window.share_of_desktop(ui.px(view.page))
        self._pad.draw(ui, view)
        draw_inks(ui, inset(inks, 0, -4), self.app.state.preferences.ink, self._choose_ink)
        draw_pens(ui, pens, "" if sketch.rubbing else self._pen, self._choose_pen, _PENS)
        self._draw_rail(ui, places)

    def _rail_width(self, ui: Ui) -> float:
        labels = (_("Undo"), _("Rubber"), _("Keep"))
        return max(100, *(ui.button_width(label, icon=False, size=16) - 20 for label in labels))

    def _draw_rail(self, ui: Ui, places: list[FRect]) -> None:
        sketch = self.sketch
        undo, rubber, keep = places

        def button(
            place: FRect, label: str, icon: str, action: Action, enabled: bool, on: bool = False
        ) -> None:
            ui.button(
                place, label, action, icon=icon, labelled="below", enabled=enabled, selected=on, key=icon
            )

        button(undo, _("Undo"), "undo", sketch.undo, sketch.can_undo)
        button(rubber, _("Rubber"), "eraser", self._toggle_rubber, bool(sketch.ink), sketch.rubbing)
        has_ink = bool(sketch.drawing)
        # Translators: puts a drawing in the gallery.
        ui.button(
            keep, _("Keep"), self._finish, icon="check", labelled="below", style="primary", enabled=has_ink
        )
