"""The searchable list of schemes and fonts, each showing the teacher's own words."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import pygame
from pygame import FRect, Surface

from trainer.authoring.fonts import FontChoice, Outline, can_write, installed_fonts, preview
from trainer.authoring.fonts.installed import covers
from trainer.authoring.schemes import Scheme
from trainer.authoring.schemes.reviewing import sample_words
from trainer.authoring.schemes.wording import scheme_title
from trainer.authoring.school import can_write as school_can_write
from trainer.authoring.school import school_lesson
from trainer.errors import UserError
from trainer.geometry import Points, bounds
from trainer.language import _
from trainer.ui.kit import raster
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page.frame import Frame
from trainer.ui.studio.recent_fonts import RecentFonts, plain, recent_fonts

if TYPE_CHECKING:
    from trainer.ui.app import App

_SAMPLE_CHARACTERS = 12
_ROW = 88
_MOST_SAMPLES_KEPT = 400
_SAMPLE_HEIGHT_MM = 12
# A sample is scaled as if at least this tall, so that "ace" is not blown up to the height of "Hg".
_LEAST_LINES_HEIGHT_MM = 16.0
_LEAST_OUTLINES_HEIGHT_EM = 1.0
_FILLED_SHARE = (0.97, 0.88)  # of the picture's width and height, which leaves room for the pen
_OVERSAMPLE = 2
_MOST_LETTERS_SOUGHT = 6  # in each font; they are enough to tell its script


class FontOption(NamedTuple):
    """A way of writing: a font or a scheme."""

    font: FontChoice | None = None
    scheme: Scheme | None = None

    @property
    def name(self) -> str:
        if self.scheme:
            return scheme_title(self.scheme)
        return self.font.name if self.font else ""


def scheme_options(app: App) -> list[FontOption]:
    """The school's scheme, its partner, and then the others."""
    teaching = app.state.teaching
    own = teaching.scheme_for()
    schemes = dict.fromkeys([own, teaching.schemes.partner_of(own), *teaching.schemes])
    return [FontOption(scheme=scheme) for scheme in schemes]


class _Sample(NamedTuple):
    outlines: Sequence[Outline] = ()
    lines: Sequence[Points] = ()
    warning: str = ""


class FontList:
    def __init__(
        self,
        app: App,
        on_choose: Callable[[FontOption], object],
        browse: Action,
        schemes: Sequence[FontOption] = (),
        on_recent: Callable[[RecentFonts], object] | None = None,
    ) -> None:
        self._schemes = schemes
        self._on_recent = on_recent
        self._app = app
        self._on_choose = on_choose
        self._browse = browse
        self._opened: list[FontOption] = []  # from files, and those used lately
        self._installed: list[FontOption] | None = None
        self._search = TextEdit(longest=60)
        self._scroll = Scroll()
        self._query = ""
        self._samples: dict[tuple[FontOption, str], _Sample] = {}
        self._last_drawn: dict[FontOption, str] = {}  # the words shown until a newer sample is ready
        self._wanted: list[tuple[FontOption, str]] = []
        self._sampling = False
        self._letters = ""  # of the text, which not every font has
        self._ranked_for: object = None
        self._able: set[FontOption] = set()  # those that have the letters
        self._ranking = False
        app.tasks.start(lambda progress: installed_fonts(), self._list)
        app.tasks.start(lambda progress: recent_fonts(app.state.home), self._list_recent)

    @property
    def _options(self) -> list[FontOption]:
        first = self._schemes[:1]
        return list(dict.fromkeys([*first, *self._opened, *self._schemes, *(self._installed or ())]))

    def _list_recent(self, recent: RecentFonts) -> None:
        self._opened += [FontOption(plain(font)) for font in recent.fonts]
        if self._on_recent:
            self._on_recent(recent)

    def _list(self, fonts: list[FontChoice]) -> None:
        self._installed = [FontOption(font) for font in fonts]

    def add(self, fonts: Sequence[FontChoice]) -> None:
        """Puts fonts from a file at the top, and chooses the first."""
        options = [FontOption(font) for font in fonts]
        self._opened = list(dict.fromkeys(options + self._opened))
        self._search.set("")
        self._scroll.offset = 0
        self._on_choose(options[0])

    def update(self) -> None:
        """Has the samples that the last frame lacked made, one batch at a time."""
        wanted = [key for key in self._wanted if key not in self._samples]
        if wanted and not self._sampling:
            self._sampling = True
            self._app.tasks.start(lambda progress: {key: _sample(*key) for key in wanted}, self._keep)
        asked = (self._letters, len(self._opened), self._installed is None)
        if asked != self._ranked_for and not self._ranking:
            self._ranked_for, self._ranking = asked, True
            letters, options = self._letters, self._options if self._letters else []
            self._app.tasks.start(lambda progress: {one for one in options if _has(one, letters)}, self._rank)

    def _rank(self, able: set[FontOption]) -> None:
        if able != self._able:
            self._scroll.offset = 0
        self._able, self._ranking = able, False

    def _keep(self, samples: dict[tuple[FontOption, str], _Sample]) -> None:
        self._samples = dict(list(self._samples.items())[-_MOST_SAMPLES_KEPT:]) | samples
        self._sampling = False

    def draw(self, ui: Ui, rect: FRect, chosen: FontOption, text: str) -> None:
        top, listing = rows(rect, TARGET, None)
        search, file = columns(top, None, ui.button_width(_("File")), gap=8)
        ui.field(search, _("Find a font"), self._search, icon="search")
        ui.button(file, _("File"), self._browse, icon="open")
        if self._search.text != self._query:
            self._query = self._search.text
            self._scroll.offset = 0
        words = self._query.casefold().split()
        unusual = dict.fromkeys(sign for sign in text if sign.isalpha() and not sign.isascii())
        self._letters = "".join(unusual)[:_MOST_LETTERS_SOUGHT]
        found = [option for option in self._options if all(word in option.name.casefold() for word in words)]
        if self._able:
            found.sort(key=lambda option: option not in self._able)
        if self._installed is None:
            ui.spinner((listing.centerx, listing.bottom - 60))
        elif not found:
            ui.empty(listing, "search", _("No font like that"), _("Press File to open a font file."))
        self._wanted = []
        for index, place in ui.grid(listing, self._scroll, len(found), _ROW, gap=10):
            self._draw_option(
                ui, place, found[index], found[index] == chosen, text.strip()[:_SAMPLE_CHARACTERS]
            )

    def _draw_option(self, ui: Ui, rect: FRect, option: FontOption, selected: bool, text: str) -> None:
        face = ui.tile(rect, option.name, partial(self._on_choose, option), selected=selected, key=option)
        name, picture = rows(inset(face, 16, 6), 24, None, gap=0)
        self._wanted.append((option, text))
        if (option, text) in self._samples:
            self._last_drawn[option] = text
        key = (option, self._last_drawn.get(option, text))
        sample = self._samples.get(key, _Sample())
        if option.scheme:  # which may have the name of the font that it was made from
            mark, name = columns(name, 20, None, gap=4)
            ui.icon("pencil", mark.center, 18, ui.theme.accent)
        ui.text(option.name, name, SMALL - 1, ui.theme.soft_ink, bold=True)
        if note := sample.warning or (_("the school's") if option in self._schemes[:1] else ""):
            width = min(ui.text_width(note, SMALL - 2), picture.width / 2)
            picture, place = columns(picture, None, width, gap=8)
            colour = ui.theme.warning if sample.warning else ui.theme.accent_dark
            ui.text(note, place, SMALL - 2, colour, align="right", lines=2)
        if sample.outlines or sample.lines:
            ui.picture(picture, ("font", key), partial(_paint, ui, sample))


