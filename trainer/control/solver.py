"""Real-time iteration: one Gauss-Newton step a tick, from the previous plan.

The unknowns are alpha, theta and the control points of the magnet's path, which is a quadratic spline.
Velocities and inputs are then differences of neighbours, the dynamics hold by construction, and the step's
quadratic program is banded. Its active bounds seldom change in 2 ms, so it is solved by guessing the last
tick's, factorising once, and checking the guess. After a few wrong guesses, DAQP takes over.

Only the nonlinear terms run in CasADi's interpreter. Whatever is linear is folded into constant sparse
matrices, which its compiled kernels apply several times faster, with no compiler on the user's machine.
"""

import ctypes
import math
import sys
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

import casadi as ca
import numpy as np

from trainer.control.problem import PARAMETER_COUNT, STAGE_S, STAGES, HorizonStep, Problem, Symbol
from trainer.control.profiles import Profile
from trainer.geometry import Array

GUESSES = 6  # at the active bounds, before DAQP is asked

_WIDTH = 4  # unknowns for each stage: x, y, alpha, theta
_STATES = 7  # the parameters begin with the state of stage 0
_HOLD = 1e7  # the stiffness with which an active bound is held; the cost's own is about 1
_SLACK = 1e-4  # by which DAQP's answer may break a bound
# Gauss-Newton leaves out the force's curvature, which matters as far as the force misses its goal, and would
# overshoot near the peak of the pull. So each step is damped by this much for each newton of the miss.
_DAMPING = (0.006, 0.006, 0.1, 0.0)
_EXTRAPOLATED = (1, 1, 0, 1)  # past the end of a plan, the magnet and theta carry on and alpha stays
_INPUTS = 4  # acceleration x and y, alpha's rate, theta's rate
_NEGLIGIBLE = 1e-9
_PLUGINS = ("libcasadi_linsol_ldl.dll", "libcasadi_conic_daqp.dll")


def _load_plugins() -> None:
    """On Windows CasADi cannot load them from a folder whose name is not ASCII, but finds them loaded."""
    if sys.platform == "win32":
        for name in _PLUGINS:
            ctypes.CDLL(str(Path(ca.__file__).with_name(name)))


class BoundFunction:
    """A CasADi function tied to arrays once, which saves converting its arguments at every call."""

    def __init__(self, function: Any, inputs: list[Array], outputs: list[Array]) -> None:
        self.buffer, self.run = function.buffer()
        self._arrays = inputs, outputs  # CasADi keeps only their addresses
        for index, array in enumerate(inputs):
            self.buffer.set_arg(index, array.data)
        for index, array in enumerate(outputs):
            self.buffer.set_res(index, array.data)


def _stages(start: HorizonStep, unknowns: Symbol) -> list[HorizonStep]:
    """Stage 0 and the stages that the unknowns describe."""
    stages = [start]
    knot = start.position + STAGE_S / 2 * start.velocity
    for column in ca.vertsplit(unknowns, _WIDTH):
        before = stages[-1]
        next_knot, alpha, theta = column[0:2], column[2], column[3]
        velocity = (next_knot - knot) / STAGE_S
        stages.append(
            HorizonStep(
                acceleration=(velocity - before.velocity) / STAGE_S,
                alpha_rate=(alpha - before.alpha) / STAGE_S,
                theta_rate=(theta - before.theta) / STAGE_S,
                position=(knot + next_knot) * 0.5,
                velocity=velocity,
                alpha=alpha,
                theta=theta,
            )
        )
        knot = next_knot
    return stages


def _slope(values: Symbol, symbols: Symbol) -> Symbol:
    """The constant Jacobian of an affine expression."""
    return ca.sparsify(ca.evalf(ca.jacobian(values, symbols)))


def _folded(values: Symbol, symbols: Symbol) -> Callable[[Symbol], Symbol]:
    """An affine expression, of any shape and sparsity, as one product with a constant sparse matrix."""
    entries = ca.vcat(values.nonzeros())
    matrix = _slope(entries, symbols)
    offset = ca.evalf(ca.substitute(entries, symbols, ca.SX.zeros(symbols.numel())))
    return lambda given: ca.sparsity_cast(ca.mac(matrix, given, ca.MX(offset)), values.sparsity())


