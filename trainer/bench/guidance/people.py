"""The paper's two user studies, with simulated people, and the same comparison for other kinds of hand."""

from dataclasses import replace

import numpy as np

from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.control import make_controller
from trainer.control.path import GuidePath
from trainer.control.tracker import Tracker
from trainer.geometry import Array, Points
from trainer.plots import GOLD, INK, MUTED, OURS, PAPER, as_page, panels
from trainer.simulation.closed_loop import Trace, pad, simulate
from trainer.simulation.learner import HANDS, PARTICIPANT, SimulatedHand, Traits
from trainer.simulation.shapes import study_shapes

_PEOPLE = 12  # published
_VARIETY = 0.25  # the standard deviation of the logarithms of their pace and grip, chosen
_PUBLISHED_STRATEGIES = {  # pen to path, to the setpoint along the path, and to the magnet, mm
    "open-loop": (4.1, 38.0, 38.2),
    "mpc": (3.9, 45.0, 8.6),
    "mpcc": (2.0, 6.2, 4.6),
}
_PUBLISHED_SHAPES = {  # without and with guidance, mm
    "circle": (4.26, 2.19),
    "line": (1.03, 1.18),
    "spiral": (4.38, 2.55),
    "sinus": (5.08, 2.53),
    "dog": (3.81, 2.31),
    "ellipse": (3.84, 2.40),
}
_PROFILES = {None: MUTED, "paper": PAPER, "default": OURS}
_NOT_PEOPLE = (
    "How readily the simulated hand gives way to a force was chosen, not measured. These figures compare "
    "controllers, and promise nothing about people."
)


def _people(run: BenchRun) -> list[tuple[Traits, int]]:
    """Each one's traits and seed. A quick run takes the two who draw fastest."""
    random = np.random.default_rng(run.seed)
    usual = PARTICIPANT
    people = [
        (replace(usual, pace=usual.pace * pace, grip=usual.grip * grip), int(random.integers(2**31)))
        for pace, grip in random.lognormal(0.0, _VARIETY, (_PEOPLE, 2)).tolist()
    ]
    return sorted(people, key=lambda person: person[0].pace)[-2:] if run.quick else people


def _draw(points: Points, traits: Traits, seed: int, profile: str | None, strategy: str = "mpcc") -> Trace:
    controller = make_controller(points, profile, strategy) if profile else None
    return simulate(controller, SimulatedHand(points, traits, seed), pad(seed))


def _setpoint_distances(trace: Trace, points: Points) -> Array:
    tracker = Tracker(GuidePath(points), 0.0)
    progress: Array = np.array([tracker.advance(complex(x, y)) for x, y in trace.pen.tolist()])
    return np.abs(trace.theta - progress)


def strategies(run: BenchRun) -> Results:
    dog = study_shapes()["dog"]
    people = _people(run)
    cases = [
        ("open-loop", "paper", GOLD),
        ("mpc", "paper", MUTED),
        ("mpcc", "paper", PAPER),
        ("mpcc", "default", OURS),
    ]
    figure, axes = panels(1, 3)
    rows: list[list[Cell]] = []
    for place, (strategy, profile, colour) in enumerate(cases):
        measures = []
        for traits, seed in run.each(people, place / len(cases), (place + 1) / len(cases)):
            trace = _draw(dog, traits, seed, profile, strategy)
            measures.append(
                [m.mean() for m in (trace.errors_mm(dog), _setpoint_distances(trace, dog), trace.gap_mm)]
            )
        published = _PUBLISHED_STRATEGIES[strategy] if profile == "paper" else (None, None, None)
        rows.append([strategy, f"simulated, {profile}", *np.mean(measures, axis=0).tolist()])
        if profile == "paper":
            rows.append([strategy, "published", *published])
        for panel, values, theirs in zip(axes, np.transpose(measures), published, strict=True):
            panel.bar(place, values.mean(), color=colour, alpha=0.8)
            panel.plot(
                np.full(len(values), place - 0.2), values, ".", color=INK, markersize=3, label="one hand"
            )
            if theirs:
                panel.plot(place + 0.15, theirs, "D", color="white", markeredgecolor=INK, label="published")
    names = ("Pen to path", "Pen to setpoint", "Pen to magnet")
    for panel, name in zip(axes, names, strict=True):
        panel.set(title=name, ylabel="mm", xticks=range(4), xticklabels=[f"{s}\n{p}" for s, p, _ in cases])
    axes[0].legend(*(found[:2] for found in axes[0].get_legend_handles_labels()), frameon=False)
    columns = ["Strategy", "Source", *names]
    notes = [
        f"{len(people)} simulated people draw the dog, each at a pace of their own. The timed strategies run "
        "at 30 mm/s; the paper does not give its pace, and their distances depend on it.",
        "The paper does not state the units of its weights. We chose centimetres because they give about the "
        "published 6.2 mm from pen to setpoint, so that figure is no evidence.",
        "We differ from the paper on open loop. At full power it carries most simulated hands along at its "
        "own pace, more accurately than the published MPCC guides them. People often lost the magnet.",
        "We also differ in the distance from pen to magnet: its weights charge so much for power "
        "that the magnet keeps near the peak of the pull, about twice as far off as published.",
        _NOT_PEOPLE,
    ]
    return Results(
        [ResultTable("strategies", "Open loop, timed MPC and MPCC: mean distances, mm", columns, rows)],
        notes,
        figure,
    )


