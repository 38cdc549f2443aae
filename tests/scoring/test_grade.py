import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.scoring import figures
from tests.scoring.figures import I_DOTTED, LETTERS, E, O, T, arc, line, part, resized, swaying, wobbled
from trainer.geometry import distances_to, resample
from trainer.scoring import FAULT_NAMES, Verdict, advise, fluency, judge_stroke, reached_mm, score

letters = pytest.mark.parametrize("model", LETTERS.values(), ids=LETTERS)
modes = pytest.mark.parametrize("mode", ["trace", "cues", "recall"])


def fails(result):
    return result.stars == 0 and result.percent < 50


def test_mean_error_is_by_length_and_not_by_sample():
    crowded = np.linspace(0, 1, 300) ** 4
    ink = np.c_[100 * crowded, 6 * crowded]
    assert score([line((0, 0), (100, 0))], [ink]).mean_error_mm == pytest.approx(3, abs=0.01)
    assert score(O, resized(O, 28 / 25)).mean_error_mm == pytest.approx(3, abs=0.01)


def test_mean_error_agrees_with_trying_every_segment():
    rng = np.random.default_rng(0)
    model = [rng.uniform(0, 130, 2) + rng.normal(0, 2, (30, 2)).cumsum(axis=0) for _ in range(40)]
    ink = rng.uniform(-20, 150, (8, 2))
    exact = distances_to(resample(ink, count=4000), model).mean()
    assert score(model, [ink]).mean_error_mm == pytest.approx(exact, rel=0.005)


@letters
@modes
@pytest.mark.parametrize("size", [0.2, 1, 2])
def test_the_model_itself_is_perfect_and_careful_work_earns_three_stars(model, mode, size):
    model, rng = resized(model, size), np.random.default_rng(1)
    assert score(model, model, mode=mode).percent >= 99.5
    assert score(model, [wobbled(stroke, 0.6 * size**0.5, rng) for stroke in model], mode=mode).stars == 3


@letters
@pytest.mark.parametrize("amplitude_mm", [2.2, 3])
@pytest.mark.parametrize("wavelength_mm", [14, 40])
def test_a_small_childs_wobble_earns_a_star_or_two(model, amplitude_mm, wavelength_mm):
    ink = [swaying(stroke, amplitude_mm, wavelength_mm) + 0.3 for stroke in model]
    assert score(model, ink).stars in (1, 2)


@letters
def test_the_grade_falls_with_the_error_and_rises_with_leniency(model):
    inks = [[swaying(stroke, amplitude, 30) for stroke in model] for amplitude in (1, 2, 3, 5)]
    percents = [score(model, ink).percent for ink in inks]
    assert percents == sorted(set(percents), reverse=True)
    percents = [score(model, inks[2], leniency=leniency).percent for leniency in (0.75, 1, 1.4)]
    assert percents == sorted(set(percents))


@letters
@modes
def test_scribbles_halves_and_omissions_cannot_pass(model, mode):
    for name, ink in figures.scribbles(model, np.random.default_rng(2)).items():
        assert fails(score(model, ink, mode=mode)), name
    assert fails(score(model, [part(stroke, 0, 0.5) for stroke in model], mode=mode))
    for index in range(len(model)):
        assert fails(score(model, model[:index] + model[index + 1 :], mode=mode))


@modes
@pytest.mark.parametrize("size", [0.2, 1])
def test_half_a_crossbar_cannot_pass(mode, size):
    stem, bar = resized(T, size)
    assert fails(score([stem, bar], [stem, part(bar, 0, 0.5)], mode=mode))


def test_a_missing_dot_fails_however_long_the_rest():
    spiral = figures.spiral(6.5, 8)
    assert fails(score([spiral, line((200, 20))], [spiral]))
    assert fails(score(resized(I_DOTTED, 0.2), resized(I_DOTTED, 0.2)[:1] * 2))


def test_going_over_one_stroke_twice_does_not_draw_its_close_neighbour_too():
    model = [line((50, 50), (100, 50)), line((50, 62), (100, 62))]
    assert fails(score(model, [model[0], model[0]]))


