"""How far each measure of the check-up moves when the writing has not really changed.

`python -m trainer.bench.check_up FILE` reads JSON lines, each with a `label`, a `writer` and `strokes` in mm.
"""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from pathlib import Path

import numpy as np

from trainer.files import read_text
from trainer.geometry import Array
from trainer.library import Ruling
from trainer.practice import assess_writing
from trainer.practice.checkup import MEASURES
from trainer.scoring.writing import WritingReport

_LARGEST_FILE_MB = 200
_FEWEST_LETTERS, _MOST_LETTERS = 15, 40  # about as many as each part of a check-up has
_LEAST_LEGIBLE = 0.4
_PERCENTILE = 95
# In x-heights.
_WARP, _WAVELENGTHS = 0.04, (1.5, 6.0)
_STROKE_SHIFT = 0.03
_PIXEL = 0.04  # a fifth of a millimetre on rows of 5 mm
_SECONDS = 30.0  # the phrases have no clock, so pace moves only with what is read


def disturbed(ink: Sequence[Array], x_height_mm: float, chance: np.random.Generator) -> list[Array]:
    """Gently warped, with each stroke moved a little, and rounded to pixels."""
    waves = chance.normal(size=(2, 2))
    waves *= 2 * np.pi / (np.linalg.norm(waves, axis=0) * chance.uniform(*_WAVELENGTHS, 2))
    phases = chance.uniform(0, 2 * np.pi, 2)
    lines = (line / x_height_mm for line in ink)
    moved = (
        line + _WARP * np.sin(line @ waves + phases) + chance.normal(0, _STROKE_SHIFT, 2) for line in lines
    )
    return [(line / _PIXEL).round() * _PIXEL * x_height_mm for line in moved]


def twice(text: str, ink: Sequence[Array], chance: np.random.Generator) -> list[WritingReport]:
    """Two disturbed copies, assessed on lines ruled to suit the writer. Empty if it cannot be read."""
    plain = assess_writing(text, ink)
    height = plain.x_height_mm
    if not height or (plain.legibility or 0) < _LEAST_LEGIBLE:
        return []
    bases = [(row.base_line[0][1] + row.base_line[1][1]) / 2 for row in plain.rows if row.base_line]
    rulings = [Ruling(base - 2 * height, base - height, base, base + height) for base in bases]
    return [assess_writing(text, _timed(disturbed(ink, height, chance)), rulings) for _copy in range(2)]


def _timed(ink: Sequence[Array]) -> list[Array]:
    counts = np.cumsum([len(line) for line in ink])
    clocks = np.split(np.linspace(0, _SECONDS, counts[-1]), counts[:-1])
    return [np.column_stack(pair) for pair in zip(ink, clocks, strict=True)]


def phrases_in(path: Path) -> Iterator[tuple[str, str, list[Array]]]:
    for line in read_text(path, _LARGEST_FILE_MB).splitlines():
        phrase = json.loads(line)
        if _FEWEST_LETTERS <= sum(map(str.isalnum, phrase["label"])) <= _MOST_LETTERS:
            ink = [np.array(stroke, float)[:, :2] for stroke in phrase["strokes"]]
            yield phrase["writer"], phrase["label"], ink


def noise_table(pairs: Iterable[Sequence[WritingReport]]) -> Iterator[str]:
    read = [pair for pair in pairs if pair]
    yield f"{'measure':20}{'pairs':>8}{'median':>8}{'p95':>8}{'limit':>8}{'beyond':>8}"
    for measure in MEASURES:
        values = ((measure.read(first), measure.read(second)) for first, second in read)
        moved = [abs(measure.difference(a, b)) for a, b in values if a is not None and b is not None]
        if moved:
            median, high = np.percentile(moved, [50, _PERCENTILE])
            beyond = sum(one > measure.noise for one in moved)
            yield f"{measure.key:20}{len(moved):8}{median:8.3f}{high:8.3f}{measure.noise:8g}{beyond:8}"


def main(path: Path) -> None:
    copies: list[list[WritingReport]] = []
    by_writer: dict[str, list[WritingReport]] = {}
    for seed, (writer, text, ink) in enumerate(phrases_in(path)):
        copies.append(twice(text, ink, np.random.default_rng(seed)))
        by_writer.setdefault(writer, []).extend(copies[-1][:1])
    others = (pair for reports in by_writer.values() for pair in combinations(reports, 2))
    lines = [
        "One phrase, disturbed twice",
        *noise_table(copies),
        "",
        "Two phrases by one writer",
        *noise_table(others),
    ]
    sys.stdout.write("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
