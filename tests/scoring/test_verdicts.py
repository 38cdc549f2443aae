import numpy as np
import pytest

from tests.scoring import figures
from tests.scoring.figures import (
    HOUSE,
    I_DOTTED,
    LETTERS,
    N_SMALL,
    E,
    O,
    T,
    arc,
    line,
    part,
    resized,
    wobbled,
)
from trainer.errors import UserError
from trainer.geometry import length, resample
from trainer.scoring import is_crossbar, judge_stroke, reached_mm

letters = pytest.mark.parametrize("model", LETTERS.values(), ids=LETTERS)
modes = pytest.mark.parametrize("mode", ["trace", "cues", "recall"])


def verdicts(model, ink, mode="trace", **options):
    return [judge_stroke(model, i, stroke, mode, drawn=ink[:i], **options) for i, stroke in enumerate(ink)]


@letters
@modes
@pytest.mark.parametrize("size", [0.2, 1, 2])
def test_right_reversed_and_half_strokes_are_told_apart_at_any_size(model, mode, size):
    model, rng = resized(model, size), np.random.default_rng(0)
    for index, stroke in enumerate(model):

        def judge(ink, index=index):
            return judge_stroke(model, index, wobbled(ink, 0.3 * size, rng), mode, drawn=model[:index])

        assert judge(stroke) == "ok"
        if len(stroke) > 1:
            assert judge(stroke[::-1]) == "reversed"
            assert judge(part(stroke, 0, 0.48)) == "incomplete"


@letters
@modes
def test_a_small_childs_wobble_passes(model, mode):
    rng = np.random.default_rng(1)
    for wavelength_mm in (14, 25, 60):
        ink = [figures.swaying(stroke, 3, wavelength_mm, rng.uniform(0, 6)) for stroke in model]
        assert set(verdicts(model, ink, mode)) == {"ok"}


@letters
@modes
def test_a_scribble_is_refused(model, mode):
    for name, ink in figures.scribbles(model, np.random.default_rng(2)).items():
        assert judge_stroke(model, 0, ink[0], mode) != "ok", name


@modes
def test_another_stroke_is_out_of_order(mode):
    for index in range(4):
        for other in set(range(4)) - {index}:
            assert judge_stroke(E, index, E[other], mode) == "out-of-order"
    assert judge_stroke(I_DOTTED, 0, I_DOTTED[1], mode) == "out-of-order"


def test_ink_between_close_lines_goes_to_the_one_asked_for_unless_it_is_on_the_other():
    model = [line((50, 50), (100, 50)), line((50, 54), (100, 54))]
    at = lambda y: judge_stroke(model, 0, line((50, y), (100, y)))  # noqa: E731
    assert [at(y) for y in (47, 50, 52.3, 53.8, 70)] == ["ok", "ok", "ok", "out-of-order", "off-path"]


@modes
def test_a_dot_is_a_tap_or_a_small_blob_and_not_a_line(mode):
    judge = lambda ink: judge_stroke(I_DOTTED, 1, ink, mode, drawn=I_DOTTED[:1])  # noqa: E731
    assert judge(line((102, 28))) == "ok"
    assert judge(arc(99, 31, 1.5, 0, 900)) == "ok"
    assert judge(line((88, 30), (112, 30))) == "off-path"
    assert judge(line((135, 30))) == "off-path"


@modes
@pytest.mark.parametrize(
    ("start", "end", "verdict"),
    [
        (95, 455, "ok"),
        (25, 400, "ok"),
        (60, 465, "ok"),
        (60, 405, "ok"),
        (60, 320, "incomplete"),
        (60, -300, "reversed"),
    ],
)
def test_a_loop_may_start_a_little_off_and_overlap(mode, start, end, verdict):
    assert judge_stroke(O, 0, arc(100, 55, 25, start, end), mode) == verdict


@modes
def test_a_loop_begun_at_the_bottom_or_gone_round_twice_is_refused(mode):
    assert judge_stroke(O, 0, arc(100, 55, 25, 240, 600), mode) != "ok"
    assert judge_stroke(O, 0, arc(100, 55, 25, 60, 780), mode) != "ok"


