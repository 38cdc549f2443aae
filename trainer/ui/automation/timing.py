"""The app's own loop, run for a while and timed, while a simulated pen posts events from another thread."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from threading import Thread

import pygame

from trainer.geometry import Points, resample
from trainer.ui.app import App
from trainer.ui.automation.driver import Driver
from trainer.ui.kit.pointer import is_pointer_event
from trainer.ui.page.frame import Frame

_POINTER_S = 0.004  # a 250 Hz stylus
_PACE_MM_S = 80.0
_LIFT_S = 0.25
_REPAINTS = 60


@dataclass
class Timings:
    """In seconds. A frame's time is that of its whole step, from reading events to showing pixels."""

    frames: list[float] = field(default_factory=list)
    whole_frames: list[float] = field(default_factory=list)  # those that redrew more than the ink
    delays: list[float] = field(default_factory=list)  # from when each event was due until it was shown


def run_for(app: App, seconds: float) -> Timings:
    timings = Timings()
    until = time.perf_counter() + seconds
    unshown: list[float] = []

    def timed_step(now: float, events: Sequence[pygame.Event]) -> None:
        ours = [event for event in events if hasattr(event, "due")]
        others = [e for e in events if not is_pointer_event(e) and e.type != pygame.WINDOWFOCUSLOST]
        frames, ink_frames = app.frames, app.ink_frames
        App.step(app, now, [*others, *ours])
        ended = time.perf_counter()
        unshown.extend(event.due for event in ours)
        if app.frames > frames and unshown:
            timings.frames.append(ended - now)
            if app.ink_frames == ink_frames:
                timings.whole_frames.append(ended - now)
            timings.delays += [ended - due for due in unshown]
            unshown.clear()
        app.running &= ended < until

    app.step = timed_step  # type: ignore[method-assign]
    app.run()
    del app.step
    app.running = True
    return timings


def time_repaints(app: App) -> list[float]:
    """The seconds that it takes to fill a surface as large as the window, and to copy a picture over it."""
    picture, screen = app.window.surface.copy(), app.window.surface.copy()
    seconds = []
    for _repaint in range(_REPAINTS):
        began = time.perf_counter()
        screen.fill(pygame.Color(app.ui.theme.background))
        screen.blit(picture)
        seconds.append(time.perf_counter() - began)
    return seconds


def draw(driver: Driver, lines_mm: Sequence[Points], page: Frame) -> Timings:
    """Draws these strokes, with a lift after each."""
    script: list[tuple[float, pygame.Event]] = []
    at_s = _LIFT_S
    for line in lines_mm:
        first, *rest = page.place(resample(line, _PACE_MM_S * _POINTER_S)).tolist()
        events = [driver.pointer_event("move", position) for position in rest]
        for event in (
            driver.pointer_event("down", first),
            *events,
            driver.pointer_event("up", [first, *rest][-1]),
        ):
            script.append((at_s, event))
            at_s += _POINTER_S
        at_s += _LIFT_S
    pen = Thread(target=_post, args=(script, time.perf_counter()), daemon=True)
    pen.start()
    timings = run_for(driver.app, at_s)
    pen.join()
    return timings


def _post(script: list[tuple[float, pygame.Event]], began: float) -> None:
    for at_s, event in script:
        event.due = began + at_s
        time.sleep(max(0.0, event.due - time.perf_counter()))
        pygame.event.post(event)
