"""Asks the three questions of one letter."""

from collections.abc import Sequence
from dataclasses import dataclass

from trainer.geometry.lines import Line, extent, middle_of
from trainer.library import Ruling
from trainer.scoring.letters import habits, legibility, taught
from trainer.scoring.letters.fit import Fit, fit
from trainer.scoring.letters.questions import Finding, Question
from trainer.scoring.letters.shape import Shape
from trainer.scoring.letters.sitting import sitting
from trainer.scoring.letters.wanted import Wanted, nearest_forms

_FORMS_FITTED = 5
_SQUEEZED = 1.6  # times the best form's misfit
# Of the size of the letter's largest stroke.
_LARGEST_SPECK = 0.22
_DOT_REACH = 0.7


@dataclass(frozen=True)
class Rules:
    """What differs from learner to learner."""

    leniency: float = 1.0  # on neatness, size and place; never on which letter it is
    taught_only: bool = False  # another school's formation does not pass
    left_handed: bool = False


@dataclass(frozen=True)
class LetterMark:
    legible: bool
    complete: bool  # no stroke, dot or accent of the taught form is still owed
    findings: tuple[Finding, ...]
    neatness: float  # 0..1; of ink that is not legible, how near it came
    model: Sequence[Line]  # laid over the ink if that is in its right place, else on the lines beside it
    taught: Fit | None = None  # of legible ink


def mark_letter(
    wanted: Wanted,
    strokes: Sequence[Line],
    ruling: Ruling | None,
    rules: Rules,
    *,
    in_word: bool,
    joined: bool,
) -> LetterMark:
    """`joined` ink was cut out of a longer line, so its ends are joins and not tails."""
    body, accents = wanted.apart(strokes)
    ink = Shape.of(body)
    fits = [fit(form, ink) for form in (wanted.taught, *nearest_forms(wanted.base, ink, _FORMS_FITTED))]
    own, best = fits[0], min(fits, key=lambda one: one.misfit)
    shift = ink.centre - wanted.taught.shape.centre
    on_the_lines = [line + (shift.real if ruling else shift) for line in wanted.model]
    if not legibility.is_legible(wanted, ink, fits, in_word):
        if wanted.base and len(clean := _without_specks(strokes)) < len(strokes):
            tidied = mark_letter(wanted, clean, ruling, rules, in_word=in_word, joined=joined)
            if tidied.legible:
                return tidied
        reason = legibility.why_not(wanted, ink, fits, in_word, joined)
        return LetterMark(False, False, (reason,), taught.neatness(own), on_the_lines)

    accent = legibility.wrong_accent(wanted, accents, own)
    formed = _formation(wanted, fits, rules, joined)
    seated = sitting(own, best, ruling, rules.leniency)
    return LetterMark(
        legible=accent is None,
        complete=accent is None and legibility.left_out(own) is None,
        findings=tuple(finding for finding in (accent, formed, *seated) if finding),
        neatness=taught.neatness(best if formed else own) ** (1 / rules.leniency),
        model=on_the_lines if seated else [own.lay(line) for line in wanted.model],
        taught=own,
    )


def _without_specks(strokes: Sequence[Line]) -> list[Line]:
    """Children leave small marks by accident. Only one right above the letter can be a dot."""
    largest = max(strokes, key=extent)
    size, top = extent(largest), largest[largest.imag.argmin()]

    def is_speck(stroke: Line) -> bool:
        from_the_top = middle_of(stroke) - top
        above = from_the_top.imag < 0 and abs(from_the_top.real) < _DOT_REACH * size
        return extent(stroke) < _LARGEST_SPECK * size and not above

    return [stroke for stroke in strokes if not is_speck(stroke)]


def _formation(wanted: Wanted, fits: Sequence[Fit], rules: Rules, joined: bool) -> Finding | None:
    own, meant = fits[0], habits.alike(fits)
    whole = [one for one in meant if legibility.left_out(one) is None]
    if not whole:
        nearest = own if any(one is own for one in meant) else meant[0]
        owed = legibility.still_owed(nearest.form.shape, legibility.left_out(nearest) or 0, nearest.ink)
        return Finding(Question.FORMATION, 1, owed)

    whole.sort(key=lambda one: one is not own)  # a habit is best put right in the taught way
    habit = habits.poor_habit(whole[0], wanted.ordered)
    if habit and all(habits.poor_habit(other, wanted.ordered) for other in whole[1:]):
        return Finding(Question.FORMATION, 1, habit)

    # Squeezed onto another shape, such as a 1 with no flag, part of the model can seem to run backwards.
    squeezed = habit is not None and own.misfit > _SQUEEZED * meant[0].misfit
    if whole[0] is own and not squeezed:
        advice = habit or taught.another_way(own, rules.left_handed)
    else:
        advice = taught.other_shape(own)
    if advice:
        return Finding(Question.FORMATION, 1 if rules.taught_only else 2, advice)
    if not joined and (advice := taught.untidy_end(own)):
        return Finding(Question.FORMATION, 2, advice)
    return None
