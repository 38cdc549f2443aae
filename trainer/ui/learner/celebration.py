"""Stars that pop up one by one, and a little confetti. Neither moves with reduced motion."""

import cmath
import math
import random

from trainer.ui.kit.widgets import Ui

_POP_S = 0.3
_CONFETTI_S = 1.8
_GRAVITY = 620.0  # layout units a second squared


def draw_stars(ui: Ui, centre: tuple[float, float], earned: int, age_s: float | None) -> None:
    for place, (dx, dy, size) in enumerate(((-96, 8, 78), (0, -4, 96), (96, 8, 78))):
        at = (centre[0] + dx, centre[1] + dy)
        grown = 1.0 if age_s is None or ui.reduced_motion else (age_s - 0.16 * place) / _POP_S
        if place >= earned or grown < 1:
            ui.icon("star", at, size, ui.theme.track)
        if place < earned and grown > 0:
            swell = 1.0 if grown >= 1 else round(grown + 0.5 * math.sin(math.pi * grown), 1)
            ui.icon("star", at, size * swell, ui.theme.star)
        if place < earned and grown < 1:
            ui.animate()


def draw_confetti(ui: Ui, origin: tuple[float, float], age_s: float) -> None:
    t = age_s - 0.35
    if ui.reduced_motion or t > _CONFETTI_S:
        return
    ui.animate()
    dice = random.Random(3)
    for number in range(46 if t > 0 else 0):
        thrown = cmath.rect(dice.uniform(120, 520), dice.uniform(-math.pi - 0.5, 0.5))
        at = complex(*origin) + thrown * (1 - math.exp(-2 * t)) / 1.6 + 0.25j * _GRAVITY * t * t
        radius = dice.uniform(4, 8) * min(1.0, 2 * (_CONFETTI_S - t))
        ui.circle((at.real, at.imag), radius, (ui.theme.star, ui.theme.accent, ui.theme.far)[number % 3])
