"""A character that was asked for: its model, its other forms, and its accents."""

import unicodedata
from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np

from trainer.geometry.lines import Line, extent, middle_of
from trainer.scoring.letters import reader
from trainer.scoring.letters.fit import Form
from trainer.scoring.letters.forms import case_of, known_forms, strokes_of
from trainer.scoring.letters.shape import Shape

DOTTED = ("i", "j")
_CLEAR_ABOVE, _CLEAR_BELOW = 0.02, 0.08  # of the letter's size: how far outside it an accent lies
_SURELY_READ = 0.8


class Wanted:
    def __init__(self, character: str, model: Sequence[Line]) -> None:
        """`model` is the taught way to write it. `character` may be in any script, or empty if unknown."""
        self.character, self.model = character, model
        base, *marks = list(unicodedata.normalize("NFD", character) or " ")
        plain = all(map(unicodedata.combining, marks))
        self.case = case_of(base) if plain else ""
        self.base = base if self.case else ""  # the letter that the reader knows it as, if any
        self._accent_count = len(outside(model)) if self.case and marks else 0
        body, self.accents = self.apart(model)
        self.taught = Form(Shape.of(body))

    @property
    def ordered(self) -> bool:
        """Whether strokes out of order are a poor habit, and not just another school's way."""
        return not self.base or self.base in known_forms().ordered

    @property
    def is_punctuation(self) -> bool:
        return bool(self.character) and unicodedata.category(self.character[0]).startswith("P")

    @property
    def floating_marks(self) -> int:
        """How many dots and accents it has."""
        return len(self.accents) or int(self.taught.shape.is_dot.sum()) or int(self.base in DOTTED)

    @cached_property
    def is_usual(self) -> bool:
        """Whether the reader knows the model. It knows no other script, and few ornate letters."""
        return bool(self.base) and reader.chances(self.taught.shape, self.case)[self.base] >= _SURELY_READ

    def chances(self, shape: Shape, small: bool) -> dict[str, float]:
        """The reader's. It cannot see size, which is all that tells a joined e from a joined l."""
        chances = reader.chances(shape, self.case)
        if small and self.base == "e":
            chances["e"] += chances.pop("l")
        return chances

    def apart(self, strokes: Sequence[Line]) -> tuple[list[Line], list[Line]]:
        """The plain letter, and its accents. Over an i or a j, an accent also stands for the dot."""
        places = outside(strokes)[: self._accent_count] if self._accent_count else []
        body = [stroke for place, stroke in enumerate(strokes) if place not in places]
        accents = [strokes[place] for place in sorted(places)]
        if accents and self.base in DOTTED:
            body.append(np.array([middle_of(np.concatenate(accents))]))
        return body, accents


def nearest_forms(character: str, ink: Shape, count: int) -> list[Form]:
    """The forms of a character that look most like the ink. Fitting them all would take too long."""
    return sorted(_forms_of(character), key=lambda form: -reader.likeness(form.shape, ink))[:count]


@cache
def _forms_of(character: str) -> Sequence[Form]:
    return [Form(Shape.of(strokes_of(sketch))) for sketch in known_forms().sketches.get(character, [])]


def outside(strokes: Sequence[Line]) -> list[int]:
    """The strokes that lie above or below the largest one, the furthest first."""
    largest = max(strokes, key=extent)
    top, foot, size = largest.imag.min(), largest.imag.max(), extent(largest)
    clearances = [
        max(
            top - stroke.imag.max() - _CLEAR_ABOVE * size, middle_of(stroke).imag - foot - _CLEAR_BELOW * size
        )
        for stroke in strokes
    ]
    outside = [place for place, clearance in enumerate(clearances) if clearance > 0]
    return sorted(outside, key=lambda place: -clearances[place])
