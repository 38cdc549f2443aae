"""Everything that is drawn on the paper, in its order from the bottom up."""

import math

from trainer.practice.exercise import Exercise
from trainer.practice.fading import has_guide
from trainer.rig.loop import LoopState
from trainer.ui.kit.layout import clamp, inset
from trainer.ui.kit.widgets import Ui
from trainer.ui.learner.desk import View
from trainer.ui.learner.guide import Guide
from trainer.ui.learner.magnet_view import draw_halo, draw_leaning_nib
from trainer.ui.learner.marks import Marks, start_radius
from trainer.ui.learner.sheet import Sheet
from trainer.ui.page import views
from trainer.ui.page.layers import Demonstration

_PACE_UNITS_S, _PACE_RANGE_MM_S = 370.0, (45.0, 75.0)  # of a demonstration, which zooming must not hurry
_TAP_S = 1.0
_BADGE_UNITS = 22


class Canvas:
    def __init__(self, exercise: Exercise) -> None:
        self._exercise = exercise
        self.sheet = Sheet(exercise)
        self.guide = Guide()
        self.demonstration: Demonstration | None = None
        self._demonstrated: object = None  # the strokes that it plays
        self._marks = Marks(exercise)

    def catch_up(self, view: View) -> None:
        strokes = self._exercise.showing
        if strokes is not self._demonstrated:
            self._demonstrated = strokes
            pace_mm_s = clamp(_PACE_UNITS_S / view.frame.scale, *_PACE_RANGE_MM_S)
            broad = self._exercise.lesson.nib == "broad"
            self.demonstration = Demonstration(strokes, broad, pace_mm_s) if strokes else None

    def draw(self, ui: Ui, view: View, state: LoopState | None, magnet: bool, left_handed: bool) -> None:
        """`magnet` adds the magnet's own view: its halo, and a nib that leans toward it."""
        exercise, attempt, frame = self._exercise, self._exercise.attempt, view.frame
        self.catch_up(view)
        self.sheet.draw(ui, view)
        with ui.clipped(view.paper):
            guided = has_guide(attempt) and not self.demonstration
            if magnet and guided and state:
                draw_halo(ui, frame, state)
            teacher_pen = self.demonstration and self.demonstration.draw(ui, view.paper, view.region)
            self.sheet.scenery.draw_travellers(ui, frame)
            self._marks.draw(ui, view, waiting_since=self.sheet.changed_at)
            if guided:
                self.guide.draw(ui, frame, exercise, state, start_radius(attempt.lesson, frame))
            else:
                self.guide.spot = None
            if teacher_pen:
                views.nib(ui, teacher_pen, left_handed)
            if not attempt.under_way:
                self._point(ui, view, left_handed)
            elif magnet:
                draw_leaning_nib(ui, frame, (attempt.wet[-1].x, attempt.wet[-1].y), state, left_handed)

    def _point(self, ui: Ui, view: View, left_handed: bool) -> None:
        """Shows the place that the words are about."""
        said, refused = self._exercise.said, self._exercise.refused
        if self._exercise.prompt and said.at:
            _draw_hand(ui, view.frame.spot(said.at), left_handed)
        elif said.at:
            views.point_out(ui, view.frame.spot(said.at), said.icon, view.paper)
        elif refused:  # the message's own sign, on the ink that it is about
            x, y = view.frame.spot(refused.samples[len(refused.samples) // 2])
            room = inset(view.paper, _BADGE_UNITS + 4)
            centre = clamp(x, room.left, room.right), clamp(y, room.top, room.bottom)
            ui.circle(centre, _BADGE_UNITS, ui.theme.warning)
            ui.icon(said.icon, centre, 1.3 * _BADGE_UNITS, ui.theme.white)


def _draw_hand(ui: Ui, spot: tuple[float, float], left_handed: bool) -> None:
    """A hand that taps a place from below, where the learner's own would come from."""
    away = 0.0
    if not ui.reduced_motion:
        away = 16 * abs(math.sin(math.pi * ui.now / _TAP_S))
        ui.animate()
    ui.circle(spot, 36, ui.theme.star, ring=5)
    views.hand(ui, (spot[0] + (-away if left_handed else away) / 2, spot[1] + away), left_handed)
