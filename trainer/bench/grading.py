"""How quick grading and the coach are, and what simulated wobble earns: `python -m trainer.bench.grading`."""

import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial

import numpy as np
from msgspec.structs import replace

from trainer.geometry import Points, arc_lengths, resample
from trainer.library import Kind, Lesson, builtin_lessons
from trainer.practice import coach, mark
from trainer.practice.attempt import grading_mode, loose_strokes
from trainer.practice.preferences import Preferences
from trainer.practice.records import AttemptSummary, Phase
from trainer.practice.writing import is_written_whole
from trainer.scoring import Verdict, judge_stroke, score

_WAVES = 6
_WAVELENGTHS_MM = (15.0, 60.0)
_SAMPLE_MM = 0.3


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


def _report_wobble(lessons: list[Lesson], rng: np.random.Generator) -> None:
    letters = [lesson.lines for lesson in lessons if lesson.kind is Kind.CHARACTER and len(lesson.text) == 1]
    print(f"Simulated tracing of {len(letters)} letters and digits")
    for rms_mm in (0.5, 1.5, 2.2, 3.0, 5.0):
        inks = [[wobbled(line, rms_mm, rng) for line in model] for model in letters]
        work = list(zip(letters, inks, strict=True))
        passed = [
            judge_stroke(model, *stroke) is Verdict.OK for model, ink in work for stroke in enumerate(ink)
        ]
        stars = np.bincount([score(model, ink).stars for model, ink in work], minlength=4).tolist()
        print(f"  {rms_mm} mm rms: {np.mean(passed):.0%} of strokes accepted; with 0, 1, 2, 3 stars: {stars}")


def _report_lessons(lessons: list[Lesson], rng: np.random.Generator) -> None:
    times: dict[str, list[tuple[float, str]]] = {"judge_stroke": [], "score": []}
    for lesson in lessons:
        model, loose = lesson.lines, loose_strokes(lesson)
        ink = [wobbled(line, 1.5, rng) for line in model]
        for mode in {grading_mode(lesson, plan.phase) for plan in coach.steps(lesson)}:
            name = f"{lesson.id}, {mode}"
            times["score"].append((_cpu_ms(partial(score, model, ink, mode=mode, loose=loose)), name))
            for index, stroke in enumerate(ink):
                judge = partial(judge_stroke, model, index, stroke, mode, loose=loose, drawn=ink[:index])
                times["judge_stroke"].append((_cpu_ms(judge), name))
    print(f"CPU time over {len(lessons)} built-in lessons")
    for call, found in times.items():
        median, (worst, name) = np.median([ms for ms, _ in found]), max(found)
        print(f"  {call}: median {median:.1f} ms, worst {worst:.1f} ms ({name})")


def _report_marking(lessons: list[Lesson], rng: np.random.Generator) -> None:
    written = [one for one in lessons if is_written_whole(one, coach.steps(one)[-1].phase)]
    print(f"CPU time of `mark` from memory, with a sample every {_SAMPLE_MM} mm")
    for name, group in (
        ("letters", [one for one in written if len(one.text) == 1]),
        ("words", [one for one in written if len(one.text) > 1]),
    ):
        for how, sign in (("as taught", 1), ("mirrored", -1)):
            inks = [[wobbled(line, 1.0, rng) * (sign, 1) for line in one.lines] for one in group]
            found = [_cpu_ms(partial(mark, one, ink)) for one, ink in zip(group, inks, strict=True)]
            print(
                f"  {len(group)} {name}, {how}: median {np.median(found):.1f} ms, worst {max(found):.1f} ms"
            )


def _report_large_drawings(rng: np.random.Generator) -> None:
    print("CPU time on random drawings")
    for count in (500, 2000):
        starts = rng.uniform((15, 15), (215, 115), (count, 1, 2))
        model = list(starts + rng.normal(0, 2, (count, 1, 2)) * np.arange(6)[:, None])
        ink = [wobbled(line, 0.5, rng) for line in model]
        one, whole = _cpu_ms(partial(judge_stroke, model, 9, ink[9])), _cpu_ms(partial(score, model, ink), 1)
        print(f"  {count} strokes: judge_stroke {one:.1f} ms, score {whole:.0f} ms")


def _report_coach(lessons: list[Lesson], rng: np.random.Generator) -> None:
    library = [replace(lessons[number % len(lessons)], id=f"lesson-{number}") for number in range(2000)]
    now = datetime.now(UTC)
    history = [
        AttemptSummary(
            id=str(number),
            lesson_id=library[rng.integers(len(library))].id,
            lesson_title="",
            lesson_revision="",
            started_at=now - timedelta(hours=10_000 - number),
            duration_s=20.0,
            percent=75.0,
            stars=int(rng.integers(4)),
            mean_error_mm=1.0,
            device="mouse",
            strength=0.3 * int(rng.integers(2)),
            phase=list(Phase)[rng.integers(4)],
        )
        for number in range(10_000)
    ]
    print("CPU time of the coach, with 2,000 lessons and 10,000 attempts")
    for call in (
        partial(coach.plan_attempt, library[0], history, Preferences(), now),
        partial(coach.masteries, library, history, now),
        partial(coach.recommend, library, history, now),
    ):
        print(f"  {call.func.__name__}: {_cpu_ms(call, 1):.1f} ms at first, then {_cpu_ms(call):.1f} ms")


def main() -> None:
    lessons, rng = builtin_lessons(), np.random.default_rng(0)
    _report_wobble(lessons, rng)
    _report_lessons(lessons, rng)
    _report_marking(lessons, rng)
    _report_large_drawings(rng)
    _report_coach(lessons, rng)


if __name__ == "__main__":
    main()
