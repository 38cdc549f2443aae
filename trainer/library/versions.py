"""The ids of lessons that are written in a scheme.

`print-a` names a family: the printed a of every scheme. One that is formed in another way than the default's
is a version, such as `print-a.v1f3a9c2e`, and has its own mastery.
"""

import re
from enum import Enum

from trainer.language import N_

DIGEST_LENGTH = 8
_VERSION = re.compile(rf"\.v[0-9a-f]{{{DIGEST_LENGTH}}}\Z")


def family_of(lesson_id: str) -> str:
    return _VERSION.sub("", lesson_id)


def version_id(family: str, digest: str) -> str:
    return f"{family}.v{digest[:DIGEST_LENGTH]}"


class Character(Enum):
    """A kind of lesson that teaches one character: how its id begins, and its title."""

    LETTER = "print", N_("Letter {letter}")
    CAPITAL = "print-capital", N_("Capital {letter}")
    # Translators: {letter} is a digit.
    DIGIT = "digit", N_("Number {letter}")
    JOINED_LETTER = "cursive", N_("Cursive {letter}")
    JOINED_CAPITAL = "cursive-capital", N_("Cursive capital {letter}")

    def __init__(self, prefix: str, message: str) -> None:
        self.prefix, self.message = prefix, message

    def family(self, character: str) -> str:
        if character.isascii() and character.isalnum():
            return f"{self.prefix}-{character.lower()}"
        return "-".join([self.prefix, *(f"u{ord(sign):04x}" for sign in character)])

    def title(self, character: str) -> str:
        """In English, as it is stored."""
        return self.message.format(letter=character)


def character_taught(lesson_id: str, title: str) -> tuple[Character, str] | None:
    """The kind and the character, if this is the id and the title of a lesson made from a scheme."""
    character = title.rpartition(" ")[2]
    for kind in Character:
        if kind.title(character) == title and kind.family(character) == family_of(lesson_id):
            return kind, character
    return None
