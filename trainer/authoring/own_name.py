"""The lessons that the app makes of each learner's own name."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from msgspec.structs import replace

from trainer.authoring.called import guess_called
from trainer.authoring.schemes import Scheme, Schemes
from trainer.authoring.school import can_write, school_lesson
from trainer.authoring.school.formation import formation_digest, formed_alike
from trainer.errors import UserError
from trainer.folders import noto_fonts
from trainer.language import _
from trainer.library import Lesson
from trainer.library.catalogue import NAME_COURSE, NAME_LESSONS
from trainer.library.versions import version_id

__all__ = ["OwnName", "guess_called", "name_lessons", "own_name", "with_own_name"]

_PRINTED, _JOINED = NAME_LESSONS
_MOST_FONTS_TRIED = 5


@dataclass(frozen=True)
class OwnName:
    called: str
    lessons: tuple[Lesson, ...]
    in_a_font: bool = False  # the scheme cannot write it, so its stroke order is a guess

    @property
    def problem(self) -> str:
        """Why there is no lesson, or nothing."""
        if self.lessons or not self.called:
            return ""
        return _(
            'My name cannot be taught, because neither the handwriting nor a font here can write "{name}"; '
            "a teacher can enter another spelling or install a font.",
            name=self.called,
        )


def own_name(
    name: str, called: str = "", scheme: Scheme | None = None, schemes: Schemes | None = None
) -> OwnName:
    """What the learner is `called`, or else a guess from their `name`, in the scheme and in its partner."""
    schemes = schemes or Schemes()
    scheme = scheme or schemes.get("")
    return _written(" ".join(called.split()) or guess_called(name), scheme, schemes.partner_of(scheme))


def name_lessons(name: str) -> list[Lesson]:
    """In the default schemes."""
    return list(own_name(name).lessons)


@lru_cache(maxsize=64)
def _written(called: str, scheme: Scheme, partner: Scheme) -> OwnName:
    writers = [one for one in (scheme, partner) if can_write(called, scheme=one)]
    if not writers and can_write(called):
        writers = [Schemes().get("")]
    if not writers:
        lesson = _in_a_font(called) if called else None
        return OwnName(called, _as_name(lesson, _PRINTED) if lesson else (), in_a_font=lesson is not None)
    lessons: tuple[Lesson, ...] = ()
    for writer in writers:
        lesson_id = _JOINED if writer.joined and len(writers) > 1 else _PRINTED
        lessons += _as_name(school_lesson(called, scheme=writer), lesson_id)
    return OwnName(called, lessons)


def _as_name(lesson: Lesson, lesson_id: str) -> tuple[Lesson, ...]:
    # A font's credit and notes are worded in the language in use, which must not change the revision.
    plain = replace(
        lesson, id=lesson_id, title=NAME_LESSONS[lesson_id], course=NAME_COURSE, credit="", notes=()
    )
    return tuple(plain.pages())


def _in_a_font(text: str) -> Lesson | None:
    # Imported on first use, to start quickly.
    from trainer.authoring.fonts import FontChoice, installed_fonts
    from trainer.authoring.fonts.installed import covers
    from trainer.authoring.fonts.lesson import font_lesson

    def fonts() -> Iterator[FontChoice]:
        # Small files first, so that Cyrillic is not taken from a Chinese font.
        bundled = sorted(noto_fonts().glob("NotoSans*-Regular.*"), key=lambda path: path.stat().st_size)
        yield from map(FontChoice, bundled)
        yield from sorted(installed_fonts(), key=lambda font: ("Sans" not in font.name, len(font.name)))

    letters = {sign for sign in text if sign.isprintable() and not sign.isspace()}
    covering = (font for font in fonts() if all(covers(font, letter) for letter in letters))
    for _tried, font in zip(range(_MOST_FONTS_TRIED), covering, strict=False):
        with suppress(UserError):
            return font_lesson(text, font, None, None)
    return None


def apart_from_earlier(lesson: Lesson, drawn_as: Callable[[Lesson], Lesson | None]) -> Lesson:
    """With an id of its own, if another name or another handwriting was drawn under its plain one."""
    earlier = drawn_as(lesson)
    if earlier is None or formed_alike(lesson, earlier):
        return lesson
    return replace(lesson, id=version_id(lesson.id, formation_digest(lesson)))


def with_own_name(lessons: Iterable[Lesson], own: Iterable[Lesson]) -> list[Lesson]:
    """The name comes straight after the first course of letters."""
    lessons = list(lessons)
    letters = next((lesson.course for lesson in lessons if lesson.text), None)
    first = next((at for at, lesson in enumerate(lessons) if lesson.course == letters), 0)
    place = next((at for at in range(first, len(lessons)) if lessons[at].course != letters), len(lessons))
    return [*lessons[:place], *own, *lessons[place:]]
