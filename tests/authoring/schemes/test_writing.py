"""Writing in a scheme: forms, direction, fallbacks, corrections and marking."""

import numpy as np
import pytest
from msgspec.structs import replace

from tests.authoring.schemes.samples import ARABIC, CYRILLIC, HILL
from trainer.authoring import edits, from_text
from trainer.authoring.schemes import Glyph, RuledLines, Schemes, find_scheme, shipped_schemes
from trainer.authoring.schemes.correcting import doubtful_keys, glyph_lesson, own_copy, with_glyph
from trainer.authoring.school import school_lesson
from trainer.authoring.school.formation import formed_alike
from trainer.errors import UserError
from trainer.geometry import bounds, resample
from trainer.library import Lines, Stroke, check_lesson
from trainer.practice import mark


def drawn(text, scheme):
    """Strokes with the top line at y = 0 and the base line at 100."""
    lesson = school_lesson(text, scheme=scheme)
    (ruling,) = lesson.rulings
    return [(line - (0, ruling.top)) * 100 / (ruling.base - ruling.top) for line in lesson.lines]


def as_ink(lines):
    return [resample(line, 1.0) if len(line) > 1 else line for line in lines]


def test_style_picks_the_scheme_or_its_partner():
    assert from_text("Adam", scheme="looped-cursive") == from_text("Adam", style="cursive")
    assert from_text("Adam", scheme="looped-cursive", style="print") == from_text("Adam")
    assert find_scheme(HILL, "cursive").id == "looped-cursive"
    with pytest.raises(UserError, match='no scheme "gothic"; choose one of continuous-print'):
        from_text("Adam", scheme="gothic")


def test_a_letter_of_its_own_brings_its_accents_and_the_rest_falls_back():
    assert [len(drawn(text, HILL)) for text in ("a", "à", "d")] == [2, 3, 1]
    assert school_lesson("a", scheme=HILL).rulings[0].style is Lines.THREE


def test_fallen_back_small_letters_are_refitted_to_other_lines_and_capitals_are_not():
    seyes = replace(HILL, lines=RuledLines(66.67, 166.67))
    for text, reach in {"o": (66.67, 100), "p": (66.67, 166.67), "E": (0, 100)}.items():
        low, high = bounds(drawn(text, seyes))
        assert (low[1], high[1]) == pytest.approx(reach, abs=0.2)
    assert drawn("E", seyes)[2][0, 1] == pytest.approx(50, abs=0.1)


def test_arabic_runs_leftward_in_contextual_forms_with_its_dots_last():
    line, *dots = drawn("ببب", ARABIC)
    assert line[0, 0] - line[-1, 0] == pytest.approx(44 + 50 + 110 - 14 - 10, abs=0.2)
    assert [len(dot) for dot in dots] == [1, 1, 1] and dots[0][0, 0] > dots[1][0, 0] > dots[2][0, 0]
    joined, _dot, alone, _its_dot = drawn("باب", ARABIC)  # an alef never joins onward
    assert alone[:, 0].max() < joined[:, 0].min() and joined[-1, 1] == pytest.approx(0, abs=0.1)


def test_a_ligature_takes_the_place_of_its_letters():
    assert [len(drawn(text, ARABIC)) for text in ("لا", "لد")] == [2, 1]


def test_words_run_leftward_and_a_number_among_them_rightward():
    alef, one, seven, dal = (line[:, 0].mean() for line in drawn("ا 17 د", ARABIC))
    assert dal < one < seven < alef


@pytest.mark.parametrize("advance", [None, 60.0])
def test_generated_joins_make_one_unbroken_line(advance):
    glyph = Glyph("M 0 50 V 90 C 0 104 36 104 36 50 V 90 C 36 98 40 100 46 98", join="auto", advance=advance)
    (line,) = drawn("uuu", replace(HILL, joined=True, glyphs={"u": glyph}))
    assert np.ptp(line[:, 0]) == pytest.approx(46 + 2 * (advance or 46 + 15), abs=0.3)


def test_correcting_a_letter_changes_every_word_and_nothing_else():
    lesson = glyph_lesson(ARABIC, "ب medial")
    body, dot = lesson.strokes
    lowered = Stroke.from_points(np.add(dot.points, (0, 9)))
    corrected = with_glyph(ARABIC, "ب medial", replace(lesson, strokes=(body, lowered)))
    assert [dot[0, 1] > 130 for dot in drawn("ببب", corrected)[1:]] == [False, True, False]
    assert school_lesson("باب", scheme=corrected) == school_lesson("باب", scheme=ARABIC)


@pytest.mark.parametrize("key", ["t", "é", "ø"])
def test_a_slanted_joined_letter_comes_back_from_the_editor_where_it_was(key):
    scheme = own_copy(Schemes().get("looped-cursive"), "Ours")
    lesson = glyph_lesson(scheme, key)
    check_lesson(lesson)
    redrawn = replace(lesson, strokes=tuple(map(Stroke.from_points, lesson.lines)))
    corrected = with_glyph(scheme, key, redrawn)
    assert corrected.glyphs[key] != scheme.glyphs.get(key)
    assert formed_alike(*(school_lesson(f"l{key}", scheme=one) for one in (corrected, scheme)))


def test_a_correction_drops_the_doubt_and_a_tip_that_may_no_longer_be_true():
    assert doubtful_keys(HILL) == {"é": "The accent is a guess."}
    assert doubtful_keys(with_glyph(HILL, "é", glyph_lesson(HILL, "é"))) == {}
    upwards = with_glyph(HILL, "l", edits.reverse(glyph_lesson(HILL, "l"), 0))
    assert upwards.glyphs["l"].tip == "" and drawn("l", upwards)[0][-1, 1] == pytest.approx(0, abs=0.1)


@pytest.mark.parametrize("text", ["x", "ox"])
def test_another_accepted_formation_earns_full_marks_and_an_unaccepted_one_does_not(text):
    lesson = school_lesson(text, scheme=HILL)
    *before, first, second = as_ink(lesson.lines)
    assert mark(lesson, [*before, first, second[::-1]]).stars == 3
    assert mark(replace(lesson, others=()), [*before, first, second[::-1]]).stars < 3
    assert mark(lesson, [*before, first[::-1], second]).stars < 3


def test_formation_is_judged_against_the_schemes_own():
    ours, usual = school_lesson("a", scheme=HILL), school_lesson("a")
    assert [mark(ours, as_ink(one.lines)).stars for one in (ours, usual)] == [3, 2]


@pytest.mark.parametrize("phase", ["memory", "trace"])
@pytest.mark.parametrize(
    ("scheme", "texts"),
    [(ARABIC, "ب لا باب لبلب"), (CYRILLIC, "и нога"), *((one, "k muñeca") for one in shipped_schemes())],
    ids=lambda one: getattr(one, "id", ""),
)
def test_a_schemes_own_writing_earns_three_stars(scheme, texts, phase):
    for text in texts.split():
        lesson = school_lesson(text, scheme=scheme)
        assert mark(lesson, as_ink(lesson.lines), phase).stars == 3, text


def test_another_word_or_the_wrong_direction_does_not_pass_in_arabic():
    lesson = school_lesson("بلد", scheme=ARABIC)
    assert not mark(lesson, as_ink(school_lesson("باب", scheme=ARABIC).lines)).legible
    assert mark(lesson, [line[::-1] for line in as_ink(lesson.lines)]).stars <= 1
