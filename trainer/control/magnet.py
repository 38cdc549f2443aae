"""The force between the electromagnet and the magnet in the pen, both taken as dipoles.

After Langerak et al., "Dynamic Drawing Guidance via Electromagnetic Haptic Feedback".
An offset is always the magnet's position less the pen tip's, in the plane of the page.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from trainer.errors import BadValueError
from trainer.geometry import Array
from trainer.language import _

MU0_OVER_4PI = 1e-7  # T m / A
STEEPEST_TILT_DEG = 60.0

_PEAK_AT = math.sqrt((27 - math.sqrt(665)) / 8)  # in heights: where 4 u^4 - 27 u^2 + 4 = 0
_LARGEST_MOMENT = 1000  # A m^2
_MM_PER_M = 1000
_LANDMARK_SAMPLES = 1001
_BETWEEN_SAMPLES = 1.0001  # the true peak may be this much higher than the highest sample

_Numbers = TypeVar("_Numbers", float, Array)


def pull_curve(u2: _Numbers) -> _Numbers:
    """The pull on an upright pen is `alpha F0 u pull_curve(u^2)`, where u is the offset in heights."""
    curve: _Numbers = (4 - u2) / (1 + u2) ** 3.5
    return curve


@dataclass(frozen=True)
class MagnetModel:
    """The defaults are the published rig's."""

    moment: float = 1.286  # A m^2, of the electromagnet at full power (m_m)
    height_mm: float = 27.1  # between the two dipoles, with the pen upright (h)
    pen_moment: float = 0.683  # A m^2 (m_p)
    pen_height_mm: float = 14.0  # from the pen's tip to its magnet (h_p)

    def __post_init__(self) -> None:
        if not (0 < self.moment < _LARGEST_MOMENT and 0 < self.pen_moment < _LARGEST_MOMENT):
            raise BadValueError(
                _("A magnet's moment must be between 0 and {most} A m^2.", most=_LARGEST_MOMENT)
            )
        if not 0 <= self.pen_height_mm < self.height_mm < _MM_PER_M:
            raise BadValueError(
                _(
                    "The height between the magnets must be more than the {least:g} mm from the "
                    "pen's tip to its magnet, and less than a metre.",
                    least=self.pen_height_mm,
                )
            )

    @property
    def force_factor_n(self) -> float:
        """The paper's F0."""
        return 3 * MU0_OVER_4PI * self.moment * self.pen_moment / (self.height_mm / _MM_PER_M) ** 4

    @property
    def peak_offset_mm(self) -> float:
        return _PEAK_AT * self.height_mm

    @property
    def peak_pull_n(self) -> float:
        """The strongest in-plane pull on an upright pen."""
        return self.force_factor_n * _PEAK_AT * pull_curve(_PEAK_AT**2)


@dataclass(frozen=True)
class Tilt:
    """How the pen leans."""

    angle_deg: float = 0.0  # from upright
    azimuth_deg: float = 0.0  # where its top points on the page: 0 is +x (right), 90 is +y (down)

    def __post_init__(self) -> None:
        if not (0 <= self.angle_deg <= STEEPEST_TILT_DEG and math.isfinite(self.azimuth_deg)):
            raise BadValueError(
                _("A pen's tilt must be from 0 to {most:g} degrees from upright.", most=STEEPEST_TILT_DEG)
            )

    @property
    def direction(self) -> Array:
        azimuth = math.radians(self.azimuth_deg)
        return np.array([math.cos(azimuth), math.sin(azimuth)])


PUBLISHED = MagnetModel()
UPRIGHT = Tilt()
PEAK_PULL_N = PUBLISHED.peak_pull_n


def pull(offset_mm: ArrayLike, alpha: float, model: MagnetModel = PUBLISHED, tilt: Tilt = UPRIGHT) -> Array:
    """The in-plane force on the pen in newtons, for one offset or for rows of them."""
    offset = np.asarray(offset_mm, dtype=np.float64)
    if tilt.angle_deg:
        field = PenField.of(model, tilt)
        return np.stack(field.pull(offset[..., 0], offset[..., 1], alpha), axis=-1)
    u = offset / model.height_mm
    u2 = (u * u).sum(axis=-1, keepdims=True)
    force: Array = alpha * model.force_factor_n * pull_curve(u2) * u
    return force


def vertical_force(offset_mm: ArrayLike, alpha: float, model: MagnetModel = PUBLISHED) -> Array:
    """The force along an upright pen in newtons. Negative presses it onto the page."""
    u2 = np.square(np.asarray(offset_mm, dtype=np.float64) / model.height_mm).sum(axis=-1)
    force: Array = alpha * model.force_factor_n * (3 * u2 - 2) / (1 + u2) ** 3.5
    return force


