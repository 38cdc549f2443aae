"""What the check-up's screens all draw: the alphabet, its key, and a child's ink."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from math import ceil
from typing import NamedTuple

import numpy as np
from pygame import FRect, Surface

from trainer.language import _, number
from trainer.practice.checkup import Going
from trainer.progress.review.check_up_ink import Cutting
from trainer.ui.kit import raster
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, clamp, columns, fitted_columns, inset, rows
from trainer.ui.kit.painter import mix
from trainer.ui.kit.theme import SMALL, TITLE, Theme
from trainer.ui.kit.widgets import Ui
from trainer.ui.page.frame import Frame

_TILE_WIDTH, _TILE_GAP = 68, 8
_LOWEST_TILE, _TALLEST_TILE = 72, 96
_MARK = 22
_INK_UNITS, _RULE_UNITS = 2.0, 1.1
_START_UNITS, _LATER_START_UNITS = 5.5, 3.2  # radii


class LetterTile(NamedTuple):
    character: str
    going: Going
    learners: int = 0  # who need to practise it; 0 shows no number


def _wash(theme: Theme, going: Going) -> str:
    return {
        Going.WELL: theme.accent_wash,
        Going.WATCH: mix(theme.white, theme.star, 0.3),
        Going.PRACTISE: mix(theme.warning_wash, theme.warning, 0.16),
        Going.UNSEEN: theme.paper,
    }[going]


def going_mark(ui: Ui, centre: tuple[float, float], going: Going) -> None:
    """Each has its own sign as well as its own colour."""
    theme, radius = ui.theme, _MARK / 2
    if going is Going.WELL:
        ui.icon("check", centre, _MARK - 2, theme.accent)
    elif going is Going.WATCH:
        ui.circle(centre, radius, theme.star)
        ui.icon("eye", centre, _MARK - 5, theme.ink)
    elif going is Going.PRACTISE:
        ui.circle(centre, radius, theme.warning)
        ui.label("!", centre, _MARK - 5, theme.white)
    else:
        ui.icon("minus", centre, _MARK - 4, theme.soft_ink)


def draw_alphabet(
    ui: Ui,
    rect: FRect,
    scroll: Scroll,
    tiles: Sequence[LetterTile],
    names: Mapping[Going, str],
    on_press: Callable[[str], object],
) -> None:
    grid, key = rows(rect, None, 40, gap=6)
    down = max(1, ceil(len(tiles) / max(1, grid.width // (_TILE_WIDTH + _TILE_GAP + 2))))
    height = clamp((grid.height - 8) / down - _TILE_GAP, _LOWEST_TILE, _TALLEST_TILE)
    for index, place in ui.grid(grid, scroll, len(tiles), height, _TILE_WIDTH, _TILE_GAP):
        tile = tiles[index]
        face = ui.tile(place, tile.character, partial(on_press, tile.character), key=tile.character)
        ui.box(inset(face, 2), _wash(ui.theme, tile.going), 16)
        letter, foot = rows(inset(face, 4), None, _MARK + 2, gap=0)
        ui.label(tile.character, (letter.centerx, letter.centery - 2), TITLE, ui.theme.ink)
        going_mark(ui, (foot.centerx - 12 * bool(tile.learners), foot.centery - 1), tile.going)
        if tile.learners:
            ui.label(number(tile.learners), (foot.centerx + 13, foot.centery - 1), SMALL + 1, ui.theme.ink)
    labels = {going: _(name) for going, name in names.items()}
    places = fitted_columns(key, [ui.text_width(label, SMALL) + 32 for label in labels.values()], gap=8)
    for place, (going, label) in zip(places, labels.items(), strict=True):
        mark, words = columns(place, _MARK + 2, None, gap=6)
        going_mark(ui, mark.center, going)
        ui.text(label, words, SMALL, ui.theme.soft_ink, lines=2)


def draw_cutting(
    ui: Ui, rect: FRect, key: Hashable, cutting: Cutting, units_per_mm: float, close_up: bool = False
) -> None:
    """From the top left of `rect`. A close-up is centred, with a dot where each stroke began."""

    def paint(surface: Surface) -> None:
        scale = units_per_mm * ui.scale
        spare = (np.array(surface.size) - cutting.size * scale) / 2 * close_up
        x, y = spare - cutting.corner * scale
        frame = Frame(scale, (x, y))
        for ruling in cutting.rulings:
            for height, weight in ((ruling.middle, 1), (ruling.base, 1.8)):
                line = np.array([(0, y + height * scale), (surface.width, y + height * scale)])
                raster.stroke(surface, line, weight * _RULE_UNITS * ui.scale, ui.theme.rule)
        lines = [frame.place(line) for line in cutting.lines]
        raster.strokes(surface, lines, (1 + close_up / 2) * _INK_UNITS * ui.scale, ui.theme.ink)
        if close_up:
            for line in reversed(lines):
                radius = _START_UNITS if line is lines[0] else _LATER_START_UNITS
                raster.stroke(surface, line[:1], 2 * radius * ui.scale, ui.theme.astray)

    ui.picture(rect, ("cutting", key, round(units_per_mm, 3)), paint)


def draw_waiting(ui: Ui, rect: FRect, failure: str) -> None:
    if failure:
        ui.empty(rect, "database", _("The check-ups cannot be read"), failure)
    else:
        ui.spinner(centred(rect, 0, 0).center)
