import math

import numpy as np
import pytest

from tests.practice.writers import FAULTS_IN_SENTENCES
from tests.scoring import figures
from tests.scoring.figures import (
    B_SMALL,
    HOUSE,
    I_DOTTED,
    C,
    E,
    O,
    T,
    V,
    arc,
    line,
    part,
    resized,
    swaying,
    timed,
)
from tests.scoring.letters.faults import FAULTS_IN_WRITING
from trainer.scoring import FAULT_NAMES, advise, judge_stroke, score

STEM = T[:1]
ROOF_CUT = [np.vstack([HOUSE[0][:2], line((91, 29), (109, 29)), HOUSE[0][3:]])]
BULGE = line((100, 30), (100, 45), (106, 55), (100, 65), (100, 80))
IN_FIVE = [part(swaying(STEM[0], 2.5, 90), n / 5, (n + 1) / 5) for n in range(5)]

# The fault: the model, the ink, the mode, and the place to point at if there is only one.
CASES = {
    "missing-dot": (I_DOTTED, I_DOTTED[:1], "trace", (100, 30)),
    "missing-crossbar": (T, STEM, "trace", (100, 46)),
    "missing-stroke": (figures.X, figures.X[:1], "trace", (100, 55)),
    "mirrored": (B_SMALL, figures.mirrored(B_SMALL), "recall", None),
    "scribble": (T, figures.scribbles(T, np.random.default_rng(0))["at random"], "trace", (100, 30)),
    "extra-stroke": (E[:3], E, "trace", (100, 80)),
    "wrong-end": (T, [T[0][::-1], T[1]], "trace", (100, 30)),
    "wrong-way-round": (O, [O[0][::-1]], "trace", O[0][0]),
    "wrong-order": (T, T[::-1], "trace", (100, 30)),
    "no-lift": (T, [], "trace", (100, 80)),
    "gap": (C, [part(C[0], 0, 0.3), part(C[0], 0.7, 1)], "trace", (75, 55)),
    "open-loop": (O, [arc(100, 55, 25, 60, 400)], "trace", (116, 36)),
    "stopped-short": (V, [part(V[0], 0, 0.6)], "trace", (118, 30)),
    "late-start": (V, [part(V[0], 0.4, 1)], "trace", (82, 30)),
    "overshoot": (STEM, [line((100, 30), (100, 92))], "trace", (100, 80)),
    "corner-cut": (HOUSE, [swaying(ROOF_CUT[0], 2, 50)], "trace", (100, 20)),
    "too-small": (E, resized(E, 0.66), "recall", (100, 55)),
    "too-large": (E, resized(E, 1.5), "recall", (100, 55)),
    "drifting": (T, resized(T, 1, (3, 0)), "trace", None),
    "too-fast": (C, [timed(swaying(C[0], 3, 60), 300)], "trace", None),
    "many-lifts": (STEM, IN_FIVE, "trace", (100, 40)),
    "wobbly": (C, [timed(swaying(C[0], 3, 20), 30)], "trace", None),
    "off-path": (V, [np.vstack([V[0][:2], line((118, 55), (118, 30))])], "trace", (118, 55)),
}


def advice_for(model, ink, mode="trace", tried=(), **options):
    refused = [(index, judge_stroke(model, index, stroke, mode), stroke) for index, stroke in tried]
    return advise(model, ink, score(model, ink, mode=mode, **options), refused=refused)


def test_every_fault_has_a_case():
    assert set(CASES) | set(FAULTS_IN_WRITING) | set(FAULTS_IN_SENTENCES) == set(FAULT_NAMES)


@pytest.mark.parametrize("code", CASES)
def test_the_fault_is_named_and_pointed_at(code):
    model, ink, mode, place = CASES[code]
    advice = advice_for(model, ink, mode, [(0, np.vstack(T))] if code == "no-lift" else [])
    assert advice.code == code
    assert len(advice.sentence.split()) <= 12
    assert math.dist(advice.at, (100, 55) if place is None else place) < (45 if place is None else 5)


@pytest.mark.parametrize("mode", ["trace", "cues", "recall"])
@pytest.mark.parametrize("model", figures.LETTERS.values(), ids=figures.LETTERS)
def test_good_work_is_praised(model, mode):
    rng = np.random.default_rng(1)
    advice = advice_for(model, [figures.wobbled(stroke, 0.5, rng) for stroke in model], mode)
    assert (advice.code, advice.at) == ("", None)


@pytest.mark.parametrize(
    ("model", "tried", "code"),
    [
        (T, T[0][::-1], "wrong-end"),
        (T, T[1], "wrong-order"),
        (O, O[0][::-1], "wrong-way-round"),
        (B_SMALL, figures.mirrored(B_SMALL)[0], "mirrored"),
        (B_SMALL, np.vstack([arc(102, 68, 12, 20, 360), line((114, 31), (115, 80))]), "mirrored"),  # a d
        (C, figures.mirrored(C)[0], "mirrored"),
        (T, line((20, 20), (60, 25)), "off-path"),
    ],
)
def test_a_refused_stroke_is_spoken_of_only_if_it_was_never_put_right(model, tried, code):
    assert advice_for(model, [], "recall", [(0, tried)]).code == code
    assert advice_for(model, model, "recall", [(0, tried)]).code == ""


@pytest.mark.parametrize(
    ("shift", "words"), [((3, 0), "right"), ((-3, 0), "left"), ((0, 3), "low"), ((0, -3), "high")]
)
def test_drift_names_its_side(shift, words):
    assert words in advice_for(O, resized(O, 1, shift)).sentence


def test_joining_dots_one_at_a_time_is_not_a_fault():
    zigzag = line(*[(20 + 12 * n, 40 + 25 * (n % 2)) for n in range(12)])
    pieces = [swaying(zigzag[n : n + 2], 2.5, 28) for n in range(11)]
    assert advice_for([zigzag], pieces).code not in ("", "many-lifts")


def test_a_detail_is_never_the_fault():
    ink = [swaying(T[0], 3, 12), (T[1] + (0, 5))[::-1]]
    advice = advice_for(T, ink, loose=[1])
    assert (advice.code, abs(advice.at[0] - 100)) == ("wobbly", pytest.approx(3, abs=0.2))
