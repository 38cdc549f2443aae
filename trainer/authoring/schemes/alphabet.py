"""A scheme's glyphs as curves: which of them spell a word, with accents composed onto them."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from msgspec import structs

from trainer.authoring.schemes.curves import Curve, read_curves
from trainer.authoring.schemes.offer import complete
from trainer.authoring.schemes.scheme import AUTO, BASE, END, LIFT, Glyph, Scheme, split_key
from trainer.geometry import resample

_EDGE = 8.0  # how much of a letter counts as its top or its foot
_STACK_OVERLAP = 6.0  # a second accent sits closer than the first does
_MOST_ACCENTS = 3
_INK_STEP = 1.0  # between the points at which a letter is measured
_DOTTED = ("i", "j", "і")  # an accent above takes the place of their dot
_DOTLESS = {"ı": "i", "ȷ": "j"}

# Unicode decomposes these Czech, Slovak and Latvian letters into accents that nobody writes on them.
_WRITTEN_AS = {
    **{(letter, "CARON"): "COMMA ABOVE RIGHT" for letter in "dltL"},
    **{(letter, "CEDILLA"): "COMMA BELOW" for letter in "klnrGKLNR"},
    ("g", "CEDILLA"): "TURNED COMMA ABOVE",
}


_Accent = tuple[str, tuple[Curve, ...]]  # its place and its strokes


@dataclass(frozen=True)
class Link:
    """A `Join` as curves. With none, it is generated, or is only a lift of the pen."""

    low: Curve | None = None
    high: Curve | None = None
    leads_in: bool = False
    lifts: bool = False
    start: Curve | None = None


@dataclass(frozen=True)
class Letter:
    """A `Glyph` as curves, with any accents."""

    strokes: tuple[Curve, ...]  # a link leads into the first, and onward from the last
    later: tuple[Curve, ...]  # in joined writing, these wait for the end of the word
    link: Link | None = None
    onward: bool = False
    ending: Link | None = None  # follows it if nothing else does
    advance: float | None = None
    leaving: Link | None = None  # comes between it and the next letter's link


class Alphabet:
    def __init__(self, scheme: Scheme) -> None:
        self.scheme = complete(scheme)
        self.slant = scheme.slant
        self.middle = scheme.lines.middle
        self._glyphs = self.scheme.glyphs
        self._accents = {
            name: (place, path)
            for place, table in self.scheme.accents.items()
            for name, path in table.items()
        }
        self._longest_key = max((len(split_key(key)[0]) for key in self._glyphs), default=1)
        self._letters: dict[tuple[str, str], Letter | None] = {}

    def characters_of(self, word: str) -> list[str]:
        """Each character with its accents, and each ligature. Invisible characters are dropped."""
        characters: list[str] = []
        for sign in "".join(self.scheme.spelled.get(sign, sign) for sign in word):
            if characters and unicodedata.category(sign).startswith("M") and sign not in self._glyphs:
                characters[-1] += sign
            elif unicodedata.category(sign) != "Cf":
                characters.append(sign)
        characters = [unicodedata.normalize("NFC", character) for character in characters]
        at = 0
        while at < len(characters):
            for end in range(min(at + self._longest_key, len(characters)), at + 1, -1):
                if (ligature := "".join(characters[at:end])) in self._glyphs:
                    characters[at:end] = [ligature]
                    break
            at += 1
        return characters

    def can_write(self, word: str) -> bool:
        characters = self.characters_of(word)
        return bool(characters) and all(map(self.letter, characters))

    def spell(self, characters: Sequence[str]) -> list[Letter]:
        """Each character in the form that its neighbours call for. All of them can be written."""
        letters = []
        for at, character in enumerate(characters):
            after = at > 0 and self._meet(characters[at - 1], character)
            before = at + 1 < len(characters) and self._meet(character, characters[at + 1])
            form = ("", "initial", "final", "medial")[2 * after + before]
            letter = self.letter(character, form) or self.letter(character)
            assert letter
            letters.append(letter)
        return letters

    def _meet(self, first: str, second: str) -> bool:
        """Whether the one has a form that joins onward, and the other a form that is joined."""
        leaving = (self.letter(first, form) for form in ("", "initial", "medial"))
        entering = (self.letter(second, form) for form in ("", "medial", "final"))
        return any(one and one.onward for one in leaving) and any(one and one.link for one in entering)

    def letter(self, character: str, form: str = "") -> Letter | None:
        """One character with any accents, or None if the scheme has not got it in this form."""
        if (character, form) not in self._letters:
            self._letters[character, form] = self._composed(character, form)
        return self._letters[character, form]

    def other_ways(self, character: str) -> list[Letter]:
        """The character's other accepted formations."""
        key = character if character in self._glyphs else unicodedata.normalize("NFD", character)[0]
        glyph = self._glyphs.get(key)
        if glyph is None:
            return []
        count = len(self._glyphs[glyph.base or key].others)
        return [letter for way in range(count) if (letter := self._composed(character, "", way))]

    def _composed(self, character: str, form: str, way: int | None = None) -> Letter | None:
        if ready_made := self._drawn(character, form, way):
            return ready_made
        base, *marks = list(unicodedata.normalize("NFD", character))
        names = [unicodedata.name(mark, "").removeprefix("COMBINING ") for mark in marks]
        names = [_WRITTEN_AS.get((base, name), name) for name in names]
        if len(names) > _MOST_ACCENTS or not all(name in self._accents for name in names):
            return None
        accents = [(place, read_curves(path)) for place, path in (self._accents[name] for name in names)]
        plain = self._drawn(base, form, way) or self._drawn(_DOTLESS.get(base, base), form, way)
        if plain and (base in _DOTLESS or (base in _DOTTED and any(one[0] == "above" for one in accents))):
            dotless = (curve for curve in plain.later if curve.points[:, 1].max() >= self.middle)
            plain = replace(plain, later=tuple(dotless))
        return _accented(plain, accents) if plain and accents else plain

    def _drawn(self, text: str, form: str, way: int | None) -> Letter | None:
        glyph = self._glyphs.get(f"{text} {form}" if form else text)
        if glyph is None:
            return None
        if not glyph.base:
            return self.from_glyph(
                glyph if way is None else structs.replace(glyph, path=glyph.others[way]), form
            )
        plain = self._drawn(*split_key(glyph.base), way)
        plain = plain and replace(plain, advance=glyph.advance or plain.advance)
        return plain and replace(plain, later=plain.later + read_curves(glyph.path))

    def from_glyph(self, glyph: Glyph, form: str = "") -> Letter:
        curves = read_curves(glyph.path)
        link = self._link(glyph.join or (AUTO if form in ("medial", "final") else ""))
        onward = form in ("initial", "medial") or (bool(glyph.join) and form != "final")
        onward = onward if glyph.onward is None else glyph.onward
        ending = self._link(glyph.ends or END) if onward and glyph.flick else None
        strokes, later = curves[: glyph.exit], curves[glyph.exit :]
        return Letter(strokes, later, link, onward, ending, glyph.advance, self._link(glyph.leaves))

    def _link(self, name: str) -> Link | None:
        if join := self.scheme.joins.get(name):
            low, high = (read_curves(path)[0] for path in (join.low, join.high or join.low))
            return Link(low, high, join.leads_in, join.lifts, read_curves(join.start or join.low)[0])
        return {AUTO: Link(), LIFT: Link(lifts=True)}.get(name)


