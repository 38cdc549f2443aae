"""New lessons follow the school's scheme, and the font last used."""

import shutil

import pytest

from tests.authoring.fonts.samples import noto
from trainer.authoring import from_text
from trainer.language.bidi import reads_leftward
from trainer.library import Lines


@pytest.fixture
def font(tmp_path):
    return shutil.copy(noto("NotoSansArabic-Regular"), tmp_path / "ours.ttf")


def write(studio, text, *controls):
    studio.press("New from text")
    studio.type(text)
    for control in (*controls, "Add to the library"):
        studio.press(control)
    return next(one for one in studio.saved() if one.text == text)


def teach(studio, scheme_id):
    studio.app.state.store.schemes.choose(scheme_id)
    studio.app.state.reload()
    studio.settle()


def test_text_is_in_the_schools_scheme_on_its_lines_or_on_others(studio):
    teach(studio, "upright-cursive")
    lesson = write(studio, "le")
    assert lesson.strokes == from_text("le", scheme="upright-cursive").strokes
    assert lesson.rulings[0].style is Lines.SEYES
    assert write(studio, "la", "The handwriting's own lines", "Middle band").rulings[0].style is Lines.BAND


def test_a_font_file_is_remembered_until_the_school_changes_its_scheme(studio, font):
    studio.drop(font)
    studio.type("باب")
    studio.press("Add to the library")
    [toast] = [text for text in studio.app.ui.texts if "library" in text]
    assert not reads_leftward(toast)
    assert write(studio, "دار").strokes == from_text("دار", font).strokes
    teach(studio, "slanted-print")
    assert write(studio, "at").strokes == from_text("at", scheme="slanted-print").strokes


def test_a_remembered_font_that_has_gone_is_forgotten(studio, font):
    studio.drop(font)
    studio.type("باب")
    studio.press("Add to the library")
    font.unlink()
    assert write(studio, "at").strokes == from_text("at").strokes


def test_fonts_that_can_write_the_text_move_up(studio, home):
    (home / "fonts").mkdir()
    shutil.copy(noto("NotoSansArabic-Regular"), home / "fonts")
    studio.press("New from text")
    assert studio.says("Continuous print")
    studio.type("باب")
    for _turn in range(2):
        studio.wait(0.3)
        studio.settle()
    names = [target.name for target in studio.app.ui.input.targets if target.scroll]
    assert names[0] != "Continuous print" and not studio.says("Looped cursive")
