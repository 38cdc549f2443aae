"""From a word or a file to the library, and out again."""

import shutil
import threading
import webbrowser
from pathlib import Path

import matplotlib
import pygame
import pytest
from msgspec.structs import replace

from tests.authoring.svg.drawings import LINE, save, svg
from trainer.authoring import from_text
from trainer.errors import UserError
from trainer.library import read_lessons, write_lessons
from trainer.ui.studio import StudioScreen, opening

FONT = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"


def write(studio, text):
    studio.press("New from text")
    studio.type(text)
    preview(studio)


def preview(studio):
    studio.wait(0.3)
    studio.settle()


def test_a_typed_word_reaches_the_learners_library(studio):
    studio.press("New from text")
    studio.type("Emma")
    studio.key(pygame.K_RETURN)
    assert isinstance(studio.app.screen, StudioScreen)
    assert studio.app.state.catalogue.get("emma").strokes == from_text("Emma").strokes


def test_a_typed_list_makes_a_course_of_joined_words(studio):
    write(studio, "cat, dog")
    for control in ("One a word", "Looped cursive", "My lessons"):
        studio.press(control)
    studio.type("Week 1")
    studio.press("Add to the library")
    assert [(one.title, one.course) for one in studio.saved()] == [("cat", "Week 1"), ("dog", "Week 1")]
    assert studio.saved()[0].strokes == from_text("cat", style="cursive").strokes


def test_a_dropped_font_and_word_list_are_used_together(studio, tmp_path):
    studio.drop(FONT, save(tmp_path, "hop\nskip\n", "words.txt"))
    preview(studio)
    assert studio.says("The first of 2 lessons")
    studio.press("Add to the library")
    assert [one.strokes for one in studio.saved()] == [
        from_text(word, FONT).strokes for word in ("hop", "skip")
    ]


def test_a_missing_character_is_named_and_a_searched_font_supplies_it(studio, home):
    (home / "fonts").mkdir()
    shutil.copy(FONT, home / "fonts")
    write(studio, "Ж")
    studio.press("Find a font")
    studio.type("slanted print")
    preview(studio)
    assert studio.says("That cannot be written yet") and studio.says("lacks some letters")
    studio.key(pygame.K_a, pygame.KMOD_CTRL)
    studio.type("dejavu sans")
    studio.app.draw()
    studio.press(min((t.name for t in studio.app.ui.input.targets if t.name.startswith("DejaVu")), key=len))
    preview(studio)
    studio.press("Add to the library")
    assert [one.text for one in studio.saved()] == ["Ж"]


def test_several_drawings_are_added_and_the_broken_one_is_named(studio, tmp_path):
    studio.drop(
        *(
            save(tmp_path, text, name)
            for name, text in {"a.svg": svg(LINE), "b.svg": "<", "c.svg": svg(LINE)}.items()
        )
    )
    assert studio.says("b.svg is damaged") and [one.title for one in studio.saved()] == ["a", "c"]


def test_the_browser_shows_only_usable_files_and_opens_one(studio, tmp_path):
    (tmp_path / "art").mkdir()
    for name in ("Line.SVG", "photo.png", ".hidden.svg"):
        save(tmp_path / "art", svg(LINE), name)
    studio.press("New from a file")
    studio.type(str(tmp_path / "nowhere"))
    studio.key(pygame.K_RETURN)
    assert studio.says("cannot be opened")
    studio.press("Up")
    studio.press("art")
    assert not studio.says("photo.png") and not studio.says(".hidden.svg")
    studio.type("line")
    studio.key(pygame.K_RETURN)
    studio.press("Save")
    assert [one.title for one in studio.saved()] == ["Line"]


def test_the_window_answers_during_an_import_and_cancel_stops_it(studio, tmp_path, monkeypatch):
    cancelled, finished, read = threading.Event(), threading.Event(), opening.lessons_in

    def slowly(*arguments, **options):
        cancelled.wait(60)
        lessons = read(*arguments, **options)
        finished.set()
        return lessons

    monkeypatch.setattr(opening, "lessons_in", slowly)
    studio.drop(save(tmp_path, svg(LINE)), settle=False)
    studio.drag([studio.find("Cancel").rect.center])
    cancelled.set()
    studio.settle()
    assert isinstance(studio.app.screen, StudioScreen) and not finished.is_set()


def test_a_failed_save_keeps_the_work_on_screen(studio, tmp_path, monkeypatch):
    def refuse(lessons):
        raise UserError("The disk is full; make room.")

    studio.drop(save(tmp_path, svg(LINE)))
    with monkeypatch.context() as patch:
        patch.setattr(studio.app.state.store, "save_lessons", refuse)
        studio.press("Save")
    assert studio.says("The disk is full")
    studio.press("OK")
    studio.press("Save")
    assert len(studio.saved()) == 1


def test_export_and_import_with_a_choice_about_rival_versions(studio, home):
    write(studio, "a")
    for control in ("Add to the library", "Export", "Save here", "OK"):
        studio.press(control)
    file = home / "exports" / "My lessons.toml"
    [mine] = read_lessons(file)
    assert studio.saved() == [mine]
    write_lessons(file, [theirs := replace(mine, tip="Round first.")])
    studio.drop(file)
    studio.press("Replace mine")
    assert studio.saved() == [theirs]
    write_lessons(file, [mine])
    studio.drop(file)
    studio.press("Keep both")
    assert studio.saved() == [theirs, replace(mine, id="a-2")]


def test_a_built_in_course_prints_as_a_worksheet(studio, home):
    for control in ("Numbers", "Worksheets", "Dotted", "US Letter", "Make the PDF"):
        studio.press(control)
    assert (home / "exports" / "Numbers.pdf").read_bytes().count(b"/MediaBox [ 0 0 792 612 ]") == 10


@pytest.mark.parametrize("opens", [True, False])
def test_open_to_print_hands_the_pdf_over_or_says_where_it_is(studio, home, monkeypatch, opens):
    asked = []
    monkeypatch.setattr(webbrowser, "open", lambda address: asked.append(address) or opens)
    for control in ("Worksheets", "Make the PDF", "Open to print"):
        studio.press(control)
    assert asked == [(home / "exports" / "Ruled paper.pdf").as_uri()]
    assert studio.says("Ruled paper.pdf") != opens


def test_a_finger_types_a_word_and_adds_it(studio):
    for control in ("New from text", "A letter, a name, a sentence or some words", "h", "i", "Done"):
        studio.press(control, finger=1)
    preview(studio)
    studio.press("Add to the library", finger=1)
    assert [one.text for one in studio.saved()] == ["hi"]


def test_a_course_may_have_the_name_of_the_list_of_everything(studio, tmp_path):
    named = replace(from_text("cat"), course="All that I made")
    write_lessons(tmp_path / "two.toml", [named, from_text("dog")])
    studio.drop(tmp_path / "two.toml")
    _everything, course = (one for one in studio.app.ui.input.targets if one.name == named.course)
    studio.drag([course.rect.center])
    studio.settle()
    assert studio.says("cat") and not studio.says("dog")