@lru_cache(maxsize=32)
def alphabet(scheme: Scheme) -> Alphabet:
    return Alphabet(scheme)


def _accented(letter: Letter, accents: Sequence[_Accent]) -> Letter:
    ink = np.vstack([resample(curve.points, _INK_STEP) for curve in (*letter.strokes, *letter.later)])
    x, y = ink.T
    top = float(y.min())
    head = x[y <= top + _EDGE]
    foot = x[abs(y - BASE) <= _EDGE / 4]
    if not len(foot):
        foot = x
    descends = y.max() > BASE + 2 * _EDGE
    shoulder = ink[y <= top + _EDGE][head.argmax()]
    places = {
        "above": complex((head.min() + head.max()) / 2, top),
        "below": complex(foot.max() + 2 * _EDGE if descends else (foot.min() + foot.max()) / 2, BASE),
        "foot": complex(foot.max(), BASE),
        "shoulder": complex(*shoulder),
    }
    later = list(letter.later)
    for place, curves in accents:
        later += (curve.moved(places[place]) for curve in curves)
        if place == "above":
            places[place] += 1j * (min(curve.points[:, 1].min() for curve in curves) + _STACK_OVERLAP)
    return replace(letter, later=tuple(sorted(later, key=lambda curve: curve.is_dot)))
