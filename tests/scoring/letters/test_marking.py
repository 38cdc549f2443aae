"""The three questions, asked of letters that are drawn here and not taken from the forms."""

import math
import string

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.practice.hands import LESSONS
from tests.scoring.figures import arc, line, mirrored, part, scribbles, swaying, wobbled
from tests.scoring.letters.faults import BALL, D_STICK, FAULTS_IN_WRITING, PLAIN_U, about_the_base, model
from trainer.authoring import from_text
from trainer.geometry import resample
from trainer.geometry.lines import to_points
from trainer.library import Kind
from trainer.scoring import STAR_PERCENTS
from trainer.scoring.letters import Marker, Question, Rules
from trainer.scoring.letters.forms import CASES, known_forms, strokes_of

CHARACTERS = "".join(CASES)
WORDS = [
    lesson
    for lesson in LESSONS.values()
    if lesson.kind is Kind.CHARACTER and lesson.nib == "round" and 1 < len(lesson.text) <= 8
]
every_character = pytest.mark.parametrize("character", CHARACTERS)


def marked(text, ink, rules=None, **options):
    lesson = from_text(text, **options)
    return Marker(lesson.lines, lesson.text, lesson.rulings).mark(ink, rules)


def outcome(text, ink, rules=None, **options):
    mark = marked(text, ink, rules, **options)
    return mark.stars, mark.advice.code


@every_character
@pytest.mark.parametrize("style", ["print", "cursive"])
def test_the_taught_letter_gets_three_stars_in_any_width_and_slant(character, style):
    for across, slant in ((1, 0), (0.7, 0.15), (1.4, -0.15)):
        ink = about_the_base(model(character, style=style), across, slant=slant, shift=(-20, 0))
        assert outcome(character, ink, style=style) == (3, ""), (across, slant)


@every_character
def test_every_form_reads_as_its_letter_and_earns_two_stars(character):
    """This fails when a form has been changed and the reader has not been trained again."""
    for sketch in known_forms().sketches[character]:
        ink = [to_points(stroke) * 7.2 + (100, 11) for stroke in strokes_of(sketch)]
        mark = marked(character, ink)
        assert mark.legible and mark.stars >= 2, (sketch, mark.advice)


@pytest.mark.parametrize("case", CASES)
def test_no_letter_passes_for_another(case):
    inks = {character: model(character) for character in case}
    for asked in case:
        lesson = from_text(asked)
        marker = Marker(lesson.lines, asked, lesson.rulings)
        assert [written for written in case if marker.mark(inks[written]).legible] == [asked]


@pytest.mark.parametrize("code", FAULTS_IN_WRITING)
def test_the_fault_is_named(code):
    text, ink, stars = FAULTS_IN_WRITING[code]
    assert outcome(text, ink) == (stars, code)


@pytest.mark.parametrize("character", CHARACTERS.replace("8", ""))
def test_a_letter_drawn_backwards_is_legible_and_earns_one_star(character):
    mark = marked(character, [stroke[::-1] for stroke in model(character)])
    assert mark.legible and mark.stars == 1 and mark.advice.code in ("wrong-end", "wrong-way-round")


@pytest.mark.parametrize("character", "abcdefghjkpqrszBCDEFGJKLNPRSZ2345679")
def test_a_mirrored_letter_is_named_and_pointed_at(character):
    ink = mirrored(model(character))
    mark = marked(character, ink)
    assert (mark.legible, mark.stars, mark.advice.code) == (False, 1, "mirrored")
    assert min(math.dist(mark.advice.at, point) for stroke in ink for point in resample(stroke, 0.5)) < 2


@pytest.mark.parametrize(
    ("text", "ink", "code", "begins"),
    [
        ("l", [line((115, 83), (115, 11))], "wrong-end", (115, 11)),
        (
            "n",
            [np.vstack([line((100, 83), (100, 47)), arc(115, 62, 15, 180, 0), line((130, 83))])],
            "wrong-end",
            (100, 47),
        ),
        ("o", [arc(115, 65, 18, 90, -270)], "wrong-way-round", (115, 47)),
        ("o", [arc(115, 65, 18, 270, 630)], "wrong-end", (115, 47)),
        ("d", [D_STICK, BALL], "wrong-order", (131, 57)),
    ],
)
def test_a_poor_habit_earns_one_star_and_is_shown_where_to_begin(text, ink, code, begins):
    mark = marked(text, ink)
    assert (mark.legible, mark.stars, mark.advice.code) == (True, 1, code)
    assert math.dist(mark.advice.way[0], begins) < 9
    assert [mark.stars_left_by(question) for question in Question] == [3, 1, 3]


