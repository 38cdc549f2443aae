"""The buttons beside the page, and the control that sets the help."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from pygame import FRect

from trainer.language import N_, _
from trainer.practice.exercise import Exercise
from trainer.practice.pens import pen_named
from trainer.ui.kit.layout import columns, inset, rows
from trainer.ui.kit.theme import HEADING, SMALL
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.learner.guide import draw_chick

_LABELS = (N_("Watch"), N_("Undo"), N_("Retry"), N_("Colour"), N_("Skip"), N_("Done"))
_LEAST_WIDTH = 100
_BUTTON_HEIGHT, _GAP = 72, 10
_HELP_LEVELS = 10  # the slider's steps, which the learner sees as Help 1 to Help 10


class RailActions(NamedTuple):
    do: Callable[..., object]  # runs one of the exercise's methods, with any arguments
    retry: Action
    toggle_inks: Action


def rail_width(ui: Ui) -> float:
    """Enough for every label that it can show, so that the page never moves under the pen."""
    labels = [*(_(label) for label in _LABELS), _help_label(0), _help_label(1)]
    return max(_LEAST_WIDTH, *(ui.text_width(label, SMALL - 1, bold=True) + 16 for label in labels))


def draw_rail(ui: Ui, rail: FRect, exercise: Exercise, actions: RailActions, inks_open: bool) -> None:
    attempt, do, live = exercise.attempt, actions.do, not exercise.ended
    buttons: list[tuple[str, str, Action, bool]] = [
        (_("Watch"), "eye", partial(do, exercise.watch), live),
        (_("Undo"), "undo", partial(do, exercise.undo), live and attempt.can_undo),
        (_("Retry"), "again", actions.retry, live and bool(attempt.ink or attempt.index)),
        (_("Colour"), "palette", actions.toggle_inks, live),
    ]
    if not exercise.is_written_whole:
        buttons.append((_("Skip"), "skip", partial(do, exercise.skip), live))
    if ui.upright:
        *places, rest = columns(rail, *[rail_width(ui)] * len(buttons), None, gap=_GAP)
    else:
        *places, rest = rows(rail, *[_BUTTON_HEIGHT] * len(buttons), None, gap=_GAP)
    for place, (label, icon, action, enabled) in zip(places, buttons, strict=True):
        is_inks = icon == "palette"
        selected = is_inks and inks_open
        ui.button(
            place, label, action, icon=icon, labelled="below", enabled=enabled, selected=selected, key=icon
        )
        if is_inks:
            ui.circle((place.centerx + 27, place.centery - 11), 8, pen_named(attempt.pen).colour)
    if exercise.is_written_whole:
        ui.button(
            rest,
            _("Done"),
            partial(do, exercise.end),
            icon="check",
            labelled="below",
            style="primary",
            size=HEADING,
            enabled=live and bool(attempt.drawing),
            default=True,
        )
    else:
        _draw_help(ui, rest, exercise, partial(do, exercise.set_strength))


def _help_label(strength: float) -> str:
    return _("Help {level}", level=round(strength * _HELP_LEVELS)) if strength else _("No help")


def _draw_help(ui: Ui, card: FRect, exercise: Exercise, on_change: Callable[[float], object]) -> None:
    strength = exercise.attempt.strength
    ui.card(card, radius=16)
    if ui.upright:
        above, amount = rows(inset(card, 8, 4), None, 26, gap=0)
        picture, slider = columns(above, 40, None, gap=0)
    else:
        picture, slider, amount = rows(inset(card, 8, 10), 36, None, 26, gap=2)
    if exercise.strength_is_pinned:
        ui.icon("lock", picture.center, 30, ui.theme.faint)
    else:
        draw_chick(ui, picture.center, 14, 1j)
    ui.slider(
        slider, _("Help"), strength, on_change, step=1 / _HELP_LEVELS, enabled=exercise.may_set_strength
    )
    ui.text(_help_label(strength), amount, SMALL - 1, bold=True, align="centre")