def dipole_force(
    offset_mm: ArrayLike, alpha: float, model: MagnetModel = PUBLISHED, tilt: Tilt = UPRIGHT
) -> Array:
    """The full dipole-dipole force (x, y, up) in newtons, by the vector formula, with nothing simplified.

    Nothing is guided by this. The faster forms in this file are checked against it.
    """
    offset = np.asarray(offset_mm, dtype=np.float64)
    angle = math.radians(tilt.angle_deg)
    up = np.array([0.0, 0.0, 1.0])
    shaft = np.append(math.sin(angle) * tilt.direction, math.cos(angle))
    coil, pen = alpha * model.moment * up, model.pen_moment * shaft
    depth = np.full((*offset.shape[:-1], 1), model.height_mm - model.pen_height_mm)
    r = (np.concatenate([-offset, depth], axis=-1) + model.pen_height_mm * shaft) / _MM_PER_M
    r2 = (r * r).sum(axis=-1, keepdims=True)
    pen_r, coil_r = (r @ pen)[..., None], (r @ coil)[..., None]
    bracket = pen_r * coil + coil_r * pen + (pen @ coil) * r - 5 * pen_r * coil_r / r2 * r
    force: Array = 3 * MU0_OVER_4PI / r2**2.5 * bracket
    return force


def tilt_term(distance_mm: ArrayLike, model: MagnetModel = PUBLISHED) -> Array:
    """f1 in the paper's `alpha F0 (f0 + beta cos(gamma) f1)`, corrected.

    It is the change in the pull, in units of F0, for each radian that the pen leans away from the magnet.
    The printed f1 does not follow from the dipole formula: it is 4.10 at no distance, where this is 1.07.
    """
    u2 = (np.asarray(distance_mm, dtype=np.float64) / model.height_mm) ** 2
    q = model.pen_height_mm / model.height_mm
    return (4 * (1 + q) * u2**2 + (3 - 27 * q) * u2 + 4 * q - 1) / (1 + u2) ** 4.5


def vertical_field(distance_mm: ArrayLike, moment: float, height_mm: float) -> Array:
    """What a Hall sensor at the pen magnet's height reads, in tesla, at full power."""
    d2 = (np.asarray(distance_mm, dtype=np.float64) / _MM_PER_M) ** 2
    h2 = (height_mm / _MM_PER_M) ** 2
    return MU0_OVER_4PI * moment * (2 * h2 - d2) / (d2 + h2) ** 2.5


class PenField(NamedTuple):
    """The in-plane pull on a leaning pen, in the closed form that the controller plans with.

    Its first order in the tilt is `tilt_term`; keeping the higher orders costs nothing more.
    The fields may be numbers or symbols.
    """

    scale_n: Any  # F0 at the height to which leaning has lowered the pen's magnet
    per_mm: Any  # one over that height
    shift_x: Any  # where the pen's magnet is, from the tip, mm
    shift_y: Any
    slope_x: Any  # the tangent of the tilt, as a vector
    slope_y: Any

    @staticmethod
    def of(model: MagnetModel, tilt: Tilt) -> "PenField":
        angle = math.radians(tilt.angle_deg)
        height = model.height_mm - (1 - math.cos(angle)) * model.pen_height_mm
        scale = model.force_factor_n * math.cos(angle) * (model.height_mm / height) ** 4
        shift = model.pen_height_mm * math.sin(angle) * tilt.direction
        return PenField(scale, 1 / height, *shift.tolist(), *(math.tan(angle) * tilt.direction).tolist())

    def pull(self, offset_x: Any, offset_y: Any, alpha: Any) -> tuple[Any, Any]:
        x, y = (offset_x - self.shift_x) * self.per_mm, (offset_y - self.shift_y) * self.per_mm
        nearness = 1 / (1 + x * x + y * y)
        size = alpha * self.scale_n * nearness * nearness * nearness**0.5
        inward = 5 * nearness * (1 - self.slope_x * x - self.slope_y * y) - 1
        return size * (inward * x + self.slope_x), size * (inward * y + self.slope_y)


class Landmarks(NamedTuple):
    null_mm: float  # how far toward the pen's lean the magnet must be to exert no pull
    peak_n: float  # the strongest pull at any offset


@lru_cache(maxsize=256)
def landmarks(model: MagnetModel, angle_deg: float) -> Landmarks:
    """Both lie on the line along which the pen leans."""
    if not angle_deg:
        return Landmarks(0.0, model.peak_pull_n)
    field = PenField.of(model, Tilt(angle_deg))
    offsets = field.shift_x + np.linspace(-1.0, 1.0, _LANDMARK_SAMPLES) / field.per_mm
    force = field.pull(offsets, 0.0, 1.0)[0]
    rising = slice(int(force.argmin()), int(force.argmax()) + 1)
    return Landmarks(
        float(np.interp(0.0, force[rising], offsets[rising])), float(np.abs(force).max()) * _BETWEEN_SAMPLES
    )
