"""The lessons on offer, grouped into courses."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from msgspec.structs import replace

from trainer.errors import UserError
from trainer.files import read_text
from trainer.folders import shipped
from trainer.language import N_, _
from trainer.library.lesson import Lesson
from trainer.library.lessonfile import parse_document, read_lessons
from trainer.library.tasks import WRITING_COURSES
from trainer.library.versions import family_of

COURSE_FILE = "course.toml"
_COURSE_LIMIT_MB = 1
DEFAULT_COURSE = N_("My lessons")
NAME_COURSE = N_("My name")
NAME_LESSONS = {"my-name": N_("My name"), "my-name-joined": N_("My name, joined")}  # titles, by id
_EACH_IN_TURN = N_("One letter at a time, in the order that your school teaches them.")
# What is true of a writing course in any scheme, by its id.
SCHEME_ABOUTS = {
    "magpen.letters": _EACH_IN_TURN,
    "magpen.small-letters": _EACH_IN_TURN,
    "magpen.capitals": _EACH_IN_TURN,
    "magpen.cursive-letters": _EACH_IN_TURN,
    "magpen.cursive-capitals": _EACH_IN_TURN,
    "magpen.numbers": N_("The digits, one at a time."),
    "magpen.first-words": N_("Put letters side by side to make words."),
    "magpen.joined-words": N_("Join letters to make words."),
}
# Our courses that need no folder, by id.
_MADE_COURSES = {
    "magpen.my-lessons": DEFAULT_COURSE,
    "magpen.my-name": NAME_COURSE,
    "magpen.letters": N_("Letters"),
    "magpen.cursive-capitals": N_("Cursive capitals"),
    "magpen.hiragana": N_("Hiragana"),
    "magpen.katakana": N_("Katakana"),
    "magpen.first-kanji": N_("First kanji"),
}


@dataclass
class Course:
    title: str  # as its lessons hold it; `wording.course_title` gives the one to show
    about: str = ""
    lessons: list[Lesson] = field(default_factory=list)

    @property
    def id(self) -> str:
        return course_id(self.title)


class Catalogue:
    """Lessons in teaching order. `problems` names each file that was skipped, and why.

    Any id of a family finds the version that is here. `unlisted` may find one that no course holds.
    """

    def __init__(self, lessons: Iterable[Lesson] = ()) -> None:
        self.problems: list[str] = []
        self.unlisted: Callable[[str], Lesson | None] = lambda _family: None
        self._lessons: dict[str, Lesson] = {}
        self._versions: dict[str, str] = {}  # ids, by family
        self._about: dict[str, str] = {}
        self.add(lessons)

    def add(self, lessons: Iterable[Lesson]) -> None:
        """Adds lessons at the end. One whose id is known takes the earlier one's place."""
        for lesson in lessons:
            self._lessons[lesson.id] = lesson
            self._versions.setdefault(family_of(lesson.id), lesson.id)

    def describe(self, course: str, about: str) -> None:
        self._about[course] = about

    def add_folder(self, folder: Path) -> None:
        """Adds the lesson files in `folder` and in its subfolders, which are courses, by file name."""
        self._add_course(folder, DEFAULT_COURSE)
        for course in sorted(folder.glob("*/")):
            self._add_course(course, course.name)

    def _add_course(self, folder: Path, title: str) -> None:
        if (folder / COURSE_FILE).is_file():
            try:
                heading = _read_heading(folder)
                title = str(heading.get("title", title))
                self._about[title] = str(heading.get("about", ""))
            except UserError as error:
                self.problems.append(str(error))
        for path in sorted(folder.glob("*.[tT][oO][mM][lL]")):
            if path.name == COURSE_FILE or path.name.startswith("."):
                continue
            try:
                self._add_file(path, title)
            except UserError as error:
                self.problems.append(str(error))

    def _add_file(self, path: Path, course: str) -> None:
        for lesson in read_lessons(path):
            if lesson.id in self._lessons:
                self.problems.append(
                    _(
                        "{name} uses the id {id}, which is taken; give it another.",
                        name=path.name,
                        id=lesson.id,
                    )
                )
            else:
                self.add([lesson if lesson.course else replace(lesson, course=course)])

    def copy(self, lessons: Iterable[Lesson] | None = None) -> "Catalogue":
        """The same course notes and problems, with these lessons or else the same ones."""
        twin = Catalogue(self if lessons is None else lessons)
        twin.problems = list(self.problems)
        twin.unlisted = self.unlisted
        twin._about = dict(self._about)
        return twin

    def __iter__(self) -> Iterator[Lesson]:
        return iter(self._lessons.values())

    def __len__(self) -> int:
        return len(self._lessons)

    def __contains__(self, lesson_id: object) -> bool:
        return isinstance(lesson_id, str) and self._find(lesson_id) is not None

    def _find(self, lesson_id: str) -> Lesson | None:
        family = family_of(lesson_id)
        known = lesson_id if lesson_id in self._lessons else self._versions.get(family)
        return self._lessons[known] if known else self.unlisted(family)

    def get(self, lesson_id: str) -> Lesson:
        if lesson := self._find(lesson_id):
            return lesson
        if similar := get_close_matches(lesson_id, self._versions, n=1):
            raise UserError(
                _('There is no lesson "{id}"; did you mean {similar}?', id=lesson_id, similar=similar[0])
            )
        raise UserError(_('There is no lesson "{id}"; run `magpen lessons` to see them all.', id=lesson_id))

    def courses(self) -> list[Course]:
        courses: dict[str, Course] = {}
        for lesson in self:
            title = lesson.course or DEFAULT_COURSE
            course = courses.setdefault(course_id(title), Course(title, self._about.get(title, "")))
            course.lessons.append(lesson)
        return list(courses.values())


