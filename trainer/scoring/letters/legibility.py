"""The first question: is it this letter?"""

from collections.abc import Sequence

import numpy as np

from trainer.geometry.lines import Line, middle_of, to_points
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.drawing import is_crossbar, is_dot
from trainer.scoring.letters import reader
from trainer.scoring.letters.fit import Fit, Form, fit, runs_of
from trainer.scoring.letters.forms import case_of, known_forms
from trainer.scoring.letters.questions import Finding, Question
from trainer.scoring.letters.shape import Shape, dot_over
from trainer.scoring.letters.wanted import DOTTED, Wanted, nearest_forms, outside

# The reader's chances.
_LEAST_ALONE = 1.4  # against the likeliest other letter
_LEAST_IN_A_WORD = 0.1  # neighbours bend a letter, and a reader has them to go by
_NO_LETTER_WEIGHT = 0.4  # the network has seen more nonsense than a teacher does
_LEAST_CHANCE = 0.3
_SURE = 0.85
_FAIRLY_SURE = 0.5

# Misfits and gaps, in squared coordinates.
_ANY_RESEMBLANCE = 0.13
_CLOSE = 0.06
_CLOSE_UNBENT = 0.1
_VERY_CLOSE = 0.035
_LEFT_OUT_GAP = 0.3  # the mean over a stroke
_EXTRA_GAP, _EXTRA_LENGTH = 0.6, 1.0

_LEAST_LIKENESS = 0.68  # to a model that the reader does not know
_LEAST_ACCENT_LIKENESS = 0.45
_TALLER = 1.5
_SCRIBBLE_LENGTH = 2.6  # times the length of the form
_FORMS_FITTED = 2
_STROKES_LEFT_OUT_TRIED = 4
_EACH_OTHERS_MIRROR = "bdpq"
_SAME_IN_BOTH_CASES = "cijklmopsuvwxyz"


def is_legible(wanted: Wanted, ink: Shape, fits: Sequence[Fit], in_word: bool) -> bool:
    """`fits` are of the taught form and then the others."""
    best = min(fits, key=lambda one: one.misfit)
    if best.misfit > _ANY_RESEMBLANCE or _is_scribbled(best):
        return False
    if wanted.base:
        chances = wanted.chances(ink, small=in_word and _is_no_taller(ink, wanted.taught.shape))
        chances[reader.NO_LETTER] *= _NO_LETTER_WEIGHT
        own = chances.pop(wanted.base)
        least = _LEAST_IN_A_WORD if in_word else _LEAST_ALONE
        if own >= least * max(*chances.values(), _LEAST_CHANCE):
            return True
    if wanted.is_punctuation and in_word:
        return True
    return not wanted.is_usual and _is_a_copy(fits[0])


def _is_no_taller(ink: Shape, model: Shape) -> bool:
    return ink.spreads[1] < _TALLER * model.spreads[1]


def _is_a_copy(taught: Fit) -> bool:
    """With no other letters to tell it from, ink must have all of the model and nothing more."""
    extra = runs_of(taught.ink_gaps > _EXTRA_GAP, taught.ink)
    return (
        taught.misfit <= _CLOSE
        and taught.unbent_misfit <= _CLOSE_UNBENT
        and reader.likeness(taught.form.shape, taught.ink) >= _LEAST_LIKENESS
        and left_out(taught) is None
        and not (extra and taught.ink.squared_length(extra[0]) > _EXTRA_LENGTH)
    )


def _is_scribbled(best: Fit) -> bool:
    laid = best.lay(best.form.shape.points)
    same_stroke = np.diff(best.form.shape.stroke_of) == 0
    form_mm = np.abs(np.diff(laid))[same_stroke].sum() + best.ink.size / 4
    return bool(best.ink.weights.sum() > _SCRIBBLE_LENGTH * form_mm)


def left_out(fitted: Fit) -> int | None:
    """A stroke of the form that no ink answers. Ink with as many strokes is taken to have them all."""
    form, ink = fitted.form.shape, fitted.ink
    if len(ink.strokes) >= len(form.strokes):
        return None
    if form.is_dot.sum() > ink.is_dot.sum() and len(ink.body) <= len(form.body):
        return int(form.stroke_of[form.is_dot][fitted.form_gaps[form.is_dot].argmax()])
    gaps = np.bincount(form.stroke_of, fitted.form_gaps) / np.bincount(form.stroke_of)
    return int(gaps.argmax()) if gaps.max() > _LEFT_OUT_GAP else None


def why_not(wanted: Wanted, ink: Shape, fits: Sequence[Fit], in_word: bool, joined: bool) -> Finding:
    """The reason that ink is not the letter, where one is plain. Ink cut from a line is not guessed at."""
    best = min(fits, key=lambda one: one.misfit)
    if _is_scribbled(best):
        return Finding(Question.LETTER, 0, Saying.SCRIBBLE.advice())
    if mirrored := _mirrored(wanted, ink, fits[0]):
        return Finding(Question.LETTER, 1, mirrored)
    advice = _unfinished(wanted, ink) or (None if joined else _another_letter(wanted, ink))
    if advice is None and in_word and wanted.character:
        advice = Saying.ILLEGIBLE_LETTER.advice(asked=wanted.character)
    advice = advice or Saying.ILLEGIBLE.advice()
    return Finding(Question.LETTER, 0, advice)


