import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from pytest import approx

from trainer.authoring import edits
from trainer.errors import UserError
from trainer.geometry import bounds, length
from trainer.library import Figure, Kind, Lesson, Ruling, Stroke, check_lesson

HOOK = [[10, 10], [40, 10], [40, 50]]
BOX = [[100, 20], [140, 20], [140, 60], [100, 60], [100, 20]]
BAR = [[80, 50], [45, 50]]
LESSON = Lesson(
    id="a",
    title="A",
    kind=Kind.SHAPE,
    strokes=tuple(map(Stroke.from_points, (HOOK, BOX, BAR))),
    rulings=(Ruling(10, 35, 60, 85),),
    picture=(Figure("M 100 20 L 140 20 140 60", fill="#ff0000"),),
)


def lines(lesson):
    return [line.tolist() for line in lesson.lines]


def test_reorder_reverse_and_delete():
    assert lines(edits.reorder(LESSON, 2, 0)) == [BAR, HOOK, BOX]
    assert lines(edits.reorder(LESSON, 0, 99)) == [BOX, BAR, HOOK]
    assert lines(edits.reverse(LESSON, 0)) == [HOOK[::-1], BOX, BAR]
    assert lines(edits.delete(LESSON, [0, 2])) == [BOX]


def test_split_lifts_the_pen_and_in_a_puzzle_only_at_a_dot():
    assert lines(edits.split(LESSON, 0, 35))[:2] == [[[10, 10], [40, 10], [40, 15]], [[40, 15], [40, 50]]]
    assert lines(edits.split(replace(LESSON, kind=Kind.DOTS), 0, 35))[:2] == [HOOK[:2], HOOK[1:]]


def test_join_bridges_the_closest_ends_and_keeps_the_chosen_direction():
    assert lines(edits.join(LESSON, 0, 2)) == [HOOK + BAR[::-1], BOX]
    assert lines(edits.join(LESSON, 2, 0)) == [BAR + HOOK[::-1], BOX]


def test_moving_the_start_turns_a_loop_and_trims_an_open_stroke():
    assert lines(edits.move_start(LESSON, 1, 40))[1] == [*BOX[1:], BOX[1]]
    assert lines(edits.move_start(LESSON, 0, 30))[0] == HOOK[1:]


def test_the_whole_drawing_takes_its_artwork_and_ruling_along():
    halved = edits.move(edits.scale(LESSON, 0.5), (0, 10))
    assert np.ravel(bounds(halved.lines)) == approx([42.5, 32.5, 107.5, 57.5])
    assert halved.picture[0].outlines[0] == approx(halved.lines[1][:3])
    assert (halved.rulings[0].top, halved.rulings[0].base) == (32.5, 57.5)


def test_one_stroke_moves_alone_and_stops_at_the_edge():
    moved = edits.move(LESSON, (-500, 5), [2])
    assert moved == replace(LESSON, strokes=(*LESSON.strokes[:2], Stroke.from_points([(35, 55), (0, 55)])))


def test_a_drawn_stroke_loses_its_tremor_but_not_its_ends():
    shaky = np.column_stack([np.arange(20, 80.1, 0.5), 90 + 0.2 * (-1) ** np.arange(121)])
    line = edits.add_stroke(LESSON, shaky).lines[-1]
    assert line[[0, -1]] == approx(shaky[[0, -1]]) and length(line) < 60.3 < 70 < length(shaky)
    assert lines(edits.add_stroke(LESSON, [(5, 5), (5.2, 5)]))[-1] == [[5, 5]]


def test_details_stay_after_the_proportions():
    inking = edits.set_detail(replace(LESSON, kind=Kind.INKING), 0, True)
    assert lines(inking) == [BOX, BAR, HOOK]
    assert [stroke.detail for stroke in edits.reorder(inking, 2, 0).strokes] == [False] * 3


@pytest.mark.parametrize(
    ("edit", "arguments"),
    [
        (edits.reverse, [3]),
        (edits.reverse, [-1]),
        (edits.split, [0, 0]),
        (edits.split, [0, np.nan]),
        (edits.join, [1, 1]),
        (edits.move_start, [0, 70]),
        (edits.scale, [0]),
        (edits.move, [(np.inf, 0)]),
    ],
)
def test_an_impossible_edit_is_refused(edit, arguments):
    with pytest.raises(UserError):
        edit(LESSON, *arguments)


index, place = st.integers(0, 3), st.tuples(st.floats(-300, 300), st.floats(-300, 300))
any_edit = st.one_of(
    st.tuples(st.sampled_from([edits.reorder, edits.join]), index, index),
    st.tuples(st.sampled_from([edits.split, edits.move_start]), index, st.floats(0, 99)),
    st.tuples(st.just(edits.move), place, st.none() | st.sets(index)),
    st.tuples(st.just(edits.scale), st.floats(0.01, 50), st.none() | st.sets(index)),
    st.tuples(st.just(edits.add_stroke), st.lists(place, min_size=1, max_size=4)),
)


@given(st.lists(any_edit, max_size=8))
def test_any_edits_can_be_saved_undone_and_redone(steps):
    history, states = edits.History(LESSON), [LESSON]
    for edit, *arguments in steps:
        try:
            history.record(edit(history.lesson, *arguments))
        except UserError:
            continue
        check_lesson(history.lesson)
        if history.lesson.revision != states[-1].revision:
            states.append(history.lesson)
    for state in states[-2::-1]:
        history.undo()
        assert history.lesson == state
    assert not history.can_undo
    for state in states[1:]:
        history.redo()
        assert history.lesson == state


def test_a_new_edit_drops_what_was_undone():
    history = edits.History(LESSON)
    history.record(edits.reverse(LESSON, 0))
    history.undo()
    history.record(edits.reverse(LESSON, 1))
    assert not history.can_redo
