"""What each style of ruled paper looks like. The screen, worksheets and SVG pictures all draw from this."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from trainer.geometry import PAGE_MM, Points, bounds
from trainer.geometry.pathdata import format_path
from trainer.language import N_, _
from trainer.language.bidi import reads_leftward
from trainer.library.lesson import Figure, Kind, Lesson, Lines, Ruling
from trainer.library.rows import (
    DOWN,
    Run,
    by_row,
    characters_in,
    count_characters,
    gathered,
    is_square_script,
    runs_of,
)

LINES_NAMES = {
    Lines.THREE: N_("Three lines"),
    Lines.FOUR: N_("Four lines"),
    # Translators: French school paper, with four fine lines to each square.
    Lines.SEYES: N_("Seyès"),
    Lines.BAND: N_("Middle band"),
    Lines.SQUARES: N_("Squares"),
}
INTERLINES = 4  # to a square of Seyès paper
_TAIL_INTERLINES = 2
_MOST_INTERLINES_APART = 2 * INTERLINES  # rows further apart than this are ruled one by one
_IN_STEP = 0.03  # of an interline
_GRID_RANGE_MM = (0.5, 500.0)  # an interline or a square outside this gets plain lines
_DASH_MM = 2.0
_LEAST_DASHES = 8  # along a row's height, so that small rows get small dashes
_SHORTEST_DASH_MM = 0.5
_SQUARE_MARGIN = 0.12  # of its side, left clear round a character
_NARROW_BOX = 0.7  # of a square: a narrower box is drawn lightly, with no upright to hide a stem
_ROW_SPAN = 1.5  # parts of unruled writing within this many characters' heights are one row


class Weight(Enum):
    FINE = auto()  # interlines and crosses
    PLAIN = auto()
    HEAVY = auto()  # what the writing stands on


# On paper: each weight's colour and width in mm, and the tint of a band.
PRINTED = {Weight.FINE: ("#b3c8e0", 0.13), Weight.PLAIN: ("#86a5ca", 0.2), Weight.HEAVY: ("#4f78a8", 0.3)}
PRINTED_BAND = "#e9f0f8"


@dataclass
class Pattern:
    """Bands to tint, then lines to draw over them, lightest first. Each dash is a line of its own."""

    bands: list[Points] = field(default_factory=list)
    lines: dict[Weight, list[Points]] = field(default_factory=lambda: {weight: [] for weight in Weight})

    def figures(self) -> tuple[Figure, ...]:
        """In the colours of printed paper, for whatever can draw a lesson's artwork."""
        bands = [Figure(format_path(band), fill=PRINTED_BAND) for band in self.bands]
        lines = [
            Figure(" ".join(map(format_path, self.lines[weight])), line=colour, width_mm=width_mm)
            for weight, (colour, width_mm) in PRINTED.items()
            if self.lines[weight]
        ]
        return (*bands, *lines)

    def across(self, weight: Weight, y: float, left: float, right: float) -> None:
        self.lines[weight].append(np.array([(left, y), (right, y)]))

    def upright(self, weight: Weight, x: float, top: float, bottom: float) -> None:
        self.lines[weight].append(np.array([(x, top), (x, bottom)]))


def lines_name(style: Lines) -> str:
    return _(LINES_NAMES[style])


def pattern_of(
    rulings: Sequence[Ruling], left: float, right: float, writing: Lesson | None = None
) -> Pattern:
    """The rows, ruled from `left` to `right`.

    Squares and uprights are set by the strokes of `writing`, or else by the middle of the page. A character's
    square is given whole, even where it reaches past `left` or `right`.
    """
    pattern = Pattern()
    characters = characters_of(writing, rulings) if writing else [[] for _ruling in rulings]
    for ruling, runs in zip(rulings, characters, strict=True):
        if _is_grid(ruling, Lines.SEYES):
            _rule_seyes_row(pattern, ruling, rulings, left, right, writing)
        elif _is_grid(ruling, Lines.SQUARES):
            side = ruling.bottom - ruling.top
            _rule_squares(pattern, ruling, _boxes(runs, side) if runs else _empty_boxes(side, left, right))
        else:
            _rule_lines(pattern, ruling, left, right)
    return pattern


