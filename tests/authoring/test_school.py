"""The school alphabets, held to the rules of letter formation."""

import string
import subprocess
import sys
import unicodedata
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trainer.authoring.school import MOST_CHARACTERS, STYLES, can_write, school_lesson
from trainer.errors import UserError
from trainer.geometry import PAGE_MM, bounds, distances_to, resample
from trainer.library import check_lesson

LOWER, UPPER = string.ascii_lowercase, string.ascii_uppercase
EUROPEAN = "".join(chr(code) for code in range(0xC0, 0x180) if chr(code).isalpha()) + "ȘșȚțƏəẞ"
VIETNAMESE = "".join(map(chr, range(0x1EA0, 0x1EFA))) + "ƠơƯư"


def drawn(text, style="print"):
    """Strokes scaled so that the ruled lines are at y = 0, 50, 100 and 150."""
    lesson = school_lesson(text, style=style)
    (ruling,) = lesson.rulings
    return [(line - (0, ruling.top)) * 100 / (ruling.base - ruling.top) for line in lesson.lines]


def anticlockwise(line):
    x, y = (line - line.mean(axis=0)).T
    return np.sum(x[:-1] * y[1:] - x[1:] * y[:-1]) < 0  # y runs down


def turns_in_degrees(line):
    steps = np.diff(line, axis=0) @ (1, 1j)
    return np.degrees(abs(np.angle(steps[1:] / steps[:-1])))


@pytest.mark.parametrize(
    ("letters", "top", "bottom"),
    [("acemnorsuvwxz", 50, 100), ("bdfhkl", 0, 100), ("gpqy", 50, 150), (UPPER + string.digits, 0, 100)],
)
def test_print_reaches_its_ruled_lines(letters, top, bottom):
    for letter in letters:
        low, high = bounds(drawn(letter))
        assert (low[1], high[1]) == pytest.approx((top, bottom), abs=2.1 if letter == "Q" else 0.1), letter


def test_straight_strokes_go_down_or_to_the_right():
    straight = [(c, line) for c in LOWER + UPPER + string.digits for line in drawn(c) if len(line) == 2]
    assert len(straight) >= 40
    for letter, (start, end) in straight:
        across, down = end - start
        assert down > 0 or (down == 0 and across > 0), letter


@pytest.mark.parametrize("letter", "ocCOQG0e6")
def test_round_letters_go_anticlockwise(letter):
    assert anticlockwise(drawn(letter)[0])


@pytest.mark.parametrize(("letter", "style"), list(product("adgq", STYLES)))
def test_the_bowl_comes_before_the_stem(letter, style):
    (line,) = drawn(letter, style)
    bowl = resample(line, 1.0)[:110]
    assert anticlockwise(bowl) and bowl[10, 0] < bowl[0, 0]
    assert (bowl[:, 1].min(), bowl[:, 1].max()) == pytest.approx((50, 100), abs=0.2)


@pytest.mark.parametrize("letter", "bhmnpru")
def test_retraced_letters_are_one_stroke_that_starts_downwards(letter):
    (line,) = drawn(letter)
    assert line[1, 0] == line[0, 0] and line[1, 1] > line[0, 1]
    assert turns_in_degrees(line).max() > 175


@pytest.mark.parametrize(("letter", "style"), list(product("ijäż!?ậį", STYLES)))
def test_dots_are_single_points_and_come_last(letter, style):
    is_dot = [len(line) == 1 for line in drawn(letter, style)]
    assert is_dot == sorted(is_dot) and is_dot[-1] and not is_dot[0]


@pytest.mark.parametrize("first", LOWER)
def test_every_cursive_pair_is_one_line_with_no_new_corner(first):
    def corners(text):
        return int((turns_in_degrees(drawn(text, "cursive")[0]) > 30).sum())

    alone = corners(first)
    for second in LOWER:
        pair = first + second
        assert len(drawn(pair, "cursive")) == 1 + sum(letter in "ijtx" for letter in pair), pair
        # A bowl is reached over its top, where the pen stops and runs back.
        assert corners(pair) <= alone + corners(second) + (second in "acdgoq"), pair


@pytest.mark.parametrize(("first", "high"), [*product("bovw", [True]), *product("anlu", [False])])
def test_b_o_v_and_w_join_from_the_top(first, high):
    line, dot = drawn(first + "i", "cursive")
    line = resample(line, 1.0)
    top_of_i = int(np.linalg.norm(line - (dot[0] + (-4.4, 22)), axis=1).argmin())
    assert (line[top_of_i - 35 : top_of_i, 1].max() < 70) == high


def test_a_cursive_word_is_finished_before_its_crosses_and_dots():
    word, *later = drawn("little", "cursive")
    assert [len(line) for line in later] == [2, 2, 1]
    assert later[0][0, 0] < later[1][0, 0] < word[-1, 0]


@pytest.mark.parametrize("first", LOWER + "AFLPTVWY17'")
def test_print_neighbours_neither_crowd_nor_drift_apart(first):
    count = len(drawn(first))
    for second in LOWER:
        lines = drawn(first + second)
        ink = np.vstack([resample(line, 2.0) for line in lines[:count]])
        assert 13 < distances_to(ink, lines[count:]).min() < 48, first + second


def test_a_space_is_plainly_wider_than_a_gap_between_letters():
    first, second, third = (line[0, 0] for line in drawn("ll l"))
    assert third - second > 2 * (second - first)