@pytest.mark.parametrize(
    ("text", "ink", "code"),
    [
        ("d", [BALL, D_STICK], "many-lifts"),
        ("b", [line((97, 11), (97, 83)), BALL], "wrong-way-round"),
        ("B", [np.vstack(model("B"))], "no-lift"),
        ("x", model("x")[::-1], "wrong-order"),
        ("u", [PLAIN_U], "other-form"),
        ("t", [model("t")[0], model("t")[1][::-1]], "wrong-end"),
        ("1", [line((115, 11), (115, 83))], "other-form"),
        ("I", [line((115, 11), (115, 83))], "other-form"),
    ],
)
def test_another_school_s_way_earns_two_stars_except_on_strict(text, ink, code):
    assert outcome(text, ink) == (2, code)
    assert outcome(text, ink, Rules(taught_only=True)) == (1, code)


def test_a_left_hander_may_cross_either_way():
    stem, bar = model("t")
    assert outcome("t", [stem, bar[::-1]], Rules(left_handed=True, taught_only=True)) == (3, "")


def test_a_hook_costs_the_third_star_and_a_scribbled_dot_nothing():
    hooked = np.vstack([line((103, 25)), *model("l")])
    assert outcome("l", [hooked], Rules(taught_only=True)) == (2, "extra-stroke")
    stem, dot = model("i")
    blob = dot + np.random.default_rng(0).uniform(-4, 4, (25, 2))
    assert outcome("i", [stem, blob]) == outcome("i", [blob, stem]) == (3, "")


def test_a_stray_tap_changes_nothing():
    assert outcome("a", [line((200, 120)), *model("a")]) == (3, "")
    assert marked("c", [*model("c"), line((140, 62), (143, 68))]).stars >= 2


@pytest.mark.parametrize(
    ("text", "code"),
    [("i", "missing-dot"), ("j", "missing-dot"), ("t", "missing-crossbar"), ("Q", "missing-stroke")],
)
def test_a_last_stroke_left_out_is_shown_in_its_place(text, code):
    *ink, owed = about_the_base(model(text), shift=(-30, 0))
    mark = marked(text, ink)
    assert mark.stars <= 1 and mark.advice.code == code and not mark.complete
    assert min(math.dist(mark.advice.at, point) for point in resample(owed, 0.5)) < 8


@pytest.mark.parametrize("text", "abgB7")
@pytest.mark.parametrize(
    ("change", "stars", "code"),
    [
        ({"shift": (0, 8)}, 3, ""),
        ({"shift": (0, 18)}, 2, "off-line"),
        ({"shift": (0, -18)}, 2, "off-line"),
        ({"across": 0.5, "down": 0.5}, 2, "too-small"),
        ({"across": 0.3, "down": 0.3}, 1, "too-small"),
        ({"across": 1.6, "down": 1.6}, 2, "too-large"),
    ],
)
def test_sitting_is_asked_apart_from_the_rest(text, change, stars, code):
    mark = marked(text, about_the_base(model(text), **change))
    assert (mark.legible, mark.advice.code) == (True, code)
    assert [mark.stars_left_by(question) for question in Question] == [3, 3, stars]


def test_leniency_moves_the_limits_of_sitting():
    low = about_the_base(model("a"), shift=(0, 14))
    assert [outcome("a", low, Rules(leniency))[0] for leniency in (1.0, 1.4)] == [2, 3]


@pytest.mark.parametrize("text", "loSZ")
def test_a_wobble_lowers_the_grade_and_is_named(text):
    marks = [marked(text, [swaying(stroke, size, 11) for stroke in model(text)]) for size in (0, 0.6, 1.5)]
    assert marks[0].percent > marks[1].percent > marks[2].percent
    assert (marks[2].stars, marks[2].advice.code) == (2, "wobbly")