def seyes_paper(
    square_mm: float, squares: int, left: float, right: float, top: float, start: float
) -> Pattern:
    """Unbroken paper, `squares` deep, with an upright at `start`."""
    pattern = Pattern()
    steps = range(squares * INTERLINES + 1)
    _rule_seyes(pattern, top, square_mm / INTERLINES, steps, left, right, start, Weight.HEAVY)
    return pattern


def squared_paper(ruling: Ruling, left: float, squares: int) -> Pattern:
    """One row of squares that touch."""
    pattern = Pattern()
    side = ruling.bottom - ruling.top
    _rule_squares(pattern, ruling, _cut(left, left + squares * side, squares))
    return pattern


def row_height(ruling: Ruling) -> float:
    """As a ruler would measure the paper: from the top line to the lowest, or the side of a square."""
    if ruling.style is Lines.SEYES:
        return INTERLINES * _interline(ruling)
    return (ruling.base if ruling.style is Lines.THREE else ruling.bottom) - ruling.top


def empty_row(style: Lines) -> Ruling:
    """A row with the proportions that the style was made for, at no particular size."""
    heights = {Lines.SEYES: (0, 20, 30, 50), Lines.SQUARES: (0, 20, 40, 40)}.get(style, (0, 10, 20, 30))
    return Ruling(*heights, style)


def characters_of(lesson: Lesson, rulings: Sequence[Ruling]) -> list[list[Run]]:
    """The characters of each row of squares. Their strokes are counted within the row."""
    sides = [ruling.bottom - ruling.top for ruling in rulings if ruling.style is Lines.SQUARES]
    if not sides:
        return [[] for _ruling in rulings]
    side, middle = min(sides), PAGE_MM[0] / 2
    rows = characters_in(by_row(lesson.lines, rulings), lesson.text, side)
    if is_square_script(lesson.text) and count_characters(lesson.text) == 1:
        # Where such a character stands in its square is part of it: a small kana keeps to one side.
        square = Run(middle - side / 2, middle + side / 2, ())
        return [
            [
                square._replace(strokes=run.strokes)
                if square.start < run.start <= run.end < square.end
                else run
                for run in row
            ]
            for row in rows
        ]
    return rows


def squares_taken(run: Run, side_mm: float) -> int:
    """One, unless the letters are joined."""
    return max(1, math.ceil(round(run.size / side_mm, 2)))


def _is_grid(ruling: Ruling, style: Lines) -> bool:
    size = _interline(ruling) if style is Lines.SEYES else ruling.bottom - ruling.top
    return ruling.style is style and _GRID_RANGE_MM[0] <= size <= _GRID_RANGE_MM[1]


def _dashes(start: float, end: float, through: float, height_mm: float) -> Iterator[tuple[float, float]]:
    """One is centred on `through`, so that they stay put whatever part is in view."""
    dash = max(_SHORTEST_DASH_MM, min(_DASH_MM, height_mm / (2 * _LEAST_DASHES)))
    for step in range(math.floor((start - through) / dash / 2), math.ceil((end - through) / dash / 2) + 1):
        middle = through + 2 * dash * step
        first, last = max(start, middle - dash / 2), min(end, middle + dash / 2)
        if first < last:
            yield first, last


def _rule_lines(pattern: Pattern, ruling: Ruling, left: float, right: float) -> None:
    top, middle, base, bottom = ruling.heights
    pattern.across(Weight.PLAIN, top, left, right)
    if ruling.style is Lines.BAND:
        pattern.bands.append(np.array([(left, middle), (right, middle), (right, base), (left, base)]))
        pattern.across(Weight.PLAIN, middle, left, right)
    else:
        for dash in _dashes(left, right, 0, bottom - top):
            pattern.across(Weight.PLAIN, middle, *dash)
    pattern.across(Weight.HEAVY, base, left, right)
    if ruling.style is not Lines.THREE:
        pattern.across(Weight.PLAIN, bottom, left, right)


