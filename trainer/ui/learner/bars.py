"""The header over the page, and the message in it."""

from collections.abc import Callable, Collection
from functools import partial

import numpy as np
from pygame import FRect, Surface

from trainer.language import _
from trainer.library import Kind
from trainer.library.wording import title_of
from trainer.practice.attempt import Attempt
from trainer.practice.pens import PENS, InkPen, ink_line, pen_named
from trainer.practice.words import Words
from trainer.practice.writing import is_written_whole
from trainer.scoring import Mode
from trainer.ui.kit.layout import centred, clamp, columns, inset, rows
from trainer.ui.kit.theme import BODY, HEADING, SMALL, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page import art, views
from trainer.ui.page.frame import Frame

_TALL_MESSAGE = 80  # three lines, and all that the header can hold
_TITLES_AND_EXTRAS = 540  # at most, which leaves the message room on the smallest screen
_SIGN = 50
_PEN_WIDTH, _PEN_GAP = 52, 6


def draw_header(
    ui: Ui, attempt: Attempt, status: str, on_back: Action, on_pen: Callable[[str], object]
) -> FRect:
    """Returns the room that is left for the message."""
    lesson, theme = attempt.lesson, ui.theme
    title = title_of(lesson)
    has_pens = lesson.kind is Kind.INKING
    has_progress = len(attempt.lines) > 1 and not is_written_whole(lesson, attempt.phase)
    tally = f"{attempt.index} / {len(attempt.lines)}"
    if has_pens:  # they take the progress bar's place
        extras_width = len(PENS) * (_PEN_WIDTH + _PEN_GAP) - _PEN_GAP
        if ui.fits_on_a_line(f"{status} · {tally}", _TITLES_AND_EXTRAS - extras_width, SMALL):
            status = f"{status} · {tally}"
    else:
        extras_width = 170 if has_progress else 0
    widest = max(ui.text_width(title, HEADING, bold=True), ui.text_width(status, SMALL))
    titles_width = clamp(widest, 150, _TITLES_AND_EXTRAS - max(extras_width, 140))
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
    if has_pens:
        draw_pens(ui, extras, pen_named(attempt.pen).name, on_pen, PENS.values())
    elif has_progress:
        progress, count = columns(extras, None, 76)
        ui.progress_bar(centred(progress, progress.width, 12), attempt.index / len(attempt.lines))
        ui.text(tally, count, BODY, theme.soft_ink, bold=True, align="centre")
    return message


def draw_pens(
    ui: Ui, rect: FRect, chosen: str, on_pen: Callable[[str], object], pens: Collection[InkPen]
) -> None:
    for place, pen in zip(columns(rect, *[None] * len(pens), gap=_PEN_GAP), pens, strict=True):
        face = ui.tile(
            place, _(pen.label), partial(on_pen, pen.name), key=pen.name, selected=pen.name == chosen
        )
        ui.picture(inset(face, 6), ("pen", pen.name), partial(_paint_sample, pen))


def draw_message(ui: Ui, room: FRect, said: Words, on_press: Action) -> None:
    """For a learner who cannot read, it has a bold sign, and says itself aloud when it is pressed."""
    theme = ui.theme
    wash, colour = (
        (theme.warning_wash, theme.warning) if said.miss else (theme.accent_wash, theme.accent_dark)
    )
    beside = 2 * _SIGN + 20  # the sign, the loudspeaker and the gaps
    width = min(room.width, ui.text_width(said.sentence, BODY, bold=True) + beside + 12)
    crowded = ui.text_height(said.sentence, width - beside, SMALL, bold=True) > TARGET
    pill = centred(room, width, _TALL_MESSAGE if crowded else TARGET + 4)
    ui.target(pill, _("Say it again"), on_press, key="repeat", radius=30)
    ui.box(pill, wash, 30)
    sign, sentence, speaker = columns(inset(pill, 5, 2), _SIGN, None, _SIGN - 6, gap=8)
    ui.circle(sign.center, _SIGN / 2, colour)
    ui.icon(said.icon, sign.center, 32, theme.white)
    ui.text(said.sentence, sentence, BODY, colour, bold=True, lines=3)
    ui.circle(speaker.center, _SIGN / 2 - 4, theme.white)
    ui.icon("speech", speaker.center, 26, colour)


def _paint_sample(pen: InkPen, surface: Surface) -> None:
    """One wave in a square of 18 mm, drawn in a second and pressed hardest in the middle."""
    share = np.linspace(0, 1, 40)
    x = 3 + 12 * share
    y = 9 + 4 * np.sin(2 * np.pi * share)
    pressure = np.sin(np.pi * share) ** 2 if pen.name == "brush" else np.full(len(share), 0.5)
    squiggle = np.column_stack([x, y, share, pressure])
    frame = Frame.fitting(FRect(surface.get_rect()), (0, 0, 18, 18))
    art.paint_line_of_ink(surface, frame, *ink_line(squiggle, pen), pen)
