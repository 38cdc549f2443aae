import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.authoring.fonts.samples import polyline, turning_degrees
from trainer.authoring.centerline import center_lines
from trainer.authoring.centerline.ink import fill_nonzero
from trainer.geometry import distances_to, length, resample


def inked(lines, radius=1.0, **style):
    return shapely.unary_union([shapely.LineString(line).buffer(radius, **style) for line in lines])


def worst_error(found, truth):
    return max(
        distances_to(np.vstack([resample(line, count=200) for line in one]), other).max()
        for one, other in ((found, truth), (truth, found))
    )


ANGLES = np.linspace(0, 2 * np.pi, 200)
DRAWINGS = {
    "cross": [polyline(0, 10, 20, 10), polyline(10, 0, 10, 20)],
    "narrow cross": [polyline(0, 0, 12, 40), polyline(12, 0, 0, 40)],
    "tee": [polyline(0, 0, 20, 0), polyline(10, 0, 10, 20)],
    "ell": [polyline(0, 0, 0, 20, 15, 20)],
    "zigzag": [polyline(0, 0, 8, 25, 16, 0, 24, 25)],
    "square": [polyline(0, 0, 20, 0, 20, 20, 0, 20, 0, 0)],
    "star": [30 * np.column_stack([np.sin(np.arange(6) * 0.8 * np.pi), np.cos(np.arange(6) * 0.8 * np.pi)])],
    "eight": [np.column_stack([12 * np.sin(2 * ANGLES), 25 * np.sin(ANGLES)])],
    "asterisk": [20 * polyline(-np.cos(a), -np.sin(a), np.cos(a), np.sin(a)) for a in (0, 0.5, 1.4, 2.3)],
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_the_lines_that_were_drawn_come_back(name):
    found = center_lines(inked(DRAWINGS[name]))
    assert len(found) == len(DRAWINGS[name])
    assert worst_error(found, DRAWINGS[name]) < 0.35


@pytest.mark.parametrize("scale", [1e-3, 1e4])
def test_units_do_not_matter(scale):
    truth = [line * scale + 50 * scale for line in DRAWINGS["tee"]]
    assert worst_error(center_lines(inked(truth, scale)), truth) < 0.2 * scale


def test_square_ends_and_mitres_leave_no_spurs():
    (line,) = center_lines(inked(DRAWINGS["ell"], cap_style="square", join_style="mitre"))
    assert worst_error([line], DRAWINGS["ell"]) < 0.25


def test_a_slanting_cut_leaves_no_hook():
    (line,) = center_lines(shapely.Polygon([(-1, 0), (1, 2), (1, 30), (-1, 28)]))
    assert np.abs(line[:, 0]).max() < 0.1


def test_a_tight_bend_is_not_made_a_corner():
    bend = np.vstack(
        [(-1.5, 15), 1.5 * np.column_stack([-np.cos(ANGLES / 2), -np.sin(ANGLES / 2)]), (1.5, 15)]
    )
    assert worst_error(center_lines(inked([bend])), [bend]) < 0.2


def test_a_thin_neck_between_thick_lines_is_kept():
    ink = inked([polyline(0, 0, 0, 40), polyline(20, 0, 20, 40)], 3).union(
        inked([polyline(0, 20, 20, 20)], 0.2)
    )
    assert sorted(round(length(line) / 10) for line in center_lines(ink)) == [2, 4, 4]


def test_lines_run_down_and_right_rings_anticlockwise_from_the_top_and_dots_come_last():
    ring = 8 * np.column_stack([np.cos(ANGLES), np.sin(ANGLES)]) + 40
    shapes = [shapely.Point(0, -9).buffer(1), inked([polyline(0, 20, 0, 0), polyline(25, 5, 9, 5), ring])]
    stem, bar, circle, dot = center_lines(shapes)
    assert stem[0, 1] < stem[-1, 1]
    assert bar[0, 0] < bar[-1, 0]
    assert np.array_equal(circle[0], circle[-1])
    assert circle[0] == pytest.approx((40, 32), abs=1)
    assert turning_degrees(circle) == pytest.approx(360, abs=20)
    assert dot == pytest.approx(polyline(0, -9), abs=0.01)


def test_nothing_gives_no_lines():
    flat = shapely.Polygon([(0, 0), (1, 1), (2, 2)])
    assert center_lines([]) == center_lines(shapely.Polygon()) == center_lines(flat) == []


def test_overlapping_outlines_merge_and_a_reversed_one_is_a_hole():
    def square(low, high):
        return polyline(low, low, high, low, high, high, low, high)

    assert fill_nonzero([square(0, 2), square(1, 3)]).area == pytest.approx(7)
    assert fill_nonzero([square(0, 3), square(1, 2)]).area == pytest.approx(9)
    assert fill_nonzero([square(0, 3), square(1, 2)[::-1]]).area == pytest.approx(8)


POINTS = st.tuples(st.integers(0, 40), st.integers(0, 40))


@settings(max_examples=50)
@given(st.lists(st.lists(POINTS, min_size=2, max_size=4, unique=True), min_size=1, max_size=3))
def test_any_scribble_gives_lines_inside_its_ink_that_cover_it(scribble):
    ink = inked(scribble)
    found = center_lines(ink)
    samples = shapely.points(np.vstack([resample(line, 0.3) for line in found]))
    assert shapely.distance(ink, samples).max() < 0.1
    assert ink.difference(shapely.unary_union(shapely.buffer(samples, 3, quad_segs=3))).area < 0.05 * ink.area


@pytest.mark.parametrize("width", [1e-12, 1e-6, 0.01])
def test_a_strip_as_thin_as_a_hair_is_one_line(width):
    assert worst_error(center_lines(shapely.box(0, 0, 160, width)), [polyline(0, 0, 160, 0)]) < 0.2


def test_a_spike_of_no_width_has_no_centre_line():
    bar = shapely.Polygon([(0, 0), (60, 0), (90, 1e-9), (60, 2e-9), (60, 4), (0, 4)])
    assert worst_error(center_lines(bar), [polyline(2, 2, 58, 2)]) < 2.1


@settings(max_examples=150, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7)), min_size=3, max_size=9), st.floats(0, 3))
def test_outlines_that_double_back_on_themselves_give_lines_within_them(corners, angle):
    turned = np.array(corners) @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
    near = shapely.MultiPoint(turned).convex_hull.buffer(0.1)
    for line in center_lines(shapely.Polygon(turned)):
        assert near.covers(shapely.MultiPoint(line))
