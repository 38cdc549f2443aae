"""The pots of coloured ink."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import _
from trainer.practice.pens import INKS
from trainer.ui.kit.layout import columns, rows
from trainer.ui.kit.widgets import Ui

if TYPE_CHECKING:
    from trainer.ui.app import App

_GAP = 4
_LARGEST_RADIUS = 22


def choose_ink(app: App, name: str) -> None:
    """It is the learner's from now on, and says its name."""
    app.state.prefer(ink=name)
    app.say(_(INKS[name].label))


def draw_inks(ui: Ui, rect: FRect, chosen: str, on_choose: Callable[[str], object], across: int = 8) -> None:
    """Fills `rect` with rows of pots. `chosen` is an ink's name; an empty one means the first."""
    lines = rows(rect, *[None] * -(-len(INKS) // across), gap=_GAP)
    places = [place for line in lines for place in columns(line, *[None] * across, gap=_GAP)]
    for place, ink in zip(places, INKS.values(), strict=False):
        look = ui.target(place, _(ink.label), partial(on_choose, ink.name), key=("ink", ink.name))
        radius = min(_LARGEST_RADIUS, min(place.size) / 2 - 5)
        ui.circle(place.center, radius + (2 if look.hovered else 0), ink.colour)
        if ink.name == (chosen or next(iter(INKS))):
            ui.circle(place.center, radius + 5, ink.colour, ring=2.5)
            ui.icon("check", place.center, radius * 1.1, ui.theme.white)
