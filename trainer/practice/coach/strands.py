"""Which new lesson comes next: the courses take turns, in an order that depends on the learner's aim."""

from collections.abc import Iterable, Sequence
from enum import Flag, auto
from typing import NamedTuple

from trainer.library import Kind, Lesson, course_id
from trainer.library.catalogue import DEFAULT_COURSE, NAME_COURSE
from trainer.practice.preferences import Aim

_OUR_COURSES = "magpen."  # how their ids begin
_JOINED_WORDS = ("cursive", "joined")  # one of these is in the id of each of our joined courses
_BY_CHOICE_ONLY = ("magpen.hiragana", "magpen.katakana", "magpen.first-kanji")
_COVER_LETTERS = range(3, 6)
_MOST_CHOSEN_RUNNING = 2  # new lessons from a course of the learner's own choosing, before a change


class Strand(Flag):
    """A kind of work. Its lessons are taught in the catalogue's order."""

    MARKS = auto()
    PATTERNS = auto()  # spirals and plain shapes
    DOTS = auto()
    PRINT = auto()
    JOINED = auto()
    DIGITS = auto()
    NAME = auto()
    JOINED_NAME = auto()
    SKETCHING = auto()
    INKING = auto()
    CALLIGRAPHY = auto()
    OWN = auto()  # made at the school, or in another script than its own


_LETTERS = Strand.PRINT | Strand.JOINED


class _Rota(NamedTuple):
    usual: tuple[Strand, ...]
    gentle: tuple[Strand, ...]  # while the learner is finding things hard


def _rota(aim: Aim | None, letters: Strand = Strand.PRINT) -> _Rota:
    """`letters` are the kind that the learner is taught first."""
    marks, patterns, dots, inking = Strand.MARKS, Strand.PATTERNS, Strand.DOTS, Strand.INKING
    digits, name, sketching = Strand.DIGITS, Strand.NAME, Strand.SKETCHING
    match aim:
        case Aim.FIRST_MARKS:
            return _Rota((marks, dots, marks, patterns), (marks, marks, dots))
        case Aim.PRINT:
            abc = Strand.PRINT
            return _Rota(
                (abc, marks, abc, dots, abc, digits, abc, name, abc, patterns), (marks, dots, marks, abc)
            )
        case Aim.JOINED:
            abc = Strand.JOINED
            return _Rota(
                (abc, abc, patterns, abc, abc, dots, abc, Strand.JOINED_NAME, abc, inking),
                (patterns, marks, abc),
            )
        case Aim.DRAWING:
            return _Rota((sketching, inking, patterns), (patterns, dots, patterns, sketching))
    abc = _LETTERS
    name = Strand.JOINED_NAME if letters is Strand.JOINED else name
    return _Rota(
        (marks, abc, dots, abc, marks, digits, abc, patterns, inking, abc, name, abc),
        (marks, marks, dots, marks, dots, marks, marks, dots, abc),
    )


def strand_of(lesson: Lesson) -> Strand:
    course = course_id(lesson.course)
    if not course.startswith(_OUR_COURSES) or course in (course_id(DEFAULT_COURSE), *_BY_CHOICE_ONLY):
        return Strand.OWN
    if course == course_id(NAME_COURSE):
        return Strand.JOINED_NAME if _is_joined(lesson.title) else Strand.NAME
    if lesson.kind is Kind.CHARACTER:
        if lesson.nib == "broad":
            return Strand.CALLIGRAPHY
        if lesson.text.isdigit():
            return Strand.DIGITS
        return Strand.JOINED if _is_joined(course) else Strand.PRINT
    by_course = {"magpen.warm-ups": Strand.MARKS, "magpen.sketching": Strand.SKETCHING}
    by_kind = {Kind.DOTS: Strand.DOTS, Kind.INKING: Strand.INKING}
    return by_course.get(course) or by_kind.get(lesson.kind, Strand.PATTERNS)


def _is_joined(name: str) -> bool:
    return any(word in name for word in _JOINED_WORDS)


def _opening_lesson(lessons: Iterable[Lesson], aim: Aim) -> Lesson | None:
    """The first lesson of the work that the aim is about, if the catalogue has any."""
    lead = _rota(aim).usual[0]
    return next((lesson for lesson in lessons if strand_of(lesson) in lead), None)


def cover_of_aim(lessons: Iterable[Lesson], aim: Aim) -> Lesson | None:
    """A lesson that shows at a glance what the aim is about."""
    strand = {Aim.DRAWING: Strand.INKING}.get(aim, _rota(aim).usual[0])
    alike = [lesson for lesson in lessons if strand_of(lesson) is strand]
    if aim in (Aim.PRINT, Aim.JOINED):  # a short word shows whether letters join
        alike = [lesson for lesson in alike if len(lesson.text) in _COVER_LETTERS] or alike
        return alike[0] if alike else None
    return alike[len(alike) // 2] if alike else None


def has_set_out(begun: Iterable[Lesson], aim: Aim | None) -> bool:
    """False until the learner has tried what they chose to learn."""
    return aim is None or _opening_lesson(begun, aim) is not None


def new_lesson(
    new: Sequence[Lesson], begun: Sequence[Lesson], aim: Aim | None, *, gently: bool = False
) -> Lesson | None:
    """One of `new`, which is in teaching order. `begun` is in the order in which they were first tried."""
    if aim and not has_set_out(begun, aim) and (opening := _opening_lesson(new, aim)):
        return opening
    if not gently and (chosen := _from_chosen_course(new, begun, aim)):
        return chosen
    strands = {lesson.id: strand_of(lesson) for lesson in (*begun, *new)}
    left = {strands[lesson.id] for lesson in new}
    letters = next((strand for strand in strands.values() if strand in _LETTERS), Strand.PRINT)
    rota = _rota(aim, letters)
    # Once an aim's own work runs out, the learner goes on to a little of everything.
    for turns in (rota.gentle if gently else (), rota.usual, _rota(None, letters).usual):
        if open_turns := [turn for turn in turns if any(strand in turn for strand in left)]:
            turn = open_turns[len(begun) % len(open_turns)]
            offered = [lesson for lesson in new if strands[lesson.id] in turn]
            latest = next((lesson for lesson in reversed(begun) if strands[lesson.id] in turn), None)
            return _first_in_course_of(latest, offered) or offered[0]
    others = (lesson for lesson in new if not begun or lesson.course != begun[-1].course)
    return next(others, new[0] if new else None)


def _from_chosen_course(new: Sequence[Lesson], begun: Sequence[Lesson], aim: Aim | None) -> Lesson | None:
    """A course that has no turn in the rota is kept up, once the learner has gone to it."""
    followed = Strand.OWN if aim else Strand.OWN | Strand.SKETCHING | Strand.CALLIGRAPHY
    latest = begun[-_MOST_CHOSEN_RUNNING:]
    if len(latest) == _MOST_CHOSEN_RUNNING and len({lesson.course for lesson in latest}) == 1:
        return None
    chosen = next((lesson for lesson in reversed(latest) if strand_of(lesson) in followed), None)
    return _first_in_course_of(chosen, new)


def _first_in_course_of(known: Lesson | None, lessons: Iterable[Lesson]) -> Lesson | None:
    return next((lesson for lesson in lessons if known and lesson.course == known.course), None)
