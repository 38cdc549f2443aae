"""Courses' ids, and which words of a lesson are translated."""

from msgspec.structs import replace

from tests.ui.languages.walking import english_in
from trainer.language import _
from trainer.library import Catalogue, builtin_lessons, course_id, load_catalogue
from trainer.library.wording import about_of, course_title, lesson_title, tip_of, title_of

OURS = Catalogue(builtin_lessons())
CIRCLE = OURS.get("shape-circle")


def test_each_built_in_course_has_an_id_of_its_own_in_every_language(home, pseudo_language):
    courses = load_catalogue(home).courses()
    assert len({course.id for course in courses}) == len({lesson.course for lesson in OURS})
    for course in courses:
        assert course.id.startswith("magpen.")
        assert course_id(course.id) == course_id(course.lessons[0].course) == course.id
        assert course_title(course.id) == course_title(course.title)
        assert about_of(course)
        assert english_in(course_title(course.id) + about_of(course)) == []


def test_ids_that_assignments_hold_stay_as_they_are():
    names = ("Spirals", "Capital letters", "My name", "My lessons", "")
    assert [course_id(name) for name in names] == [
        "magpen.spirals",
        "magpen.capitals",
        "magpen.my-name",
        "magpen.my-lessons",
        "magpen.my-lessons",
    ]
    assert course_title("magpen.capitals") == "Capital letters"


def test_a_teachers_course_has_its_name_as_its_id_and_stays_as_typed(home, pseudo_language):
    (folder := home / "lessons" / "club").mkdir(parents=True)
    (folder / "course.toml").write_text('format = 1\nid = "club"\ntitle = "Stuck"\nabout = "Mastered"')
    (folder / "1.toml").write_text(
        'format = 1\nid = "mine"\ntitle = "Mine"\nkind = "shape"\nstrokes = [{ path = "M 10 10 L 50 40" }]'
    )
    course = load_catalogue(home).courses()[-1]
    assert _("Stuck") != "Stuck"  # it is one of our messages too
    assert (course.id, course_title(course.id), about_of(course)) == ("Stuck", "Stuck", "Mastered")


def test_a_lesson_joins_a_built_in_course_by_its_title_or_its_id():
    added = [replace(CIRCLE, id=name, course=name) for name in ("Shapes", "magpen.shapes")]
    (course,) = Catalogue([CIRCLE, *added]).courses()
    assert (course.id, course.lessons) == ("magpen.shapes", [CIRCLE, *added])


def test_our_titles_and_tips_are_translated_but_not_the_text_to_be_written(pseudo_language):
    for lesson in OURS:
        assert english_in(tip_of(lesson)) == []
        if lesson.title == lesson.text:
            assert title_of(lesson) == lesson.text
        else:
            assert english_in(title_of(lesson)) == []
    assert english_in(lesson_title("my-name", "My name")) == []


def test_a_teachers_words_stay_as_typed_even_if_they_are_also_ours(pseudo_language):
    copied = replace(CIRCLE, id="mine")
    assert (title_of(copied), tip_of(copied)) == (CIRCLE.title, CIRCLE.tip)
    edited = replace(CIRCLE, title="Stuck", tip="Mastered")
    assert (title_of(edited), tip_of(edited)) == ("Stuck", "Mastered")
