"""The optimal control problem of one tick, in CasADi symbols. Every solver is given this same problem.

State: the magnet's position and velocity, its power alpha, and the setpoint's progress theta.
Input: the magnet's acceleration and the rates of alpha and theta.
The stroke enters as one row of its table for each stage, so the problem is built once for all strokes.
"""

import math
from typing import Any, NamedTuple, Protocol, TypeAlias

import casadi as ca

from trainer.control.magnet import PUBLISHED, PenField
from trainer.control.path import COLUMNS
from trainer.control.profiles import Profile
from trainer.geometry import Array

STAGES = 10  # published
STAGE_S = 0.02  # chosen
FASTEST_THETA = 2000.0  # mm/s
THETA_COLUMN = 3  # of a plan, after x, y and alpha

_CM = 0.1  # for each millimetre
_SPRING_N_PER_MM = PUBLISHED.force_factor_n / PUBLISHED.height_mm  # so the feel is the same on any rig
_OVERREACH = 1.5  # the desired force levels off at this many times the strongest allowed
_LEAST_READY = 0.8  # of a profile's ready power
_COASTING_S = 0.15  # how far beyond the horizon the final term looks
_ROOM = 1e-3  # keeps a lower bound below its upper bound
_CLOSING_SHARE = 0.6  # of the acceleration limit, assumed for braking as the magnet reaches a distant pen
_CLOSING_SPEED = 80.0  # mm/s relative to the pen, which is always allowed
_BRAKING_ALLOWED = 0.99  # of the acceleration limit: the bounds admit this, so they are never exactly tight
_POWER_UP_SHARE = 0.9  # of alpha's fastest rise, for the same reason

_POINT = slice(COLUMNS.index("x"), COLUMNS.index("y") + 1)
_TANGENT = slice(COLUMNS.index("tangent_x"), COLUMNS.index("tangent_y") + 1)
_ALONG = COLUMNS.index("along")
_STRAIGHTNESS = COLUMNS.index("straightness")

Symbol: TypeAlias = Any


class Situation(NamedTuple):
    """What changes every tick, as of the moment at which the command will take effect."""

    magnet_x: Symbol
    magnet_y: Symbol
    magnet_vx: Symbol
    magnet_vy: Symbol
    alpha: Symbol
    theta: Symbol
    theta_rate: Symbol
    pen_x: Symbol
    pen_y: Symbol
    pen_vx: Symbol
    pen_vy: Symbol
    progress: Symbol  # the pen's own, or the clock's when the reference is timed
    progress_rate: Symbol
    alpha_cap: Symbol
    firmness: Symbol  # the share of the stiffness across the stroke that suits this hand
    elapsed_s: Symbol  # since the last plan


class Setting(NamedTuple):
    """What seldom changes. The numbers of a `PenField` follow these."""

    speed: Symbol
    acceleration: Symbol
    low_x: Symbol
    low_y: Symbol
    high_x: Symbol
    high_y: Symbol
    length: Symbol
    null_x: Symbol  # the offset at which the magnet exerts no pull
    null_y: Symbol
    peak_n: Symbol


class HorizonStep(NamedTuple):
    """One input and the state that it leads to. Each field is bounded."""

    acceleration: Symbol
    alpha_rate: Symbol
    theta_rate: Symbol
    position: Symbol
    velocity: Symbol
    alpha: Symbol
    theta: Symbol


SETTING_AT = len(Situation._fields)
ROWS_AT = SETTING_AT + len(Setting._fields) + len(PenField._fields)
PARAMETER_COUNT = ROWS_AT + (STAGES + 1) * len(COLUMNS)


class Solver(Protocol):
    """Holds one stroke's plan from tick to tick."""

    parameters: Array  # a Situation, a Setting, a PenField and the rows of the stroke's table

    @property
    def plan(self) -> Array:
        """A row for each stage, with theta in `THETA_COLUMN`."""

    def restart(self) -> None:
        """Forgets the plan."""

    def solve(self) -> list[float] | None:
        """The first input (acceleration x and y, alpha's rate, theta's rate), or None on failure."""

    def foresee(self) -> tuple[Array, Array]:
        """The pen's predicted positions and the magnet's planned ones, from stage 0."""


def _fading_time(seconds: float, time_constant_s: float) -> float:
    """A speed that fades exponentially goes as far in `seconds` as a steady one would in this time."""
    return -time_constant_s * math.expm1(-seconds / time_constant_s)


