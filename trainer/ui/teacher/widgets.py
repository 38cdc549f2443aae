"""Small things that the teacher's pages draw."""

from collections.abc import Sequence
from typing import NamedTuple

from pygame import FRect

from trainer.language import _
from trainer.practice.coach import Level
from trainer.ui.kit.layout import columns, fitted_columns, inset, rows
from trainer.ui.kit.painter import mix
from trainer.ui.kit.theme import BODY, SMALL
from trainer.ui.kit.widgets import Action, Ui

LONGEST_SEARCH = 60  # characters

_TAB_TEXT = BODY - 1
_TAB_GAP = 8
_BACK_AND_TITLE = 330  # the least width that the tabs leave for them
_WIDEST_DETAIL = 0.6  # of its line
_TAG_TEXT = SMALL - 1


def panel(ui: Ui, rect: FRect, title: str, icon: str | None = None, reserve: float = 0) -> FRect:
    """A card with a heading, which leaves `reserve` free at its right. Returns the room under it."""
    ui.card(rect)
    heading = FRect(rect.left + 20, rect.top + 6, rect.width - 40 - reserve, 48)
    if icon:
        picture, heading = columns(heading, 26, None, gap=10)
        ui.icon(icon, picture.center, 26, ui.theme.accent)
    ui.text(title, heading, BODY, bold=True, lines=2)
    return panel_room(rect)


def panel_room(rect: FRect) -> FRect:
    _heading, room = rows(inset(rect, 20, 12), 40, None, gap=0)
    return room


def remark(ui: Ui, rect: FRect, words: str, lines: int = 6) -> None:
    ui.text(words, rect, SMALL + 1, ui.theme.soft_ink, lines=lines, top=True)


def tag_if_simulated(ui: Ui, rect: FRect, simulated: bool) -> FRect:
    """Marks a program's work at the right of `rect`. Returns the room that is left."""
    if not simulated:
        return rect
    words = _("simulated")
    rest, place = columns(rect, None, ui.text_width(words, _TAG_TEXT) + 20, gap=2)
    pill = FRect(place.left, place.centery - 15, place.width, 30)
    ui.box(pill, ui.theme.warning_wash, 15)
    ui.text(words, pill, _TAG_TEXT, ui.theme.warning, align="centre")
    return rest


def level_mark(ui: Ui, rect: FRect, level: Level) -> None:
    """Each level has its own sign as well as its own colour."""
    theme = ui.theme
    radius = rect.height / 4
    if level is Level.MASTERED:
        ui.box(rect, theme.accent, radius)
        ui.icon("check", rect.center, rect.height * 0.55, theme.on_accent)
    elif level is Level.STUCK:
        ui.box(rect, theme.warning, radius)
        ui.label("!", rect.center, rect.height * 0.62, theme.white)
    elif level is Level.LEARNING:
        ui.box(rect, mix(theme.accent_wash, theme.accent, 0.12), radius)
        ui.circle(rect.center, rect.height / 8, theme.accent)
    else:
        ui.box(rect, mix(theme.paper, theme.edge, 0.3), radius)


def row(ui: Ui, rect: FRect, name: str, on_press: Action, key: object = None) -> FRect:
    """A line of a list inside a card, which lights up under the pointer. Returns the room for its words."""
    look = ui.target(rect, name, on_press, key=key, radius=10)
    if look.hovered or look.pressed or (look.focused and ui.input.by_keyboard):
        ui.box(rect, ui.theme.accent_wash, 10)
    return inset(rect, 8, 0)


def label_and_detail(ui: Ui, line: FRect, detail: str) -> list[FRect]:
    """Divides a line between a label and a few small words at its right."""
    return columns(line, None, min(ui.text_width(detail, SMALL), _WIDEST_DETAIL * line.width), gap=8)


def button_places(ui: Ui, rect: FRect, *labels: str) -> list[FRect]:
    """Fills `rect` with a place for each of these buttons, which have icons."""
    return fitted_columns(rect, [ui.button_width(label) for label in labels])


class Tab(NamedTuple):
    label: str
    icon: str
    on_press: Action
    selected: bool = False


def header_with_tabs(ui: Ui, title: str, on_back: Action, tabs: Sequence[Tab]) -> FRect:
    """Returns the body under the header. Tabs that would not fit lose their icons, and then narrow."""
    gaps = _TAB_GAP * (len(tabs) - 1)
    room = ui.area.width - _BACK_AND_TITLE - gaps
    with_icons = sum(ui.button_width(tab.label, size=_TAB_TEXT) for tab in tabs) <= room
    widths = [ui.button_width(tab.label, with_icons, _TAB_TEXT) for tab in tabs]
    shrink = min(1.0, room / sum(widths))
    bar, body = ui.header(title, on_back, reserve=shrink * sum(widths) + gaps)
    places = columns(bar, *(shrink * width for width in widths), gap=_TAB_GAP)
    for place, tab in zip(places, tabs, strict=True):
        icon = tab.icon if with_icons else None
        ui.button(place, tab.label, tab.on_press, icon=icon, selected=tab.selected, size=_TAB_TEXT, key="tab")
    return body


def dropdown(ui: Ui, rect: FRect, name: str, value: str, on_press: Action) -> None:
    words, arrow = columns(inset(ui.tile(rect, name, on_press), 16, 0), None, 24, gap=6)
    ui.text(value, words, BODY - 1, bold=True, lines=2)
    ui.icon("down", arrow.center, 22, ui.theme.soft_ink)
