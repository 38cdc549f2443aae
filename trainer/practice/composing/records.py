"""A piece of writing as an ordinary attempt, and what can be read back from one."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

import msgspec

from trainer.language import current_language
from trainer.library import Lesson
from trainer.library.tasks import Task
from trainer.practice.composing.composition import Composition
from trainer.practice.composing.judging import Judgement, judge_writing
from trainer.practice.composing.sizes import STYLUS
from trainer.practice.preferences import Preferences
from trainer.practice.records import TRUE_MM, AttemptRecord, Phase, new_summary
from trainer.practice.result import advice_details
from trainer.scoring.advice.sayings import Saying
from trainer.scoring.writing import WritingReport

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Conditions:
    """How a piece was written. Compare only pieces whose `likeness` is the same."""

    text: str
    language: str
    task: Task  # as it was done
    asked: Task  # a dictation that could not be heard was done as look and cover
    joined: bool
    capital_mm: float  # of the rows
    x_height_mm: float
    device: str  # "mouse", "touch", "stylus", "pad" or "tablet"
    true_mm: bool
    check_up: bool
    assignments: tuple[str, ...]  # the ids of those that a check-up answered; none if it was not set

    @property
    def likeness(self) -> tuple[str, float, bool, bool]:
        return self.device, self.x_height_mm, self.true_mm, self.joined


def record_writing(
    composition: Composition,
    ended_at: datetime,
    *,
    letters: Mapping[str, Lesson] | None = None,
    preferences: Preferences | None = None,
    stylus: bool = False,
    assignments: Sequence[str] = (),
    interrupted: bool = False,
    simulated: bool = False,
) -> AttemptRecord:
    """Assesses what stands, which takes a moment. If that fails, the ink is still recorded."""
    sketch, paper, preferences = composition.sketch, composition.paper, preferences or Preferences()
    ink = [piece.samples for piece in sketch.drawing]
    lesson = paper.holding(composition.lesson, ink)
    judged = Judgement(None, 0, 0.0, Saying.CUT_SHORT.advice())
    if not interrupted:
        try:
            judged = judge_writing(lesson, ink, composition.task, letters, preferences, composition.peeks)
        except Exception:
            log.exception("Writing could not be assessed")
    summary = new_summary(
        lesson,
        sketch.ink,
        ended_at,
        percent=judged.percent,
        stars=judged.stars,
        mean_error_mm=0.0,
        device=STYLUS if stylus and sketch.device == "mouse" else sketch.device,
        strength=0.0,
        phase=Phase(composition.task),
        simulated=simulated,
        hints=composition.peeks,
        fault=judged.advice.code,
    )
    details = advice_details(judged.advice) | {
        "writing_report": msgspec.json.encode(judged.report).decode() if judged.report else None,
        "pointed_letter": judged.pointed,
        "asked_task": composition.asked.value,
        "language": current_language(),
        "assignments": " ".join(assignments),
        "leniency": preferences.strictness.leniency,
        TRUE_MM: composition.true_mm,
    }
    return AttemptRecord(
        summary=summary, lesson=lesson, ink=tuple(sketch.ink), advice=judged.advice.sentence, details=details
    )


def writing_report(record: AttemptRecord) -> WritingReport | None:
    """As it was made at the time. Its spans index `record.drawing`. None if there was no assessment."""
    stored = record.details.get("writing_report")
    try:
        return msgspec.json.decode(stored, type=WritingReport) if isinstance(stored, str) else None
    except msgspec.MsgspecError:
        return None


def pointed_letter(record: AttemptRecord) -> int | None:
    """The place, among the report's letters, of the one that the advice is about."""
    place = record.details.get("pointed_letter")
    return None if place is None else int(place)


def conditions_of(record: AttemptRecord) -> Conditions:
    """For a record whose summary `is_writing`."""
    lesson, summary, details = record.lesson, record.summary, record.details
    assert lesson.writing is not None, "only a writing lesson is written"
    ruling = lesson.rulings[0]
    return Conditions(
        text=lesson.text,
        language=str(details.get("language", "")),
        task=Task(summary.phase),
        asked=Task(str(details.get("asked_task", summary.phase))),
        joined=lesson.writing.joined,
        capital_mm=round(ruling.base - ruling.top, 1),
        x_height_mm=round(ruling.base - ruling.middle, 1),
        device=summary.device,
        true_mm=record.true_mm,
        check_up=lesson.writing.check_up,
        assignments=tuple(str(details.get("assignments", "")).split()),
    )