@pytest.mark.parametrize("style", STYLES)
def test_the_letters_of_european_and_vietnamese_names_all_differ(style):
    letters = sorted(set(EUROPEAN + VIETNAMESE + LOWER + UPPER) - {"Ð"})  # Ð and Đ are written alike
    lessons = [school_lesson(letter, style=style) for letter in letters]
    for lesson in lessons:
        check_lesson(lesson)
    assert len({lesson.strokes for lesson in lessons}) == len(letters)


@pytest.mark.parametrize("letter", "éàôñÅÜčőğĥ")
def test_an_accent_floats_over_its_letter(letter):
    plain = drawn(unicodedata.normalize("NFD", letter)[0])
    lines = drawn(letter)
    (left, top), (right, _) = bounds(lines[: len(plain)])
    low, high = bounds(lines[len(plain) :])
    assert 8 < top - high[1] < 25
    assert left - 1 <= (low[0] + high[0]) / 2 <= right


def test_an_accent_takes_the_place_of_the_dot_on_i():
    assert [len(line) for line in drawn("í")] == [2, 2]
    assert [len(line) for line in drawn("ï")] == [2, 1, 1]


def test_stacked_accents_do_not_touch():
    _, circumflex, tilde = drawn("ễ")
    assert tilde[:, 1].max() < circumflex[:, 1].min() - 4


def test_a_czech_caron_stands_beside_a_tall_letter():
    letter, caron = drawn("ď")
    assert caron[:, 0].min() > letter[:, 0].max()


def test_the_same_name_typed_another_way_is_the_same_lesson():
    assert school_lesson("\ufeff Zoe\u0308\u00a0 Ann\u00ada\r\n") == school_lesson("Zoë Anna")


def test_ids_tell_requests_apart():
    lessons = [
        *map(school_lesson, ["Ann", "ann", "Änn", "?", "!"]),
        school_lesson("Ann", style="cursive"),
        school_lesson("Ann", height_mm=30),
    ]
    assert len({lesson.id for lesson in lessons}) == len(lessons)


def test_the_height_is_that_of_a_capital():
    low, high = bounds(school_lesson("H", height_mm=25).lines)
    assert high[1] - low[1] == pytest.approx(25)


@pytest.mark.parametrize("style", STYLES)
def test_long_text_goes_onto_pages_in_reading_order_at_a_size_a_hand_can_write(style):
    lesson = school_lesson("minimum " * 20, style=style)
    assert len(lesson.pages()) > 1
    assert all(ruling.base - ruling.top == pytest.approx(20) for ruling in lesson.rulings)
    assert all(above.bottom < below.top for above, below in pairwise(lesson.rulings))
    dots = [(stroke.page, *stroke.points[0][::-1]) for stroke in lesson.strokes if len(stroke.points) == 1]
    assert len(dots) == 40 and dots == sorted(dots)


def test_a_newline_starts_a_row():
    lesson = school_lesson("l\nl")
    assert [line[-1, 1] for line in lesson.lines] == [ruling.base for ruling in lesson.rulings]


def test_a_name_too_long_for_a_row_breaks_at_its_hyphen():
    lesson = school_lesson("mmmmmmm-mmmmmmm")
    assert [line[0, 1] < lesson.rulings[0].bottom for line in lesson.lines] == [True] * 8 + [False] * 7


def test_a_word_too_long_for_a_row_loses_no_letter():
    lesson = school_lesson("i" * 300 + "Ấ", style="cursive", height_mm=30)
    check_lesson(lesson)
    assert sum(len(line) == 1 for line in lesson.lines) == 300


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.text(LOWER + UPPER + EUROPEAN + VIETNAMESE + "0123456789.,'-!?   \n", min_size=1, max_size=40),
    st.sampled_from(STYLES),
    st.none() | st.floats(8, 72),
)
def test_any_text_stays_inside_the_margins(text, style, height_mm):
    lesson = school_lesson("a" + text, style=style, height_mm=height_mm)
    check_lesson(lesson)
    low, high = bounds(lesson.lines)
    assert low.min() > 9.8 and (PAGE_MM - high).min() > 9.8


@pytest.mark.parametrize(
    ("text", "style", "message"),
    [
        ("Li 李", "print", "李"),
        ("a≠b", "print", "≠"),
        ("a\0", "cursive", r"U\+0000"),
        ("\ud800", "print", r"U\+D800"),
        ("\u0301", "print", r"U\+0301"),
        ("a" + "\u0301" * 50, "print", r"U\+0301"),
        (" \n\u200b", "print", "nothing to write"),
        ("a" * (MOST_CHARACTERS + 1), "print", "2,000"),
        ("a", "gothic", "print or cursive"),
    ],
    ids=range(9),
)
def test_what_cannot_be_written_is_named(text, style, message):
    assert not can_write(text, style)
    with pytest.raises(UserError, match=message):
        school_lesson(text, style=style)


@pytest.mark.parametrize("height_mm", [0, -5, 7.9, 73, float("nan"), float("inf")])
def test_an_impossible_height_is_refused(height_mm):
    with pytest.raises(UserError, match="8 to 72 mm"):
        school_lesson("a", height_mm=height_mm)


def test_writing_a_name_loads_no_heavy_library():
    script = (
        "import sys; from trainer.authoring.school import can_write, school_lesson;"
        "assert can_write('Zoë'); school_lesson('Zoë');"
        "print(sorted({'shapely', 'uharfbuzz', 'svgelements', 'casadi', 'pygame'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
