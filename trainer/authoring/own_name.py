"""The lessons that the app makes of each learner's own name."""

from msgspec.structs import replace

from trainer.authoring.school import can_write, school_lesson
from trainer.library import Lesson
from trainer.library.catalogue import NAME_COURSE, NAME_LESSONS

_STYLES = {"my-name": "print", "my-name-joined": "cursive"}  # by lesson id


def name_lessons(name: str) -> list[Lesson]:
    """The first name in print and joined up, if the school alphabet has its letters."""
    first = next(iter(name.split()), "")
    lessons = []
    for lesson_id, title in NAME_LESSONS.items():
        style = _STYLES[lesson_id]
        if first and can_write(first, style):
            written = school_lesson(first, style=style)
            lessons += replace(written, id=lesson_id, title=title, course=NAME_COURSE).pages()
    return lessons
