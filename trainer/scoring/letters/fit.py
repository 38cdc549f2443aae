"""Lays a form over ink, stretching and bending it until the two agree, whatever the order of the strokes.

Everything here is in the ink's squared coordinates, where a letter is a little over three units tall.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from trainer.geometry import Array
from trainer.geometry.lines import Line, to_points
from trainer.scoring.drawing import is_crossbar
from trainer.scoring.letters.shape import Shape, unit

_CROSSING = 0.3  # lines at right angles are as unlike as lines twice this far apart
_BEND_REACH = 0.9
_BEND_CENTRES = (np.arange(-1.5, 2)[:, None] + 1j * np.arange(-1.5, 2)).ravel()
_STRETCH_STIFFNESS = 0.04
_BEND_STIFFNESSES = (1e3, 1e3, 1e3, 0.05, 0.015)  # one for each round: stretch first, then bend
_STRETCHING_ROUNDS = 3
_OUTLIER = 0.6  # ink further off than this, such as a tail, pulls less and less
_NUDGE = 1e-3
_RETRACED_WITHIN = 0.22
_OPPOSITE = -0.75  # the cosine between two headings
_DOWNWARD = 0.3  # the sine of a heading

Mask = NDArray[np.bool_]


class Form:
    """One way to write a character: a shape, with the order and direction of its strokes."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        points, headings = shape.squared
        self.basis = _basis(points)
        self.basis_ahead = (_basis(points + _NUDGE * headings) - self.basis) / _NUDGE

    @cached_property
    def bars(self) -> Mask:
        """The points of level strokes, which people pull either way."""
        level = np.array([is_crossbar(to_points(stroke)) for stroke in self.shape.strokes])
        return np.asarray(level[self.shape.stroke_of])

    @cached_property
    def retraced(self) -> Mask:
        """The points that the pen also passes the other way."""
        points, headings = self.shape.squared
        twice = (np.abs(points[:, None] - points) < _RETRACED_WITHIN) & (
            (headings[:, None] * headings.conj()).real < _OPPOSITE
        )
        return np.asarray(twice.any(axis=1))

    @cached_property
    def directed(self) -> Mask:
        """The points whose direction matters. Of a line drawn twice only the way down does: a pen may hop."""
        downward = self.shape.squared[1].imag > _DOWNWARD
        return np.asarray(~self.shape.is_dot & (~self.retraced | downward))


@dataclass(frozen=True)
class Fit:
    form: Form
    ink: Shape
    points: Line  # of the form, bent onto the ink
    headings: Line
    stretch: Line  # the shift, and the change for each unit across and down, that fit best with no bending
    unbent_gaps: Array  # from each point of the form to the ink, if the form is only stretched
    unbent_misfit: float
    form_gaps: Array  # from each point of the bent form to ink that runs the same way or the opposite
    ink_gaps: Array
    misfit: float  # the mean square of the gaps, with a price on bending

    def lay(self, line: Line) -> Line:
        """Carries a line from where the form is to where the ink is, in millimetres, without bending it."""
        squared = self.form.shape.square(line)
        shift, across, down = self.stretch
        return self.ink.unsquared(squared + shift + across * squared.real + down * squared.imag)

    def place_of(self, point: int) -> complex:
        """Where a point of the form falls on the ink, in millimetres."""
        return complex(self.ink.unsquared(self.points[[point]])[0])


def fit(form: Form, ink: Shape) -> Fit:
    """Pairs each point with the nearest of the other shape, moves the form to suit, and goes round again."""
    home, home_headings = form.shape.squared
    targets, target_headings = ink.squared
    ink_features = _features(targets, target_headings)
    form_shares, ink_shares = form.shape.shares, ink.shares
    every_point, shares = np.arange(len(home)), np.concatenate((form_shares, ink_shares))
    every_target = np.arange(len(targets))
    points, headings = home, home_headings
    costs = _costs(_features(points, headings), ink_features)
    for done, stiffness in enumerate(_BEND_STIFFNESSES, start=1):
        pulled = np.concatenate((every_point, costs.argmin(axis=0)))
        pulling = np.concatenate((costs.argmin(axis=1), every_target))
        pulls = targets[pulling] - home[pulled]
        squares = costs[pulled, pulling]
        weights = shares / (1 + squares / _OUTLIER**2)
        basis = form.basis[pulled]
        weighted = basis.T * weights
        ridge = np.array([0, _STRETCH_STIFFNESS, _STRETCH_STIFFNESS, *[stiffness] * len(_BEND_CENTRES)])
        # The x and y of the pulls are solved as two real columns, which is quicker than as one complex one.
        moved = np.linalg.solve(weighted @ basis + np.diag(ridge + 1e-9), weighted @ to_points(pulls))
        moves = moved[:, 0] + 1j * moved[:, 1]
        points, headings = home + form.basis @ moves, unit(home_headings + form.basis_ahead @ moves)
        costs = _costs(_features(points, headings), ink_features)
        if done == _STRETCHING_ROUNDS:
            stretch, unbent = moves[:3], costs
    form_squares, ink_squares = costs.min(axis=1), costs.min(axis=0)
    return Fit(
        form=form,
        ink=ink,
        points=points,
        headings=headings,
        stretch=stretch,
        unbent_gaps=np.sqrt(unbent.min(axis=1)),
        unbent_misfit=float(form_shares @ unbent.min(axis=1) + ink_shares @ unbent.min(axis=0)) / 2,
        form_gaps=np.sqrt(form_squares),
        ink_gaps=np.sqrt(ink_squares),
        misfit=float(form_shares @ form_squares + ink_shares @ ink_squares + ridge @ np.abs(moves) ** 2) / 2,
    )


def runs_of(marked: Mask, shape: Shape) -> list[NDArray[np.intp]]:
    """Each unbroken stretch of marked points, the longest first."""
    places = np.flatnonzero(marked)
    breaks = (np.diff(places) > 1) | (np.diff(shape.stroke_of[places]) != 0)
    runs = np.split(places, np.flatnonzero(breaks) + 1) if len(places) else []
    return sorted(runs, key=len, reverse=True)


def _basis(points: Line) -> Array:
    bumps = np.exp(-0.5 * (np.abs(points[:, None] - _BEND_CENTRES) / _BEND_REACH) ** 2)
    return np.column_stack((np.ones(len(points)), points.real, points.imag, bumps))


def _features(points: Line, headings: Line) -> Array:
    """Place, and orientation as a doubled angle, so that a line is the same drawn either way."""
    return np.stack((points, _CROSSING * headings**2), axis=1).view(np.float64)


def _costs(ones: Array, others: Array) -> Array:
    squares = (ones**2).sum(axis=1)[:, None] + (others**2).sum(axis=1) - 2 * ones @ others.T
    return np.asarray(np.maximum(squares, 0))
