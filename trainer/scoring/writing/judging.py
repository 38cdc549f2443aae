"""Says of one character's ink whether it is legible, and what is wrong with it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from trainer.geometry.lines import Line, middle_of, sides_of
from trainer.library import Ruling
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.letters.reader import Table
from trainer.scoring.letters.shape import dot_over
from trainer.scoring.writing import accents
from trainer.scoring.writing.asked import Asked
from trainer.scoring.writing.forming import FORMS_RULING, FORMS_X_HEIGHT, Formed, Forming
from trainer.scoring.writing.ink import Ink
from trainer.scoring.writing.measuring import letter_like
from trainer.scoring.writing.rivals import Reading, reading_of
from trainer.scoring.writing.sharing import Share

_LARGEST_QUOTE = 1.6  # rough x-heights
_CLARITY_OF_A_COPY = 0.8
_UNFINISHED = ("missing-crossbar", "missing-stroke")


@dataclass(frozen=True)
class Judged:
    asked: Asked
    share: Share
    body: Sequence[Line]  # in millimetres, without dot or accent
    legible: bool | None = None
    read_as: str | None = None
    clarity: float | None = None
    reversed: bool | None = None
    seen_as: str | None = None  # the plain character to measure it as
    misread: Advice | None = None  # why it is not quite the character
    undotted: Advice | None = None
    formed: Formed | None = None


def read(
    asked: Asked, share: Share, chances: Table | None, is_a_copy: bool, ink: Ink, forming: Forming
) -> Judged:
    """`chances` are the reader's for the share, unless it is made of floating strokes.

    A copy of a model that the reader does not know is legible, whatever the reader makes of it.
    """
    accents.take_off_accents(asked, share)
    if not asked.base or chances is None:
        return _read_by_model(Judged(asked, share, ink.strokes(share.parts + share.marks)), forming)
    body = ink.strokes(share.parts)
    middle = middle_of(np.concatenate(body))
    reading = reading_of(asked.base, chances, share.joined)
    if is_a_copy and not reading.reversed:
        reading = Reading(True, asked.base, max(reading.clarity, _CLARITY_OF_A_COPY))
    judged = Judged(asked, share, body, reading.legible, reading.read_as, reading.clarity)
    if reading.reversed:
        return replace(judged, reversed=True, seen_as=asked.base, misread=Saying.MIRRORED.advice(middle))
    judged = replace(judged, seen_as=reading.read_as or asked.base)
    if not reading.legible:
        if reading.read_as and not share.joined:
            advice = Saying.ANOTHER_LETTER.advice(middle, seen=reading.read_as, asked=asked.character)
        else:
            advice = Saying.ILLEGIBLE_LETTER.advice(middle, asked=asked.character)
        return replace(judged, misread=advice)
    if reading.other_case:
        saying = Saying.WROTE_CAPITAL if asked.base.islower() else Saying.WROTE_SMALL
        judged = replace(judged, misread=saying.advice(middle))
    return _with_accent(replace(judged, reversed=False))


def _with_accent(judged: Judged) -> Judged:
    """Without its dot, an i is still an i. Without its accent, é is another letter."""
    asked, points = judged.asked, np.concatenate(judged.body)
    lack = accents.lacking(asked, judged.share)
    if lack is None:
        return judged if judged.misread else replace(judged, read_as=asked.character)
    dot = dot_over(points)[0]
    if lack is Saying.MISSING_DOT:
        return replace(judged, undotted=lack.advice(dot)) if judged.read_as == asked.base else judged
    y = points.imag.max() if "CEDILLA" in asked.accents else dot.imag
    return replace(judged, legible=False, misread=lack.advice(complex(middle_of(points).real, y)))


def _read_by_model(judged: Judged, forming: Forming) -> Judged:
    """A character that the reader does not know is legible if it is a copy of its model."""
    character = judged.asked.character
    if judged.asked.is_punctuation:
        small = max(sides_of(judged.share.line)) < _LARGEST_QUOTE
        return replace(judged, legible=True, read_as=character) if small else judged
    formed = forming.look_at(character, judged.body, FORMS_RULING, judged.share.joined, slant=0.0)
    if formed is None:
        return judged
    heights = ((FORMS_RULING.base - y) / FORMS_X_HEIGHT for y in (formed.top, formed.foot))
    judged = replace(judged, legible=formed.is_a_copy, seen_as=letter_like(*heights))
    if formed.is_a_copy:
        return replace(judged, read_as=character, reversed=False)
    advice = formed.unread[0].advice
    return replace(judged, reversed=advice.code == "mirrored" or None, misread=advice)


def in_a_scribble(judged: Judged) -> Judged:
    """Some stretch of a long scribble always looks like a letter."""
    if not judged.share.joined or not judged.asked.base:
        return judged
    advice = Saying.ILLEGIBLE_LETTER.advice(asked=judged.asked.character)
    return Judged(judged.asked, judged.share, judged.body, legible=False, clarity=0.0, misread=advice)


def with_formation(judged: Judged, forming: Forming, ruling: Ruling, slant: float) -> Judged:
    """Of a letter that could not be read, it asks only whether a stroke is plainly missing."""
    asked, joined = judged.asked, judged.share.joined
    if asked.is_punctuation or judged.reversed or judged.legible is None:
        return judged
    if judged.reversed is False:  # it was read as this letter, though perhaps in the other case
        character = (judged.seen_as if judged.misread else None) or asked.base or asked.character
        return replace(judged, formed=forming.look_at(character, judged.body, ruling, joined, slant))
    if (
        asked.base
        and not joined
        and (formed := forming.look_at(asked.base, judged.body, ruling, False, slant))
    ):
        for found in (*formed.unread, *(formed.formation or ())):
            if found.advice.code in _UNFINISHED:
                return replace(judged, misread=found.advice)
    return judged