def _read_heading(folder: Path) -> dict[str, Any]:
    return parse_document(read_text(folder / COURSE_FILE, _COURSE_LIMIT_MB), f"{folder.name}/{COURSE_FILE}")


class _Heading(NamedTuple):
    id: str
    title: str
    about: str = ""


@cache
def builtin_courses() -> Mapping[str, _Heading]:
    """The courses that come with the app, each under its id and under the name that its lessons hold."""
    headings = [_Heading(*made) for made in _MADE_COURSES.items()]
    headings += (_Heading(key, *words) for key, words in WRITING_COURSES.items())
    for path in sorted(shipped("lessons").glob(f"*/{COURSE_FILE}")):
        fields = _read_heading(path.parent)
        headings.append(_Heading(fields["id"], fields["title"], fields["about"]))
    return {key: heading for heading in headings for key in (heading.id, heading.title)}


def course_id(course: str) -> str:
    """The id for an id or a name, the same in every language. A teacher's course has its name as its id."""
    known = builtin_courses().get(course or DEFAULT_COURSE)
    return known.id if known else course


def is_ours(lesson_id: str, words: str) -> bool:
    """Whether the words are a built-in lesson's own title or tip, and not the text that it teaches."""
    if lesson_id not in _builtin_catalogue():
        return NAME_LESSONS.get(family_of(lesson_id)) == words
    lesson = _builtin_catalogue().get(lesson_id)
    return words in (lesson.title, lesson.tip) and words != lesson.text


@cache
def _builtin_catalogue() -> Catalogue:
    catalogue = Catalogue()
    catalogue.add_folder(shipped("lessons"))
    return catalogue


def builtin_lessons() -> list[Lesson]:
    return list(_builtin_catalogue())


def load_catalogue(home: Path, authored: Iterable[Lesson] = ()) -> Catalogue:
    """The built-in lessons, the files in the user's `lessons` folder, and those that teachers made."""
    catalogue = _builtin_catalogue().copy()
    if (home / "lessons").resolve() != shipped("lessons"):
        catalogue.add_folder(home / "lessons")
    catalogue.add(authored)
    return catalogue
