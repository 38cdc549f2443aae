"""What surrounds the page while the learner draws: the header, and the rail's help control."""

from collections.abc import Callable
from functools import partial

import numpy as np
from pygame import FRect, Surface

from trainer.language import _
from trainer.library import Kind
from trainer.library.wording import title_of
from trainer.practice.attempt import Attempt
from trainer.practice.exercise import Exercise
from trainer.practice.pens import PENS, InkPen, ink_line
from trainer.practice.words import Words
from trainer.practice.writing import is_written_whole
from trainer.scoring import Mode
from trainer.ui.kit.layout import centred, clamp, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page import art, views
from trainer.ui.page.frame import Frame

_HELP_LEVELS = 10  # the slider's steps, which the learner sees as Help 1 to Help 10
_TALL_MESSAGE = 80  # three lines, and all that the header can hold
_TITLES_AND_EXTRAS = 600  # at most, which leaves the message room on the smallest screen
_PEN_WIDTH, _PEN_GAP = 56, 8


def help_label(strength: float) -> str:
    return _("Help {level}", level=round(strength * _HELP_LEVELS)) if strength else _("No help")


def draw_help(ui: Ui, card: FRect, exercise: Exercise, on_change: Callable[[float], object]) -> None:
    strength = exercise.attempt.strength
    enabled = exercise.may_set_strength
    ui.card(card, radius=16)
    picture, slider, amount = rows(inset(card, 8, 10), 36, None, 26, gap=2)
    icon = "lock" if exercise.strength_is_pinned else "magnet"
    ui.icon(icon, picture.center, 30, ui.theme.accent if enabled else ui.theme.faint)
    ui.slider(slider, _("Help"), strength, on_change, step=1 / _HELP_LEVELS, enabled=enabled)
    ui.text(help_label(strength), amount, SMALL - 1, bold=True, align="centre")


def draw_header(
    ui: Ui, attempt: Attempt, status: str, said: Words, on_back: Action, on_pen: Callable[[str], object]
) -> None:
    lesson, theme = attempt.lesson, ui.theme
    title = title_of(lesson)
    has_pens = lesson.kind is Kind.INKING
    has_progress = len(attempt.lines) > 1 and not is_written_whole(lesson, attempt.phase)
    tally = f"{attempt.index} / {len(attempt.lines)}"
    if has_pens:  # they take the progress bar's place
        status = f"{status} · {tally}"
        extras_width = len(PENS) * (_PEN_WIDTH + _PEN_GAP) - _PEN_GAP
    else:
        extras_width = 200
    widest = max(ui.text_width(title, HEADING, bold=True), ui.text_width(status, SMALL))
    titles_width = clamp(widest, 170, _TITLES_AND_EXTRAS - extras_width)
    back, model, titles, message, extras = columns(
        ui.top_bar, TARGET + 8, 84, titles_width, None, extras_width
    )
    ui.back_button(back, on_back)
    ui.box(model.inflate(0, 12), theme.paper, 12, theme.edge)
    if attempt.mode is Mode.RECALL and (attempt.under_way or attempt.ink):  # a look, and then from memory
        ui.label("?", model.center, 34, theme.faint)
    else:
        views.thumbnail(ui, inset(model, 4, -3), lesson, finished=False)
    first, second = rows(titles.inflate(0, 6), 36, None, gap=0)
    ui.text(title, first, HEADING, bold=True)
    ui.text(status, second, SMALL, theme.soft_ink)
    _draw_message(ui, message, said)
    if has_pens:
        _draw_pens(ui, extras, attempt.pen, on_pen)
    elif has_progress:
        progress, count = columns(extras, None, 76)
        ui.progress_bar(centred(progress, progress.width, 12), attempt.index / len(attempt.lines))
        ui.text(tally, count, BODY, theme.soft_ink, bold=True, align="centre")


def _draw_pens(ui: Ui, rect: FRect, chosen: str, on_pen: Callable[[str], object]) -> None:
    for place, pen in zip(columns(rect, *[None] * len(PENS), gap=_PEN_GAP), PENS.values(), strict=True):
        face = ui.tile(
            place, _(pen.label), partial(on_pen, pen.name), key=pen.name, selected=pen.name == chosen
        )
        ui.picture(inset(face, 6), ("pen", pen.name), partial(_paint_sample, pen))


def _draw_message(ui: Ui, room: FRect, said: Words) -> None:
    theme = ui.theme
    wash, colour = (
        (theme.warning_wash, theme.warning) if said.miss else (theme.accent_wash, theme.accent_dark)
    )
    width = min(room.width, ui.text_width(said.sentence, BODY, bold=True) + 92)
    crowded = ui.text_height(said.sentence, width - 86, SMALL, bold=True) > TARGET
    pill = centred(room, width, _TALL_MESSAGE if crowded else TARGET + 4)
    ui.box(pill, wash, 30)
    picture, sentence = columns(inset(pill, 22, 2), 32, None, gap=10)
    ui.icon(said.icon, picture.center, 30, colour)
    ui.text(said.sentence, sentence, BODY, colour, bold=True, lines=3)


def _paint_sample(pen: InkPen, surface: Surface) -> None:
    """One wave in a square of 18 mm, drawn in a second and pressed hardest in the middle."""
    share = np.linspace(0, 1, 40)
    x = 3 + 12 * share
    y = 9 + 4 * np.sin(2 * np.pi * share)
    pressure = np.sin(np.pi * share) ** 2
    squiggle = np.column_stack([x, y, share, pressure])
    frame = Frame.fitting(FRect(surface.get_rect()), (0, 0, 18, 18))
    art.paint_line_of_ink(surface, frame, *ink_line(squiggle, pen), pen)
