"""The measurements that `speed` runs in processes of their own. Each prints one line of JSON."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median

import numpy as np
import psutil

from trainer import folders
from trainer.geometry import PAGE_MM, Points, length, section
from trainer.library import Kind, Lesson, Stroke
from trainer.practice.coach import Plan
from trainer.practice.records import Phase
from trainer.rig.devices import PenSample
from trainer.rig.haptics import HapticProcess
from trainer.rig.service import Report, TickTime
from trainer.ui.app import App
from trainer.ui.automation.driver import Driver
from trainer.ui.automation.timing import Timings, draw, run_for, time_repaints
from trainer.ui.learner.free import FreeScreen
from trainer.ui.learner.practice import PAGE, PracticeScreen
from trainer.ui.learner.welcome import WelcomeScreen
from trainer.ui.learner.writing.screen import OwnWritingScreen
from trainer.ui.page.frame import Frame
from trainer.ui.sounds import RATE_HZ
from trainer.ui.start import open_app
from trainer.ui.window import Window

_FULL_HD, _4K = (1920, 1080), (3840, 2160)
_EARLIER_STROKES = 200  # on the full page; each is 190 mm long
_LIFT_S = 0.5  # a longer gap between ticks is the lift between pages
_LETTER, _SCENERY, _WORD = "print-a", "warmup-waves", "write-copy-cat"
_SHARE_DRAWN = 0.8  # of a lesson's last stroke, so that its result does not open
_BECKONING_S = 11.5  # by then a page that waits has stopped moving, until its next prompt
_REST_S = 4.0
_TRACING = Plan(Phase.TRACE, 1.0)
_PERCENTILES = (("p50", 50), ("p99", 99), ("worst", 100))


@contextmanager
def _in_library(headless: bool, size: tuple[int, int]) -> Iterator[Driver]:
    window = Window(windowed=True, headless=headless, size=size)
    with open_app(window, HapticProcess(), folders.home()) as app:
        driver = Driver(app, real_time=True)
        welcome = app.screen
        assert isinstance(welcome, WelcomeScreen)
        driver.wait_until(lambda: welcome.ready and app.haptics.state)
        welcome.enter(app.state.store.find_or_add_learner("Benchmark"))
        driver.settle()
        yield driver


def drawing(launched_at: float, headless: bool) -> None:
    from trainer.speech.speaker import Speaker

    with _in_library(headless, _FULL_HD) as driver:
        app = driver.app
        speaker = Speaker(folders.home(), "en")  # loaded and kept, as the app's is, but not heard
        speaker.speak(["Start at the dot, and follow the line."], RATE_HZ)
        figures = _opening_and_rest(driver)
        ticks: list[TickTime] = []
        repaints_s = time_repaints(app)
        pages = {"empty": _draw_spiral(driver, 0, ticks)}
        repaints_s += time_repaints(app)
        pages["full"] = _draw_spiral(driver, _EARLIER_STROKES, ticks)
        repaints_s += time_repaints(app)
        pages |= {"letter": _trace(driver, _LETTER), "scenery": _trace(driver, _SCENERY)}
        copying = app.state.lessons.get(_WORD)
        pages["writing"] = _scribble(driver, OwnWritingScreen(app, copying, trial=True))
        pages["free"] = _scribble(driver, FreeScreen(app))
        figures["whole_screen_repaint_ms"] = 1e3 * median(repaints_s)
        for page, timings in pages.items():
            figures[f"frame_{page}_page_p50_ms"] = _ms(timings.frames, 50)
            figures[f"frame_{page}_page_p99_ms"] = _ms(timings.frames, 99)
        figures["frame_with_controls_p50_ms"] = _ms(
            [s for one in pages.values() for s in one.whole_frames], 50
        )
        delays_s = [delay_s for timings in pages.values() for delay_s in timings.delays]
        for label, percentile in _PERCENTILES:
            figures[f"pointer_to_ink_{label}_ms"] = _ms(delays_s, percentile)
        figures["memory_mb"] = sum(one.memory_info().rss for one in _processes()) / 1e6
    print(json.dumps(figures | _loop_figures(ticks)))


def drawing_at_4k(launched_at: float, headless: bool) -> None:
    with _in_library(headless, _4K) as driver:
        fits = driver.app.window.size == _4K  # a smaller desktop may refuse
        print(json.dumps({"frame_4k_p50_ms": _ms(_draw_spiral(driver, 0, []).frames, 50)} if fits else {}))


def _ms(seconds: list[float], percentile: float) -> float:
    return 1e3 * float(np.percentile(seconds, percentile))


def _processes() -> list[psutil.Process]:
    window = psutil.Process()
    return [window, *window.children()]


def _cpu_percent(app: App, seconds: float) -> float:
    """Of one core, for all of the app's processes, while nobody does anything."""

    def used_s() -> float:
        return float(sum(one.cpu_times().user + one.cpu_times().system for one in _processes()))

    before_s, began = used_s(), time.perf_counter()
    run_for(app, seconds)
    return 100 * (used_s() - before_s) / (time.perf_counter() - began)


