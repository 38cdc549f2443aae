"""Makes parts of a frame answer to pointers and keys, and scrolls them. The controls are built on this."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import pygame
from pygame import FRect, Rect, Surface

from trainer.ui.kit.interaction import Interaction, Scroll, Target
from trainer.ui.kit.layout import clamp
from trainer.ui.kit.painter import Painter
from trainer.ui.kit.pointer import Pointer
from trainer.ui.kit.theme import GAP

Action = Callable[[], object]

SCROLL_BAR_UNITS = 22  # the width kept for a scroll bar
_SHORTEST_THUMB = 48.0  # a finger can still take hold of it
_RING_UNITS = 5  # how far the focus ring stands out
_LONGEST_COAST_S = 0.05  # a late frame must not fling a list


class Look(NamedTuple):
    hovered: bool
    pressed: bool
    focused: bool


class _Ink(NamedTuple):
    draw: Action
    marks: slice  # of the scene's
    clip: Rect


class Responder(Painter):
    def __init__(self) -> None:
        super().__init__()
        self.input = Interaction()
        self.now = 0.0
        self.reduced_motion = False
        self.animating = False
        self.hide_cursor = False
        self.covered = False  # a dialog will be drawn over what is being drawn now
        self.slow_work_s = 0.0  # spent in this frame on pictures that could have waited
        self.typing_in: FRect | None = None  # the focused field, for the input method's window
        self._ink: _Ink | None = None
        self._elapsed = 0.0
        self._scroll: tuple[FRect, Scroll] | None = None
        self._item: int | None = None  # the index of the grid's item that is being drawn
        self._seen: Counter[Hashable] = Counter()

    def start_frame(
        self, surface: Surface, now: float, covered: bool = False, may_be_upright: bool = False
    ) -> None:
        self.start_painting(surface, may_be_upright)
        self._elapsed = min(now - self.now, _LONGEST_COAST_S)
        self.now = now
        self.animating = False
        self.hide_cursor = False
        self.slow_work_s = 0.0
        self.start_layer()
        self.covered = covered

    def start_layer(self) -> None:
        """What was drawn so far stops answering, as under a dialog."""
        self.input.forget_controls()
        self._ink = None
        self._seen.clear()
        self._item = None
        self.typing_in = None
        self.covered = False

    def animate(self) -> None:
        """Asks for the next frame at once. Otherwise frames are drawn only when something happens."""
        self.animating = True

    def ink(self, draw: Action) -> None:
        """Calls `draw` now, and again between frames whenever the pen moves. It must make no controls."""
        first = len(self.scene.marks)
        draw()
        self._ink = _Ink(draw, slice(first, len(self.scene.marks)), self.scene.clip)

    @property
    def has_ink(self) -> bool:
        return self._ink is not None

    def redraw_ink(self) -> None:
        """Makes a frame that is the last one but for its ink."""
        assert self._ink is not None
        scene, (draw, marks, clip) = self.scene, self._ink
        over = scene.marks[marks.stop :]
        del scene.marks[marks.start :]
        scene.clip = clip
        self.ink(draw)
        scene.marks += over

    def _identify(self, name: str, key: Hashable) -> Hashable:
        """What the focus and a press follow from frame to frame. Controls that look alike are numbered."""
        known_by = (name if key is None else key, self._item)
        self._seen[known_by] += 1
        return known_by, self._seen[known_by]

    def target(
        self,
        rect: FRect,
        name: str,
        on_press: Action | None = None,
        *,
        key: Hashable = None,
        default: bool = False,
        on_pointer: Callable[[Pointer], object] | None = None,
        on_key: Callable[[pygame.Event], bool] | None = None,
        many_contacts: bool = False,
        radius: float = 16,
    ) -> Look:
        """Makes `rect` answer, and draws only the focus ring.

        `name` is what the driver finds it by. A `key` then identifies it instead of its words: give one to
        each item of a list, and to a control whose words change.
        """
        identity = self._identify(name, key)
        visible = rect.clip(self._scroll[0]) if self._scroll else rect
        self.input.targets.append(
            Target(identity, name, rect, visible, on_press, on_pointer, on_key, self._scroll, many_contacts)
        )
        if default and self.input.focus is None and not self.covered:
            self.input.focus = identity
        focused = self.input.focus == identity and not self.covered
        if focused and self.input.by_keyboard:
            ring = rect.inflate(2 * _RING_UNITS, 2 * _RING_UNITS)
            ring.height += 2  # round the raised edge of a button too
            self.box(ring, self.theme.ink, radius + _RING_UNITS)
        hovered = not self.covered and self.input.hover is not None and visible.collidepoint(self.input.hover)
        return Look(hovered, self.input.is_pressed(identity), focused)

    @contextmanager
    def scrolling(self, rect: FRect, scroll: Scroll, height: float) -> Iterator[FRect]:
        """Clips to `rect`, and yields where content of this height lies. Wheel, drag and keys scroll it."""
        scroll.limit = max(0.0, height + 4 - rect.height)  # with the raised edge of the last item
        scroll.coast(self._elapsed)
        if scroll.speed:
            self.animate()
        view = rect.inflate(12, 12)  # leaves room for focus rings
        self.input.scrolls.append((view, scroll))
        bar = SCROLL_BAR_UNITS if scroll.limit else 0
        outer = self._scroll
        self._scroll = (view, scroll)
        try:
            with self.clipped(view):
                yield FRect(rect.left, rect.top - scroll.offset, rect.width - bar, height)
        finally:
            self._scroll = outer
        if bar:
            self._scroll_bar(FRect(rect.right - bar + 6, rect.top, bar, rect.height), scroll)

    def _scroll_bar(self, rect: FRect, scroll: Scroll) -> None:
        share_in_view = rect.height / (rect.height + scroll.limit)
        thumb = clamp(rect.height * share_in_view, _SHORTEST_THUMB, rect.height - 1)

        def drag(pointer: Pointer) -> None:
            share = (pointer.position[1] - rect.top - thumb / 2) / (rect.height - thumb)
            scroll.move(share * scroll.limit - scroll.offset)

        self.target(rect, "Scroll bar", on_pointer=drag)  # the name is never shown
        top = rect.top + (rect.height - thumb) * scroll.offset / scroll.limit
        self.box(FRect(rect.left + 7, rect.top, 9, rect.height), self.theme.track, 5)
        self.box(FRect(rect.left + 7, top, 9, thumb), self.theme.faint, 5)

    def grid(
        self,
        rect: FRect,
        scroll: Scroll,
        count: int,
        height: float,
        least_width: float | None = None,
        gap: float = GAP,
    ) -> Iterator[tuple[int, FRect]]:
        """Yields the index and place of only those items in or next to view. With no width, it is a list."""
        across = (
            max(1, int((rect.width - SCROLL_BAR_UNITS + gap) // (least_width + gap))) if least_width else 1
        )
        pitch = height + gap
        with self.scrolling(rect, scroll, math.ceil(count / across) * pitch - gap) as content:
            width = (content.width + gap) / across - gap
            # One row more on each side, for the arrow keys to move to.
            first_row = max(0, int(scroll.offset // pitch) - 1)
            last_row = int((scroll.offset + rect.height) // pitch) + 1
            for index in range(first_row * across, min(count, (last_row + 1) * across)):
                row, column = divmod(index, across)
                left, top = content.left + column * (width + gap), content.top + row * pitch
                self._item = index
                yield index, FRect(left, top, width, height)
            self._item = None
