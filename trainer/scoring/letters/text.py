"""A model as the letters that it spells, and a learner's ink shared out among them."""

import math
import unicodedata
from collections.abc import Sequence
from functools import partial

import numpy as np

from trainer.library import Ruling
from trainer.scoring.drawing import Line, extent, middle_of, sides_of
from trainer.scoring.letters import reader
from trainer.scoring.letters.forms import case_of
from trainer.scoring.letters.shape import Shape
from trainer.scoring.letters.splitting import Share, Slot, split
from trainer.scoring.letters.wanted import Wanted, outside

_LEAST_CHANCE = 1e-3
_UNKNOWN_LETTER = -2.0  # the logarithm of a chance, for a letter of which nothing is known yet
_LIKENESS_PRICE = 12.0  # turns a likeness of 0.75 into a chance of one in twenty
_X_HEIGHT_UNRULED = 0.6  # of the model's height
_SIZE_RANGE = (0.3, 2.5)


class Row:
    """One row of a model: a character, or a few of them side by side."""

    def __init__(self, model: Sequence[Line], text: str, ruling: Ruling | None) -> None:
        self.ruling = ruling
        self._height = max(sides_of(np.concatenate(model))[1], 1.0)
        self._x_height = ruling.base - ruling.middle if ruling else _X_HEIGHT_UNRULED * self._height
        spelled = self._spelled(model, characters_of(text))
        self.letters = [Wanted(character, share.strokes) for character, share in spelled]
        self.joins = [place for place, (_, share) in enumerate(spelled) if share.joins_next]

    def _spelled(self, model: Sequence[Line], characters: Sequence[str]) -> list[tuple[str, Share]]:
        if len(characters) <= 1:
            return [("".join(characters), Share(list(model)))]
        if 2 * sum(bool(case_of(_base(character))) for character in characters) > len(characters):
            slots = [Slot(_marks_on(character), partial(_read_as, character)) for character in characters]
            shares = split(model, slots, self._x_height)
            if all(share.strokes for share in shares):
                return list(zip(characters, shares, strict=True))
        # Other scripts, and models that cannot be read, are taken in the parts that stand apart.
        parts = _standing_apart(model)
        labels = (
            characters
            if len(parts) == len(characters) and _is_left_to_right(characters)
            else [""] * len(parts)
        )
        return [(label, Share(part)) for label, part in zip(labels, parts, strict=True)]

    def share_out(self, ink: Sequence[Line]) -> list[Share]:
        if len(self.letters) == 1 or not ink:
            return [Share(list(ink)) for _ in self.letters]
        size = float(np.clip(sides_of(np.concatenate(ink))[1] / self._height, *_SIZE_RANGE))
        slots = [Slot(wanted.floating_marks, partial(_log_chance, wanted)) for wanted in self.letters]
        return split(ink, slots, size * self._x_height)


def characters_of(text: str) -> list[str]:
    """Each character but spaces, with its accents."""
    characters: list[str] = []
    for character in unicodedata.normalize("NFC", text):
        if characters and unicodedata.category(character).startswith("M"):
            characters[-1] += character
        elif not character.isspace():
            characters.append(character)
    return characters


def _base(character: str) -> str:
    return unicodedata.normalize("NFD", character)[0]


def _is_left_to_right(characters: Sequence[str]) -> bool:
    return not any(unicodedata.bidirectional(character[0]) in ("R", "AL") for character in characters)


def _marks_on(character: str) -> int:
    """How many dots and accents a character is likely to have."""
    decomposed = unicodedata.normalize("NFD", character)
    return len(decomposed) - 1 + decomposed.count("\N{COMBINING DIAERESIS}") or int(character in ("i", "j"))


def _read_as(character: str, strokes: list[Line]) -> float:
    base = _base(character)
    if not case_of(base):
        return _UNKNOWN_LETTER
    if base != character and base not in "ij":
        accents = outside(strokes)
        strokes = [line for place, line in enumerate(strokes) if place not in accents]
    return math.log(reader.chances(Shape.of(strokes), case_of(base))[base] + _LEAST_CHANCE)


def _log_chance(wanted: Wanted, strokes: list[Line]) -> float:
    shape = Shape.of(wanted.apart(strokes)[0])
    chance = reader.chances(shape, wanted.case)[wanted.base] if wanted.base else 0.0
    if not wanted.is_usual:
        chance = max(chance, math.exp(_LIKENESS_PRICE * (reader.likeness(wanted.taught.shape, shape) - 1)))
    return math.log(chance + _LEAST_CHANCE)


def _standing_apart(model: Sequence[Line]) -> list[list[Line]]:
    """The strokes in groups, from left to right, with white paper between one group and the next."""
    groups: list[list[int]] = []
    right = -math.inf
    for number in sorted(range(len(model)), key=lambda number: model[number].real.min()):
        if model[number].real.min() > right:
            groups.append([])
        groups[-1].append(number)
        right = max(right, model[number].real.max())
    return [[model[number] for number in sorted(group)] for group in groups]


def rows_of(model: Sequence[Line], text: str, rulings: Sequence[Ruling]) -> list[Row]:
    """A model is taken row by row. Its text is shared out if it has a word or a line for each row."""
    used = (
        sorted({nearest_ruling(line, rulings) for line in model if extent(line) > 0} or {0})
        if rulings
        else []
    )
    if len(used) <= 1:
        return [Row(model, text, rulings[used[0]] if used else None)]
    rulings = [rulings[number] for number in used]
    texts = next(
        (parts for parts in (text.splitlines(), text.split()) if len(parts) == len(used)), [""] * len(used)
    )
    return [
        Row([line for line in model if nearest_ruling(line, rulings) == number], texts[number], ruling)
        for number, ruling in enumerate(rulings)
    ]


def nearest_ruling(line: Line, rulings: Sequence[Ruling]) -> int:
    y = middle_of(line).imag
    return min(
        range(len(rulings)), key=lambda number: abs(rulings[number].middle + rulings[number].base - 2 * y)
    )
