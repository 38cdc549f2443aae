"""How the time to import an SVG grows with its paths."""

import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from trainer.authoring import from_svg
from trainer.bench.results import BenchRun, Results, ResultTable
from trainer.errors import UserError
from trainer.language import _

_COUNTS = (1_000, 10_000)
_QUICK_COUNTS = (20, 200)
_SIDE = 1000
_TWO_CUBICS = 12  # numbers


def _somewhere(chance: random.Random) -> str:
    return f"{chance.uniform(0, _SIDE):.2f} {chance.uniform(0, _SIDE):.2f}"


def _curve(chance: random.Random) -> str:
    return f"M{_somewhere(chance)}c" + " ".join(
        f"{chance.uniform(-40, 40):.2f}" for _number in range(_TWO_CUBICS)
    )


def _disc(chance: random.Random, radius: float) -> str:
    arc = f"a{radius} {radius} 0 1 0"
    return f"M{_somewhere(chance)}{arc} {2 * radius} 0{arc} {-2 * radius} 0z"


def _colour(chance: random.Random) -> str:
    return f"#{chance.randrange(1 << 24):06x}"


CASES: dict[str, Callable[[int, random.Random], str]] = {
    "strokes": lambda n, chance: f'<path d="{_curve(chance)}" fill="none" stroke="black"/>',
    "classes": lambda n, chance: (
        f'<style>.c{n}{{fill:none;stroke:{_colour(chance)}}}</style><path class="c{n}" d="{_curve(chance)}"/>'
    ),
    "copies": lambda n, chance: f'<use href="#leaf" transform="translate({_somewhere(chance)})"/>',
    "clipped": lambda n, chance: (
        f'<path clip-path="url(#round)" d="{_curve(chance)}" fill="none" stroke="red"/>'
    ),
    "thin-fills": lambda n, chance: f'<path d="M{_somewhere(chance)}h30v2h-28v20h-2z"/>',
    "overlapping-fills": lambda n, chance: f'<path d="{_disc(chance, 20)}" fill="{_colour(chance)}"/>',
    "black-fills": lambda n, chance: f'<path d="{_disc(chance, 20)}"/>',
    "edged-fills": lambda n, chance: f'<path d="M{_somewhere(chance)}q10 20 30 0t20 5" stroke="red"/>',
    "nested-fills": lambda n, chance: (
        f'<circle cx="500" cy="500" r="{500 - n / 21}" fill="{_colour(chance)}"/>'
    ),
}


def drawing(case: str, count: int) -> str:
    chance = random.Random(0)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_SIDE} {_SIDE}"><defs>'
        '<path id="leaf" d="M0 0q20 -15 40 0q-20 15 -40 0" fill="none" stroke="green"/>'
        '<clipPath id="round"><circle cx="500" cy="500" r="480"/></clipPath></defs>'
        f"{''.join(CASES[case](n, chance) for n in range(count))}</svg>"
    )


def cpu_seconds(case: str, count: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "drawing.svg"
        path.write_text(drawing(case, count), "utf-8")
        started = time.process_time()
        from_svg(path)
        return time.process_time() - started


def measure(run: BenchRun) -> Results:
    for case in run.cases:
        if case not in CASES:
            raise UserError(
                _('There is no case "{case}"; choose from {cases}.', case=case, cases=", ".join(CASES))
            )
    counts = _QUICK_COUNTS if run.quick else _COUNTS
    rows = []
    for case in run.each(run.cases or list(CASES)):
        few, many = (cpu_seconds(case, count) for count in counts)
        rows.append((case, few, many, many / few if few else None))  # Windows' clock is coarse
    columns = ("Case", *(f"{count:,} paths" for count in counts), "Ratio")
    note = "The drawings are generated. A ratio of 10 means that the time grows in step with the paths."
    return Results([ResultTable("svg", "CPU seconds to import an SVG", columns, rows)], [note])