class Problem:
    """Stages count from 1; stage 0 is the given state."""

    def __init__(self, profile: Profile, timed: bool) -> None:
        self.profile = profile
        self.timed = timed
        self.parameters = ca.SX.sym("parameters", PARAMETER_COUNT)
        values = ca.vertsplit(self.parameters)
        field_at = SETTING_AT + len(Setting._fields)
        self.now = now = Situation(*values[:SETTING_AT])
        self.setting = Setting(*values[SETTING_AT:field_at])
        self._field = PenField(*values[field_at:ROWS_AT])
        self._rows = self.parameters[ROWS_AT:].reshape((len(COLUMNS), STAGES + 1))
        self.start = HorizonStep(
            acceleration=ca.SX.zeros(2),
            alpha_rate=0.0,
            theta_rate=now.theta_rate,
            position=ca.vertcat(now.magnet_x, now.magnet_y),
            velocity=ca.vertcat(now.magnet_vx, now.magnet_vy),
            alpha=now.alpha,
            theta=now.theta,
        )
        self._pen = ca.vertcat(now.pen_x, now.pen_y)
        self._pen_velocity = ca.vertcat(now.pen_vx, now.pen_vy)

    @staticmethod
    def advance(
        before: HorizonStep, acceleration: Symbol, alpha_rate: Symbol, theta_rate: Symbol
    ) -> HorizonStep:
        """The dynamics, exact for an input that is held through the stage."""
        return HorizonStep(
            acceleration,
            alpha_rate,
            theta_rate,
            before.position + STAGE_S * before.velocity + STAGE_S**2 / 2 * acceleration,
            before.velocity + STAGE_S * acceleration,
            before.alpha + STAGE_S * alpha_rate,
            before.theta + STAGE_S * theta_rate,
        )

    def weight(self, k: int) -> float:
        return self.profile.discount ** (k - 1)

    def _progress(self, k: int) -> Symbol:
        unbounded = self.now.progress + k * STAGE_S * self.now.progress_rate
        return ca.fmin(ca.fmax(unbounded, 0), self.setting.length)

    def _path(self, k: int, theta: Symbol) -> tuple[Symbol, Symbol]:
        """The stroke's point and tangent, continued straight from stage k's row."""
        point, tangent, along = self._rows[_POINT, k], self._rows[_TANGENT, k], self._rows[_ALONG, k]
        return point + tangent * (theta - along), tangent

    def pen(self, k: int) -> Symbol:
        """Where the pen is expected to be: on the filter's straight line, or on that bent with the stroke."""
        profile = self.profile
        if self.timed or not profile.follows_bends:
            return self._pen + k * STAGE_S * self._pen_velocity
        here, tangent = self._path(0, self._progress(0))
        there, turned = self._path(k, self._progress(k))
        straying = self._pen_velocity - self.now.progress_rate * tangent
        swinging_wide = self.now.progress_rate * (tangent - turned)
        lasting = _fading_time(k * STAGE_S, profile.straying_s)
        lagging = _fading_time(k * STAGE_S, profile.turning_s)
        return self._pen - here + there + lasting * straying + lagging * swinging_wide

    def state_terms(
        self, k: int, position: Symbol, alpha: Symbol, theta: Symbol
    ) -> tuple[list[tuple[float, Symbol]], Symbol]:
        """Weighted residuals, the force's first, and the reward for each millimetre of theta."""
        profile = self.profile
        pen = self.pen(k)
        setpoint, tangent = self._path(k, theta)
        error = setpoint - pen
        lag = ca.dot(error, tangent)
        contour = error - lag * tangent
        along, across = (c * _SPRING_N_PER_MM for c in (profile.stiffness_along, profile.stiffness_across))
        desired = along * lag * tangent + across * self.now.firmness * contour
        if profile.adapts_to_hand:  # a goal far beyond the magnet's power would outweigh every other term
            most = _OVERREACH * self.setting.peak_n * self.now.alpha_cap + _ROOM
            desired *= most / ca.sqrt(most * most + ca.sumsqr(desired))
        offset = position - pen
        force = ca.vertcat(*self._field.pull(offset[0], offset[1], alpha))
        residuals = [
            (profile.force, force - desired),
            (profile.lag * _CM**2, lag),
            (profile.contour * _CM**2, contour),
            (profile.distance * _CM**2, offset - ca.vertcat(self.setting.null_x, self.setting.null_y)),
            (profile.intensity, alpha - profile.ready_alpha * self.now.alpha_cap),
        ]
        straightness = self._rows[_STRAIGHTNESS, k] if profile.follows_bends else 1.0
        return residuals, profile.progress * _CM * straightness

    def input_terms(self, stage: HorizonStep, before: HorizonStep) -> list[tuple[float, Symbol]]:
        profile = self.profile
        return [
            (profile.smooth_progress * _CM**2, stage.theta_rate - before.theta_rate),
            (profile.acceleration * _CM**2, stage.acceleration),
            (profile.alpha_rate, stage.alpha_rate),
            (profile.theta_rate * _CM**2, stage.theta_rate),
        ]

    def coasted(self, last: HorizonStep) -> Symbol:
        """Where the magnet is heading as the horizon ends."""
        return last.position + _COASTING_S * last.velocity

    def final_term(self, coasted: Symbol) -> tuple[float, Symbol]:
        """Stands for the time after the horizon, which is too short for the stage to stop in."""
        last, before = self.pen(STAGES), self.pen(STAGES - 1)
        return self.profile.coasting * _CM**2, coasted - last - _COASTING_S / STAGE_S * (last - before)

    def cost(self, k: int, stage: HorizonStep, before: HorizonStep) -> Symbol:
        residuals, reward = self.state_terms(k, stage.position, stage.alpha, stage.theta)
        squares = sum(
            weight * ca.sumsqr(value) for weight, value in residuals + self.input_terms(stage, before)
        )
        cost = self.weight(k) * (squares - reward * (stage.theta - self.now.theta))
        if k == STAGES:
            weight, value = self.final_term(self.coasted(stage))
            cost += weight * ca.sumsqr(value)
        return cost

    def bounds(self) -> list[tuple[HorizonStep, HorizonStep]]:
        """The lowest and highest values at each stage.

        They always admit braking as hard as possible, so there is a plan even from a state that breaks them.
        """
        profile, setting = self.profile, self.setting
        most = ca.repmat(setting.acceleration, 2)
        low, high = ca.vertcat(setting.low_x, setting.low_y), ca.vertcat(setting.high_x, setting.high_y)
        slowest, fastest = -self._closing_speed(-1), self._closing_speed(1)
        cap = self.now.alpha_cap + _ROOM
        behind, ahead = (0.0, 0.0) if self.timed else (profile.behind_mm, profile.ahead_mm)
        position, velocity = self.start.position, self.start.velocity  # from here on, while braking hard
        speed, heading = ca.fabs(velocity), ca.sign(velocity)
        bounds = []
        for k in range(1, STAGES + 1):
            earlier = velocity
            velocity = heading * ca.fmax(speed - _BRAKING_ALLOWED * k * STAGE_S * most, 0)
            position = position + STAGE_S / 2 * (earlier + velocity)
            progress = self._progress(k)
            lower = HorizonStep(
                acceleration=-most,
                alpha_rate=-profile.fastest_alpha,
                theta_rate=-FASTEST_THETA,
                position=ca.fmin(low, position - _ROOM),
                velocity=ca.fmin(slowest, velocity),
                alpha=self._least_alpha(k),
                theta=ca.fmax(progress - behind, 0),
            )
            upper = HorizonStep(
                acceleration=most,
                alpha_rate=profile.fastest_alpha,
                theta_rate=FASTEST_THETA,
                position=ca.fmax(high, position + _ROOM),
                velocity=ca.fmax(fastest, velocity),
                alpha=cap,
                theta=ca.fmin(progress + (ahead + _ROOM), setting.length + _ROOM),
            )
            bounds.append((lower, upper))
        return bounds

    def _least_alpha(self, k: int) -> Symbol:
        """The power may be off now, but the plan must have it on soon.

        Otherwise a magnet on the wrong side of the pen would switch off, and so lose its reason to cross.
        """
        ready = _LEAST_READY * self.profile.ready_alpha
        reachable = _POWER_UP_SHARE * self.profile.fastest_alpha * STAGE_S * (k - 1)
        return min(ready, reachable) * self.now.alpha_cap

    def _closing_speed(self, sign: int) -> Symbol:
        """Stopping from full speed outlasts the horizon, so this bound keeps the magnet from overshooting."""
        gap = ca.fmax(sign * (self._pen - self.start.position), 0)
        relative = ca.sqrt(_CLOSING_SPEED**2 + 2 * _CLOSING_SHARE * self.setting.acceleration * gap)
        return ca.fmin(relative + ca.fmax(sign * self._pen_velocity, 0), self.setting.speed)