def _state_terms(problem: Problem, k: int, stage: HorizonStep) -> tuple[Symbol, Symbol]:
    """Half of one stage's Gauss-Newton Hessian (its upper triangle) and half of its gradient."""
    local = ca.SX.sym("local", _WIDTH)
    residuals, reward = problem.state_terms(k, local[0:2], local[2], local[3])
    force_weight, miss = residuals[0]
    block = ca.diag(problem.weight(k) * force_weight * ca.DM(_DAMPING) * ca.norm_2(miss))
    slope = ca.vertcat(0, 0, 0, -problem.weight(k) / 2 * reward)
    for weight, value in residuals:
        jacobian = ca.jacobian(value, local)
        weighted = problem.weight(k) * weight * jacobian.T
        block = block + weighted @ jacobian
        slope = slope + weighted @ value
    block, slope = ca.substitute(
        [ca.triu(block), slope], [local], [ca.vertcat(stage.position, stage.alpha, stage.theta)]
    )
    return block, slope


def _shifted(plan: Symbol, elapsed_s: Symbol) -> Symbol:
    """The plan as it stands a little later."""
    table = plan.reshape((_WIDTH, STAGES))
    change = table[:, 1:] - table[:, :-1]
    return ca.vec(table + elapsed_s / STAGE_S * ca.horzcat(change, change[:, -1] * ca.DM(_EXTRAPOLATED)))


class _Functions:
    """What is built once for a profile. `linearise` writes the quadratic program that the next two solve."""

    def __init__(self, profile: Profile, timed: bool) -> None:
        _load_plugins()
        self._problem = problem = Problem(profile, timed)
        self._unknowns = unknowns = ca.SX.sym("unknowns", _WIDTH * STAGES)
        self._point = ca.vertcat(unknowns, problem.parameters[:_STATES])  # all else is affine in these
        self._stages = stages = _stages(problem.start, unknowns)
        self._bounded = ca.vcat([ca.vertcat(*stage) for stage in stages[1:]])
        rows = _slope(self._bounded, unknowns)
        self._scale = ca.DM(1 / np.abs(rows.full()).max(axis=1))
        self._rows = ca.diag(self._scale) @ rows
        first = stages[1]
        self._first_input = _folded(
            ca.vertcat(first.acceleration, first.alpha_rate, first.theta_rate), self._point
        )

        self.linearise = self._linearise()
        program = self.linearise.mx_out()
        self.attempt = self._attempt(*program)
        self.search = self._search(*program)

        # A magnet that is off and under the pen is a stationary point, so the first guess has it half on.
        start = problem.start
        half_on = problem.now.alpha_cap / 2
        coasting = [
            ca.vertcat(start.position + (k + 0.5) * STAGE_S * start.velocity, half_on, start.theta)
            for k in range(1, STAGES + 1)
        ]
        self.coast = ca.Function("coast", [problem.parameters], [ca.vcat(coasting)])
        pen = ca.hcat([problem.pen(k) for k in range(STAGES + 1)])
        magnet = ca.hcat([stage.position for stage in stages])
        self.foresee = ca.Function("foresee", [problem.parameters, unknowns], [pen, magnet])

    def _linearise(self) -> Any:
        problem, unknowns, stages, point = self._problem, self._unknowns, self._stages, self._point
        numbered = list(enumerate(stages))[1:]
        blocks, slopes = zip(*(_state_terms(problem, k, stage) for k, stage in numbered), strict=True)
        coasted = problem.coasted(stages[-1])
        weight, miss = problem.final_term(coasted)
        curvature = ca.diagcat(*blocks, weight * ca.SX.eye(2))
        slopes = (*slopes, weight * miss)
        lower, upper = (
            ca.vcat([ca.vertcat(*b) for b in side]) for side in zip(*problem.bounds(), strict=True)
        )
        nonlinear = ca.Function(
            "nonlinear",
            [problem.parameters, unknowns],
            [ca.vcat(curvature.nonzeros()), ca.vcat(slopes), lower, upper],
            {"cse": True},
        )

        input_cost = sum(
            problem.weight(k) * weight * ca.sumsqr(value) / 2
            for k, stage in numbered
            for weight, value in problem.input_terms(stage, stages[k - 1])
        )
        input_gradient = ca.gradient(input_cost, unknowns)
        states = [ca.vertcat(stage.position, stage.alpha, stage.theta) for stage in stages[1:]]
        to_states = _slope(ca.vertcat(*states, coasted), unknowns)
        entries = ca.SX.sym("entries", curvature.nnz())
        hessian = to_states.T @ ca.triu2symm(ca.SX(curvature.sparsity(), entries)) @ to_states
        hessian += _slope(input_gradient, unknowns)

        parameters = ca.MX.sym("parameters", PARAMETER_COUNT)
        last = ca.MX.sym("last", unknowns.numel())
        elapsed_s = ca.Function("elapsed", [problem.parameters], [problem.now.elapsed_s])(parameters)
        guess = _shifted(last, elapsed_s)
        at = ca.vertcat(guess, parameters[:_STATES])
        curvatures, state_slopes, low, high = nonlinear(parameters, guess)
        gradient = ca.mac(to_states.T, state_slopes, _folded(input_gradient, point)(at))
        bounded = _folded(self._bounded, point)(at)
        room = [(bound - bounded) * self._scale for bound in (low, high)]
        return ca.Function(
            "linearise", [parameters, last], [_folded(hessian, entries)(curvatures), gradient, *room, at]
        )

    def _attempt(self, hessian: Symbol, gradient: Symbol, lower: Symbol, upper: Symbol, at: Symbol) -> Any:
        """Holds each row at the bound that `sides` names (-1, 0 or 1), and says which it should have been.

        A held row ends a hair beyond its bound if it presses on it, and inside if it would come away.
        So the guess was right, and the answer is the program's, exactly when the sides come back unchanged.
        """
        rows = self._rows
        held = ca.SX.sym("held", rows.size1())
        sides = ca.MX.sym("sides", rows.size1())
        stiffening = _folded(ca.project(_HOLD * rows.T @ ca.diag(held) @ rows, hessian.sparsity()), held)
        targets = ca.fmax(sides, 0) * upper - ca.fmin(sides, 0) * lower
        step = ca.solve(
            hessian + stiffening(ca.fabs(sides)), ca.mac(_HOLD * rows.T, targets, -gradient), "ldl"
        )
        moved = rows @ step
        found = (moved > upper) - (moved < lower)  # a comparison of symbols is 0 or 1
        plan, answer = self._finish(at, step, ca.norm_1(found - sides))
        return ca.Function("attempt", [hessian, gradient, lower, upper, at, sides], [plan, answer, found])

    def _search(self, hessian: Symbol, gradient: Symbol, lower: Symbol, upper: Symbol, at: Symbol) -> Any:
        shape = {"h": hessian.sparsity(), "a": self._rows.sparsity()}
        daqp = ca.conic("daqp", "daqp", shape, {"error_on_fail": False})
        solution = daqp(h=hessian, g=gradient, a=self._rows, lba=lower, uba=upper)
        moved = self._rows @ solution["x"]
        plan, answer = self._finish(
            at, solution["x"], ca.mmax(ca.fmax(moved - upper, lower - moved)) > _SLACK
        )
        return ca.Function(
            "search", [hessian, gradient, lower, upper, at], [plan, answer, ca.sign(solution["lam_a"])]
        )

    def _finish(self, at: Symbol, step: Symbol, doubt: Symbol) -> tuple[Symbol, Symbol]:
        """The new plan, and its first input followed by a number that is below 1 only for a sound plan."""
        plan = at[:-_STATES] + step
        unsound = doubt + _NEGLIGIBLE * ca.norm_1(step)  # so that a NaN anywhere in the step shows here
        return plan, ca.vertcat(self._first_input(ca.vertcat(plan, at[-_STATES:])), unsound)


