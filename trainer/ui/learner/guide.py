"""The guide: the controller's setpoint, as a small chick that keeps just ahead of the pen."""

import cmath
import math

import numpy as np
from pygame import FRect, Surface

from trainer.geometry import point_at
from trainer.practice.exercise import Exercise
from trainer.practice.fading import guide_along_mm
from trainer.practice.following import Course
from trainer.rig.loop import LoopMode, LoopState
from trainer.ui.kit import raster
from trainer.ui.kit.theme import Theme
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.page.frame import Frame

# In radii of its body.
_LEAD = 4.6  # just beyond the start's arrow
_LEAN = 0.9
_PICTURE = 4.6
_LEAST_UNITS = 11
_CATCH_UP_S = 0.07
_LOOKS = 16  # ways to look; each is a picture to keep
_THERE = 0.02
_BEAK, _CHEEK, _BODY, _OUTLINE = "#e8743b", "#f4a08c", "#fbd45c", "#9a6a12"


class Guide:
    def __init__(self) -> None:
        self.spot: tuple[float, float] | None = None  # where it was last drawn, in layout units
        self._line: object = None
        self._along_mm = self._lean = 0.0
        self._drawn_at = -math.inf

    def draw(self, ui: Ui, frame: Frame, exercise: Exercise, state: LoopState | None, radius: float) -> None:
        attempt, course = exercise.attempt, exercise.course
        radius = max(radius, _LEAST_UNITS)
        setpoint_mm = exercise.along_mm  # with no loop to ask, or a pen that must begin again
        if (
            attempt.under_way
            and state
            and state.mode is LoopMode.GUIDING
            and course in (Course.ON, Course.ASTRAY)
        ):
            setpoint_mm = state.theta
        wanted_mm = guide_along_mm(attempt.line, setpoint_mm, _LEAD * radius / frame.scale)
        lean = float(course is not Course.ON)
        glides = attempt.line is self._line and not ui.reduced_motion
        pull = 1 - math.exp((self._drawn_at - ui.now) / _CATCH_UP_S) if glides else 1.0
        self._line, self._drawn_at = attempt.line, ui.now
        self._along_mm += (wanted_mm - self._along_mm) * pull
        self._lean += (lean - self._lean) * pull
        if abs(wanted_mm - self._along_mm) + abs(lean - self._lean) > _THERE:
            ui.animate()

        foot = complex(*frame.spot(point_at(attempt.line, self._along_mm)))
        look = views.heading_at(attempt.line, self._along_mm)
        if lean and (to_pen := complex(*frame.spot((attempt.wet[-1].x, attempt.wet[-1].y))) - foot):
            look = to_pen / abs(to_pen)
            ui.circle((foot.real, foot.imag), radius / 2, _OUTLINE)  # it keeps a foot on the line
            foot += look * self._lean * _LEAN * radius
        self.spot = foot.real, foot.imag
        draw_chick(ui, self.spot, radius, look, calling=bool(lean))


def draw_chick(
    ui: Ui, centre: tuple[float, float], radius: float, look: complex, calling: bool = False
) -> None:
    """`look` is a direction. One that is `calling` tips that way, and holds out a wing."""
    step = round(cmath.phase(look) / math.tau * _LOOKS) % _LOOKS
    place = FRect(0, 0, _PICTURE * radius, _PICTURE * radius)
    place.center = centre
    way = cmath.rect(1, step * math.tau / _LOOKS)
    ui.picture(place, ("guide", step, calling), lambda surface: _paint(surface, ui.theme, way, calling))


def _paint(surface: Surface, theme: Theme, look: complex, calling: bool) -> None:
    radius = surface.width / _PICTURE
    tip = cmath.rect(1, 0.45 * look.real) if calling else 1

    def mark(colour: str, width: float, *points: complex) -> None:
        placed = np.array(points) * radius + surface.width / 2 * (1 + 1j)
        raster.stroke(surface, np.column_stack([placed.real, placed.imag]), width * radius, colour)

    wings = [(0, 1.75 * look)] if calling else [(0.2j + 0.6 * side, 0.42j + 1.05 * side) for side in (-1, 1)]
    tuft = [(-0.8j * tip, (across - 1.28j) * tip) for across in (-0.18, 0.2)]
    for colour, edge in ((_OUTLINE, 0.16), (_BODY, 0.0)):
        for wing in wings:
            mark(colour, 0.42 + edge, *wing)
        for feather in tuft:
            mark(colour, 0.2 + edge, *feather)
        mark(colour, 1.9 + edge, 0)
    face = 0.2 * look
    for side in (-1, 1):
        mark(_CHEEK, 0.32, face + (0.54 * side + 0.22j) * tip)
        eye = face + (0.34 * side - 0.16j) * tip
        mark(theme.ink, 0.36 if calling else 0.3, eye)
        mark(theme.white, 0.11, eye + 0.05 - 0.06j)
    mark(
        _BEAK, 0.18, *(face + corner * tip for corner in (-0.11 + 0.14j, 0.11 + 0.14j, 0.28j, -0.11 + 0.14j))
    )
    if calling:
        mark(_OUTLINE, 0.2, face + 0.48j * tip)
