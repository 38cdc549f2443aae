"""Whether ink is the character that was asked for, from the reader's chances for it and for its rivals."""

import string
from dataclasses import dataclass
from functools import cache

import numpy as np

from trainer.geometry import Array
from trainer.scoring.letters.reader import Table
from trainer.scoring.writing.reader import (
    BACKWARDS,
    CHARACTERS,
    LETTERS,
    MIRROR_PAIRS,
    OUTPUTS,
    PUNCTUATION,
    output_of,
)

_LEAST_AGAINST_A_RIVAL = 0.25  # neighbours bend a letter, and whoever reads it has them to go by
_NO_LETTER_WEIGHT = 0.1  # the reader also says so of a good letter that is cut out badly
_PLAINLY = 4.0  # times as likely
_SURE = 0.6
_SURELY_THE_OTHER_CASE = 20.0  # times as likely
_ALIKE = ("lI1", "oO0", ".,", ":;", "i¡")  # only the text can tell these apart
_ALIKE_IN_BOTH_CASES = "cfijklmnopsuvwxyz"  # in some hands
_SMALL_A_AS_A_CAPITAL = "A"  # as joined alphabets have it


@dataclass(frozen=True)
class Reading:
    legible: bool
    read_as: str | None
    clarity: float
    reversed: bool = False
    other_case: bool = False


@cache
def _outputs_for(character: str) -> tuple[list[int], list[int]]:
    """The outputs that stand for the character, and those that stand for it written backwards."""
    cases = {character, character.swapcase()} & set(CHARACTERS)
    alike = {one for group in _ALIKE if character in group for one in group}
    mirrored = [output_of(one, backwards=True) for one in sorted(cases) if one in BACKWARDS]
    if character in MIRROR_PAIRS:
        mirrored.append(output_of(MIRROR_PAIRS[character]))
    return sorted(map(output_of, cases | alike)), mirrored


def chances_for(character: str, chances: Table) -> tuple[Array, Array]:
    """For each candidate: that it is the character, and that it is the character backwards."""
    own, mirrored = _outputs_for(character)
    return chances[..., own].sum(axis=-1), chances[..., mirrored].sum(axis=-1)


@cache
def _pools() -> Table:
    """Sums a letter's two cases under the small one."""
    pools = np.zeros((OUTPUTS, len(CHARACTERS)), np.float32)
    for character in CHARACTERS:
        pools[output_of(character), output_of(character.lower())] = 1
    return pools


def plain_reading(chances: Table, sure: float = _SURE) -> str | None:
    """What one candidate is, if the reader is sure with no text to go by."""
    pooled = chances @ _pools()
    if pooled.max() < sure:
        return None
    likeliest = CHARACTERS[int(pooled.argmax())]
    return max(
        sorted({likeliest, likeliest.upper()} & set(CHARACTERS)), key=lambda one: chances[output_of(one)]
    )


def reading_of(character: str, chances: Table, joined: bool) -> Reading:
    """Letters are told from letters, and digits from digits. Nobody writes backwards within a joined word."""
    own, mirrored = map(float, chances_for(character, chances))
    others = chances.copy()
    for outputs in _outputs_for(character):
        others[outputs] = 0
    kind = next(kind for kind in (LETTERS, string.digits, PUNCTUATION) if character in kind)
    pooled = others @ _pools()
    rivals = pooled[output_of(kind[0]) : output_of(kind[-1]) + 1]
    rival = max(float(rivals.max()), _NO_LETTER_WEIGHT * float(others.sum()))
    clarity = own / (own + mirrored + rival + 1e-12)
    if not joined and mirrored > _PLAINLY * own and mirrored > _LEAST_AGAINST_A_RIVAL * rival:
        return Reading(False, MIRROR_PAIRS.get(character), clarity, reversed=True)
    if own < _LEAST_AGAINST_A_RIVAL * max(rival, mirrored):
        return Reading(False, plain_reading(chances), clarity)
    swapped = character.swapcase() if character in string.ascii_letters else character
    if chances[output_of(swapped)] > _SURELY_THE_OTHER_CASE * chances[output_of(character)]:
        plain = character.lower() not in _ALIKE_IN_BOTH_CASES and character != _SMALL_A_AS_A_CAPITAL
        return Reading(True, swapped, clarity, other_case=plain)
    return Reading(True, character, clarity)
