"""The text that was asked for, as the characters to look for."""

import unicodedata
from dataclasses import dataclass

from trainer.scoring.letters.text import characters_of
from trainer.scoring.writing.reader import CHARACTERS

_WRITTEN_ALIKE = dict(zip("’‘`´‚–—‐‑", "'''',----", strict=True))
_HIGH = "'’‘`´\"“”"


@dataclass(frozen=True)
class Asked:
    character: str
    word: int
    starts_word: bool
    base: str  # the character that the reader knows it as; empty if there is none
    accents: tuple[str, ...]  # Unicode's names, less the word COMBINING

    @property
    def is_punctuation(self) -> bool:
        return unicodedata.category((self.base or self.character)[0]).startswith("P")

    @property
    def is_high(self) -> bool:
        """Whether it floats between letters, as an apostrophe does."""
        return self.character in _HIGH

    @property
    def is_right_to_left(self) -> bool:
        return unicodedata.bidirectional(self.character[0]) in ("R", "AL")

    @property
    def marks(self) -> int:
        """How many strokes float over it."""
        over = [name for name in self.accents if name != "CEDILLA"]
        return len(over) + over.count("DIAERESIS") or int(self.base in tuple("ij:;¡¿"))


def asked_in(text: str) -> list[Asked]:
    """Each character but spaces. Invisible ones, such as a soft hyphen, are not written."""
    visible = "".join(one for one in text if one.isspace() or unicodedata.category(one) not in ("Cf", "Cc"))
    asked = []
    for number, word in enumerate(visible.split()):
        for place, character in enumerate(characters_of(word)):
            base, *marks = list(unicodedata.normalize("NFD", _WRITTEN_ALIKE.get(character, character)))
            known = base in CHARACTERS
            names = tuple(unicodedata.name(mark, "").removeprefix("COMBINING ") for mark in marks if known)
            asked.append(Asked(character, number, place == 0, base if known else "", names))
    return asked
