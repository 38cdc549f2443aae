"""The force model, the error of taking the pen as upright, and the dispersion of a passive pen."""

import math

import numpy as np

from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.control import Tilt, make_controller
from trainer.control.magnet import (
    PUBLISHED,
    UPRIGHT,
    dipole_force,
    landmarks,
    pull,
    tilt_term,
    vertical_force,
)
from trainer.geometry import Array
from trainer.plots import GOLD, INK, MUTED, OURS, PAPER, panels
from trainer.simulation.closed_loop import World, pad, simulate
from trainer.simulation.learner import CAREFUL, HANDS, SimulatedHand
from trainer.simulation.shapes import study_shapes

_TRIALS = 300  # published
_PUBLISHED_F0_N = 0.488
_PUBLISHED_PEAK = 0.9  # of the pull, in F0
_PUBLISHED_PEAK_AT = 0.39  # in h
_PUBLISHED_MEAN_MM = 2.8  # of the dispersion
_PUBLISHED_DEVIATION_MM = 0.8
_FRICTION = 0.102  # the coefficient, fitted to the published mean dispersion
_LOAD_N = (1.0, 0.4)  # with which the hand presses: mean and standard deviation, chosen
_DRAG = 0.002  # N s/mm, chosen
_CARRY_SPEED = 50.0  # mm/s, chosen
_CARRIED_WITHIN_MM = (60, 40)  # of the centre
_LEAST_LOAD_N = 0.1
_STEP_S = 0.005


def _printed_tilt_term(distance_mm: Array) -> Array:
    """f1 as the paper's last appendix prints it."""
    u2 = (distance_mm / PUBLISHED.height_mm) ** 2
    q = PUBLISHED.pen_height_mm / PUBLISHED.height_mm
    return (1 + q) / (1 + u2) ** 2.5 + 5 * (q + u2) / (1 + u2) ** 3.5 - 5 * q * u2 / (1 + u2) ** 4.5


def force_and_tilt(run: BenchRun) -> Results:
    distance = np.linspace(0.0, 70.0, 1401)
    offsets = np.column_stack([distance, np.zeros_like(distance)])
    upright = pull(offsets, 1.0)[:, 0]
    f0 = PUBLISHED.force_factor_n
    model = ResultTable(
        "force",
        "The force model",
        ("Quantity", "Published", "Ours"),
        [
            ("F0, N", _PUBLISHED_F0_N, f0),
            ("Peak pull, in F0", _PUBLISHED_PEAK, float(upright.max() / f0)),
            ("Peak pull, N", _PUBLISHED_F0_N, float(upright.max())),
            (
                "Distance of the peak, in h",
                _PUBLISHED_PEAK_AT,
                float(distance[upright.argmax()] / PUBLISHED.height_mm),
            ),
            ("Downward force over the magnet, N", None, -float(vertical_force((0, 0), 1.0))),
            ("Shift of the zero by a 30 degree tilt, mm", 3.0, landmarks(PUBLISHED, 30.0).null_mm),
            ("Tilt term f1 at no distance", float(_printed_tilt_term(distance)[0]), float(tilt_term(0.0))),
        ],
    )

    def models(angle: float) -> dict[str, Array]:
        """For a pen that leans away from the magnet."""
        return {
            "Upright": upright,
            "Printed term": upright + f0 * math.radians(angle) * _printed_tilt_term(distance),
            "Corrected term": upright + f0 * math.radians(angle) * tilt_term(distance),
            "Controller's": pull(offsets, 1.0, tilt=Tilt(angle, 180))[:, 0],
        }

    def exact(angle: float, azimuth: float = 180) -> Array:
        return dipole_force(offsets, 1.0, tilt=Tilt(angle, azimuth))[:, 0]

    errors = ResultTable(
        "tilt",
        "Worst error of each model against the vector formula, N",
        ("Tilt, degrees", *models(0)),
        [(a, *(float(np.abs(f - exact(a)).max()) for f in models(a).values())) for a in (5, 15, 30)],
    )

    figure, (curve, leaning, terms) = panels(1, 3)
    curve.plot(distance, upright, color=OURS, label="in the plane")
    curve.plot(distance, vertical_force(offsets, 1.0), color=GOLD, label="vertical")
    curve.plot(
        _PUBLISHED_PEAK_AT * PUBLISHED.height_mm,
        _PUBLISHED_PEAK * f0,
        "o",
        color=PAPER,
        label="published peak",
    )
    leaning.plot(distance, upright, color=INK, label="upright")
    leaning.plot(distance, exact(30), color=OURS, label="leaning away from the magnet")
    leaning.plot(distance, exact(30, 0), color=GOLD, label="leaning toward it")
    terms.plot(distance, exact(15), color=INK, linewidth=3, label="vector formula")
    for label, colour in (("Upright", MUTED), ("Printed term", PAPER), ("Corrected term", GOLD)):
        terms.plot(distance, models(15)[label], "--", color=colour, label=label.lower())
    for panel, title in ((curve, "Upright pen"), (leaning, "30° tilt"), (terms, "Models of a 15° tilt")):
        panel.set(title=title, xlabel="Pen to magnet, mm", ylabel="Force at full power, N")
        panel.legend(frameon=False)
    notes = [
        "Nothing is fitted: the constants are the published ones.",
        "We differ from the paper twice. Its 488 mN of lateral force is F0, not the peak pull. Its tilt term "
        "does not follow from the dipole formula, and is further from it than ignoring the tilt.",
    ]
    return Results([model, errors, _guiding_a_leaning_pen(run)], notes, figure)


