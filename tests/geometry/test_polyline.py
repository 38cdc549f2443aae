import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from trainer import geometry
from trainer.errors import UserError

coordinates = st.integers(-4000, 4000).map(lambda n: n / 16)
points = st.tuples(coordinates, coordinates)
lines = st.lists(points, min_size=2, max_size=25).map(np.array)


@given(lines, st.lists(points, min_size=1, max_size=8).map(np.array))
def test_distances_agree_with_geos(line, probes):
    distance, along = geometry.project(probes, line)
    assert distance == pytest.approx(
        shapely.distance(shapely.LineString(line), shapely.points(probes)), abs=1e-9
    )
    assert np.hypot(*(geometry.point_at(line, along) - probes).T) == pytest.approx(distance, abs=1e-6)


@given(lines, st.integers(2, 40))
def test_resampled_points_agree_with_geos(line, count):
    truth = shapely.line_interpolate_point(
        shapely.LineString(line), np.linspace(0, 1, count), normalized=True
    )
    assert geometry.resample(line, count=count) == pytest.approx(shapely.get_coordinates(truth), abs=1e-6)


@given(lines, st.floats(0, 1), st.floats(0, 1))
def test_a_section_is_as_long_as_asked(line, first, second):
    start, end = np.sort([first, second]) * geometry.length(line)
    assert geometry.length(geometry.section(line, start, end)) == pytest.approx(end - start, abs=1e-6)


@given(lines, st.floats(0.01, 30))
def test_simplifying_stays_within_its_tolerance(line, tolerance):
    simple = geometry.simplify(line, tolerance)
    assert (simple[[0, -1]] == line[[0, -1]]).all()
    assert shapely.distance(shapely.LineString(simple), shapely.points(line)).max() <= tolerance + 1e-9


@given(st.lists(lines, min_size=1, max_size=3))
def test_fitting_centres_the_lines_in_the_box(drawing):
    low, high = geometry.bounds(geometry.fit_to_box(drawing, (10, 20), (110, 70)))
    assert (low + high) / 2 == pytest.approx((60, 45))
    assert ((high - low) / (100, 50)).max() == pytest.approx(
        1 if np.ptp(np.vstack(drawing), axis=0).any() else 0
    )


def test_a_dot_is_a_line():
    dot = np.array([[3.0, 4.0]])
    assert geometry.length(dot) == 0
    assert geometry.distances_to(np.zeros((1, 2)), [dot]) == pytest.approx([5])
    assert (geometry.resample(dot, 1.0) == dot).all()


@pytest.mark.parametrize("bad", [[], [1, 2], [[1]], [[1, np.nan]], [[1, 2], [3]], "text"])
def test_what_is_not_a_stroke_is_refused(bad):
    with pytest.raises(UserError, match="stroke"):
        geometry.as_points(bad)
