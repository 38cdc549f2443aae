"""Where the pen is along its stroke while it is down, and whether it is keeping to it."""

import math
from enum import Enum, auto

import numpy as np

from trainer.control.path import GuidePath
from trainer.control.tracker import Tracker
from trainer.geometry import Array, arc_lengths, distances_to, length, project
from trainer.library import Kind
from trainer.practice import freedoms, track
from trainer.practice.attempt import Attempt
from trainer.practice.samples import sample_table
from trainer.scoring import Mode, Verdict
from trainer.scoring.tracing import END_LIMIT

_STRIDE_MM = 1.0  # the pen moves this far between looks

# In tolerances.
_ASTRAY = 1.0
_DRIFTING = 0.62  # the mean error at which a stroke is refused
_ASTRAY_BETWEEN_DOTS = 2.5  # any line that reaches the dot is kept
_DRIFT_OVER_MM = 10.0

_BACKWARD_MM = 8.0  # more than a tremor's swing
_KEEPING_UP = 0.7  # of the ink's length must be progress along the stroke, or it is in doubt
# A beginning that is in doubt gets the verdict that a lift would, at growing intervals since that is slow.
_FIRST_VERDICT_MM, _LAST_VERDICT_MM, _VERDICT_GROWTH = 6.0, 100.0, 1.5


class Course(Enum):
    ON = auto()
    ASTRAY = auto()
    WRONG_WAY = auto()
    WRONG_START = auto()


