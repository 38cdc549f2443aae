"""Uses the app as a person would, through pointer and key events: for the demo, benchmarks and tests."""

import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import pygame

from trainer.files import replacing
from trainer.geometry import Array
from trainer.ui.app import DOUBLE_CLICK_S, FRAME_S, App
from trainer.ui.kit.interaction import Target
from trainer.ui.kit.layout import clamp
from trainer.ui.kit.pointer import Action, is_pointer_event
from trainer.ui.learner.practice import PAGE
from trainer.ui.page.frame import Frame

_SHORTEST_STEP_S = 0.002
_YIELD_S = 0.005  # lets background work run while virtual time stands still
_FINGER_EVENTS = {"down": pygame.FINGERDOWN, "move": pygame.FINGERMOTION, "up": pygame.FINGERUP}
_MOUSE_EVENTS = {"down": pygame.MOUSEBUTTONDOWN, "move": pygame.MOUSEMOTION, "up": pygame.MOUSEBUTTONUP}


class ClosedError(Exception):
    """Somebody closed the window."""


class Driver:
    def __init__(self, app: App, *, real_time: bool = False) -> None:
        """On virtual time, which needs `LocalHaptics`, nothing waits but for the database."""
        self.app = app
        self.real_time = real_time
        self.now = time.perf_counter() if real_time else app.now

    def step(self, events: Sequence[pygame.Event] = (), seconds: float = FRAME_S) -> None:
        """Lets `seconds` pass and then gives the app these events. The real pointer is ignored."""
        if self.real_time:
            time.sleep(max(0.0, self.now + seconds - time.perf_counter()))
        self.now = time.perf_counter() if self.real_time else self.now + seconds
        real = [event for event in pygame.event.get() if event.type != pygame.WINDOWFOCUSLOST]
        self.app.step(self.now, [*(event for event in real if not is_pointer_event(event)), *events])
        if not self.app.running:
            raise ClosedError

    def wait(self, seconds: float) -> None:
        until = self.now + seconds
        while self.now < until:
            self.step(seconds=clamp(until - self.now, _SHORTEST_STEP_S, FRAME_S))

    def wait_until(self, condition: Callable[[], object], patience_s: float = 120.0) -> None:
        deadline = time.monotonic() + patience_s
        while not condition():
            if time.monotonic() > deadline:
                raise TimeoutError(f"The app stayed on {type(self.app.screen).__name__}: {self.app.ui.texts}")
            if self.app.tasks.pending and not self.real_time:
                time.sleep(_YIELD_S)
            self.step()

    def settle(self) -> None:
        """Waits for background work, and for a frame that shows all of its result."""
        while True:
            self.wait_until(lambda: not self.app.tasks.pending)
            self.app.draw()
            if not (self.app.tasks.pending or self.app.ui.slow_work_s):
                return

    def find(self, name: str) -> Target:
        """The control with this label. Of several, the first that can be seen."""
        self.app.draw()
        named = [target for target in self.app.ui.input.targets if target.name == name and target.visible]
        if not named:
            raise LookupError(f"No {name!r} among {[target.name for target in self.app.ui.input.targets]}")
        return named[0]

    def pointer_event(
        self, action: Action, position: Sequence[float], finger: int | None = None
    ) -> pygame.Event:
        """The event that SDL sends for a position in layout units: from the mouse, or from a finger."""
        x, y = position[0] / self.app.ui.area.width, position[1] / self.app.ui.area.height
        if finger is not None:
            return pygame.Event(_FINGER_EVENTS[action], touch_id=1, finger_id=finger, x=x, y=y)
        width, height = self.app.window.size
        return pygame.Event(
            _MOUSE_EVENTS[action], pos=(int(x * width), int(y * height)), button=1, touch=False
        )

    def _land(self, position: Sequence[float], finger: int | None) -> None:
        if self.app.is_echo(position):
            self.step(seconds=DOUBLE_CLICK_S)
        self.step([self.pointer_event("down", position, finger)])

    def press(self, name: str, finger: int | None = None) -> None:
        centre = self.find(name).visible.center
        self._land(centre, finger)
        self.step([self.pointer_event("up", centre, finger)])
        self.settle()

    def key(self, key: int, mod: int = 0) -> None:
        self.step([pygame.Event(pygame.KEYDOWN, key=key, mod=mod)])
        self.settle()

    def type(self, text: str) -> None:
        self.step([pygame.Event(pygame.TEXTINPUT, text=text)])

    def drag(
        self, positions: Iterable[Sequence[float]], finger: int | None = None, step_s: float = 0.004
    ) -> None:
        """Down at the first position, in layout units, through the others, and up."""
        first, *rest = positions
        self._land(first, finger)
        for position in rest:
            self.step([self.pointer_event("move", position, finger)], step_s)
        self.step([self.pointer_event("up", (rest or [first])[-1], finger)], step_s)

    def draw(self, points_mm: Array, finger: int | None = None, step_s: float = 0.004) -> None:
        """Draws on the page of the practice screen."""
        paper, screen = self.find(PAGE).rect, self.app.screen
        page = getattr(screen, "page", paper)  # which may be zoomed
        self.drag(Frame.fitting(page).place(points_mm).tolist(), finger, step_s)

    def screenshot(self, path: Path) -> None:
        self.settle()
        kind = "jpg" if path.suffix.lower() in (".jpg", ".jpeg") else "png"
        with replacing(path) as draft, draft.open("wb") as file:
            pygame.image.save(self.app.window.surface, file, kind)
