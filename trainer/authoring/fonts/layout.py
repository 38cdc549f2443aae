"""Words on rows and pages. Lengths are in ems unless they say otherwise."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from trainer.authoring.fonts.runs import SQUARE_SCRIPTS, letters_of, level_runs, runs_of
from trainer.authoring.wrapping import wrap
from trainer.geometry import PAGE_MM
from trainer.language.bidi import is_leftward, left_to_right, reads_leftward

_MARGIN_MM = 10.0
_ROOM_MM = (PAGE_MM[0] - 2 * _MARGIN_MM, PAGE_MM[1] - 2 * _MARGIN_MM)
_EASY_HEIGHT_MM = 20  # unless asked for smaller letters, text goes on to another page rather than shrink
_SMALLEST_WHOLE_WORD_MM = 14  # but it shrinks this far rather than break a word
# Gaps between ink, in heights of a capital.
_WORD_GAP = 0.5
_ROW_GAP = 0.2
_CHARACTER_GAP = 0.18  # between Chinese characters, and where the direction changes within a word
_MOST_LETTERS_IN_A_ROW = 120
_HYPHENS = "-–—/"
_ROUNDING = 1e-9

Box = tuple[float, float, float, float]  # left, top, right and bottom
Measure = Callable[[str, bool], Box | None]  # the ink of some text, given whether it runs leftward


@dataclass(frozen=True)
class ShapedPiece:
    """A word, or as much of one as has one direction and stays together on a row."""

    text: str
    level: int  # as language.bidi gives it for the whole paragraph
    box: Box
    paragraph_leftward: bool
    space_level: int | None  # of the space before it, if there is one

    @property
    def leftward(self) -> bool:
        return is_leftward(self.level)

    @property
    def width(self) -> float:
        return self.box[2] - self.box[0]

    @property
    def gap(self) -> float:
        """Before it, in heights of a capital."""
        return _CHARACTER_GAP if self.space_level is None else _WORD_GAP


_Word = list[ShapedPiece]  # a row is broken only between these


@dataclass(frozen=True)
class Place:
    piece: ShapedPiece
    page: int
    origin_mm: tuple[float, float]


@dataclass(frozen=True)
class PageLayout:
    scale: float  # millimetres to the em
    base_lines_mm: list[float]  # of the rows of a page
    places: list[Place]  # in writing order


def lay_out(
    text: str,
    measure: Measure,
    capital: float,
    span: tuple[float, float] | None,
    heights_mm: tuple[float, float],
) -> PageLayout | None:
    """Sets the text as large as one page allows between two heights of a capital; None if it has no ink.

    `span` is the top and bottom of the ruled lines, which a row must hold as well as its ink.
    """
    lines = [words for line in text.splitlines() if (words := _words(line, measure))]
    if not lines:
        return None
    spans = [(piece.box[1], piece.box[3]) for line in lines for word in line for piece in word]
    if span:
        spans.append(span)
    top = min(top for top, _bottom in spans)
    bottom = max(bottom for _top, bottom in spans)
    pitch = bottom - top + _ROW_GAP * capital
    room_width_mm, room_height_mm = _ROOM_MM

    def widest_word(lines: list[list[_Word]]) -> float:
        return max(_width([word], capital) for line in lines for word in line)

    def rows_at(lines: list[list[_Word]], scale: float) -> list[list[_Word]]:
        return [
            row
            for line in lines
            for row in wrap(line, room_width_mm / scale, partial(_width, capital=capital))
        ]

    def rows_on_a_page(scale: float) -> int:
        return int((room_height_mm / scale + _ROW_GAP * capital) / pitch + _ROUNDING)

    least_mm, height_mm = heights_mm
    widest = widest_word(lines)
    must_break_a_word = widest * _SMALLEST_WHOLE_WORD_MM / capital > room_width_mm
    while height_mm - 1 >= least_mm:
        scale = height_mm / capital
        whole = widest * scale <= room_width_mm
        if height_mm <= _EASY_HEIGHT_MM and (whole or must_break_a_word):
            break
        if whole and len(rows_at(lines, scale)) <= rows_on_a_page(scale):
            break
        height_mm -= 1
    scale = min(height_mm / capital, room_height_mm / (bottom - top))
    room = room_width_mm / scale
    lines = [[part for word in line for part in _broken(word, room, measure, capital)] for line in lines]
    scale = min(scale, room_width_mm / widest_word(lines))
    rows = rows_at(lines, scale)

    on_a_page = min(len(rows), rows_on_a_page(scale)) or 1
    first_mm = (PAGE_MM[1] - (on_a_page * pitch - _ROW_GAP * capital) * scale) / 2 - top * scale
    base_lines_mm = [first_mm + number * pitch * scale for number in range(on_a_page)]
    block = max(_width(row, capital) for row in rows)
    places = []
    for number, row in enumerate(rows):
        page, row_on_page = divmod(number, on_a_page)
        pieces = [piece for word in row for piece in word]
        indent = block - _width(row, capital) if pieces[0].paragraph_leftward else 0.0
        for piece, x in zip(pieces, _origins(pieces, capital), strict=True):
            x_mm = PAGE_MM[0] / 2 + (x + indent - block / 2) * scale
            places.append(Place(piece, page, (x_mm, base_lines_mm[row_on_page])))
    return PageLayout(scale, base_lines_mm, places)


def _words(paragraph: str, measure: Measure) -> list[_Word]:
    leftward = reads_leftward(paragraph)
    words: list[_Word] = []
    space_level = None
    for run, level in level_runs(paragraph):
        if run.isspace():
            space_level = level
            continue
        for text in _unbreakable_parts(run):
            if box := measure(text, is_leftward(level)):
                if not words or space_level is not None or _may_begin_a_row(text):
                    words.append([])
                words[-1].append(ShapedPiece(text, level, box, leftward, space_level))
                space_level = None
    return words


def _may_begin_a_row(text: str) -> bool:
    """Chinese and Japanese have no spaces, and may break before any character."""
    return text[0].isalpha() and runs_of(text[0])[0].script in SQUARE_SCRIPTS - {"Hang"}


def _unbreakable_parts(text: str) -> list[str]:
    parts: list[str] = []
    for letter in letters_of(text):
        if not parts or _may_begin_a_row(letter):
            parts.append("")
        parts[-1] += letter
    return parts


def _broken(word: _Word, room: float, measure: Measure, capital: float) -> list[_Word]:
    """The word in parts that each fit a row."""
    if _width([word], capital) <= room:
        return [word]
    return [[part] for piece in word for part in _split(piece, room, measure)]


def _split(piece: ShapedPiece, room: float, measure: Measure) -> Iterator[ShapedPiece]:
    """A piece in parts that each fit a row, broken after a hyphen where there is one."""
    letters = letters_of(piece.text)
    space_level = piece.space_level
    while letters:
        end = 1
        while end < min(len(letters), _MOST_LETTERS_IN_A_ROW):
            box = measure("".join(letters[: end + 1]), piece.leftward)
            if box and box[2] - box[0] > room:
                end = next((at for at in range(end, 0, -1) if letters[at - 1] in _HYPHENS), end)
                break
            end += 1
        text = "".join(letters[:end])
        letters = letters[end:]
        if box := measure(text, piece.leftward):
            yield replace(piece, text=text, box=box, space_level=space_level)
            space_level = piece.level


def _width(row: list[_Word], capital: float) -> float:
    return sum(piece.width + piece.gap * capital for word in row for piece in word) - row[0][0].gap * capital


def _origins(row: list[ShapedPiece], capital: float) -> list[float]:
    """Where each piece of a row is set. Gaps are put in order along with the pieces, as spaces are."""
    slots: list[tuple[int | None, float]] = [(0, row[0].width)]  # which piece, or None for a gap; its width
    levels = [row[0].level]
    for index, (before, piece) in enumerate(pairwise(row), start=1):
        gap_level = min(before.level, piece.level) if piece.space_level is None else piece.space_level
        slots += [(None, piece.gap * capital), (index, piece.width)]
        levels += [gap_level, piece.level]
    origins = [0.0] * len(row)
    x = 0.0
    for number, width in left_to_right(slots, levels):
        if number is not None:
            origins[number] = x - row[number].box[0]
        x += width
    return origins
