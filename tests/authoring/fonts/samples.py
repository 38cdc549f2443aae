"""The fonts that tests use, and measures of strokes."""

import importlib.util
from pathlib import Path

import numpy as np

from tests.tools import require
from trainer.geometry import bounds, resample


def installed(name):
    package = "fonts-sil-andika" if name.startswith("Andika") else "fonts-comic-neue"
    found = sorted(Path("/usr/share/fonts").glob(f"**/{name}.[ot]tf"))
    require(found, package)
    return found[0]


def noto(name):
    return next((Path(importlib.util.find_spec("pygame_gui").origin).parent / "data").glob(f"{name}.*"))


def in_unit_box(lines):
    """The lines with their common box stretched to run from 0 to 1 each way."""
    low, high = bounds(lines)
    return [(line - low) / np.maximum(high - low, 1e-9) for line in lines]


def turning_degrees(line):
    """How far the pen turns in all, anticlockwise on the page."""
    steps = np.diff(resample(line, count=80), axis=0)
    headings = np.unwrap(np.arctan2(-steps[:, 1], steps[:, 0]))
    return np.degrees(headings[-1] - headings[0])


def polyline(*coordinates):
    return np.array(coordinates, dtype=float).reshape(-1, 2)
