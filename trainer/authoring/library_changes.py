"""Adding lessons to the library without replacing any, and choosing lessons to take out of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Protocol

from msgspec.structs import replace

from trainer import folders
from trainer.authoring.naming import one_line, unused_id
from trainer.authoring.own_name import NAME_LESSON_IDS
from trainer.errors import UserError
from trainer.library import DEFAULT_COURSE, Catalogue, Lesson, load_catalogue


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
    taken = (
        {lesson.id for lesson in catalogue}
        | NAME_LESSON_IDS
        | (set() if imported else store.used_lesson_ids())
    )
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
            wanted, page = page.id, replace(page, id=unused_id(page.id, taken))
            added.renamed[page.id] = wanted
        revisable.discard(page.id)
        taken.add(page.id)
        by_title.setdefault(page.title, []).append(page)
        added.saved.append(page)
    if added.saved:
        store.save_lessons(added.saved)
    return added


def course_lessons(catalogue: Catalogue, title: str) -> list[Lesson]:
    courses = catalogue.courses()
    exact = [course for course in courses if course.title == title]
    alike = [course for course in courses if course.title.casefold() == one_line(title).casefold()]
    if exact or alike:
        return (exact or alike)[0].lessons
    similar = get_close_matches(title, [course.title for course in courses], n=1)
    remedy = f'did you mean "{similar[0]}"?' if similar else "run `magpen lessons` to see them all."
    raise UserError(f'There is no course "{title}"; {remedy}')


def choose_lessons(catalogue: Catalogue, ids: Sequence[str], courses: Sequence[str]) -> list[Lesson]:
    chosen = [catalogue.get(lesson_id) for lesson_id in ids]
    chosen += [lesson for title in courses for lesson in course_lessons(catalogue, title)]
    return list({lesson.id: lesson for lesson in chosen}.values())
