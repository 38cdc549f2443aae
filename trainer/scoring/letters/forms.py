"""The forms in which people write each letter and digit, read from assets/letters/forms.toml."""

import string
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

import numpy as np

from trainer.folders import shipped
from trainer.geometry.lines import Line

MIDDLE, BASE = 5.0, 10.0  # two of the ruled lines, in the file's units
CASES = (string.ascii_lowercase, string.ascii_uppercase, string.digits)
_STEPS_BETWEEN_POINTS = 6

Sketch: TypeAlias = list[list[Line]]  # for each stroke, the points of each run from corner to corner


@dataclass(frozen=True)
class Forms:
    sketches: Mapping[str, list[Sketch]]  # by character
    ordered: str  # characters whose strokes must come in order
    lopsided: str  # characters that people mirror by mistake


@cache
def known_forms() -> Forms:
    tables = tomllib.loads((shipped("assets") / "letters" / "forms.toml").read_text("utf-8"))
    sketches = {
        character: [read_sketch(form, tables["parts"]) for form in forms]
        for character, forms in tables["forms"].items()
    }
    return Forms(sketches, tables["ordered"], tables["lopsided"])


def case_of(character: str) -> str:
    """The characters that this one must be told from; none if it has no forms."""
    return next((case for case in CASES if len(character) == 1 and character in case), "")


def read_sketch(form: str, parts: Mapping[str, str]) -> Sketch:
    spelled_out = " ".join(parts.get(word, word) for word in form.split())
    sketch = []
    for stroke in spelled_out.split("|"):
        runs: list[Line] = []
        for run in stroke.split(">"):
            points = [complex(*map(float, point.split(","))) for point in run.split()]
            if runs and points[0] != runs[-1][-1]:
                points.insert(0, runs[-1][-1])
            runs.append(np.array(points))
        sketch.append(runs)
    return sketch


def strokes_of(sketch: Sketch) -> list[Line]:
    return [np.concatenate([_curve_through(run) for run in runs]) for runs in sketch]


def _curve_through(points: Line) -> Line:
    """A cubic spline whose speed follows each span's length, so that uneven spacing makes no loops."""
    if len(points) < 3:
        return points
    spans = np.diff(points)
    lengths = np.abs(spans) + 1e-9
    headings = spans / lengths
    # A point between a long span and a short one keeps to the long one, so that stems stay straight.
    inner = (spans[:-1] + spans[1:]) / (lengths[:-1] + lengths[1:])
    first, last = 1.5 * headings[0] - inner[0] / 2, 1.5 * headings[-1] - inner[-1] / 2
    tangents = np.concatenate(([first], inner, [last]))
    t = np.arange(_STEPS_BETWEEN_POINTS) / _STEPS_BETWEEN_POINTS
    curve = (
        points[:-1, None]
        + spans[:, None] * t**2 * (3 - 2 * t)
        + (tangents[:-1] * lengths)[:, None] * t * (1 - t) ** 2
        - (tangents[1:] * lengths)[:, None] * t**2 * (1 - t)
    )
    return np.append(curve.ravel(), points[-1])
