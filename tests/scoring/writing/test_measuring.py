"""The measures, against ink that was changed by a known amount."""

import json
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from tests.scoring.writing.pages import (
    RULING,
    X_HEIGHT,
    backwards,
    codes,
    letter,
    model,
    moved,
    scaled,
    set_out,
)
from trainer.errors import UserError
from trainer.geometry import resample
from trainer.practice import WritingReport, assess_writing
from trainer.practice.assessing import MOST_LETTERS, MOST_PIECES

TEXT = "the brown hen ran home"


@pytest.mark.parametrize(("scale", "slant_deg"), [(0.25, 0), (1, 20), (3, -12)])
def test_size_slant_and_gaps(scale, slant_deg):
    lean = math.tan(math.radians(slant_deg))
    ink = [scale * (line - lean * line[:, 1:] * (1, 0)) for line in set_out(TEXT, gap=4, word_gap=14)[0]]
    report = assess_writing(TEXT, ink)
    assert report.x_height_mm == pytest.approx(scale * X_HEIGHT, rel=0.02)
    assert report.slant_deg == pytest.approx(slant_deg, abs=2)
    assert (report.letter_gap, report.word_gap) == pytest.approx((4 / X_HEIGHT, 14 / X_HEIGHT), abs=0.06)
    assert max(report.unevenness, report.size_spread) < 0.02
    assert report.slant_spread_deg < 3
    assert (report.size, report.off_line, report.seconds, report.letters_per_minute) == (None,) * 4


def test_a_sloping_row_is_even_and_a_jumping_one_is_not():
    sloping = [line - 0.05 * line[:, :1] * (0, 1) for line in set_out(TEXT)[0]]
    report = assess_writing(TEXT, sloping)
    assert report.unevenness < 0.02
    assert report.rows[0].slope_deg == pytest.approx(math.degrees(0.05), abs=0.2)
    jumping = assess_writing(TEXT, set_out(TEXT, {place: moved(2 * (-1) ** place) for place in range(18)})[0])
    assert jumping.unevenness == pytest.approx(2 / X_HEIGHT, rel=0.1)
    assert [one.off_line for one in jumping.letters[8:10]] == pytest.approx([-0.25, 0.25], abs=0.03)


def test_uneven_size_and_slant():
    def leaning(lean):
        return lambda strokes: [line - lean * line[:, 1:] * (1, 0) for line in strokes]

    sizes = {place: scaled(1.2 ** (-1) ** place) for place in range(18)}
    assert assess_writing(TEXT, set_out(TEXT, sizes)[0]).size_spread == pytest.approx(math.log(1.2), rel=0.15)
    leans = {place: leaning(0.2 * (-1) ** place) for place in range(18)}
    assert assess_writing(TEXT, set_out(TEXT, leans)[0]).slant_spread_deg == pytest.approx(11.3, abs=3)


def test_rulings_give_rows_size_and_place():
    rulings = [RULING.moved(down) for down in (-32, 0, 32)]
    ink, _ = set_out("a pony can\nrun home", {3: moved(-4), 5: scaled(0.55), 9: moved(4)})
    report = assess_writing("a pony can run home", ink, rulings)
    assert [row.ruling for row in report.rows] == [1, 2]
    assert codes(report) == {3: ["off-line"], 5: ["too-small"], 9: ["off-line"]}
    assert [report.letters[place].off_line for place in (1, 3, 9)] == pytest.approx([0, 0.5, -0.5], abs=0.02)
    assert [report.letters[place].size for place in (1, 5)] == pytest.approx([1, 0.55], abs=0.02)
    assert report.size == pytest.approx(1, abs=0.01)
    assert report.off_line == pytest.approx(math.sqrt(2 * 0.5**2 / 13), abs=0.01)
    assert not codes(assess_writing("a pony can run home", ink))


def test_formation():
    ink, owned = set_out("a cold pie", {2: backwards, 3: backwards, 6: lambda strokes: strokes[:1]})
    report = assess_writing("a cold pie", [line - 0.3 * line[:, 1:] * (1, 0) for line in ink])
    assert report.legibility == 1
    found = {place: one.formation for place, one in enumerate(report.letters) if one.formation != ()}
    assert found == {2: ("wrong-way-round",), 3: ("wrong-end",), 6: ("missing-dot",)}
    top_x, top_y = ink[min(owned[3])][-1]
    assert report.letters[3].faults[0].at == pytest.approx((top_x - 0.3 * top_y, top_y), abs=1.5)


def test_a_t_without_its_bar_is_told_so():
    ink, _ = set_out("a cat sat", {3: lambda strokes: strokes[:1]})
    assert codes(assess_writing("a cat sat", ink, models={"t": model("t")})) == {3: ["missing-crossbar"]}


