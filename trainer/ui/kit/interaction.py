"""Which control is pressed, hovered or focused. Controls are those that the last frame drew."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass

import pygame
from pygame import FRect

from trainer.ui.kit.pointer import Pointer

_DRAG_UNITS = 14  # a press that moves further than this in a list scrolls it
_PALM_UNITS = 40
_WHEEL_UNITS = 90
_FLICK_FADE_S = 0.25
_ARROWS = {pygame.K_LEFT: (-1, 0), pygame.K_RIGHT: (1, 0), pygame.K_UP: (0, -1), pygame.K_DOWN: (0, 1)}


@dataclass
class Scroll:
    """How far a list is scrolled. A screen keeps one for each of its lists."""

    offset: float = 0.0
    limit: float = 0.0
    speed: float = 0.0  # units a second, after a flick

    def move(self, units: float) -> None:
        self.offset = min(max(self.offset + units, 0.0), self.limit)

    def coast(self, seconds: float) -> None:
        self.move(self.speed * seconds)
        self.speed *= math.exp(-seconds / _FLICK_FADE_S) if abs(self.speed) > 20 else 0.0


@dataclass(eq=False)
class Target:
    identity: Hashable
    name: str
    rect: FRect
    visible: FRect  # the part that is not scrolled away
    on_press: Callable[[], object] | None = None
    on_pointer: Callable[[Pointer], object] | None = None  # takes the contact from down to up
    on_key: Callable[[pygame.Event], bool] | None = None  # while focused; True if it used the event
    scroll: tuple[FRect, Scroll] | None = None
    many_contacts: bool = False

    @property
    def focusable(self) -> bool:
        return bool(self.on_press or self.on_key)


@dataclass
class _Grip:
    target: Target | None
    scroll: Scroll | None
    start: Pointer
    last: Pointer
    moved: bool = False  # further than a palm rolls
    scrolling: bool = False
    speed: float = 0.0


class Interaction:
    def __init__(self) -> None:
        self.targets: list[Target] = []
        self.scrolls: list[tuple[FRect, Scroll]] = []
        self.focus: Hashable = None
        self.by_keyboard = False  # show where the focus is
        self.by_touch = False
        self.hover: tuple[float, float] | None = None
        self._grips: dict[tuple[int, int], _Grip] = {}

    @property
    def gripped(self) -> bool:
        return bool(self._grips)

    def forget_controls(self) -> None:
        self.targets, self.scrolls = [], []

    def let_go(self) -> None:
        """Ends every press without effect, and lifts every contact from its canvas."""
        grips, self._grips = self._grips, {}
        for grip in grips.values():
            if grip.target and grip.target.on_pointer:
                grip.target.on_pointer(grip.last._replace(action="up"))

    def is_pressed(self, identity: Hashable) -> bool:
        return any(grip.target and grip.target.identity == identity for grip in self._grips.values())

    def _current(self, identity: Hashable) -> Target | None:
        return next((target for target in self.targets if target.identity == identity), None)

    def pointer(self, event: Pointer) -> None:
        self.hover = None if event.touch else event.position
        grip = self._grips.get(event.contact)
        if event.action == "down":
            if grip:  # its lift was never reported
                self.let_go()
            self._press(event)
        elif grip:
            if event.action == "up":
                del self._grips[event.contact]
            self._follow(grip, event)

    def _press(self, event: Pointer) -> None:
        self.by_keyboard, self.by_touch = False, event.touch
        target = next((t for t in reversed(self.targets) if t.visible.collidepoint(event.position)), None)
        scroll = self._scroll_at(event.position)
        if target is None and scroll is None:
            return  # such as a palm beside the page
        busy = any(grip.moved or not grip.start.touch for grip in self._grips.values())
        if busy and event.touch and not (target and target.many_contacts):
            return  # a second finger presses nothing, but a resting palm holds nobody up
        if scroll:
            scroll.speed = 0.0
        if target and target.focusable:
            self.focus = target.identity
        self._grips[event.contact] = _Grip(target, scroll, event, event)
        if target and target.on_pointer:
            target.on_pointer(event)

    def _follow(self, grip: _Grip, event: Pointer) -> None:
        if not grip.moved and math.dist(event.position, grip.start.position) > _PALM_UNITS:
            grip.moved = True
            for other in self._grips.values():  # whatever lay on a button meanwhile was a palm
                if other is not grip and other.target and not other.target.many_contacts:
                    other.target = other.scroll = None
        target = grip.target and (self._current(grip.target.identity) or grip.target)
        if target and target.on_pointer:
            target.on_pointer(event)
        elif grip.scroll and (
            grip.scrolling or abs(event.position[1] - grip.start.position[1]) > _DRAG_UNITS
        ):
            self._drag_list(grip, grip.scroll, event)
        elif event.action == "up" and target and target.on_press:
            still_on_it = target in self.targets and target.visible.inflate(16, 16).collidepoint(
                event.position
            )
            if still_on_it:
                target.on_press()
        grip.last = event

    def _drag_list(self, grip: _Grip, scroll: Scroll, event: Pointer) -> None:
        moved = (grip.last if grip.scrolling else grip.start).position[1] - event.position[1]
        grip.target, grip.scrolling = None, True
        scroll.move(moved)
        seconds = max(event.t - grip.last.t, 0.004)
        grip.speed += (moved / seconds - grip.speed) * min(1.0, seconds / 0.06)
        if event.action == "up":
            scroll.speed = grip.speed

    def _scroll_at(self, position: tuple[float, float]) -> Scroll | None:
        lists = (
            scroll for rect, scroll in reversed(self.scrolls) if scroll.limit and rect.collidepoint(position)
        )
        return next(lists, None)

    def wheel(self, clicks: float) -> None:
        scroll = self.hover and self._scroll_at(self.hover)
        if scroll:
            scroll.move(-clicks * _WHEEL_UNITS)

    def offer_to_focus(self, event: pygame.Event) -> bool:
        """Lets the focused field or slider use a key or text event."""
        focused = self._current(self.focus)
        return bool(focused and focused.on_key and focused.on_key(event))

    def navigate(self, event: pygame.Event) -> None:
        """Tab and the arrows move the focus, Enter and Space press, Page Up and Page Down scroll."""
        choices = [target for target in self.targets if target.focusable]
        focused = self._current(self.focus)
        if event.key in (pygame.K_PAGEUP, pygame.K_PAGEDOWN) and self.scrolls:
            view, scroll = (focused and focused.scroll) or self.scrolls[-1]
            scroll.move(view.height * (0.8 if event.key == pygame.K_PAGEDOWN else -0.8))
        elif event.key in (pygame.K_RETURN, pygame.K_KP_ENTER, pygame.K_SPACE):
            if focused and focused.on_press:
                self.by_keyboard, self.by_touch = True, False
                focused.on_press()
        elif choices and (event.key == pygame.K_TAB or event.key in _ARROWS):
            if focused not in choices:
                self._move_focus(choices[0])
            elif not self.by_keyboard and not focused.on_key:
                self._move_focus(focused)  # the first key only shows where the focus is
            elif event.key == pygame.K_TAB:
                step = -1 if event.mod & pygame.KMOD_SHIFT else 1
                self._move_focus(choices[(choices.index(focused) + step) % len(choices)])
            else:
                self._move_focus(_neighbour(focused, choices, _ARROWS[event.key]))

    def _move_focus(self, target: Target) -> None:
        self.focus, self.by_keyboard, self.by_touch = target.identity, True, False
        if target.scroll:
            view, scroll = target.scroll
            scroll.move(
                min(0, target.rect.top - view.top - 8) or max(0, target.rect.bottom - view.bottom + 8)
            )


def _neighbour(origin: Target, choices: list[Target], direction: tuple[int, int]) -> Target:
    def cost(target: Target) -> float:
        a, b = origin.rect, target.rect
        same_list = origin.scroll and target.scroll and origin.scroll[1] is target.scroll[1]
        ahead = (b.centerx - a.centerx) * direction[0] + (b.centery - a.centery) * direction[1]
        gap_x = max(b.left - a.right, a.left - b.right)
        gap_y = max(b.top - a.bottom, a.top - b.bottom)
        along, aside = (gap_x, gap_y) if direction[0] else (gap_y, gap_x)
        if ahead <= 0 or along < -4 or not (same_list or target.visible):
            return math.inf
        return (
            along
            + 4 * max(0.0, aside + 8)
            + 0.01 * math.dist(a.topleft, b.topleft)
            + (0 if same_list else 80)
        )

    best = min(choices, key=cost)
    return best if math.isfinite(cost(best)) else origin
