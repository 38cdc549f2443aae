"""The weights of the optimal control problem.

They are in the paper's units, which it does not state: centimetres, newtons and seconds. In metres or
millimetres its weights leave the magnet off; in centimetres they give the lead that it measured.
"""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Profile:
    # The seven terms of the stage cost.
    lag: float
    contour: float
    progress: float
    smooth_progress: float
    force: float
    distance: float
    intensity: float
    # The spring that gives the desired force (c), along the stroke and across it.
    stiffness_along: float
    stiffness_across: float
    # The penalty on the inputs (R), and the share of its weight that each stage passes on (w_k).
    acceleration: float
    alpha_rate: float
    theta_rate: float
    discount: float
    # Bounds.
    fastest_alpha: float  # 1/s
    behind_mm: float  # how far the setpoint may be from the pen's own progress
    ahead_mm: float
    # The pen's filter: the spectral density of its acceleration, mm^2/s^3.
    agility: float
    # Beyond the paper.
    follows_bends: bool = False  # the pen is expected to turn with the stroke, and progress slows there
    straying_s: float = 0.07  # how long motion away from the stroke is expected to last
    turning_s: float = 0.03  # how late the hand is expected to turn
    ready_alpha: float = 0.0  # the power that costs nothing; at none, moving the magnet would gain nothing
    coasting: float = 0.0  # the weight on the gap that would open just beyond the horizon
    adapts_to_hand: bool = False  # see assistance.py


PAPER = Profile(
    # Published.
    lag=1.5,
    contour=1.5,
    progress=10.0,
    smooth_progress=0.1,
    force=10.0,
    distance=0.05,
    intensity=7.0,
    stiffness_along=5.0,
    stiffness_across=5.0,
    # Not published, so chosen.
    acceleration=1e-5,
    alpha_rate=1e-3,
    theta_rate=1e-4,
    discount=0.9,
    fastest_alpha=20.0,
    behind_mm=10.0,
    ahead_mm=25.0,
    agility=5000.0,
)

# All chosen, by a search in simulation for low error, force, chatter and stage effort on several hands.
# The pull is spent across the stroke and hardly along it, and power is cheap, so the magnet keeps close.
DEFAULT = Profile(
    lag=20.0,
    contour=1.5,
    progress=3.5,
    smooth_progress=0.003,
    force=10.0,
    distance=0.04,
    intensity=0.22,
    stiffness_along=3.0,
    stiffness_across=18.0,
    acceleration=2.5e-6,
    alpha_rate=1e-3,
    theta_rate=1e-5,
    discount=0.9,
    fastest_alpha=4.0,
    behind_mm=3.0,
    ahead_mm=4.0,
    agility=5000.0,
    follows_bends=True,
    ready_alpha=0.36,
    coasting=0.04,
    adapts_to_hand=True,
)

PROFILES = {"default": DEFAULT, "paper": PAPER}
