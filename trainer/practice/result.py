"""A finished attempt becomes a record, and a record can be graded again to show where the ink was off."""

import uuid
from collections.abc import Mapping
from dataclasses import asdict
from datetime import UTC, datetime, timedelta

from trainer.practice.attempt import Attempt, grading_mode, loose_strokes
from trainer.practice.records import AttemptRecord, AttemptSummary
from trainer.scoring import Advice, Mode, Score, Verdict, advise, fluency, score

_REFUSALS = (Verdict.REVERSED, Verdict.OUT_OF_ORDER, Verdict.OFF_PATH)


def record_attempt(
    attempt: Attempt, ended_at: datetime, *, simulated: bool = False, details: Mapping[str, str] | None = None
) -> AttemptRecord:
    """Grades what stands on the page. Strokes that were not reached count as skipped."""
    lesson, drawing = attempt.lesson, attempt.drawing
    ink = [piece.samples for piece in drawing]
    leniency = attempt.preferences.strictness.leniency
    graded = score(attempt.model, ink, mode=attempt.mode, leniency=leniency, loose=loose_strokes(lesson))
    refused = [(p.index, Verdict(p.verdict), p.samples) for p in attempt.ink if p.verdict in _REFUSALS]
    advice = advise(attempt.model, ink, graded, refused=refused)
    if attempt.hints and attempt.mode is Mode.RECALL and not advice.code:
        advice = Advice("", "Well drawn! Next time, try it without a look first.")
    movement = fluency(ink, timed=all(piece.timed for piece in drawing))
    duration_s = max((float(piece.samples[:, 2].max()) for piece in attempt.ink), default=0.0)
    summary = AttemptSummary(
        id=str(uuid.uuid4()),
        lesson_id=lesson.id,
        lesson_title=lesson.title,
        lesson_revision=lesson.revision,
        started_at=ended_at.astimezone(UTC) - timedelta(seconds=duration_s),
        duration_s=duration_s,
        percent=graded.percent,
        stars=graded.stars,
        mean_error_mm=graded.mean_error_mm,
        device=attempt.device,
        strength=attempt.strongest,
        phase=attempt.phase,
        simulated=simulated,
        misses=len(refused),
        skips=len(attempt.skipped) + len(attempt.lines) - attempt.index,
        hints=attempt.hints,
        fault=advice.code,
        sparc=movement.sparc,
        velocity_peaks=movement.velocity_peaks,
        pace_mm_s=movement.pace_mm_s,
    )
    kept_beside: dict[str, str | float | bool | None] = {
        **(details or {}),
        **{name: value for name, value in asdict(movement).items() if not hasattr(summary, name)},
        "leniency": leniency,
        "turned": " ".join(map(str, sorted(attempt.turned))),
    }
    if advice.at is not None:
        kept_beside["advice_x_mm"], kept_beside["advice_y_mm"] = advice.at
    return AttemptRecord(
        summary=summary, lesson=lesson, ink=tuple(attempt.ink), advice=advice.sentence, details=kept_beside
    )


def review(record: AttemptRecord) -> Score:
    """The errors along the ink of `record.drawing`. The grade that counts stays the one in the summary."""
    turned = str(record.details.get("turned", "")).split()
    return score(
        [line[::-1] if str(index) in turned else line for index, line in enumerate(record.lesson.lines)],
        [piece.samples for piece in record.drawing],
        mode=grading_mode(record.lesson, record.summary.phase),
        leniency=float(record.details.get("leniency") or 1.0),
        loose=loose_strokes(record.lesson),
    )


def advice_place(record: AttemptRecord) -> tuple[float, float] | None:
    """The point of the drawing, in mm, that the advice is about."""
    x, y = record.details.get("advice_x_mm"), record.details.get("advice_y_mm")
    return None if x is None or y is None else (float(x), float(y))