@every_character
def test_a_scribble_earns_no_star(character):
    for name, ink in scribbles(model(character), np.random.default_rng(0)).items():
        assert marked(character, ink).stars == 0, name


@pytest.mark.parametrize("lesson", WORDS, ids=lambda lesson: lesson.id)
def test_a_word_is_marked_in_the_writer_s_own_width(lesson):
    marker, rng = Marker(lesson.lines, lesson.text, lesson.rulings), np.random.default_rng(0)
    assert marker.mark(lesson.lines).stars == 3
    base = lesson.rulings[0].base
    ink = [(wobbled(stroke, 0.4, rng) - (115, base)) * (0.8, 1) + (110, base) for stroke in lesson.lines]
    assert marker.mark(ink).stars >= 2
    assert marker.mark([stroke[::-1] for stroke in lesson.lines]).stars <= 1


@pytest.mark.parametrize("style", ["print", "cursive"])
@pytest.mark.parametrize(
    ("asked", "written"), [("cat", "cot"), ("bed", "ded"), ("moon", "moan"), ("hill", "hit")]
)
def test_one_wrong_letter_fails_a_word(asked, written, style):
    mark = marked(asked, model(written, style=style), style=style)
    assert not mark.legible and mark.stars <= 1


def test_in_a_word_the_advice_points_at_its_own_letter():
    c, a, *t = model("cat")
    mark = marked("cat", [c, a + np.array([0, 20]), *t])
    assert (mark.stars, mark.advice.code) == (2, "off-line") and a[:, 0].min() < mark.advice.at[0] < a[
        :, 0
    ].max()


def test_dots_and_crosses_of_a_word_may_come_last_and_tt_may_share_a_bar():
    word, first, second, dot = model("little", style="cursive")
    assert marked("little", [word, dot, np.vstack([first, second])], style="cursive").stars >= 2
    assert outcome("little", [word, first, second], style="cursive") == (1, "missing-dot")


def test_a_joined_word_with_a_lift_in_it_earns_two_stars():
    (word,) = model("moon", style="cursive")
    assert outcome("moon", [part(word, 0, 0.345), part(word, 0.355, 1)], style="cursive") == (2, "many-lifts")


@pytest.mark.parametrize("text", ["Zoë", "François", "Søren", "Anne-Lea", "Mary Ann", "a\nb", "?", "ß", "42"])
@pytest.mark.parametrize("style", ["print", "cursive"])
def test_any_short_text_gets_three_stars_for_its_own_model(text, style):
    assert outcome(text, model(text, style=style), style=style) == (3, "")


TREE = [
    line((80, 45), (150, 45)),
    line((115, 20), (115, 110)),
    line((112, 48), (80, 95)),
    line((118, 48), (152, 95)),
]


def test_a_character_of_any_script_is_marked_against_its_own_model():
    marker, rng = Marker(TREE, "木"), np.random.default_rng(0)
    own_hand = [wobbled(stroke, 0.5, rng) * (0.8, 1.1) + (0, -5) for stroke in TREE]
    tries = {
        (3, ""): own_hand,
        (0, "missing-stroke"): own_hand[:3],
        (0, "illegible"): [*own_hand, line((70, 95), (115, 95))],
        (1, "wrong-end"): [own_hand[0], own_hand[1][::-1], *own_hand[2:]],
        (1, "wrong-order"): own_hand[::-1],
        (2, "too-small"): [stroke / 2 for stroke in own_hand],
    }
    assert [(mark.stars, mark.advice.code) for mark in map(marker.mark, tries.values())] == list(tries)


POINTS = st.tuples(st.floats(-50, 300), st.floats(-50, 200))


@settings(max_examples=150)
@given(
    st.sampled_from([*string.ascii_lowercase[::5], "Q", "é", "it", "."]),
    st.lists(st.lists(POINTS, max_size=6), max_size=5),
)
def test_any_ink_gets_a_mark_whose_percent_agrees_with_its_stars(text, ink):
    mark = marked(text, ink)
    assert 0 <= mark.percent <= 100 and mark.stars == sum(mark.percent >= least for least in STAR_PERCENTS)
    assert mark.advice.sentence and (mark.legible or mark.stars <= 1)
    assert np.isfinite([mark.advice.at or (0, 0), *mark.advice.way]).all()
