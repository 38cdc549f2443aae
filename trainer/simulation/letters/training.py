"""Trains the letter reader on distortions of our own forms. Run it with `python -m`."""

import math
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from trainer.authoring.school import STYLES, school_lesson
from trainer.files import replacing
from trainer.geometry.lines import Line, to_line
from trainer.scoring.letters import reader
from trainer.scoring.letters.forms import CASES, case_of, known_forms
from trainer.scoring.letters.reader import Layers, Table
from trainer.scoring.letters.shape import Shape
from trainer.simulation.letters.hands import handwritten, in_a_word, in_another_hand, scribble

_EXAMPLES = 600_000
_EXAMPLES_PER_SEED = 5_000
_HIDDEN = (320, 160)
_EPOCHS = 12
_BATCH = 256
_LEARNING_RATE = 2e-3
_WEIGHT_DECAY = 0.05
_DOUBT = 0.02  # the share of each answer that is spread over the others, so that chances are not too sure
_NOISE = 0.04  # on the pictures

# Shares of the examples.
_SCRIBBLES = 0.04
_MIRRORED = 0.05
_OTHER_CASE = 0.02
_SCHOOL_ALPHABETS = 0.12
_JOINED = 0.2  # of the small letters

# Letters that look like nothing in the other case, so that an A is no a.
_ONLY_THIS_CASE = "ABDEHNRTabdefghqrt"
# In a mirror these are close to another character, and teach nothing about what is no letter.
_MIRRORED_INTO_ANOTHER = "gjszJLSZ25"


@cache
def _school_letter(character: str, style: str) -> list[Line]:
    return [to_line(line) for line in school_lesson(character, style=style).lines]


def _written(character: str, rng: Generator) -> list[Line]:
    if rng.random() < _SCHOOL_ALPHABETS:
        return in_another_hand(_school_letter(character, str(rng.choice(STYLES))), rng, rng.uniform(0.2, 1.2))
    sketches = known_forms().sketches[character]
    sketch = sketches[rng.integers(len(sketches))]
    in_one_line = sum(len(stroke[0]) > 1 for stroke in sketch) == 1 or character in "ft"
    if character.islower() and in_one_line and rng.random() < _JOINED:
        sketch = in_a_word(sketch, rng)
    return handwritten(sketch, rng)


def _example(rng: Generator) -> tuple[list[Line], str, str]:
    """Ink, the case that it is read in, and the right answer."""
    kind = rng.random()
    if kind < _SCRIBBLES:
        return scribble(rng), CASES[rng.integers(len(CASES))], reader.NO_LETTER
    if kind < _SCRIBBLES + _MIRRORED:
        character = str(
            rng.choice([one for one in known_forms().lopsided if one not in _MIRRORED_INTO_ANOTHER])
        )
        return [-line.conj() for line in _written(character, rng)], case_of(character), reader.NO_LETTER
    if kind < _SCRIBBLES + _MIRRORED + _OTHER_CASE:
        character = str(rng.choice(list(_ONLY_THIS_CASE)))
        return _written(character, rng), case_of(character.swapcase()), reader.NO_LETTER
    character = str(rng.choice(list("".join(CASES))))
    return _written(character, rng), case_of(character), character


def examples(seed: int, count: int = _EXAMPLES_PER_SEED) -> tuple[Table, NDArray[np.intp]]:
    """Pictures, and for each the output that should win."""
    rng = np.random.default_rng(seed)
    pictures, answers = [], []
    for _ in range(count):
        ink, case, answer = _example(rng)
        pictures.append(reader.picture(Shape.of(ink)))
        answers.append(reader.outputs_of(case).start + [*case, reader.NO_LETTER].index(answer))
    return np.array(pictures), np.array(answers)


def train(pictures: Table, answers: NDArray[np.intp], epochs: int = _EPOCHS) -> Layers:
    """Cross-entropy within each example's own case, by Adam with weight decay and a falling rate."""
    rng = np.random.default_rng(0)
    widths = (pictures.shape[1], *_HIDDEN, reader.outputs_of(CASES[-1]).stop)
    layers = [
        (
            rng.normal(0, math.sqrt(2 / before), (before, after)).astype(np.float32),
            np.zeros(after, np.float32),
        )
        for before, after in pairwise(widths)
    ]
    tables = [table for layer in layers for table in layer]
    means, squares = [np.zeros_like(table) for table in tables], [np.zeros_like(table) for table in tables]
    steps = epochs * len(answers) // _BATCH
    for step in range(1, steps + 1):
        batch = rng.integers(len(answers), size=_BATCH)
        noise = _NOISE * (rng.random((_BATCH, widths[0]), np.float32) - 0.5) * math.sqrt(12)
        slopes = _slopes(layers, (pictures[batch] + noise).astype(np.float32), answers[batch])
        rate = _LEARNING_RATE * (1 + math.cos(math.pi * step / steps)) / 2
        for table, slope, mean, square in zip(tables, slopes, means, squares, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.001 * (slope**2 + 1e-16 - square)
            change = mean / (1 - 0.9**step) / np.sqrt(square / (1 - 0.999**step))
            table -= rate * (change + _WEIGHT_DECAY * table)
    return layers


def _slopes(layers: Layers, pictures: Table, answers: NDArray[np.intp]) -> list[Table]:
    """Of the loss, against each layer's weights and biases."""
    *inputs, scores = reader.activations(layers, pictures)
    case_of_output = np.repeat(np.arange(len(CASES)), [len(case) + 1 for case in CASES])
    in_case = case_of_output == case_of_output[answers, None]
    wanted = _DOUBT * in_case / in_case.sum(axis=1, keepdims=True)
    wanted[np.arange(len(answers)), answers] += 1 - _DOUBT
    error = ((reader.shares(np.where(in_case, scores, -np.inf)) - wanted) / len(answers)).astype(np.float32)
    slopes: list[Table] = []
    for (weights, _), values in zip(layers[::-1], inputs[::-1], strict=True):
        slopes = [values.T @ error, error.sum(axis=0), *slopes]
        if values is not pictures:
            error = (error @ weights.T) * (values > 0)
    return slopes


def save(layers: Layers, path: Path) -> None:
    with replacing(path) as draft, draft.open("wb") as file:
        np.savez_compressed(file, *(table.astype(np.float16) for layer in layers for table in layer))


def main() -> None:
    with ProcessPoolExecutor() as workers:
        made = list(workers.map(examples, range(_EXAMPLES // _EXAMPLES_PER_SEED)))
    (unseen, right), *rest = made
    pictures, answers = zip(*rest, strict=True)
    layers = train(np.concatenate(pictures), np.concatenate(answers))
    save(layers, reader.weights_file())
    scores = reader.activations(layers, unseen)[-1]
    winners = [scores[:, outputs].argmax(axis=1) + outputs.start for outputs in map(reader.outputs_of, CASES)]
    print(
        f"Read rightly, of simulated letters kept back: {(np.array(winners) == right).any(axis=0).mean():.1%}"
    )


if __name__ == "__main__":
    main()
