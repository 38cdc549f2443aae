"""Unjudged ink, free drawings and the gallery."""

from datetime import UTC, datetime

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from trainer.practice.gallery import record_free_drawing
from trainer.practice.pens import INKS, filled, pen_named
from trainer.practice.sketch import Sketch
from trainer.progress import open_store
from trainer.progress.review.report import write_report
from trainer.rig.devices import PenSample


def stroke(sketch, *points):
    for t, (x, y) in enumerate(points):
        sketch.add(PenSample(t, x, y, True))
    sketch.add(PenSample(len(points), *points[-1], False))


def fence(posts=4):
    sketch = Sketch()
    for post in range(posts):
        stroke(sketch, (20 + 20 * post, 10), (20 + 20 * post, 90))
    return sketch


def standing(sketch):
    return [piece.samples[0, 0] for piece in sketch.drawing]


def test_a_quick_sweep_rubs_out_what_it_crosses_between_samples_and_is_undone_at_once():
    sketch = fence()
    sketch.rubbing = True
    stroke(sketch, (30, 50), (50, 50), (70, 50))
    assert standing(sketch) == [20, 80] and len(sketch.ink) == 4
    sketch.undo()
    assert standing(sketch) == [20, 40, 60, 80]


@given(st.floats(10, 90), st.floats(15, 85), st.integers(2, 60))
def test_a_free_rubber_takes_only_the_ink_under_it_and_the_rest_keeps_its_layer(x, y, samples):
    sketch = Sketch(rubs_whole=False)
    stroke(sketch, *np.linspace((0, y), (100, y), samples))
    stroke(sketch, (150, 0), (150, 50))
    sketch.rubbing = True
    stroke(sketch, (x, 0), (x, 100))
    left, right, later = (piece.samples[:, 0] for piece in sketch.drawing)
    assert (left[0], right[-1], later[0]) == (0, 100, 150)
    assert 2.5 < x - left.max() < 3.6 and 2.5 < right.min() - x < 3.6
    sketch.undo()
    assert [len(piece.samples) for piece in sketch.drawing] == [samples, 2]


def test_rubbing_blank_paper_is_nothing_to_undo():
    sketch = fence(1)
    sketch.rubbing = True
    stroke(sketch, (100, 50), (120, 50))
    sketch.undo()
    assert not sketch.drawing and not sketch.can_undo


@given(st.lists(st.tuples(st.booleans(), st.integers(0, 9), st.integers(0, 9)), max_size=12))
def test_undo_goes_back_through_every_state(moves):
    sketch, states = Sketch(), [[]]
    for rubbing, start, end in moves:
        sketch.rubbing = rubbing
        stroke(sketch, (10 * start, 10), (10 * end, 60))
        if (state := [piece.index for piece in sketch.drawing]) != states[-1]:
            states.append(state)
    for state in reversed(states):
        assert [piece.index for piece in sketch.drawing] == state
        sketch.undo()
    assert not sketch.can_undo


def test_an_ink_colours_any_pen_and_leaves_its_shape():
    brush = pen_named(filled(filled("brush", "red"), "blue"))
    assert (brush.name, brush.width_mm) == ("brush", pen_named("brush").width_mm)
    assert brush.colour == INKS["blue"].colour
    assert pen_named("brush/unheard-of") == pen_named("brush")


def test_a_free_drawing_is_stored_whole_and_is_no_attempt(tmp_path):
    sketch = fence()
    record = record_free_drawing(sketch, datetime.now(UTC))
    with open_store() as store:
        ada = store.add_learner("Ada")
        assert store.save_attempt(ada.id, record)
    with open_store() as store:
        assert store.history(ada.id) == [] and not store.attempts.standings([ada.id])
        (summary,) = store.history(ada.id, free=True)
        for stored, drawn in zip(store.attempt(summary.id).drawing, sketch.drawing, strict=True):
            np.testing.assert_allclose(stored.samples, drawn.samples)
        write_report(tmp_path / "all.csv", store, ada)
        write_report(tmp_path / "all.json", store, ada)
    assert summary.id not in (tmp_path / "all.csv").read_text("utf-8")
    assert summary.id in (tmp_path / "all.json").read_text("utf-8")
