"""What a child is called, and how it is written."""

import pytest

from tests.authoring.schemes.samples import ARABIC, CYRILLIC
from trainer.authoring.own_name import guess_called, own_name
from trainer.authoring.schemes import Schemes
from trainer.library import check_lesson


@pytest.mark.parametrize(
    ("name", "called"),
    [
        ("Ada Lovelace", "Ada"),
        ("Lovelace, Ada Augusta", "Ada"),
        ("LOVELACE Ada", "Ada"),
        ("Ada LOVELACE", "Ada"),
        ("LOVELACE, ADA", "Ada"),
        ("ada lovelace", "Ada"),
        ("DE LA CRUZ María José", "María José"),
        ("de la CRUZ Inés", "Inés"),
        ("María García", "María"),
        ("DUPONT-MARTIN Jean-Luc", "Jean-Luc"),
        ("anne-marie roy", "Anne-Marie"),
        ("McDONALD Iona", "Iona"),
        ("WEIß Jörg", "Jörg"),
        ("LI Wei", "Wei"),
        ("AJ Brown", "AJ"),
        ("DeShawn King, Jr.", "DeShawn"),
        ("d'arcy hill", "D'Arcy"),
        ("Sam B", "Sam"),
        ("J. Robert Hall", "Robert"),
        ("Sam (Owls)", "Sam"),
        ("ИВАНОВА Ольга", "Ольга"),
        ("山田 太郎", "太郎"),
        ("عبد الله حسن", "عبد الله"),
        ("Lovelace,", "Lovelace"),
        ("17", "17"),
        ("", ""),
    ],
)
def test_the_given_name_is_guessed(name, called):
    assert guess_called(name) == called


def test_what_the_teacher_typed_is_taught_as_typed():
    assert {lesson.text for lesson in own_name("Lovelace, Ada", "mary  ann").lessons} == {"mary ann"}


def test_the_chosen_scheme_comes_first():
    lessons = own_name("Ada", scheme=Schemes().get("looped-cursive")).lessons
    assert [lesson.id for lesson in lessons] == ["my-name-joined", "my-name"]


@pytest.mark.parametrize(("name", "scheme"), [("Нина", CYRILLIC), ("بلال", ARABIC)])
def test_a_scheme_of_the_names_script_is_used_before_a_font(name, scheme):
    written = own_name(name, scheme=scheme)
    assert [lesson.id for lesson in written.lessons] == ["my-name"] and not written.in_a_font


@pytest.mark.parametrize("name", ["Ольга", "Νίκος", "محمد", "李明"])
def test_a_name_that_the_scheme_cannot_write_falls_back_to_a_font(name):
    written = own_name(name)
    (lesson,) = written.lessons
    check_lesson(lesson)
    assert (lesson.id, lesson.text, written.in_a_font, written.problem) == ("my-name", name, True, "")


def test_a_name_that_nothing_can_write_says_why():
    written = own_name("A\U0010fffd")
    assert not written.lessons and "another spelling or install a font" in written.problem
