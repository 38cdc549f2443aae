"""Strokes to experiment on. The paper does not publish its six shapes, so these are ours, after its names."""

import math

import numpy as np

from trainer.geometry import PAGE_MM, Points, fit_to_box
from trainer.geometry.pathdata import parse_path

_DOG = (
    "M 38 30 C 44 18 52 14 62 16 L 70 4 C 76 10 78 18 77 26 C 82 40 92 44 106 44 L 146 44 "
    "C 156 40 162 30 164 18 C 174 30 170 46 160 56 C 164 70 166 84 164 102 L 146 102 C 148 90 144 80 136 74 "
    "C 122 78 106 78 94 76 L 92 102 L 72 102 C 76 84 72 70 62 56 C 48 58 30 56 20 48 C 16 42 18 36 24 34 Z"
)
_JOINED = (
    "M 0 30 C 10 22 16 8 12 1 C 6 -4 3 26 11 30 C 15 30 18 22 20 15 L 20 30 L 20 20 C 22 13 29 13 29 20 "
    "L 29 30 L 29 20 C 31 13 38 13 38 20 C 38 34 42 30 46 20 C 48 14 55 14 58 18 C 55 14 46 14 46 23 "
    "C 46 33 57 32 58 18 L 58 27 C 58 32 62 30 65 26"
)
_CENTRE = complex(*PAGE_MM) / 2


def _points(line: np.ndarray) -> Points:
    """From complex millimetres about the middle of the page."""
    return np.column_stack([(line + _CENTRE).real, (line + _CENTRE).imag])


def study_shapes() -> dict[str, Points]:
    """Their sizes are chosen to fill most of the page."""
    share = np.linspace(0.0, 1.0, 401)
    turn = np.exp(2j * np.pi * share)
    return {
        "circle": _points(-45j * turn.conj()),
        "line": _points(np.array([-70.0, 70.0])),
        "spiral": _points((8 + 42 * share) * np.exp(5j * np.pi * share)),
        "sinus": _points(180 * (share - 0.5) - 30j * np.sin(4 * np.pi * share)),
        "dog": fit_to_box(parse_path(_DOG, 0.05), (30, 15), (200, 115))[0],
        "ellipse": _points(-75 * turn.real + 38j * turn.imag),
    }


def corner(turn_deg: float, leg_mm: float = 50.0) -> Points:
    """Two straight legs, the second turned from the first by the angle."""
    half = math.radians(turn_deg) / 2
    line = leg_mm * np.array([-np.exp(-1j * half), 0, np.exp(1j * half)])
    return _points(line - line[0].imag * 0.5j)  # centred between the corner and the ends


def handwriting(height_mm: float = 30.0) -> Points:
    """One stroke with a loop, a crossing, retraced stems and cusps: something like a joined "lma"."""
    return fit_to_box(parse_path(_JOINED, 0.01), (15, 40), (215, 40 + height_mm))[0]
