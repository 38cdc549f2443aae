"""Reads candidates: for each, the chance that it is each character, one in a mirror, or no whole letter.

The network has seen only writing made from our own forms: `trainer.simulation.writing.training` makes it.
"""

import string
from functools import cache
from pathlib import Path

from trainer.folders import shipped
from trainer.scoring.letters.reader import Layers, Table, activations, read_layers, shares

LETTERS = string.ascii_letters + "ßæœ"
PUNCTUATION = ".,'!?-:;()¡¿"
CHARACTERS = LETTERS + string.digits + PUNCTUATION
BACKWARDS = "acefghjkrsyzBCDEFGJKLNPRSZ2345679"  # these have an output for their mirror image
MIRROR_PAIRS = {"b": "d", "d": "b", "p": "q", "q": "p", "(": ")", ")": "("}
NO_LETTER = len(CHARACTERS) + len(BACKWARDS)  # part of a letter, more than one, or a scribble
OUTPUTS = NO_LETTER + 1


def output_of(character: str, backwards: bool = False) -> int:
    return len(CHARACTERS) + BACKWARDS.index(character) if backwards else CHARACTERS.index(character)


def chances_of(features: Table) -> Table:
    return shares(activations(_trained(), features)[-1])


def weights_file() -> Path:
    return shipped("assets") / "writing" / "reader.npz"


@cache
def _trained() -> Layers:
    return read_layers(weights_file())
