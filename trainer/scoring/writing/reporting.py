"""Puts what was read and measured into the report."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import msgspec
import numpy as np

from trainer.geometry.lines import middle_of, sides_of
from trainer.library import Ruling
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.writing import measuring
from trainer.scoring.writing.asked import Asked
from trainer.scoring.writing.ink import Ink, box_of
from trainer.scoring.writing.judging import Judged
from trainer.scoring.writing.measuring import BaseLine, Seen
from trainer.scoring.writing.report import Box, Fault, LetterReport, RowReport, WritingReport
from trainer.scoring.writing.sharing import Share
from trainer.scoring.writing.strokes import slant_of

_BELOW_THE_LINE = 0.4  # x-heights: a model that goes this far down has a tail
_BAND_MARGIN = 0.15  # rough x-heights


@dataclass(frozen=True)
class Setting:
    """What the letters of one row are measured against."""

    ruling: Ruling  # the one that it is written on, or else lines that suit the writer's own size
    own_line: BaseLine | None
    is_ruled: bool
    x_height_mm: float | None  # the writer's own
    rough_mm: float  # the unit of the upright strokes
    slant: float  # that was taken out of them


def rounded(value: float | None, against: float | None = 1.0, digits: int = 3) -> float | None:
    return None if value is None or not against else round(float(value / against), digits)


def degrees(slant: float | None) -> float | None:
    return None if slant is None else round(math.degrees(math.atan(slant)), 1)


def unwritten(asked: Asked) -> LetterReport:
    fault = Fault.of(Saying.MISSING_LETTER.advice(asked=asked.character))
    return LetterReport(asked.character, asked.word, written=False, legible=False, faults=(fault,))


def letter_report(judged: Judged, before: Share | None, ink: Ink, setting: Setting) -> LetterReport:
    """`before` is the ink that comes just before it on its row."""
    share, formed = judged.share, judged.formed
    body = np.concatenate(judged.body)
    findings = [*(formed.formation or ()), *(formed.sitting if setting.is_ruled else ())] if formed else []
    findings.sort(key=lambda found: found.most_stars)
    advice = [one for one in (judged.misread, judged.undotted, *(found.advice for found in findings)) if one]
    formation = None
    if judged.undotted or (formed and formed.formation is not None):
        habits = [found.advice for found in formed.formation or ()] if formed else []
        formation = tuple(one.code for one in (judged.undotted, *habits) if one)
    size, off_line = _size_and_place(judged, setting)
    return LetterReport(
        judged.asked.character,
        judged.asked.word,
        written=True,
        legible=judged.legible,
        read_as=judged.read_as,
        clarity=rounded(judged.clarity),
        reversed=judged.reversed,
        formation=formation,
        faults=tuple(Fault.of(_placed(one, middle_of(body))) for one in advice),
        height_mm=rounded(sides_of(body)[1], digits=2),
        size=size,
        off_line=off_line,
        slant_deg=_slant_deg(judged, setting),
        gap_before=rounded(_gap_mm(before, share, setting), setting.x_height_mm),
        joined=share.joined,
        joins_next=share.joins_after,
        written_over=bool(share.earlier),
        row=share.row,
        ink=ink.spans(share.everything),
        box=box_of(ink.strokes(share.everything)),
    )


def with_measures(
    report: WritingReport, asked: Sequence[Asked], seen: Sequence[Seen], settings: Sequence[Setting]
) -> WritingReport:
    """Adds what is measured over all the letters."""
    letters, x_height = report.letters, settings[0].x_height_mm
    ruled = [setting.ruling for setting in settings if setting.is_ruled]
    ruled_x_height = measuring.median([ruling.base - ruling.middle for ruling in ruled])
    off_line = measuring.off_line_mm(seen, [ruling.base for ruling in ruled]) if ruled else None
    letter_gaps = _gaps(letters, asked, words=False)
    slants = [letter.slant_deg for letter in letters if letter.slant_deg is not None]
    legible = [
        letter.legible
        for letter, one in zip(letters, asked, strict=True)
        if letter.written and letter.legible is not None and not one.is_punctuation
    ]
    return msgspec.structs.replace(
        report,
        x_height_mm=rounded(x_height),
        size=rounded(x_height, ruled_x_height),
        size_spread=rounded(measuring.size_spread(seen)),
        unevenness=rounded(measuring.unevenness_mm(seen, [one.own_line for one in settings]), x_height),
        off_line=rounded(off_line, ruled_x_height),
        letter_gap=rounded(measuring.median(letter_gaps)),
        letter_gap_spread=rounded(measuring.spread(letter_gaps)),
        word_gap=rounded(measuring.median(_gaps(letters, asked, words=True))),
        slant_spread_deg=rounded(measuring.spread(slants), digits=1),
        letters_per_minute=rounded(60 * sum(legible), report.seconds, digits=1) if legible else None,
    )


def row_report(box: Box, line: BaseLine | None, ruling: int | None) -> RowReport:
    if line is None:
        return RowReport(box, ruling=ruling)
    left, right = ((x, round(line.at(x), 2)) for x in (box[0], box[2]))
    return RowReport(box, (left, right), degrees(None if line.slope is None else -line.slope), ruling)


def _placed(advice: Advice, middle: complex) -> Advice:
    """Among many letters, advice about a whole one must say which."""
    return advice if advice.at else replace(advice, at=(middle.real, middle.imag))


def _size_and_place(judged: Judged, setting: Setting) -> tuple[float | None, float | None]:
    formed, ruling = judged.formed, setting.ruling
    if formed is None or formed.foot <= formed.top or not (setting.is_ruled or setting.x_height_mm):
        return None, None
    body = np.concatenate(judged.body)
    x_height, foot = ruling.base - ruling.middle, float(body.imag.max())
    size = sides_of(body)[1] / (formed.foot - formed.top)
    if formed.foot > ruling.base + _BELOW_THE_LINE * x_height:  # it stands some way up its tail
        foot = float(body.imag.min()) + (ruling.base - formed.top) * size
    else:
        foot += ruling.base - formed.foot
    if setting.is_ruled:
        return rounded(size), rounded(ruling.base - foot, x_height)
    line = setting.own_line
    return rounded(size), rounded(line.at(middle_of(body).real) - foot, x_height) if line else None


def _slant_deg(judged: Judged, setting: Setting) -> float | None:
    if not judged.read_as or not judged.seen_as or judged.seen_as not in measuring.WITH_A_STEM:
        return None
    lean = slant_of([part.line for part in judged.share.parts])
    return None if lean is None else degrees(lean + setting.slant)


def _gap_mm(before: Share | None, share: Share, setting: Setting) -> float | None:
    """At the heights that both letters reach, so that a tail or a bar that passes by does not count."""
    if before is None or share.joins_before:
        return None
    left, right = before.line, share.line
    top = max(left.imag.min(), right.imag.min()) - _BAND_MARGIN
    foot = min(left.imag.max(), right.imag.max()) + _BAND_MARGIN
    sides = [line[(line.imag >= top) & (line.imag <= foot)].real for line in (left, right)]
    if not all(map(len, sides)):
        sides = [left.real, right.real]
    return float(sides[1].min() - sides[0].max()) * setting.rough_mm


def _gaps(letters: Sequence[LetterReport], asked: Sequence[Asked], words: bool) -> list[float]:
    """Between words, or between letters. Punctuation keeps its own distances."""
    return [
        letter.gap_before
        for letter, one, last, previous in zip(letters[1:], asked[1:], letters, asked, strict=False)
        if letter.gap_before is not None
        and one.starts_word == words
        and last.written
        and (words or not (one.is_punctuation or previous.is_punctuation))
    ]
