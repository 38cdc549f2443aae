"""Shares the ink of a short word out among its letters, whether it is printed or joined.

The ink is cut into pieces wherever a letter might end, and put in order from left to right. Each letter then
takes the next few pieces, so that the word as a whole reads best.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise

import numpy as np

from trainer.geometry.lines import Line, along, evenly, extent, middle_of, sides_of
from trainer.scoring.letters.shape import Shape, dot_over

# In x-heights.
_STEP = 1 / 12
_LARGEST_MARK = 1.0  # a dot or an accent
_MARK_CLEARANCE = 0.1
_MARK_REACH = 0.7  # sideways, from the letter that it belongs to
_CUT_AFTER_A_LOW = 0.4  # a join is cut this far on from the foot of the letter before
_CUTS_APART = 0.9
_LEAST_PIECE = 0.45
_WIDEST_LETTER = 3.8
_LEVEL = 0.4
_SHARED_BAR = 1.3  # a level line this long may cross two letters
_OVERLAP_ALLOWED = 0.25

_RIGHTWARD = 0.2  # the cosine of a heading
_MOST_PIECES_A_LETTER = 8
_MOST_PIECES = 160
# As natural logarithms of chances.
_LEFT_OUT = -9.0
_CUT = -0.7
_OVERLAP_PRICE = 3.0  # for each x-height by which two letters overlap
_MOST_STEPS = 2000


@dataclass(frozen=True)
class Slot:
    """A letter that is looked for."""

    marks: int  # how many dots and accents it has
    dotted: bool  # it is read with a dot, as an i is
    log_chance: Callable[[Shape], float]  # that a shape is the letter


@dataclass(frozen=True)
class Share:
    strokes: list[Line]  # in the order in which they were drawn; none if the letter was left out
    joined: bool = False  # it was cut out of a longer line
    joins_next: bool = False


@dataclass(frozen=True)
class _Piece:
    stroke: int
    part: int  # of its stroke
    line: Line
    place: float  # for putting pieces in order


def split(strokes: Sequence[Line], slots: Sequence[Slot], x_height: float) -> list[Share]:
    """Every stroke goes to some letter. Ink with too many pieces to be this word is shared out by place."""
    marks = [number for number in range(len(strokes)) if _floats(strokes, number, x_height)]
    pieces = [
        piece
        for number, line in enumerate(strokes)
        if number not in marks
        for piece in _cut(number, line, x_height)
    ]
    pieces.sort(key=lambda piece: (piece.place, piece.stroke, piece.part))

    @cache
    def shape_of(first: int, end: int, dotted: bool) -> Shape | None:
        own = list(_rejoined(pieces[first:end]).values())
        ink = np.concatenate(own)
        if end - first > 1 and sides_of(ink)[0] > _WIDEST_LETTER * x_height:
            return None
        if dotted:  # whether it has its own dot is asked later
            own.append(dot_over(ink))
        return Shape.of(own)

    def value(slot: Slot, first: int, end: int) -> float:
        shape = shape_of(first, end, slot.dotted)
        return slot.log_chance(shape) + _price_of_ending(pieces, end, x_height) if shape else -math.inf

    ends = _best_ends(len(pieces), slots, value) if len(pieces) <= _MOST_PIECES else None
    if ends is None:
        ends = np.linspace(0, len(pieces), len(slots) + 1).round().astype(int).tolist()
    letters = [_rejoined(pieces[first:end]) for first, end in pairwise(ends)]
    owners = [{stroke for stroke, _ in letter} for letter in letters]
    joins = [False, *(bool(own & following) for own, following in pairwise(owners)), False]
    _hand_out(letters, slots, {number: strokes[number] for number in marks}, x_height)
    return [
        Share([letter[key] for key in sorted(letter)], joins[place] or joins[place + 1], joins[place + 1])
        for place, letter in enumerate(letters)
    ]


def _best_ends(
    count: int, slots: Sequence[Slot], value: Callable[[Slot, int, int], float]
) -> list[int] | None:
    """Where each letter's pieces begin, and the last one's end, by dynamic programming."""
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [0])}
    for done, slot in enumerate(slots, start=1):
        least_end = count - (len(slots) - done) * _MOST_PIECES_A_LETTER
        # A beginning that is this far behind the best one does not catch up.
        floor = max(total for total, _ in best.values()) + 2 * _LEFT_OUT
        following: dict[int, tuple[float, list[int]]] = {}
        for first, (total, ends) in best.items():
            last = min(first + _MOST_PIECES_A_LETTER, count) if total >= floor else -1
            for end in range(max(first, least_end), last + 1):
                reached = total + (value(slot, first, end) if end > first else _LEFT_OUT)
                if reached > following.get(end, (-math.inf,))[0]:
                    following[end] = (reached, [*ends, end])
        if not following:
            return None
        best = following
    return best[count][1] if count in best else None


def _price_of_ending(pieces: Sequence[_Piece], end: int, x_height: float) -> float:
    """A letter is likelier to end at white paper than in the middle of a line, or on top of the next."""
    if end == len(pieces):
        return 0.0
    before, after = pieces[end - 1], pieces[end]
    if before.stroke == after.stroke:
        return _CUT
    overlap = (before.line.real.max() - after.line.real.min()) / x_height
    return float(-_OVERLAP_PRICE * min(max(overlap - _OVERLAP_ALLOWED, 0.0), 1.0))


def _floats(strokes: Sequence[Line], number: int, x_height: float) -> bool:
    """Whether a stroke is a dot or an accent: small, and clear above the larger ones or hanging under."""
    mark = strokes[number]
    larger = [line for line in strokes if extent(line) > max(extent(mark), _LARGEST_MARK * x_height / 2)]
    if extent(mark) > _LARGEST_MARK * x_height or not larger:
        return False
    ink = np.concatenate([_stepped(line, x_height) for line in larger])
    gaps = np.abs(_stepped(mark, x_height)[:, None] - ink)
    beside = ink[np.abs(ink.real - middle_of(mark).real) < _MARK_REACH * x_height]
    if not len(beside):
        return False
    high = mark.imag.max() < np.median(ink.imag) - x_height / 3 and gaps.min() > _MARK_CLEARANCE * x_height
    foot = max(beside.imag.max(), np.median(ink.imag) + x_height / 3)
    hanging = middle_of(mark).imag > foot + _MARK_CLEARANCE * x_height
    return bool(high or hanging)


def _stepped(line: Line, x_height: float) -> Line:
    return evenly(line, int(np.clip(along(line)[-1] / (_STEP * x_height), 2, _MOST_STEPS)))


def _cut(number: int, stroke: Line, x_height: float) -> list[_Piece]:
    line = _stepped(stroke, x_height)
    steps = np.diff(line)
    width, height = sides_of(line)
    if height < _LEVEL * x_height:
        cuts = [len(line) // 2] if width > _SHARED_BAR * x_height else []
    else:
        rightward = steps.real > _RIGHTWARD * np.abs(steps)
        lows = 1 + np.flatnonzero((steps.imag[:-1] > 0) & (steps.imag[1:] <= 0))
        after_lows = set((lows + round(_CUT_AFTER_A_LOW / _STEP)).tolist())
        least, cuts, run = round(_LEAST_PIECE / _STEP), [], 0
        for at in range(least, len(steps) - least):
            run = run + 1 if rightward[at] else 0
            if run and (at in after_lows or run * _STEP >= _CUTS_APART) and at - max([0, *cuts]) >= least:
                cuts.append(at)
                run = 0
    if not cuts:
        return [_Piece(number, 0, stroke, middle_of(stroke).real)]
    parts = [line[first : last + 1] for first, last in pairwise([0, *cuts, len(line) - 1])]
    # The pieces of a line stay in their order, even where a letter leans back over the one before.
    places = np.maximum.accumulate([part.real.mean() for part in parts])
    return [
        _Piece(number, part, *found) for part, found in enumerate(zip(parts, places.tolist(), strict=True))
    ]


def _rejoined(pieces: Sequence[_Piece]) -> dict[tuple[int, int], Line]:
    """The strokes that these pieces make, by the stroke and part at which each begins."""
    lines = {}
    for stroke, run in groupby(
        sorted(pieces, key=lambda one: (one.stroke, one.part)), lambda one: one.stroke
    ):
        own = list(run)
        lines[stroke, own[0].part] = np.concatenate([piece.line for piece in own])
    return lines


def _mark_gap(mark: Line, letter: Line) -> float:
    """How far to one side of the top of a letter a mark is."""
    top = letter[letter.imag <= letter.imag.min() + sides_of(letter)[1] / 4].real
    x = middle_of(mark).real
    return float(max(top.min() - x, x - top.max(), 0.0))


def _hand_out(
    letters: Sequence[dict[tuple[int, int], Line]],
    slots: Sequence[Slot],
    marks: dict[int, Line],
    x_height: float,
) -> None:
    """Marks go to the letters that are owed one, the nearest first. Any others go to the nearest letter."""
    inks = {place: np.concatenate(list(letter.values())) for place, letter in enumerate(letters) if letter}
    pairs = sorted(
        (_mark_gap(mark, ink), number, place) for number, mark in marks.items() for place, ink in inks.items()
    )
    owed, left = [slot.marks for slot in slots], dict(marks)
    for gap, number, place in pairs:
        if number in left and owed[place] and gap < _MARK_REACH * x_height:
            letters[place][number, 0] = left.pop(number)
            owed[place] -= 1
    for _, number, place in pairs:
        if number in left:
            letters[place][number, 0] = left.pop(number)
