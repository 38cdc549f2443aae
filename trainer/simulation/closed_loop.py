"""A controller, a stage and a hand in closed loop, on a virtual clock."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from trainer.control import Controller, MagnetModel, StageLimits, Tilt
from trainer.control.factory import DEFAULT_LATENCY_S
from trainer.control.guide import TICK_S
from trainer.control.magnet import PUBLISHED, UPRIGHT, PenField
from trainer.control.scalars import clamp
from trainer.control.stage import DEFAULT_LIMITS
from trainer.geometry import Array, Points, project, resample

PAD_NOISE_MM = 0.05  # chosen
MOTOR_STEP_MM = 0.05  # published: a quarter of a 0.2 mm step

_ROUNDING_S = 1e-9
_CHATTER_OVER_S = 0.01
_INK_EVERY_TICKS = 5
_INK_SPACING_MM = 0.5


class Hand(Protocol):
    @property
    def position(self) -> Array: ...

    @property
    def finished(self) -> bool: ...

    def step(self, dt: float, force: ArrayLike) -> Array: ...


Sensor = Callable[[float, Array], Array]  # from the time and the pen's true position to a reading


def pad(seed: int = 0) -> Sensor:
    random = np.random.default_rng(seed)
    return lambda _t, pen: pen + random.normal(0.0, PAD_NOISE_MM, 2)


def mouse(pixel_mm: float = 0.25, every_s: float = 0.016) -> Sensor:
    """Whole pixels, repeated unchanged between reports."""
    reading = np.zeros(2)
    due = 0.0

    def read(t: float, pen: Array) -> Array:
        nonlocal reading, due
        if t >= due - _ROUNDING_S:
            reading = np.round(pen / pixel_mm) * pixel_mm
            due = t + every_s
        return reading

    return read


@dataclass(frozen=True)
class World:
    """The rig as it really is, which need not be what the controller was told."""

    limits: StageLimits = DEFAULT_LIMITS
    latency_s: float = DEFAULT_LATENCY_S
    model: MagnetModel = PUBLISHED
    tilt: Tilt = UPRIGHT


def _sizes(vectors: Points) -> Array:
    return np.hypot(vectors[:, 0], vectors[:, 1])


@dataclass(frozen=True)
class Trace:
    """One row for each tick."""

    t: Array
    pen: Points
    magnet: Points
    magnet_velocity: Points
    force: Points
    acceleration: Points  # as commanded
    alpha: Array
    theta: Array
    readings: Array  # shape (ticks, 3, 2): the pen, the magnet and its velocity, as the controller saw them
    failures: int
    finished: bool

    @property
    def pull_n(self) -> Array:
        return _sizes(self.force)

    @property
    def gap_mm(self) -> Array:
        return _sizes(self.magnet - self.pen)

    @property
    def force_changes_n(self) -> Array:
        """In each 10 ms."""
        return _sizes(np.diff(self.force[:: round(_CHATTER_OVER_S / TICK_S)], axis=0))

    @property
    def chatter_n(self) -> float:
        return float(np.sqrt(np.mean(self.force_changes_n**2)))

    def errors_mm(self, points: Points) -> Array:
        """From each point of the equally resampled ink to the stroke. The paper reports their mean."""
        return project(resample(self.pen[::_INK_EVERY_TICKS], _INK_SPACING_MM), points)[0]


def simulate(
    controller: Controller | None,
    hand: Hand,
    sensor: Sensor | None = None,
    *,
    world: World = World(),
    magnet_at: ArrayLike | None = None,
    longest_s: float = 120.0,
    each_tick: Callable[[float], None] | None = None,
) -> Trace:
    """Runs until the hand has finished. The magnet starts at rest, under the pen unless told otherwise."""
    sensor = sensor or pad()
    field = PenField.of(world.model, world.tilt)
    pen = hand.position
    x, y = np.asarray(pen if magnet_at is None else magnet_at, dtype=np.float64).tolist()
    vx = vy = 0.0
    off = (0.0, 0.0, 0.0)  # a command is the acceleration in x and y, and alpha
    in_flight = deque([off] * round(world.latency_s / TICK_S))
    rows, readings = [], []
    failures = 0
    for tick in range(math.ceil(longest_s / TICK_S)):
        t = tick * TICK_S
        if each_tick:
            each_tick(t)
        sent = off
        theta = 0.0
        if controller:
            stepped = (round(x / MOTOR_STEP_MM) * MOTOR_STEP_MM, round(y / MOTOR_STEP_MM) * MOTOR_STEP_MM)
            reading = (sensor(t, pen).tolist(), stepped, (vx, vy))
            command = controller.step(t, *reading)
            readings.append(reading)
            ax, ay = command.acceleration.tolist()
            sent = (ax, ay, command.alpha)
            theta = command.theta
            if not command.ok:
                failures += 1
        in_flight.append(sent)
        ax, ay, alpha = in_flight.popleft()
        x, vx = _move(x, vx, ax, world.limits)
        y, vy = _move(y, vy, ay, world.limits)
        pen_x, pen_y = pen.tolist()
        force = field.pull(x - pen_x, y - pen_y, alpha)
        rows.append((t, pen_x, pen_y, x, y, vx, vy, *force, *sent, theta))
        pen = hand.step(TICK_S, force)
        if hand.finished:
            break
    table = np.array(rows)
    return Trace(
        t=table[:, 0],
        pen=table[:, 1:3],
        magnet=table[:, 3:5],
        magnet_velocity=table[:, 5:7],
        force=table[:, 7:9],
        acceleration=table[:, 9:11],
        alpha=table[:, 11],
        theta=table[:, 12],
        readings=np.array(readings),
        failures=failures,
        finished=hand.finished,
    )


def _move(position: float, speed: float, acceleration: float, limits: StageLimits) -> tuple[float, float]:
    """One axis for one tick. It has no end stops, so a controller that leaves the travel is seen to."""
    gain = clamp(acceleration, -limits.acceleration, limits.acceleration) * TICK_S
    faster = clamp(speed + gain, -limits.speed, limits.speed)
    return position + (speed + faster) / 2 * TICK_S, faster
