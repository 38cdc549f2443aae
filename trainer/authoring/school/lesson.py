"""Text to a ruled lesson in the built-in school alphabets, print and joined cursive."""

import hashlib
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from trainer.authoring.school.alphabet import BASE, BOTTOM, MIDDLE, TOP, Alphabet, Glyph, alphabet, letters_of
from trainer.authoring.school.words import Word, write_word
from trainer.authoring.wrapping import wrap
from trainer.errors import BadValueError, UserError
from trainer.geometry import PAGE_MM
from trainer.language import _, ngettext
from trainer.library import Kind, Lesson, Ruling, Stroke

STYLES = ("print", "cursive")
HEIGHTS_MM = (8.0, 72.0)  # the least and the most for a capital
MOST_CHARACTERS = 2000
_MARGIN_MM = 10.0
_ROOM_MM = (PAGE_MM[0] - 2 * _MARGIN_MM, PAGE_MM[1] - 2 * _MARGIN_MM)
_EASY_HEIGHT_MM = 20  # unless asked for smaller letters, text goes on to another page rather than shrink
_WORD_GAP = 60.0  # this and the next are in the alphabet's units, where a capital is 100 high
_ROW_GAP = 20.0
_LONGEST_TITLE = 40
_LONGEST_SHOWN = 5  # of a letter and its accents, in a message
_TEXT_IN_ID = 30  # characters
_HYPHENS = "-–—/"


@dataclass(frozen=True)
class _Written:
    letters: list[str]
    glyphs: list[Glyph]
    word: Word


def check_height(height_mm: float | None) -> None:
    """Refuses a capital's height that no lesson can have, in the school alphabet or in a font."""
    if height_mm is not None and not HEIGHTS_MM[0] <= height_mm <= HEIGHTS_MM[1]:
        raise BadValueError(
            _(
                "Letters cannot be {height:g} mm high; choose {least:g} to {most:g} mm.",
                height=height_mm,
                least=HEIGHTS_MM[0],
                most=HEIGHTS_MM[1],
            )
        )


def can_write(text: str, style: str = "print") -> bool:
    """Whether `school_lesson` would accept the text."""
    try:
        _read(text, _alphabet(style))
    except UserError:
        return False
    return True


def school_lesson(text: str, *, style: str = "print", height_mm: float | None = None) -> Lesson:
    """The text on ruled lines, wrapped onto rows and pages. A newline starts a row.

    `height_mm` is the height of a capital. By default it is the most that one page allows, but at least 20.
    """
    letters = _alphabet(style)
    check_height(height_mm)
    paragraphs = [
        [_Written(word, glyphs, write_word(glyphs, letters)) for word, glyphs in line]
        for line in _read(text, letters)
    ]
    top = min(TOP, *(written.word.top for line in paragraphs for written in line))
    tallest_mm = _ROOM_MM[1] * BASE / (BOTTOM - top)
    scale = min(height_mm or _best_height_mm(paragraphs, top), tallest_mm) / BASE
    width = _ROOM_MM[0] / scale
    rows: list[list[Word]] = []
    for line in paragraphs:
        parts = [part for written in line for part in _split(written, width, letters)]
        rows += wrap(parts, width, _row_width)
    rulings, strokes = _lay_out(rows, top, scale)
    text = "\n".join(" ".join("".join(written.letters) for written in line) for line in paragraphs)
    text = unicodedata.normalize("NFC", text)
    return Lesson(
        id=_lesson_id(text, style, height_mm),
        title=_title(text),
        kind=Kind.CHARACTER,
        text=text,
        rulings=rulings,
        strokes=strokes,
    )


def _alphabet(style: str) -> Alphabet:
    if style not in STYLES:
        raise BadValueError(
            _(
                'There is no writing style "{style}"; choose {one} or {other}.',
                style=style,
                one=STYLES[0],
                other=STYLES[1],
            )
        )
    return alphabet(style)


def _read(text: str, letters: Alphabet) -> list[list[tuple[list[str], list[Glyph]]]]:
    """The letters and glyphs of each word of each line."""
    if len(text) > MOST_CHARACTERS:
        raise UserError(
            ngettext(
                "The text is longer than {count:,} character; split it into several lessons.",
                "The text is longer than {count:,} characters; split it into several lessons.",
                MOST_CHARACTERS,
            )
        )
    lines = [[word for word in map(letters_of, line.split()) if word] for line in text.splitlines()]
    if not any(lines):
        raise UserError(_("There is nothing to write; type a letter or a word."))
    used = dict.fromkeys(letter for line in lines for word in line for letter in word)
    glyphs = {letter: letters.glyph(letter) or _refuse(letter) for letter in used}
    return [[(word, [glyphs[letter] for letter in word]) for word in line] for line in lines if line]


