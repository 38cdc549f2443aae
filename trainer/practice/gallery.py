"""Free drawings, and what a learner's gallery holds."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from trainer.language import N_
from trainer.library import Catalogue, Kind, Lesson
from trainer.practice.records import FREE, AttemptRecord, AttemptSummary, new_summary
from trainer.practice.sketch import Sketch

FREE_TITLE = N_("My drawing")
_BLANK_PAGE = Lesson(id=FREE, title=FREE_TITLE, kind=Kind.INKING, strokes=())


def record_free_drawing(sketch: Sketch, ended_at: datetime) -> AttemptRecord:
    """Only what stands is kept, since nobody reviews how it was made."""
    drawing = sketch.drawing
    summary = new_summary(
        _BLANK_PAGE,
        drawing,
        ended_at,
        percent=0.0,
        stars=0,
        mean_error_mm=0.0,
        device=sketch.device,
        strength=0.0,
        fault=FREE,
    )
    return AttemptRecord(summary=summary, lesson=_BLANK_PAGE, ink=tuple(drawing))


def gallery(
    history: Sequence[AttemptSummary], free_drawings: Iterable[AttemptSummary], lessons: Catalogue
) -> list[AttemptSummary]:
    """Every free drawing and finished picture, and the best of each other lesson. The newest first."""
    best: dict[str, AttemptSummary] = {}
    for summary in history:
        known = summary.lesson_id in lessons
        is_picture = known and lessons.get(summary.lesson_id).kind in (Kind.DOTS, Kind.INKING)
        slot = summary.id if is_picture else summary.lesson_id
        if summary.stars and summary.percent >= best.get(slot, summary).percent:
            best[slot] = summary
    return sorted([*best.values(), *free_drawings], key=lambda summary: summary.started_at, reverse=True)
