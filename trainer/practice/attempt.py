"""One attempt at a lesson: which stroke is next, what has been drawn, and what each lift of the pen means."""

import math
from dataclasses import dataclass, replace

import numpy as np

from trainer.geometry import Array, Points, length, point_at
from trainer.library import Kind, Lesson, Show
from trainer.practice import dots, freedoms, track
from trainer.practice.coach import Plan
from trainer.practice.freedoms import Turn
from trainer.practice.preferences import Preferences
from trainer.practice.reading import Reading, StrokeInHand
from trainer.practice.records import LINK, RUN_UP, UNDONE, InkStroke, Phase
from trainer.practice.samples import is_timed, sample_table
from trainer.rig.devices import PenSample
from trainer.scoring import Mode, Verdict
from trainer.scoring.drawing import Drawing

MISSES_BEFORE_HINT = 2
_EASING_PER_MISS = 0.2  # after the hint, each miss widens the verdict's tolerance, though not the grade's
_MOST_EASING = 0.8
_TAP_MM = 2.5
_PALM_MM = 8.0  # how far a resting palm rolls
_TAP_REACH_MM = 25.0
_SMALL_STROKE_MM = 8.0  # beyond a tap's or a palm's size
_OTHER_STROKES_TRIED = 4
_SHOWS_ITS_WAY_MM = 8.0  # after this much of a loop, it is plain which way round the pen is going


@dataclass(frozen=True)
class _Step:
    """The state before something that undo takes back."""

    index: int
    turn: Turn
    kept: frozenset[int]  # positions in `Attempt.ink`
    skipped: frozenset[int]
    resume_mm: float
    lit: int


def grading_mode(lesson: Lesson, phase: Phase) -> Mode:
    if lesson.kind is Kind.DOTS:
        return Mode.TRACE
    if phase is Phase.MEMORY:
        return Mode.RECALL
    return Mode.CUES if phase is Phase.CUES or lesson.show is not Show.FULL else Mode.TRACE


def loose_strokes(lesson: Lesson) -> list[int]:
    return [index for index, stroke in enumerate(lesson.strokes) if stroke.detail]