def shapes(run: BenchRun) -> Results:
    people = _people(run)
    figure, axes = panels(2, 3, (4.4, 3.2))
    rows: list[tuple[Cell, ...]] = []
    for number, (name, points) in enumerate(study_shapes().items()):
        errors = []
        for traits, seed in run.each(people, number / len(axes), (number + 1) / len(axes)):
            traces = [_draw(points, traits, seed + number, profile) for profile in _PROFILES]
            errors.append([trace.errors_mm(points).mean() for trace in traces])
        for trace, (profile, colour) in zip(traces, _PROFILES.items(), strict=True):
            axes[number].plot(*trace.pen.T, color=colour, linewidth=1.2, label=profile or "unguided")
        axes[number].plot(*points.T, ":", color=INK, linewidth=1, label="model")
        as_page(axes[number], name)
        free, paper, ours = np.mean(errors, axis=0).tolist()
        rows.append((name, free, _PUBLISHED_SHAPES[name][0], paper, _PUBLISHED_SHAPES[name][1], ours))
    axes[1].legend(frameon=False, ncols=2, loc="lower center")
    columns = ("Shape", "Unguided", "Unguided, published", "paper", "Guided, published", "default")
    notes = [
        f"The mean of {len(people)} simulated people; the plot shows the last. The shapes are ours, after "
        "the paper's names.",
        "The hand's correction by sight was fitted to the published unguided error of the five curved "
        "shapes, 4.3 mm on average, so that column is no evidence.",
        "We differ from the paper on the line. People drew it well unaided and guidance did not help, "
        "whereas the simulated hand drifts on a line as on any shape.",
        _NOT_PEOPLE,
    ]
    return Results([ResultTable("shapes", "Mean error on six shapes, mm", columns, rows)], notes, figure)


def hands(run: BenchRun) -> Results:
    strokes = [study_shapes()[name] for name in (("circle",) if run.quick else ("circle", "sinus", "dog"))]
    rows: list[tuple[Cell, ...]] = []
    for name, traits in run.each(list(HANDS.items())):
        trials = [
            (points, run.seed + 10 * n + again)
            for n, points in enumerate(strokes)
            for again in range(1 if run.quick else 3)
        ]
        free = np.mean(
            [_draw(points, traits, seed, None).errors_mm(points).mean() for points, seed in trials]
        )
        for profile in ("paper", "default"):
            traces = [(_draw(points, traits, seed, profile), points) for points, seed in trials]
            measures = [(t.errors_mm(p).mean() / free, t.pull_n.mean(), t.chatter_n * 1e3) for t, p in traces]
            rows.append((name, profile, *np.mean(measures, axis=0).tolist()))
    columns = ("Hand", "Profile", "Error / unguided", "Mean pull, N", "Change in 10 ms, mN rms")
    notes = [
        "The paper has no such experiment. The default profile was tuned on hands like these.",
        _NOT_PEOPLE,
    ]
    return Results([ResultTable("hands", "Five kinds of hand", columns, rows)], notes)
