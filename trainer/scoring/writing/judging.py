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
from trainer.scoring.writing.forming import Formed, Forming
from trainer.scoring.writing.ink import Ink
from trainer.scoring.writing.measuring import Seen
from trainer.scoring.writing.rivals import reading_of
from trainer.scoring.writing.sharing import Share

_LARGEST_QUOTE = 1.6  # rough x-heights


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

    @property
    def seen(self) -> Seen | None:
        return Seen(self.seen_as, self.share.row, np.concatenate(self.body)) if self.seen_as else None


def read(asked: Asked, share: Share, chances: Table | None, ink: Ink) -> Judged:
    """`chances` are the reader's for the share, unless it is made of floating strokes."""
    accents.take_off_accents(asked, share)
    if not asked.base or chances is None:
        small = max(sides_of(share.line)) < _LARGEST_QUOTE
        legible = True if asked.is_punctuation and small else None
        body = ink.strokes(share.parts + share.marks)
        return Judged(asked, share, body, legible, asked.character if legible else None)
    body = ink.strokes(share.parts)
    points = np.concatenate(body)
    middle = middle_of(points)
    reading = reading_of(asked.base, chances, share.joined)
    judged = Judged(
        asked, share, body, reading.legible, reading.read_as, reading.clarity, seen_as=reading.read_as
    )
    if reading.reversed:
        return replace(judged, reversed=True, seen_as=asked.base, misread=Saying.MIRRORED.advice(middle))
    if not reading.legible:
        if reading.read_as and not share.joined:
            advice = Saying.ANOTHER_LETTER.advice(middle, seen=reading.read_as, asked=asked.character)
        else:
            advice = Saying.ILLEGIBLE_LETTER.advice(middle, asked=asked.character)
        return replace(judged, misread=advice)

    judged = replace(judged, reversed=False)
    if reading.other_case:
        saying = Saying.WROTE_CAPITAL if asked.base.islower() else Saying.WROTE_SMALL
        judged = replace(judged, misread=saying.advice(middle))
    lack = accents.lacking(asked, share)
    if lack is None:
        return replace(judged, read_as=reading.read_as if reading.other_case else asked.character)
    above = complex(middle.real, dot_over(points)[0].imag)
    if lack is Saying.MISSING_DOT:
        return replace(
            judged, undotted=lack.advice(dot_over(points)[0]) if reading.read_as == asked.base else None
        )
    place = complex(middle.real, points.imag.max()) if "CEDILLA" in asked.accents else above
    return replace(
        judged, legible=False, misread=lack.advice(place)
    )  # without its accent, é is another letter


def with_formation(judged: Judged, forming: Forming, ruling: Ruling) -> Judged:
    """A character that the reader does not know is legible if it is a copy of its model."""
    asked = judged.asked
    if asked.is_punctuation or (asked.base and (judged.reversed is not False or not judged.seen_as)):
        return judged
    character = judged.seen_as if judged.misread and judged.seen_as else asked.base or asked.character
    formed = forming.look_at(character, judged.body, ruling, judged.share.joined)
    if formed is None or asked.base:
        return replace(judged, formed=formed)
    if formed.is_a_copy:
        return replace(
            judged, legible=True, read_as=character, reversed=False, seen_as=character, formed=formed
        )
    advice = formed.unread[0].advice
    return replace(judged, legible=False, reversed=advice.code == "mirrored" or None, misread=advice)
