"""Lessons of real writing: a teacher's own, our courses, and the check-up."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

import msgspec
import numpy as np
from msgspec.structs import replace

from trainer.authoring.naming import id_for
from trainer.authoring.schemes import Scheme, Schemes
from trainer.authoring.schemes.alphabet import alphabet
from trainer.authoring.school import can_write, school_lesson
from trainer.authoring.school.courses import teaches
from trainer.errors import UserError
from trainer.geometry import bounds
from trainer.language import _
from trainer.language.folders import ENGLISH
from trainer.library import Catalogue, Lesson, course_id
from trainer.library.language_tables import language_table
from trainer.library.rows import count_characters
from trainer.library.tasks import (
    CHECK_UP_COURSE,
    CHECK_UPS,
    JOINED_WRITING_COURSE,
    PRINT_WRITING_COURSE,
    WRITING_COURSES,
    Task,
    Writing,
    numbered_title,
)

# A capital's height, and the longest text and word that one page holds at that height.
_HEIGHTS_MM = ((20.0, 30, 11), (12.0, 80, 18))
_LEAST_HEIGHT_MM = 8.0
_WORDS_FOR_A_SENTENCE = 4
_JOINED_STROKE_LETTERS = 1.9  # a stroke as wide as this many letters joins them
_FOLLOWS = {PRINT_WRITING_COURSE: "magpen.first-words", JOINED_WRITING_COURSE: "magpen.joined-words"}


class _CheckUp(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    alphabet: str = ""
    sentence: str = ""


class _Texts(msgspec.Struct, frozen=True, forbid_unknown_fields=True, rename="kebab"):
    """A language's writing.toml."""

    copy: tuple[str, ...] = ()
    look_and_cover: tuple[str, ...] = ()
    dictation: tuple[str, ...] = ()
    check_up: _CheckUp = _CheckUp()


def model_height_mm(texts: Iterable[str]) -> float:
    """Each learner sees a model at their own size, so in the lesson it need only fit on one page."""
    sizes = [(len(text), max(map(len, text.split()), default=0)) for text in texts]
    fitting = (
        height_mm
        for height_mm, most, most_in_a_word in _HEIGHTS_MM
        if all(length <= most and word <= most_in_a_word for length, word in sizes)
    )
    return next(fitting, _LEAST_HEIGHT_MM)


def as_writing(lessons: Iterable[Lesson], task: Task, joined: bool | None = None) -> list[Lesson]:
    """Lessons of text, to be written on empty rows. Unless `joined` says, their strokes tell."""
    made: list[Lesson] = []
    for number, lesson in enumerate(lessons, start=1):
        if not (lesson.text and lesson.rulings):
            raise UserError(
                _('"{title}" has no text on lines to write; give words or a word list.', title=lesson.title)
            )
        if len(lesson.pages()) > 1:
            raise UserError(
                _('"{title}" is too long to write in one go; split it into sentences.', title=lesson.title)
            )
        made.append(
            replace(
                lesson,
                id=id_for(f"{task} {lesson.title}"),
                title=lesson.title if task is Task.COPY else numbered_title(task, number),
                writing=Writing(task, _is_joined(lesson) if joined is None else joined),
                others=(),
            )
        )
    return made


def _is_joined(lesson: Lesson) -> bool:
    low, high = bounds(lesson.lines)
    letter_mm = len(lesson.rulings) * float(high[0] - low[0]) / count_characters(lesson.text)
    return max(float(np.ptp(line[:, 0])) for line in lesson.lines) > _JOINED_STROKE_LETTERS * letter_mm


def with_writing(catalogue: Catalogue, schemes: Schemes, scheme: Scheme, language: str) -> Catalogue:
    """Each writing course follows the traced words of its style, and the check-up comes last."""
    problems = []
    try:
        texts = language_table("writing", _Texts, language)
    except UserError as error:
        problems.append(str(error))
        texts = language_table("writing", _Texts, ENGLISH)
    partner = schemes.partner_of(scheme)
    writers = [scheme, partner] if partner.id == scheme.partner or teaches(scheme, "abc") else [scheme]
    lessons = list(catalogue)
    for writer in writers:
        course = JOINED_WRITING_COURSE if writer.joined else PRINT_WRITING_COURSE
        words = [at for at, one in enumerate(lessons) if course_id(one.course) == _FOLLOWS[course]]
        place = words[-1] + 1 if words else len(lessons)
        lessons[place:place] = _course(writer, course, texts)
    lessons += (lesson for writer in writers for lesson in _check_up(writer, texts.check_up))
    fuller = catalogue.copy(lessons)
    fuller.problems += problems
    for title, about in WRITING_COURSES.values():
        fuller.describe(title, about)
    return fuller


@lru_cache(maxsize=32)
def _course(scheme: Scheme, course: str, texts: _Texts) -> Sequence[Lesson]:
    """A scheme with words of its own, as for another script, has those for every task."""
    own_words = alphabet(scheme).scheme.order.words.split()
    lessons: list[Lesson] = []
    for task, listed in zip(Task, (texts.copy, texts.look_and_cover, texts.dictation), strict=True):
        wanted = own_words or [text for text in listed if teaches(scheme, text)]
        lessons += (
            replace(
                lesson, id=f"write-{'joined-' * scheme.joined}{lesson.id}", course=WRITING_COURSES[course][0]
            )
            for lesson in as_writing(_on_one_page(wanted, scheme), task, scheme.joined)
        )
    return lessons


@lru_cache(maxsize=32)
def _check_up(scheme: Scheme, texts: _CheckUp) -> Sequence[Lesson]:
    letters, sentence = texts.alphabet, texts.sentence
    if not teaches(scheme, letters):
        order = alphabet(scheme).scheme.order
        letters = " ".join(sorted(order.letters.split()))
        sentence = " ".join(order.words.split()[:_WORDS_FOR_A_SENTENCE])
    lessons = []
    for part, text in (("alphabet", letters), ("sentence", sentence)):
        lesson_id = f"check-up-{part}{'-joined' * scheme.joined}"
        lessons += [
            replace(
                lesson,
                id=lesson_id,
                title=CHECK_UPS[lesson_id],
                course=WRITING_COURSES[CHECK_UP_COURSE][0],
                writing=Writing(Task.COPY, scheme.joined, check_up=True),
                others=(),
            )
            for lesson in _on_one_page([text], scheme)
        ]
    return lessons


def _on_one_page(texts: Iterable[str], scheme: Scheme) -> Iterator[Lesson]:
    """Leaves out what the scheme cannot write, and what is too long."""
    for text in texts:
        if can_write(text, scheme=scheme):
            lesson = school_lesson(text, scheme=scheme, height_mm=model_height_mm([text]))
            if len(lesson.pages()) == 1:
                yield lesson