@lru_cache(maxsize=8)
def _functions(profile: Profile, timed: bool) -> _Functions:
    return _Functions(profile, timed)


class RealTimeSolver:
    def __init__(self, profile: Profile, timed: bool, guesses: int = GUESSES) -> None:
        self._functions = functions = _functions(profile, timed)
        self.parameters = np.zeros(PARAMETER_COUNT)
        self.plan = np.zeros((STAGES, _WIDTH))
        self._answer = np.zeros(_INPUTS + 1)  # and the doubt
        self._sides = np.zeros(functions.attempt.numel_out(2))
        program = [np.zeros(functions.linearise.nnz_out(i)) for i in range(functions.linearise.n_out())]
        results = [self.plan, self._answer, self._sides]
        self._coast = BoundFunction(functions.coast, [self.parameters], [self.plan])
        self._linearise = BoundFunction(functions.linearise, [self.parameters, self.plan], program)
        attempt = BoundFunction(functions.attempt, [*program, self._sides], results)
        self._tries = (attempt,) * guesses + (BoundFunction(functions.search, program, results),)

    def restart(self) -> None:
        self._coast.run()
        self._sides[:] = 0

    def solve(self) -> list[float] | None:
        try:
            self._linearise.run()
            for function in self._tries:
                function.run()
                answer: list[float] = self._answer.tolist()
                doubt = answer.pop()
                if doubt < 1:
                    return answer
                if math.isnan(doubt):
                    break
        except RuntimeError:  # CasADi's way of refusing a program
            pass
        return None

    def foresee(self) -> tuple[Array, Array]:
        pen, magnet = self._functions.foresee(self.parameters, self.plan.ravel())
        return pen.full().T, magnet.full().T
