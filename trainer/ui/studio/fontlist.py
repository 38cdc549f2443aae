"""The searchable list of fonts, each showing the teacher's own words."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import pygame
from pygame import FRect, Surface

from trainer.authoring.fonts import FontChoice, Outline, can_write, installed_fonts, preview
from trainer.authoring.school import can_write as school_can_write
from trainer.authoring.school import school_lesson
from trainer.errors import UserError
from trainer.geometry import Points, bounds
from trainer.ui.kit import raster
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page.frame import Frame

if TYPE_CHECKING:
    from trainer.ui.app import App

_SAMPLE_CHARACTERS = 12
_ROW = 88
_MOST_SAMPLES_KEPT = 400


class FontOption(NamedTuple):
    """A way of writing: a font, or a style of the school alphabet."""

    name: str
    font: FontChoice | None = None
    style: str = "print"


SCHOOL_HANDS = (FontOption("School alphabet, print"), FontOption("School alphabet, joined", style="cursive"))


class _Sample(NamedTuple):
    outlines: Sequence[Outline] = ()
    lines: Sequence[Points] = ()
    warning: str = ""


class FontList:
    def __init__(self, app: App, on_choose: Callable[[FontOption], object], browse: Action) -> None:
        self._app, self._on_choose, self._browse = app, on_choose, browse
        self._opened: list[FontOption] = []  # from files
        self._installed: list[FontOption] | None = None
        self._search, self._scroll = TextEdit(longest=60), Scroll()
        self._query = ""
        self._samples: dict[tuple[FontOption, str], _Sample] = {}
        self._last_drawn: dict[
            FontOption, tuple[FontOption, str]
        ] = {}  # shown until the sample of newer words is ready
        self._wanted: list[tuple[FontOption, str]] = []
        self._sampling = False
        app.tasks.start(lambda progress: installed_fonts(), self._list)

    def _list(self, fonts: list[FontChoice]) -> None:
        self._installed = [FontOption(font.name, font) for font in fonts]

    def add(self, fonts: Sequence[FontChoice]) -> None:
        """Puts fonts from a file at the top, and chooses the first."""
        hands = [FontOption(font.name, font) for font in fonts]
        self._opened = list(dict.fromkeys(hands + self._opened))
        self._search.set("")
        self._scroll.offset = 0
        self._on_choose(hands[0])

    def update(self) -> None:
        """Has the samples that the last frame lacked made, one batch at a time."""
        wanted = [key for key in self._wanted if key not in self._samples]
        if wanted and not self._sampling:
            self._sampling = True
            self._app.tasks.start(lambda progress: {key: _sample(*key) for key in wanted}, self._keep)

    def _keep(self, samples: dict[tuple[FontOption, str], _Sample]) -> None:
        self._samples = dict(list(self._samples.items())[-_MOST_SAMPLES_KEPT:]) | samples
        self._sampling = False

    def draw(self, ui: Ui, rect: FRect, chosen: FontOption, text: str) -> None:
        top, listing = rows(rect, TARGET, None)
        search, file = columns(top, None, 130, gap=8)
        ui.field(search, "Find a font", self._search, icon="search")
        ui.button(file, "File", self._browse, icon="open")
        if self._search.text != self._query:
            self._query, self._scroll.offset = self._search.text, 0
        words = self._query.casefold().split()
        hands = dict.fromkeys([*self._opened, *SCHOOL_HANDS, *(self._installed or ())])
        found = [hand for hand in hands if all(word in hand.name.casefold() for word in words)]
        if self._installed is None:
            ui.spinner((listing.centerx, listing.bottom - 60))
        elif not found:
            ui.empty(listing, "search", "No font like that", "Press File to open a font file.")
        self._wanted = []
        for index, place in ui.grid(listing, self._scroll, len(found), _ROW, gap=10):
            self._draw_hand(
                ui, place, found[index], found[index] == chosen, text.strip()[:_SAMPLE_CHARACTERS]
            )

    def _draw_hand(self, ui: Ui, rect: FRect, hand: FontOption, selected: bool, text: str) -> None:
        face = ui.tile(rect, hand.name, partial(self._on_choose, hand), selected=selected, key=hand.font)
        name, picture = rows(inset(face, 16, 6), 24, None, gap=0)
        self._wanted.append((hand, text))
        if (hand, text) in self._samples:
            self._last_drawn[hand] = hand, text
        key = self._last_drawn.get(hand, (hand, text))
        sample = self._samples.get(key, _Sample())
        name, warning = columns(name, None, 130 if sample.warning else 0, gap=0)
        ui.text(hand.name, name, SMALL - 1, ui.theme.soft_ink, bold=True)
        if sample.warning:
            ui.text(sample.warning, warning, SMALL - 2, ui.theme.warning, align="right")
        if sample.outlines or sample.lines:
            ui.picture(picture, ("font", key), partial(_paint, ui, sample))


def _sample(hand: FontOption, text: str) -> _Sample:
    try:
        fits = not text or (can_write(hand.font, text) if hand.font else school_can_write(text, hand.style))
        warning, shown = ("", text) if fits else ("lacks some letters", "")
        if hand.font:
            return _Sample(outlines=preview(hand.font, shown), warning=warning)
        return _Sample(
            lines=school_lesson(shown or "Handwriting", style=hand.style, height_mm=12).lines, warning=warning
        )
    except UserError:
        return _Sample(warning="no preview")


def _paint(ui: Ui, sample: _Sample, surface: Surface) -> None:
    """At twice the size and then shrunk, because fills have hard edges."""
    low, high = bounds([*sample.lines, *(outline.points for outline in sample.outlines)])
    large = raster.clear_surface((2 * surface.width, 2 * surface.height))
    size = (high - low).clip(1e-6)
    tallest = max(
        size[1], 16.0 if sample.lines else 1.0
    )  # so that "ace" is not blown up to the height of "Hg"
    scale = float(min(0.97 * large.width / size[0], 0.88 * large.height / tallest))
    frame = Frame(scale, (4 - scale * low[0], large.height / 2 - scale * (low[1] + high[1]) / 2))
    clear = (*tuple(pygame.Color(ui.theme.ink))[:3], 0)
    large.fill(clear)
    for outline in sample.outlines:
        pygame.draw.polygon(
            large, clear if outline.hole else ui.theme.ink, frame.place(outline.points).tolist()
        )
    raster.strokes(large, [frame.place(line) for line in sample.lines], 5 * ui.scale, ui.theme.ink)
    pygame.transform.smoothscale(large, surface.size, surface)
