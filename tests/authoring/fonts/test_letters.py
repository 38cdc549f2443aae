"""Latin letters come out as a school teaches them."""

import unicodedata

import numpy as np
import pytest

from tests.authoring.fonts.samples import (
    cursive_font,
    curve,
    in_unit_box,
    installed,
    noto,
    polyline,
    turning_degrees,
)
from trainer.authoring import from_text
from trainer.authoring.fonts import FontChoice
from trainer.bench.fonts.accuracy import center_line_errors, grade
from trainer.bench.fonts.building import school_lines, stroked_font
from trainer.geometry import bounds, distances_to, length, resample

FONTS = ["Andika-Regular", "Andika-BoldItalic", "ComicNeue-Regular", "ComicNeue-Light"]


@pytest.fixture(params=FONTS)
def font(request):
    return installed(request.param)


def strokes(text, font):
    return in_unit_box(from_text(text, font).lines)


def test_the_alphabet_meets_its_targets(font):
    result = grade(FontChoice(font))
    assert len(result.other_counts) <= 4
    assert result.stems > 30
    assert len(result.stems_not_downward) <= 0.05 * result.stems
    assert result.inside > 0.99
    assert result.least_covered[0] > 0.95
    assert result.flagged == ""


@pytest.mark.parametrize(("pen_em", "slant"), [(0.015, 0), (0.08, 0.25), (0.14, 0)])
def test_known_lines_are_recovered(tmp_path, pen_em, slant):
    errors = center_line_errors(tmp_path, pen_em, slant)
    assert errors["mean"] < 0.3
    assert errors["same start"] >= 58


def test_round_letters_go_anticlockwise_from_the_top(font):
    for letter in "oO0":
        (ring,) = strokes(letter, font)
        assert turning_degrees(ring) == pytest.approx(360, abs=30)
        assert ring[0, 1] < 0.15
        assert np.hypot(*(ring[0] - ring[-1])) < 0.02


def test_the_bowl_comes_before_the_stem(font):
    for letter in "adgq":
        (line,) = strokes(letter, font)
        line = resample(line, count=100)
        assert line[:45, 0].min() < 0.2, letter
        assert line[-1, 1] > 0.85, letter


def test_arches_are_reached_by_going_back_up_the_stem(font):
    for letter in "bhnmpr":
        (line,) = strokes(letter, font)
        y = resample(line, count=200)[:, 1]
        foot = int(np.argmax(y > 0.93))
        assert y[0] < 0.1, letter
        assert (np.diff(y[:foot]) > 0).all(), letter
        assert y[foot : foot + 14].min() < y[foot : foot + 14].max() > 0.93, letter
        assert y[foot:].min() < 0.55, letter


def test_crossbars_come_last_and_run_straight_to_the_right(font):
    for letter in "ftAHT":
        bar = strokes(letter, font)[-1]
        run, fall = bar[-1] - bar[0]
        assert run > 0.3, letter
        assert abs(fall) < 0.15, letter
        assert length(bar) < 1.03 * np.hypot(run, fall), letter


@pytest.mark.parametrize(
    ("letter", "marks"), [("i", 1), ("é", 1), ("ñ", 1), ("ü", 2), ("ç", 1), ("ł", 1), ("ệ", 2)]
)
def test_dots_and_accents_come_after_the_letter(letter, marks):
    body, *later = from_text(letter, installed("Andika-Regular")).lines
    assert len(later) == marks
    assert all(length(mark) < 0.7 * length(body) for mark in later)


def test_a_dot_is_one_point_and_a_typed_accent_is_the_same_as_a_composed_one():
    andika = installed("Andika-Regular")
    assert len(from_text("i", andika).lines[1]) == 1
    assert from_text("e\u0301", andika) == from_text("é", andika)


def test_each_form_of_a_letter_gets_its_own_strokes():
    andika, sans = installed("Andika-Regular"), noto("NotoSans-Regular")
    assert [len(strokes("a", font)) for font in (andika, sans)] == [1, 2]
    assert [len(strokes("1", font)) for font in (andika, sans)] == [2, 1]
    assert len(strokes("fi", sans)) == 4  # and no ligature


def test_serifs_are_not_strokes(tmp_path):
    def serifed(*stems):
        serifs = [polyline(x - 0.1, y, x + 0.1, y) for x in stems for y in (0, -0.7)]
        return [polyline(x, -0.7, x, 0) for x in stems] + serifs

    letters = {"H": [*serifed(0.2, 0.7), polyline(0.2, -0.35, 0.7, -0.35)], "I": serifed(0.2)}
    font = stroked_font(tmp_path / "slab.ttf", letters, 0.05)
    (stem,) = from_text("I", font).lines
    assert np.ptp(stem[:, 0]) < 0.5
    assert stem[0, 1] < stem[-1, 1]
    assert len(from_text("H", font).lines) == 3


def test_the_dots_of_a_tracing_font_are_joined_up(tmp_path):
    letters = {
        letter: [point[None] for line in school_lines(letter) for point in resample(line, 0.05)]
        for letter in "oSc"
    }
    lesson = from_text("So", stroked_font(tmp_path / "dotted.ttf", letters, 0.02))
    assert len(lesson.lines) == 2
    assert turning_degrees(lesson.lines[1]) == pytest.approx(360, abs=40)