def _sample(option: FontOption, text: str) -> _Sample:
    try:
        warning = ""
        if text and not _can_write(option, text):
            warning = _("lacks some letters")
            text = ""
        if option.font:
            return _Sample(outlines=preview(option.font, text), warning=warning)
        assert option.scheme
        lesson = school_lesson(
            text or sample_words(option.scheme), scheme=option.scheme, height_mm=_SAMPLE_HEIGHT_MM
        )
        return _Sample(lines=lesson.lines, warning=warning)
    except UserError:
        return _Sample(warning=_("no preview"))


def _can_write(option: FontOption, text: str) -> bool:
    return can_write(option.font, text) if option.font else school_can_write(text, scheme=option.scheme)


def _has(option: FontOption, letters: str) -> bool:
    """Quick enough to ask of every installed font."""
    if option.font and option.font.path.suffix.lower() in (".ttf", ".otf", ".ttc", ".otc"):
        return all(covers(option.font, letter) for letter in letters)
    try:
        return _can_write(option, letters)
    except UserError:
        return False


def _paint(ui: Ui, sample: _Sample, surface: Surface) -> None:
    """Larger and then shrunk, because fills have hard edges."""
    low, high = bounds([*sample.lines, *(outline.points for outline in sample.outlines)])
    large = raster.surface_to_shrink(
        (_OVERSAMPLE * surface.width, _OVERSAMPLE * surface.height), ui.theme.ink
    )
    clear = large.get_at((0, 0))
    width, height = (high - low).clip(1e-6)
    height = max(height, _LEAST_LINES_HEIGHT_MM if sample.lines else _LEAST_OUTLINES_HEIGHT_EM)
    across, down = _FILLED_SHARE
    scale = float(min(across * large.width / width, down * large.height / height))
    frame = Frame(scale, (4 - scale * low[0], large.height / 2 - scale * (low[1] + high[1]) / 2))
    for outline in sample.outlines:
        colour = clear if outline.hole else ui.theme.ink
        pygame.draw.polygon(large, colour, frame.place(outline.points).tolist())
    raster.strokes(large, [frame.place(line) for line in sample.lines], 5 * ui.scale, ui.theme.ink)
    pygame.transform.smoothscale(large, surface.size, surface)
