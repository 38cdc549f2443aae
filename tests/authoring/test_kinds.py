import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from trainer.authoring.dots import SPACING_MM
from trainer.authoring.kinds import as_kind, count_dots
from trainer.errors import UserError
from trainer.geometry import distances_to, resample
from trainer.library import Kind, Lesson, Stroke, check_lesson

ANGLES = np.linspace(0, 2 * np.pi, 361)
CIRCLE = np.column_stack([115 + 50 * np.cos(ANGLES), 65 + 50 * np.sin(ANGLES)])
HOUSE = [(70, 120), (70, 60), (115, 15), (160, 60), (160, 120)]
EYE = [(100, 50), (104, 50)]


def drawing(*lines):
    return Lesson(id="a", title="A", kind=Kind.SHAPE, strokes=tuple(map(Stroke.from_points, lines)))


def test_dots_sit_on_the_corners_even_when_a_loop_starts_mid_side():
    outline = resample(np.array([(115, 120), *HOUSE, (115, 120)], dtype=float), 0.2)
    [dots] = as_kind(drawing(outline), "dots").lines
    assert dots == approx(np.array([*HOUSE, HOUSE[0]]), abs=1.0)


def test_lines_that_meet_end_to_end_share_their_dots():
    puzzle = as_kind(drawing(HOUSE[:2], HOUSE[1:4], HOUSE[:2:-1]), "dots")
    assert [line.tolist() for line in puzzle.lines] == [[list(corner) for corner in HOUSE]]


@pytest.mark.parametrize("count", [3, 7, 12, 25])
def test_the_number_asked_for_is_spread_around_a_curve(count):
    puzzle = as_kind(drawing(CIRCLE), "connect-the-dots", count)
    gaps = np.hypot(*np.diff(puzzle.lines[0], axis=0).T)
    assert count_dots(puzzle) == count and gaps.max() < 1.8 * gaps.min()


def test_small_parts_are_printed_and_the_drawing_can_be_recovered():
    original = drawing(CIRCLE, EYE)
    puzzle = as_kind(original, "dots", 8)
    assert len(puzzle.strokes) == 1 and [figure.path for figure in puzzle.backdrop] == [
        original.strokes[1].path
    ]
    assert as_kind(puzzle, "dots", 20) == as_kind(original, "dots", 20)
    assert as_kind(puzzle, "tracing") == original


@given(
    st.lists(
        st.lists(st.tuples(st.integers(0, 230), st.integers(0, 130)), min_size=1, max_size=6), max_size=4
    ),
    st.integers(3, 30),
)
def test_dots_lie_on_the_drawing_and_leave_room_for_their_numbers(lines, count):
    original = drawing(*lines, HOUSE)
    puzzle = as_kind(original, "dots", count)
    check_lesson(puzzle)
    dots = np.unique(np.vstack(puzzle.lines), axis=0)
    apart = np.hypot(*(dots[:, None] - dots).T) + 99 * np.eye(len(dots))
    assert 2 <= len(dots) <= count and apart.min() > SPACING_MM - 0.01
    assert distances_to(dots, original.lines).max() < 1


def test_a_line_whose_corners_are_crowded_out_is_printed_and_not_bent():
    door = [(74, 116), (74, 62), (110, 62), (110, 116)]
    puzzle = as_kind(drawing(HOUSE, door), "dots")
    assert len(puzzle.strokes) == 1 and puzzle.backdrop[0].outlines[0] == approx(np.array(door))


def test_inking_draws_the_large_strokes_first():
    inking = as_kind(drawing(EYE, CIRCLE), "inking")
    assert [(len(stroke.points), stroke.detail) for stroke in inking.strokes] == [(361, False), (2, True)]


@pytest.mark.parametrize(
    ("lines", "kind", "count", "cause"),
    [
        ([EYE], "dots", None, "too short"),
        ([HOUSE], "dots", 2, "3 to 150"),
        ([HOUSE], "inking", 9, "Only"),
        ([HOUSE], "mosaic", None, "no kind"),
    ],
)
def test_impossible_conversions_say_why(lines, kind, count, cause):
    with pytest.raises(UserError, match=cause):
        as_kind(drawing(*lines), kind, count)
