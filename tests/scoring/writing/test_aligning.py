"""Which ink is which letter."""

import numpy as np
import pytest

from tests.scoring.writing.pages import codes, letter, mirrored, model, pieces, set_out
from trainer.authoring.school import school_lesson
from trainer.library import Kind, Lesson, Ruling, Stroke
from trainer.practice import assess_writing
from trainer.simulation.writing.hands import Hand
from trainer.simulation.writing.pages import page_of


def missing(report):
    return "".join(one.character for one in report.letters if not one.written)


def test_each_letter_gets_its_own_strokes_over_several_rows():
    ink, owned = set_out("The quick fox\nis jumping\nFIVE 2 TIMES")
    report = assess_writing("The quick fox is jumping FIVE 2 TIMES", ink)
    assert [pieces(one) for one in report.letters] == owned
    assert [one.row for one in report.letters] == [0] * 11 + [1] * 9 + [2] * 10
    assert (report.legibility, report.completeness, report.extra) == (1, 1, ())
    left, top, right, bottom = report.letters[2].box
    (e,) = (ink[piece] for piece in owned[2])
    assert (left, top, right, bottom) == pytest.approx((*e.min(axis=0), *e.max(axis=0)), abs=0.01)


def test_dots_and_crosses_may_wait_until_the_end_of_the_page():
    ink, owned = set_out("it is jet\nfit six")
    order = sorted(range(len(ink)), key=lambda piece: piece not in map(min, owned))
    report = assess_writing("it is jet fit six", [ink[piece] for piece in order])
    assert [{order[piece] for piece in pieces(one)} for one in report.letters] == owned
    assert not codes(report)


def test_a_joined_word_is_cut_into_its_letters_in_order():
    ink = letter("handle", "cursive")
    report = assess_writing("handle", ink)
    spans = [one.ink[0] for one in report.letters]
    assert report.legibility == 1
    assert [one.joins_next for one in report.letters] == [True] * 5 + [False]
    assert [0, *(span.last for span in spans)] == [*(span.first for span in spans), len(ink[0]) - 1]
    assert [one.height_mm > 12 for one in report.letters] == [True, False, False, True, True, False]
    assert report.letter_gap is None


def test_letters_that_touch_are_told_apart():
    ink, owned = set_out("wooden house", gap=0.0)
    assert [pieces(one) for one in assess_writing("wooden house", ink).letters] == owned


def test_one_bar_may_cross_two_letters():
    ink, _ = set_out("butter", gap=1.0)
    bar = np.linspace(ink[3][0], ink[5][-1], 30)
    report = assess_writing("butter", [*ink[:3], ink[4], *ink[6:], bar])
    assert report.legibility == 1
    assert [len(ink) - 2 in pieces(one) for one in report.letters] == [False, False, True, True, False, False]


@pytest.mark.parametrize(
    ("written", "left_out", "added"),
    [
        ("the lzy dog", "a", []),
        ("the dog", "lazy", []),
        ("lazy dog", "the", []),
        ("the la", "zydog", []),
        ("the lakzy dog", "", ["k"]),
        ("the lazy dog ran", "", ["r", "a", "n"]),
    ],
)
def test_letters_left_out_and_added(written, left_out, added):
    report = assess_writing("the lazy dog", set_out(written)[0])
    assert (missing(report), [extra.read_as for extra in report.extra]) == (left_out, added)
    assert report.legibility == 1


def test_another_letter_is_named():
    wrong = assess_writing("the lazy dog", set_out("the lazy dug")[0]).letters[8]
    assert (wrong.written, wrong.legible, wrong.read_as, wrong.reversed) == (True, False, "u", None)
    assert wrong.faults[0].advice.sentence == "That looks like “u”. Watch “o”, and try again."


def test_a_letter_written_over_is_read_as_the_later_try():
    ink, _ = set_out("bad cat")
    over = [stroke + np.array([ink[1][:, 0].min(), 0.3]) for stroke in letter("e")]
    report = assess_writing("bed cat", ink + over)
    assert [one.written_over for one in report.letters] == [False, True, False, False, False, False]
    assert (pieces(report.letters[1]), report.legibility) == ({1, len(ink)}, 1)


@pytest.mark.parametrize("character", "bdpqszjce3579SNJ")
def test_a_reversal_is_found(character):
    text = f"an {character} on"
    assert assess_writing(text, set_out(text)[0]).reversals == ()
    report = assess_writing(text, set_out(text, {2: mirrored})[0])
    assert (report.reversals, codes(report), report.letters[2].legible) == (
        (character,),
        {2: ["mirrored"]},
        False,
    )


