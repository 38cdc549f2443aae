"""Text in any script: each run of characters is set in a font that has them."""

import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby

import pygame
import pygame.freetype

from trainer.folders import noto_fonts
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
_LAST_LATIN = 0x24F

_Run = tuple[str, str, str]  # text, font file, ISO 15924 script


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
        line = clear_surface((sum(piece.width for _, piece in pieces), latin.get_height() + 2 * spare))
        x = 0
        for font, piece in pieces:
            line.blit(piece, (x, spare + latin.get_ascent() - font.get_ascent()))
            x += piece.width
        return line

    def _set(self, text: str, size_px: int, bold: bool) -> Iterator[tuple[str, pygame.Font]]:
        for run, path, script in _runs(text, bold):
            font = self._open(path, size_px)
            font.set_script(script)
            font.set_direction(pygame.DIRECTION_RTL if right_to_left(run) else pygame.DIRECTION_LTR)
            if font.size(run)[0]:  # SDL_ttf refuses to render text with no width
                yield run, font

    def _width(self, text: str, size_px: int, bold: bool) -> int:
        return sum(font.size(run)[0] for run, font in self._set(text, size_px, bold))

    def _wrap(self, text: str, size_px: int, bold: bool, width_px: int, most: int) -> tuple[list[str], bool]:
        """At most `most` lines, the last cut short with an ellipsis if need be, and whether all fitted."""
        lines: list[str] = []
        rest = text
        while rest and len(lines) < most:
            paragraph = rest.split("\n", 1)[0]
            count = self._fitting(paragraph, size_px, bold, width_px)
            if len(lines) == most - 1 and count < len(rest):
                room = width_px - self.width("…", size_px, bold)
                return [
                    *lines,
                    paragraph[: self._fitting(paragraph, size_px, bold, room)].rstrip() + "…",
                ], False
            if count < len(paragraph):
                space = paragraph.rfind(" ", 0, count + 1)
                count = space if space > 0 else max(1, count)
            lines.append(rest[:count])
            rest = rest[count + 1 :] if rest[count : count + 1] in " \n" else rest[count:]
        return lines, True

    def _fitting(self, text: str, size_px: int, bold: bool, width_px: int) -> int:
        low, high = 0, min(len(text), 400)
        if self.width(text[:high], size_px, bold) <= width_px:
            return high
        while high - low > 1:
            middle = (low + high) // 2
            fits = self.width(text[:middle], size_px, bold) <= width_px
            low, high = (middle, high) if fits else (low, middle)
        return low


def right_to_left(text: str) -> bool:
    """Whether the first letter belongs to a script that is written leftwards."""
    directions = (unicodedata.bidirectional(character) for character in text)
    return next((direction != "L" for direction in directions if direction in ("L", "R", "AL")), False)


@lru_cache(maxsize=4096)
def _runs(text: str, bold: bool) -> list[_Run]:
    """The text in pieces of one font and script, from left to right on the screen."""
    text = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)
    latin = _bundled(bold)[0]
    if all(ord(character) <= _LAST_LATIN or character in "…·’“”–" for character in text):
        return [(text, latin, "Latn")]
    from fontTools.unicodedata import script as script_of

    styles = [(latin, "Latn")]
    for position, character in enumerate(text):
        script, previous = script_of(character), styles[-1]
        if script not in _NEUTRAL_SCRIPTS:
            styles.append((_font_for(character, bold), script))
        elif unicodedata.category(character) in ("Mn", "Cf", "Lm") or (
            character == " " and script_of(text[position + 1 : position + 2] or " ") == previous[1]
        ):
            styles.append(previous)  # marks and joiners, and spaces between words of one script
        else:
            styles.append((_font_for(character, bold), "Latn"))
    pieces = groupby(zip(text, styles[1:], strict=True), key=lambda pair: pair[1])
    runs = [("".join(character for character, _ in piece), path, tag) for (path, tag), piece in pieces]
    return runs[::-1] if right_to_left(text) else runs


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
        _found_on_system.extend([path] if path else [])
    return path or known[0]


def has_glyph(path: str, character: str) -> bool:
    pygame.freetype.init()
    try:
        font = pygame.freetype.Font(path, 12)
        return bool(font.scalable) and font.get_metrics(character)[0] is not None
    except (OSError, RuntimeError, ValueError):
        return False