def test_a_retraced_stem_must_be_drawn_and_may_be_a_little_open():
    hump = np.vstack([arc(100, 50, 20, 180, 0), line((120, 80))])
    assert judge_stroke(N_SMALL, 0, np.vstack([line((79, 30), (80, 80), (83, 55)), hump])) == "ok"
    assert judge_stroke(N_SMALL, 0, np.vstack([line((80, 30)), hump])) == "off-path"
    assert reached_mm(N_SMALL[0], line((80, 30), (80, 80), (80, 60))) == pytest.approx(70, abs=2)


def test_a_long_retrace_among_short_segments_is_not_taken_for_jitter():
    model = [np.vstack([arc(65, 65, 18, 20, 360)[::2], line((83, 11), (83, 83))])]
    assert judge_stroke(model, 0, resample(model[0], 0.5)) == "ok"


def test_a_short_way_out_and_back_at_either_end_is_followed():
    model, rng = [line((96, 35), (101, 30), (70, 90), (75, 85))], np.random.default_rng(0)
    assert {judge_stroke(model, 0, wobbled(model[0], 1.8, rng)) for _ in range(60)} == {"ok"}


def test_turning_at_a_crossing_is_refused():
    eight = figures.eight()
    kissing = np.vstack([eight[:75], eight[75:225][::-1], eight[225:]])
    assert judge_stroke([eight], 0, kissing) == "off-path"


def test_a_metre_of_spiral_survives_a_slip_but_not_a_skipped_turn():
    model = figures.spiral(turns=6.5, gap=8)
    assert length(model) > 1000
    slip = model[2000] + line((8, 8), (14, 14), (8, 8))
    assert judge_stroke([model], 0, np.vstack([model[:2000], slip, model[2000:]])) == "ok"
    skipping = np.vstack([model[:1500], model[1962:]])
    assert judge_stroke([model], 0, skipping) == "off-path"
    assert reached_mm(model, skipping) == pytest.approx(length(model[:1500]), abs=25)


def test_dots_must_all_be_visited_and_in_order():
    assert judge_stroke(HOUSE, 0, figures.swaying(HOUSE[0], 4, 70)) == "ok"
    assert judge_stroke(HOUSE, 0, HOUSE[0][[0, 1, 3, 4, 5]]) == "off-path"
    assert judge_stroke(HOUSE, 0, HOUSE[0][:2]) == "incomplete"
    assert reached_mm(HOUSE[0], HOUSE[0][:2]) == pytest.approx(50, abs=2)


@letters
def test_resumed_pieces_may_overlap_or_leave_a_small_gap(model):
    stroke = model[0]
    for slip_mm in (-6, 3):
        resumed = part(stroke, 0.45 + slip_mm / length(stroke), 1)
        assert judge_stroke(model, 0, np.vstack([part(stroke, 0, 0.45), resumed])) == "ok"


@letters
@pytest.mark.parametrize("share", [0.0, 0.2, 0.5, 1.0])
def test_reached_is_the_length_drawn(model, share):
    ink = part(model[0], 0, share) + 0.5
    assert reached_mm(model[0], ink) == pytest.approx(share * length(model[0]), abs=2.5)


def test_reached_stops_where_the_ink_left_the_line():
    stem = T[0]
    assert reached_mm(stem, line((100, 30), (100, 50), (140, 70))) == pytest.approx(20, abs=4)
    assert reached_mm(stem, line((100, 60), (100, 80))) == 0
    assert reached_mm(stem, line((115, 25), (115, 45)), "recall") == pytest.approx(20, abs=2)


@letters
@pytest.mark.parametrize(("size", "shift"), [(0.75, (0, 0)), (1.3, (0, 0)), (1, (10, -8)), (0.85, (-9, 6))])
def test_from_memory_a_letter_may_be_shifted_or_resized(model, size, shift):
    assert set(verdicts(model, resized(model, size, shift), "recall")) == {"ok"}


def test_a_shifted_letter_is_not_a_tracing():
    assert judge_stroke(T, 0, T[0] + (10, 0)) == "off-path"


