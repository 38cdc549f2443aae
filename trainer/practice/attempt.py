"""One attempt at a lesson: which stroke is next, what has been drawn, and what each lift of the pen means."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from trainer.geometry import Array, Points, arc_lengths, distances_to, length, point_at, project
from trainer.library import Kind, Lesson, Show
from trainer.practice.coach import Plan
from trainer.practice.preferences import Preferences
from trainer.practice.records import InkStroke, Phase
from trainer.rig.devices import PenSample
from trainer.scoring import Mode, Verdict, is_crossbar, judge_stroke, reached_mm

MISSES_BEFORE_HINT = 2
_EASING_PER_MISS = 0.2  # after the hint, each miss widens the verdict's tolerance, though not the grade's
_MOST_EASING = 0.8
_TAP_MM = 2.5
_PALM_MM = 8.0  # how far a resting palm rolls
_TAP_REACH_MM = 25.0
_SMALL_STROKE_MM = 8.0  # beyond a tap's or a palm's size
_OTHER_DETAILS_TRIED = 4
_BENEFIT_MM = 4.0  # another detail must start this much nearer the pen than the one that is shown
_DOT_REACHED_MM = 6.0
_RESUME_WITHIN_MM = 15.0  # of the ink so far; any further would leave a gap
_LONG_STROKE_MM = 200.0  # longer than a letter, which is better drawn again whole
_WORTH_KEEPING_MM = 40.0


@dataclass(frozen=True)
class _Step:
    """The state before something that undo takes back."""

    index: int
    kept: frozenset[int]  # positions in `Attempt.ink`
    skipped: frozenset[int]
    resume_mm: float


class _Reading(NamedTuple):
    verdict: Verdict
    ink: Points  # all that the verdict is about
    afresh: bool  # it replaces the stroke's earlier pieces

    @property
    def refused(self) -> bool:
        return self.verdict not in (Verdict.OK, Verdict.INCOMPLETE)


def grading_mode(lesson: Lesson, phase: Phase) -> Mode:
    if lesson.kind is Kind.DOTS:
        return Mode.TRACE
    if phase is Phase.MEMORY:
        return Mode.RECALL
    return Mode.CUES if phase is Phase.CUES or lesson.show is not Show.FULL else Mode.TRACE


def loose_strokes(lesson: Lesson) -> list[int]:
    return [index for index, stroke in enumerate(lesson.strokes) if stroke.detail]


class Attempt:
    def __init__(self, lesson: Lesson, plan: Plan, preferences: Preferences | None = None) -> None:
        self.lesson = lesson
        self.phase = plan.phase
        self.preferences = preferences or Preferences()
        self.mode = grading_mode(lesson, plan.phase)
        self.strength = plan.strength  # may be changed between strokes
        self.pen = "broad" if lesson.nib == "broad" else "pen"
        self.lines = lesson.lines  # in the order and direction in which they are being drawn
        self.order = list(range(len(self.lines)))  # which of the lesson's strokes each of those is
        self.turned: set[int] = set()  # strokes that the learner may draw, and does, from the other end
        self.index = 0
        self.resume_mm = 0.0
        self.next_dot = 0  # connect-the-dots: the point of this stroke to go to
        self.ink: list[InkStroke] = []  # every piece, also the refused and the undone
        self.wet: list[PenSample] = []  # the piece being drawn
        self.under_way = False  # that piece has moved further than a tap or a resting palm does
        self.skipped: frozenset[int] = frozenset()
        self.misses_here = 0
        self.hints = 0
        self.strongest = 0.0  # the most guidance that was on with the pen down
        self.device = "mouse"
        self._began_at: float | None = None
        self._undo: list[_Step] = []

    @property
    def done(self) -> bool:
        return self.index >= len(self.lines)

    @property
    def line(self) -> Points:
        return self.lines[min(self.index, len(self.lines) - 1)]

    @property
    def model(self) -> list[Points]:
        """The strokes in the lesson's order, each in the direction that it is graded in."""
        return [self.lines[place] for place in np.argsort(self.order)]

    @property
    def start(self) -> Array:
        """Where the pen should land next."""
        return point_at(self.line, self.resume_mm)

    @property
    def hinting(self) -> bool:
        return self.misses_here >= MISSES_BEFORE_HINT

    @property
    def drawing(self) -> list[InkStroke]:
        return [piece for piece in self.ink if piece.kept]

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    def add(self, sample: PenSample) -> Verdict | None:
        """Takes a sample. A lift gives the verdict, unless the pen only brushed the page."""
        if self.done:
            return None
        if not sample.down:
            return self._lift() if self.wet else None
        if not all(map(math.isfinite, (sample.t, sample.x, sample.y))):
            return None
        if not self.wet:
            self._land(sample)
        self.wet.append(sample)
        first = self.wet[0]
        self.under_way |= math.dist((first.x, first.y), (sample.x, sample.y)) > _resting_mm(first)
        if self.lesson.kind is Kind.DOTS:
            self._pass_dots()
        return None

    def drop_wet(self) -> None:
        """Forgets the piece being drawn: it was a palm."""
        self.wet, self.under_way = [], False
        self._resume_at(self.resume_mm)

    def _land(self, sample: PenSample) -> None:
        """Where the learner has a choice of stroke or direction, the landing shows it to the guidance."""
        at = (sample.x, sample.y)
        if self._pieces():
            return
        detail = self.lesson.strokes[self.index].detail
        if detail:
            nearest = self._details_near(at)[0]
            gap_mm = _from_ends_mm(self.lines[nearest], at)
            if gap_mm < min(_RESUME_WITHIN_MM, _from_ends_mm(self.line, at) - _BENEFIT_MM):
                self._swap_with(nearest)
        crossbar = (
            self.preferences.left_handed and self.lesson.kind is Kind.CHARACTER and is_crossbar(self.line)
        )
        if detail or crossbar:
            self._start_nearest(at)

    def _details_near(self, at: tuple[float, float]) -> list[int]:
        """The details still to draw, which may come in any order. The nearest is first."""
        left = [place for place in range(self.index, len(self.lines)) if self.lesson.strokes[place].detail]
        return sorted(left, key=lambda place: _from_ends_mm(self.lines[place], at))

    def _swap_with(self, place: int) -> None:
        here = self.index
        self.lines[here], self.lines[place] = self.lines[place], self.lines[here]
        self.order[here], self.order[place] = self.order[place], self.order[here]

    def _start_nearest(self, at: tuple[float, float]) -> None:
        first, last = self.line[0], self.line[-1]
        if math.dist(first, last) >= _TAP_MM and math.dist(at, last) < math.dist(at, first):
            self.lines[self.index] = self.line[::-1]
            self.turned ^= {self.order[self.index]}

    def _as_another_detail(self, table: Array) -> _Reading | None:
        """Several details can start at one point, so the landing alone does not always tell them apart."""
        if not self.lesson.strokes[self.index].detail or self._pieces():
            return None
        at = (table[0, 0], table[0, 1])
        for place in self._details_near(at)[:_OTHER_DETAILS_TRIED]:
            self._swap_with(place)
            if (reading := self._judge(table)).verdict is Verdict.OK:
                self._start_nearest(at)
                return reading
            self._swap_with(place)
        return None

    def _pass_dots(self) -> None:
        move = np.array([(sample.x, sample.y) for sample in self.wet[-2:]])
        while (
            self.next_dot < len(self.line)
            and project(self.line[[self.next_dot]], move)[0][0] < _DOT_REACHED_MM
        ):
            self.next_dot += 1

    def _lift(self) -> Verdict | None:
        samples = self.wet
        began_at = samples[0].t if self._began_at is None else self._began_at
        table = sample_table(samples, began_at)
        reading = None if self._only_brushed(samples) else self._judge(table)
        if reading is not None and reading.refused:
            reading = self._as_another_detail(table) or reading
        if reading is None or (reading.refused and self._pieces() and _spread_mm(table) < 2 * _TAP_MM):
            self.drop_wet()
            return None
        self.wet, self.under_way = [], False
        self.device, self._began_at = samples[0].device, began_at
        self.strongest = max(self.strongest, self.strength)
        timed = sum(sample.timed for sample in samples) >= 0.7 * len(samples)
        if reading.verdict is Verdict.OFF_PATH and (rescued := self._good_beginning(table)):
            count, beginning = rescued
            self._take(table[:count], beginning, timed)
            table = table[count:]
        self._take(table, reading, timed)
        return reading.verdict

    def _take(self, table: Array, reading: _Reading, timed: bool) -> None:
        if not reading.refused:
            self._remember()
            if reading.afresh:
                self._keep(self._undo[-1].kept - set(self._pieces()))
        self.ink.append(
            InkStroke(
                table, self.order[self.index], str(reading.verdict), not reading.refused, self.pen, timed
            )
        )
        if reading.verdict is Verdict.OK:
            self._go_to(self.index + 1)
        elif reading.verdict is Verdict.INCOMPLETE:
            self._resume_at(self._reached(reading.ink))
        else:
            self.misses_here += 1
            self.hints += self.misses_here == MISSES_BEFORE_HINT
            self._resume_at(self.resume_mm)

    def _good_beginning(self, table: Array) -> tuple[int, _Reading] | None:
        """A slip late in a long stroke does not cost all of it. Gives how many samples can stay."""
        if self.mode is Mode.RECALL or length(self.line) < _LONG_STROKE_MM:
            return None
        earlier = [self.ink[position].samples[:, :2] for position in self._pieces()]
        good_mm = self._reached(np.vstack([*earlier, table[:, :2]]))
        gained_mm = good_mm - self.resume_mm
        if gained_mm < _WORTH_KEEPING_MM:
            return None
        # Ink that is about as long as the gain cannot be on another turn of a spiral or a loop.
        off_mm = np.hypot(*(table[:, :2] - point_at(self.line, good_mm)).T)
        count = int((off_mm + 0.1 * np.abs(arc_lengths(table) - gained_mm)).argmin()) + 1
        reading = self._judge(table[:count])
        return (count, reading) if count < len(table) and reading.verdict is Verdict.INCOMPLETE else None

    def _only_brushed(self, samples: list[PenSample]) -> bool:
        """A tap or a resting palm is no miss. Near a dot, or the last bit of a stroke, it is an answer."""
        points, limit_mm = np.array([(sample.x, sample.y) for sample in samples]), _resting_mm(samples[0])
        far_off = math.dist(points[0], self.start) > _TAP_REACH_MM and self.mode is not Mode.RECALL
        much_to_draw = length(self.line) - self.resume_mm > limit_mm + _SMALL_STROKE_MM
        return _spread_mm(points) < limit_mm and (far_off or much_to_draw)

    def _judge(self, table: Array) -> _Reading:
        """A piece after a pause either carries the stroke on or starts it afresh: whichever reads better."""
        ink = table[:, :2]
        alone = _Reading(self._verdict(ink), ink, afresh=True)
        earlier = [self.ink[position].samples[:, :2] for position in self._pieces()]
        if not earlier:
            return alone
        readings = [alone]
        if distances_to(ink[:1], earlier)[0] < _RESUME_WITHIN_MM * self._leniency:
            joined = np.vstack([*earlier, ink])
            carries_on = math.dist(ink[0], earlier[-1][-1]) <= math.dist(ink[0], earlier[0][0])
            readings.insert(0 if carries_on else 1, _Reading(self._verdict(joined), joined, afresh=False))
        for reading in readings:
            if reading.verdict is Verdict.OK:
                return reading
        for reading in readings:
            if not reading.refused and (reading.afresh or self._reached(reading.ink) > self.resume_mm):
                return reading
        return alone

    @property
    def _leniency(self) -> float:
        easing = min(_EASING_PER_MISS * max(0, self.misses_here - MISSES_BEFORE_HINT + 1), _MOST_EASING)
        return self.preferences.strictness.leniency * (1 + easing)

    def _verdict(self, ink: Points) -> Verdict:
        drawn: list[Points | None] = []
        if self.mode is Mode.RECALL:
            pieces = [
                [p.samples[:, :2] for p in self.drawing if p.index == index]
                for index in self.order[: self.index]
            ]
            drawn = [
                np.vstack(own) if own and i not in self.skipped else None for i, own in enumerate(pieces)
            ]
        loose = loose_strokes(self.lesson)
        return judge_stroke(
            self.lines, self.index, ink, self.mode, leniency=self._leniency, loose=loose, drawn=drawn
        )

    def _reached(self, ink: Points) -> float:
        return reached_mm(self.line, ink, self.mode, leniency=self._leniency)

    def _pieces(self) -> list[int]:
        """The positions in `ink` of what stands of the current stroke."""
        stroke = self.order[self.index]
        return [place for place, piece in enumerate(self.ink) if piece.kept and piece.index == stroke]

    def skip(self) -> None:
        if not self.done:
            self._remember()
            self.skipped |= {self.index}
            self._go_to(self.index + 1)

    def undo(self) -> None:
        """Takes back the last piece or skip."""
        if self._undo:
            step = self._undo.pop()
            self._keep(step.kept)
            self.skipped = step.skipped
            self._go_to(step.index)
            self._resume_at(step.resume_mm)

    def _remember(self) -> None:
        kept = frozenset(place for place, piece in enumerate(self.ink) if piece.kept)
        self._undo.append(_Step(self.index, kept, self.skipped, self.resume_mm))

    def _keep(self, kept: frozenset[int]) -> None:
        for place, piece in enumerate(self.ink):
            if piece.kept != (place in kept):
                verdict = "undone" if piece.kept else str(Verdict.INCOMPLETE)
                self.ink[place] = replace(piece, kept=not piece.kept, verdict=verdict)

    def _go_to(self, index: int) -> None:
        self.index, self.misses_here, self.resume_mm = index, 0, 0.0
        self.drop_wet()

    def _resume_at(self, along_mm: float) -> None:
        self.resume_mm = along_mm
        passed = int(np.searchsorted(arc_lengths(self.line), along_mm + _DOT_REACHED_MM))
        self.next_dot = min(passed, len(self.line) - 1) if along_mm else 0


def _from_ends_mm(line: Points, at: tuple[float, float]) -> float:
    return min(math.dist(line[0], at), math.dist(line[-1], at))


def _resting_mm(sample: PenSample) -> float:
    return _PALM_MM if sample.device == "touch" else _TAP_MM


def _spread_mm(points: Array) -> float:
    return float(np.hypot(*np.ptp(points[:, :2], axis=0)))


def sample_table(samples: list[PenSample], began_at: float) -> Array:
    """Rows of x, y and seconds, and pressure if every sample has it."""
    if any(sample.pressure is None for sample in samples):
        return np.array([(sample.x, sample.y, sample.t - began_at) for sample in samples])
    return np.array([(sample.x, sample.y, sample.t - began_at, sample.pressure) for sample in samples])
