"""Trains the reader of writing on simulated rows. Run it with `python -m`."""

import math
import string
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from trainer.geometry import Array
from trainer.scoring.letters.reader import Layers, Table, activations, shares
from trainer.scoring.writing import reader
from trainer.scoring.writing.candidates import Indices, candidates_of, features_of
from trainer.scoring.writing.cutting import CutRow, cut_row
from trainer.scoring.writing.strokes import rough_x_height, slant_of, stroke_of
from trainer.simulation.letters.training import save
from trainer.simulation.writing.hands import JOIN, SCRIBBLE, Hand, Writing, written

_SEEDS = 28
_ROWS_PER_SEED = 1000
_HIDDEN = (448, 224)
_STEPS = 18_000
_BATCH = 384
_LEARNING_RATE = 2e-3
_WEIGHT_DECAY = 0.08
_DOUBT = 0.01  # the share of each answer that is spread over the others, so that chances are not too sure
_DROPPED = 0.1  # the share of the features that is hidden at each step

# How much ink a candidate and a letter share, against all that either has.
_THE_LETTER, _AT_BEST_THE_LETTER, _NOT_THE_LETTER = 0.92, 0.72, 0.8
_OTHERS_PER_LETTER = 1.6  # examples of what is no letter

_SMALL = string.ascii_lowercase * 2 + "aaeeeeiioonnrrsstttllhdcum"
_ACCENTED = "áàâäçéèêëíîïñóôöúùûüßæœ"
_ACCENTED_CAPITALS = "ÄÉÈÖÜÑÇ"
_BACKWARDS = 0.2  # of printed letters that can be
_BASES = str.maketrans("áàâäçéèêëíîïñóôöúùûüÄÉÈÖÜÑÇ", "aaaaceeeeiiinooouuuuAEEOUNC")

Examples = tuple[NDArray[np.float16], Indices]


def _word(rng: Generator) -> str:
    def pick(characters: str) -> str:
        return characters[rng.integers(len(characters))]

    kind, length = rng.random(), int(rng.integers(1, 8))
    if kind < 0.06:
        return "".join(pick(string.digits) for _ in range(length))
    if kind < 0.16:
        return "".join(pick(string.ascii_uppercase) for _ in range(length))
    word = ""
    for place in range(length):
        odd = rng.random()
        if odd < (0.03 if place else 0.4):
            word += pick(string.ascii_uppercase * 6 + _ACCENTED_CAPITALS)
        elif odd > 0.95:
            word += pick(_ACCENTED + 3 * SCRIBBLE + "'--")
        else:
            word += word[-1] if word and odd > 0.91 else pick(_SMALL)
    return (pick("¿¡(") if kind > 0.96 else "") + word + (pick("...,,!?:;)") if rng.random() < 0.2 else "")


def _overlaps(row: CutRow, ink: Writing, count: int, firsts: Indices, ends: Indices) -> Array:
    """For each candidate and each letter. Joins count for nothing."""
    owned = np.zeros((len(row.parts) + 1, count))
    for number, part in enumerate(row.parts, start=1):
        samples = part.stroke.samples[part.first : part.last + 1].round().astype(np.intp)
        owners = ink.owners[part.stroke.piece][samples]
        owned[number] = np.bincount(owners[owners != JOIN], minlength=count)
    totals = owned.cumsum(axis=0)
    shared = totals[ends] - totals[firsts]
    overlaps = shared / (shared.sum(axis=1, keepdims=True) + totals[-1] - shared + 1e-9)
    # A full stop is little ink, but a letter with one is two characters.
    swallowed = (shared > 0.9 * totals[-1]) & (shared > 0)
    return np.asarray(overlaps * (swallowed.sum(axis=1, keepdims=True) < 2))


def _output_of(character: str, backwards: bool) -> int:
    if character == SCRIBBLE:
        return reader.NO_LETTER
    if backwards and character in reader.MIRROR_PAIRS:
        return reader.output_of(reader.MIRROR_PAIRS[character])
    return reader.output_of(character, backwards)


