"""The fonts that were last used on this computer, so that a teacher finds a file only once."""

import logging
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import msgspec

from trainer.authoring.fonts import FontChoice
from trainer.errors import UserError
from trainer.files import replacing

_FILE = "recent-fonts.json"
_MOST_KEPT = 4

log = logging.getLogger(__name__)


class RecentFonts(msgspec.Struct, frozen=True):
    fonts: tuple[FontChoice, ...] = ()  # the latest first, with the settings that it was used with
    # The school's scheme when the last lesson was made in the first font; empty if it was made in none.
    in_place_of: str = ""


def plain(font: FontChoice) -> FontChoice:
    return replace(font, axes=(), single_line=False)


def recent_fonts(home: Path) -> RecentFonts:
    """Less any whose file has gone. It waits for the disk."""
    with suppress(OSError, ValueError, TypeError, msgspec.DecodeError):
        text = (home / _FILE).read_bytes()
        found = msgspec.json.decode(text, type=RecentFonts, dec_hook=lambda kind, path: Path(path))
        fonts = tuple(font for font in found.fonts if font.path.is_file())
        return RecentFonts(fonts, found.in_place_of if fonts and fonts[0] == found.fonts[0] else "")
    return RecentFonts()


def remember_font(home: Path, font: FontChoice | None, in_place_of: str = "") -> None:
    """With no font, the next lesson starts in the school's scheme again."""
    fonts = recent_fonts(home).fonts
    if font:
        font = replace(font, path=font.path.absolute())
        fonts = (font, *(one for one in fonts if plain(one) != plain(font)))[:_MOST_KEPT]
    try:
        text = msgspec.json.encode(RecentFonts(fonts, in_place_of if font else ""), enc_hook=str)
        with replacing(home / _FILE) as file:
            file.write_bytes(text)
    except (OSError, UnicodeError, UserError):
        log.warning("The recent fonts cannot be written", exc_info=True)
