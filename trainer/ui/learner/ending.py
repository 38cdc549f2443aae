"""The end of a sitting: what the learner made, and a goodbye. They may carry on."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.errors import UserError
from trainer.language import _
from trainer.practice.coach import collection
from trainer.practice.records import AttemptRecord
from trainer.ui.avatar import draw_avatar, picture_of
from trainer.ui.kit.layout import centred, columns, inset, rows
from trainer.ui.kit.theme import GAP, TARGET, TITLE
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.learner.celebration import draw_confetti
from trainer.ui.learner.journey import draw_path, sitting_now
from trainer.ui.learner.stickers import draw_sticker
from trainer.ui.page import views
from trainer.ui.screen import Screen
from trainer.ui.voice import draw_repeat_button

if TYPE_CHECKING:
    from trainer.ui.app import App

_MOST_SHOWN = 12
_CARD_SHAPE = 1.25  # width to height
_WIDEST_CARD = 460
_STICKER_RADIUS = 30


class EndingScreen(Screen):
    fits_upright = True

    def __init__(self, app: App, carry_on: Action) -> None:
        """`carry_on` is called once this screen has closed, if the learner wants more."""
        super().__init__(app)
        state = app.state
        self._carry_on = carry_on
        self._opened_at = app.now
        self.made: list[AttemptRecord] = []
        sitting, store, learner = sitting_now(state), state.store, state.learner
        self._praise = _("Lovely work! Look what you made.") if sitting.best else _("You worked hard today.")
        drawn = {attempt.id for attempt in sitting.attempts}
        stickers = collection(state.lessons, state.history)
        self._won = {sticker.lesson.id for sticker in stickers if sticker.won_by.id in drawn}

        def read() -> list[AttemptRecord]:
            made, records = sitting.best, []
            with suppress(UserError):  # with the database away, the goodbye is as warm without them
                if learner and sitting.attempts:
                    began = sitting.attempts[0].started_at
                    made += [one for one in store.history(learner.id, free=True) if one.started_at >= began]
                for attempt in made[-_MOST_SHOWN:]:
                    records.append(store.attempt(attempt.id))
            return records

        app.tasks.run(read, self.made.extend)
        app.play("celebrate")

    def shown(self) -> None:
        self.app.say(_("You reached the flag!"), self._praise)

    def reminder(self) -> tuple[str, ...]:
        return (_("Press the house to say goodbye, or the pencil to draw some more."),)

    def _draw_more(self) -> None:
        self.app.pop()
        self._carry_on()

    def _say_goodbye(self) -> None:
        for screen in self.app.screens[1:-1]:
            self.app.remove(screen)
        if not self.app.state.muted:
            self.app.say(_("Goodbye! See you soon."))
        self.app.pop()

    def draw(self, ui: Ui) -> None:
        state = self.app.state
        back, path, repeat = columns(ui.top_bar, TARGET + 8, None, TARGET + 8)
        ui.back_button(back, self.back)
        draw_path(ui, centred(path, 420, path.height), state, 1.0)
        draw_repeat_button(ui, repeat, self.app)
        heading, gallery, buttons = rows(ui.body, 110 if ui.upright else 60, None, 92, gap=16)
        ui.text(self._praise, heading, TITLE + 4, bold=True, align="centre", lines=2)
        if state.learner and not (self.made or self.app.tasks.pending):
            draw_avatar(ui, gallery.center, 150, state.learner, picture_of(state.learner, state.learners))
        for place, record in zip(_card_places(gallery, len(self.made)), self.made, strict=True):
            self._draw_card(ui, place, record)
        more, goodbye = columns(centred(buttons, min(buttons.width, 820), buttons.height), None, None, gap=20)
        ui.button(more, _("Draw some more"), self._draw_more, icon="pencil", size=TITLE - 6)
        ui.button(
            goodbye,
            _("Goodbye"),
            self._say_goodbye,
            icon="home",
            size=TITLE - 6,
            style="primary",
            default=True,
        )
        draw_confetti(ui, (heading.centerx, heading.bottom + 60), ui.now - self._opened_at)

    def _draw_card(self, ui: Ui, place: FRect, record: AttemptRecord) -> None:
        ui.card(place)
        views.drawing_thumbnail(ui, inset(place, 12), record)
        if record.lesson.id in self._won:
            corner = (place.right - _STICKER_RADIUS - 4, place.bottom - _STICKER_RADIUS - 4)
            draw_sticker(ui, corner, _STICKER_RADIUS, record.lesson)


def _card_places(rect: FRect, count: int) -> list[FRect]:
    """Cards as large as will fit, with each row centred."""
    if not count:
        return []

    def width_with(across: int) -> float:
        tallest = (rect.height + GAP) / math.ceil(count / across) - GAP
        return min((rect.width + GAP) / across - GAP, tallest * _CARD_SHAPE, _WIDEST_CARD)

    across = max(range(1, count + 1), key=width_with)
    width, down = width_with(across), math.ceil(count / across)
    block = centred(rect, rect.width, down * (width / _CARD_SHAPE + GAP) - GAP)
    places = []
    for number, line in enumerate(rows(block, *[None] * down)):
        in_line = min(across, count - number * across)
        places += columns(centred(line, in_line * (width + GAP) - GAP, line.height), *[None] * in_line)
    return places
