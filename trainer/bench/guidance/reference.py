"""IPOPT and fatrop on the controller's own problem, each given every advantage that we could find.

They get its sparse multiple-shooting form with exact derivatives, start from the last tick's solution and
multipliers with a small barrier, stop at a loose tolerance, and are called without converting arguments.
"""

from functools import lru_cache
from typing import Any

import casadi as ca
import numpy as np

from trainer.control.problem import PARAMETER_COUNT, STAGE_S, STAGES, HorizonStep, Problem, Symbol
from trainer.control.profiles import Profile
from trainer.control.solver import BoundFunction
from trainer.geometry import Array

TOLERANCE = 1e-4

_STATES = 7  # position (2), velocity (2), alpha, theta, and theta's last rate, which the cost needs
_INPUTS = 4  # acceleration (2), and the rates of alpha and theta
_PLANNED = [0, 1, 4, 5]  # the states in a plan: position, alpha and theta
_SCALE = np.array([1, 1, 10, 10, 0.1, 1, 10, 100, 100, 1, 10.0])  # so that all variables are of one size
_OPTIONS: dict[str, dict[str, Any]] = {
    "ipopt": {
        "ipopt": {
            "print_level": 0,
            "sb": "yes",
            "tol": TOLERANCE,
            "mu_init": TOLERANCE / 100,
            "warm_start_init_point": "yes",
            "warm_start_bound_push": 1e-6,
            "warm_start_mult_bound_push": 1e-6,
            "jac_c_constant": "yes",
            "fast_step_computation": "yes",
            "min_refinement_steps": 0,
            "nlp_scaling_method": "none",
            "mumps_permuting_scaling": 0,
            "mumps_scaling": 0,
            "mumps_pivot_order": 0,
            "mumps_mem_percent": 100,
        }
    },
    "fatrop": {
        "structure_detection": "auto",
        "fatrop": {
            "print_level": 0,
            "tol": TOLERANCE,
            "mu_init": TOLERANCE / 100,
            "bound_push": 1e-6,
            "bound_frac": 1e-6,
        },
    },
}


def _state(stage: HorizonStep) -> Symbol:
    return ca.vertcat(stage.position, stage.velocity, stage.alpha, stage.theta, stage.theta_rate)


def _stage(state: Symbol, inputs: Symbol) -> HorizonStep:
    return HorizonStep(inputs[0:2], inputs[2], state[6], state[0:2], state[2:4], state[4], state[5])


@lru_cache(maxsize=8)
def _functions(name: str, profile: Profile, timed: bool) -> tuple[Any, Any]:
    """The solver, and a function from the parameters and the last solution to its bounds and first guess."""
    problem = Problem(profile, timed)
    width = _STATES + _INPUTS
    scale = ca.DM(np.tile(_SCALE, STAGES + 1)[:-_INPUTS])
    variables = ca.SX.sym("variables", scale.numel())
    values = variables * scale
    states = [values[k * width : k * width + _STATES] for k in range(STAGES + 1)]
    inputs = [values[k * width + _STATES : (k + 1) * width] for k in range(STAGES)]
    cost = 0.0
    gaps = []
    lower, upper = [_state(problem.start)], [_state(problem.start)]
    for k, limits in enumerate(problem.bounds()):
        before = _stage(states[k], inputs[k])
        reached = problem.advance(before, inputs[k][0:2], inputs[k][2], inputs[k][3])
        gaps.append((states[k + 1] - _state(reached)) / ca.DM(_SCALE[:_STATES]))
        cost += problem.cost(
            k + 1, _stage(states[k + 1], inputs[k])._replace(theta_rate=inputs[k][3]), before
        )
        for side, limit, free in zip((lower, upper), limits, (-ca.inf, ca.inf), strict=True):
            side += [*limit[:3], _state(limit._replace(theta_rate=free))]
    options = {"print_time": False, "calc_lam_p": False, "equality": [True] * (STAGES * _STATES)}
    program = {"x": variables, "p": problem.parameters, "f": cost, "g": ca.vcat(gaps)}
    solver = ca.nlpsol(name, name, program, options | {"oracle_options": {"cse": True}} | _OPTIONS[name])

    share = problem.now.elapsed_s / STAGE_S
    guess = [_state(problem.start)]
    for k in range(STAGES):
        held = inputs[k] + share * (inputs[min(k + 1, STAGES - 1)] - inputs[k])
        guess += [held, states[k + 1] + share * (states[k + 1] - states[k])]
    prepared = [ca.densify(ca.vcat(column) / scale) for column in (lower, upper, guess)]
    return solver, ca.Function("prepare", [problem.parameters, variables], prepared, {"cse": True})


class ReferenceSolver:
    """Solves each tick's problem to convergence."""

    def __init__(self, name: str, profile: Profile, timed: bool) -> None:
        solver, prepare = _functions(name, profile, timed)
        self.parameters = np.zeros(PARAMETER_COUNT)
        self._lower, self._upper, self._guess = np.zeros((3, solver.numel_in("x0")))
        self._table = np.zeros((STAGES + 1, _STATES + _INPUTS))
        self._solution = self._table.reshape(-1)[:-_INPUTS]
        size = solver.numel_in("x0")
        self._multipliers, self._last_multipliers = np.zeros((2, size + solver.numel_in("lbg")))
        closed, gaps = np.zeros(
            (2, solver.numel_in("lbg"))
        )  # between stages: as they must be, and as they are
        new, last = self._multipliers, self._last_multipliers
        self._prepare = BoundFunction(
            prepare, [self.parameters, self._solution], [self._lower, self._upper, self._guess]
        )
        self._solve = BoundFunction(
            solver,
            [
                self._guess,
                self.parameters,
                self._lower,
                self._upper,
                closed,
                closed,
                last[:size],
                last[size:],
            ],
            [self._solution, np.zeros(1), gaps, new[:size], new[size:]],
        )

    @property
    def plan(self) -> Array:
        return np.asarray(self._table[1:] * _SCALE)[:, _PLANNED]

    @property
    def stats(self) -> dict[str, Any]:
        """CasADi's account of the last solve. Too slow to ask for inside a timed step."""
        return dict(self._solve.buffer.stats())

    def restart(self) -> None:
        self._table[:] = 0.0
        self._multipliers[:] = 0.0
        self._table[:, :_STATES] = self.parameters[:_STATES] / _SCALE[:_STATES]

    def solve(self) -> list[float] | None:
        self._last_multipliers[:] = self._multipliers
        self._prepare.run()
        self._solve.run()
        inputs: list[float] = (self._table[0, _STATES:] * _SCALE[_STATES:]).tolist()
        return inputs if np.isfinite(sum(inputs)) else None

    def foresee(self) -> tuple[Array, Array]:
        """Only the magnet's plan, since nothing displays a reference solver's."""
        return np.empty((0, 2)), self._table[:, :2] * _SCALE[:2]
