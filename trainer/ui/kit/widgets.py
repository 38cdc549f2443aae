"""Controls. Each call draws one and makes it answer until the next frame; callbacks run between frames."""

import math
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Literal, TypeVar

import pygame
from pygame import FRect, Vector2

from trainer.language import _
from trainer.language.bidi import reads_leftward
from trainer.ui.kit.layout import centred, clamp, columns, fitted_columns, inset, rows
from trainer.ui.kit.painter import Align, mix
from trainer.ui.kit.pointer import Pointer
from trainer.ui.kit.responder import Action as Action
from trainer.ui.kit.responder import Look, Responder
from trainer.ui.kit.textedit import TextEdit
from trainer.ui.kit.theme import BODY, HEADER, HEADING, MARGIN, SMALL, TARGET, TITLE

Style = Literal["plain", "primary", "quiet", "danger"]
Labelled = Literal["beside", "below", "hidden"]
T = TypeVar("T")

_ICON_SHARE = 1.3  # an icon's size, to that of the words beside it
_ICON_GAP = 10
_TWO_LINE_SHARE = 0.85  # of its size, for a button's label that has to wrap
_KNOB_UNITS = 18  # a slider's track stops this far from each end
_LEAST_KEY_STEP = 0.02  # a fine slider still crosses in fifty presses
_CARET_SHOWN_S = 0.6  # of each second
_SPINNER_RAD_S = 6


