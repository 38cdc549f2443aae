"""Words that run from right to left, and the numbers and Latin letters among them, which do not."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from trainer.authoring.schemes import Direction
from trainer.authoring.schemes.alphabet import Alphabet
from trainer.authoring.school.words import Word, write_word

_RUN_GAP = 18.0  # where the direction changes within a word, in the scheme's units
_RIGHTWARD_CLASSES = ("L", "EN", "AN")
_MIRRORED = dict(zip("()[]<>«»", ")(][><»«", strict=True))


@dataclass(frozen=True)
class Written:
    characters: Sequence[str]
    word: Word
    leftward: bool


def write(characters: Sequence[str], alphabet: Alphabet) -> Written:
    rightward = [unicodedata.bidirectional(one[0]) in _RIGHTWARD_CLASSES for one in characters]
    if alphabet.scheme.direction is Direction.RIGHTWARD or all(rightward):
        return Written(characters, write_word(alphabet.spell(characters), alphabet), leftward=False)
    for at in range(1, len(characters) - 1):  # the point in 3.5 goes with its digits
        rightward[at] |= rightward[at - 1] and rightward[at + 1] and not characters[at].isalpha()
    runs = []
    for to_the_right, pairs in groupby(zip(rightward, characters, strict=True), key=lambda pair: pair[0]):
        run = [one if to_the_right else _facing_left(one, alphabet) for _way, one in pairs]
        runs.append(write_word(alphabet.spell(run), alphabet, leftward=not to_the_right))
    x = width = sum(run.width for run in runs) + _RUN_GAP * (len(runs) - 1)
    curves = []
    for word in runs:
        curves += [curve.moved(x - word.width) for curve in word.curves]
        x -= word.width + _RUN_GAP
    whole = Word(tuple(curves), width, min(run.top for run in runs), max(run.bottom for run in runs))
    return Written(characters, whole, leftward=True)


def _facing_left(character: str, alphabet: Alphabet) -> str:
    mirrored = _MIRRORED.get(character, character)
    return mirrored if alphabet.letter(mirrored) else character


def in_row_order(leftward_words: Sequence[bool], leftward: bool) -> list[int]:
    """The words of a row, by number, as they stand on it from left to right."""
    if not leftward:
        return list(range(len(leftward_words)))
    order: list[int] = []
    for to_the_left, run in groupby(range(len(leftward_words)), key=leftward_words.__getitem__):
        order[:0] = sorted(run, reverse=to_the_left)
    return order
