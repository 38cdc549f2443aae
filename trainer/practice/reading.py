"""What a piece of ink is, as all or part of the stroke that is being drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from trainer.geometry import Array, Points, arc_lengths, distances_to, length, point_at
from trainer.practice import track
from trainer.scoring import Mode, Verdict, judge_stroke, reached_mm
from trainer.scoring.drawing import Drawing

_RESUME_WITHIN_MM = 15.0  # of the ink so far; any further would leave a gap
_LONG_STROKE_MM = 200.0  # longer than a letter, which is better drawn again whole
_WORTH_KEEPING_MM = 40.0
_LENGTH_WEIGHT = 0.1  # a millimetre's difference in length against a millimetre's distance


class Reading(NamedTuple):
    verdict: Verdict
    ink: Array  # all that the verdict is about
    afresh: bool  # it replaces the stroke's earlier pieces

    @property
    def refused(self) -> bool:
        return self.verdict not in (Verdict.OK, Verdict.INCOMPLETE)


@dataclass(frozen=True, kw_only=True)
class StrokeInHand:
    """The arguments of `judge_stroke`, and what stands of the stroke so far."""

    lines: Sequence[Points]
    index: int
    mode: Mode
    leniency: float
    loose: Sequence[int]
    drill: bool
    drawn: Sequence[Points | None]
    pieces: Sequence[Array]
    resume_mm: float

    @property
    def line(self) -> Points:
        return self.lines[self.index]

    @cached_property
    def tolerance_mm(self) -> float:
        return self._drawing.tolerance_mm(self.mode)

    def tolerance_for(self, detail: bool) -> float:
        """In mm. A detail gets more room."""
        return self._drawing.tolerance_mm(self.mode, self.index if detail else None)

    @cached_property
    def _drawing(self) -> Drawing:
        return Drawing.read(self.lines, self.leniency, loose=[self.index])

    def read(self, table: Array) -> Reading:
        """A piece after a pause either carries the stroke on or starts it afresh: whichever reads better."""
        alone = Reading(self._verdict(table), table, afresh=True)
        if not self.pieces:
            return alone
        readings, landing = [alone], table[0, :2]
        beside = distances_to(table[:1], self.pieces)[0] < _RESUME_WITHIN_MM * self.leniency
        if beside or track.hops_a_retrace(self.line, self.resume_mm, landing, self.tolerance_mm):
            joined = self._after_the_pieces(table)
            carries_on = math.dist(landing, self.pieces[-1][-1, :2]) <= math.dist(landing, joined[0, :2])
            readings.insert(0 if carries_on else 1, Reading(self._verdict(joined), joined, afresh=False))
        for reading in readings:
            if reading.verdict is Verdict.OK:
                return reading
        for reading in readings:
            if not reading.refused and (reading.afresh or self.reached_mm(reading.ink) > self.resume_mm):
                return reading
        return alone

    def whole_beginning(self, table: Array) -> tuple[int, Reading] | None:
        """The pen drew this stroke and ran on along the track. Gives how many samples the stroke took."""
        if self.mode is Mode.RECALL or len(self.line) < 2:
            return None
        for count in track.run_on_after(table, self.lines, self.index, self.tolerance_mm):
            if (reading := self.read(table[:count])).verdict is Verdict.OK:
                return count, reading
        return None

    def good_beginning(self, table: Array) -> tuple[int, Reading] | None:
        """A slip late in a long stroke does not cost all of it. Gives how many samples can stay."""
        if self.mode is Mode.RECALL or length(self.line) < _LONG_STROKE_MM:
            return None
        good_mm = self.reached_mm(self._after_the_pieces(table))
        gained_mm = good_mm - self.resume_mm
        if gained_mm < _WORTH_KEEPING_MM:
            return None
        # Ink that is about as long as the gain cannot be on another turn of a spiral or a loop.
        off_mm = np.hypot(*(table[:, :2] - point_at(self.line, good_mm)).T)
        count = int((off_mm + _LENGTH_WEIGHT * np.abs(arc_lengths(table) - gained_mm)).argmin()) + 1
        reading = self.read(table[:count])
        return (count, reading) if count < len(table) and reading.verdict is Verdict.INCOMPLETE else None

    def reached_mm(self, ink: Array) -> float:
        return reached_mm(self.line, ink, self.mode, leniency=self.leniency)

    def _after_the_pieces(self, table: Array) -> Array:
        """All of the stroke's ink. Pressure is left out, since only some pieces may have it."""
        return np.vstack([piece[:, :3] for piece in (*self.pieces, table)])

    def _verdict(self, ink: Array) -> Verdict:
        return judge_stroke(
            self.lines,
            self.index,
            ink,
            self.mode,
            leniency=self.leniency,
            loose=self.loose,
            drawn=self.drawn,
            drill=self.drill,
        )
