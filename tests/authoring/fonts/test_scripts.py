"""Other scripts get their own order, or a sensible one and a note."""

import re
from itertools import pairwise

import numpy as np
import pytest

from tests.authoring.fonts.samples import cursive_font, curve, in_unit_box, noto, turning_degrees
from trainer.authoring import from_text
from trainer.geometry import length


def middles(lines):
    return [line[:, 0].mean() for line in lines]


@pytest.mark.parametrize(
    ("text", "font", "script"),
    [
        ("سلام", "NotoSansArabic-Regular", "Arabic"),
        ("שלום", "NotoSansHebrew-Regular", "Hebrew"),
        ("नमन", "NotoSans-Regular", "Devanagari"),
        ("დედა", "NotoSansGeorgian-Regular", "Georgian"),
        ("山", "NotoSansSC-Regular", "Han"),
    ],
)
def test_the_teacher_is_asked_to_check(text, font, script):
    (note,) = from_text(text, noto(font)).notes
    assert script in note
    assert "check" in note


def test_notes_are_in_the_language_in_use(pseudo_language):
    notes = from_text("नमन @ %", noto("NotoSans-Regular")).notes
    assert len(notes) == 2
    assert not re.search("[A-Za-z]", "".join(notes))


def test_latin_needs_no_check_but_a_sign_without_a_template_does():
    assert from_text("Hello, Zoë 42!", noto("NotoSans-Regular")).notes == ()
    assert '"@"' in from_text("a@b", noto("NotoSans-Regular")).notes[0]


def test_arabic_is_joined_from_the_right_with_its_dots_after():
    body, *dots = in_unit_box(from_text("بنت", noto("NotoSansArabic-Regular")).lines)
    assert body[0, 0] > 0.9
    assert body[-1, 0] < 0.1
    assert [len(dot) for dot in dots] == [1] * 4
    assert middles(dots) == sorted(middles(dots), reverse=True)


def test_hebrew_letters_and_words_go_from_right_to_left():
    lines = from_text("יו רן", noto("NotoSansHebrew-Regular")).lines
    assert len(lines) == 4
    assert middles(lines) == sorted(middles(lines), reverse=True)


def test_a_number_in_arabic_text_still_reads_from_the_left():
    alef, first, second = middles(from_text("ا ١٧", noto("NotoSansArabic-Regular")).lines)
    assert first < second < alef


def test_the_devanagari_headline_is_one_stroke_drawn_last():
    *letters, headline = in_unit_box(from_text("नमन", noto("NotoSans-Regular")).lines)
    assert headline[[0, -1]] == pytest.approx(np.array([(0, 0), (1, 0)]), abs=0.03)
    assert letters[0][:, 0].max() < letters[-1][:, 0].min()


def test_chinese_goes_across_before_down_and_closes_a_box_last():
    font = noto("NotoSansSC-Regular")
    across, down = in_unit_box(from_text("十", font).lines)
    assert (across[-1, 0] - across[0, 0], down[-1, 1] - down[0, 1]) == pytest.approx((1, 1), abs=0.05)
    left, corner, foot = in_unit_box(from_text("口", font).lines)
    assert left[:, 0].max() < 0.1
    assert length(corner) > 1.7
    assert foot[:, 1].min() > 0.8


def test_a_stem_is_not_drawn_upward_to_save_a_lift():
    stem, rest = in_unit_box(from_text("п", noto("NotoSans-Regular")).lines)
    assert (stem[0, 1], stem[-1, 1], rest[-1, 1]) == pytest.approx((0, 1, 1), abs=0.1)


def test_cyrillic_and_greek_print_need_no_check():
    font = noto("NotoSans-Regular")
    assert from_text("Съешь же ещё этих булок", font).notes == ()
    assert from_text("Καλημέρα κόσμε", font).notes == ()
    assert [len(from_text(letter, font).lines) for letter in "ГШЫЙзΔΞω"] == [2, 3, 3, 2, 1, 3, 3, 1]
    bars = from_text("Ξ", font).lines
    assert [bar[0, 1] for bar in bars] == sorted(bar[0, 1] for bar in bars)


def test_joined_cyrillic_is_one_stroke_and_then_its_breve(tmp_path):
    def cups(*stems):
        ends = [
            curve(0, 1, stems[0] / 2, 1.7, stems[0], 4),
            curve(stems[-1], 4, stems[-1], 0, 5.4, 0.2, 6, 1),
        ]
        return ends + [curve(a, 4, a, 0, b - 0.5, 0, b, 4) for a, b in pairwise(stems)]

    i = cups(1.5, 4.3)
    letters = dict.fromkeys("инлахп", i) | {"ш": cups(1, 2.9, 4.8), "й": [*i, curve(2, 6, 3, 5, 4, 6)]}
    lesson = from_text("ишйи", cursive_font(tmp_path, letters))
    word, breve = in_unit_box(lesson.lines)
    assert (word[0, 0], word[-1, 0]) == pytest.approx((0, 1), abs=0.01)
    assert breve[:, 1].max() < word[:, 1].min()
    assert lesson.notes == ()


def test_samekh_goes_clockwise():
    (ring,) = from_text("ס", noto("NotoSansHebrew-Regular")).lines
    assert turning_degrees(ring) < -200


def test_words_that_differ_only_in_their_vowel_signs_are_different_lessons():
    font = noto("NotoSans-Regular")
    assert from_text("काम", font).id != from_text("कीमा", font).id
