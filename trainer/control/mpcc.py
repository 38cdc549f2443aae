"""Model predictive contouring control, and the timed baseline, in which a clock sets the progress."""

import struct

import numpy as np

from trainer.control.assistance import Assistance
from trainer.control.command import Insight
from trainer.control.guide import Guide, Task
from trainer.control.magnet import PenField, Tilt
from trainer.control.path import COLUMNS
from trainer.control.penfilter import PenFilter
from trainer.control.problem import (
    ROWS_AT,
    SETTING_AT,
    STAGE_S,
    STAGES,
    THETA_COLUMN,
    Setting,
    Situation,
    Solver,
)
from trainer.control.profiles import Profile
from trainer.control.scalars import clamp
from trainer.control.tracker import Tracker

_write_situation = struct.Struct(f"{len(Situation._fields)}d").pack_into


class Predictive(Guide):
    """This runs 500 times a second, so it keeps to Python's own numbers and makes few calls into numpy."""

    def __init__(self, task: Task, profile: Profile, solver: Solver, timed: bool) -> None:
        self._profile = profile
        self._solver = solver
        self._timed = timed
        super().__init__(task)
        self._filter = PenFilter(profile.agility)
        self._tracker = Tracker(task.path, task.start_mm)
        self._assistance = Assistance(task.model, task.latency_s) if profile.adapts_to_hand else None
        self._theta_rate = 0.0

        self._situation = solver.parameters.data
        self._rows = solver.parameters[ROWS_AT:].reshape(STAGES + 1, len(COLUMNS))
        self._row_numbers = np.zeros(STAGES + 1, dtype=np.intp)
        # The parameters hold the progress and its rate side by side; this takes them to each stage's row.
        self._to_rows = np.column_stack([np.ones(STAGES + 1), STAGE_S * np.arange(STAGES + 1)])
        self._to_rows /= task.path.spacing
        progress_at = Situation._fields.index("progress")
        self._motion = solver.parameters[progress_at : progress_at + 2]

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
        pen_filter = self._filter
        tracker = self._tracker
        latency = self._task.latency_s
        if self._afresh:
            pen_filter.restart(pen)
        else:
            pen_filter.update(dt, pen)
        pen, pen_velocity = pen_filter.position, pen_filter.velocity

        progress = tracker.advance(pen)
        if self._timed:
            self._theta = progress = self._timed_progress()
            self._theta_rate = rate = self._task.pace
        else:
            rate = (pen_velocity * tracker.tangent.conjugate()).real
            progress = self._path.clamp(progress + rate * latency)
            self._carry_theta(dt, progress, rate)
        pen += pen_velocity * latency

        alpha = self._alpha
        cap = self._alpha_cap
        firmness = 1.0
        if self._assistance:
            offset = position - pen - self._null
            cap *= self._assistance.power_share(dt, pen, offset, tracker.astray_mm)
            firmness = self._assistance.stiffness_share(dt, offset, alpha, pen_velocity, tracker.tangent)
        if alpha > cap:
            alpha = cap
        if dt > STAGE_S:
            dt = STAGE_S

        # A Situation, field by field.
        _write_situation(
            self._situation, 0,
            position.real, position.imag, velocity.real, velocity.imag,
            alpha, self._theta, self._theta_rate,
            pen.real, pen.imag, pen_velocity.real, pen_velocity.imag,
            progress, rate, cap, firmness, dt,
        )  # fmt: skip
        if self._afresh:
            self._solver.restart()
        self._look_up()
        inputs = self._solver.solve()
        if inputs is None:
            return None
        ax, ay, alpha_rate, self._theta_rate = inputs
        alpha += alpha_rate * dt
        self._alpha = alpha if alpha < cap else cap
        return complex(ax, ay)

    def _carry_theta(self, dt: float, progress: float, rate: float) -> None:
        """Moves the setpoint on as planned, unless the pen has left it too far behind or ahead."""
        theta = self._theta + self._theta_rate * dt
        least, most = progress - self._profile.behind_mm, progress + self._profile.ahead_mm
        if self._afresh:
            theta = progress
            self._theta_rate = rate
        elif not least <= theta <= most:
            theta = clamp(theta, least, most)
            self._theta_rate = rate
        self._theta = self._path.clamp(theta)

    def _look_up(self) -> None:
        """Gives each stage the piece of the stroke on which its setpoint will lie."""
        if self._timed or self._profile.follows_bends:
            self._row_numbers[:] = self._to_rows.dot(self._motion)
        else:
            self._row_numbers[1:] = self._solver.plan[:, THETA_COLUMN] / self._path.spacing
        self._path.table.take(self._row_numbers, axis=0, out=self._rows, mode="clip")

    def insight(self) -> Insight:
        point = self._path.at(self._theta)[0]
        setpoint = np.array([point.real, point.imag])
        if self._afresh:
            return Insight(np.empty((0, 2)), setpoint, np.empty((0, 2)))
        pen, magnet = self._solver.foresee()
        return Insight(pen, setpoint, magnet)
