"""A row of text as a simulated hand writes it: printed, joined or mixed. Every amount is chosen."""

import math
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from trainer.geometry.lines import Line, middle_of, sides_of
from trainer.scoring.letters.forms import BASE, MIDDLE
from trainer.scoring.letters.shape import smoothed, stretched
from trainer.simulation.letters.hands import scribble
from trainer.simulation.writing import letters
from trainer.simulation.writing.letters import Form, normal

JOIN = -1  # the owner of ink between two letters
SCRIBBLE = "#"  # stands in a text for ink that is no letter
X_HEIGHT = BASE - MIDDLE


@dataclass(frozen=True)
class Hand:
    """Lengths are in x-heights."""

    joining: float = 0.0  # the share of letters that run into the next
    mess: float = 0.6  # of the letters' shapes
    slant: float = 0.0  # a tangent
    width: float = 1.0
    ascender: float = 1.0
    descender: float = 1.0
    gap: float = 0.35
    word_gap: float = 1.3
    size_spread: float = 0.05
    unevenness: float = 0.04
    odd_strokes: float = 0.0  # the share of printed letters drawn backwards or in another order
    forgetful: float = 0.0  # the share of dots left out
    tremor: float = 0.0
    rounding: int = 0  # a quick hand cuts its corners
    flourishes: float = 0.0  # the share of letters with a lead-in, and with a tail, where no join is
    pixel: float = 0.0  # a pointer moves in whole ones
    coarseness: int = 1  # a slow tablet or a mouse keeps one point in this many

    @classmethod
    def of_anyone(cls, rng: Generator) -> Self:
        joining = float(rng.choice([0, 0, 0, 0.3, 0.6, 0.9, 1, 1]))
        return cls(
            joining=joining,
            mess=rng.uniform(0.5, 1.7),
            slant=rng.normal(0.1, 0.2),
            width=math.exp(rng.normal(0.05, 0.22)),
            ascender=rng.uniform(0.45, 1.8),
            descender=rng.uniform(0.45, 1.9),
            gap=rng.uniform(0.0, 0.55) if rng.random() < 0.8 else rng.uniform(0.5, 1.3),
            word_gap=rng.uniform(0.7, 2.5),
            size_spread=rng.uniform(0.05, 0.2),
            unevenness=rng.uniform(0.03, 0.18),
            odd_strokes=0.0 if joining else float(rng.choice([0.03, 0.1, 0.5])),
            forgetful=0.12,
            tremor=rng.uniform(0, 0.035) * (rng.random() < 0.3),
            rounding=int(rng.integers(0, 7 if joining else 3)),
            flourishes=rng.uniform(0, 0.6 if joining else 0.12),
            pixel=rng.uniform(0.03, 0.14) * (rng.random() < 0.12),
            coarseness=int(rng.choice([1, 1, 2, 3, 4])),
        )

    @classmethod
    def of_a_child(cls, rng: Generator) -> Self:
        """Print that is wobbly and uneven, with many letters formed in the child's own way."""
        return cls(
            mess=rng.uniform(0.9, 1.5),
            slant=rng.normal(0, 0.1),
            ascender=rng.uniform(0.6, 1.2),
            descender=rng.uniform(0.5, 1.1),
            gap=rng.uniform(0.2, 0.8),
            word_gap=rng.uniform(1.0, 2.0),
            size_spread=0.18,
            unevenness=0.16,
            odd_strokes=0.35,
            tremor=rng.uniform(0.015, 0.04),
        )


@dataclass
class Writing:
    """Strokes, and for each point the letter that it belongs to, counted without spaces."""

    lines: list[Line] = field(default_factory=list)
    owners: list[NDArray[np.intp]] = field(default_factory=list)

    def add(self, line: Line, owner: int) -> None:
        self.lines.append(line)
        self.owners.append(np.full(len(line), owner))

    def go_on(self, line: Line, owner: int) -> None:
        self.lines[-1] = np.concatenate((self.lines[-1], line))
        self.owners[-1] = np.concatenate((self.owners[-1], np.full(len(line), owner)))

    def take_from(self, other: "Writing") -> None:
        self.lines += other.lines
        self.owners += other.owners
        other.lines, other.owners = [], []


