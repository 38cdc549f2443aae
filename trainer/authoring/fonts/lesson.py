"""Text in a font to a lesson."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable

import msgspec

from trainer.authoring.fonts.choice import FontChoice
from trainer.authoring.fonts.face import Face
from trainer.authoring.fonts.layout import lay_out
from trainer.authoring.fonts.loading import load_face
from trainer.authoring.fonts.measuring import capital_height, has_guide_lines, ruling_of
from trainer.authoring.fonts.runs import COMMON, cleaned, letters_of, runs_of
from trainer.authoring.fonts.writer import FontWord, writer_for
from trainer.authoring.school import HEIGHTS_MM, MOST_CHARACTERS
from trainer.errors import BadValueError, UserError
from trainer.library import Kind, Lesson, Ruling, Stroke
from trainer.library.lessonfile import MOST_STROKES

_LONGEST_TITLE = 40
_MOST_NAMED = 8


def font_lesson(
    text: str, choice: FontChoice, height_mm: float | None, progress: Callable[[float], None] | None
) -> Lesson:
    if len(text) > MOST_CHARACTERS:
        raise UserError(
            f"The text is longer than {MOST_CHARACTERS:,} characters; split it into several lessons."
        )
    if height_mm is not None and not HEIGHTS_MM[0] <= height_mm <= HEIGHTS_MM[1]:
        raise BadValueError(
            f"Letters cannot be {height_mm:g} mm high; choose {HEIGHTS_MM[0]:g} to {HEIGHTS_MM[1]:g} mm."
        )
    text = cleaned(text)
    if not text:
        raise UserError("There is nothing to write; type a letter or a word.")
    face = load_face(choice)
    _check_characters(face, text)
    if has_guide_lines(face):
        raise UserError(
            f"{face.name} has ruled lines drawn into its letters; choose the version without them."
        )
    writer = writer_for(face)
    scripts = Counter(run.script for word in text.split() for run in runs_of(word) if run.script != COMMON)
    ruling = ruling_of(face, scripts.most_common(1)[0][0] if scripts else "Latn")
    layout = lay_out(
        text,
        writer.extent,
        ruling.base - ruling.top if ruling else capital_height(face),
        (ruling.top, ruling.bottom) if ruling else None,
        (height_mm, height_mm) if height_mm else HEIGHTS_MM,
    )
    if layout is None:
        raise UserError("There is nothing to write; type a letter or a word.")

    strokes: list[Stroke] = []
    words = []
    for done, (piece, page, x_mm, y_mm) in enumerate(layout.places, start=1):
        words.append(writer.write(piece.text, piece.line_leftward))
        for line in words[-1].strokes:
            strokes.append(Stroke.from_points(line * layout.scale + (x_mm, y_mm), page=page))
        if len(strokes) > MOST_STROKES:
            raise UserError(
                f"The text takes more than {MOST_STROKES:,} strokes; split it into several lessons."
            )
        if progress:
            progress(done / len(layout.places))
    rulings = [
        Ruling(*(round(y_mm + line * layout.scale, 2) for line in msgspec.structs.astuple(ruling)))
        for y_mm in layout.base_lines_mm
        if ruling
    ]
    title = " ".join(text.split())
    return Lesson(
        id=_lesson_id(text, face.name, choice, height_mm),
        title=title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1].rstrip() + "…",
        kind=Kind.CHARACTER,
        text=text,
        credit=f"Letter shapes from the font {face.name}",
        notes=_notes(words),
        rulings=tuple(rulings),
        strokes=tuple(strokes),
    )


def _check_characters(face: Face, text: str) -> None:
    """A font may also lack a letter by giving it an empty glyph."""
    letters = dict.fromkeys(letter for word in text.split() for letter in letters_of(word))
    missing = [
        letter
        for letter in letters
        if not face.has(letter) or (letter[0].isalnum() and face.text_ink(letter).is_empty)
    ]
    if missing:
        names = [
            f'"{letter[:4]}" (U+{ord(letter[0]):04X})' if letter.isprintable() else f"U+{ord(letter[0]):04X}"
            for letter in missing
        ]
        them = "it" if len(missing) == 1 else "them"
        raise UserError(
            f"The font {face.name} has no {_listed(names, 'or')}; leave {them} out or choose another font."
        )


def _listed(items: Iterable[str], conjunction: str = "and") -> str:
    *others, last = names = list(dict.fromkeys(items))
    if len(names) > _MOST_NAMED:
        others, last = names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} more"
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def _notes(words: list[FontWord]) -> tuple[str, ...]:
    notes = []
    if scripts := [name for word in words for name in word.guessed_scripts]:
        notes.append(f"The stroke order for {_listed(scripts)} writing is a guess; check each stroke.")
    if letters := [f'"{letter}"' for word in words for letter in word.guessed_letters]:
        notes.append(f"The stroke order of {_listed(letters)} is a guess in this font; check it.")
    return tuple(notes)


def _lesson_id(text: str, font_name: str, choice: FontChoice, height_mm: float | None) -> str:
    """The same for the same request on any computer, so that progress on a word adds up."""
    request = (
        text,
        font_name,
        [(tag, float(value)) for tag, value in choice.axes],
        height_mm and float(height_mm),
    )
    digest = hashlib.sha256(repr(request).encode()).hexdigest()[:8]
    plain = unicodedata.normalize("NFKD", f"{font_name[:24]} {text[:30]}").encode("ascii", "ignore").decode()
    return "-".join(["text", *re.findall(r"[a-z0-9]+", plain.lower()[:60]), digest])
