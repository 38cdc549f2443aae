"""The two things that a learner chooses by picture: their badge, and what they want to learn."""

from __future__ import annotations

import math
from collections import Counter
from functools import partial
from itertools import chain, count
from typing import TYPE_CHECKING

from pygame import FRect

from trainer.language import N_, _
from trainer.library.pictures import AVATARS, name_of
from trainer.practice.coach import cover_of_aim
from trainer.practice.preferences import Aim
from trainer.progress import Learner
from trainer.progress.names import learners_called
from trainer.ui.avatar import picture_of, pictures_of
from trainer.ui.kit.interaction import Scroll
from trainer.ui.kit.layout import centred, columns, fit, inset, rows
from trainer.ui.kit.theme import BODY, GAP, HEADING, TARGET
from trainer.ui.kit.widgets import Action, Ui
from trainer.ui.page import views
from trainer.ui.page.pictures import draw_picture
from trainer.ui.screen import Screen
from trainer.ui.voice import draw_repeat_button

if TYPE_CHECKING:
    from trainer.ui.app import App

AIM_NAMES = {
    Aim.FIRST_MARKS: N_("First marks"),
    Aim.PRINT: N_("Printed letters"),
    Aim.JOINED: N_("Joined writing"),
    Aim.DRAWING: N_("Drawing"),
}
ANY_AIM = N_("A bit of everything")
_AIM_ABOUTS = {
    Aim.FIRST_MARKS: N_("Lines, loops and dot to dot"),
    Aim.PRINT: N_("Letters, numbers and my name"),
    Aim.JOINED: N_("Flowing letters and words"),
    Aim.DRAWING: N_("Sketching and inking"),
}
_TILE_SIDES = range(200, 100, -4)  # the largest with which every picture is in view
_TAKEN_COLOUR = 0.45
_TALLEST_AIM = 440


class _Choice(Screen):
    fits_upright = True

    def __init__(self, app: App, then: Action | None = None) -> None:
        """`then` leads a new learner on, who may skip. Without it, a choice leads back."""
        super().__init__(app)
        self._is_new = then is not None
        self._then = then or app.pop

    def _choose(self, **choice: object) -> None:
        self.app.state.prefer(**choice)
        self.app.play("stroke")
        self._then()

    def _draw_header(self, ui: Ui, title: str, skip: Action) -> FRect:
        skip_width = ui.button_width(_("Skip")) + GAP if self._is_new else 0
        actions, body = ui.header(title, self.back, reserve=TARGET + 8 + skip_width)
        repeat, onward = columns(actions, TARGET + 8, None)
        draw_repeat_button(ui, repeat, self.app)
        if self._is_new:
            ui.button(onward, _("Skip"), skip, icon="skip", default=True)
        return body


class PictureScreen(_Choice):
    def __init__(self, app: App, then: Action | None = None) -> None:
        super().__init__(app, then)
        learner, everybody = app.state.learner or Learner("", ""), app.state.learners
        self._own = picture_of(learner, everybody)
        others = pictures_of([learner, *(one for one in everybody if one.id != learner.id)])
        self._taken = Counter(picture for owner, picture in others.items() if owner != learner.id)
        self._pictures = sorted(AVATARS, key=lambda picture: self._taken[picture])
        self._scroll = Scroll()

    def shown(self) -> None:
        self.app.say(_("Pick a picture. It will help you find your name."))

    def draw(self, ui: Ui) -> None:
        body = self._draw_header(ui, _("Pick your picture"), partial(self._choose, picture=self._own))
        total = len(self._pictures)

        def height_with(side: int) -> float:
            return math.ceil(total / ((body.width - GAP) // (side + GAP))) * (side + GAP)

        side = next((side for side in _TILE_SIDES if height_with(side) <= body.height), _TILE_SIDES[-1])
        tiles = centred(body, body.width, min(body.height, height_with(side)))
        for index, place in ui.grid(tiles, self._scroll, total, side, least_width=side):
            picture = self._pictures[index]
            chosen = picture == self._own and not self._is_new
            choose = partial(self._choose, picture=picture)
            face = ui.tile(place, name_of(picture), choose, key=picture, selected=chosen)
            colour = _TAKEN_COLOUR if self._taken[picture] and not chosen else 1.0
            draw_picture(ui, fit(inset(face, 12), 1, 1), picture, colour)


class NicknameScreen(PictureScreen):
    """For a newcomer who typed no name. They are called after their picture until a teacher renames them."""

    def __init__(self, app: App, then: Action) -> None:
        super().__init__(app, then)
        self._adding = False

    def _choose(self, **choice: object) -> None:
        if self._adding:
            return
        self._adding = True
        state, go_on = self.app.state, partial(super()._choose, **choice)
        animal = name_of(str(choice["picture"])).capitalize()

        def add() -> Learner:
            everybody = state.store.learners(archived=True)
            names = chain([animal], (f"{animal} {number}" for number in count(2)))
            return state.store.add_learner(next(one for one in names if not learners_called(one, everybody)))

        def failed(error: Exception) -> None:
            self._adding = False
            self.app.report_failure(error)

        def arrived() -> None:
            if self.app.screen is self:
                go_on()
            else:  # they pressed Back meanwhile
                state.prefer(**choice)
                self.app.screen.shown()

        self.app.tasks.run(add, partial(state.choose, done=arrived), failed)


class AimScreen(_Choice):
    def __init__(self, app: App, then: Action | None = None) -> None:
        super().__init__(app, then)
        self._covers = {aim: cover_of_aim(app.state.lessons, aim) for aim in Aim}

    def shown(self) -> None:
        self.app.say(_("What would you like to learn? Press a picture."))

    def draw(self, ui: Ui) -> None:
        body = self._draw_header(ui, _("What would you like to learn?"), self._then)
        chosen = self.app.state.preferences.aim
        if not self._is_new:
            body, foot = rows(body, None, TARGET + 16, gap=20)
            anything = centred(foot, ui.button_width(_(ANY_AIM)) + 60, foot.height)
            ui.button(anything, _(ANY_AIM), partial(self._choose, aim=None), icon="grid", selected=not chosen)
        body = centred(body, body.width, min(body.height, _TALLEST_AIM * (2 if ui.upright else 1)))
        lines = rows(body, None, None, gap=20) if ui.upright else [body]
        places = [
            place for line in lines for place in columns(line, *[None] * (len(Aim) // len(lines)), gap=20)
        ]
        for place, aim in zip(places, Aim, strict=True):
            self._draw_aim(ui, place, aim, aim is chosen)

    def _draw_aim(self, ui: Ui, place: FRect, aim: Aim, chosen: bool) -> None:
        name = _(AIM_NAMES[aim])
        face = ui.tile(place, name, partial(self._choose, aim=aim), key=aim, selected=chosen)
        picture, title, about, listen = rows(inset(face, 16), None, 44, 56, TARGET, gap=4)
        if cover := self._covers[aim]:
            views.thumbnail(ui, picture, cover)
        ui.text(name, title, HEADING, bold=True, align="centre")
        ui.text(_(_AIM_ABOUTS[aim]), about, BODY - 2, ui.theme.soft_ink, align="centre", lines=2, top=True)
        say = partial(self.app.say, name, _(_AIM_ABOUTS[aim]))
        listen = centred(listen, TARGET + 16, TARGET)
        ui.button(listen, _("Listen"), say, icon="sound", labelled="hidden", key=("listen", aim))
