"""Finds the lessons that teach the characters of a text."""

from trainer.library.catalogue import Catalogue
from trainer.library.lesson import Lesson
from trainer.library.versions import Character

_PRINTED = (Character.LETTER, Character.CAPITAL, Character.DIGIT)
_JOINED = (Character.JOINED_LETTER, Character.JOINED_CAPITAL, Character.DIGIT)


def letter_lessons(catalogue: Catalogue, text: str, joined: bool) -> dict[str, Lesson]:
    """By character, for those that have one in this style."""
    signs = [sign for sign in dict.fromkeys(text) if sign.isalnum()]
    families = (kind.family(sign) for sign in signs for kind in (_JOINED if joined else _PRINTED))
    found = (catalogue.get(family) for family in families if family in catalogue)
    return {lesson.text: lesson for lesson in found if lesson.text in signs}
