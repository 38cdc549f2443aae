"""One learner over time. Pure."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, datetime
from statistics import fmean
from typing import NamedTuple

import numpy as np

from trainer.language import N_, _, dates
from trainer.practice.coach.standing import own_work, tried_out
from trainer.practice.records import INTERRUPTED, AttemptSummary
from trainer.progress.review import wording
from trainer.progress.review.chart import Axis, Chart, Colour, Series, value_axis
from trainer.scoring import FAULT_NAMES

_DEVICES = ("mouse", "touch", "pad", "tablet", "stylus")  # in the order of their markers
_WEEK = 7
_DAY_STEPS = (1, 2, 7, 14, 28, 56, 91, 182, 364)
_WHOLE_STEPS = (1, 2, 5)
_LEAST_DAYS_FOR_DATES = 3  # with fewer, each attempt is a point of its own
_MOST_DAYS_SINGLY = 70  # with more, each week is a point
_LEAST_DAYS_FOR_YEARS = 330  # an axis this long may show one month twice
_LEAST_DAYS_OF_BARS = 14  # so that a single day's bar does not fill the chart
_LEAST_ATTEMPTS_ON_AXIS = 5
_DATE_MARGIN = 0.6  # of a day or week at each end of the axis, which is room for half a bar
_NOTHING_YET = N_("Nothing to show yet. This fills in as soon as a lesson has been drawn.")

History = Sequence[AttemptSummary]


class _Conditions(NamedTuple):
    """Attempts that differ in any of these are never averaged together."""

    simulated: bool
    device: str
    guided: bool


def grade_chart(history: History) -> Chart:
    chart = _trend(_("Accuracy"), _("Grade (%)"), history, lambda attempt: attempt.percent)
    return replace(chart, y=Axis(chart.y.title, 0, 100, steps=(25, 50)))


def error_chart(history: History) -> Chart:
    def error_mm(attempt: AttemptSummary) -> float | None:
        return attempt.mean_error_mm if attempt.has_error else None

    return _trend(_("Distance from the line"), _("Mean error (mm)"), history, error_mm)


def pace_chart(history: History) -> Chart:
    chart = _trend(_("Fluency: pace"), _("Pen speed (mm/s)"), history, lambda attempt: attempt.pace_mm_s)
    empty = _("No attempt has been long enough to measure its pace.")
    return replace(chart, empty=empty) if history else chart


def smoothness_chart(history: History) -> Chart:
    chart = _trend(
        _("Fluency: smoothness"), _("SPARC (nearer 0 is smoother)"), history, lambda attempt: attempt.sparc
    )
    empty = _(
        "Smoothness needs the rig's pad or a pen tablet. A mouse or touch screen is not timed finely enough."
    )
    return replace(chart, empty=empty) if history else chart


def fluency_chart(history: History) -> Chart:
    """Smoothness where most attempts have it, else pace."""
    return smoothness_chart(history) if is_mostly_timed(history) else pace_chart(history)


def is_mostly_timed(history: History) -> bool:
    timed = [attempt for attempt in history if attempt.sparc is not None]
    return len(timed) > len(history) / 2


def fault_name(code: str) -> str:
    if code == INTERRUPTED:
        return _("Window closed")
    return _(FAULT_NAMES[code]) if code in FAULT_NAMES else code


def practice_chart(history: History, now: datetime) -> Chart:
    history = own_work(history)
    days = [_day(attempt) for attempt in history]
    last = max([now.toordinal(), *days])
    first = min([last - _LEAST_DAYS_OF_BARS + 1, *days])
    width = _days_in_a_period(first, last)
    minutes: dict[int, float] = defaultdict(float)
    for attempt, day in zip(history, days, strict=True):
        minutes[_period(day, width)] += attempt.duration_s / 60
    simulated = any(attempt.simulated for attempt in history)
    x_title = _("Week") if width == _WEEK else _("Day")
    y_title = _("Time drawing (minutes), simulated") if simulated else _("Time drawing (minutes)")
    return Chart(
        _("Practice time"),
        _date_axis(x_title, _period(first, width), _period(last, width), width),
        value_axis(y_title, list(minutes.values())),
        [Series("", np.array(sorted(minutes.items())), bar_width=width)] if minutes else [],
        _(_NOTHING_YET),
    )


def commonest_faults(history: History, most: int = 5) -> list[tuple[str, int]]:
    faults = Counter(attempt.fault for attempt in tried_out(history) if attempt.fault)
    return [(fault_name(code), count) for code, count in faults.most_common(most)]


def _trend(title: str, unit: str, history: History, value: Callable[[AttemptSummary], float | None]) -> Chart:
    """One series for each set of conditions."""
    history = [attempt for attempt in history if not attempt.interrupted]
    places, x = _places(history)
    groups: dict[_Conditions, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for attempt, place in zip(history, places, strict=True):
        if (measured := value(attempt)) is not None:
            groups[_Conditions(attempt.simulated, attempt.device, attempt.guided)][place].append(measured)
    any_real = not all(attempt.simulated for attempt in history)
    series = [
        Series(
            _series_name(conditions),
            np.array([(place, fmean(values)) for place, values in sorted(by_place.items())]),
            _series_colour(conditions, any_real),
            marker=_DEVICES.index(conditions.device if conditions.device in _DEVICES else "tablet"),
            hollow=conditions.guided,
        )
        for conditions, by_place in sorted(groups.items())
    ]
    y = value_axis(unit, [mean for one in series for mean in one.points[:, 1]])
    return Chart(title, x, y, series, _(_NOTHING_YET))


def _places(history: History) -> tuple[list[int], Axis]:
    """Where each attempt stands along the bottom of a chart: at its number, its day or its week."""
    days = [_day(attempt) for attempt in history]
    if len(set(days)) < _LEAST_DAYS_FOR_DATES:
        last = max(len(history), _LEAST_ATTEMPTS_ON_AXIS)
        return list(range(1, len(history) + 1)), Axis(_("Attempt"), 0.5, last + 0.5, steps=_WHOLE_STEPS)
    width = _days_in_a_period(min(days), max(days))
    places = [_period(day, width) for day in days]
    title = _("Average of each week") if width == _WEEK else _("Average of each day")
    return places, _date_axis(title, min(places), max(places), width)


def _series_name(conditions: _Conditions) -> str:
    device = wording.device(conditions.device)
    if conditions.guided and conditions.simulated:
        return _("Guided, {device} (simulated)", device=device)
    if conditions.guided:
        return _("Guided, {device}", device=device)
    if conditions.simulated:
        return _("Unguided, {device} (simulated)", device=device)
    return _("Unguided, {device}", device=device)


def _series_colour(conditions: _Conditions, any_real: bool) -> Colour:
    if conditions.simulated and any_real:
        return "soft_ink"
    return "astray" if conditions.guided else "accent"


def _day(attempt: AttemptSummary) -> int:
    return attempt.started_at.astimezone().toordinal()


def _days_in_a_period(first: int, last: int) -> int:
    return 1 if last - first <= _MOST_DAYS_SINGLY else _WEEK


def _period(day: int, width: int) -> int:
    """The first day of the period. Weeks begin on Monday, as the count of days does."""
    return day - (day - 1) % width


def _date_axis(title: str, first: int, last: int, width: int) -> Axis:
    def label(day: float) -> str:
        when = date.fromordinal(max(1, round(day)))
        return dates.day(when) if last - first < _LEAST_DAYS_FOR_YEARS else dates.month_and_year(when)

    margin = _DATE_MARGIN * width
    return Axis(title, first - margin, last + margin, label, _DAY_STEPS)
