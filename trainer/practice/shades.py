"""The colour of ink by how far it is off, the same in a replay, a chart and a report."""

from collections.abc import Sequence

import numpy as np

from trainer.geometry import Array

STOPS = (0.25, 0.55, 1.0)  # of the tolerance: where the theme's `near`, `astray` and `far` are pure


def shades(off: Array, colours: Sequence[str]) -> Array:
    """RGB rows for errors given as shares of the tolerance, from one `#rrggbb` colour for each stop."""
    channels = np.array([list(bytes.fromhex(colour[1:7])) for colour in colours]).T
    return np.stack([np.interp(off, STOPS, channel) for channel in channels], axis=1)
