"""Our own letter forms as many different hands might write them. Every amount is chosen, not measured."""

import cmath
import math

import numpy as np
from numpy.random import Generator

from trainer.geometry.lines import Line, along, between, evenly, middle_of, sides_of
from trainer.scoring.letters.forms import BASE, MIDDLE, Sketch, strokes_of
from trainer.scoring.letters.shape import smoothed, stretched, unit

_POINTS_PER_SIZE = 30
_SAME_PLACE = 0.6  # in the forms' units: points this near each other slip together, so that joins hold


def handwritten(sketch: Sketch, rng: Generator) -> list[Line]:
    """One writing of the form. Most are fair, and a few are poor."""
    mess = rng.uniform(0.4, 1.7)
    strokes = strokes_of(_with_points_slipped(sketch, mess, rng))
    return in_another_hand(strokes, rng, mess)


def in_a_word(sketch: Sketch, rng: Generator) -> Sketch:
    """The form with part of a join before and after its first stroke, as when it is cut out of a word."""
    runs, points = list(sketch[0]), np.concatenate(sketch[0])
    start, end = runs[0][0], runs[-1][-1]
    if start.imag < BASE - 1 and rng.random() < 0.8:
        begins = complex(points.real.min() - rng.uniform(0.5, 2.5), rng.choice([6.0, 8.0, 9.5]))
        over_a_bowl = start.real > points.real.min() + 2 and start.imag > MIDDLE - 1
        bend = (
            complex(points.real.min() + 1, MIDDLE + 0.5) if over_a_bowl else (begins + start) / 2 + 0.4 + 0.4j
        )
        runs.insert(0, np.array([begins, bend, start]))
    if rng.random() < 0.8:
        ends = complex(
            max(points.real.max(), end.real) + rng.uniform(0.6, 2.5), min(end.imag, BASE) - rng.uniform(0, 2)
        )
        runs.append(np.array([end, (end + ends) / 2 + 0.4j, ends]))
    return [runs, *sketch[1:]]


def in_another_hand(strokes: list[Line], rng: Generator, mess: float) -> list[Line]:
    size = max(sides_of(np.concatenate(strokes)))
    dots = [stroke for stroke in strokes if len(stroke) == 1]
    lines = [_dense(stroke, size) for stroke in strokes if len(stroke) > 1]
    lines = [_with_ends_changed(line, size, mess, rng) for line in _with_lifts_changed(lines, rng)]
    if len(lines) > 1:
        lines = [_misplaced(line, size, mess, rng) for line in lines]
    if len(lines) > 1 and rng.random() < 0.12:  # the pen is dragged from one stroke to the next
        place = rng.integers(len(lines) - 1)
        lines[place : place + 2] = [_dense(np.concatenate(lines[place : place + 2]), size)]
    lines = [_unsteady(_drifting(line, size, mess, rng), size, rng) for line in lines]
    lines += [_dotted(dot[0], size, rng) for dot in dots]
    if rng.random() < 0.05:  # a tap on the line
        lines.append(rng.choice(lines[0], 1) + 0.02 * size * _normal(rng))
    return _warped(lines, size, mess, rng)


