"""How quick grading and the coach are, and what simulated wobble earns."""

import dataclasses
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial

import numpy as np
from msgspec.structs import replace

from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.bench.storage.fixtures import sampled_attempt
from trainer.geometry import Points, arc_lengths, resample
from trainer.library import Kind, Lesson, builtin_lessons
from trainer.practice import coach, mark
from trainer.practice.attempt import grading_mode, loose_strokes
from trainer.practice.preferences import Preferences
from trainer.practice.records import Phase
from trainer.practice.writing import is_written_whole
from trainer.scoring import Verdict, judge_stroke, score

_WAVES = 6
_WAVELENGTHS_MM = (15.0, 60.0)
_SAMPLE_MM = 0.3
_WOBBLES_MM = (0.5, 1.5, 2.2, 3.0, 5.0)
_TRACING_WOBBLE_MM = 1.5
_WRITING_WOBBLE_MM = 1.0
_LEAST_WOBBLE_MM = _WOBBLES_MM[0]
_STAR_COUNTS = 4  # none to three
_QUICK_ONE_LESSON_IN = 12
_SCATTERED_OVER_MM = ((15, 15), (215, 115))
_LITTLE_GUIDANCE = 0.3


def wobbled(stroke: Points, rms_mm: float, rng: np.random.Generator) -> Points:
    """The stroke with smooth random error of this size in each axis."""
    points = resample(stroke, _SAMPLE_MM)
    turns = arc_lengths(points)[:, None, None] / rng.uniform(*_WAVELENGTHS_MM, (_WAVES, 2))
    waves = np.sin(2 * np.pi * (turns + rng.random((_WAVES, 2))))
    return np.asarray(points + rms_mm * np.sqrt(2 / _WAVES) * waves.sum(axis=1))


def _cpu_ms(work: Callable[[], object], repeats: int = 2) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(1000 * (time.process_time() - start))
    return min(times)


def _wobble(lessons: list[Lesson], rng: np.random.Generator) -> ResultTable:
    letters = [lesson.lines for lesson in lessons if lesson.kind is Kind.CHARACTER and len(lesson.text) == 1]
    rows = []
    for rms_mm in _WOBBLES_MM:
        inks = [[wobbled(line, rms_mm, rng) for line in model] for model in letters]
        work = list(zip(letters, inks, strict=True))
        passed = [
            judge_stroke(model, *stroke) is Verdict.OK for model, ink in work for stroke in enumerate(ink)
        ]
        stars = np.bincount([score(model, ink).stars for model, ink in work], minlength=_STAR_COUNTS)
        rows.append((rms_mm, 100 * float(np.mean(passed)), *stars.tolist()))
    columns = ("Wobble, mm rms", "Strokes accepted, %", "0 stars", "1 star", "2 stars", "3 stars")
    return ResultTable(
        "grading-wobble", f"Simulated tracing of {len(letters)} letters and digits", columns, rows
    )


def _lesson_times(lessons: list[Lesson], rng: np.random.Generator) -> ResultTable:
    times: dict[str, list[tuple[float, str]]] = {"judge_stroke": [], "score": []}
    for lesson in lessons:
        model, loose = lesson.lines, loose_strokes(lesson)
        ink = [wobbled(line, _TRACING_WOBBLE_MM, rng) for line in model]
        for mode in {grading_mode(lesson, plan.phase) for plan in coach.steps(lesson)}:
            name = f"{lesson.id}, {mode}"
            times["score"].append((_cpu_ms(partial(score, model, ink, mode=mode, loose=loose)), name))
            for index, stroke in enumerate(ink):
                judge = partial(judge_stroke, model, index, stroke, mode, loose=loose, drawn=ink[:index])
                times["judge_stroke"].append((_cpu_ms(judge), name))
    rows = [(call, float(np.median([ms for ms, _ in found])), *max(found)) for call, found in times.items()]
    columns = ("Call", "Median, ms", "Worst, ms", "Worst on")
    return ResultTable("grading-lessons", f"CPU time over {len(lessons)} built-in lessons", columns, rows)


