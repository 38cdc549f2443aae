import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from trainer.control import MagnetModel, Tilt
from trainer.control.magnet import (
    PEAK_PULL_N,
    PUBLISHED,
    dipole_force,
    landmarks,
    pull,
    tilt_term,
    vertical_field,
    vertical_force,
)
from trainer.errors import BadValueError

offsets = st.tuples(st.floats(-80, 80), st.floats(-80, 80))
tilts = st.builds(Tilt, st.floats(0, 60), st.floats(-360, 360))
models = st.builds(MagnetModel, st.floats(0.3, 4), st.floats(20, 45))


def test_the_published_constants_give_the_published_curve():
    assert PUBLISHED.force_factor_n == pytest.approx(0.488, abs=1e-3)
    assert PUBLISHED.peak_offset_mm / PUBLISHED.height_mm == pytest.approx(0.39, abs=0.005)
    assert PEAK_PULL_N / PUBLISHED.force_factor_n == pytest.approx(0.9, abs=0.02)
    assert pull((2 * PUBLISHED.height_mm, 0), 1.0) == pytest.approx((0, 0))
    assert pull((0, 5), 1.0)[1] > 0  # toward the magnet


@given(offsets, st.floats(0, 1), models, tilts)
def test_closed_forms_equal_the_vector_formula(offset, alpha, model, tilt):
    upright = dipole_force(offset, alpha, model)
    assert pull(offset, alpha, model) == pytest.approx(upright[:2], abs=1e-9)
    assert vertical_force(offset, alpha, model) == pytest.approx(upright[2], abs=1e-9)
    assert pull(offset, alpha, model, tilt) == pytest.approx(
        dipole_force(offset, alpha, model, tilt)[:2], abs=1e-9
    )


@given(st.floats(0, 70), models)
def test_the_vector_formula_is_the_gradient_of_the_field(distance, model):
    def energy(d, h):
        return model.pen_moment * vertical_field(d, model.moment, h)

    h, nudge = model.height_mm, 1e-4
    toward = (energy(distance - nudge, h) - energy(distance + nudge, h)) / (2e-3 * nudge)
    up = (energy(distance, h + nudge) - energy(distance, h - nudge)) / (2e-3 * nudge)
    assert dipole_force((distance, 0), 1.0, model) == pytest.approx((toward, 0, up), abs=1e-6)


@given(st.floats(0, 70), st.floats(0, 360), models)
def test_the_tilt_term_is_the_derivative_of_the_vector_formula(distance, gamma, model):
    beta = 1e-6
    leaning = dipole_force((distance, 0), 1.0, model, Tilt(math.degrees(beta), 180 + gamma))
    slope = (leaning - dipole_force((distance, 0), 1.0, model))[0] / beta / model.force_factor_n
    assert slope == pytest.approx(math.cos(math.radians(gamma)) * tilt_term(distance, model), abs=1e-4)


@pytest.mark.parametrize("angle", [0.0, 10.0, 30.0, 60.0])
def test_landmarks_are_the_zero_and_the_peak_over_the_whole_plane(angle):
    null_mm, peak_n = landmarks(PUBLISHED, angle)
    grid = np.stack(np.meshgrid(*[np.linspace(-40, 40, 401)] * 2), axis=-1)
    strongest = np.linalg.norm(dipole_force(grid, 1.0, tilt=Tilt(angle))[..., :2], axis=-1).max()
    assert peak_n * 0.999 < strongest <= peak_n
    assert dipole_force((null_mm, 0), 1.0, tilt=Tilt(angle))[:2] == pytest.approx((0, 0), abs=1e-4)


@pytest.mark.parametrize(
    "make",
    [lambda: Tilt(61), lambda: Tilt(math.nan), lambda: MagnetModel(0), lambda: MagnetModel(1, 10)],
)
def test_impossible_values_are_refused(make):
    with pytest.raises(BadValueError):
        make()
