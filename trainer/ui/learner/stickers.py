"""The stickers that a learner has won, one for each lesson that they have mastered."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.errors import UserError
from trainer.language import _, ngettext
from trainer.library import Lesson
from trainer.library.pictures import picture_id_for, word_for
from trainer.library.wording import title_of
from trainer.practice.coach import Sticker, collection, work_on_retired
from trainer.speech import introduce
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, inset, rows
from trainer.ui.kit.painter import mix
from trainer.ui.kit.responder import SCROLL_BAR_UNITS
from trainer.ui.kit.theme import BODY, SMALL, TARGET
from trainer.ui.kit.widgets import Ui
from trainer.ui.page import views
from trainer.ui.page.pictures import draw_picture
from trainer.ui.screen import Screen
from trainer.ui.voice import draw_repeat_button

if TYPE_CHECKING:
    from trainer.ui.app import App

# Shares of a sticker's radius.
_RIM, _PICTURE, _THUMBNAIL = 0.08, 1.36, (1.52, 1.2)
_TAG, _TAG_OFFSET = 0.36, 0.66
_TAGGED_FROM = 36  # a smaller sticker has no room for its letter
_CELL_WIDTH, _CELL_HEIGHT, _RADIUS = 212, 236, 88
_GAP = 8
_LEAST_PLACES = 9
_PLACES_TO_FILL = 1  # a few only: the collection is never a list of what is missing


def draw_sticker(ui: Ui, centre: tuple[float, float], radius: float, lesson: Lesson) -> None:
    theme, (x, y) = ui.theme, centre
    ui.circle((x, y + radius * 0.05), radius, mix(theme.star, theme.ink, 0.25))
    ui.circle(centre, radius, theme.star)
    ui.circle(centre, radius * (1 - _RIM), theme.white)
    point = FRect(x, y, 0, 0)
    picture = picture_id_for(lesson)
    if not picture:
        views.thumbnail(ui, centred(point, radius * _THUMBNAIL[0], radius * _THUMBNAIL[1]), lesson)
        return
    draw_picture(ui, centred(point, radius * _PICTURE, radius * _PICTURE), picture)
    if len(lesson.text) == 1 and radius >= _TAGGED_FROM:  # a and A may share a picture
        tag = (x + radius * _TAG_OFFSET, y + radius * _TAG_OFFSET)
        ui.circle(tag, radius * _TAG, theme.accent)
        ui.circle(tag, radius * _TAG - 2.5, theme.white)
        side = radius * _TAG * 1.5
        views.thumbnail(ui, centred(FRect(*tag, 0, 0), side, side), lesson)


def draw_empty_place(ui: Ui, centre: tuple[float, float], radius: float) -> None:
    ui.circle(centre, radius, ui.theme.edge, ring=2.5)
    ui.icon("sticker", centre, radius * 0.8, ui.theme.edge)


class CollectionScreen(Screen):
    fits_upright = True

    def __init__(self, app: App) -> None:
        super().__init__(app)
        state = app.state
        self._scroll = Scroll()
        self._to_the_newest = True
        self.stickers = collection(state.lessons, state.history)
        retired, store = work_on_retired(state.lessons, state.history), state.store

        def read() -> list[Lesson]:
            lessons = []
            for attempt in retired:
                with suppress(UserError):  # its sticker is back when the database is
                    lessons.append(store.attempt(attempt.id).lesson)
            return lessons

        if retired:
            app.tasks.run(read, self._add_retired)

    def _add_retired(self, lessons: list[Lesson]) -> None:
        state = self.app.state
        self.stickers = collection([*state.lessons, *lessons], state.history)
        self._to_the_newest = True

    def shown(self) -> None:
        self.app.say(_("Each thing that you learn gives you a sticker to keep."))

    def _name(self, sticker: Sticker) -> None:
        lesson = sticker.lesson
        self.app.say(introduce(lesson.text, word_for(lesson)) if lesson.text else title_of(lesson))

    def draw(self, ui: Ui) -> None:
        repeat, body = ui.header(_("My stickers"), self.back, reserve=TARGET + 8)
        draw_repeat_button(ui, repeat, self.app)
        ui.card(body)
        count = len(self.stickers)
        heading, page = rows(inset(body, 20, 14), 60, None, gap=6)
        if count:
            words = ngettext("You have learnt {count:,} thing!", "You have learnt {count:,} things!", count)
        else:
            words = _("Each thing that you learn gives you a sticker to keep.")
        ui.text(words, heading, BODY + 1, ui.theme.accent_dark, bold=True, align="centre", lines=2)
        places = max(_LEAST_PLACES, count + _PLACES_TO_FILL)
        across = int((page.width - SCROLL_BAR_UNITS + _GAP) // (_CELL_WIDTH + _GAP))
        places += -places % across  # whole rows
        for index, place in ui.grid(page, self._scroll, places, _CELL_HEIGHT, _CELL_WIDTH, gap=_GAP):
            picture, title = rows(place, 2 * _RADIUS + 14, None, gap=0)
            if index >= count:
                draw_empty_place(ui, picture.center, _RADIUS - 4)
                continue
            sticker = self.stickers[index]
            name = title_of(sticker.lesson)
            look = ui.target(picture, name, partial(self._name, sticker), key=sticker.lesson.id)
            if look.hovered:
                ui.circle(picture.center, _RADIUS + 6, ui.theme.accent_wash)
            draw_sticker(ui, picture.center, _RADIUS, sticker.lesson)
            ui.text(name, title, SMALL + 2, bold=True, align="centre", lines=2, top=True)
        if self._to_the_newest:  # the list's length is known only once it has been drawn
            self._to_the_newest = False
            self._scroll.move(self._scroll.limit)
            ui.animate()
