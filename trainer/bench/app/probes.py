"""The measurements that `speed` runs in processes of their own. Each prints one line of JSON."""

import json
import time
from contextlib import AbstractContextManager

import numpy as np

from trainer import folders
from trainer.geometry import PAGE_MM, Points, resample
from trainer.library import Kind, Lesson, Stroke
from trainer.practice.coach import Plan
from trainer.practice.records import Phase
from trainer.rig.devices import PenSample
from trainer.rig.haptics import HapticProcess
from trainer.rig.service import Report, TickTime
from trainer.ui.app import App
from trainer.ui.automation.driver import Driver
from trainer.ui.learner.practice import PracticeScreen
from trainer.ui.learner.welcome import WelcomeScreen
from trainer.ui.page.frame import Frame
from trainer.ui.start import open_app
from trainer.ui.window import Window

_EARLIER_STROKES = 200  # on the full page; each is 190 mm long
_POINTER_S = 0.004  # a 250 Hz stylus
_PACE_MM_S = 80.0
_LIFT_S = 0.5  # a longer gap between ticks is the lift between pages


def _open(headless: bool) -> AbstractContextManager[App]:
    window = Window(windowed=True, headless=headless, size=(1920, 1080))
    return open_app(window, HapticProcess(), folders.home())


def first_screen(launched_at: float, headless: bool) -> None:
    """From launching Python to the frame in which the learners can be pressed."""
    with _open(headless) as app:
        Driver(app, real_time=True).wait_until(lambda: "New learner" in app.ui.texts)
        print(json.dumps({"first_screen_s": time.time() - launched_at}))


def drawing(launched_at: float, headless: bool) -> None:
    import psutil  # here, so that `first_screen` does not count it

    with _open(headless) as app:
        driver = Driver(app, real_time=True)
        welcome = app.screen
        assert isinstance(welcome, WelcomeScreen)
        driver.wait_until(lambda: welcome.ready and app.haptics.state)
        welcome.enter(app.state.store.add_learner("Benchmark"))
        driver.settle()
        figures = {}
        ticks: list[TickTime] = []
        for page, earlier in (("empty", 0), ("full", _EARLIER_STROKES)):
            frames_ms = 1e3 * np.array(_draw_spiral(driver, earlier, ticks))
            figures[f"frame_{page}_page_p50_ms"] = float(np.median(frames_ms))
            figures[f"frame_{page}_page_p99_ms"] = float(np.percentile(frames_ms, 99))
        window = psutil.Process()
        figures["memory_mb"] = sum(one.memory_info().rss for one in (window, *window.children())) / 1e6
    print(json.dumps(figures | _loop_figures(ticks)))


def _spiral() -> Points:
    """Three and a half turns, from the middle of the page nearly to its edges."""
    turn = np.linspace(0, 7 * np.pi, 600)
    radius = 6 + 2.3 * turn
    return np.column_stack([PAGE_MM[0] / 2 + radius * np.cos(turn), PAGE_MM[1] / 2 + radius * np.sin(turn)])


def _waves(count: int) -> list[Points]:
    """Wavy lines that fill the page from top to bottom."""
    across = np.linspace(20, 210, 400)
    return [np.column_stack([across, y + 4 * np.sin(across / 9 + y)]) for y in np.linspace(10, 120, count)]


def _draw_spiral(driver: Driver, earlier: int, ticks: list[TickTime]) -> list[float]:
    """The seconds that each frame took while a spiral was drawn over `earlier` finished strokes."""
    app = driver.app
    spiral, waves = _spiral(), _waves(earlier)
    never_drawn = spiral[:2]  # so that the lesson does not end with the spiral
    strokes = tuple(Stroke.from_points(line) for line in (*waves, spiral, never_drawn))
    lesson = Lesson(id="benchmark", title="Benchmark", kind=Kind.INKING, strokes=strokes)
    screen = PracticeScreen(app, lesson, plan=Plan(Phase.TRACE, 1.0))
    for wave in waves:
        for x, y in wave:
            screen.attempt.add(PenSample(driver.now, x, y, True))
        screen.attempt.add(PenSample(driver.now, x, y, False))
    assert screen.attempt.index == earlier
    app.push(screen)
    driver.settle()
    driver.wait(1.0)

    def keep_ticks(report: Report) -> None:
        ticks.extend(report.ticks)
        hear(report)

    hear = screen.loop_reported
    screen.loop_reported = keep_ticks  # type: ignore[method-assign]
    app.haptics.inspect = True
    frames_s = []
    first, *rest = Frame.fitting(screen.page).place(resample(spiral, _PACE_MM_S * _POINTER_S)).tolist()
    driver.step([driver.pointer_event("down", first)])
    for position in rest:
        for events in ([driver.pointer_event("move", position)], []):
            before = app.frames
            driver.step(events, _POINTER_S / 2)
            if app.frames > before:
                frames_s.append(time.perf_counter() - driver.now)
    driver.step([driver.pointer_event("up", rest[-1])])
    driver.settle()
    app.pop()
    return frames_s


def _loop_figures(ticks: list[TickTime]) -> dict[str, float]:
    gaps_s = np.diff([tick.began for tick in ticks])
    figures = {"loop_rate_hz": float(1 / gaps_s[gaps_s < _LIFT_S].mean())}
    spans = {
        "sample_to_command": [tick.work_s for tick in ticks],
        "pointer_to_command": [
            tick.work_s + tick.sample_age_s for tick in ticks if tick.sample_age_s is not None
        ],
    }
    for name, seconds in spans.items():
        for label, percentile in (("p50", 50), ("p99", 99), ("worst", 100)):
            figures[f"{name}_{label}_ms"] = 1e3 * float(np.percentile(seconds, percentile))
    return figures
