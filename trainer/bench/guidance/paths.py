"""Recovery from a jump and the corner sweep, with the paper's own user model."""

import numpy as np

from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.control import make_controller
from trainer.geometry import Points, project, resample
from trainer.plots import INK, OURS, PAPER, as_page, panels
from trainer.simulation.closed_loop import Trace, pad, simulate
from trainer.simulation.hands import Follower
from trainer.simulation.learner import TYPICAL, SimulatedHand
from trainer.simulation.shapes import corner

_COLOURS = {"paper": PAPER, "default": OURS}
_JUMP_S = 1.5
_JUMPS_MM = (5, 10, 15)
_PLOTTED_JUMP_MM = 10
_LANDED_S = _JUMP_S + 0.01
_SHOWN_MM = (50.0, 105.0)
_BACK_ON_MM = 1.0
_TURNS_DEG = range(30, 151, 15)  # nine, as published
_PLOTTED_TURNS_DEG = (30, 90, 150)  # and the only ones of a quick run
_HANDS = 12
_QUICK_HANDS = 2
_NEAR_CORNER_MM = 20.0
_ONE_TICK_IN = 5  # is enough to follow the ink
_INK_STEP_MM = 0.25
_USER_MODEL = (
    "The paper's user steps along the sum of its heading and the direction of the pull, whatever the pull's "
    "size. Its stride of 0.1 has no unit or period in the paper; we take 0.1 mm every 7.4 ms."
)


def recovery(run: BenchRun) -> Results:
    line = np.array([[30.0, 65.0], [160.0, 65.0]])
    figure, (page, power) = panels(1, 2, (5.6, 3.5))
    page.plot(_SHOWN_MM, line[:, 1], ":", color=INK)
    rows: list[tuple[Cell, ...]] = []
    for size, profile in run.each([(size, profile) for size in _JUMPS_MM for profile in _COLOURS]):
        user = Follower(line[0], (1, 0), line[1], jump=(_JUMP_S, (-size, size)))
        trace = simulate(make_controller(line, profile), user, pad(run.seed), longest_s=10)
        after = trace.t > _LANDED_S
        aside = trace.pen[after, 1] - line[0, 1]
        back_s = float(trace.t[after][np.abs(aside) > _BACK_ON_MM][-1] - _JUMP_S)
        overshoot = max(0.0, -float(aside.min()))
        rows.append((size, profile, back_s if trace.finished else None, overshoot, float(trace.alpha.max())))
        if size == _PLOTTED_JUMP_MM:
            shown = trace.pen[(trace.pen[:, 0] > _SHOWN_MM[0]) & (trace.pen[:, 0] < _SHOWN_MM[1])]
            page.plot(*shown.T, color=_COLOURS[profile])
            power.plot(trace.t, trace.alpha, color=_COLOURS[profile], label=profile)
    as_page(page, f"The pen, thrown {_PLOTTED_JUMP_MM} mm back and {_PLOTTED_JUMP_MM} mm aside")
    power.set(title="The magnet's power", xlabel="Time, s", ylabel="alpha", ylim=(0, 1.05))
    power.legend(frameon=False)
    columns = ("Jump back and aside, mm", "Profile", "Within 1 mm after, s", "Overshoot, mm", "Highest alpha")
    notes = [
        "The paper gives no figures. It shows the magnet going to the pen, growing stronger and drawing it "
        "smoothly back.",
        _USER_MODEL,
    ]
    return Results([ResultTable("recovery", "Recovery from a jump", columns, rows)], notes, figure)


def worst_near_corner(trace: Trace, points: Points) -> float:
    distance, along = project(resample(trace.pen[::_ONE_TICK_IN], _INK_STEP_MM), points)
    leg = np.linalg.norm(points[1] - points[0])
    return float(distance[np.abs(along - leg) < _NEAR_CORNER_MM].max())


def corners(run: BenchRun) -> Results:
    turns = list(_PLOTTED_TURNS_DEG if run.quick else _TURNS_DEG)
    seeds = range(run.seed, run.seed + (_QUICK_HANDS if run.quick else _HANDS))
    figure, axes = panels(2, 3, (4.2, 3.3))
    pages = dict(zip(_PLOTTED_TURNS_DEG, axes[:3], strict=True))
    worst: dict[tuple[str, str], list[float]] = {}
    for turn in run.each(turns):
        points = corner(turn)
        for profile, colour in _COLOURS.items():
            user = Follower(points[0], points[1] - points[0], points[2])
            led = simulate(make_controller(points, profile), user, pad(run.seed), longest_s=10)
            worst.setdefault(("user", profile), []).append(worst_near_corner(led, points))
            hands = [
                simulate(make_controller(points, profile), SimulatedHand(points, TYPICAL, seed), pad(seed))
                for seed in seeds
            ]
            errors = [worst_near_corner(trace, points) for trace in hands]
            worst.setdefault(("hand", profile), []).append(float(np.mean(errors)))
            if turn in pages:
                near = np.linalg.norm(led.pen - points[1], axis=1) < _NEAR_CORNER_MM
                pages[turn].plot(*led.pen[near].T, color=colour)
    for turn, page in pages.items():
        points = corner(turn)
        shortened = points[1] + (points - points[1]) * 0.4  # to about the part of the ink that is shown
        page.plot(*shortened.T, ":", color=INK)
        as_page(page, f"The paper's user, {turn}° turn")

    tables = []
    for (who, title), panel in zip(
        (("user", "The paper's user"), ("hand", "Our simulated hand")), axes[3:], strict=False
    ):
        paper, ours = worst[who, "paper"], worst[who, "default"]
        rows = [(turn, a, b, b / a) for turn, a, b in zip(turns, paper, ours, strict=True)]
        columns = ("Turn, degrees", "paper, mm", "default, mm", "Ratio")
        tables.append(ResultTable(f"corners-{who}", f"{title}: worst error near a corner", columns, rows))
        for profile, colour in _COLOURS.items():
            panel.plot(turns, worst[who, profile], "o-", color=colour, label=profile)
        panel.set(title=title, xlabel="Turn, degrees", ylabel="Worst error, mm", ylim=(0, None))
        axes[5].plot(turns, np.divide(ours, paper), "o-" if who == "user" else "s--", color=INK, label=title)
    axes[3].legend(frameon=False)
    axes[5].set(title="default as a share of paper", xlabel="Turn, degrees", ylim=(0, 1))
    axes[5].legend(frameon=False)
    notes = [
        f"The error is taken within {_NEAR_CORNER_MM:g} mm of the corner; the hand's is the mean of "
        f"{len(seeds)} seeds. The paper plots error rising with the angle, and gives no figures. Here it "
        "falls again at the sharpest turns, where ink that cuts the corner is never far from a leg.",
        _USER_MODEL,
    ]
    return Results(tables, notes, figure)