def test_only_the_schools_model_says_which_good_formation_is_taught():
    def in_two_strokes(strokes):
        (line,) = strokes
        foot = line[:, 1].argmax()
        return [line[: foot + 1], line[foot + 1 :][line[foot + 1 :, 0] > 0.3]]

    ink, _ = set_out("a hen", {1: in_two_strokes})
    assert assess_writing("a hen", ink).letters[1].formation == ()
    assert assess_writing("a hen", ink, models={"h": model("h")}).letters[1].formation == ("many-lifts",)


def test_pace_counts_legible_letters_and_needs_a_sound_clock():
    ink, _ = set_out("a red hum.")
    times = np.split(np.linspace(100, 130, sum(map(len, ink))), np.cumsum([len(line) for line in ink])[:-1])
    timed = [np.column_stack(columns) for columns in zip(ink, times, strict=True)]
    report = assess_writing("a red hem.", timed)
    assert (report.seconds, report.letters_per_minute) == (30, 12)
    restarting = [table - (0, 0, table[0, 2]) for table in timed]
    assert assess_writing("a red hem.", restarting).letters_per_minute is None


def test_samples_with_no_position_are_skipped_and_still_counted():
    ink, _ = set_out("one")
    spoilt = [np.empty((0, 2)), np.vstack(([[np.nan, 0]] * 3, ink[0], [[1e200, 0]])), *ink[1:]]
    report = assess_writing("one", spoilt)
    (span,) = report.letters[0].ink
    assert (report.legibility, span.piece, span.first, span.last) == (1, 1, 3, len(ink[0]) + 2)


def test_a_slow_shaky_mouse_is_read():
    rng = np.random.default_rng(0)
    dense = [resample(2 * line, 0.1) for line in set_out(TEXT)[0]]
    report = assess_writing(
        TEXT, [np.round((line + rng.normal(0, 0.1, line.shape)) * 4) / 4 for line in dense]
    )
    assert (report.legibility, report.completeness) == (1, 1)
    assert report.x_height_mm == pytest.approx(2 * X_HEIGHT, rel=0.05)


RNG = np.random.default_rng(0)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "ink",
    [
        [],
        [[]],
        [np.full((4, 2), np.nan)],
        [[(1, 1)], [(9, 1)], [(9, 1), (9, 1)]],
        [[(0, 0), (90, 0)]],
        [RNG.uniform(0, 60, (80, 2))],
        [np.cumsum(RNG.normal(size=(600, 2)), axis=0)],
    ],
)
def test_what_is_no_writing_is_not_measured(ink):
    report = assess_writing("the dog", ink, [RULING])
    assert [one.legible for one in report.letters] == [False] * 6
    assert (report.x_height_mm, report.slant_deg, report.unevenness, report.word_gap) == (None,) * 4


@pytest.mark.parametrize("text", ["", " \n", "jazz quiz suffix"])
def test_writing_of_another_text_is_still_measured(text):
    report = assess_writing(text, set_out(TEXT)[0])
    assert not any(one.legible for one in report.letters)
    assert report.x_height_mm == pytest.approx(X_HEIGHT, rel=0.02)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_any_ink_is_all_accounted_for(seed):
    rng = np.random.default_rng(seed)
    ink = set_out('it "is" é,\nokay')[0] + letter("fit", "cursive")
    ink = [ink[piece] + rng.normal(0, seed / 2, 2) for piece in rng.integers(len(ink), size=1 + 2 * seed)]
    report = assess_writing('it "is" é, okay', ink, [RULING] if seed % 2 else None)
    covered = [np.zeros(len(line), bool) for line in ink]
    for found in (*report.letters, *report.extra):
        for span in found.ink:
            covered[span.piece][span.first : span.last + 1] = True
    assert np.concatenate(covered).all()
    assert WritingReport.from_plain(json.loads(json.dumps(report.to_plain(), allow_nan=False))) == report


def test_it_changes_nothing_and_may_run_on_many_threads():
    ink, _ = set_out("a cold pie", {2: backwards})
    for line in ink:
        line.flags.writeable = False
    with ThreadPoolExecutor(3) as threads:
        reports = set(threads.map(lambda _: assess_writing("a cold pie", ink), range(3)))
    assert reports == {assess_writing("a cold pie", ink)}


@pytest.mark.parametrize(
    ("text", "ink", "rulings", "words"),
    [
        ("a" * (MOST_LETTERS + 1), [], None, "more than 500 letters"),
        ("a", [[(0, 0)]] * (MOST_PIECES + 1), None, "2,000 pieces"),
        ("a", [[1, 2, 3]], None, "rows of x and y"),
        ("a", [], [RULING.moved(0, -1)], "must go down the page"),
    ],
    ids=["text", "pieces", "shape", "ruling"],
)
def test_refusals(text, ink, rulings, words):
    with pytest.raises(UserError, match=words):
        assess_writing(text, ink, rulings)