def _row_examples(rng: Generator) -> tuple[Table, Indices]:
    hand = Hand.of_anyone(rng)
    text = " ".join(_word(rng) for _ in range(rng.integers(1, 5)))
    characters = text.replace(" ", "").translate(_BASES)
    backwards = {
        number
        for number, character in enumerate(characters)
        if not hand.joining and character in reader.BACKWARDS + "bdpq" and rng.random() < _BACKWARDS
    }
    ink = written(text, hand, rng, backwards)
    size = (rough_x_height(ink.lines) or 1.0) ** rng.uniform(0.3, 1) * math.exp(rng.normal(0, 0.12))
    strokes = [stroke_of(number, line, size) for number, line in enumerate(ink.lines)]
    row = cut_row(strokes, (slant_of([stroke.line for stroke in strokes]) or 0.0) + rng.normal(0, 0.06))
    firsts, ends = candidates_of(row)
    overlaps = _overlaps(row, ink, len(characters), firsts, ends)
    nearest, overlap = overlaps.argmax(axis=1), overlaps.max(axis=1)
    best = overlaps.max(axis=0)[nearest]
    is_letter = (overlap >= _THE_LETTER) | ((overlap == best) & (best >= _AT_BEST_THE_LETTER))
    others = rng.permutation(np.flatnonzero(~is_letter & (overlap < _NOT_THE_LETTER)))
    kept = np.append(np.flatnonzero(is_letter), others[: math.ceil(_OTHERS_PER_LETTER * len(characters))])
    outputs = np.array(
        [_output_of(character, number in backwards) for number, character in enumerate(characters)]
    )
    answers = np.where(is_letter, outputs[nearest], reader.NO_LETTER)
    return features_of(row, firsts[kept], ends[kept]), answers[kept]


def examples(seed: int, rows: int = _ROWS_PER_SEED) -> Examples:
    """Features of candidates, and for each the output that should win."""
    rng = np.random.default_rng(seed)
    features, answers = zip(*(_row_examples(rng) for _ in range(rows)), strict=True)
    return np.concatenate(features).astype(np.float16), np.concatenate(answers)


def train(batches: Iterable[Examples], steps: int = _STEPS) -> Layers:
    """Cross-entropy, by Adam with weight decay and a falling rate."""
    features, answers = map(np.concatenate, zip(*batches, strict=True))
    rng = np.random.default_rng(0)
    mean_features = features[:: 1 + len(features) // 50_000].astype(np.float32).mean(axis=0)
    layers = [
        (rng.normal(0, math.sqrt(2 / one), (one, other)).astype(np.float32), np.zeros(other, np.float32))
        for one, other in pairwise((features.shape[1], *_HIDDEN, reader.OUTPUTS))
    ]
    tables = [table for layer in layers for table in layer]
    means, squares = [np.zeros_like(table) for table in tables], [np.zeros_like(table) for table in tables]
    masks = ((rng.random((16 * _BATCH, features.shape[1])) > _DROPPED) / (1 - _DROPPED)).astype(np.float32)
    for step in range(1, steps + 1):
        batch, mask = rng.integers(len(answers), size=_BATCH), rng.integers(len(masks) - _BATCH)
        shown = (features[batch].astype(np.float32) - mean_features) * masks[mask : mask + _BATCH]
        rate = _LEARNING_RATE * min(step / 200, (1 + math.cos(math.pi * step / steps)) / 2)
        unbiased = math.sqrt(1 - 0.999**step) / (1 - 0.9**step)
        slopes = _slopes(layers, shown, answers[batch])
        for table, slope, mean, square in zip(tables, slopes, means, squares, strict=True):
            mean += 0.1 * (slope + 1e-20 - mean)  # the tiny amounts keep clear of slow, subnormal numbers
            square += 0.001 * (slope**2 + 1e-16 - square)
            table *= 1 - rate * _WEIGHT_DECAY
            table -= rate * unbiased * mean / np.sqrt(square)
    weights, biases = layers[0]
    return [(weights, biases - mean_features @ weights), *layers[1:]]


def _slopes(layers: Layers, features: Table, answers: Indices) -> list[Table]:
    """Of the loss, against each layer's weights and biases."""
    *inputs, scores = activations(layers, features)
    error = shares(scores) - _DOUBT / reader.OUTPUTS
    error[np.arange(len(answers)), answers] -= 1 - _DOUBT
    error /= len(answers)
    slopes: list[Table] = []
    for (weights, _), values in zip(layers[::-1], inputs[::-1], strict=True):
        slopes = [values.T @ error, error.sum(axis=0), *slopes]
        if values is not features:
            error = (error @ weights.T) * (values > 0)
    return slopes


def main() -> None:
    layers = train(map(examples, range(1, _SEEDS + 1)))
    save(layers, reader.weights_file())
    unseen, right = examples(0)
    read = activations(layers, unseen.astype(np.float32))[-1].argmax(axis=1)
    share = (read == right)[right != reader.NO_LETTER].mean()
    print(f"Read rightly, of simulated letters kept back: {share:.1%}")


if __name__ == "__main__":
    main()