def _interline(ruling: Ruling) -> float:
    """The height of a small letter, whatever the others are: Seyès lines are always evenly spaced."""
    return ruling.base - ruling.middle or (ruling.base - ruling.top) / (INTERLINES - 1)


def _rule_seyes_row(
    pattern: Pattern,
    ruling: Ruling,
    rulings: Sequence[Ruling],
    left: float,
    right: float,
    writing: Lesson | None,
) -> None:
    """A whole square and room for tails, but no lines that would fall among those of another row."""
    interline = _interline(ruling)
    first, last = -INTERLINES, _TAIL_INTERLINES
    above = max((row for row in rulings if row.base < ruling.base), key=lambda row: row.base, default=None)
    below = min((row for row in rulings if row.base > ruling.base), key=lambda row: row.base, default=None)
    if above and (apart := _interlines_apart(above, ruling)):
        first = min(0, _TAIL_INTERLINES - apart)
    elif above:
        first = max(first, math.ceil(((above.bottom + ruling.top) / 2 - ruling.base) / interline))
    if below and not _interlines_apart(ruling, below):
        last = min(last, math.floor(((ruling.bottom + below.top) / 2 - ruling.base) / interline))
    start = PAGE_MM[0] / 2 - INTERLINES * interline / 2
    if writing and writing.strokes:
        low, high = bounds(writing.lines)
        start = high[0] + interline / 2 if reads_leftward(writing.text) else low[0] - interline / 2
    steps = range(min(first, -1), max(last, 0) + 1)
    _rule_seyes(pattern, ruling.base, interline, steps, left, right, start, Weight.PLAIN)


def _interlines_apart(upper: Ruling, lower: Ruling) -> int:
    """Zero unless both rows can lie on one unbroken sheet."""
    interline = _interline(lower)
    if not (_is_grid(upper, Lines.SEYES) and _is_grid(lower, Lines.SEYES)):
        return 0
    apart = min((lower.base - upper.base) / interline, _MOST_INTERLINES_APART + 0.5)
    in_step = max(abs(apart - round(apart)), abs(_interline(upper) / interline - 1)) < _IN_STEP
    return round(apart) if in_step else 0


def _rule_seyes(
    pattern: Pattern,
    base: float,
    interline: float,
    steps: range,
    left: float,
    right: float,
    start: float,
    others: Weight,
) -> None:
    """`steps` counts interlines down from `base`. `others` is the weight of the other squares' base lines."""
    for step in steps:
        weight = Weight.FINE if step % INTERLINES else others if step else Weight.HEAVY
        pattern.across(weight, base + step * interline, left, right)
    square = INTERLINES * interline
    top, bottom = base + steps[0] * interline, base + steps[-1] * interline
    for step in range(math.ceil((left - start) / square), math.floor((right - start) / square) + 1):
        pattern.upright(Weight.PLAIN, start + step * square, top, bottom)


def _cut(left: float, right: float, count: int) -> list[tuple[float, float]]:
    return list(pairwise(np.linspace(left, right, count + 1).tolist()))


def _empty_boxes(side: float, left: float, right: float) -> list[tuple[float, float]]:
    """One in the middle of the page, and as many beside it as there is room for."""
    edge = (PAGE_MM[0] - side) / 2
    before = max(0, math.floor((edge - left) / side))
    after = max(1, math.floor((right - edge) / side))
    return _cut(edge - before * side, edge + after * side, before + after)


