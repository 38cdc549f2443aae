"""Text in a font to a lesson."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable

from trainer.authoring.fonts.alphabets import script_label
from trainer.authoring.fonts.choice import FontChoice
from trainer.authoring.fonts.face import Face
from trainer.authoring.fonts.layout import lay_out
from trainer.authoring.fonts.loading import load_face
from trainer.authoring.fonts.measuring import capital_height, check_unruled, ruling_of
from trainer.authoring.fonts.runs import COMMON, cleaned, letters_of, runs_of
from trainer.authoring.fonts.writer import FontWord, writer_for
from trainer.authoring.school import HEIGHTS_MM, MOST_CHARACTERS, check_height
from trainer.errors import UserError
from trainer.language import _, ngettext, pgettext
from trainer.library import Kind, Lesson, Stroke
from trainer.library.lessonfile import MOST_STROKES

_LONGEST_TITLE = 40
_MOST_NAMED = 8
_MOST_SIGNS_IN_A_LETTER = 4  # as a message shows it


def font_lesson(
    text: str, choice: FontChoice, height_mm: float | None, progress: Callable[[float], None] | None
) -> Lesson:
    if len(text) > MOST_CHARACTERS:
        raise UserError(
            _(
                "The text is longer than {most:,} characters; split it into several lessons.",
                most=MOST_CHARACTERS,
            )
        )
    check_height(height_mm)
    text = cleaned(text)
    if not text:
        raise _nothing_to_write()
    face = load_face(choice)
    _check_characters(face, text)
    check_unruled(face)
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
        raise _nothing_to_write()

    strokes: list[Stroke] = []
    words = []
    for done, place in enumerate(layout.places, start=1):
        words.append(writer.write(place.piece.text, place.piece.leftward))
        for line in words[-1].strokes:
            strokes.append(Stroke.from_points(line * layout.scale + place.origin_mm, page=place.page))
        if len(strokes) > MOST_STROKES:
            raise UserError(
                _(
                    "The text takes more than {most:,} strokes; split it into several lessons.",
                    most=MOST_STROKES,
                )
            )
        if progress:
            progress(done / len(layout.places))
    rulings = [ruling.moved(y_mm, layout.scale) for y_mm in layout.base_lines_mm if ruling]
    title = " ".join(text.split())
    return Lesson(
        id=_lesson_id(text, face.name, choice, height_mm),
        title=title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1].rstrip() + "…",
        kind=Kind.CHARACTER,
        text=text,
        credit=_("Letter shapes from the font {font}", font=face.name),
        notes=_notes(words),
        rulings=tuple(rulings),
        strokes=tuple(strokes),
    )


def _nothing_to_write() -> UserError:
    return UserError(_("There is nothing to write; type a letter or a word."))


def _check_characters(face: Face, text: str) -> None:
    """A font may also lack a letter by giving it an empty glyph."""
    letters = dict.fromkeys(letter for word in text.split() for letter in letters_of(word))
    missing = [
        letter
        for letter in letters
        if not face.has(letter) or (letter[0].isalnum() and face.text_ink(letter).is_empty)
    ]
    if missing:
        raise UserError(
            ngettext(
                "The font {font} has no {letters}; leave it out or choose another font.",
                "The font {font} has no {letters}; leave them out or choose another font.",
                len(missing),
                font=face.name,
                letters=_any_of(map(_with_its_code, missing)),
            )
        )


def _with_its_code(letter: str) -> str:
    code = f"U+{ord(letter[0]):04X}"
    return f'"{letter[:_MOST_SIGNS_IN_A_LETTER]}" ({code})' if letter.isprintable() else code


def _any_of(items: Iterable[str]) -> str:
    *others, last = names = list(dict.fromkeys(items))
    if len(names) > _MOST_NAMED:
        named = ", ".join(names[:_MOST_NAMED])
        return ngettext(
            "{items} or {count} more", "{items} or {count} more", len(names) - _MOST_NAMED, items=named
        )
    return pgettext("a list", "{items} or {last}", items=", ".join(others), last=last) if others else last


def _all_of(items: Iterable[str]) -> str:
    *others, last = names = list(dict.fromkeys(items))
    if len(names) > _MOST_NAMED:
        named = ", ".join(names[:_MOST_NAMED])
        return ngettext(
            "{items} and {count} more", "{items} and {count} more", len(names) - _MOST_NAMED, items=named
        )
    return pgettext("a list", "{items} and {last}", items=", ".join(others), last=last) if others else last


def _notes(words: list[FontWord]) -> tuple[str, ...]:
    notes = []
    if scripts := [script_label(code) for word in words for code in word.guessed_scripts]:
        notes.append(
            _(
                "The stroke order for {scripts} writing is a guess; check each stroke.",
                scripts=_all_of(scripts),
            )
        )
    if letters := [f'"{letter}"' for word in words for letter in word.doubts]:
        notes.append(
            _("The stroke order of {letters} is a guess in this font; check it.", letters=_all_of(letters))
        )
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
    # The readable part is cut to keep the id short; the digest is what tells lessons apart.
    plain = unicodedata.normalize("NFKD", f"{font_name[:24]} {text[:30]}").encode("ascii", "ignore").decode()
    return "-".join(["text", *re.findall(r"[a-z0-9]+", plain.lower()[:60]), digest])
