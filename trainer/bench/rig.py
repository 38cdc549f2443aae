"""The figures of docs/rig.md, from the emulated rig."""

import random
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np

from trainer.bench.results import BenchRun, Cell, Results, ResultTable
from trainer.geometry import PAGE_MM, Array
from trainer.library import Lesson, builtin_lessons
from trainer.practice.attempt import Attempt
from trainer.rig.calibration.alignment import Calibration
from trainer.rig.emulator.board import CYCLES_PER_S, Programs, build_programs
from trainer.rig.emulator.morph import Touch
from trainer.rig.emulator.whole_rig import ALIGNMENT
from trainer.rig.loop import TICK_S, Guidance
from trainer.rig.settings import RigSettings
from trainer.rig.stage.protocol import SetPoint
from trainer.scoring import score
from trainer.simulation.lockstep_rig import LockStep

LINE = Guidance(np.array([[40.0, 40.0], [200.0, 90.0]]))
_LESSONS = ("shape-circle", "shape-spiral", "shape-dog", "print-capital-b")
_HANDS = 3  # on each lesson
_CALIBRATIONS = 8
_LATENCY_TRIALS = 200
_QUICK_LATENCY_TRIALS = 10
_SLICE_S = 0.0001
_PEN_LEFT = Touch(100.0, 60.0)
_PEN_RIGHT = Touch(102.0, 60.0)
_SETTLING_TICKS = 20
_MOST_TICKS_TO_PIN = 50
_PULLING_DUTY = 0.02
_AFTER_A_FAULT_S = 0.3


@contextmanager
def lock_step(
    programs: Programs, alignment: Calibration = ALIGNMENT, settings: RigSettings | None = None
) -> Iterator[LockStep]:
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(LockStep(programs, Path(folder), alignment, settings)) as rig,
    ):
        yield rig


def mean_error_mm(lesson: Lesson, attempt: Attempt) -> float:
    """Of the ink that was kept, or of all of it if the learner never finished."""
    ink = attempt.drawing if attempt.done else attempt.ink
    return score(
        [stroke.points for stroke in lesson.strokes], [stroke.samples for stroke in ink]
    ).mean_error_mm


def misalignment(seed: int) -> Calibration:
    """A stage put together carelessly: shifted, turned, perhaps mirrored, and up to 11% out of scale."""
    chance = random.Random(seed)
    mirrored = seed % 2 == 1
    top = chance.uniform(-12, -4)
    return Calibration(
        offset_mm=(chance.uniform(-10, 0), PAGE_MM[1] - top if mirrored else top),
        rotation_deg=chance.uniform(-2, 2),
        mirrored=mirrored,
        steps_per_mm=(chance.uniform(18.2, 22.2), chance.uniform(18.2, 22.2)),
    )


def misplacement_mm(found: Calibration, true: Calibration) -> Array:
    """How far from where it is meant to be the magnet ends up, over a grid that covers the page."""
    page = np.stack(np.meshgrid(*(np.linspace(0, side, 11) for side in PAGE_MM)), axis=-1).reshape(-1, 2)
    steps = (page - found.offset_mm) @ np.linalg.inv(found.matrix).T
    distances: Array = np.linalg.norm(true.to_page(steps) - page, axis=1)
    return distances


def sample_to_pin_s(rig: LockStep, trials: int) -> list[float]:
    """From the pad's scan of a pen that has moved to the coil's pin rising, with the host taking no time.

    The host switches the coil on when it sees the pen on the right. Its ticks fall at random in the scan.
    """
    rig.wait_for_magnet()
    emulated = rig.emulator
    driver = rig.rig.board.device
    assert driver is not None
    pins = emulated.board.pins
    chance = random.Random(0)
    delays: list[float] = []
    seen_x = 0.0

    def run(ticks: int, until_pin: bool = False) -> None:
        nonlocal seen_x
        scanned_at = None
        before = pins.coil_cycles
        for _ in range(ticks):
            now = rig.now + emulated.time
            for sample in rig.rig.poll(now):
                seen_x = sample.x
            on_the_right = seen_x > (_PEN_LEFT.x + _PEN_RIGHT.x) / 2
            driver.aim(SetPoint((0, 0), duty=1.0 if on_the_right else 0.0))
            rig.rig.send(now)
            for _ in range(round(TICK_S / _SLICE_S)):
                last_scan = emulated.pad.scanned_at
                emulated.run(_SLICE_S)
                if scanned_at is None and emulated.pad.scanned_at != last_scan:
                    scanned_at = emulated.pad.scanned_at
                if until_pin and scanned_at is not None and pins.coil_cycles > before:
                    rose_at_cycle = pins.cycle - (pins.coil_cycles - before)
                    delays.append(rose_at_cycle / CYCLES_PER_S - scanned_at)
                    return

    for _ in range(trials):
        emulated.pad.touches["pen"] = _PEN_LEFT
        emulated.run(chance.uniform(0, TICK_S))
        run(_SETTLING_TICKS)
        emulated.pad.touches["pen"] = _PEN_RIGHT
        run(_MOST_TICKS_TO_PIN, until_pin=True)
    return delays


def host_work_s(rig: LockStep) -> list[float]:
    """Real time, for each tick of a stroke, from reading the ports to having written the set-point."""
    rig.wait_for_magnet()
    hand = rig.begin_stroke(LINE)
    work: list[float] = []
    rig.haptics.inspect = True
    while not hand.finished:
        rig.now += TICK_S
        report, _ = rig.haptics.exchange(rig.now)
        work += [tick.work_s for tick in report.ticks] if report else []
    return work


