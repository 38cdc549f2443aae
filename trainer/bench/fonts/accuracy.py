"""How well letters are recovered from fonts: `python -m trainer.bench.fonts.accuracy [FONT...]`.

With fonts, it grades a-z, A-Z and 0-9 in each. With none, it measures the error on fonts of known lines.
"""

import math
import string
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely

from trainer.authoring.centerline.ink import pen_radius
from trainer.authoring.fonts import FontChoice, find_font
from trainer.authoring.fonts.loading import load_face
from trainer.authoring.fonts.writer import Writer
from trainer.bench.fonts.building import school_lines, stroked_font
from trainer.errors import UserError
from trainer.geometry import Points, distances_to, resample, simplify

CHARACTERS = string.ascii_letters + string.digits
# Stroke counts in two ways of teaching print; a character that is not listed has one stroke.
_CONTINUOUS = {2: "fijktxyBDGJKLPQTXY45", 3: "AFHIMNR", 4: "E"}
_BALL_AND_STICK = {2: "abdfghijknpqrtuvxyDGJLPQTVX4579", 3: "mzABFHIKNRYZ", 4: "wEMW"}
_WITH_STEMS = "abdfghijklmnpqrtuBDEFHIJKLMNPRTY14"
_STEM_DEGREES, _SHORTEST_STEM = 8, 0.45  # its lean from the font's slant; its length in x-heights
_STEP_EM = 0.004


@dataclass(frozen=True)
class GlyphCheck:
    other_counts: str  # the characters with a stroke count in neither table
    stems: int
    stems_not_downward: str
    inside: float  # the share of the strokes that lies in the ink, on the worst glyph
    covered: float  # the share of the ink within one pen width of a stroke, over all glyphs
    least_covered: tuple[float, str]
    flagged: str
    ms_a_glyph: float


def school_counts(character: str) -> set[int]:
    tables = _CONTINUOUS, _BALL_AND_STICK
    return {next((count for count, listed in table.items() if character in listed), 1) for table in tables}


def grade(font: FontChoice) -> GlyphCheck:
    started = time.process_time()
    writer = Writer(load_face(font))
    words = {character: writer.write(character, False) for character in CHARACTERS}
    ms_a_glyph = 1000 * (time.process_time() - started) / len(CHARACTERS)
    stems, not_downward, inside, covered = 0, "", [], []
    for character, word in words.items():
        ink = writer.face.text_ink(character)
        if character in _WITH_STEMS:
            verdicts = _stems_downward(word.strokes, writer.hand.slant, writer.hand.base - writer.hand.middle)
            stems += len(verdicts)
            not_downward += character * verdicts.count(False)
        inside.append(float(shapely.contains_xy(ink, _samples(word.strokes)).mean()))
        lines = [
            shapely.LineString(line) if len(line) > 1 else shapely.Point(line[0]) for line in word.strokes
        ]
        reach = shapely.unary_union(shapely.buffer(lines, 2 * pen_radius(writer.face.text_ink("l"))))
        covered.append((ink.intersection(reach).area / ink.area, character))
    return GlyphCheck(
        "".join(
            character
            for character, word in words.items()
            if len(word.strokes) not in school_counts(character)
        ),
        stems,
        not_downward,
        min(inside),
        float(np.mean([share for share, _ in covered])),
        min(covered),
        "".join(character for character, word in words.items() if word.guessed_letters),
        ms_a_glyph,
    )


def _samples(lines: Sequence[Points]) -> Points:
    return np.vstack([resample(line, _STEP_EM) for line in lines])


def _stems_downward(strokes: Sequence[Points], slant: float, x_height: float) -> list[bool]:
    """For each long, straight, upright stretch: whether the pen goes down it, if also up to retrace it."""
    down: list[Points] = []
    up: list[Points] = []
    for stroke in strokes:
        line = simplify(stroke, x_height / 40)
        for start, end in pairwise(line):
            run, fall = end - start
            lean = math.degrees(math.atan2(abs(run + slant * fall), abs(fall)))
            if lean < _STEM_DEGREES and abs(fall) > _SHORTEST_STEM * x_height:
                (down if fall > 0 else up).append(np.array([start, end]))
    falling = [
        stroke[index : index + 2] for stroke in strokes for index in np.flatnonzero(np.diff(stroke[:, 1]) > 0)
    ]
    unmatched = [stem for stem in up if distances_to(stem.mean(axis=0)[None], falling)[0] > x_height / 10]
    return [True] * len(down) + [False] * len(unmatched)


def center_line_errors(folder: Path, pen_em: float, slant: float = 0.0) -> dict[str, float]:
    """In percent of the em, both ways between the true and the recovered lines of all 62 characters."""
    truth = {character: school_lines(character, slant) for character in CHARACTERS}
    path = stroked_font(folder / f"stroked-{pen_em}-{slant}.ttf", truth, pen_em)
    writer = Writer(load_face(FontChoice(path)))
    errors, starts = [], []
    for character, lines in truth.items():
        found = writer.write(character, False).strokes
        errors.append(
            100 * np.concatenate([distances_to(_samples(found), lines), distances_to(_samples(lines), found)])
        )
        starts.append(math.dist(found[0][0], lines[0][0]) < 0.15)
    every = np.concatenate(errors)
    return {
        "mean": float(every.mean()),
        "95th percentile": float(np.percentile(every, 95)),
        "median glyph's worst": float(np.median([glyph.max() for glyph in errors])),
        "same start": sum(starts),
    }


def main(fonts: Sequence[str]) -> None:
    for font in map(find_font, fonts):
        result = grade(font)
        downward = result.stems - len(result.stems_not_downward)
        print(
            f"{font.name[:30]:30} counts {62 - len(result.other_counts)}/62 {result.other_counts:10}"
            f" stems {downward}/{result.stems} {result.stems_not_downward:4} inside>={result.inside:.1%}"
            f" covered {result.covered:.1%} (worst {result.least_covered[1]} {result.least_covered[0]:.0%})"
            f" {result.ms_a_glyph:.0f} ms flagged: {result.flagged}"
        )
    if not fonts:
        with tempfile.TemporaryDirectory() as folder:
            for pen_em, slant in ((0.015, 0), (0.04, 0), (0.08, 0), (0.08, 0.25), (0.14, 0)):
                errors = center_line_errors(Path(folder), pen_em, slant)
                figures = ", ".join(f"{name} {value:.3g}" for name, value in errors.items())
                print(f"pen {pen_em:.1%} of the em, slant {slant}: {figures}")


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except UserError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
