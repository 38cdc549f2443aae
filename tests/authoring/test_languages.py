"""What authoring shows is translated, and what it stores to identify things is not."""

import re

import pytest

from tests.authoring.svg.drawings import LINE, save, svg
from tests.authoring.svg.test_files import REFUSED
from tests.authoring.test_worksheet import words
from tests.ui.languages.walking import english_in
from trainer.authoring import from_svg
from trainer.authoring.library_changes import course_lessons
from trainer.authoring.own_name import name_lessons
from trainer.authoring.worksheet import write_worksheet
from trainer.errors import UserError
from trainer.language import _, use_language
from trainer.library import Catalogue, builtin_lessons

pytestmark = pytest.mark.usefixtures("pseudo_language")


def test_name_lessons_have_one_revision_in_every_language():
    made = name_lessons("Zoë Ward")
    use_language("en")
    assert made == name_lessons("Zoë Ward")
    assert [(lesson.id, lesson.title, lesson.course) for lesson in made] == [
        ("my-name", "My name", "My name"),
        ("my-name-joined", "My name, joined", "My name"),
    ]


def test_a_course_is_chosen_by_its_name_its_id_or_its_shown_title():
    catalogue = Catalogue(builtin_lessons())
    digits = [lesson for lesson in catalogue if lesson.id.startswith("digit-")]
    for name in ("Numbers", " numbers", "magpen.numbers", _("Numbers"), _("Numbers").lower()):
        assert course_lessons(catalogue, name) == digits
    with pytest.raises(UserError, match=re.escape(f'"{_("Numbers")}"?')):
        course_lessons(catalogue, _("Numbers")[:-1])


@pytest.mark.parametrize("layout", ["pad", "practice"])
@pytest.mark.parametrize("count", [1, 2])
def test_a_worksheet_has_no_english_and_nothing_cut_short(tmp_path, layout, count):
    lessons = builtin_lessons()[:count]
    write_worksheet(lessons, tmp_path / "sheet.pdf", layout=layout, paper="letter")
    printed = words(tmp_path / "sheet.pdf")
    heading = lessons[0].course if (layout, count) == ("practice", 2) else lessons[0].title
    assert _(heading) in printed and _("Date") in printed
    assert not english_in(printed) and "…" not in printed


@pytest.mark.parametrize("case", ["empty", "a picture", "only text", "deep groups", "entities that double"])
def test_a_refused_drawing_is_explained_in_the_language(tmp_path, case):
    with pytest.raises(UserError, match=r"^кот\.svg ") as refusal:
        from_svg(save(tmp_path, REFUSED[case][0](), "кот.svg"))
    assert not english_in(str(refusal.value), ["кот.svg"])


def test_notes_are_written_in_the_language(tmp_path):
    many = "".join(f'<path d="M{x} 0v9"/>' for x in range(70))
    notes = from_svg(save(tmp_path, svg(f"{LINE}{many}<text>a</text>"))).notes
    assert len(notes) == 2 and not english_in(" ".join(notes))
