"""Mouse, stylus and touch events as one stream of timed contacts."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import pygame

Action = Literal["down", "move", "up"]

MOUSE = (-1, 0)  # the contact of the mouse, or of a stylus, which SDL reports as a mouse
_TIMED_WITHIN_S = 0.006
_LONGEST_SPREAD_S = 0.1
_MOUSE_ACTIONS: dict[int, Action] = {
    pygame.MOUSEBUTTONDOWN: "down",
    pygame.MOUSEMOTION: "move",
    pygame.MOUSEBUTTONUP: "up",
}
_FINGER_ACTIONS: dict[int, Action] = {
    pygame.FINGERDOWN: "down",
    pygame.FINGERMOTION: "move",
    pygame.FINGERUP: "up",
}


class Pointer(NamedTuple):
    action: Action
    position: tuple[float, float]  # layout units
    t: float
    contact: tuple[int, int] = MOUSE  # device and finger
    timed: bool = True

    @property
    def touch(self) -> bool:
        return self.contact != MOUSE


def is_pointer_event(event: pygame.Event) -> bool:
    if event.type in _FINGER_ACTIONS:
        return bool(event.touch_id != MOUSE[0])  # SDL's imitation of touch by a mouse or trackpad
    if event.type in _MOUSE_ACTIONS:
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
    if event.type in _FINGER_ACTIONS:
        position = (event.x * area_size[0], event.y * area_size[1])
        return Pointer(_FINGER_ACTIONS[event.type], position, t, (event.touch_id, event.finger_id), timed)
    # The middle of the pixel. On a high-density screen the window is smaller than its surface.
    x, y = ((event.pos[axis] + 0.5) * area_size[axis] / window_size[axis] for axis in (0, 1))
    return Pointer(_MOUSE_ACTIONS[event.type], (x, y), t, MOUSE, timed)
