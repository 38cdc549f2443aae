"""Text to a ruled lesson in a handwriting scheme."""

import hashlib
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from trainer.authoring.schemes import DEFAULTS, Scheme, find_scheme
from trainer.authoring.schemes.alphabet import Alphabet, alphabet
from trainer.authoring.schemes.curves import path_of
from trainer.authoring.schemes.scheme import BASE, TOP
from trainer.authoring.school.directions import Written, in_row_order, write
from trainer.authoring.school.words import write_word
from trainer.authoring.wrapping import wrap
from trainer.errors import BadValueError, UserError
from trainer.geometry import PAGE_MM
from trainer.language import _, ngettext
from trainer.library import Kind, Lesson, OtherWay, Ruling, Stroke

HEIGHTS_MM = (8.0, 72.0)  # the least and the most for a capital
MOST_CHARACTERS = 2000
_MARGIN_MM = 10.0
_ROOM_MM = (PAGE_MM[0] - 2 * _MARGIN_MM, PAGE_MM[1] - 2 * _MARGIN_MM)
_EASY_HEIGHT_MM = 20  # unless asked for smaller letters, text goes on to another page rather than shrink
_ROW_GAP = 20.0  # in the scheme's units, where a capital is 100 high
_OVERSHOOT = 1.0  # a tail may pass the bottom line by this much without needing more room
_LONGEST_TITLE = 40
_LONGEST_SHOWN = 5  # of a letter and its accents, in a message
_TEXT_IN_ID = 30  # characters
_HYPHENS = "-–—/"


@dataclass(frozen=True)
class _Rows:
    """What every row of a text has in common, in the scheme's units."""

    top: float
    bottom: float
    space: float

    @property
    def pitch(self) -> float:
        return self.bottom - self.top + _ROW_GAP

    def on_a_page(self, scale: float) -> int:
        fitting = (_ROOM_MM[1] / scale + _ROW_GAP) / self.pitch
        return int(fitting + 1e-9)  # rounding must not lose a row that fits exactly

    def width(self, row: list[Written]) -> float:
        return sum(written.word.width for written in row) + self.space * (len(row) - 1)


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


def can_write(text: str, style: str | None = None, *, scheme: Scheme | str | None = None) -> bool:
    """Whether `school_lesson` would accept the text."""
    try:
        _read(text, alphabet(find_scheme(scheme, style)))
    except UserError:
        return False
    return True


def school_lesson(
    text: str, *, style: str | None = None, height_mm: float | None = None, scheme: Scheme | str | None = None
) -> Lesson:
    """The text on ruled lines, wrapped onto rows and pages. A newline starts a row.

    It is written in `scheme`, or in its partner if `style` is the other of "print" and "cursive".
    `height_mm` is the height of a capital. By default it is the most that one page allows, but at least 20.
    """
    scheme = find_scheme(scheme, style)
    letters = alphabet(scheme)
    check_height(height_mm)
    paragraphs = [[write(word, letters) for word in line] for line in _read(text, letters)]
    words = [written.word for line in paragraphs for written in line]
    lowest = max(word.bottom for word in words)
    sizes = _Rows(
        top=min(TOP, *(word.top for word in words)),
        bottom=lowest if lowest > scheme.lines.bottom + _OVERSHOOT else scheme.lines.bottom,
        space=scheme.space,
    )
    tallest_mm = _ROOM_MM[1] * BASE / (sizes.bottom - sizes.top)
    widest = max(word.width for word in words)
    if widest * HEIGHTS_MM[1] / BASE > _ROOM_MM[0]:  # a word can be split, but not a letter
        widest = max(write([one], letters).word.width for one in _used(paragraphs))
    widest_mm = _ROOM_MM[0] * BASE / max(widest, 1.0)
    scale = min(height_mm or _best_height_mm(paragraphs, sizes), tallest_mm, widest_mm) / BASE
    width = _ROOM_MM[0] / scale
    rows: list[list[Written]] = []
    for line in paragraphs:
        parts = [part for written in line for part in _split(written, width, letters)]
        rows += wrap(parts, width, sizes.width)
    rulings, strokes = _lay_out(rows, sizes, scale, scheme)
    text = "\n".join(" ".join("".join(written.characters) for written in line) for line in paragraphs)
    text = unicodedata.normalize("NFC", text)
    return Lesson(
        id=_lesson_id(text, scheme, height_mm),
        title=_title(text),
        kind=Kind.CHARACTER,
        text=text,
        credit=scheme.credit,
        rulings=rulings,
        strokes=strokes,
        others=tuple(
            OtherWay(character, path_of(write_word([letter], letters, _runs_leftward(character)).curves))
            for character in _used(paragraphs)
            for letter in letters.other_ways(character)
        ),
    )