class Follower:
    """Follows one piece of ink. It works only when asked, so ink that nobody watches costs nothing."""

    def __init__(self, attempt: Attempt) -> None:
        self._attempt = attempt
        self._wet, self._line = attempt.wet, attempt.line
        self.course = Course.ON
        self.off: list[bool] = []  # for each sample, whether the pen was off its course
        self.along_mm = attempt.resume_mm
        self._path = GuidePath(self._line)
        self._tracker = Tracker(self._path, attempt.resume_mm)
        self._stroke = attempt.stroke_in_hand
        detail = attempt.lesson.strokes[attempt.order[attempt.index]].detail
        self._tolerance_mm = self._stroke.tolerance_for(detail)
        self._either_way = detail or freedoms.is_drill(attempt.lesson)
        self._is_loop = freedoms.ends_meet(self._line)
        self._first = 0  # the sample at which the stroke itself began, after any run-up
        self._pen = self._landing
        self._running_up = track.may_run_up(self._landing, self._line, attempt.run_up_figures)
        self.drawn_mm = self._backward_mm = self._drift_mm = 0.0
        self._verdict_due_mm = _FIRST_VERDICT_MM
        self._beginning = Course.ON
        self._arrived = False

    def follows(self, attempt: Attempt) -> bool:
        """False once the pen has lifted, or has chosen another stroke or direction."""
        return attempt.wet is self._wet and attempt.line is self._line

    def catch_up(self) -> None:
        for sample in self._wet[len(self.off) :]:
            pen = np.array((sample.x, sample.y))
            if (step_mm := math.dist(pen, self._pen)) >= _STRIDE_MM:
                self.drawn_mm += step_mm
                course = self._look(pen, step_mm)
                self.course = course if self._attempt.under_way else Course.ON
                self._pen = pen
            self.off.append(self.course is not Course.ON)

    @property
    def _landing(self) -> Array:
        return np.array((self._wet[self._first].x, self._wet[self._first].y))

    def _look(self, pen: Array, step_mm: float) -> Course:
        if self._attempt.mode is Mode.RECALL:  # it may be anywhere, so only its length says how far it is
            self.along_mm = self._path.clamp(self._attempt.resume_mm + self.drawn_mm)
            return Course.ON
        if self._attempt.lesson.kind is Kind.DOTS:
            return self._between_dots(pen)
        if self._running_up:
            if track.is_running_up(pen, self.drawn_mm, self._line):
                return Course.ON
            self._running_up, self._first, self.drawn_mm = False, len(self.off), 0.0
        along_mm = self._path.clamp(self._tracker.advance(complex(*pen)))
        if self._arrived:
            self.along_mm = max(self.along_mm, along_mm)
            return self._after_the_end(pen)
        self._judge_beginning(along_mm)
        if self._beginning is not Course.ON:
            self.along_mm = self._attempt.resume_mm
            return self._beginning
        self.along_mm = along_mm
        left_mm = self._path.length - self._attempt.resume_mm
        near_the_end = self._path.length - along_mm <= self._tolerance_mm
        self._arrived = near_the_end and self.drawn_mm >= _KEEPING_UP * left_mm
        return self._on_the_way(pen, step_mm)

    def _on_the_way(self, pen: Array, step_mm: float) -> Course:
        gap_mm = self._tracker.astray_mm
        if self._either_way or self._is_loop:  # it need not have begun at the start
            gap_mm = float(project(pen[None], self._line)[0][0])
        else:
            forward_mm = (complex(*(pen - self._pen)) * self._tracker.tangent.conjugate()).real
            self._backward_mm = max(0.0, self._backward_mm - forward_mm) if forward_mm < 0 else 0.0
        self._drift_mm += (gap_mm - self._drift_mm) * min(1.0, step_mm / _DRIFT_OVER_MM)
        drifting = min(gap_mm, self._drift_mm) > _DRIFTING * self._tolerance_mm
        if drifting or gap_mm > _ASTRAY * self._tolerance_mm:
            return Course.ON if self._on_another_choice(pen) else Course.ASTRAY
        return Course.WRONG_WAY if self._backward_mm > _BACKWARD_MM else Course.ON

    def _judge_beginning(self, along_mm: float) -> None:
        attempt = self._attempt
        if self.drawn_mm < self._verdict_due_mm or self._verdict_due_mm > _LAST_VERDICT_MM:
            return
        self._verdict_due_mm = self.drawn_mm * _VERDICT_GROWTH
        elsewhere = math.dist(self._landing, attempt.start) > END_LIMIT * self._tolerance_mm
        gained = (along_mm - attempt.resume_mm) / self.drawn_mm
        if self._beginning is Course.ON and not elsewhere and _KEEPING_UP <= gained <= 1 / _KEEPING_UP:
            return
        ink = sample_table(self._wet[self._first : len(self.off) + 1], 0.0)
        reading = self._stroke.read(ink)
        against_mm = track.STEP_MM * len(track.against_the_line(ink, self._line, self._tolerance_mm))
        if not reading.refused or self._on_another_choice(ink[-1, :2]):
            self._beginning = Course.ON
        elif reading.verdict is Verdict.REVERSED or against_mm >= _KEEPING_UP * length(ink):
            self._beginning = Course.WRONG_WAY
        elif elsewhere:
            self._beginning = Course.WRONG_START

    def _on_another_choice(self, pen: Array) -> bool:
        """Where several strokes that may come next start together, only the lift tells which it was."""
        attempt, ends = self._attempt, np.array([self._landing, pen])
        for stroke in attempt.choices(ends[0]):
            line = attempt.lesson.strokes[stroke].points
            begins_here = min(math.dist(ends[0], line[0]), math.dist(ends[0], line[-1])) <= self._tolerance_mm
            is_other = stroke != attempt.order[attempt.index]
            if is_other and begins_here and project(ends, line)[0].max() <= self._tolerance_mm:
                return True
        return False

    def _after_the_end(self, pen: Array) -> Course:
        """The pen may run on along the track, toward a later stroke, or out to a picture such as a flag."""
        attempt = self._attempt
        onward = [self._line, *track.onward(attempt.lines, attempt.index)]
        if distances_to(pen[None], onward)[0] <= END_LIMIT * self._tolerance_mm:
            return Course.ON
        runs_out = track.may_run_up(pen, self._line[::-1], attempt.run_up_figures)
        return Course.ON if runs_out else Course.ASTRAY

    def _between_dots(self, pen: Array) -> Course:
        last = max(0, self._attempt.next_dot - 1)
        (gap_mm,), (along_mm,) = project(pen[None], self._line[last : last + 2])
        self.along_mm = float(arc_lengths(self._line)[last] + along_mm)
        if gap_mm <= _ASTRAY_BETWEEN_DOTS * self._tolerance_mm:
            return Course.ON
        return Course.ASTRAY if self._attempt.next_dot else Course.WRONG_START
