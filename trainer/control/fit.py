"""Fitting the electromagnet's dipole to a Hall sensor's scan of its field."""

from dataclasses import dataclass

import numpy as np

from trainer.control.magnet import vertical_field
from trainer.errors import BadValueError
from trainer.geometry import Array, Points
from trainer.language import _, ngettext

FEWEST_PLACES = 8
_ITERATIONS = 60
_WORST_MISFIT = 0.25  # the residual's standard deviation, as a share of the readings'
_WORST_DOUBT = 0.1  # the moment's standard error, as a share of the moment
_OUTLIER = 8.0  # standard deviations of the other residuals
_MEDIAN_TO_DEVIATION = 1.4826  # for normal noise, the standard deviation over the median absolute residual
_NEVER_WILD = 0.05  # of the field's range: a smaller residual is kept, however quiet the sensor
_FEWEST_KEPT = 0.9  # of the readings; if more look wild, it is the model that does not fit
_OUTLIER_ROUNDS = 3
_THINNEST_SCAN = 0.01  # width over length, below which a scan is a line

# The first guess tries, as the centre, the places of the lowest and highest readings.
_GUESS_READINGS = 2000
_GUESS_CENTRES = 3  # at each extreme
_GUESS_HEIGHTS = np.geomspace(0.02, 4, 16)  # as shares of the scan's length

_NUDGE = 1e-6  # as a share of each value's size, for its slope
_STEP_SHARES = 0.5 ** np.arange(12)
_LEAST_GAIN = 1e-10  # as a share of the squared residuals
_LEAST_SINGULAR_VALUE = 1e-30  # so that a value that the scan cannot tell gets a huge error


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
        raise BadValueError(
            ngettext(
                "A scan needs readings at {count} place or more; add some.",
                "A scan needs readings at {count} different places or more; add some.",
                FEWEST_PLACES,
            )
        )
    if not (np.isfinite(places_mm).all() and np.isfinite(field_t).all() and np.ptp(field_t) > 0):
        raise BadValueError(_("The scan's readings do not vary; switch the magnet fully on and scan again."))
    middle = places_mm.mean(axis=0)
    spreads, axes = np.linalg.svd(places_mm - middle, full_matrices=False)[1:]
    axes = axes[spreads > _THINNEST_SCAN * spreads[0]]  # one axis, for a scan along a line
    places = (places_mm - middle) @ axes.T

    used = np.ones(len(places), dtype=bool)
    for _round in range(_OUTLIER_ROUNDS):
        values, errors = _least_squares(places[used], field_t[used])
        fitted = _model(places, values)
        misses = np.abs(fitted - field_t)
        deviation = _MEDIAN_TO_DEVIATION * np.median(misses)
        sound = misses <= max(_OUTLIER * deviation, _NEVER_WILD * np.ptp(fitted))
        if (sound == used).all() or sound.mean() < _FEWEST_KEPT:
            break
        used = sound
    residual = float(np.sqrt(np.mean(misses[used] ** 2)))
    moment, baseline, height = values[:3].tolist()
    if not residual < _WORST_MISFIT * np.std(field_t[used]):
        raise BadValueError(
            _(
                "The readings do not look like a magnet's field; check that they are its vertical component, "
                "and that the scan passes over the magnet."
            )
        )
    if not errors[0] < _WORST_DOUBT * abs(moment):
        raise BadValueError(
            _("The scan is too narrow to fit; scan to about 50 mm either side of the magnet.")
        )
    return MagnetFit(
        moment=abs(moment),
        height_mm=abs(height),
        moment_error=float(errors[0]),
        height_error_mm=float(errors[2]),
        centre_mm=middle + values[3:] @ axes,
        baseline_t=baseline,
        polarity=1 if moment > 0 else -1,
        residual_t=residual,
        used=used,
    )


def _model(places: Array, values: Array) -> Array:
    """`values` are the signed moment, the baseline, the height and the centre."""
    moment, baseline, height, *centre = values
    field: Array = baseline + vertical_field(np.linalg.norm(places - centre, axis=1), moment, height)
    return field


def _first_guess(places: Array, field: Array) -> Array:
    """The best of a few centres and heights. For each, the moment and the baseline are a straight line's."""
    few = slice(None, None, max(1, len(field) // _GUESS_READINGS))
    places, field = places[few], field[few]
    order = np.argsort(field)
    reach = float(np.ptp(places, axis=0).max())
    guesses = []
    for centre in places[[*order[:_GUESS_CENTRES], *order[-_GUESS_CENTRES:]]]:
        for height in reach * _GUESS_HEIGHTS:
            shape = _model(places, np.array([1.0, 0.0, height, *centre]))
            moment = np.cov(shape, field)[0, 1] / np.var(shape, ddof=1)
            guesses.append(np.array([moment, np.mean(field - moment * shape), height, *centre]))
    return min(guesses, key=lambda guess: float(np.abs(_model(places, guess) - field).sum()))


def _least_squares(places: Array, field: Array) -> tuple[Array, Array]:
    """The values and their standard errors, by Gauss-Newton steps that are halved until they help."""
    values = _first_guess(places, field)
    sizes = np.full(len(values), values[2])  # the height is the scale of every length
    sizes[:2] = abs(values[0]), np.ptp(field)
    miss = field - _model(places, values)
    nudges = np.diag(_NUDGE * sizes)
    for _iteration in range(_ITERATIONS):
        changes = [_model(places, values + nudge) - _model(places, values - nudge) for nudge in nudges]
        slopes = np.column_stack(changes) / (2 * _NUDGE)
        step = sizes * np.linalg.lstsq(slopes, miss)[0]
        for share in _STEP_SHARES:
            tried = field - _model(places, values + share * step)
            if tried @ tried < miss @ miss * (1 - _LEAST_GAIN):
                values = values + share * step
                miss = tried
                break
        else:
            break
    variance = miss @ miss / max(1, len(field) - len(values))
    strengths, directions = np.linalg.svd(slopes, full_matrices=False)[1:]
    spread = np.linalg.norm(directions / np.maximum(strengths, _LEAST_SINGULAR_VALUE)[:, None], axis=0)
    return values, sizes * spread * np.sqrt(variance)
