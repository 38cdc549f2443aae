"""A font, whatever its file format. Lengths are in ems, with y down and the base line at zero."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from trainer.authoring.centerline.ink import Shape, dot_spacing, dots_joined, fill_nonzero, mended, pieces
from trainer.errors import UserError
from trainer.geometry import Points, bounds
from trainer.language import _

TOLERANCE_EM = 0.0004
LONGEST_NAME = 100
_SINGLE_LINE_RADIUS_EM = 0.016
_LARGEST_DOT_EM = 0.08  # a plotter draws a dot as a tiny ring
_MOST_POINTS_A_GLYPH = 6000
_MOST_CONTOURS_A_GLYPH = 200
_WIDEST_GLYPH_EM = 20


@dataclass(frozen=True)
class Placed:
    glyph: int
    cluster: int  # where in the text its character is
    x: float
    y: float
    advance: float


class Face(ABC):
    def __init__(self, name: str, single_line: bool) -> None:
        self.name = name
        self.single_line = single_line
        self._inks: dict[int, Shape] = {}

    @abstractmethod
    def shape(self, text: str, *, leftward: bool = False, ligatures: bool = True) -> list[Placed]:
        """The glyphs of text in one script, from left to right. Glyph 0 stands for a missing character."""

    @abstractmethod
    def characters(self) -> list[str]:
        """Every character that the font has a glyph for."""

    @abstractmethod
    def _contours(self, glyph: int) -> list[Points]: ...

    def has(self, text: str) -> bool:
        return all(placed.glyph for placed in self.shape(text))

    def ink(self, glyph: int) -> Shape:
        """What a pen would cover in writing the glyph: the dots of a tracing font are joined up."""
        if glyph not in self._inks:
            ink = self.printed(glyph)
            self._inks[glyph] = dots_joined(ink, self.dot_spacing) if self.dot_spacing else mended(ink)
        return self._inks[glyph]

    @cached_property
    def dot_spacing(self) -> float:
        """How far apart the dots of a tracing font are; zero for any other."""
        letters = [placed.glyph for placed in self.shape("oS", ligatures=False)]
        spacings = [dot_spacing(self.printed(glyph)) for glyph in letters if glyph]
        return max(spacings) if spacings and all(spacings) else 0.0

    def printed(self, glyph: int) -> Shape:
        """The glyph as it looks. Single lines are inked with a fine pen: their own order is a plotter's."""
        contours = self._contours(glyph)
        if sum(map(len, contours)) > _MOST_POINTS_A_GLYPH or len(contours) > _MOST_CONTOURS_A_GLYPH:
            raise self._too_ornate()
        if contours and not np.abs(bounds(contours)).max() < _WIDEST_GLYPH_EM:
            raise self._damaged()
        ink = _stroked(contours) if self.single_line else fill_nonzero(contours)
        if ink.is_empty and contours:  # lines drawn there and back enclose nothing
            ink = _stroked([contour for contour in contours if len(contour) > 1])
        if len(shapely.get_rings(pieces(ink) or None)) > _MOST_CONTOURS_A_GLYPH:
            raise self._too_ornate()
        return ink

    def placed_ink(self, placed: Placed) -> Shape:
        return shapely.transform(self.ink(placed.glyph), lambda points: np.add(points, (placed.x, placed.y)))

    def text_ink(self, text: str) -> Shape:
        return shapely.unary_union([self.placed_ink(placed) for placed in self.shape(text) if placed.glyph])

    def _damaged(self) -> UserError:
        return UserError(_("The font {font} is damaged; choose another.", font=self.name))

    def _too_ornate(self) -> UserError:
        return UserError(
            _(
                "The letters of {font} are too ornate to follow with a pen; choose a plainer font.",
                font=self.name,
            )
        )


def _is_dot(line: Points) -> bool:
    is_closed = math.dist(line[0], line[-1]) <= _SINGLE_LINE_RADIUS_EM
    return is_closed and bool(np.ptp(line, axis=0).max() <= _LARGEST_DOT_EM)


def _stroked(lines: list[Points]) -> Shape:
    paths = [
        shapely.Point(np.mean(bounds([line]), axis=0)) if _is_dot(line) else shapely.LineString(line)
        for line in lines
    ]
    return shapely.unary_union(shapely.buffer(paths, _SINGLE_LINE_RADIUS_EM, quad_segs=6))
