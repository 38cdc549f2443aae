"""Text in any script: each run of characters is set in a font that has them."""

import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

import pygame
import pygame.freetype

from trainer.folders import noto_fonts
from trainer.language import bidi
from trainer.ui.kit.raster import clear_surface

# The Noto fonts that come with pygame_gui, in order of preference.
_BUNDLED = (
    "NotoSans-{}.ttf",
    "NotoSansArabic-{}.ttf",
    "NotoSansHebrew-{}.ttf",
    "NotoSansGeorgian-{}.ttf",
    "NotoSansSC-{}.otf",
    "NotoSansJP-{}.otf",
    "NotoSansKR-{}.ttf",
)
_NEUTRAL_SCRIPTS = ("Zyyy", "Zinh", "Zzzz")
_LATIN = "Latn"
_LAST_LATIN = 0x24F
_LATIN_PUNCTUATION = "…·’“”–"
_MOST_CHARACTERS_IN_A_LINE = 400


class _Shaping(NamedTuple):
    script: str  # its ISO 15924 code
    leftward: bool


class _Run(NamedTuple):
    text: str  # in writing order, as shaping needs it
    font_file: str
    shaping: _Shaping


class Fonts:
    """Needs `pygame.font` to be initialised for as long as it is used."""

    def __init__(self) -> None:
        self._open = lru_cache(maxsize=64)(pygame.Font)
        self.width = lru_cache(maxsize=8192)(self._width)
        self.wrap = lru_cache(maxsize=2048)(self._wrap)

    def render(self, text: str, size_px: int, bold: bool, colour: str) -> pygame.Surface:
        """One line, centred as the Latin font would be whatever its script."""
        latin = self._open(_bundled(bold)[0], size_px)
        pieces = [(font, font.render(run, True, colour)) for run, font in self._set(text, size_px, bold)]
        if len(pieces) == 1 and pieces[0][0] is latin:
            return pieces[0][1]
        spare = size_px // 2  # above and below, for scripts that reach further
        line = clear_surface((sum(piece.width for _font, piece in pieces), latin.get_height() + 2 * spare))
        x = 0
        for font, piece in pieces:
            line.blit(piece, (x, spare + latin.get_ascent() - font.get_ascent()))
            x += piece.width
        return line

    def _set(self, text: str, size_px: int, bold: bool) -> Iterator[tuple[str, pygame.Font]]:
        for run in _runs(text, bold):
            font = self._open(run.font_file, size_px)
            font.set_script(run.shaping.script)
            # Set leftward, HarfBuzz also turns brackets round.
            font.set_direction(pygame.DIRECTION_RTL if run.shaping.leftward else pygame.DIRECTION_LTR)
            if font.size(run.text)[0]:  # SDL_ttf refuses to render text with no width
                yield run.text, font

    def _width(self, text: str, size_px: int, bold: bool) -> int:
        return sum(font.size(run)[0] for run, font in self._set(text, size_px, bold))

    def _wrap(self, text: str, size_px: int, bold: bool, width_px: int, most: int) -> tuple[list[str], bool]:
        """At most `most` lines, the last cut short with an ellipsis if need be, and whether all fitted.

        Each line can be rendered on its own, and keeps the order that it has in its paragraph.
        """
        lines: list[str] = []
        start = 0
        levels = [level for paragraph in text.split("\n") for level in (*bidi.levels_of(paragraph), 0)]
        while start < len(text) and len(lines) < most:
            rest = text[start:].partition("\n")[0]  # of this paragraph
            count = self._fitting(rest, size_px, bold, width_px)
            if len(lines) == most - 1 and start + count < len(text):
                room = width_px - self.width("…", size_px, bold)
                kept = rest[: self._fitting(rest, size_px, bold, room)].rstrip()
                paragraph = text[text.rfind("\n", 0, start) + 1 :]
                ellipsis_level = 1 if bidi.reads_leftward(paragraph) else 0
                lines.append(
                    bidi.with_levels(kept + "…", [*levels[start : start + len(kept)], ellipsis_level])
                )
                return lines, False
            if count < len(rest):
                space = rest.rfind(" ", 0, count + 1)
                count = space if space > 0 else max(1, count)
            lines.append(bidi.with_levels(rest[:count], levels[start : start + count]))
            start += count
            if text.startswith((" ", "\n"), start):
                start += 1
        return lines, True

    def _fitting(self, text: str, size_px: int, bold: bool, width_px: int) -> int:
        """How many of the first characters fit."""
        low = 0
        high = min(len(text), _MOST_CHARACTERS_IN_A_LINE)
        if self.width(text[:high], size_px, bold) <= width_px:
            return high
        while high - low > 1:
            middle = (low + high) // 2
            if self.width(text[:middle], size_px, bold) <= width_px:
                low = middle
            else:
                high = middle
        return low


@lru_cache(maxsize=4096)
def _runs(text: str, bold: bool) -> list[_Run]:
    """The text in pieces of one font, script and direction, from left to right on the screen."""
    text = "".join(" " if unicodedata.category(sign) in ("Cc", "Cs", "Zp") else sign for sign in text)
    if all(ord(character) <= _LAST_LATIN or character in _LATIN_PUNCTUATION for character in text):
        return [_Run(text, _bundled(bold)[0], _Shaping(_LATIN, leftward=False))]
    levels = [
        level for sign, level in zip(text, bidi.levels_of(text), strict=True) if sign not in bidi.CONTROLS
    ]
    text = "".join(sign for sign in text if sign not in bidi.CONTROLS)
    runs = []
    run_levels = []
    start = 0
    for ((font_file, script), level), stretch in groupby(zip(_styles(text, bold), levels, strict=True)):
        end = start + len(list(stretch))
        runs.append(_Run(text[start:end], font_file, _Shaping(script, bidi.is_leftward(level))))
        run_levels.append(level)
        start = end
    return bidi.left_to_right(runs, run_levels)


def _styles(text: str, bold: bool) -> Iterator[tuple[str, str]]:
    """The font file and the script of each character."""
    from fontTools.unicodedata import script as script_of  # here, to start quickly

    font_file = _bundled(bold)[0]
    script = _LATIN
    for character, following in zip(text, text[1:] + " ", strict=False):
        is_mark_or_joiner = unicodedata.category(character) in ("Mn", "Cf", "Lm")
        is_within_a_script = character == " " and script_of(following) == script
        if script_of(character) not in _NEUTRAL_SCRIPTS:
            font_file = _font_for(character, bold)
            script = script_of(character)
        elif not (is_mark_or_joiner or is_within_a_script):
            font_file = _font_for(character, bold)
            script = _LATIN
        yield font_file, script


@cache
def _bundled(bold: bool) -> list[str]:
    folder = noto_fonts()
    return [str(folder / name.format("Bold" if bold else "Regular")) for name in _BUNDLED]


_found_on_system: list[str] = []


@cache
def _font_for(character: str, bold: bool) -> str:
    known = _bundled(bold) + _found_on_system
    path = next((path for path in known if has_glyph(path, character)), None)
    if path is None:
        installed = (pygame.font.match_font(name) for name in pygame.font.get_fonts())
        path = next((path for path in installed if path and has_glyph(path, character)), None)
        if path:
            _found_on_system.append(path)
    return path or known[0]


def has_glyph(path: str, character: str) -> bool:
    pygame.freetype.init()
    try:
        font = pygame.freetype.Font(path, 12)
        return bool(font.scalable) and font.get_metrics(character)[0] is not None
    except (OSError, RuntimeError, ValueError):
        return False
