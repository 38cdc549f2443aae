"""One letter of a simulated hand, in the forms' units. Every amount is chosen, not measured."""

import math
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.random import Generator

from trainer.authoring import from_text
from trainer.authoring.schemes import Scheme, shipped_schemes
from trainer.folders import shipped
from trainer.geometry.lines import Line, along, evenly, middle_of, sides_of, to_line
from trainer.scoring.letters.forms import BASE, known_forms, read_sketch, strokes_of
from trainer.scoring.letters.shape import stretched
from trainer.scoring.writing.forming import FORMS_RULING, on_ruling
from trainer.scoring.writing.reader import LETTERS
from trainer.simulation.letters.hands import in_another_hand

STEP = 0.35  # between points
_CROSSED_LATER = "ftxz"


@dataclass(frozen=True)
class Form:
    lines: Sequence[Line]
    dots: Sequence[complex]
    joins: bool  # the pen can run into its first line, and out of that into the next letter
    running: bool  # it has a lead-in or an exit of its own


def dense(line: Line) -> Line:
    return evenly(line, max(round(along(line)[-1] / STEP), 4))


def normal(rng: Generator, count: int) -> Line:
    return np.asarray(rng.normal(size=2 * count).view(np.complex128))


@cache
def _tables() -> Mapping[str, Any]:
    return tomllib.loads((shipped("assets") / "writing" / "forms.toml").read_text("utf-8"))


@cache
def forms_of(character: str) -> list[Form]:
    own = [read_sketch(form, {}) for form in _tables()["forms"].get(character, [])]
    drawings = [strokes_of(sketch) for sketch in (*known_forms().sketches.get(character, []), *own)]
    if character in LETTERS or character.isdigit():
        usual, *others = shipped_schemes()  # the other print schemes add nothing to the forms
        drawings += [_school_form(character, one) for one in (usual, *(one for one in others if one.joined))]
    forms = []
    for strokes in drawings:
        lines = [dense(stroke) for stroke in strokes if max(sides_of(stroke)) > STEP]
        dots = [complex(stroke[0]) for stroke in strokes if max(sides_of(stroke)) <= STEP]
        if character in "ij":
            lines, dots = lines[:1], []  # the dot is added as an accent is
        joins = character.isalpha() and (len(lines) == 1 or character in _CROSSED_LATER)
        joins = joins and (lines[0][-1].imag < BASE + 1 or character in "y")
        running = (
            joins and lines[0][-1].real > lines[0].real.max() - STEP and lines[0][-1].imag < lines[0][-3].imag
        )
        forms.append(Form(lines, dots, joins, running))
    return forms


def _school_form(character: str, scheme: Scheme) -> list[Line]:
    lesson = from_text(character, scheme=scheme)
    ruling = lesson.rulings[0]
    lines = [to_line(line) for line in lesson.lines]
    return on_ruling(
        [line + scheme.slant * (line.imag - ruling.base) for line in lines], ruling, FORMS_RULING
    )


def printed(form: Form, rng: Generator) -> list[Line]:
    """With the hooks, extra lifts and odd proportions of a letter that stands alone."""
    points = np.concatenate(form.lines)
    lines = in_another_hand(list(form.lines), rng, rng.uniform(0.4, 1.5))
    written = np.concatenate(lines)
    scale = sides_of(points)[1] / sides_of(written)[1]
    return [(line - middle_of(written)) * scale + middle_of(points) for line in lines]


def bent(lines: Sequence[Line], mess: float, rng: Generator) -> list[Line]:
    """The paper is bent under the letter, and the pen drifts, so that loops open and close."""
    points = np.concatenate(lines)
    middle, (width, height) = middle_of(points), sides_of(points)
    width, height = max(width, 3.0), max(height, 3.0)
    waves = (stretched(points - middle, 1 / width, 1 / height)[:, None] * 2.6 * normal(rng, 4)).real
    drifts = np.arange(len(points))[:, None] * (STEP * rng.uniform(0.15, 0.7, 3))
    slips = np.sin(np.hstack((waves, drifts)) + rng.uniform(0, math.tau, 7)) @ normal(rng, 7)
    moved = points + mess * stretched(slips, 0.045 * width, 0.09 + 0.012 * height) - middle
    moved = (
        stretched(moved, math.exp(rng.normal(0, 0.16 * mess)), 1) + rng.normal(0, 0.09 * mess) * moved.imag
    )
    if height > 3:
        moved = stretched(moved - 1j * middle_of(moved).imag, 1, height / sides_of(moved)[1])
    return np.split(moved + middle, np.cumsum([len(line) for line in lines])[:-1])