def _guiding_a_leaning_pen(run: BenchRun) -> ResultTable:
    points = study_shapes()["circle"]
    leaning = Tilt(30, 45)
    rows: list[tuple[Cell, ...]] = []
    cases = [
        ("upright", "upright", UPRIGHT, UPRIGHT),
        ("30 degrees", "upright", leaning, UPRIGHT),
        ("30 degrees", "30 degrees", leaning, leaning),
    ]
    for pen, told, real, assumed in run.each(cases):
        careful, firm = (
            simulate(
                make_controller(points, tilt=assumed),
                SimulatedHand(points, traits, run.seed),
                pad(run.seed),
                world=World(tilt=real),
            )
            for traits in (CAREFUL, HANDS["firm"])
        )
        rows.append((pen, told, float(careful.errors_mm(points).mean()), float(firm.pull_n.max())))
    columns = ("Pen", "Controller told", "A careful hand's error, mm", "Strongest pull on a firm hand, N")
    return ResultTable("tilt-guided", "Guiding a leaning pen round a circle", columns, rows)


def dispersion(run: BenchRun) -> Results:
    """The magnet carries a passive pen to a random place and back to the centre, in every trial at once."""
    random = np.random.default_rng(run.seed)
    away = random.uniform(-1, 1, (_TRIALS, 2)) * _CARRIED_WITHIN_MM
    load = np.maximum(random.normal(*_LOAD_N, _TRIALS), _LEAST_LOAD_N)[:, None]
    reach = np.linalg.norm(away, axis=1, keepdims=True)
    pen = np.zeros((_TRIALS, 2))
    for t in run.each(np.arange(0.0, 2 * reach.max() / _CARRY_SPEED + 1, _STEP_S).tolist()):
        magnet = away * np.maximum(1 - np.abs(1 - _CARRY_SPEED * t / reach), 0)  # out, back, then still
        force = pull(magnet - pen, 1.0)
        friction = _FRICTION * (load - vertical_force(magnet - pen, 1.0)[:, None])
        size = np.linalg.norm(force, axis=1, keepdims=True) + 1e-12
        pen += force / size * np.maximum(size - friction, 0) / _DRAG * _STEP_S
    missed = np.linalg.norm(pen, axis=1)

    figure, (places, spread) = panels(1, 2)
    places.plot(*pen.T, ".", color=OURS, markersize=4)
    places.plot(0, 0, "+", color=INK)
    places.set(title="Where the pen stops", xlabel="mm", ylabel="mm", aspect="equal")
    mean, deviation = _PUBLISHED_MEAN_MM, _PUBLISHED_DEVIATION_MM
    spread.axvspan(
        mean - deviation, mean + deviation, color=PAPER, alpha=0.12, label=f"published, {mean} ± {deviation}"
    )
    spread.axvline(mean, color=PAPER)
    spread.hist(missed, bins=20, color=OURS, alpha=0.85, label="simulated")
    spread.set(title="Distance from the target", xlabel="mm", ylabel="Trials", ylim=(0, _TRIALS / 5))
    spread.legend(frameon=False)
    rows = [
        ("Mean, mm", mean, float(missed.mean())),
        ("Standard deviation, mm", deviation, float(missed.std(ddof=1))),
    ]
    note = (
        "The pen stops where the pull falls to its friction, which grows with the hand's load and the "
        f"magnet's vertical force. The coefficient of {_FRICTION} was fitted to the published mean, and the "
        "spread follows from the load that we chose, so neither figure is evidence for the model."
    )
    table = ResultTable(
        "dispersion", f"Dispersion over {_TRIALS} trials", ("Measure", "Published", "Simulated"), rows
    )
    return Results([table], [note], figure)