def test_from_memory_later_strokes_go_with_the_earlier_ones():
    ink = resized(E, 1, (0, 20))
    assert judge_stroke(E, 1, ink[1], "recall") == "out-of-order"
    assert judge_stroke(E, 1, ink[1], "recall", drawn=ink[:1]) == "ok"
    assert judge_stroke(E, 2, ink[2], "recall", drawn=[ink[0], None]) == "ok"


def test_from_memory_one_odd_stroke_does_not_trap_the_rest():
    assert judge_stroke(E, 3, E[3], "recall", drawn=resized(E, 0.65, (-22, -15))[:3]) == "ok"


@letters
@pytest.mark.parametrize("size", [0.8, 1.3])
def test_from_memory_a_resized_beginning_can_be_resumed(model, size):
    ink = part(resized(model, size, (4, -3))[0], 0, 0.4)
    assert judge_stroke(model, 0, ink, "recall") == "incomplete"


@pytest.mark.parametrize("size", [0.8, 1.3])
def test_from_memory_a_curve_shows_its_size_and_so_how_much_is_drawn(size):
    ink = part(resized(O, size, (4, -3))[0], 0, 0.4)
    assert reached_mm(O[0], ink, "recall") / length(O[0]) == pytest.approx(0.4, abs=0.03)


def test_from_memory_another_letter_is_refused():
    single = [LETTERS[name] for name in "ocbnv8"]
    for model in single:
        for other in single:
            assert (judge_stroke(model, 0, other[0], "recall") == "ok") == (other is model)


def test_leniency_widens_the_line():
    ink = T[0] + (4, 0)
    assert [judge_stroke(T, 0, ink, leniency=value) for value in (0.75, 1)] == ["off-path", "ok"]
    assert [judge_stroke(T, 0, T[0] + (6, 0), leniency=value) for value in (1, 1.4)] == ["off-path", "ok"]


def test_a_detail_has_more_room_and_may_go_either_way():
    ink = (T[1] + (0, 6))[::-1]
    assert judge_stroke(T, 1, ink) != "ok"
    assert judge_stroke(T, 1, ink, loose=[1]) == "ok"
    assert judge_stroke(O, 0, arc(100, 55, 25, 240, -120), loose=[0]) == "ok"


def test_sensor_jitter_and_a_long_rest_are_not_scribble():
    rng = np.random.default_rng(3)
    points = np.vstack([np.repeat(O[0][:1], 800, axis=0), resample(O[0], 0.05)])
    assert judge_stroke(O, 0, points + rng.normal(0, 0.8, points.shape)) == "ok"


def test_times_and_lost_samples_do_not_matter():
    ink = np.c_[resample(T[0], count=50), np.linspace(5, 0, 50)]
    ink[7], ink[20, 2], ink[30, 0] = np.nan, np.nan, np.inf
    assert judge_stroke(T, 0, ink) == "ok"
    assert judge_stroke(T, 0, []) == "incomplete"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: judge_stroke(T, 2, T[0]), "no stroke 2"),
        (lambda: judge_stroke(T, -1, T[0]), "no stroke -1"),
        (lambda: judge_stroke([], 0, T[0]), "at least one stroke"),
        (lambda: judge_stroke(T, 0, T[0], "blind"), "no mode"),
        (lambda: judge_stroke(T, 0, T[0], leniency=0), "positive"),
        (lambda: judge_stroke(T, 0, [1, 2, 3]), "rows of x and y"),
        (lambda: judge_stroke(T, 0, [[1, 2], [3]]), "table of numbers"),
        (lambda: judge_stroke([[[0, np.nan]]], 0, T[0]), "finite"),
    ],
)
def test_a_bad_call_is_explained(call, words):
    with pytest.raises(UserError, match=words):
        call()


def test_crossbars_are_straight_and_nearly_level():
    assert is_crossbar(T[1])
    assert is_crossbar(line((30, 22), (10, 25)))
    assert not any(map(is_crossbar, [T[0], I_DOTTED[1], O[0], figures.X[0], arc(0, 0, 20, 180, 0)]))
