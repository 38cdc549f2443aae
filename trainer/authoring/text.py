"""Lessons from typed text and word lists, in a handwriting scheme or any font."""

from collections.abc import Callable, Iterable
from pathlib import Path

from trainer.authoring.fonts import FontChoice, find_font
from trainer.authoring.fonts.lesson import font_lesson
from trainer.authoring.fonts.wordlist import checked_words, read_words, split_words
from trainer.authoring.schemes import Scheme, find_scheme
from trainer.authoring.school import school_lesson
from trainer.library import Lesson

__all__ = ["from_text", "from_words", "read_words", "split_words"]


def from_text(
    text: str,
    font: FontChoice | Path | str | None = None,
    *,
    style: str | None = None,
    scheme: Scheme | str | None = None,
    height_mm: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> Lesson:
    """The pen's centre line through the text, in writing order, wrapped onto ruled rows and pages.

    `font` is a file, the name of an installed font, or None to write in `scheme`, which may be an id and is
    continuous print by default. A `style` of "print" or "cursive" picks the scheme or its partner.
    `height_mm` is the height of a capital; without it, the text fills the page.
    """
    if font is not None:
        return font_lesson(text, find_font(font), height_mm, progress)
    lesson = school_lesson(text, style=style, scheme=scheme, height_mm=height_mm)
    if progress:
        progress(1.0)
    return lesson


def from_words(
    words: str | Iterable[str],
    font: FontChoice | Path | str | None = None,
    *,
    style: str | None = None,
    scheme: Scheme | str | None = None,
    height_mm: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> list[Lesson]:
    """One lesson for each word of a list, or of text that `split_words` can split. Repeats are dropped."""
    listed = split_words(words) if isinstance(words, str) else checked_words(words)
    choice = None if font is None else find_font(font)
    writer = find_scheme(scheme, style) if font is None else None
    lessons = []
    for word in listed:
        lessons.append(from_text(word, choice, scheme=writer, height_mm=height_mm))
        if progress:
            progress(len(lessons) / len(listed))
    return lessons