def test_a_spiral_is_graded_by_progress_where_every_point_is_near_the_model():
    model = figures.spiral(6.5, 8)
    rings = [arc(115, 65, radius, 0, 360) for radius in range(6, 52, 8)]
    for ink in ([figures.spiral(4, 13)], rings, figures.mirrored([model]), [model[:1500], model[1962:]]):
        result = score([model], ink)
        assert result.mean_error_mm < 3
        assert fails(result)


@letters
@modes
def test_pieces_in_any_order_grade_like_whole_strokes(model, mode):
    rng = np.random.default_rng(3)
    whole = [wobbled(stroke, 0.7, rng) for stroke in model]
    cuts = ((0, 0.3), (0.28, 0.7), (0.71, 1))
    pieces = [part(stroke, *cut) for stroke in whole for cut in (cuts if len(stroke) > 2 else [(0, 1)])]
    expected = pytest.approx(score(model, whole, mode=mode).percent, abs=4)
    assert score(model, pieces, mode=mode).percent == expected
    assert score(model, pieces[::-1], mode=mode).percent == expected


@modes
def test_hopping_back_up_a_stem_leaves_no_gap(mode):
    hump = np.vstack([arc(100, 50, 20, 180, 0), line((120, 80))])
    assert score(figures.N_SMALL, [line((80, 30), (80, 80)), hump], mode=mode).stars == 3


def test_dots_may_be_joined_one_at_a_time_but_all_must_be_joined():
    dots = arc(115, 65, 55, 0, 360)[np.linspace(0, 199, 13).astype(int)]
    sides = [part(dots[number : number + 2], 0.08, 0.92) for number in range(12)]
    assert score([dots], sides).stars == 3
    assert fails(score([dots], sides[:5] + sides[6:]))


def test_close_parallel_strokes_each_get_their_own_ink():
    model = [line((50, y), (100, y)) for y in range(50, 70, 3)]
    order = [3, 0, 6, 1, 5, 2, 4]
    result = score(model, [model[index] for index in order])
    assert [stroke.pieces for stroke in result.strokes] == [(order.index(index),) for index in range(7)]
    assert score(model, resized(model, 1, (0, 2))).stars == 2


def test_a_backward_stroke_is_marked_down_unless_it_is_a_crossbar():
    assert score(O, [O[0][::-1]]).stars == 1
    assert score(T, [T[0], T[1][::-1]]).percent == 100


def test_an_extra_line_costs_and_a_stray_tap_hardly_does():
    assert score(E[:3], E).stars < 2
    result = score(E, [*E, line((180, 100))])
    assert (result.stars, result.strays) == (3, (4,))


def picture():
    """Twenty outlines, then forty short details."""
    rng = np.random.default_rng(4)
    outlines = [arc(*rng.uniform((40, 35), (190, 95)), 25, start, start + 120) for start in range(0, 700, 35)]
    return outlines + [arc(*rng.uniform((30, 20), (200, 110)), 6, 200, 340) for _ in range(40)], range(20, 60)


def test_a_personal_style_in_the_details_is_not_punished():
    (model, loose), rng = picture(), np.random.default_rng(5)
    styled = [
        resized([stroke], rng.uniform(0.8, 1.3), rng.uniform(-3, 3, 2))[0][::-1] for stroke in model[20:]
    ]
    assert score(model, model[:20] + styled, loose=loose).percent > 97
    assert score(model, model[:20] + styled).stars < 3
    assert score(model, model[:56], loose=loose).stars == 3
    assert fails(score(model, model[:30], loose=loose))
    assert fails(score(model, model[1:], loose=loose))


def test_two_thousand_strokes_are_each_matched():
    rng = np.random.default_rng(6)
    model = [
        line((x, y), (x + 2.5, y + 1), (x + 3, y + 2)) for x in range(10, 210, 4) for y in range(5, 125, 3)
    ]
    result = score(model, [stroke + rng.normal(0, 0.15, 2) for stroke in model])
    assert [stroke.pieces for stroke in result.strokes] == [(index,) for index in range(2000)]
    assert result.stars == 3


