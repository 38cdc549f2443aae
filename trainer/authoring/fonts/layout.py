"""Words on rows and pages. Lengths are in ems unless they say otherwise."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from trainer.authoring.fonts.runs import SQUARE_SCRIPTS, left_to_right, letters_of, reads_leftward, runs_of
from trainer.authoring.wrapping import wrap
from trainer.geometry import PAGE_MM

_MARGIN_MM = 10.0
_ROOM_MM = (PAGE_MM[0] - 2 * _MARGIN_MM, PAGE_MM[1] - 2 * _MARGIN_MM)
_EASY_HEIGHT_MM = 20  # unless asked for smaller letters, text goes on to another page rather than shrink
_SMALLEST_WHOLE_WORD_MM = 14  # but it shrinks this far rather than break a word
_WORD_GAP, _ROW_GAP, _CHARACTER_GAP = 0.5, 0.2, 0.18  # in heights of a capital
_MOST_LETTERS_IN_A_ROW = 120
_HYPHENS = "-–—/"

Box = tuple[float, float, float, float]
Measure = Callable[[str, bool], Box | None]


@dataclass(frozen=True)
class PlacedPiece:
    """A word, or as much of one as stays together on a row."""

    text: str
    line_leftward: bool
    box: Box
    spaced: bool = True  # whether a space comes before it

    @property
    def width(self) -> float:
        return self.box[2] - self.box[0]


@dataclass(frozen=True)
class PageLayout:
    scale: float  # millimetres to the em
    base_lines_mm: list[float]  # of the rows of a page
    places: list[
        tuple[PlacedPiece, int, float, float]
    ]  # in writing order: its page, and its origin in millimetres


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
    lines = [pieces for line in text.splitlines() if (pieces := list(_pieces(line, measure)))]
    if not lines:
        return None
    every = [piece for line in lines for piece in line]
    top = min(*(piece.box[1] for piece in every), span[0] if span else 1e9)
    bottom = max(*(piece.box[3] for piece in every), span[1] if span else -1e9)
    pitch = bottom - top + _ROW_GAP * capital

    def row_width(row: list[PlacedPiece]) -> float:
        return _row_width(row, capital)

    def rows_on_a_page(scale: float) -> int:
        return int((_ROOM_MM[1] / scale + _ROW_GAP * capital) / pitch + 1e-9)

    least_mm, height_mm = heights_mm
    widest = max(piece.width for piece in every)
    while height_mm - 1 >= least_mm:
        scale = height_mm / capital
        whole = widest * scale <= _ROOM_MM[0]
        fits = sum(len(wrap(line, _ROOM_MM[0] / scale, row_width)) for line in lines) <= rows_on_a_page(scale)
        if whole and (fits or height_mm <= _EASY_HEIGHT_MM):
            break
        if widest * _SMALLEST_WHOLE_WORD_MM / capital > _ROOM_MM[0] and height_mm <= _EASY_HEIGHT_MM:
            break
        height_mm -= 1
    scale = min(height_mm / capital, _ROOM_MM[1] / (bottom - top))
    lines = [
        [part for piece in line for part in _split(piece, _ROOM_MM[0] / scale, measure)] for line in lines
    ]
    scale = min(scale, _ROOM_MM[0] / max(piece.width for line in lines for piece in line))
    rows = [row for line in lines for row in wrap(line, _ROOM_MM[0] / scale, row_width)]

    on_a_page = max(1, min(len(rows), rows_on_a_page(scale)))
    first_mm = (PAGE_MM[1] - (on_a_page * pitch - _ROW_GAP * capital) * scale) / 2 - top * scale
    base_lines_mm = [first_mm + number * pitch * scale for number in range(on_a_page)]
    block = max(_row_width(row, capital) for row in rows)
    places = []
    for number, row in enumerate(rows):
        page, place = divmod(number, on_a_page)
        indent = block - _row_width(row, capital) if row[0].line_leftward else 0.0
        for piece, x in zip(row, _origins(row, capital), strict=True):
            places.append(
                (piece, page, PAGE_MM[0] / 2 + (x + indent - block / 2) * scale, base_lines_mm[place])
            )
    return PageLayout(scale, base_lines_mm, places)


def _pieces(line: str, measure: Measure) -> Iterator[PlacedPiece]:
    leftward = reads_leftward(line)
    for word in line.split():
        parts = [""]
        for letter in letters_of(word):  # Chinese and Japanese have no spaces, and may break anywhere
            if parts[-1] and letter[0].isalpha() and runs_of(letter)[0].script in SQUARE_SCRIPTS - {"Hang"}:
                parts.append("")
            parts[-1] += letter
        for number, part in enumerate(parts):
            if box := measure(part, leftward):
                yield PlacedPiece(part, leftward, box, spaced=number == 0)


def _split(piece: PlacedPiece, width: float, measure: Measure) -> Iterator[PlacedPiece]:
    """A word in parts that each fit a row, broken after a hyphen where there is one."""
    if piece.width <= width:
        yield piece
        return
    letters = letters_of(piece.text)
    while letters:
        end = 1
        while end < min(len(letters), _MOST_LETTERS_IN_A_ROW):
            box = measure("".join(letters[: end + 1]), piece.line_leftward)
            if box and box[2] - box[0] > width:
                end = next((at for at in range(end, 0, -1) if letters[at - 1] in _HYPHENS), end)
                break
            end += 1
        text, letters = "".join(letters[:end]), letters[end:]
        if box := measure(text, piece.line_leftward):
            yield PlacedPiece(text, piece.line_leftward, box)


def _gap(piece: PlacedPiece, capital: float) -> float:
    return (_WORD_GAP if piece.spaced else _CHARACTER_GAP) * capital


def _row_width(row: list[PlacedPiece], capital: float) -> float:
    return sum(piece.width + _gap(piece, capital) for piece in row) - _gap(row[0], capital)


def _origins(row: list[PlacedPiece], capital: float) -> list[float]:
    line_leftward = row[0].line_leftward
    leftward = [
        reads_leftward(piece.text) if any(map(str.isalpha, piece.text)) else line_leftward for piece in row
    ]
    origins, x, before = [0.0] * len(row), 0.0, None
    for index in left_to_right(range(len(row)), leftward, line_leftward):
        if before is not None:
            x += _gap(row[max(index, before)], capital)
        origins[index] = x - row[index].box[0]
        x, before = x + row[index].width, index
    return origins
