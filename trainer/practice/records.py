"""What is kept of an attempt."""

import uuid
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import Any

from trainer.geometry import Array
from trainer.library import Lesson
from trainer.library.tasks import CHECK_UPS, Task

# Why a piece of ink that was no miss is not part of the drawing.
UNDONE = "undone"
LINK = "link"  # the pen ran on from one stroke toward the next
RUN_UP = "run-up"  # between a picture, such as a car, and the line

INTERRUPTED = "interrupted"  # in place of a fault: the window was closed in the middle of the drawing
FREE = "free-drawing"  # likewise: it was drawn on the blank page, and is in no history

TRUE_MM = "true_mm"  # in a record's details: a millimetre of its ink was a real one


class Phase(StrEnum):
    """The stages of a lesson, from the most help to none."""

    WATCH = "watch"  # a demonstration, then tracing
    TRACE = "trace"
    CUES = "cues"  # the model has faded: a broken line, or only what comes next
    MEMORY = "memory"  # a blank page
    # A writing lesson has these instead.
    COPY = Task.COPY.value
    COVER = Task.COVER.value
    DICTATION = Task.DICTATION.value

    @property
    def is_writing(self) -> bool:
        return self in (Phase.COPY, Phase.COVER, Phase.DICTATION)


@dataclass(frozen=True)
class InkStroke:
    """Everything between one pen-down and the next pen-up, exactly as it was sampled."""

    samples: Array  # rows of x mm, y mm, seconds since the attempt began, and pressure 0..1 if sensed
    index: int  # the model stroke it was meant for; a resumed stroke has several pieces
    verdict: str  # of `judge_stroke`, or one of the reasons above
    kept: bool = True  # False if it was refused or undone, and so is not part of the graded drawing
    pen: str = "pen"  # the name of the inking pen
    timed: bool = True  # False if the times were spread over a frame, not measured per sample


@dataclass(frozen=True, kw_only=True)
class AttemptSummary:
    """An attempt without its ink: enough for lists, charts and the coach."""

    id: str  # a UUID made at the station, so that saving twice stores once
    lesson_id: str
    lesson_title: str
    lesson_revision: str
    started_at: datetime  # UTC
    duration_s: float
    percent: float
    stars: int  # 0..3
    mean_error_mm: float
    device: str  # "mouse" (also a stylus that acts as one), "touch", "pad", "tablet" or "stylus"
    strength: float  # the most guidance that was on while drawing; 0 is unguided
    phase: Phase = Phase.TRACE
    simulated: bool = False
    misses: int = 0  # strokes refused
    skips: int = 0
    hints: int = 0
    fault: str = ""  # the code of the advice given; empty for praise
    sparc: float | None = None  # smoothness, where the sampling supports it
    velocity_peaks: float | None = None  # mean per stroke, likewise
    pace_mm_s: float | None = None

    @property
    def guided(self) -> bool:
        return self.strength > 0

    @property
    def has_drawing(self) -> bool:
        """False if every stroke was refused or skipped, so that there is no error to speak of."""
        return bool(self.percent or self.mean_error_mm) or self.is_writing

    @property
    def has_error(self) -> bool:
        """Whether `mean_error_mm` was measured. Writing follows no line, so it has none."""
        return self.has_drawing and not self.is_writing

    @property
    def is_writing(self) -> bool:
        """`practice.composing` reads the rest from its record."""
        return self.phase.is_writing

    @property
    def is_check_up(self) -> bool:
        return self.is_writing and self.lesson_id in CHECK_UPS

    @property
    def interrupted(self) -> bool:
        """Its ink is kept, but its grade says nothing about the learner."""
        return self.fault == INTERRUPTED

    @property
    def is_free(self) -> bool:
        return self.fault == FREE

    @property
    def counts(self) -> bool:
        """Whether its grade says something about the learner."""
        return not (self.interrupted or self.is_free)


@dataclass(frozen=True, kw_only=True)
class AttemptRecord:
    """A whole attempt, with the exact lesson it was graded against."""

    summary: AttemptSummary
    lesson: Lesson
    ink: tuple[InkStroke, ...]
    advice: str = ""  # as it was given; `result.advice_sentence` words it afresh from its code
    # Further plain values: the controller's profile and strategy, strictness, pace, lifts and so on.
    details: dict[str, str | float | bool | None] = field(default_factory=dict)

    @property
    def true_mm(self) -> bool:
        """Older records do not say, and then only a pad's are known to be."""
        return bool(self.details.get(TRUE_MM, self.summary.device == "pad"))

    @property
    def drawing(self) -> list[InkStroke]:
        """The ink that was graded."""
        return [stroke for stroke in self.ink if stroke.kept]


def new_summary(
    lesson: Lesson, ink: Iterable[InkStroke], ended_at: datetime, **fields: Any
) -> AttemptSummary:
    """With a new id, and its times from the ink. `fields` are the rest: the grade and how it was drawn."""
    duration_s = max((float(piece.samples[:, 2].max()) for piece in ink), default=0.0)
    return AttemptSummary(
        id=str(uuid.uuid4()),
        lesson_id=lesson.id,
        lesson_title=lesson.title,
        lesson_revision=lesson.revision,
        started_at=ended_at.astimezone(UTC) - timedelta(seconds=duration_s),
        duration_s=duration_s,
        **fields,
    )
