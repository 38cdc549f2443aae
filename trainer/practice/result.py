"""A finished attempt becomes a record, and a record can be graded again to show where the ink was off."""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import datetime

import numpy as np

from trainer.geometry import Points
from trainer.geometry.pathdata import format_path, parse_path
from trainer.language import _
from trainer.practice.attempt import Attempt, grading_mode
from trainer.practice.grading import REFUSALS, Grade, grade, score_strokes, writing_as_score
from trainer.practice.records import AttemptRecord, new_summary
from trainer.practice.writing import mark_writing
from trainer.scoring import Mode, Score, fluency
from trainer.scoring.advice.sayings import Advice, Saying
from trainer.scoring.letters import Question, Rules

_LETTER = "advice_letter_"  # in a record's details, before the name of a placeholder


def record_attempt(
    attempt: Attempt, ended_at: datetime, *, simulated: bool = False, details: Mapping[str, str] | None = None
) -> AttemptRecord:
    """Grades what stands on the page. Strokes that were not reached count as skipped."""
    return record_graded(attempt, grade(attempt), ended_at, simulated, details or {})


def record_graded(
    attempt: Attempt, graded: Grade, ended_at: datetime, simulated: bool, details: Mapping[str, str]
) -> AttemptRecord:
    lesson, drawing, advice = attempt.lesson, attempt.drawing, graded.advice
    movement = fluency([piece.samples for piece in drawing], timed=all(piece.timed for piece in drawing))
    summary = new_summary(
        lesson,
        attempt.ink,
        ended_at,
        percent=graded.percent,
        stars=graded.stars,
        mean_error_mm=graded.mean_error_mm,
        device=attempt.device,
        strength=attempt.strongest,
        phase=attempt.phase,
        simulated=simulated,
        misses=sum(piece.verdict in REFUSALS for piece in attempt.ink),
        skips=len(attempt.skipped) + len(attempt.lines) - attempt.index,
        hints=attempt.hints,
        fault=advice.code,
        sparc=movement.sparc,
        velocity_peaks=movement.velocity_peaks,
        pace_mm_s=movement.pace_mm_s,
    )
    kept_beside: dict[str, str | float | bool | None] = {
        **details,
        **{name: value for name, value in asdict(movement).items() if not hasattr(summary, name)},
        **{_answer_key(question): stars for question, stars in graded.answers.items()},
        "leniency": attempt.preferences.strictness.leniency,
        "turned": " ".join(map(str, sorted(attempt.turned))),
    }
    kept_beside |= advice_details(advice)
    return AttemptRecord(
        summary=summary, lesson=lesson, ink=tuple(attempt.ink), advice=advice.sentence, details=kept_beside
    )


def advice_details(advice: Advice) -> dict[str, str | float | bool | None]:
    """What a record keeps, so that the advice can be worded and placed again."""
    details: dict[str, str | float | bool | None] = {"advice_code": advice.saying}
    details |= {_LETTER + name: letter for name, letter in advice.letters}
    if advice.at is not None:
        details["advice_x_mm"], details["advice_y_mm"] = advice.at
    if len(advice.way) > 1:
        details["advice_way"] = format_path(np.array(advice.way))
    return details


def review(record: AttemptRecord) -> Score:
    """The errors along the ink of `record.drawing`. The grade that counts stays the one in the summary."""
    lesson, ink = record.lesson, [piece.samples for piece in record.drawing]
    leniency = float(record.details.get("leniency") or 1.0)
    if record.summary.is_writing:  # it follows no line, so none of it is off one
        on_line = [np.zeros(len(table)) for table in ink]
        return Score(0.0, record.summary.percent, record.summary.stars, 1.0, on_line, [], (), (), Mode.RECALL)
    if answers(record):
        return writing_as_score(mark_writing(lesson, ink, Rules(leniency)), ink, leniency)
    turned = str(record.details.get("turned", "")).split()
    model = [line[::-1] if str(index) in turned else line for index, line in enumerate(lesson.lines)]
    return score_strokes(lesson, model, ink, grading_mode(lesson, record.summary.phase), leniency)


def answers(record: AttemptRecord) -> dict[Question, int]:
    """For writing that was marked whole: the most stars that each question left. Else nothing."""
    stored = {question: record.details.get(_answer_key(question)) for question in Question}
    return {question: int(stars) for question, stars in stored.items() if stars is not None}


def _answer_key(question: Question) -> str:
    return f"{question}_stars"


def advice_place(record: AttemptRecord) -> tuple[float, float] | None:
    """The point of the drawing, in mm, that the advice is about."""
    x, y = record.details.get("advice_x_mm"), record.details.get("advice_y_mm")
    return None if x is None or y is None else (float(x), float(y))


def advice_way(record: AttemptRecord) -> Points | None:
    """The line that the advice asks for, in the direction in which to draw it."""
    path = record.details.get("advice_way")
    return parse_path(str(path))[0] if path else None


def advice_sentence(record: AttemptRecord) -> str:
    """The advice in today's language and wording. An older attempt has only the English that was given."""
    saying = Saying.__members__.get(str(record.details.get("advice_code")))
    if saying is None:
        return _(record.advice)
    stored = record.details.items()
    return saying.worded(
        {key.removeprefix(_LETTER): str(value) for key, value in stored if key.startswith(_LETTER)}
    )
