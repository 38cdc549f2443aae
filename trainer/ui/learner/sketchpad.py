"""A page on which a `Sketch` is drawn, with the pointer or on the pad."""

from collections.abc import Callable, Hashable
from functools import partial

from pygame import Surface

from trainer.practice.pens import SETTLES_AFTER, ink_line, pen_named
from trainer.practice.samples import fresh_ink
from trainer.practice.sketch import Sketch
from trainer.rig.devices import PenSample
from trainer.rig.haptics import Haptics
from trainer.rig.service import Report
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.desk import View
from trainer.ui.learner.pen_input import PenInput
from trainer.ui.page import art
from trainer.ui.page.frame import Frame
from trainer.ui.page.layers import SETTLE_TOGETHER, Layer

PAGE = "Page"  # what the driver finds the page by; it is never shown


class Sketchpad:
    """Ink is painted once, as it arrives. Only taking some back paints the page again."""

    def __init__(
        self, haptics: Haptics, sketch: Sketch, take: Callable[[PenSample], object] | None = None
    ) -> None:
        """Samples go to `take`, if the screen must see them on their way to the sketch."""
        self.sketch = sketch
        self.pen = PenInput(haptics, sketch, take or sketch.add)
        self.view: View | None = None  # as it was last drawn
        self._layer = Layer()
        self._tip = Layer()  # the last samples, which may yet move a little
        self._pieces_painted = 0
        self._wet_painted = 0  # samples of the piece after those

    def hear(self, report: Report) -> None:
        if self.view is not None:
            self.pen.hear(self.view, report.samples)

    def draw(
        self,
        ui: Ui,
        view: View,
        paint_paper: Callable[[Surface, Frame], object] | None = None,
        paper_key: Hashable = None,
    ) -> None:
        """`paint_paper` puts what lies under the ink. It is called again when `paper_key` changes."""
        self.view = view
        ui.target(view.paper, PAGE, on_pointer=partial(self.pen.point, view), many_contacts=True)
        ui.ink(partial(self._draw_ink, ui, view, paint_paper, paper_key))

    def _draw_ink(
        self, ui: Ui, view: View, paint_paper: Callable[[Surface, Frame], object] | None, paper_key: Hashable
    ) -> None:
        sketch, layer = self.sketch, self._layer
        key = (view.region, sketch.erasures, paper_key)
        if not layer.fits(ui, view.paper, key):
            ui.card(view.paper)
            layer.prepare(ui, view.paper, key, view.region, opaque=True)
            if paint_paper:
                paint_paper(layer.surface, layer.frame)
            self._pieces_painted = self._wet_painted = 0
        for piece in sorted(sketch.ink[self._pieces_painted :], key=lambda piece: piece.index):
            if piece.kept:
                pen = pen_named(piece.pen)
                rest = ink_line(piece.samples, pen, max(0, self._wet_painted - 1))
                art.paint_line_of_ink(layer.surface, layer.frame, *rest, pen)
            self._wet_painted = 0
        self._pieces_painted = len(sketch.ink)
        ui.card_edge(view.paper)
        inking = [] if sketch.rubbing else sketch.wet
        if (
            self._tip.prepare(ui, view.paper, (layer.version, *inking[:1], len(inking)), view.region)
            and inking
        ):
            self._paint_wet()
        layer.show(ui)
        self._tip.show(ui)
        if sketch.wet and sketch.rubbing:
            with ui.clipped(view.paper):
                at = view.frame.spot((sketch.wet[-1].x, sketch.wet[-1].y))
                ui.circle(at, sketch.rubber_mm * view.frame.scale, ui.theme.soft_ink, ring=2)

    def _paint_wet(self) -> None:
        wet, layer = self.sketch.wet, self._layer
        pen = pen_named(self.sketch.pen)
        points, widths, settled = fresh_ink(wet, pen, self._wet_painted)
        if settled < SETTLE_TOGETHER:
            settled = 0
        else:
            art.paint_line_of_ink(layer.surface, layer.frame, points[:settled], widths[:settled], pen)
            self._wet_painted = len(wet) - SETTLES_AFTER
        tip = slice(max(0, settled - 1), None)
        art.paint_line_of_ink(self._tip.surface, layer.frame, points[tip], widths[tip], pen)