def _opening_and_rest(driver: Driver) -> dict[str, float]:
    app = driver.app
    run_for(app, 1.0)
    figures = {"rest_cpu_percent": _cpu_percent(app, _REST_S)}
    began = time.perf_counter()
    app.routes.practise(app.state.lessons.get(_LETTER), _TRACING)
    app.draw()
    figures["open_lesson_ms"] = 1e3 * (time.perf_counter() - began)
    figures["beckoning_page_cpu_percent"] = _cpu_percent(app, _BECKONING_S)
    figures["waiting_page_cpu_percent"] = _cpu_percent(app, _REST_S)
    app.pop()
    return figures


def _draw_on(
    driver: Driver, screen: PracticeScreen | FreeScreen | OwnWritingScreen, lines: list[Points]
) -> Timings:
    if driver.app.screen is not screen:
        driver.app.push(screen)
    driver.settle()
    run_for(driver.app, 0.3)
    timings = draw(driver, lines, Frame.fitting(screen.page))
    driver.app.pop()
    return timings


def _trace(driver: Driver, lesson_id: str) -> Timings:
    lesson = driver.app.state.lessons.get(lesson_id)
    *lines, last = lesson.lines
    lines.append(section(last, 0, _SHARE_DRAWN * length(last)))
    return _draw_on(driver, PracticeScreen(driver.app, lesson, plan=_TRACING), lines)


def _scribble(driver: Driver, screen: FreeScreen | OwnWritingScreen) -> Timings:
    """A row of five rings across the paper."""
    driver.app.push(screen)
    paper = driver.find(PAGE).rect
    left, middle = Frame.fitting(screen.page).to_mm(paper.midleft)
    turn = np.linspace(0, 2 * np.pi, 40)
    ring = 5 * np.column_stack([np.cos(turn), np.sin(turn)])
    return _draw_on(driver, screen, [ring + np.array([left + 15 * place, middle]) for place in range(1, 6)])


def _spiral() -> Points:
    """Three and a half turns, from the middle of the page nearly to its edges."""
    turn = np.linspace(0, 7 * np.pi, 600)
    radius = 6 + 2.3 * turn
    return np.column_stack([PAGE_MM[0] / 2 + radius * np.cos(turn), PAGE_MM[1] / 2 + radius * np.sin(turn)])


def _waves(count: int) -> list[Points]:
    """Wavy lines that fill the page from top to bottom."""
    across = np.linspace(20, 210, 400)
    return [np.column_stack([across, y + 4 * np.sin(across / 9 + y)]) for y in np.linspace(10, 120, count)]


def _draw_spiral(driver: Driver, earlier: int, ticks: list[TickTime]) -> Timings:
    """A spiral, drawn over `earlier` finished strokes."""
    app = driver.app
    spiral, waves = _spiral(), _waves(earlier)
    never_drawn = spiral[:2]  # so that the lesson does not end with the spiral
    strokes = tuple(Stroke.from_points(line) for line in (*waves, spiral, never_drawn))
    lesson = Lesson(id="benchmark", title="Benchmark", kind=Kind.INKING, strokes=strokes)
    screen = PracticeScreen(app, lesson, plan=_TRACING)
    for wave in waves:
        for x, y in wave:
            screen.attempt.add(PenSample(driver.now, x, y, True))
        screen.attempt.add(PenSample(driver.now, x, y, False))
    assert screen.attempt.index == earlier
    app.push(screen)

    def keep_ticks(report: Report) -> None:
        ticks.extend(report.ticks)
        hear(report)

    hear = screen.loop_reported
    screen.loop_reported = keep_ticks  # type: ignore[method-assign]
    app.haptics.inspect = True
    return _draw_on(driver, screen, [spiral])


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
        for label, percentile in _PERCENTILES:
            figures[f"{name}_{label}_ms"] = _ms(seconds, percentile)
    return figures