@letters
@pytest.mark.parametrize(("size", "shift"), [(0.72, (0, 0)), (1.35, (-8, 5)), (1, (15, -10))])
def test_from_memory_the_model_is_moved_onto_the_ink(model, size, shift):
    ink = resized(model, size, shift)
    result = score(model, ink, mode="recall")
    assert result.stars == 3
    assert score(model, ink).stars < 3
    assert np.vstack(result.model) == pytest.approx(np.vstack(ink), abs=1)


def test_from_memory_one_wrong_part_costs_the_pass():
    bowl = np.vstack([arc(100, 42, 12, 20, 360), line((112, 30), (112, 70))])
    g, q = np.vstack([bowl, arc(102, 70, 10, 0, -160)]), np.vstack([bowl, arc(120, 72, 8, 180, 340)])
    assert score([g], [q], mode="recall").stars < 2
    assert score([q], [g], mode="recall").stars < 2


def test_each_sample_gets_its_own_error():
    ink = np.c_[np.linspace(100, 104, 21), np.linspace(30, 80, 21), np.zeros(21)]
    ink[5] = np.nan
    result = score(T, [ink[::-1], [], line((20, 20), (20, 50)), T[1]])
    assert [len(errors) for errors in result.errors_mm] == [21, 0, 2, 2]
    assert result.errors_mm[0][::-1] == pytest.approx(np.nan_to_num(ink[:, 0] - 100), abs=0.01)
    assert (result.errors_mm[2] >= result.tolerance_mm).all()


@letters
@modes
def test_mirrored_work_gets_the_same_grade(model, mode):
    ink = [wobbled(stroke, 1.5, np.random.default_rng(7)) for stroke in model]
    flip = lambda strokes: [stroke * (-1, 1) for stroke in strokes]  # noqa: E731
    assert score(flip(model), flip(ink), mode=mode).percent == pytest.approx(
        score(model, ink, mode=mode).percent, abs=0.5
    )


@letters
@modes
def test_strokes_that_were_all_accepted_make_a_finished_drawing(model, mode):
    rng, accepted = np.random.default_rng(8), 0
    for _ in range(12):
        ink = [
            wobbled(part(stroke, *rng.uniform((0, 0.9), (0.1, 1))), rng.uniform(1, 3), rng)
            for stroke in model
        ]
        if all(judge_stroke(model, i, stroke, mode, drawn=ink[:i]) == "ok" for i, stroke in enumerate(ink)):
            accepted += 1
            assert all(stroke.finished for stroke in score(model, ink, mode=mode).strokes)
    assert accepted


coordinates = st.one_of(st.floats(0, 130), st.sampled_from([0.0, 50.0, 50.000001, 51.0]))
wild = st.one_of(coordinates, coordinates, st.floats())
models = st.lists(
    st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=5), min_size=1, max_size=3
)
inks = st.lists(st.lists(st.tuples(wild, wild, wild, wild), max_size=6), max_size=3)


@modes
@pytest.mark.filterwarnings("error")
@given(model=models, ink=inks, copied=st.booleans())
def test_any_ink_gets_a_finite_answer(mode, model, ink, copied):
    ink = ink + model if copied else ink
    result = score(model, ink, mode=mode)
    assert 0 <= result.percent <= 100
    assert math.isfinite(result.mean_error_mm)
    assert all(np.isfinite(errors).all() for errors in result.errors_mm)
    refused = [(0, judge_stroke(model, 0, stroke, mode), stroke) for stroke in ink]
    assert judge_stroke(model, len(model) - 1, model[-1], mode, drawn=ink) in list(Verdict)
    assert all(math.isfinite(reached_mm(model[0], stroke, mode)) for stroke in ink)
    advice = advise(model, ink, result, refused=refused)
    assert advice.code in {"", *FAULT_NAMES}
    assert np.isfinite(advice.at or 0).all()
    assert all(value is None or math.isfinite(value) for value in vars(fluency(ink)).values())
