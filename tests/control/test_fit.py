import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trainer.control.fit import fit_magnet
from trainer.errors import BadValueError

GRID = np.stack(np.meshgrid(*[np.linspace(-50, 50, 15)] * 2), axis=-1).reshape(-1, 2)


def field(places, moment=1.286, height=27.1, noise=2e-5):
    """By the vector formula for a dipole's field."""
    r = np.column_stack([places, np.full(len(places), height)]) / 1000
    size = np.linalg.norm(r, axis=1)
    exact = 1e-7 * moment * (3 * r[:, 2] ** 2 / size**5 - 1 / size**3)
    return exact + np.random.default_rng(0).normal(0, noise, len(places))


@settings(max_examples=25)
@given(
    st.floats(0.7, 4),
    st.floats(18, 35),
    st.tuples(*[st.floats(-20, 20)] * 2),
    st.sampled_from([1, -1]),
    st.floats(0, 0.05),
)
def test_a_grid_gives_back_the_magnet(moment, height, centre, polarity, baseline):
    fit = fit_magnet(GRID + 100, baseline + polarity * field(GRID - centre, moment, height))
    assert fit.moment == pytest.approx(moment, abs=4 * fit.moment_error)
    assert fit.height_mm == pytest.approx(height, abs=4 * fit.height_error_mm)
    assert fit.moment_error < 0.02 * moment
    assert fit.centre_mm - 100 == pytest.approx(centre, abs=0.2)
    assert fit.polarity == polarity


def test_a_slanted_line_through_the_centre_is_enough():
    line = np.linspace(-30, 60, 40)[:, None] * (0.6, 0.8)
    fit = fit_magnet(line, field(line))
    assert (fit.moment, fit.height_mm) == pytest.approx((1.286, 27.1), rel=0.02)


def test_wild_readings_are_left_out():
    readings = field(GRID)
    readings[[3, 100]] = 0.03, -0.02
    fit = fit_magnet(GRID, readings)
    assert np.flatnonzero(~fit.used).tolist() == [3, 100]
    assert fit.moment == pytest.approx(1.286, rel=0.01)


@pytest.mark.parametrize(
    ("places", "readings", "cause"),
    [
        (GRID[:5], field(GRID[:5]), "8 different places"),
        (GRID, np.zeros(len(GRID)), "do not vary"),
        (GRID, field(GRID, moment=0), "do not look like"),
        (GRID / 20, field(GRID / 20), "too narrow"),
    ],
)
def test_a_useless_scan_is_refused(places, readings, cause):
    with pytest.raises(BadValueError, match=cause):
        fit_magnet(places, readings)
