"""Real-time iteration: one Gauss-Newton step a tick, from the previous plan.

The unknowns are alpha, theta and the control points of the magnet's path, which is a quadratic spline.
Velocities and inputs are then differences of neighbours, the dynamics hold by construction, and the step's
quadratic program is banded. Its active bounds seldom change in 2 ms, so it is first solved with the last
tick's, by one banded factorisation in the same CasADi call. When that guess proves wrong, DAQP solves it.
"""

import math
from functools import lru_cache
from typing import Any

import casadi as ca
import numpy as np

from trainer.control.problem import PARAMETER_COUNT, STAGE_S, STAGES, Problem, Stage, Symbol
from trainer.control.profiles import Profile
from trainer.geometry import Array

_WIDTH = 4  # unknowns for each stage
_HOLD = 1e7  # the stiffness with which an active bound is held
_DAMPING = (1e-4, 1e-4, 1e-2, 1e-4)
_BENDING = 0.02  # N/mm


class BoundFunction:
    """A CasADi function tied to arrays once, which saves converting its arguments at every call."""

    def __init__(self, function: Any, inputs: list[Array], outputs: list[Array]) -> None:
        self.buffer, self.run = function.buffer()
        self._arrays = inputs, outputs  # CasADi keeps only their addresses
        for index, array in enumerate(inputs):
            self.buffer.set_arg(index, array.data)
        for index, array in enumerate(outputs):
            self.buffer.set_res(index, array.data)


def _stages(problem: Problem, unknowns: Symbol) -> list[Stage]:
    """Stage 0 and the stages that the unknowns describe."""
    stages = [problem.start]
    knot = problem.start.position + STAGE_S / 2 * problem.start.velocity
    for column in ca.horzsplit(unknowns):
        before, next_knot, alpha, theta = stages[-1], column[0:2], column[2], column[3]
        velocity = (next_knot - knot) * (1 / STAGE_S)
        stages.append(
            Stage(
                acceleration=(velocity - before.velocity) * (1 / STAGE_S),
                alpha_rate=(alpha - before.alpha) * (1 / STAGE_S),
                theta_rate=(theta - before.theta) * (1 / STAGE_S),
                position=(knot + next_knot) * 0.5,
                velocity=velocity,
                alpha=alpha,
                theta=theta,
            )
        )
        knot = next_knot
    return stages


def _constant_jacobian(values: Symbol, unknowns: Symbol) -> Symbol:
    return ca.sparsify(ca.evalf(ca.jacobian(values, unknowns)))


def _gauss_newton(problem: Problem, unknowns: Symbol, stages: list[Stage]) -> tuple[Symbol, Symbol]:
    """Half the cost's Hessian, as Gauss and Newton approximate it, and half its gradient."""
    local = ca.SX.sym("local", _WIDTH)
    blocks, slopes, states, inputs, input_weights = [], [], [], [], []
    for k in range(1, STAGES + 1):
        stage = stages[k]
        residuals, reward = problem.state_terms(k, local[0:2], local[2], local[3])
        block, slope = ca.diag(ca.SX(ca.DM(_DAMPING))), ca.vertcat(0, 0, 0, -reward / 2)
        for weight, value in residuals:
            jacobian = ca.jacobian(value, local)
            block += ca.triu2symm(ca.triu(weight * jacobian.T @ jacobian))
            slope += weight * jacobian.T @ value
        weight, miss = residuals[0]
        bend = weight * ca.norm_2(miss)
        block += ca.diag(
            bend
            * ca.vertcat(
                0.006 * local[2] + 0.003, 0.006 * local[2] + 0.003, 0.1, 0.0 if problem.timed else 0.02
            )
        )
        state = ca.vertcat(stage.position, stage.alpha, stage.theta)
        block, slope = ca.substitute([block, slope], [local], [state])
        blocks.append(problem.weight(k) * block)
        slopes.append(problem.weight(k) * slope)
        states.append(state)
        for weight, value in problem.input_terms(stage, stages[k - 1]):
            inputs.append(value)
            input_weights += [problem.weight(k) * weight] * value.numel()
    to_states = _constant_jacobian(ca.vcat(states), unknowns)
    to_inputs = _constant_jacobian(ca.vcat(inputs), unknowns)
    weighted = to_inputs.T @ ca.diag(ca.DM(input_weights))
    hessian = to_states.T @ ca.diagcat(*blocks) @ to_states + weighted @ to_inputs
    return ca.triu2symm(ca.triu(hessian)), to_states.T @ ca.vcat(slopes) + weighted @ ca.vcat(inputs)


