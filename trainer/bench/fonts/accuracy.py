"""How well letters are recovered from fonts.

With fonts, it grades a-z, A-Z and 0-9 in each. With none, it measures the error on fonts of known lines.
"""

import math
import string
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
from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.geometry import Points, distances_to, resample, simplify

CHARACTERS = string.ascii_letters + string.digits
# Stroke counts in two ways of teaching print; a character that is not listed has one stroke.
_CONTINUOUS = {2: "fijktxyBDGJKLPQTXY45", 3: "AFHIMNR", 4: "E"}
_BALL_AND_STICK = {2: "abdfghijknpqrtuvxyDGJLPQTVX4579", 3: "mzABFHIKNRYZ", 4: "wEMW"}
_WITH_STEMS = "abdfghijklmnpqrtuBDEFHIJKLMNPRTY14"
_STEM_DEGREES = 8  # the most that a stem leans from the font's slant
_SHORTEST_STEM = 0.45  # in x-heights, like the next two
_STRAIGHT_WITHIN = 1 / 40
_RETRACED_WITHIN = 1 / 10
_SAME_START_EM = 0.15
_PENS = ((0.015, 0.0), (0.04, 0.0), (0.08, 0.0), (0.08, 0.25), (0.14, 0.0))  # width in ems, and slant
_QUICK_PENS = ((0.08, 0.0),)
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
    stems = 0
    not_downward = ""
    inside, covered = [], []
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
        other_counts="".join(
            character
            for character, word in words.items()
            if len(word.strokes) not in school_counts(character)
        ),
        stems=stems,
        stems_not_downward=not_downward,
        inside=min(inside),
        covered=float(np.mean([share for share, _ in covered])),
        least_covered=min(covered),
        flagged="".join(character for character, word in words.items() if word.doubts),
        ms_a_glyph=ms_a_glyph,
    )


def _samples(lines: Sequence[Points]) -> Points:
    return np.vstack([resample(line, _STEP_EM) for line in lines])


def _stems_downward(strokes: Sequence[Points], slant: float, x_height: float) -> list[bool]:
    """For each long, straight, upright stretch: whether the pen goes down it, if also up to retrace it."""
    down: list[Points] = []
    up: list[Points] = []
    for stroke in strokes:
        line = simplify(stroke, _STRAIGHT_WITHIN * x_height)
        for start, end in pairwise(line):
            run, fall = end - start
            lean = math.degrees(math.atan2(abs(run + slant * fall), abs(fall)))
            if lean < _STEM_DEGREES and abs(fall) > _SHORTEST_STEM * x_height:
                (down if fall > 0 else up).append(np.array([start, end]))
    falling = [
        stroke[index : index + 2] for stroke in strokes for index in np.flatnonzero(np.diff(stroke[:, 1]) > 0)
    ]
    unmatched = [
        stem for stem in up if distances_to(stem.mean(axis=0)[None], falling)[0] > _RETRACED_WITHIN * x_height
    ]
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
        starts.append(math.dist(found[0][0], lines[0][0]) < _SAME_START_EM)
    every = np.concatenate(errors)
    return {
        "mean": float(every.mean()),
        "95th percentile": float(np.percentile(every, 95)),
        "median glyph's worst": float(np.median([glyph.max() for glyph in errors])),
        "same start": sum(starts),
    }


def measure(run: BenchRun) -> Results:
    return _grade_fonts(run) if run.fonts else _measure_known_lines(run)


def _grade_fonts(run: BenchRun) -> Results:
    strokes: list[tuple[Cell, ...]] = []
    ink: list[tuple[Cell, ...]] = []
    for font in run.each([find_font(name) for name in run.fonts]):
        check = grade(font)
        taught = len(CHARACTERS) - len(check.other_counts)
        downward = check.stems - len(check.stems_not_downward)
        strokes.append(
            (
                font.name,
                taught,
                check.other_counts,
                check.stems,
                downward,
                check.stems_not_downward,
                check.flagged,
            )
        )
        least, worst_glyph = check.least_covered
        ink.append(
            (font.name, 100 * check.inside, 100 * check.covered, 100 * least, worst_glyph, check.ms_a_glyph)
        )
    tables = [
        ResultTable(
            "fonts-strokes",
            f"The strokes of {len(CHARACTERS)} letters and digits",
            ("Font", "School counts", "Other counts", "Stems", "Downward", "Not downward", "Flagged"),
            strokes,
        ),
        ResultTable(
            "fonts-ink",
            "How the strokes fit the ink",
            ("Font", "Least inside, %", "Covered, %", "Least covered, %", "On", "CPU ms a glyph"),
            ink,
        ),
    ]
    note = "A school count is a number of strokes that continuous or ball-and-stick print teaches."
    return Results(tables, [note])


def _measure_known_lines(run: BenchRun) -> Results:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for pen_em, slant in run.each(_QUICK_PENS if run.quick else _PENS):
            errors = center_line_errors(Path(folder), pen_em, slant)
            rows.append((100 * pen_em, slant, *errors.values()))
    columns = ("Pen, % of the em", "Slant", *map(str.capitalize, errors))
    note = (
        "Each font is made by stroking the school alphabet. Same start counts the characters, of "
        f"{len(CHARACTERS)}, that begin where they were drawn from."
    )
    return Results([ResultTable("fonts", "Error of the recovered lines, % of the em", columns, rows)], [note])
