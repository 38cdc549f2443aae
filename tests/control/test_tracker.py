import numpy as np
import pytest

from trainer.control.path import GuidePath
from trainer.control.tracker import Tracker
from trainer.geometry import fit_to_box, length, point_at
from trainer.geometry.pathdata import parse_path
from trainer.simulation.shapes import handwriting, study_shapes

TURN = np.linspace(0, 2 * np.pi, 200)
LETTERS = {
    "8": np.column_stack([0.3 * np.sin(2 * TURN), 0.5 * np.cos(TURN)]),
    "o": np.column_stack([np.sin(TURN), np.cos(TURN)]),
    "x": np.array([(0, 0), (1, 1), (1, 0), (0, 1)], dtype=float),
    "h": parse_path("M 0 0 L 0 20 L 0 14 C 1 8 8 8 8 14 L 8 20")[0],
    "loops": np.column_stack([0.6 * TURN - np.sin(3 * TURN), 2 * np.cos(3 * TURN)]),
    "joined": handwriting(),
}


def track(points, ink, start_mm=0.0):
    tracker = Tracker(GuidePath(points), start_mm)
    return np.array([tracker.advance(complex(x, y)) for x, y in ink])


def sloppy(points, along, height, seed):
    """Ink that wanders by a twentieth of the letter's height, and rounds off its corners and cusps."""
    random = np.random.default_rng(seed)
    rounded = np.mean(
        [point_at(points, along + shift) for shift in np.linspace(-0.08, 0.08, 9) * height], axis=0
    )
    return rounded + 0.05 * height * np.sin(
        along[:, None] / height * random.uniform(1, 3, 2) + random.uniform(0, 6, 2)
    )


@pytest.mark.parametrize("height", [10, 50])
@pytest.mark.parametrize("letter", LETTERS)
def test_progress_neither_jumps_a_branch_nor_stalls(letter, height):
    points = fit_to_box([LETTERS[letter]], (0, 0), (1000, height))[0]
    along = np.arange(0, length(points), 0.1)
    for seed in range(3):
        missed = np.abs(track(points, sloppy(points, along, height, seed)) - along)
        assert missed.max() < 0.3 * height
        assert missed.mean() < 0.06 * height


@pytest.mark.parametrize("letter", ["8", "o", "loops"])
def test_drawing_backwards_is_followed(letter):
    points = fit_to_box([LETTERS[letter]], (0, 0), (1000, 40))[0]
    along = np.concatenate([np.arange(0, 80, 0.1), np.arange(80, 30, -0.1), np.arange(30, 100, 0.1)])
    assert track(points, point_at(points, along)) == pytest.approx(along, abs=3)


def test_a_closed_loop_begins_at_its_start_even_if_the_pen_lands_just_before_it():
    circle = study_shapes()["circle"]
    assert track(circle, [point_at(circle, length(circle) - 3)]) == pytest.approx([0], abs=0.5)


def test_a_pen_that_lands_mid_stroke_is_found():
    spiral = study_shapes()["spiral"]
    assert track(spiral, [point_at(spiral, 300) + 1]) == pytest.approx([300], abs=2)


def test_a_resumed_stroke_takes_the_expected_branch_of_a_retrace():
    stem = np.array([(0, 0), (0, 30), (0, 0), (20, 0)])
    assert track(stem, [(0.5, 10)]) == pytest.approx([10], abs=4)
    assert track(stem, [(0.5, 10)], start_mm=48) == pytest.approx([50], abs=1)


def test_crossing_the_next_turn_of_a_spiral_is_not_taken_for_progress():
    spiral = study_shapes()["spiral"]
    here = point_at(spiral, 100)
    outward = (here - (115, 65)) / np.linalg.norm(here - (115, 65))
    away = here + np.r_[0:30:0.1, 30:0:-0.1][:, None] * outward
    progress = track(spiral, np.vstack([point_at(spiral, np.arange(0, 100, 0.1)), away]))
    assert progress[1000:] == pytest.approx(100, abs=8)


def test_a_short_cut_is_accepted_once_the_pen_keeps_to_the_stroke():
    spiral = study_shapes()["spiral"]
    across = np.linspace(point_at(spiral, 100), point_at(spiral, 290), 200)
    ink = [point_at(spiral, np.arange(0, 100, 0.1)), across, point_at(spiral, np.arange(290, 370, 0.1))]
    assert track(spiral, np.vstack(ink))[-1] == pytest.approx(370, abs=1)