class Attempt:
    """Judges a stroke at a time. A letter from memory is judged whole, by `writing.WritingAttempt`."""

    def __init__(self, lesson: Lesson, plan: Plan, preferences: Preferences | None = None) -> None:
        self.lesson = lesson
        self.phase = plan.phase
        self.preferences = preferences or Preferences()
        self.mode = grading_mode(lesson, plan.phase)
        self.strength = plan.strength  # may be changed between strokes
        self.pen = "broad" if lesson.nib == "broad" else "pen"
        self.run_up_figures = () if lesson.kind is Kind.DOTS else lesson.backdrop
        self.index = 0
        self.resume_mm = 0.0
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
        self._turn = Turn.taught(lesson, self.preferences.left_handed)
        self._shown = self._turn  # as it was before the pen landed and chose
        self._way_known = False
        self._trail = dots.Trail(self.line, 0, self.start)

    @property
    def lines(self) -> list[Points]:
        """The strokes, in the order and direction in which they are being drawn."""
        return self._turn.lines

    @property
    def order(self) -> list[int]:
        """Which of the lesson's strokes each of `lines` is."""
        return list(self._turn.order)

    @property
    def turned(self) -> set[int]:
        """The strokes that the learner may draw, and does, from the other end."""
        return set(self._turn.turned)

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
    def next_dot(self) -> int:
        """Connect-the-dots: the point of this stroke to go to."""
        return self._trail.lit

    @property
    def hinting(self) -> bool:
        return self.misses_here >= MISSES_BEFORE_HINT

    @property
    def drawing(self) -> list[InkStroke]:
        return [piece for piece in self.ink if piece.kept]

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    @property
    def tolerance_mm(self) -> float:
        """Ink this near the model is on its track."""
        return Drawing.read(self.lines, self._leniency).tolerance_mm(self.mode)

    def add(self, sample: PenSample) -> Verdict | None:
        """Takes a sample. A lift gives the verdict, unless the pen only brushed the page."""
        if self.done:
            return None
        if not sample.down:
            return self._lift() if self.wet else None
        if not all(map(math.isfinite, (sample.t, sample.x, sample.y))):
            return None
        if not self.wet:
            self._land(np.array([sample.x, sample.y]))
        self.wet.append(sample)
        first = self.wet[0]
        moved_mm = math.dist((first.x, first.y), (sample.x, sample.y))
        self.under_way |= moved_mm > _resting_mm(first)
        if self.lesson.kind is Kind.DOTS:
            self._trail.move(np.array([(one.x, one.y) for one in self.wet[-2:]]), len(self.wet))
        elif not self._way_known and moved_mm > _SHOWS_ITS_WAY_MM:
            self._way_known = True
            self._turn = self._turn.setting_off(
                self.index, np.array([(first.x, first.y), (sample.x, sample.y)])
            )
        return None

    def drop_wet(self) -> None:
        """Forgets the piece being drawn: it was a palm."""
        self._turn = self._shown
        self._dry()
        self._resume_at(self.resume_mm, self._trail.lit_without_a_line)

    def _land(self, at: Array) -> None:
        """Where the learner has a choice of stroke or direction, the landing shows it to the guidance."""
        self._way_known = not self._may_choose
        if self._may_choose:
            self._turn = self._turn.landing(self.index, at)

    @property
    def _may_choose(self) -> bool:
        return not self._pieces()

    def choices(self, at: Array) -> list[int]:
        return self._turn.choices(self.index, at)[:_OTHER_STROKES_TRIED] if self._may_choose else []

    # What a lift means

    def _lift(self) -> Verdict | None:
        samples = self.wet
        began_at = samples[0].t if self._began_at is None else self._began_at
        table = sample_table(samples, began_at)
        if not self._trail.has_won and self._only_brushed(table):
            self.drop_wet()
            return None
        self.device, self._began_at = samples[0].device, began_at
        self.strongest = max(self.strongest, self.strength)
        verdict = self._place(table)
        self._shown = self._turn
        self._dry()
        return verdict

    def _dry(self) -> None:
        self.wet, self.under_way = [], False

    def _only_brushed(self, table: Array) -> bool:
        """A tap or a resting palm is no miss. Near a dot, or the last bit of a stroke, it is an answer."""
        limit_mm, size_mm = _resting_mm(self.wet[0]), spread_mm(table)
        far_off = math.dist(table[0, :2], self.start) > _TAP_REACH_MM and self.mode is not Mode.RECALL
        much_to_draw = length(self.line) - self.resume_mm > limit_mm + _SMALL_STROKE_MM
        if size_mm < limit_mm and (far_off or much_to_draw):
            return True
        return size_mm < 2 * _TAP_MM and bool(self._pieces()) and self.stroke_in_hand.read(table).refused

    def _place(self, table: Array) -> Verdict:
        """Adds a piece to the ink, as one stroke if it can be, and else as what can be kept of it."""
        lead = track.run_up(table, self.line, self.run_up_figures)
        tail = len(table) - track.run_up(table[lead:][::-1], self.line[::-1], self.run_up_figures)
        self._set_aside(table[:lead], RUN_UP)
        table, run_out, stroke = table[lead:tail], table[tail:], self.order[self.index]
        reading = self._as_any_choice(table)
        every_dot_lit = self.next_dot == len(self.line) and reading.verdict is not Verdict.OK
        if self._trail.has_won and (reading.refused or every_dot_lit):
            return self._keep_dots_won(table)
        may_run_on = reading.refused and self.lesson.kind is not Kind.DOTS
        if may_run_on and (whole := self.stroke_in_hand.whole_beginning(table)):
            count, beginning = whole
            self._take(table[:count], beginning)
            return self._run_on(table[count - 1 :])
        if reading.verdict is Verdict.OFF_PATH and (rescued := self.stroke_in_hand.good_beginning(table)):
            count, beginning = rescued
            self._take(table[:count], beginning)
            table = table[count:]
        self._take(table, reading)
        self._set_aside(run_out, RUN_UP, stroke)
        return reading.verdict

    def _as_any_choice(self, table: Array) -> Reading:
        """Several strokes can start at one point, so the landing alone does not always tell them apart."""
        reading, landed, at = self.stroke_in_hand.read(table), self._turn, table[0, :2]
        if not reading.refused:
            return reading
        others = [stroke for stroke in self.choices(at) if stroke != self.order[self.index]]
        for stroke in others:
            self._turn = landed.choosing(self.index, stroke, at)
            if (other := self.stroke_in_hand.read(table)).verdict is Verdict.OK:
                return other
        self._turn = landed
        return reading

    def _keep_dots_won(self, table: Array) -> Verdict:
        """However the pen got to a dot, the dot and the line to it stay."""
        whole = self.next_dot == len(self.line)
        count = len(table) if whole else self._trail.samples_to_last
        verdict = Verdict.OK if whole else Verdict.INCOMPLETE
        onward = self.line[self.next_dot - 1 : self.next_dot + 1]
        if track.lies_on(table[count - 1 :], [onward], self.tolerance_mm):
            count = len(table)
        self._take(table[:count], Reading(verdict, table[:count], afresh=False))
        if whole or count == len(table):
            return verdict
        self._take(table[count:], Reading(Verdict.OFF_PATH, table[count:], afresh=False))
        return Verdict.OFF_PATH

    def _run_on(self, rest: Array) -> Verdict:
        """Ink after the end of a stroke is a link to the next, and then perhaps that stroke too."""
        finished, tolerance_mm = self.order[self.index - 1], self.tolerance_mm
        starts = [] if self.done else self.choices(rest[0, :2])
        arrivals = [
            (first, stroke)
            for stroke in starts
            for first in track.passes(rest, self.lesson.strokes[stroke].points[0], tolerance_mm)[:1]
        ]
        for first, stroke in sorted(arrivals):
            self._turn = self._shown.choosing(self.index, stroke, rest[first, :2])
            onward = rest[first:]
            begun = length(onward) > tolerance_mm or len(self.line) == 1
            in_hand = self.stroke_in_hand
            if begun and (not in_hand.read(onward).refused or in_hand.whole_beginning(onward)):
                self._set_aside(rest[: first + 1], LINK, finished)
                return self._place(onward)
        self._turn = self._shown
        self._set_aside(rest, LINK, finished)
        return Verdict.OK

    @property
    def _leniency(self) -> float:
        easing = _EASING_PER_MISS * max(0, self.misses_here - MISSES_BEFORE_HINT + 1)
        return self.preferences.strictness.leniency * (1 + min(easing, _MOST_EASING))

    @property
    def stroke_in_hand(self) -> StrokeInHand:
        drawn: list[Points | None] = []
        if self.mode is Mode.RECALL:
            for place, stroke in enumerate(self.order[: self.index]):
                own = [piece.samples[:, :2] for piece in self.drawing if piece.index == stroke]
                drawn.append(np.vstack(own) if own and place not in self.skipped else None)
        return StrokeInHand(
            lines=self.lines,
            index=self.index,
            mode=self.mode,
            leniency=self._leniency,
            loose=loose_strokes(self.lesson),
            drill=freedoms.is_drill(self.lesson),
            pieces=[self.ink[position].samples for position in self._pieces()],
            resume_mm=self.resume_mm,
            drawn=drawn,
        )

    # The ink, and taking it back

    def _pieces(self) -> list[int]:
        """The positions in `ink` of what stands of the current stroke."""
        stroke = self.order[self.index]
        return [place for place, piece in enumerate(self.ink) if piece.kept and piece.index == stroke]

    def _piece(self, table: Array, stroke: int, verdict: str, kept: bool) -> InkStroke:
        return InkStroke(table, stroke, verdict, kept, self.pen, is_timed(self.wet))

    def _set_aside(self, table: Array, why: str, stroke: int | None = None) -> None:
        """Keeps ink on record that is neither part of the drawing nor a miss."""
        if len(table):
            self.ink.append(
                self._piece(table, self.order[self.index] if stroke is None else stroke, why, False)
            )

    def _take(self, table: Array, reading: Reading) -> None:
        if not reading.refused:
            self._remember()
            # The line to a dot that is lit stays, until the whole stroke has been drawn again.
            if reading.afresh and (self.lesson.kind is not Kind.DOTS or reading.verdict is Verdict.OK):
                self._keep(self._undo[-1].kept - set(self._pieces()))
        elif reading.verdict is not Verdict.REVERSED and not self._pieces():
            self._turn = self._shown  # the landing was no choice after all
        self.ink.append(self._piece(table, self.order[self.index], str(reading.verdict), not reading.refused))
        if reading.verdict is Verdict.OK:
            self._go_to(self.index + 1)
        elif reading.verdict is Verdict.INCOMPLETE:
            self._resume_at(self.stroke_in_hand.reached_mm(reading.ink), self.next_dot)
        else:
            self.misses_here += 1
            self.hints += self.misses_here == MISSES_BEFORE_HINT
            self._resume_at(self.resume_mm, self.next_dot)

    def skip(self) -> None:
        if not self.done:
            self.drop_wet()
            self._remember()
            self.skipped |= {self.index}
            self._go_to(self.index + 1)

    def undo(self) -> None:
        """Takes back the last piece or skip."""
        if self._undo:
            step = self._undo.pop()
            self._dry()
            self._keep(step.kept)
            self.skipped = step.skipped
            self._turn = step.turn
            self._go_to(step.index)
            self._resume_at(step.resume_mm, step.lit)

    def _remember(self) -> None:
        kept = frozenset(place for place, piece in enumerate(self.ink) if piece.kept)
        self._undo.append(
            _Step(self.index, self._shown, kept, self.skipped, self.resume_mm, self._trail.lit_before)
        )

    def _keep(self, kept: frozenset[int]) -> None:
        for place, piece in enumerate(self.ink):
            if piece.kept != (place in kept):
                verdict = UNDONE if piece.kept else str(Verdict.INCOMPLETE)
                self.ink[place] = replace(piece, kept=not piece.kept, verdict=verdict)

    def _go_to(self, index: int) -> None:
        self.index, self.misses_here, self._shown = index, 0, self._turn
        self._resume_at(0.0, 0)

    def _resume_at(self, along_mm: float, lit: int) -> None:
        if self.lesson.kind is Kind.DOTS:
            along_mm, lit = dots.progress(self.line, along_mm, lit)
        self.resume_mm = along_mm
        self._trail = dots.Trail(self.line, lit, self.start)


def _resting_mm(sample: PenSample) -> float:
    return _PALM_MM if sample.device == "touch" else _TAP_MM


def spread_mm(points: Array) -> float:
    return float(np.hypot(*np.ptp(points[:, :2], axis=0)))
