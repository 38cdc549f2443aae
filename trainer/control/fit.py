"""Fitting the electromagnet's dipole to a Hall sensor's scan of its field."""

from dataclasses import dataclass

import numpy as np

from trainer.control.magnet import vertical_field
from trainer.errors import BadValueError
from trainer.geometry import Array, Points

FEWEST_PLACES = 8
_ITERATIONS = 60
_WORST_MISFIT = 0.25  # the residual's standard deviation, as a share of the readings'
_WORST_DOUBT = 0.1  # the moment's standard error, as a share of the moment
_OUTLIER = 8.0  # standard deviations of the other residuals


@dataclass(frozen=True)
class MagnetFit:
    moment: float  # A m^2
    height_mm: float
    moment_error: float  # standard errors
    height_error_mm: float
    centre_mm: Array  # where the magnet is, in the scan's coordinates
    baseline_t: float  # what the sensor reads with no field
    polarity: int  # -1 if the sensor faces the other way
    residual_t: float  # root mean square
    used: np.ndarray  # for each reading; False for a wild one that was left out

    def field_t(self, distance_mm: Array) -> Array:
        """What the sensor should read."""
        return self.baseline_t + self.polarity * vertical_field(distance_mm, self.moment, self.height_mm)


def fit_magnet(places_mm: Points, field_t: Array) -> MagnetFit:
    """From vertical field readings at full power, taken at the height of the pen's magnet.

    The magnet's centre and the sensor's baseline are fitted too, so neither need be known. A scan along one
    line must pass over the centre.
    """
    if len(np.unique(places_mm, axis=0)) < FEWEST_PLACES:
        raise BadValueError(f"A scan needs readings at {FEWEST_PLACES} different places or more; add some.")
    if not (np.isfinite(places_mm).all() and np.isfinite(field_t).all() and np.ptp(field_t) > 0):
        raise BadValueError("The scan's readings do not vary; switch the magnet fully on and scan again.")
    middle = places_mm.mean(axis=0)
    spreads, axes = np.linalg.svd(places_mm - middle, full_matrices=False)[1:]
    axes = axes[spreads > 0.01 * spreads[0]]  # one axis, for a scan along a line
    places = (places_mm - middle) @ axes.T

    used = np.ones(len(places), dtype=bool)
    for _ in range(3):
        values, errors = _least_squares(places[used], field_t[used])
        misses = np.abs(_model(places, values) - field_t)
        sound = misses <= max(_OUTLIER * 1.4826 * np.median(misses), 0.05 * np.ptp(_model(places, values)))
        if (sound == used).all() or sound.mean() < 0.9:
            break
        used = sound
    residual = float(np.sqrt(np.mean(misses[used] ** 2)))
    moment, baseline, height = values[:3].tolist()
    if not residual < _WORST_MISFIT * np.std(field_t[used]):
        raise BadValueError(
            "The readings do not look like a magnet's field; check that they are its vertical component, "
            "and that the scan passes over the magnet."
        )
    if not errors[0] < _WORST_DOUBT * abs(moment):
        raise BadValueError("The scan is too narrow to fit; scan to about 50 mm either side of the magnet.")
    return MagnetFit(
        abs(moment),
        abs(height),
        float(errors[0]),
        float(errors[2]),
        middle + values[3:] @ axes,
        baseline,
        1 if moment > 0 else -1,
        residual,
        used,
    )


def _model(places: Array, values: Array) -> Array:
    """`values` are the signed moment, the baseline, the height and the centre."""
    field: Array = values[1] + vertical_field(np.linalg.norm(places - values[3:], axis=1), *values[[0, 2]])
    return field


def _first_guess(places: Array, field: Array) -> Array:
    """The best of a few centres and heights. For each, the moment and the baseline are a straight line's."""
    few = slice(None, None, max(1, len(field) // 2000))
    places, field = places[few], field[few]
    order, reach = np.argsort(field), float(np.ptp(places, axis=0).max())
    guesses = []
    for centre in places[[*order[:3], *order[-3:]]]:
        for height in reach * np.geomspace(0.02, 4, 16):
            shape = _model(places, np.array([1.0, 0.0, height, *centre]))
            moment = np.cov(shape, field)[0, 1] / np.var(shape, ddof=1)
            guesses.append(np.array([moment, np.mean(field - moment * shape), height, *centre]))
    return min(guesses, key=lambda guess: float(np.abs(_model(places, guess) - field).sum()))


def _least_squares(places: Array, field: Array) -> tuple[Array, Array]:
    """The values and their standard errors, by Gauss-Newton steps that are halved until they help."""
    values = _first_guess(places, field)
    sizes = np.array([abs(values[0]), np.ptp(field), *[values[2]] * (len(values) - 2)])
    miss = field - _model(places, values)
    for _ in range(_ITERATIONS):
        nudges = np.diag(1e-6 * sizes)
        slopes = (
            np.column_stack([_model(places, values + n) - _model(places, values - n) for n in nudges]) / 2e-6
        )
        step = sizes * np.linalg.lstsq(slopes, miss)[0]
        for share in 0.5 ** np.arange(12):
            tried = field - _model(places, values + share * step)
            if tried @ tried < miss @ miss * (1 - 1e-10):
                values, miss = values + share * step, tried
                break
        else:
            break
    variance = miss @ miss / max(1, len(field) - len(values))
    _, strengths, directions = np.linalg.svd(slopes, full_matrices=False)
    spread = np.linalg.norm(directions / np.maximum(strengths, 1e-30)[:, None], axis=0)
    return values, sizes * spread * np.sqrt(variance)
