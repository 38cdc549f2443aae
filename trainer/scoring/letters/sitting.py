"""The third question: does the letter sit well on the lines?"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trainer.library import Ruling
from trainer.scoring.advice.sayings import Saying
from trainer.scoring.letters import forms
from trainer.scoring.letters.fit import Fit
from trainer.scoring.letters.questions import Finding, Question
from trainer.scoring.letters.shape import Shape

# In x-heights. The first of each pair costs the third star, and the second the second too.
_OFF_LINE = (0.33, 0.8)
_REACHES = 0.4  # a letter that goes this far past the middle or the base line has a stick or a tail
# Against the model's height.
_TOO_SMALL = (0.72, 0.4)
_TOO_LARGE = (1.45, 2.2)
_FLAT = 0.25  # of its width: a dash has no height to speak of


class _Span(NamedTuple):
    top: float
    foot: float

    @classmethod
    def of(cls, shape: Shape) -> "_Span":
        heights = np.concatenate(shape.body).imag
        return cls(float(heights.min()), float(heights.max()))

    @property
    def height(self) -> float:
        return self.foot - self.top


def sitting(taught: Fit, best: Fit, ruling: Ruling | None, leniency: float) -> list[Finding]:
    """Another form may have its own height, as a z with a tail has. Either that or the model's will do."""
    model, ink = taught.form.shape, taught.ink
    if ruling is None or _Span.of(model).height < _FLAT * model.size:
        return _wrong_size(ink.size / model.size, leniency, ink.centre, on_lines=False)
    spans = [_Span.of(model)]
    if best is not taught:
        levels = (0, forms.MIDDLE, forms.BASE, 2 * forms.BASE - forms.MIDDLE)
        lines = (ruling.top, ruling.middle, ruling.base, ruling.bottom)
        spans.append(_Span(*np.interp(_Span.of(best.form.shape), levels, lines)))
    return min((_against(span, ink, ruling, leniency) for span in spans), key=_harshness)


def _harshness(findings: Sequence[Finding]) -> int:
    return sum(3 - finding.most_stars for finding in findings)


def _against(asked: _Span, ink: Shape, ruling: Ruling, leniency: float) -> list[Finding]:
    drawn, x_height = _Span.of(ink), ruling.base - ruling.middle
    size = drawn.height / asked.height
    allowed = _OFF_LINE[0] * leniency * x_height
    heights = np.concatenate(ink.body)
    foot_x = heights[heights.imag.argmax()].real

    hangs = asked.foot > ruling.base + _REACHES * x_height
    if hangs and abs(drawn.top - asked.top) <= allowed and drawn.foot < (ruling.base + asked.foot) / 2:
        advice = Saying.SHORT_TAIL.advice(complex(foot_x, asked.foot))
        return [Finding(Question.SITTING, 2, advice)]

    # The part of the letter that belongs on the base line: its foot, or else some way up its tail.
    standing = min(asked.foot, ruling.base)
    off = drawn.top + (standing - asked.top) * size - standing
    if hangs and (drawn.top - asked.top) * (drawn.foot - asked.foot) <= 0:
        off = 0.0  # it is too large or small, in about the right place
    found = []
    if abs(off) > allowed:
        if off > 0:
            saying = Saying.SLIPPED_DOWN
        elif hangs:
            saying = Saying.TAIL_TOO_HIGH
        else:
            saying = Saying.FLOATING
        stars = 1 if abs(off) > _OFF_LINE[1] * leniency * x_height else 2
        found.append(Finding(Question.SITTING, stars, saying.advice(complex(ink.centre.real, ruling.base))))
    return found + _wrong_size(size, leniency, complex(ink.centre.real, asked.top), on_lines=True)


def _wrong_size(size: float, leniency: float, at: complex, on_lines: bool) -> list[Finding]:
    excess = size ** (1 / leniency)
    if excess < _TOO_SMALL[0]:
        far = excess < _TOO_SMALL[1]
        saying = Saying.TALLER if on_lines else Saying.BIGGER
    elif excess > _TOO_LARGE[0]:
        far = excess > _TOO_LARGE[1]
        saying = Saying.LESS_TALL if on_lines else Saying.SMALLER
    else:
        return []
    advice = saying.advice(at if on_lines else None)
    return [Finding(Question.SITTING, 1 if far else 2, advice)]
