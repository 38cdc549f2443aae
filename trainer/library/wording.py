"""The words of lessons and courses as they are shown. Ours are translated; a teacher's stay as typed."""

from trainer.language import _
from trainer.library.catalogue import Course, builtin_courses, is_ours
from trainer.library.lesson import Lesson


def lesson_title(lesson_id: str, title: str) -> str:
    """`title` is the one that is stored, in a lesson or in an attempt."""
    return _(title) if is_ours(lesson_id, title) else title


def title_of(lesson: Lesson) -> str:
    return lesson_title(lesson.id, lesson.title)


def tip_of(lesson: Lesson) -> str:
    return _(lesson.tip) if is_ours(lesson.id, lesson.tip) else lesson.tip


def course_title(course: str) -> str:
    """`course` is an id, or the name that a lesson or an older assignment holds."""
    known = builtin_courses().get(course)
    return _(known.title) if known else course


def about_of(course: Course) -> str:
    known = builtin_courses().get(course.id)
    return _(course.about) if known and known.about == course.about else course.about