def scribble(rng: Generator) -> list[Line]:
    """Ink that is no letter: a tangle, or colouring in."""
    if rng.random() < 0.25:
        rows = np.arange(rng.integers(7, 30))
        zigzag = (rows % 2 + 0.1 * rng.normal(size=len(rows))) * rng.uniform(0.3, 2) + 1j * rows / len(rows)
        return [np.asarray(zigzag * cmath.rect(1, rng.uniform(0, math.tau)), dtype=np.complex128)]
    count = int(rng.integers(1, 4))
    tangles = [_normal(rng, int(rng.integers(2 + 5 // count, 4 + 24 // count))) for _ in range(count)]
    return strokes_of([[points] for points in tangles]) if rng.random() < 0.7 else tangles


def _normal(rng: Generator, count: int = 1) -> Line:
    return rng.normal(size=count) + 1j * rng.normal(size=count)


def _dense(line: Line, size: float) -> Line:
    return evenly(line, max(round(along(line)[-1] / size * _POINTS_PER_SIZE), 4))


def _with_points_slipped(sketch: Sketch, mess: float, rng: Generator) -> Sketch:
    runs = [run for stroke in sketch for run in stroke]
    points = np.concatenate(runs)
    size = max(sides_of(points))
    together = np.exp(-((np.abs(points[:, None] - points) / (_SAME_PLACE + 0.08 * size)) ** 2))
    together /= np.linalg.norm(together, axis=1, keepdims=True)
    width = max(sides_of(points)[0], 0.3 * size)
    slips = together @ _normal(rng, len(points)) + 0.35 * _normal(rng, len(points))
    points = points + mess * stretched(slips, 0.045 * width, 0.03 * size)
    # Ascenders and descenders are long in one hand and short in another.
    y = points.imag
    above, below = np.exp(rng.normal(0, 0.24, 2))
    y = y + np.minimum(y - MIDDLE, 0) * (above - 1) + np.maximum(y - BASE, 0) * (below - 1)
    moved = iter(np.split(points.real + 1j * y, np.cumsum([len(run) for run in runs])[:-1]))
    return [[next(moved) for _ in stroke] for stroke in sketch]


def _with_lifts_changed(lines: list[Line], rng: Generator) -> list[Line]:
    """A pen may hop instead of going back over its line, or lift anywhere at all."""
    changed = []
    for line in lines:
        steps = unit(np.diff(line))
        cusps = 2 + np.flatnonzero((steps[2:] * steps[:-2].conj()).real < -0.85)
        if len(cusps) and rng.random() < 0.3:
            cusp = int(rng.choice(cusps))
            reach = np.arange(1, min(cusp, len(line) - cusp))
            apart = np.abs(line[cusp - reach] - line[cusp + reach]) > 1.2 * abs(line[1] - line[0])
            hop = int(apart.argmax()) if apart.any() else len(reach)
            upward = line[cusp].imag < line[cusp - 2].imag
            pieces = [line[: cusp - hop], line[cusp:]] if upward else [line[:cusp], line[cusp + hop :]]
        elif rng.random() < 0.05:
            lift = rng.integers(len(line))
            pieces = [line[:lift], line[lift:]]
        else:
            pieces = [line]
        changed += [piece for piece in pieces if len(piece) > 2]
    return changed or lines


def _with_ends_changed(line: Line, size: float, mess: float, rng: Generator) -> Line:
    """Each end stops short or runs on, and may have a hook or a tail."""
    for _ in range(2):
        distances = along(line)
        change = mess * rng.normal(0, 0.055) * size
        heading = complex(unit(line[-1:] - line[-3])[0])
        if change < 0:
            line = between(
                line, distances, np.linspace(0, max(distances[-1] + change, 0.7 * distances[-1]), len(line))
            )
        else:
            line = np.append(line, line[-1] + heading * change * np.array([0.33, 0.67, 1]))
        if rng.random() < 0.22:
            turns = rng.uniform(-2.9, 2.9) + rng.normal(0, 0.3) * np.arange(4)
            hook = np.cumsum(heading * np.exp(1j * turns)) * size * rng.uniform(0.1, 0.26) ** 2
            line = np.append(line, line[-1] + hook)
        line = line[::-1]
    return _dense(line, size)


def _misplaced(line: Line, size: float, mess: float, rng: Generator) -> Line:
    middle = middle_of(line)
    turn = cmath.rect(math.exp(mess * rng.normal(0, 0.08)), mess * rng.normal(0, 0.07))
    return np.asarray((line - middle) * turn + middle + mess * 0.025 * size * _normal(rng))


def _drifting(line: Line, size: float, mess: float, rng: Generator) -> Line:
    """The pen does not come back quite the way it went, so a stem opens into a loop or a V."""
    waves = along(line)[:, None] / (size * rng.uniform(1, 4, 3)) + rng.random(3)
    width = max(sides_of(line)[0], 0.3 * size)
    return line + mess * stretched(np.sin(math.tau * waves) @ _normal(rng, 3), 0.026 * width, 0.014 * size)


def _unsteady(line: Line, size: float, rng: Generator) -> Line:
    """A quick hand rounds its corners, a mouse draws in straight pieces, and a young hand shakes."""
    manner = rng.random()
    if manner < 0.35:
        for _ in range(rng.integers(1, 7)):
            line = smoothed(line)
    elif manner < 0.5:
        line = _dense(np.append(line[:: rng.integers(3, 8)], line[-1]), size)
    if rng.random() < 0.3:
        waves = along(line)[:, None] / (size * rng.uniform(0.12, 0.5, 2)) + rng.random(2)
        line = line + np.sin(math.tau * waves) @ _normal(rng, 2) * size * rng.uniform(0.003, 0.018)
    return line


def _dotted(place: complex, size: float, rng: Generator) -> Line:
    """A tap, a dash or a scribbled blob, somewhere near the place."""
    place += size * complex(rng.normal(0.02, 0.08), -abs(rng.normal(0, 0.22)) + 0.08)
    manner = rng.random()
    if manner < 0.45:
        return np.array([place])
    if manner < 0.75:
        half = cmath.rect(size * rng.uniform(0.02, 0.16), rng.uniform(0, math.pi))
        return np.array([place - half, place + half])
    turns = np.linspace(0, rng.uniform(5, 22), 30)
    blob = stretched(np.exp(1j * turns), 1, rng.uniform(0.5, 1.2)) + 0.2 * _normal(rng, 30)
    return np.asarray(place + blob * size * rng.uniform(0.03, 0.13))


def _warped(lines: list[Line], size: float, mess: float, rng: Generator) -> list[Line]:
    """A gentle bending of the paper, then the writer's own width, slant and tilt."""
    points = np.concatenate(lines)
    points = (points - middle_of(points)) / size
    x, y = points.real, points.imag
    width = max(float(np.ptp(x)), 0.3)
    across = x / width
    bends = np.column_stack((across * y, across**2, y**2, np.sin(5 * y + rng.uniform(0, math.tau)) / 4))
    points = points + stretched(bends @ _normal(rng, 4), 0.16 * width * mess, 0.13 * mess)
    points = stretched(points, math.exp(rng.normal(0.05, 0.3)), 1)
    points = (points - rng.normal(0.08, 0.21) * points.imag) * cmath.rect(1, rng.normal(-0.02, 0.08))
    return np.split(points, np.cumsum([len(line) for line in lines])[:-1])