@pytest.fixture
def cursive(tmp_path):
    return cursive_font(tmp_path)


def test_a_joined_word_is_one_stroke_and_then_its_crosses_and_dots(cursive):
    word, *later = strokes("little", cursive)
    assert (word[0, 0], word[-1, 0]) == pytest.approx((0, 1), abs=0.01)
    assert [len(line) > 1 for line in later] == [True, True, False]
    assert later[0][0, 0] < later[1][0, 0]


def test_loops_are_drawn_once_and_anticlockwise(cursive):
    (word,) = from_text("lel", cursive).lines
    assert turning_degrees(word) == pytest.approx(3 * 360, abs=60)


def test_ruled_lines_are_those_that_the_font_s_letters_touch(font):
    lesson = from_text("xlp", font)
    (ruling,) = lesson.rulings
    slack = (ruling.base - ruling.top) / 25
    x, _, ell, p = (bounds([line]) for line in lesson.lines)
    assert (x[0][1], x[1][1]) == pytest.approx((ruling.middle, ruling.base), abs=slack)
    assert (ell[0][1], p[1][1]) == pytest.approx((ruling.top, ruling.bottom), abs=slack)


def test_a_letter_of_an_unknown_form_is_still_covered_and_is_flagged(tmp_path):
    lesson = from_text("o", stroked_font(tmp_path / "odd.ttf", {"o": school_lines("x")}, 0.05))
    assert '"o"' in lesson.notes[0]
    ends = np.vstack([resample(line, 0.02) for line in in_unit_box(lesson.lines)])
    assert all(np.abs(ends - corner).max(axis=1).min() < 0.05 for corner in [(0, 0), (0, 1), (1, 0), (1, 1)])


def test_arches_have_no_corners(font):
    (line,) = from_text("m", font, height_mm=50).lines
    points = resample(line, 0.5)
    steps = np.diff(points, axis=0)
    turns = np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0]))))
    assert np.degrees(turns[in_unit_box([points])[0][1:-1, 1] < 0.2]).max() < 25


CEDILLA = curve(3, 0.15, 2.7, -0.8, 4, -1.2, 3.6, -2.2, 2.2, -2)


@pytest.mark.parametrize("own_glyph", [False, True])
def test_a_cedilla_in_a_joined_word_waits_for_its_end(tmp_path, own_glyph):
    c = [curve(0, 1, 1, 1.6, 2, 4.2, 4.4, 3.7), curve(4.4, 3.7, 2, 4.2, 1.2, 0, 4.5, 0, 6, 1)]
    marks = {"\u0327": [CEDILLA]} if own_glyph else {"ç": [*c, CEDILLA]}
    font = cursive_font(tmp_path, {"c": c} | marks)
    word, cedilla = from_text("luçe", font, height_mm=30).lines
    (plain,) = from_text("luce", font, height_mm=30).lines
    assert length(word) == pytest.approx(length(plain), rel=0.01)
    assert distances_to(cedilla[:1], [word])[0] < 0.3
    assert cedilla[-1, 1] > word[:, 1].max() + 3


@pytest.mark.parametrize("letter", "ąęųşơ")
def test_a_mark_that_touches_its_letter_comes_last_and_starts_on_it(letter):
    andika = installed("Andika-Regular")
    body, mark = from_text(letter, andika, height_mm=30).lines
    (bare,) = from_text(unicodedata.normalize("NFD", letter)[0], andika, height_mm=30).lines
    assert length(body) == pytest.approx(length(bare), rel=0.02)
    assert distances_to(mark[:1], [body])[0] < 0.5


def test_a_cursive_x_is_two_curves_with_a_lift_between(tmp_path):
    left = curve(0, 1, 0.5, 2, 1, 4.1, 3, 4.1, 3, 0, 1, 0)
    right = curve(5, 3.9, 3.1, 4.1, 3.1, 0, 5, 0, 6, 1)
    first, second = strokes("uxu", cursive_font(tmp_path, {"x": [left, right]}))
    assert (first[0, 0], first[-1, 1]) == pytest.approx((0, 1), abs=0.08)
    assert (second[0, 1], second[-1, 0]) == pytest.approx((0, 1), abs=0.08)


def test_a_cursive_capital_m_is_one_stroke_from_the_base_line(tmp_path):
    legs = [curve(-3, 0.6, -1.6, -0.4, -0.6, 3, 0, 7), curve(0, 7, 1.7, 0), curve(1.7, 0, 3.6, 7)]
    (line,) = strokes("M", cursive_font(tmp_path, {"M": [*legs, curve(3.6, 7, 4, 0, 5, 0, 6, 1)]}))
    assert line[0] == pytest.approx((0, 0.9), abs=0.1)
    assert line[-1, 0] > 0.95


def test_a_letter_with_a_line_too_many_is_flagged(tmp_path):
    (ring,) = school_lines("O")
    x, y = ring[ring[:, 0].argmax()]
    font = stroked_font(tmp_path / "odd.ttf", {"O": [ring, polyline(x, y, x - 0.15, y)]}, 0.04)
    assert '"O"' in from_text("O", font).notes[0]
