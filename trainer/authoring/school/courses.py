"""The courses of letters, digits and words, in one scheme and one language."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial

import msgspec
from msgspec.structs import replace

from trainer.authoring.schemes import DEFAULTS, Scheme, Schemes
from trainer.authoring.schemes.alphabet import alphabet
from trainer.authoring.school.formation import formation_digest, formed_alike
from trainer.authoring.school.lesson import can_write, school_lesson
from trainer.errors import UserError
from trainer.language import N_
from trainer.language.folders import ENGLISH
from trainer.library import Catalogue, Lesson, builtin_lessons, course_id
from trainer.library.catalogue import SCHEME_ABOUTS, builtin_courses
from trainer.library.language_tables import language_table
from trainer.library.versions import Character, version_id

_SMALL, _CAPITALS, _WORDS = "magpen.small-letters", "magpen.capitals", "magpen.first-words"
_JOINED, _JOINED_CAPITALS = "magpen.cursive-letters", "magpen.cursive-capitals"
_JOINED_WORDS, _DIGITS, _UNCASED = "magpen.joined-words", "magpen.numbers", "magpen.letters"
_PRINT_COURSES = (_SMALL, _CAPITALS, _WORDS)
_JOINED_COURSES = (_JOINED, _JOINED_CAPITALS, _JOINED_WORDS)
_CHARACTERS = {
    _SMALL: Character.LETTER,
    _CAPITALS: Character.CAPITAL,
    _DIGITS: Character.DIGIT,
    _JOINED: Character.JOINED_LETTER,
    _JOINED_CAPITALS: Character.JOINED_CAPITAL,
}
_ANY_LETTER_TIP = N_("Watch where the pen starts, and go the same way.")
_ANY_WORD_TIP = N_("Sit every letter on the line.")
_LONGEST_SLUG = 60


class Text(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    text: str
    tip: str = ""  # true however a scheme forms its letters
    id: str = ""  # by default, made from the text


class Words(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A language's words.toml."""

    letters: tuple[Text, ...] = ()  # beyond a to z
    capitals: tuple[Text, ...] = ()
    first: tuple[Text, ...] = ()
    joined: tuple[Text, ...] = ()


def taught_catalogue(catalogue: Catalogue, schemes: Schemes, scheme: Scheme, language: str) -> Catalogue:
    """`catalogue` with the built-in writing courses made afresh. Everything else in it stays."""
    problems = []
    try:
        words = language_table("words", Words, language)
    except UserError as error:
        problems.append(str(error))
        words = _english()
    partner = schemes.partner_of(scheme)
    goes_with = partner if partner.id == scheme.partner or teaches(scheme, "abc") else None
    ours = {lesson.id: lesson for lesson in builtin_lessons()}
    taught = catalogue.copy(_in_teaching_order(scheme, goes_with, words))
    taught.add(lesson for lesson in catalogue if ours.get(lesson.id) is not lesson)
    taught.problems += problems
    for course in taught.courses():
        written = {lesson.id for lesson in course.lessons if lesson is not ours.get(lesson.id)}
        if (
            course.id in SCHEME_ABOUTS
            and written
            and (scheme.id not in DEFAULTS.values() or not course.about)
        ):
            taught.describe(course.title, SCHEME_ABOUTS[course.id])
    taught.unlisted = partial(_untaught, scheme, partner)
    return taught


def _english() -> Words:
    return language_table("words", Words, ENGLISH)


@lru_cache(maxsize=1)
def _released() -> Catalogue:
    return Catalogue(builtin_lessons())


def _in_teaching_order(scheme: Scheme, partner: Scheme | None, words: Words) -> Iterable[Lesson]:
    """The chosen scheme's courses take the places of the print ones, and its partner's come later."""
    own, others = (_JOINED_COURSES, _PRINT_COURSES) if scheme.joined else (_PRINT_COURSES, _JOINED_COURSES)
    counting = next(one for one in (scheme, partner, Schemes().get("")) if one and _order(one, _DIGITS))
    places = {place: (scheme, course) for place, course in zip(_PRINT_COURSES, own, strict=True)}
    places[_DIGITS] = counting, _DIGITS
    if partner:
        places |= {place: (partner, course) for place, course in zip(_JOINED_COURSES, others, strict=True)}
    released = {course.id: course.lessons for course in _released().courses()}
    order = list(released)
    if _JOINED_CAPITALS not in order:
        order.insert(order.index(_JOINED) + 1, _JOINED_CAPITALS)
    for place in order:
        if place in places:
            yield from _course(*places[place], words)
        elif place not in _JOINED_COURSES:
            yield from released[place]


