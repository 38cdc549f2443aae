"""Model predictive contouring control, and the timed baseline, which differs only in who sets the progress."""

import struct

import numpy as np

from trainer.control.command import Insight
from trainer.control.guide import Guide, Task
from trainer.control.magnet import PenField, Tilt
from trainer.control.path import COLUMNS
from trainer.control.penfilter import PenFilter
from trainer.control.problem import ROWS_AT, SETTING_AT, STAGE_S, STAGES, Setting, Situation, Solver
from trainer.control.profiles import Profile
from trainer.control.tracker import Tracker

_REST_RADIUS_MM = 1.0  # a pen that stays within this is resting, tremor and all
_REST_AFTER_S = 0.4
_LET_GO_S = 0.3
_REACH = (0.55, 0.9)  # in heights between the dipoles: the power fades out between these gaps

_write_situation = struct.Struct(f"{len(Situation._fields)}d").pack_into


class Predictive(Guide):
    def __init__(self, task: Task, profile: Profile, solver: Solver, timed: bool) -> None:
        self._profile, self._solver, self._timed = profile, solver, timed
        super().__init__(task)
        self._filter = PenFilter(0j, profile.agility)
        self._tracker: Tracker | None = None
        self._theta_rate = 0.0
        self._rest_at, self._rest_s = 0j, 0.0
        self._near_mm, self._far_mm = (share * task.model.height_mm for share in _REACH)

        self._situation = solver.parameters.data
        self._rows = solver.parameters[ROWS_AT:].reshape(STAGES + 1, len(COLUMNS))
        self._row_numbers = np.zeros(STAGES + 1, dtype=np.intp)
        # Times (progress, its rate, 1), this gives each stage's row of the table, once cut to a whole number.
        times = STAGE_S * np.arange(STAGES + 1)
        ones = np.ones_like(times)
        self._to_rows = np.column_stack([ones / task.path.spacing, times / task.path.spacing, ones / 2])
        self._motion = np.ones(3)

    def _lean(self, tilt: Tilt) -> None:
        super()._lean(tilt)
        limits, null = self._limits, self._null
        setting = Setting(
            limits.speed,
            limits.acceleration,
            *limits.low,
            *limits.high,
            self._path.length,
            null.real,
            null.imag,
            self._peak_n,
        )
        self._solver.parameters[SETTING_AT:ROWS_AT] = (*setting, *PenField.of(self._task.model, tilt))

    def _decide(self, dt: float, pen: complex, position: complex, velocity: complex) -> complex | None:
        profile, path, solver, latency = self._profile, self._path, self._solver, self._task.latency_s
        afresh = self._afresh
        if afresh:
            self._filter = PenFilter(pen, profile.agility)
        else:
            self._filter.update(dt, pen)
        pen, pen_velocity = self._filter.position, self._filter.velocity

        if self._timed:
            theta = progress = self._timed_progress()
            self._theta_rate = rate = self._task.pace
        else:
            tracker = self._tracker
            if tracker is None:
                tracker = self._tracker = Tracker(path, pen, self._theta)
            progress = tracker.advance(pen)
            rate = pen_velocity.real * tracker.tangent.real + pen_velocity.imag * tracker.tangent.imag
            progress = path.clamp(progress + rate * latency)
            theta = self._theta + self._theta_rate * dt
            if afresh or not -profile.behind_mm <= theta - progress <= profile.ahead_mm:
                theta = min(max(theta, progress - profile.behind_mm), progress + profile.ahead_mm)
                self._theta_rate = rate
            theta = path.clamp(theta)
        self._theta = theta
        pen += pen_velocity * latency

        cap = self._alpha_cap
        if profile.lets_go:
            cap *= self._willingness(dt, pen, abs(position - pen - self._null))
        alpha = self._alpha if self._alpha < cap else cap

        _write_situation(
            self._situation,
            0,
            position.real,
            position.imag,
            velocity.real,
            velocity.imag,
            alpha,
            theta,
            self._theta_rate,
            pen.real,
            pen.imag,
            pen_velocity.real,
            pen_velocity.imag,
            progress,
            rate,
            cap,
            dt if dt < STAGE_S else STAGE_S,
        )
        if afresh:
            solver.restart()
        self._look_up(progress, rate)
        inputs = solver.solve()
        if inputs is None:
            return None
        ax, ay, alpha_rate, self._theta_rate = inputs
        alpha += alpha_rate * (dt if dt < STAGE_S else STAGE_S)
        self._alpha = alpha if alpha < cap else cap
        return complex(ax, ay)

    def _look_up(self, progress: float, rate: float) -> None:
        """Gives each stage the piece of the stroke on which its setpoint will lie."""
        if self._timed or self._profile.follows_bends:
            motion = self._motion
            motion[0], motion[1] = progress, rate
            self._row_numbers[:] = self._to_rows.dot(motion)
        else:
            self._row_numbers[1:] = self._solver.plan[:, 3] / self._path.spacing + 0.5
        self._path.table.take(self._row_numbers, 0, self._rows, "clip")

    def _willingness(self, dt: float, pen: complex, gap_mm: float) -> float:
        """From 1 down to 0 as the pen rests, or as it gets too far from the magnet to be pulled the right way."""
        if abs(pen - self._rest_at) > _REST_RADIUS_MM:
            self._rest_at, self._rest_s = pen, 0.0
        self._rest_s += dt
        if self._rest_s < _REST_AFTER_S and gap_mm < self._near_mm:
            return 1.0
        awake = 1 - (self._rest_s - _REST_AFTER_S) / _LET_GO_S
        return max(0.0, min(awake, (self._far_mm - gap_mm) / (self._far_mm - self._near_mm)))

    def insight(self) -> Insight:
        point = self._path.at(self._theta)[0]
        setpoint = np.array([point.real, point.imag])
        if self._afresh:
            return Insight(np.empty((0, 2)), setpoint, np.empty((0, 2)))
        pen, magnet = self._solver.foresee()
        return Insight(pen, setpoint, magnet)
