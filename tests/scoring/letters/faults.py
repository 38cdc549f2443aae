"""Letters drawn for the tests, on the lessons' own lines: top 11, middle 47, base 83 and bottom 119 mm."""

import numpy as np

from tests.scoring.figures import arc, line
from trainer.authoring import from_text


def model(text, **options):
    return from_text(text, **options).lines


def about_the_base(strokes, across=1.0, down=1.0, slant=0.0, shift=(0, 0)):
    foot = np.array([115, 83])
    return [(stroke - foot) @ [[across, 0], [-slant, down]] + foot + shift for stroke in strokes]


BALL = arc(115, 65, 18, 20, 380)
D_STICK = line((133, 11), (133, 83))
PLAIN_U = np.vstack([line((100, 47)), arc(115, 68, 15, 180, 360), line((130, 47))])
SHORT_TAILED_P = [line((99, 47), (99, 99)), arc(113, 61, 14, 170, -170)]

# The faults that only whole writing can have: what was asked for, the ink, and its stars.
FAULTS_IN_WRITING = {
    "illegible": ("k", [arc(115, 60, 20, 0, 700) * np.linspace(1, 1.3, 200)[:, None]], 0),
    "another-letter": ("g", model("q"), 0),
    "wrong-case": ("a", model("A"), 0),
    "missing-letter": ("cat", [model("cat")[0], *model("cat")[2:]], 1),
    "missing-accent": ("é", model("é")[:1], 1),
    "wrong-accent": ("é", model("è"), 1),
    "other-form": ("7", [*model("7"), line((100, 47), (135, 47))], 2),
    "off-line": ("b", about_the_base(model("b"), shift=(0, 36)), 1),
    "short-tail": ("p", SHORT_TAILED_P, 2),
}
