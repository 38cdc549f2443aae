from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.errors import UserError
from trainer.geometry import distances_to, length
from trainer.geometry.pathdata import TOLERANCE_MM, format_path, parse_path

point = st.tuples(st.floats(-300, 300), st.floats(-300, 300))


@given(st.lists(point, min_size=4, max_size=4).map(np.array))
def test_a_curve_is_flattened_within_the_tolerance(controls):
    (line,) = parse_path("M {} {} C {} {} {} {} {} {}".format(*(f"{value:.6f}" for value in controls.flat)))
    t = np.linspace(0, 1, 200)[:, None]
    bernstein = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    assert distances_to(bernstein @ controls, [line]).max() <= TOLERANCE_MM + 1e-5


@given(st.lists(point, min_size=1, max_size=30).map(np.array))
def test_written_points_read_back(points):
    (line,) = parse_path(format_path(points))
    assert distances_to(points, [line]).max() < 0.001
    assert line[[0, -1]] == pytest.approx(points[[0, -1]], abs=0.001)


@pytest.mark.parametrize("gap", [" ", "\n", "\r\n", "\t", " \n  "])
def test_any_white_space_parts_commands(gap):
    (line,) = parse_path(f"M 0 0{gap}A 10 10 0 0 1 20 0{gap}l 0 5")
    assert length(line) == pytest.approx(10 * np.pi + 5, abs=0.02)


@pytest.mark.parametrize("data", ["", "L 1 2", "M 1", "M 1 2 L 3", "M 1 2 X 3 4", "M 1e999 2", "M 1 2 C 3 4"])
def test_broken_data_is_refused(data):
    with pytest.raises(UserError, match="not valid"):
        parse_path(data)


@given(st.text("MLCQAZHVSTmlaz 0123456789.-,e", max_size=40))
def test_any_text_gives_finite_lines_or_a_clear_error(data):
    with suppress(UserError):
        assert all(np.isfinite(line).all() and line.shape[1] == 2 for line in parse_path("M 1 1" + data))
