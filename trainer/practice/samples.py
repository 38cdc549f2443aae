"""The samples of one piece of ink."""

from collections.abc import Sequence

import numpy as np

from trainer.geometry import Array, Points
from trainer.practice.pens import SETTLES_AFTER, InkPen, ink_line
from trainer.rig.devices import PenSample

_TIMED_SHARE = 0.7  # of a piece's samples must have a measured time
_CONTEXT_SAMPLES = 32  # what a pen needs of the samples before those it is drawing


def is_timed(samples: Sequence[PenSample]) -> bool:
    return sum(sample.timed for sample in samples) >= _TIMED_SHARE * len(samples)


def sample_table(samples: Sequence[PenSample], began_at: float) -> Array:
    """Rows of x, y and seconds, and pressure if every sample has it."""
    if any(sample.pressure is None for sample in samples):
        return np.array([(sample.x, sample.y, sample.t - began_at) for sample in samples])
    return np.array([(sample.x, sample.y, sample.t - began_at, sample.pressure) for sample in samples])


def fresh_ink(wet: Sequence[PenSample], pen: InkPen, painted: int) -> tuple[Points, Array, int]:
    """The line from the last of the `painted` samples on, its widths, and how many points are now final."""
    first = max(0, painted - 1)
    # The pen's width depends on when it landed, and on the samples just before.
    recent_from = max(1, first - _CONTEXT_SAMPLES)
    left_out = recent_from - 1
    points, widths = ink_line(sample_table([wet[0], *wet[recent_from:]], 0.0), pen, first - left_out)
    final = len(wet) - SETTLES_AFTER
    return points, widths, final - first if final > painted else 0