def pull_mid_stroke(rig: LockStep) -> int:
    """Draws until the magnet is pulling, and gives the cycle that it then is."""
    rig.wait_for_magnet()
    rig.begin_stroke(LINE)
    rig.run(1.0)
    rig.run_until(lambda: rig.emulator.duty > _PULLING_DUTY, within_s=1.0)
    return int(rig.emulator.board.pins.cycle)


def _without_host(rig: LockStep) -> None:
    for _ in range(round(_AFTER_A_FAULT_S / TICK_S)):
        rig.emulator.run(TICK_S)


FAULTS: dict[str, Callable[[LockStep], object]] = {
    "the pen lifts": LockStep.lift,
    "the pad's cable is pulled": lambda rig: rig.emulator.pad_cable.pull(),
    "the stage's cable is pulled": lambda rig: rig.emulator.stage_cable.pull(),
    "the host stops": _without_host,
    "the board is reset": lambda rig: rig.emulator.reset_board(),
    "the firmware's main loop hangs": lambda rig: rig.emulator.board.hang(interrupts=True),
    "its interrupts hang too": lambda rig: rig.emulator.board.hang(interrupts=False),
    "its timer stops": lambda rig: rig.emulator.board.stop_step_timer(),
}


def _spread_ms(seconds: list[float]) -> tuple[Cell, ...]:
    return (*(np.percentile(seconds, (50, 99, 100)) * 1000).tolist(), len(seconds))


def _latency(programs: Programs, run: BenchRun) -> ResultTable:
    with lock_step(programs) as rig:
        to_pin = sample_to_pin_s(rig, _QUICK_LATENCY_TRIALS if run.quick else _LATENCY_TRIALS)
    with lock_step(programs) as rig:
        work = host_work_s(rig)
    rows = [
        ("Sample to pin, simulated", *_spread_ms(to_pin)),
        ("The host's work in a tick, real", *_spread_ms(work)),
    ]
    return ResultTable("rig-latency", "Latency, ms", ("Span", "Median", "p99", "Worst", "Count"), rows)


def _simulator_speed(programs: Programs) -> float:
    """Simulated seconds in a second of CPU time."""
    with lock_step(programs) as rig:
        pull_mid_stroke(rig)
        began = time.process_time()
        rig.emulator.run(1.0)
        return 1 / (time.process_time() - began)


def _cut_offs(programs: Programs, run: BenchRun) -> ResultTable:
    rows = []
    for name in ["the pen lifts", "the host stops"] if run.quick else FAULTS:
        with lock_step(programs) as rig:
            cycle = pull_mid_stroke(rig)
            FAULTS[name](rig)
            if FAULTS[name] is not _without_host:
                rig.run(_AFTER_A_FAULT_S)
            rows.append((name, max(0.0, rig.coil_on_since(cycle)) * 1000))
    return ResultTable("rig-cut-offs", "How soon the coil is off", ("After", "Off in, ms"), rows)


def _lessons(programs: Programs, run: BenchRun) -> ResultTable:
    lessons = {lesson.id: lesson for lesson in builtin_lessons()}
    seeds = range(run.seed, run.seed + (1 if run.quick else _HANDS))

    def error_mm(lesson: Lesson, strength: float, seed: int) -> float:
        with lock_step(programs) as rig:
            rig.wait_for_magnet()
            return mean_error_mm(lesson, rig.draw_lesson(lesson, strength, seed))

    rows = []
    for name in _LESSONS[:1] if run.quick else _LESSONS:
        guided, unguided = (
            float(np.mean([error_mm(lessons[name], strength, seed) for seed in seeds]))
            for strength in (1.0, 0.0)
        )
        rows.append((name, guided, unguided, guided / unguided))
    columns = ("Lesson", "Guided, mm", "Unguided, mm", "Ratio")
    return ResultTable("rig-lessons", "A simulated hand's mean error", columns, rows)


def _calibrations(programs: Programs, run: BenchRun) -> ResultTable:
    rows: list[tuple[Cell, ...]] = []
    for seed in range(run.seed, run.seed + (1 if run.quick else _CALIBRATIONS)):
        true = misalignment(seed)
        with lock_step(programs, true, RigSettings()) as rig:
            progress = rig.calibrate(seed)
        if progress.result is None:
            rows.append((seed, rig.now, None, None, None, progress.instruction))
        else:
            off = misplacement_mm(progress.result, true)
            rows.append((seed, rig.now, progress.result.residual_mm, float(off.mean()), float(off.max()), ""))
    columns = ("Seed", "Time, s", "Residual, mm", "Magnet off by, mm", "At worst, mm", "Failure")
    return ResultTable("rig-calibrations", "Calibrating a carelessly built stage", columns, rows)


def measure(run: BenchRun) -> Results:
    with tempfile.TemporaryDirectory() as folder:
        programs = build_programs(Path(folder))
        tables = [part(programs, run) for part in run.each((_latency, _cut_offs, _lessons, _calibrations))]
        speed = _simulator_speed(programs)
    note = (
        "The real drivers and firmware, on a simulated pad and board. "
        f"simavr runs at {speed:.1f} times real time, by CPU time."
    )
    return Results(tables, [note])
