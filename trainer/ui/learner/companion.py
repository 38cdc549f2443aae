"""The picture beside a letter, which fills with colour as the letter is written, and then comes alive."""

import cmath
import math

from pygame import FRect

from trainer.ui.kit.layout import centred
from trainer.ui.kit.widgets import Ui
from trainer.ui.page.layers import Layer
from trainer.ui.page.pictures import draw_picture

ALIVE_S = 0.9
_MARGIN, _HOP = 0.07, 0.07  # of the card's shorter side
_HOPS = 2
_SPARKS = 8
_SPARK_REACH, _SPARK_SIZE = (0.34, 0.44), 0.1  # likewise
_SPARK_STEPS = 6  # of size; each is a picture to keep


class Companion:
    def __init__(self, picture_id: str) -> None:
        self._picture_id = picture_id
        self._card = Layer()  # copying so large a card is quicker than filling it

    def draw(self, ui: Ui, card: FRect, share: float, alive_s: float | None) -> None:
        """`share` of it is coloured, from the bottom up. It has been alive for `alive_s`, if at all."""
        if not self._card.fits(ui, card):
            ui.card(card)
            self._card.prepare(ui, card, opaque=True)
        ui.card_edge(card)
        self._card.show(ui)
        _draw_picture(ui, card, self._picture_id, share, alive_s)


def _draw_picture(ui: Ui, card: FRect, picture_id: str, share: float, alive_s: float | None) -> None:
    side = min(card.size)
    place = centred(card, (1 - 2 * _MARGIN) * side, (1 - 2 * _MARGIN) * side)
    if alive_s is None:
        level = place.bottom - share * place.height
        for colour, top, bottom in ((0.0, card.top, level), (1.0, level, card.bottom)):
            with ui.clipped(FRect(card.left, top, card.width, bottom - top)):
                draw_picture(ui, place, picture_id, colour)
        return
    phase = 0.5 if ui.reduced_motion else min(1.0, alive_s / ALIVE_S)
    if phase < 1 and not ui.reduced_motion:
        ui.animate()
        place.y -= _HOP * side * abs(math.sin(math.pi * _HOPS * phase))
    draw_picture(ui, place, picture_id)
    near, far = _SPARK_REACH
    size = _SPARK_SIZE * side * math.ceil(_SPARK_STEPS * math.sin(math.pi * phase)) / _SPARK_STEPS
    for spark in range(_SPARKS):
        out = cmath.rect((near + (far - near) * phase) * side, (spark + 0.5) * math.tau / _SPARKS)
        ui.icon("star", (card.centerx + out.real, card.centery + out.imag), size, ui.theme.star)
