"""A learner's badge: a colour, their initial and a small emblem, which a child who cannot read can find."""

import zlib

from trainer.progress import Learner
from trainer.ui.kit.widgets import Ui

_COLOURS = ("#0d7a74", "#b9532f", "#3c64a8", "#8a5a9e", "#5d7f2f", "#b0456b", "#946714", "#4a5a70")
_EMBLEMS = ("star", "wave", "flag", "magnet", "pencil", "bulb", "book", "hand", "target")
_EMBLEM_ABOVE = 36  # a smaller badge has no room for one


def draw_avatar(ui: Ui, centre: tuple[float, float], radius: float, learner: Learner) -> None:
    number = zlib.crc32(learner.id.encode())
    colour = _COLOURS[number % len(_COLOURS)]
    ui.circle(centre, radius, colour)
    initial = learner.name.upper()[:1]
    ui.label(initial, centre, radius * 1.05, "#ffffff")
    if radius > _EMBLEM_ABOVE:
        corner = (centre[0] + radius * 0.78, centre[1] + radius * 0.7)
        ui.circle(corner, radius * 0.44, ui.theme.white)
        ui.circle(corner, radius * 0.44, colour, ring=2)
        ui.icon(_EMBLEMS[number % len(_EMBLEMS)], corner, radius * 0.54, colour)
