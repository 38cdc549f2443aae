"""The measure of Langerak et al.: resample the ink evenly, and average its distance to the model."""

from collections.abc import Sequence

from trainer.geometry.lines import Line, nearest_distances, spread_over

_SAMPLES = 1000


def mean_error_mm(model: Sequence[Line], ink: Sequence[Line]) -> float:
    """Zero for no ink."""
    return float(nearest_distances(spread_over(ink, _SAMPLES), model).mean()) if len(ink) else 0.0
