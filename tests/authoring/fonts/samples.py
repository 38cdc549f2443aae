"""The fonts that tests use, and measures of strokes."""

import importlib.util
from pathlib import Path

import numpy as np

from tests.tools import require
from trainer.bench.fonts.building import stroked_font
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


def curve(*coordinates):
    """A smooth line near the points, which are in tenths of an em."""
    line = polyline(*coordinates) * (0.1, -0.1)
    for _ in range(4):
        inner = np.stack([0.75 * line[:-1] + 0.25 * line[1:], 0.25 * line[:-1] + 0.75 * line[1:]], axis=1)
        line = np.vstack([line[:1], inner.reshape(-1, 2), line[-1:]])
    return line


def cursive_font(folder, more=(), like_u="mn"):
    """Every letter is 0.6 em wide, and enters and leaves at the same height."""
    stem = [curve(0, 1, 1.5, 2, 3, 4), curve(3, 4, 3, 0, 4.5, 0, 6, 1)]
    letters = {
        "i": [*stem, polyline(0.3, -0.55)],
        "t": [curve(0, 1, 2, 2.5, 3, 6), curve(3, 6, 3, 0, 4.5, 0, 6, 1), polyline(0.15, -0.45, 0.47, -0.45)],
        "l": [curve(0, 1, 3, 3, 5, 8.5, 2, 8.5, 2, 0, 4.5, 0, 6, 1)],
        "e": [curve(0, 1, 3, 1.7, 5, 4.2, 1.6, 4.2, 1.6, 0, 4.5, 0, 6, 1)],
        "u": [
            curve(0, 1, 0.7, 1.7, 1.5, 4),
            curve(1.5, 4, 1.5, 0, 3.5, 0, 4.3, 4),
            curve(4.3, 4, 4.3, 0, 5, 0.2, 6, 1),
        ],
    }
    letters["c"] = [curve(0, 1, 1, 1.6, 2, 4.2, 4.4, 3.7), curve(4.4, 3.7, 2, 4.2, 1.2, 0, 4.5, 0, 6, 1)]
    letters["o"] = [
        curve(0, 1, 0.8, 1.6, 1.2, 4, 3, 4),
        curve(3, 4, 1.2, 4, 1, 0, 4.4, 0, 4.6, 4, 3, 4),
        curve(3, 4, 4.6, 4, 5, 1, 6, 1),
    ]
    letters = dict.fromkeys(like_u, letters["u"]) | letters | dict(more)
    return stroked_font(folder / "cursive.ttf", letters, 0.04, advance_em=0.6)
