"""Reads which letter or digit a shape is, whatever the order and direction of its strokes.

The shape becomes a small blurred picture of where its lines run, and a small network reads that. The network
has seen nothing but distortions of our own forms: `trainer.simulation.letters.training` makes it.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from trainer.folders import shipped
from trainer.scoring.letters.forms import CASES
from trainer.scoring.letters.shape import Shape

NO_LETTER = ""
_CELLS = 10  # across and down
_REACH = 2.1  # spreads, from the centre to the outermost cells
_BLUR = 0.6  # cells
_ORIENTATIONS = np.exp(2j * np.pi * np.arange(4) / 4)  # as doubled angles, so that up is the same as down
_NARROWEST = 0.08  # width against height, or height against width

Table: TypeAlias = NDArray[np.float32]
Layers: TypeAlias = Sequence[tuple[Table, Table]]  # weights and biases


def picture(shape: Shape) -> Table:
    """How much line runs through each cell in each of four orientations, the dots, and the proportions."""
    points, headings = shape.squared
    centres = np.linspace(-_REACH, _REACH, _CELLS)
    blur = _BLUR * (centres[1] - centres[0])
    across, down = (
        np.exp(-0.5 * ((places.clip(-_REACH, _REACH)[:, None] - centres) / blur) ** 2)
        for places in (points.real, points.imag)
    )
    alignment = np.maximum((headings[:, None] ** 2 * _ORIENTATIONS.conj()).real, 0) ** 2
    channels = np.column_stack((alignment, shape.is_dot)) * shape.shares[:, None]
    cells = (channels[:, :, None] * down[:, None, :]).reshape(len(points), -1).T @ across
    width, height = shape.spreads
    least = _NARROWEST * max(shape.units)
    return np.append(3 * np.sqrt(cells.ravel()), math.log(max(width, least) / max(height, least))).astype(
        np.float32
    )


def likeness(one: Shape, other: Shape) -> float:
    """The cosine between two pictures: one for the same shape, and near nothing for lines that cross."""
    return float(_unit_picture(one) @ _unit_picture(other))


@lru_cache(maxsize=1024)
def _unit_picture(shape: Shape) -> Table:
    cells = picture(shape)[:-1]
    return np.asarray(cells / np.linalg.norm(cells))


def outputs_of(case: str) -> slice:
    """Each case has an output for each of its characters, and a last one for anything else."""
    first = sum(len(earlier) + 1 for earlier in CASES[: CASES.index(case)])
    return slice(first, first + len(case) + 1)


def activations(layers: Layers, pictures: Table) -> list[Table]:
    """What goes into each layer, and lastly what comes out."""
    values = [pictures]
    for weights, biases in layers[:-1]:
        values.append(np.maximum(values[-1] @ weights + biases, 0))
    weights, biases = layers[-1]
    return [*values, values[-1] @ weights + biases]


def shares(scores: Table) -> Table:
    odds = np.exp(scores - scores.max(axis=-1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=-1, keepdims=True))


def chances(shape: Shape, case: str) -> dict[str, float]:
    """How likely the shape is to be each character of the case, or `NO_LETTER`."""
    scores = _scores(shape)[outputs_of(case)]
    return dict(zip([*case, NO_LETTER], shares(scores).tolist(), strict=True))


@lru_cache(maxsize=512)  # in a word, one piece of ink is tried as several letters
def _scores(shape: Shape) -> Table:
    return activations(_trained(), picture(shape))[-1]


def weights_file() -> Path:
    return shipped("assets") / "letters" / "reader.npz"


@cache
def _trained() -> Layers:
    return read_layers(weights_file())


def read_layers(path: Path) -> Layers:
    with np.load(path) as stored:
        tables = [stored[name].astype(np.float32) for name in stored.files]
    return list(zip(tables[::2], tables[1::2], strict=True))
