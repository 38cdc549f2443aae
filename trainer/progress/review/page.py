"""The printable report: one HTML file that needs nothing else."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TextIO

import jinja2

from trainer.language import _, current_language, dates, ngettext, number
from trainer.library.versions import family_of
from trainer.library.wording import lesson_title
from trainer.practice.checkup import CheckUp, Going, Trend, trends_of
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
from trainer.progress.review import check_up_words, trends, wording
from trainer.progress.review.chart import Chart
from trainer.progress.review.check_up_ink import Spread, read_spread
from trainer.progress.review.check_ups import Checked, alphabetical, class_letters, read_checked, styles_of
from trainer.progress.review.svg import chart_svg, drawing_svg, sample_svg, theme_colours
from trainer.progress.store import Store
from trainer.progress.teaching import read_teaching

_LESSONS_ALONE, _LESSONS_IN_A_CLASS = 12, 3  # how many get their first and latest drawing shown
_CHECK_UPS_ALONE, _CHECK_UPS_IN_A_CLASS = 6, 3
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


def template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name)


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

    checked = {one.id: read_checked(store, one, teaching.catalogue_for(one)) for one in learners}
    everybody = list(checked.values())

    def check_ups(learner: Learner) -> tuple[Checked, list[CheckUp], Spread, list[Trend]]:
        """The first check-up and the latest few. Their ink is read only now."""
        first, *later = every = checked[learner.id].check_ups
        shown = [first, *later[1 - (_CHECK_UPS_ALONE if alone else _CHECK_UPS_IN_A_CLASS) :]]
        return checked[learner.id], shown, read_spread(store, shown), trends_of(every)

    page = template("page.html.jinja").generate(
        checked=checked,
        check_ups=check_ups,
        alphabets={joined: class_letters(everybody, joined) for joined in styles_of(everybody)},
        in_order=partial(sorted, key=alphabetical),
        said=check_up_words,
        sample_svg=sample_svg,
        Going=Going,
        _=_,
        ngettext=ngettext,
        number=number,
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
    newest_first = by_lesson(one for one in reversed(history) if not one.is_check_up)
    stuck = {lesson_id for lesson_id, cell in standing.cells.items() if cell.level is Level.STUCK}
    chosen = sorted(newest_first, key=lambda lesson_id: family_of(lesson_id) not in stuck)[:most]
    drawings = []
    for lesson_id in chosen:
        latest, *earlier = newest_first[lesson_id]
        drawings.append([earlier[-1], latest] if earlier else [latest])
    return drawings
