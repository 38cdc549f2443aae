"""Mastery, as an event: a new sticker shines, and then joins the others on their shelf."""

import cmath
import math
from collections.abc import Sequence

import numpy as np
from pygame import FRect, Surface

from trainer.language import _
from trainer.practice.coach import Sticker
from trainer.ui.kit import raster
from trainer.ui.kit.layout import clamp, columns, fit, inset, rows
from trainer.ui.kit.painter import mix
from trainer.ui.kit.theme import BODY, SMALL
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.learner.stickers import draw_empty_place, draw_sticker

_APPEARS_AT_S, _GROWING_S = 0.6, 0.45  # after the stars
_FLIES_AT_S, _FLYING_S = 1.9, 0.6
_OVERSHOOT = 0.45
_SIZE_STEP = 6  # each size is a picture to keep
_RAYS = 14
_STICKER_SHARE = 0.34  # its radius, to the width of the rays
_SHELF_PLACES, _SHELF_RADIUS = 4, 27


def draw_prize(ui: Ui, rect: FRect, stickers: Sequence[Sticker], age_s: float, on_open: Action) -> None:
    """The last of `stickers` is the new one. With reduced motion it is in both places from the start."""
    age_s = math.inf if ui.reduced_motion else age_s
    shine, words, shelf = rows(rect, None, 56, 112, gap=4)
    shine = fit(shine, 1, 1)
    grown = clamp((age_s - _APPEARS_AT_S) / _GROWING_S, 0, 1)
    flown = clamp((age_s - _FLIES_AT_S) / _FLYING_S, 0, 1)
    if flown < 1:
        ui.animate()
    glow = mix(ui.theme.star, ui.theme.paper, 0.55)
    ui.picture(shine, "rays", lambda surface: _paint_rays(surface, glow), opacity=grown)
    lesson, radius = stickers[-1].lesson, shine.width * _STICKER_SHARE
    swollen = _stepped(radius * (grown + _OVERSHOOT * math.sin(math.pi * grown))) if grown < 1 else radius
    if swollen:
        draw_sticker(ui, shine.center, swollen, lesson)
    ui.text(_("A new sticker!"), words, BODY + 3, ui.theme.accent_dark, bold=True, align="centre", lines=2)
    home = _draw_shelf(ui, shelf, stickers[:-1][2 - _SHELF_PLACES :], on_open)
    if flown:
        eased = flown * flown * (3 - 2 * flown)
        at = complex(*shine.center) + (complex(*home) - complex(*shine.center)) * eased
        size = _SHELF_RADIUS + _stepped((radius - _SHELF_RADIUS) * (1 - eased))
        draw_sticker(ui, (at.real, at.imag), size, lesson)


def _stepped(radius: float) -> float:
    return _SIZE_STEP * round(radius / _SIZE_STEP)


def _draw_shelf(ui: Ui, rect: FRect, earlier: Sequence[Sticker], on_open: Action) -> tuple[float, float]:
    """Returns the place that is kept for the new sticker."""
    line, words = rows(inset(ui.tile(rect, _("My stickers"), on_open), 10, 8), None, 26, gap=2)
    places = [place.center for place in columns(line, *[None] * _SHELF_PLACES, gap=0)]
    for place, sticker in zip(places, earlier, strict=False):
        draw_sticker(ui, place, _SHELF_RADIUS, sticker.lesson)
    for place in places[len(earlier) :]:
        draw_empty_place(ui, place, _SHELF_RADIUS - 1)
    ui.text(_("My stickers"), words, SMALL, bold=True, align="centre")
    return places[len(earlier)]


def _paint_rays(surface: Surface, colour: str) -> None:
    reach, turn = surface.width / 2, math.tau / _RAYS
    for ray in range(_RAYS):
        tips = [cmath.rect(reach * 0.98, (ray + side) * turn) for side in (-0.26, 0.26)]
        wedge = np.array([0, *tips, 0]) + complex(reach, reach)
        raster.fill(surface, np.column_stack([wedge.real, wedge.imag]), colour)
