"""One learner over time. Pure."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, datetime
from statistics import fmean

import numpy as np

from trainer.practice.coach.standing import own_work, tried_out
from trainer.practice.records import INTERRUPTED, AttemptSummary
from trainer.progress.review import wording
from trainer.progress.review.chart import Axis, Chart, Series, value_axis
from trainer.scoring import FAULT_NAMES

_DEVICES = ("mouse", "touch", "pad", "tablet")
_DAY_STEPS = (1, 2, 7, 14, 28, 56, 91, 182, 364)
_WHOLE_STEPS = (1, 2, 5)
_LEAST_DAYS_FOR_DATES = 3  # with fewer, each attempt is a point of its own
_MOST_DAYS_SINGLY = 70  # with more, each week is a point
_NOTHING_YET = "Nothing to show yet. This fills in as soon as a lesson has been drawn."

History = Sequence[AttemptSummary]


def grade_chart(history: History) -> Chart:
    chart = _trend("Accuracy", "Grade (%)", history, lambda attempt: attempt.percent)
    return replace(chart, y=Axis(chart.y.title, 0, 100, steps=(25, 50)))


def error_chart(history: History) -> Chart:
    def error_mm(attempt: AttemptSummary) -> float | None:
        return attempt.mean_error_mm if attempt.has_drawing else None

    return _trend("Distance from the line", "Mean error (mm)", history, error_mm)


def pace_chart(history: History) -> Chart:
    chart = _trend("Fluency: pace", "Pen speed (mm/s)", history, lambda attempt: attempt.pace_mm_s)
    return replace(chart, empty="No attempt has been long enough to measure its pace.") if history else chart


def smoothness_chart(history: History) -> Chart:
    chart = _trend(
        "Fluency: smoothness", "SPARC (nearer 0 is smoother)", history, lambda attempt: attempt.sparc
    )
    empty = (
        "Smoothness needs the rig's pad or a pen tablet. A mouse or touch screen is not timed finely enough."
    )
    return replace(chart, empty=empty) if history else chart


def fluency_chart(history: History) -> Chart:
    """Smoothness where most attempts have it, else pace."""
    return smoothness_chart(history) if is_mostly_timed(history) else pace_chart(history)


def is_mostly_timed(history: History) -> bool:
    return 2 * sum(attempt.sparc is not None for attempt in history) > len(history)


def fault_name(code: str) -> str:
    return "Window closed" if code == INTERRUPTED else FAULT_NAMES.get(code, code)


def practice_chart(history: History, now: datetime) -> Chart:
    history = own_work(history)
    days = [_day(attempt) for attempt in history]
    last = max([now.toordinal(), *days])
    first = min([last - 13, *days])
    width = 1 if last - first <= _MOST_DAYS_SINGLY else 7
    minutes: dict[int, float] = defaultdict(float)
    for attempt, day in zip(history, days, strict=True):
        minutes[_period(day, width)] += attempt.duration_s / 60
    unit = "Time drawing (minutes)" + ", simulated" * any(attempt.simulated for attempt in history)
    return Chart(
        "Practice time",
        _date_axis("Day" if width == 1 else "Week", _period(first, width), _period(last, width), width),
        value_axis(unit, list(minutes.values())),
        [Series("", np.array(sorted(minutes.items())), bar_width=width)] if minutes else [],
        _NOTHING_YET,
    )


def commonest_faults(history: History, most: int = 5) -> list[tuple[str, int]]:
    faults = Counter(attempt.fault for attempt in tried_out(history) if attempt.fault)
    return [(fault_name(code), count) for code, count in faults.most_common(most)]


def _trend(title: str, unit: str, history: History, value: Callable[[AttemptSummary], float | None]) -> Chart:
    """One series for each device, guided or not, simulated or not: these are never averaged together."""
    history = [attempt for attempt in history if not attempt.interrupted]
    days = [_day(attempt) for attempt in history]
    if len(set(days)) < _LEAST_DAYS_FOR_DATES:
        places, x = (
            list(range(1, len(history) + 1)),
            Axis("Attempt", 0.5, max(len(history), 5) + 0.5, steps=_WHOLE_STEPS),
        )
    else:
        width = 1 if max(days) - min(days) <= _MOST_DAYS_SINGLY else 7
        places = [_period(day, width) for day in days]
        x = _date_axis(f"Average of each {'day' if width == 1 else 'week'}", min(places), max(places), width)
    groups: dict[tuple[bool, str, bool], dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for attempt, place in zip(history, places, strict=True):
        if (measured := value(attempt)) is not None:
            groups[attempt.simulated, attempt.device, attempt.guided][place].append(measured)
    among_real = not all(attempt.simulated for attempt in history)
    series = [
        Series(
            f"{'Guided' if guided else 'Unguided'}, {wording.device(device)}{' (simulated)' * simulated}",
            np.array([(place, fmean(values)) for place, values in sorted(by_place.items())]),
            "soft_ink" if simulated and among_real else "astray" if guided else "accent",
            marker=_DEVICES.index(device) if device in _DEVICES else len(_DEVICES) - 1,
            hollow=guided,
        )
        for (simulated, device, guided), by_place in sorted(groups.items())
    ]
    return Chart(
        title, x, value_axis(unit, [y for one in series for y in one.points[:, 1]]), series, _NOTHING_YET
    )


def _day(attempt: AttemptSummary) -> int:
    return attempt.started_at.astimezone().toordinal()


def _period(day: int, width: int) -> int:
    """The first day of the period. Day 1 was a Monday."""
    return day - (day - 1) % width


def _date_axis(title: str, first: int, last: int, width: int) -> Axis:
    def label(day: float) -> str:
        when = date.fromordinal(max(1, round(day)))
        return wording.day(when) if last - first < 330 else f"{when:%b %Y}"

    return Axis(title, first - 0.6 * width, last + 0.6 * width, label, _DAY_STEPS)