class Ui(Responder):
    def __init__(self, ask_by_touch: Callable[[str, TextEdit, bool, Action | None], object]) -> None:
        super().__init__()
        self._ask_by_touch = ask_by_touch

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
        face = theme.white if look.hovered else theme.paper
        if selected:
            face = theme.accent_wash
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
        theme = self.theme
        radius = min(16.0, rect.height / 3)
        if not enabled:
            self._identify(label, key)  # it keeps its number, so that others like it keep theirs
            face = mix(theme.background, theme.paper, 0.5)
            self.box(rect, face, radius, mix(theme.edge, theme.background, 0.4))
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
        icon_width = size * _ICON_SHARE + _ICON_GAP if icon else 0
        return self.text_width(label, size, bold=True) + 40 + icon_width

    def _caption(
        self, rect: FRect, label: str, icon: str | None, labelled: Labelled, colour: str, size: float
    ) -> None:
        if icon is None:
            self._bold_words(label, inset(rect, 6, 0), size, colour, "centre")
        elif labelled == "hidden":
            self.icon(icon, rect.center, min(rect.size) * 0.52, colour)
        elif labelled == "below":
            self.icon(icon, (rect.centerx, rect.centery - 11), 30, colour)
            words = FRect(rect.left + 4, rect.centery + 7, rect.width - 8, 24)
            self.text(label, words, SMALL - 1, colour, bold=True, align="centre")
        else:
            mark = size * _ICON_SHARE
            width = min(mark + _ICON_GAP + self.text_width(label, size, bold=True), rect.width - 20)
            picture, words = columns(centred(rect, width, rect.height), mark, None, gap=_ICON_GAP)
            self.icon(icon, picture.center, mark, colour)
            self._bold_words(label, words, size, colour, "left")

    def _bold_words(self, label: str, rect: FRect, size: float, colour: str, align: Align) -> None:
        """A control's label. It takes two lines only if one is too short, and no word would be broken."""
        smaller = size * _TWO_LINE_SHARE
        wraps = not self.fits_on_a_line(label, rect.width, size, bold=True) and all(
            self.text_width(word, smaller, bold=True) <= rect.width for word in label.split()
        )
        if wraps:
            self.text(label, rect, smaller, colour, bold=True, align=align, lines=2)
        else:
            self.text(label, rect, size, colour, bold=True, align=align)

    def choices(
        self,
        rect: FRect,
        options: Mapping[T, str],
        chosen: T,
        on_choose: Callable[[T], object],
        size: float = SMALL + 1,
    ) -> None:
        """A row of buttons, one of which is selected."""
        needs = [self.text_width(label, size, bold=True) + 16 for label in options.values()]
        for place, (value, label) in zip(fitted_columns(rect, needs, gap=8), options.items(), strict=True):
            choose = partial(on_choose, value)
            self.button(place, label, choose, selected=value == chosen, size=size, key=("choice", value))

    def switch(
        self, rect: FRect, label: str, on: bool, on_change: Callable[[bool], object], icon: str | None = None
    ) -> None:
        face = inset(self.tile(rect, label, partial(on_change, not on)), 18, 0)
        picture, words, slot = columns(face, 44 if icon else 0, None, 68, gap=6)
        if icon:
            self.icon(icon, (picture.left + 16, picture.centery), 32, self.theme.accent)
        self._bold_words(label, words, BODY, self.theme.ink, "left")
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
        if rect.height > rect.width:
            low = Vector2(rect.centerx, rect.bottom - _KNOB_UNITS)
            high = Vector2(rect.centerx, rect.top + _KNOB_UNITS)
            directions = {pygame.K_DOWN: -1, pygame.K_UP: 1}
        else:
            low = Vector2(rect.left + _KNOB_UNITS, rect.centery)
            high = Vector2(rect.right - _KNOB_UNITS, rect.centery)
            directions = {pygame.K_LEFT: -1, pygame.K_RIGHT: 1}

        def choose(share: float) -> None:
            stepped = round(share / step) * step
            on_change(round(clamp(stepped, 0.0, 1.0), 6))  # 0.3, and not 0.30000000000000004

        def drag(pointer: Pointer) -> None:
            choose((pointer.position - low).dot(high - low) / (high - low).length_squared())

        def nudge(event: pygame.Event) -> bool:
            if event.type != pygame.KEYDOWN or event.key not in directions:
                return False
            choose(value + max(step, _LEAST_KEY_STEP) * directions[event.key])
            return True

        if enabled:
            look = self.target(rect, name, on_pointer=drag, on_key=nudge)
            if look.focused and self.input.by_keyboard:
                self.box(rect, self.theme.paper)  # leaves only the rim of the focus ring
        knob = low.lerp(high, clamp(value, 0, 1))
        colour = self.theme.accent if enabled else self.theme.faint
        for end, shade in ((high, self.theme.track), (knob, colour)):
            bar = FRect(low, end - low)
            bar.normalize()
            self.box(bar.inflate(12, 12), shade, 6)
        self.circle(knob, 17, colour)
        self.circle(knob, 12, self.theme.white)

    def progress_bar(self, rect: FRect, share: float) -> None:
        self.box(rect, self.theme.track, rect.height)
        if share > 0:
            done = FRect(rect.topleft, (clamp(rect.width * share, rect.height, rect.width), rect.height))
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
            edit.move_to(len(edit.text))
            if self.input.by_touch and keyboard_on_touch:
                self._ask_by_touch(name, edit, secret, on_enter)
            elif self.input.by_keyboard and on_enter:
                on_enter()

        theme = self.theme
        focused = self.target(
            rect, name, press, key=edit, on_key=edit.take, default=default, radius=14
        ).focused
        self.box(rect, theme.white, 14, theme.accent if focused else theme.edge, 2.5 if focused else 1.5)
        picture, room = columns(inset(rect, 16, 4), 34 if icon else 0, None, gap=0)
        if icon:
            self.icon(icon, (picture.left + 11, picture.centery), 24, theme.soft_ink)
        before, after = edit.text[: edit.cursor] + edit.composing, edit.text[edit.cursor :]
        if secret:
            before, after = "•" * len(before), "•" * len(after)
        whole = self.text_width(before + after, size)
        caret = self.text_width(after if reads_leftward(before + after) else before, size)
        left = room.left - (max(0.0, caret - room.width + 4) if focused else 0)
        with self.clipped(room):
            if edit.selected and focused:
                self.box(FRect(left, room.top + 4, whole, room.height - 8), theme.accent_wash, 4)
            if before + after:
                self.text(before + after, FRect(left, room.top, whole + 8, room.height), size)
            else:
                self.text(name, room.move(6, 0), size, theme.faint)
            if focused and (self.reduced_motion or self.now % 1 < _CARET_SHOWN_S):
                self.box(FRect(left + caret - 1, room.centery - size * 0.65, 2, size * 1.3), theme.accent, 0)
        if focused:
            self.typing_in = rect

    @property
    def top_bar(self) -> FRect:
        return FRect(MARGIN, (HEADER - TARGET) / 2, self.area.width - 2 * MARGIN, TARGET)

    @property
    def body(self) -> FRect:
        return FRect(MARGIN, HEADER + 4, self.area.width - 2 * MARGIN, self.area.height - HEADER - 4 - MARGIN)

    def heading(self, words: str, rect: FRect, size: float, colour: str | None = None) -> None:
        """Bold on one line, or smaller on two if it is too long for that."""
        if self.fits_on_a_line(words, rect.width, size, bold=True):
            self.text(words, rect, size, colour, bold=True)
        else:
            self.text(words, rect, BODY, colour, bold=True, lines=2)

    def back_button(self, rect: FRect, on_back: Action) -> None:
        self.button(rect, _("Back"), on_back, icon="back", labelled="hidden", key="back")

    def header(self, title: str, on_back: Action | None, reserve: float = 0) -> tuple[FRect, FRect]:
        """The top of a screen. Returns a space `reserve` wide at its right, and the body under it."""
        back, words, actions = columns(self.top_bar, TARGET + 8, None, reserve, gap=18)
        if on_back:
            self.back_button(back, on_back)
        self.heading(title, words if on_back else words.union(back), TITLE - 4)
        return actions, self.body

    def empty(self, rect: FRect, icon: str, heading: str, advice: str = "") -> None:
        """Says why there is nothing here, and what to do about it."""
        width = clamp(self.text_width(heading, HEADING, bold=True), 620, rect.width - 32)
        heading_height = max(40, self.text_height(heading, width, HEADING, bold=True))
        height = 112 + heading_height + max(68, self.text_height(advice, width, BODY - 1))
        block = centred(rect, width, clamp(rect.height, 220, height))
        picture, first, second = rows(block, 96, heading_height, None, gap=8)
        self.circle(picture.center, 46, self.theme.accent_wash)
        self.icon(icon, picture.center, 48, self.theme.accent)
        self.text(heading, first, HEADING, bold=True, align="centre", lines=2)
        self.text(advice, second, BODY - 1, self.theme.soft_ink, align="centre", lines=8, top=True)

    def spinner(self, centre: tuple[float, float]) -> None:
        self.animate()
        for place in range(3):
            beat = 0.5 if self.reduced_motion else 0.5 + 0.5 * math.sin(self.now * _SPINNER_RAD_S - place)
            self.circle((centre[0] + (place - 1) * 26, centre[1]), 5 + 4 * beat, self.theme.accent)
