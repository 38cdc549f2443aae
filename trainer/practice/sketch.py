"""Ink that nothing judges while it is drawn. It can be undone and rubbed out."""

import math
from dataclasses import replace

import numpy as np

from trainer.geometry import PAGE_MM, Array, distances_to, resample
from trainer.practice.records import UNDONE, InkStroke
from trainer.practice.samples import is_timed, sample_table
from trainer.rig.devices import PenSample

DRAWN = "drawn"  # the verdict on every piece
RUBBER_MM = 2.5  # a piece that comes this near the rubber goes, whole


class Sketch:
    def __init__(self, pen: str = "pen") -> None:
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
        return [piece for piece in self.ink if piece.kept]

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
