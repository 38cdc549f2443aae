"""What the reader gets wrong in a lesson's own model is never held against a learner."""

from msgspec.structs import replace

from trainer.scoring.writing import LetterReport, WritingReport
from trainer.scoring.writing.report import Box, ExtraInk


def excused(report: WritingReport, of_model: WritingReport) -> WritingReport:
    """Such a letter's legibility becomes not measured, and ink right beside it is no added letter."""
    letters = tuple(map(_excused, report.letters, of_model.letters))
    unread = [new.box for old, new in zip(report.letters, letters, strict=True) if new.legible != old.legible]
    extra = tuple(
        ExtraInk(one.ink, one.box) if any(box and _is_beside(box, one.box) for box in unread) else one
        for one in report.extra
    )
    return replace(report, letters=letters, extra=extra)


def _excused(letter: LetterReport, model: LetterReport) -> LetterReport:
    if not (letter.written and model.written):
        return letter
    if model.legible is False and letter.legible is False:
        return replace(letter, legible=None, read_as=None, reversed=None, formation=None, faults=())
    codes = {fault.code for fault in model.faults}
    return replace(
        letter,
        faults=tuple(fault for fault in letter.faults if fault.code not in codes),
        formation=letter.formation and tuple(code for code in letter.formation if code not in codes),
    )


def _is_beside(letter: Box, other: Box) -> bool:
    reach = (letter[3] - letter[1]) / 2
    across = other[0] - reach <= letter[2] and letter[0] <= other[2] + reach
    return across and other[1] <= letter[3] and letter[1] <= other[3]