def written(text: str, hand: Hand, rng: Generator, backwards: Collection[int] = ()) -> Writing:
    """One row, in x-heights, with its base line near y = 0. `backwards` letters are mirrored."""
    ink, later = Writing(), Writing()
    x, number = 0.0, 0
    for word in text.split():
        joined = False
        for place, character in enumerate(word):
            may_join = word[place + 1 : place + 2].islower() and not {number, number + 1} & set(backwards)
            wants_to = may_join and rng.random() < hand.joining
            form = _form_for(character, hand, joined, wants_to, rng)
            joins = wants_to and form.joins
            lines = _letter(character, form, hand, joined or joins, rng)
            if form.joins and not hand.odd_strokes > 0.1:
                lead_in, tail = rng.random(2) < hand.flourishes * np.array([0.5 * (not joined), not joins])
                lines[0] = letters.flourished(lines[0], lead_in and character.islower(), tail, rng)
            if number in backwards:
                lines = [-line.conj() for line in lines]
            left, right = _sides(lines, joined or joins)
            gap = rng.uniform(0.15, 0.55) + hand.gap * 0.6 if joined else hand.gap * rng.uniform(0.5, 1.5)
            shift = x + X_HEIGHT * (gap + rng.normal(0, 0.06)) - left
            first, *others = [line + shift for line in lines]
            if joined:
                ink.go_on(letters.join_between(ink.lines[-1], first, rng), JOIN)
                ink.go_on(first, number)
            else:
                ink.add(first, number)
            accents = letters.accents_on(character, np.concatenate((first, *others)), rng)
            for line in others if character in "ij" and rng.random() < hand.forgetful else others + accents:
                later.add(line, number)
            if not joins and (not hand.joining or rng.random() < 0.6):
                ink.take_from(later)
            x, number, joined = right + shift, number + 1, joins
        ink.take_from(later)
        x += X_HEIGHT * hand.word_gap * rng.uniform(0.8, 1.2)
    return _on_paper(ink, hand, rng)


def _form_for(character: str, hand: Hand, joined: bool, joins: bool, rng: Generator) -> Form:
    if character == SCRIBBLE:
        lines = scribble(rng)
        points = np.concatenate(lines)
        scale = rng.uniform(5, 10) / max(sides_of(points))
        return Form(
            [letters.dense((line - middle_of(points)) * scale + 7j) for line in lines], [], False, False
        )
    forms = letters.forms_of(unicodedata.normalize("NFD", character)[0])
    if joined or (joins and character.islower()):
        weights = np.array([0.01 + form.joins + 2 * hand.joining * form.running for form in forms])
    else:
        weights = np.array([0.5 + hand.joining if form.running else 1.0 for form in forms])
    return forms[int(np.searchsorted(np.cumsum(weights), rng.random() * weights.sum()))]


