"""How quick `assess_writing` is as the text grows, and what it finds in simulated hands."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.geometry import Array
from trainer.geometry.lines import along, between, to_line, to_points
from trainer.practice import assess_writing
from trainer.practice.assessing import MOST_LETTERS
from trainer.simulation.writing.hands import Hand
from trainer.simulation.writing.pages import page_of

_ROWS = ("five big dogs jump along", "we hop back to the quarry")
_LETTERS_A_ROW = 20
_SAMPLE_MM = 0.2
_TEXTS = ("the quick brown fox", "jumps over a lazy dog", "Sam had 7 big pizzas")
_OTHER_TEXTS = ("pay wedge atzsk dms", "hrtko bkya w kegr fsb", "Ody wze 4 trk gomkwb")
_OFTEN_REVERSED = "bdpqsz7"

_HANDS: dict[str, Callable[[Generator], Hand]] = {
    "A child's print": Hand.of_a_child,
    "The same, by mouse": lambda rng: replace(Hand.of_a_child(rng), pixel=0.04, coarseness=3),
    "Joined": lambda rng: replace(Hand.of_anyone(rng), joining=1.0, odd_strokes=0.0),
}


def _closely_sampled(table: Array) -> Array:
    """As a slow hand on a quick tablet gives it."""
    line = to_line(table)
    distances = along(line)
    return to_points(between(line, distances, np.arange(0, distances[-1] + _SAMPLE_MM, _SAMPLE_MM)))


def _cpu_ms(text: str, ink: list[Array], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        assess_writing(text, ink)
        times.append(1000 * (time.process_time() - start))
    return min(times)


def _times(run: BenchRun, rng: Generator) -> ResultTable:
    rows: list[tuple[Cell, ...]] = []
    assess_writing("a", page_of("a", Hand(), rng))  # the first call also reads the networks and the forms
    for letters in run.each((20, 40) if run.quick else (20, 40, 100, 240, MOST_LETTERS), end=0.5):
        text = "\n".join(_ROWS[row % len(_ROWS)] for row in range(letters // _LETTERS_A_ROW))
        count = len("".join(text.split()))
        inks = [list(map(_closely_sampled, page_of(text, Hand(joining=share), rng))) for share in (0.0, 1.0)]
        printed, joined = (_cpu_ms(text, ink, repeats=1 if run.quick else 3) for ink in inks)
        rows.append((count, printed, joined, max(printed, joined) / count))
    title = f"CPU time of `assess_writing`, with a sample every {_SAMPLE_MM} mm"
    return ResultTable("writing-times", title, ("Letters", "Print, ms", "Joined, ms", "A letter, ms"), rows)


def _percent(found: list[bool | None]) -> float | None:
    return 100 * sum(map(bool, found)) / len(found) if found else None


def _hands(run: BenchRun, rng: Generator) -> ResultTable:
    rows: list[tuple[Cell, ...]] = []
    for name, make in run.each(list(_HANDS.items()), start=0.5):
        own, other, found, false = [], [], [], []
        for number in range(1 if run.quick else 30):
            hand, text = make(rng), _TEXTS[number % len(_TEXTS)]
            reversible = [place for place, one in enumerate(text.replace(" ", "")) if one in _OFTEN_REVERSED]
            backwards = set() if hand.joining else set(rng.choice(reversible, 2, replace=False).tolist())
            ink = page_of(text, hand, rng, backwards=backwards)
            for place, letter in enumerate(assess_writing(text, ink).letters):
                if place in backwards:
                    found.append(letter.reversed)
                else:
                    own.append(letter.legible)
                    false.append(letter.reversed)
            other += [one.legible for one in assess_writing(_OTHER_TEXTS[number % len(_TEXTS)], ink).letters]
        rows.append((name, len(own), *map(_percent, (own, other, found, false))))
    columns = ("Hand", "Letters", "Legible, %", "As another text, %", "Reversals found, %", "Falsely, %")
    return ResultTable("writing-hands", "Simulated hands", columns, rows)


def measure(run: BenchRun) -> Results:
    rng = np.random.default_rng(run.seed)
    note = "No person wrote this ink. The reader was trained on the same simulation, which flatters it."
    return Results([_times(run, rng), _hands(run, rng)], [note])