def test_a_capital_for_a_small_letter_is_legible_and_named():
    report = assess_writing("a red hen", set_out("a Red hEn")[0])
    assert (report.legibility, codes(report)) == (1, {1: ["wrong-case"], 5: ["wrong-case"]})


@pytest.mark.parametrize("style", ["print", "cursive"])
@pytest.mark.parametrize(
    "text", ["¿Qué tal, niño? ¡Sí!", "L'été: ça, où; Noël, île.", "Größe Äpfel süß", 'Say "hi" (twice) - ok']
)
def test_accents_and_punctuation(text, style):
    report = assess_writing(text, model(text, style).lines)
    assert "".join(one.character for one in report.letters) == text.replace(" ", "")
    assert (report.legibility, report.completeness, report.extra, codes(report)) == (1, 1, (), {})


@pytest.mark.parametrize(
    ("text", "written", "code"),
    [
        ("un café", "un cafe", "missing-accent"),
        ("un café", "un cafè", "wrong-accent"),
        ("un menü", "un menú", "wrong-accent"),
        ("un garç", "un garc", "missing-accent"),
    ],
)
def test_a_letter_without_its_own_accent_is_not_legible(text, written, code):
    report = assess_writing(text, set_out(written)[0])
    assert (codes(report), report.letters[5].legible) == ({5: [code]}, False)


def test_a_text_with_combining_accents_is_the_same_text():
    report = assess_writing("cafe\N{COMBINING ACUTE ACCENT}\N{SOFT HYPHEN}", set_out("café")[0])
    assert [(one.character, one.legible) for one in report.letters] == [(one, True) for one in "café"]


SHAPES = {
    "Г": [[(0, 0), (0, 16)], [(0, 0), (9, 0)]],
    "Д": [[(0, 16), (6, 0), (12, 16), (0, 16)]],
    "Ш": [[(0, 0), (0, 16), (16, 16)], [(8, 0), (8, 16)], [(16, 0), (16, 16)]],
    "Ж": [[(0, 0), (14, 16)], [(14, 0), (0, 16)], [(7, 0), (7, 16)]],
}


@pytest.mark.parametrize(("names", "step"), [("ГДШЖ", 22), ("אבגד", -22)])
def test_another_script_is_read_by_its_models_or_not_at_all(names, step):
    shapes = dict(zip(names, SHAPES.values(), strict=True))
    models = {
        name: Lesson(
            id="letter",
            title=name,
            kind=Kind.CHARACTER,
            rulings=(Ruling(0, 8, 16, 24),),
            strokes=tuple(map(Stroke.from_points, strokes)),
        )
        for name, strokes in shapes.items()
    }
    written = [*names[:3], names[0]]
    ink = [
        0.7 * (np.array(stroke) + np.array([step * place, 0]))
        for place, name in enumerate(written)
        for stroke in shapes[name]
    ]
    report = assess_writing(names, ink, models=models)
    assert [one.legible for one in report.letters] == [True, True, True, False]
    assert [pieces(one) for one in report.letters[:3]] == [{0, 1}, {2}, {3, 4, 5}]
    assert report.x_height_mm == pytest.approx(0.7 * 8)
    unread = assess_writing(names, ink)
    assert {(one.written, one.legible) for one in unread.letters} == {(None, None)}
    assert (unread.legibility, unread.x_height_mm, len(unread.rows)) == (None, None, 1)


def test_a_schools_unusual_form_is_read_by_its_model():
    odd = Lesson(
        id="odd", title="K", kind=Kind.CHARACTER, strokes=tuple(map(Stroke.from_points, SHAPES["Ш"]))
    )
    ink, _ = set_out("Kate", {0: lambda strokes: [np.array(line) - (0, 16) for line in SHAPES["Ш"]]})
    assert not assess_writing("Kate", ink).letters[0].legible
    assert assess_writing("Kate", ink, models={"K": odd}).legibility == 1
    assert not assess_writing("Kate", set_out("Gate")[0], models={"K": odd}).letters[0].legible


def test_a_symbol_among_letters_is_found_but_not_judged():
    report = assess_writing("you & me", school_lesson("you & me").lines)
    assert [(one.written, one.legible) for one in report.letters[2:5]] == [
        (True, True),
        (True, None),
        (True, True),
    ]


def test_simulated_children_are_read_and_another_text_is_not():
    rng = np.random.default_rng(3)
    inks = [page_of("the quick brown\nfox jumps", Hand.of_a_child(rng), rng, 14) for _ in range(4)]
    own, other = (
        np.mean([one.legible for ink in inks for one in assess_writing(text, ink).letters])
        for text in ("the quick brown fox jumps", "saw gedhy ksztp dme trbga")
    )
    assert own > 0.85
    assert other < 0.15