def dot_at(place: complex, rng: Generator) -> Line:
    """A tap, a dash or a scribbled blob."""
    manner = rng.random()
    if manner < 0.5:
        return np.array([place])
    if manner < 0.85:
        return np.asarray(place + 0.35 * normal(rng, 1) * np.array([-1, 0, 1]))
    return np.asarray(place + rng.uniform(0.2, 0.7) * np.exp(1j * np.linspace(0, rng.uniform(5, 18), 20)))


def accents_on(character: str, body: Line, rng: Generator) -> list[Line]:
    """With the dot of an i or a j, which is often well to the right."""
    base, *marks = list(unicodedata.normalize("NFD", character))
    top = complex(body[body.imag < body.imag.min() + 1.5].mean().real, body.imag.min())
    if not marks:
        return (
            [dot_at(top + complex(rng.normal(0.3, 0.9), -rng.uniform(1.2, 5)), rng)] if base in "ij" else []
        )
    name = unicodedata.name(marks[0]).removeprefix("COMBINING ")
    place = complex(middle_of(body).real, body.imag.max()) if name == "CEDILLA" else top
    place += 0.3 * normal(rng, 1)[0]
    scale = rng.uniform(0.8, 1.4)
    strokes = strokes_of(read_sketch(_tables()["accents"][name], {}))
    return [
        dense(place + scale * line) if len(line) > 1 else dot_at(place + scale * line[0], rng)
        for line in strokes
    ]


def join_between(before: Line, after: Line, rng: Generator) -> Line:
    """The line from the end of one letter to the start of the next, without those two points."""
    start, end = before[-1], after[0]
    leaving, entering = _heading(before[-3], start), _heading(end, after[2])
    reach = abs(end - start)
    if entering.real < -0.4 and rng.random() < 0.6:  # over the top of a bowl, and back
        arriving, pull = -entering, 0.45 * reach
    elif entering.real > 0.4 and entering.imag < 0.5:
        arriving, pull = entering, 0.35 * reach
    elif entering.imag > 0.5 and rng.random() < 0.15:  # over a hump
        arriving, pull = 1 + 0.4j, 0.3 * reach
    else:
        arriving, pull = _heading(0, complex(rng.uniform(0.1, 0.9), -1)), rng.uniform(0.1, 0.45) * reach
    if leaving.real < -0.3 and start.imag < BASE + 1:  # the pen turns back sharply, as from an s
        leaving = 1 + 0.2j
    push = min(0.35 * reach, 1.2 if leaving.imag > 0.5 else 3.0)
    t = np.linspace(0, 1, max(round(reach / STEP), 4))[1:-1]
    near, far = start + push * leaving, end - pull * arriving
    return np.asarray((1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * near + t * far) + t**3 * end)


def flourished(line: Line, lead_in: bool, tail: bool, rng: Generator) -> Line:
    if len(line) < 3:  # a stray tap
        return line
    if lead_in and line[0].imag < BASE - 2:
        start = complex(line.real.min() - rng.uniform(1, 3), rng.uniform(BASE - 3, BASE))
        line = np.concatenate((join_between(start + np.array([-0.2, -0.1, 0]), line, rng), line))
    if tail and line[-1].real > line.real.mean():
        end = complex(line.real.max() + rng.uniform(1, 4), line[-1].imag - rng.uniform(0, 3.5))
        line = np.concatenate((line, join_between(line, end + (0.1 - 0.07j) * np.arange(3), rng)))
    return line


def _heading(start: complex, end: complex) -> complex:
    return complex((end - start) / (abs(end - start) + 1e-9))
