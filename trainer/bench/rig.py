"""The figures of docs/rig.md, from the emulated rig: `python -m trainer.bench.rig`."""

import random
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np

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
_SEEDS = 3
_SLICE_S = 0.0001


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
    chance, mirrored = random.Random(seed), bool(seed % 2)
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
    bench, driver, chance = rig.bench, rig.rig.board.device, random.Random(0)
    assert driver is not None
    pins, delays, seen_x = bench.board.pins, list[float](), 0.0

    def run(ticks: int, until_pin: bool = False) -> None:
        nonlocal seen_x
        scanned_at, before = None, pins.coil_cycles
        for _ in range(ticks):
            now = rig.now + bench.time
            seen_x = [seen_x, *(sample.x for sample in rig.rig.poll(now))][-1]
            driver.aim(SetPoint((0, 0), duty=float(seen_x > 101)))
            rig.rig.send(now)
            for _ in range(round(TICK_S / _SLICE_S)):
                last_scan = bench.pad.scanned_at
                bench.run(_SLICE_S)
                if scanned_at is None and bench.pad.scanned_at != last_scan:
                    scanned_at = bench.pad.scanned_at
                if until_pin and scanned_at is not None and pins.coil_cycles > before:
                    delays.append((pins.cycle - (pins.coil_cycles - before)) / CYCLES_PER_S - scanned_at)
                    return

    for _ in range(trials):
        bench.pad.touches["pen"] = Touch(100.0, 60.0)
        bench.run(chance.uniform(0, TICK_S))
        run(20)
        bench.pad.touches["pen"] = Touch(102.0, 60.0)
        run(50, until_pin=True)
    return delays


def host_work_s(rig: LockStep) -> list[float]:
    """Real time, for each tick of a stroke, from reading the ports to having written the set-point."""
    rig.wait_for_magnet()
    hand, work = rig.begin_stroke(LINE), list[float]()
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
    rig.run_until(lambda: rig.bench.duty > 0.02, within_s=1.0)
    return int(rig.bench.board.pins.cycle)


def _without_host(rig: LockStep) -> None:
    for _ in range(150):
        rig.bench.run(TICK_S)


FAULTS: dict[str, Callable[[LockStep], object]] = {
    "the pen lifts": LockStep.lift,
    "the pad's cable is pulled": lambda rig: rig.bench.pad_cable.pull(),
    "the stage's cable is pulled": lambda rig: rig.bench.stage_cable.pull(),
    "the host stops": _without_host,
    "the board is reset": lambda rig: rig.bench.reset_board(),
    "the firmware's main loop hangs": lambda rig: rig.bench.board.hang(interrupts=True),
    "its interrupts hang too": lambda rig: rig.bench.board.hang(interrupts=False),
    "its timer stops": lambda rig: rig.bench.board.stop_step_timer(),
}


def _milliseconds(seconds: list[float]) -> str:
    middle, high, worst = np.percentile(seconds, (50, 99, 100)) * 1000
    return f"median {middle:.2f} ms, 99th percentile {high:.2f} ms, worst {worst:.2f} ms, of {len(seconds)}"


def _print_latency(programs: Programs) -> None:
    with lock_step(programs) as rig:
        print("Sample to pin, simulated:", _milliseconds(sample_to_pin_s(rig, 200)))
    with lock_step(programs) as rig:
        print("The host's work in a tick, real:", _milliseconds(host_work_s(rig)))
        began = time.process_time()
        rig.bench.run(1.0)
        print(f"simavr runs at {1 / (time.process_time() - began):.1f} times real time, by CPU time")


def _print_cut_offs(programs: Programs) -> None:
    for name, fault in FAULTS.items():
        with lock_step(programs) as rig:
            cycle = pull_mid_stroke(rig)
            fault(rig)
            if fault is not _without_host:
                rig.run(0.3)
            print(f"Coil off after {name}: {max(0.0, rig.coil_on_since(cycle)) * 1000:.0f} ms")


def _print_lessons(programs: Programs) -> None:
    lessons = {lesson.id: lesson for lesson in builtin_lessons()}
    for name in _LESSONS:
        errors = []
        for strength in (1.0, 0.0):
            for seed in range(_SEEDS):
                with lock_step(programs) as rig:
                    rig.wait_for_magnet()
                    errors.append(
                        mean_error_mm(lessons[name], rig.draw_lesson(lessons[name], strength, seed))
                    )
        guided, unguided = np.reshape(errors, (2, -1)).mean(axis=1)
        print(f"{name}: {guided:.2f} mm guided, {unguided:.2f} mm unguided, ratio {guided / unguided:.2f}")


def _print_calibrations(programs: Programs) -> None:
    for seed in range(8):
        true = misalignment(seed)
        with lock_step(programs, true, RigSettings()) as rig:
            progress = rig.calibrate(seed)
        if progress.result is None:
            print(f"Calibration {seed} failed: {progress.instruction}")
            continue
        off = misplacement_mm(progress.result, true)
        print(
            f"Calibration {seed}: {rig.now:.0f} s, residual {progress.result.residual_mm:.2f} mm, "
            f"magnet off by {off.mean():.2f} mm on average and {off.max():.2f} mm at worst"
        )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        programs = build_programs(Path(folder))
        for part in (_print_latency, _print_cut_offs, _print_lessons, _print_calibrations):
            part(programs)


if __name__ == "__main__":
    main()