def _boxes(runs: Sequence[Run], side: float) -> Iterator[tuple[float, float]]:
    """A square round each character. Letters that stand too close for that get narrower boxes."""
    gaps = [math.inf, *((after.start - before.end) / 2 for before, after in pairwise(runs)), math.inf]
    for run, (before, after) in zip(runs, pairwise(gaps), strict=True):
        count = squares_taken(run, side)
        spare = (count * side - run.size) / 2
        least = min(spare, before, after)
        # Neighbours share a side, where each could reach it. Elsewhere the character stays in the middle.
        before, after = (
            gap if gap <= min(spare, least + _SQUARE_MARGIN * side) else least for gap in (before, after)
        )
        yield from _cut(run.start - before, run.end + after, count)


def _rule_squares(pattern: Pattern, ruling: Ruling, boxes: Iterable[tuple[float, float]]) -> None:
    top, bottom = ruling.top, ruling.bottom
    y = (top + bottom) / 2
    for left, right in boxes:
        x = (left + right) / 2
        for dash in _dashes(left, right, x, bottom - top):
            pattern.across(Weight.FINE, y, *dash)
        roomy = right - left >= _NARROW_BOX * (bottom - top)
        for dash in _dashes(top, bottom, y, bottom - top) if roomy else ():
            pattern.upright(Weight.FINE, x, *dash)
        if ruling.base < bottom:  # letters with tails need something to stand on
            pattern.across(Weight.PLAIN, ruling.base, left, right)
        corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        pattern.lines[Weight.HEAVY if roomy else Weight.PLAIN].append(np.array(corners))


def square_row(top: float, side_mm: float) -> Ruling:
    """For characters that fill a square, and have no line to stand on."""
    return Ruling(0, side_mm / 2, side_mm, side_mm, Lines.SQUARES).moved(top)


def ruled(lesson: Lesson, style: Lines) -> Lesson:
    """The same strokes on another kind of paper. Writing with no rows is given some; a drawing is not."""
    if not lesson.rulings and lesson.kind is Kind.CHARACTER and lesson.strokes:
        lesson = _with_squares(lesson)
    return replace(lesson, rulings=tuple(_restyled(ruling, style) for ruling in lesson.rulings))


def _restyled(ruling: Ruling, style: Lines) -> Ruling:
    if ruling.style is not Lines.SQUARES or style is Lines.SQUARES or ruling.base < ruling.bottom:
        return replace(ruling, style=style)
    # The lines close in on the characters, which stood clear of their squares' sides.
    margin = _SQUARE_MARGIN * (ruling.bottom - ruling.top)
    return Ruling(ruling.top + margin, ruling.middle, ruling.base - margin, ruling.bottom, style).moved(0)


def _with_squares(lesson: Lesson) -> Lesson:
    low, high = bounds(lesson.lines)
    for figure in lesson.backdrop:  # a square that is drawn round the character gives way to a ruled one
        (left, top), (right, bottom) = around = bounds(figure.outlines)
        is_square = math.isclose(right - left, bottom - top, rel_tol=0.01)
        if is_square and not figure.fill and (around[0] <= low).all() and (high <= around[1]).all():
            others = tuple(other for other in lesson.backdrop if other is not figure)
            return replace(lesson, rulings=(square_row(top, bottom - top),), backdrop=others)
    count = count_characters(lesson.text)
    runs = runs_of(lesson.lines, DOWN)
    character_mm = math.sqrt(np.prod(high - low) / max(count, 1))
    span_mm = _ROW_SPAN * max(character_mm, *(run.size for run in runs))
    (rows,) = gathered([runs], within_mm=span_mm, most=count)
    size_mm = max(1.0, *(row.size for row in rows), (high - low)[0] if count == 1 else 0)
    side = min(size_mm / (1 - 2 * _SQUARE_MARGIN), PAGE_MM[1])
    side = min([side, *(below.middle - above.middle for above, below in pairwise(rows))])
    return replace(lesson, rulings=tuple(square_row(row.middle - side / 2, side) for row in rows))
