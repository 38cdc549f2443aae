"""Text to letters, and to runs of one direction or one script."""

import unicodedata
from dataclasses import dataclass
from itertools import groupby

from fontTools.unicodedata import script

from trainer.language.bidi import levels_of

__all__ = [
    "COMMON",
    "NO_SCRIPT",
    "SQUARE_SCRIPTS",
    "Run",
    "cleaned",
    "letters_of",
    "level_runs",
    "runs_of",
]

COMMON = "Zyyy"  # digits and punctuation
SQUARE_SCRIPTS = {"Hani", "Hira", "Kana", "Hang", "Bopo"}
NO_SCRIPT = (COMMON, "Zinh", "Zzzz")
_JOINERS = "\u200c\u200d"
_VIRAMA = 9  # the combining class of the signs that tie consonants together


@dataclass(frozen=True)
class Run:
    text: str
    script: str  # its ISO 15924 code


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


def level_runs(paragraph: str) -> list[tuple[str, int]]:
    """The text cut at spaces and where the direction changes, each part with its bidirectional level.

    The parts are in writing order, and each space is one of them.
    """
    signs = zip(paragraph, levels_of(paragraph), strict=True)
    return [
        ("".join(sign for sign, _level in stretch), level)
        for (level, _is_space), stretch in groupby(signs, key=lambda pair: (pair[1], pair[0] == " "))
    ]


def runs_of(word: str) -> list[Run]:
    """The word in runs of one script, with numbers apart. Punctuation goes with the letters before it."""
    letters = letters_of(word)
    own_kinds = [_kind(letter) for letter in letters]
    current = next(filter(None, own_kinds), (COMMON, False))
    kinds = []
    for kind in own_kinds:
        current = kind or current
        kinds.append(current)
    return [
        Run("".join(letter for letter, _its_kind in group), code)
        for (code, _is_digit), group in groupby(zip(letters, kinds, strict=True), key=lambda pair: pair[1])
    ]


def _kind(letter: str) -> tuple[str, bool] | None:
    """Its script and whether it is a digit; None for punctuation."""
    code = str(script(letter[0]))
    is_digit = letter[0].isdigit()
    return (code, is_digit) if is_digit or code not in NO_SCRIPT else None
