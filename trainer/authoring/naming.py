"""Titles and ids for new lessons."""

import re
import unicodedata
from collections.abc import Container

from msgspec.structs import replace

from trainer.language import _
from trainer.library import Lesson

LONGEST_TITLE = 200
_LONGEST_ID = 80  # leaves room for a copy's number and a page's
_LONGEST_GIVEN_ID = 110  # leaves room for one such number


def one_line(text: str) -> str:
    """Typed text, or a file's name, without control characters, stray spaces or undecodable bytes."""
    plain = "".join(" " if unicodedata.category(letter) in ("Cc", "Cs") else letter for letter in text)
    return " ".join(unicodedata.normalize("NFC", plain).split())


def clean_title(text: str) -> str:
    return one_line(text)[:LONGEST_TITLE].strip() or _("Untitled")


def id_for(title: str) -> str:
    return "-".join(re.findall(r"\w+", title.lower()))[:_LONGEST_ID].rstrip("-") or "lesson"


def named(lesson: Lesson) -> Lesson:
    """With the id that a teacher would guess from its title."""
    return replace(lesson, id=id_for(lesson.title))


def unused_id(wanted: str, taken: Container[str]) -> str:
    candidate = wanted
    copy = 1
    while candidate in taken:
        copy += 1
        candidate = f"{wanted[:_LONGEST_GIVEN_ID]}-{copy}"
    return candidate


def is_id(text: str) -> bool:
    return len(text) <= _LONGEST_GIVEN_ID and re.fullmatch(r"\w[\w.-]*", text) is not None
