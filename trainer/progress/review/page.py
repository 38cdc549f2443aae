"""The printable report: one HTML file that needs nothing else."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TextIO

import jinja2

from trainer.language import _, current_language, dates, ngettext
from trainer.library.versions import family_of
from trainer.library.wording import lesson_title
from trainer.practice.coach.standing import Level, by_lesson, own_work
from trainer.practice.records import AttemptSummary
from trainer.practice.result import review
from trainer.progress.model import DamagedError, Learner
from trainer.progress.overview import (
    AWAY_DAYS,
    LEVEL_NAMES,
    LONGEST_SHORT_TITLE,
    LearnerStanding,
    make_overview,
)
from trainer.progress.review import trends, wording
from trainer.progress.review.chart import Chart
from trainer.progress.review.svg import chart_svg, drawing_svg, theme_colours
from trainer.progress.store import Store
from trainer.progress.teaching import read_teaching

_LESSONS_ALONE, _LESSONS_IN_A_CLASS = 12, 3  # how many get their first and latest drawing shown
_MOST_HARD_LESSONS = 8
_LESSONS_ACROSS = 26  # in one table of the class, which must fit a sheet of paper


@dataclass(frozen=True)
class _Section:
    learner: Learner
    standing: LearnerStanding
    charts: list[Chart]
    faults: list[tuple[str, int]]
    drawings: list[list[AttemptSummary]]  # for some lessons, the first attempt and the latest
    notes: list[tuple[AttemptSummary, str]]
    demonstrations: int  # simulated attempts under a real learner's name


def write_page(
    file: TextIO,
    store: Store,
    learners: Sequence[Learner],
    in_turn: Iterable[Learner],
    title: str,
    alone: bool,
) -> None:
    """`in_turn` yields the same learners, so the caller can follow the work. One is in memory at a time."""
    now = datetime.now().astimezone()
    teaching = read_teaching(store)
    standings = teaching.standings(learners, store.attempts.standings([learner.id for learner in learners]))
    overview = make_overview(learners, standings, teaching.catalogue_of_all(None, learners), now)

    def drawing(attempt: AttemptSummary) -> str:
        try:
            record = store.attempts.record(attempt.id)
        except DamagedError:
            return _("This drawing is damaged.")
        return drawing_svg(record, review(record))

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template("page.html.jinja").generate(
        _=_,
        ngettext=ngettext,
        language=current_language().replace("_", "-"),
        title=title,
        alone=alone,
        overview=overview,
        sections=(
            _section(store, one, standings.get(one.id, LearnerStanding()), now, alone) for one in in_turn
        ),
        colours=theme_colours(),
        chart_svg=chart_svg,
        drawing=drawing,
        words=wording,
        dates=dates,
        title_of=lambda attempt: lesson_title(attempt.lesson_id, attempt.lesson_title),
        Level=Level,
        level_names=LEVEL_NAMES,
        away_days=AWAY_DAYS,
        most_hard_lessons=_MOST_HARD_LESSONS,
        lessons_across=_LESSONS_ACROSS,
        longest_short_title=LONGEST_SHORT_TITLE,
    )
    file.writelines(page)


def _section(
    store: Store, learner: Learner, standing: LearnerStanding, now: datetime, alone: bool
) -> _Section:
    history = store.attempts.history(learner.id)
    notes = store.attempts.notes(learner.id)
    own = own_work(history)
    charts = [
        trends.grade_chart(history),
        trends.fluency_chart(history),
        trends.error_chart(history),
        trends.practice_chart(history, now),
    ]
    return _Section(
        learner,
        standing,
        charts,
        trends.commonest_faults(history),
        _drawings(own, standing, _LESSONS_ALONE if alone else _LESSONS_IN_A_CLASS),
        [(attempt, notes[attempt.id]) for attempt in history if attempt.id in notes],
        len(history) - len(own),
    )


def _drawings(
    history: Sequence[AttemptSummary], standing: LearnerStanding, most: int
) -> list[list[AttemptSummary]]:
    """Lessons that the learner is stuck on come first, and then those drawn most lately."""
    newest_first = by_lesson(reversed(history))
    stuck = {lesson_id for lesson_id, cell in standing.cells.items() if cell.level is Level.STUCK}
    chosen = sorted(newest_first, key=lambda lesson_id: family_of(lesson_id) not in stuck)[:most]
    drawings = []
    for lesson_id in chosen:
        latest, *earlier = newest_first[lesson_id]
        drawings.append([earlier[-1], latest] if earlier else [latest])
    return drawings
