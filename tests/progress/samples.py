"""Small lessons and attempts for the storage tests."""

import uuid
from datetime import UTC, datetime, timedelta

import numpy as np

from trainer.library import Kind, Lesson, Stroke
from trainer.practice.records import AttemptRecord, AttemptSummary, InkStroke

START = datetime(2026, 3, 2, 9, 0, tzinfo=UTC)


def lesson(id="line", path="M 20 60 L 120 60", title=None, course="Lines"):
    return Lesson(id=id, title=title or id.title(), kind=Kind.SHAPE, course=course, strokes=(Stroke(path),))


def attempt(minute=0, on=None, **changes):
    on = on or lesson()
    along = np.linspace(0, 1, 41)
    samples = np.column_stack([20 + 100 * along, 60 + np.sin(9 * along), 2 * along]).round(3)
    values = {
        "id": str(uuid.uuid4()),
        "lesson_id": on.id,
        "lesson_title": on.title,
        "lesson_revision": on.revision,
        "started_at": START + timedelta(minutes=minute),
        "duration_s": 2.0,
        "percent": 81.5,
        "stars": 2,
        "mean_error_mm": 0.64,
        "device": "mouse",
        "strength": 0.5,
    }
    return AttemptRecord(
        summary=AttemptSummary(**values | changes),
        lesson=on,
        ink=(InkStroke(samples, 0, "ok"),),
        advice="Well done.",
        details={"profile": "default", "pace_mm_s": 50.0},
    )
