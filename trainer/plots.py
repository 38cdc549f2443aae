"""The look of our plots. They are drawn without pyplot, so they need no display."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from trainer.files import replacing

INK = "#26303f"
OURS = "#0d7a74"  # our results
PAPER = "#b5244f"  # the published paper's
MUTED = "#8a8f98"
GOLD = "#d98a00"
_GRID = "#e8e8e8"


def panels(rows: int, columns: int, size: tuple[float, float] = (4.6, 3.5)) -> tuple[Figure, list[Any]]:
    """A figure and its axes, row by row. `size` is each panel's, in inches."""
    figure = Figure(figsize=(size[0] * columns, size[1] * rows), layout="constrained")
    axes = list(np.ravel(figure.subplots(rows, columns)))
    for panel in axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(color=_GRID, linewidth=0.6)
        panel.set_axisbelow(True)
    return figure, axes


def as_page(panel: Any, title: str) -> None:
    """Makes a panel show ink as it lies on the page: true proportions, y down, no axes."""
    panel.set_aspect("equal", adjustable="datalim")
    panel.invert_yaxis()
    panel.set_axis_off()
    panel.set_title(title)


def save(figure: Figure, path: Path) -> None:
    with replacing(path) as draft:
        figure.savefig(draft, dpi=100)
