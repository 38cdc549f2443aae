"""Controls. Each call draws one and makes it answer until the next frame; callbacks run between frames."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Literal, NamedTuple, TypeVar

import pygame
from pygame import FRect, Surface

from trainer.ui.kit.fonts import right_to_left
from trainer.ui.kit.interaction import Interaction, Scroll, Target
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.painter import Painter, mix
from trainer.ui.kit.pointer import Pointer
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, GAP, HEADER, HEADING, MARGIN, SMALL, TARGET, TITLE

Style = Literal["plain", "primary", "quiet", "danger"]
Labelled = Literal["beside", "below", "hidden"]
Action = Callable[[], object]
T = TypeVar("T")

_BAR_UNITS = 22  # the width kept for a scroll bar


class Look(NamedTuple):
    hovered: bool
    pressed: bool
    focused: bool


class Ui(Painter):
    def __init__(self, ask_by_touch: Callable[[str, TextEdit, bool, Action | None], object]) -> None:
        super().__init__()
        self.input = Interaction()
        self.now = 0.0
        self.reduced_motion = False
        self.animating = False
        self.hide_cursor = False
        self.covered = False  # a dialog will be drawn over what is being drawn now
        self.slow_work_s = 0.0  # spent in this frame on pictures that could have waited
        self.typing_in: FRect | None = None  # the focused field, for the input method's window
        self._ask_by_touch = ask_by_touch
        self._elapsed = 0.0
        self._scroll: tuple[FRect, Scroll] | None = None
        self._seen: Counter[Hashable] = Counter()

    def start_frame(self, surface: Surface, now: float, covered: bool = False) -> None:
        self.start_painting(surface)
        self._elapsed, self.now = min(now - self.now, 0.05), now
        self.animating, self.hide_cursor, self.slow_work_s = False, False, 0.0
        self.start_layer()
        self.covered = covered

    def start_layer(self) -> None:
        """What was drawn so far stops answering, as under a dialog."""
        self.input.forget_controls()
        self._seen.clear()
        self.typing_in, self.covered = None, False

    def animate(self) -> None:
        """Asks for the next frame at once. Otherwise frames are drawn only when something happens."""
        self.animating = True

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
        """Makes `rect` answer, and draws only the focus ring. `key` tells apart list items with one name."""
        identity = (name, key, self._seen[name, key])
        self._seen[name, key] += 1
        visible = rect.clip(self._scroll[0]) if self._scroll else rect
        self.input.targets.append(
            Target(identity, name, rect, visible, on_press, on_pointer, on_key, self._scroll, many_contacts)
        )
        if default and self.input.focus is None and not self.covered:
            self.input.focus = identity
        focused = self.input.focus == identity and not self.covered
        if focused and self.input.by_keyboard:
            self.box(FRect(rect.x - 5, rect.y - 5, rect.w + 10, rect.h + 12), self.theme.ink, radius + 5)
        hovered = not self.covered and self.input.hover is not None and visible.collidepoint(self.input.hover)
        return Look(hovered, self.input.is_pressed(identity), focused)

    def tile(
        self,
        rect: FRect,
        name: str,
        on_press: Action,
        *,
        key: Hashable = None,
        selected: bool = False,
        default: bool = False,
    ) -> FRect:
        """A card that can be pressed. Returns where to draw its content."""
        look = self.target(rect, name, on_press, key=key, default=default, radius=18)
        theme = self.theme
        face = theme.accent_wash if selected else theme.white if look.hovered else theme.paper
        return self._raised(rect, look, face, theme.accent if selected or look.hovered else theme.edge, 18)

    def _raised(self, rect: FRect, look: Look, face: str, edge: str, radius: float) -> FRect:
        self.box(rect.move(0, 3), edge, radius)
        top = rect.move(0, 2) if look.pressed else rect
        self.box(top, face, radius, edge)
        return top

    def button(
        self,
        rect: FRect,
        label: str,
        on_press: Action,
        *,
        icon: str | None = None,
        style: Style = "plain",
        labelled: Labelled = "beside",
        enabled: bool = True,
        selected: bool = False,
        default: bool = False,
        size: float = BODY,
        key: Hashable = None,
    ) -> None:
        """`default` gives it the focus when the screen opens, so that Enter presses it."""
        theme, radius = self.theme, min(16.0, rect.height / 3)
        if not enabled:
            self.box(rect, mix(theme.desk, theme.paper, 0.5), radius, mix(theme.edge, theme.desk, 0.4))
            self._caption(rect, label, icon, labelled, theme.faint, size)
            return
        look = self.target(rect, label, on_press, key=key, default=default, radius=radius)
        face, edge, colour = {
            "plain": (theme.white, theme.edge, theme.ink),
            "quiet": (theme.paper, theme.edge, theme.ink),
            "primary": (theme.accent, theme.accent_dark, theme.on_accent),
            "danger": (theme.warning_wash, theme.warning, theme.warning),
        }[style]
        if selected:
            face, edge, colour = theme.accent_wash, theme.accent, theme.accent_dark
        if look.hovered:
            face = mix(face, edge, 0.22)
        if style != "quiet" or selected or look.hovered or (look.focused and self.input.by_keyboard):
            rect = self._raised(rect, look, face, edge, radius)
        self._caption(rect, label, icon, labelled, colour, size)

    def button_width(self, label: str, icon: bool = True, size: float = BODY) -> float:
        return self.text_width(label, size, bold=True) + 40 + (size * 1.3 + 10 if icon else 0)

    def _caption(
        self, rect: FRect, label: str, icon: str | None, labelled: Labelled, colour: str, size: float
    ) -> None:
        if icon is None:
            self.text(label, inset(rect, 6, 0), size, colour, bold=True, align="centre")
        elif labelled == "hidden":
            self.icon(icon, rect.center, min(rect.size) * 0.52, colour)
        elif labelled == "below":
            self.icon(icon, (rect.centerx, rect.centery - 11), 30, colour)
            words = FRect(rect.left + 4, rect.centery + 7, rect.width - 8, 24)
            self.text(label, words, SMALL - 1, colour, bold=True, align="centre")
        else:
            mark = size * 1.3
            width = min(self.text_width(label, size, bold=True), rect.width - mark - 30)
            picture, words = columns(centred(rect, mark + 10 + width, rect.height), mark, None, gap=10)
            self.icon(icon, picture.center, mark, colour)
            self.text(label, words, size, colour, bold=True)

    def choices(
        self,
        rect: FRect,
        options: Mapping[T, str],
        chosen: T,
        on_choose: Callable[[T], object],
        size: float = SMALL + 1,
    ) -> None:
        """A row of buttons, one of which is selected."""
        places = columns(rect, *[None] * len(options), gap=8)
        for place, (value, label) in zip(places, options.items(), strict=True):
            self.button(place, label, partial(on_choose, value), selected=value == chosen, size=size)

    def switch(
        self, rect: FRect, label: str, on: bool, on_change: Callable[[bool], object], icon: str | None = None
    ) -> None:
        face = inset(self.tile(rect, label, partial(on_change, not on)), 18, 0)
        picture, words, slot = columns(face, 44 if icon else 0, None, 68, gap=6)
        if icon:
            self.icon(icon, (picture.left + 16, picture.centery), 32, self.theme.accent)
        self.text(label, words, bold=True)
        slot = centred(slot, 68, 38)
        self.box(slot, self.theme.accent if on else self.theme.faint, 19)
        knob = (slot.right - 19 if on else slot.left + 19, slot.centery)
        self.circle(knob, 15, self.theme.white)
        if on:
            self.icon("check", knob, 18, self.theme.accent)

    def slider(
        self,
        rect: FRect,
        name: str,
        value: float,
        on_change: Callable[[float], object],
        *,
        step: float = 0.05,
        enabled: bool = True,
    ) -> None:
        """Sets a value from 0 to 1. It runs upward if `rect` is taller than it is wide."""
        upright = rect.height > rect.width
        low, high = (
            (pygame.Vector2(rect.centerx, rect.bottom - 18), pygame.Vector2(rect.centerx, rect.top + 18))
            if upright
            else (pygame.Vector2(rect.left + 18, rect.centery), pygame.Vector2(rect.right - 18, rect.centery))
        )
        keys = (pygame.K_DOWN, pygame.K_UP) if upright else (pygame.K_LEFT, pygame.K_RIGHT)

        def choose(share: float) -> None:
            on_change(round(min(max(round(share / step) * step, 0.0), 1.0), 6))

        def drag(pointer: Pointer) -> None:
            choose((pointer.position - low).dot(high - low) / (high - low).length_squared())

        def nudge(event: pygame.Event) -> bool:
            if event.type != pygame.KEYDOWN or event.key not in keys:
                return False
            choose(value + max(step, 0.02) * (1 if event.key == keys[1] else -1))
            return True

        if (
            enabled
            and self.target(rect, name, on_pointer=drag, on_key=nudge).focused
            and self.input.by_keyboard
        ):
            self.box(rect, self.theme.paper)
        knob, colour = (
            low.lerp(high, min(max(value, 0), 1)),
            self.theme.accent if enabled else self.theme.faint,
        )
        for end, shade in ((high, self.theme.track), (knob, colour)):
            bar = FRect(low, end - low)
            bar.normalize()
            self.box(bar.inflate(12, 12), shade, 6)
        self.circle(knob, 17, colour)
        self.circle(knob, 12, self.theme.white)

    def progress_bar(self, rect: FRect, share: float) -> None:
        self.box(rect, self.theme.track, rect.height)
        if share > 0:
            done = FRect(rect.topleft, (max(rect.height, rect.width * min(share, 1)), rect.height))
            self.box(done, self.theme.accent, rect.height)

    def field(
        self,
        rect: FRect,
        name: str,
        edit: TextEdit,
        *,
        on_enter: Action | None = None,
        icon: str | None = None,
        secret: bool = False,
        default: bool = False,
        size: float = BODY,
        keyboard_on_touch: bool = True,
    ) -> None:
        """A line of text. `name` shows while it is empty. A finger's tap opens the on-screen keyboard."""

        def press() -> None:
            edit.cursor, edit.selected = len(edit.text), False
            if self.input.by_touch and keyboard_on_touch:
                self._ask_by_touch(name, edit, secret, on_enter)
            elif self.input.by_keyboard and on_enter:
                on_enter()

        theme = self.theme
        focused = self.target(rect, name, press, on_key=edit.take, default=default, radius=14).focused
        self.box(rect, theme.white, 14, theme.accent if focused else theme.edge, 2.5 if focused else 1.5)
        picture, room = columns(inset(rect, 16, 4), 34 if icon else 0, None, gap=0)
        if icon:
            self.icon(icon, (picture.left + 11, picture.centery), 24, theme.soft_ink)
        before, after = edit.text[: edit.cursor] + edit.composing, edit.text[edit.cursor :]
        if secret:
            before, after = "•" * len(before), "•" * len(after)
        whole = self.text_width(before + after, size)
        caret = self.text_width(after if right_to_left(before + after) else before, size)
        left = room.left - (max(0.0, caret - room.width + 4) if focused else 0)
        with self.clipped(room):
            if edit.selected and focused:
                self.box(FRect(left, room.top + 4, whole, room.height - 8), theme.accent_wash, 4)
            if before + after:
                self.text(before + after, FRect(left, room.top, whole + 8, room.height), size)
            else:
                self.text(name, room.move(6, 0), size, theme.faint)
            if focused and (self.reduced_motion or self.now % 1 < 0.6):
                self.box(FRect(left + caret - 1, room.centery - size * 0.65, 2, size * 1.3), theme.accent, 0)
        if focused:
            self.typing_in = rect

    @contextmanager
    def scrolling(self, rect: FRect, scroll: Scroll, height: float) -> Iterator[FRect]:
        """Clips to `rect`, and yields where content of this height lies. Wheel, drag and keys scroll it."""
        scroll.limit = max(0.0, height + 4 - rect.height)
        scroll.coast(self._elapsed)
        if scroll.speed:
            self.animate()
        view = rect.inflate(12, 12)  # leaves room for focus rings
        self.input.scrolls.append((view, scroll))
        bar = _BAR_UNITS if scroll.limit else 0
        outer, self._scroll = self._scroll, (view, scroll)
        try:
            with self.clipped(view):
                yield FRect(rect.left, rect.top - scroll.offset, rect.width - bar, height)
        finally:
            self._scroll = outer
        if bar:
            self._scroll_bar(FRect(rect.right - bar + 6, rect.top, bar, rect.height), scroll)

    def _scroll_bar(self, rect: FRect, scroll: Scroll) -> None:
        thumb = min(max(48.0, rect.height**2 / (rect.height + scroll.limit)), rect.height - 1)

        def drag(pointer: Pointer) -> None:
            share = (pointer.position[1] - rect.top - thumb / 2) / (rect.height - thumb)
            scroll.move(share * scroll.limit - scroll.offset)

        self.target(rect, "Scroll bar", on_pointer=drag)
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
        across = max(1, int((rect.width - _BAR_UNITS + gap) // (least_width + gap))) if least_width else 1
        pitch = height + gap
        with self.scrolling(rect, scroll, math.ceil(count / across) * pitch - gap) as content:
            width = (content.width + gap) / across - gap
            first = max(0, int(scroll.offset // pitch) - 1)
            last = int((scroll.offset + rect.height) // pitch) + 2
            for index in range(first * across, min(count, last * across)):
                row, column = divmod(index, across)
                yield (
                    index,
                    FRect(content.left + column * (width + gap), content.top + row * pitch, width, height),
                )

    @property
    def top_bar(self) -> FRect:
        return FRect(MARGIN, (HEADER - TARGET) / 2, self.area.width - 2 * MARGIN, TARGET)

    @property
    def body(self) -> FRect:
        return FRect(MARGIN, HEADER + 4, self.area.width - 2 * MARGIN, self.area.height - HEADER - 4 - MARGIN)

    def header(self, title: str, on_back: Action | None, reserve: float = 0) -> tuple[FRect, FRect]:
        """The top of a screen. Returns a space `reserve` wide at its right, and the body under it."""
        back, words, actions = columns(self.top_bar, TARGET + 8, None, reserve, gap=18)
        if on_back:
            self.button(back, "Back", on_back, icon="back", labelled="hidden")
        self.text(title, words if on_back else words.union(back), TITLE - 4, bold=True)
        return actions, self.body

    def empty(self, rect: FRect, icon: str, heading: str, advice: str = "") -> None:
        """Says why there is nothing here, and what to do about it."""
        picture, first, second = rows(centred(rect, min(rect.width - 32, 620), 220), 96, 40, None, gap=8)
        self.circle(picture.center, 46, self.theme.accent_wash)
        self.icon(icon, picture.center, 48, self.theme.accent)
        self.text(heading, first, HEADING, bold=True, align="centre")
        self.text(advice, second, BODY - 1, self.theme.soft_ink, align="centre", lines=3, top=True)

    def spinner(self, centre: tuple[float, float]) -> None:
        self.animate()
        for place in range(3):
            beat = 0.5 if self.reduced_motion else 0.5 + 0.5 * math.sin(self.now * 6 - place)
            self.circle((centre[0] + (place - 1) * 26, centre[1]), 5 + 4 * beat, self.theme.accent)
