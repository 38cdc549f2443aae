"""The Japanese courses, against the stroke counts and orders that schools teach."""

import unicodedata

import numpy as np
import pytest

from trainer.authoring import japanese
from trainer.authoring.fonts import FontChoice
from trainer.authoring.fonts.installed import covers
from trainer.authoring.fonts.strokedata import from_stroke_data
from trainer.folders import noto_fonts
from trainer.geometry import resample
from trainer.library.lessonfile import check_lesson
from trainer.practice import mark

# The first year's list in its official order, which is by reading.
FIRST_YEAR = (
    "一右雨円王音下火花貝学気九休玉金空月犬見五口校左三山子四糸字耳七車手十出女小上森"
    "人水正生青夕石赤千川先早草足村大男竹中虫町天田土二日入年白八百文木本名目立力林六"
)


@pytest.fixture(scope="module")
def lessons():
    pytest.importorskip("kanji", reason="needs: pip install kanjivg")
    return {lesson.text: lesson for lesson in japanese.japanese_lessons()}


def test_the_courses_are_complete_and_our_font_can_show_them():
    hiragana, katakana, kanji = (course.characters for course in japanese.COURSES)
    assert sorted(kanji) == sorted(FIRST_YEAR)
    for kana in (hiragana, katakana):
        plain, voiced, small = kana[:46], kana[46:71], kana[71:]
        assert list(plain) == sorted(set(plain))  # Unicode has them in gojūon order too
        assert all(len(unicodedata.normalize("NFD", sign)) == 2 for sign in voiced)
        assert all("SMALL" in unicodedata.name(sign) for sign in small)
    font = FontChoice(noto_fonts() / "NotoSansJP-Regular.otf")
    assert all(covers(font, sign) for sign in hiragana + katakana + kanji)


def test_ids_credit_and_stroke_counts(lessons):
    assert len({lesson.id for lesson in lessons.values()}) == 240
    assert [lessons[sign].id for sign in "かョ山"] == ["hiragana-ka", "katakana-small-yo", "kanji-5c71"]
    assert [len(lessons[sign].strokes) for sign in "あんボ一糸森"] == [3, 1, 6, 1, 6, 12]
    assert all("CC BY-SA 3.0" in lesson.credit for lesson in lessons.values())
    assert japanese.why_no_japanese() == ""


def test_right_begins_with_its_sweep_and_left_with_its_bar(lessons):
    (wide, tall), (bar_wide, bar_tall) = (np.ptp(lessons[sign].lines[0], axis=0) for sign in "右左")
    assert tall > wide and bar_wide > 3 * bar_tall


def test_the_quick_reading_agrees_with_the_full_one(lessons):
    for sign, lesson in list(lessons.items())[::6]:
        check_lesson(lesson)
        full = from_stroke_data(japanese._file_of(sign, japanese._data_folder()))
        for ours, theirs in zip(lesson.lines, full.lines, strict=True):
            assert np.abs(resample(ours, count=9) - resample(theirs, count=9)).max() < 1


@pytest.mark.parametrize("sign", "あシ右")
@pytest.mark.parametrize("phase", ["trace", "memory"])
def test_the_taught_order_earns_three_stars_and_another_is_noticed(lessons, sign, phase):
    first, second, *others = (resample(line, 1.5) for line in lessons[sign].lines)
    assert mark(lessons[sign], [first, second, *others], phase).stars == 3
    assert mark(lessons[sign], [second, first, *others], phase).stars < 3


def test_without_the_data_there_are_no_lessons_and_a_reason(monkeypatch, tmp_path):
    monkeypatch.setattr(japanese, "find_spec", lambda name: None)
    assert japanese.japanese_lessons() == []
    assert "pip install kanjivg" in japanese.why_no_japanese()
    monkeypatch.setattr(japanese, "_data_folder", lambda: tmp_path)
    assert japanese.japanese_lessons() == []
    assert "damaged" in japanese.why_no_japanese()
