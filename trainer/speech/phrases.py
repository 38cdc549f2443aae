"""Everything that a teacher might record. It is found in the source and the lessons, so it is never stale."""

import ast
import io
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import redirect_stderr
from enum import StrEnum
from functools import cache, lru_cache
from pathlib import Path
from string import Formatter
from typing import NamedTuple

from trainer.language import current_language
from trainer.language.loading import load_messages
from trainer.language.template import collect_messages
from trainer.library import Lesson
from trainer.library.pictures import word_for
from trainer.library.wording import course_title, tip_of, title_of
from trainer.speech.letters import introduce
from trainer.speech.pronunciation import Pronunciation
from trainer.speech.wording import key_of, tidied, word_spans

# The sources whose words a learner meets.
_FOR_LEARNERS = ("practice/", "scoring/", "speech/letters", "ui/learner/")
_SOURCE = Path(__file__).parents[1]
_SENTENCE_ENDS = (".", "!", "?")
_REMEMBERED = 4096  # more than there are phrases, so that a search is quick at each key
_TYPICAL_COUNTS = (1, 2, 5)  # between them, they take every plural form of most languages


class Kind(StrEnum):
    """In the order of the list, which puts first what is heard most."""

    LETTER = "letter"  # the name of a letter or digit
    SENTENCE = "sentence"
    INTRODUCTION = "introduction"  # a, as in apple
    TIP = "tip"
    WORD = "word"  # to be written, or the name of a picture, a lesson or a course
    PART = "part"  # of a sentence that has a letter, a name or a number in it
    LABEL = "label"  # on a learner's screen; few are spoken
    OTHER = "other"  # recorded, though it is none of these


class Phrase(NamedTuple):
    text: str
    kind: Kind

    @property
    def key(self) -> str:
        return key_of(self.text)


def phrases(
    lessons: Iterable[Lesson], pronunciation: Pronunciation, recorded: Iterable[str] = ()
) -> list[Phrase]:
    """In the language in use, each once. `recorded` are the keys of the files that are there."""
    found = [
        *(Phrase(letter, Kind.LETTER) for letter in pronunciation.names if letter.isascii()),
        *(phrase for lesson in lessons for phrase in _of_lesson(lesson)),
        *_of_source(),
        *(Phrase(key.replace("-", " "), Kind.OTHER) for key in sorted(recorded)),
    ]
    unique: dict[str, Phrase] = {}
    for phrase in sorted(found, key=lambda phrase: list(Kind).index(phrase.kind)):
        if key := phrase.key:
            unique.setdefault(key, phrase)
    return list(unique.values())


def matching(listed: Iterable[Phrase], query: str) -> list[Phrase]:
    """Those with every word, whatever its case and accents. The very phrase comes first."""
    wanted, key = _folded(query).split("-"), key_of(query)
    found = [phrase for phrase in listed if all(word in _folded(phrase.text) for word in wanted)]
    return sorted(found, key=lambda phrase: phrase.key != key)


@lru_cache(_REMEMBERED)
def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", "-".join(map(key_of, text.split())))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _of_lesson(lesson: Lesson) -> Iterator[Phrase]:
    word = word_for(lesson)
    if len(lesson.text) == 1:
        yield Phrase(lesson.text.lower(), Kind.LETTER)
        yield Phrase(introduce(lesson.text, word), Kind.INTRODUCTION)
    yield Phrase(tip_of(lesson), Kind.TIP)
    for words in (word, lesson.text, title_of(lesson), course_title(lesson.course)):
        yield Phrase(words, Kind.WORD)


def _of_source() -> Iterator[Phrase]:
    catalogue = load_messages(current_language())
    for message, context in _messages_for_learners():
        if isinstance(message, str):
            forms = [catalogue.pgettext(context, message) if context else catalogue.gettext(message)]
        else:
            message, many = message
            forms = [catalogue.ngettext(message, many, count) for count in _TYPICAL_COUNTS]
        is_sentence = message.endswith(_SENTENCE_ENDS)
        for form in forms:
            pieces = list(Formatter().parse(form))
            if all(name is None for _text, name, _spec, _conversion in pieces):
                yield Phrase(form, Kind.SENTENCE if is_sentence else Kind.LABEL)
            elif is_sentence:
                yield from (Phrase(_bare(piece[0]), Kind.PART) for piece in pieces)


def _bare(part: str) -> str:
    """Without the quotes and commas that stood round a placeholder."""
    part = tidied(part)
    spans = word_spans(part)
    return part[spans[0][0] : spans[-1][1]] if spans else ""


@cache
def _messages_for_learners() -> list[tuple[str | tuple[str, str], str | None]]:
    with redirect_stderr(io.StringIO()):  # Babel's remarks are for programmers
        messages = collect_messages()
    return [
        (message.id if isinstance(message.id, str) else (message.id[0], message.id[1]), message.context)
        for message in messages
        if any(
            path.startswith(_FOR_LEARNERS) and line not in _raising(path) for path, line in message.locations
        )
    ]


@cache
def _raising(path: str) -> set[int]:
    """The lines of this source file that word an error, which is shown and not spoken."""
    nodes = ast.walk(ast.parse((_SOURCE / path).read_bytes()))
    raises = [node for node in nodes if isinstance(node, ast.Raise)]
    return {line for node in raises for line in range(node.lineno, (node.end_lineno or node.lineno) + 1)}
