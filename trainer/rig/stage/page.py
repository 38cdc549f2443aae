"""The real stage as the haptic loop sees it: accelerations and positions in the page's millimetres."""

import numpy as np

from trainer.control import MagnetModel, StageLimits
from trainer.control.scalars import clamp
from trainer.geometry import Array
from trainer.rig.calibration.alignment import Calibration
from trainer.rig.devices import StageState
from trainer.rig.loop import TICK_S, Mechanics
from trainer.rig.settings import StageSettings
from trainer.rig.stage import protocol
from trainer.rig.stage.driver import StageDriver
from trainer.rig.stage.protocol import Arm, SetPoint

# The paper's 0.2 mm a full step would be 20; its printer's own firmware implies 22.1.
_FEWEST_STEPS_PER_MM = 18.0
_CATCH_UP = 1.5  # the firmware may accelerate this much harder than the controller, to keep up with it
_LONGEST_TICK_S = 0.02
_LEASH_S = 0.03  # how far the set-point may run ahead of the status: a few round trips
_LEASH_STEPS = 10.0


def firmware_limits(settings: StageSettings, calibration: Calibration | None) -> Arm:
    """Until the scale is known, limits that are safe whatever it turns out to be."""
    x_scale, y_scale = calibration.steps_per_mm if calibration else (_FEWEST_STEPS_PER_MM,) * 2
    scale = max(x_scale, y_scale)
    width, height = settings.travel_mm
    return Arm(
        (
            int(clamp(width * x_scale, *protocol.TRAVEL_STEPS)),
            int(clamp(height * y_scale, *protocol.TRAVEL_STEPS)),
        ),
        clamp(settings.speed * scale, *protocol.SPEED_STEPS_S),
        clamp(settings.acceleration * scale * _CATCH_UP, *protocol.ACCELERATION_STEPS_S2),
        settings.heat_budget,
    )


class PageStage:
    """Integrates accelerations into absolute set-points, so a lost frame loses nothing.

    While it is driven, its state is the set-point's, which the firmware follows within a few steps. The
    status is a round trip older, and a controller that steered by it would swing on a slow USB link. The
    status only keeps the set-point on a leash.
    """

    def __init__(
        self, driver: StageDriver, settings: StageSettings, calibration: Calibration, model: MagnetModel
    ) -> None:
        self._driver = driver
        self._arm = firmware_limits(settings, calibration)
        self._to_page = calibration.matrix
        self._home = np.array(calibration.offset_mm)
        self._to_steps = np.linalg.inv(self._to_page)
        self._position, self._velocity = [0.0, 0.0], [0.0, 0.0]  # of the set-point, in steps
        self._driven_at: float | None = None  # None: released

        width, height = self._arm.travel
        corners = np.sort(calibration.to_page([(0, 0), (width, 0), (0, height), (width, height)]), axis=0)
        scale = max(calibration.steps_per_mm)
        limits = StageLimits(  # the upright box inside the travel, which may be turned a little
            self._arm.speed / scale,
            self._arm.acceleration / scale / _CATCH_UP,
            low=(float(corners[1, 0]), float(corners[1, 1])),
            high=(float(corners[2, 0]), float(corners[2, 1])),
        )
        self.mechanics = Mechanics(limits, model)

    def read(self, now: float) -> StageState:
        status = self._driver.status
        assert status is not None, "a stage is only used once it is armed"
        if self._driven_at is None:
            return StageState(self._to_page @ status.position + self._home, self._to_page @ status.velocity)
        return StageState(self._to_page @ self._position + self._home, self._to_page @ self._velocity)

    def drive(self, now: float, acceleration: Array, alpha: float) -> None:
        status = self._driver.status
        assert status is not None, "a stage is only used once it is armed"
        if self._driven_at is None:
            self._position, self._velocity = list(status.position), list(status.velocity)
            self._driven_at = now - TICK_S
        elapsed = clamp(now - self._driven_at, 0.0, _LONGEST_TICK_S)
        self._driven_at = now

        arm = self._arm
        slip = arm.acceleration * _LEASH_S
        for axis, wanted in enumerate((self._to_steps @ acceleration).tolist()):
            at, speed = status.position[axis], status.velocity[axis]
            velocity = self._velocity[axis] + clamp(wanted, -arm.acceleration, arm.acceleration) * elapsed
            velocity = clamp(velocity, speed - slip, speed + slip)
            velocity = clamp(velocity, -arm.speed, arm.speed)
            position = self._position[axis] + (self._velocity[axis] + velocity) / 2 * elapsed
            leash = _LEASH_STEPS + abs(speed) * _LEASH_S
            position = clamp(position, at - leash, at + leash)
            self._position[axis] = clamp(position, 0, arm.travel[axis])
            self._velocity[axis] = velocity if self._position[axis] == position else 0.0
        (x, y), (vx, vy) = self._position, self._velocity
        self._driver.aim(SetPoint((x, y), (vx, vy), alpha))

    def release(self, now: float) -> None:
        self._driven_at = None
        self._driver.aim(None)
