"""What surrounds the page while the learner draws: the header, and the rail's help control."""

from collections.abc import Callable
from functools import partial

import numpy as np
from pygame import FRect, Surface

from trainer.library import Kind
from trainer.practice.attempt import Attempt
from trainer.practice.exercise import Exercise
from trainer.practice.pens import PENS, InkPen, ink_line
from trainer.practice.words import Words
from trainer.practice.writing import is_written_whole
from trainer.scoring import Mode
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page import art, views
from trainer.ui.page.frame import Frame


def draw_help(ui: Ui, card: FRect, exercise: Exercise, on_change: Callable[[float], object]) -> None:
    attempt, pinned, free = exercise.attempt, exercise.strength_is_pinned, exercise.may_set_strength
    ui.card(card, radius=16)
    picture, slider, amount = rows(inset(card, 8, 10), 36, None, 26, gap=2)
    ui.icon("lock" if pinned else "magnet", picture.center, 30, ui.theme.accent if free else ui.theme.faint)
    ui.slider(slider, "Help", attempt.strength, on_change, step=0.1, enabled=free)
    label = f"Help {round(attempt.strength * 10)}" if attempt.strength else "No help"
    ui.text(label, amount, SMALL - 1, bold=True, align="centre")


def draw_header(
    ui: Ui, attempt: Attempt, status: str, said: Words, on_back: Action, on_pen: Callable[[str], object]
) -> None:
    lesson, theme = attempt.lesson, ui.theme
    inking, tally = lesson.kind is Kind.INKING, f"{attempt.index} / {len(attempt.lines)}"
    status += f" · {tally}" if inking else ""  # the pens have the tally's place
    widest = max(ui.text_width(lesson.title, HEADING, True), ui.text_width(status, SMALL))
    back, model, title, message, extras = columns(
        ui.top_bar, TARGET + 8, 84, min(max(widest, 170), 290), None, len(PENS) * 64 - 8 if inking else 200
    )
    ui.button(back, "Back", on_back, icon="back", labelled="hidden")
    ui.box(model.inflate(0, 12), theme.paper, 12, theme.edge)
    if attempt.mode is Mode.RECALL and (attempt.under_way or attempt.ink):  # a look, and then from memory
        ui.label("?", model.center, 34, theme.faint)
    else:
        views.thumbnail(ui, inset(model, 4, -3), lesson, finished=False)
    name, step = rows(title.inflate(0, 6), 36, None, gap=0)
    ui.text(lesson.title, name, HEADING, bold=True)
    ui.text(status, step, SMALL, theme.soft_ink)
    _draw_message(ui, message, said)
    if inking:
        for place, pen in zip(columns(extras, *[None] * len(PENS), gap=8), PENS.values(), strict=True):
            face = ui.tile(place, pen.label, partial(on_pen, pen.name), selected=pen.name == attempt.pen)
            ui.picture(inset(face, 6), ("pen", pen.name), partial(_paint_sample, pen))
    elif len(attempt.lines) > 1 and not is_written_whole(lesson, attempt.phase):
        progress, count = columns(extras, None, 76)
        ui.progress_bar(centred(progress, progress.width, 12), attempt.index / len(attempt.lines))
        ui.text(tally, count, BODY, theme.soft_ink, bold=True, align="centre")


def _draw_message(ui: Ui, room: FRect, said: Words) -> None:
    theme = ui.theme
    wash, colour = (
        (theme.warning_wash, theme.warning) if said.miss else (theme.accent_wash, theme.accent_dark)
    )
    pill = centred(room, min(room.width, ui.text_width(said.sentence, BODY, True) + 92), TARGET + 4)
    ui.box(pill, wash, 30)
    picture, sentence = columns(inset(pill, 22, 2), 32, None, gap=10)
    ui.icon(said.icon, picture.center, 30, colour)
    ui.text(said.sentence, sentence, BODY, colour, bold=True, lines=2)


def _paint_sample(pen: InkPen, surface: Surface) -> None:
    share = np.linspace(0, 1, 40)
    squiggle = np.c_[3 + 12 * share, 9 + 4 * np.sin(2 * np.pi * share), share, np.sin(np.pi * share) ** 2]
    frame = Frame.fitting(FRect(surface.get_rect()), (0, 0, 18, 18))
    art.paint_line_of_ink(surface, frame, *ink_line(squiggle, pen), pen)