def _runs_leftward(character: str) -> bool:
    return unicodedata.bidirectional(character[0]) in ("R", "AL")


def _used(paragraphs: list[list[Written]]) -> list[str]:
    return list(dict.fromkeys(one for line in paragraphs for written in line for one in written.characters))


def _read(text: str, letters: Alphabet) -> list[list[list[str]]]:
    """The characters of each word of each line."""
    if len(text) > MOST_CHARACTERS:
        raise UserError(
            ngettext(
                "The text is longer than {count:,} character; split it into several lessons.",
                "The text is longer than {count:,} characters; split it into several lessons.",
                MOST_CHARACTERS,
            )
        )
    lines = [
        [word for word in map(letters.characters_of, line.split()) if word] for line in text.splitlines()
    ]
    if not any(lines):
        raise UserError(_("There is nothing to write; type a letter or a word."))
    for character in (one for line in lines for word in line for one in word):
        if letters.letter(character) is None:
            raise _lacking(character)
    return [line for line in lines if line]


def _lacking(letter: str) -> UserError:
    letter = letter[:_LONGEST_SHOWN]
    codes = " ".join(f"U+{ord(character):04X}" for character in letter)
    shown = f'"{letter}" ({codes})' if letter.isprintable() else codes
    return UserError(
        _("The school alphabet has no {letter}; leave it out or choose a font that has it.", letter=shown)
    )


def _best_height_mm(paragraphs: list[list[Written]], sizes: _Rows) -> float:
    """The largest whole height at which the text fits one page with no word split."""
    widest = max(written.word.width for line in paragraphs for written in line)
    for height_mm in range(int(HEIGHTS_MM[1]), _EASY_HEIGHT_MM, -1):
        scale = height_mm / BASE
        width = _ROOM_MM[0] / scale
        row_count = sum(len(wrap(line, width, sizes.width)) for line in paragraphs)
        if widest <= width and row_count <= sizes.on_a_page(scale):
            return height_mm
    return _EASY_HEIGHT_MM


def _split(written: Written, width: float, letters: Alphabet) -> Iterator[Written]:
    """A word in parts that each fit a row, broken after a hyphen where there is one."""
    if written.word.width <= width:
        yield written
        return
    characters = written.characters
    start = 0
    total = len(characters)
    most = 1 + int(2 * total * width / written.word.width)  # twice an average row bounds the search

    def width_up_to(end: int) -> float:
        return write(characters[start:end], letters).word.width

    while start < total:
        ends = range(start + 1, min(total, start + most) + 1)
        fitting = bisect_right(ends, width, key=width_up_to)
        end = start + max(1, fitting)
        if end < total:
            end = next((at for at in range(end, start, -1) if characters[at - 1] in _HYPHENS), end)
        yield write(characters[start:end], letters)
        start = end


def _lay_out(
    rows: list[list[Written]], sizes: _Rows, scale: float, scheme: Scheme
) -> tuple[tuple[Ruling, ...], tuple[Stroke, ...]]:
    """Rows share the edge where they begin, and the block that they make is centred on the page."""
    on_a_page = min(len(rows), sizes.on_a_page(scale))
    block = max(map(sizes.width, rows))
    left_mm = (PAGE_MM[0] - block * scale) / 2
    first_mm = (PAGE_MM[1] - (on_a_page * sizes.pitch - _ROW_GAP) * scale) / 2 - sizes.top * scale
    tops_mm = [first_mm + number * sizes.pitch * scale for number in range(on_a_page)]
    leftward = any(written.leftward for row in rows for written in row)
    strokes: list[Stroke] = []
    for number, row in enumerate(rows):
        page, place = divmod(number, on_a_page)
        origin = complex(left_mm + (block - sizes.width(row)) * scale * leftward, tops_mm[place])
        origins = {}
        for at in in_row_order([written.leftward for written in row], leftward):
            origins[at] = origin
            origin += (row[at].word.width + sizes.space) * scale
        for at, written in enumerate(row):
            curves = written.word.curves
            strokes += (Stroke(curve.moved(origins[at], scale).path(), page=page) for curve in curves)
    return tuple(scheme.lines.ruling.moved(y, scale) for y in tops_mm), tuple(strokes)


def _title(text: str) -> str:
    title = " ".join(text.split())
    return title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1].rstrip() + "…"


def _lesson_id(text: str, scheme: Scheme, height_mm: float | None) -> str:
    """The same for the same request, so that progress on a name adds up; different for Ann and ann."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    digest = hashlib.sha256(f"{text}\n{height_mm and float(height_mm)}".encode()).hexdigest()[:8]
    name = scheme.style if scheme.id in DEFAULTS.values() else scheme.id
    return "-".join(["text", name, *re.findall(r"[a-z0-9]+", plain[:_TEXT_IN_ID]), digest])