def _mirrored(wanted: Wanted, ink: Shape, taught: Fit) -> Advice | None:
    if wanted.base and wanted.base not in known_forms().lopsided + _EACH_OTHERS_MIRROR:
        return None
    turned = ink.mirrored()
    if wanted.is_usual and reader.chances(turned, wanted.case)[wanted.base] < _FAIRLY_SURE:
        return None
    fits = [fit(form, turned) for form in (wanted.taught, *nearest_forms(wanted.base, turned, _FORMS_FITTED))]
    best = min(fits, key=lambda one: one.misfit)
    if not is_legible(wanted, turned, fits, in_word=False) or best.misfit > min(2 * _CLOSE, taught.misfit):
        return None
    astray = np.abs(ink.points[:, None] - turned.points).min(axis=1).argmax()
    return Saying.MIRRORED.advice(ink.points[astray])


def _unfinished(wanted: Wanted, ink: Shape) -> Advice | None:
    """The ink is the model, but for one stroke or all the later ones."""
    if wanted.base in DOTTED and not ink.is_dot.any() and not outside(ink.strokes):
        dot = dot_over(np.concatenate(ink.strokes))
        if reader.chances(Shape.of([*ink.strokes, dot]), wanted.case)[wanted.base] >= _LEAST_CHANCE:
            return Saying.MISSING_DOT.advice(dot[0])
    strokes = wanted.taught.shape.strokes
    if len(ink.strokes) >= len(strokes):
        return None
    tries = []
    for missing in range(1, len(strokes))[-_STROKES_LEFT_OUT_TRIED:]:
        for rest in (strokes[:missing], [*strokes[:missing], *strokes[missing + 1 :]]):
            tries.append((Shape.of(rest), missing))
    tries.sort(key=lambda tried: -reader.likeness(tried[0], ink))
    fits = [(fit(Form(rest), ink), missing) for rest, missing in tries[:_FORMS_FITTED]]
    fitted, missing = min(fits, key=lambda tried: tried[0].misfit)
    return _show_owed(wanted.taught.shape, missing, fitted) if fitted.misfit <= _VERY_CLOSE else None


def still_owed(form: Shape, missing: int, ink: Shape) -> Advice:
    """Shows a stroke of the form where it belongs on ink that has all the others."""
    rest = [*form.strokes[:missing], *form.strokes[missing + 1 :]]
    return _show_owed(form, missing, fit(Form(Shape.of(rest)), ink))


def _show_owed(form: Shape, missing: int, rest: Fit) -> Advice:
    way = rest.lay(form.strokes[missing])
    if form.is_dot[form.stroke_of == missing].all():
        return Saying.MISSING_DOT.advice(middle_of(way))
    if is_crossbar(to_points(form.strokes[missing])):
        return Saying.MISSING_CROSSBAR.advice(middle_of(way), way)
    return Saying.MISSING_STROKE.advice(way[0], way)


def _another_letter(wanted: Wanted, ink: Shape) -> Advice | None:
    if not wanted.base:
        return None
    swapped = wanted.base.swapcase()
    if wanted.base.isalpha() and wanted.base.lower() not in _SAME_IN_BOTH_CASES and _surely_is(swapped, ink):
        if swapped.isupper():
            return Saying.WROTE_CAPITAL.advice()
        return Saying.WROTE_SMALL.advice()
    chances = reader.chances(ink, wanted.case)
    likeliest = max(chances, key=chances.__getitem__)
    if likeliest not in (reader.NO_LETTER, wanted.base) and _surely_is(likeliest, ink):
        return Saying.ANOTHER_LETTER.advice(seen=likeliest, asked=wanted.character)
    return None


def _surely_is(character: str, ink: Shape) -> bool:
    return reader.chances(ink, case_of(character))[character] >= _SURE and any(
        fit(form, ink).misfit <= _VERY_CLOSE for form in nearest_forms(character, ink, _FORMS_FITTED)
    )


def wrong_accent(wanted: Wanted, accents: Sequence[Line], taught: Fit) -> Finding | None:
    """Without its accent, é is another letter, though most of the work is right."""
    if not wanted.accents:
        return None
    way = taught.lay(wanted.accents[min(len(accents), len(wanted.accents) - 1)])
    dots = all(map(is_dot, wanted.accents))
    if len(accents) < (len(wanted.accents) if dots else 1):
        if dots:
            advice = Saying.MISSING_DOT.advice(middle_of(way))
        else:
            advice = Saying.MISSING_ACCENT.advice(middle_of(way), way)
    elif dots or reader.likeness(Shape.of(wanted.accents), Shape.of(accents)) >= _LEAST_ACCENT_LIKENESS:
        return None
    else:
        advice = Saying.WRONG_ACCENT.advice(middle_of(accents[0]), way)
    return Finding(Question.LETTER, 1, advice)
