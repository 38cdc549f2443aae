"""Adding lessons to the library without replacing any, and choosing lessons to take out of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Protocol

from msgspec.structs import replace

from trainer import folders
from trainer.authoring.naming import one_line, unused_id
from trainer.errors import UserError
from trainer.language import _
from trainer.library import DEFAULT_COURSE, Catalogue, Lesson, load_catalogue
from trainer.library.catalogue import NAME_LESSONS
from trainer.library.wording import course_title


class LessonStore(Protocol):
    def authored_lessons(self) -> list[Lesson]: ...

    def used_lesson_ids(self) -> set[str]: ...

    def save_lessons(self, lessons: Iterable[Lesson]) -> None: ...


@dataclass
class Added:
    saved: list[Lesson] = field(default_factory=list)  # with the ids they were given
    known: list[Lesson] = field(default_factory=list)  # the library's copies of those it had already
    renamed: dict[str, str] = field(default_factory=dict)  # the id given -> the one wanted, which was taken


def add_lessons(
    store: LessonStore, lessons: Iterable[Lesson], *, revise: bool = False, imported: bool = False
) -> Added:
    """Saves new lessons, one for each page. One whose id is taken gets another.

    With `revise`, one with the id of an authored lesson becomes its new revision instead. A removed lesson's
    id stays taken, or a new lesson would inherit its attempts; only an `imported` one may come back to it.
    """
    authored = store.authored_lessons()
    catalogue = load_catalogue(folders.home(), authored)
    revisable = {lesson.id for lesson in authored} if revise else set()
    taken = {lesson.id for lesson in catalogue} | set(NAME_LESSONS)
    if not imported:
        taken |= store.used_lesson_ids()
    by_title: dict[str, list[Lesson]] = {}
    for lesson in catalogue:
        by_title.setdefault(lesson.title, []).append(lesson)
    added = Added()
    for page in (page for lesson in lessons for page in lesson.pages()):
        page = replace(page, course=page.course or DEFAULT_COURSE)
        twins = [old for old in by_title.get(page.title, ()) if replace(old, id=page.id) == page]
        if twins and (page.id not in revisable or twins[0].id == page.id):
            added.known.append(twins[0])
            continue
        if page.id in taken and page.id not in revisable:
            wanted = page.id
            page = replace(page, id=unused_id(wanted, taken))
            added.renamed[page.id] = wanted
        revisable.discard(page.id)
        taken.add(page.id)
        by_title.setdefault(page.title, []).append(page)
        added.saved.append(page)
    if added.saved:
        store.save_lessons(added.saved)
    return added


def course_lessons(catalogue: Catalogue, name: str) -> list[Lesson]:
    """`name` is a course's id, the name that its lessons hold, or its title as it is shown."""
    courses = catalogue.courses()
    # A later entry wins, so a teacher's course keeps its name even if one of ours is shown with it.
    by_name = {course_title(course.id): course for course in courses}
    by_name |= {known: course for course in courses for known in (course.title, course.id)}
    if name in by_name:
        return by_name[name].lessons
    for known, course in by_name.items():
        if known.casefold() == one_line(name).casefold():
            return course.lessons
    if similar := get_close_matches(name, [course_title(course.id) for course in courses], n=1):
        raise UserError(
            _('There is no course "{name}"; did you mean "{similar}"?', name=name, similar=similar[0])
        )
    raise UserError(_('There is no course "{name}"; run `magpen lessons` to see them all.', name=name))


def choose_lessons(catalogue: Catalogue, ids: Sequence[str], courses: Sequence[str]) -> list[Lesson]:
    chosen = [catalogue.get(lesson_id) for lesson_id in ids]
    chosen += [lesson for name in courses for lesson in course_lessons(catalogue, name)]
    return list({lesson.id: lesson for lesson in chosen}.values())
