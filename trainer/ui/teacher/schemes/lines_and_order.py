"""A scheme's ruled lines, the order in which its letters are taught, and what is taught beside it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace
from pygame import FRect

from trainer.authoring.schemes import Scheme
from trainer.authoring.schemes.reviewing import Group, moved_in_order, taught
from trainer.authoring.schemes.wording import scheme_title
from trainer.language import _, number
from trainer.library.rulings import LINES_NAMES
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.screen import Screen
from trainer.ui.studio.widgets import CAPTION, captioned, translated
from trainer.ui.teacher.dialogs import Chooser, options
from trainer.ui.teacher.schemes.wording import GROUP_NAMES
from trainer.ui.teacher.specimens import Specimens
from trainer.ui.teacher.widgets import button_places, dropdown, panel

if TYPE_CHECKING:
    from trainer.ui.app import App

_RANGES = {"middle": (10.0, 90.0), "bottom": (100.0, 250.0)}  # as a scheme's file allows
_CONTROL = 48


class LinesAndOrderScreen(Screen):
    def __init__(self, app: App, scheme: Scheme, on_change: Callable[[Scheme], object]) -> None:
        """`on_change` is called as the screen closes, however it does."""
        super().__init__(app)
        self._scheme = scheme
        self._on_change = on_change
        self._groups = {group: GROUP_NAMES[group] for group in Group if taught(scheme, group)}
        self._group = next(iter(self._groups), Group.LETTERS)
        self._selected = ""
        self._placed: int | None = None  # how many have been tapped, while the order is given by tapping
        self._specimens = Specimens(app)
        self._scroll = Scroll()

    def back(self) -> None:
        self.app.remove(self)
        self.closing()

    def closing(self) -> None:
        self._on_change(self._scheme)

    def dropped(self, paths: list[Path]) -> bool:
        self.app.toast(_("Save or leave this handwriting first, and then drop the file again."))
        return True

    def _rule(self, field: str, value: Any) -> None:
        self._scheme = replace(self._scheme, lines=replace(self._scheme.lines, **{field: value}))

    def _show(self, group: Group) -> None:
        self._group, self._selected, self._placed = group, "", None
        self._scroll.offset = 0

    def _toggle_tapping(self) -> None:
        self._selected, self._placed = "", 0 if self._placed is None else None

    def _tap(self, text: str) -> None:
        if self._placed is None:
            self._selected = text
        elif taught(self._scheme, self._group).index(text) >= self._placed:
            self._scheme = moved_in_order(self._scheme, self._group, text, self._placed)
            self._placed += 1

    def _shift(self, places: int) -> None:
        place = taught(self._scheme, self._group).index(self._selected) + places
        self._scheme = moved_in_order(self._scheme, self._group, self._selected, place)

    def draw(self, ui: Ui) -> None:
        done, body = ui.header(_("Lines and order"), self.back, reserve=max(160, ui.button_width(_("Done"))))
        ui.button(done, _("Done"), self.back, icon="check", style="primary")
        lines, order = columns(body, 480, None, gap=18)
        self._draw_lines(ui, inset(panel(ui, lines, _("Ruled lines"), "rules"), 0, 6))
        order, partner = rows(order, None, TARGET, gap=18)
        self._draw_partner(ui, partner)
        self._draw_order(ui, inset(panel(ui, order, _("Teaching order"), "list"), 0, 6))

    def _draw_partner(self, ui: Ui, rect: FRect) -> None:
        def pair(partner: str) -> None:
            self._scheme = replace(self._scheme, partner=partner)

        def choose() -> None:
            self.app.push(Chooser(self.app, question, options(names), pair, lambda one: one == chosen))

        joined = self._scheme.joined
        question = _("Print that goes with it") if joined else _("Joined writing that goes with it")
        others = (one for one in self.app.state.teaching.schemes if one.joined != joined)
        names = {"": _("Automatic"), **{one.id: scheme_title(one) for one in others}}
        chosen = self._scheme.partner if self._scheme.partner in names else ""
        words, control = columns(rect, None, None)
        ui.text(question, words, SMALL + 1, bold=True, align="right", lines=2)
        dropdown(ui, control, question, names[chosen], choose)

    def _draw_lines(self, ui: Ui, rect: FRect) -> None:
        tall = CAPTION + _CONTROL
        picture, *places, middle, bottom = rows(rect, None, *[_CONTROL] * 3, tall, tall, gap=10)
        self._specimens.draw(ui, picture, self._scheme)
        styles = list(translated(LINES_NAMES).items())
        for row, place in enumerate(places):
            choices = dict(styles[2 * row : 2 * row + 2])
            ui.choices(place, choices, self._scheme.lines.style, partial(self._rule, "style"))
        self._draw_height(ui, middle, _("Depth of the middle line"), "middle")
        self._draw_height(ui, bottom, _("Depth of the line for tails"), "bottom")

    def _draw_height(self, ui: Ui, rect: FRect, name: str, field: str) -> None:
        low, high = _RANGES[field]

        def move(share: float) -> None:
            self._rule(field, float(round(low + share * (high - low))))

        share = (getattr(self._scheme.lines, field) - low) / (high - low)
        ui.slider(captioned(ui, rect, name), name, share, move, step=1 / (high - low))

    def _draw_order(self, ui: Ui, rect: FRect) -> None:
        tabs, listing, hint, buttons = rows(rect, _CONTROL, None, 46, TARGET, gap=12)
        ui.choices(tabs, translated(self._groups), self._group, self._show)
        listed = taught(self._scheme, self._group)
        for index, place in ui.grid(listing, self._scroll, len(listed), 72, 72, gap=8):
            text = listed[index]
            chosen = text == self._selected or index < (self._placed or 0)
            face = ui.tile(place, text, partial(self._tap, text), key=text, selected=chosen)
            ui.label(text, (face.centerx, face.centery + 3), HEADING + 4, ui.theme.ink)
            ui.label(
                number(index + 1, "d"), (face.left + 16, face.top + 14), 13, ui.theme.soft_ink, bold=False
            )
        if self._placed is None:
            words = _("Tap a letter and move it, or tap them all in order.")
        else:
            words = _(
                "Tap the letters in the order that you teach them. Next: number {next}.",
                next=self._placed + 1,
            )
        ui.text(words, hint, SMALL, ui.theme.soft_ink, lines=2)
        labels = _("Tap in order"), _("Earlier"), _("Later")
        tapping, earlier, later = button_places(ui, buttons, *labels)
        ui.button(tapping, labels[0], self._toggle_tapping, icon="list", selected=self._placed is not None)
        movable = self._selected in listed
        ui.button(earlier, labels[1], partial(self._shift, -1), icon="left", enabled=movable)
        ui.button(later, labels[2], partial(self._shift, 1), icon="right", enabled=movable)
