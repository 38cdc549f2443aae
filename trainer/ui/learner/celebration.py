"""Stars that pop up one by one, and a little confetti. Neither moves with reduced motion."""

import cmath
import math
import random

from trainer.ui.kit.widgets import Ui

_STARS = ((-96, 8, 78), (0, -4, 96), (96, 8, 78))  # across and down from the centre, and size
_POP_S = 0.3
_BETWEEN_POPS_S = 0.16
_OVERSHOOT = 0.5  # a popping star swells past its size and settles

_PIECES = 46
_THROWN_AT_S = 0.35  # as the last star pops
_CONFETTI_S = 1.8
_SHRINKING_S = 0.5  # at the end
_THROW_UNITS = (75, 325)  # how far the air lets a piece fly
_DRAG_PER_S = 2.0
_BELOW_LEVEL_RAD = 0.5  # pieces are thrown upward, and this far below level on each side
_GRAVITY = 310.0  # layout units a second squared
_RADIUS_UNITS = (4, 8)


def draw_stars(ui: Ui, centre: tuple[float, float], earned: int, age_s: float | None) -> None:
    """With no `age_s` they are all there at once."""
    for place, (across, down, size) in enumerate(_STARS):
        at = (centre[0] + across, centre[1] + down)
        grown = 1.0 if age_s is None or ui.reduced_motion else (age_s - _BETWEEN_POPS_S * place) / _POP_S
        if place >= earned:
            ui.icon("star", at, size, ui.theme.track)
        elif grown >= 1:
            ui.icon("star", at, size, ui.theme.star)
        else:
            ui.animate()
            ui.icon("star", at, size, ui.theme.track)
            if grown > 0:
                swell = round(grown + _OVERSHOOT * math.sin(math.pi * grown), 1)  # each size is a picture
                ui.icon("star", at, size * swell, ui.theme.star)


def draw_confetti(ui: Ui, origin: tuple[float, float], age_s: float) -> None:
    t = age_s - _THROWN_AT_S
    if ui.reduced_motion or t > _CONFETTI_S:
        return
    ui.animate()
    if t <= 0:
        return
    dice = random.Random(3)  # the same throws in every frame
    colours = (ui.theme.star, ui.theme.accent, ui.theme.far)
    flown = 1 - math.exp(-_DRAG_PER_S * t)
    fallen = _GRAVITY * t * t / 2
    shrunk = min(1.0, (_CONFETTI_S - t) / _SHRINKING_S)
    for number in range(_PIECES):
        distance = dice.uniform(*_THROW_UNITS) * flown
        offset = cmath.rect(distance, dice.uniform(-math.pi - _BELOW_LEVEL_RAD, _BELOW_LEVEL_RAD))
        at = (origin[0] + offset.real, origin[1] + offset.imag + fallen)
        ui.circle(at, dice.uniform(*_RADIUS_UNITS) * shrunk, colours[number % len(colours)])
