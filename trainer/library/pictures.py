"""Our pictures, and which of them goes with a letter, digit or word in the language in use."""

import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from trainer.errors import BadValueError
from trainer.folders import shipped
from trainer.geometry import Points
from trainer.geometry.pathdata import format_path
from trainer.language import _
from trainer.language.folders import ENGLISH
from trainer.library.language_tables import language_table
from trainer.library.lesson import Figure, Lesson

# What a child may pick to find their name by. Neighbours differ in outline and in colour.
AVATARS = (
    "cat", "whale", "frog", "rabbit", "lion", "octopus", "duck", "elephant", "fox", "penguin",
    "bee", "bear", "fish", "owl", "turtle", "butterfly", "giraffe", "koala", "snail", "dog",
)  # fmt: skip

BOX = 100.0
_AROUND_A_WORD = " .,!?¡¿"


class Picture(NamedTuple):
    id: str
    figures: tuple[Figure, ...]  # in a box of 100 x 100


class _Table(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    names: dict[str, str] = {}  # by picture
    letters: dict[str, str] = {}  # the picture for each letter, small or capital
    words: dict[str, str] = {}  # the picture for each word that is not a picture's name


@cache
def picture_ids() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in (shipped("assets") / "pictures").glob("*.toml")))


@cache
def picture(picture_id: str) -> Picture:
    from trainer.library.picturefile import layers_of  # Shapely is slow to import

    if picture_id not in picture_ids():
        raise BadValueError(_('There is no picture called "{name}".', name=picture_id))
    figures = (
        Figure(_path(layer.outlines), layer.fill, layer.line, layer.width) for layer in layers_of(picture_id)
    )
    return Picture(picture_id, tuple(figures))


def placed(picture: Picture, left: float, top: float, size: float) -> tuple[Figure, ...]:
    """The picture's figures in a square on the page, in millimetres."""
    scale = size / BOX
    return tuple(
        replace(
            figure,
            path=_path(outline * scale + (left, top) for outline in figure.outlines),
            width_mm=figure.width_mm * scale,
        )
        for figure in picture.figures
    )


def _path(outlines: Iterable[Points]) -> str:
    return " ".join(map(format_path, outlines))


def name_of(picture_id: str) -> str:
    """In the language in use, or in English where that has no name for it."""
    return _table().names.get(picture_id) or _table(ENGLISH).names.get(picture_id, picture_id)


def picture_id_for(lesson: Lesson) -> str:
    """Empty if it has none. This reads no picture, so it is quick for a whole course."""
    text, table = _plain(lesson.text), _table()
    if not text:
        return ""
    if len(text) == 1:
        letters = {_plain(letter): chosen for letter, chosen in table.letters.items()}
        unaccented = unicodedata.normalize("NFD", text)[0]
        choices = [letters.get(text), letters.get(unaccented), f"count-{text}"]
    else:
        choices = [chosen for word, chosen in table.words.items() if _plain(word) == text]
        choices += [chosen for chosen, name in table.names.items() if _plain(name) == text]
    named = (_plain(chosen) for chosen in choices if chosen)
    return next((chosen for chosen in named if chosen in picture_ids()), "")


def picture_for(lesson: Lesson) -> Picture | None:
    picture_id = picture_id_for(lesson)
    return picture(picture_id) if picture_id else None


def word_for(lesson: Lesson) -> str:
    """What goes under the lesson's picture: "apple" for a, "three ducks" for 3, and a word itself.

    A letter's word always has that letter in it. Where the picture's name does not, there is no word.
    """
    text, picture_id = _plain(lesson.text), picture_id_for(lesson)
    if picture_id and len(text) > 1:
        return lesson.text
    name = _table().names.get(picture_id, "")
    return name if text.isdigit() or text in name.lower() else ""


def word_begins_with_letter(lesson: Lesson) -> bool:
    """False for such as ß, whose word only has it inside."""
    text = _plain(lesson.text)
    return len(text) == 1 and word_for(lesson).lower().startswith(text)


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).lower().split()).strip(_AROUND_A_WORD)


def _table(code: str | None = None) -> _Table:
    return language_table("pictures", _Table, code)