class _Functions:
    def __init__(self, profile: Profile, timed: bool) -> None:
        problem = Problem(profile, timed)
        unknowns = ca.SX.sym("unknowns", _WIDTH, STAGES)
        stages = _stages(problem, unknowns)
        hessian, gradient = _gauss_newton(problem, unknowns, stages)
        values = ca.vcat([ca.vertcat(*stage) for stage in stages[1:]])
        rows = _constant_jacobian(values, unknowns)
        scale = 1 / ca.DM(np.abs(rows.full()).max(axis=1))
        lower, upper = (ca.vcat([ca.vertcat(*pair[side]) for pair in problem.bounds()]) for side in (0, 1))
        lower, upper, rows = (lower - values) * scale, (upper - values) * scale, ca.diag(scale) @ rows

        last = ca.SX.sym("last", _WIDTH, STAGES)
        change = last[:, 1:] - last[:, :-1]
        guess = last + problem.now.elapsed_s / STAGE_S * ca.horzcat(
            change, change[:, -1] * ca.DM([1, 1, 0, 1])
        )
        hessian, gradient, lower, upper = ca.substitute(
            [hessian, gradient, lower, upper], [unknowns], [guess]
        )

        sides = ca.SX.sym("sides", rows.size1())
        hold = _HOLD * ca.fabs(sides)
        held = hessian + rows.T @ ca.diag(hold) @ rows
        target = ca.if_else(sides > 0, upper, lower)
        diagonal, factor, order = ca.ldl(ca.triu2symm(ca.triu(held)), False)
        step = ca.ldl_solve(rows.T @ (hold * target) - gradient, diagonal, factor, order)
        moved = rows @ step
        new_sides = (moved > upper) - (moved < lower)
        wrong = ca.sumsqr(new_sides - sides)

        def answer(plan: Symbol, doubt: Symbol) -> Symbol:
            first = ca.substitute(ca.vertcat(*stages[1][:3]), unknowns, plan)
            return ca.vertcat(first, doubt + 0 * doubt + 1e-300 * ca.sum1(ca.vec(plan)))

        plan = guess + step.reshape((_WIDTH, STAGES))
        options = {"cse": True}
        self.attempt = ca.Function(
            "attempt", [problem.parameters, last, sides], [plan, new_sides, answer(plan, wrong)], options
        )
        program = ca.Function(
            "program", [problem.parameters, last], [hessian, gradient, lower, upper, guess], options
        )
        finish = ca.Function("finish", [problem.parameters, unknowns], [answer(unknowns, 0)])
        daqp = ca.conic(
            "daqp", "daqp", {"h": hessian.sparsity(), "a": rows.sparsity()}, {"error_on_fail": False}
        )
        parameters, before = ca.MX.sym("parameters", PARAMETER_COUNT), ca.MX.sym("last", _WIDTH, STAGES)
        h, g, lba, uba, start = program(parameters, before)
        solution = daqp(h=h, g=g, a=rows, lba=lba, uba=uba)
        plan = start + solution["x"].reshape((_WIDTH, STAGES))
        moved = rows @ solution["x"]
        broken = ca.mmax(ca.fmax(moved - uba, lba - moved)) > 1e-4
        self.search = ca.Function(
            "search",
            [parameters, before],
            [plan, ca.sign(solution["lam_a"]), finish(parameters, plan) + ca.vertcat(0, 0, 0, 0, broken)],
        )
        start = problem.start
        coasting = [
            ca.vertcat(start.position + (k + 0.5) * STAGE_S * start.velocity, start.alpha, start.theta)
            for k in range(1, STAGES + 1)
        ]
        self.coast = ca.Function("coast", [problem.parameters], [ca.hcat(coasting)])
        self.foresee = ca.Function(
            "foresee",
            [problem.parameters, unknowns],
            [ca.hcat([problem.pen(k) for k in range(STAGES + 1)]), ca.hcat([s.position for s in stages])],
        )


@lru_cache(maxsize=8)
def _functions(profile: Profile, timed: bool) -> _Functions:
    return _Functions(profile, timed)


class RealTimeSolver:
    def __init__(self, profile: Profile, timed: bool) -> None:
        self._functions = functions = _functions(profile, timed)
        self.parameters = np.zeros(PARAMETER_COUNT)
        self.plan, self._last = np.zeros((STAGES, _WIDTH)), np.zeros((STAGES, _WIDTH))
        self._sides, self._new_sides = np.zeros((2, functions.attempt.numel_in(2)))
        self._answer = np.zeros(5)
        outputs = [self.plan, self._new_sides, self._answer]
        self._attempt = BoundFunction(functions.attempt, [self.parameters, self._last, self._sides], outputs)
        self._search = BoundFunction(functions.search, [self.parameters, self._last], outputs)
        self._coast = BoundFunction(functions.coast, [self.parameters], [self.plan])
        self.tries = [0] * 5

    def restart(self) -> None:
        self._coast.run()
        self._sides[:] = 0

    def solve(self) -> list[float] | None:
        self._last[:] = self.plan
        for i, function in enumerate((self._attempt, self._attempt, self._attempt, self._search)):
            function.run()
            answer: list[float] = self._answer.tolist()
            doubt = answer.pop()
            if i or not doubt < 0.5:
                self._sides[:] = self._new_sides
            if -0.5 < doubt < 0.5:
                self.tries[i] += 1
                return answer
        self.tries[4] += 1
        return None

    def foresee(self) -> tuple[Array, Array]:
        pen, magnet = self._functions.foresee(self.parameters, self.plan.T)
        return pen.full().T, magnet.full().T
