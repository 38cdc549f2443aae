"""SVG fonts, the usual format of single-line fonts for plotters."""

import math
import unicodedata

import numpy as np

from trainer.authoring.fonts.choice import FontChoice
from trainer.authoring.fonts.face import LONGEST_NAME, TOLERANCE_EM, Face, Placed
from trainer.authoring.fonts.markup import Element
from trainer.errors import BadValueError, UserError
from trainer.geometry import Points
from trainer.geometry.pathdata import parse_path
from trainer.language import _
from trainer.language.bidi import mirrored

_OPEN_LETTERS = "CLSUVZclsuvz17"  # no outline of these can be an open line
_OTHER_SAMPLES = 20  # letters to judge by in a font that has none of those
_LEAST_OPENING_EM = 0.15  # between the ends of an open line
_USUAL_UNITS_PER_EM = 1000.0
_WIDEST_ADVANCE_EM = 10.0
_LARGEST_NUMBER = 1e6
_LONGEST_PATH = 100_000


class SvgFace(Face):
    def __init__(self, elements: list[Element], choice: FontChoice) -> None:
        font = _first(elements, "font")
        about = _first(elements, "font-face")
        name = about.get("font-family") or font.get("id") or choice.path.stem
        super().__init__(name[:LONGEST_NAME], choice.single_line)
        self._em = _number(about.get("units-per-em"), 0) or _USUAL_UNITS_PER_EM
        usual_advance = _number(font.get("horiz-adv-x"), self._em / 2)
        self._glyphs = [("", usual_advance)]
        self._numbers: dict[str, int] = {}
        for tag, given in elements:
            if tag == "glyph" and len(given.get("unicode", "")) == 1:
                self._numbers.setdefault(given["unicode"], len(self._glyphs))
                self._glyphs.append((given.get("d", ""), _number(given.get("horiz-adv-x"), usual_advance)))
        if not self._numbers:
            raise UserError(
                _("{file} is a drawing and not a font; import it as a drawing.", file=choice.path.name)
            )
        samples = [letter for letter in _OPEN_LETTERS if letter in self._numbers]
        samples = samples or list(self._numbers)[:_OTHER_SAMPLES]
        lines = [line for letter in samples for line in self._contours(self._numbers[letter])]
        open_lines = [line for line in lines if math.dist(line[0], line[-1]) > _LEAST_OPENING_EM]
        if len(open_lines) > len(lines) / 2:
            self.single_line = True

    def characters(self) -> list[str]:
        return list(self._numbers)

    def shape(self, text: str, *, leftward: bool = False, ligatures: bool = True) -> list[Placed]:
        glyphs = []
        x = 0.0
        for cluster, character in sorted(enumerate(text), reverse=leftward):
            if unicodedata.category(character) != "Cf":
                glyph = self._numbers.get(character, 0)
                if leftward:
                    glyph = self._numbers.get(mirrored(character), glyph)
                advance = min(self._glyphs[glyph][1] / self._em, _WIDEST_ADVANCE_EM)
                glyphs.append(Placed(glyph, cluster, x, 0.0, advance))
                x += advance
        return glyphs

    def _contours(self, glyph: int) -> list[Points]:
        path = self._glyphs[glyph][0].strip()
        if len(path) > _LONGEST_PATH:
            raise self._too_ornate()
        try:
            lines = parse_path(path, TOLERANCE_EM * self._em) if path else []
        except BadValueError:
            raise self._damaged() from None
        return [line * np.array([1, -1]) / self._em for line in lines]


def _first(elements: list[Element], name: str) -> dict[str, str]:
    return next((attributes for tag, attributes in elements if tag == name), {})


def _number(text: str | None, default: float) -> float:
    try:
        value = float(text or "")
    except ValueError:
        return default
    return value if 0 <= value < _LARGEST_NUMBER else default
