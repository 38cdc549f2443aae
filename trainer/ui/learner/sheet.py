"""The page of an attempt: the paper, its scenery, the model and the learner's ink."""

import math
from functools import partial
from itertools import groupby

from pygame import Surface

from trainer.geometry import Points, resample
from trainer.library import Kind
from trainer.practice.exercise import Exercise
from trainer.practice.fading import model_shown
from trainer.practice.pens import pen_named
from trainer.practice.samples import fresh_ink
from trainer.ui.kit.painter import mix
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.desk import View
from trainer.ui.learner.model import paint_model, paint_way
from trainer.ui.learner.scenery import Scenery
from trainer.ui.page import art
from trainer.ui.page.frame import Frame
from trainer.ui.page.layers import SETTLE_TOGETHER, Layer
from trainer.ui.page.rulings import paint_rulings

# Ink that is off its course breaks up into hollow beads, so that colour is not the only sign.
_BEAD_UNITS, _BEAD_HOLE, _BEAD_STEP = 14.0, 0.55, 1.25  # its width, and the rest as shares of that
_REFUSED_PALENESS = 0.35


class Sheet:
    def __init__(self, exercise: Exercise) -> None:
        self._exercise, self._attempt = exercise, exercise.attempt
        self.scenery = Scenery(exercise)
        self.changed_at = 0.0  # when the way to go was last painted
        self._paper = Layer()  # with its ruled lines and still artwork
        self._dry = Layer()  # the model and the accepted ink
        self._way = Layer()  # the stroke to draw now, and a piece that was refused
        self._wet = Layer()  # the piece being drawn
        self._tip = Layer()  # its last samples, which may yet move a little
        self._dried: list[int] = []  # the positions in `attempt.ink` of what is on the dry layer
        self._repaints = 0
        self._wet_painted = 0
        self._last_bead = (math.inf, math.inf)

    def draw(self, ui: Ui, view: View) -> None:
        self._keep_paper(ui, view)
        ui.card_edge(view.paper)
        self._paper.show(ui)
        self.scenery.advance(ui, self._paper.frame)
        self.scenery.draw_under(ui, ui.px(view.paper))
        ui.ink(partial(self._draw_ink, ui, view))

    def _draw_ink(self, ui: Ui, view: View) -> None:
        self._keep_dry(ui, view)
        self._keep_way(ui, view)
        wet = self._attempt.wet
        if self._wet.prepare(ui, view.paper, (self._paper.version, wet[0] if wet else None), view.region):
            self._wet_painted, self._last_bead = 0, (math.inf, math.inf)
        if self._tip.prepare(ui, view.paper, (self._wet.version, len(wet)), view.region) and wet:
            self._paint_wet(ui)
        for layer in (self._dry, self._way, self._wet, self._tip):
            layer.show(ui)

    def _keep_paper(self, ui: Ui, view: View) -> None:
        if not self._paper.fits(ui, view.paper, view.region):
            ui.card(view.paper)
            self._paper.prepare(ui, view.paper, view.region, view.region, opaque=True)
            lesson = self._attempt.lesson
            paint_rulings(self._paper.surface, self._paper.frame, lesson.rulings, ui.theme, lesson)
            art.paint_figures(self._paper.surface, self._paper.frame, self.scenery.still)

    def _keep_dry(self, ui: Ui, view: View) -> None:
        """New ink is added. Only taking ink back, or a change in the model, paints everything again."""
        attempt, dry = self._attempt, self._dry
        kept = [place for place, piece in enumerate(attempt.ink) if piece.kept]
        self._repaints += kept[: len(self._dried)] != self._dried
        details = attempt.done or attempt.lesson.strokes[attempt.order[attempt.index]].detail
        details = details and attempt.lesson.kind is Kind.INKING
        key = (self._paper.version, self._repaints, details, model_shown(attempt))
        if dry.prepare(ui, view.paper, key, view.region):
            paint_model(dry.surface, dry.frame, attempt, details, ui.theme)
            self._dried = []
        art.paint_ink(dry.surface, dry.frame, (attempt.ink[place] for place in kept[len(self._dried) :]))
        self._dried = kept

    def _keep_way(self, ui: Ui, view: View) -> None:
        attempt, way, refused = self._attempt, self._way, self._exercise.refused
        shown = None if attempt.done else attempt.order[attempt.index]
        stroke = (shown, shown in attempt.turned, attempt.resume_mm, attempt.hinting)
        if not way.prepare(
            ui, view.paper, (self._dry.version, len(self._dried), stroke, id(refused)), view.region
        ):
            return
        self.changed_at = ui.now
        if not attempt.done:
            paint_way(way.surface, way.frame, attempt, ui.theme)
        if refused:
            beads = resample(refused.samples[:, :2], _BEAD_STEP * _bead_mm(ui, way.frame))
            _paint_beads(
                ui, way.surface, way.frame, beads, mix(ui.theme.warning, ui.theme.paper, _REFUSED_PALENESS)
            )

    def _paint_wet(self, ui: Ui) -> None:
        wet, follower = self._attempt.wet, self._exercise.follower
        assert follower is not None
        pen, frame = pen_named(self._attempt.pen), self._wet.frame
        first = max(0, self._wet_painted - 1)  # the new ink joins on to the last sample painted
        points, widths, settled = fresh_ink(wet, pen, self._wet_painted)
        if settled < SETTLE_TOGETHER and not any(follower.off[first:]):
            settled = 0
        if settled:
            for is_off, run in groupby(range(settled), lambda row: follower.off[first + row]):
                rows = list(run)
                part = slice(max(0, rows[0] - 1), rows[-1] + 1)
                if is_off:
                    self._add_beads(ui, points[part])
                else:
                    art.paint_line_of_ink(self._wet.surface, frame, points[part], widths[part], pen)
            self._wet_painted = first + settled
        if not follower.off[-1]:
            tip = slice(max(0, settled - 1), None)
            art.paint_line_of_ink(self._tip.surface, frame, points[tip], widths[tip], pen)

    def _add_beads(self, ui: Ui, line: Points) -> None:
        step_mm = _BEAD_STEP * _bead_mm(ui, self._wet.frame)
        points, rows = resample(line, step_mm / 4), []
        for row, (x, y) in enumerate(points.tolist()):
            if math.dist((x, y), self._last_bead) >= step_mm:
                self._last_bead = (x, y)
                rows.append(row)
        _paint_beads(ui, self._wet.surface, self._wet.frame, points[rows], ui.theme.warning)


def _bead_mm(ui: Ui, frame: Frame) -> float:
    return _BEAD_UNITS * ui.scale / frame.scale


def _paint_beads(ui: Ui, surface: Surface, frame: Frame, points: Points, colour: str) -> None:
    beads, width_mm = list(points[:, None]), _bead_mm(ui, frame)
    art.paint_lines(surface, frame, beads, width_mm, colour)
    art.paint_lines(surface, frame, beads, _BEAD_HOLE * width_mm, ui.theme.paper)
