"""The time of a whole step, beside IPOPT and fatrop in the same controller on the same recorded inputs."""

import sys
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from trainer.bench.guidance.reference import TOLERANCE, ReferenceSolver
from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.control import Controller, make_controller
from trainer.control.guide import TICK_S
from trainer.geometry import Array, Points, length, section
from trainer.plots import GOLD, OURS, PAPER, panels
from trainer.simulation.closed_loop import Sensor, Trace, mouse, pad, simulate
from trainer.simulation.learner import HANDS, SimulatedHand, Traits
from trainer.simulation.shapes import handwriting, study_shapes

_OURS = "real-time iteration"
_SOLVERS = {
    _OURS: None,
    "fatrop": partial(ReferenceSolver, "fatrop"),
    "IPOPT": partial(ReferenceSolver, "ipopt"),
}
_BLOCK = 250  # ticks; the solvers take turns, so that a busy moment falls on all alike
_STROKE_MM = 250
_QUICK_STROKE_MM = 15
_LONGER_STROKES_MM = (300, 1000, 10_000)
_PUBLISHED_US = 7400.0


class _Stroke(NamedTuple):
    name: str
    points: Points
    traits: Traits
    sensor: Callable[[int], Sensor]

    def draw(self, controller: Controller, seed: int) -> Trace:
        return simulate(controller, SimulatedHand(self.points, self.traits, seed), self.sensor(seed))


def _strokes(quick: bool) -> list[_Stroke]:
    shapes = study_shapes()
    strokes = [
        _Stroke("dog, pad", shapes["dog"], HANDS["typical"], pad),
        _Stroke("sinus, fast hand", shapes["sinus"], HANDS["fast"], pad),
        _Stroke("loops and stems, mouse", handwriting(), HANDS["typical"], lambda _: mouse()),
    ]
    longest_mm = _QUICK_STROKE_MM if quick else _STROKE_MM
    return [
        one._replace(points=section(one.points, 0, min(length(one.points), longest_mm))) for one in strokes
    ]


def _step_times(controllers: list[Controller], readings: Array) -> Array:
    """Microseconds: a row for each controller and a column for each tick."""
    clock = time.perf_counter if sys.platform == "win32" else time.thread_time  # too coarse on Windows
    inputs = [(tick * TICK_S, *reading) for tick, reading in enumerate(readings)]
    times = np.empty((len(controllers), len(inputs)))
    for first in range(0, len(inputs), _BLOCK):
        for row, controller in enumerate(controllers):
            for tick, (t, pen, magnet, velocity) in enumerate(inputs[first : first + _BLOCK], first):
                began = clock()
                controller.step(t, pen, magnet, velocity)
                times[row, tick] = clock() - began
    return times * 1e6


def speed(run: BenchRun) -> Results:
    strokes = _strokes(run.quick)
    blocks, accuracy = [], []
    for stroke in run.each(strokes, 0.0, 0.9):
        ours = stroke.draw(make_controller(stroke.points), run.seed)
        controllers = [make_controller(stroke.points, solver=solver) for solver in _SOLVERS.values()]
        blocks.append(_step_times(controllers, ours.readings))
        converged = stroke.draw(make_controller(stroke.points, solver=_SOLVERS["IPOPT"]), run.seed)
        error, best = (float(trace.errors_mm(stroke.points).mean()) for trace in (ours, converged))
        accuracy.append((stroke.name, error, best, error / best))
    times = dict(zip(_SOLVERS, np.hstack(blocks), strict=True))

    median = float(np.median(times[_OURS]))
    rows: list[tuple[Cell, ...]] = [
        (name, *np.percentile(us, [50, 99, 100]).tolist(), float(us.mean()), float(np.median(us)) / median)
        for name, us in times.items()
    ]
    rows.append(("published, solve only", None, None, None, _PUBLISHED_US, None))
    columns = ("Solver", "Median, us", "p99, us", "Worst, us", "Mean, us", "Median / ours")
    tables = [
        ResultTable("speed", f"The whole step, over {len(times[_OURS])} ticks", columns, rows),
        ResultTable(
            "speed-accuracy",
            "Closed-loop error with one iteration a tick, and converged",
            ("Stroke", "One iteration, mm", "IPOPT, mm", "Ratio"),
            accuracy,
        ),
        _stroke_lengths(strokes[0], run.seed),
    ]

    figure, (panel,) = panels(1, 1, (7.5, 3.8))
    for (name, us), colour in zip(times.items(), (OURS, GOLD, PAPER), strict=True):
        panel.semilogx(np.sort(us), np.linspace(0, 100, len(us)), color=colour, label=name)
    panel.axvline(_PUBLISHED_US, color=PAPER, linestyle=":", label="published mean")
    panel.set(title="Time of a whole step", xlabel="Microseconds", ylabel="Ticks that took less, %")
    panel.legend(loc="lower right", framealpha=1)
    notes = [
        "Every row is the same controller (filter, tracker, look-up and solve) with the default profile. "
        f"IPOPT and fatrop solve the same problem to a tolerance of {TOLERANCE:g}, from the last tick's "
        "solution and with a small barrier. IPOPT is also given the last multipliers; fatrop has no option "
        "to take them.",
        "Times are the processor's (on Windows, the wall clock's), so that other programs do not count "
        "against the slower solvers. The app experiment times the live loop by the wall clock.",
        "The published time is from another computer and solver, so no ratio is taken with it.",
    ]
    return Results(tables, notes, figure)


def _stroke_lengths(stroke: _Stroke, seed: int) -> ResultTable:
    """The same drawing, as the beginning of ever longer strokes."""
    readings = stroke.draw(make_controller(stroke.points), seed).readings
    there_and_back = np.tile([[10.0, 125.0], [220.0, 125.0]], (250, 1))
    whole = np.vstack([stroke.points, there_and_back])
    times = _step_times([make_controller(section(whole, 0, mm)) for mm in _LONGER_STROKES_MM], readings)
    rows = [
        (mm, *np.percentile(us, [50, 99]).tolist()) for mm, us in zip(_LONGER_STROKES_MM, times, strict=True)
    ]
    return ResultTable(
        "speed-length", "The step on longer strokes", ("Stroke, mm", "Median, us", "p99, us"), rows
    )
