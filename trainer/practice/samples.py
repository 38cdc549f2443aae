"""The samples of one piece of ink."""

from collections.abc import Sequence

from trainer.rig.devices import PenSample

_TIMED_SHARE = 0.7  # of a piece's samples must have a measured time


def is_timed(samples: Sequence[PenSample]) -> bool:
    return sum(sample.timed for sample in samples) >= _TIMED_SHARE * len(samples)