def _refuse(letter: str) -> Glyph:
    letter = letter[:_LONGEST_SHOWN]
    codes = " ".join(f"U+{ord(character):04X}" for character in letter)
    shown = f'"{letter}" ({codes})' if letter.isprintable() else codes
    raise UserError(
        _("The school alphabet has no {letter}; leave it out or choose a font that has it.", letter=shown)
    )


def _best_height_mm(paragraphs: list[list[_Written]], top: float) -> float:
    """The largest whole height at which the text fits one page with no word split."""
    lines = [[written.word for written in line] for line in paragraphs]
    widest = max(word.width for line in lines for word in line)
    for height_mm in range(int(HEIGHTS_MM[1]), _EASY_HEIGHT_MM, -1):
        scale = height_mm / BASE
        width = _ROOM_MM[0] / scale
        row_count = sum(len(wrap(line, width, _row_width)) for line in lines)
        if widest <= width and row_count <= _rows_on_a_page(top, scale):
            return height_mm
    return _EASY_HEIGHT_MM


def _rows_on_a_page(top: float, scale: float) -> int:
    fitting = (_ROOM_MM[1] / scale + _ROW_GAP) / (BOTTOM - top + _ROW_GAP)
    return int(fitting + 1e-9)  # rounding must not lose a row that fits exactly


def _split(written: _Written, width: float, letters: Alphabet) -> Iterator[Word]:
    """A word in parts that each fit a row, broken after a hyphen where there is one."""
    if written.word.width <= width:
        yield written.word
        return
    start = 0
    total = len(written.glyphs)
    most = 1 + int(2 * total * width / written.word.width)  # twice an average row bounds the search

    def width_up_to(end: int) -> float:
        return write_word(written.glyphs[start:end], letters).width

    while start < total:
        ends = range(start + 1, min(total, start + most) + 1)
        fitting = bisect_right(ends, width, key=width_up_to)
        end = start + max(1, fitting)
        if end < total:
            end = next((at for at in range(end, start, -1) if written.letters[at - 1] in _HYPHENS), end)
        yield write_word(written.glyphs[start:end], letters)
        start = end


def _row_width(row: list[Word]) -> float:
    return sum(word.width for word in row) + _WORD_GAP * (len(row) - 1)


def _lay_out(
    rows: list[list[Word]], top: float, scale: float
) -> tuple[tuple[Ruling, ...], tuple[Stroke, ...]]:
    """Rows share a left edge, and the block that they make is centred on the page."""
    on_a_page = min(len(rows), _rows_on_a_page(top, scale))
    pitch = BOTTOM - top + _ROW_GAP
    left_mm = (PAGE_MM[0] - max(map(_row_width, rows)) * scale) / 2
    first_mm = (PAGE_MM[1] - (on_a_page * pitch - _ROW_GAP) * scale) / 2 - top * scale
    tops_mm = [first_mm + number * pitch * scale for number in range(on_a_page)]
    strokes: list[Stroke] = []
    for number, row in enumerate(rows):
        page, place = divmod(number, on_a_page)
        origin = complex(left_mm, tops_mm[place])
        for word in row:
            strokes += (Stroke(curve.moved(origin, scale).path(), page=page) for curve in word.curves)
            origin += (word.width + _WORD_GAP) * scale
    rulings = (Ruling(TOP, MIDDLE, BASE, BOTTOM).moved(y, scale) for y in tops_mm)
    return tuple(rulings), tuple(strokes)


def _title(text: str) -> str:
    title = " ".join(text.split())
    return title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1].rstrip() + "…"


def _lesson_id(text: str, style: str, height_mm: float | None) -> str:
    """The same for the same request, so that progress on a name adds up; different for Ann and ann."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    digest = hashlib.sha256(f"{text}\n{height_mm and float(height_mm)}".encode()).hexdigest()[:8]
    return "-".join(["text", style, *re.findall(r"[a-z0-9]+", plain[:_TEXT_IN_ID]), digest])
