"""The grade and advice for what stands on the page at the end of an attempt."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from trainer.geometry import Array, Points, distances_to
from trainer.geometry.lines import nearest_distances, to_line
from trainer.library import Kind, Lesson
from trainer.practice import freedoms
from trainer.practice.attempt import Attempt, loose_strokes
from trainer.practice.records import LINK
from trainer.practice.writing import WritingAttempt
from trainer.scoring import STAR_PERCENTS, Advice, Mode, Score, Verdict, advise, score
from trainer.scoring.advice.sayings import Saying
from trainer.scoring.drawing import Drawing, has_position, ink_line, is_dot
from trainer.scoring.grade import percent_for
from trainer.scoring.letters import Question, WritingMark
from trainer.scoring.mean_error import mean_error_mm

REFUSALS = (Verdict.REVERSED, Verdict.OUT_OF_ORDER, Verdict.OFF_PATH)
_BETWEEN_DOTS_LENIENCY = 3.0


@dataclass(frozen=True)
class Grade:
    legible: bool
    stars: int
    percent: float
    mean_error_mm: float
    advice: Advice
    faults: tuple[str, ...]  # codes, the most important first
    answers: dict[Question, int] = field(default_factory=dict)  # for writing: the stars that each leaves


def grade(attempt: Attempt) -> Grade:
    graded = _grade_writing(attempt) if isinstance(attempt, WritingAttempt) else _grade_strokes(attempt)
    if attempt.hints and attempt.mode is Mode.RECALL and graded.stars == 3 and not graded.advice.code:
        return replace(graded, advice=Saying.WITH_A_LOOK.advice())
    return graded


def _grade_writing(attempt: WritingAttempt) -> Grade:
    mark = attempt.mark
    answers = {question: mark.stars_left_by(question) for question in Question}
    return Grade(
        legible=mark.legible,
        stars=mark.stars,
        percent=mark.percent,
        mean_error_mm=mean_error_mm(
            [to_line(line) for line in mark.model], [ink_line(piece.samples) for piece in attempt.drawing]
        ),
        advice=mark.advice,
        faults=tuple(dict.fromkeys(found.advice.code for found in mark.findings if found.advice.code)),
        answers={question: stars for question, stars in answers.items() if stars is not None},
    )


def writing_as_score(mark: WritingMark, ink: Sequence[Array], leniency: float) -> Score:
    """How far each sample is from the model that is shown under it, for charts and reports."""
    model = Drawing.read(mark.model, leniency)
    lines = [ink_line(table) for table in ink]
    errors = [np.zeros(len(table)) for table in ink]
    for table, line, own in zip(ink, lines, errors, strict=True):
        own[has_position(table)] = nearest_distances(line, model.lines)
    return Score(
        mean_error_mm=mean_error_mm(model.lines, [line for line in lines if len(line)]),
        percent=mark.percent,
        stars=mark.stars,
        tolerance_mm=model.tolerance_mm(Mode.RECALL),
        errors_mm=errors,
        model=mark.model,
        strokes=(),
        strays=(),
        mode=Mode.RECALL,
    )


def score_strokes(
    lesson: Lesson, model: Sequence[Points], ink: Sequence[Array], mode: Mode, leniency: float
) -> Score:
    return score(
        model, ink, mode=mode, leniency=leniency, loose=loose_strokes(lesson), drill=freedoms.is_drill(lesson)
    )


def _grade_strokes(attempt: Attempt) -> Grade:
    lesson, model, ink = attempt.lesson, attempt.model, [piece.samples for piece in attempt.drawing]
    scored = score_strokes(lesson, model, ink, attempt.mode, attempt.preferences.strictness.leniency)
    refused = [
        (piece.index, piece.verdict, piece.samples) for piece in attempt.ink if piece.verdict in REFUSALS
    ]
    advice = advise(model, ink, scored, refused=refused, any_order=freedoms.marks(lesson))
    percent = scored.percent
    if not scored.stars and (kinder := _kinder_score(attempt, ink, scored)) and kinder.stars:
        percent = percent_for(1, kinder.percent / 100)
    if (
        lesson.kind is Kind.DOTS
        and _every_dot_won(attempt)
        and STAR_PERCENTS[0] <= percent < STAR_PERCENTS[1]
    ):
        advice = _between_dots(ink, model)
    advice = advice if advice.code else _ran_on(attempt) or advice
    stars = sum(percent >= least for least in STAR_PERCENTS)
    return Grade(
        stars > 0, stars, percent, scored.mean_error_mm, advice, (advice.code,) if advice.code else ()
    )


def _kinder_score(attempt: Attempt, ink: Sequence[Array], scored: Score) -> Score | None:
    """Work that is all but done earns one star: every dot joined by crooked lines, or a word less a dot."""
    lesson, model, leniency = attempt.lesson, attempt.model, attempt.preferences.strictness.leniency
    if lesson.kind is Kind.DOTS and _every_dot_won(attempt):
        return score(model, ink, leniency=leniency * _BETWEEN_DOTS_LENIENCY)
    drawn = [
        line
        for line, stroke in zip(model, scored.strokes, strict=True)
        if stroke.pieces or not is_dot(to_line(line))
    ]
    if len(lesson.text) > 1 and 0 < len(drawn) < len(model):
        return score(drawn, ink, mode=attempt.mode, leniency=leniency)
    return None


def _every_dot_won(attempt: Attempt) -> bool:
    return attempt.done and not attempt.skipped


def _between_dots(ink: Sequence[Array], model: Sequence[Points]) -> Advice:
    points = np.vstack([table[:, :2] for table in ink])
    x, y = points[distances_to(points, model).argmax()]
    return Saying.STRAIGHT_BETWEEN_DOTS.advice(complex(x, y))


def _ran_on(attempt: Attempt) -> Advice | None:
    """Strokes that were run together count in full, and are worth a word."""
    for before, piece in pairwise(attempt.ink):
        if piece.verdict == LINK and before.kept:
            x, y = piece.samples[0, :2]
            return Saying.LIFT_NEXT_TIME.advice(complex(x, y))
    return None
