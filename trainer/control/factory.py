"""Making a controller for a stroke."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from trainer.control.command import Controller
from trainer.control.guide import LONGEST_SILENCE_S, TICK_S, Task
from trainer.control.magnet import PUBLISHED, UPRIGHT, MagnetModel, Tilt
from trainer.control.openloop import OpenLoop
from trainer.control.path import GuidePath
from trainer.control.penfilter import FASTEST_PEN
from trainer.control.profiles import PROFILES, Profile
from trainer.control.stage import DEFAULT_LIMITS, StageLimits
from trainer.errors import BadValueError
from trainer.geometry import PAGE_MM
from trainer.language import _

if TYPE_CHECKING:
    from trainer.control.problem import Solver

STRATEGIES = ("mpcc", "mpc", "open-loop")
DEFAULT_PACE = 30.0  # mm/s, chosen
DEFAULT_LATENCY_S = 0.01  # published


def make_controller(
    points: ArrayLike,
    profile: str | Profile = "default",
    strategy: str = "mpcc",
    strength: float = 1.0,
    *,
    pace: float = DEFAULT_PACE,
    start_mm: float = 0.0,
    limits: StageLimits | None = None,
    model: MagnetModel = PUBLISHED,
    tilt: Tilt = UPRIGHT,
    latency_s: float = DEFAULT_LATENCY_S,
    solver: "Callable[[Profile, bool], Solver] | None" = None,
) -> Controller:
    """A controller for one stroke. After `warm_up` this takes about a millisecond.

    `strength` caps the pull, as a share of the magnet's peak. `pace`, in mm/s, is for the two timed
    strategies. `start_mm` is where the pen is expected to land. `latency_s` runs from a command to the
    stage's motion. Without `limits`, the default stage is assumed, enlarged if the stroke is off the page.
    `solver` lets a benchmark put another solver in the same controller.
    """
    if not isinstance(profile, Profile):
        if profile not in PROFILES:
            raise BadValueError(
                _(
                    "There is no profile {name!r}; choose one of {choices}.",
                    name=profile,
                    choices=", ".join(PROFILES),
                )
            )
        profile = PROFILES[profile]
    if strategy not in STRATEGIES:
        raise BadValueError(
            _(
                "There is no strategy {name!r}; choose one of {choices}.",
                name=strategy,
                choices=", ".join(STRATEGIES),
            )
        )
    if not 0 <= strength <= 1:
        raise BadValueError(_("The strength must be from 0 to 1, not {value}.", value=strength))
    if not 0 < pace <= FASTEST_PEN:
        raise BadValueError(
            _(
                "The pace must be above 0 and at most {most:g} mm/s, not {value}.",
                most=FASTEST_PEN,
                value=pace,
            )
        )
    if not 0 <= latency_s <= LONGEST_SILENCE_S:
        raise BadValueError(
            _(
                "The latency must be from 0 to {most:g} seconds, not {value}.",
                most=LONGEST_SILENCE_S,
                value=latency_s,
            )
        )
    if not math.isfinite(start_mm):
        raise BadValueError(_("The start must be a distance along the stroke, not {value}.", value=start_mm))
    path = GuidePath(points)
    start = path.clamp(float(start_mm))
    task = Task(path, float(strength), start, float(pace), limits or _covering(path), model, tilt, latency_s)
    if strategy == "open-loop":
        return OpenLoop(task)

    from trainer.control.mpcc import Predictive  # imported here to start quickly: CasADi is slow to load
    from trainer.control.solver import RealTimeSolver

    timed = strategy == "mpc"
    return Predictive(task, profile, (solver or RealTimeSolver)(profile, timed), timed)


def warm_up(profile: str = "default", strategy: str = "mpcc") -> None:
    """Imports CasADi and builds the solver, so that the first stroke does not wait for them."""
    # Any stroke will do. The magnet starts far from it, so that the solver's bounds come into play too.
    controller = make_controller([(50.0, 50.0), (60.0, 50.0)], profile, strategy)
    for tick in range(3):
        controller.step(tick * TICK_S, (50.0 + tick, 50.0), (150.0, 100.0), (0.0, 0.0))


def _covering(path: GuidePath) -> StageLimits:
    """The default travel, grown by as much as the stroke overhangs the page."""
    (left, top), (right, bottom) = DEFAULT_LIMITS.low, DEFAULT_LIMITS.high
    x, y = path.points.real, path.points.imag
    low = (left + min(0.0, float(x.min())), top + min(0.0, float(y.min())))
    high = (right + max(0.0, float(x.max()) - PAGE_MM[0]), bottom + max(0.0, float(y.max()) - PAGE_MM[1]))
    return replace(DEFAULT_LIMITS, low=low, high=high)
