"""Every pair of letters in the shipped joined schemes, scanned for kinks, collisions and backward joins."""

import string
from itertools import product

import numpy as np
import pytest
from msgspec.structs import replace

from trainer.authoring.schemes.alphabet import alphabet
from trainer.authoring.schemes.curves import Curve
from trainer.authoring.schemes.offer import shipped_schemes
from trainer.authoring.school.words import write_word
from trainer.geometry import resample

LOWER, UPPER = string.ascii_lowercase, string.ascii_uppercase
JOINED = {scheme.id: scheme for scheme in shipped_schemes() if scheme.joined}
SMOOTH_DEGREES = 6
CLEAR = 0.14  # of the small letters' height, between the bodies of two letters


def steps_of(curves):
    """Each line and cubic with its starting point, and whether the pen has just come down."""
    return [
        (np.array([before[-1], *step]), number == 0)
        for curve in curves
        for number, (before, step) in enumerate(zip(curve.steps, curve.steps[1:], strict=False))
    ]


def places_of(letter, steps):
    """Where the letter stands unchanged among the steps: its first step, the one after its last, its x."""
    own = [points - points[0].real for points, _down in steps_of(letter.strokes)]
    for at in range(len(steps) - len(own) + 1):
        if abs(steps[at][0][0].imag - own[0][0].imag) > 1e-6:
            continue
        there = (points - points[0].real for points, _down in steps[at:])
        if all(len(a) == len(b) and abs(a - b).max() < 1e-6 for a, b in zip(own, there, strict=False)):
            yield at, at + len(own), steps[at][0][0].real - letter.strokes[0].start.real


def ink_of(curves):
    return np.vstack([resample(curve.points, 2.0) for curve in curves]) @ (1, 1j)


def turn(before, after):
    return abs(np.angle((after[1] - after[0]) / (before[-1] - before[-2]), deg=True))


def faults_of_pair(first, second, letters, inks):
    one, other = letters.spell([first, second])
    steps = steps_of(write_word([one, other], letters).curves)
    (_, leaves, one_x), *_ = places_of(one, steps)
    *_, (arrives, _, other_x) = places_of(other, steps)
    gap = abs(inks[first][:, None] + one_x - inks[second] - other_x).min()
    if gap < CLEAR * (100 - letters.middle):
        yield f"collision {gap:.1f}"
    if not one.onward:
        return
    join = [points for points, _down in steps[leaves:arrives]]
    if not join or any(down for _points, down in steps[leaves:arrives]):
        yield "no join"
        return
    if any(turn(steps[at - 1][0], steps[at][0]) > SMOOTH_DEGREES for at in range(leaves, arrives)):
        yield "kink"
    body, lifted = steps[arrives]
    # A letter either flows on from its join or starts with a point, as i does.
    if not lifted and SMOOTH_DEGREES < turn(join[-1], body) < 75:
        yield "kink at the letter"
    x = Curve(((join[0][0],), *(tuple(points[1:]) for points in join))).points[:, 0]
    if np.diff(x).min() < -0.1:
        yield "backward join"


@pytest.mark.parametrize(
    ("firsts", "seconds"), [(LOWER + "ßœ", LOWER + "ß"), (UPPER, "aefijnrst")], ids=["small", "capital"]
)
@pytest.mark.parametrize("name", JOINED)
def test_every_pair_joins_cleanly(name, firsts, seconds):
    letters = alphabet(replace(JOINED[name], slant=0.0))
    inks = {one: ink_of(letters.letter(one).strokes) for one in firsts + seconds}
    faults = {
        first + second: found
        for first, second in product(firsts, seconds)
        if (found := list(faults_of_pair(first, second, letters, inks)))
    }
    assert faults == {}


@pytest.mark.parametrize("name", JOINED)
def test_c_is_round_below_and_climbs_without_a_dip(name):
    letters = alphabet(JOINED[name])
    for text in ("c", "ci"):
        x, y = resample(write_word(letters.spell(text), letters).curves[0].points, 0.5).T
        lowest = int(np.argmax(y > 99.8))
        rising = y[lowest + 12 :][: int(100 - letters.middle)]
        assert np.diff(rising).max() <= 0
        assert np.ptp(x[: lowest + 60][y[: lowest + 60] > 99.5]) < 0.26 * (100 - letters.middle) + 2


def test_the_pen_lifts_before_round_letters_only_in_the_upright_hand():
    def count(text, name):
        letters = alphabet(JOINED[name])
        return len(write_word(letters.spell(text), letters).curves)

    assert [count(word, "upright-cursive") for word in ("plume", "maman", "Lune", "Paul")] == [1, 3, 1, 3]
    assert [count(word, "looped-cursive") for word in ("plume", "maman", "Lune", "Paul")] == [1, 1, 1, 2]
