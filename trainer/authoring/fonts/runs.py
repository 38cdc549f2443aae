"""Text to words, letters and runs of one script."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeVar

from fontTools.unicodedata import script, script_horizontal_direction

COMMON = "Zyyy"  # digits and punctuation
SQUARE_SCRIPTS = {"Hani", "Hira", "Kana", "Hang", "Bopo"}
_JOINERS = "\u200c\u200d"
_VIRAMA = 9  # the combining class of the signs that tie consonants together

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Run:
    text: str
    script: str  # its ISO 15924 code

    @property
    def leftward(self) -> bool:
        return bool(script_horizontal_direction(self.script, "LTR") == "RTL") and not self.text[0].isdigit()


def cleaned(text: str) -> str:
    """Composed, with single spaces, and without blank lines or invisible characters that change no shape."""
    kept = (
        character
        for character in unicodedata.normalize("NFC", text)
        if unicodedata.category(character) != "Cf" or character in _JOINERS
    )
    return "\n".join(" ".join(line.split()) for line in "".join(kept).splitlines() if line.strip())


def letters_of(text: str) -> list[str]:
    """Each character with the marks that belong to it."""
    letters: list[str] = []
    for character in text:
        attached = unicodedata.category(character).startswith("M") or character in _JOINERS
        if letters and (
            attached or (unicodedata.combining(letters[-1][-1]) == _VIRAMA and character.isalpha())
        ):
            letters[-1] += character
        else:
            letters.append(character)
    return letters


def runs_of(word: str, leftward: bool = False) -> list[Run]:
    """The word in runs of one script and direction. Punctuation goes with the letters before it."""
    letters = letters_of(word)
    kinds = [(str(script(letter[0])), letter[0].isdigit()) for letter in letters]
    neutral = [code in (COMMON, "Zinh", "Zzzz") and not digit for code, digit in kinds]
    current = next(
        (kind for kind, skip in zip(kinds, neutral, strict=True) if not skip),
        ("Hebr" if leftward else COMMON, False),
    )
    for index, skip in enumerate(neutral):
        kinds[index] = current = current if skip else kinds[index]
    return [
        Run("".join(letter for letter, _ in group), code)
        for (code, _), group in groupby(zip(letters, kinds, strict=True), key=lambda pair: pair[1])
    ]


def reads_leftward(text: str) -> bool:
    """Whether the first letter belongs to a script that runs from right to left."""
    classes = (unicodedata.bidirectional(character) for character in text)
    return next((kind for kind in classes if kind in ("L", "R", "AL")), "L") != "L"


def left_to_right(items: Sequence[_Item], leftward: Sequence[bool], line_leftward: bool) -> list[_Item]:
    """Items in writing order, each with its own direction, rearranged as they stand on the line."""
    groups = [
        [item for item, _ in group][:: -1 if backward else 1]
        for backward, group in groupby(zip(items, leftward, strict=True), key=lambda pair: pair[1])
    ]
    return [item for group in groups[:: -1 if line_leftward else 1] for item in group]