def _marking_times(lessons: list[Lesson], rng: np.random.Generator, one_in: int) -> ResultTable:
    written = [one for one in lessons if is_written_whole(one, coach.steps(one)[-1].phase)]
    letters = [one for one in written if len(one.text) == 1][::one_in]
    words = [one for one in written if len(one.text) > 1][::one_in]
    rows: list[tuple[Cell, ...]] = []
    for name, group in (("letters", letters), ("words", words)):
        for how, sign in (("as taught", 1), ("mirrored", -1)):
            inks = [
                [wobbled(line, _WRITING_WOBBLE_MM, rng) * (sign, 1) for line in one.lines] for one in group
            ]
            found = [_cpu_ms(partial(mark, one, ink)) for one, ink in zip(group, inks, strict=True)]
            rows.append((f"{name}, {how}", len(group), float(np.median(found)), max(found)))
    title = f"CPU time of `mark` from memory, with a sample every {_SAMPLE_MM} mm"
    return ResultTable("grading-marking", title, ("Writing", "Lessons", "Median, ms", "Worst, ms"), rows)


def _large_drawing_times(stroke_counts: tuple[int, ...], rng: np.random.Generator) -> ResultTable:
    rows = []
    for count in stroke_counts:
        # Each stroke is five equal steps of a few millimetres, in a direction of its own.
        starts = rng.uniform(*_SCATTERED_OVER_MM, (count, 1, 2))
        model = list(starts + rng.normal(0, 2, (count, 1, 2)) * np.arange(6)[:, None])
        ink = [wobbled(line, _LEAST_WOBBLE_MM, rng) for line in model]
        tenth = 9
        one_ms = _cpu_ms(partial(judge_stroke, model, tenth, ink[tenth]))
        rows.append((count, one_ms, _cpu_ms(partial(score, model, ink), repeats=1)))
    columns = ("Strokes", "judge_stroke, ms", "score, ms")
    return ResultTable("grading-drawings", "CPU time on random drawings", columns, rows)


def _coach_times(
    lessons: list[Lesson], rng: np.random.Generator, lesson_count: int, attempts: int
) -> ResultTable:
    library = [
        replace(lessons[number % len(lessons)], id=f"lesson-{number}") for number in range(lesson_count)
    ]
    now = datetime.now(UTC)
    pattern = sampled_attempt(lessons[0]).summary
    history = [
        dataclasses.replace(
            pattern,
            id=str(number),
            lesson_id=library[rng.integers(len(library))].id,
            started_at=now - timedelta(hours=attempts - number),
            stars=int(rng.integers(_STAR_COUNTS)),
            strength=(0.0, _LITTLE_GUIDANCE)[rng.integers(2)],
            phase=list(Phase)[rng.integers(len(Phase))],
            simulated=False,
        )
        for number in range(attempts)
    ]
    calls = (
        partial(coach.plan_attempt, library[0], history, Preferences(), now),
        partial(coach.masteries, library, history, now),
        partial(coach.recommend, library, history, now),
    )
    rows = [(call.func.__name__, _cpu_ms(call, repeats=1), _cpu_ms(call)) for call in calls]
    title = f"CPU time of the coach, with {lesson_count:,} lessons and {attempts:,} attempts"
    return ResultTable("grading-coach", title, ("Call", "At first, ms", "Then, ms"), rows)


def measure(run: BenchRun) -> Results:
    lessons = builtin_lessons()
    rng = np.random.default_rng(run.seed)
    one_in = _QUICK_ONE_LESSON_IN if run.quick else 1
    parts = (
        partial(_wobble, lessons[::one_in], rng),
        partial(_lesson_times, lessons[::one_in], rng),
        partial(_marking_times, lessons, rng, one_in),
        partial(_large_drawing_times, (100,) if run.quick else (500, 2000), rng),
        partial(
            _coach_times,
            lessons,
            rng,
            lesson_count=200 if run.quick else 2000,
            attempts=1000 if run.quick else 10_000,
        ),
    )
    note = "The ink is the model with smooth random error added. No person drew it."
    return Results([part() for part in run.each(parts)], [note])
