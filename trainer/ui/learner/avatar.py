"""A learner's badge: a colour, their initial and a small emblem, which a child who cannot read can find."""

import zlib

from trainer.progress import Learner
from trainer.ui.kit.widgets import Ui

_COLOURS = ("#0d7a74", "#b9532f", "#3c64a8", "#8a5a9e", "#5d7f2f", "#b0456b", "#946714", "#4a5a70")
_EMBLEMS = ("star", "wave", "flag", "magnet", "pencil", "bulb", "book", "hand", "target")


def draw_avatar(ui: Ui, centre: tuple[float, float], radius: float, learner: Learner) -> None:
    number = zlib.crc32(learner.id.encode())
    colour = _COLOURS[number % len(_COLOURS)]
    ui.circle(centre, radius, colour)
    ui.label(learner.name[:1].upper()[:1], centre, radius * 1.05, "#ffffff")
    if radius > 36:
        corner = (centre[0] + radius * 0.78, centre[1] + radius * 0.7)
        ui.circle(corner, radius * 0.44, ui.theme.white)
        ui.circle(corner, radius * 0.44, colour, ring=2)
        ui.icon(_EMBLEMS[number % len(_EMBLEMS)], corner, radius * 0.54, colour)
