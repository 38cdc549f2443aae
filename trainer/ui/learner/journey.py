"""What the library, the result and the ending share: the green way onward, and the path to the flag."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.practice.coach import Recommendation, Sitting, current_sitting, recommend
from trainer.ui.avatar import draw_avatar, picture_of
from trainer.ui.kit.layout import centred, clamp, columns, inset, rows
from trainer.ui.kit.painter import mix
from trainer.ui.kit.theme import BODY, HEADING, TITLE
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page import views

if TYPE_CHECKING:
    from trainer.ui.app import App
    from trainer.ui.state import AppState

_STONE_PITCH, _STONE_RADIUS = 24, 5.5
_WALKER_RADIUS = 25
_TALL_ENOUGH_FOR_A_TITLE = 120
_HEADING_HEIGHT = 48


def sitting_now(state: AppState) -> Sitting:
    return current_sitting(state.history, state.preferences, state.school, datetime.now().astimezone())


def way_onward(state: AppState, climbing: bool = False) -> Recommendation | None:
    if not len(state.lessons):
        return None
    now = datetime.now().astimezone()
    return recommend(
        state.lessons,
        state.history,
        now,
        state.assigned,
        preferences=state.preferences,
        climbing=climbing,
        weak=state.weak_letters,
    )


def go_on(app: App, reason: str, open_lesson: Callable[[], object]) -> None:
    """Opens a lesson, and says why before whatever the lesson says first."""
    open_lesson()
    app.screen.update(app.now)  # a lesson introduces itself at its first update, and would cut the reason off
    app.say(reason, *app.voice.unbegun)


def draw_onward(
    ui: Ui, rect: FRect, name: str, heading: str, way: Recommendation, on_press: Action, finished: bool
) -> None:
    """The big green button. It shows the lesson that it leads to, and why."""
    theme = ui.theme
    look = ui.target(rect, name, on_press, default=True, radius=22)
    ui.box(rect.move(0, 4), theme.accent_dark, 22)
    face = rect.move(0, 2) if look.pressed else rect
    ui.box(face, mix(theme.accent, theme.accent_dark, 0.2) if look.hovered else theme.accent, 22)
    inner = inset(face, 12)
    picture, words, play = columns(inner, inner.height * 1.25, None, inner.height * 0.86, gap=16)
    ui.box(picture, theme.paper, 14)
    views.thumbnail(ui, inset(picture, 6), way.lesson, finished and not way.lesson.writing)
    reason_height = min(54, ui.text_height(way.reason, words.width, BODY - 1) + 4)
    block = centred(words, words.width, min(face.height - 6, _HEADING_HEIGHT + reason_height))
    first, second = rows(block, None, reason_height, gap=0)
    large = rect.height >= _TALL_ENOUGH_FOR_A_TITLE and ui.fits_on_a_line(
        heading, first.width, TITLE, bold=True
    )
    if ui.fits_on_a_line(heading, first.width, HEADING, bold=True):
        ui.text(heading, first, TITLE if large else HEADING, theme.on_accent, bold=True)
    else:
        ui.text(heading, first, BODY, theme.on_accent, bold=True, lines=2)
    ui.text(way.reason, second, BODY - 1, theme.on_accent, lines=2)
    ui.circle(play.center, play.width / 2 - 2, theme.on_accent)
    ui.icon("play", play.center, play.width * 0.56, theme.accent)


def draw_path(ui: Ui, rect: FRect, state: AppState, share: float) -> None:
    """The sitting's goal: the learner's picture walks over stepping stones to a flag."""
    theme = ui.theme
    start, flag = rect.left + _WALKER_RADIUS, rect.right - _WALKER_RADIUS
    end = flag - 2 * _WALKER_RADIUS + 4  # it arrives beside the flag, and never hides it
    walker = start + (end - start) * clamp(share, 0, 1)
    stones = max(1, round((end + 8 - start) / _STONE_PITCH))
    for stone in range(stones + 1):
        x = start + (end + 8 - start) * stone / stones
        ui.circle((x, rect.centery), _STONE_RADIUS, theme.accent if x < walker else theme.edge)
    ui.circle((flag, rect.centery), _WALKER_RADIUS, theme.star if share >= 1 else theme.white)
    ui.circle((flag, rect.centery), _WALKER_RADIUS, theme.star, ring=3)
    ui.icon("flag", (flag, rect.centery), 28, theme.ink)
    if state.learner:
        picture = picture_of(state.learner, state.learners)
        draw_avatar(ui, (walker, rect.centery), _WALKER_RADIUS, state.learner, picture)


def draw_picture_button(
    ui: Ui, rect: FRect, label: str, icon: str, on_press: Action, *, default: bool = False
) -> None:
    """A large icon over a small word, for a child who goes by the icon."""
    face = ui.tile(rect, label, on_press, key=icon, selected=default, default=default)
    picture, words = rows(inset(face, 6), None, 28, gap=0)
    ui.icon(icon, (picture.centerx, picture.centery + 2), min(56.0, picture.height * 0.82), ui.theme.accent)
    ui.text(label, words, BODY - 2, bold=True, align="centre")
