"""The lessons that the app makes of each learner's own name."""

from msgspec.structs import replace

from trainer.authoring.school import can_write, school_lesson
from trainer.library import Lesson

_COURSE = "My name"
_STYLES_AND_TITLES = {"my-name": ("print", "My name"), "my-name-joined": ("cursive", "My name, joined")}
NAME_LESSON_IDS = frozenset(_STYLES_AND_TITLES)


def name_lessons(name: str) -> list[Lesson]:
    """The first name in print and joined up, if the school alphabet has its letters."""
    first = next(iter(name.split()), "")
    return [
        page
        for lesson_id, (style, title) in _STYLES_AND_TITLES.items()
        if first and can_write(first, style)
        for page in replace(
            school_lesson(first, style=style), id=lesson_id, title=title, course=_COURSE
        ).pages()
    ]
