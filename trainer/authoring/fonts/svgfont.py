"""SVG fonts, the usual format of single-line fonts for plotters."""

import math
import unicodedata

import numpy as np

from trainer.authoring.fonts.choice import FontChoice
from trainer.authoring.fonts.face import TOLERANCE_EM, Face, Placed
from trainer.authoring.fonts.markup import Element
from trainer.errors import BadValueError, UserError
from trainer.geometry import Points
from trainer.geometry.pathdata import parse_path

_OPEN_LETTERS = "CLSUVZclsuvz17"  # no outline of these can be an open line
_LONGEST_PATH = 100_000


class SvgFace(Face):
    def __init__(self, elements: list[Element], choice: FontChoice) -> None:
        font, about = (
            next((given for tag, given in elements if tag == name), {}) for name in ("font", "font-face")
        )
        super().__init__(
            (about.get("font-family") or font.get("id") or choice.path.stem)[:100], choice.single_line
        )
        self._em = _number(about.get("units-per-em"), 0) or 1000.0
        usual_advance = _number(font.get("horiz-adv-x"), self._em / 2)
        self._glyphs = [("", usual_advance)]
        self._numbers: dict[str, int] = {}
        for tag, given in elements:
            if tag == "glyph" and len(given.get("unicode", "")) == 1:
                self._numbers.setdefault(given["unicode"], len(self._glyphs))
                self._glyphs.append((given.get("d", ""), _number(given.get("horiz-adv-x"), usual_advance)))
        if not self._numbers:
            raise UserError(f"{choice.path.name} is a drawing and not a font; import it as a drawing.")
        samples = [letter for letter in _OPEN_LETTERS if letter in self._numbers] or list(self._numbers)[:20]
        lines = [line for letter in samples for line in self._contours(self._numbers[letter])]
        open_lines = sum(math.dist(line[0], line[-1]) > 0.15 for line in lines)
        self.single_line |= open_lines > len(lines) / 2

    def characters(self) -> list[str]:
        return list(self._numbers)

    def shape(self, text: str, *, leftward: bool = False, ligatures: bool = True) -> list[Placed]:
        glyphs, x = [], 0.0
        for cluster, character in list(enumerate(text))[:: -1 if leftward else 1]:
            if unicodedata.category(character) != "Cf":
                glyph = self._numbers.get(character, 0)
                advance = min(self._glyphs[glyph][1] / self._em, 10.0)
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
            raise UserError(f"The font {self.name} is damaged; choose another.") from None
        return [line * np.array([1, -1]) / self._em for line in lines]


def _number(text: str | None, default: float) -> float:
    try:
        value = float(text or "")
    except ValueError:
        return default
    return value if 0 <= value < 1e6 else default
