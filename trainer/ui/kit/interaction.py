"""Which control is pressed, hovered or focused. Controls are those that the last frame drew."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass

import pygame
from pygame import FRect

from trainer.ui.kit.layout import clamp
from trainer.ui.kit.pointer import STYLUS, Pointer

_DRAG_UNITS = 14  # a press that moves further than this in a list scrolls it
_PALM_UNITS = 40  # a resting palm rolls less than this
_HAND_LINGERS_S = 0.5  # a touch this soon after a stylus was seen is the hand that holds it
_SLIP_UNITS = 8  # a press may be lifted this far outside its control
_WHEEL_UNITS = 90
_PAGE_SHARE = 0.8  # of the view, for Page Up and Page Down
_FLICK_FADE_S = 0.25
_FLICK_SMOOTHING_S = 0.06
_SLOWEST_FLICK = 20  # units a second
_SHORTEST_STEP_S = 0.004  # events that come together would give an endless speed
_FOCUS_MARGIN = 8  # kept in view round the focused item
# How an arrow key weighs the controls that lie its way, in layout units.
_MOST_OVERLAP = 4
_IN_LINE_OVERLAP = 8  # a control that overlaps sideways by this much is straight ahead
_ASIDE_WEIGHT = 4
_TIE_WEIGHT = 0.01
_OTHER_LIST_COST = 80
_ARROWS = {pygame.K_LEFT: (-1, 0), pygame.K_RIGHT: (1, 0), pygame.K_UP: (0, -1), pygame.K_DOWN: (0, 1)}


@dataclass
class Scroll:
    """How far a list is scrolled. A screen keeps one for each of its lists."""

    offset: float = 0.0
    limit: float = 0.0
    speed: float = 0.0  # units a second, after a flick

    def move(self, units: float) -> None:
        self.offset = clamp(self.offset + units, 0.0, self.limit)

    def coast(self, seconds: float) -> None:
        self.move(self.speed * seconds)
        if abs(self.speed) > _SLOWEST_FLICK:
            self.speed *= math.exp(-seconds / _FLICK_FADE_S)
        else:
            self.speed = 0.0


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
    """A contact that is down, and what it landed on."""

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
        self.by_stylus = False  # one has been used, and nothing else has drawn since
        self._stylus_seen_at = -math.inf
        self.hover: tuple[float, float] | None = None
        self._grips: dict[tuple[int, int], _Grip] = {}

    @property
    def gripped(self) -> bool:
        return bool(self._grips)

    def forget_controls(self) -> None:
        self.targets = []
        self.scrolls = []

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
        if event.stylus:
            self._stylus_seen_at = event.t
        elif STYLUS in self._grips or self._is_stylus_hand(event):
            return
        self.hover = None if event.on_screen else event.position
        grip = self._grips.get(event.contact)
        if event.action == "down":
            if grip:  # its lift was never reported
                self.let_go()
            if event.stylus:
                self._give_way_to_stylus()
            self._press(event)
        elif grip:
            if event.action == "up":
                del self._grips[event.contact]
            self._follow(grip, event)

    def _is_stylus_hand(self, event: Pointer) -> bool:
        return event.touch and event.action == "down" and event.t - self._stylus_seen_at < _HAND_LINGERS_S

    def _give_way_to_stylus(self) -> None:
        """Whatever is down already is a palm, or the stylus's own copy, however far it has slid."""
        self.by_stylus = True
        for grip in self._grips.values():
            grip.last = grip.last._replace(withdrawn=True)
        self.let_go()

    def _press(self, event: Pointer) -> None:
        self.by_keyboard = False
        self.by_touch = event.on_screen
        target = next((t for t in reversed(self.targets) if t.visible.collidepoint(event.position)), None)
        scroll = self._scroll_at(event.position)
        if target is None and scroll is None and not event.stylus:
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
            if event.action == "up" and target.many_contacts and grip.moved:
                self.by_stylus = event.stylus
            target.on_pointer(event)
        elif grip.scroll and (
            grip.scrolling or abs(event.position[1] - grip.start.position[1]) > _DRAG_UNITS
        ):
            self._drag_list(grip, grip.scroll, event)
        elif event.action == "up" and target and target.on_press:
            reach = target.visible.inflate(2 * _SLIP_UNITS, 2 * _SLIP_UNITS)
            if target in self.targets and reach.collidepoint(event.position):
                target.on_press()
        grip.last = event

    def _drag_list(self, grip: _Grip, scroll: Scroll, event: Pointer) -> None:
        moved = (grip.last if grip.scrolling else grip.start).position[1] - event.position[1]
        grip.target = None
        grip.scrolling = True
        scroll.move(moved)
        seconds = max(event.t - grip.last.t, _SHORTEST_STEP_S)
        grip.speed += (moved / seconds - grip.speed) * min(1.0, seconds / _FLICK_SMOOTHING_S)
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

    def refocus_default(self) -> None:
        """After a click, gives the focus back to the screen's main field, so that typing still reaches it."""
        if not self.by_keyboard:
            self.focus = None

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
            scroll.move(view.height * (_PAGE_SHARE if event.key == pygame.K_PAGEDOWN else -_PAGE_SHARE))
        elif event.key in (pygame.K_RETURN, pygame.K_KP_ENTER, pygame.K_SPACE):
            if focused and focused.on_press:
                self._use_keyboard()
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

    def _use_keyboard(self) -> None:
        self.by_keyboard = True
        self.by_touch = False

    def _move_focus(self, target: Target) -> None:
        self.focus = target.identity
        self._use_keyboard()
        if target.scroll:
            view, scroll = target.scroll
            above = view.top + _FOCUS_MARGIN - target.rect.top
            below = target.rect.bottom + _FOCUS_MARGIN - view.bottom
            if above > 0:
                scroll.move(-above)
            elif below > 0:
                scroll.move(below)


def _neighbour(origin: Target, choices: list[Target], direction: tuple[int, int]) -> Target:
    """The nearest control that way, favouring those straight ahead and those in the same list."""

    def cost(target: Target) -> float:
        here, there = origin.rect, target.rect
        same_list = origin.scroll and target.scroll and origin.scroll[1] is target.scroll[1]
        ahead = (there.centerx - here.centerx) * direction[0] + (there.centery - here.centery) * direction[1]
        gap_x = max(there.left - here.right, here.left - there.right)
        gap_y = max(there.top - here.bottom, here.top - there.bottom)
        along, aside = (gap_x, gap_y) if direction[0] else (gap_y, gap_x)
        if ahead <= 0 or along < -_MOST_OVERLAP or not (same_list or target.visible):
            return math.inf
        return (
            along
            + _ASIDE_WEIGHT * max(0.0, aside + _IN_LINE_OVERLAP)
            + _TIE_WEIGHT * math.dist(here.topleft, there.topleft)
            + (0 if same_list else _OTHER_LIST_COST)
        )

    best = min(choices, key=cost)
    return best if math.isfinite(cost(best)) else origin
