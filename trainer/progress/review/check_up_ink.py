"""A check-up's ink, cut out for showing: whole samples at one scale, and single letters."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from trainer.geometry import Points, bounds
from trainer.library import Ruling
from trainer.practice.checkup import CheckUp, Part, Sample
from trainer.progress.model import DamagedError
from trainer.progress.store import Store
from trainer.scoring.writing import LetterReport

_MARGIN_MM = 3.0
_LETTER_MARGIN = 0.3  # x-heights


@dataclass(frozen=True)
class Cutting:
    """Some ink on its rows. All is in millimetres."""

    lines: list[Points]
    rulings: tuple[Ruling, ...]
    corner: Points  # the top left
    size: Points


def read_cutting(store: Store, sample: Sample) -> Cutting | None:
    """None if its ink is damaged."""
    try:
        record = store.attempts.record(sample.summary.id)
    except DamagedError:
        return None
    lines = [piece.samples[:, :2] for piece in record.drawing]
    if not lines:
        return None
    low, high = bounds(lines)
    rulings = tuple(one for one in record.lesson.rulings if one.top < high[1] and one.base > low[1])
    low[1] = min([low[1], *(one.top for one in rulings)])
    high[1] = max([high[1], *(one.bottom for one in rulings)])
    return Cutting(lines, rulings, low - _MARGIN_MM, high - low + 2 * _MARGIN_MM)


def letter_cutting(whole: Cutting, sample: Sample, letter: LetterReport) -> Cutting:
    """The letter alone, with the whole height of its row."""
    lines = [whole.lines[span.piece][span.first : span.last + 1] for span in letter.ink]
    low, high = bounds(lines)
    middle = (low[1] + high[1]) / 2
    rulings = tuple(sorted(whole.rulings, key=lambda one: abs((one.middle + one.base) / 2 - middle))[:1])
    low[1] = min([low[1], *(one.top for one in rulings)])
    high[1] = max([high[1], *(one.bottom for one in rulings)])
    margin = _LETTER_MARGIN * sample.conditions.x_height_mm
    return Cutting(lines, rulings, low - margin, high - low + 2 * margin)


@dataclass(frozen=True)
class Spread:
    """Samples to show side by side. Every frame is equally wide in millimetres, so they share one scale."""

    cuttings: dict[str, Cutting | None]  # by attempt id
    width_mm: float
    heights_mm: dict[Part, float]  # of the parts that there are


def read_spread(store: Store, check_ups: Iterable[CheckUp]) -> Spread:
    samples = [sample for check_up in check_ups for sample in check_up.samples]
    cuttings = {sample.summary.id: read_cutting(store, sample) for sample in samples}
    sizes: dict[Part, Points] = {}
    for sample in samples:
        if cutting := cuttings[sample.summary.id]:
            sizes[sample.part] = np.maximum(sizes.get(sample.part, cutting.size), cutting.size)
    width_mm = max((float(size[0]) for size in sizes.values()), default=1.0)
    return Spread(cuttings, width_mm, {part: float(sizes[part][1]) for part in Part if part in sizes})
