"""Ink that nothing judges while it is drawn. It can be undone and rubbed out."""

import math
from dataclasses import replace

import numpy as np

from trainer.geometry import PAGE_MM, Array, Points, arc_lengths, distances_to, resample
from trainer.practice.records import UNDONE, InkStroke
from trainer.practice.samples import is_timed, sample_table
from trainer.rig.devices import PenSample

DRAWN = "drawn"  # the verdict on every piece
RUBBER_MM = 2.5  # ink that comes this near the rubber goes
_CUT_STEP_MM = 0.5  # how finely a line is cut


class Sketch:
    def __init__(self, pen: str = "pen", *, rubs_whole: bool = True) -> None:
        """With `rubs_whole` the rubber takes every piece that it touches, and else only the ink under it."""
        self._rubs_whole = rubs_whole
        self.pen = pen
        self.rubbing = False  # the pen is a rubber
        self.rubber_mm = RUBBER_MM
        self.ink: list[InkStroke] = []  # every piece, also those that were taken back
        self.wet: list[PenSample] = []  # the piece being drawn, or the rubber's way
        self.device = "mouse"
        self.erasures = 0  # grows whenever ink goes or comes back, so that a picture of it is out of date
        self._began_at: float | None = None
        self._undo: list[frozenset[int]] = []  # the positions in `ink` of what stood before each change
        self._has_rubbed = False  # since the rubber landed

    @property
    def drawing(self) -> list[InkStroke]:
        """From the lowest up. What the rubber has left of a piece keeps that piece's `index`."""
        return sorted((piece for piece in self.ink if piece.kept), key=lambda piece: piece.index)

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    @property
    def start(self) -> Array:
        """Of two contacts, the one nearer to this is the pen: a palm rests below it."""
        return np.array([PAGE_MM[0] / 2, -PAGE_MM[0]])

    def add(self, sample: PenSample) -> None:
        if not sample.down:
            if self.wet and not self.rubbing:
                self._keep_wet()
            self.wet = []
        elif all(map(math.isfinite, (sample.t, sample.x, sample.y))):
            self._has_rubbed &= bool(self.wet)
            self.wet.append(sample)
            if self.rubbing:
                self._rub()

    def _keep_wet(self) -> None:
        first = self.wet[0]
        self.device = first.device
        if self._began_at is None:
            self._began_at = first.t
        self._undo.append(self._standing)
        table = sample_table(self.wet, self._began_at)
        self.ink.append(InkStroke(table, len(self.ink), DRAWN, True, self.pen, is_timed(self.wet)))

    def _rub(self) -> None:
        way = resample(np.array([(sample.x, sample.y) for sample in self.wet[-2:]]), self.rubber_mm)
        low, high = way.min(axis=0) - self.rubber_mm, way.max(axis=0) + self.rubber_mm
        lines = {place: self.ink[place].samples[:, :2] for place in self._standing}
        touched = {
            place
            for place, line in lines.items()
            if (line.min(axis=0) <= high).all()
            and (line.max(axis=0) >= low).all()
            and distances_to(way, [line]).min() <= self.rubber_mm
        }
        if touched:
            if not self._has_rubbed:  # one sweep is undone at once
                self._undo.append(self._standing)
            self._has_rubbed = True
            for place in () if self._rubs_whole else sorted(touched):
                piece = self.ink[place]
                self.ink += [
                    replace(piece, samples=part) for part in _clear_of(piece.samples, way, self.rubber_mm)
                ]
            self._keep(self._standing - touched)

    def drop_wet(self) -> None:
        """Forgets the piece being drawn: it was a palm."""
        self.erasures += bool(self.wet)
        self.wet = []

    def undo(self) -> None:
        if self._undo and not self.wet:
            self._keep(self._undo.pop())

    @property
    def _standing(self) -> frozenset[int]:
        return frozenset(place for place, piece in enumerate(self.ink) if piece.kept)

    def _keep(self, standing: frozenset[int]) -> None:
        for place, piece in enumerate(self.ink):
            if piece.kept != (place in standing):
                self.ink[place] = replace(piece, kept=not piece.kept, verdict=UNDONE if piece.kept else DRAWN)
        self.erasures += 1


def _clear_of(samples: Array, way: Points, reach_mm: float) -> list[Array]:
    """The stretches of a line that are further than `reach_mm` from the rubber's way."""
    along_mm = arc_lengths(samples[:, :2])
    own = np.arange(len(samples), dtype=float)
    # A quick pen leaves its samples far apart, so the line may have to be cut between two of them.
    places = np.union1d(own, np.interp(np.arange(0, along_mm[-1], _CUT_STEP_MM), along_mm, own))
    fine = np.column_stack([np.interp(places, own, column) for column in samples.T])
    is_clear = distances_to(fine[:, :2], [way]) > reach_mm + _CUT_STEP_MM
    parts = []
    for first, stop in np.flatnonzero(np.diff(is_clear, prepend=False, append=False)).reshape(-1, 2):
        is_needed = places[first:stop] % 1 == 0
        is_needed[[0, -1]] = True
        if stop - first > 1:
            parts.append(fine[first:stop][is_needed])
    return parts
