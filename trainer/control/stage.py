"""The stage's limits, and the simple motions that need no solver.

Inside this package a point of the plane is often a complex number, which Python handles far faster than
an array of two.
"""

import math
from collections import deque
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from trainer.control.command import Command
from trainer.errors import BadValueError
from trainer.geometry import PAGE_MM
from trainer.language import _

BRAKING_SHARE = 0.8  # of the acceleration limit; the rest absorbs latency and the steps of the motors
FARTHEST_MM = 1e6  # a reading beyond this is a fault, not a place

_MARGIN_MM = 8.0  # the magnet must get past the edge of the page to pull a pen toward that edge
_RESPONSE_S = 0.02  # time allowed to reach a wanted speed
_LANDING_S = 0.05  # time constant of the last millimetres of an approach


@dataclass(frozen=True)
class StageLimits:
    """Each axis is limited on its own."""

    speed: float = 300.0  # mm/s
    acceleration: float = 1000.0  # mm/s^2
    low: tuple[float, float] = (-_MARGIN_MM, -_MARGIN_MM)  # the corners of its travel, in page coordinates
    high: tuple[float, float] = (PAGE_MM[0] + _MARGIN_MM, PAGE_MM[1] + _MARGIN_MM)

    def __post_init__(self) -> None:
        if not (0 < self.speed < math.inf and 0 < self.acceleration < math.inf):
            raise BadValueError(_("A stage's speed and acceleration must be positive numbers."))
        if not all(-math.inf < low < high < math.inf for low, high in zip(self.low, self.high, strict=True)):
            raise BadValueError(_("A stage's travel must run from its low corner to its high corner."))


DEFAULT_LIMITS = StageLimits()


def as_complex(pair: Any) -> complex:
    """A reading as x + iy, or NaN if it is not finite or is absurdly large."""
    try:
        x, y = pair.tolist() if isinstance(pair, np.ndarray) else pair
        if -FARTHEST_MM < x < FARTHEST_MM and -FARTHEST_MM < y < FARTHEST_MM:
            return complex(x, y)
        return complex(math.nan)
    except (TypeError, ValueError):
        raise BadValueError(_("A position or velocity must be two numbers, x and y.")) from None


def travel(
    target: ArrayLike, magnet: ArrayLike, magnet_velocity: ArrayLike, limits: StageLimits = DEFAULT_LIMITS
) -> Command:
    """Takes the magnet to `target`, switched off, nearly as fast as the stage can."""
    goal, position, velocity = as_complex(target), as_complex(magnet), as_complex(magnet_velocity)
    if math.isnan((goal + position + velocity).real):
        return halt(velocity, limits, 0.0)
    acceleration = chase(goal, 0j, position, velocity, limits)
    return Command(np.array((acceleration.real, acceleration.imag)), 0.0, 0.0)


def halt(velocity: complex, limits: StageLimits, theta: float) -> Command:
    """The answer to anything doubtful: the magnet off and the stage braking."""
    wanted = -np.nan_to_num((velocity.real, velocity.imag)) / _RESPONSE_S
    return Command(wanted.clip(-limits.acceleration, limits.acceleration), 0.0, theta, ok=False)


def chase(
    goal: complex, goal_velocity: complex, position: complex, velocity: complex, limits: StageLimits
) -> complex:
    """The acceleration that brings the stage onto a moving goal without overshoot."""
    gap = goal - position + (goal_velocity - velocity) * _RESPONSE_S
    closing = complex(_approach_speed(gap.real, limits), _approach_speed(gap.imag, limits))
    return within_limits((goal_velocity + closing - velocity) / _RESPONSE_S, position, velocity, limits)


def within_limits(
    acceleration: complex, position: complex, velocity: complex, limits: StageLimits
) -> complex:
    """The nearest allowed acceleration after which the stage can still stop inside its travel."""
    (left, top), (right, bottom) = limits.low, limits.high
    return complex(
        _limit_axis(acceleration.real, position.real, velocity.real, left, right, limits),
        _limit_axis(acceleration.imag, position.imag, velocity.imag, top, bottom, limits),
    )


def _limit_axis(
    wanted: float, position: float, velocity: float, low: float, high: float, limits: StageLimits
) -> float:
    most = limits.acceleration
    speed = velocity + wanted * _RESPONSE_S
    soon = position + velocity * _RESPONSE_S
    stop = soon + speed * (_LANDING_S + abs(speed) / (2 * BRAKING_SHARE * most))
    if not (low < stop < high and -limits.speed < speed < limits.speed):
        speed = min(speed, _approach_speed(high - soon, limits))
        speed = max(_approach_speed(low - soon, limits), speed)
        wanted = (speed - velocity) / _RESPONSE_S
    if wanted > most:
        return most
    return -most if wanted < -most else wanted


def _approach_speed(gap: float, limits: StageLimits) -> float:
    """The speed, signed as the gap is, from which the stage comes softly to rest across that gap."""
    braking = BRAKING_SHARE * limits.acceleration
    ease = braking * _LANDING_S
    return math.copysign(min(math.sqrt(2 * braking * abs(gap) + ease * ease) - ease, limits.speed), gap)


class CommandsInFlight:
    """Commands that have been sent and have not yet moved the stage.

    It integrates all commands, so that what those still on their way will add is a difference of two sums.
    """

    def __init__(self, latency_s: float) -> None:
        self._latency_s = latency_s
        self._now = 0.0
        self._velocity = self._position = 0j  # the two sums
        # Oldest first: time, acceleration and the two sums then. At first the stage has long been at rest.
        self._sent = deque([(-1.0, 0j, 0j, 0j)])
        self.latest = 0j

    def roll_forward(self, dt: float, position: complex, velocity: complex) -> tuple[complex, complex]:
        """The stage's position and velocity at the moment when a command sent now takes effect."""
        sent = self._sent
        latency = self._latency_s
        if dt:
            sent.append((self._now, self.latest, self._velocity, self._position))
            gain = self.latest * dt
            self._position += (self._velocity + 0.5 * gain) * dt
            self._velocity += gain
            self._now += dt
        acting = self._now - latency
        while len(sent) > 1 and sent[1][0] <= acting:
            sent.popleft()
        since, acceleration, old_velocity, old_position = sent[0]
        gain = acceleration * (acting - since)
        old_position += (old_velocity + 0.5 * gain) * (acting - since)
        velocity -= old_velocity + gain
        return position + velocity * latency + (self._position - old_position), velocity + self._velocity
