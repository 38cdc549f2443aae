"""A model as the letters that it spells, and a learner's ink shared out among them."""

import math
import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from functools import partial

import numpy as np

from trainer.geometry.lines import Line, extent, middle_of, sides_of
from trainer.library import Ruling
from trainer.scoring.letters import reader
from trainer.scoring.letters.forms import case_of
from trainer.scoring.letters.shape import Shape
from trainer.scoring.letters.splitting import Share, Slot, split
from trainer.scoring.letters.wanted import DOTTED, Wanted

_LEAST_CHANCE = 1e-3
_UNKNOWN_LETTER = -2.0  # the logarithm of a chance, for a letter of which nothing is known yet
_LIKENESS_PRICE = 12.0  # turns a likeness of 0.75 into a chance of one in twenty
_HEIGHT_PRICE = 4.0  # a letter of twice or half the height that is expected is seven times less likely
_HEIGHT_SLACK_MM = 2.0
_X_HEIGHT_UNRULED = 0.6  # of the model's height
_SIZE_RANGE = (0.3, 2.5)


class Grain(IntEnum):
    """The parts in which a row is marked."""

    LETTERS = 0
    GROUPS = 1  # whatever stands apart
    WHOLE = 2


class Row:
    """One row of a model: a character, or a few of them side by side."""

    def __init__(self, model: Sequence[Line], text: str, ruling: Ruling | None, grain: Grain) -> None:
        self.ruling = ruling
        self._height = max(sides_of(np.concatenate(model))[1], 1.0)
        self._x_height = ruling.base - ruling.middle if ruling else _X_HEIGHT_UNRULED * self._height
        spelled = self._spelled(model, characters_of(text), grain)
        self.letters = [Wanted(character, share.strokes) for character, share in spelled]
        self.joins = [place for place, (_, share) in enumerate(spelled) if share.joins_next]

    def _spelled(
        self, model: Sequence[Line], characters: Sequence[str], grain: Grain
    ) -> list[tuple[str, Share]]:
        if len(characters) <= 1:
            return [("".join(characters), Share(list(model)))]
        if grain is Grain.WHOLE:
            return [("", Share(list(model)))]
        known = sum(bool(case_of(_base(character))) for character in characters)
        if grain is Grain.LETTERS and 2 * known > len(characters):
            slots = [Slot(_marks_on(one), _base(one) in DOTTED, partial(_read_as, one)) for one in characters]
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
        slots = [
            Slot(one.floating_marks, one.base in DOTTED, partial(_log_chance, one, size))
            for one in self.letters
        ]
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
    return len(decomposed) - 1 + decomposed.count("\N{COMBINING DIAERESIS}") or int(character in DOTTED)


def _read_as(character: str, shape: Shape) -> float:
    base = _base(character)
    return (
        math.log(reader.chances(shape, case_of(base))[base] + _LEAST_CHANCE)
        if case_of(base)
        else _UNKNOWN_LETTER
    )


def _log_chance(wanted: Wanted, size: float, shape: Shape) -> float:
    """`size` is the height of the writing against the model's."""
    growth = (_body_height(shape) / size + _HEIGHT_SLACK_MM) / (
        _body_height(wanted.taught.shape) + _HEIGHT_SLACK_MM
    )
    chance = wanted.chances(shape, small=True)[wanted.base] if wanted.base else 0.0
    if not wanted.is_usual:
        chance = max(chance, math.exp(_LIKENESS_PRICE * (reader.likeness(wanted.taught.shape, shape) - 1)))
    return math.log(chance + _LEAST_CHANCE) - _HEIGHT_PRICE * min(math.log(growth) ** 2, 1.0)


def _body_height(shape: Shape) -> float:
    return sides_of(np.concatenate(shape.body))[1]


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


def rows_of(model: Sequence[Line], text: str, rulings: Sequence[Ruling], grain: Grain) -> list[Row]:
    """A model is taken row by row. Its text is shared out if it has a word or a line for each row."""
    used = (
        sorted({nearest_ruling(line, rulings) for line in model if extent(line) > 0} or {0})
        if rulings
        else []
    )
    if len(used) <= 1:
        return [Row(model, text, rulings[used[0]] if used else None, grain)]
    rulings = [rulings[number] for number in used]
    texts = next(
        (parts for parts in (text.splitlines(), text.split()) if len(parts) == len(used)), [""] * len(used)
    )
    return [
        Row([line for line in model if nearest_ruling(line, rulings) == number], texts[number], ruling, grain)
        for number, ruling in enumerate(rulings)
    ]


def nearest_ruling(line: Line, rulings: Sequence[Ruling]) -> int:
    y = middle_of(line).imag
    return min(
        range(len(rulings)), key=lambda number: abs(rulings[number].middle + rulings[number].base - 2 * y)
    )
