"""Mouse, stylus and touch events as one stream of timed contacts."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import pygame

from trainer.control import Tilt

Action = Literal["down", "move", "up"]

MOUSE = (-1, 0)  # the contact of the mouse, or of a stylus that cannot be told from one
STYLUS = (-2, 0)
STYLUS_EVENT = pygame.NUMEVENTS - 1  # the last type that pygame would hand out
_TIMED_WITHIN_S = 0.006
_LONGEST_SPREAD_S = 0.1
MOUSE_ACTIONS: dict[int, Action] = {
    pygame.MOUSEBUTTONDOWN: "down",
    pygame.MOUSEMOTION: "move",
    pygame.MOUSEBUTTONUP: "up",
}
FINGER_ACTIONS: dict[int, Action] = {
    pygame.FINGERDOWN: "down",
    pygame.FINGERMOTION: "move",
    pygame.FINGERUP: "up",
}


class Nib(NamedTuple):
    """What a stylus tells besides its place."""

    pressure: float | None = None  # 0..1
    tilt: Tilt | None = None
    eraser: bool = False
    on_screen: bool = False  # known to touch the display itself, which may have no keyboard


class Pointer(NamedTuple):
    action: Action
    position: tuple[float, float]  # layout units
    t: float
    contact: tuple[int, int] = MOUSE  # device and finger
    timed: bool = True
    nib: Nib = Nib()
    withdrawn: bool = False  # an "up" that takes the contact back: it was a palm

    @property
    def stylus(self) -> bool:
        return self.contact == STYLUS

    @property
    def touch(self) -> bool:
        return self.contact not in (MOUSE, STYLUS)

    @property
    def on_screen(self) -> bool:
        return self.touch or self.nib.on_screen

    @property
    def device(self) -> str:
        """As an attempt records it."""
        return "stylus" if self.stylus else "touch" if self.touch else "mouse"


def stylus_event(action: Action, pos: tuple[float, float], nib: Nib, t: float | None = None) -> pygame.Event:
    """`pos` is in the units of mouse events, with fractions. `t` is the sample's own time, if it has one."""
    return pygame.Event(STYLUS_EVENT, action=action, pos=pos, nib=nib, t=t)


def is_pointer_event(event: pygame.Event) -> bool:
    if event.type == STYLUS_EVENT:
        return True
    if event.type in FINGER_ACTIONS:
        return bool(event.touch_id != MOUSE[0])  # SDL's imitation of touch by a mouse or trackpad
    if event.type in MOUSE_ACTIONS:
        copy_of_touch = getattr(event, "touch", False)
        return not copy_of_touch and getattr(event, "button", pygame.BUTTON_LEFT) == pygame.BUTTON_LEFT
    return False


def event_times(count: int, since: float, now: float) -> tuple[list[float], bool]:
    """pygame's events carry no time, so they are spread over the wait in which they came.

    Also says whether that wait was short enough for the times to count as measured.
    """
    wait = min(now - since, _LONGEST_SPREAD_S)
    return [now - wait * (count - 1 - number) / count for number in range(count)], wait <= _TIMED_WITHIN_S


def to_pointer(
    event: pygame.Event, t: float, timed: bool, window_size: Sequence[int], area_size: Sequence[float]
) -> Pointer:
    if event.type == STYLUS_EVENT:
        x, y = (event.pos[axis] * area_size[axis] / window_size[axis] for axis in (0, 1))
        if event.t is not None:
            t, timed = event.t, True
        return Pointer(event.action, (x, y), t, STYLUS, timed, event.nib)
    if event.type in FINGER_ACTIONS:
        position = (event.x * area_size[0], event.y * area_size[1])
        return Pointer(FINGER_ACTIONS[event.type], position, t, (event.touch_id, event.finger_id), timed)
    # The middle of the pixel. On a high-density screen the window is smaller than its surface.
    x, y = ((event.pos[axis] + 0.5) * area_size[axis] / window_size[axis] for axis in (0, 1))
    return Pointer(MOUSE_ACTIONS[event.type], (x, y), t, MOUSE, timed)
