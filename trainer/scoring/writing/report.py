"""What is found in a piece of writing. docs/assessing.md explains each field. None means not measured."""

from typing import Self, TypeAlias

import msgspec

from trainer.scoring.advice.sayings import Advice, Saying

Place: TypeAlias = tuple[float, float]  # mm
Box: TypeAlias = tuple[float, float, float, float]  # mm: left, top, right, bottom


class _Part(msgspec.Struct, frozen=True, omit_defaults=True):
    """Defaults are left out when stored, so a field added later leaves old reports readable."""


class Span(_Part, frozen=True, array_like=True):
    """The samples `ink[piece][first : last + 1]`."""

    piece: int
    first: int
    last: int


class Fault(_Part, frozen=True):
    """Advice without its sentence, so that it can be worded in any language later."""

    code: str  # a key of `scoring.FAULT_NAMES`
    saying: str  # the name of a `Saying`
    at: Place | None = None
    way: tuple[Place, ...] = ()  # a line to show there, in the direction to draw it
    letters: tuple[tuple[str, str], ...] = ()  # for the saying's placeholders

    @classmethod
    def of(cls, advice: Advice) -> Self:
        at = advice.at and _rounded(advice.at)
        return cls(advice.code, advice.saying, at, tuple(map(_rounded, advice.way)), advice.letters)

    @property
    def advice(self) -> Advice:
        """In the language in use."""
        sentence = Saying[self.saying].worded(dict(self.letters))
        return Advice(self.code, sentence, self.at, self.way, self.saying, self.letters)


class LetterReport(_Part, frozen=True):
    character: str
    word: int = 0  # of the text, counted from 0
    written: bool | None = None
    legible: bool | None = None
    read_as: str | None = None  # what the ink looks like, where that is plain
    clarity: float | None = None  # 0..1: how surely it reads as `character`
    reversed: bool | None = None
    formation: tuple[str, ...] | None = None  # fault codes; none of them if it was formed well
    faults: tuple[Fault, ...] = ()  # of reading, formation and sitting, the most important first
    height_mm: float | None = None  # without its dot or accent
    size: float | None = None  # against the height that it should have: 1 is right
    off_line: float | None = None  # x-heights above the base line; below is negative
    slant_deg: float | None = None
    gap_before: float | None = None  # x-heights of white since the letter before it on its row
    joined: bool = False  # it shares a line with a neighbour
    written_over: bool = False
    row: int | None = None  # its place in `WritingReport.rows`
    ink: tuple[Span, ...] = ()
    box: Box | None = None
    joins_next: bool = False


class RowReport(_Part, frozen=True):
    box: Box
    base_line: tuple[Place, Place] | None = None  # the straight line that its letters stand nearest to
    slope_deg: float | None = None  # positive climbs to the right
    ruling: int | None = None  # its place in the rulings that were given


class ExtraInk(_Part, frozen=True):
    """Ink that is no letter of the text: a letter added, a crossing out, a stray mark."""

    ink: tuple[Span, ...]
    box: Box
    read_as: str | None = None


class WritingReport(_Part, frozen=True):
    text: str
    letters: tuple[LetterReport, ...] = ()  # one for each character but spaces
    rows: tuple[RowReport, ...] = ()  # from the top
    extra: tuple[ExtraInk, ...] = ()
    x_height_mm: float | None = None
    size: float | None = None  # against the rulings' x-height
    size_spread: float | None = None  # how much letters differ in size, as a share of it
    unevenness: float | None = None  # rms distance of letters from their row's straight line, in x-heights
    off_line: float | None = None  # the same from the ruled base line
    letter_gap: float | None = None  # x-heights of white within words
    letter_gap_spread: float | None = None
    word_gap: float | None = None  # x-heights of white between words
    slant_deg: float | None = None  # from upright; positive leans right
    slant_spread_deg: float | None = None
    seconds: float | None = None  # from the first sample to the last
    letters_per_minute: float | None = None  # legible ones

    @property
    def reversals(self) -> tuple[str, ...]:
        """The characters that were written backwards, once for each time."""
        return tuple(letter.character for letter in self.letters if letter.reversed)

    @property
    def legibility(self) -> float | None:
        """The share of the written letters that are legible."""
        judged = [letter.legible for letter in self.letters if letter.written and letter.legible is not None]
        return sum(judged) / len(judged) if judged else None

    @property
    def completeness(self) -> float | None:
        """The share of the text's letters that were written."""
        known = [letter.written for letter in self.letters if letter.written is not None]
        return sum(known) / len(known) if known else None

    def to_plain(self) -> dict[str, object]:
        """As values that JSON can hold."""
        plain: dict[str, object] = msgspec.to_builtins(self)
        return plain

    @classmethod
    def from_plain(cls, plain: object) -> Self:
        return msgspec.convert(plain, cls)


def _rounded(place: Place) -> Place:
    return round(place[0], 2), round(place[1], 2)
