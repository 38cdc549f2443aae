"""Where the stage lies under the pad, and fitting that to measured points. Pure."""

import math
from typing import Annotated

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from trainer.errors import UserError
from trainer.geometry import Array, Points
from trainer.language import N_, _

STEPS_PER_MM = (14.0, 30.0)  # outside this, the drivers are not making quarter steps
WORST_RESIDUAL_MM = 1.5
_LEAST_MM_PER_STEP = 1e-6  # so that an axis that never moved is refused, not divided by

_Scale = Annotated[float, msgspec.Meta(ge=STEPS_PER_MM[0], le=STEPS_PER_MM[1])]
_Place = Annotated[float, msgspec.Meta(ge=-1000, le=1000)]


class Calibration(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """page = offset + rotation(mirror(steps / steps_per_mm)). The mirror turns the stage's Y round."""

    offset_mm: tuple[_Place, _Place]  # where home is on the page
    rotation_deg: Annotated[float, msgspec.Meta(ge=-360, le=360)]  # clockwise, seen from above
    mirrored: bool
    steps_per_mm: tuple[_Scale, _Scale]
    residual_mm: Annotated[float, msgspec.Meta(ge=0, le=1000)] = 0.0  # root mean square, of the fit

    @property
    def matrix(self) -> Array:
        """From steps to millimetres."""
        x_scale, y_scale = self.steps_per_mm
        scales = np.diag([1 / x_scale, (-1 if self.mirrored else 1) / y_scale])
        return _rotation(math.radians(self.rotation_deg)) @ scales

    def to_page(self, steps: ArrayLike) -> Array:
        page: Array = np.asarray(steps, dtype=np.float64) @ self.matrix.T + self.offset_mm
        return page

    @property
    def summary(self) -> str:
        """The measurements, to follow a colon."""
        return self._worded(
            N_("residual {residual:.2f} mm; {x:.2f} and {y:.2f} steps per mm, turned {angle:.1f}°"),
            N_("residual {residual:.2f} mm; {x:.2f} and {y:.2f} steps per mm, turned {angle:.1f}°, mirrored"),
        )

    @property
    def sentence(self) -> str:
        """The measurements, to stand alone."""
        return self._worded(
            N_("Residual {residual:.2f} mm; {x:.2f} and {y:.2f} steps per mm, turned {angle:.1f}°."),
            N_(
                "Residual {residual:.2f} mm; {x:.2f} and {y:.2f} steps per mm, turned {angle:.1f}°, mirrored."
            ),
        )

    def _worded(self, plain: str, mirrored: str) -> str:
        x, y = self.steps_per_mm
        message = mirrored if self.mirrored else plain
        return _(message, residual=self.residual_mm, x=x, y=y, angle=self.rotation_deg)


def _rotation(angle: float) -> Array:
    return np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])


def fit(steps: Points, page: Points) -> Calibration:
    """The least-squares calibration, or a `UserError` if it is not one to trust."""
    stage, pad = steps - steps.mean(axis=0), page - page.mean(axis=0)
    # The best angle maximises the sum, over the two axes, of (what the axis explains)^2: an eigenvector.
    (ax, ay), (bx, by) = (stage.T @ pad) / np.linalg.norm(stage, axis=0)[:, None]
    explained = np.array([[ax, ay], [by, -bx]])
    cos, sin = np.linalg.eigh(explained.T @ explained)[1][:, -1]
    angle = math.atan2(sin, cos) if ax * cos + ay * sin > 0 else math.atan2(-sin, -cos)
    mm_per_step = (stage * (pad @ _rotation(angle))).sum(axis=0) / (stage**2).sum(axis=0)

    matrix = _rotation(angle) @ np.diag(mm_per_step)
    residual = math.sqrt(((stage @ matrix.T - pad) ** 2).sum(axis=1).mean())
    if not residual <= WORST_RESIDUAL_MM:
        raise UserError(
            _(
                "The measurements disagree by {residual:.1f} mm; fix the pad so that it cannot slide, "
                "hold the pen upright and loosely, and try again.",
                residual=residual,
            )
        )
    scales = [1 / max(abs(float(size)), _LEAST_MM_PER_STEP) for size in mm_per_step]
    for axis, scale in zip("XY", scales, strict=True):
        if not STEPS_PER_MM[0] <= scale <= STEPS_PER_MM[1]:
            raise UserError(
                _(
                    "The {axis} axis makes {steps:.0f} steps per mm, not about 20; "
                    "for quarter steps, wire its driver's MS1 to ground and leave MS2 free.",
                    axis=axis,
                    steps=scale,
                )
            )
    x, y = page.mean(axis=0) - matrix @ steps.mean(axis=0)
    return Calibration(
        offset_mm=(round(float(x), 3), round(float(y), 3)),
        rotation_deg=round(math.degrees(angle), 4),
        mirrored=bool(mm_per_step[1] < 0),
        steps_per_mm=(round(scales[0], 4), round(scales[1], 4)),
        residual_mm=round(residual, 3),
    )