def _letter(character: str, form: Form, hand: Hand, in_a_line: bool, rng: Generator) -> list[Line]:
    lines = list(form.lines)
    if character.isalnum() and not in_a_line and rng.random() < 0.4 * hand.mess:
        lines = letters.printed(form, rng)
    elif lines:
        lines = letters.bent(lines, hand.mess, rng)
    if in_a_line:
        lines[0] = _trimmed(lines[0], rng)
    elif rng.random() < hand.odd_strokes:
        lines = [_another_way(lines[place], rng) for place in rng.permutation(len(lines))]
    if character in "tfEFIJT" and rng.random() < 0.3:
        lines[1:] = [_dashed_off(line, rng) for line in lines[1:]]
    lines += [letters.dot_at(dot + 0.3 * normal(rng, 1)[0], rng) for dot in form.dots]
    above, below = np.array([hand.ascender, hand.descender]) * np.exp(rng.normal(0, 0.12 * hand.mess, 2))
    size, drop = math.exp(rng.normal(0, hand.size_spread)), X_HEIGHT * rng.normal(0, hand.unevenness)
    if rng.random() < 0.05:
        drop *= 3
    if character in "gjpqy" and hand.odd_strokes and rng.random() < 0.15:  # its tail stands on the line
        drop -= rng.uniform(0, X_HEIGHT * below)
    placed = []
    for line in lines:
        y = line.imag
        if character.islower():
            y = y + np.minimum(y - MIDDLE, 0) * (above - 1) + np.maximum(y - BASE, 0) * (below - 1)
            line = stretched(line.real + 1j * (y - BASE), hand.width, 1)
        else:
            line = stretched(line - 1j * BASE, hand.width * (3 + above) / 4, (1 + above) / 2)
        placed.append(line * size + 1j * (BASE + drop))
    return placed


def _dashed_off(line: Line, rng: Generator) -> Line:
    """A quick bar is long, and often climbs."""
    width, height = sides_of(line)
    if height > width / 2:
        return line
    middle = middle_of(line)
    longer = (line - middle) * rng.uniform(1, 1.8) * np.exp(1j * rng.normal(-0.12, 0.14))
    return np.asarray(longer + middle + complex(rng.normal(0.4, 0.7), rng.normal(-0.2, 0.4)))


def _trimmed(line: Line, rng: Generator) -> Line:
    """Without some of its own lead-in and exit, whose place the joins take."""
    steps = np.diff(line)
    rising = (steps.real > 0) & (steps.imag < 0)
    lead_in = int((rising & (line.imag[1:] > MIDDLE + 2)).argmin())
    exit_ = max(int(rising[::-1].argmin()), 2 * (steps[-1].imag > abs(steps[-1].real)))
    first, cut = round(lead_in * rng.uniform(0.5, 1)), round(min(exit_, 6) * rng.uniform(0.5, 1))
    return line[first : len(line) - cut] if len(line) - first - cut > 5 else line


def _another_way(line: Line, rng: Generator) -> Line:
    if len(line) > 12 and abs(line[-1] - line[0]) < 1:  # a ring may be begun anywhere
        line = np.roll(line, rng.integers(len(line)))
    return line[::-1] if rng.random() < 0.6 else line


def _sides(lines: list[Line], in_a_line: bool) -> tuple[float, float]:
    """Where the neighbours stop. Tails and tops may reach over them."""
    points = lines[0] if in_a_line else np.concatenate(lines)
    core = points[(points.imag > MIDDLE - 1) & (points.imag < BASE + 1)].real
    if not len(core):
        core = points.real
    return (2 * core.min() + points.real.min()) / 3, (2 * core.max() + points.real.max()) / 3


def _on_paper(ink: Writing, hand: Hand, rng: Generator) -> Writing:
    slope, wave, phase = rng.normal(0, 0.4) * hand.unevenness, rng.uniform(0.3, 1.2), rng.uniform(0, math.tau)
    paper = Writing()
    for line, owners in zip(ink.lines, ink.owners, strict=True):
        line = (line - 1j * BASE) / X_HEIGHT
        for _ in range(hand.rounding if len(line) > 2 else 0):
            line = smoothed(line)
        if hand.tremor:
            turns = np.arange(len(line))[:, None] * rng.uniform(0.3, 1.4, 2) + rng.uniform(0, math.tau, 2)
            line = line + hand.tremor * np.sin(turns) @ normal(rng, 2)
        rise = slope * line.real + hand.unevenness * np.sin(wave * line.real + phase)
        kept = np.append(np.arange(0, len(line) - 1, hand.coarseness), len(line) - 1)
        line = (line - hand.slant * line.imag + 1j * rise)[kept]
        paper.lines.append(np.round(line / hand.pixel) * hand.pixel if hand.pixel else line)
        paper.owners.append(owners[kept])
    return paper
