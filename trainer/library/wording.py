"""The words of lessons and courses as they are shown. Ours are translated; a teacher's stay as typed."""

from trainer.language import _
from trainer.library.catalogue import SCHEME_ABOUTS, Course, builtin_courses, course_id, is_ours
from trainer.library.lesson import Lesson
from trainer.library.tasks import writing_title
from trainer.library.versions import character_taught, family_of


def lesson_title(lesson_id: str, title: str) -> str:
    """`title` is the one that is stored, in a lesson or in an attempt."""
    if taught := character_taught(lesson_id, title):
        kind, letter = taught
        return _(kind.message, letter=letter)
    return writing_title(lesson_id, title) or (_(title) if is_ours(lesson_id, title) else title)


def title_of(lesson: Lesson) -> str:
    return lesson_title(lesson.id, lesson.title)


def tip_of(lesson: Lesson) -> str:
    return _(lesson.tip) if is_ours(lesson.id, lesson.tip) or _is_from_a_scheme(lesson) else lesson.tip


def _is_from_a_scheme(lesson: Lesson) -> bool:
    """Its tip is ours, or else a scheme's own, which no catalogue of messages holds."""
    is_word = family_of(lesson.id).startswith(("word-", "cursive-word-", "accent-"))
    in_our_course = course_id(lesson.course) in SCHEME_ABOUTS
    return in_our_course and (is_word or character_taught(lesson.id, lesson.title) is not None)


def course_title(course: str) -> str:
    """`course` is an id, or the name that a lesson or an older assignment holds."""
    known = builtin_courses().get(course)
    return _(known.title) if known else course


def about_of(course: Course) -> str:
    known = builtin_courses().get(course.id)
    ours = known and (known.about in ("", course.about) or course.about == SCHEME_ABOUTS.get(course.id))
    return _(course.about) if ours else course.about
