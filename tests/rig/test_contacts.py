"""Finding the pen. Each frame is 2 ms."""

from hypothesis import given
from hypothesis import strategies as st

from trainer.rig.morph.contacts import PadPenPicker
from trainer.rig.morph.protocol import Contact

START, MOVE, END = 1, 2, 3


def touch(number, frames, x, y=60.0, grams=150.0, area=12, start=True):
    """A contact's record in each frame. `x`, `grams` and `area` may depend on the frame."""
    records = {}
    for frame in frames:
        values = [value(frame) if callable(value) else value for value in (x, y, grams, area)]
        records[frame] = Contact(number, START if start and frame == frames[0] else MOVE, *values)
    records[frames[-1] + 1] = records[frames[-1]]._replace(state=END)
    return records


def pen(frames, number=0, **more):
    return touch(number, frames, lambda frame: 50 + 0.1 * frame, **more)


def palm(frames, number=5):
    """It lands small and light, and spreads."""
    age = lambda frame: min(frame - frames[0] + 1, 100)  # noqa: E731
    return touch(number, frames, 110.0, 100.0, lambda frame: 5.0 * age(frame), lambda frame: 4 * age(frame))


def strokes(*touches):
    picker, found = PadPenPicker(), [[]]
    for frame in range(400):
        for sample in picker.feed(frame * 0.002, [records[frame] for records in touches if frame in records]):
            if sample.down:
                found[-1].append(round(sample.x, 3))
            else:
                assert round(sample.x, 3) == found[-1][-1]
                found.append([])
    assert found.pop() == []
    return found


def path(frames):
    return [round(50 + 0.1 * frame, 3) for frame in frames]


def test_a_stroke_keeps_every_sample_from_its_first():
    assert strokes(pen(range(10, 100))) == [path(range(10, 100))]


def test_a_palm_that_lands_first_last_or_alone_leaves_no_ink():
    assert strokes(palm(range(300)), pen(range(100, 200), 1)) == [path(range(100, 200))]
    assert strokes(palm(range(120, 300)), pen(range(100, 200))) == [path(range(100, 200))]
    assert strokes(palm(range(300))) == []


def test_a_palm_that_shrinks_as_it_lifts_is_still_a_palm():
    assert strokes(touch(0, range(200), 100.0, grams=300.0, area=lambda frame: max(5, 200 - 2 * frame))) == []


def test_a_knuckle_that_lands_during_the_stroke_does_not_take_over_after_it():
    assert strokes(pen(range(100)), touch(1, range(50, 300), 150.0, grams=90.0, area=20)) == [
        path(range(100))
    ]


def test_the_pen_takes_over_from_a_knuckle_that_landed_first():
    found = strokes(touch(1, range(300), 150.0, grams=70.0, area=20), pen(range(100, 200)))
    assert len(found) == 2 and set(found[0]) == {150.0}
    assert found[1][-90:] == path(range(110, 200))


def test_a_flicker_is_no_stroke_and_a_bounce_is_no_lift():
    assert strokes(pen(range(10, 11)), pen(range(40, 44))) == []
    assert strokes(pen(range(50)), pen(range(55, 100), number=3)) == [path([*range(50), *range(55, 100)])]


def test_a_real_lift_divides_two_strokes_with_one_id():
    assert strokes(pen(range(50)), pen(range(80, 120))) == [path(range(50)), path(range(80, 120))]


def test_an_id_that_is_reused_at_once_elsewhere_draws_no_line_between():
    assert strokes(pen(range(50)), touch(0, range(51, 100), 180.0)) == [path(range(50)), [180.0] * 49]
    assert strokes(pen(range(50)), palm(range(51, 200), number=0)) == [path(range(50))]


def test_a_lost_start_or_end_is_survived():
    first = pen(range(50), start=False)
    del first[50]
    assert strokes(first, touch(0, range(50, 100), 180.0, start=False)) == [path(range(50)), [180.0] * 50]


def test_a_contact_with_no_area_is_a_pen():
    assert strokes(pen(range(50), area=0)) == [path(range(50))]


CONTACTS = st.builds(
    Contact,
    st.integers(0, 2),
    st.sampled_from([0, START, MOVE, MOVE, MOVE, END]),
    st.sampled_from([10.0, 11.0, 90.0]),
    st.just(20.0),
    st.sampled_from([0.0, 40.0, 900.0]),
    st.sampled_from([0, 10, 10, 200]),
)


@given(st.lists(st.tuples(st.lists(CONTACTS, max_size=3), st.integers(1, 12)), max_size=25))
def test_whatever_touches_time_runs_forward_and_every_stroke_ends_once(spells):
    frames = [contacts for contacts, repeats in spells for _ in range(repeats)] + [[]] * 20
    picker = PadPenPicker()
    samples = [sample for at, contacts in enumerate(frames) for sample in picker.feed(at * 0.002, contacts)]
    times = [sample.t for sample in samples if sample.down]
    assert times == sorted(set(times))
    pattern = "".join("d" if sample.down else "u" for sample in samples)
    assert "uu" not in "u" + pattern and not pattern.endswith("d")
