"""The letters in assets/alphabets, and accents composed onto them."""

import tomllib
import unicodedata
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from trainer.authoring.school.curves import Curve, read_curves
from trainer.folders import shipped
from trainer.geometry import resample

TOP, MIDDLE, BASE, BOTTOM = 0.0, 50.0, 100.0, 150.0  # the ruled lines, in the alphabet's units
_EDGE = 8.0  # how much of a letter counts as its top or its foot
_STACK_OVERLAP = 6.0  # a second accent sits closer than the first does
_MOST_ACCENTS = 3
_INK_STEP = 1.0  # between the points at which a letter is measured
_DOTLESS = {"i": "ı", "j": "ȷ"}

# Unicode decomposes these Czech, Slovak and Latvian letters into accents that nobody writes on them.
_WRITTEN_AS = {
    **{(letter, "CARON"): "COMMA ABOVE RIGHT" for letter in "dltL"},
    **{(letter, "CEDILLA"): "COMMA BELOW" for letter in "klnrGKLNR"},
    ("g", "CEDILLA"): "TURNED COMMA ABOVE",
}


@dataclass(frozen=True)
class Join:
    """The line into a cursive letter, from one that ends on the base line or near the middle line."""

    low: Curve
    high: Curve
    leads_in: bool  # also drawn at the start of a word


@dataclass(frozen=True)
class Glyph:
    body: Curve
    later: tuple[Curve, ...]  # the other strokes; in cursive they wait for the end of the word
    join: Join | None = None


class Alphabet:
    """One style's letters. What it lacks comes from `fallback`."""

    def __init__(self, style: str, fallback: "Alphabet | None" = None) -> None:
        self._tables = _read(style)
        self._fallback = fallback
        self.slant = float(self._tables.get("slant", 0.0))
        self.joins = {
            name: Join(
                read_curves(table["low"])[0], read_curves(table["high"])[0], table.get("leads_in", True)
            )
            for name, table in self._tables.get("joins", {}).items()
        }

    def glyph(self, letter: str) -> Glyph | None:
        """The strokes of one character with any combining accents, or None if it cannot be written."""
        base, *marks = list(unicodedata.normalize("NFD", letter))
        names = [unicodedata.name(mark, "").removeprefix("COMBINING ") for mark in marks]
        names = [_WRITTEN_AS.get((base, name), name) for name in names]
        accents = _accents()
        if len(names) > _MOST_ACCENTS or not all(name in accents for name in names):
            return None
        if base in _DOTLESS:
            base = _DOTLESS[base]
            if not any(accents[name][0] == "above" for name in names):
                names.append("DOT ABOVE")
        plain = self._plain(base)
        return _accented(plain, names) if plain and names else plain

    def _plain(self, base: str) -> Glyph | None:
        if entry := self._tables["glyphs"].get(base):
            path = entry if isinstance(entry, str) else entry["path"]
            join = None if isinstance(entry, str) else self.joins[entry["join"]]
            body, *later = read_curves(path)
            return Glyph(body, tuple(later), join)
        if base in self._tables["barred"]:
            letter, bar = self._tables["barred"][base]
            glyph = self._plain(letter)
            return glyph and replace(glyph, later=glyph.later + read_curves(bar))
        return self._fallback._plain(base) if self._fallback else None


@cache
def alphabet(style: str) -> Alphabet:
    return Alphabet(style, None if style == "print" else alphabet("print"))


def letters_of(word: str) -> list[str]:
    """Each character with its combining accents. Invisible ones, such as a soft hyphen, are dropped."""
    spelled = _read("print")["spelled"]
    letters: list[str] = []
    for character in "".join(spelled.get(character, character) for character in word):
        if letters and unicodedata.combining(character):
            letters[-1] += character
        elif unicodedata.category(character) != "Cf":
            letters.append(character)
    return letters


def _accented(glyph: Glyph, names: list[str]) -> Glyph:
    ink = np.vstack([resample(curve.points, _INK_STEP) for curve in (glyph.body, *glyph.later)])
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
    later = list(glyph.later)
    for name in names:
        place, curves = _accents()[name]
        later += (curve.moved(places[place]) for curve in curves)
        if place == "above":
            places[place] += 1j * (min(curve.points[:, 1].min() for curve in curves) + _STACK_OVERLAP)
    return replace(glyph, later=tuple(sorted(later, key=lambda curve: curve.is_dot)))


@cache
def _accents() -> dict[str, tuple[str, tuple[Curve, ...]]]:
    """Each accent's place and strokes, by name."""
    return {
        name: (place, read_curves(path))
        for place, table in _read("accents").items()
        for name, path in table.items()
    }


@cache
def _read(name: str) -> dict[str, Any]:
    return tomllib.loads((shipped("assets") / "alphabets" / f"{name}.toml").read_text("utf-8"))
