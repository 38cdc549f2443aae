"""The fonts on this computer."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from difflib import get_close_matches
from functools import cache
from pathlib import Path

import uharfbuzz as hb

from trainer.authoring.fonts.choice import FontChoice
from trainer.authoring.fonts.face import LONGEST_NAME
from trainer.authoring.fonts.loading import FONT_ENDINGS, faces, named_faces
from trainer.errors import UserError
from trainer.folders import home
from trainer.language import _

_PLAIN_STYLES = ("", "regular", "book", "roman", "medium")


def font_folders() -> tuple[Path, ...]:
    user = Path.home()
    if sys.platform == "win32":
        local = Path(os.environ.get("LOCALAPPDATA", user / "AppData/Local"))
        system = [Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts", local / "Microsoft/Windows/Fonts"]
    elif sys.platform == "darwin":
        system = [user / "Library/Fonts", Path("/Library/Fonts"), Path("/System/Library/Fonts")]
    else:
        shared = (os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share").split(":")
        own = os.environ.get("XDG_DATA_HOME") or user / ".local/share"
        system = [user / ".fonts", *(Path(folder) / "fonts" for folder in (own, *shared, "/usr/share"))]
    return tuple(dict.fromkeys([home() / "fonts", *system]))


def installed_fonts(search: str = "") -> list[FontChoice]:
    """The fonts whose names hold every word of `search`, by name."""
    words = search.casefold().split()
    return [font for font in _scan(font_folders()) if all(word in font.name.casefold() for word in words)]


@cache
def _scan(folders: tuple[Path, ...]) -> list[FontChoice]:
    by_name: dict[str, FontChoice] = {}
    for path in _font_files(folders):
        # One bad file must not hide the rest.
        with suppress(UserError, OSError, UnicodeError, hb.HarfBuzzError):
            for font in faces(path) if path.suffix.lower().startswith(".woff") else named_faces(path):
                if not font.name.startswith("."):  # how macOS hides its private fonts
                    by_name.setdefault(font.name.casefold(), font)
    return [by_name[name] for name in sorted(by_name)]


def _font_files(folders: tuple[Path, ...]) -> Iterator[Path]:
    for folder in folders:
        # Web fonts are slow to unpack, and those in system folders repeat the fonts beside them.
        endings = [ending for ending in FONT_ENDINGS if folder == folders[0] or "woff" not in ending]
        for parent, _folders, names in sorted(os.walk(folder)):
            yield from (Path(parent, name) for name in sorted(names) if Path(name).suffix.lower() in endings)


def find_font(font: FontChoice | Path | str) -> FontChoice:
    """The font in a file, or the installed one of this name."""
    if isinstance(font, FontChoice):
        return font
    path = Path(os.path.expanduser(font))  # noqa: PTH111 - unlike Path's, this leaves an unknown ~name alone
    is_path = (
        not isinstance(font, str) or len(path.parts) > 1 or path.suffix.lower() in (*FONT_ENDINGS, ".svg")
    )
    if is_path or os.path.isfile(path):  # noqa: PTH113 - and this takes a name that is too long as a no
        return FontChoice(path, name=faces(path)[0].name)
    by_key = {_key(choice.name): choice for choice in installed_fonts()}
    for style in _PLAIN_STYLES:
        if (key := _key(str(font)) + style) in by_key:
            return by_key[key]
    name = str(font)[:LONGEST_NAME]
    if similar := get_close_matches(_key(name), by_key, n=1):
        raise UserError(
            _(
                'There is no installed font "{font}"; did you mean {similar}?',
                font=name,
                similar=by_key[similar[0]].name,
            )
        )
    raise UserError(_('There is no installed font "{font}"; install it, or choose a font file.', font=name))


def _key(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def covers(font: FontChoice, character: str) -> bool:
    """Whether a TrueType or OpenType file has the character, without reading all of it."""
    with suppress(OSError, UnicodeError, hb.HarfBuzzError):
        return bool(
            hb.Font(hb.Face(hb.Blob.from_file_path(font.path), font.index)).get_nominal_glyph(ord(character))
        )
    return False