def _order(scheme: Scheme, course: str) -> list[str]:
    order = alphabet(scheme).scheme.order
    if course in (_WORDS, _JOINED_WORDS):
        return order.words.split()
    if course in (_CAPITALS, _JOINED_CAPITALS):
        return order.capitals.split()
    return (order.digits if course == _DIGITS else order.letters).split()


def teaches(scheme: Scheme, text: str) -> bool:
    """Whether the text is in the scheme's own script, and not just in one that it falls back on."""
    taught = {_script(one) for course in (_SMALL, _CAPITALS) for one in _order(scheme, course)}
    return all(_script(sign) in taught for sign in text if sign.isalpha()) and can_write(text, scheme=scheme)


def _script(letter: str) -> str:
    return unicodedata.name(letter[0], "").partition(" ")[0]


@lru_cache(maxsize=128)
def _course(scheme: Scheme, course: str, words: Words) -> Sequence[Lesson]:
    listed = _order(scheme, course)
    if course in _CHARACTERS:
        extra = {_DIGITS: (), _CAPITALS: words.capitals, _JOINED_CAPITALS: words.capitals}.get(
            course, words.letters
        )
        texts = [*map(Text, listed), *(one for one in extra if listed and teaches(scheme, one.text))]
    elif listed:
        texts = list(map(Text, listed))
    else:
        texts = [one for one in (words.joined if scheme.joined else words.first) if teaches(scheme, one.text)]
    uncased = course in (_SMALL, _JOINED) and all(text.upper() == text for text in listed)
    title = builtin_courses()[_UNCASED if uncased else course].title
    lessons: dict[str, Lesson] = {}
    for text in texts:
        for lesson in _lessons(scheme, course, text):
            lessons.setdefault(lesson.id, lesson if lesson.course == title else replace(lesson, course=title))
    return list(lessons.values())


def _lessons(scheme: Scheme, course: str, text: Text) -> list[Lesson]:
    """One, unless the text needs several pages."""
    kind = _CHARACTERS.get(course)
    slug = "-".join(re.findall(r"\w+", text.text.lower()))[:_LONGEST_SLUG]
    family = kind.family(text.text) if kind else text.id or f"{'cursive-' * scheme.joined}word-{slug}"
    released = _released().get(family) if family in _released() else None
    is_default = scheme.id in DEFAULTS.values()
    if released and released.text == text.text and is_default:
        return [released]
    default = Schemes().get(DEFAULTS["print" if kind is Character.DIGIT else scheme.style])
    if released is None and not is_default and can_write(text.text, scheme=default):
        usual: Lesson | None = school_lesson(text.text, scheme=default)
    else:
        usual = released
    lesson = school_lesson(text.text, scheme=scheme)
    unchanged = formed_alike(lesson, usual) if usual else is_default
    glyph = alphabet(scheme).scheme.glyphs.get(text.text) if kind else None
    tips = (glyph and glyph.tip, released and unchanged and released.tip, text.tip)
    title = released.title if released and released.text == text.text else lesson.title
    described = replace(
        lesson,
        id=family,
        title=kind.title(text.text) if kind else title,
        tip=next((tip for tip in tips if tip), _ANY_LETTER_TIP if kind else _ANY_WORD_TIP),
    )
    return [
        page if unchanged else replace(page, id=version_id(page.id, formation_digest(page)))
        for page in described.pages()
    ]


@lru_cache(maxsize=256)
def _untaught(scheme: Scheme, partner: Scheme, family: str) -> Lesson | None:
    """A built-in lesson that these courses leave out, such as an English word, for whoever asks by its id."""
    if family not in _released():
        return None
    released = _released().get(family)
    course = course_id(released.course)
    writer = scheme if scheme.joined == (course in _JOINED_COURSES) else partner
    if not can_write(released.text, scheme=writer):
        return released
    tips = {one.text: one.tip for one in (*_english().first, *_english().joined)}
    first, *_more = _lessons(writer, course, Text(released.text, tips.get(released.text, ""), family))
    return replace(first, course=released.course)
