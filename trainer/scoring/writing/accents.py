"""Whether a letter has its dot or its accent. Lengths are in rough x-heights, on an upright row."""

from collections.abc import Sequence

import numpy as np

from trainer.geometry.lines import middle_of
from trainer.scoring.advice.sayings import Saying
from trainer.scoring.writing.asked import Asked
from trainer.scoring.writing.cutting import Part
from trainer.scoring.writing.sharing import Share
from trainer.scoring.writing.strokes import Stroke

_LARGEST = 1.3
_OUTSIDE = 0.05
_LEAST_BODY = 0.3
_CEDILLA_IN_ONE = 1.35  # a c that runs on into its cedilla is this much taller than wide, and more
_DOT = 0.15
_STRAIGHT = 0.85
_SLOPING = (0.25, 4.0)  # rise against run
_PEAKED = 0.6  # of its height: how far both ends of a circumflex are below its top

# What an accent is plainly not. Anything doubtful passes.
_WRONG = {
    "ACUTE ACCENT": ("falling", "peaked", "dot", "two"),
    "GRAVE ACCENT": ("rising", "peaked", "dot", "two"),
    "CIRCUMFLEX ACCENT": ("rising", "falling", "dot"),
    "TILDE": ("dot", "two"),
    "DIAERESIS": ("rising", "falling", "peaked", "dot"),
}


def take_off_accents(asked: Asked, share: Share) -> None:
    """A dot or accent that touches its letter, or is large, was cut as a part. This makes it a mark."""
    below = "CEDILLA" in asked.accents
    while asked.base.isalpha() and len(share.marks) < asked.marks + below:
        strokes = list(dict.fromkeys(part.stroke for part in share.parts))
        mark = next((one for one in strokes if _is_outside(one, share.parts, below)), None)
        if mark is None:
            return
        share.marks += [part for part in share.parts if part.stroke is mark]
        share.parts = [part for part in share.parts if part.stroke is not mark]


def _is_outside(stroke: Stroke, parts: Sequence[Part], below: bool) -> bool:
    rest = [part.line for part in parts if part.stroke is not stroke]
    if not rest or stroke.size > _LARGEST:
        return False
    heights, level = np.concatenate(rest).imag, middle_of(stroke.line).imag
    if np.ptp(heights) < max(_LEAST_BODY, stroke.height / 2):
        return False
    return bool(level > heights.max() - _OUTSIDE if below else level < heights.min() + _OUTSIDE)


def lacking(asked: Asked, share: Share) -> Saying | None:
    """What is wrong with the letter's dot or accent, if anything is."""
    if not asked.base.isalpha() or not (asked.marks or asked.accents):
        return None
    strokes = list(dict.fromkeys(part.stroke for part in share.marks))
    if not asked.accents:
        return None if strokes else Saying.MISSING_DOT
    if not strokes:
        line = share.line
        in_one = "CEDILLA" in asked.accents and np.ptp(line.imag) > _CEDILLA_IN_ONE * max(
            np.ptp(line.real), 1
        )
        return None if in_one else Saying.MISSING_ACCENT
    if len(asked.accents) == 1 and _look_of(strokes) in _WRONG.get(asked.accents[0], ()):
        return Saying.WRONG_ACCENT
    return None


def _look_of(strokes: Sequence[Stroke]) -> str:
    if len(strokes) > 1:
        return "two"
    (stroke,) = strokes
    if stroke.size < _DOT:
        return "dot"
    line = stroke.line
    if stroke.straightness > _STRAIGHT:
        chord = line[-1] - line[0]
        sloping = _SLOPING[0] * abs(chord.real) < abs(chord.imag) < _SLOPING[1] * abs(chord.real)
        return ("falling" if chord.real * chord.imag > 0 else "rising") if sloping else ""
    ends_low = min(line[0].imag, line[-1].imag) - stroke.box[1] > _PEAKED * stroke.height
    return "peaked" if ends_low and abs(line[-1].real - line[0].real) > stroke.width / 2 else ""
