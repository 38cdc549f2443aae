"""What a handwriting scheme is. docs/schemes.md describes the same fields as they appear in a file."""

import hashlib
from enum import StrEnum
from functools import cached_property
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from trainer.library import Lines, Ruling

TOP, BASE = 0.0, 100.0  # two of the ruled lines, in every scheme's units
FORMS = ("initial", "medial", "final")  # a key such as "ب final" holds a letter's form in that place
AUTO, LIFT = "auto", "lift"  # joins that need no drawing: a generated curve, and no line at all
END = "end"  # the join that follows a word's last letter
MOST_GLYPHS = 5000
_REVISION_LENGTH = 20

_Id = Annotated[str, Meta(pattern=r"^[a-z0-9][a-z0-9-]*\Z", max_length=60)]
_OtherId = Annotated[str, Meta(pattern=r"^[a-z0-9-]*\Z", max_length=60)]  # empty: none
_Path = Annotated[str, Meta(max_length=20_000)]
_Sentence = Annotated[str, Meta(max_length=200)]
_Listed = Annotated[str, Meta(max_length=4000)]
Place = Literal["above", "below", "foot", "shoulder"]


class Direction(StrEnum):
    RIGHTWARD = "left-to-right"
    LEFTWARD = "right-to-left"


class _Part(msgspec.Struct, frozen=True, dict=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class Glyph(_Part, frozen=True):
    """One character, ligature or contextual form, drawn upright."""

    path: _Path  # one M for each stroke, in writing order
    base: str = ""  # another glyph, to which `path` adds a bar or an accent
    advance: Annotated[float, Meta(ge=0, le=1000)] | None = None  # without it, spacing follows the shapes
    join: str = ""  # the line that leads in from the letter before; empty: the pen starts afresh
    onward: bool | None = None  # whether it joins the next letter; by default, if it has a `join`
    exit: Annotated[int, Meta(ge=1)] = 1  # the stroke that joins onward; later ones wait for the word's end
    flick: bool = True  # whether the join `end` follows it at the end of a word
    ends: str = ""  # a join that takes the place of `end`
    leaves: str = ""  # a join that is drawn first whenever another letter follows
    others: Annotated[tuple[_Path, ...], Meta(max_length=8)] = ()  # other accepted formations
    tip: _Sentence = ""
    doubtful: _Sentence = ""  # why a teacher should check it


class Join(_Part, frozen=True):
    """The line into a family of letters, from one that ends on the base line or near the middle line."""

    low: _Path
    high: _Path = ""  # empty: as `low`
    leads_in: bool = True  # also drawn at the start of a word
    start: _Path = ""  # drawn at the start of a word in place of `low`
    lifts: bool = False  # the pen lifts at its end, and starts the letter afresh


class RuledLines(_Part, frozen=True):
    middle: Annotated[float, Meta(ge=10, le=90)] = 50.0
    bottom: Annotated[float, Meta(ge=100, le=250)] = 150.0
    style: Lines = Lines.FOUR

    @property
    def ruling(self) -> Ruling:
        return Ruling(TOP, self.middle, BASE, self.bottom, self.style)


class Order(_Part, frozen=True):
    """What is taught, in turn, with spaces between."""

    letters: _Listed = ""  # the small ones, or all of a script that has no capitals
    capitals: _Listed = ""
    digits: _Listed = ""
    words: _Listed = ""  # in place of the language's own


class Scheme(_Part, frozen=True, kw_only=True):
    id: _Id
    title: Annotated[str, Meta(min_length=1, max_length=80)]
    about: _Sentence = ""
    credit: Annotated[str, Meta(max_length=1000)] = ""
    joined: bool = False
    slant: Annotated[float, Meta(ge=-1, le=1)] = 0.0  # to the right, for each unit of height
    direction: Direction = Direction.RIGHTWARD
    space: Annotated[float, Meta(ge=10, le=200)] = 60.0  # between two words
    fallback: _OtherId = ""  # a shipped scheme, which gives whatever this one lacks
    partner: _OtherId = ""  # the joined scheme that goes with a print one, or the reverse
    lines: RuledLines = RuledLines()
    order: Order = Order()
    joins: Annotated[dict[str, Join], Meta(max_length=500)] = {}
    glyphs: Annotated[dict[str, Glyph], Meta(max_length=MOST_GLYPHS)]
    accents: dict[Place, Annotated[dict[str, _Path], Meta(max_length=200)]] = {}  # by Unicode name
    spelled: Annotated[dict[str, Annotated[str, Meta(max_length=8)]], Meta(max_length=500)] = {}

    @property
    def style(self) -> str:
        return "cursive" if self.joined else "print"

    @cached_property
    def revision(self) -> str:
        """Names this exact content: any edit gives another revision."""
        return hashlib.sha256(msgspec.json.encode(self)).hexdigest()[:_REVISION_LENGTH]

    def __hash__(self) -> int:
        return hash(self.revision)


def split_key(key: str) -> tuple[str, str]:
    """The text of a glyph's key, and its form, which is empty for a letter that stands alone."""
    text, _space, form = key.partition(" ")
    return text, form
